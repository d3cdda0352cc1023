"""The sloping and curved lines of a panel, each joined from its pieces."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....core.arrays import Floats
from .. import geometry
from ..limits import Clock, refuse_beyond
from ..scene import Box, Colour, Scene, Stroke, same_colour
from .joining import CORNER, join_courses, join_ends

MAX_PIECES = 30_000
_TOUCH, _BETWEEN_DASHES, _ACROSS_LABEL = 0.08, 1.2, 9.0
"""The gaps that are bridged in turn, in heights of text."""
_FIELD_WIDTH = 0.08
"""A closed figure that is narrower than this share of its frame is an arrowhead or a marker, and no field."""
_FIELDS = 3
"""So many lines with sides of their own make a coverage chart. The limits of a family's range are shared."""


def find_lines(scene: Scene, frame: Box, size: float, clock: Clock) -> list[Stroke]:
    """Everything in a frame but grid, markers and paint. `size` is the height of the page's text."""
    slack = max(0.04 * size, 0.6 * scene.grain)
    bounds = frame.grown(slack)._replace(top=frame.top - 0.3 * size)
    pieces: list[Stroke] = []
    outlines: list[Stroke] = []
    for stroke in scene.strokes:
        wide = stroke.box.width > _FIELD_WIDTH * frame.width
        if (stroke.filled and not wide) or len(stroke.points) < 2 or frame.gap(stroke.box):
            continue
        clock.check()
        parts = [
            dataclasses.replace(stroke, points=piece)
            for part in geometry.clipped(stroke.points, bounds)
            for piece in _smooth_parts(geometry.without_repeats(part), size)
        ]
        closed = len(parts) > 1 and np.abs(stroke.points[0] - stroke.points[-1]).max() <= slack
        sloping = [part for part in parts if not _is_square(part.points, slack)] if closed or stroke.filled else []
        if stroke.filled or len(sloping) > 1:
            outlines += sloping if wide else []
        else:
            pieces += [part for part in parts if not _is_grid(part.points, frame, slack, scene.grain)]
    refuse_beyond(MAX_PIECES, len(pieces) + len(outlines), "pieces of line in one frame")
    words = [word for word in scene.words if not frame.gap(word.box)]
    if not any(_is_white(word.colour) for word in words) and not all(_is_white(piece.colour) for piece in pieces):
        pieces = [piece for piece in pieces if not _is_white(piece.colour)]  # halos, and series hidden by their colour
    touching = join_ends(pieces, max(_TOUCH * size, scene.grain), size, (), clock)
    # Dashes drawn one by one may be horizontal where a curve is flat; longer such pieces are grid.
    flat = [line for line in touching if _is_square(line.points, slack) and _is_flat_curve(line.points, scene.grain)]
    touching = [line for line in touching if not _is_square(line.points, slack) or _is_dash(line, size)]
    bridged = join_ends(touching, _BETWEEN_DASHES * size, size, (), clock)
    bridged = [line for line in bridged if not _is_square(line.points, slack)]
    bridged = join_ends(bridged, _ACROSS_LABEL * size, size, words, clock) if words else bridged
    bridged += [line for line in flat if line.box.width > 0.3 * frame.width]
    lines = _without_doubles([line for line in bridged if geometry.length(line.points) > 0.3 * size], size, slack)
    lines = _with_fields(join_courses(lines, size, scene.grain, words, clock), outlines, frame, size)
    sides = [dataclasses.replace(side, bounds_field=True) for side in outlines if not side.filled]
    sides = [side for side in sides if not _is_white(side.colour) and not _lies_on(side, lines, 3 * slack)]
    return lines + _without_doubles(sides, size, slack)


def _with_fields(lines: list[Stroke], outlines: Sequence[Stroke], frame: Box, size: float) -> list[Stroke]:
    """Marks the lines that run from one steep side to another, drawn or painted, where several fields do so."""
    long = [line for line in lines if line.box.width > _FIELD_WIDTH * frame.width]
    steep = [line for line in (*lines, *outlines) if line.box.height > max(2 * size, 0.8 * line.box.width)]

    def side_at(line: Stroke, end: Floats) -> Stroke | None:
        near = (side for side in steep if side is not line and side.box.grown(size).holds(*end))
        return next((side for side in near if geometry.distances(end[None], side.points)[0] < 0.4 * size), None)

    left_sides: dict[Stroke, Stroke | None] = {}
    for line in long if len(steep) >= _FIELDS else ():
        start, end = sorted(line.points[[0, -1]], key=lambda point: point[0])
        left = side_at(line, start)
        if end[1] > start[1] and side_at(line, end) and (left or start[0] < frame.left + size):
            left_sides[line] = left
    if len(set(left_sides.values()) - {None}) < _FIELDS:
        return lines
    return [dataclasses.replace(line, bounds_field=True) if line in left_sides else line for line in lines]


