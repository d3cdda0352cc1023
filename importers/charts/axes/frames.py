"""Finds the frames that the scales of a page span, and gives each scale to its frame.

A row is a horizontal scale, and a column is a vertical one.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Bools, Floats
from .. import geometry
from ..limits import Clock
from ..scene import Box, Scene
from .gridlines import END_SLACK, MIN_AXIS_LINE, RECTANGLE_POINTS, Gridlines, ParallelLines
from .scale import MIN_LABELS, Scale

_REACH = 22  # text heights; how far a scale may stand from its frame, with other scales between them
_UNMARKED_REACH = 7  # text heights; the same without ticks: selection programs leave some lines under the grid
_CLOSE = 3  # text heights; a scale so near to a frame or to another scale adjoins it
NEXT_ROW = 4  # text heights; what stands higher over a frame, or over its last scale, belongs to something else
_RIGHT_SIDE = 2.5  # times the distance; a column between two frames is more often that of the right one
_TOP_SIDE = 1.5  # times the distance; a row is more often under its frame than over it
_MARKED, _WELL_MARKED = 0.5, 0.7  # shares of labels with a tick; enough to be a scale, and enough to be preferred
_MIN_STEPS = 3  # between labels without ticks; fewer may be even by chance
_STEP_SLACK = 0.01  # share of a step; by so much it may differ from a whole number of the smallest step
_MAX_MEAN_STEP = 1.35  # smallest steps; this lets about one step in three skip a label
_EXACT_FIT, _UNMARKED_FIT, _INSET_FIT = 0.003, 0.01, 0.02  # misfits; to be preferred, without ticks, inside a frame
_EDGE = 0.5  # text heights; what is so near to a side of a frame, or to the end of a scale, is on it
_HUGGING = 1.2  # text heights; labels inside a frame but so near to its side are the scale of that side
_OVERHANG = 0.08  # share of a frame's side; a scale may run so far past it, and one text height more
_MIN_ROW = 0.3  # share of a frame's width; a shorter row is not its flow axis
_SAME_FRAME = 0.7  # share of the wider one's width; frames that overlap by more are one
_LOST_ZERO = 1.5  # steps of a scale; a missing label of 0 is assumed only where there is room for no other label
_TICK_LENGTH = 1.5  # text heights; tick marks may stick so far out of a frame
_DIVIDER_SLACK = 0.05  # share of a frame's width; a line between stacked panels may end so far short of its sides
_ON_TICK = 0.5  # points or pixels; a line so near to a scale's last tick is that tick's gridline
_CURVE_WIDTH = 0.25  # share of a frame's width; a narrower line does not hold stacked panels together


class Frame(NamedTuple):
    box: Box
    columns: list[Scale]
    rows: list[Scale]


def find_frames(
    scene: Scene, scales: Sequence[Scale], gridlines: Gridlines, clock: Clock, known: Sequence[Box]
) -> list[Frame]:
    """The `known` boxes and the frames that the scales span, each with its scales, the best first."""
    scales = [scale for scale in scales if scale.marked >= _MARKED or _is_regular(scale)]
    rows = [scale for scale in scales if scale.horizontal and (len(scale.words) >= MIN_LABELS or scale.marked == 1)]
    frames = [Frame(box, [], []) for box in known]
    for column in sorted((scale for scale in scales if not scale.horizontal), key=_merit, reverse=True):
        clock.check()
        if around := next((frame for frame in frames if is_inset(column, frame.box)), None):
            if around.columns and _may_be_inset_scale(column, rows, frames):
                around.columns.append(column)
        elif box := _best_box(column, rows, frames, gridlines):
            if same := next((frame for frame in frames if _is_same_frame(frame.box, box, column)), None):
                same.columns.append(column)
            elif len(column.words) >= MIN_LABELS or _beside(column, box) < _CLOSE * column.size:
                frames.append(Frame(box, [column], []))
    frames = [part for frame in frames for part in _unstacked(frame.box, frame.columns, gridlines, scene)]
    frames = [frame._replace(box=_between_neighbours(frame, frames)) for frame in frames]
    for row in sorted(rows, key=_merit, reverse=True):
        away = [_under(row, frame.box) for frame in frames]
        reach = (_REACH if row.marked >= _MARKED else _UNMARKED_REACH) * row.size
        if away and min(away) < reach and not any(is_inset(row, frame.box) for frame in frames):
            frames[int(np.argmin(away))].rows.append(row)
    return [frame._replace(rows=_adjoining(frame.rows, frame.box)) for frame in frames]


def is_inset(scale: Scale, frame: Box) -> bool:
    """Whether a scale stands inside a frame, clear of its sides."""
    box, across = scale.box, int(scale.horizontal)
    clear = min(box[across] - frame[across], frame[across + 2] - box[across + 2]) > _HUGGING * scale.size
    return clear and frame.grown(-_EDGE * scale.size).holds(box.x, box.y)


def _best_box(column: Scale, rows: Sequence[Scale], frames: Sequence[Frame], gridlines: Gridlines) -> Box | None:
    """The frame of a column: of those nearest to it, a known one, or else the one with the closest and fullest row."""
    offers = [
        (box, (_under(row, box) + row.size) / len(row.words) ** 2)
        for row in rows
        if (box := _spanned(column, row, gridlines))
    ]
    offers += [(frame.box, 0.0) for frame in frames if _beside(column, frame.box) < _REACH * column.size]
    if not offers:
        return None
    nearest = min((box for box, _ in offers), key=lambda box: _weighted_gap(column, box))
    reach = _beside(column, nearest) + _CLOSE * column.size
    same_side = [(box, cost) for box, cost in offers if (box.x > column.box.x) == (nearest.x > column.box.x)]
    return min((offer for offer in same_side if _beside(column, offer[0]) <= reach), key=lambda offer: offer[1])[0]


def _is_regular(scale: Scale) -> bool:
    """Labels without ticks must be evenly stepped, or they may be a table's column. OCR may have missed a few."""
    steps = np.diff(scale.values) / np.diff(scale.values).min()
    even = np.allclose(steps, steps.round(), rtol=_STEP_SLACK) and steps.mean() < _MAX_MEAN_STEP
    return len(steps) >= _MIN_STEPS and scale.misfit < _UNMARKED_FIT and bool(even)


