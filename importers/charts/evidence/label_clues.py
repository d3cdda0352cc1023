"""The clues to which words label each line of a plot, and which row of a table it is."""

import dataclasses
import difflib
import itertools
import re
from collections.abc import Sequence

import numpy as np

from ..axes.titles import OTHER
from ..curves.drawn import DrawnCurve
from ..keys import CurveKey, compact, diameter_of
from ..labels import pointing
from ..labels.captions import WATER, Caption, is_designation
from ..labels.contents import Contents
from ..scene import Word
from ..tables.printed import TableRow
from . import physics, weights
from .axis_clues import on_axis
from .solver import Assignment, Choice

FAMILIES = ("build", "name", "motor", "figure")
"""The kinds of label, of which a curve has at most one each. A build is a diameter, a speed or a number of stages."""
_MAX_PERCENT = 100  # a bare figure up to this may be an efficiency, so it is not taken for a new diameter
_SMALLER, _LARGER = 0.75, 1.25  # times the chart's smallest and largest diameter; a further trim lies between
_SLOWEST = 0.5  # of the highest speed; a lower bare figure is not taken for one of its set
_MIN_POINTS = 3  # a curve must reach so many of a row's points, and half of them, to be compared with it
_SAME_START = 1  # text heights; the curves of a family that is not drawn to shut-off start so near to each other
_MISREAD = 0.92  # difflib's likeness of two names; above it, OCR may have made the one of the other


def offer_labels(problem: Assignment, own: Contents, curves: Sequence[DrawnCurve], builds: set[CurveKey]) -> None:
    """`builds` are those that the whole chart prints."""
    captions = [_as_build(caption, builds) for caption in own.captions]
    others = {c.key.named("") for c in captions if c.family == "build" and not c.key.diameter}
    if len(others) == 1 and any(c.key.diameter for c in captions):  # one speed among trims is that of them all
        captions = [c for c in captions if c.key.named("") not in others]
    captions = [_as_figure(caption, captions) for caption in captions]
    distances = pointing.costs([caption.word for caption in captions], curves, own.leaders, own.size)
    gains = weights.LABEL_AT_CURVE * (1 - np.log1p(distances) / np.log1p(weights.LABEL_REACH))
    if len(curves) == 1 and len(lone := [c for c in captions if c.family == "build"]) == 1:
        gains[captions.index(lone[0])] = weights.ONLY_LABEL
    offers = [(captions[row], curves[column], gains[row, column]) for row, column in np.argwhere(gains > 0)]
    uses: dict[tuple[Word, bool], list[Choice]] = {}
    for caption, curve, gain in offers:
        for choice in _offer(problem, caption, curve, float(gain), f'"{caption.word.text}" stands at it.', own):
            second_use = choice.question == "said" and caption.family != "quantity"  # "P2 Ø250" says two things
            uses.setdefault((caption.word, second_use), []).append(choice)
    for choices in uses.values():
        problem.at_most_one(choices)
    frequencies = own.frequencies
    for curve, caption in own.legend:
        if curve in curves and frequencies.get(curve) is not caption:
            _offer(problem, caption, curve, weights.LEGEND, f'The legend gives it "{caption.word.text}".', None)
    for family in FAMILIES:
        _alike(problem, family, own, curves)
    for curve in curves:
        problem.at_most_one([*problem.offered("figure", curve), *problem.offered("build", curve)])
        problem.at_most_one([*problem.offered("figure", curve), *problem.offered("name", curve)])
    _in_order(problem, curves)
    _names_in_order(problem, own, curves)


def _as_build(caption: Caption, builds: set[CurveKey]) -> Caption:
    """A bare figure may repeat a label of the chart, or stand among its diameters and have lost its sign."""
    if caption.family != "number" or caption.number <= 0:
        return caption
    diameter, sizes = diameter_of(f"{caption.number:g}", None), [key.diameter for key in builds if key.diameter]
    among = sizes and caption.number > _MAX_PERCENT and _SMALLER * min(sizes) < diameter < _LARGER * max(sizes)
    if diameter in sizes or among:
        return dataclasses.replace(caption, family="build", key=CurveKey(diameter=diameter))
    if any(key.speed == caption.number for key in builds):
        return dataclasses.replace(caption, family="build", key=CurveKey(speed=caption.number))
    return caption


def _as_figure(caption: Caption, captions: Sequence[Caption]) -> Caption:
    """Of a set of speeds, only the highest may have its unit."""
    speed = caption.key.speed
    if not speed or sum(bool(other.key.speed) for other in captions) > 1:
        return caption
    lower = [c for c in captions if c.family == "number" and _SLOWEST * speed < c.number < speed and not c.number % 10]
    return dataclasses.replace(caption, family="number", number=speed) if len(lower) > 1 else caption


