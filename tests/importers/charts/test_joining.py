"""Curves that are drawn in pieces, the fields of coverage charts, and text that is set letter by letter."""

import numpy as np
import pypdfium2
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from pumpsel.importers.charts.page.pdf.page import read_page

from .sample_pump import TRIMS, assert_curves, axes, draw_trims, flows, head, read, read_scene, scene


def draw(panel, low, high, trim=250, **style):
    flow = np.linspace(low, high, 30)
    panel.plot(flow, head(flow, trim), **{"color": "black", **style})


@pytest.mark.parametrize(
    ("end", "style"),
    [(47, {"linewidth": 0.5}), (47, {"linestyle": "--"}), (50, {"color": "red"}), (65, {"linewidth": 0.5})],
    ids=["thin with a gap", "dashed with a gap", "another colour", "overlapping"],
)
def test_pieces_of_one_curve_are_joined(end, style):
    panel = axes()
    draw(panel, 0, end, **style)
    draw(panel, 50, 140, linewidth=2)
    page = read(panel)
    assert_curves(page, "head", [250])
    assert (len(page.traces), round(page.curves[0].flow[0] * 3600)) == (1, 0)


def test_curve_that_starts_just_under_the_end_of_another_is_not_joined():
    panel = axes()
    draw(panel, 0, 68)
    draw(panel, 70, 130, trim=247, linewidth=3)
    assert len(read(panel).traces) == 2


def test_curve_with_a_kink_at_its_power_limit():
    panel = axes()
    panel.plot([0, 60], [80, 79], color="black", linewidth=2)
    panel.plot([60, 130], [79, 10], color="black", linewidth=2.1)
    (curve,) = read(panel).curves
    assert np.interp([30, 95], curve.flow * 3600, curve.value) == pytest.approx([79.5, 44.5], abs=0.2)


def test_dashes_that_were_saved_as_outlines():
    panel = axes()
    ends = np.column_stack([np.arange(0, 139, 3.0), np.arange(2, 141, 3.0)])
    dashes = [
        np.column_stack([[a, b, b, a, a], head(np.array([a, b, b, a, a])) + 0.2 * np.array([1, 1, -1, -1, 1])])
        for a, b in ends
    ]
    panel.add_patch(PathPatch(Path.make_compound_path(*(Path(d, closed=True) for d in dashes)), color="black", lw=0))
    assert_curves(read(panel), "head", [250])


def test_best_points_of_the_trims_are_no_curve():
    panel, trims = axes(), np.array([250, 235, 220, 205, 190])
    draw_trims(panel, trims=trims)
    best = np.linspace(40, 100, 5)
    panel.plot(best, head(best, trims), "o")
    assert len(read(panel).traces) == 5


@pytest.mark.parametrize("drawn_as", ["outlines", "separate lines", "painted"])
def test_fields_of_a_coverage_chart_are_no_pumps(drawn_as):
    panel = axes()
    for number, left in enumerate((15, 60, 105)):
        x = np.linspace(left, left + 38, 20)
        top = np.column_stack([x, 70 - 0.008 * (x - left) ** 2])
        bottom = top[::-1] - (8, 30)
        ring = np.vstack([top, bottom, top[:1]])
        parts = {"outlines": [ring], "separate lines": [top, bottom, ring[19:21], ring[-2:]], "painted": [top]}
        for part in parts[drawn_as]:
            panel.plot(*part.T, color="black")
        if drawn_as == "painted":
            panel.fill(*ring.T, color="0.8", lw=0)
        panel.text(left + 8, 65, f"CP {number + 3}0", size=8)
    page = read(panel)
    assert {trace.status for trace in page.traces} == {"left out"}
    assert "coverage chart" in page.traces[0].reasons[0]


def test_trims_in_one_closed_outline_are_pumps():
    panel, curves = axes(), [np.column_stack([flows(trim), head(flows(trim), trim)]) for trim in TRIMS[::3]]
    panel.plot(*np.vstack([curves[0], curves[1][::-1], curves[0][:1]]).T, color="black")
    draw_trims(panel, trims=TRIMS[1:3], label="")
    for trim in TRIMS:
        panel.text(4, head(4, trim) + 1, f"Ø{trim}")
    assert_curves(read(panel), "head")


def test_logarithmic_chart_without_diameters_is_only_proposed():
    panel = axes()
    panel.set(xlim=(8, 1100), ylim=(0.9, 110), xscale="log", yscale="log")
    draw_trims(panel, start=15, label="CP {}")
    assert {trace.status for trace in read(panel).traces} == {"proposed"}


def test_real_coverage_chart(real):
    page = read_scene(read_page(pypdfium2.PdfDocument(real / "documents" / "pedrollo-f.pdf")[1]))
    assert {trace.status for trace in page.traces} == {"left out"}


@pytest.mark.parametrize(
    ("text", "tracking", "turn", "words"),
    [
        ("TOTAL HEAD", 2.5, 0, ["TOTAL HEAD"]),
        ("20", 2, 0, ["20"]),
        ("89", 3, 0, ["8", "9"]),
        ("CP 620", 0, -3, ["CP 620"]),
    ],
    ids=["spaced", "kerned figure", "crowded labels", "along a curve"],
)
def test_text_set_letter_by_letter(text, tracking, turn, words):
    figure = axes().figure
    figure.clear()
    place, angle = 100 + 200j, 0
    for letter in text:
        figure.text(
            place.real / 72,
            place.imag / 72,
            letter,
            size=10,
            rotation=angle,
            rotation_mode="anchor",
            transform=figure.dpi_scale_trans,
        )
        width = text_to_path.get_text_width_height_descent(letter, FontProperties(size=10), False)[0]
        place += (width + tracking * (letter != " ")) * np.exp(1j * np.radians(angle))
        angle += turn
    assert [word.text for word in scene(figure).words] == words
