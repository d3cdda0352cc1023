"""Efficiency curves estimated from one published point, which is taken to be the best."""

import numpy as np

from ...core.arrays import Bools, Floats
from ..correlations import water_power
from ..records import EFFICIENCIES, Points
from .polynomials import MAX_DEGREE, NODES, Polynomials

REACH = 1.5
"""The parabola ends at this multiple of the point's flow. Further on it nears zero, and any power from it is wild."""


def can_be_best(points: Points) -> Bools:
    """Which points could be a best-efficiency point."""
    return np.isin(points.quantity, EFFICIENCIES) & (points.flow > 0) & (points.value > 0)


def parabolas(flow: Floats, efficiency: Floats) -> Polynomials:
    """η = η₀·(2q − q²) with q = Q/Q₀: the parabola from the origin whose peak is the point (Q₀, η₀).

    >>> parabolas(np.array([100.0]), np.array([0.8]))(np.array([[50.0], [100.0]])).round(9).tolist()
    [[0.6], [0.8]]
    """
    coefficients = np.zeros((MAX_DEGREE + 1, len(flow)))
    coefficients[1], coefficients[2] = 2 * REACH * efficiency, -(REACH**2) * efficiency
    return Polynomials(coefficients, np.zeros(len(flow)), REACH * flow)


def shaped_by_power(parabola: Polynomials, head: Polynomials, power: Polynomials, one_point: Bools) -> Polynomials:
    """Where power is published too, ρ·g·Q·H/P is a better shape than a parabola. It is scaled to meet the point."""
    rows = np.flatnonzero(one_point & power.exists)
    head, power, best_flow = head.take(rows), power.take(rows), parabola.high[rows] / REACH
    low, high = np.maximum(head.low, power.low), np.minimum(head.high, power.high)
    flow = low + NODES * (high - low)
    shape = Polynomials.through(water_power(flow, head.held(flow)) / power.held(flow), low, high)
    scale = parabola.take(rows)(best_flow) / shape(best_flow)
    scaled = Polynomials(shape.coefficients * scale, shape.low, shape.high)
    return parabola.with_rows(rows[scale > 0], scaled.take(scale > 0))
