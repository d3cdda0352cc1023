"""What each contour across the head curves stands for, by its label and by the lines of its style."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats
from .. import geometry
from ..axes.panels import Axis
from ..axes.titles import OTHER, read_title
from ..scene import Stroke, Word
from . import pointing
from .captions import Caption

PERCENTS = (5, 96)  # the figures that can be those of an efficiency contour
EFFICIENCY = re.compile(r"(?i)[%ηƞ]|\b(eta|eff|efic|rend|wirkungsgrad)")

_CLEARLY = 0.8
"""A difference of cost, in heights of text, that leaves no doubt."""
_STRAY = 1.2
"""A label that is so much further from its line than most are is that of a contour which was not found."""
_NPSHR_SPREAD = 3
"""A bare figure so many times the highest NPSHr that has a unit is no NPSHr, though all contours have one style."""
_ALONG, _OFF_LINE = 0.8, 2  # what a label on a contour costs over one at its end, and for each text height off it
_FAR = 2.8  # text heights; contours lie close together, so their labels stand nearer than those of curves
_MARGIN = 0.1  # text heights; a reading that gives the line another level must cost so much more
_FEW_LABELS = 3  # so few do not show how far from their lines the labels usually stand
_AS_NEAR = 0.6  # text heights; a label that is less far behind a line's nearest has as good a claim
_OUTDONE = 1.3  # where another style's figures are so many times as high, those are the efficiencies
_NPSH_REACH = 6  # text heights; the word NPSH heads the figures within this
_EQUAL_POWER = (-2.2, -0.3)  # slopes of log head over log flow; at a steady efficiency it would be -1

_Axes = tuple[Axis, Axis]
"""Those of flow and of head."""
_Labels = Mapping[Stroke, Sequence[Caption]]


class Level(NamedTuple):
    """What a contour stands for. Lines of equal power are `OTHER`: makers draw them loosely, to choose a motor by."""

    quantity: str
    value: float = 0.0


def is_percent(caption: Caption) -> bool:
    return caption.family in ("percent", "number") and PERCENTS[0] <= caption.number <= PERCENTS[1]


def read_levels(
    contours: Sequence[Stroke], figures: Sequence[Caption], axes: _Axes, around: Sequence[Word], size: float
) -> tuple[dict[Stroke, Level], set[Word]]:
    """The levels that are clear, and the words that label a contour. `around` are all words at the plot."""
    table = _settled(_costs(contours, figures, size))
    levels = _levels(_labels(table, contours, figures), axes, around)
    labels = _labels(_by_style(table, contours, figures, levels), contours, figures)
    return _levels(labels, axes, around), {caption.word for captions in labels.values() for caption in captions}


def _costs(contours: Sequence[Stroke], captions: Sequence[Caption], size: float) -> Floats:
    """How far each caption is from standing off each contour's two ends, or on it: three columns a contour."""
    table = np.empty((len(captions), 3 * len(contours)))
    for number, line in enumerate(contours):
        spots = geometry.resampled(line.points, 200)
        for row, caption in enumerate(captions):
            box = caption.word.box
            for side, tip in enumerate((spots, spots[::-1])):
                aim = tip[-1] + size * geometry.heading(tip, pointing.END_STRETCH * size)
                gap = geometry.gaps(box, tip[-1:])[0]
                table[row, 3 * number + side] = (0.5 * gap + 0.5 * np.hypot(aim[0] - box.x, aim[1] - box.y)) / size
            off_line = geometry.distances(np.array([[box.x, box.y]]), spots)[0]
            table[row, 3 * number + 2] = _ALONG + _OFF_LINE * off_line / size
    return table


