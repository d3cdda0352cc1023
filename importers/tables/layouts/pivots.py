"""Turns a pivot table with several header rows, as pandas saves it, back into a long table."""

import dataclasses

import numpy as np

from ....core.errors import InputError
from ... import limits
from ...rows import KEYS, VALUES
from ..grids.grid import TOP, Grid, spanned
from ..headers.headers import read_header
from ..headers.numbers import Cell, is_empty, is_number
from ..raw.titles import Titles, read_titles

_INDEXES = ("manufacturer", "model", "frequency", "flow", *KEYS)


def unpivoted(grid: Grid, titles: Titles) -> Grid:
    """The grid as it is, unless it is such a table: its first columns are named on a row that holds nothing else."""
    for row in range(2, min(len(grid) - 1, TOP) if len(grid) <= limits.LAYOUT_ROWS else 0):
        index = [text for text in grid.texts(row) if text]
        if index != grid.texts(row)[: len(index)] or not 0 < len(index) < grid.width:
            continue
        if not all(read_header(text).name in _INDEXES for text in index):
            continue
        levels = _levels(grid, row, len(index))
        names = [read_header(text).name for text in (*index, *levels)]
        if len(levels) < 2 or "flow" not in names or len(set(names)) < len(names):
            continue
        if all(is_empty(cell) or is_number(cell) for cell in set(grid.cells[row + 1 :, len(index) :].ravel())):
            return _long(grid, row, index, levels, titles)
    return grid


def _levels(grid: Grid, row: int, left: int) -> dict[str, list[Cell]]:
    """The header's rows, upwards from `row`, by the name at their left. That of the quantities has none."""
    levels: dict[str, list[Cell]] = {}
    for above in reversed(range(row)):
        name, texts = " ".join(filter(None, grid.texts(above)[:left])), grid.texts(above)[left:]
        named = read_header(name).name in _INDEXES
        of_quantities = not name and all(read_header(text).name in VALUES for text in texts if text)
        if not texts[0] or name in levels or not (named or of_quantities):
            break
        levels[name] = spanned(grid.row(above)[left:])
    return levels


def _long(grid: Grid, row: int, index: list[str], levels: dict[str, list[Cell]], titles: Titles) -> Grid:
    top, left = row - len(levels), len(index)
    titles = titles.then(read_titles(map(grid.row, range(top))))
    quantities = levels.pop("", None) or [titles.curve_quantity] * (grid.width - left)
    kinds = list(dict.fromkeys(quantities))
    keys = list(zip(*(spanned(grid.cells[row + 1 :, at].tolist()) for at in range(left)), strict=True))
    points: dict[tuple[int, tuple[Cell, ...]], list[Cell]] = {}
    for column, (quantity, *across) in enumerate(zip(quantities, *levels.values(), strict=True), left):
        for number, cell in enumerate(grid.cells[row + 1 :, column].tolist()):
            if not is_empty(cell):
                values = points.setdefault((number, tuple(across)), [""] * len(kinds))
                if values[kinds.index(quantity)] != "":
                    problem = f"column {grid.letter(column)} has the same headers as one before it. Remove one."
                    raise InputError(grid.at(row + 1 + number), problem)
                values[kinds.index(quantity)] = cell
    rows = [*map(grid.row, range(top)), [*index, *levels, *kinds]]
    rows += [[*keys[number], *across, *values] for (number, across), values in points.items()]
    lines = grid.lines[np.array([*range(top), row, *(row + 1 + number for number, _ in points)])]
    return dataclasses.replace(Grid.of_rows(grid.file, grid.sheet, rows), lines=lines, mark=grid.mark)
