"""Chooses the lines, marks and words of the chart of each kind of result."""

import dataclasses
import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from ...core.text import Text, sentences
from ...hydraulics.installation import Installation
from ...hydraulics.summary import Duty, SystemReport
from ...hydraulics.system.curves import flow_limit
from ...pipeline.diagnosis.results import Diagnosis
from ...selector.describing.plot_data import (
    Trace,
    Traces,
    curve_traces,
    in_series,
    joint_curve,
    project_system,
    pump_system,
    pump_traces,
)
from ...selector.results import Assessment, Curve, Motor, Pump, Selection
from ..blocks.pump import SAME, arrangement, build_phrase, title, with_commas
from ..blocks.remarks import check_names, findings
from .builder import QUANTITIES, ChartBuilder, panels_of
from .diagnosis import diagnosis_chart
from .model import ChartContent, ChartLine, ChartMark

Subject: TypeAlias = Selection | Assessment | SystemReport | Curve | Diagnosis | Sequence[Pump]

MOST_COMPARED = 4
"""There are four line styles that can be told apart in greyscale."""
SYSTEM_REACH, DUTY_REACH, PUMP_REACH = 1.5, 1.1, 1.15
"""How far a system curve is drawn, so that its crossing shows: past the duty when alone or with pumps; past a pump."""
SAME_CURVE, SAME_POINT = 0.01, 0.005
"""Curves and points that differ by less than these fractions would overlap, so only one is drawn."""


def chart_of(subject: Subject, ranks: Sequence[int] | None = None) -> ChartContent:
    """Choose the chart for a result. `ranks` number the pumps of a sequence, where they are not 1, 2, 3."""
    if isinstance(subject, SystemReport):
        return _system_chart(subject.project, subject.duty, subject.project.name or Text("System curve"))
    if isinstance(subject, Diagnosis):
        return diagnosis_chart(subject)
    if isinstance(subject, Curve):
        return _curve_chart(subject)
    if isinstance(subject, Selection):
        pumps = compared(subject)
        if not pumps:
            return _system_chart(subject.project, subject.duty, Text("No pump passes"))
        return _pump_chart(pumps[0]) if len(pumps) == 1 else _comparison_chart(pumps, subject.project.name)
    if isinstance(subject, Assessment):
        return _unlike_pumps_chart(subject) if subject.others else _pump_chart(subject.pump)
    return _pump_chart(subject[0]) if len(subject) == 1 else _comparison_chart(subject, "", ranks)


def compared(selection: Selection) -> tuple[Pump, ...]:
    """The best candidates or, where no pump passes, the nearest misses."""
    return (selection.candidates or selection.rejected)[:MOST_COMPARED]


def numbers_of(pumps: Sequence[Pump], ranks: Sequence[int] | None = None) -> list[str]:
    return [f"#{rank}" for rank in (ranks or range(1, len(pumps) + 1))[: len(pumps)]]


def _system_chart(project: Installation, duty: Duty, heading: str) -> ChartContent:
    builder = ChartBuilder(SYSTEM_REACH * duty.flow_m3_s)
    system = project_system(project, min(builder.last_flow, flow_limit(project)))
    builder.system(system)
    builder.npsha(system)
    builder.duty(duty.flow_m3_s, duty.head_m)
    if duty.npsha_m is not None:
        label = Text("NPSHa {npsha:head}", npsha=duty.npsha_m)
        builder.marks["npsh"].append(ChartMark("duty", duty.flow_m3_s, duty.npsha_m, label))
    return builder.chart(heading, ())


def _curve_chart(curve: Curve) -> ChartContent:
    traces = curve_traces(curve)
    builder = ChartBuilder(_last_flow(traces))
    _add_curves(builder, traces, curve.origin == "modelled")
    return builder.chart(
        with_commas(title(curve), build_phrase(curve), Text("on cold water")), (*curve.estimates, *findings(curve))
    )


def _pump_chart(pump: Pump) -> ChartContent:
    traces = pump_traces(pump)
    builder = ChartBuilder(_last_flow(traces), pump.parallel * pump.series > 1)
    _add_curves(builder, traces, pump.origin == "modelled", on_drive=pump.drive is not None)
    system = pump_system(pump, builder.last_flow)
    builder.system(system)
    builder.npsha(system)
    for trace in traces.fewer:
        name = _running_label(trace)
        builder.trace(trace, "fewer", name, dict.fromkeys(QUANTITIES if trace.running == 1 else ["head"], name))
        fewer = pump_system(pump, min(builder.last_flow, PUMP_REACH * trace.flow[-1]), trace.running)
        same = pump_system(pump, fewer.flow[-1])
        if not np.allclose(fewer.head, same.head, rtol=SAME_CURVE):
            builder.system(fewer, "other system", with_commas(Text("System"), name))
        if trace.running == 1 and not np.allclose(fewer.npsha, same.npsha, rtol=SAME_CURVE, equal_nan=True):
            builder.npsha(fewer, "other system", with_commas(Text("NPSHa"), name))
    if traces.motor_output and pump.motor and builder.lines["power"]:
        label = _motor_label(pump.motor, traces.motor_output, pump.drive is not None)
        builder.lines["power"].append(
            ChartLine("limit", system.flow, 0 * system.flow + traces.motor_output, label, label)
        )
    _add_points(builder, traces)
    return builder.chart(_pump_caption(pump), (*pump.estimates, *findings(pump)), traces.preferred)


