"""Gathers the lines and marks of a chart, panel by panel."""

import dataclasses
from collections.abc import Iterable

import numpy as np

from ...core.text import Text
from ...selector.describing.plot_data import SystemTrace, Trace
from ..blocks.pump import with_commas
from .model import ChartContent, ChartLine, ChartMark, ChartPanel, Role

_FLOW_MARGIN = 1.04
"""The flow axis runs a little past the last curve, so that its end shows."""


@dataclasses.dataclass(frozen=True)
class _Quantity:
    """What one panel shows. `field` is its name in a `Trace` and in an operating point."""

    field: str
    kind: str
    word: Text
    title: Text
    title_per_pump: Text


QUANTITIES = {
    "head": _Quantity("head", "head", Text("head"), Text("Head"), Text("Head")),
    "efficiency": _Quantity("efficiency", "efficiency", Text("efficiency"), Text("Efficiency"), Text("Efficiency")),
    "overall_efficiency": _Quantity("overall_efficiency", "efficiency", *[Text("Overall eff.")] * 3),
    "power": _Quantity("power", "power", Text("power"), Text("Shaft power"), Text("Power each")),
    "input_power": _Quantity("input_power", "power", Text("Input power"), Text("Input power"), Text("Input each")),
    "npsh": _Quantity("npshr", "head", Text("NPSHr"), Text("NPSH"), Text("NPSH")),
}
WITH_MOTOR = {"overall_efficiency": "efficiency", "input_power": "power"}
"""The panels that include the motor, each with the one at the shaft. A pump that has both is drawn only in that."""


def panels_of(trace: Trace) -> list[str]:
    """The panels in which a pump has a curve."""
    has = [name for name, quantity in QUANTITIES.items() if np.isfinite(getattr(trace, quantity.field)).any()]
    return [name for name in has if WITH_MOTOR.get(name) not in has]


class ChartBuilder:
    """A chart in the making. `several` says that more than one pump runs."""

    def __init__(self, last_flow: float, several: bool = False) -> None:
        self.last_flow, self.several = last_flow * _FLOW_MARGIN, several
        self.lines: dict[str, list[ChartLine]] = {name: [] for name in QUANTITIES}
        self.marks: dict[str, list[ChartMark]] = {name: [] for name in QUANTITIES}

    def trace(self, trace: Trace, role: Role, name: str, labels: dict[str, str], key: str = "", style: int = 0) -> None:
        """Add a pump's curves to the panels that `labels` names."""
        for panel in filter(labels.__contains__, panels_of(trace)):
            field, label, full = QUANTITIES[panel].field, labels[panel], name
            if field in trace.from_one_point:
                label = Text("{name} (estimated)", name=label) if label else Text("Estimated from one point")
                full = with_commas(name, Text("estimated from one point"))
            self.lines[panel].append(ChartLine(role, trace.flow, getattr(trace, field), full, label, key, style))

    def with_motor(self, trace: Trace) -> None:
        """Add the curves that include the motor, as thin lines, to the panels of those at the shaft."""
        for panel, shared in WITH_MOTOR.items():
            if panel not in panels_of(trace) and np.isfinite(values := getattr(trace, panel)).any():
                label = QUANTITIES[panel].title
                label = Text("{name} (estimated)", name=label) if panel in trace.from_one_point else label
                self.lines[shared].append(ChartLine("variant", trace.flow, values, label, label))

    def system(self, system: SystemTrace, role: Role = "system", label: str = Text("System")) -> None:
        lower = None if np.allclose(system.head, system.lowest_head) else system.lowest_head
        key = Text("System curve") if lower is None else Text("System curve, highest to lowest")
        self.lines["head"].append(
            ChartLine(role, system.flow, system.head, label, label, key if role == "system" else "", lower=lower)
        )

    def npsha(self, system: SystemTrace, role: Role = "system", label: str = Text("NPSHa")) -> None:
        if np.isfinite(system.npsha).any():
            self.lines["npsh"].append(ChartLine(role, system.flow, system.npsha, label, label))

    def duty(self, flow: float, head: float, labelled: bool = True) -> None:
        label = Text("Duty {flow:flow}, {head:head}", flow=flow, head=head) if labelled else ""
        self.marks["head"].append(ChartMark("duty", flow, head, label, Text("Duty")))

    def chart(self, title: str, notes: Iterable[str], preferred: tuple[float, float] | None = None) -> ChartContent:
        panels = tuple(
            ChartPanel(
                name,
                quantity.title_per_pump if self.several else quantity.title,
                quantity.kind,
                tuple(lines),
                tuple(self.marks[name]),
            )
            for name, quantity in QUANTITIES.items()
            if (lines := self.lines[name])
        )
        drawn = {name for name, lines in self.lines.items() if any(line.role == "pump" for line in lines)}
        words = {name: quantity.word for name, quantity in QUANTITIES.items() if name not in WITH_MOTOR}
        if drawn & WITH_MOTOR.keys():
            words |= {"efficiency": Text("pump efficiency"), "power": Text("shaft power")}
        lacking = with_commas(*(word for name, word in words.items() if name not in drawn))
        remark = Text("Not published: {names}.", names=lacking) if drawn and lacking else ""
        flow_title = Text("Total flow") if self.several else Text("Flow")
        return ChartContent(flow_title, self.last_flow, panels, preferred, remark, title, tuple(notes))
