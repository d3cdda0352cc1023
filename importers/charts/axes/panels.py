"""Puts scales, frames and titles together into panels, each with one flow axis and its vertical axes."""

import dataclasses
import itertools
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Bools, Floats
from ....core.units import Unit
from .. import geometry
from ..limits import Clock
from ..scene import Box, Scene, Word
from .gridlines import Gridlines, ParallelLines
from .scale import Scale
from .titles import Title, is_per_stage, may_title, read_title, shared_titles, with_time_base

_REACH = 16
"""How many text heights a scale may stand from its frame."""
_UNMARKED_REACH = 7
"""The same for a row of figures with no ticks. Selection programs leave a gap of some lines under the grid."""
_NEXT_ROW = 4
"""A scale over a frame that has one under it stands within so many text heights of it, or of the scale before."""
_RIGHT_SIDE = 2.5
"""A scale between two frames is that of the right one, unless it is so many times closer to the left one."""
_TITLE_REACH, _INSET_TITLE_REACH, _INNER_TITLE_REACH = 7, 4, 1
"""How many text heights a title may stand from its scale: outside the frame, both inside, and only the title inside."""


@dataclasses.dataclass(frozen=True, eq=False)
class Axis:
    """A scale with its meaning. `name` is as in `axis_titles.Title`, and `title` holds the words that gave it.

    An axis `on_grid` has the frame's grid at its labels, so the curves were drawn against it. A `confirmed` one
    agrees with a second scale in another unit. With a `doubt`, which is a sentence, its curves are only proposed.
    """

    scale: Scale
    name: str = ""
    unit: Unit | None = None
    factor: float = 1.0
    title: tuple[Word, ...] = ()
    on_grid: bool = False
    confirmed: bool = False
    doubt: str = ""

    @property
    def per_stage(self) -> bool:
        return is_per_stage(" ".join(word.text for word in self.title))

    def si(self, places: Floats) -> Floats:
        """Values at places on the page, in SI. Without a unit they are as printed."""
        return self.scale.value(places) * self.factor * (self.unit.factor if self.unit else 1.0)

    def place(self, values: Floats) -> Floats:
        """The reverse of `si`. Only two neighbouring ticks may be known, so a curve can run far past them."""
        return self.scale.place(values / self.factor / (self.unit.factor if self.unit else 1.0), beyond=10)


@dataclasses.dataclass(eq=False)
class Panel:
    """A frame with every scale found along it, the best first."""

    box: Box
    flows: list[Axis]
    axes: list[Axis]

    @property
    def words(self) -> set[Word]:
        return {word for axis in (*self.flows, *self.axes) for word in (*axis.scale.words, *axis.title)}


def find_panels(
    scene: Scene, scales: Sequence[Scale], gridlines: Gridlines, clock: Clock, known: Sequence[Box] = ()
) -> list[Panel]:
    """The panels from top to bottom. `known` frames are panels even if they have no scales."""
    scales = [scale for scale in scales if scale.marked >= 0.5 or _regular(scale)]
    rows = [scale for scale in scales if scale.horizontal and (len(scale.words) > 2 or scale.marked == 1)]
    frames: list[tuple[Box, list[Scale]]] = [(box, []) for box in known]
    for column in sorted((scale for scale in scales if not scale.horizontal), key=_merit, reverse=True):
        clock.check()
        around = next((columns for box, columns in frames if _well_inside(column, box)), None)
        if around is not None:
            around += [column] * (bool(around) and _may_be_inset(column, rows, frames))
            continue
        offers = [
            (box, (_under(row, box) + row.size) / len(row.words) ** 2)
            for row in rows
            if (box := _frame(column, row, gridlines))
        ]
        offers += [(box, 0.0) for box, _ in frames if _beside(column, box) < _REACH * column.size]
        if not offers:
            continue
        nearest = min((box for box, _ in offers), key=lambda box: _sided(column, box))
        closest = _beside(column, nearest) + 3 * column.size
        offers = [(box, cost) for box, cost in offers if (box.x > column.box.x) == (nearest.x > column.box.x)]
        box, _ = min((offer for offer in offers if _beside(column, offer[0]) <= closest), key=lambda offer: offer[1])
        same = next((columns for other, columns in frames if _holds(other, box, column)), None)
        if same is not None:
            same.append(column)
        elif len(column.words) > 2 or _beside(column, box) < 3 * column.size:
            frames.append((box, [column]))
    frames = [part for box, columns in frames for part in _unstacked(box, columns, gridlines, scene)]
    owned: list[list[Scale]] = [[] for _ in frames]
    for row in sorted(rows, key=_merit, reverse=True):
        away = [_under(row, box) for box, _ in frames]
        reach = (_REACH if row.marked >= 0.5 else _UNMARKED_REACH) * row.size
        if away and min(away) < reach and not any(_well_inside(row, box) for box, _ in frames):
            owned[int(np.argmin(away))].append(row)
    owned = [_adjoining(own, box) for (box, _), own in zip(frames, owned, strict=True)]
    placed = [(scale, box) for (box, columns), own in zip(frames, owned, strict=True) for scale in (*columns, *own)]
    axes = _titled(placed, scene.words, [box for box, _ in frames])
    panels = [
        Panel(
            box, *(_of_frame([axes[scale] for scale in some], box, gridlines, scene.grain) for some in (own, columns))
        )
        for (box, columns), own in zip(frames, owned, strict=True)
    ]
    return sorted(panels, key=lambda panel: (panel.box.top, panel.box.left))


