"""Settles the quantity and the pump of each curve of a chart, or the reason why it is left out."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.units import Unit
from ..rows import VALUES
from ..tables.headers.numbers import read_cell
from . import geometry, labelling, physics, remarks, tying
from .axis_titles import OTHER
from .calibration import Plot
from .chart import Chart
from .conditions import allow_for_conditions
from .contents import Contents
from .hints import Hints
from .isolines import read_isolines
from .limits import Clock
from .narrowing import narrow
from .stages import share_stages
from .traces import ChartTrace

_ANGLED = "Its impeller is cut at an angle, so it has no one diameter. To keep it, give one in --set diameters=…."
_NO_LABEL = "It has no label. List the curves from the top with --set diameters=…, speeds=… or models=…."


def settle(chart: Chart, contents: Mapping[Plot, Contents], hints: Hints, clock: Clock) -> None:
    narrow(chart.traces, clock)
    usual = hints.settings.unit("diameter_unit")
    _label(chart, chart.plots[0], contents[chart.plots[0]], usual, clock)
    physics.one_pump_only(chart.of("head"))
    renamed = labelling.as_set(chart.of("head"), hints, usual)
    for plot in chart.plots[1:]:
        _label(chart, plot, contents[plot], usual, clock)
    for trace in chart.traces:
        trace.key = trace.key if trace.quantity == "head" else renamed.get(trace.key, trace.key)
    stages = hints.settings.get("stages")
    share_stages(chart, read_cell(stages, ".")[0] if stages else None)
    physics.pump_only(chart.traces)
    if heads := chart.of("head"):
        tying.tie_by_balance(chart.traces)
        for quantity in ("efficiency", "power", "npshr"):
            tying.tie(chart.of(quantity), heads, contents)
        physics.pump_only(chart.traces)
        wanted = [quantity for quantity in ("efficiency", "npshr") if not chart.of(quantity)]
        found = chart.isolines = read_isolines(heads, contents[chart.plots[0]], wanted)
        chart.traces = [trace for trace in chart.traces if trace.stroke not in {*found.unlabelled, *found.contours}]
        tying.place_lone_npshr(chart, contents)
    allow_for_conditions(chart, contents[chart.plots[0]].scene.words)
    _leave_out_unsettled(chart)
    _leave_out_unlabelled(chart)
    chart.notes += remarks.notes(chart, contents)
    chart.left_out += remarks.left_out(chart, contents)


def _label(chart: Chart, plot: Plot, own: Contents, usual: Unit | None, clock: Clock) -> None:
    clock.check()
    traces = [trace for trace in own.traces if trace.axes]
    heads = [trace for trace in traces if trace.quantity == "head"]
    crossing = _crossing(heads, own.size)
    known = [] if plot is chart.plots[0] else [head for head in chart.of("head") if head.key]
    labelling.Labeller(own.captions, own.leaders, own.size, usual).keys(traces, crossing, known)
    widest = max((head.span for head in heads), default=0.0)
    for head in heads:
        if not head.key and (head in crossing or head.span < 0.3 * widest):
            head.axes = []
    for trace in traces:
        if heads and trace not in heads and not (trace.key or trace.said) and _is_contour(trace, heads, own.size):
            trace.axes = []
    narrow(chart.traces, clock)


def _is_contour(trace: ChartTrace, heads: Sequence[ChartTrace], size: float) -> bool:
    """A piece of a contour may have the shape of a second axis's curve, but is short or spans two head curves."""
    away = np.min([geometry.distances(trace.points[[0, -1]], head.points) for head in heads], axis=0)
    return trace.span < 0.3 * max(head.span for head in heads) or (away.max() < 0.6 * size and trace.may_be_isoline)


