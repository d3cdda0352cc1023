"""The clues to which axis each line of a plot is on, if it is a pump's curve at all."""

import dataclasses
import itertools
import re
from collections.abc import Callable, Sequence

import numpy as np

from .. import geometry
from ..axes.panels import Axis
from ..axes.titles import LENGTH, OTHER
from ..curves.drawn import DrawnCurve
from ..labels.contents import Contents
from ..labels.pointing import is_vivid
from ..scene import Stroke, same_colour
from . import physics, weights
from .solver import Assignment, Choice

_STYLES: tuple[Callable[[Stroke, Stroke], bool], ...] = (
    Stroke.looks_like,
    Stroke.same_dashes,
    lambda one, other: same_colour(one.colour, other.colour),
)
_BEYOND = 1.5  # steps of a scale; a curve may run so far past its last label
_MOSTLY_ON, _MOSTLY_OFF = 0.2, 0.5  # shares of a line beyond a scale; it is plainly its own, and cannot be
_AT_REST, _REST_PENALTY = 0.1, 5  # efficiency aims below this share of its peak at no flow; its score's fall above
_UPWARDS = 0.06  # a sag, as `DrawnCurve.bend` measures it; NPSHr sags more, and power less
_LATER = 3  # text heights; a contour starts at least so far to the right of a head curve's start
_ON_CURVE = 0.6  # text heights; a line's end that is this near to a head curve lies on it
_WIDER = 1.5  # a line so many times as wide as a head curve is not its contour
_SAGS = -0.03  # a bend below this is that of a line of equal power


def on_axis(problem: Assignment, curve: DrawnCurve, *names: str) -> list[Choice]:
    """The choices that put a curve on an axis of one of these names or kinds."""
    return [c for c in problem.offered("axis", curve) if c.answer.name in names or physics.kind(c.answer.name) in names]


def offer_axes(problem: Assignment, own: Contents, curves: Sequence[DrawnCurve], first: bool) -> None:
    """`first` says that the plot leads its chart."""
    axes = _meanings(own, first)
    several = len({axis.scale for axis in axes}) > 1 or len({physics.kind(axis.name) for axis in axes}) > 1
    longest = max((curve.span for curve in curves), default=0.0)
    for curve, (axis, prior) in itertools.product(curves, axes.items()):
        points, quantity = curve.values(axis), physics.kind(axis.name)
        if not physics.is_shaped(quantity, points) or (several and _off_scale(curve, axis) > _MOSTLY_OFF):
            continue
        choice = [Choice("axis", curve, axis)]
        from_shutoff = quantity == "head" and not curve.may_be_isoline  # a small pump's curve is narrow, but tall
        extent = max(curve.span, float(np.ptp(curve.points[:, 1]))) if from_shutoff else curve.span
        long = extent > weights.SHORT * longest
        problem.clue(weights.LONG_LINE * (1 if long else -1), "It has the shape of such a curve.", choice)
        problem.clue(prior, "", choice)
        if several:
            if not physics.is_shaped(quantity, points, usual=True):
                problem.clue(weights.ODD_SHAPE, "", choice)
            problem.clue(weights.OFF_SCALE * _off_scale(curve, axis), "", choice)
            bend = _bends_as(quantity, curve, points)
            problem.clue(weights.TYPICAL_BEND * bend, "It bends as such curves do.", choice)
            if _tinted(axis, curve):
                problem.clue(weights.AXIS_COLOUR, "Its axis is printed in its colour.", choice)
    if several:
        _share_out(problem, curves, list(axes))
    for (one, other), (shaft, motor) in itertools.product(
        itertools.permutations(curves, 2), physics.WITH_MOTOR.items()
    ):
        without = [choice for choice in problem.offered("axis", one) if choice.answer.name == shaft]
        problem.clue(weights.MIXED_WITH_MOTOR, "", without, on_axis(problem, other, motor))
    _contours(problem, curves, own.size)