def _offer(
    problem: Assignment, caption: Caption, curve: DrawnCurve, gain: float, reason: str, own: Contents | None
) -> list[Choice]:
    """The ways in which a caption may speak of a curve. Without `own` it does so by the legend."""
    axes, heads, found = problem.offered("axis", curve), on_axis(problem, curve, "head"), []
    if said := caption.quantity:
        named = on_axis(problem, curve, said)
        if said in physics.WITH_MOTOR and re.search(r"(?i)2|₂|shaft|pump|hydr", caption.word.text):
            named = [choice for choice in named if choice.answer.name != physics.WITH_MOTOR[said]]
        has_axis = any(physics.kind(axis.name) == physics.kind(said) for axis in curve.plot.axes)
        fitting = axes if said == WATER else named if has_axis and said != OTHER else named or [Choice("axis", curve)]
        if fitting and (said != OTHER or curve.may_be_isoline):
            found.append(Choice("said", curve, caption))
            beside_head = bool(heads) and not named and not curve.may_be_isoline and own is not None
            beside_head &= said not in ("several", "liquid")  # such a curve is one of head itself
            problem.clue(gain * (weights.WEAK_LABEL if beside_head else 1), reason, found[-1:])
            if said == OTHER and own and 1 < sum(bool(c.stroke.dash) for c in own.curves) < len(own.curves):
                problem.clue(weights.DASHED_CONTOUR * (1 if curve.stroke.dash else -1), "", found[-1:])
            problem.only_if(found[-1:], fitting)
    family = _family(caption, curve, own)
    # A figure along a curve is more often an efficiency than one at its end is.
    along = family == "figure" and own and not pointing.is_at_end(caption.word, curve, own.size)
    if family and axes and not (along and own and curve.may_be_isoline and _starts_late(curve, own)):
        found.append(Choice(family, curve, caption))
        gain *= weights.WEAK_LABEL if along else 1
        problem.clue(gain * (1 if family in ("build", "name") else weights.WEAK_LABEL), reason, found[-1:])
        problem.only_if(found[-1:], axes)
        if heads and family == "name" and has_rated_point(caption.key.name, curve.values(heads[0].answer)):
            problem.clue(weights.RATED_POINT, "The flow and head in its name lie on it.", found[-1:])
        if own and (side := pointing.side_of(caption.word, curve)):
            problem.clue(weights.SAME_SIDE, "", found[-1:], [Choice("side", own.plot, side)])
    return found


def _starts_late(curve: DrawnCurve, own: Contents) -> bool:
    first = min(other.points[0, 0] for other in own.curves)
    return bool(curve.points[0, 0] > first + _SAME_START * own.size)


def _family(caption: Caption, curve: DrawnCurve, own: Contents | None) -> str:
    if caption.family in ("number", "percent"):
        return "figure" if caption.number > 0 else ""
    if caption.family == "name":
        return "name" if is_designation(caption.key.name) or own is None else ""
    return "build" if caption.family == "build" else "motor" if caption.key and not curve.may_be_isoline else ""


def has_rated_point(name: str, head: physics.Points, within: float = weights.RATED_WITHIN) -> bool:
    """Whether a name of three figures or more holds a flow in m³/h and then a head in metres that lie on a curve."""
    figures = [float(figure) for figure in re.findall(r"\d+(?:\.\d+)?", name)]
    pairs = itertools.pairwise(figures)
    return len(figures) > 2 and any(abs(np.interp(q / 3600, *head, 0, 0) - h) < within * h for q, h in pairs)


def _alike(problem: Assignment, family: str, own: Contents, curves: Sequence[DrawnCurve]) -> None:
    """If a kind of label is used for a plot's head curves, it is expected of each."""
    used = [Choice(f"uses {family}", own.plot, True)]
    if not any(problem.offered(family, curve) for curve in curves):
        return
    for curve in curves:
        if heads := on_axis(problem, curve, "head"):
            problem.only_if(problem.offered(family, curve), used)
            problem.clue(weights.UNLABELLED, "", heads, [Choice(family, curve)], used)
            if family == "name":
                problem.clue(weights.UNNAMED_BUILD, "", problem.offered("build", curve), [Choice(family, curve)], used)


def _in_order(problem: Assignment, curves: Sequence[DrawnCurve]) -> None:
    """A larger trim, a higher speed or more stages give more head and draw more power."""
    labelled = [curve for curve in curves if problem.offered("build", curve)]
    for upper, lower in (pair for pair in itertools.permutations(labelled, 2) if pair[0].above(pair[1]) > 0):
        for choice in problem.offered("build", upper):
            key, below = choice.answer.key, problem.offered("build", lower)
            larger = [c for c in below if c.answer.key.name == key.name and c.answer.key.rank >= key.rank]
            for quantity in ("head", "power"):
                both = (on_axis(problem, curve, quantity) for curve in (upper, lower))
                problem.clue(weights.OUT_OF_ORDER, "", [choice], larger, *both)


