"""What a pump's curves must be like: each quantity's shape, and the power balance between them."""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.units import TEST_WATER_DENSITY, G
from .axis_titles import LENGTH, OTHER, STAGE_POWER
from .captions import FOREIGN, NOT_ONE, WATER
from .panels import Axis
from .scene import same_colour
from .traces import ChartTrace, from_the_top

BALANCE = 0.04
"""Power, head and efficiency belong together where P = ρgQH/η holds within this share."""
NOT_SHAFT = "It is the motor's input power, not the shaft's."
NOT_PUMP = "It is the efficiency of pump and motor together."
_KIND = {"input_power": "power", "overall_efficiency": "efficiency", STAGE_POWER: "power"}


def _kind(name: str) -> str:
    return _KIND.get(name, name)


def possible_axes(traces: Sequence[ChartTrace], size: float, under_head: bool) -> None:
    """Set the axes that each trace of one plot may belong to. It may stand under a larger plot that is of head."""
    if not traces:
        return
    axes = list(traces[0].plot.axes)
    bare = {
        axis: [dataclasses.replace(axis, name=name) for name in ("head", "npshr")]
        for axis in axes
        if axis.name == LENGTH
    }
    for axis, (head, npshr) in bare.items():
        named = any(other.name == "head" for other in axes)
        falls = any(_on_scale(trace, axis, size) and _shaped(trace, head) for trace in traces)
        # A bare "m" is head if anything falls along it. Beside a head axis it could be anything, such as suction lift.
        axes[axes.index(axis)] = (
            dataclasses.replace(axis, name=OTHER) if named or (falls and under_head) else head if falls else npshr
        )
    for trace in traces:
        found = [axis for axis in axes if _on_scale(trace, axis, size) and _shaped(trace, axis)]
        if trace.said in FOREIGN:
            trace.reason, trace.foreign = FOREIGN[trace.said], True
        if trace.said not in ("", WATER):
            said = _kind(trace.said)
            found = [axis for axis in found if _kind(axis.name) == said]
        tinted = [axis for axis in axes if _tinted(axis, trace)]
        trace.axes = [axis for axis in found if axis in tinted] if 0 < len(tinted) < len(axes) else found


def may_be(trace: ChartTrace, quantity: str) -> bool:
    """Whether a label of this quantity can be meant for a trace: not if its shape is wrong on each such axis."""
    axes = [axis for axis in trace.plot.axes if _kind(axis.name) == _kind(quantity)]
    return not axes or any(_shaped(dataclasses.replace(trace, said=quantity), axis) for axis in axes)


def falls_as_head(trace: ChartTrace) -> bool:
    return any(axis.name == "head" and _shaped(trace, axis) for axis in trace.plot.axes)


def _on_scale(trace: ChartTrace, axis: Axis, size: float) -> bool:
    scale, (top, bottom) = axis.scale, (trace.points[:, 1].min(), trace.points[:, 1].max())
    reach = 1.5 * scale.step + size if len(trace.plot.axes) > 1 else np.inf
    return bool(scale.low - reach <= top and bottom <= scale.high + reach)


def _tinted(axis: Axis, trace: ChartTrace) -> bool:
    colour = trace.stroke.colour
    words = (*axis.title, *axis.scale.words[:1])
    return max(colour) - min(colour) > 0.25 and any(same_colour(word.colour, colour) for word in words)


