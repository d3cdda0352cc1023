"""Polynomial fits of published points, for all curves at once."""

import dataclasses
from typing import Any

import numpy as np

from ...core.arrays import Bools, Floats, Ints, run_starts
from ...core.units import TEST_WATER_DENSITY, G
from ..records import EFFICIENCIES, CurveKeys, Points, Quantity
from .one_point import can_be_best, parabolas
from .polynomials import MAX_DEGREE, Polynomials, horner
from .shape import Shape

HEAD_TOLERANCE = 0.0025
TOLERANCE = 0.005
"""A fit follows its points when none is further off than this fraction of the curve's largest value."""
SPARSE_TOLERANCE = 0.01
"""The same, once a higher degree would leave so few spare points that it follows their rounding."""
_FEW_POINTS = 5  # up to this many, a polynomial through the points may be unable to keep their shape
_TABLE_POINTS = 20  # a maker's table has at most so many for a pump; a traced curve has more
_TABLE_STEPS = 120  # its flows or its heads are round figures, which span at most so many equal steps
_ON_STEP = 0.01  # of a step, for a figure that was rounded when its unit was converted
_TABLE_TOLERANCE = 0.005  # of each head in such a table
_LOW_HEAD = 0.5  # of the highest; lower heads are followed no more closely than this one
_CHUNK = 60_000  # points fitted at a time, which bounds the memory
_AS_GOOD = 1.2  # a fit whose squared errors are within this factor of the best is as good as that
_CLEARLY_BETTER = 0.8  # a higher degree must bring the squared errors below this fraction
_GUIDE_WEIGHT = 0.05  # light, so that guide points smooth a curve without drawing it off the real ones
_TABLE_GUIDE_WEIGHT = 0.2  # heavier, since the many points of a table would make a curve sag in its gaps


class Fits(CurveKeys):
    """One row per curve, sorted by its keys. `residual` is the RMS error as a fraction of the curve's largest value."""

    polynomial: Polynomials
    residual: Floats

    @property
    def one_point(self) -> Bools:
        """The efficiency curves that are estimated from a single point. They have no residual."""
        return np.isnan(self.residual)


def fit(points: Points) -> Fits:
    """Fit each curve that `curves_of` finds. A trim with efficiency and power but no head gets its head from them."""
    points, starts, lone = curves_of(points)
    fits = _fit_curves(points, starts)
    if len(heads := _implied_heads(points, starts, fits)):
        fits = _fit_curves(*curves_of(Points.join([points, heads]))[:2])
    return _with_best_points(fits, lone.take(can_be_best(lone)))


def _with_best_points(fits: Fits, points: Points) -> Fits:
    """The fits, and a parabola for each efficiency that is given at one flow only. Repeats of it are averaged."""
    if not len(points):
        return fits
    curve = np.cumsum(first := run_starts(*points.keys)) - 1
    best = points.take(first)
    polynomial = parabolas(best.flow, np.bincount(curve, points.value) / np.bincount(curve))
    keys: list[Any] = [np.append(*pair) for pair in zip(fits.keys, best.keys, strict=True)]
    model, speed, stages, diameter, quantity = keys
    residual = np.append(fits.residual, np.full(len(best), np.nan))
    joined = Fits(model, speed, stages, diameter, quantity, Polynomials.join([fits.polynomial, polynomial]), residual)
    return joined.take(np.lexsort(keys[::-1]))


def curves_of(points: Points) -> tuple[Points, Ints, Points]:
    """The points that can be fitted, sorted by curve; the row at which each curve starts; and the lone points.

    Where a model has only one speed, stage count or diameter, rows that leave it out belong to that one. A curve
    needs two different flows, or its points are lone.
    """
    points = points.take(points.finite)
    points, starts = dataclasses.replace(
        points,
        speed=_the_only(points.speed, points.model),
        stages=_the_only(points.stages, points.model),
        diameter=_the_only(points.diameter, points.model),
        flow=np.maximum(points.flow, 0.0),
    ).by_curve()
    counts = np.diff(starts, append=len(points))
    spans = points.flow[starts + counts - 1] > points.flow[starts]
    if spans.all():
        return points, starts, Points.join([])
    fitted = np.repeat(spans, counts)
    return points.take(fitted), np.cumsum(counts[spans]) - counts[spans], points.take(~fitted)


def _the_only(key: Floats, model: Ints) -> Floats:
    """The key with its NaNs filled in, for each model that has only one value of it."""
    missing = np.isnan(key)
    if missing.all() or not missing.any():
        return key
    lowest, highest = np.full((2, model.max() + 1), np.nan)
    np.fmin.at(lowest, model, key)
    np.fmax.at(highest, model, key)
    return np.where(missing & (lowest == highest)[model], lowest[model], key)


