"""Puts scales, frames and titles together into panels, each with one flow axis and its vertical axes."""

import dataclasses
import itertools
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.units import Unit
from ..limits import Clock
from ..scene import Box, Scene, Word
from .frames import NEXT_ROW, find_frames, is_inset
from .gridlines import Gridlines
from .scale import MIN_LABELS, Scale
from .titles import LENGTH, Title, is_per_stage, may_title, read_title, shared_titles, with_time_base

_BEYOND = 10  # lengths of a scale; only two neighbouring ticks may be known, so a curve can run far past them
_GRIDLINE_SPAN = 0.4  # share of a frame; a line that crosses more of it is a gridline, and no tick mark
_ON_GRIDLINE = 0.001  # share of a scale's length; a tick so near to a gridline lies on it
_ON_GRID = 0.8  # share of a scale's ticks; with more on gridlines, the grid was drawn for this scale
_MAX_TITLE, _MAX_FAR_TITLE = 90, 30  # characters, near a scale and far from it; longer text is prose
_MAX_TITLE_WIDTH = 22  # text heights; wider horizontal text is a heading, and no title of a vertical scale
_TITLE_REACH = 7  # text heights; how far a title outside the frame may stand from its scale
_INSET_TITLE_REACH = 4  # text heights; less for a scale inside the frame, where the curves' labels stand too
_INNER_TITLE_REACH = 1  # text heights; the least where only the title is inside the frame
_FAR_TITLE_REACH = 14  # text heights; how far out in the margin a title is looked for, where no scale has a unit
_SLACK = 2  # text heights; a title may be so much further off than the nearest place for it
_IN_LINE, _INNER_SIDE = 0.5, 2  # times the gap; a title is likelier in line with a row, less so towards the frame
_OFF_ROW, _OFF_COLUMN = 0.3, 0.15  # times a title's offset across a scale; it chooses between parallel scales
_MAX_OFF_COLUMN = 3  # text heights; a larger offset adds nothing, since the gap already counts it
_FROM_LABELS = 0.03  # times the gap to the labels themselves; it breaks ties between scales along one side
_PAST_END, _PAST_BOTTOM = 0.15, 2  # times a title's distance past a column's end, and times that again under it
_UNDER_FRAME = 1.5  # text heights added; what stands under a frame is more often the title of its flow


