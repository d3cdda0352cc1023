"""Faults of single points, and curves that a fit cannot follow."""

import numpy as np

from ...core.arrays import Bools, Floats, Ints
from ...core.text import Text, sentences
from ..curves.fit import Fits
from ..curves.one_point import can_be_best
from ..records import EFFICIENCIES, Points, Quantity
from .causes import DECIMALS, advice, matching_causes
from .evidence import CurvePoints
from .flags import Flags, Thresholds, curve_name, grade, value_of

# By quantity (head, efficiency, power, NPSHr, input power, overall efficiency): how many times its neighbours' trend
# an end point may be.
# Curves bend sharply at their ends: head and efficiency collapse at run-out, where NPSHr soars.
_FIRST_MIN, _FIRST_MAX = np.array([0.5, 0.0, 0.3, 0.0, 0.3, 0.0]), np.array([1.7, 1.3, 2.0, 4.0, 2.0, 1.3])
_LAST_MIN, _LAST_MAX = np.array([0.0, 0.0, 0.4, 0.4, 0.4, 0.0]), np.array([1.05, 1.2, 1.7, 5.0, 1.7, 1.2])
_RESIDUALS = np.array([0.03, 0.04, 0.04, 0.08, 0.04, 0.04])  # by quantity, the RMS error of a fit that is still sound
POOR_FIT = Thresholds(1, 3)  # times those
BELOW_AXIS = Thresholds(0.02, 0.05)  # of the axis's length; a traced curve may stray just below an axis
OUTLIER = Thresholds(0.08, 0.3)  # of the curve's mean value


def lone_points(points: Points, count: int) -> Flags:
    """Flag values that are in no curve because theirs has only one flow. A best efficiency may be given alone."""
    lone = np.bincount(points.model[~can_be_best(points)], minlength=count)

    def describe(model: int) -> str:
        return Text(
            "Values that are not used, since their curve has only one flow: {count}. Give each curve at two flows"
            " or more.",
            count=int(lone[model]),
        )

    return Flags("unused-curve", np.arange(count), (lone > 0).astype(int), lone.astype(float), describe)


def negative_values(points: Points) -> Flags:
    """Flag flows and values that are clearly below zero."""
    curves = CurvePoints.of(*points.take(points.finite).by_curve())
    flow, value = curves.points.flow, curves.points.value
    model = curves.points.model
    below = np.fmax(_below_zero(flow, model), _below_zero(value, len(Quantity) * model + curves.points.quantity))
    rows = curves.largest(below)

    def describe(curve: int) -> str:
        return Text(
            "The {curve} has a negative figure: {value} at {flow:flow}. Likely cause: a miscalibrated axis, a stray "
            "minus sign, or a code for a missing value.",
            curve=curves.name(curve),
            value=value_of(curves.first.quantity[curve], value[rows[curve]]),
            flow=flow[rows[curve]],
        )

    return Flags("negative-value", curves.first.model, BELOW_AXIS.above(below[rows]), below[rows], describe)


def _below_zero(values: Floats, axis: Ints) -> Floats:
    length = np.zeros(axis.max(initial=0) + 1)
    np.maximum.at(length, axis, np.abs(values))
    return np.asarray(-values / length[axis])


def outliers(curves: CurvePoints) -> Flags:
    """Flag a point that lies outside everything that its neighbours suggest."""
    flow, value = curves.points.flow, curves.points.value
    expected = np.clip(value, *_suggested(curves))
    mean = (curves.each(np.add, np.abs(value)) / curves.counts)[curves.curve]
    departure = np.nan_to_num(np.abs(value - expected) / mean)
    # Spreadsheets that compute power or NPSHr from flow leave a zero at shut-off.
    departure[curves.starts[(curves.first.value == 0) & (curves.first.quantity != Quantity.HEAD)]] = 0.0
    # A collapse at run-out is possible, so a last point that looks slipped is never more than a warning.
    slipped = _last_is_a_tenth(curves)
    departure[curves.ends[slipped]] = 0.25
    rows = curves.largest(departure)
    # Where points are dense, their second differences are noise. The cap keeps outliers from counting as noise.
    rough = np.abs(value - (np.roll(value, 1) + np.roll(value, -1)) / 2) / mean
    rough[curves.starts] = rough[curves.ends] = 0.0
    noise = np.where(curves.counts >= 25, curves.each(np.add, np.minimum(rough, 0.05)), 0.0)
    scatter = noise / curves.counts
    # A zigzag is no single slip but two curves in one, which the fit shows.
    zigzag = curves.each(np.add, 1.0 * (departure > 0.3 * departure[rows][curves.curve])) > np.maximum(
        3, 0.15 * curves.counts
    )
    size = np.where((departure[rows] > 6 * scatter) & ~curves.negative & ~zigzag, departure[rows], 0.0)
    far = (curves.counts >= 5) & (flow[curves.ends] > 5 * flow[curves.ends - 1])

    def describe(curve: int) -> str:
        row, quantity = rows[curve], curves.first.quantity[curve]
        if far[curve]:
            return Text(
                "The {curve} jumps from {before:flow} to {last:flow}. Likely cause: a slipped decimal in that flow.",
                curve=curves.name(curve),
                before=flow[curves.ends[curve] - 1],
                last=flow[curves.ends[curve]],
            )
        beside = value[[at for at in (row - 1, row + 1) if curves.starts[curve] <= at <= curves.ends[curve]]].mean()
        symptom = Text(
            "The {curve} has {value} at {flow:flow}, among neighbours of about {beside}.",
            curve=curves.name(curve),
            value=value_of(quantity, value[row]),
            flow=flow[row],
            beside=value_of(quantity, beside),
        )
        otherwise = Text("Likely cause: a typing slip in its value or flow, or a point of another curve.")
        factor = 0.1 if slipped[curve] and row == curves.ends[curve] else value[row] / beside
        return sentences(symptom, advice(matching_causes(factor, DECIMALS, 0.4), otherwise))

    level = grade(size > OUTLIER.warning, (size > OUTLIER.error) | far)
    return Flags("outlier", curves.first.model, level, size, describe)