def _comparison_chart(pumps: Sequence[Pump], heading: str, ranks: Sequence[int] | None = None) -> ChartContent:
    numbers = numbers_of(pumps, ranks)
    all_traces = [pump_traces(pump) for pump in pumps]
    last_flow = max(_last_flow(Traces(traces.own, duty=traces.duty)) for traces in all_traces)
    builder = ChartBuilder(last_flow, any(pump.parallel * pump.series > 1 for pump in pumps))
    notes = _add_numbered_pumps(builder, pumps, all_traces, numbers)
    first, *others = (pump_system(pump, builder.last_flow) for pump in pumps)
    builder.system(first)
    builder.npsha(first)
    for number, system in zip(numbers[1:], others, strict=True):
        if not np.allclose(system.head, first.head, rtol=SAME_CURVE):
            builder.system(system, "other system", sentences(Text("System"), number))
        if not np.allclose(system.npsha, first.npsha, rtol=SAME_CURVE, equal_nan=True):
            builder.npsha(system, "other system", sentences(Text("NPSHa"), number))
    if all_traces[0].duty:
        builder.duty(*all_traces[0].duty)
    return builder.chart(heading or Text("Pump comparison"), notes)


def _unlike_pumps_chart(assessment: Assessment) -> ChartContent:
    """The chart of unlike pumps: each against its own flow, and their joint curve."""
    pumps, duty, series = (assessment.pump, *assessment.others), assessment.duty, in_series(assessment.pump)
    all_traces, (flow, head) = [pump_traces(pump) for pump in pumps], joint_curve(assessment.pump)
    builder = ChartBuilder(max(DUTY_REACH * duty.flow_m3_s, *flow, *(traces.own.flow[-1] for traces in all_traces)))
    notes = _add_numbered_pumps(builder, pumps, all_traces, numbers_of(pumps))
    end = min(builder.last_flow, flow_limit(assessment.project))
    system = project_system(assessment.project, end, common_main=not series)
    if not np.allclose(system.head, project_system(assessment.project, end).head):
        notes.append(Text("The system and the joint curve are at the common main, after each pump's own pipes."))
    if np.isfinite(head).any():
        builder.lines["head"].append(ChartLine("joint", flow, head, Text("Together"), Text("Together")))
    builder.system(system)
    builder.duty(duty.flow_m3_s, float(np.interp(duty.flow_m3_s, system.flow, system.head)))
    if total := assessment.pump.flow_m3_s:
        met = float(np.interp(total, system.flow, system.head))
        builder.marks["head"].append(
            ChartMark("other", total, met, Text("{flow:flow}, {head:head}", flow=total, head=met))
        )
    return builder.chart(Text("Pumps in series") if series else Text("Pumps in parallel"), notes)


def _add_numbered_pumps(
    builder: ChartBuilder, pumps: Sequence[Pump], all_traces: Sequence[Traces], numbers: Sequence[str]
) -> list[str]:
    """Add each pump in a line style of its own, and return their audit findings as notes."""
    notes: list[str] = []
    for style, (pump, traces, number) in enumerate(zip(pumps, all_traces, numbers, strict=True)):
        key = sentences(number, _pump_caption(pump, estimated=bool(pump.estimates) and pump.origin == "published"))
        short = Text("{name} (modelled)", name=number) if pump.origin == "modelled" else number
        builder.trace(traces.own, "pump", short, dict.fromkeys(QUANTITIES, number), key, style)
        for name in panels_of(traces.own):
            if traces.point and math.isfinite(value := getattr(traces.point, QUANTITIES[name].field)):
                builder.marks[name].append(
                    ChartMark("operating", traces.point.flow, value, "", _point_name(traces), style)
                )
        notes += [sentences(number, finding) for finding in findings(pump)]
    return notes


def _last_flow(traces: Traces) -> float:
    ends = [float(np.nanmax(trace.flow)) for trace in (traces.own, *traces.trims, *traces.speeds)]
    return max(*ends, DUTY_REACH * traces.duty[0] if traces.duty else 0.0)


