"""Keys and values, such as "Speed | 1450 | rpm", on a sheet of their own or beside a table."""

import dataclasses

import numpy as np

from ...rows import CURVE_COLUMNS, ELECTRICAL, SHARED
from ..grids.grid import TOP, Grid, text_of
from ..headers.headers import Match, read_header
from ..headers.numbers import is_number
from ..raw.titles import Titles, read_titles

_KEY_SHARE = 0.6  # a panel may have a title and a few keys that are not known


def is_particulars(grid: Grid) -> bool:
    """A sheet of keys and values, such as "Speed | 1450 | rpm", which holds for the whole workbook."""
    if len(grid) > TOP or grid.width > 4 or grid.rows_of_figures():
        return False
    names = [read_header(text, misspellings=False).name for text in grid.texts(0)]
    if sum(name not in (None, "value", "unit", "curve") for name in names[:2]) > 1:
        return False
    keyed = [row for row in range(len(grid)) if read_titles([grid.row(row)]).facts]
    return any(read_header(grid.texts(row)[0].partition(":")[0]).name for row in keyed)


def without_particulars(grid: Grid) -> tuple[Grid, Titles]:
    """Takes out a panel of keys and values that stands beside the table."""
    for column in range(min(grid.width - 1, 50) if grid.width > 3 and len(grid) < 50 * TOP else 0):
        rows = np.flatnonzero(grid.cells[:, column] != "")[:50]
        headers = [read_header(text_of(cell), misspellings=False) for cell in grid.cells[rows, column]]
        names = [header.name for header in headers if header.match != Match.UNIT]
        if any(map(is_number, grid.cells[rows, column])):
            continue
        keys = [name for name in names if name in SHARED]
        if (
            len(set(keys)) > 1
            and len(keys) > _KEY_SHARE * len(rows)
            and not {*CURVE_COLUMNS} & {*names} - {*ELECTRICAL}
        ):
            panel = [at for at in range(column, min(column + 3, grid.width)) if _belongs(grid, at, column)]
            rest = [at for at in range(grid.width) if at not in panel]
            table = dataclasses.replace(grid, cells=grid.cells[:, rest], columns=grid.columns[rest])
            return table.part((table.cells != "").any(axis=1)), read_titles(grid.cells[rows][:, panel].tolist())
    return grid, Titles()


def _belongs(grid: Grid, column: int, keys: int) -> bool:
    """The keys, their values, and a third column if it holds nothing but their units."""
    return column < keys + 2 or not any(map(is_number, grid.cells[:TOP, column]))