def _is_well_marked(scale: Scale) -> bool:
    return len(scale.words) >= MIN_LABELS and scale.marked > _WELL_MARKED


def _merit(scale: Scale) -> tuple[bool, bool, int]:
    return _is_well_marked(scale), scale.misfit < _EXACT_FIT, len(scale.words)


def _may_be_inset_scale(column: Scale, rows: Sequence[Scale], frames: Sequence[Frame]) -> bool:
    """Whether figures inside a frame may be a scale of it. Those of a small chart within it have their own flows."""
    inner = (row for row in rows if _is_well_marked(row) and any(is_inset(row, frame.box) for frame in frames))
    own_flows = any(row.box.gap(column.box) < _CLOSE * column.size for row in inner)
    steps = np.diff(column.values) / np.diff(column.values).min()
    even = column.kind == "linear" and np.allclose(steps, steps.round()) and column.misfit < _INSET_FIT
    return _is_well_marked(column) and bool(even) and not own_flows


def _adjoining(rows: list[Scale], frame: Box) -> list[Scale]:
    """A frame's rows, without any that stands far over it. Such a row belongs to a chart which was not found."""
    top = frame.top
    if not any(row.box.y > frame.y for row in rows):
        return rows
    for row in sorted(rows, key=lambda row: -row.box.y):
        if row.box.bottom > top - NEXT_ROW * row.size:
            top = min(top, row.box.top)
    return [row for row in rows if row.box.top >= top]


def _is_same_frame(known: Box, box: Box, column: Scale) -> bool:
    overlap = min(known.right, box.right) - max(known.left, box.left)
    return overlap > _SAME_FRAME * max(known.width, box.width) and _beside(column, known) < np.inf


def _beside(column: Scale, frame: Box) -> float:
    """How far a column stands to the left or right of a frame; infinite if it is not beside it."""
    slack = column.size + _OVERHANG * frame.height
    if column.low < frame.top - slack or column.high > frame.bottom + slack or is_inset(column, frame):
        return np.inf
    return max(frame.left - column.box.right, column.box.left - frame.right, 0.0)


def _weighted_gap(column: Scale, frame: Box) -> float:
    """As `_beside`, but a column on the right of the frame counts as further away."""
    away = _beside(column, frame)
    return away if column.box.x < frame.x else _RIGHT_SIDE * away + column.size


def _under(row: Scale, frame: Box) -> float:
    """How far a row stands from a frame; infinite if it does not run along it. A row over it counts as further."""
    slack = row.size + _OVERHANG * frame.width
    if row.low < frame.left - slack or row.high > frame.right + slack or row.high - row.low < _MIN_ROW * frame.width:
        return np.inf
    over = _TOP_SIDE * (frame.top - row.box.bottom) + (row.size if row.box.y < frame.y else 0.0)
    return max(row.box.top - frame.bottom, over, 0.0)


def _spanned(column: Scale, row: Scale, gridlines: Gridlines) -> Box | None:
    """The frame that two scales span, if they stand along its sides."""
    size = column.size
    if _is_within(row.box[1::2], column.low, column.high, size) or _is_within(column.box[::2], row.low, row.high, size):
        return None
    near = gridlines.horizontal.between(column.low - column.step - size, column.high + column.step + size)
    left, right = _extent(row, gridlines.horizontal, near, column.box[::2])
    if column.box.x < row.low:  # in a picture, gridlines may run on into the labels
        left = max(left, min(column.box.right, row.low))
    near = gridlines.vertical.between(left - _EDGE * size, right + _EDGE * size)
    top, bottom = _extent(column, gridlines.vertical, near, row.box[1::2])
    box = Box(left, top, right, bottom)
    fits = _beside(column, box) < _REACH * size and _under(row, box) < np.inf
    return _without_ticks(box, gridlines, size) if fits and min(box.width, box.height) > MIN_AXIS_LINE * size else None


