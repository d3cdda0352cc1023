"""Restoring an even grid. A screen sets each of its lines on whole pixels, up to half a pixel from its place."""

import dataclasses

import numpy as np

from .....core.arrays import Floats
from .follow import Line
from .gridlines import Gridline

MIN_LINES = 6  # fewer lines do not average out their rounding
SNAP = 0.75  # pixels; a grid that strays more from a straight fit is not even
LONGEST_TICK = 25  # pixels


def evened(gridlines: list[Gridline]) -> list[Line]:
    """The gridlines as lines. Those of an even grid, or the ticks of a ruler, are where a straight fit puts them."""
    places = {gridline: gridline.middle for gridline in gridlines}
    left = sorted(gridlines, key=lambda gridline: gridline.middle)
    while left:
        family = [gridline for gridline in left if _side_by_side(gridline, left[0])]
        left = [gridline for gridline in left if gridline not in family]
        if len(family) >= MIN_LINES:
            places |= zip(family, _fitted(np.array([gridline.middle for gridline in family])).tolist(), strict=True)
    grid = [each for each in gridlines if each.length > LONGEST_TICK and places[each] != each.middle]
    for tick in (gridline for gridline in gridlines if gridline.length <= LONGEST_TICK):
        places[tick] = next((places[gridline] for gridline in grid if _carries_on(tick, gridline)), places[tick])
    moves = ((places[each] - each.middle) * np.array([each.vertical, not each.vertical]) for each in gridlines)
    lines = (gridline.line for gridline in gridlines)
    return [dataclasses.replace(line, points=line.points + by) for line, by in zip(lines, moves, strict=True)]


def _carries_on(tick: Gridline, gridline: Gridline) -> bool:
    touching = tick.start <= gridline.stop + 2 and gridline.start <= tick.stop + 2
    return tick.vertical == gridline.vertical and touching and abs(tick.middle - gridline.middle) < 0.5


def _side_by_side(one: Gridline, other: Gridline) -> bool:
    """Ticks carry some gridlines on, and some ticks are longer than others."""
    shared = min(one.stop, other.stop) - max(one.start, other.start)
    least = 0.85 if one.length > LONGEST_TICK else 0.3
    return one.vertical == other.vertical and shared > least * max(one.length, other.length)


def _fitted(places: Floats) -> Floats:
    """Rising places, with each run of evenly spaced ones made exactly even.

    >>> _fitted(np.array([0.0, 10, 21, 31, 41, 52, 57])).round(2).tolist()
    [-0.1, 10.28, 20.65, 31.02, 41.39, 51.76, 57.0]
    """
    fitted, start = places.copy(), 0
    while start + MIN_LINES <= len(places):
        for stop in range(len(places), start + MIN_LINES - 1, -1):
            run = places[start:stop]
            steps = np.diff(run) / max(float(np.median(np.diff(run))), 1.0)
            numbers = np.append(0, np.cumsum(np.round(steps)))
            if steps.min() > 0.5 and steps.max() < 3.5:
                even = np.polyval(np.polyfit(numbers, run, 1), numbers)
                if np.abs(even - run).max() < SNAP:
                    fitted[start:stop], start = even, stop - 1
                    break
        start += 1
    return fitted
