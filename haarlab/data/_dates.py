"""A column of cells as dates. One format must fit every row."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._cells import CLOCK, MONTH, WEEKDAY, Ambiguous, clip

DAY_FIRST = ["%d %m %Y", "%d %m %y"]
MONTH_FIRST = ["%m %d %Y", "%m %d %y"]
OTHERS = ["%Y %m %d", "%Y %m", "%m %Y", "%b %y", "%b %Y", "%Y %b", "%Y %b %d", "%d %b %Y"]
OTHERS += ["%d %b %y", "%b %d %Y", "%G w %V %u"]
# Dates that look like numbers: 20140731, 201407 and 07.2014.
_YEAR, _MONTH = r"(?:1[89]|20)\d\d", r"(?:0[1-9]|1[0-2])"
COMPACT = {
    "%Y%m%d": rf"{_YEAR}{_MONTH}[0-3]\d",
    "%Y%m": _YEAR + _MONTH,
    "%m.%Y": rf"{_MONTH}\.{_YEAR}",
}


def compact_format(cells: Sequence[str]) -> str | None:
    """The format, if these numbers are all dates."""
    return next((f for f, p in COMPACT.items() if all(re.fullmatch(p, c) for c in cells)), None)


def to_dates(
    cells: Sequence[str],
    rows: Sequence[int],
    name: str,
    dayfirst: bool | None,
    date_format: str | None,
    notes: list[str],
) -> pd.DatetimeIndex:
    """Dates at the start of their month, quarter or week. Assumptions are added to `notes`."""

    def at(i: int) -> str:
        return f"row {rows[i]} of {clip(name)} holds {clip(cells[i])}"

    def refuse(bad: Any) -> None:
        if bad.any():
            like = f"in the format {date_format!r}" if date_format else "like those of other rows"
            raise ValueError(
                f"{at(int(np.argmax(bad)))}, which is not a date {like}; correct it, or pass a "
                "date_format such as '%d/%m/%Y', or time=False to take the rows as they come"
            )

    text = pd.Series(cells, dtype=object)
    if date_format:
        if "%d" in date_format and not re.search("%[YyG]", date_format):
            raise ValueError(
                f"date_format {date_format!r} has a day but no year, so the dates cannot be put "
                "in order; write them in full, or pass time=False to take the rows as they come"
            )
        try:
            parsed = pd.to_datetime(
                text, format=date_format, errors="coerce", utc="%z" in date_format
            )
        except (ValueError, re.error):
            raise ValueError(
                f"date_format must be a format such as '%d/%m/%Y', got {date_format!r}"
            ) from None
        dates = pd.DatetimeIndex(parsed)
        refuse(dates.isna())
        return _centuries(dates, notes) if "%y" in date_format else dates

    if text.str.fullmatch(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?").all():
        dates = pd.DatetimeIndex(pd.to_datetime(text, format="ISO8601", errors="coerce"))
        refuse(dates.isna())
        return dates

    parts = text.str.lower().str.extract(rf"(?s)^(?:{WEEKDAY})?(.*?)(?:(?:t|,? )({CLOCK}))?$")
    days = parts[0].map({day: _words(day) for day in parts[0].unique()})
    formats = OTHERS + DAY_FIRST * (dayfirst is not False) + MONTH_FIRST * (dayfirst is not True)
    # A format must fit a date near the top before it is tried on all.
    formats = [f for f in formats if _parse(days[:20], f).notna().any()] or formats[:1]
    readings = {f: _parse(days, f) for f in formats}
    fits = [f for f in formats if readings[f].notna().all()]
    if not fits:
        refuse(max(readings.values(), key=lambda dates: len(dates.dropna())).isna())
    form, dates = fits[0], readings[fits[0]]

    if len(fits) > 1 and (differ := dates != readings[fits[1]]).any():
        if "." not in parts[0][0]:
            i = int(differ.argmax())
            choices = {f"{readings[f][i]:%d %B %Y}": f in DAY_FIRST for f in fits}
            cause = f"{at(i)}, and no row shows whether the day or the month comes first"
            raise Ambiguous(cause, "dayfirst", choices)
        notes.append("Dates with dots were read with the day first.")
    if form == "%b %y" and np.sum(np.diff(dates.month.to_numpy()) == 0) > len(dates) / 2:
        as_written = re.sub(r"[^\W\d]+", "%B" if cells[0][3].isalpha() else "%b", cells[0])
        raise ValueError(
            f"{at(0)}, and the number may be a year or a day; pass date_format="
            f"{re.sub('[0-9]+', '%y', as_written)!r} for years, or write the dates in full"
        )
    if form in ("%d %m %y", "%m %d %y") and dayfirst is None:
        other = _parse(days, "%y %m %d")
        if other.notna().all() and in_order(other) and np.ptp(other.year) < np.ptp(dates.year):
            gap = re.findall(r"\D", parts[0][0])[0]
            ways = {"year first": f"%y{gap}%m{gap}%d", "year last": form.replace(" ", gap)}
            raise Ambiguous(f"{at(0)}, and the year may be first or last", "date_format", ways)
    if "%y" in form:
        dates = _centuries(dates, notes)
    if parts[1].isna().all():
        return dates

    clocks = parts[1].fillna("00:00").str.upper()
    zones = clocks.str.extract(r"(Z|UTC|GMT|[+-][\d:]+)$")[0]
    refuse(zones.isna() != zones.isna()[0])
    stamps = dates.strftime("%Y-%m-%d ") + clocks.to_numpy()
    # Offsets that change, as with summer time, have no zone in common but UTC.
    dates = pd.to_datetime(stamps, format="mixed", errors="coerce", utc=zones.nunique() > 1)
    refuse(dates.isna())
    return dates


def in_order(index: "pd.Index[Any]") -> bool:
    """Whether times run one way, forwards or backwards."""
    return index.is_monotonic_increasing or index.is_monotonic_decreasing


def _words(day: str) -> str:
    """A date as spaced words: 'july 4th, 2014' is 'jul 4 2014'; '2014q3' is '2014 7'."""
    day = re.sub(MONTH, lambda month: month[0][:3], day)
    day = " ".join(re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", day)))
    day = re.sub(r"q ([1-4])\b", lambda quarter: str(3 * int(quarter[1]) - 2), day)
    return day.replace(" m ", " ") + " 1" * (" w " in day)


def _parse(days: "pd.Series[str]", form: str) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(pd.to_datetime(days, format=form, errors="coerce"))


def _centuries(dates: pd.DatetimeIndex, notes: list[str]) -> pd.DatetimeIndex:
    """Give two-digit years their centuries, so that the series ends between 1950 and 2049."""
    short = dates.year.to_numpy() % 100
    years = np.unwrap(short, period=100)
    if in_order(pd.Index(years)):
        years = years - years.max() + 1950 + (years.max() - 50) % 100
    else:
        years = 1950 + (short - 50) % 100
    notes.append(f"Two-digit years were taken to end in {years.max()}.")
    return pd.DatetimeIndex([d.replace(year=y) for d, y in zip(dates, years, strict=True)])
