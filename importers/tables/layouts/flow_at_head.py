"""Tables of flow at given heads, where a zero may only mean that the head is out of the pump's reach."""

import numpy as np

from ....core.arrays import Bools, Floats, Strings
from ...context import ImportContext
from ..grids.grid import Grid
from ..headers.numbers import is_empty, is_number, read_cell


def points_on_curve(flow_cells: Strings, head_cells: Strings, grid: Grid, context: ImportContext) -> Bools:
    """Which cells are points of the curve: not the empty ones, and of the zeros only one where it could end.

    A head curve bends down, so shut-off is at most where the line through its first two points meets zero flow.
    """
    flows, heads = _figures(flow_cells, grid), _figures(head_cells, grid)
    keep: Bools = np.array([not is_empty(cell) for cell in flow_cells.tolist()], dtype=bool) & (flows != 0)
    zeros = np.flatnonzero(flows == 0)
    running = np.flatnonzero(flows > 0)[np.argsort(flows[flows > 0])][:2]
    if len(zeros) and len(running) == 2 and flows[running[0]] != flows[running[1]]:
        (q0, q1), (h0, h1) = flows[running], heads[running]
        lowest = zeros[np.argmin(heads[zeros])]
        keep[lowest] = heads[lowest] <= 1.05 * (h0 + abs(h0 - h1) * q0 / (q1 - q0))
    if not keep[zeros].all():
        context.log.note(grid.place, "Flows of zero at heads beyond a pump's reach are left out.")
    return keep


def _figures(cells: Strings, grid: Grid) -> Floats:
    return np.array([read_cell(cell, grid.mark or ".")[0] if is_number(cell) else np.nan for cell in cells.tolist()])
