"""The chart of a diagnosis: the readings with their errors, on the curves of a sound pump."""

import dataclasses

import numpy as np

from ...core.text import Text
from ...pipeline.diagnosis.results import Diagnosis, FieldReading
from ...selector.describing.plot_data import Trace, project_system, pump_traces
from ..blocks.diagnosis import installed_build
from ..blocks.pump import title, with_commas
from .builder import QUANTITIES, ChartBuilder
from .model import ChartContent, ChartLine, ChartMark

SPEEDS_APART = 0.04
"""Of the full speed. Curves that are nearer would run into each other."""
MOST_NUMBERED = 12


def diagnosis_chart(result: Diagnosis) -> ChartContent:
    traces, duty = pump_traces(result.pump), result.duty
    flows = [reading.max_flow_m3_s or 0.0 for reading in result.readings]
    builder = ChartBuilder(max(float(np.nanmax(traces.own.flow)), duty.flow_m3_s, *flows))
    modelled = result.origin == "modelled"
    name = (
        Text("Modelled curve")
        if modelled
        else Text("Sound pump (estimated)")
        if traces.own.estimated
        else Text("Maker's curve")
    )
    builder.trace(traces.own, "pump", name, dict.fromkeys(QUANTITIES, ""), name)
    for trace in _slower(traces.own, result):
        label = Text("{speed:speed}", speed=trace.speed)
        builder.trace(trace, "variant", label, {"head": label, "efficiency": "", "power": "", "npsh": ""})
    if trim := result.options.trim:
        label = Text("Trimmed (estimated)")
        builder.trace(pump_traces(trim.pump).own, "fewer", label, {"head": label, "power": ""})
    builder.system(project_system(result.project, builder.last_flow), label=Text("Process needs"))
    if system := result.system:
        flow, label = np.linspace(0, builder.last_flow, 41), Text("System as measured")
        head = system.static_head_m + system.resistance_s2_m5 * flow**2
        builder.lines["head"].append(ChartLine("other system", flow, head, label, label))
    builder.duty(duty.flow_m3_s, duty.head_m, labelled=False)
    for number, reading in enumerate(result.readings, 1):
        _add_reading(builder, reading, f"#{number}" if 1 < len(result.readings) <= MOST_NUMBERED else "")
    chart = builder.chart(with_commas(title(result.pump), installed_build(result)), result.estimates, traces.preferred)
    # The preferred region is that of the full speed, and would mislead beside readings at another.
    return dataclasses.replace(chart, preferred=None) if result.project.pumps.vfd else chart


def _slower(own: Trace, result: Diagnosis) -> list[Trace]:
    """The curves at the speeds of the readings, by the affinity laws."""
    speeds = sorted({reading.speed_rpm for reading in result.readings if reading.speed_rpm}, reverse=True)
    traces, last = [], own.speed or 0.0
    for speed in speeds:
        if own.speed and last - speed >= SPEEDS_APART * own.speed:
            ratio, last = speed / own.speed, speed
            scaled = dataclasses.replace(own, speed=speed, flow=own.flow * ratio, head=own.head * ratio**2)
            traces.append(dataclasses.replace(scaled, power=own.power * ratio**3, npshr=own.npshr * ratio**2))
    return traces


def _add_reading(builder: ChartBuilder, reading: FieldReading, label: str) -> None:
    flow, low, high = reading.flow_m3_s, reading.min_flow_m3_s, reading.max_flow_m3_s
    if flow is None or low is None or high is None:
        return
    metered = reading.flow_source == "meter"
    key = Text("Reading, with its error") if metered else Text("Reading, with an estimated flow")
    figures = {
        "head": (reading.head_m, reading.head_uncertainty_m),
        "efficiency": (reading.efficiency, reading.efficiency_uncertainty),
        "power": (reading.shaft_power_w, None),
        "npsh": (reading.npsha_m, None),
    }
    for panel, (value, error) in figures.items():
        if value is not None:
            words = {"head": label, "npsh": "" if builder.marks["npsh"] else Text("NPSHa")}.get(panel, "")
            mark = ChartMark("reading", flow, value, words, key, 0 if metered else 1, (low, high), error or 0.0)
            builder.marks[panel].append(mark)
