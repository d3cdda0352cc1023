"""Turns curves that stand side by side, under rows that give each its speed or trim, into a long table.

RPM       2900          1450
Impeller  200           200
          Q      H      Q      H
"""

import dataclasses

import numpy as np

from ... import limits
from ...rows import KEYS, VALUES
from ..grids.grid import Grid
from ..headers.headers import read_header
from ..headers.numbers import Cell, is_number

_ROWS_OF_KEYS = 30


def stacked(grid: Grid) -> Grid:
    """The grid as it is, unless it is such a table: its first column holds the keys, and nothing below them."""
    if grid.width < 3 or len(grid) > limits.LAYOUT_ROWS:
        return grid
    keyed = np.flatnonzero(grid.cells[:, 0] != "")
    if not len(keyed) or (top := int(keyed[-1]) + 1) > min(_ROWS_OF_KEYS, len(grid) - 2):
        return grid
    header, names = grid.texts(top), grid.names(top)
    starts = [at for at, name in enumerate(names) if name == "flow"]
    blocks = [slice(start, end) for start, end in zip(starts, [*starts[1:], grid.width], strict=False)]
    if starts[:1] != [1] or len({tuple(header[block]) for block in blocks}) > 1 or not {*names} & {*VALUES}:
        return grid
    keys = {row: cells for row in range(top) if (cells := _keys(grid, row, starts))}
    if not keys:
        return grid
    titles = [row for row in range(top) if row not in keys and sum(map(is_number, grid.row(row))) < 2]
    rows = [*map(grid.row, titles), [*(grid.cells[row, 0] for row in keys), *header[blocks[0]]]]
    sources = [*titles, top]
    for number, block in enumerate(blocks):
        for row in np.flatnonzero((grid.cells[top + 1 :, block] != "").any(axis=1)) + top + 1:
            rows.append([*(cells[number] for cells in keys.values()), *grid.cells[row, block]])
            sources.append(int(row))
    long = Grid.of_rows(grid.file, grid.sheet, rows)
    return dataclasses.replace(long, lines=grid.lines[sources][long.lines - 1], mark=grid.mark)


def _keys(grid: Grid, row: int, starts: list[int]) -> list[Cell]:
    """A row's key for each curve, or none. A pump without trims has an impeller of 0."""
    name = read_header(grid.texts(row)[0], misspellings=False).name
    cells = grid.cells[row, starts].tolist()
    if "" in cells or grid.filled(row) != len(starts) + 1:
        return []
    if name in (*KEYS, "frequency") and all(map(is_number, cells)):
        return [
            "" if value == 0 else cell for cell, value in zip(cells, grid.numbers(grid.cells[row, starts]), strict=True)
        ]
    return list(cells) if name == "model" and len(starts) > 1 else []
