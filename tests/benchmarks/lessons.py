"""Each lesson's run time, the start of its kernel included, and the kernel's peak memory."""

from functools import partial

import nbformat

from tests.benchmarks.timing import seconds, verdict
from tests.refresh_notebooks import NOTEBOOKS, execute

# ru_maxrss would inherit this process's own peak on Linux.
PEAK = """
import pathlib, re
status = pathlib.Path("/proc/self/status")
print(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1] if status.exists() else "nan")
"""


def main():
    print("Lessons; targets: 30 s and 1,000 MB (memory is measured on Linux only)")
    for path in NOTEBOOKS:
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
        time = seconds(partial(execute, notebook))
        megabytes = float(notebook.cells[-1].outputs[0].text) * 1024 / 1e6
        met = verdict(max(time / 30, megabytes / 1000), 1)
        print(f"  {path.stem:28} {time:5.1f} s {megabytes:5.0f} MB  {met}", flush=True)
