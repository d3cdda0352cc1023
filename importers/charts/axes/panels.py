"""Puts scales, frames and titles together into panels, each with one flow axis and its vertical axes."""

import dataclasses
import itertools
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Bools, Floats
from ....core.units import Unit
from ..limits import Clock
from ..scene import Box, Scene, Word
from .gridlines import Gridlines, ParallelLines
from .scale import Scale
from .titles import Title, is_per_stage, read_title, shared_titles, with_time_base

_REACH = 16
"""How many text heights a scale may stand from its frame."""


@dataclasses.dataclass(frozen=True, eq=False)
class Axis:
    """A scale with its meaning. `name` is as in `axis_titles.Title`, and `title` holds the words that gave it.

    A `on_grid` axis has the frame's grid at its labels, so the curves were drawn against it. A `confirmed` one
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
        return self.scale.place(values / self.factor / (self.unit.factor if self.unit else 1.0))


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
        if any(_well_inside(column, box) for box, _ in frames):
            continue
        offers = [
            (box, (_under(row, box) + row.size) / len(row.words) ** 2)
            for row in rows
            if (box := _frame(column, row, gridlines))
        ]
        offers += [(box, 0.0) for box, _ in frames if _beside(column, box) < _REACH * column.size]
        if not offers:
            continue
        closest = min(_beside(column, box) for box, _ in offers) + 3 * column.size
        box, _ = min((offer for offer in offers if _beside(column, offer[0]) <= closest), key=lambda offer: offer[1])
        same = next((columns for other, columns in frames if _holds(other, box, column)), None)
        if same is not None:
            same.append(column)
        elif len(column.words) > 2 or _beside(column, box) < 3 * column.size:
            frames.append((box, [column]))
    frames = [part for box, columns in frames for part in _unstacked(box, columns, gridlines)]
    owned: list[list[Scale]] = [[] for _ in frames]
    for row in sorted(rows, key=_merit, reverse=True):
        away = [_under(row, box) for box, _ in frames]
        reach = (_REACH if row.marked >= 0.5 else 4) * row.size
        if away and min(away) < reach and not any(_well_inside(row, box) for box, _ in frames):
            owned[int(np.argmin(away))].append(row)
    placed = [(scale, box) for (box, columns), own in zip(frames, owned, strict=True) for scale in (*columns, *own)]
    axes = _titled(placed, scene.words, [box for box, _ in frames])
    panels = [
        Panel(box, *(_of_frame([axes[scale] for scale in some], box, gridlines) for some in (own, columns)))
        for (box, columns), own in zip(frames, owned, strict=True)
    ]
    return sorted(panels, key=lambda panel: (panel.box.top, panel.box.left))


def _shared(axis: Axis) -> list[Axis]:
    """One scale may serve several quantities."""
    titles = (
        [] if axis.scale.horizontal else max((shared_titles(word.text) for word in axis.title), key=len, default=[])
    )
    return [Axis(axis.scale, *title, axis.title) for title in titles] or [axis]


def _of_frame(axes: Sequence[Axis], frame: Box, gridlines: Gridlines) -> list[Axis]:
    """An axis for each quantity, the on_grid ones first."""
    found = []
    for axis in itertools.chain.from_iterable(map(_shared, axes)):
        scale, lines = axis.scale, gridlines.across(axis.scale.horizontal)
        low, high = (frame.top, frame.bottom) if scale.horizontal else (frame.left, frame.right)
        grid = lines.place[(np.minimum(lines.end, high) - np.maximum(lines.start, low)) > 0.4 * (high - low)]
        near = np.abs(scale.places[:, None] - grid).min(axis=1, initial=np.inf) < 0.001 * (scale.high - scale.low)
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
    near = gridlines.vertical.between(left - 0.5 * size, right + 0.5 * size)
    top, bottom = _extent(column, gridlines.vertical, near, row.box.y)
    box = Box(left, top, right, bottom)
    fits = _beside(column, box) < _REACH * size and _under(row, box) < np.inf
    return _squared(box, gridlines, size) if fits and min(box.width, box.height) > 3 * size else None


def _extent(scale: Scale, lines: ParallelLines, near: Bools, other: float) -> tuple[float, float]:
    """The ends of the lines that run the length of a scale, short of the other scale's labels."""
    through = (lines.start < other - scale.size) & (lines.end > other + scale.size)
    long = near & lines.spanning(scale.low, scale.high, 0.7 * scale.size) & ~through
    if not long.any():
        return scale.low, scale.high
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


