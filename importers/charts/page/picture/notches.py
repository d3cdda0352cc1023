"""The short dashes and dots that makers set across a curve to mark a place on it."""

import dataclasses

import cv2
import numpy as np

from .....core.arrays import Floats
from .erase import LONG, lines_mask
from .follow import Line
from .ink import Plane, at, spans

_CLEAR_OF_LINE = 1.3  # pixels beyond a curve's edge, where its blur has faded
_WIDEST = 44  # half pixels along a curve; a wider bulge is a label or another line


def find_notches(lines: list[Line], own: Plane, ink: Plane) -> list[Floats]:
    """The notches on the longer lines, away from where the lines cross each other."""
    count = np.zeros(ink.shape, np.uint16)
    for line in lines:
        count += lines_mask([line], ink.shape, margin=2.5)
    found = [notch for line in lines if line.extent > 2 * LONG for notch in _along(line, own, ink)]
    return [notch for notch in found if at(count, notch.mean(axis=0)[None])[0] < 2]


def _along(line: Line, own: Plane, ink: Plane) -> list[Floats]:
    """A two-point line for each place where ink stands out on both sides of a curve, and soon ends.

    `own` is the ink without the grid. A notch may be half hidden in a gridline, so one side need only show in `ink`.
    """
    fine = np.linspace(0, len(line.points) - 1, 3 * len(line.points))
    points = np.column_stack([np.interp(fine, np.arange(len(line.points)), along) for along in line.points.T])
    normals = dataclasses.replace(line, points=points).normals

    def beside(plane: Plane, distance: float) -> Floats:
        x, y = (points + distance * normals).T.astype(np.float32)
        return np.asarray(cv2.remap(plane, x[None], y[None], cv2.INTER_LINEAR)[0], np.float64)

    def near(levels: Floats, reach: int) -> Floats:
        return np.asarray(cv2.dilate(levels[None], np.ones((1, 2 * reach + 1), np.uint8))[0], np.float64)

    close, level = line.style.width / 2 + _CLEAR_OF_LINE, max(0.35 * line.style.darkness, 0.2)
    above, below = beside(own, -close), beside(own, close)
    any_above, any_below = near(beside(ink, -close), 2), near(beside(ink, close), 2)
    strength = np.maximum(np.minimum(above, any_below), np.minimum(below, any_above))
    strength *= np.minimum(near(above, 3), near(below, 3)) > 0.3 * level
    for slant in (-4, -2, 2, 4):
        strength = np.maximum(strength, np.minimum(np.roll(above, slant), np.roll(below, -slant)))
    goes_on = np.min([near(beside(own, side * (close + far)), 6) for side in (-1, 1) for far in (4, 7, 11)], axis=0)
    notches = []
    for start, stop in spans(strength > level):
        middle = round(float(np.average(np.arange(start, stop), weights=strength[start:stop])))
        if stop - start <= _WIDEST and goes_on[middle] < level:
            notches.append(points[middle] + np.outer((-1, 1), normals[middle]) * (close + 2))
    return notches
