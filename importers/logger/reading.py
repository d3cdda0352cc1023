"""Reads a logger's CSV file or workbook. A cell that is no number, such as "Bad", is a value that is missing."""

import dataclasses
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...core.arrays import Floats, Strings
from ...core.decoding import decode
from ...core.errors import InputError
from ...core.files import read_start
from ...hydraulics.installed_pump import LogFile
from .. import limits
from ..tables.grids.archives import COMPOUND, ZIP
from ..tables.grids.delimited import read_delimited
from ..tables.grids.grid import Grid
from ..tables.grids.workbooks import read_workbook
from ..tables.headers.numbers import MAX_NUMBER, is_number, read_cell, read_column
from ..tables.headers.spellings import reference_of, unit_of
from .columns import PLACE, LoggedColumn, find_columns
from .times import seconds_of

MAX_BYTES = 64 * limits.MIB
MAX_ROWS = 1_100_000
"""Two years at one row a minute."""
MIN_TIMED = 0.9
"""With a smaller share of readable times, their format was misunderstood."""


@dataclasses.dataclass(frozen=True)
class Logged:
    """Columns in SI by quantity, in time order. Those `as_height` are in metres, and the `absolute` are not gauge."""

    place: str
    seconds: Floats
    values: Mapping[str, Floats]
    headers: Mapping[str, str]
    as_height: frozenset[str]
    absolute: frozenset[str]
    speed_in_percent: bool


def read_log(file: LogFile) -> Logged:
    tables = [found for grid in _grids(file) if len(grid) and (found := find_columns(grid, file.columns))]
    if not tables or not tables[0][0]:
        cure = f'Head the columns as in "time, flow [m3/h], power [kW]", or name them in {PLACE}.'
        raise InputError(file.file, f"no column of readings was found. {cure}")
    if len(tables) > 1:
        sheets = ", ".join(body.sheet for _, body in tables)
        raise InputError("installed.log.sheet", f"several sheets hold readings. Name one of {sheets}.")
    ((columns, body),) = tables
    seconds = _seconds(body, file)
    order = np.argsort(seconds, kind="stable")[: np.count_nonzero(~np.isnan(seconds))]
    values = {name: _numbers(body, column)[order] for name, column in columns.items()}
    if empty := next((columns[name].text for name in columns if np.isnan(values[name]).all()), None):
        raise InputError(body.place, f'column "{empty}" holds no number. Leave it out in {PLACE}: "{empty} = ignore".')
    dimensions = {name: column.header.unit.dimension for name, column in columns.items() if column.header.unit}
    return Logged(
        place=body.place,
        seconds=seconds[order],
        values=values,
        headers={name: column.text for name, column in columns.items()},
        as_height=frozenset(name for name in columns if dimensions[name] == "length"),
        absolute=frozenset(name for name in columns if reference_of(columns[name].header.spelling) == "absolute"),
        speed_in_percent=dimensions.get("speed") == "fraction",
    )


def _grids(file: LogFile) -> list[Grid]:
    data, place = file.content, file.file
    if data is None:
        if file.path is None:
            raise InputError("installed.log.file", "files cannot be read here. Use the command line or the page.")
        try:
            data = read_start(file.path, MAX_BYTES)
        except InputError as error:
            raise InputError("installed.log.file", str(error)) from None
    cure = "Export fewer columns, or longer intervals."
    if len(data) > MAX_BYTES:
        raise InputError(place, f"it is larger than {MAX_BYTES // limits.MIB} MB. {cure}")
    if data.startswith((ZIP, COMPOUND)):
        return read_workbook(data, place, file.sheet)[0]
    text = decode(data, place, [])
    limits.refuse_beyond(MAX_ROWS, text.count("\n"), "rows", place, cure)
    return [read_delimited(text, place)]


def _seconds(body: Grid, file: LogFile) -> Floats:
    seconds = np.arange(len(body)) * file.interval if file.interval else seconds_of(body)
    cure = 'Write them as in 2025-03-31 14:05, or give the time between rows as installed.log.interval = "1 min".'
    if seconds is None:
        raise InputError(body.place, f"no column of times was found. {cure}")
    if (unread := np.isnan(seconds)).sum() > max((1 - MIN_TIMED) * len(body), 1):
        raise InputError(body.at(int(unread.argmax())), f"the times cannot be read. {cure}")
    if not np.fmax.reduce(seconds) > np.fmin.reduce(seconds):
        raise InputError(body.place, "it holds only one moment. Give that as an [[installed.reading]].")
    return np.asarray(seconds, dtype=float)


def _numbers(body: Grid, column: LoggedColumn) -> Floats:
    cells, unit = body.cells[:, column.at], column.header.unit
    assert unit is not None
    try:
        figures = read_column(cells, body.mark, body.at)
    except InputError:
        figures = read_column(_without_words(cells), body.mark, body.at)
    for spelling in set() if figures.units is None else set(figures.units.tolist()) - {""}:
        if unit_of(spelling, unit.dimension) != unit:
            problem = f'column "{column.text}" is in {unit.symbol}, and a cell says "{spelling}". Use one unit.'
            raise InputError(body.at(int(np.argmax(figures.units == spelling))), problem)
    return np.where(np.isfinite(figures.values), figures.values * unit.factor, np.nan)


def _without_words(cells: Strings) -> Strings:
    codes, distinct = pd.factorize(cells)
    kept = [cell if is_number(cell) and abs(read_cell(cell, ".")[0]) <= MAX_NUMBER else "" for cell in distinct]
    return np.array(kept, dtype=object)[codes]
