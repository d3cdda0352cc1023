"""Efficiency and NPSHr along each head curve, from the labelled contours that cross it and the marks on it.

A drawn contour is an ordered line, so its crossings are exact. Traced points without an order go through
`importers.merging.contours` instead.
"""

import dataclasses
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ..merging.contours import FEWEST
from . import geometry, pointing
from .axis_titles import OTHER, read_title
from .captions import SURE, Caption
from .contents import Contents
from .marks import efficiency_marks, without_strays
from .scene import Stroke, Word
from .traces import Trace

_PERCENTS = (5, 96)
_LIMIT = re.compile(r"(?i)(q ?m[iíaá][nx]|m[iíaá][nx]\w*\.? (flow|q)|mcsf)")
_EFFICIENCY = re.compile(r"(?i)[%ηƞ]|\b(eta|eff|efic|rend|wirkungsgrad)")


class Spot(NamedTuple):
    """A place on a head curve, with the flow there and the efficiency or NPSHr that the chart gives for it, in SI."""

    x: float
    flow: float
    value: float


class Level(NamedTuple):
    """What a contour stands for. Lines of equal power are `OTHER`: makers draw them loosely, to choose a motor by."""

    quantity: str
    value: float = 0.0


@dataclasses.dataclass
class Isolines:
    """`spots` are by quantity and head curve. `unread` are figures at a head curve that gave no spot."""

    spots: dict[tuple[str, Trace], list[Spot]] = dataclasses.field(default_factory=dict)
    contours: dict[Stroke, Level] = dataclasses.field(default_factory=dict)
    unlabelled: list[Stroke] = dataclasses.field(default_factory=list)
    unread: dict[Trace, list[Word]] = dataclasses.field(default_factory=dict)
    doubtful: list[tuple[str, Trace]] = dataclasses.field(default_factory=list)
    """Where the figures do not follow a course that a pump can have."""
    sparse: list[tuple[str, Trace]] = dataclasses.field(default_factory=list)
    """Where they are too few for a curve."""
    words: set[Word] = dataclasses.field(default_factory=set)


def read_isolines(heads: Sequence[Trace], own: Contents, wanted: Sequence[str]) -> Isolines:
    """The `wanted` quantities, which the chart has no curves of. `own` are the contents of its head plot."""
    plot, size = heads[0].plot, own.size
    labels = {word for trace in own.traces if trace.axes for word in trace.labels}
    around = [word for word in own.scene.words if plot.box.gap(word.box) < 3 * size and word not in plot.words]
    hinted = any(_EFFICIENCY.search(word.text) for word in around)
    figures = [c for c in own.captions if c.word not in labels and c.number]
    curves = {trace.stroke for trace in own.traces if trace.axes or trace.said not in ("", OTHER)}
    lines = [
        line
        for line in own.lines
        if line not in curves and max(line.box.width, line.box.height) > 2.2 * size and not _is_limit(line, own)
    ]
    met = {line: [head.meets(line.points, 0.45 * size) for head in heads] for line in lines}
    contours = [line for line in lines if _is_contour(line, len(np.concatenate(met[line])), size)]
    table = _costs(contours, figures, size)
    levels = _levels(_labels(table, contours, figures), heads[0], around)
    labelled = _labels(_by_style(table, contours, figures, levels), contours, figures)
    found = Isolines(contours=_levels(labelled, heads[0], around))
    found.words = {caption.word for captions in labelled.values() for caption in captions}
    for line, level in found.contours.items():
        for head, places in zip(heads, met[line], strict=True):
            found.spots.setdefault((level.quantity, head), []).extend(_spot(head, x, level.value) for x in places)
    if "efficiency" in wanted:
        percents = [c for c in figures if _is_percent(c) and c.word not in found.words]
        _add_marks(found, heads, own, percents)
        if percents or found.words:
            known = [line for line, level in found.contours.items() if level.quantity == "efficiency"]
            found.unlabelled = [
                line
                for line in contours
                if line not in found.contours
                and (len(known) < 3 or any(line.looks_like(other, in_width=False) for other in known))
            ]
    _sift(found, wanted)
    if not hinted and not any(_has_peak(spots) for (name, _), spots in found.spots.items() if name == "efficiency"):
        return _without_efficiency(found)
    return found


def _has_peak(spots: Sequence[Spot]) -> bool:
    """Figures that rise and then fall along a head curve are its efficiency, though nothing on the chart says so."""
    return max(spot.value for spot in spots) > max(spots[0].value, spots[-1].value, 0.25)


def _without_efficiency(found: Isolines) -> Isolines:
    lines = [line for line, level in found.contours.items() if level.quantity == "efficiency"]
    return Isolines(
        {(name, head): spots for (name, head), spots in found.spots.items() if name != "efficiency"},
        {line: level for line, level in found.contours.items() if line not in lines},
        unlabelled=lines if len(lines) > 1 else [],
        words=found.words,
    )


