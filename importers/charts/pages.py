"""Reads one page into traces. What needs the whole document, such as a pump's full name, comes later."""

import dataclasses
import functools
import io
from collections.abc import Sequence

import numpy as np
from PIL import Image

from ..corrections import AxisCorrection
from .evidence.assignment import assign
from .evidence.conditions import allow_for_conditions
from .evidence.contours import add_contours
from .evidence.corrected_axes import placed_axes, upright
from .evidence.head_labels import check_labels
from .evidence.printed import row_traces
from .evidence.remarks import add_remarks
from .evidence.sharing import find_pumps
from .evidence.traces import Chart, Page, Trace
from .hints import Hints
from .labels.heading import read_heading
from .layout import Layout, lay_out
from .limits import Clock
from .page.document import Document
from .scene import Box, Sheet
from .sheets import look_at
from .tables.printed import TableRow, read_duty, read_tables

_SCALE_MARGIN = 2  # text heights; a scale further over or under every frame may also be the top row of a table
_TABLE_COVER = 0.3  # share of a frame's area; where rows of a table cover more, the frame is that table's
_JPEG_QUALITY = 85  # of 100; the picture is only a background to look at


@np.errstate(all="ignore")
def read_page(document: Document, number: int, hints: Hints, alone: bool, keep: bool = False) -> Page:
    """Reads a page. One that is read `alone` may have its chart on the other half of a brochure's spread.

    With `keep`, the page has its sheet and its picture whatever it shows, so that a person can review it.
    """
    clock = Clock()
    sheet, layout = look_at(document, number, hints, clock)
    page = read_sheet(sheet, number, hints, clock, layout)
    if keep or page.traces or page.failures or any(each.page == number for each in hints.settings.corrections):
        picture = document.background(number, keep and bool(page.traces or page.failures))
        page.background = turned_picture(picture, page.view.turn - sheet.turn)
    page.sheet = sheet if keep else None
    if alone and not (layout.charts or layout.failures or page.source == "table") and document.uncrop(number):
        whole = read_page(document, number, hints, False, keep)
        whole.notes.append("The chart is on the other half of this page's sheet, which the page does not show.")
        return whole if whole.traces else page
    return page


@np.errstate(all="ignore")
def read_sheet(sheet: Sheet, number: int, hints: Hints, clock: Clock, layout: Layout | None = None) -> Page:
    """Reads what was seen on a page. It needs no document, so a kept sheet can be read with other corrections."""
    own = [each for each in hints.settings.corrections if isinstance(each, AxisCorrection) and each.page == number]
    sheet = upright(sheet, own)
    scene, view = sheet.scenes[0], sheet.view
    if own or not layout:
        layout = lay_out(sheet.scenes, hints, clock, *placed_axes(own, view))
    outside = layout.outside()
    frames, free = [plot.box for chart in layout.charts for plot in chart], set(outside)
    scales = [
        shown
        for word, shown in layout.shown.items()
        if shown not in free
        and not any(box.grown(_SCALE_MARGIN * word.size).holds(box.x, word.box.y) for box in frames)
    ]
    tables = read_tables(scene, outside, hints.settings, scales)
    failures = [(box, why) for box, why in layout.failures if not _is_table(box, tables.rows)]
    rows = row_traces(tables.rows)
    charts = [_read_chart(Chart(plots), layout, rows, tables.rows, hints, clock) for plots in layout.charts]
    used = ((trace, label) for chart in charts for trace in chart.traces for label in trace.labels.values())
    labels = {label.word for trace, label in used if not trace.foreign or label.family == "quantity"}
    listed = [row.box for row in tables.rows] if len(tables.rows) > 1 else []  # a list of models is no heading
    labels |= {word for word in outside if any(box.holds(word.box.x, word.box.y) for box in listed)}
    for chart, heading in zip(charts, layout.headings(labels, scene.text_size), strict=True):
        chart.heading = heading
    return Page(
        number,
        dataclasses.replace(view, mirrored=layout.mirrored),
        sheet.source if charts or failures else "table" if rows or tables.lost else None,
        charts,
        rows,
        list(layout.contents),
        [(box, f"A panel: {reason}") for box, reason in failures] + tables.lost,
        charts[0].heading if len(charts) == 1 else read_heading(outside),
        tables.rows,
        read_duty(scene.words),
        scene.words,
    )


def turned_picture(picture: bytes, degrees: int) -> bytes:
    """A JPEG after quarter turns clockwise."""
    if not picture or not degrees % 360:
        return picture
    stream = io.BytesIO()
    Image.open(io.BytesIO(picture)).rotate(-degrees, expand=True).save(stream, "JPEG", quality=_JPEG_QUALITY)
    return stream.getvalue()


def _is_table(frame: Box, rows: Sequence[TableRow]) -> bool:
    """Whether a frame is that of a table, whose gridlines look like a chart's."""
    own = [row.box for row in rows if row.values and not frame.gap(row.box)]
    return len(own) > 1 and functools.reduce(Box.joined, own).area > _TABLE_COVER * frame.area


def _read_chart(
    chart: Chart, layout: Layout, rows: Sequence[Trace], listed: Sequence[TableRow], hints: Hints, clock: Clock
) -> Chart:
    contents = layout.contents
    chart.lines = contents[chart.plots[0]].lines
    assign(chart, contents, rows, listed, clock)
    check_labels(chart, contents[chart.plots[0]], hints)
    find_pumps(chart, contents, hints)
    add_contours(chart, contents[chart.plots[0]])
    allow_for_conditions(chart, contents[chart.plots[0]].scene.words)
    add_remarks(chart, contents)
    return chart
