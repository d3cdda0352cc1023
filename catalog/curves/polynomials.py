"""Many polynomials in normalised flow at once, each valid over its own range."""

import numpy as np

from ...core.arrays import Bools, Columns, Floats, Ints

MAX_DEGREE = 7
EDGE = 1e-6
"""A flow this fraction of the range beyond an end is still on the curve: it is rounding, not extrapolation."""

NODES = (1 - np.cos(np.pi * np.arange(MAX_DEGREE + 1) / MAX_DEGREE))[:, None] / 2
"""Chebyshev points from 0 to 1, as a column."""
_FROM_NODES = np.linalg.inv(np.vander(NODES[:, 0], increasing=True))


class Polynomials(Columns):
    """value = Σ coefficients[k]·x^k, with x = (flow − low)/(high − low). A row with NaN limits is a missing curve.

    Flows given to the methods have one value per row on their last axis.
    """

    coefficients: Floats
    low: Floats
    high: Floats

    @classmethod
    def missing(cls, count: int) -> "Polynomials":
        return cls(np.zeros((MAX_DEGREE + 1, count)), np.full(count, np.nan), np.full(count, np.nan))

    @classmethod
    def through(cls, values: Floats, low: Floats, high: Floats) -> "Polynomials":
        """The polynomials that take `values` at `NODES` of each range. An empty range gives a missing curve."""
        valid = (high > low) & np.isfinite(values).all(axis=0)
        coefficients = _FROM_NODES @ np.where(valid, values, 0.0)
        return cls(coefficients, np.where(valid, low, np.nan), np.where(valid, high, np.nan))

    @property
    def exists(self) -> Bools:
        return ~np.isnan(self.low)

    def flow_at(self, fraction: Floats) -> Floats:
        """The flow at a fraction of each range."""
        return self.low + fraction * (self.high - self.low)

    def __call__(self, flow: Floats) -> Floats:
        """The values, NaN outside the range."""
        x = (flow - self.low) / (self.high - self.low)
        return np.where(np.abs(x - 0.5) <= 0.5 + EDGE, horner(self.coefficients, x), np.nan)

    def held(self, flow: Floats) -> Floats:
        """The values, held at those of the ends outside the range. For solvers, never for results."""
        return horner(self.coefficients, ((flow - self.low) / (self.high - self.low)).clip(0.0, 1.0))

    def with_rows(self, rows: Ints, other: "Polynomials") -> "Polynomials":
        """A copy in which `rows` are those of `other`."""
        coefficients, low, high = self.coefficients.copy(), self.low.copy(), self.high.copy()
        coefficients[:, rows], low[rows], high[rows] = other.coefficients, other.low, other.high
        return Polynomials(coefficients, low, high)


def horner(coefficients: Floats, x: Floats) -> Floats:
    """Σ coefficients[k]·x^k, by Horner's rule and in place, since this is the engine's innermost loop."""
    value = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        value += coefficient
        value *= x
    value += coefficients[0]
    return np.asarray(value)
