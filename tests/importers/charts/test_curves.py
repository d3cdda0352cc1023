"""Curves, labels and distractions in many styles, around known curves."""

import io
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from .sample_pump import (
    FOOT,
    GPM,
    HP,
    TRIMS,
    assert_curves,
    axes,
    draw_trims,
    efficiency,
    flows,
    head,
    npshr,
    pdf,
    power,
    printed_table,
    read,
)


def by_name(curve):
    return int(curve.key.name[-3:])


def test_legend_of_colours_in_us_units_with_dashed_efficiency_on_the_right():
    panel = axes("Capacity (US GPM)", "Total Head (ft)", "Model 3x4-10  3550 RPM")
    panel.set(xlim=(0, 700), ylim=(0, 300))
    right = panel.twinx()
    right.set(ylabel="Efficiency (%)", ylim=(0, 100))
    for trim in TRIMS:
        flow = flows(trim)
        (line,) = panel.plot(flow * GPM, head(flow, trim) * FOOT, label=f'{trim / 25.4:.2f}"')
        right.plot(flow * GPM, efficiency(flow, trim), "--", color=line.get_color())
    panel.legend(loc="upper right")
    page = read(panel)
    assert_curves(page, "head")
    assert_curves(page, "efficiency")
    assert {(curve.key.name, curve.key.speed) for curve in page.curves} == {("3x4-10", 3550)}


def test_legend_of_dashes_under_the_frame_gives_speeds():
    panel = axes(title="Type: MX 40")
    panel.figure.subplots_adjust(bottom=0.22)
    for trim, dashes in zip(TRIMS, ("-", "--", ":", "-."), strict=True):
        panel.plot(flows(trim), head(flows(trim), trim), dashes, color="black", label=f"{trim * 12} rpm")
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=4)
    page = read(panel)
    assert_curves(page, "head", trim_of=lambda curve: curve.key.speed / 12)
    assert {curve.key.name for curve in page.curves} == {"MX 40"}


def test_one_legend_serves_every_panel():
    top, bottom = Figure(figsize=(8, 10)).subplots(2)
    for trim in TRIMS:
        top.plot(flows(trim), head(flows(trim), trim), label=f"CM {trim}")
        bottom.plot(flows(trim, 20), power(flows(trim, 20), trim) * HP)
    top.set(xlabel="Q [m³/h]", ylabel="H [m]")
    bottom.set(xlabel="Q [m³/h]", ylabel="P [hp]")
    top.legend()
    page = read(top)
    assert_curves(page, "head", trim_of=by_name)
    assert_curves(page, "power", trim_of=by_name)


@pytest.mark.parametrize("place", ["on", "over", "under", "start", "leader"])
@pytest.mark.parametrize("label", ["{} mm", "CM {}"])
def test_places_of_labels(place, label):
    panel = axes()
    draw_trims(panel, label="")
    for number, trim in enumerate(TRIMS):
        flow = {"start": 2, "leader": 90 - 5 * number}.get(place, 70)
        spot, text = (flow, head(flow, trim)), label.format(trim)
        if place == "leader":
            panel.annotate(
                text, spot, (135, 80 - 7 * number), arrowprops={"arrowstyle": "->", "relpos": (0, 0.5), "shrinkB": 0}
            )
        elif place == "on":
            panel.text(*spot, text, rotation=-20, ha="center", va="center", bbox={"color": "white", "pad": 1})
        else:
            panel.annotate(text, spot, (0, -22 if place == "under" else 3), textcoords="offset points")
    page = read(panel)
    assert_curves(page, "head", **({"trim_of": by_name} if "CM" in label else {}))
    assert not page.left_out


def test_bare_figures_are_diameters_only_if_heads_follow_their_square():
    panel = axes()
    draw_trims(panel, label="{}")
    assert_curves(read(panel), "head")
    panel = axes()
    for trim, number in zip(TRIMS, (60, 55, 50, 45), strict=True):
        draw_trims(panel, label=str(number), trims=[trim])
    assert {(curve.key.name, curve.key.diameter) for curve in read(panel).curves} == {
        (f"NB 65-250 {number}", None) for number in (60, 55, 50, 45)
    }


def test_labels_against_physics_are_not_put_right_by_guessing():
    panel = axes()
    for trim, label in zip(TRIMS, (190, 230, 210, 250), strict=True):
        draw_trims(panel, label=f"Ø{label}", trims=[trim])
    assert not read(panel).curves


