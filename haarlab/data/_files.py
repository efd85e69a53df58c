"""A text file or a workbook as rows of cells, within a size limit."""

import codecs
import csv
import datetime as dt
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any, TypeAlias

import numpy as np

from ._cells import DATE, Ambiguous, Stored, kind

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]

MAX_BYTES = 50_000_000
MAX_ROWS = 1_100_000
MAX_CELLS = 5_000_000
# Tried in turn, until one spells the name of the column that was asked for.
CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp932",
    "gbk",
    "cp850",
    "mac_roman",
]
WORD = re.compile(rf'"([^"]*)"|({DATE}(?!\S)|\S+)', re.I)


@dataclass(frozen=True)
class Grid:
    """Cells by row number, as an editor counts from 1. `sep` is None for a sheet."""

    rows: dict[int, list[str]]
    sep: str | None = None
    notes: tuple[str, ...] = ()


def within_limit(size: int, limit: int, what: str) -> None:
    """Refuse a size above the limit."""
    if size > limit:
        raise ValueError(
            f"source has more than {limit:,} {what}, which is the limit; "
            "save only the rows and columns that you need"
        )


def _tidy(cell: str) -> str:
    return " ".join(cell.split()).strip("\ufeff\u200b\u200e\u200f\x1a")


def content(source: Any) -> bytes | str:
    """All that a path, bytes or an open file holds."""
    if isinstance(source, str | os.PathLike):
        if isinstance(source, str) and ("\n" in source or "://" in source):
            raise ValueError(
                "source must be the path of a file on this computer, not an address or the "
                "file's text; download the file first, or pass text.encode()"
            )
        with open(os.path.expanduser(source), "rb") as stream:
            return content(stream)
    if isinstance(source, bytes | bytearray | memoryview):
        source = io.BytesIO(source[: MAX_BYTES + 1])
    if not hasattr(source, "read"):
        raise TypeError(
            f"source must be a path, bytes or an open file, got {type(source).__name__}"
        )
    try:
        data: bytes | str = source.read(MAX_BYTES + 1)
        while len(data) <= MAX_BYTES and (more := source.read(MAX_BYTES + 1 - len(data))):
            data += more
    except UnicodeError:
        raise ValueError("source was opened with the wrong encoding; open it with 'rb'") from None
    within_limit(len(data), MAX_BYTES, "bytes")
    return data


def decode(data: bytes, encoding: str | None, wanted: str) -> tuple[str, tuple[str, ...]]:
    """The text of a file, and a note if its code page had to be assumed."""
    if encoding is None:
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif data[:1000].count(0) > len(data[:1000]) / 4:
            encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), ()
    except LookupError:
        raise ValueError(f"encoding must be a name such as 'cp1250', got {encoding!r}") from None
    except UnicodeError:
        if encoding:
            raise ValueError(f"source is not {encoding} text; pass another encoding") from None
    pages = (p for p in CODE_PAGES if wanted in data[:100_000].decode(p, "replace").casefold())
    page = next(pages, CODE_PAGES[0])
    note = f"The text was read as {page}; if names look garbled, set the encoding."
    return data.removeprefix(codecs.BOM_UTF8).decode(page, "replace"), (note,)


