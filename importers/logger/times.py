"""The times of a logger's rows, from a column of timestamps or from one of dates and one of times."""

import re

import numpy as np
import pandas as pd

from ...core.arrays import Floats, Strings
from ...core.errors import InputError
from ..tables.grids.grid import SAMPLE, Grid

_DATE = re.compile(r"\d{1,4}[-/.](\d{1,2}|[A-Za-z]{3})[-/.]\d{2,4}")
_TIME = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap])?\.?m?\.?", re.IGNORECASE)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_ORDERS = ("%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y", "%d/%b/%Y", "%d/%b/%y")
_DAY = 86400.0
_MOST = 0.8
"""A column holds times if this share of its first cells do."""


def is_moment(cell: object) -> bool:
    return isinstance(cell, str) and bool(_DATE.match(cell) or _TIME.fullmatch(cell))


def seconds_of(body: Grid) -> Floats | None:
    """Each row's time in seconds from some start, NaN where it has none. None if no column holds times."""
    date, time = (_column(body, pattern) for pattern in (_DATE, _TIME))
    if date is None:
        return None if time is None else _rolling_over(_times_of_day(time))
    first = next(cell for cell in date if _DATE.match(cell))
    if time is None and _ISO.match(first):
        return _seconds(pd.to_datetime(pd.Index(date), format="ISO8601", errors="coerce", utc=True))
    parts = [cell.partition(" ") for cell in date]
    if time is None:
        time = np.array([part[2].strip() or "0:00" for part in parts], dtype=object)
    return _days(np.array([part[0].rstrip(",") for part in parts], dtype=object), body.place) + _times_of_day(time)


def _column(body: Grid, pattern: re.Pattern[str]) -> Strings | None:
    for cells in body.cells.T:
        sample = [cell for cell in cells[:SAMPLE].tolist() if cell != ""]
        if sum(isinstance(cell, str) and bool(pattern.match(cell)) for cell in sample) > _MOST * len(sample):
            return np.array(list(map(str, cells.tolist())), dtype=object)
    return None


def _seconds(moments: pd.DatetimeIndex) -> Floats:
    return np.asarray((moments - moments.min()).total_seconds(), dtype=float)


def _days(cells: Strings, place: str) -> Floats:
    """Of day first and month first, the order that reads the most dates, and then puts them closest together."""
    codes, distinct = pd.factorize(cells)
    texts = [re.sub("[-.]", "/", text) for text in distinct]
    readings = [pd.to_datetime(texts, format=order, errors="coerce") for order in _ORDERS]
    if not (found := [_seconds(dates) for dates in readings if dates.notna().any()]):
        raise InputError(place, f'"{distinct[0][:40]}" is not a date. Write dates as in 2025-03-31 14:05.')
    return min(found, key=lambda days: (np.isnan(days)[codes].sum(), np.nanmax(days)))[codes]


def _times_of_day(cells: Strings) -> Floats:
    def seconds(text: str) -> float:
        if not (match := _TIME.fullmatch(text)):
            return np.nan
        hour = int(match[1]) % 12 + 12 * (match[4].lower() == "p") if match[4] else int(match[1])
        return 3600 * hour + 60 * int(match[2]) + float((match[3] or "0").replace(",", "."))

    codes, distinct = pd.factorize(cells)
    return np.array([seconds(text) for text in distinct])[codes]


def _rolling_over(times: Floats) -> Floats:
    """Times without dates start a new day wherever they go back by more than half of one."""
    return np.asarray(times + _DAY * np.cumsum(np.diff(times, prepend=times[0]) < -_DAY / 2))
