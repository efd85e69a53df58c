"""The table inside a grid: its rows of data and its column names, without titles and footnotes."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ._cells import Ambiguous, Kind, clip, kind
from ._files import MAX_CELLS, Grid, within_limit

TIME_NAME = re.compile(
    r"(?:\w+[ _])?date|date ?_?time|time(?: ?_?(?:stamp|period))?|year|yr|quarter|month|week|day"
    r"|period|[tx]|ds|datum|zeit|jahr|monat|année|mois|fecha|año|ano|anno|jaar|år|rok",
    re.I,
)
REMARK = re.compile(r"# |[*©†]+ ?\w|\(?\w\) \w|(?:source|note|footnote)s?\b", re.I)
YEAR = r"(?:1[5-9]|2[01])\d\d"
SPOILT = re.compile(r"[-+<>~.,= ]*\d|#\w+\S*[!?]|[-+]?inf(?:inity)?$", re.I)
SUMMARY = re.compile(r"(?:grand )?(?:totals?|sum|mean|average|summe|gesamt)\b", re.I)


@dataclass(frozen=True)
class Table:
    """Columns of cells. `rows` has the file's number for each row."""

    columns: list[list[str]]
    rows: list[int]
    kinds: list[Kind]
    header: list[str]  # '' where a column has no name
    above: list[list[str]]  # all rows of a header that has several
    sep: str | None
    notes: list[str]

    @cached_property
    def names(self) -> list[str]:
        """A different name for each column."""
        count = Counter(map(fold, self.header))
        return [
            name if name and count[fold(name)] == 1 else f"{name} column {i}".strip()
            for i, name in enumerate(self.header, 1)
        ]

    def matches(self, name: str) -> list[int]:
        """The columns of that name in the lowest header row that has it."""
        for row in [self.names, *reversed(self.above)]:
            if found := [i for i, cell in enumerate(row) if fold(cell) == fold(name)]:
                return [i for i in found if i < len(self.columns)]
        return []


def fold(name: str) -> str:
    """A name without regard to case and spaces."""
    return " ".join(name.casefold().split())


def _column_kind(cells: Iterable[str]) -> Kind:
    count = Counter(map(kind, cells))
    if count["text"] > 2 * (count["number"] + count["date"]):
        return "text"
    if count["date"] or count["number"]:
        return "date" if count["date"] >= count["number"] else "number"
    return "missing"


def _cell(row: list[str], i: int) -> str:
    return row[i] if i < len(row) else ""


def _is_comment(row: list[str]) -> bool:
    return row[0] == "#" or row[0].startswith("# ")


def _quote(row: list[str]) -> str:
    return clip(" | ".join(filter(None, row)), 50)