def _settled(table: Floats) -> Floats:
    """The costs, with each place barred to far captions if it and its nearest caption are each other's best.

    Else the label of a contour that was not found would take the next one, and push each label on to its neighbour's.

    >>> _settled(np.array([[2.0, 9.0], [0.5, 1.5]])).tolist()
    [[inf, 9.0], [0.5, 1.5]]
    """
    if not table.size:
        return table
    mutual = table.argmin(axis=1)[table.argmin(axis=0)] == np.arange(table.shape[1])
    return np.where(mutual & (table > table.min(axis=0) + _CLEARLY), np.inf, table)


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
    for column, row in pointing.matched(table, far=_FAR, margin=0).items():
        # Rival readings matter only where they give the line another level.
        rival = table.copy()
        own = slice(column - column % 3, column - column % 3 + 3)
        rival[[caption.number == captions[row].number for caption in captions], own] = np.inf
        if pointing.total(rival, _FAR) - pointing.total(table, _FAR) >= _MARGIN:
            found.setdefault(contours[column // 3], []).append((float(table[row, column]), captions[row]))
    labels, costs = {}, [cost for offers in found.values() for cost, _ in offers]
    furthest = np.median(costs) + _STRAY if len(costs) > _FEW_LABELS else np.inf
    for line, offers in found.items():
        least = min(cost for cost, _ in offers)
        near = {caption.number for cost, caption in offers if cost < least + _AS_NEAR}
        if least < furthest and len(near) == 1:
            labels[line] = [caption for _, caption in offers if caption.number in near]
    return labels


def _levels(labels: _Labels, axes: _Axes, around: Sequence[Word]) -> dict[Stroke, Level]:
    """A figure with a unit says what it is. A bare one is what the figures on lines of its style are."""
    of_npshr = any("npsh" in word.text.casefold() for word in around) or _rise_with_flow(labels)
    units: dict[Stroke, Level] = {}
    for line, captions in labels.items():
        for caption in captions:
            if caption.family == "percent":
                units[line] = Level("efficiency", 0.01)
            elif caption.quantity == OTHER:
                units[line] = Level("npshr", caption.unit.factor) if caption.unit and of_npshr else Level(OTHER)
    levels = {}
    for line, captions in labels.items():
        kin = _kin(line, labels)
        of_suction = [other for other in kin if other in units and units[other].quantity == "npshr"]
        if captions[0].number > _NPSHR_SPREAD * max((labels[other][0].number for other in of_suction), default=np.inf):
            kin = [other for other in kin if other not in of_suction]
        kinds = {units[line]} if line in units else {units[other] for other in kin if other in units}
        kind = _bare_unit(kin, labels, axes, around) if not kinds else kinds.pop() if len(kinds) == 1 else Level("")
        if kind.quantity and (kind.quantity != "efficiency" or is_percent(captions[0])):
            levels[line] = kind._replace(value=kind.value * captions[0].number)
    return levels


def _rise_with_flow(labels: _Labels) -> bool:
    """Contours of a length that grows with flow are of NPSHr. Those of suction lift fall."""
    lengths = [own[0].number for line, own in sorted(labels.items(), key=lambda pair: pair[0].box.x) if own[0].unit]
    return len(lengths) > 1 and bool((np.diff(lengths) > 0).all())


def _kin(line: Stroke, labels: _Labels) -> list[Stroke]:
    return [other for other in labels if other.looks_like(line, in_width=False)]


def _bare_unit(kin: Sequence[Stroke], labels: _Labels, axes: _Axes, around: Sequence[Word]) -> Level:
    """What lines of one style stand for when none of their figures has a unit.

    They are efficiency, unless they slope as equal power does, stand by the word NPSH, or are outdone by another style.
    """
    if len(kin) > 1 and all(_follows_equal_power(line, axes) for line in kin):
        return Level(OTHER)

    def away(hint: Word) -> float:
        return min(hint.box.gap(caption.word.box) / caption.word.size for line in kin for caption in labels[line])

    highest = max(labels[line][0].number for line in kin)
    rivals = [line for line in labels if line not in kin and is_percent(labels[line][0]) and _kin(line, labels)[1:]]
    outdone = len(kin) > 1 and any(labels[line][0].number > _OUTDONE * highest for line in rivals)
    header = min((word for word in around if "npsh" in word.text.casefold()), key=away, default=None)
    reach = np.inf if outdone else min([_NPSH_REACH, *(away(word) for word in around if EFFICIENCY.search(word.text))])
    if header and away(header) < reach:
        unit = read_title([header.text], horizontal=False).unit
        return Level("npshr", unit.factor) if unit and unit.dimension == "length" else Level("")
    return Level("") if outdone else Level("efficiency", 0.01)


def _follows_equal_power(line: Stroke, axes: _Axes) -> bool:
    """Along such a line, head falls about as fast as flow rises."""
    x, y = line.points[[0, -1]].T
    flows, heads = axes[0].si(x), axes[1].si(y)
    return bool(_EQUAL_POWER[0] < np.log(heads[1] / heads[0]) / np.log(flows[1] / flows[0]) < _EQUAL_POWER[1])