def _names_in_order(problem: Assignment, own: Contents, curves: Sequence[DrawnCurve]) -> None:
    """Where names differ in one figure, it mostly rises from the lowest curve to the highest, and else it falls."""
    falling = Choice("figures fall", own.plot, True)
    problem.clue(weights.FIGURES_IN_ORDER, "", [falling])
    named = [curve for curve in curves if problem.offered("name", curve)]
    for upper, lower in itertools.permutations(named, 2):
        if 0 < upper.above(lower) < weights.LABEL_REACH * own.size:
            for high in problem.offered("name", upper):
                steps = {
                    low: _step(low.answer.key.name, high.answer.key.name) for low in problem.offered("name", lower)
                }
                for sign, way in ((-1, falling._replace(answer=None)), (1, falling)):
                    problem.clue(
                        weights.FIGURES_IN_ORDER, "", [high], [low for low in steps if steps[low] == sign], [way]
                    )


def _step(one: str, other: str) -> int:
    """1 if a name's only difference from another is a smaller figure, -1 if it is a larger one, else 0."""
    ours, theirs = (re.split(r"(\d+)", name) for name in (one, other))
    differing = [(a, b) for a, b in zip(ours, theirs, strict=False) if a != b]
    if len(ours) != len(theirs) or len(differing) != 1 or not all(map(str.isdecimal, differing[0])):
        return 0
    return 1 if int(differing[0][0]) < int(differing[0][1]) else -1


def offer_rows(problem: Assignment, curves: Sequence[DrawnCurve], rows: Sequence[TableRow]) -> None:
    """A table's row is the curve that passes through its figures, the more surely if both have one name."""
    for row in (row for row in rows if "head" in row.values):
        found = []
        for curve in curves:
            for axis in on_axis(problem, curve, "head"):
                errors = physics.head_errors(curve.values(axis.answer), (row.flow, row.values["head"]))
                too_few = len(errors) < max(_MIN_POINTS, len(row.flow) / 2)
                if too_few or (error := np.sort(errors)[-2]) > weights.TABLE_AGREES:  # the worst point is forgiven
                    continue
                found.append(choice := Choice("row", curve, row))
                gain = weights.MATCHES_TABLE * (1 - weights.TABLE_MISS * error / weights.TABLE_AGREES)
                problem.clue(gain, "It passes through the figures of a table.", [choice])
                problem.only_if([choice], [axis])
                if row.key.name:
                    for label in problem.offered("name", curve):
                        sign = 1 if any(is_name_of(label.answer, name) for name in row.names) else -1
                        points = sign * weights.TABLE_NAME * weights.MATCHES_TABLE
                        problem.clue(points, "The table has its name.", [choice], [label])
                break
        problem.at_most_one(found)


def weigh_shutoff_heads(problem: Assignment, curves: Sequence[DrawnCurve], rows: Sequence[TableRow]) -> None:
    """A table of each pump's greatest head tells which of some crossing curves a name is for."""
    listed = {
        name: float(row.facts["shutoff_head"]) for row in rows if "shutoff_head" in row.facts for name in row.names
    }
    for curve in (curve for curve in curves if not curve.may_be_isoline):
        for label, axis in itertools.product(problem.offered("name", curve), on_axis(problem, curve, "head")[:1]):
            top = curve.values(axis.answer)[1].max()
            if miss := [
                abs(top / head - 1) for name, head in listed.items() if is_variant(name, label.answer.key.name)
            ]:
                points = weights.LISTED_HEAD * max(1 - min(miss) / weights.LISTED_WITHIN, -1)
                problem.clue(points, "A table gives this greatest head for its name.", [label])


def is_name_of(label: Caption, name: str) -> bool:
    """Whether a label can be a table's name for the pump, its start or its end, or that name slightly misread."""
    ours, theirs = compact(label.key.name), compact(name)
    misread = label.word.confidence < 1 and difflib.SequenceMatcher(None, ours, theirs).ratio() > _MISREAD
    return label.key.within(CurveKey(name) | label.key) or is_variant(name, label.key.name) or misread


def is_variant(name: str, of: str) -> bool:
    """Whether a name is another, perhaps with a code after it.

    >>> is_variant("SUPRA25/1230", "SUPRA 25"), is_variant("SUPRA250", "SUPRA 25")
    (True, False)
    """
    return any(compact(name[: end.start()]) == compact(of) for end in re.finditer(r"[/(]| \D|$", name))
