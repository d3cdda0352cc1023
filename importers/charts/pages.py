"""Reads one page: as a drawing if it is one, else as a picture."""

import contextlib
import dataclasses
import functools
import re
from typing import Literal

import numpy as np

from .chart import PageReading
from .curves import ChartCurve, chart_curves, overridden
from .heading import read_heading
from .hints import Hints
from .interpreting import has_curves, read_scenes
from .limits import Clock, PageError
from .printed import Printed, read_duty, read_tables
from .report import CurveReading, PageOutcome, Sketch
from .rules import Ruling
from .scene import Box, Scene, sideways
from .sketch import sketch
from .worker import DocumentWorker


@dataclasses.dataclass
class Page:
    """A page while the file is being read. Later steps may still move a curve to `left_out`."""

    number: int
    unnamed: str
    source: Literal["drawing", "picture", "table"] | None = None
    reading: PageReading = dataclasses.field(default_factory=lambda: PageReading([], []))
    curves: list[ChartCurve] = dataclasses.field(default_factory=list)
    tables: list[Printed] = dataclasses.field(default_factory=list)
    duty: Printed | None = None
    facts: dict[str, str] = dataclasses.field(default_factory=dict)
    left_out: list[str] = dataclasses.field(default_factory=list)
    notes: list[str] = dataclasses.field(default_factory=list)
    background: bytes = b""
    width: float = 0.0

    def leave_out(self, curves: list[ChartCurve], reason: str) -> None:
        self.curves = [curve for curve in self.curves if curve not in curves]
        self.left_out += [reason] if curves else []

    def outcome(self) -> PageOutcome:
        status: Literal["read", "partly read", "not read", "no chart"]
        if self.left_out:
            status = "partly read" if self.curves else "not read"
        else:
            status = "read" if self.curves or self.tables else "no chart"
        curves = tuple(
            CurveReading(c.key.name, c.quantity, c.label, c.key.diameter, c.key.speed, c.printed_error)
            for c in self.curves
        )
        drawn = (
            Sketch(self.background, self.width, tuple(sketch(self.reading, self.curves))) if self.background else None
        )
        source = self.source or ("table" if self.tables else None)
        return PageOutcome(
            self.number, status, source, curves, tuple(self.left_out), tuple(dict.fromkeys(self.notes)), drawn
        )


def read_page(worker: DocumentWorker, number: int, hints: Hints, unnamed: str) -> Page:
    """Never raises for what a page holds: the reason is in its `left_out`."""
    page, clock = Page(number, unnamed), Clock()
    try:
        drawn: Scene | None = worker.call(clock, "drawn", number)
        if drawn is not None:
            page, drawn = _read_drawing(worker, page, drawn, hints, clock)
        if not page.reading.charts:
            outlines = drawn is not None and _has_unread_text(drawn, bool(page.reading.failures), clock)
            if drawn and outlines and not any(re.search("[0-9]", word.text) for word in drawn.words):
                drawn = dataclasses.replace(drawn, words=())  # a font without a character map gives nonsense
            if seen := worker.call(clock, "recognised", number, drawn, outlines):
                again = Page(number, unnamed)
                fill(again, seen, hints, clock)
                if again.source or drawn is None:
                    again.source, again.tables = "drawing" if outlines else "picture", page.tables
                    page = again
        if page.source:
            page.background = worker.call(clock, "background", number)
    except PageError as error:
        return Page(number, unnamed, left_out=[str(error)])
    except Exception as error:  # one bad page must not stop the others
        reason = f"Its lines could not be understood ({error!r}). Save the chart alone as a picture, and try that."
        return Page(number, unnamed, left_out=[reason])
    return page


def _has_unread_text(drawn: Scene, framed: bool, clock: Clock) -> bool:
    """Whether a drawing's figures may be outlines, a plotter's strokes, or in a font that does not name its signs."""
    side = max(drawn.width, drawn.height)
    small = [stroke for stroke in drawn.strokes if 0.003 * side < stroke.box.height < 0.03 * side > stroke.box.width]
    if sum(word.text[:1].isdigit() for word in drawn.words) >= 8:
        return framed and sum(stroke.filled for stroke in drawn.strokes) > 20
    signs = sum(len(stroke.points) > 2 for stroke in small) + len(drawn.words)
    ruling = Ruling.of(drawn, 0.01 * side)
    axes = all(
        len(rules.place) > 3 and (rules.end - rules.start).max() > 0.2 * side
        for rules in (ruling.level, ruling.upright)
    )
    return signs > 20 and (framed or (axes and has_curves(drawn, Box(0, 0, drawn.width, drawn.height), clock, 0.2)))