def _shared(axis: Axis) -> list[Axis]:
    """One scale may serve several quantities."""
    titles = (
        [] if axis.scale.horizontal else max((shared_titles(word.text) for word in axis.title), key=len, default=[])
    )
    return [Axis(axis.scale, *title, axis.title) for title in titles] or [axis]


def _of_frame(axes: Sequence[Axis], frame: Box, gridlines: Gridlines, grain: float) -> list[Axis]:
    """An axis for each quantity, those on the grid first."""
    found = []
    for axis in itertools.chain.from_iterable(map(_shared, axes)):
        scale, lines = axis.scale, gridlines.across(axis.scale.horizontal)
        if _well_inside(scale, frame) and not scale.horizontal and not (axis.name and axis.title):
            continue  # figures in a frame are a scale only if a title says so
        low, high = (frame.top, frame.bottom) if scale.horizontal else (frame.left, frame.right)
        grid = lines.place[(np.minimum(lines.end, high) - np.maximum(lines.start, low)) > 0.4 * (high - low)]
        slack = max(0.001 * (scale.high - scale.low), grain)
        near = np.abs(scale.places[:, None] - grid).min(axis=1, initial=np.inf) < slack
        found.append(dataclasses.replace(axis, on_grid=bool(len(near) > 2 and near.mean() > 0.8)))
    return sorted(found, key=lambda axis: not axis.on_grid)


def _regular(scale: Scale) -> bool:
    """Labels without lines must be evenly stepped, or they may be a table's column. OCR may have missed a few."""
    steps = np.diff(scale.values) / np.diff(scale.values).min()
    even = np.allclose(steps, steps.round(), rtol=0.01) and steps.mean() < 1.35
    return len(steps) >= 3 and scale.misfit < 0.01 and bool(even)


def _merit(scale: Scale) -> tuple[bool, bool, int]:
    return len(scale.words) > 2 and scale.marked > 0.7, scale.misfit < 0.003, len(scale.words)


def _well_inside(scale: Scale, frame: Box) -> bool:
    return frame.grown(-0.5 * scale.size).holds(scale.box.x, scale.box.y)


def _may_be_inset(column: Scale, rows: Sequence[Scale], frames: Sequence[tuple[Box, list[Scale]]]) -> bool:
    """Whether figures inside a frame may be a scale of it. Those of a small chart within it have their own flows."""
    inner = (row for row in rows if row.marked > 0.7 and any(_well_inside(row, box) for box, _ in frames))
    own_flows = any(len(row.words) > 2 and row.box.gap(column.box) < 3 * column.size for row in inner)
    steps = np.diff(column.values) / np.diff(column.values).min()
    even = column.kind == "linear" and np.allclose(steps, steps.round()) and column.misfit < 0.02
    return _merit(column)[0] and bool(even) and not own_flows