def test_unlabelled_curves_are_left_out_until_they_are_listed():
    panel = axes()
    draw_trims(panel, label="")
    page = read(panel)
    assert not page.curves
    assert "--set diameters" in page.left_out[0]
    assert_curves(read(panel, diameters="250,230,210,190"), "head")
    assert_curves(read(panel, models="A 250,A 230,A 210,A 190"), "head", trim_of=by_name)
    page = read(panel, diameters="250,230,210")
    assert not page.curves
    assert "3 entries for 4" in page.left_out[0]


def test_one_missing_label_costs_one_curve():
    panel = axes()
    draw_trims(panel, trims=[250, 210, 190])
    draw_trims(panel, label="", trims=[230])
    page = read(panel)
    assert_curves(page, "head", [250, 210, 190])
    assert len(page.left_out) == 1


def test_label_midway_between_two_curves_goes_to_neither():
    panel = axes()
    draw_trims(panel, label="", trims=[250, 230])
    panel.text(20, (head(20) + head(20, 230)) / 2, "Ø250", ha="center", va="center")
    assert not read(panel).curves


@pytest.mark.parametrize("pieces", ["shuffled", "dashes", "bold middle", "outline", "gap"])
def test_curves_in_pieces(pieces):
    panel = axes()
    draw_trims(panel, alpha=0)
    for trim in TRIMS:
        q = flows(trim)
        h = head(q, trim)
        if pieces == "outline":
            panel.fill_between(q, h - 0.2, h + 0.2, color="black", linewidth=0)
        spans = {
            "shuffled": [(start, start + 2) for start in np.random.default_rng(1).permutation(59)],
            "dashes": [(start, start + 3) for start in range(0, 60, 3)],
            "bold middle": [(0, 60), (20, 45)],
            "gap": [(0, 25), (29, 60)],
        }
        for start, end in spans.get(pieces, []):
            panel.plot(q[start:end], h[start:end], color="black", linewidth=3 if start == 20 and end == 45 else 1.2)
        if pieces == "gap":
            panel.text(q[26] + 1, h[26], f"Ø{trim}", ha="center", va="center", size=9)
    page = read(panel)
    assert_curves(page, "head")
    assert all(curve.flow[0] == 0 for curve in page.curves)


def test_duty_marker_system_curve_and_inset_are_no_pump_curves():
    panel = axes()
    draw_trims(panel, label="", trims=[250], color="blue")
    panel.plot(flows(), 20 + 0.004 * flows() ** 2, "r")
    panel.plot([0, 100, 100], [60, 60, 0], "k--", [100], [60], "ro")
    inset = panel.inset_axes((0.08, 0.08, 0.25, 0.2))
    inset.plot([0, 1, 2, 3], [9, 8, 6, 2])
    page = read(panel)
    assert_curves(page, "head", [250])


@pytest.mark.parametrize("hiding", ["white", "covered", "transparent", "clipped"])
def test_text_that_does_not_show_labels_nothing(hiding):
    panel = axes(grid=False)
    draw_trims(panel, label="", trims=[250])
    draw_trims(panel, trims=[210])
    text = panel.text(
        142, head(140), "Ø260", color="white" if hiding == "white" else "black", alpha=float(hiding != "transparent")
    )
    if hiding == "covered":
        panel.fill([141, 158, 158, 141], [36, 36, 47, 47], "white", zorder=9)
    if hiding == "clipped":
        text.set(clip_on=True, clip_box=panel.bbox.shrunk(0.5, 1))
    assert_curves(read(panel), "head", [210])


def test_turned_and_cropped_page():
    panel = axes()
    draw_trims(panel)
    upright, sideways = pypdfium2.PdfDocument(pdf(panel.figure)), pypdfium2.PdfDocument.new()
    form = upright.page_as_xobject(0, sideways).as_pageobject()
    form.transform(pypdfium2.PdfMatrix().rotate(90, ccw=True).scale(0.8, 0.8).translate(450, 100))
    page = sideways.new_page(500, 700)
    page.insert_obj(form)
    page.gen_content()
    page.set_cropbox(60, 50, 490, 650)
    for turn in (90, 0):  # shown upright, and shown on its side
        page.set_rotation(turn)
        sideways.save(stream := io.BytesIO())
        assert_curves(read(stream.getvalue()), "head")