def _spot(head: Trace, x: float, value: float) -> Spot:
    return Spot(float(x), max(float(head.plot.flow.si(np.array([x]))[0]), 0.0), value)


def _is_percent(caption: Caption) -> bool:
    return caption.family in ("percent", "number") and _PERCENTS[0] <= caption.number <= _PERCENTS[1]


def _is_limit(line: Stroke, own: Contents) -> bool:
    """Whether a line ends at "Q min" or the like. It crosses the curves as a contour does, and may pass a figure."""
    ends = line.points[[0, -1]]
    return any(_LIMIT.match(word.text) and geometry.gaps(word.box, ends).min() < own.size for word in own.scene.words)


def _is_contour(line: Stroke, crossings: int, size: float) -> bool:
    """A straight line that reaches one head curve is more likely a leader."""
    curved = geometry.length(line.points) > 5 * size and not geometry.is_straight(line.points, 0.1 * size)
    return crossings >= (1 if curved else 2)


def _costs(contours: Sequence[Stroke], captions: Sequence[Caption], size: float) -> Floats:
    """How far each caption is from standing off each contour's two ends, or on it: three columns a contour."""
    table = np.empty((len(captions), 3 * len(contours)))
    for number, line in enumerate(contours):
        spots = geometry.resampled(line.points, 200)
        for row, caption in enumerate(captions):
            box = caption.word.box
            for side, tip in enumerate((spots, spots[::-1])):
                aim = tip[-1] + size * geometry.heading(tip, 2 * size)
                gap = geometry.gaps(box, tip[-1:])[0]
                table[row, 3 * number + side] = (0.5 * gap + 0.5 * np.hypot(aim[0] - box.x, aim[1] - box.y)) / size
            table[row, 3 * number + 2] = 0.8 + 2 * geometry.distances(np.array([[box.x, box.y]]), spots)[0] / size
    return table


def _by_style(
    table: Floats, contours: Sequence[Stroke], captions: Sequence[Caption], levels: Mapping[Stroke, Level]
) -> Floats:
    """The costs, where a line takes no label of another quantity than that which the lines of its style have."""
    table = table.copy()
    for number, line in enumerate(contours):
        kin = [level.quantity for other, level in levels.items() if other is not line and other.looks_like(line)]
        if len(kin) > 1 and len(set(kin)) == 1:
            alien = [_quantity(caption) not in ("", kin[0]) for caption in captions]
            table[alien, 3 * number : 3 * number + 3] = np.inf
    return table


def _quantity(caption: Caption) -> str:
    """What a figure's own unit says."""
    return "efficiency" if caption.family == "percent" else "npshr" if caption.unit else caption.quantity


