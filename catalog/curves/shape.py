"""The shape that a fit must keep, and the nearest polynomial that keeps it.

Arrays here have one column per curve. Flows run from 0 to 1, and values are fractions of the curve's largest.
"""

import numpy as np

from ...core.arrays import Bools, Columns, Floats, pick
from .polynomials import MAX_DEGREE

OVERSHOOT = 0.05
"""How far a fit may pass the highest or lowest point: a peak may lie between two points."""

_SLACK = 1e-7  # a rule that is broken by less than this is broken by rounding
_GRID = (1 - np.cos(np.linspace(0, np.pi, 65)))[:, None] / 2
_POWERS = np.arange(MAX_DEGREE + 1)
_VALUES = _GRID**_POWERS
_FINE_GRID = (1 - np.cos(np.linspace(0, np.pi, 257)))[:, None] / 2
_FINE_VALUES = _FINE_GRID**_POWERS
_BETWEEN = 7e-4
"""By Bernstein's inequality, the most by which a fit's peak can pass the nearest value on the fine grid."""
_NEAR_BOUND = 0.015  # a fit this near a bound on the coarse grid is checked on the fine one
_SLOPES = _POWERS * _GRID ** np.maximum(_POWERS - 1, 0)
_RULES = np.vstack([_SLOPES, _VALUES, _VALUES])


class Shape(Columns):
    """Linear rules on a grid of flows: sign × (slope, value, value) ≥ bound."""

    sign: Floats
    bound: Floats

    @classmethod
    def of(cls, x: Floats, y: Floats, ceiling: Floats) -> "Shape":
        """The shape of the points: it falls where they only fall, rises where they only rise, and stays in bounds."""
        rises, falls = np.diff(y, axis=0) > 0, np.diff(y, axis=0) < 0
        # Two equal highest efficiencies lie on one contour, and the peak is between them.
        peak = np.isfinite(ceiling) & (np.diff(x, axis=0) > 0) & (np.minimum(y[1:], y[:-1]) == y.max(axis=0))
        rises, falls = rises | peak, falls | peak
        slope = _without(x, falls).astype(float) - _without(x, rises)
        slope = np.where(rises.any(axis=0), slope, -1.0 * falls.any(axis=0))
        slope = np.where(falls.any(axis=0), slope, 1.0 * rises.any(axis=0))
        one = np.ones_like(slope)
        floor = np.clip(y.min(axis=0) - OVERSHOOT, 0.0, ceiling / 2)
        widest = (np.diff(x, axis=0) * peak).max(axis=0)
        top = np.clip(y.max(axis=0) + OVERSHOOT + widest / 4, floor + OVERSHOOT / 2, ceiling)
        margin = 20 * _SLACK
        return cls(np.vstack([slope, one, -one]), np.vstack([0 * one, (floor + margin) * one, (margin - top) * one]))

    def shortfall(self, coefficients: Floats) -> Floats:
        return np.asarray(self.bound - self.sign * (_RULES @ coefficients))

    def enforce(self, coefficients: Floats, basis: Floats) -> tuple[Floats, Bools]:
        """The least-squares polynomials that keep the shape, and which of them had to move.

        `basis[k]` holds the coefficients of polynomials that are orthonormal on each curve's points. In that basis
        the best constrained fit is the nearest one to the free fit.
        """
        shortfall, coefficients = self.shortfall(coefficients), coefficients.copy()
        moved = shortfall.max(axis=0) > _SLACK
        if len(rows := np.flatnonzero(moved)):
            coefficients[:, rows] = self.take(rows)._nearest(coefficients[:, rows], basis[:, :, rows])
        rows = np.flatnonzero(moved | (shortfall[len(_GRID) :].max(axis=0) > -_NEAR_BOUND))
        coefficients[:, rows] = self.take(rows)._squeezed(coefficients[:, rows])
        return coefficients, moved

    def _squeezed(self, coefficients: Floats) -> Floats:
        """The fits scaled back inside their bounds, since one that touches a bound on the grid can pass it between."""
        values = _FINE_VALUES @ coefficients
        lowest, highest, top = -_highest(-values), _highest(values), -self.bound[-1]
        new_lowest, new_highest = np.where(lowest < 0, 20 * _SLACK, lowest), np.minimum(highest, top)
        span, new_span = highest - lowest, np.maximum(new_highest - new_lowest, 0.0)
        scale = np.where(span > 0, new_span / np.maximum(span, 1e-300), 1.0)
        coefficients = coefficients * scale
        coefficients[0] += new_lowest - lowest * scale
        return coefficients

    def _nearest(self, free: Floats, basis: Floats) -> Floats:
        # Most fits break one rule, and the projection onto that rule is then the answer.
        shortfall = self.shortfall(free)
        worst = shortfall.argmax(axis=0)
        normal = pick(self.sign, worst) * np.einsum("np,kpn->kn", _RULES[worst], basis)
        step = normal * pick(shortfall, worst) / np.maximum((normal**2).sum(axis=0), 1e-300)
        fitted: Floats = free + np.einsum("kn,kpn->pn", step, basis)
        for row in np.flatnonzero(self.shortfall(fitted).max(axis=0) > _SLACK):
            normals = self.sign[:, row, None] * (_RULES @ basis[:, :, row].T)
            fitted[:, row] = free[:, row] + _least_distance(normals, shortfall[:, row]) @ basis[:, :, row]
        return fitted


def _highest(values: Floats) -> Floats:
    peaks = (values[1:-1] >= values[:-2]) & (values[1:-1] >= values[2:])
    inner = np.where(peaks, values[1:-1], -np.inf).max(axis=0) + _BETWEEN
    return np.asarray(np.maximum(inner, np.maximum(values[0], values[-1])))


def _without(x: Floats, steps: Bools) -> Bools:
    """The grid flows that lie more than one point before the first of these steps, or after the last."""
    first, last = steps.argmax(axis=0), len(steps) - 1 - steps[::-1].argmax(axis=0)
    before = pick(x, np.maximum(first - 1, 0))
    after = pick(x, np.minimum(last + 2, len(x) - 1))
    return np.asarray((before > _GRID) | (after < _GRID))


def _least_distance(normals: Floats, bounds: Floats) -> Floats:
    """The shortest z with normals·z ≥ bounds, as a non-negative least-squares problem. NaN if none is found."""
    from scipy.optimize import nnls

    system = np.vstack([normals.T, bounds])
    target = np.zeros(len(system))
    target[-1] = 1.0
    try:
        residual = system @ nnls(system, target)[0] - target
    except (RuntimeError, ValueError):
        residual = 0 * target
    return -residual[:-1] / residual[-1] if residual[-1] < -1e-12 else np.full(len(system) - 1, np.nan)
