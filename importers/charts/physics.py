"""Which of a frame's axes a curve belongs to: by its label, its colour, its shape and the power balance."""

import dataclasses
import itertools
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.units import TEST_WATER_DENSITY, G
from .axis_titles import LENGTH, OTHER, STAGE_POWER
from .captions import SEVERAL
from .panels import Axis
from .scene import same_colour
from .traces import Trace, from_the_top

BALANCE = 0.04
"""Power, head and efficiency belong together where P = ρgQH/η holds within this share."""
NOT_SHAFT = "It is the motor's input power, not the shaft's."
NOT_PUMP = "It is the efficiency of pump and motor together."
NOT_ONE = "It is the curve of several pumps that run together."
_KIND = {"input_power": "power", "overall_efficiency": "efficiency", STAGE_POWER: "power"}


def possible_axes(traces: Sequence[Trace], size: float) -> None:
    """Set the axes that each trace of one plot may belong to."""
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
        # A bare "m" is head if anything falls along it. Beside a head axis it could be anything.
        axes[axes.index(axis)] = (
            head if falls and not named else dataclasses.replace(axis, name=OTHER) if named else npshr
        )
    for trace in traces:
        found = [axis for axis in axes if _on_scale(trace, axis, size) and _shaped(trace, axis)]
        if trace.said == SEVERAL:
            trace.reason, trace.foreign = NOT_ONE, True
        if trace.said:
            said = _KIND.get(trace.said, trace.said)
            found = [axis for axis in found if _KIND.get(axis.name, axis.name) == said]
        tinted = [axis for axis in axes if _tinted(axis, trace)]
        trace.axes = [axis for axis in found if axis in tinted] if 0 < len(tinted) < len(axes) else found
    narrow(traces)


def may_be(trace: Trace, quantity: str) -> bool:
    """Whether a label of this quantity can be meant for a trace: not if its shape is wrong on each such axis."""
    axes = [axis for axis in trace.plot.axes if _KIND.get(axis.name, axis.name) == _KIND.get(quantity, quantity)]
    return not axes or any(_shaped(dataclasses.replace(trace, said=quantity), axis) for axis in axes)


def _on_scale(trace: Trace, axis: Axis, size: float) -> bool:
    scale, (top, bottom) = axis.scale, (trace.points[:, 1].min(), trace.points[:, 1].max())
    reach = scale.step + size if len(trace.plot.axes) > 1 else np.inf
    return bool(scale.low - reach <= top and bottom <= scale.high + reach)


def _tinted(axis: Axis, trace: Trace) -> bool:
    colour = trace.stroke.colour
    words = (*axis.title, *axis.scale.words[:1])
    return max(colour) - min(colour) > 0.25 and any(same_colour(word.colour, colour) for word in words)


def _shaped(trace: Trace, axis: Axis) -> bool:
    """Whether a pump can have such a curve of this quantity."""
    flow, value = trace.values(axis)
    top, name = value.max(), _KIND.get(axis.name, axis.name)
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
        return bool(alone or (value[-1] > 1.05 * value.min() and arch < 0.03))
    from_nothing = value[0] < 0.1 * top and (len(trace.plot.axes) > 1 or flow[0] < 0.03 * flow[-1])
    return bool(name != "power" or (not from_nothing and (alone or arch > -0.1)))


def narrow(traces: Sequence[Trace]) -> None:
    """An axis has curves, and curves that look alike share one, unless their colour stands for a trim."""
    for _ in traces:
        open_ = [trace for trace in traces if len(trace.axes) > 1]
        settled = [trace for trace in traces if len(trace.axes) == 1]
        for trace in open_:
            unused = [
                axis
                for axis in trace.axes
                if not any(axis in other.axes for other in traces if not _family(trace, other))
            ]
            unused = [
                axis
                for axis in unused
                if not any(axis in other.axes and other.key == trace.key for other in settled if trace.key)
            ]
            twins = {other.axes[0] for other in settled if other.stroke.looks_like(trace.stroke)}
            unlike = all(any(axis in other.axes for other in settled) for axis in trace.axes)
            taken = {other.axes[0] for other in settled if trace.key and other.key == trace.key}
            free = [axis for axis in trace.axes if axis not in taken]
            lone = [axis for axis in unused if sum(axis in other.axes for other in traces) == 1]
            varied = not all(other.stroke.looks_like(trace.stroke) for other in traces)
            if len(free) == 1 or len(lone) == 1:
                trace.axes = free if len(free) == 1 else lone
            elif (
                len(unused) == 1
                and varied
                and len(trace.axes) == 2
                and any(a in o.axes for o in settled for a in trace.axes if a not in unused)
            ):
                trace.axes = unused
            elif unlike and len(twins) == 1 and twins <= set(trace.axes):
                trace.axes = list(twins)
            else:
                continue
            break
        else:
            return


