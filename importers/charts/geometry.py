"""Polylines, as (n, 2) arrays of x and y."""

import numpy as np

from ...core.arrays import Floats
from .scene import Box


def run(points: Floats) -> Floats:
    """The distance along the line at each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])


def length(points: Floats) -> float:
    return float(run(points)[-1])


def at(points: Floats, distances: Floats) -> Floats:
    """The points at these distances along the line."""
    along = run(points)
    return np.column_stack([np.interp(distances, along, points[:, 0]), np.interp(distances, along, points[:, 1])])


def resampled(points: Floats, count: int) -> Floats:
    """So many points, evenly spaced along the line.

    >>> resampled(np.array([[0.0, 0], [3, 0], [3, 1]]), 3).tolist()
    [[0.0, 0.0], [2.0, 0.0], [3.0, 1.0]]
    """
    return at(points, np.linspace(0, length(points), count))


def without_repeats(points: Floats) -> Floats:
    moves = np.abs(np.diff(points, axis=0)).max(axis=1, initial=0) > 1e-6
    return np.asarray(points[np.concatenate([[True], moves])])


def nearest(spots: Floats, line: Floats) -> Floats:
    """For each spot, the nearest place on a line of two points or more."""
    start, step = line[:-1], np.diff(line, axis=0)
    (x, y), (dx, dy) = (spots[:, [k]] - start[:, k] for k in (0, 1)), step.T  # a sum over an axis of two is slow
    share = np.clip((x * dx + y * dy) / np.maximum(dx**2 + dy**2, 1e-12), 0, 1)
    best = ((x - share * dx) ** 2 + (y - share * dy) ** 2).argmin(axis=1)
    return np.asarray(start[best] + share[np.arange(len(spots)), best, None] * step[best])


def distances(spots: Floats, line: Floats) -> Floats:
    return np.asarray(np.hypot(*(nearest(spots, line) - spots).T))


def gaps(box: Box, spots: Floats) -> Floats:
    """The distance of each spot from a box."""
    outside = np.maximum(np.maximum(np.array(box[:2]) - spots, spots - np.array(box[2:])), 0)
    return np.asarray(np.hypot(*outside.T))


def heading(points: Floats, reach: float) -> Floats:
    """The unit vector in which a line leaves its last point, taken over the last `reach` of it."""
    step = points[-1] - at(points, np.array([max(length(points) - reach, 0.0)]))[0]
    return np.asarray(step / max(float(np.hypot(*step)), 1e-12))


def clipped(points: Floats, box: Box) -> list[Floats]:
    """The parts of a line inside a box, by Liang and Barsky's method.

    >>> clipped(np.array([[-1.0, 1], [3, 1]]), Box(0, 0, 2, 2))[0].tolist()
    [[0.0, 1.0], [2.0, 1.0]]
    """
    low, high = np.array(box[:2]), np.array(box[2:])
    if ((points >= low) & (points <= high)).all():
        return [points]
    start, step = points[:-1], np.diff(points, axis=0)
    safe = np.where(step == 0, 1e-30, step)
    one, other = (low - start) / safe, (high - start) / safe
    enter = np.maximum(np.minimum(one, other).max(axis=1), 0)
    leave = np.minimum(np.maximum(one, other).min(axis=1), 1)
    kept = np.flatnonzero(enter < leave)
    breaks = np.flatnonzero((np.diff(kept) > 1) | (leave[kept[:-1]] < 1)) + 1
    return [
        np.vstack([start[part[0]] + enter[part[0]] * step[part[0]], start[part] + leave[part, None] * step[part]])
        for part in np.split(kept, breaks)
        if len(part)
    ]


def area(outline: Floats) -> float:
    x, y = outline.T
    return float(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)


def crossings(line: Floats, curve: Floats) -> Floats:
    """The x of each place where a line passes from one side to the other of a curve whose x rises.

    >>> crossings(np.array([[1.0, -1], [3, 1]]), np.array([[0.0, 0], [9, 0]])).round(6).tolist()
    [2.0]
    """
    x, y = resampled(line, 200).T
    side = y - np.interp(x, curve[:, 0], curve[:, 1])
    at = np.flatnonzero((side[:-1] > 0) != (side[1:] > 0))
    found = x[at] + (x[at + 1] - x[at]) * side[at] / (side[at] - side[at + 1])
    return np.asarray(found[(found >= curve[0, 0]) & (found <= curve[-1, 0])])


def is_straight(points: Floats, slack: float) -> bool:
    return bool(distances(points, points[[0, -1]]).max() <= slack)