def _crossing(heads: Sequence[ChartTrace], size: float) -> list[ChartTrace]:
    """Lines that start on a head curve or cut across two: contours, limits, or the curve of a different pump."""
    met = {one: {other for other in heads if other is not one and _cuts(one, other, size)} for one in heads}
    found = [one for one in heads if any(_starts_on(one, other, size) for other in met[one])]
    found += [one for one in heads if one not in found and _starts_late(one, heads)]
    while met := {trace: others - {*found} for trace, others in met.items() if trace not in found}:
        cutting = [trace for trace, others in met.items() if len(others) >= 2]
        if not cutting:
            break
        found.append(min(cutting, key=lambda trace: trace.span))
    return found


def _starts_late(one: ChartTrace, heads: Sequence[ChartTrace]) -> bool:
    """Whether a line starts well after a head curve, and is far shorter or sags as a line of equal power does."""

    def sag(trace: ChartTrace) -> float:
        flow, head = trace.values()
        return float((np.interp(flow, flow[[0, -1]], head[[0, -1]]) - head).mean() / head.max())

    earlier = [other for other in heads if other.points[0, 0] < one.points[0, 0] - 0.1 * one.plot.box.width]
    return any(one.span < 0.3 * other.span or (sag(one) > 0.01 and sag(other) < 0) for other in earlier)


def _starts_on(one: ChartTrace, other: ChartTrace, size: float) -> bool:
    start = one.points[:1]
    return bool(start[0, 0] > other.points[0, 0] + 3 * size and geometry.distances(start, other.points)[0] < 0.6 * size)


def _cuts(one: ChartTrace, other: ChartTrace, size: float) -> bool:
    x = np.linspace(one.points[0, 0], one.points[-1, 0], 20)
    apart = np.abs(one.y(x) - other.y(x)) > 0.5 * size
    return bool(one.span < 1.5 * other.span and apart.mean() > 0.3 and len(other.meets(one.points, 0.6 * size)))


def _leave_out_unsettled(chart: Chart) -> None:
    """An odd line is just passed over if its plot has proper curves. Else it may be what the plot is there for."""
    read = {trace.plot for trace in chart.traces if any(axis.name in VALUES for axis in trace.axes)}
    for trace in chart.traces:
        if trace.reason:
            continue
        if not trace.axes or trace.quantity == OTHER:
            trace.reason = "It is not shaped like a pump's curve on any of its axes."
            other = [axis.name for axis in trace.axes] == [OTHER]
            trace.foreign = not trace.key and trace.said not in VALUES and (other or trace.plot in read)
        elif len(trace.axes) > 1:
            trace.reason = f"It may belong to more than one axis: {', '.join(axis.name for axis in trace.axes)}."
        elif trace.stroke.cut_short and trace.points[0, 1] - trace.points[:, 1].min() < 2 * trace.plot.grain:
            trace.reason = "It cannot be told from the curves beside it before its peak. Try a larger picture."
        elif trace.key.angle:
            trace.reason = _ANGLED
        elif trace.axes[0].unit is None:
            trace.reason = f"The unit of its axis was not read. Give --set {trace.quantity}_unit=UNIT."


def _leave_out_unlabelled(chart: Chart) -> None:
    """Only a lone curve needs no label: that of a lone pump, or the NPSHr of all trims."""
    heads = [trace for trace in chart.traces if trace.is_head]
    several = len(chart.of("head")) > 1
    for quantity in VALUES:
        traces = chart.of(quantity)
        may_be_bare = len(traces) == 1 and (len(heads) <= 1 or (quantity == "npshr" and several))
        keys = [trace.key for trace in traces if trace.key]
        doubled = len(set(keys)) < len(keys)
        for trace in traces:
            if not trace.key and not may_be_bare:
                trace.reason = _NO_LABEL if quantity == "head" else "No label ties it to a head curve."
            elif sum(other.key == trace.key for other in traces) > 1:
                trace.reason = "Another curve has the same label."
            elif len(trace.plot.axes) > 1 and quantity != "head" and doubled and not trace.said:
                trace.reason = "Its axis is in doubt, since one pump has two curves on it."
            elif quantity != "head" and heads and not chart.of("head"):
                trace.reason = "No head curve was read for it."
