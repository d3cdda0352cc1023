"""The clues to which head curve each curve of efficiency, power or NPSHr belongs to."""

import dataclasses
import itertools
from collections.abc import Sequence

from ..axes.calibration import Plot
from ..axes.titles import OTHER
from ..curves.drawn import DrawnCurve, from_the_top
from ..keys import CurveKey
from . import physics, weights
from .axis_clues import on_axis
from .label_clues import FAMILIES
from .solver import Assignment, Choice

_OTHERS = ("efficiency", "power", "npshr", OTHER)
_SAME_END = 0.006  # of the greatest flow; curves that end this close together are taken to be one pump's
LATE_START = 0.1  # of a frame's width; a line that starts so far after the first head curve may be a contour
_AT_FRAME = 0.005  # of a frame's width; a curve that ends this near to its edge may just be cut off there
_FEW_HEADS = 2  # among more head curves, a diameter in a panel of one quantity names its trim by itself


def offer_pumps(problem: Assignment, curves: Sequence[DrawnCurve], head_plot: Plot) -> None:
    heads = [curve for curve in curves if curve.plot is head_plot and on_axis(problem, curve, "head")]
    others = [curve for curve in curves if on_axis(problem, curve, *_OTHERS)]
    widest = max((head.span for head in heads), default=0.0)
    labelled = {head for head in heads if problem.offered("build", head) or problem.offered("name", head)}
    long = [head for head in heads if head.span > widest / 2 or head in labelled]
    first = min((head.points[0, 0] for head in long), default=0.0)
    leading = [head for head in long if head.points[0, 0] < first + LATE_START * head_plot.box.width]
    if len(leading) == 1:
        _motor_pairs(problem, others)
        for curve in (curve for curve in others if curve is not leading[0]):
            problem.clue(weights.ONLY_PUMP, "The chart has one pump.", [Choice("pump", curve, leading[0])])
    for curve, head in itertools.product(others, long):
        if curve is not head:
            _offer_pump(problem, curve, head, long)
    for curve in others:
        problem.only_if(problem.offered("pump", curve), on_axis(problem, curve, *_OTHERS))
        if len(long) > _FEW_HEADS and len(curve.plot.axes) == 1:
            sized = [choice for choice in problem.offered("build", curve) if _key(choice).diameter]
            problem.at_most_one([*problem.offered("pump", curve), *sized])
            problem.clue(weights.SAME_LABEL, "", sized)
    _one_of_each(problem, others, long)
    _by_balance(problem, curves, long)
    powers = [curve for curve in others if on_axis(problem, curve, "power") and curve.plot is not head_plot]
    if len(powers) == len(long) > 1 and labelled.issuperset(long):
        for power, head in zip(from_the_top(powers), from_the_top(long), strict=True):
            reason = "The power curves are in the order of the head curves."
            problem.clue(weights.SAME_ORDER, reason, [Choice("pump", power, head)], on_axis(problem, power, "power"))


def _offer_pump(problem: Assignment, curve: DrawnCurve, head: DrawnCurve, heads: Sequence[DrawnCurve]) -> None:
    tie, is_head = [Choice("pump", curve, head)], on_axis(problem, head, "head")
    problem.only_if(tie, is_head)
    theirs = [choice for family in FAMILIES for choice in problem.offered(family, head)]
    # In a panel of one quantity, a diameter names the trim by itself. Weighing it against each head curve is slow.
    by_diameter = len(heads) > _FEW_HEADS and len(curve.plot.axes) == 1
    for label in (choice for family in FAMILIES for choice in problem.offered(family, curve)):
        if by_diameter and _key(label).diameter:
            continue
        same = [choice for choice in theirs if _key(label).within(_key(choice)) or _key(choice).within(_key(label))]
        problem.clue(weights.SAME_LABEL, "Its head curve has the same label.", tie, [label], same)
        differing = [choice for choice in theirs if choice.question == label.question and choice not in same]
        problem.clue(-weights.DECISIVE, "", tie, [label], differing)
    for in_dashes in (True, False):
        twins = [other for other in heads if other is not curve and _same_look(other, curve, in_dashes)]
        if twins == [head] and len(heads) > 1:
            problem.clue(weights.SAME_LOOK, "It is drawn as its head curve is.", tie)
            break
    greatest = max(other.flow[-1] for other in heads)
    inside = all(own.points[-1, 0] < own.plot.box.right - _AT_FRAME * own.plot.box.width for own in (curve, head))
    if inside and abs(head.flow[-1] - curve.flow[-1]) < _SAME_END * greatest:
        problem.clue(weights.SAME_END, "It ends at the same flow as its head curve.", tie)
    for axis in on_axis(problem, curve, "power"):
        best = physics.implied_efficiency(head.values(is_head[0].answer), curve.values(axis.answer))[1].max(initial=0)
        low, high = weights.PLAUSIBLE_EFFICIENCY
        if axis.answer.unit and len(curve.plot.axes) > 1 and not low < best < high:
            problem.clue(-weights.DECISIVE, "", tie, [axis])


