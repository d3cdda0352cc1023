"""A pandas DataFrame into a grid."""

import math
import numbers
from typing import TYPE_CHECKING

import numpy as np

from ... import limits
from ..headers.numbers import Cell
from .grid import Grid, trimmed

if TYPE_CHECKING:
    import pandas as pd


def frame_grid(frame: "pd.DataFrame", name: str = "DataFrame") -> Grid:
    """Numbers stay numbers, so no decimal mark is judged. A named index is a column, and rows count from 1."""
    limits.refuse_beyond(limits.ROWS, len(frame), "rows", name)
    limits.refuse_beyond(limits.COLUMNS, frame.shape[1], "columns", name)
    limits.refuse_beyond(limits.SHEET_CELLS, frame.size, "cells", name)
    if any(frame.index.names):
        frame = frame.reset_index([level for level in frame.index.names if level and level not in frame.columns])
    numbered = frame.columns.equals(type(frame)(columns=range(frame.shape[1])).columns)  # pandas' own, for no header
    headers = [] if numbered else [list(frame.columns.get_level_values(at)) for at in range(frame.columns.nlevels)]
    rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    grid = Grid.of_rows(name, "", [[_cell(value) for value in row] for row in (*headers, *rows)], ".")
    np.maximum(grid.lines - len(headers), 1, out=grid.lines)
    return grid


def _cell(value: object) -> Cell:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    return trimmed(str(value).encode(errors="replace").decode())