def _unstacked(box: Box, columns: list[Scale], gridlines: Gridlines) -> list[tuple[Box, list[Scale]]]:
    """One frame cut into several where its scales stand above each other, with none alongside both."""
    stacks: list[list[Scale]] = []
    for column in sorted(columns, key=lambda column: column.low):
        if not stacks or column.low > max(scale.high for scale in stacks[-1]) - 0.5 * column.size:
            stacks.append([])
        stacks[-1].append(column)
    if sum(any(column.box.x < box.x for column in stack) for stack in stacks) < 2:
        return [(box, columns)]
    lines = gridlines.horizontal.place[gridlines.horizontal.spanning(box.left, box.right, 0.05 * box.width)]
    cuts = [box.top]
    for upper, lower in itertools.pairwise(stacks):
        low, high = max(scale.high for scale in upper), min(scale.low for scale in lower)
        starts_at_zero = any(scale.values[0] == 0 for scale in upper)
        between = lines[(lines >= low - 0.5) & (lines <= high + 0.5)]
        middle = (low + high) / 2
        cuts.append(low if starts_at_zero or not len(between) else float(between[np.abs(between - middle).argmin()]))
    bounds = zip(stacks, cuts, [*cuts[1:], box.bottom], strict=True)
    return [(box._replace(top=top, bottom=bottom), sorted(stack, key=columns.index)) for stack, top, bottom in bounds]


def _titled(placed: Sequence[tuple[Scale, Box]], words: Sequence[Word], frames: Sequence[Box]) -> dict[Scale, Axis]:
    """Each word that names a quantity or a unit goes to the scale that it stands closest to."""
    labels = {word for scale, _ in placed for word in scale.words}
    found: dict[Scale, list[tuple[float, Word]]] = {scale: [] for scale, _ in placed}
    for word in with_time_base(words):
        if word in labels or len(word.text) > 90:
            continue
        inside = any(frame.grown(-word.size).holds(word.box.x, word.box.y) for frame in frames)
        away = [(_distance(word, scale, box), number) for number, (scale, box) in enumerate(placed)]
        for distance, number in sorted(away):
            scale = placed[number][0]
            if distance < (1 if inside else 7) * scale.size and read_title([word.text], scale.horizontal) != Title():
                found[scale].append((distance, word))
                break
    return {
        scale: _axis(scale, [word for _, word in sorted(near, key=lambda pair: pair[0])])
        for scale, near in found.items()
    }


def _distance(word: Word, scale: Scale, frame: Box) -> float:
    box = scale.box
    if scale.horizontal:
        strip = box._replace(left=min(box.left, frame.left), right=max(box.right, frame.right))
        inner = (word.box.y - box.y) * (frame.y - box.y) > 0 and abs(word.box.y - box.y) > scale.size
        return np.inf if word.angle else strip.gap(word.box) * (1 + inner) + 0.3 * abs(word.box.y - box.y)
    strip = box._replace(top=min(box.top, frame.top), bottom=max(box.bottom, frame.bottom))
    inner = (word.box.x - box.x) * (frame.x - box.x) > 0 and abs(word.box.x - box.x) > box.width
    if not word.angle and word.box.width > 22 * scale.size:
        return np.inf
    aside = 0.15 * min(abs(word.box.x - box.x), 3 * scale.size)
    return strip.gap(word.box) * (1 + inner) + aside + 0.03 * box.gap(word.box)


def _axis(scale: Scale, near: list[Word]) -> Axis:
    """The nearest words that together give a quantity and a unit, and do not contradict each other."""
    kept: list[Word] = []
    title = read_title([scale.suffix], scale.horizontal)
    for word in near[:5]:
        own = read_title([word.text], scale.horizontal)
        wider = read_title([scale.suffix, *(word.text for word in (*kept, word))], scale.horizontal)
        if title.unit and (wider.unit != title.unit or own.unit not in (None, title.unit)):
            continue
        if own.unit is None and title.unit and own.name and wider.name != own.name:
            continue
        outside = not scale.horizontal and scale.box.left - scale.size < word.box.x < scale.box.right + scale.size
        if wider != title or not kept or (outside and own.name == title.name):
            kept.append(word)
            title = wider
    return Axis(scale, *title, tuple(kept))
