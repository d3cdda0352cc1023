"""Which curve a word points at: by a leader, by its colour, or by where it stands."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from ....core.arrays import Floats
from .. import geometry
from ..curves.drawn import DrawnCurve
from ..scene import Colour, Stroke, Word, same_colour

FAR = 4.5
"""A label stands within so many text heights of its curve."""
MARGIN = 0.3
"""The next best reading of the labels must be worse by so many text heights, and by that share of the distance."""
_CENTRED = 0.25
"""A label that interrupts its curve has its middle within so many text heights of it."""
_VIVID = 0.25  # the spread of red, green and blue, from 0 to 1; a colour with less is a grey
_UNDERLINE = 0.2  # text heights; the part of a leader that stays this horizontal may run under its word
_LEADER_START, _LEADER_END = 1.0, 1.2  # text heights; a leader starts within the first of its word, and leaves it
_TIP_ON_CURVE = 0.7  # text heights; a leader may stop short of its curve, as by an arrowhead
_ONWARD, END_STRETCH = 1.5, 2  # text heights; a curve is carried on by the first, as it runs over the second
_BY_GAP, _BY_AIM = 0.7, 0.3  # a cost's shares: the gap to a word's box, and how far the curve misses its middle
_LEADER_COST, _TIP_COST = 0.5, 2  # what pointing by a leader costs, and what each text height from its tip adds
_AGAINST_LEADER = 1  # text heights; mere nearness counts for so much less where a word has a leader
_COLOUR_REACH = 3  # a word in its curve's colour may stand so many times as far from it
_TO_ONE_SIDE = 0.3  # text heights; a word whose middle is nearer to a curve is on neither side
_AT_END = 2.5  # text heights; a word this near to a curve's end labels that end


def is_vivid(colour: Colour) -> bool:
    return max(colour) - min(colour) > _VIVID


def leader_tip(word: Word, stroke: Stroke, curves: Sequence[DrawnCurve], size: float) -> Floats | None:
    """Where a line that starts at a word ends on a curve, if it does."""
    ends = stroke.points[[0, -1]]
    away = geometry.gaps(word.box, ends)
    underline = stroke.points[np.abs(stroke.points[:, 1] - ends[away.argmin(), 1]) < _UNDERLINE * size]
    away[away.argmin()] = geometry.gaps(word.box, underline).min()
    if away.min() > _LEADER_START * size or away.max() < _LEADER_END * size:
        return None
    tip = ends[[int(away.argmax())]]
    others = (curve for curve in curves if curve.stroke is not stroke)
    return tip if any(geometry.distances(tip, curve.points)[0] < _TIP_ON_CURVE * size for curve in others) else None


def costs(words: Sequence[Word], curves: Sequence[DrawnCurve], leaders: Sequence[Stroke], size: float) -> Floats:
    """How far each word is from labelling each curve, in text heights. A label at a curve's end is the surest."""
    table = np.empty((len(words), len(curves)))
    lines = [geometry.resampled(curve.points, 200) for curve in curves]
    for row, word in enumerate(words):
        tips = [tip for leader in leaders if (tip := leader_tip(word, leader, curves, size)) is not None]
        coloured = [is_vivid(word.colour) and same_colour(word.colour, curve.stroke.colour) for curve in curves]
        for column, line in enumerate(lines):
            gaps = geometry.gaps(word.box, line)
            # The curve, carried on a little, should run into a label at its end.
            onward = [
                end[-1] + _ONWARD * size * geometry.heading(end, END_STRETCH * size) for end in (line, line[::-1])
            ]
            aim = np.hypot(
                *(np.array(onward) - [[word.box.left + size, word.box.y], [word.box.right - size, word.box.y]]).T
            )
            at_end = (_BY_GAP * gaps[[-1, 0]] + _BY_AIM * aim).min()
            middle = geometry.distances(np.array([[word.box.x, word.box.y]]), line)[0]
            cost = min(at_end, _BY_GAP * gaps.min() + _BY_AIM * middle + size) / size
            if len(tips) == 1:
                off_tip = geometry.distances(tips[0], line)[0]
                cost = min(cost + _AGAINST_LEADER, _LEADER_COST + _TIP_COST * off_tip / size)
            table[row, column] = cost if not any(coloured) else cost / _COLOUR_REACH if coloured[column] else np.inf
    return table


def side_of(word: Word, curve: DrawnCurve) -> str:
    """Whether a word stands "over", "under" or squarely "on" a curve. Nothing if it is beyond an end, or between."""
    if geometry.distances(np.array([[word.box.x, word.box.y]]), curve.points)[0] < _CENTRED * word.size:
        return "on"
    gap = float(curve.y(np.array([word.box.x]))[0]) - word.box.y
    clear = abs(gap) > _TO_ONE_SIDE * min(word.size, word.box.height)
    beside = clear and curve.points[0, 0] < word.box.x < curve.points[-1, 0]
    return ("over" if gap > 0 else "under") if beside else ""


def is_at_end(word: Word, curve: DrawnCurve, size: float) -> bool:
    return bool(geometry.gaps(word.box, curve.points[[0, -1]]).min() < _AT_END * size)


def matched(table: Floats, far: float = FAR, margin: float = MARGIN) -> dict[int, int]:
    """The row of each column in the cheapest pairing, without the pairs that another pairing rivals.

    >>> matched(np.array([[1.0, 3.0], [1.5, 2.0]])), matched(np.array([[1.0, 1.1]]))
    ({0: 0, 1: 1}, {})
    """
    rows, columns = linear_sum_assignment(np.minimum(table, far))
    best, sure = total(table, far), {}
    for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
        without = table.copy()
        without[row, column] = far
        if table[row, column] < far and (
            not margin or total(without, far) - best >= margin * max(table[row, column], 1)
        ):
            sure[column] = row
    return sure


def total(table: Floats, far: float) -> float:
    """The cost of the cheapest pairing, in which a label that stays free costs `far`."""
    capped = np.minimum(table, far)
    return float(capped[linear_sum_assignment(capped)].sum())
