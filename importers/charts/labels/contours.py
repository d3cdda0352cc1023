"""Efficiency and NPSHr along each head curve, from the labelled contours that cross it and the marks on it.

A drawn contour is an ordered line, so its crossings are exact. Traced points without an order go through
`importers.merging.contours` instead.
"""

import dataclasses
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...tables.merging.contours import MIN_CROSSINGS
from .. import geometry
from ..axes.panels import Axis
from ..curves.drawn import DrawnCurve
from ..scene import Stroke, Word
from .captions import SURE, Caption
from .contents import STRAIGHT, Contents
from .contour_levels import EFFICIENCY, PERCENTS, Level, is_percent, read_levels
from .efficiency_marks import curves_of, efficiency_marks, without_strays

_LIMIT = re.compile(r"(?i)(q ?m[iíaá][nx]|m[iíaá][nx]\w*\.? (flow|q)|mcsf)")
_AROUND = 3  # text heights; a word this near to a frame may say what its contours are
_LOWEST_FIGURE = 2  # a smaller bare figure is not taken for a contour's
_MIN_CONTOUR = 2.2  # text heights; a smaller stroke is a notch or a sign
_MIN_LOOP = 5  # text heights; a contour that meets the head curves only once is curved, and this long
_MEETS = 0.45  # text heights; a contour that ends this near to a head curve meets it
_SHOW_STYLE = 3  # so many efficiency contours show their style, and lines of other styles are then not missed
_LOWEST_PEAK = 0.25  # bare figures that peak lower are not taken for efficiency
_MAX_NOTCH = 3.5  # text heights; larger strokes are not searched for notches
_OWN_HEAD = 0.02  # a share; a figure this near to the head at its mark is that head
_GRAZING = 1.04  # a ratio of flows; two crossings of one level within it are one touch
_STEEPEST_FALL = 3  # times the relative growth of flow; see `_within_reach`
_SLACK_BELOW, _SLACK_ABOVE = 0.8, 1.3  # factors on those bounds, since contours are drawn loosely


class Spot(NamedTuple):
    """A place on a head curve, with the flow there and the efficiency or NPSHr that the chart gives for it, in SI."""

    x: float
    flow: float
    value: float


@dataclasses.dataclass
class Isolines:
    """`spots` are by quantity and head curve. `unread` are figures at a head curve that gave no spot."""

    spots: dict[tuple[str, DrawnCurve], list[Spot]] = dataclasses.field(default_factory=dict)
    contours: dict[Stroke, Level] = dataclasses.field(default_factory=dict)
    unlabelled: list[Stroke] = dataclasses.field(default_factory=list)
    unread: dict[DrawnCurve, list[Word]] = dataclasses.field(default_factory=dict)
    doubtful: list[tuple[str, DrawnCurve]] = dataclasses.field(default_factory=list)
    """Where the figures do not follow a course that a pump can have."""
    sparse: list[tuple[str, DrawnCurve]] = dataclasses.field(default_factory=list)
    """Where they are too few for a curve."""
    words: set[Word] = dataclasses.field(default_factory=set)


def read_isolines(
    heads: Sequence[DrawnCurve], axis: Axis, own: Contents, wanted: Sequence[str], taken: set[Word | Stroke]
) -> Isolines:
    """The `wanted` quantities along head curves on an axis. Words and lines that are `taken` mean something else."""
    plot, size = own.plot, own.size
    around = [word for word in own.scene.words if plot.box.gap(word.box) < _AROUND * size and word not in plot.words]
    hinted = any(EFFICIENCY.search(word.text) for word in around)
    figures = [c for c in own.captions if c.word not in taken and c.number]
    figures = [c for c in figures if c.family != "number" or _LOWEST_FIGURE <= c.number <= PERCENTS[1]]
    lines = [
        line
        for line in own.lines
        if line not in taken and max(line.box.width, line.box.height) > _MIN_CONTOUR * size and not _is_limit(line, own)
    ]
    met = {line: [head.meets(line.points, _MEETS * size) for head in heads] for line in lines}
    contours = [line for line in lines if _is_contour(line, len(np.concatenate(met[line])), size)]
    levels, words = read_levels(contours, figures, (plot.flow, axis), around, size)
    found = Isolines(contours=levels, words=words)
    for line, level in found.contours.items():
        for head, places in zip(heads, met[line], strict=True):
            found.spots.setdefault((level.quantity, head), []).extend(_spot(head, x, level.value) for x in places)
    if "efficiency" in wanted:
        percents = [c for c in figures if is_percent(c) and c.word not in found.words]
        _add_marks(found, heads, axis, own, percents)
        if percents or found.words:
            known = [line for line, level in found.contours.items() if level.quantity == "efficiency"]
            found.unlabelled = [
                line
                for line in contours
                if line not in found.contours
                and (len(known) < _SHOW_STYLE or any(line.looks_like(other, in_width=False) for other in known))
            ]
    _sift(found, wanted)
    if not hinted and not any(_has_peak(spots) for (name, _), spots in found.spots.items() if name == "efficiency"):
        return _without_efficiency(found)
    return found