def text_grid(text: str, sep: str | None, decimal: str | None, notes: tuple[str, ...]) -> Grid:
    """Split text into cells. `sep` is ' ' for any run of spaces and '' for a single column."""
    if re.search(r"[\x00-\x08]|\A\s*(%PDF|<[!?a-zA-Z]\w{3}|[{\[]\s*[{\[\"])", text[:10_000]):
        raise ValueError("source is not a table in plain text or .xlsx; save it as CSV or .xlsx")
    within_limit(max(text.count("\n"), text.count("\r") // 2), MAX_ROWS, "rows")
    lines = re.split(r"\r{0,2}\n|\r", text.lstrip("\ufeff"), maxsplit=MAX_ROWS)
    within_limit(len(lines), MAX_ROWS, "rows")
    within_limit(max(map(len, lines)), 100_000, "characters in one row")
    if declared := re.fullmatch(r'"?sep=(.)"?\1*', lines[0], re.I):  # Excel's hint
        sep, lines[0] = declared[1] if sep is None else sep, ""
    sep = _separator(lines, decimal) if sep is None else sep
    if sep:
        count = sum(len(line.split()) for line in lines) if sep == " " else text.count(sep)
        within_limit(count, MAX_CELLS, "cells")
    return Grid(dict(_split(lines, sep)), sep, notes)


def _split(lines: list[str], sep: str) -> Iterator[tuple[int, list[str]]]:
    if sep in ("", " "):
        for number, line in enumerate(lines, 1):
            if sep:
                yield number, [_tidy(a or b) for a, b in WORD.findall(line.replace("\t", "  "))]
            else:
                yield number, [_tidy(line.strip().strip('"')) or "NA" * (line == '""')]
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=sep, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            # A quoted cell may span lines, but not lines that are rows of the table.
            inner = (line for cell in cells for line in cell.split("\n")[1:] if sep in line)
            if reader.line_num > number and any(_is_data(c) for s in inner for c in s.split(sep)):
                raise csv.Error
            yield number, [_tidy(cell) for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"row {number} opens a quotation mark and does not close it") from None


def _is_data(cell: str) -> bool:
    return kind(cell) in ("number", "date")


def _cells(line: str, sep: str) -> list[str]:
    return next(_split([line], sep))[1]


def _separator(lines: list[str], decimal: str | None) -> str:
    """The first of the usual separators that most rows with numbers bear out."""
    lines = [line for line in lines if line.strip() and not line.startswith("# ")]
    sample = lines[:: len(lines) // 200 + 1]

    def bears_out(line: str, sep: str) -> bool:
        cells = _cells(line, sep)
        if sep == " " and cells and cells[0].isalpha() and len(cells) > 2:  # a title
            return 2 * sum(map(_is_data, cells)) > len(cells)
        return len(cells) > bool(sep) and any(map(_is_data, cells))

    found = {sep: [s for s in sample if bears_out(s, sep)] for sep in [*"\t;|, ", ""]}
    most = max(map(len, found.values()))
    sep = next((sep for sep in found if 2 * len(found[sep]) + (sep == ",") > max(most, 1)), "")
    if sep not in (",", " "):
        return sep

    # Commas and spaces also occur inside numbers. A header with a name for each cell decides.
    example = found[sep][len(found[sep]) // 2]
    above = (s for s in lines[lines.index(example) :: -1] if kind(_tidy(s)) == "text")
    header = next((s for s in above if not any(map(_is_data, _cells(s, sep)))), "")
    named = len(_cells(header, sep)) == len(_cells(example, sep))
    if sep == "," and named:
        return sep
    if not _is_data(_tidy(example)) or 2 * len(found[""]) <= len(found[sep]):
        spaced = [s for s in found[" "] if all(map(_is_data, _cells(s, " ")))]
        return " " if 2 * len(spaced) > len(found[sep]) else sep

    # Each row is both one number and two: 1871,1120 or 12,5 or 1 234.
    first = [_cells(line, sep)[0] for line in lines[:50] if _is_data(_tidy(line))]
    steps = set(np.diff([float(cell) if cell.isdecimal() else np.nan for cell in first]))
    counts = len(steps) == 1 and abs(steps.pop()) > 0
    if sep == decimal or (header and not counts and not named):
        return ""
    if counts and (named or (len(first[0]) == 4 and not header)):
        return sep
    cause = f"a row such as {example.strip()!r} may be one number or several"
    raise Ambiguous(cause, "sep", {"one number": "", "several columns": sep})


def workbook_grids(data: bytes) -> dict[str, Grid]:
    """The sheets of a workbook, by name."""
    import openpyxl

    damaged = ValueError("source is not an .xlsx workbook, or is damaged; save it as CSV or .xlsx")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except zipfile.BadZipFile:
        raise damaged from None
    # zipfile stops at the declared size, so a false one cannot get past this.
    within_limit(
        sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes once unpacked"
    )
    grids, cells = {}, 0
    try:
        parts = (archive.read(part) for part in archive.namelist())
        unsaved = any(re.search(rb"</f>\s*(<v ?/>|<v></v>|</c>)", part) for part in parts)
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl lacks
            books = [
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
                for results in ([True, False] if unsaved else [True])
            ]
            for sheets in zip(*(book.worksheets for book in books), strict=True):
                rows: dict[int, list[str]] = {}
                for sheet in sheets:
                    sheet.reset_dimensions()
                for number, views in enumerate(zip(*sheets, strict=True), 1):
                    cells += len(views[0]) + 1
                    if cells > MAX_CELLS or number > MAX_ROWS:
                        cells = MAX_CELLS + 1
                        break
                    rows[number] = [_stored(*cell) for cell in zip(*views, strict=True)]
                grids[sheets[0].title] = Grid(rows)
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise damaged from error
    within_limit(cells, MAX_CELLS, "cells")
    return grids


def _stored(cell: Any, formula: Any = None) -> str:
    value = cell.value
    if value is None:
        # A formula that no spreadsheet has calculated is not a missing value.
        return str(formula.value or "") if formula and cell.data_type == "n" else ""
    if isinstance(value, dt.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return Stored(value) if type(value) in (int, float) else _tidy(str(value))
