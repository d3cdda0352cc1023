"""Efficiency along each head curve, from the labelled contours that cross it and the marks on it.

A drawn contour is an ordered line, so its crossings are exact. Traced points without an order go through
`importers.contours` instead.
"""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..merging.contours import FEWEST
from . import geometry, pointing
from .captions import Caption
from .marks import efficiency_marks
from .scene import Stroke, Word
from .traces import Trace

_LEVELS = (5, 96)


class Spot(NamedTuple):
    """A place on a head curve where the chart gives the efficiency."""

    x: float
    percent: float


@dataclasses.dataclass
class Efficiencies:
    spots: dict[Trace, list[Spot]]
    contours: list[tuple[Stroke, float]]
    unlabelled: list[Stroke]
    words: list[Word]
    doubtful: list[Trace]
    """Head curves along which the figures do not rise to one peak."""


def read_efficiencies(
    heads: Sequence[Trace],
    lines: Sequence[Stroke],
    captions: Sequence[Caption],
    marks: Sequence[Stroke],
    size: float,
    hinted: bool,
) -> Efficiencies:
    """`lines` are the plot's lines that are no curves. Bare figures count only if `hinted`, or beside percentages."""
    hinted = hinted or any(caption.family == "percent" for caption in captions)
    families = ("percent", "number") if hinted else ()
    captions = [c for c in captions if c.family in families and _LEVELS[0] <= c.number <= _LEVELS[1]]
    slack = 0.45 * size
    met = {
        line: [head.meets(line.points, slack) for head in heads]
        for line in lines
        if max(line.box.width, line.box.height) > 2.2 * size
    }
    contours = [line for line, places in met.items() if _is_contour(line, len(np.concatenate(places)), size)]
    levels, used = _levels(contours, captions, size)
    spots: dict[Trace, list[Spot]] = {head: [] for head in heads}
    for line, level in levels.items():
        for head, places in zip(heads, met[line], strict=True):
            spots[head] += [Spot(float(x), level) for x in places]
    left = [caption.word for caption in captions if caption.word not in used]
    short = [stroke for stroke in marks if max(stroke.box.width, stroke.box.height) < 3.5 * size]
    for mark in efficiency_marks([head.points for head in heads], left, short):
        spots[heads[mark.curve]].append(Spot(mark.x, mark.percent))
        used.append(mark.word)
    peaked = {head: _one_peak(sorted(found)) for head, found in spots.items()}
    return Efficiencies(
        {head: found for head, found in peaked.items() if len(found) >= FEWEST and len({s.percent for s in found}) > 1},
        list(levels.items()),
        [line for line in contours if line not in levels] if captions else [],
        used,
        [head for head in heads if len(peaked[head]) < len(spots[head])],
    )


def _is_contour(line: Stroke, crossings: int, size: float) -> bool:
    """A straight line that reaches one head curve is more likely a leader."""
    curved = geometry.length(line.points) > 5 * size and not geometry.is_straight(line.points, 0.1 * size)
    return crossings >= (1 if curved else 2)


def _levels(
    contours: Sequence[Stroke], captions: Sequence[Caption], size: float
) -> tuple[dict[Stroke, float], list[Word]]:
    """A contour's label stands off one of its ends, or on it. One with two different labels gets none."""
    table = np.empty((len(captions), 3 * len(contours)))
    for number, line in enumerate(contours):
        spots = geometry.resampled(line.points, 200)
        for row, caption in enumerate(captions):
            box = caption.word.box
            for side, tip in enumerate((spots, spots[::-1])):
                aim = tip[-1] + size * geometry.heading(tip, 2 * size)
                gap = geometry.gaps(box, tip[-1:])[0]
                table[row, 3 * number + side] = (0.5 * gap + 0.5 * np.hypot(aim[0] - box.x, aim[1] - box.y)) / size
            table[row, 3 * number + 2] = 0.8 + 2 * geometry.distances(np.array([[box.x, box.y]]), spots)[0] / size
    loose = pointing.matched(table, far=2.8, margin=0)
    found: dict[Stroke, list[tuple[float, Caption]]] = {}
    for column, row in loose.items():
        # Rival readings matter only where they give the line another level.
        rival = table.copy()
        own = slice(column - column % 3, column - column % 3 + 3)
        rival[[caption.number == captions[row].number for caption in captions], own] = np.inf
        if pointing.total(rival, 2.8) - pointing.total(table, 2.8) >= 0.1:
            found.setdefault(contours[column // 3], []).append((float(table[row, column]), captions[row]))
    levels, used = {}, []
    for line, offers in found.items():
        least = min(cost for cost, _ in offers)
        near = {caption.number for cost, caption in offers if cost < least + 0.6}
        if len(near) == 1:
            levels[line] = near.pop()
            used += [caption.word for _, caption in offers if caption.number == levels[line]]
    return levels, used


def _one_peak(spots: list[Spot]) -> list[Spot]:
    """The spots if they rise and then fall. Else, without the one or two that could be the stray; else none.

    >>> [s.percent for s in _one_peak([Spot(x, p) for x, p in enumerate([40, 50, 15, 60, 70, 65])])]
    [40, 50, 60, 70, 65]
    """

    def peaked(some: list[Spot]) -> bool:
        steps = np.sign(np.diff([spot.percent for spot in some]))
        return bool((np.diff(steps[steps != 0]) <= 0).all())

    if peaked(spots):
        return spots
    strays = [spot for spot in spots if peaked([other for other in spots if other is not spot])]
    return [spot for spot in spots if spot not in strays] if strays else []
