"""The sloping and curved lines of a panel, each joined from its pieces."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....core.arrays import Floats
from .. import geometry
from ..axes.gridlines import RECTANGLE_POINTS
from ..limits import Clock, refuse_beyond
from ..scene import GRAIN_SLACK, WHITE_FROM, Box, Colour, Scene, Stroke, same_colour
from .drawn import MIN_SPAN, MIN_STRETCH
from .joining import CORNER, SMOOTH, join_courses, join_ends

MAX_PIECES = 30_000  # in one frame; more would take too long to join
_SLACK = 0.04  # text heights; lines that are so near to each other coincide
_HEADROOM = 0.3  # text heights; a curve may run so far over the top of its frame
_TOUCH, _BETWEEN_DASHES, _ACROSS_LABEL = 0.08, 1.2, 9.0  # text heights; the gaps that are bridged in turn
_MIN_LENGTH = 0.3  # text heights; a line that is shorter after joining is a speck
_MAX_DASH = 2  # text heights; a longer horizontal piece is part of the grid
_LONG = 0.3  # share of a frame; a line across more of it is a curve or a gridline, and no tick or leader
_LONG_IN_DRAWING = 0.6  # share of a frame's width; a drawn horizontal line that is shorter may start a curve
_MAX_SLOPE = 0.05  # rise over run; a short line that slopes more is neither horizontal nor vertical
_FLAT_CURVE_POINTS = 12  # a flat line from a picture with more points was followed as a curve
_CORNER_REACH = 0.25  # text heights; a turn is measured over so much of the line on either side
_ONE_WAY = 0.9  # share of a line's width; if its ends are so far apart, it runs across and does not come back
_SAME_WIDTH = 0.97  # share of a line's width; another that covers so much of it is a copy, whatever its colour
_SHADOW = 0.6  # text heights; a drop shadow is set off by less
_FILLS_BOX = 0.999  # share of its box; an outline of four corners that encloses more is a rectangle
_SIDE_SLACK = 3  # slacks; the side of a field that keeps so near to a line is that line
_FIELDS = 3  # so many lines with sides of their own make a coverage chart; a family's curves share their limits
_SIDE_HEIGHT, _SIDE_SLOPE = 2, 0.8  # text heights, and rise over run; the side of a field is higher and steeper
_BOLDER, _FULL_HEIGHT = 1.3, 0.9  # in a picture, a side is so many times as wide as the grid, and less of a frame high
_AT_SIDE = 0.4  # text heights; a line that ends so near to a side ends on it
_REACHES_DOWN = 0.8  # text heights; so much of the frame's lowest text height is covered by an area under a curve


def find_lines(scene: Scene, frame: Box, size: float, clock: Clock) -> list[Stroke]:
    """Everything in a frame but grid, markers and paint. `size` is the height of the page's text."""
    slack = max(_SLACK * size, GRAIN_SLACK * scene.grain)
    bounds = frame.grown(slack)._replace(top=frame.top - _HEADROOM * size)
    pieces: list[Stroke] = []
    outlines: list[Stroke] = []
    for stroke in scene.strokes:
        wide = stroke.box.width > MIN_SPAN * frame.width
        if (stroke.filled and not wide) or len(stroke.points) < 2 or frame.gap(stroke.box) or _is_box(stroke):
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
    verticals = _bold_verticals(scene.strokes, frame) if scene.grain else []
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
    bridged += [line for line in flat if line.box.width > _LONG * frame.width]
    lines = _without_doubles(
        [line for line in bridged if geometry.length(line.points) > _MIN_LENGTH * size], size, slack
    )
    lines = _with_fields(join_courses(lines, size, scene.grain, words, clock), outlines + verticals, frame, size)
    sides = [dataclasses.replace(side, bounds_field=True) for side in outlines if not side.filled]
    sides = [side for side in sides if not _is_white(side.colour) and not _lies_on(side, lines, _SIDE_SLACK * slack)]
    return lines + _without_doubles(sides, size, slack)


def _bold_verticals(strokes: Sequence[Stroke], frame: Box) -> list[Stroke]:
    """In a picture, the vertical sides of fields come as gridlines. They are bolder than the grid, and shorter."""
    vertical = [s for s in strokes if s.box.width < _MAX_SLOPE * s.box.height and frame.holds(s.box.x, s.box.y)]
    grid = np.median([s.width for s in vertical if s.box.height > _FULL_HEIGHT * frame.height] or [0.0])
    return [s for s in vertical if s.box.height < _FULL_HEIGHT * frame.height and s.width > _BOLDER * grid]


def _with_fields(lines: list[Stroke], outlines: Sequence[Stroke], frame: Box, size: float) -> list[Stroke]:
    """Marks the lines that run from one steep side to another, drawn or painted, where several fields do so."""
    long = [line for line in lines if line.box.width > MIN_SPAN * frame.width]
    steep = [
        line for line in (*lines, *outlines) if line.box.height > max(_SIDE_HEIGHT * size, _SIDE_SLOPE * line.box.width)
    ]
    if len(steep) < _FIELDS:
        return lines

    def side_at(line: Stroke, end: Floats) -> Stroke | None:
        near = (side for side in steep if side is not line and side.box.grown(size).holds(*end))
        return next((side for side in near if geometry.distances(end[None], side.points)[0] < _AT_SIDE * size), None)

    left_sides: dict[Stroke, Stroke | None] = {}
    for line in long:
        start, end = sorted(line.points[[0, -1]], key=lambda point: point[0])
        left = side_at(line, start)
        if end[1] > start[1] and side_at(line, end) and (left or start[0] < frame.left + size):
            left_sides[line] = left
    if len(set(left_sides.values()) - {None}) < _FIELDS:
        return lines
    return [dataclasses.replace(line, bounds_field=True) if line in left_sides else line for line in lines]


