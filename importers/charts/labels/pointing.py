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


def is_vivid(colour: Colour) -> bool:
    return max(colour) - min(colour) > 0.25


def leader_tip(word: Word, stroke: Stroke, curves: Sequence[DrawnCurve], size: float) -> Floats | None:
    """Where a line that starts at a word ends on a curve, if it does."""
    ends = stroke.points[[0, -1]]
    away = geometry.gaps(word.box, ends)
    underline = stroke.points[np.abs(stroke.points[:, 1] - ends[away.argmin(), 1]) < 0.2 * size]
    away[away.argmin()] = geometry.gaps(word.box, underline).min()
    if away.min() > 1.0 * size or away.max() < 1.2 * size:
        return None
    tip = ends[[int(away.argmax())]]
    return (
        tip
        if any(geometry.distances(tip, curve.points)[0] < 0.7 * size for curve in curves if curve.stroke is not stroke)
        else None
    )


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
            onward = [end[-1] + 1.5 * size * geometry.heading(end, 2 * size) for end in (line, line[::-1])]
            aim = np.hypot(
                *(np.array(onward) - [[word.box.left + size, word.box.y], [word.box.right - size, word.box.y]]).T
            )
            at_end = (0.7 * gaps[[-1, 0]] + 0.3 * aim).min()
            middle = geometry.distances(np.array([[word.box.x, word.box.y]]), line)[0]
            cost = min(at_end, 0.7 * gaps.min() + 0.3 * middle + size) / size
            if len(tips) == 1:
                cost = min(cost + 1, 0.5 + 2 * geometry.distances(tips[0], line)[0] / size)
            table[row, column] = cost if not any(coloured) else cost / 3 if coloured[column] else np.inf
    return table


def side_of(word: Word, curve: DrawnCurve) -> str:
    """Whether a word stands "over", "under" or squarely "on" a curve. Nothing if it is beyond an end, or between."""
    if geometry.distances(np.array([[word.box.x, word.box.y]]), curve.points)[0] < _CENTRED * word.size:
        return "on"
    gap = float(curve.y(np.array([word.box.x]))[0]) - word.box.y
    beside = curve.points[0, 0] < word.box.x < curve.points[-1, 0] and abs(gap) > 0.3 * min(word.size, word.box.height)
    return ("over" if gap > 0 else "under") if beside else ""


def is_at_end(word: Word, curve: DrawnCurve, size: float) -> bool:
    return bool(geometry.gaps(word.box, curve.points[[0, -1]]).min() < 2.5 * size)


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
