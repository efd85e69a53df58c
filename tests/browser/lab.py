"""Drive the JupyterLab that `haarlab` starts, in Chromium, on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
LESSONS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
SCREEN = {"width": 1280, "height": 720}
# Seconds. Every wait is for a condition, so these are only reached when something is broken.
PATIENCE = 120
PATIENCE_FOR_A_LESSON = 600

PANEL = "window.jupyterapp.shell.currentWidget"


def find_chromium():
    """The browser named by HAARLAB_CHROMIUM, else one on PATH, else None."""
    if chosen := os.getenv("HAARLAB_CHROMIUM"):
        return shutil.which(chosen)
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)


@contextmanager
def chromium():
    """A headless Chromium that can resolve no host name."""
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(),
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"],
        )
        try:
            yield browser
        finally:
            browser.close()


@dataclass(frozen=True)
class Server:
    """A running `haarlab`: its address, its token, the folder of lessons and its log file."""

    url: str
    token: str
    folder: Path
    log: Path


@contextmanager
def serve(home, *, command=(sys.executable, "-m", "haarlab"), env=None):
    """Run `haarlab` with the lessons and all of Jupyter's files under the folder `home`."""
    folder, runtime, log = home / "lessons", home / "runtime", home / "server.log"
    private = {
        "JUPYTER_CONFIG_DIR": home / "config",
        "JUPYTER_DATA_DIR": home / "data",
        "JUPYTER_RUNTIME_DIR": runtime,
        "IPYTHONDIR": home / "ipython",
    }
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with log.open("w") as output:
        process = subprocess.Popen(
            [*command, str(folder), "--no-browser", f"--port={port}", "--expose-app-in-browser"],
            cwd=home,
            env=os.environ | {name: str(path) for name, path in private.items()} | (env or {}),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while (info := _listening_server(runtime)) is None:
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"haarlab did not start:\n{log.read_text()}")
            time.sleep(0.1)
        yield Server(info["url"], info["token"], folder, log)
    finally:
        process.terminate()
        try:
            process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _listening_server(runtime):
    """What a server has written about itself in `runtime`, once it takes connections."""
    try:
        info = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
        socket.create_connection(("127.0.0.1", info["port"])).close()
    except (StopIteration, ValueError, ConnectionError):
        return None
    return info


class Lab:
    """One browser window on a server. `page` is Playwright's; `outside` lists foreign requests."""

    def __init__(self, browser, server):
        self.server = server
        self.context = browser.new_context(viewport=SCREEN)
        self.context.set_default_timeout(PATIENCE * 1000)
        self.outside = []
        self.context.on("request", self._note_request)
        self.page = self.context.new_page()
        self.notebook = self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-Notebook")
        self.explorers = self.notebook.locator(".haarlab-explorer")

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            self.outside.append(request.url)

    def open(self, name):
        """Open a notebook of the server's folder, alone, and wait for its kernel."""
        self.page.goto(f"{self.server.url}lab/tree/{name}?reset&token={self.server.token}")
        self.wait_for_notebook(name)

    def wait_for_notebook(self, name):
        """Wait until the notebook `name` is in front and its kernel is idle."""
        self.page.wait_for_function(
            f"""name => window.jupyterapp && {PANEL}?.context?.path === name
                && {PANEL}.context.isReady
                && {PANEL}.sessionContext.kernelDisplayStatus === 'idle'""",
            arg=name,
        )
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def command(self, name, **args):
        """Start one of JupyterLab's commands."""
        self.page.evaluate("([n, a]) => { window.jupyterapp.commands.execute(n, a) }", [name, args])

    def run_all(self):
        """Run every cell, as the Run menu does, and wait for the end or the first error."""
        self.page.evaluate(
            """() => {
                window.finished = false;
                window.jupyterapp.commands.execute('notebook:run-all-cells')
                    .finally(() => { window.finished = true });
            }"""
        )
        self.page.wait_for_function("window.finished", timeout=PATIENCE_FOR_A_LESSON * 1000)

    def outputs(self):
        """The outputs of all cells, as a notebook file would hold them."""
        return self.page.evaluate(f"{PANEL}.model.toJSON().cells.flatMap(c => c.outputs ?? [])")

    def problems(self):
        """The text of every error and warning among the outputs."""
        return [
            output.get("text") or f"{output['ename']}: {output['evalue']}"
            for output in self.outputs()
            if output["output_type"] == "error" or output.get("name") == "stderr"
        ]

    def wait_for_explorers(self):
        """Wait until every explorer among the outputs is on the page, and return them."""
        labels = ["".join(o.get("data", {}).get("text/plain", "")) for o in self.outputs()]
        expect(self.explorers).to_have_count(sum(text.startswith("Explorer") for text in labels))
        return self.explorers.all()

    @contextmanager
    def new_picture(self, explorer):
        """After the block, wait until the explorer shows a picture other than the one before."""
        image = picture(explorer).element_handle()
        before = image.get_attribute("src")
        yield
        self.page.wait_for_function(
            "([image, before]) => image.src !== before && image.complete && image.naturalWidth",
            arg=[image, before],
        )

    def start_slides(self):
        """Start the slide show at the first cell."""
        self.page.evaluate(f"{PANEL}.content.activeCellIndex = 0")
        self.command("deck:toggle")
        expect(self.page.locator(".jp-Deck-Remote")).to_be_visible()
        self._wait_for_slide()

    def next_slide(self):
        """Press the space bar, and wait until the show has moved on."""
        index = f"{PANEL}.content.activeCellIndex"
        before = self.page.evaluate(index)
        self.page.keyboard.press("Space")
        self.page.wait_for_function(f"{index} > {before}")
        self._wait_for_slide()

    def _wait_for_slide(self):
        active = self.notebook.locator(".jp-Cell.jp-mod-active")
        expect(active).to_contain_class("jp-deck-mod-visible")
        active.focus()

    def close(self):
        """Close the window, stop the server's kernels, and forget the theme and the slide show."""
        self.page.close()
        api, headers = self.context.request, {"Authorization": f"token {self.server.token}"}
        for session in api.get(f"{self.server.url}api/sessions", headers=headers).json():
            api.delete(f"{self.server.url}api/sessions/{session['id']}", headers=headers)
        self.context.close()
        shutil.rmtree(self.server.folder.parent / "config/lab/user-settings", ignore_errors=True)


def picture(explorer):
    """The image of an explorer."""
    return explorer.locator("img.widget-image").first
