"""Horizontal and vertical lines: frames, grids and tick marks."""

import dataclasses
from collections.abc import Iterable

import numpy as np

from ....core.arrays import Bools, Floats
from ..scene import GRAIN_SLACK, Box, Scene, Stroke

RECTANGLE_POINTS = 5  # four corners, and the first again
END_SLACK = 0.7  # text heights; a line along a scale may end so far short of a label's middle
MIN_AXIS_LINE = 3  # text heights; a shorter line is a tick or a dash, and no side of a panel
_SLACK = 0.03  # text heights; pieces that are so little out of line are one line
_MAX_SLOPE = 0.002  # rise over run; a long line may slope so much, and still be horizontal or vertical
_GAP = 0.25  # text heights; so wide a gap between two pieces of a line is bridged
_MIN_PIECE = 0.1  # text heights; a shorter piece is not even a tick mark
_MIN_HEIGHT, _MIN_WIDTH = 5, 8  # text heights; a smaller rectangle is a label's box or a table's cell
_INNER_FRAME = 0.2  # share of the area; a rectangle around a frame of more than this is only a border
_STAIRS = 8  # steps; a line of more, all of them short, is a curve that is drawn in stairs


@dataclasses.dataclass(frozen=True)
class ParallelLines:
    """Parallel lines. Each lies at `place`, and runs from `start` to `end` in the other direction."""

    place: Floats
    start: Floats
    end: Floats

    def spanning(self, low: float, high: float, slack: float) -> Bools:
        return (self.start <= low + slack) & (self.end >= high - slack)

    def between(self, low: float, high: float) -> Bools:
        return (self.place >= low) & (self.place <= high)


@dataclasses.dataclass(frozen=True)
class Gridlines:
    vertical: ParallelLines
    horizontal: ParallelLines

    @classmethod
    def of(cls, scene: Scene, size: float) -> "Gridlines":
        """The lines of a scene whose text is `size` high. Pieces of one line are put together."""
        slack = max(_SLACK * size, GRAIN_SLACK * scene.grain)
        lines = [stroke for stroke in scene.strokes if not stroke.filled or len(stroke.points) <= RECTANGLE_POINTS]
        return cls(*(_merged(_segments(lines, across, slack, size), slack, _GAP * size) for across in (0, 1)))

    def frames(self, size: float) -> list[Box]:
        """The innermost rectangles that vertical lines of one length span, such as a grid or a bare frame."""
        lines = self.vertical
        boxes: list[Box] = []
        left = lines.end - lines.start > _MIN_HEIGHT * size
        while left.any():
            first = int(left.argmax())
            alike = (
                left & (np.abs(lines.start - lines.start[first]) < size) & (np.abs(lines.end - lines.end[first]) < size)
            )
            left &= ~alike
            places = lines.place[alike]
            top, bottom = float(lines.start[alike].max()), float(lines.end[alike].min())
            sides = self.horizontal.between(top - size, bottom + size) & self.horizontal.spanning(
                places.min(), places.max(), size
            )
            if np.ptp(places) > _MIN_WIDTH * size and sides.sum() >= 2:
                edges = self.horizontal.place[sides]
                top, bottom = (float(edges[np.abs(edges - end).argmin()]) for end in (top, bottom))
                boxes.append(Box(float(places.min()), top, float(places.max()), bottom))
        return [
            box
            for box in boxes
            if box.height > 0
            and not any(
                box.holds(other.x, other.y) and _INNER_FRAME * box.area < other.area < box.area for other in boxes
            )
        ]

    def across(self, horizontal: bool) -> ParallelLines:
        """The lines that mark the ticks of a horizontal or a vertical scale."""
        return self.vertical if horizontal else self.horizontal

    def along(self, horizontal: bool) -> ParallelLines:
        return self.horizontal if horizontal else self.vertical


def _segments(strokes: Iterable[Stroke], across: int, slack: float, size: float) -> list[list[float]]:
    """The place, start and end of each vertical piece if `across` is 0, and of each horizontal one if it is 1."""
    found: list[list[float]] = []
    for stroke in strokes:
        step = np.abs(np.diff(stroke.points, axis=0))
        straight = step.min(axis=1) <= np.maximum(slack, _MAX_SLOPE * step.max(axis=1))
        # A flat stretch of a curve is no gridline, and nor is the white box behind a label.
        if not straight.all() or (stroke.filled and np.ptp(stroke.points, axis=0).min() < _MIN_HEIGHT * size):
            continue
        if len(step) > _STAIRS and step.max() < size and np.ptp(stroke.points, axis=0).min() > slack:
            continue
        for at in np.flatnonzero(step[:, 1 - across] > np.maximum(step[:, across], _MIN_PIECE * size)):
            pair = stroke.points[at : at + 2]
            found.append([pair[:, across].mean(), *sorted(pair[:, 1 - across])])
    return sorted(found)


def _merged(segments: list[list[float]], slack: float, gap: float) -> ParallelLines:
    groups: list[list[list[float]]] = []
    for segment in segments:
        if not groups or segment[0] - groups[-1][0][0] > slack:
            groups.append([])
        groups[-1].append(segment)
    lines: list[list[float]] = []
    for group in groups:
        first = len(lines)
        for place, start, end in sorted(group, key=lambda segment: segment[1]):
            if len(lines) > first and start <= lines[-1][2] + gap:
                lines[-1][2] = max(lines[-1][2], end)
            else:
                lines.append([place, start, end])
    return ParallelLines(*np.array(lines).reshape(-1, 3).T)