def _add_curves(builder: ChartBuilder, traces: Traces, modelled: bool, on_drive: bool = False) -> None:
    """Add a pump's curve, with its other trims and speeds.

    The legend says whether most of a family of curves is modelled or estimated, and labels name the exceptions.
    """

    def named(trace: Trace) -> str:
        size = Text("Ø {diameter:diameter}", diameter=trace.diameter) if trace.diameter and not on_drive else ""
        return size or (Text("{speed:speed}", speed=trace.speed) if trace.speed else Text("Pump"))

    def marked(name: str, *family: Trace) -> str:
        if modelled:
            return Text("{name} (modelled)", name=name)
        return (
            Text("{name} (estimated)", name=name) if 2 * sum(each.estimated for each in family) > len(family) else name
        )

    own = traces.own
    name = with_commas(_running_label(own) if own.running * own.series > 1 else None, named(own))
    labels = dict.fromkeys(QUANTITIES, "") | {"head": name, "npsh": "" if traces.point else Text("NPSHr")}
    builder.trace(own, "pump", marked(name, own), labels, marked(Text("Pump"), own))
    builder.with_motor(own)
    for family, family_name in (
        (traces.trims, Text("Largest and smallest impeller")),
        (traces.speeds, Text("Other speeds")),
    ):
        key = marked(family_name, *family)
        for trace in family:
            full = marked(named(trace), trace)
            label = full if key == family_name else named(trace)
            if key != family_name and not (modelled or trace.estimated):
                label = Text("{name} (published)", name=label)
            builder.trace(trace, "variant", full, {"head": label}, key)
    if traces.best_flow and math.isfinite(best := float(np.interp(traces.best_flow, own.flow, own.efficiency))):
        label = "" if traces.duty else Text("{best:efficiency} at {flow:flow}", best=best, flow=traces.best_flow)
        builder.marks["efficiency"].append(ChartMark("best", traces.best_flow, best, label, Text("Best efficiency")))


def _add_points(builder: ChartBuilder, traces: Traces) -> None:
    point = traces.point
    if traces.duty:
        met = point is not None and np.allclose((point.flow, point.head), traces.duty, rtol=SAME_POINT)
        builder.duty(*traces.duty, labelled=not met)
    for other in traces.other_points:
        same_flow = point is not None and math.isclose(other.flow, point.flow, rel_tol=SAME_POINT)
        if point is not None and same_flow and math.isclose(other.head, point.head, rel_tol=SAME_POINT):
            continue
        label = Text("{head:head}", head=other.head) if same_flow else Text("{flow:flow}", flow=other.flow)
        builder.marks["head"].append(ChartMark("other", other.flow, other.head, label, Text("Other operating points")))
    if point is None:
        return
    labels = {
        "head": Text("{flow:flow}, {head:head}", flow=point.flow, head=point.head),
        "efficiency": Text("{efficiency:efficiency}", efficiency=point.efficiency),
        "power": Text("{power:power}", power=point.power),
        "overall_efficiency": Text("{efficiency:efficiency}", efficiency=point.overall_efficiency),
        "input_power": Text("{power:power}", power=point.input_power),
        "npsh": Text("NPSHr {npshr:head}", npshr=point.npshr),
    }
    for name in panels_of(traces.own):
        if math.isfinite(value := getattr(point, QUANTITIES[name].field)):
            builder.marks[name].insert(0, ChartMark("operating", point.flow, value, labels[name], _point_name(traces)))
    if not math.isfinite(point.npshr):
        # No operating point names the curve of NPSHr, so it needs a label of its own.
        builder.lines["npsh"] = [
            dataclasses.replace(line, label=Text("NPSHr")) if line.role == "pump" else line
            for line in builder.lines["npsh"]
        ]


def _point_name(traces: Traces) -> Text:
    return Text("Rated point") if traces.rated else Text("Operating point")


def _running_label(trace: Trace) -> Text:
    count = trace.running
    if trace.series > 1:
        return Text("{count} × {series} in series", count=count, series=trace.series)
    return Text("1 pump") if count == 1 else Text("{count} pumps", count=count)


def _motor_label(motor: Motor, output: float, on_drive: bool) -> Text:
    if output > motor.rated_power_w * (1 - SAME):
        return Text("Motor {size}", size=motor.size)
    if on_drive:
        return Text("Motor {size}, {output:power} at this speed", size=motor.size, output=output)
    return Text("Motor {size}, derated to {output:power}", size=motor.size, output=output)


def _pump_caption(pump: Pump, estimated: bool = False) -> Text:
    name = with_commas(title(pump), arrangement(pump), build_phrase(pump))
    name = Text("{name} (with estimates)", name=name) if estimated else name
    return name if pump.passes else Text("{pump}: FAILS ({names})", pump=name, names=check_names(pump, "fail"))