def has_curves(scene: Scene, box: Box, clock: Clock, share: float = _LONG) -> bool:
    """Whether a sloping line runs across this share of a box."""
    long = [line for line in find_lines(scene, box, scene.text_size, clock) if line.box.width > share * box.width]
    return any(abs(line.points[0, 0] - line.points[-1, 0]) > _ONE_WAY * line.box.width for line in long)


def painted_edges(scene: Scene, frame: Box, size: float) -> Iterator[Stroke]:
    """The upper edge of each area that is painted from a frame's bottom up to one curve.

    A field of application has sloping sides too, or does not reach down, and so gives none.
    """
    slack = _SLACK * size
    for shape in scene.strokes:
        box = shape.box
        reaches_down = box.top < frame.bottom - size < box.bottom - _REACHES_DOWN * size
        if shape.filled and box.width > _LONG * frame.width and reaches_down:
            ring = geometry.without_repeats(np.vstack([shape.points, shape.points[:1]]))
            start = int(ring[:, 1].argmax())
            ring = np.vstack([ring[start:-1], ring[: start + 1]])
            sloping = [part for part in _smooth_parts(ring, size) if not _is_square(part, slack)]
            if len(sloping) == 1:
                for edge in geometry.clipped(sloping[0], frame.grown(slack)):
                    yield Stroke(edge, shape.colour, 0.0)


def _is_square(points: Floats, slack: float) -> bool:
    """Whether a line is horizontal or vertical."""
    spread = np.ptp(points, axis=0)
    return bool(spread.min() <= min(slack, _MAX_SLOPE * spread.max()))


def _is_box(stroke: Stroke) -> bool:
    """Whether a line is a rectangle, as the frame of the next panel is."""
    return len(stroke.points) == RECTANGLE_POINTS and geometry.area(stroke.points) > _FILLS_BOX * stroke.box.area


def _is_grid(points: Floats, frame: Box, slack: float, grain: float) -> bool:
    """Whether a line is a long gridline. A horizontal one that stops well short may be the flat start of a curve."""
    across, down = np.ptp(points, axis=0)
    if not _is_square(points, slack) or _is_flat_curve(points, grain):
        return False
    min_width = (_LONG if grain else _LONG_IN_DRAWING) * frame.width
    return bool(down > _LONG * min(frame.width, frame.height) or across > min_width)


def _is_flat_curve(points: Floats, grain: float) -> bool:
    """From a picture, a grid line comes as its two ends and a curve as many points."""
    return bool(grain and len(points) > _FLAT_CURVE_POINTS and np.ptp(points[:, 0]) > np.ptp(points[:, 1]))


def _is_white(colour: Colour) -> bool:
    return min(colour) > WHITE_FROM


def _is_dash(line: Stroke, size: float) -> bool:
    return line.box.height < line.box.width < _MAX_DASH * size


def _smooth_parts(points: Floats, size: float) -> list[Floats]:
    """A line cut at its corners. A lesser turn makes one where the line runs back, as into the side of a field."""
    if len(points) < 3:
        return [points] if len(points) == 2 else []
    along, reach = geometry.run(points), _CORNER_REACH * size
    before, after = points - geometry.at(points, along - reach), geometry.at(points, along + reach) - points
    turn = (before * after).sum(axis=1) / np.maximum(np.hypot(*before.T) * np.hypot(*after.T), 1e-12)
    turn[(along < reach) | (along > along[-1] - reach)] = 1
    sharp = np.flatnonzero(turn < np.where(before[:, 0] * after[:, 0] < 0, SMOOTH, CORNER))
    corners = [
        int(run[turn[run].argmin()])
        for run in np.split(sharp, np.flatnonzero(np.diff(along[sharp]) > reach) + 1)
        if len(run)
    ]
    parts = [points[start : end + 1] for start, end in zip([0, *corners], [*corners, len(points) - 1], strict=True)]
    return [part for part in parts if len(part) > 1]


def _may_hide(longer: Stroke, line: Stroke) -> bool:
    return same_colour(line.colour, longer.colour) or line.box.width > _SAME_WIDTH * longer.box.width


def _is_shadow(line: Stroke, other: Stroke, size: float, slack: float) -> bool:
    """Whether a line is a paler, grey copy of another, set off a little to the right and downwards."""
    if not (min(line.colour) > min(other.colour) and same_colour(line.colour, (min(line.colour),) * 3)):
        return False
    shift = np.subtract(line.box[2:], other.box[2:])
    set_off = 0 < shift.min() <= shift.max() < _SHADOW * size
    return bool(set_off and _lies_on(dataclasses.replace(line, points=line.points - shift), [other], slack))


def _without_doubles(lines: list[Stroke], size: float, slack: float) -> list[Stroke]:
    """A line that lies wholly on another of its colour or its length is the same curve, painted again or in bold."""
    kept: list[Stroke] = []
    wide = [line for line in lines if line.box.width > MIN_STRETCH * size]
    shadows = {line for line, other in itertools.permutations(wide, 2) if _is_shadow(line, other, size, slack)}
    lines = [line for line in lines if line not in shadows]
    for line in sorted(lines, key=lambda line: (-round(geometry.length(line.points) / size), line.width)):
        long = geometry.length(line.points) > MIN_STRETCH * size
        if not (long and _lies_on(line, (other for other in kept if _may_hide(other, line)), slack)):
            kept.append(line)
    return kept


def _lies_on(line: Stroke, others: Iterable[Stroke], slack: float) -> bool:
    spots = geometry.resampled(line.points, 25)
    around = (other for other in others if (box := other.box.grown(slack)).joined(line.box) == box)
    return any(geometry.distances(spots, other.points).max() <= slack for other in around)