def _family(one: Trace, other: Trace) -> bool:
    return one is other or (len(other.axes) > 1 and one.stroke.looks_like(other.stroke))


def _implied(head: Trace, power: Trace, axis: Axis) -> tuple[Floats, Floats]:
    """Flows, and the efficiency ρgQH/P at them."""
    (head_flow, heads), (flow, watts) = head.values(), power.values(axis)
    shared = (flow >= head_flow[0]) & (flow <= head_flow[-1]) & (watts > 0)
    flow = flow[shared]
    return flow, TEST_WATER_DENSITY * G * flow * np.interp(flow, head_flow, heads) / watts[shared]


def peak_efficiency(head: Trace, power: Trace, axis: Axis) -> float:
    return float(_implied(head, power, axis)[1].max(initial=0))


def balances(head: Trace, power: Trace, axis: Axis, efficiency: Trace, within: float = BALANCE) -> bool:
    flow, implied = _implied(head, power, axis)
    known, values = efficiency.values()
    shared = (flow >= known[0]) & (flow <= known[-1]) & (implied > 0.1)
    return shared.sum() >= 5 and bool(
        np.quantile(np.abs(np.interp(flow[shared], known, values) / implied[shared] - 1), 0.8) < within
    )


def by_power_balance(traces: Sequence[Trace]) -> None:
    """Settle the traces that may be power or something else, over all the plots of one chart."""
    heads = [trace for trace in traces if trace.quantity == "head"]
    efficiencies = [trace for trace in traces if _KIND.get(trace.quantity, trace.quantity) == "efficiency"]
    for trace in traces:
        axis = next((axis for axis in trace.axes if _KIND.get(axis.name, axis.name) == "power" and axis.unit), None)
        if len(trace.axes) < 2 or axis is None or not heads:
            continue
        own = [head for head in heads if head.key == trace.key] or heads
        peaks = [peak_efficiency(head, trace, axis) for head in own]
        # Among many pumps' curves, some three balance by chance.
        same = [other for other in efficiencies if len(heads) == 1 or other.key == trace.key]
        if len(own) == 1 and any(balances(own[0], trace, axis, other) for other in same):
            trace.axes = [axis]
        elif not any(0.1 < peak < 0.95 for peak in peaks):
            trace.axes.remove(axis)
    for plot in {trace.plot for trace in traces}:
        narrow([trace for trace in traces if trace.plot is plot])


def one_pump_only(heads: Sequence[Trace]) -> None:
    """Leave out each head curve that is another with its flows doubled or tripled: those are pumps in parallel."""
    for one, other in itertools.permutations(heads, 2):
        (flow, head), (flows, values) = one.values(), other.values()
        count = round(flows[-1] / flow[-1])
        if count > 1 and flows[-1] > 0.95 * count * flow[-1] and np.ptp(head) > 0.1 * head.max():
            miss = np.abs(np.interp(count * flow, flows, values) - head)[count * flow >= flows[0]]
            if miss.max() < 0.01 * head.max():
                other.reason, other.foreign = NOT_ONE, True


def pump_only(traces: Sequence[Trace]) -> None:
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
            (flow, high), (other, low) = upper.values(), lower.values()
            ratio = (np.interp(flow, other, low) / np.maximum(high, 1e-12))[5:-2]
            if ratio.min() > 0.5 and ratio.max() < 1 and np.ptp(ratio) < 0.15:
                motor = upper if name == "power" else lower
                motor.reason, motor.foreign = reason, True
