"""Which curve a word points at: by a leader, by its colour, or by where it stands."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...core.arrays import Floats
from . import geometry
from .scene import Colour, Stroke, Word, same_colour
from .traces import ChartTrace

FAR = 4.5
"""A label stands within so many text heights of its curve."""
MARGIN = 0.3
"""The next best reading of the labels must be worse by so many text heights, and by that share of the distance."""


def is_vivid(colour: Colour) -> bool:
    return max(colour) - min(colour) > 0.25


def leader_tip(word: Word, stroke: Stroke, traces: Sequence[ChartTrace], size: float) -> Floats | None:
    """Where a line that starts at a word ends on a curve, if it does."""
    ends = stroke.points[[0, -1]]
    away = geometry.gaps(word.box, ends)
    if away.min() > 1.0 * size or away.max() < 1.2 * size:
        return None
    tip = ends[[int(away.argmax())]]
    return (
        tip
        if any(geometry.distances(tip, trace.points)[0] < 0.7 * size for trace in traces if trace.stroke is not stroke)
        else None
    )


def costs(words: Sequence[Word], traces: Sequence[ChartTrace], leaders: Sequence[Stroke], size: float) -> Floats:
    """How far each word is from labelling each trace, in text heights. A label at a curve's end is the surest."""
    table = np.empty((len(words), len(traces)))
    lines = [geometry.resampled(trace.points, 200) for trace in traces]
    for row, word in enumerate(words):
        tips = [tip for leader in leaders if (tip := leader_tip(word, leader, traces, size)) is not None]
        coloured = [is_vivid(word.colour) and same_colour(word.colour, trace.stroke.colour) for trace in traces]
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
                cost = min(cost + 1, 2 * geometry.distances(tips[0], line)[0] / size)
            table[row, column] = cost if not any(coloured) else cost / 3 if coloured[column] else np.inf
    return table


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
