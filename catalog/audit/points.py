"""Faults of single points, and curves that a fit cannot follow."""

import numpy as np

from ...core.arrays import Bools, Floats, Ints
from ...core.text import Text, sentences
from ..curves.fit import Fits
from ..records import Points, Quantity
from .causes import DECIMALS, fitting, likely
from .evidence import CurvePoints
from .flags import Flags, curve_name, grade, value_of

# By quantity (head, efficiency, power, NPSHr): how many times its neighbours' trend an end point may be.
# Curves bend sharply at their ends: head and efficiency collapse at run-out, where NPSHr soars.
_FIRST_LEAST, _FIRST_MOST = np.array([0.5, 0.0, 0.3, 0.0]), np.array([1.7, 1.3, 2.0, 4.0])
_LAST_LEAST, _LAST_MOST = np.array([0.0, 0.0, 0.4, 0.4]), np.array([1.05, 1.2, 1.7, 5.0])


def lone_points(points: Points, fitted: Points, count: int) -> Flags:
    """Values that are in no curve because theirs has only one flow, such as a best efficiency given alone."""
    given = points.model[np.isfinite(points.flow) & np.isfinite(points.value)]
    lone = np.bincount(given, minlength=count) - np.bincount(fitted.model, minlength=count)

    def describe(model: int) -> str:
        return Text(
            "Values that are not used, since their curve has only one flow: {count}. Give each curve at two flows"
            " or more.",
            count=int(lone[model]),
        )

    return Flags("unused-curve", np.arange(count), (lone > 0).astype(int), lone.astype(float), describe)


def negative_values(points: Points) -> Flags:
    """A trace may stray just below an axis. Beyond 2 % of the axis's length it is no longer the hand's tremor."""
    curves = CurvePoints.of(*points.take(np.isfinite(points.flow) & np.isfinite(points.value)).by_curve())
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

    return Flags(
        "negative-value", curves.first.model, grade(below[rows] > 0.02, below[rows] > 0.05), below[rows], describe
    )


def _below_zero(values: Floats, axis: Ints) -> Floats:
    length = np.zeros(axis.max(initial=0) + 1)
    np.maximum.at(length, axis, np.abs(values))
    return np.asarray(-values / length[axis])


def outliers(curves: CurvePoints) -> Flags:
    """A point outside everything that its neighbours suggest, by a share of the curve's mean value."""
    flow, value = curves.points.flow, curves.points.value
    expected = np.clip(value, *_suggested(curves))
    mean = (curves.each(np.add, np.abs(value)) / curves.counts)[curves.curve]
    miss = np.nan_to_num(np.abs(value - expected) / mean)
    # Spreadsheets that compute power or NPSHr from flow leave a zero at shut-off.
    miss[curves.starts[(curves.first.value == 0) & (curves.first.quantity != Quantity.HEAD)]] = 0.0
    # A collapse at run-out is possible, so a last point that looks slipped is never more than a warning.
    slipped = _last_is_a_tenth(curves)
    miss[curves.ends[slipped]] = 0.25
    rows = curves.largest(miss)
    # Where points are dense, their second differences are noise. The cap keeps outliers from counting as noise.
    rough = np.abs(value - (np.roll(value, 1) + np.roll(value, -1)) / 2) / mean
    rough[curves.starts] = rough[curves.ends] = 0.0
    noise = np.where(curves.counts >= 25, curves.each(np.add, np.minimum(rough, 0.05)), 0.0)
    scatter = noise / curves.counts
    # A zigzag is no single slip but two curves in one, which the fit shows.
    zigzag = curves.each(np.add, 1.0 * (miss > 0.3 * miss[rows][curves.curve])) > np.maximum(3, 0.15 * curves.counts)
    size = np.where((miss[rows] > 6 * scatter) & ~curves.negative & ~zigzag, miss[rows], 0.0)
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
        found = Text(
            "The {curve} has {value} at {flow:flow}, among neighbours of about {beside}.",
            curve=curves.name(curve),
            value=value_of(quantity, value[row]),
            flow=flow[row],
            beside=value_of(quantity, beside),
        )
        otherwise = Text("Likely cause: a typing slip in its value or flow, or a point of another curve.")
        factor = 0.1 if slipped[curve] and row == curves.ends[curve] else value[row] / beside
        return sentences(found, likely(fitting(factor, DECIMALS, 0.4), otherwise))

    return Flags("outlier", curves.first.model, grade(size > 0.08, (size > 0.3) | far), size, describe)


def _last_is_a_tenth(curves: CurvePoints) -> Bools:
    """Curves of head or efficiency whose last value, times ten, lies where the two points before it lead."""
    flow, value, ends = curves.points.flow, curves.points.value, curves.ends
    second, third = (np.maximum(ends - back, curves.starts) for back in (1, 2))
    slope = (value[second] - value[third]) / (flow[second] - flow[third])
    trend = value[second] + slope * (flow[ends] - flow[second])
    share = 10 * value[ends] / trend
    may_collapse = np.isin(curves.first.quantity, (Quantity.HEAD, Quantity.EFFICIENCY)) & (curves.counts >= 4)
    return may_collapse & (trend > 0.3 * curves.each(np.maximum, value)) & (share > 0.7) & (share < 1.15)


def _suggested(curves: CurvePoints) -> tuple[Floats, Floats]:
    """The least and the most that each point could be, given the others.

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
    least, most = np.fmin(chord, np.fmin(left, right)), np.fmax(chord, np.fmax(left, right))
    one_sided = np.isnan(left + right)
    least = np.where(one_sided, np.fmin(least, np.fmin(before, after)), least)
    most = np.where(one_sided, np.fmax(most, np.fmax(before, after)), most)
    quantity = curves.first.quantity
    for rows, lower, upper in ((starts, _FIRST_LEAST, _FIRST_MOST), (ends, _LAST_LEAST, _LAST_MOST)):
        least[rows], most[rows] = np.maximum(least[rows], 0) * lower[quantity], most[rows] * upper[quantity]
    # Without any trend to go by, as in the middle of three points, only a gross departure shows.
    blind = np.isnan(left) & np.isnan(right)
    unbounded = (blind & (curves.points.quantity == Quantity.EFFICIENCY)) | (curves.counts < 3)[curves.curve]
    least, most = np.where(blind, 0.4 * least, least), np.where(blind, 2.5 * most, most)
    return np.where(unbounded, -np.inf, least), np.where(unbounded, np.inf, most)


def poor_fits(fits: Fits) -> Flags:
    """The fit's RMS miss, as a share of the curve's largest value."""
    size = fits.residual / np.array([0.03, 0.04, 0.04, 0.08])[fits.quantity]

    def describe(row: int) -> str:
        return Text(
            "No smooth line follows the {curve}: the fit misses its points by {miss:percent} of the largest value. "
            "Likely cause: several curves under one name (give each its diameter, speed or stages), or stray points.",
            curve=curve_name(fits.quantity[row], fits.speed[row], fits.stages[row], fits.diameter[row]),
            miss=fits.residual[row],
        )

    return Flags("poor-fit", fits.model, grade(size > 1, size > 3), size, describe)