class _Rows:
    """The rows of a grid that are not empty, and what a typical row of data looks like."""

    def __init__(self, grid: Grid, span: tuple[int, int | None] | None) -> None:
        self.cells = {number: row for number, row in grid.rows.items() if any(row)}
        low, high = span or (1, None)
        self.numbers = [
            n for n, row in self.cells.items() if low <= n <= (high or n) and not _is_comment(row)
        ]
        sample = [self.cells[n] for n in self.numbers[:: len(self.numbers) // 500 + 1]]
        typical = [row for row in sample if {"number", "date"} & set(map(kind, row))]
        if not typical:
            example = f", only text such as {_quote(sample[-1])}" if sample else ""
            raise ValueError(
                f"source has no numbers{f' in rows={span}' if span else ''}{example}; "
                "it needs a column of plain numbers, one to a row"
            )
        widths = Counter(map(len, typical))
        self.width = (
            max(widths) if grid.sep is None else max(sorted(widths)[::-1], key=widths.__getitem__)
        )
        kinds = [_column_kind(_cell(row, i) for row in typical) for i in range(self.width)]
        self.typed = {i: k for i, k in enumerate(kinds) if k in ("number", "date")} or {0: "number"}
        # The column that best tells data from text.
        self.key = min(self.typed, key=lambda i: self.typed[i] != "date")
        self.cut = grid.sep != " "
        self.single = sum(k != "missing" for k in kinds) == 1

    def fitting(self, n: int) -> list[int]:
        """The columns in which row `n` has the date or number that is expected."""
        return [i for i, k in self.typed.items() if kind(_cell(self.cells[n], i)) == k]

    def is_remark(self, n: int, words: int = 3) -> bool:
        """Whether a row starts as footnotes do, or has that many words where data belong."""
        row = self.cells[n]
        if REMARK.match(" ".join(filter(None, row))):
            return True
        if self.cut and not all(re.fullmatch(YEAR, row[i]) for i in self.fitting(n)):
            return False  # a number in a cell of its own, and not the end of 'May 4, 2020'
        prose = " ".join(c for i, c in enumerate(row) if i in self.typed or i >= self.width)
        return len(re.findall(r"[^\W\d]{2,}", prose)) >= words

    def is_title(self, n: int, below: int) -> bool:
        """Whether row `n` is a title, so that the text in row `below` is the header."""
        title, name = (_cell(self.cells[number], self.key) for number in (n, below))
        return self.is_remark(n) or (" " in title.split(" (")[0] and not re.search(r"\d", name))

    def is_data(self, n: int) -> bool:
        """Whether a row next to the data belongs to them, be it sound or spoilt."""
        cell, fits = _cell(self.cells[n], self.key), self.fitting(n)
        if self.key in fits and (len(fits) > 1 or self.typed[self.key] == "date"):
            return not _is_comment(self.cells[n])
        if len(self.typed) == 1 and kind(cell) == "missing":
            labelled = not self.single and len(self.cells[n]) >= self.width
            if cell or (labelled and self.cells[n][0][-1:].isdigit()):
                return True
        if self.key not in fits and not SPOILT.match(cell):
            return False
        beside = any(m in self.cells and self.key in self.fitting(m) for m in (n - 1, n + 1))
        filled = self.cut and sum(map(bool, self.cells[n])) >= max(len(self.typed), 2)
        return beside or filled or not self.is_remark(n, words=1)

    def find_data(self) -> list[int]:
        """The rows from the first that holds data to the last."""
        numbers, needed = self.numbers, min(len(self.typed), 2)
        sound = (
            self.key in (f := self.fitting(n)) and len(f) >= needed and self.is_data(n)
            for n in numbers
        )
        first, last = next((i for i, ok in enumerate(sound) if ok), 0), len(numbers) - 1
        while first and self.is_data(numbers[first - 1]):
            first -= 1
        while last > first and not self.is_data(numbers[last]):
            last -= 1
        return numbers[first : last + 1]

    def find_header(self, start: int) -> list[int]:
        """The last run of rows before `start` that reach across the table, as titles do not."""
        block: list[int] = []
        for n in reversed([n for n in self.cells if n < start and not self.is_data(n)]):
            row = self.cells[n]
            across = _cell(row, max(self.typed)) or sum(map(bool, row)) > 1
            if block and (n + 1 != block[0] or not across):
                break
            if across:
                block.insert(0, n)
        return block

    def check_edges(self, header: list[int], data: list[int]) -> None:
        """Refuse to leave out a row that could be an observation."""
        lone = len(self.typed) == 1  # then a faulty row of data is mere text
        doubts = []
        for n in self.numbers[self.numbers.index(data[-1]) + 1 :]:
            row = self.cells[n]
            like_data = lone and n == data[-1] + 1 and all(_cell(row, i) for i in range(self.width))
            excused = self.is_remark(n, 3 + like_data) or SUMMARY.match(next(filter(None, row)))
            if (like_data or self.fitting(n)) and not excused:
                doubts.append((n, "a footnote"))
        if header:
            n = header[-1]
            numbers = [self.cells[n][i] for i in self.fitting(n)]
            # pandas calls a nameless column 0, and columns may be named after years.
            names = len(header) == 1 and all(re.fullmatch(f"0|{YEAR}", c) for c in numbers)
            second = lone and len(header) > 1 and not self.is_title(header[-2], n)
            if (second or (numbers and not names)) and not self.is_remark(n, 4):
                doubts.insert(0, (n, "a heading"))
        for n, other in doubts[:1]:
            raise Ambiguous(
                f"row {n} is {_quote(self.cells[n])}, which is either {other} or a faulty row "
                "of data that needs correcting",
                "rows",
                {f"it is {other}": (data[0], data[-1])},
            )


def find_table(
    grid: Grid, span: tuple[int, int | None] | None, skip_blank_lines: bool | None
) -> Table:
    """Find the rows of data, unless `span` gives the first and the last, and the header above."""
    rows = _Rows(grid, span)
    data = rows.numbers if span else rows.find_data()
    block = rows.find_header(data[0])
    if not span:
        rows.check_edges(block, data)

    above = [rows.cells[n] for n in block]
    written = _header(above, rows.key)
    header = [re.sub(r"^# +", "", name) for name in written]
    if grid.sep == " ":
        header = header[header[:1] == ["#"] :]
        if rows.width == 2 and len(header) > 2:
            header = [header[0], " ".join(header[1:])]
        # Names with spaces in them cannot be matched to their columns.
        header, above = header if len(header) == rows.width else [], []
    width = len(header) if header and grid.sep is not None else max(rows.width, len(header))
    for n in data:
        row = rows.cells[n]
        # Between spaces, an empty cell would shift the cells after it.
        timed = width == 2 and (kind(row[0]) == "date" or re.fullmatch(YEAR, row[0]))
        if any(row[width:]) or (grid.sep == " " and len(row) < width and not timed):
            raise ValueError(
                f"row {n} is {_quote(row)}, but the table has {width} column(s); give each row "
                'one cell for each column (NA for a gap, "1,234" in quotes), or pass sep or rows'
            )

    notes, used = list(grid.notes), set(data)
    left = [n for n, row in rows.cells.items() if n not in used and not (header and row is written)]
    if left:
        shown = left if len(left) < 5 else [*left[:2], *left[-2:]]
        listed = "; ".join(f"row {n}, {_quote(rows.cells[n])}" for n in shown)
        notes.append(f"Left out{f' {len(left)} rows, such as' * (shown != left)}: {listed}.")
    if rows.single:
        data = _with_blanks(data, grid, skip_blank_lines)
    within_limit(width * len(data), MAX_CELLS, "cells")
    columns = [[_cell(grid.rows[n], i) for n in data] for i in range(width)]
    header = [_cell(header, i) for i in range(width)]
    return Table(columns, data, list(map(_column_kind, columns)), header, above, grid.sep, notes)


def _header(block: list[list[str]], key: int) -> list[str]:
    """The row of names, among rows that may also give a title, units or codes."""
    timed = [row for row in block if TIME_NAME.fullmatch(_cell(row, key))]
    if timed or not block:
        return timed[-1] if timed else []
    if not _cell(block[0], key):
        return block[0]
    return max(reversed(block), key=lambda row: bool(_cell(row, key)))


def _with_blanks(body: list[int], grid: Grid, skip: bool | None) -> list[int]:
    """In a single column an empty row may be a missing value, and its place then matters."""
    blanks = [n for n, row in grid.rows.items() if body[0] < n < body[-1] and not any(row)]
    double_spaced = len(body) > 2 and all(
        n + 1 not in body[i + 1 : i + 2] for i, n in enumerate(body)
    )
    if blanks and skip is None and not double_spaced:
        raise Ambiguous(
            f"row {blanks[0]} is empty, and with one column it may stand for a missing value",
            "skip_blank_lines",
            {"it is a gap": False, "it means nothing": True},
        )
    return sorted(body + blanks) if skip is False else body
