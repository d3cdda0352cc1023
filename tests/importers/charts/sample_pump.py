"""A pump of exact parabolas, charts of it drawn by matplotlib, and a comparison of what was read with the formulas."""

import io
import types

import matplotlib as mpl
import numpy as np
import pypdfium2
from matplotlib.figure import Figure

from pumpsel.importers.charts.collect import collect
from pumpsel.importers.charts.hints import Hints
from pumpsel.importers.charts.limits import Clock
from pumpsel.importers.charts.page.pdf.page import read_page
from pumpsel.importers.charts.pages import read_sheet
from pumpsel.importers.charts.reading import decide
from pumpsel.importers.charts.scene import Sheet
from pumpsel.importers.context import ImportContext
from pumpsel.importers.log import Log
from pumpsel.importers.settings import Settings

TRIMS = (250, 230, 210, 190)
GPM, FOOT, HP = 4.402868, 3.280840, 1.341022
"""Per m³/h, m and kW."""


def flows(trim=250, start=0.0):
    """m³/h, to 140 % of the best-efficiency flow, which is 100 at full size."""
    return np.linspace(start, 140, 60) * trim / 250


def head(flow, trim=250):
    return 80 * (trim / 250) ** 2 - 0.002 * flow**2


def efficiency(flow, trim=250):
    share = flow / (100 * trim / 250)
    return (78 - (250 - trim) / 10) * share * (2 - share)


def power(flow, trim=250):
    return 998.2 * 9.80665 * flow / 3600 * head(flow, trim) / efficiency(flow, trim) / 10


def npshr(flow, trim=250):
    return 2 + 3 * (flow / 100) ** 3


FORMULAS = {"head": (head, 1), "efficiency": (efficiency, 100), "power": (power, 1e-3), "npshr": (npshr, 1)}


def axes(x="Flow [m³/h]", y="Head [m]", title="NB 65-250, 2900 rpm", grid=True):
    panel = Figure(figsize=(8, 6)).subplots()
    panel.set(xlabel=x, ylabel=y, title=title, xlim=(0, 160), ylim=(0, 90))
    panel.grid(grid)
    return panel


def stacked(*titles, title="NB 65-250, 2900 rpm"):
    panels = Figure(figsize=(8, 11)).subplots(len(titles), sharex=True)
    for panel, name in zip(panels, titles, strict=True):
        panel.set(ylabel=name, xlim=(0, 165))
    panels[0].set_title(title)
    panels[-1].set_xlabel("Q [m³/h]")
    return panels


def draw_trims(panel, formula=head, label="Ø{}", start=0.0, trims=TRIMS, **style):
    for trim in trims:
        flow = flows(trim, start)
        panel.plot(flow, formula(flow, trim), **{"color": "black", **style})
        if label:
            end = (flow[-1], formula(flow[-1], trim))
            panel.annotate(label.format(trim), end, (4, 0), textcoords="offset points", va="center")


def printed_table(rows, panel=None, width=0.8):
    figure = panel.figure if panel else Figure(figsize=(8, 6))
    figure.subplots_adjust(bottom=0.45)
    place = figure.add_axes((0.1, 0.02, width, 0.3))
    place.axis("off")
    place.table([[str(cell) for cell in row] for row in rows], loc="center", cellLoc="center")
    return figure


def pdf(figure, fonts=42):
    stream = io.BytesIO()
    with mpl.rc_context({"pdf.fonttype": fonts}):
        figure.savefig(stream, format="pdf")
    return stream.getvalue()


def position(flow, value):
    """Of a point of `axes`, in shares of the page. Its frame spans 12.5 to 90 % across, and 11 to 88 % upwards."""
    return [float(0.125 + 0.775 * flow / 160), float(0.89 - 0.77 * value / 90)]


def turned(data, degrees=90):
    """A PDF whose page is displayed turned clockwise."""
    document = pypdfium2.PdfDocument(data)
    document[0].set_rotation(degrees)
    document.save(stream := io.BytesIO())
    return stream.getvalue()


def scene(source):
    """Of the first page of a PDF, or of a figure."""
    document = pypdfium2.PdfDocument(source if isinstance(source, bytes) else pdf(source.figure))
    return read_page(document[0])


def read(source, **settings):
    """Without a child process."""
    return read_scene(scene(source), **settings)


def read_scene(drawn, corrections=None, **settings):
    """The page's outcome, with its stored curves in SI and the warnings."""
    context = ImportContext(Settings.of(settings).corrected_by(corrections), Log())
    page = read_sheet(Sheet((drawn,)), 1, Hints.of(context.settings), Clock())
    (outcome,), _ = decide([page], {}, "unnamed.pdf", context)
    (curves,), _ = collect([page], "unnamed.pdf", context.settings)
    for trace in outcome.traces:  # shown when a test fails
        print(trace.number, trace.status, trace.quantity, trace.model, trace.diameter_m, *trace.reasons)
    told = {"left_out": list(outcome.left_out), "warnings": context.log.warnings}
    return types.SimpleNamespace(**vars(outcome) | told | {"curves": curves, "page": page})


def millimetres(curve):
    return round(curve.key.diameter * 1000) if curve.key.diameter else 250


def assert_curves(page, quantity, trims=TRIMS, trim_of=millimetres, within=0.005):
    """The page has this quantity for just these trims, each on its formula and drawn to its end."""
    curves = [curve for curve in page.curves if curve.quantity == quantity]
    assert sorted(map(trim_of, curves)) == sorted(trims), page.left_out
    formula, factor = FORMULAS[quantity]
    for curve in curves:
        flow, trim = curve.flow * 3600, trim_of(curve)
        expected = formula(flow, trim)
        assert np.abs(curve.value * factor - expected).max() < within * expected.max(), (quantity, trim)
        assert not curve.trace.curve or abs(flow[-1] / flows(trim)[-1] - 1) < 0.02, (quantity, trim)
