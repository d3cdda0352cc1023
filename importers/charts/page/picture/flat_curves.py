"""Curves that are horizontal, or lie in a gridline, for a long way: flat heads and NPSHr that does not change."""

import numpy as np

from .follow import STEP, Line
from .gridlines import Gridline
from .ink import Plane

SHORTEST = 80  # pixels; a shorter line is no curve of its own
_BOLDER, _NO_BOLDER = 1.5, 1.3  # times the ink of the gridlines
_SPAN = (0.25, 0.97)  # of its frame's width; a flat curve is longer than a leader, and ends before the frame does
_TICK, _MEETS = 15, 5  # pixels by which a tick carries a gridline on beyond its axis, and within which two ends meet
_SINKING = 0.2  # the steepest slope at which a line is lost in a gridline
_DARKER = 1.1  # times its own ink, where a gridline hides a line


def flat_curves(gridlines: list[Gridline], lines: list[Line]) -> list[Gridline]:
    """The gridlines that are really curves or parts of them: inside a frame, and in a style that is not its grid's.

    Such a gridline runs on into a curve of its style, or else is long, bolder than the grid, and ends inside the frame.
    """
    horizontal = [gridline for gridline in gridlines if not gridline.vertical and gridline.length > SHORTEST / 2]
    found = []
    for gridline in horizontal:
        others = (other for other in horizontal if other is not gridline)
        spanning = [o for o in others if o.start - _MEETS < gridline.start and gridline.stop < o.stop + _MEETS]
        width = min((other.length for other in spanning if other.length > 2 * SHORTEST), default=0)
        stack = sorted((other for other in spanning if width <= other.length < width + 20), key=lambda o: o.middle)
        if not stack or not stack[0].middle + 3 < gridline.middle < stack[-1].middle - 3:
            continue
        grid = stack[1:-1] + [other for other in gridlines if other.vertical and _meets(other, gridline, stack[0])]
        if any(other.style.is_like(gridline.style) for other in grid):
            continue
        bold = all(gridline.style.ink > _BOLDER * other.style.ink for other in stack[1:-1])
        on_its_own = bold and _SPAN[0] < gridline.length / width < _SPAN[1]
        if on_its_own or any(_runs_into(gridline, line) for line in lines):
            found.append(gridline)
    return found


def is_grid(line: Line, gridlines: list[Gridline]) -> bool:
    """Whether a followed line is a piece of the grid, which labels have cut off or a poor scan has broken up."""
    across, down = np.ptp(line.points, axis=0)
    horizontal = [gridline for gridline in gridlines if not gridline.vertical and gridline.length > SHORTEST]
    in_line = any(abs(gridline.middle - line.points[:, 1].mean()) < 2 for gridline in horizontal)
    as_bold = sum(line.style.ink < _NO_BOLDER * gridline.style.ink for gridline in horizontal)
    no_bolder = as_bold > max(3, len(horizontal) / 2)
    return bool((across < 2.5 and down > SHORTEST) or (down < 2.5 and (in_line or no_bolder)))


def _meets(vertical: Gridline, gridline: Gridline, top: Gridline) -> bool:
    """Whether a vertical line inside a frame touches a horizontal one, as in a grid, a box or at a duty point."""
    inside = max(top.start + _TICK, gridline.start - 3) < vertical.middle < min(top.stop - _TICK, gridline.stop + 3)
    return inside and vertical.start - 4 <= gridline.middle <= vertical.stop + 4


def _runs_into(gridline: Gridline, line: Line) -> bool:
    """Whether a long line takes over where a gridline ends, and leads away from it."""
    if line.extent < SHORTEST or not line.style.is_like(gridline.style):
        return False
    start, end = line.rightwards().points[[0, -1]]
    onward = abs(start[1] - gridline.middle) < 3 and gridline.start < start[0] < gridline.stop + _MEETS < end[0] - 30
    before = abs(end[1] - gridline.middle) < 3 and start[0] + 30 < gridline.start - _MEETS < end[0] < gridline.stop
    return bool(onward or before)


def through_gridlines(lines: list[Line], gridlines: list[Gridline], ink: Plane) -> list[Line]:
    """Carries on the lines that sink into a gridline: to where they come out again, or leftwards to the axis."""
    for gridline in (gridline for gridline in gridlines if not gridline.vertical):
        graphs = [line for line in lines if line.extent > SHORTEST and line.is_graph]
        ending = [line for line in graphs if _sinks(line.rightwards(), gridline)]
        starting = [line for line in graphs if _sinks(line.rightwards().backwards(), gridline)]
        if len(starting) != 1 or len(ending) > 1 or ending == starting:
            continue
        after = starting[0].rightwards()
        stop = after.points[0, 0]
        before = ending[0].rightwards() if ending else None
        if before and before.points[0, 0] + 40 < stop and before.points[-1, 0] < stop + 40:
            parts = [before.between(-np.inf, stop), _along(gridline, before.points[-1, 0], stop, after), after]
        elif not before and _darker_before(gridline, ink, stop):
            parts = [_along(gridline, _axis(gridline, gridlines), stop, after), after]
        else:
            continue
        lines = [line for line in lines if line not in starting + ending] + [Line.of(parts)]
    return lines


def _sinks(line: Line, gridline: Gridline) -> bool:
    """Whether a line's last point is in a gridline, and it came there nearly horizontal."""
    (x, y), (across, down) = line.points[-1], line.points[-1] - line.points[-8]
    inside = abs(y - gridline.middle) < (gridline.style.width + line.style.width) / 2
    return bool(inside and gridline.start + 20 < x < gridline.stop - 20 and abs(down) < _SINKING * abs(across))


def _darker_before(gridline: Gridline, ink: Plane, x: float) -> bool:
    """Whether a gridline has more ink all the way up to an x than it has beyond, where the line has left it."""
    row = round(gridline.middle)
    amounts = ink[max(row - 3, 0) : row + 4, gridline.start : gridline.stop].sum(axis=0)
    before, beyond = np.split(amounts, [round(x) - gridline.start])
    return bool(np.quantile(before[10:], 0.15) > _DARKER * np.quantile(beyond, 0.3) + 0.1)


def _axis(gridline: Gridline, gridlines: list[Gridline]) -> float:
    """Where a horizontal gridline begins, without the tick that carries it on."""
    sides = [other.middle for other in gridlines if other.vertical and other.start <= gridline.middle <= other.stop]
    return min((x for x in sides if abs(x - gridline.start) < _TICK), default=gridline.start)


def _along(gridline: Gridline, start: float, stop: float, line: Line) -> Line:
    x = np.arange(start + 0.1, stop - STEP / 2, STEP)
    return Line(np.column_stack([x, np.full(len(x), gridline.middle)]), np.zeros(len(x)), line.style)
