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
    "power": _Quantity("power", "power", Text("power"), Text("Shaft power"), Text("Power each")),
    "npsh": _Quantity("npshr", "head", Text("NPSHr"), Text("NPSH"), Text("NPSH")),
}


class ChartBuilder:
    """A chart in the making. `several` says that more than one pump runs."""

    def __init__(self, last_flow: float, several: bool = False) -> None:
        self.last_flow, self.several = last_flow * _FLOW_MARGIN, several
        self.lines: dict[str, list[ChartLine]] = {name: [] for name in QUANTITIES}
        self.marks: dict[str, list[ChartMark]] = {name: [] for name in QUANTITIES}

    def trace(self, trace: Trace, role: Role, name: str, labels: dict[str, str], key: str = "", style: int = 0) -> None:
        """Add a pump's curves to the panels that `labels` names."""
        for panel, label in labels.items():
            if np.isfinite(values := getattr(trace, QUANTITIES[panel].field)).any():
                self.lines[panel].append(ChartLine(role, trace.flow, values, name, label, key, style))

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
        lacking = with_commas(*(quantity.word for name, quantity in QUANTITIES.items() if name not in drawn))
        remark = Text("Not published: {names}.", names=lacking) if drawn and lacking else ""
        flow_title = Text("Total flow") if self.several else Text("Flow")
        return ChartContent(flow_title, self.last_flow, panels, preferred, remark, title, tuple(notes))