@dataclasses.dataclass(frozen=True, eq=False)
class Axis:
    """A scale with its meaning. `name` is as in `titles.Title`, and `title` holds the words that gave it.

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
    def may_be_head(self) -> bool:
        return self.name in ("head", LENGTH)

    @property
    def per_stage(self) -> bool:
        return is_per_stage(" ".join(word.text for word in self.title))

    def si(self, places: Floats) -> Floats:
        """Values at places on the page, in SI. Without a unit they are as printed."""
        return self.scale.value(places) * self.factor * (self.unit.factor if self.unit else 1.0)

    def place(self, values: Floats) -> Floats:
        """The reverse of `si`."""
        return self.scale.place(values / self.factor / (self.unit.factor if self.unit else 1.0), beyond=_BEYOND)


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
    frames = find_frames(scene, scales, gridlines, clock, known)
    placed = [(scale, frame.box) for frame in frames for scale in (*frame.columns, *frame.rows)]
    axes = _titled(placed, scene.words, [frame.box for frame in frames])

    def along(box: Box, own: Sequence[Scale]) -> list[Axis]:
        return _of_frame([axes[scale] for scale in own], box, gridlines, scene.grain)

    panels = [Panel(box, along(box, rows), along(box, columns)) for box, columns, rows in frames]
    return sorted(panels, key=lambda panel: (panel.box.top, panel.box.left))


def _shared(axis: Axis) -> list[Axis]:
    """An axis for each quantity that the title of a vertical scale names."""
    if axis.scale.horizontal:
        return [axis]
    titles = max((shared_titles(word.text) for word in axis.title), key=len, default=[])
    return [Axis(axis.scale, *title, axis.title) for title in titles] or [axis]


def _of_frame(axes: Sequence[Axis], frame: Box, gridlines: Gridlines, grain: float) -> list[Axis]:
    """An axis for each quantity, those on the grid first."""
    found, any_outside = [], any(not _is_inside(axis.scale, frame) for axis in axes)
    for axis in itertools.chain.from_iterable(map(_shared, axes)):
        scale, lines = axis.scale, gridlines.across(axis.scale.horizontal)
        inside = is_inset(scale, frame) or (any_outside and _is_inside(scale, frame))
        if inside and not (axis.name and axis.title):
            continue  # figures in a frame, as stages at their curves are, are a scale only if a title says so
        low, high = (frame.top, frame.bottom) if scale.horizontal else (frame.left, frame.right)
        grid = lines.place[(np.minimum(lines.end, high) - np.maximum(lines.start, low)) > _GRIDLINE_SPAN * (high - low)]
        slack = max(_ON_GRIDLINE * (scale.high - scale.low), grain)
        near = np.abs(scale.places[:, None] - grid).min(axis=1, initial=np.inf) < slack
        found.append(dataclasses.replace(axis, on_grid=bool(len(near) >= MIN_LABELS and near.mean() > _ON_GRID)))
    return sorted(found, key=lambda axis: not axis.on_grid)


def _is_inside(scale: Scale, frame: Box) -> bool:
    return frame.top < scale.box.y < frame.bottom if scale.horizontal else frame.left < scale.box.x < frame.right


def _titled(placed: Sequence[tuple[Scale, Box]], words: Sequence[Word], frames: Sequence[Box]) -> dict[Scale, Axis]:
    """Each word that names a quantity or a unit goes to the nearest scale whose nearer words it does not contradict.

    A figure with a unit inside a frame, such as "15 kW", labels a contour.
    """
    labels = {word for scale, _ in placed for word in scale.words}
    offers: list[tuple[float, Word, Scale]] = []
    for whole in with_time_base([word for word in words if word not in labels and len(word.text) <= _MAX_TITLE]):
        for word in _parted(whole, [scale for scale, _ in placed]):
            inside = any(frame.grown(-word.size).holds(word.box.x, word.box.y) for frame in frames)
            near = []
            for scale, frame in placed:
                inset = is_inset(scale, frame)
                distance = scale.box.gap(word.box) if inset else _distance(word, scale, frame)
                reach = _INSET_TITLE_REACH if inset else _INNER_TITLE_REACH if inside else _TITLE_REACH
                figure = (inset or frame.holds(word.box.x, word.box.y)) and word.text[0].isdigit()
                if distance < reach * scale.size and not figure and may_title(word.text, scale.horizontal):
                    near.append((distance, scale))
            least = min((distance for distance, _ in near), default=0.0)
            offers += [(away, word, scale) for away, scale in near if away < least + _SLACK * scale.size]
    axes = {scale: Axis(scale, *read_title([scale.suffix], scale.horizontal)) for scale, _ in placed}
    taken: set[Word] = set()
    for _, word, scale in sorted(offers, key=lambda offer: offer[0]):
        if word not in taken and (wider := _with_word(axes[scale], word)):
            axes[scale] = wider
            taken.add(word)
    spare = [word for word in words if word not in labels and word not in taken and len(word.text) <= _MAX_FAR_TITLE]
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
            near = scale.box.gap(word.box) < _FAR_TITLE_REACH * scale.size
            fits = near and _is_in_margin(word, scale, frame) and may_title(word.text, scale.horizontal)
            over = frame.left < word.box.x < frame.right and 0 < frame.top - word.box.bottom < NEXT_ROW * scale.size
            fits |= over and not axis.name and own.name in ("efficiency", "npshr") and not scale.horizontal
        if fits and not axis.unit:
            axis = _with_word(axis, word) or axis
    return axis


def _is_in_margin(word: Word, scale: Scale, frame: Box) -> bool:
    if scale.horizontal:
        return abs(word.box.y - scale.box.y) < _SLACK * scale.size
    return frame.top - _SLACK * scale.size < word.box.y < frame.bottom


def _parted(word: Word, scales: Sequence[Scale]) -> list[Word]:
    """Titles over scales that stand side by side, as "METERS FEET" does, may have been read as one word."""
    box, texts = word.box, word.text.split()
    columns = [s for s in scales if not s.horizontal and box.left < s.box.right and s.box.left < box.right]
    if word.angle or len(texts) != 2 or sum(s.box.gap(box) < s.step + _SLACK * s.size for s in columns) < 2:
        return [word]
    if not all(read_title([text], horizontal=False).unit for text in texts):
        return [word]
    middle = box.left + box.width * (len(texts[0]) + 0.5) / len(word.text)
    boxes = box._replace(right=middle), box._replace(left=middle)
    return [dataclasses.replace(word, text=text, box=part) for text, part in zip(texts, boxes, strict=True)]


def _distance(word: Word, scale: Scale, frame: Box) -> float:
    """The gap between a word and a scale, made larger the less usual that place is for a title."""
    box = scale.box
    if scale.horizontal:
        strip = box._replace(left=min(box.left, frame.left), right=max(box.right, frame.right))
        inner = (word.box.y - box.y) * (frame.y - box.y) > 0 and abs(word.box.y - box.y) > scale.size
        in_line = word.box.top < box.y < word.box.bottom  # then the vertical scales may stand between
        gap = strip.gap(word.box) * (_IN_LINE if in_line else _INNER_SIDE if inner else 1)
        return np.inf if word.angle else gap + _OFF_ROW * abs(word.box.y - box.y)
    strip = box._replace(top=min(box.top, frame.top), bottom=max(box.bottom, frame.bottom))
    inner = (word.box.x - box.x) * (frame.x - box.x) > 0 and abs(word.box.x - box.x) > box.width
    if not word.angle and word.box.width > _MAX_TITLE_WIDTH * scale.size:
        return np.inf
    aside = _OFF_COLUMN * min(abs(word.box.x - box.x), _MAX_OFF_COLUMN * scale.size)
    # Of scales that stand above each other, a title is that of the one under it rather than over it.
    beyond = max(box.top - scale.step - word.box.bottom, _PAST_BOTTOM * (word.box.top - box.bottom - scale.step), 0.0)
    along = _FROM_LABELS * box.gap(word.box) + min(_PAST_END * beyond, _SLACK * scale.size)
    if word.box.y > max(box.bottom, frame.bottom):
        along += _UNDER_FRAME * scale.size
    return strip.gap(word.box) * (_INNER_SIDE if inner else 1) + aside + along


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