def _sided(column: Scale, frame: Box) -> float:
    away = _beside(column, frame)
    return away if column.box.x < frame.x else _RIGHT_SIDE * away + column.size


def _adjoining(rows: Sequence[Scale], frame: Box) -> list[Scale]:
    """A frame's horizontal scales, without any that stands far over it: that is of a chart which was not found."""
    top = frame.top
    if not any(row.box.y > frame.y for row in rows):
        return list(rows)
    for row in sorted(rows, key=lambda row: -row.box.y):
        top = min(top, row.box.top) if row.box.bottom > top - _NEXT_ROW * row.size else top
    return [row for row in rows if row.box.top >= top]


def _holds(known: Box, box: Box, column: Scale) -> bool:
    overlap = min(known.right, box.right) - max(known.left, box.left)
    return overlap > 0.7 * max(known.width, box.width) and _beside(column, known) < np.inf


def _beside(column: Scale, frame: Box) -> float:
    """How far a vertical scale stands to the left or right of a frame; infinite if it is not beside it."""
    slack = column.size + 0.08 * frame.height
    if column.low < frame.top - slack or column.high > frame.bottom + slack or _well_inside(column, frame):
        return np.inf
    return max(frame.left - column.box.right, column.box.left - frame.right, 0.0)


def _under(row: Scale, frame: Box) -> float:
    """How far a horizontal scale stands from a frame. A scale is more often under its frame than over it."""
    slack = row.size + 0.08 * frame.width
    if row.low < frame.left - slack or row.high > frame.right + slack or row.high - row.low < 0.3 * frame.width:
        return np.inf
    return max(row.box.top - frame.bottom, 1.5 * (frame.top - row.box.bottom) + row.size * (row.box.y < frame.y), 0.0)


def _frame(column: Scale, row: Scale, gridlines: Gridlines) -> Box | None:
    """The frame that two scales span, if they stand along its sides."""
    size = column.size
    if column.low + size < row.box.y < column.high - size or row.low + size < column.box.x < row.high - size:
        return None
    near = gridlines.horizontal.between(column.low - column.step - size, column.high + column.step + size)
    left, right = _extent(row, gridlines.horizontal, near, column.box.x)
    if column.box.x < row.low:  # in a picture, gridlines may run on into the labels
        left = max(left, min(column.box.right, row.low))
    near = gridlines.vertical.between(left - 0.5 * size, right + 0.5 * size)
    top, bottom = _extent(column, gridlines.vertical, near, row.box.y)
    box = Box(left, top, right, bottom)
    fits = _beside(column, box) < _REACH * size and _under(row, box) < np.inf
    return _squared(box, gridlines, size) if fits and min(box.width, box.height) > 3 * size else None


def _extent(scale: Scale, lines: ParallelLines, near: Bools, other: float) -> tuple[float, float]:
    """The ends of the lines that run the length of a scale, short of the other scale's labels."""
    through = (lines.start < other - scale.size) & (lines.end > other + scale.size)
    long = near & lines.spanning(scale.low, scale.high, 0.7 * scale.size) & ~through
    if not long.any():  # a label of 0 may be missing, or run into that of the other scale
        zero = float(scale.place(np.zeros(1))[0]) if scale.kind == "linear" else scale.low
        reached = [zero] * (0 < abs(zero - other) < _UNMARKED_REACH * scale.size < 1.5 * scale.step)
        return min([scale.low, *reached]), max([scale.high, *reached])
    return min(float(np.median(lines.start[long])), scale.low), max(float(np.median(lines.end[long])), scale.high)


def _squared(box: Box, gridlines: Gridlines, size: float) -> Box:
    """A box without the tick marks that stick out of its sides."""
    sides = []
    for number, side in enumerate(box):
        lines, low, high = (
            (gridlines.horizontal, box.left, box.right) if number % 2 else (gridlines.vertical, box.top, box.bottom)
        )
        places = lines.place[lines.between(side - size, side + size) & lines.spanning(low, high, 1.5 * size)]
        sides.append(float(places[np.abs(places - side).argmin()]) if len(places) else side)
    return Box(*sides)