def _meanings(own: Contents, first: bool) -> dict[Axis, float]:
    """What the plot's scales may stand for, each with the points that it starts with."""
    found: dict[Axis, float] = {}
    trims = len({caption.key.diameter for caption in own.captions} - {None}) > physics.FEW_TRIMS
    for axis in own.plot.axes:
        name, quantity = axis.name, physics.kind(axis.name)
        if name == LENGTH:
            # A bare "m" is head if anything falls along it. Beside a head axis it could be, say, suction lift.
            falling = (c for c in own.curves if physics.is_shaped("head", c.values(axis)))
            falls = any(_off_scale(curve, axis) < _MOSTLY_ON for curve in falling)
            beside = any(other.name == "head" for other in own.plot.axes)
            name = OTHER if beside or (falls and not first) else "head" if falls else "npshr"
        found[dataclasses.replace(axis, name=name)] = weights.UNTITLED_AXIS if name == OTHER else 0.0
        if any(other.name == axis.name and other.on_grid for other in own.plot.axes) and not axis.on_grid:
            found[[*found][-1]] += weights.OFF_THE_GRID
        if name in (quantity, physics.WITH_MOTOR.get(quantity)) and quantity in physics.WITH_MOTOR and not trims:
            stated = name != quantity or any(re.search(r"(?i)p ?[2₂]|shaft", word.text) for word in axis.title)
            other = physics.WITH_MOTOR[quantity] if name == quantity else quantity
            found[dataclasses.replace(axis, name=other)] = weights.INCLUDES_MOTOR * (2 if stated else 1)
    return found


def _off_scale(curve: DrawnCurve, axis: Axis) -> float:
    """The share of a line that is well beyond a scale's labels. All of it is, if it also never comes down to them."""
    scale, y = axis.scale, curve.even[:, 1]
    beyond = (y < scale.low - _BEYOND * scale.step) | (y > scale.high + _BEYOND * scale.step)
    return 1.0 if beyond.any() and y.max() < scale.low else float(beyond.mean())


def _bends_as(quantity: str, curve: DrawnCurve, points: physics.Points) -> float:
    """How well a line bends as the curves of a quantity do, from -1 to 1."""
    if quantity == "efficiency":
        at_rest = np.polyfit(points[0] / points[0][-1], points[1] / points[1].max(), 2)[-1]
        return float(np.clip(1 - _REST_PENALTY * (at_rest - _AT_REST), -1, 1))
    upwards = float(np.clip((-_UPWARDS - curve.bend) / _UPWARDS, -1, 1))
    return {"npshr": upwards, "power": -upwards, "head": 1.0}.get(quantity, weights.TYPICAL_OTHER)


def _tinted(axis: Axis, curve: DrawnCurve) -> bool:
    words, colour = (*axis.title, *axis.scale.words[:1]), curve.stroke.colour
    return is_vivid(colour) and any(same_colour(word.colour, colour) for word in words)


def _share_out(problem: Assignment, curves: Sequence[DrawnCurve], axes: Sequence[Axis]) -> None:
    """Each quantity should have a curve. With as many line styles as quantities, each style stands for one."""
    kinds = list(dict.fromkeys(physics.kind(axis.name) for axis in axes))
    for quantity in kinds:
        problem.clue(weights.AXIS_IN_USE, "", [c for curve in curves for c in on_axis(problem, curve, quantity)])
    curves = [curve for curve in curves if problem.offered("axis", curve)]
    for alike in _STYLES:
        styles = {c: next(first for first in curves if alike(first.stroke, c.stroke)) for c in curves}
        if len(set(styles.values())) != len(kinds):
            continue
        for quantity in kinds:
            problem.at_most_one(Choice("style", first, quantity) for first in dict.fromkeys(styles.values()))
            for curve, first in styles.items():
                style = [Choice("style", first, quantity)]
                problem.clue(
                    weights.SAME_STYLE, "So are the lines of its style.", on_axis(problem, curve, quantity), style
                )
        break


def _contours(problem: Assignment, curves: Sequence[DrawnCurve], size: float) -> None:
    """Contours and limits start on a head curve, cut across it, or sag as a line of equal power does."""
    heads = [curve for curve in curves if on_axis(problem, curve, "head")]
    for line, head in itertools.product(curves, heads):
        if line is head or line.points[0, 0] < head.points[0, 0] + _LATER * size or not problem.offered("axis", line):
            continue
        on_it = geometry.distances(line.points[[0, -1]], head.points) < _ON_CURVE * size
        axes, bare = on_axis(problem, line, "head"), [[Choice(family, line)] for family in ("name", "said")]
        cuts = bool(axes) and line.span < _WIDER * head.span and len(geometry.crossings(line.points, head.points)) > 0
        sags = bool(axes) and line.bend < _SAGS and head.bend > 0
        both = axes or problem.offered("axis", line), on_axis(problem, head, "head")
        signs = [on_it[0], on_it[0], cuts, cuts and sags] if axes else on_it  # a start on the curve counts twice
        problem.clue(weights.CUTS_HEAD_CURVE * int(sum(signs)), "", *both, *bare)
        if sags:
            problem.clue(weights.CUTS_HEAD_CURVE, "", *both, *bare, [Choice("build", line)])