def _is_within(labels: Sequence[float], low: Floats | float, high: Floats | float, size: float) -> Bools:
    """Whether a stretch runs well past both sides of a scale's labels."""
    return np.logical_and(low < labels[0] - _HUGGING * size, high > labels[1] + _HUGGING * size)


def _extent(scale: Scale, lines: ParallelLines, near: Bools, other: Sequence[float]) -> tuple[float, float]:
    """The ends of the lines that run the length of a scale, and do not pass the `other` scale's labels."""
    through = _is_within(other, lines.start, lines.end, scale.size)
    long = near & lines.spanning(scale.low, scale.high, END_SLACK * scale.size) & ~through
    if long.any():
        return min(float(np.median(lines.start[long])), scale.low), max(float(np.median(lines.end[long])), scale.high)
    # A label of 0 may be missing, or run into that of the other scale.
    zero = float(scale.place(np.zeros(1))[0]) if scale.kind == "linear" else scale.low
    if 0 < abs(zero - sum(other) / 2) < _UNMARKED_REACH * scale.size < _LOST_ZERO * scale.step:
        return min(scale.low, zero), max(scale.high, zero)
    return scale.low, scale.high


def _without_ticks(box: Box, gridlines: Gridlines, size: float) -> Box:
    """A box without the tick marks that stick out of its sides."""

    def snapped(side: float, lines: ParallelLines, low: float, high: float) -> float:
        places = lines.place[lines.between(side - size, side + size) & lines.spanning(low, high, _TICK_LENGTH * size)]
        return float(places[np.abs(places - side).argmin()]) if len(places) else side

    left, right = (snapped(side, gridlines.vertical, box.top, box.bottom) for side in (box.left, box.right))
    top, bottom = (snapped(side, gridlines.horizontal, box.left, box.right) for side in (box.top, box.bottom))
    return Box(left, top, right, bottom)


def _unstacked(box: Box, columns: list[Scale], gridlines: Gridlines, scene: Scene) -> list[Frame]:
    """One frame cut into several where its scales stand above each other, with no scale or curve alongside both."""
    stacks: list[list[Scale]] = []
    for column in sorted(columns, key=lambda column: column.low):
        if not stacks or column.low > max(scale.high for scale in stacks[-1]) - _EDGE * column.size:
            stacks.append([])
        stacks[-1].append(column)
    on_the_left = sum(any(column.box.x < box.left + column.size for column in stack) for stack in stacks)
    if on_the_left < 2:
        return [Frame(box, columns, [])]
    lines = gridlines.horizontal.place[gridlines.horizontal.spanning(box.left, box.right, _DIVIDER_SLACK * box.width)]
    parts = [(box, stacks[0])]
    for upper, lower in itertools.pairwise(stacks):
        low, high = max(scale.high for scale in upper), min(scale.low for scale in lower)
        starts_at_zero = any(scale.values[0] == 0 for scale in upper)
        between = lines[(lines >= low - _ON_TICK) & (lines <= high + _ON_TICK)]
        nearest = sorted(between.tolist(), key=lambda line: abs(line - (low + high) / 2))
        last, own = parts.pop()
        cuts = [low] if starts_at_zero or not nearest else nearest
        if (cut := next((cut for cut in cuts if not _is_crossed(box, cut, scene)), None)) is None:
            parts.append((last, own + lower))
        else:
            parts += [(last._replace(bottom=cut), own), (last._replace(top=cut), lower)]
    return [Frame(part, sorted(stack, key=columns.index), []) for part, stack in parts]


def _between_neighbours(frame: Frame, frames: Sequence[Frame]) -> Box:
    """A frame without the panels over and under its scales. Its sides may run on along theirs."""
    box = frame.box
    for other in (other.box for other in frames if frame.columns and other.columns):
        slack = _EDGE * frame.columns[0].size
        if abs(other.left - box.left) + abs(other.right - box.right) < _DIVIDER_SLACK * box.width:
            if other.bottom < min(column.low for column in frame.columns) + slack:
                box = box._replace(top=max(box.top, other.bottom))
            elif other.top > max(column.high for column in frame.columns) - slack:
                box = box._replace(bottom=min(box.bottom, other.top))
    return box


def _is_crossed(frame: Box, y: float, scene: Scene) -> bool:
    """Whether a curve of a frame passes this height. A line whose ends are closer than its width is no curve."""
    margin = _EDGE * scene.text_size
    lines = (line for line in scene.strokes if not line.filled and len(line.points) > RECTANGLE_POINTS)
    return any(
        line.box.top < y - margin < y + margin < line.box.bottom
        and geometry.length(line.points[[0, -1]]) >= line.box.width
        for line in lines
        if line.box.width > _CURVE_WIDTH * frame.width and frame.holds(line.box.x, line.box.y)
    )