def _labels(table: Floats, contours: Sequence[Stroke], captions: Sequence[Caption]) -> dict[Stroke, list[Caption]]:
    """A contour with two different labels gets none."""
    found: dict[Stroke, list[tuple[float, Caption]]] = {}
    for column, row in pointing.matched(table, far=2.8, margin=0).items():
        # Rival readings matter only where they give the line another level.
        rival = table.copy()
        own = slice(column - column % 3, column - column % 3 + 3)
        rival[[caption.number == captions[row].number for caption in captions], own] = np.inf
        if pointing.total(rival, 2.8) - pointing.total(table, 2.8) >= 0.1:
            found.setdefault(contours[column // 3], []).append((float(table[row, column]), captions[row]))
    labels = {}
    for line, offers in found.items():
        least = min(cost for cost, _ in offers)
        if len(near := {caption.number for cost, caption in offers if cost < least + 0.6}) == 1:
            labels[line] = [caption for _, caption in offers if caption.number in near]
    return labels


def _levels(labelled: Mapping[Stroke, Sequence[Caption]], head: Trace, around: Sequence[Word]) -> dict[Stroke, Level]:
    """A figure with a unit says what it is. A bare one is what the figures on lines of its style are."""
    headers = [word for word in around if "npsh" in word.text.casefold()]
    units: dict[Stroke, Level] = {}
    for line, captions in labelled.items():
        for caption in captions:
            if caption.family == "percent":
                units[line] = Level("efficiency", 0.01)
            elif caption.quantity == OTHER:
                units[line] = Level("npshr", caption.unit.factor) if caption.unit and headers else Level(OTHER)
    levels = {}
    for line, captions in labelled.items():
        kin = [other for other in labelled if other.looks_like(line, in_width=not head.plot.grain)]
        words = [caption.word for other in kin for caption in labelled[other]]
        kinds = {units[line]} if line in units else {units[other] for other in kin if other in units}
        if not kinds:
            kinds = {_bare_unit(kin, words, head, headers, around)}
        kind = kinds.pop() if len(kinds) == 1 else Level("")
        if kind.quantity and (kind.quantity != "efficiency" or _is_percent(captions[0])):
            levels[line] = kind._replace(value=kind.value * captions[0].number)
    return levels


def _bare_unit(
    kin: Sequence[Stroke], words: Sequence[Word], head: Trace, headers: Sequence[Word], around: Sequence[Word]
) -> Level:
    """What lines of one style stand for when none of their figures has a unit: by their slope, or the nearest word."""
    if len(kin) > 1 and all(_follows_equal_power(line, head) for line in kin):
        return Level(OTHER)

    def away(hint: Word) -> float:
        return min(hint.box.gap(word.box) / word.size for word in words)

    header = min(headers, key=away, default=None)
    rivals = (away(word) for word in around if _EFFICIENCY.search(word.text))
    if header and away(header) < min(6, min(rivals, default=np.inf)):
        unit = read_title([header.text], level=False).unit
        return Level("npshr", unit.factor) if unit and unit.dimension == "length" else Level("")
    return Level("efficiency", 0.01)


def _follows_equal_power(line: Stroke, head: Trace) -> bool:
    """Along such a line, head falls about as fast as flow rises."""
    x, y = line.points[[0, -1]].T
    flows, heads = head.plot.flow.si(x), head.axes[0].si(y)
    return bool(-2.2 < np.log(heads[1] / heads[0]) / np.log(flows[1] / flows[0]) < -0.3)


def _add_marks(found: Isolines, heads: Sequence[Trace], own: Contents, percents: Sequence[Caption]) -> None:
    """Efficiencies at notches on the curves, and the figures there that are illegible or have no clear place."""
    box, size = heads[0].plot.box, own.size
    short = [
        stroke
        for stroke in own.scene.strokes
        if box.holds(stroke.box.x, stroke.box.y) and max(stroke.box.width, stroke.box.height) < 3.5 * size
    ]
    marks = efficiency_marks([head.points for head in heads], [caption.word for caption in percents], short)
    for mark in marks:
        head = heads[mark.curve]
        found.spots.setdefault(("efficiency", head), []).append(_spot(head, mark.x, mark.percent / 100))
        found.words.add(mark.word)
    words = [caption.word for caption in percents if marks or caption.family == "percent"]
    words += [
        word for word in own.scene.words if marks and word.confidence < SURE and box.holds(word.box.x, word.box.y)
    ]
    lines = [geometry.resampled(head.points, 200) for head in heads]
    for word in words:
        gaps = [geometry.gaps(word.box, line).min() for line in lines]
        if word not in found.words and min(gaps) < 1.2 * size:
            found.unread.setdefault(heads[int(np.argmin(gaps))], []).append(word)


def _sift(found: Isolines, wanted: Sequence[str]) -> None:
    """Keep the spots that make a curve."""
    given, found.spots = found.spots, {}
    for (quantity, head), spots in given.items():
        if quantity not in wanted or not spots:
            continue
        kept = _plausible(sorted(spots), quantity)
        if len(kept) < len(spots):
            found.doubtful.append((quantity, head))
        if len(kept) >= FEWEST and len({spot.value for spot in kept}) > 1:
            found.spots[quantity, head] = kept
        elif len(kept) == len(spots):
            found.sparse.append((quantity, head))


def _plausible(spots: list[Spot], quantity: str) -> list[Spot]:
    """The spots that a pump can have: efficiency has one peak, and NPSHr one trough.

    >>> spots = [Spot(flow, flow, value) for flow, value in enumerate([0.4, 0.5, 0.15, 0.6, 0.7, 0.65], 3)]
    >>> [spot.value for spot in _plausible(spots, "efficiency")]
    [0.4, 0.5, 0.6, 0.7, 0.65]
    """

    def sound(some: list[Spot]) -> bool:
        if quantity == "npshr":
            steps = np.sign(np.diff([spot.value for spot in some]))
            return bool((np.diff(steps[steps != 0]) >= 0).all())
        # A contour that grazes the curve meets it twice in one place. Else a level comes again only across the peak.
        pairs = [(a, b) for a, b in itertools.pairwise(some) if a.value != b.value or b.flow > 1.04 * a.flow]
        steps = np.sign([b.value - a.value for a, b in pairs])
        return bool((np.diff(steps) <= 0).all()) and all(itertools.starmap(_within_reach, pairs))

    return without_strays(spots, sound)


def _within_reach(one: Spot, following: Spot) -> bool:
    """Efficiency rises no faster than flow does, and a parabola 80 % past its peak falls three times as fast."""
    growth = following.flow / max(one.flow, 1e-12)
    return one.value * (0.8 - 3 * (growth - 1)) < following.value < 1.3 * growth * one.value