def test_range_chart_gives_no_curves():
    panel = axes(title="Coverage")
    for trim in (250, 190):
        q = flows(trim, 40)
        panel.fill([*q, *(0.85 * q[::-1])], [*head(q, trim), *(0.72 * head(q[::-1], trim))], fill=False)
        panel.text(q[25], 0.88 * head(q[25], trim), f"NB {trim}", ha="center")
    assert not read(panel).curves


@pytest.mark.parametrize("form", ["%d%%", "%d"])
def test_contours_with_labels_in_their_gaps(form):
    panel = axes()
    draw_trims(panel, linewidth=2)
    panel.text(140, 82, "η [%]")
    share, trim = np.meshgrid(np.linspace(0.2, 1.4, 80), np.linspace(186, 254, 60))
    flow = share * 100 * trim / 250
    lines = panel.contour(
        flow, head(flow, trim), efficiency(flow, trim), [40, 50, 60, 68, 73], colors="green", linewidths=0.7
    )
    middles = [(q, head(q, 220)) for level in (40, 50, 60, 68, 73) for q in [88 * (1 - np.sqrt(1 - level / 75))]]
    panel.clabel(lines, fmt=form, fontsize=8, manual=[*middles, (88 * 1.305, head(88 * 1.305, 220))])
    page = read(panel)
    assert_curves(page, "head")
    assert_curves(page, "efficiency", within=0.01)
    assert sorted(next(c for c in page.curves if c.quantity == "efficiency").value) == [
        0.4,
        0.5,
        0.6,
        0.68,
        0.68,
        0.73,
        0.73,
    ]


def three_axes():
    panel = axes()
    panel.figure.subplots_adjust(right=0.75)
    second, third = panel.twinx(), panel.twinx()
    third.spines["right"].set_position(("axes", 1.15))
    second.set(ylabel="η [%]", ylim=(0, 100))
    third.set(ylabel="P [kW]", ylim=(0, 60))
    return panel, second, third


@pytest.mark.parametrize("clue", ["none", "legend", "words", "colours"])
def test_three_quantities_in_one_frame(clue):
    panels = three_axes()
    flow = flows(start=20)
    for panel, formula, name, colour in zip(
        panels, (head, efficiency, power), ("Head", "Efficiency", "Power"), "bgr", strict=True
    ):
        panel.plot(flow, formula(flow), color="black" if clue in ("none", "words") else colour, label=name)
        if clue == "words":
            panel.text(142, formula(140), name, va="center")
        if clue == "colours":
            panel.yaxis.label.set_color(colour)
    if clue == "legend":
        panels[0].figure.legend(loc="lower left", ncols=3)
    page = read(panels[0])
    for quantity in ("head", "efficiency", "power"):
        assert_curves(page, quantity, [250])


@pytest.mark.parametrize("labelled", [True, False])
def test_shaft_power_is_told_from_input_power_and_from_npshr(labelled):
    top, bottom = Figure(figsize=(8, 10)).subplots(2)
    right, flow = bottom.twinx(), flows(start=30)
    top.plot(flow, head(flow))
    bottom.plot(flow, power(flow), "b", flow, power(flow) / 0.9, "b")
    right.plot(flow, npshr(flow), "k")
    top.set(xlabel="Q [m³/h]", ylabel="H [m]")
    bottom.set(xlabel="Q [m³/h]", ylabel="P [kW]", ylim=(0, 30), xlim=(0, 160))
    right.set(ylabel="NPSH [m]", ylim=(0, 20))
    if labelled:
        bottom.text(142, power(140), "P2", va="center")
        bottom.text(142, power(140) / 0.9, "P1", va="center")
    page = read(top)
    assert_curves(page, "power", [250])
    assert_curves(page, "npshr", [250])


@pytest.mark.parametrize("title", ["P1 [kW]", "Power per stage [kW]", "Current [A]"])
def test_what_is_not_the_shaft_power_is_not_stored_as_it(title):
    top, bottom = Figure(figsize=(8, 10)).subplots(2)
    top.plot(flows(), head(flows()))
    bottom.plot(flows(start=20), power(flows(start=20)))
    top.set(xlabel="Q [m³/h]", ylabel="H [m]")
    bottom.set(xlabel="Q [m³/h]", ylabel=title)
    assert [curve.quantity for curve in read(top).curves] == ["head", *["input_power"] * ("P1" in title)]