def has_curves(scene: Scene, box: Box, clock: Clock, share: float = 0.3) -> bool:
    """Whether a sloping line runs across this share of a box."""
    long = [line for line in find_lines(scene, box, scene.text_size, clock) if line.box.width > share * box.width]
    return any(abs(line.points[0, 0] - line.points[-1, 0]) > 0.9 * line.box.width for line in long)


def painted_edges(scene: Scene, frame: Box, size: float) -> Iterator[Stroke]:
    """The upper edge of each area that is painted from a frame's bottom up to one curve.

    A field of application has sloping sides too, or does not reach down, and so gives none.
    """
    slack = 0.04 * size
    for shape in scene.strokes:
        box = shape.box
        if shape.filled and 0.3 * frame.width < box.width and box.top < frame.bottom - size < box.bottom - 0.8 * size:
            ring = geometry.without_repeats(np.vstack([shape.points, shape.points[:1]]))
            start = int(ring[:, 1].argmax())
            ring = np.vstack([ring[start:-1], ring[: start + 1]])
            sloping = [part for part in _smooth_parts(ring, size) if not _is_square(part, slack)]
            for part in sloping if len(sloping) == 1 else ():
                yield from (Stroke(edge, shape.colour, 0.0) for edge in geometry.clipped(part, frame.grown(slack)))


def _is_square(points: Floats, slack: float) -> bool:
    """Whether a line is horizontal or vertical."""
    spread = np.ptp(points, axis=0)
    return bool(spread.min() <= min(slack, 0.05 * spread.max()))


def _is_grid(points: Floats, frame: Box, slack: float, grain: float) -> bool:
    """A long gridline. A horizontal one that stops well short of the frame may be the flat start of a curve."""
    across, down = np.ptp(points, axis=0)
    if not _is_square(points, slack) or _is_flat_curve(points, grain):
        return False
    return bool(down > 0.3 * min(frame.width, frame.height) or across > (0.3 if grain else 0.6) * frame.width)


def _is_flat_curve(points: Floats, grain: float) -> bool:
    """From a picture, a grid line comes as its two ends and a curve as many points."""
    return bool(grain and len(points) > 12 and np.ptp(points[:, 0]) > np.ptp(points[:, 1]))


def _is_white(colour: Colour) -> bool:
    return min(colour) > 0.96


def _is_dash(line: Stroke, size: float) -> bool:
    return line.box.height < line.box.width < 2 * size


def _smooth_parts(points: Floats, size: float) -> list[Floats]:
    """A line cut at its corners."""
    if len(points) < 3:
        return [points] if len(points) == 2 else []
    along, reach = geometry.run(points), 0.25 * size
    before, after = points - geometry.at(points, along - reach), geometry.at(points, along + reach) - points
    turn = (before * after).sum(axis=1) / np.maximum(np.hypot(*before.T) * np.hypot(*after.T), 1e-12)
    turn[(along < reach) | (along > along[-1] - reach)] = 1
    sharp = np.flatnonzero(turn < CORNER)
    corners = [
        int(run[turn[run].argmin()])
        for run in np.split(sharp, np.flatnonzero(np.diff(along[sharp]) > reach) + 1)
        if len(run)
    ]
    parts = [points[start : end + 1] for start, end in zip([0, *corners], [*corners, len(points) - 1], strict=True)]
    return [part for part in parts if len(part) > 1]


def _may_hide(longer: Stroke, line: Stroke) -> bool:
    return same_colour(line.colour, longer.colour) or line.box.width > 0.97 * longer.box.width


def _without_doubles(lines: list[Stroke], size: float, slack: float) -> list[Stroke]:
    """A line that lies wholly on another of its colour or its length is the same curve, painted again or in bold."""
    kept: list[Stroke] = []
    for line in sorted(lines, key=lambda line: (-round(geometry.length(line.points) / size), line.width)):
        long = geometry.length(line.points) > 3 * size
        if not (long and _lies_on(line, (other for other in kept if _may_hide(other, line)), slack)):
            kept.append(line)
    return kept


def _lies_on(line: Stroke, others: Iterable[Stroke], slack: float) -> bool:
    spots = geometry.resampled(line.points, 25)
    around = (other for other in others if (box := other.box.grown(slack)).joined(line.box) == box)
    return any(geometry.distances(spots, other.points).max() <= slack for other in around)
