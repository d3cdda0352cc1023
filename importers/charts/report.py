"""What digitizing a file tells its caller. Light to import."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

from ...catalog.export.table import to_csv
from ...catalog.records import Finding, Records
from ...core.arguments import public
from ...core.arrays import Floats
from ...core.display import Units
from ...core.results import HIDDEN, Result
from ..report import ModelStatus

Progress = Callable[[str, int, int], None]
"""Is called with what is being done, the steps done and their number."""

SYMBOLS = {
    "head": "H",
    "efficiency": "η",
    "power": "P",
    "npshr": "NPSHr",
    "input_power": "P1",
    "overall_efficiency": "η1",
}


class Drawn(NamedTuple):
    """A thing to draw over a page. `role` is a quantity, a status, "contour", "spot", "tick" or "right tick"."""

    role: str
    points: Floats
    text: str = ""


class Sketch(NamedTuple):
    """A page as a JPEG, its width in the units of `items`, and what was read off it."""

    background: bytes
    width: float
    items: tuple[Drawn, ...]


@dataclasses.dataclass(frozen=True)
class CurveReading(Result):
    """A curve in the table. `label` is what the chart prints beside it.

    `printed_error` is its drawing's largest distance from the printed heads, as a share of its highest head.
    """

    model: str
    quantity: str
    label: str
    diameter_m: float | None
    speed_rpm: float | None
    printed_error: float | None = None


@dataclasses.dataclass(frozen=True)
class TraceReading(Result):
    """A line or a table's row, with its number on the overlay, and the reasons for its status.

    `model` and the rest are None where they are not known, and where the trace serves several pumps that differ in
    them. Each of the `points` has `flow_m3_s` and one of `head_m`, `efficiency`, `shaft_power_w`, `npshr_m`,
    `input_power_w` and `overall_efficiency`.
    """

    number: int
    status: Literal["stored", "proposed", "left out"]
    quantity: str | None
    model: str | None
    diameter_m: float | None
    speed_rpm: float | None
    stages: float | None
    reasons: tuple[str, ...]
    points: tuple[Mapping[str, float], ...]
    place: Floats = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    """Where it runs, in shares of the page as it is displayed."""


@dataclasses.dataclass(frozen=True)
class PageOutcome(Result):
    """`source` says what the curves came from. `left_out` gives the reason for each curve or panel that is missing."""

    page: int
    status: Literal["read", "partly read", "not read", "no chart"]
    source: Literal["drawing", "picture", "table"] | None = None
    curves: tuple[CurveReading, ...] = ()
    left_out: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    sketch: Sketch | None = dataclasses.field(default=None, metadata=HIDDEN, repr=False, compare=False)
    traces: tuple[TraceReading, ...] = ()


@dataclasses.dataclass(frozen=True)
class Digitized(Result):
    """What `digitize` returns: the `models` of a chart `file`, the audit's `findings`, and the outcome of its `pages`.

    >>> import pumpsel
    >>> pumpsel.digitize("examples/chart.pdf").pages[0].source
    'drawing'
    """

    file: str
    models: tuple[ModelStatus, ...]
    findings: tuple[Finding, ...]
    pages: tuple[PageOutcome, ...]
    records: Records = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)

    @public
    def to_csv(self, units: Units = "metric") -> str:
        """The catalog table as text, which an import reads. `units` is "metric" or "us".

        >>> import pumpsel
        >>> "head [ft]" in pumpsel.digitize("examples/chart.pdf").to_csv("us")
        True
        """
        return to_csv(self.records, units)