def test_lines_of_equal_power_are_no_trims():
    panel = axes()
    draw_trims(panel)
    for kilowatts in (11, 15, 22):
        q = np.linspace(3.3, 6.6, 30) * kilowatts
        panel.plot(q, 260 * kilowatts / q, "k--")
        panel.text(q[-1] + 1, 260 * kilowatts / q[-1] - 3, f"{kilowatts} kW")
    page = read(panel)
    assert_curves(page, "head")
    assert len(page.curves) == 4


def matrix(factor=1.0):
    flow = [0, 20, 40, 60, 80, 100]
    return [
        ["Q [m³/h]", *flow],
        ["Model", "H [m]", *[""] * 5],
        *([f"CM {trim}", *(round(head(q, trim) * factor, 1) for q in flow)] for trim in TRIMS),
    ]


@pytest.mark.parametrize(("factor", "kept", "warned"), [(1.0, 4, 0), (1.05, 4, 4), (1.2, 0, 0)])
def test_printed_table_checks_the_curves(factor, kept, warned):
    panel = axes(title="")
    draw_trims(panel, label="CM {}")
    page = read(printed_table(matrix(factor), panel))
    assert (len(page.curves), len(page.warnings), len(page.left_out)) == (kept, warned, 4 - kept)
    assert [curve.trace.printed_error for curve in page.curves] == pytest.approx([factor - 1] * kept, abs=0.002)


def test_printed_heads_replace_drawn_ones_unless_one_is_far_off():
    panel, rows = axes(title=""), matrix(1.02)
    rows[3][3] += 5
    draw_trims(panel, label="CM {}")
    page = read(printed_table(rows, panel))
    found = {c.key.name: np.interp(np.array([40, 50]) / 3600, c.flow, c.value) for c in page.curves}
    assert found["CM 250"] == pytest.approx([78.3, 1.02 * 75], abs=0.06)
    assert found["CM 230"] == pytest.approx(head(np.array([40, 50]), 230), abs=0.06)
    assert ["CM 230 differs" in warning.message for warning in page.warnings] == [True]


def test_first_column_headed_type_names_the_models():
    flow = [0, 20, 40, 60, 80, 100]
    rows = [["TIPO", "Q m³/h", *flow], *([f"CM {t}", "H m", *(round(head(q, t), 1) for q in flow)] for t in TRIMS)]
    assert_curves(read(printed_table(rows)), "head", trim_of=by_name)


def test_the_first_numbers_of_a_tables_models_are_no_series():
    rows = [
        ["MODEL", "153/155", "198", "251"],
        ["Feet", *["GPM"] * 3],
        [5, 43, 72, 80],
        [10, 34, 61, 70],
        [15, 19, 45, 55],
    ]
    assert {curve.key.name for curve in read(printed_table(rows)).curves} >= {"153", "198", "251"}


def test_flat_start_drawn_as_a_path_of_its_own_is_kept():
    panel, flow = axes(grid=False), np.linspace(70, 140, 30)
    panel.plot(flow, 75 - 0.006 * (flow - 70) ** 2, "k")
    panel.plot([0, 70], [75, 75], "k")
    (curve,) = read(panel).curves
    assert (curve.flow[0], curve.value[0]) == pytest.approx((0, 75))


def test_table_without_a_chart_is_the_data():
    assert_curves(read(printed_table(matrix())), "head", trim_of=by_name)
    rows = [[q, round(head(q), 1), round(efficiency(q), 1)] for q in range(20, 141, 20)]
    page = read(printed_table([["Caudal (m³/h)", "Altura (m)", "Rendimiento (%)"], *rows]))
    assert_curves(page, "head", [250])
    assert_curves(page, "efficiency", [250])


@pytest.mark.parametrize(("key", "form"), [("Model", "CM {}"), ("Code", "10{}"), ("Motor (kW)", "{}")])
def test_list_of_rated_points_is_no_curve(key, form):
    rows = [[form.format(trim), 270 - trim, head(100, trim)] for trim in TRIMS]
    assert not read(printed_table([[key, "Flow (m³/h)", "Head (m)"], *rows])).curves


def test_tick_mark_beside_shut_off_is_not_joined_to_the_curve():
    panel = axes(grid=False)
    panel.set_yticks(np.arange(0, 91, 15.96))  # one tick is at 79.8 m
    draw_trims(panel, trims=[250], linewidth=0.8)
    assert read(panel).curves[0].value[0] == pytest.approx(80, abs=0.05)


