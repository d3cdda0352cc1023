"""What a pump's curves must be like: each quantity's shape, and the power balance between them."""

import itertools
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from ....core.arrays import Floats
from ....core.units import TEST_WATER_DENSITY, G
from ..axes.titles import STAGE_POWER
from . import weights

Points: TypeAlias = tuple[Floats, Floats]
"""Flows and values in SI."""

WITH_MOTOR = {"power": "input_power", "efficiency": "overall_efficiency"}
FEW_TRIMS = 2  # with more diameters than this, a chart is of a pump that is sold without a motor of its own
_MAX_TRIPLES = 100_000  # more are not tried for balance, since all are held in memory at once

# Shapes. Values are shares of a curve's highest, and flows of its last.
_BELOW_ZERO = -0.04  # a line that ends on the axis may be read so far under it
_CLOSE = 0.01  # values or flows this near are the same, as far as a drawing shows
_FROM_REST = 0.03  # a curve that starts below this flow starts at shut-off
_USUAL_DROOP, _MAX_DROOP = 0.12, 0.2  # how far the shut-off head may lie under the peak
_LATEST_PEAK, _EARLIEST_BEP = 0.6, 0.15  # of the way along a curve; head peaks early, and efficiency does not
_EFFICIENCY_ARCH, _NPSHR_ARCH, _POWER_ARCH = 0.01, 0.03, -0.25  # mean heights over the chord: least, most, least
_MAX_EFFICIENCY = 0.97  # as a fraction; no pump reaches it
_EFFICIENCY_AT_REST = 0.2  # efficiency is nothing at shut-off, so its curve starts below this
_POWER_AT_REST = 0.1  # a pump draws power at shut-off, so its curve starts above this
_NPSHR_FALL, _NPSHR_RISE = 0.9, 1.05  # NPSHr ends above the first times its start, and usually the second its lowest

# Comparing curves.
_WORKING_RANGE = 0.5  # of the best efficiency; below it, a small error of reading spoils the power balance
_MIN_EFFICIENCY = 0.05  # as a fraction; likewise, where the best is not yet known
_MIN_SHARED, _MIN_SAMPLES = 5, 8  # the common flows that a ratio of powers needs, and that a balance needs
_MOST_FLOWS = 0.8  # the share of those at which curves must balance; their ends are read less well
_AMONG_MANY = 0.5  # the share of the balance's tolerance that is left where there are several head curves
_STEADY = slice(5, -2)  # of a curve's points; near its ends, the ratio of two curves is unsteady
_SAME_END = 0.02  # a share; two curves whose last flows differ by more do not end together
_WORST_MOTOR, _MOTOR_SPREAD = 0.5, 0.15  # a motor's lowest efficiency, and how much that varies along a curve
_WHOLE_MULTIPLE = 0.95  # the curve of pumps in parallel reaches this share of their flows together
_FLAT = 0.1  # a head curve that falls less would match itself at any multiple of its flows
_STEEP = 1.5  # a slope, in those shares; beyond it a distance is taken across the curve


def kind(name: str) -> str:
    """The quantity of an axis, whether or not it includes the motor or is for one stage."""
    return {"input_power": "power", "overall_efficiency": "efficiency", STAGE_POWER: "power"}.get(name, name)


def is_shaped(quantity: str, points: Points, usual: bool = False) -> bool:
    """Whether a pump can have such a curve. A `usual` one is also what most pumps have."""
    flow, value = points
    top = value.max()
    if top <= 0 or value.min() < _BELOW_ZERO * top:
        return False
    arch = float((value - np.interp(flow, flow[[0, -1]], value[[0, -1]])).mean() / top)
    ends_lowest, from_rest = value[-1] < value.min() + _CLOSE * top, flow[0] <= _FROM_REST * flow[-1]
    if quantity == "head":
        droop = (top - value[0]) / top
        peaks_early = value.argmax() < _LATEST_PEAK * len(value)
        falls = ends_lowest and value[-1] < value[0]
        return bool(falls and peaks_early and droop < (_USUAL_DROOP if usual else _MAX_DROOP))
    if quantity == "efficiency":
        arched = arch > _EFFICIENCY_ARCH and value.argmax() > _EARLIEST_BEP * len(value)
        return bool(
            top < _MAX_EFFICIENCY and (not from_rest or value[0] < _EFFICIENCY_AT_REST * top) and (arched or not usual)
        )
    if quantity == "npshr":
        falls = ends_lowest and value[-1] < _NPSHR_FALL * value[0]  # as the NPSH available does
        return bool(value[-1] > _NPSHR_RISE * value.min() and arch < _NPSHR_ARCH if usual else not falls)
    from_nothing = value[0] < _POWER_AT_REST * top and (usual or from_rest)
    return bool(quantity != "power" or (not from_nothing and (arch > _POWER_ARCH or not usual)))


