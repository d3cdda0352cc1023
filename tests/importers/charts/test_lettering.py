"""Drawings whose text is saved as shapes, and the labels that such sheets have."""

import numpy as np
import pypdfium2
import pytest
from matplotlib import patheffects, rc_context
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from PIL import ImageOps

import pumpsel
from pumpsel.importers.charts.page.pdf.lettering import lettering_alone

from .sample_pump import TRIMS, assert_curves, axes, draw_trims, flows, head, pdf, printed_table, read

SHAPES = {"path.effects": [patheffects.Normal()]}


def test_grid_ticks_and_curves_are_left_out_of_the_lettering():
    panel = axes()
    draw_trims(panel, label="")
    panel.text(80, 10, "Ø250", path_effects=SHAPES["path.effects"])
    document = pypdfium2.PdfDocument(pdf(panel.figure))
    # The frame spans 72 to 518 pt across and 52 to 384 pt down, its ticks 3.5 pt more. The label starts at 295, 347.
    rows, columns = np.nonzero(np.asarray(lettering_alone(document[0], 1).convert("L"))[50:389, 68:520] < 200)
    assert (columns.min() + 68, rows.max() + 50) == pytest.approx((295, 347), abs=2)
    assert np.ptp(columns) < 30
    assert np.ptp(rows) < 10


def test_letters_are_kept_from_a_path_that_also_holds_a_line():
    figure = Figure(figsize=(10, 10), dpi=72)
    line, letter = [(0.1, 0.5), (0.9, 0.6)], [(0.2, 0.22), (0.2, 0.2), (0.21, 0.2)]
    figure.add_artist(PathPatch(Path(line + letter, [1, 2, 1, 2, 2]), fill=False, transform=figure.transFigure))
    document = pypdfium2.PdfDocument(pdf(figure))
    assert ImageOps.invert(lettering_alone(document[0], 1)).getbbox() == pytest.approx((144, 562, 151, 576), abs=2)


@pytest.mark.parametrize("shapes", ["labels", "chart"])
def test_shapes_are_read_on_a_page_that_also_has_text(shapes, tmp_path):
    with rc_context(SHAPES if shapes == "chart" else {}):
        panel = axes()
        panel.set(xticks=range(0, 161, 20), yticks=range(0, 91, 10))
    with rc_context(SHAPES):
        draw_trims(panel, label="{} mm")
    printed_table([["DN", "a", "b", "c"], [65, 100, 360, 200], [80, 125, 470, 225]], panel)
    (tmp_path / "a.pdf").write_bytes(data := pdf(panel.figure))
    text = pypdfium2.PdfDocument(data)[0].get_textpage().get_text_range()
    assert ("470" in text, "mm" in text, "140" in text) == (True, False, shapes == "labels")
    points = pumpsel.digitize(tmp_path / "a.pdf").records.points
    assert sorted(set(points.diameter)) == [0.19, 0.21, 0.23, 0.25]
    assert points.value == pytest.approx(head(points.flow * 3600, points.diameter * 1000), rel=0.005)


@pytest.mark.parametrize("inline", [False, True])
def test_each_chart_has_its_own_table_of_tags(inline):
    figure, sizes = Figure(figsize=(12, 6)), {"NB 65-250": TRIMS, "NB 65-240": (240, 220, 200, 180)}
    for left, (name, trims) in zip((0.07, 0.57), sizes.items(), strict=True):
        panel = figure.add_axes((left, 0.4, 0.38, 0.52), title=name, xlabel="Q [m³/h]", ylabel="H [m]")
        panel.set(xlim=(0, 160), ylim=(0, 90))
        rows = [] if inline else [["No.", "Impeller [mm]"]]
        for number, trim in enumerate(trims, 1):
            draw_trims(panel, label=str(number), trims=[trim])
            rows.append([f"{number} = Ø{trim}"] if inline else [f"{number}.", str(trim)])
        figure.add_axes((left + 0.1, 0.03, 0.2, 0.2)).axis("off")
        figure.axes[-1].table(rows, loc="center", cellLoc="center")
    assert_curves(read(panel), "head", sum(sizes.values(), ()))


def test_blade_angles_end_the_names():
    panel, angles = axes(title="700ZLB-70"), dict(zip(("+2°", "0°", "-2°", "-4°"), TRIMS, strict=True))
    for angle, trim in angles.items():
        draw_trims(panel, label=angle.replace("-", "−"), trims=[trim])
    assert_curves(read(panel), "head", trim_of=lambda curve: angles[curve.key.name.removeprefix("700ZLB-70 ")])


@pytest.mark.parametrize("edge", ["none", "black"])
def test_boxes_behind_labels_are_no_row_of_markers(edge):
    panel = axes()
    draw_trims(panel, trims=[250])
    for number, flow in enumerate(range(20, 121, 20), 1):
        box = {"boxstyle": "square,pad=0.1", "facecolor": "white", "edgecolor": edge}
        panel.text(flow, head(flow, 200), str(number), ha="center", va="center", bbox=box)
    assert len(read(panel).traces) == 1


@pytest.mark.parametrize(("heads", "stages"), [((41, 48, 56), {None}), ((40, 48, 60), {10, 12, 15})])
def test_figure_in_a_name_counts_stages_only_if_heads_keep_step(heads, stages):
    panel = axes(title="Series AB")
    for figure, top in zip((10, 12, 15), heads, strict=True):
        panel.plot(flows(), top / 80 * head(flows()), "k")
        panel.text(142, top / 80 * head(140), f"AB 70/{figure}", va="center", size=7)
    assert {curve.key.stages for curve in read(panel).curves} == stages