def _has_peak(spots: Sequence[Spot]) -> bool:
    """Figures that rise and then fall along a head curve are its efficiency, though nothing on the chart says so."""
    values = [spot.value for spot in spots]
    return max(values) > max(values[0], _LOWEST_PEAK) and values.index(max(values)) < len(values) - 1


def _without_efficiency(found: Isolines) -> Isolines:
    lines = [line for line, level in found.contours.items() if level.quantity == "efficiency"]
    return Isolines(
        {(name, head): spots for (name, head), spots in found.spots.items() if name != "efficiency"},
        {line: level for line, level in found.contours.items() if line not in lines},
        unlabelled=lines if len(lines) > 1 else [],
        words=found.words,
    )


def _spot(head: DrawnCurve, x: float, value: float) -> Spot:
    return Spot(float(x), max(float(head.plot.flow.si(np.array([x]))[0]), 0.0), value)


def _is_limit(line: Stroke, own: Contents) -> bool:
    """Whether a line ends at "Q min" or the like. It crosses the curves as a contour does, and may pass a figure."""
    ends = line.points[[0, -1]]
    return any(_LIMIT.match(word.text) and geometry.gaps(word.box, ends).min() < own.size for word in own.scene.words)


def _is_contour(line: Stroke, crossings: int, size: float) -> bool:
    """A straight line that reaches one head curve is more likely a leader."""
    curved = geometry.length(line.points) > _MIN_LOOP * size and not geometry.is_straight(line.points, STRAIGHT * size)
    return crossings >= (1 if curved else 2)


def _add_marks(
    found: Isolines, heads: Sequence[DrawnCurve], axis: Axis, own: Contents, percents: Sequence[Caption]
) -> None:
    """Efficiencies at notches on the curves, and the figures there that are illegible or have no clear place."""
    box, size = heads[0].plot.box, own.size
    short = [
        stroke
        for stroke in own.scene.strokes
        if box.holds(stroke.box.x, stroke.box.y) and max(stroke.box.width, stroke.box.height) < _MAX_NOTCH * size
    ]
    marks = efficiency_marks([head.points for head in heads], [caption.word for caption in percents], short)
    same = [abs(axis.scale.value(np.array([mark.y]))[0] / mark.percent - 1) < _OWN_HEAD for mark in marks]
    if sum(same) > max(len(same) / 2, 1):
        return  # a spreadsheet prints each point's own head beside it
    for mark in marks:
        head = heads[mark.curve]
        found.spots.setdefault(("efficiency", head), []).append(_spot(head, mark.x, mark.percent / 100))
        found.words.add(mark.word)
    words = [caption.word for caption in percents if marks or caption.family == "percent"]
    words += [
        word for word in own.scene.words if marks and word.confidence < SURE and box.holds(word.box.x, word.box.y)
    ]
    words = [word for word in words if word not in found.words]
    for word, curve in curves_of(words, [head.points for head in heads], short, marks).items():
        found.unread.setdefault(heads[curve], []).append(word)


def _sift(found: Isolines, wanted: Sequence[str]) -> None:
    """Keep the spots that make a curve."""
    given, found.spots = found.spots, {}
    for (quantity, head), spots in given.items():
        illegible = len(found.unread.get(head, ())) if quantity == "efficiency" else 0
        if quantity not in wanted or len(spots) <= illegible:  # if most are illegible, the others are not trusted
            continue
        kept = _plausible(sorted(spots), quantity)
        if len(kept) < len(spots):
            found.doubtful.append((quantity, head))
        if len(kept) >= MIN_CROSSINGS and len({spot.value for spot in kept}) > 1:
            found.spots[quantity, head] = kept
        elif len(spots) == 1 and quantity == "efficiency" and not found.contours:
            found.spots[quantity, head] = spots  # a selector marks only the best point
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
        pairs = [(a, b) for a, b in itertools.pairwise(some) if a.value != b.value or b.flow > _GRAZING * a.flow]
        steps = np.sign([b.value - a.value for a, b in pairs])
        return bool((np.diff(steps) <= 0).all()) and all(itertools.starmap(_within_reach, pairs))

    return without_strays(spots, sound)


def _within_reach(one: Spot, following: Spot) -> bool:
    """Efficiency rises no faster than flow does, and a parabola 80 % past its peak falls three times as fast."""
    growth = following.flow / max(one.flow, 1e-12)
    lowest = one.value * (_SLACK_BELOW - _STEEPEST_FALL * (growth - 1))
    return lowest < following.value < _SLACK_ABOVE * growth * one.value
