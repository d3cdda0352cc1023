"""What a chart shows, free of any drawing library. Numbers are SI, and words are still `Text`.

`style` numbers the colour, dashes and marker that tell one pump from another.
"""

import dataclasses
from typing import Literal, TypeAlias

from ...core.arrays import Floats

Role: TypeAlias = Literal["pump", "joint", "fewer", "variant", "system", "other system", "limit"]
Symbol: TypeAlias = Literal["duty", "operating", "other", "best", "reading"]


@dataclasses.dataclass(frozen=True)
class ChartLine:
    """A curve in a panel. `label` is written beside it, `key` in the legend, and `name` in the page's readout."""

    role: Role
    flow: Floats
    values: Floats
    name: str
    label: str = ""
    key: str = ""
    style: int = 0
    lower: Floats | None = None
    """The other edge, for a band."""


@dataclasses.dataclass(frozen=True)
class ChartMark:
    symbol: Symbol
    flow: float
    value: float
    label: str = ""
    key: str = ""
    style: int = 0
    flow_range: tuple[float, float] | None = None
    error: float = 0.0
    """With `flow_range`, the bars of a measured point."""


@dataclasses.dataclass(frozen=True)
class ChartPanel:
    """One quantity against flow. `kind` is a key of `core.display.KINDS`."""

    name: str
    title: str
    kind: str
    lines: tuple[ChartLine, ...]
    marks: tuple[ChartMark, ...] = ()


@dataclasses.dataclass(frozen=True)
class ChartContent:
    """Panels over one flow axis. `title` and `notes` are drawn only where the chart stands alone."""

    flow_title: str
    last_flow: float
    panels: tuple[ChartPanel, ...]
    preferred: tuple[float, float] | None = None
    remark: str = ""
    title: str = ""
    notes: tuple[str, ...] = ()