def _unstacked(box: Box, columns: list[Scale], gridlines: Gridlines, scene: Scene) -> list[tuple[Box, list[Scale]]]:
    """One frame cut into several where its scales stand above each other, with no scale or curve alongside both."""
    stacks: list[list[Scale]] = []
    for column in sorted(columns, key=lambda column: column.low):
        if not stacks or column.low > max(scale.high for scale in stacks[-1]) - 0.5 * column.size:
            stacks.append([])
        stacks[-1].append(column)
    if sum(any(column.box.x < box.left + column.size for column in stack) for stack in stacks) < 2:
        return [(box, columns)]
    lines = gridlines.horizontal.place[gridlines.horizontal.spanning(box.left, box.right, 0.05 * box.width)]
    parts = [(box, stacks[0])]
    for upper, lower in itertools.pairwise(stacks):
        low, high = max(scale.high for scale in upper), min(scale.low for scale in lower)
        starts_at_zero = any(scale.values[0] == 0 for scale in upper)
        between = lines[(lines >= low - 0.5) & (lines <= high + 0.5)]
        nearest = sorted(between.tolist(), key=lambda line: abs(line - (low + high) / 2))
        last, own = parts.pop()
        cuts = (cut for cut in ([low] if starts_at_zero else nearest or [low]) if not _is_crossed(box, cut, scene))
        if (cut := next(cuts, None)) is None:
            parts.append((last, own + lower))
        else:
            parts += [(last._replace(bottom=cut), own), (last._replace(top=cut), lower)]
    return [(part, sorted(stack, key=columns.index)) for part, stack in parts]


def _is_crossed(frame: Box, y: float, scene: Scene) -> bool:
    """Whether a curve of a frame passes this height."""
    size = scene.text_size
    return any(
        s.box.top < y - size / 2 < y + size / 2 < s.box.bottom and geometry.length(s.points[[0, -1]]) >= s.box.width
        for s in scene.strokes
        if not s.filled and len(s.points) > 5 and s.box.width > 0.25 * frame.width and frame.holds(s.box.x, s.box.y)
    )


def _titled(placed: Sequence[tuple[Scale, Box]], words: Sequence[Word], frames: Sequence[Box]) -> dict[Scale, Axis]:
    """Each word that names a quantity or a unit goes to the nearest scale whose nearer words it does not contradict."""
    labels = {word for scale, _ in placed for word in scale.words}
    offers: list[tuple[float, Word, Scale]] = []
    for whole in with_time_base([word for word in words if word not in labels and len(word.text) <= 90]):
        for word in _parted(whole, [scale for scale, _ in placed]):
            inside = any(frame.grown(-word.size).holds(word.box.x, word.box.y) for frame in frames)
            near = []
            for scale, frame in placed:
                inset = _well_inside(scale, frame)
                distance = scale.box.gap(word.box) if inset else _distance(word, scale, frame)
                reach = _INSET_TITLE_REACH if inset else _INNER_TITLE_REACH if inside else _TITLE_REACH
                figure = inset and word.text[0].isdigit()  # as "15 kW" on a contour
                if distance < reach * scale.size and not figure and may_title(word.text, scale.horizontal):
                    near.append((distance, scale))
            least = min((distance for distance, _ in near), default=0.0)
            offers += [(away, word, scale) for away, scale in near if away < least + 2 * scale.size]
    axes = {scale: Axis(scale, *read_title([scale.suffix], scale.horizontal)) for scale, _ in placed}
    taken: set[Word] = set()
    for _, word, scale in sorted(offers, key=lambda offer: offer[0]):
        if word not in taken and (wider := _with_word(axes[scale], word)):
            axes[scale] = wider
            taken.add(word)
    spare = [word for word in words if word not in labels and word not in taken and len(word.text) <= 30]
    for scale, frame in placed:
        if not any(axes[s].unit for s, box in placed if box == frame and s.horizontal == scale.horizontal):
            axes[scale] = _titled_from_afar(axes[scale], frame, spare)
    return axes


