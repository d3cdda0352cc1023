"""A system curve as each pump of a lineup feels it."""

import dataclasses
from collections.abc import Callable

from ...core.arrays import Floats, Ints
from ...hydraulics.system.curves import SystemCurve


@dataclasses.dataclass(frozen=True)
class SystemPerPump:
    """Flows and heads here are those of one pump."""

    curve: SystemCurve
    running: Ints
    series: Ints
    column_loss: Callable[[Floats], Floats] | None = None

    def head(self, flow: Floats) -> Floats:
        head = self.curve.head(flow * self.running, self.running)
        return (head + self.column_loss(flow) if self.column_loss else head) / self.series

    def npsha(self, flow: Floats) -> Floats:
        return self.curve.npsha(flow * self.running, self.running)
