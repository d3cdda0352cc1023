"""Dots, squares and crosses: those that tell lines apart in a legend, and rows of them that stand for a curve."""

import dataclasses
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats
from .. import geometry
from ..scene import WHITE_FROM, Box, Colour, Scene, Stroke

MIN_ROW = 5  # markers; fewer are duty points or best points, and no curve
_MIN_ON_LINE = 3  # markers of one shape; fewer may lie on a line by chance
_MIN_SIZE, _MAX_SIZE = 0.08, 1.8  # text heights; a marker is larger than a speck, and not much larger than a letter
_MIN_ASPECT = 0.55  # shorter side over longer; a slimmer figure is a dash or an arrowhead
_SAME_MIDDLE = 0.03  # text heights; strokes whose middles are so near make one marker, as a fill and its outline do
_CLOSED = 0.01  # points; an outline whose ends are so near is closed
_PROBES = 12  # directions in which a marker's extent is measured, to tell its shape
_GRADES, _GRADE_SHIFT = 12, 0.27  # steps to a marker's width; the shift keeps round extents off the edge of a step
_SURE_WORD = 0.8  # OCR's confidence; a word below it may be a marker that was read as a letter
_CENTRED = 0.2  # share of a figure's height; a word so near to its middle is written in it
_ON_LINE, _NEAR_LINE = 0.2, 0.3  # text heights; a marker so near marks a line, and a row so near lies on other lines
_IN_FRAME = 0.1  # text heights; a marker on a side of the frame may be so far outside it
_MIN_LINE, _MIN_ROW_SPAN = 0.15, 0.2  # shares of the frame's width; a narrower line, or row of markers, is no curve
_MAX_SCATTER = 0.025  # share of the frame's height; the markers of a curve keep so near to a smooth line
_MIN_RISE = 0.02  # share of the frame's height; a flatter row is a legend


class Marker(NamedTuple):
    """`shape` is the same for markers that look alike, whatever their colour.

    A `backdrop` is a box or ring behind a label, and marks no point.
    """

    x: float
    y: float
    shape: tuple[int, ...]
    colour: Colour
    strokes: tuple[Stroke, ...]
    backdrop: bool


def find_markers(scene: Scene, size: float) -> list[Marker]:
    """Small figures about as wide as high, in the order of painting. A picture's ink does not show them apart."""
    if scene.grain:
        return []
    groups: list[list[Stroke]] = []
    for stroke in scene.strokes:
        box = stroke.box
        if not _MIN_SIZE * size < max(box.width, box.height) < _MAX_SIZE * size:
            continue
        last = groups[-1][-1].box if groups else None
        if last and np.hypot(last.x - box.x, last.y - box.y) < _SAME_MIDDLE * size:
            groups[-1].append(stroke)
        else:
            groups.append([stroke])
    words = np.array([(word.box.x, word.box.y) for word in scene.words if word.confidence > _SURE_WORD]).reshape(-1, 2)
    return [marker for group in groups if (marker := _marker(group, words))]


def _is_closed(stroke: Stroke) -> bool:
    return stroke.filled or (len(stroke.points) > 3 and np.allclose(stroke.points[0], stroke.points[-1], atol=_CLOSED))


def _marker(strokes: Sequence[Stroke], words: Floats) -> Marker | None:
    points = np.vstack([stroke.points for stroke in strokes])
    box = Box.around(points)
    closed = any(map(_is_closed, strokes))
    crossed = len(strokes) > 1 and all(len(stroke.points) == 2 for stroke in strokes)
    if not (closed or crossed) or min(box.width, box.height) < _MIN_ASPECT * max(box.width, box.height):
        return None
    angles = np.linspace(0, 2 * np.pi, _PROBES, endpoint=False) + np.pi / 4
    reach = ((points - (box.x, box.y)) / (box.width, box.height) @ [np.cos(angles), np.sin(angles)]).max(axis=0)
    hollow = not any(stroke.filled and min(stroke.colour) < WHITE_FROM for stroke in strokes)
    colour = min((stroke.colour for stroke in strokes), key=min)
    shape = (closed, hollow, *np.floor(reach * _GRADES + _GRADE_SHIFT).astype(int).tolist())
    lettered = hollow and closed and bool((np.abs(words - (box.x, box.y)).max(axis=1) < _CENTRED * box.height).any())
    return Marker(box.x, box.y, shape, colour, tuple(strokes), lettered or min(colour) >= WHITE_FROM)


def marked(line: Stroke, markers: Sequence[Marker], size: float, fewest: int = _MIN_ON_LINE) -> Stroke:
    """A line with the shape of the markers that it runs through, if it has so many of one."""
    box = line.box.grown(_ON_LINE * size)
    near = [marker for marker in markers if box.holds(marker.x, marker.y)]
    if len(near) < fewest:
        return line
    away = geometry.distances(_places(near), line.points)
    shapes = [marker.shape for marker, gap in zip(near, away, strict=True) if gap < _ON_LINE * size]
    usual = max(shapes, key=shapes.count, default=())
    return dataclasses.replace(line, marker=usual) if shapes.count(usual) >= fewest else line


def rows(markers: Sequence[Marker], lines: Sequence[Stroke], frame: Box, size: float) -> Iterator[Stroke]:
    """Lines through markers of one kind that were painted one after the other across the frame, off any drawn line.

    Test points scattered around a drawn curve are no curve of their own, and nor are the trims' best points.
    """
    kinds: dict[tuple[tuple[int, ...], Colour], list[Marker]] = {}
    for marker in markers:
        if not marker.backdrop and frame.grown(_IN_FRAME * size).holds(marker.x, marker.y):
            kinds.setdefault((marker.shape, marker.colour), []).append(marker)
    long = [line for line in lines if line.box.width > _MIN_LINE * frame.width]
    for (shape, colour), alike in kinds.items():
        for points in _runs(_places(alike)):
            too_short = len(points) < MIN_ROW or np.ptp(points[:, 0]) < _MIN_ROW_SPAN * frame.width
            if too_short or not _is_smooth(points, frame):
                continue
            away = np.array([geometry.distances(points, line.points) for line in long]).reshape(-1, len(points))
            on_lines = (away.min(axis=0, initial=np.inf) < _NEAR_LINE * size).all()
            if not on_lines and (np.median(away, axis=1) > size).all():
                yield Stroke(points, colour, 0.0, marker=shape)


def _places(markers: Sequence[Marker]) -> Floats:
    return np.array([marker[:2] for marker in markers])


def _runs(points: Floats) -> Iterator[Floats]:
    """Points cut where they turn back, as they do between one series and the next."""
    onward = np.sign(np.diff(points[:, 0]))
    usual = 1 if onward.sum() >= 0 else -1
    cuts = [0, *(np.flatnonzero(onward != usual) + 1), len(points)]
    yield from (points[start:end] for start, end in itertools.pairwise(cuts))


def _is_smooth(points: Floats, frame: Box) -> bool:
    """Whether a curve of low degree passes near them all, which no legend or cloud of duty points allows."""
    x, y = (points - points.mean(axis=0)).T
    miss = np.polyval(np.polyfit(x, y, min(len(x) - 3, 4)), x) - y
    return bool(np.abs(miss).max() < _MAX_SCATTER * frame.height and np.ptp(y) > _MIN_RISE * frame.height)
