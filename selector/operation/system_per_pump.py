"""The system curve in terms of one pump's flow and head."""

import dataclasses
from collections.abc import Callable
from typing import TypeAlias

from ...core.arrays import Floats, Ints
from ...hydraulics.system.curves import SystemCurve

ColumnLoss: TypeAlias = Callable[[Floats], Floats]
"""The head lost in a well's column, against the flow of its pump."""


@dataclasses.dataclass(frozen=True)
class SystemPerPump:
    """A system curve whose flow is shared by `running` pumps in parallel, and its head by `series` pumps."""

    curve: SystemCurve
    running: Ints
    series: Ints
    column_loss: ColumnLoss | None = None
    head_ratio: float = 1.0
    """Above 1, this is the curve that pumps are rated for: the system's with the margin on head."""

    def head(self, flow: Floats) -> Floats:
        head = self.curve.head(flow * self.running, self.running)
        return (head + self.column_loss(flow) if self.column_loss else head) / (self.series / self.head_ratio)

    def npsha(self, flow: Floats) -> Floats:
        return self.curve.npsha(flow * self.running, self.running)
