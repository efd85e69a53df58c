"""A table as a new CSV file that is safe to open in a spreadsheet."""

import itertools
import re
from pathlib import Path

import pandas as pd


def as_text(name: object) -> str:
    """A cell that no spreadsheet takes for a formula, even one that splits at semicolons."""
    return re.sub(r"(^|[;,\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", str(name))


def save_new(table: pd.DataFrame, stem: str) -> Path:
    """Write `stem`.csv in the working folder, or `stem`-2.csv and so on if that name is taken."""
    stem = re.sub(r"[^\w-]+", "-", stem).strip("-")[-50:]
    safe = table.rename(columns=as_text).rename_axis(as_text(table.index.name))
    for number in itertools.count(1):
        path = Path(f"{stem}.csv" if number == 1 else f"{stem}-{number}.csv")
        try:
            # Excel needs the byte-order mark to recognise UTF-8.
            with path.open("x", encoding="utf-8-sig", newline="") as stream:
                safe.to_csv(stream)
        except (FileExistsError, IsADirectoryError):
            continue
        break
    return path