def _titled_from_afar(axis: Axis, frame: Box, words: Sequence[Word]) -> Axis:
    """A side with no unit takes a title from inside or just over its frame, or from far out in its margin."""
    scale = axis.scale
    for word in sorted(words, key=lambda word: scale.box.gap(word.box)):
        own = read_title([word.text], scale.horizontal)
        if frame.holds(word.box.x, word.box.y):
            fits = bool(own.unit and re.search(r"[^\W\d].* ?[(\[/]", word.text) and not word.text[0].isdigit())
        else:
            near = scale.box.gap(word.box) < 2 * _TITLE_REACH * scale.size
            fits = near and _is_in_margin(word, scale, frame) and may_title(word.text, scale.horizontal)
            over = frame.left < word.box.x < frame.right and 0 < frame.top - word.box.bottom < _NEXT_ROW * scale.size
            fits |= over and not axis.name and own.name in ("efficiency", "npshr") and not scale.horizontal
        if fits and not axis.unit:
            axis = _with_word(axis, word) or axis
    return axis


def _is_in_margin(word: Word, scale: Scale, frame: Box) -> bool:
    if scale.horizontal:
        return abs(word.box.y - scale.box.y) < 2 * scale.size
    return frame.top < word.box.y < frame.bottom


def _parted(word: Word, scales: Sequence[Scale]) -> list[Word]:
    """Titles over scales that stand side by side, as "METERS FEET" does, may have been read as one word."""
    box, texts = word.box, word.text.split()
    columns = [s for s in scales if not s.horizontal and box.left < s.box.right and s.box.left < box.right]
    if word.angle or len(texts) != 2 or sum(s.box.gap(box) < s.step + 2 * s.size for s in columns) < 2:
        return [word]
    if not all(read_title([text], horizontal=False).unit for text in texts):
        return [word]
    middle = box.left + box.width * (len(texts[0]) + 0.5) / len(word.text)
    boxes = box._replace(right=middle), box._replace(left=middle)
    return [dataclasses.replace(word, text=text, box=part) for text, part in zip(texts, boxes, strict=True)]


def _distance(word: Word, scale: Scale, frame: Box) -> float:
    box = scale.box
    if scale.horizontal:
        strip = box._replace(left=min(box.left, frame.left), right=max(box.right, frame.right))
        inner = (word.box.y - box.y) * (frame.y - box.y) > 0 and abs(word.box.y - box.y) > scale.size
        in_line = word.box.top < box.y < word.box.bottom  # then the vertical scales may stand between
        gap = strip.gap(word.box) * (0.5 if in_line else 1 + inner)
        return np.inf if word.angle else gap + 0.3 * abs(word.box.y - box.y)
    strip = box._replace(top=min(box.top, frame.top), bottom=max(box.bottom, frame.bottom))
    inner = (word.box.x - box.x) * (frame.x - box.x) > 0 and abs(word.box.x - box.x) > box.width
    if not word.angle and word.box.width > 22 * scale.size:
        return np.inf
    aside = 0.15 * min(abs(word.box.x - box.x), 3 * scale.size)
    # Of scales that stand above each other, a title is that of the one under it rather than over it.
    beyond = max(box.top - scale.step - word.box.bottom, 2 * (word.box.top - box.bottom - scale.step), 0.0)
    along = 0.03 * box.gap(word.box) + min(0.15 * beyond, 2 * scale.size)
    along += 1.5 * scale.size * (word.box.y > max(box.bottom, frame.bottom))
    return strip.gap(word.box) * (1 + inner) + aside + along


def _with_word(axis: Axis, word: Word) -> Axis | None:
    """An axis with one more word in its title. None if the word contradicts it."""
    scale, title = axis.scale, Title(axis.name, axis.unit, axis.factor)
    own = read_title([word.text], scale.horizontal)
    wider = read_title([scale.suffix, *(word.text for word in (*axis.title, word))], scale.horizontal)
    if title.unit and (wider.unit != title.unit or own.unit not in (None, title.unit)):
        return None
    if own.unit is None and title.unit and own.name and wider.name != own.name:
        return None
    over = not scale.horizontal and scale.box.left - scale.size < word.box.x < scale.box.right + scale.size
    telling = wider != title or not axis.title or (over and own.name == title.name)
    return Axis(scale, *wider, (*axis.title, word)) if telling else axis
