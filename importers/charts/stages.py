"""Multistage charts: a head curve for each number of stages, and one curve each of efficiency, power and NPSHr."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from . import physics
from .axis_titles import STAGE_POWER
from .chart import Chart
from .traces import ChartTrace

ALIKE = 0.08
"""Heads per stage agree within this share. Pumps of one or two stages lose a little more in their casing."""


def share_stages(chart: Chart, given: float | None) -> None:
    """Give each stage count the curves that are drawn once for all. `given` is the count that was set, if any."""
    heads = chart.of("head")
    counts = _counts(heads)
    if len(heads) == 1 and (count := heads[0].key.stages or given):
        counts = {heads[0]: count}
    efficiencies = chart.of("efficiency")
    for quantity in (STAGE_POWER, "power", "efficiency", "npshr"):
        traces = chart.of(quantity)
        if quantity == STAGE_POWER and heads and heads[0].axes[0].per_stage:
            for trace in traces:
                trace.axes = [dataclasses.replace(trace.axes[0], name="power")]
        elif len(traces) == 1 and not traces[0].key:
            own = counts if "power" in quantity else _stacked(heads) or counts
            copies = [_copy(traces[0], head, count) for head, count in own.items()]
            if len(own) < (1 if quantity == STAGE_POWER else 2):
                continue
            if "power" in quantity and not _is_per_stage(copies[-1], [*own][-1], efficiencies, quantity):
                continue
            chart.traces = [trace for trace in chart.traces if trace is not traces[0]] + copies
            chart.notes.append(
                "Power is drawn for one stage, and is multiplied by the number of stages of each head curve."
                if "power" in quantity
                else "Efficiency and NPSHr that are drawn once are taken to hold for every number of stages."
            )
    for trace in chart.of(STAGE_POWER):
        trace.axes = [dataclasses.replace(trace.axes[0], name="power")]
        trace.reason = "It is for one stage, and the number of stages is not clear. For one pump, give --set stages=N."


def _copy(trace: ChartTrace, head: ChartTrace, count: float) -> ChartTrace:
    axis = trace.axes[0]
    if "power" in axis.name:
        axis = dataclasses.replace(axis, name="power", factor=axis.factor * count)
    return dataclasses.replace(trace, key=head.key, axes=[axis])


def _is_per_stage(power: ChartTrace, head: ChartTrace, efficiencies: Sequence[ChartTrace], quantity: str) -> bool:
    """The power balance must bear the product out. Without an efficiency curve, the title must say "per stage"."""
    if len(efficiencies) == 1:
        return physics.balances(head, power, power.axes[0], efficiencies[0], 2 * physics.BALANCE)
    return quantity == STAGE_POWER and 0.2 < physics.peak_efficiency(head, power, power.axes[0]) < 0.9


def _counts(heads: Sequence[ChartTrace]) -> dict[ChartTrace, float]:
    """The stages of each head curve: as labelled, or the figure in its name to which its heads are in proportion."""
    if len(heads) > 1 and all(head.key.stages for head in heads):
        alike = len({dataclasses.replace(head.key, name="", stages=None) for head in heads}) == 1
        counts = {head: head.key.stages or 0.0 for head in heads}
        return counts if alike and _in_proportion(counts) else {}
    patterns = [re.sub(r"\d+", "0", head.key.name) for head in heads]
    usual = max(patterns, key=patterns.count, default="")
    named = [head for head, pattern in zip(heads, patterns, strict=True) if pattern == usual]
    for figures in zip(*(map(float, re.findall(r"\d+", head.key.name)) for head in named), strict=True):
        counts = dict(zip(named, figures, strict=True))
        if len(set(figures)) == len(named) > 2 and min(figures) > 0 and _in_proportion(counts):
            return counts
    return {}


def _stacked(heads: Sequence[ChartTrace]) -> dict[ChartTrace, float]:
    """Three or more models with curves of one shape over the same flows differ only in their number of stages."""
    tops = {head: float(head.values()[1].mean()) for head in heads}
    one_impeller = len({(head.key.diameter, head.key.speed) for head in heads}) == 1 and all(head.key for head in heads)
    wide = len(heads) > 2 and max(tops.values()) > 1.8 * min(tops.values())
    telling = all(np.ptp(head.values()[1]) > 0.25 * top for head, top in tops.items())
    return tops if wide and telling and one_impeller and _in_proportion(tops, ALIKE / 2) else {}


def _in_proportion(counts: dict[ChartTrace, float], within: float = ALIKE) -> bool:
    curves = [(*head.values(), count) for head, count in counts.items()]
    ends = [flow[-1] for flow, _, _ in curves]
    flows = np.linspace(max(flow[0] for flow, _, _ in curves), min(ends), 9)
    each = np.array([np.interp(flows, flow, head) / count for flow, head, count in curves])
    return bool(min(ends) > 0.9 * max(ends) and np.abs(each - np.median(each, axis=0)).max() < within * each.max())