def _implied_heads(points: Points, starts: Ints, fits: Fits) -> Points:
    """The head H = η·P/(ρ·g·Q), in SI, at the power points of models that have no head curve."""
    first = run_starts(*fits.keys[:-1])
    orphan = first[:-1] & (fits.quantity[:-1] == Quantity.EFFICIENCY) & ~first[1:]
    orphan &= (fits.quantity[1:] == Quantity.POWER) & ~np.isin(
        fits.model[1:], fits.model[fits.quantity == Quantity.HEAD]
    )
    curve = np.repeat(np.arange(len(fits)), np.diff(starts, append=len(points)))
    rows = np.flatnonzero(np.isin(curve, np.flatnonzero(orphan) + 1) & (points.flow > 0))
    power = points.take(rows)
    head = fits.polynomial.take(curve[rows] - 1)(power.flow) * power.value / (TEST_WATER_DENSITY * G * power.flow)
    return dataclasses.replace(power, quantity=np.full_like(power.quantity, Quantity.HEAD), value=head)


def _fit_curves(points: Points, starts: Ints) -> Fits:
    counts = np.diff(starts, append=len(points))
    low, high = points.flow[starts], points.flow[starts + counts - 1]
    quantity = points.quantity[starts]
    coefficients, residual = np.zeros((MAX_DEGREE + 1, len(starts))), np.zeros(len(starts))
    # Curves of about the same length are fitted together, each padded with weightless copies of its last point.
    bucket = np.ceil(3 * np.log2(np.maximum(counts, 1)))
    for size in np.unique(bucket):
        alike = np.flatnonzero(bucket == size)
        place = np.arange(counts[alike].max())[:, None]
        for rows in np.array_split(alike, min(len(alike), 1 + len(alike) * len(place) // _CHUNK)):
            index = starts[rows] + np.minimum(place, counts[rows] - 1)
            x = (points.flow[index] - low[rows]) / (high[rows] - low[rows])
            scale = np.abs(points.value[index]).max(axis=0)
            scale[scale < 1e-30] = 1.0
            ceiling = np.where(np.isin(quantity[rows], EFFICIENCIES), 1 / scale, np.inf)
            tolerance = np.where(quantity[rows] == Quantity.HEAD, HEAD_TOLERANCE, TOLERANCE)
            y = points.value[index] / scale
            real, shape = place < counts[rows], Shape.of(x, y, ceiling)
            fitted = _fit_columns(x, y, 1.0 * real, shape, tolerance)
            if len(place) <= _FEW_POINTS:
                fitted = _bend_to_points(x, y, fitted, shape, tolerance)
            elif len(place) <= _TABLE_POINTS:
                fitted = _follow_tables(x, y, real & (quantity[rows] == Quantity.HEAD), fitted, shape)
            coefficients[:, rows] = fitted * scale
            residual[rows] = np.sqrt(((horner(fitted, x) - y) ** 2 * real).sum(axis=0) / counts[rows])
    first = points.take(starts)
    return Fits(*first.keys, Polynomials(coefficients, low, high), residual)


def _bend_to_points(x: Floats, y: Floats, fitted: Floats, shape: Shape, tolerance: Floats) -> Floats:
    """Where a few points allow no degree high enough to both follow them and keep their shape, allow more."""
    rows = np.flatnonzero(np.abs(y - horner(fitted, x)).max(axis=0) > TOLERANCE)
    guided = _with_guides(x[:, rows], y[:, rows], np.ones((len(x), len(rows))), fitted[:, rows], _GUIDE_WEIGHT)
    fitted[:, rows] = _fit_columns(*guided, shape.take(rows), tolerance[rows])
    return fitted


def _follow_tables(x: Floats, y: Floats, heads: Bools, fitted: Floats, shape: Shape) -> Floats:
    """A maker's table has no noise to smooth away, so each of its heads is followed as closely as the degree allows.

    Guides about a parabola bridge its gaps, of which that after shut-off is often half the curve.
    """
    weight = heads / np.maximum(y, _LOW_HEAD)
    missed = np.abs(y - horner(fitted, x)) * weight
    rows = np.flatnonzero(missed.max(axis=0) > _TABLE_TOLERANCE)
    if not len(rows := rows[_is_tabulated(x[:, rows], y[:, rows])]):
        return fitted
    x, y, weight = x[:, rows], y[:, rows], weight[:, rows]
    parabola = _free_fits(x, y, weight, np.full(len(rows), 2))[1][2]
    guided = _with_guides(x, y, weight, parabola, _TABLE_GUIDE_WEIGHT)
    bent = _fit_columns(*guided, shape.take(rows), np.full(len(rows), _TABLE_TOLERANCE))
    squares = (((y - horner(bent, x)) * weight) ** 2).sum(axis=0)
    better = squares < _CLEARLY_BETTER * (missed[:, rows] ** 2).sum(axis=0)
    fitted[:, rows[better]] = bent[:, better]
    return fitted


def _with_guides(x: Floats, y: Floats, weight: Floats, smooth: Floats, light: float) -> tuple[Floats, Floats, Floats]:
    """Flows, values and weights with two `light` guide points in each gap, taken from a smooth fit and its errors."""
    along = np.arange(3 * len(x) - 2) / 3
    spread = np.maximum(1 - np.abs(along[:, None] - np.arange(len(x))), 0.0)
    guides, own = spread @ x, weight[np.ceil(along).astype(int)]
    values = horner(smooth, guides) + spread @ (y - horner(smooth, x))
    return guides, values, np.where(along % 1, light, 1.0)[:, None] * own


def _is_tabulated(x: Floats, y: Floats) -> Bools:
    """Which curves are a maker's round figures, which have one peak at most. Readings and traced points are not."""
    steps = np.diff(y, axis=0)
    smooth = ~((np.cumsum(steps < 0, axis=0) > 0) & (steps > 0)).any(axis=0)
    shares = np.stack([x, (y - y.min(axis=0)) / np.ptp(y, axis=0).clip(1e-30)])
    round_figures = np.zeros(x.shape[1], bool)
    for count in range(_TABLE_STEPS // 2, _TABLE_STEPS + 1):
        round_figures |= (np.abs(shares * count - np.round(shares * count)) < _ON_STEP).all(axis=1).any(axis=0)
    return np.asarray(smooth & round_figures)


def _fit_columns(x: Floats, y: Floats, weight: Floats, shape: Shape, tolerance: Floats) -> Floats:
    """The coefficients of the lowest degree that follows each column's points and keeps their shape."""
    count = (weight > 0).sum(axis=0)
    gaps = np.diff(x, axis=0)
    flows = 1 + (gaps > 1e-4).sum(axis=0)
    highest = np.minimum(np.minimum(flows - 1, MAX_DEGREE), np.floor(2 / gaps.max(axis=0)))
    degrees = np.arange(MAX_DEGREE + 1)[:, None]
    sparse = degrees >= np.maximum(3, np.floor(0.6 * flows))
    allowed = np.where(sparse, SPARSE_TOLERANCE, tolerance)
    basis, free, deviation, squares = _free_fits(x, y, weight, highest)

    # Where no degree follows noisy points, take the lowest that is about as good as any.
    noise = np.where((degrees <= highest) & (degrees < count - 1), squares / np.maximum(count - 1 - degrees, 1), np.inf)
    follows = (deviation <= allowed) & (degrees <= highest)
    exact_next = (
        (deviation[1:] < deviation[:-1] / 10)
        & (deviation[:-1] > 1e-4)
        & (degrees[1:] <= np.minimum(highest, flows - 4))
    )
    follows[:-1] &= ~exact_next
    as_good = noise <= _AS_GOOD * noise.min(axis=0)
    start = np.where(follows.any(axis=0), follows.argmax(axis=0), as_good.argmax(axis=0))

    best, best_squares = np.zeros_like(free[0]), np.full(len(count), np.inf)
    pending = np.ones(len(count), dtype=bool)
    for degree in range(MAX_DEGREE + 1):
        rows = np.flatnonzero(pending & (start <= degree) & (degree <= highest))
        fitted, moved = shape.take(rows).enforce(free[degree][:, rows], basis[: degree + 1, :, rows])
        error = (horner(fitted, x[:, rows]) - y[:, rows]) * weight[:, rows]
        total = (error**2).sum(axis=0)
        better = total < _CLEARLY_BETTER * best_squares[rows]
        best[:, rows[better]], best_squares[rows[better]] = fitted[:, better], total[better]
        pending[rows] = moved & ~(np.abs(error).max(axis=0) <= allowed[degree, rows])
        pending[rows] &= ~(total <= _AS_GOOD * squares[degree, rows])
    return np.asarray(best)


def _free_fits(x: Floats, y: Floats, weight: Floats, highest: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Least squares of every degree at once, through the three-term recurrence of orthonormal polynomials.

    By degree: the basis polynomial, the fit, its largest error and its sum of squared errors.
    """
    basis, free = np.zeros((2, MAX_DEGREE + 1, MAX_DEGREE + 1, x.shape[1]))
    deviation, squares = np.zeros((2, MAX_DEGREE + 1, x.shape[1]))
    left = y * weight
    values, before = weight, np.zeros_like(x)
    basis[0, 0] = 1.0
    for degree in range(MAX_DEGREE + 1):
        norm = np.where(degree <= highest, np.sqrt((values**2).sum(axis=0)), 1.0)
        values = values * (degree <= highest) / norm
        basis[degree] *= (degree <= highest) / norm
        projection = (left * values).sum(axis=0)
        left = left - projection * values
        free[degree] = (free[degree - 1] if degree else 0.0) + projection * basis[degree]
        deviation[degree], squares[degree] = np.abs(left).max(axis=0), (left**2).sum(axis=0)
        if degree < MAX_DEGREE:
            centre = (x * values**2).sum(axis=0)
            following = np.roll(basis[degree], 1, axis=0) - centre * basis[degree]
            basis[degree + 1] = following - (norm * basis[degree - 1] if degree else 0.0)
            values, before = (x - centre) * values - norm * before, values
    return basis, free, deviation, squares
