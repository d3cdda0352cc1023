"""What reading a scene ends in."""

import dataclasses

from .calibration import Plot
from .isolines import Isolines
from .scene import Box
from .traces import ChartTrace


@dataclasses.dataclass
class Chart:
    """The plots of one pump or family: a head panel and those that go with it. `facts` come from the heading."""

    plots: list[Plot]
    traces: list[ChartTrace] = dataclasses.field(default_factory=list)
    isolines: Isolines = dataclasses.field(default_factory=Isolines)
    facts: dict[str, str] = dataclasses.field(default_factory=dict)
    notes: list[str] = dataclasses.field(default_factory=list)
    left_out: list[str] = dataclasses.field(default_factory=list)

    def of(self, quantity: str) -> list[ChartTrace]:
        return [trace for trace in self.traces if trace.quantity == quantity]


@dataclasses.dataclass
class PageReading:
    """`failures` are the frames that have no usable axes or no curves, each with the reason.

    Where flow is on the upright axis, all places are those of the transposed scene, and `mirror` is the page's size.
    """

    charts: list[Chart]
    failures: list[tuple[Box, str]]
    mirror: tuple[float, float] | None = None
