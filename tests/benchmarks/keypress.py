"""The delay from a key press on a slider to the new picture, in Chromium on loopback.

Run it from the root of the checkout: python -m tests.benchmarks.keypress [LESSON ...]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from tests.browser.lab import LESSONS, Lab, chromium, find_chromium, picture, serve

PRESSES = 20

# Timed inside the page, from the key event to the first refresh of the screen with the decoded
# picture. A step that leaves the picture as it was gives null, and is not counted.
STOPWATCH = """image => {
    window.delay = new Promise(resolve => {
        document.addEventListener('keydown', key => {
            setTimeout(() => resolve(null), 2000);
            image.onload = () => image.decode().then(() =>
                requestAnimationFrame(() => resolve(performance.now() - key.timeStamp)));
        }, {capture: true, once: true});
    });
}"""


def delays(lab, explorer):
    """Milliseconds for each press, as the first slider goes five steps away and back, twice."""
    handle = explorer.locator(".noUi-target:not([disabled]) .noUi-handle").first
    if not handle.count():
        return []
    explorer.scroll_into_view_if_needed()
    handle.focus()
    low, now, high = (float(handle.get_attribute(f"aria-value{x}")) for x in ("min", "now", "max"))
    keys = ["ArrowLeft", "ArrowRight"] if now > (low + high) / 2 else ["ArrowRight", "ArrowLeft"]
    image, times = picture(explorer).element_handle(), []
    for press in range(PRESSES):
        image.evaluate(STOPWATCH)
        lab.page.keyboard.press(keys[press // 5 % 2])
        times.append(lab.page.evaluate("window.delay"))
    return [time for time in times if time is not None]


def main(lessons=LESSONS):
    """Print the median and the longest delay for the first slider of every explorer."""
    if find_chromium() is None:
        print("Key press to picture: not measured, because there is no Chromium.")
        return
    print("Key press to picture, in ms\nlesson  median  longest  pictures  explorer")
    medians = []
    with tempfile.TemporaryDirectory() as home, chromium() as browser, serve(Path(home)) as server:
        for name in lessons:
            lab = Lab(browser, server)
            lab.open(name)
            lab.run_all()
            for explorer in lab.wait_for_explorers():
                if times := delays(lab, explorer):
                    medians.append(statistics.median(times))
                    title = picture(explorer).get_attribute("title")
                    row = f"{medians[-1]:6.0f} {max(times):8.0f} {len(times):6}/{PRESSES}"
                    print(f"{name[:2]:7} {row}  {title[:55]}", flush=True)
            lab.close()
    if medians:
        middle, slowest = statistics.median(medians), max(medians)
        print(f"Median of {len(medians)} explorers: {middle:.0f} ms. Slowest: {slowest:.0f} ms.")


if __name__ == "__main__":
    main([Path(name).name for name in sys.argv[1:]] or LESSONS)