def implied_efficiency(head: Points, power: Points) -> Points:
    """η = ρ·g·Q·H/P on cold water, at the flows of the power curve that the head curve reaches."""
    shared = (power[0] >= head[0][0]) & (power[0] <= head[0][-1]) & (power[1] > 0)
    flow = power[0][shared]
    return flow, TEST_WATER_DENSITY * G * flow * np.interp(flow, *head) / power[1][shared]


def power_ratio(head: Points, efficiency: Points, power: Points) -> float:
    """How many times the drawn power the pump takes, by its head and efficiency. NaN if they share too few flows."""
    flow, implied = implied_efficiency(head, power)
    known = np.interp(flow, *efficiency, np.nan, np.nan)
    ratios = (implied / known)[known > _WORKING_RANGE * efficiency[1].max()]
    return float(np.median(ratios)) if len(ratios) >= _MIN_SHARED else np.nan


def balanced(heads: Sequence[Points], efficiencies: Sequence[Points], powers: Sequence[Points]) -> Iterator[list[int]]:
    """The indices of each head, efficiency and power curve that balance.

    Among many pumps' curves some three balance by chance, so those must do so more closely.
    """
    if not 0 < len(heads) * len(efficiencies) * len(powers) <= _MAX_TRIPLES:
        return
    flows = np.linspace(0, max(flow[-1] for flow, _ in heads), 40)
    h, eta, p = (
        np.array([np.interp(flows, *c, np.nan, np.nan) for c in some]) for some in (heads, efficiencies, powers)
    )
    implied = (TEST_WATER_DENSITY * G * flows * h[:, None, None]) / p
    error = np.where(implied > _MIN_EFFICIENCY, np.abs(eta[:, None] / implied - 1), np.nan)
    counts = np.isfinite(error).sum(axis=3)
    worst = np.take_along_axis(np.sort(error), (_MOST_FLOWS * counts).astype(int)[..., None], axis=3)[..., 0]
    within = weights.BALANCE_WITHIN * (1 if len(h) == 1 else _AMONG_MANY)
    yield from np.argwhere((counts >= _MIN_SAMPLES) & (worst < within)).tolist()


def differ_by_a_motor(upper: Points, lower: Points) -> bool:
    """Whether one curve is a steady share of another over the same flows, as a motor's efficiency makes it."""
    ratio = (np.interp(upper[0], *lower) / np.maximum(upper[1], 1e-12))[_STEADY]
    same_end = abs(upper[0][-1] / lower[0][-1] - 1) < _SAME_END
    return bool(same_end and ratio.min() > _WORST_MOTOR and ratio.max() < 1 and np.ptp(ratio) < _MOTOR_SPREAD)


def in_parallel(heads: Sequence[Points]) -> Iterator[int]:
    """The index of each head curve that is another with its flows doubled or tripled."""
    for (_, (flow, head)), (number, (flows, values)) in itertools.permutations(enumerate(heads), 2):
        count = round(flows[-1] / max(flow[-1], 1e-12))
        if count > 1 and flows[-1] > _WHOLE_MULTIPLE * count * flow[-1] and np.ptp(head) > _FLAT * head.max():
            error = np.abs(np.interp(count * flow, flows, values) - head)[count * flow >= flows[0]]
            if len(error) and error.max() < _CLOSE * head.max():
                yield number


def head_errors(curve: Points, printed: Points) -> Floats:
    """How far a head curve is from each printed point that it reaches, as a share of its highest head.

    Where the curve is steep the distance is taken across it, since a small error of flow is a large one of head.
    """
    flow, head = curve
    reached = (printed[0] >= flow[0] - _CLOSE * flow[-1]) & (printed[0] <= (1 + _CLOSE) * flow[-1])
    slope = np.interp(printed[0], flow, np.gradient(head / head.max(), flow / flow[-1]))
    error = np.abs(np.interp(printed[0], flow, head) - printed[1]) / head.max() / np.maximum(np.abs(slope) / _STEEP, 1)
    return np.asarray(error[reached])
