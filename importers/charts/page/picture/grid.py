"""Restoring an even grid. A screen sets each of its lines on whole pixels, up to half a pixel from its place."""

import dataclasses

import numpy as np

from .....core.arrays import Floats
from .follow import Line
from .rules import Rule

MIN_LINES = 6
SNAP = 0.75
LONGEST_TICK = 25


def evened(rules: list[Rule]) -> list[Line]:
    """The rules as lines. Those of an even grid, or the ticks of a ruler, are where a straight fit puts them."""
    places = {rule: rule.middle for rule in rules}
    left = sorted(rules, key=lambda rule: rule.middle)
    while left:
        family = [rule for rule in left if _side_by_side(rule, left[0])]
        left = [rule for rule in left if rule not in family]
        if len(family) >= MIN_LINES:
            places |= zip(family, _fitted(np.array([rule.middle for rule in family])).tolist(), strict=True)
    grid = [rule for rule in rules if rule.length > LONGEST_TICK and places[rule] != rule.middle]
    for tick in (rule for rule in rules if rule.length <= LONGEST_TICK):
        places[tick] = next((places[rule] for rule in grid if _carries_on(tick, rule)), places[tick])
    moves = ((places[rule] - rule.middle) * np.array([rule.upright, not rule.upright]) for rule in rules)
    return [dataclasses.replace(rule.line, points=rule.line.points + by) for rule, by in zip(rules, moves, strict=True)]


def _carries_on(tick: Rule, rule: Rule) -> bool:
    touching = tick.start <= rule.stop + 2 and rule.start <= tick.stop + 2
    return tick.upright == rule.upright and touching and abs(tick.middle - rule.middle) < 0.5


def _side_by_side(one: Rule, other: Rule) -> bool:
    """Ticks carry some grid lines on, and some ticks are longer than others."""
    shared = min(one.stop, other.stop) - max(one.start, other.start)
    return one.upright == other.upright and shared > (0.85 if one.length > LONGEST_TICK else 0.3) * max(
        one.length, other.length
    )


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