def _read_drawing(worker: DocumentWorker, page: Page, drawn: Scene, hints: Hints, clock: Clock) -> tuple[Page, Scene]:
    """A chart may lie on its side under an upright heading, or have one of its panels as a bitmap."""
    fill(page, drawn, hints, clock)
    if not page.curves and (angle := sideways(drawn)):
        again, turned = Page(page.number, page.unnamed), worker.call(clock, "drawn", page.number, angle)
        # The text that was upright stays so, set down far off the sheet, where it can only serve as a heading.
        heading = (word for word in drawn.moved(1, 0, 3 * max(drawn.width, drawn.height)).words if not word.angle)
        fill(again, dataclasses.replace(turned, words=(*turned.words, *heading)), hints, clock)
        if again.reading.charts:
            page, drawn = again, turned
        else:
            worker.call(clock, "drawn", page.number, -angle)
    plots = [plot.box for chart in page.reading.charts for plot in chart.plots]
    apart = tuple(box for box in drawn.pictures if not any(box.holds(plot.x, plot.y) for plot in plots))
    if plots and apart:
        seen = worker.call(clock, "recognised", page.number, dataclasses.replace(drawn, pictures=apart), False)
        if seen and np.isclose(seen.width, drawn.width):
            area = functools.reduce(Box.joined, apart)
            words = tuple(word for word in seen.words if area.gap(word.box) < 6 * word.size)
            strokes = tuple(s for s in seen.strokes if not any(plot.holds(s.box.x, s.box.y) for plot in plots))
            both = Page(page.number, page.unnamed)
            fill(both, drawn, hints, clock, dataclasses.replace(seen, words=words, strokes=strokes))
            page = both if len(both.curves) >= len(page.curves) else page
    return page, drawn


def read_spread(worker: DocumentWorker, page: Page, hints: Hints) -> Page:
    """Brochures are drawn two pages to a sheet. A page that was asked for may have its chart on the other half."""
    with contextlib.suppress(PageError):
        if worker.call(Clock(), "uncrop", page.number):
            whole = read_page(worker, page.number, hints, page.unnamed)
            whole.notes.append("The chart is on the other half of this page's sheet, which the page does not show.")
            return whole if whole.curves else page
    return page


@np.errstate(all="ignore")
def fill(page: Page, scene: Scene, hints: Hints, clock: Clock, beside: Scene | None = None) -> None:
    """Read a scene's charts and tables into a page, with the charts of a bitmap `beside` them."""
    reading = page.reading = read_scenes([scene, beside] if beside else [scene], hints, clock)
    page.width = scene.width
    page.source = "drawing" if reading.charts or reading.failures else None
    page.left_out = [f"A panel: {reason}" for _, reason in reading.failures]
    for number, chart in enumerate(reading.charts, 1):
        unnamed = page.unnamed + (f" chart {number}" if len(reading.charts) > 1 else "")
        curves = list(chart_curves(chart, hints.settings, unnamed))
        page.curves += curves
        page.notes += [*chart.notes, *overridden(chart, hints.settings)]
        if any(curve.key.name.startswith(unnamed) for curve in curves):
            page.notes.append(f'No model is named, so it is called "{unnamed}". Give --set model=NAME.')
        page.left_out += chart.left_out
    plots = [plot for chart in reading.charts for plot in chart.plots]
    taken = {word for plot in plots for word in plot.words}
    outside = [w for w in scene.words if w not in taken and not any(plot.box.holds(w.box.x, w.box.y) for plot in plots)]
    page.facts = reading.charts[0].facts if len(reading.charts) == 1 else read_heading(outside)
    page.duty = read_duty(scene.words)
    if not scene.grain:
        page.tables = read_tables(outside, hints.settings.get("model") or page.facts.get("model", ""), hints.settings)