def test_straight_curve_between_a_label_and_another_curve_is_no_leader():
    top, bottom = Figure(figsize=(8, 10)).subplots(2, sharex=True)
    top.set(ylabel="H [m]", xlim=(0, 240))
    bottom.set(xlabel="Q [m³/h]", ylabel="η [%]", ylim=(0, 100))
    right = bottom.twinx()
    right.set(ylabel="P [kW]", ylim=(0, 100 * power(20) / efficiency(20)))
    draw_trims(top, trims=[250])
    draw_trims(bottom, efficiency, start=20, trims=[250])
    draw_trims(right, power, start=20, trims=[250], color="red")
    assert_curves(read(top), "power", [250])


def test_long_legend_at_the_edge_of_the_frame_is_no_scale():
    panel = axes()
    trims = range(250, 200, -8)
    for trim in trims:
        panel.plot(flows(trim), head(flows(trim), trim), label=f"{trim} mm")
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=7)
    assert_curves(read(panel), "head", trims)


def test_letters_become_trims_when_they_are_listed():
    panel = axes()
    for trim, letter in zip(TRIMS, "ABCD", strict=True):
        draw_trims(panel, label=letter, trims=[trim])
    page = read(panel, diameters="250,230,210,190")
    assert_curves(page, "head")
    assert {curve.key.name for curve in page.curves} == {"NB 65-250"}


def test_label_without_a_curve_is_reported():
    panel = axes()
    draw_trims(panel, trims=[250, 230])
    draw_trims(panel, trims=[190], alpha=0)
    page = read(panel)
    assert_curves(page, "head", [250, 230])
    assert page.left_out == ['The label "Ø190": No curve was found for it.']


def test_listed_diameters_pass_over_a_line_that_starts_further_on():
    panel = axes()
    draw_trims(panel, label="", trims=[250, 230])
    panel.plot([70, 110, 150], [88, 80, 60], "k")
    assert_curves(read(panel, diameters="250,230"), "head", [250, 230])


def test_curve_of_an_untitled_axis_does_not_pass_for_power():
    top, bottom = Figure(figsize=(8, 10)).subplots(2, sharex=True)
    top.set(ylabel="H [m]")
    bottom.set(xlabel="Q [m³/h]", ylabel="P [kW]", ylim=(0, 40))
    draw_trims(top, label="", trims=[250])
    bottom.twinx().plot(flows(start=20), 3 + flows(start=20) / 30)
    bottom.figure.axes[-1].set_ylim(0, 9)
    page = read(top)
    assert [curve.quantity for curve in page.curves] == ["head"]
    assert "more than one axis" in page.left_out[0]


def test_knee_of_an_npshr_curve_is_not_cut():
    panel = axes(y="NPSHr [m]")
    panel.set_ylim(0, 10)
    flow = np.linspace(10, 140, 400)
    panel.plot(flow, true := 1 + 8 * (flow / 140) ** 40)
    (curve,) = read(panel).curves
    assert np.interp(flow, curve.flow * 3600, curve.value) == pytest.approx(true, rel=0.02)


def test_example_chart_is_the_sample_pump():
    page = read((Path(__file__).parents[3] / "examples" / "chart.pdf").read_bytes())
    for quantity in ("head", "efficiency", "power"):
        assert_curves(page, quantity)


@pytest.mark.parametrize("how", ["clip", "mask"])
def test_curve_ends_where_a_slanting_edge_cuts_it(how):
    panel = axes()
    (line,) = panel.plot(flows(), head(flows()), "k")
    # The edge runs through 60 m at 100 m³/h, which is on the curve.
    if how == "clip":
        line.set_clip_path(Polygon([(0, 0), (40, 0), (130, 90), (0, 90)], transform=panel.transData))
    else:
        panel.fill([41, 159, 159, 129], [1, 1, 89, 89], "w", zorder=5)
    assert read(panel).curves[0].flow[-1] * 3600 == pytest.approx(100, abs=1)


@pytest.mark.parametrize("label", ["Ø    {}", "Ø{}\n2900 rpm"])
def test_labels_in_two_pieces_under_a_watermark(label):
    panel = axes()
    draw_trims(panel, label=label)
    panel.text(80, 45, "DRAFT", size=70, alpha=0.2, ha="center")
    assert_curves(read(panel), "head")
