"""The ``haarlab`` command: copy the lessons to a folder and open them in JupyterLab."""

import argparse
import hashlib
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from . import __version__

__all__ = ["main"]

_PACKAGE = Path(__file__).resolve().parent
_DEFAULT_FOLDER = "haarlab-lessons"
# A line is added for each copy made, to tell a student's edits from a new edition later on.
_RECORD = ".haarlab-copies"


def main(argv: Sequence[str] | None = None) -> None:
    """Run the command with the arguments `argv`, by default those of the process."""
    parser = _parser()
    own, lab_options = _split(sys.argv[1:] if argv is None else argv)
    args = parser.parse_args(own)
    lessons = _packaged_lessons()
    if not lessons:
        sys.exit(f"haarlab: the installation in {_PACKAGE} has no lessons. Install it again.")
    folder = Path(os.path.abspath(os.path.expanduser(args.folder)))
    try:
        report = _copy_lessons(lessons, folder)
    except OSError as error:
        reason = "it is not a folder" if folder.is_file() else error.strerror
        sys.exit(
            f"haarlab: cannot copy the lessons to {folder}: {reason}.\n"
            "Name a folder that you can write to: haarlab FOLDER"
        )
    print(report, flush=True)
    if not args.no_launch:
        _launch(folder, lessons[0].name, lab_options)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="haarlab",
        usage="%(prog)s [FOLDER] [--no-launch] [JupyterLab's options]",
        description="Copy the lessons to a folder of your own and open the first in JupyterLab. "
        "No file is ever overwritten.",
        epilog="Any other option goes to JupyterLab, for example --no-browser or --port=8890.",
    )
    parser.add_argument(
        "folder",
        nargs="?",
        default=_DEFAULT_FOLDER,
        metavar="FOLDER",
        help="where your copies are kept (default: %(default)s)",
    )
    parser.add_argument("--no-launch", action="store_true", help="copy the lessons and stop")
    parser.add_argument("--version", action="version", version=f"haarlab {__version__}")
    return parser


def _split(argv: Sequence[str]) -> tuple[list[str], list[str]]:
    """Separate our arguments from JupyterLab's.

    argparse cannot: it would take the 8890 of ``--port 8890`` for the folder.
    """
    own: list[str] = []
    theirs: list[str] = []
    for previous, word in zip(["", *argv], argv, strict=False):
        if word.startswith("-"):
            ours = word in ("-h", "--help", "--no-launch", "--version")
        else:
            ours = not (theirs and previous == theirs[-1] and _awaits_value(previous))
        (own if ours else theirs).append(word)
    return own, theirs


def _awaits_value(word: str) -> bool:
    """Whether `word` is an option of JupyterLab whose value is the next word."""
    if not word.startswith("-") or "=" in word:
        return False
    from jupyter_server.serverapp import flags
    from jupyterlab.labapp import LabApp

    return word.lstrip("-") not in {*flags, *LabApp.flags}


def _packaged_lessons() -> list[Path]:
    """The lessons in order. A wheel has them inside the package, a checkout beside it."""
    folder = _PACKAGE / "notebooks"
    if not folder.is_dir():
        folder = _PACKAGE.parent / "notebooks"
    return sorted(folder.glob("[0-9][0-9]-*.ipynb"))


def _copy_lessons(lessons: Sequence[Path], folder: Path) -> str:
    """Copy the lessons that `folder` lacks, and return a report for the student."""
    folder.mkdir(parents=True, exist_ok=True)
    originals = _read_record(folder)
    copied, edited, outdated, unknown = 0, [], [], []
    for lesson in lessons:
        name, packaged = lesson.name, _fingerprint(lesson)
        if _create(folder / name, lesson.read_bytes()):
            copied += 1
            with (folder / _RECORD).open("a", encoding="utf-8") as record:
                record.write(f"{name} {packaged}\n")
        elif _fingerprint(folder / name) == packaged:
            continue
        elif name not in originals:
            unknown.append(name)
        elif originals[name] == packaged:
            edited.append(name)
        else:
            outdated.append(name)

    if copied:
        lines = [f"Copied {copied} lesson{'s' if copied > 1 else ''} to {folder}"]
    else:
        lines = [f"Your lessons are in {folder}"]
    for names, reason in [
        (edited, " because you have edited it"),
        (outdated, " because the course has changed since you copied it"),
        (unknown, ""),
    ]:
        if names:
            lines.append(f"Kept your copy, which differs from the packaged lesson{reason}:")
            lines += [f"  {name}" for name in names]
    if edited or outdated or unknown:
        lines.append("For a fresh copy, rename yours and run haarlab again, or name a new folder.")
    return "\n".join(lines)


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, whole or not at all. Return False if the name is taken."""
    if os.path.lexists(path):
        return False
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()
        raise
    return True


def _fingerprint(notebook: Path) -> str | None:
    """A digest of the text and code, which running a notebook leaves alone. None if unreadable."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        sources = ["".join(cell["source"]).strip() for cell in cells]
    except (OSError, ValueError, KeyError, TypeError):
        return None
    # Running the last cell adds an empty one.
    return hashlib.sha256(json.dumps([text for text in sources if text]).encode()).hexdigest()


def _read_record(folder: Path) -> dict[str, str]:
    """The fingerprint that each lesson had when it was last copied to `folder`."""
    try:
        lines = (folder / _RECORD).read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        return {}
    return {name: digest for name, _, digest in (line.partition(" ") for line in lines)}


def _lab_arguments(folder: Path, first: str, options: Sequence[str]) -> list[str]:
    """JupyterLab's arguments. It refuses a setting given twice, so ours yield to `options`."""
    defaults = [
        (f"--ServerApp.root_dir={folder}", "--notebook-dir"),
        (f"--LabApp.default_url=/lab/tree/{first}",),
        ("--ServerApp.ip=127.0.0.1", "--ip", "--sock"),
        ("--ServerApp.allow_root=True", "--allow-root"),
        ("--LabApp.extension_manager=readonly",),
    ]
    given = {option.partition("=")[0] for option in options}
    kept = [d[0] for d in defaults if given.isdisjoint(name.partition("=")[0] for name in d)]
    return [*kept, *options]


def _launch(folder: Path, first: str, options: Sequence[str]) -> None:
    """Become a JupyterLab server. Its settings last for this run; none is written to disk."""
    # `_jupyter` holds defaults, which the user's settings override, and a kernel that hides any
    # other named python3. Jupyter reads that kernel's "python" as the interpreter it runs in.
    for variable, directory in [
        ("JUPYTER_PATH", _PACKAGE / "_jupyter/data"),
        ("JUPYTER_CONFIG_PATH", _PACKAGE / "_jupyter/config"),
        ("PATH", Path(sys.executable).parent),  # so that `!pip` means this environment's
    ]:
        os.environ[variable] = os.pathsep.join(filter(None, [str(directory), os.getenv(variable)]))
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(_lab_arguments(folder, first, options))  # type: ignore[no-untyped-call]
