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
_MAX_TRIPLES = 100_000


def kind(name: str) -> str:
    """The quantity of an axis, whether or not it includes the motor or is for one stage."""
    return {"input_power": "power", "overall_efficiency": "efficiency", STAGE_POWER: "power"}.get(name, name)


def is_shaped(quantity: str, points: Points, usual: bool = False) -> bool:
    """Whether a pump can have such a curve. A `usual` one is also what most pumps have."""
    flow, value = points
    top = value.max()
    if top <= 0 or value.min() < -0.04 * top:
        return False
    arch = float((value - np.interp(flow, flow[[0, -1]], value[[0, -1]])).mean() / top)
    ends_lowest, from_rest = value[-1] < value.min() + 0.01 * top, flow[0] <= 0.03 * flow[-1]
    if quantity == "head":
        droop = (top - value[0]) / top
        return bool(
            ends_lowest
            and value[-1] < value[0]
            and droop < (0.12 if usual else 0.2)
            and value.argmax() < 0.6 * len(value)
        )
    if quantity == "efficiency":
        arched = arch > 0.01 and value.argmax() > 0.15 * len(value)
        return bool(top < 0.97 and (not from_rest or value[0] < 0.2 * top) and (arched or not usual))
    if quantity == "npshr":
        falls = ends_lowest and value[-1] < 0.9 * value[0]  # as the NPSH available does
        return bool(value[-1] > 1.05 * value.min() and arch < 0.03 if usual else not falls)
    from_nothing = value[0] < 0.1 * top and (usual or from_rest)
    return bool(quantity != "power" or (not from_nothing and (arch > -0.25 or not usual)))


def implied_efficiency(head: Points, power: Points) -> Points:
    """η = ρ·g·Q·H/P on cold water, at the flows of the power curve that the head curve reaches."""
    shared = (power[0] >= head[0][0]) & (power[0] <= head[0][-1]) & (power[1] > 0)
    flow = power[0][shared]
    return flow, TEST_WATER_DENSITY * G * flow * np.interp(flow, *head) / power[1][shared]


def power_ratio(head: Points, efficiency: Points, power: Points) -> float:
    """How many times the drawn power the pump takes, by its head and efficiency. NaN if they share too few flows."""
    flow, implied = implied_efficiency(head, power)
    known = np.interp(flow, *efficiency, np.nan, np.nan)
    ratios = (implied / known)[known > 0.5 * efficiency[1].max()]
    return float(np.median(ratios)) if len(ratios) >= 5 else np.nan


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
    error = np.where(implied > 0.05, np.abs(eta[:, None] / implied - 1), np.nan)
    counts = np.isfinite(error).sum(axis=3)
    worst = np.take_along_axis(np.sort(error), (0.8 * counts).astype(int)[..., None], axis=3)[..., 0]
    yield from np.argwhere((counts >= 8) & (worst < weights.BALANCE_WITHIN * (1 if len(h) == 1 else 0.5))).tolist()


def differ_by_a_motor(upper: Points, lower: Points) -> bool:
    """Whether one curve is a steady share of another over the same flows, as a motor's efficiency makes it."""
    ratio = (np.interp(upper[0], *lower) / np.maximum(upper[1], 1e-12))[5:-2]
    same_end = abs(upper[0][-1] / lower[0][-1] - 1) < 0.02
    return bool(same_end and ratio.min() > 0.5 and ratio.max() < 1 and np.ptp(ratio) < 0.15)


def in_parallel(heads: Sequence[Points]) -> Iterator[int]:
    """The index of each head curve that is another with its flows doubled or tripled."""
    for (_, (flow, head)), (number, (flows, values)) in itertools.permutations(enumerate(heads), 2):
        count = round(flows[-1] / max(flow[-1], 1e-12))
        if count > 1 and flows[-1] > 0.95 * count * flow[-1] and np.ptp(head) > 0.1 * head.max():
            error = np.abs(np.interp(count * flow, flows, values) - head)[count * flow >= flows[0]]
            if len(error) and error.max() < 0.01 * head.max():
                yield number


def head_errors(curve: Points, printed: Points) -> Floats:
    """How far a head curve is from each printed point that it reaches, as a share of its highest head.

    Where the curve is steep the distance is taken across it, since a small error of flow is a large one of head.
    """
    flow, head = curve
    reached = (printed[0] >= flow[0] - 0.01 * flow[-1]) & (printed[0] <= 1.01 * flow[-1])
    slope = np.interp(printed[0], flow, np.gradient(head / head.max(), flow / flow[-1]))
    error = np.abs(np.interp(printed[0], flow, head) - printed[1]) / head.max() / np.maximum(np.abs(slope) / 1.5, 1)
    return np.asarray(error[reached])
