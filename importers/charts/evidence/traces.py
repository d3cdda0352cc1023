"""A trace is a calibrated line or a row of a table, with all that is decided about it."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ....catalog.precision import rounded
from ....core.arrays import Floats
from ..axes.calibration import Plot
from ..axes.panels import Axis
from ..curves.drawn import DrawnCurve
from ..keys import QUANTITY_NOUNS, CurveKey
from ..labels.captions import Caption
from ..labels.contours import Isolines
from ..labels.heading import Heading
from ..scene import Box, Sheet, Stroke, View, Word
from ..tables.printed import TableRow

DIGITS = 4
"""Significant digits of a figure that is read off a chart."""
_ZERO_FLOW = 0.006  # of a curve's greatest flow; one that starts nearer to the axis starts on it
_ZERO_VALUE = 0.002  # of its greatest value; likewise for the other axis


@dataclasses.dataclass(eq=False)
class Trace:
    """`flow` and `value` are in SI, for the likeliest `quantity`. `place` is where it runs on the page.

    A trace that `serves` head curves takes its pumps from them, with a factor on its values for each. Any other has
    its own `key`, and `aliases` are further names of the same pump. With `doubts` it is only proposed. With a `refusal`
    it is left out, and then nothing is lost if it is `foreign`: none of a catalog's curves.
    """

    quantity: str
    flow: Floats
    value: Floats
    place: Floats
    curve: DrawnCurve | None = None
    axis: Axis | None = None
    row: TableRow | None = None
    labels: dict[str, Caption] = dataclasses.field(default_factory=dict)
    key: CurveKey = dataclasses.field(default_factory=CurveKey)
    aliases: tuple[str, ...] = ()
    facts: dict[str, str] = dataclasses.field(default_factory=dict)
    serves: dict["Trace", float] = dataclasses.field(default_factory=dict)
    every_trim: bool = False
    support: list[str] = dataclasses.field(default_factory=list)
    doubts: list[str] = dataclasses.field(default_factory=list)
    refusal: str = ""
    foreign: bool = False
    corrected: bool = False
    reshaped: bool = False
    printed_error: float | None = None
    number: int = 0

    @classmethod
    def drawn(cls, curve: DrawnCurve, axis: Axis, quantity: str) -> "Trace":
        """A curve that starts or ends on an axis does so at zero, whatever the width of its line makes of that."""
        flow, value = curve.sampled(axis)
        flow[0] = 0.0 if flow[0] < _ZERO_FLOW * flow.max() else flow[0]
        value = np.where(value < _ZERO_VALUE * value.max(), 0.0, value)
        kept = flow >= min(0, flow[-1])
        return cls(quantity, rounded(flow[kept], DIGITS), rounded(value[kept], DIGITS), curve.points, curve, axis)

    @property
    def points(self) -> tuple[Floats, Floats]:
        return self.flow, self.value

    @property
    def status(self) -> Literal["stored", "proposed", "left out"]:
        theirs = {head.status for head in self.serves} or {"stored"}
        if self.refusal or theirs == {"left out"}:
            return "left out"
        return "stored" if not self.doubts and "stored" in theirs else "proposed"

    @property
    def reasons(self) -> list[str]:
        """Why it has its status."""
        if self.status == "stored":
            return self.support
        waits = "Its head curve is left out." if self.status == "left out" else "It waits for its head curve."
        return [self.refusal] if self.refusal else (self.status == "proposed" and self.doubts) or [waits]

    @property
    def is_lost(self) -> bool:
        """Whether the page has a pump's curve here that is not stored."""
        dropped = self.serves and all(head.foreign for head in self.serves)
        return self.status != "stored" and not self.foreign and not dropped

    @property
    def label(self) -> str:
        return " ".join(dict.fromkeys(caption.word.text for caption in self.labels.values())) or (
            self.row.key.name if self.row else ""
        )

    @property
    def title(self) -> str:
        """How a message names it."""
        noun = "line"
        if self.row:
            noun = "table row"
        elif self.quantity in QUANTITY_NOUNS and not self.foreign:
            noun = f"{QUANTITY_NOUNS[self.quantity]} curve"
        title = f"{noun.capitalize().replace('Npshr', 'NPSHr')} {self.number}"
        return f'{title} "{self.label}"' if self.label else title

    def pumps(self) -> Iterator["Share"]:
        """Each pump that it is a curve of. Those of head curves that are not stored count only if none is."""
        heads = [head for head in self.serves if head.status == "stored"] or list(self.serves) or [self]
        seen = set()
        for head in heads:
            for name in (head.key.name, *head.aliases):
                key = dataclasses.replace(head.key, name=name, diameter=None if self.every_trim else head.key.diameter)
                if key not in seen:
                    seen.add(key)
                    yield Share(key, head, self.serves.get(head, 1.0))

    def leave_out(self, reason: str, foreign: bool = False) -> None:
        self.refusal, self.foreign = reason, foreign


class Share(NamedTuple):
    """A pump, the trace that names it, and the factor from the drawn values to its own."""

    key: CurveKey
    owner: Trace
    factor: float


@dataclasses.dataclass
class Chart:
    """The plots of one pump or family: a head panel and those that go with it.

    `lines` are all those of the head panel, curves or not. `lost` says what is missing apart from its traces.
    """

    plots: list[Plot]
    heading: Heading = dataclasses.field(default_factory=Heading)
    traces: list[Trace] = dataclasses.field(default_factory=list)
    lines: list[Stroke] = dataclasses.field(default_factory=list)
    isolines: Isolines = dataclasses.field(default_factory=Isolines)
    notes: list[str] = dataclasses.field(default_factory=list)
    lost: list[str] = dataclasses.field(default_factory=list)

    def of(self, quantity: str) -> list[Trace]:
        return [trace for trace in self.traces if trace.quantity == quantity and not trace.refusal and not trace.row]

    def label_words(self) -> set[Word]:
        return {label.word for trace in self.traces for label in trace.labels.values()}


@dataclasses.dataclass
class Page:
    """`rows` are the traces of its `tables`, and `added` those that a person traced or marked.

    `failures` are the frames and tables that gave no trace, each with the reason.
    """

    number: int
    view: View = dataclasses.field(default_factory=lambda: View(1, 1))
    source: Literal["drawing", "picture", "table"] | None = None
    charts: list[Chart] = dataclasses.field(default_factory=list)
    rows: list[Trace] = dataclasses.field(default_factory=list)
    plots: list[Plot] = dataclasses.field(default_factory=list)
    failures: Sequence[tuple[Box | None, str]] = dataclasses.field(default_factory=list)
    heading: Heading = dataclasses.field(default_factory=Heading)
    tables: list[TableRow] = dataclasses.field(default_factory=list)
    duty: TableRow | None = None
    words: tuple[Word, ...] = ()
    added: list[Trace] = dataclasses.field(default_factory=list)
    notes: list[str] = dataclasses.field(default_factory=list)
    background: bytes = b""
    sheet: Sheet | None = None
    """What it was read from, if it is kept for review."""

    @property
    def traces(self) -> list[Trace]:
        return [*(trace for chart in self.charts for trace in chart.traces), *self.rows, *self.added]

    def place_of(self, trace: Trace) -> Floats:
        return trace.place if trace.row else self.view.from_chart(trace.place)