def _shaped(trace: ChartTrace, axis: Axis) -> bool:
    """Whether a pump can have such a curve of this quantity."""
    flow, value = trace.values(axis)
    top, name = value.max(), _kind(axis.name)
    if top <= 0 or value.min() < -0.04 * top:
        return False
    chord = np.interp(flow, flow[[0, -1]], value[[0, -1]])
    arch = float((value - chord).mean() / top)
    alone = len(trace.plot.axes) == 1 or bool(trace.said)
    if name == "head":
        falls = value[-1] < min(value[0], value.min() + 0.01 * top)
        return bool(falls and top - value[0] < (0.2 if alone else 0.12) * top and value.argmax() < 0.6 * len(value))
    if name == "efficiency":
        from_rest = flow[0] > 0.03 * flow[-1] or value[0] < 0.2 * top
        return bool(top < 0.97 and from_rest and (alone or (arch > 0.01 and value.argmax() > 0.15 * len(value))))
    if name == "npshr":
        falls = value[-1] < 0.9 * value[0] and value[-1] < value.min() + 0.01 * top  # as the NPSH available does
        return bool((alone and not falls) or (value[-1] > 1.05 * value.min() and arch < 0.03))
    from_nothing = value[0] < 0.1 * top and (len(trace.plot.axes) > 1 or flow[0] < 0.03 * flow[-1])
    return bool(name != "power" or (not from_nothing and (alone or arch > -0.25)))


def _implied(head: ChartTrace, power: ChartTrace, axis: Axis) -> tuple[Floats, Floats]:
    """Flows, and the efficiency ρgQH/P at them."""
    (head_flow, heads), (flow, watts) = head.values(), power.values(axis)
    shared = (flow >= head_flow[0]) & (flow <= head_flow[-1]) & (watts > 0)
    flow = flow[shared]
    return flow, TEST_WATER_DENSITY * G * flow * np.interp(flow, head_flow, heads) / watts[shared]


def peak_efficiency(head: ChartTrace, power: ChartTrace, axis: Axis) -> float:
    return float(_implied(head, power, axis)[1].max(initial=0))


def balances(head: ChartTrace, power: ChartTrace, axis: Axis, efficiency: ChartTrace, within: float = BALANCE) -> bool:
    flow, implied = _implied(head, power, axis)
    known, values = efficiency.values()
    shared = (flow >= known[0]) & (flow <= known[-1]) & (implied > 0.1)
    return shared.sum() >= 5 and bool(
        np.quantile(np.abs(np.interp(flow[shared], known, values) / implied[shared] - 1), 0.8) < within
    )


def triples(traces: Sequence[ChartTrace]) -> Iterator[dict[ChartTrace, Axis]]:
    """A head, an efficiency and a power curve that balance, each with its axis for that; the closest three first.

    Among many pumps' curves some three balance by chance, so those must do so more closely.
    """
    offers = [
        [(t, a) for t in traces if not t.reason for a in t.axes if _kind(a.name) == name and a.unit]
        for name in ("head", "efficiency", "power")
    ]
    if not 0 < math.prod(map(len, offers)) <= 100_000:
        return
    curves = [[trace.values(axis) for trace, axis in some] for some in offers]
    flows = np.linspace(0, max(flow[-1] for flow, _ in curves[0]), 40)
    heads, efficiencies, powers = (np.array([np.interp(flows, *c, np.nan, np.nan) for c in some]) for some in curves)
    implied = (TEST_WATER_DENSITY * G * flows * heads[:, None, None]) / powers
    miss = np.where(implied > 0.1, np.abs(efficiencies[:, None] / implied - 1), np.nan)
    counts = np.isfinite(miss).sum(axis=3)
    worst = np.take_along_axis(np.sort(miss), (0.8 * counts).astype(int)[..., None], axis=3)[..., 0]
    within = BALANCE if len(heads) == 1 else 0.4 * BALANCE
    used: set[ChartTrace] = set()
    for place in sorted(np.argwhere((counts >= 8) & (worst < within)).tolist(), key=lambda place: worst[*place]):
        triple = dict(some[number] for some, number in zip(offers, place, strict=True))
        if len(triple) == 3 and used.isdisjoint(triple) and not _may_be_swapped(triple):
            used |= set(list(triple)[1:] if len(heads) == 1 else triple)
            yield triple