def _key(label: Choice) -> CurveKey:
    return label.answer.key or CurveKey(label.answer.word.text)


def _same_look(head: DrawnCurve, curve: DrawnCurve, in_dashes: bool) -> bool:
    stroke = head.stroke if in_dashes else dataclasses.replace(head.stroke, dash=curve.stroke.dash)
    return stroke.looks_like(curve.stroke, in_width=False)


def _motor_pairs(problem: Assignment, curves: Sequence[DrawnCurve]) -> None:
    """Of one pump's two curves, the higher power or the lower efficiency includes the motor."""
    for (upper, lower), quantity in itertools.product(itertools.permutations(curves, 2), physics.WITH_MOTOR):
        high, low = on_axis(problem, upper, quantity), on_axis(problem, lower, quantity)
        if high and low and physics.differ_by_a_motor(upper.values(high[0].answer), lower.values(low[0].answer)):
            pump, motor = (low, high) if quantity == "power" else (high, low)
            problem.clue(
                weights.MOTOR_APART,
                "The curve beside it is the same with the motor.",
                [choice for choice in pump if choice.answer.name == quantity],
                [choice for choice in motor if choice.answer.name != quantity],
            )


def _one_of_each(problem: Assignment, others: Sequence[DrawnCurve], heads: Sequence[DrawnCurve]) -> None:
    """A pump has one curve of each quantity."""
    only = {c: axes[0].answer.name for c in others if len(axes := problem.offered("axis", c)) == 1}
    for name, head in itertools.product(dict.fromkeys(only.values()), heads):
        problem.at_most_one(Choice("pump", curve, head) for curve in only if only[curve] == name)
    for one, other in (pair for pair in itertools.combinations(others, 2) if not set(pair) <= only.keys()):
        for first, second in itertools.product(problem.offered("axis", one), problem.offered("axis", other)):
            if first.answer.name != second.answer.name or first.answer.name == "head":
                continue
            for head in (head for head in heads if head not in (one, other)):
                problem.clue(
                    -weights.DECISIVE, "", [Choice("pump", one, head)], [Choice("pump", other, head)], [first], [second]
                )


def _by_balance(problem: Assignment, curves: Sequence[DrawnCurve], heads: Sequence[DrawnCurve]) -> None:
    """Head, efficiency and power that balance are one pump's: both without the motor, or both with it."""
    for names in (("efficiency", "power"), tuple(physics.WITH_MOTOR.values())[::-1]):
        offers = [[c for head in heads for c in on_axis(problem, head, "head")]]
        offers += [
            [c for curve in curves for c in problem.offered("axis", curve) if c.answer.name == name and c.answer.unit]
            for name in names
        ]
        points = [[c.subject.values(c.answer) for c in some] for some in offers]
        for indices in physics.balanced(*points):
            head, efficiency, power = (some[index] for some, index in zip(offers, indices, strict=True))
            if len({head.subject, efficiency.subject, power.subject}) == 3:
                ties = [[Choice("pump", choice.subject, head.subject)] for choice in (efficiency, power)]
                for pair in ((efficiency, power), (power, efficiency)):
                    reason = "Head, efficiency and power balance."
                    problem.clue(weights.POWER_BALANCE / 2, reason, *([choice] for choice in pair), *ties)
