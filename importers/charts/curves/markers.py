"""Dots, squares and crosses: those that tell lines apart in a legend, and rows of them that stand for a curve."""

import dataclasses
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats
from .. import geometry
from ..scene import Box, Colour, Scene, Stroke

MIN_ROW = 5
_PROBES = 12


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
    groups: list[list[Stroke]] = []
    for stroke in () if scene.grain else scene.strokes:
        box = stroke.box
        if not 0.08 * size < max(box.width, box.height) < 1.8 * size:
            continue
        last = groups[-1][-1].box if groups else None
        if last and np.hypot(last.x - box.x, last.y - box.y) < 0.03 * size:
            groups[-1].append(stroke)
        else:
            groups.append([stroke])
    words = np.array([(word.box.x, word.box.y) for word in scene.words if word.confidence > 0.8]).reshape(-1, 2)
    return [marker for group in groups if (marker := _marker(group, words))]


def _marker(strokes: Sequence[Stroke], words: Floats) -> Marker | None:
    points = np.vstack([stroke.points for stroke in strokes])
    box = Box.around(points)
    closed = any(s.filled or (len(s.points) > 3 and np.allclose(s.points[0], s.points[-1], atol=0.01)) for s in strokes)
    crossed = len(strokes) > 1 and all(len(stroke.points) == 2 for stroke in strokes)
    if not (closed or crossed) or min(box.width, box.height) < 0.55 * max(box.width, box.height):
        return None
    angles = np.linspace(0, 2 * np.pi, _PROBES, endpoint=False) + np.pi / 4
    reach = ((points - (box.x, box.y)) / (box.width, box.height) @ [np.cos(angles), np.sin(angles)]).max(axis=0)
    hollow = not any(stroke.filled and min(stroke.colour) < 0.96 for stroke in strokes)
    colour = min((stroke.colour for stroke in strokes), key=min)
    shape = (closed, hollow, *np.floor(reach * 12 + 0.27).astype(int).tolist())
    lettered = hollow and closed and bool((np.abs(words - (box.x, box.y)).max(axis=1) < 0.2 * box.height).any())
    return Marker(box.x, box.y, shape, colour, tuple(strokes), lettered or min(colour) >= 0.96)


def marked(line: Stroke, markers: Sequence[Marker], size: float, fewest: int = 3) -> Stroke:
    """A line with the shape of the markers that it runs through, if it has so many of one."""
    box = line.box.grown(0.2 * size)
    near = [marker for marker in markers if box.holds(marker.x, marker.y)]
    if len(near) < fewest:
        return line
    away = geometry.distances(_places(near), line.points)
    shapes = [marker.shape for marker, gap in zip(near, away, strict=True) if gap < 0.2 * size]
    usual = max(shapes, key=shapes.count, default=())
    return dataclasses.replace(line, marker=usual) if shapes.count(usual) >= fewest else line


def rows(markers: Sequence[Marker], lines: Sequence[Stroke], frame: Box, size: float) -> Iterator[Stroke]:
    """Lines through markers of one kind that were painted one after the other across the frame, off any drawn line.

    Test points scattered around a drawn curve are no curve of their own, and nor are the trims' best points.
    """
    kinds: dict[tuple[tuple[int, ...], Colour], list[Marker]] = {}
    for marker in markers:
        if not marker.backdrop and frame.grown(0.1 * size).holds(marker.x, marker.y):
            kinds.setdefault((marker.shape, marker.colour), []).append(marker)
    long = [line for line in lines if line.box.width > 0.15 * frame.width]
    for (shape, colour), alike in kinds.items():
        for points in _runs(_places(alike)):
            if len(points) < MIN_ROW or np.ptp(points[:, 0]) < 0.2 * frame.width or not _is_smooth(points, frame):
                continue
            away = np.array([geometry.distances(points, line.points) for line in long]).reshape(-1, len(points))
            on_lines = (away.min(axis=0, initial=np.inf) < 0.3 * size).all()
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
    return bool(np.abs(miss).max() < 0.025 * frame.height and np.ptp(y) > 0.02 * frame.height)