def _may_be_swapped(triple: dict[ChartTrace, Axis]) -> bool:
    """Efficiency and power balance just as well on each other's axes. Efficiency is the one that aims at the origin."""
    _, (efficiency, percent), (power, watts) = triple.items()
    if watts not in efficiency.axes or percent not in power.axes:
        return False
    curves = (efficiency.values(percent), power.values(percent))
    ours, theirs = (np.polyfit(flow / flow[-1], value / value.max(), 2)[-1] for flow, value in curves)
    return bool(theirs - ours < 0.1)


def by_power_balance(traces: Sequence[ChartTrace]) -> None:
    """Settle curves that balance, and take power from those that would make a pump impossibly good or bad."""
    for triple in list(triples(traces)):
        for trace, axis in triple.items():
            trace.axes = [axis]
    heads = {t: dataclasses.replace(t, axes=[axis]) for t in traces for axis in t.axes if axis.name == "head"}
    for trace in traces:
        others = [head for origin, head in heads.items() if origin is not trace]
        own = [head for head in others if trace.key and head.key == trace.key] or others
        for axis in [axis for axis in trace.axes if _kind(axis.name) == "power" and axis.unit]:
            if len(trace.axes) > 1 and own and not any(0.1 < peak_efficiency(head, trace, axis) < 0.95 for head in own):
                trace.axes = [other for other in trace.axes if other is not axis]


def differ_by_a_motor(upper: ChartTrace, lower: ChartTrace) -> bool:
    """Whether on some axis of power or efficiency one curve is a steady share of the other, as a motor makes it."""
    for axis in upper.axes:
        if any(axis.scale is other.scale for other in lower.axes) and _kind(axis.name) in (
            "power",
            "efficiency",
        ):
            (flow, high), (other, low) = upper.values(axis), lower.values(axis)
            ratio = (np.interp(flow, other, low) / np.maximum(high, 1e-12))[5:-2]
            if ratio.min() > 0.5 and ratio.max() < 1 and np.ptp(ratio) < 0.15:
                return True
    return False


def one_pump_only(heads: Sequence[ChartTrace]) -> None:
    """Leave out each head curve that is another with its flows doubled or tripled: those are pumps in parallel."""
    curves = [(trace, *trace.values()) for trace in heads]
    for (_, flow, head), (other, flows, values) in itertools.permutations(curves, 2):
        count = round(flows[-1] / max(flow[-1], 1e-12))
        if count > 1 and flows[-1] > 0.95 * count * flow[-1] and np.ptp(head) > 0.1 * head.max():
            miss = np.abs(np.interp(count * flow, flows, values) - head)[count * flow >= flows[0]]
            if miss.max() < 0.01 * head.max():
                other.reason, other.foreign = NOT_ONE, True


def pump_only(traces: Sequence[ChartTrace]) -> None:
    """Leave out what includes the motor. Of two curves for one pump, that is the higher power or lower efficiency."""
    for trace in traces:
        for name, reason in (("input_power", NOT_SHAFT), ("overall_efficiency", NOT_PUMP)):
            if trace.quantity and (trace.said or trace.quantity) == name:
                trace.reason, trace.foreign = reason, True
        if trace.quantity in ("input_power", "overall_efficiency"):
            trace.axes = [dataclasses.replace(trace.axes[0], name=_KIND[trace.quantity])]
    heads = [trace for trace in traces if trace.quantity == "head"]
    for name, reason in (("power", NOT_SHAFT), ("efficiency", NOT_PUMP)):
        for key in {trace.key for trace in traces}:
            pair = [trace for trace in traces if trace.quantity == name and (trace.key == key or len(heads) == 1)]
            if len(pair) != 2 or not (key or len(heads) == 1) or pair[0].plot is not pair[1].plot:
                continue
            upper, lower = from_the_top(pair)
            if differ_by_a_motor(upper, lower):
                motor = upper if name == "power" else lower
                motor.reason, motor.foreign = reason, True
