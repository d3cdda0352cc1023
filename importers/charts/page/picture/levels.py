"""Curves that are level, or lie in a grid line, for a long way: flat heads and NPSHr that does not change."""

import numpy as np

from .follow import STEP, Line
from .ink import Plane
from .rules import Rule

SHORTEST = 80


def level_curves(rules: list[Rule], lines: list[Line]) -> list[Rule]:
    """The level rules that are curves or parts of them: inside a frame, and drawn with a pen that is not its grid's.

    Such a rule runs on into a curve of its pen, or else is long, bolder than the grid, and ends inside the frame.
    """
    level = [rule for rule in rules if not rule.upright and rule.length > SHORTEST / 2]
    found = []
    for rule in level:
        spanning = [other for other in level if other is not rule and _spans(other, rule)]
        width = min((other.length for other in spanning if other.length > 2 * SHORTEST), default=0)
        stack = sorted((other for other in spanning if width <= other.length < width + 20), key=lambda o: o.middle)
        if not stack or not stack[0].middle + 3 < rule.middle < stack[-1].middle - 3:
            continue
        grid = stack[1:-1] + [other for other in rules if other.upright and _meets(other, rule, stack[0])]
        if any(other.pen.is_like(rule.pen) for other in grid):
            continue
        bold = all(rule.pen.ink > 1.5 * other.pen.ink for other in stack[1:-1])
        if any(_runs_into(rule, line) for line in lines) or (bold and 0.25 < rule.length / width < 0.97):
            found.append(rule)
    return found


def is_grid(line: Line, rules: list[Rule]) -> bool:
    """Whether a followed line is a piece of the grid, which labels have cut off or a poor scan has broken up."""
    across, down = np.ptp(line.points, axis=0)
    level = [rule for rule in rules if not rule.upright and rule.length > SHORTEST]
    in_line = any(abs(rule.middle - line.points[:, 1].mean()) < 2 for rule in level)
    no_bolder = sum(line.pen.ink < 1.3 * rule.pen.ink for rule in level) > max(3, len(level) / 2)
    return bool((across < 2.5 and down > SHORTEST) or (down < 2.5 and (in_line or no_bolder)))


def _meets(upright: Rule, rule: Rule, top: Rule) -> bool:
    """Whether an upright rule inside a frame touches a level one, as in a grid, a box or the lines to a duty point."""
    inside = max(top.start + 15, rule.start - 3) < upright.middle < min(top.stop - 15, rule.stop + 3)
    return inside and upright.start - 4 <= rule.middle <= upright.stop + 4


def _spans(rule: Rule, other: Rule) -> bool:
    return rule.start < other.start + 5 and other.stop < rule.stop + 5


def _runs_into(rule: Rule, line: Line) -> bool:
    """Whether a long line takes over where a rule ends, and leads away from it."""
    if line.extent < SHORTEST or not line.pen.is_like(rule.pen):
        return False
    start, end = line.rightwards().points[[0, -1]]
    onward = abs(start[1] - rule.middle) < 3 and rule.start < start[0] < rule.stop + 5 < end[0] - 30
    before = abs(end[1] - rule.middle) < 3 and start[0] + 30 < rule.start - 5 < end[0] < rule.stop
    return bool(onward or before)


def through_rules(lines: list[Line], rules: list[Rule], ink: Plane) -> list[Line]:
    """Carries on the lines that sink into a level rule: to where they come out again, or leftwards to the axis."""
    for rule in (rule for rule in rules if not rule.upright):
        graphs = [line for line in lines if line.extent > SHORTEST and line.is_graph]
        ending = [line for line in graphs if _sinks(line.rightwards(), rule)]
        starting = [line for line in graphs if _sinks(line.rightwards().backwards(), rule)]
        if len(starting) != 1 or len(ending) > 1 or ending == starting:
            continue
        after = starting[0].rightwards()
        stop = after.points[0, 0]
        before = ending[0].rightwards() if ending else None
        if before and before.points[0, 0] + 40 < stop and before.points[-1, 0] < stop + 40:
            parts = [before.between(-np.inf, stop), _along(rule, before.points[-1, 0], stop, after), after]
        elif not before and _darker_before(rule, ink, stop):
            parts = [_along(rule, _axis(rule, rules), stop, after), after]
        else:
            continue
        lines = [line for line in lines if line not in starting + ending] + [Line.of(parts)]
    return lines


def _sinks(line: Line, rule: Rule) -> bool:
    """Whether a line's last point is in a rule, and it came there nearly level."""
    (x, y), (across, down) = line.points[-1], line.points[-1] - line.points[-8]
    inside = abs(y - rule.middle) < (rule.pen.width + line.pen.width) / 2 and rule.start + 20 < x < rule.stop - 20
    return bool(inside and abs(down) < 0.2 * abs(across))


def _darker_before(rule: Rule, ink: Plane, x: float) -> bool:
    """Whether a rule has more ink all the way up to an x than it has beyond, where the line has left it."""
    amounts = ink[max(round(rule.middle) - 3, 0) : round(rule.middle) + 4, rule.start : rule.stop].sum(axis=0)
    before, beyond = np.split(amounts, [round(x) - rule.start])
    return bool(np.quantile(before[10:], 0.15) > 1.1 * np.quantile(beyond, 0.3) + 0.1)


def _axis(rule: Rule, rules: list[Rule]) -> float:
    """Where a level rule begins, without the tick that carries it on."""
    sides = [other.middle for other in rules if other.upright and other.start <= rule.middle <= other.stop]
    return min((x for x in sides if abs(x - rule.start) < 15), default=rule.start)


def _along(rule: Rule, start: float, stop: float, line: Line) -> Line:
    x = np.arange(start + 0.1, stop - STEP / 2, STEP)
    return Line(np.column_stack([x, np.full(len(x), rule.middle)]), np.zeros(len(x)), line.pen)
