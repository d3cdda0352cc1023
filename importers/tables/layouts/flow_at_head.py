"""Reads tables of flow at given heads, where a zero may only mean that the pump cannot make that head."""

import numpy as np

from ....core.arrays import Bools, Floats, Strings
from ...context import ImportContext
from ..grids.grid import Grid
from ..headers.numbers import is_empty

_ROUNDING = 1.05  # allows for heads that the table has rounded


def points_on_curve(flow_cells: Strings, head_cells: Strings, grid: Grid, context: ImportContext) -> Bools:
    """Which cells are points of the curve: not the empty ones, and of the zeros only one where it could end."""
    keep = on_curve(grid.numbers(flow_cells), grid.numbers(head_cells))
    if not keep.all():
        context.log.note(grid.place, "Flows of zero at heads beyond a pump's reach are left out.")
    keep &= np.array([not is_empty(cell) for cell in flow_cells.tolist()], dtype=bool)
    return keep


def on_curve(flows: Floats, heads: Floats) -> Bools:
    """A head curve bends down, so shut-off is at most where the line through its first two points meets zero flow."""
    keep: Bools = flows != 0
    zeros = np.flatnonzero(flows == 0)
    running = np.flatnonzero(flows > 0)[np.argsort(flows[flows > 0])][:2]
    if len(zeros) and len(running) == 2 and flows[running[0]] != flows[running[1]]:
        (q0, q1), (h0, h1) = flows[running], heads[running]
        lowest = zeros[np.argmin(heads[zeros])]
        keep[lowest] = heads[lowest] <= _ROUNDING * (h0 + abs(h0 - h1) * q0 / (q1 - q0))
    return keep