def _last_is_a_tenth(curves: CurvePoints) -> Bools:
    """Curves of head or efficiency whose last value, times ten, lies where the two points before it lead."""
    flow, value, ends = curves.points.flow, curves.points.value, curves.ends
    second, third = (np.maximum(ends - back, curves.starts) for back in (1, 2))
    slope = (value[second] - value[third]) / (flow[second] - flow[third])
    trend = value[second] + slope * (flow[ends] - flow[second])
    of_trend = 10 * value[ends] / trend
    may_collapse = np.isin(curves.first.quantity, (Quantity.HEAD, *EFFICIENCIES)) & (curves.counts >= 4)
    return may_collapse & (trend > 0.3 * curves.each(np.maximum, value)) & (of_trend > 0.7) & (of_trend < 1.15)


def _suggested(curves: CurvePoints) -> tuple[Floats, Floats]:
    """The lowest and the highest that each point could be, given the others.

    On a curve that bends one way, a point lies between the chord of its two neighbours and the straight lines
    continued from the pair on either side. This holds however few and however uneven the points are.
    """
    flow, value, starts, ends = curves.points.flow, curves.points.value, curves.starts, curves.ends
    gap, step = np.diff(flow, append=np.nan), np.diff(value, append=np.nan)
    gap[ends] = step[ends] = np.nan
    slope = np.where(gap > 0, step / gap, np.nan)
    back, before, after = np.roll(gap, 1), value - np.roll(step, 1), value + step
    chord = before + (after - before) * back / (back + gap)
    left, right = before + np.roll(slope, 2) * back, after - np.roll(slope, -1) * gap
    lowest, highest = np.fmin(chord, np.fmin(left, right)), np.fmax(chord, np.fmax(left, right))
    one_sided = np.isnan(left + right)
    lowest = np.where(one_sided, np.fmin(lowest, np.fmin(before, after)), lowest)
    highest = np.where(one_sided, np.fmax(highest, np.fmax(before, after)), highest)
    quantity = curves.first.quantity
    for rows, lower, upper in ((starts, _FIRST_MIN, _FIRST_MAX), (ends, _LAST_MIN, _LAST_MAX)):
        lowest[rows], highest[rows] = np.maximum(lowest[rows], 0) * lower[quantity], highest[rows] * upper[quantity]
    # Without any trend to go by, as in the middle of three points, only a gross departure shows.
    blind = np.isnan(left) & np.isnan(right)
    unbounded = (blind & np.isin(curves.points.quantity, EFFICIENCIES)) | (curves.counts < 3)[curves.curve]
    lowest, highest = np.where(blind, 0.4 * lowest, lowest), np.where(blind, 2.5 * highest, highest)
    return np.where(unbounded, -np.inf, lowest), np.where(unbounded, np.inf, highest)


def poor_fits(fits: Fits) -> Flags:
    """Flag curves that no smooth line follows."""
    size = fits.residual / _RESIDUALS[fits.quantity]

    def describe(row: int) -> str:
        return Text(
            "No smooth line follows the {curve}: the fit misses its points by {miss:percent} of the largest value. "
            "Likely cause: several curves under one name (give each its diameter, speed or stages), or stray points.",
            curve=curve_name(fits.quantity[row], fits.speed[row], fits.stages[row], fits.diameter[row]),
            miss=fits.residual[row],
        )

    return Flags("poor-fit", fits.model, POOR_FIT.above(size), size, describe)
