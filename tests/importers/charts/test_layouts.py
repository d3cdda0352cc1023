"""Whole pages laid out the ways that printed catalogs are, around known curves."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from pumpsel.importers.charts.outcome import draw

from .sample_pump import (
    FOOT,
    GPM,
    TRIMS,
    assert_curves,
    axes,
    draw_trims,
    efficiency,
    flows,
    head,
    npshr,
    power,
    read,
    scene,
)


def ruler(panel, side, offset, factor, unit, title_at):
    """A further scale, with its unit at `title_at` in the panel's own coordinates."""
    make = panel.secondary_xaxis if side in ("top", "bottom") else panel.secondary_yaxis
    scale = make(side, functions=(lambda value: value * factor, lambda value: value / factor))
    scale.spines[side].set_position(("outward", offset))
    panel.text(*title_at, unit, transform=panel.transAxes, ha="center", va="center")


def test_titles_on_top_of_their_columns_and_stage_suffixes():
    panel = axes("", "", "")
    panel.figure.subplots_adjust(left=0.2, bottom=0.2)
    panel.set(xticks=range(0, 141, 20), yticks=range(0, 81, 10), ylim=(0, 95))
    panel.text(-0.04, 0.97, "H\n[m]", transform=panel.transAxes, ha="center", va="center")
    panel.text(160, -4.2, "Q [m³/h]", ha="center")
    ruler(panel, "left", 45, 9.789, "p\n[kPa]", (-0.15, 0.97))
    ruler(panel, "bottom", 35, 1 / 3.6, "Q [l/s]", (1.0, -0.155))
    panel.text(135, 85, "CR 90", size=16, weight="bold")
    panel.text(135, 80, "50 Hz")
    panel.text(120, 75, "ISO 9906:2012 3B")
    draw_trims(panel, label="")
    for trim, count in zip(TRIMS, (9, 8, 7, 6), strict=True):
        panel.text(5, head(5, trim) + 1, f"-{count}")
    page = read(panel)
    trims = dict(zip(("CR 90-9", "CR 90-8", "CR 90-7", "CR 90-6"), TRIMS, strict=True))
    assert_curves(page, "head", trim_of=lambda curve: trims[curve.key.name])


def test_one_grid_through_three_panels():
    panel = Figure(figsize=(8, 11)).subplots()
    panel.set(xlim=(0, 160), ylim=(0, 180), xlabel="Q [m³/h]", title="Etanorm 80-65-250, n = 2900 min⁻¹")
    labels = (
        {10 * n: 10 * n for n in range(4)}
        | {50 + 10 * n: 4 * n for n in range(4)}
        | {90 + 10 * n: 10 * n for n in range(1, 10)}
    )
    panel.set_yticks(list(labels), map(str, labels.values()))
    panel.set_yticks(range(0, 181, 5), minor=True)
    panel.grid(which="both")
    for y, title in ((145, "H [m]"), (65, "NPSH [m]"), (15, "P [kW]")):
        panel.text(-7, y, title, ha="right", va="center")
    draw_trims(panel, lambda q, trim: 90 + head(q, trim))
    draw_trims(panel, lambda q, _: 50 + 2.5 * npshr(q), start=30, trims=[250])
    draw_trims(panel, power, start=20)
    page = read(panel)
    assert_curves(page, "head")
    assert_curves(page, "power")
    assert_curves(page, "npshr", [250])
    assert {(curve.key.name, curve.key.speed) for curve in page.curves} == {("Etanorm 80-65-250", 2900)}


def test_units_at_the_ends_of_scales_and_names_along_the_curves():
    panel = axes("", "Head H (metres) ▶", "")
    panel.figure.subplots_adjust(bottom=0.25)
    panel.set_xticks(np.arange(0, 141, 30), map(str, range(0, 2001, 500)))
    panel.text(152, -4.5, "l/min")
    ruler(panel, "bottom", 30, 1, "m³/h", (1.07, -0.14))
    ruler(panel, "top", 0, GPM, "US g.p.m.", (1.08, 1.04))
    ruler(panel, "top", 25, GPM / 1.20095, "Imp g.p.m.", (1.06, 1.13))
    panel.text(80, -24, "Flow rate Q ▶", ha="center")
    draw_trims(panel, label="", linewidth=2.5)
    for trim in TRIMS:
        panel.text(60, head(60, trim) + 1.2, f"CP {trim}", rotation=-17, rotation_mode="anchor")
    assert_curves(read(panel), "head", trim_of=lambda curve: int(curve.key.name[3:]))


def test_feet_and_metres_with_fractions_of_inches_and_a_small_npshr_scale():
    panel = Figure(figsize=(9, 6)).subplots(gridspec_kw={"left": 0.2, "bottom": 0.2, "right": 0.88})
    panel.set(xlim=(0, 700), ylim=(0, 320), yticks=range(0, 301, 50), title="Model 3656  3500 RPM")
    panel.grid()
    panel.text(-0.04, 1.03, "FEET", transform=panel.transAxes, ha="center")
    ruler(panel, "left", 45, 1 / FOOT, "METERS", (-0.14, 1.04))
    ruler(panel, "bottom", 30, 1 / GPM, "m³/hr", (1.05, -0.14))
    panel.text(722, -16, "GPM")
    panel.text(350, -75, "CAPACITY", ha="center")
    panel.text(-0.22, 0.5, "TOTAL DYNAMIC HEAD", transform=panel.transAxes, rotation=90, va="center")
    right = panel.twinx()
    right.set(ylim=(0, 160), yticks=(0, 10, 20, 30, 40))
    right.text(740, 20, "NPSHR (FT)", rotation=90, va="center")
    right.plot(flows(start=30) * GPM, npshr(flows(start=30)) * FOOT, "k")
    for inches, text in ((9.75, '9 3/4" DIA.'), (9, '9" DIA.'), (8.125, '8 1/8" DIA.')):
        flow = flows(inches * 25.4)
        panel.plot(flow * GPM, head(flow, inches * 25.4) * FOOT, "k")
        panel.text(10, head(0, inches * 25.4) * FOOT + 4, text)
    page = read(panel)
    assert_curves(page, "head", [247.65, 228.6, 206.375], lambda curve: round(curve.key.diameter * 1000, 3))
    assert_curves(page, "npshr", [250])


def test_quantities_named_inside_their_panels_with_units_over_the_scales():
    panels = Figure(figsize=(8, 11)).subplots(4, sharex=True, height_ratios=(3, 1, 1, 1))
    flow = flows(start=20)
    rows = zip(
        panels,
        ("[m]", "[%]", "[kW]", "[m]"),
        ("Head", "Efficiency", "Shaft power P2", "NPSH-values"),
        (head, efficiency, power, npshr),
        (99, 99, 39, 14),
        strict=True,
    )
    for panel, unit, name, formula, top in rows:
        panel.plot(flow, formula(flow), "k")
        panel.set(xlim=(0, 175), ylim=(0, top))
        panel.grid()
        panel.annotate(unit, (0, 1), (-6, -3), "axes fraction", "offset points", ha="right")
        panel.annotate(name, (0, 1), (4, -12), "axes fraction", "offset points")
        panel.text(141, formula(140), "432 250mm", va="center")
    panels[1].plot(flow, 0.9 * efficiency(flow), "k")
    panels[2].plot(flow, power(flow) / 0.9, "k")
    panels[3].set_xlabel("[m³/h]", loc="right")
    page = read(panels[0])
    for quantity in ("head", "efficiency", "power", "npshr"):
        assert_curves(page, quantity, [250])


@pytest.mark.parametrize(
    ("x", "y"), [("Q/m³/h", "H/m"), ("$Q$ in m$^3$ h$^{-1}$", "$H$ in m"), ("m3/h", "mca"), ("Q  m³/h →", "H m")]
)
def test_terse_titles(x, y):
    panel = axes(x, y)
    draw_trims(panel)
    assert_curves(read(panel), "head", within=0.006)


def test_keys_and_values_of_a_data_sheet():
    panel = axes(title="")
    panel.figure.subplots_adjust(top=0.7)
    draw_trims(panel, label="", trims=[230])
    facts = {"Baugröße": "65-250 B", "Drehzahl": "2.950 1/min", "Laufraddurchmesser": "230,0 mm", "Angebot": "AN 4711"}
    for row, (key, value) in enumerate(facts.items()):
        panel.figure.text(0.1, 0.95 - 0.04 * row, key)
        panel.figure.text(0.35, 0.95 - 0.04 * row, value)
    page = read(panel)
    assert_curves(page, "head", [230])
    assert (page.curves[0].key.name, page.curves[0].key.speed) == ("65-250 B", 2950)


def test_speed_is_left_open_where_the_page_gives_two():
    panel = axes(title="NB 65-250")
    panel.figure.text(0.1, 0.95, "50 Hz: 2900 rpm")
    panel.figure.text(0.7, 0.95, "60 Hz: 3500 rpm")
    draw_trims(panel)
    assert {curve.key.speed for curve in read(panel).curves} == {None}


def test_trims_at_two_speeds_and_models_whose_curves_cross():
    panel = axes(title="NB 65")
    draw_trims(panel, label="Ø{} 2900 rpm", trims=[250, 230])
    draw_trims(panel, label="Ø250 1450 rpm", trims=[125])
    assert {(c.key.diameter, c.key.speed) for c in read(panel).curves} == {(0.25, 2900), (0.23, 2900), (0.25, 1450)}
    panel = axes(title="")
    shapes = {"AB 1": (85, 60), "AB 2": (70, 90), "AB 3": (50, 120), "AB 4": (35, 150)}
    for name, (top, end) in shapes.items():
        flow = np.linspace(0, end, 40)
        panel.plot(flow, top * (1 - 0.8 * (flow / end) ** 2), "k")
        panel.text(end, 0.2 * top - 4, name, ha="center")
    assert {c.key.name: (round(c.value[0]), round(c.flow[-1] * 3600)) for c in read(panel).curves} == shapes


def test_best_efficiency_marks_along_the_curves():
    panel = axes()
    draw_trims(panel, trims=[250, 190])
    for trim in (250, 190):
        for flow in np.array([40, 70, 100, 125]) * trim / 250:
            panel.plot(flow, head(flow, trim), "k|", markersize=8)
            panel.text(flow + 0.5, head(flow, trim) + 2, f"{efficiency(flow, trim):.1f}%", size=8)
    assert_curves(read(panel), "efficiency", [250, 190])


@pytest.mark.parametrize("text", [["Max. speed 3600 rpm"], ["Drehzahl max.", "3600 1/min"], ["1450-2900 rpm"]])
def test_limit_or_range_is_not_the_speed_of_the_curves(text):
    panel = axes(title="NB 65-250")
    for column, part in enumerate(text):
        panel.figure.text(0.1 + 0.2 * column, 0.95, part)
    draw_trims(panel)
    assert {curve.key.speed for curve in read(panel).curves} == {None}


def test_setting_that_contradicts_the_heading_is_noted():
    panel = axes()
    draw_trims(panel)
    assert '"2900 rpm", but "1450 rpm"' in read(panel, speed="1450 rpm").notes[0]


def test_pumps_named_by_their_motors():
    panel = axes(title="Model SJ 4")
    trims = dict(zip(("3 HP", "2 HP", "1½ HP", "3/4 HP"), TRIMS, strict=True))
    for label, trim in trims.items():
        draw_trims(panel, label=label, trims=[trim])
    trims["1 1/2 HP"] = 210
    assert_curves(read(panel), "head", trim_of=lambda curve: trims[curve.key.name.removeprefix("SJ 4 ")])


def test_halos_and_white_series_are_no_curves():
    panel = axes()
    draw_trims(panel, label="", color="white", trims=[240, 220])
    draw_trims(panel, label="", color="lightblue", linewidth=5)
    draw_trims(panel, color="navy")
    page = read(panel)
    assert_curves(page, "head")
    assert not page.left_out


def test_everything_on_one_field():
    """Trims labelled at shut-off, contours, dashed lines of power, and NPSHr on a short scale at the right."""
    panel = axes(title="Size 4x3-10  1750 RPM")
    right = panel.twinx()
    right.set(ylim=(0, 90), yticks=(0, 5, 10, 15))
    right.text(170, 10, "NPSH IN METERS", rotation=90, va="center")
    right.plot(flows(start=40), npshr(flows(start=40)), "k")
    right.text(80, 5.5, "NPSH REQ.")
    trims = (241.3, 215.9, 190.5)
    for trim, label in zip(trims, ('9½"D', '8½"', '7½"'), strict=True):
        draw_trims(panel, label="", trims=[trim], linewidth=2)
        panel.text(6, head(0, trim) + 1, label)
    size = np.linspace(190.5, 243, 20)
    for level, side in ((40, -1), (55, -1), (65, -1), (70, -1), (70, 1)):
        flow = 0.4 * size * (1 + side * np.sqrt(1 - level / (78 - (250 - size) / 10)))
        panel.plot(flow, head(flow, size), "k", linewidth=0.7)
        panel.text(flow[-1], head(flow[-1], 243) + 1, f"{level}%", rotation=60, size=8)
    for kilowatts in (11, 15):
        flow = np.linspace(3.6, 8.5, 30) * kilowatts
        panel.plot(flow, 245 * kilowatts / flow, "k--")
        panel.text(flow[-1] + 1, 26, f"{round(kilowatts * 1.34)}HP", size=8)
    page = read(panel)
    for quantity in ("head", "efficiency"):
        assert_curves(page, quantity, trims, lambda curve: round(curve.key.diameter * 1000, 1))
    assert_curves(page, "npshr", [250])


@pytest.mark.parametrize("labels", ["ends", "legend"])
def test_flow_on_the_upright_axis(labels):
    panel = axes("Head [m]", "Flow [m³/h]")
    panel.set(xlim=(0, 90), ylim=(0, 160))
    for trim in TRIMS:
        flow = flows(trim)
        panel.plot(head(flow, trim), flow, label=f"Ø{trim}")
        panel.text(head(flow[-1], trim), flow[-1] + 3, f"Ø{trim}" * (labels == "ends"), ha="center")
    if labels == "legend":
        panel.legend()
    page = read(panel)
    assert_curves(page, "head")
    assert {(curve.key.name, curve.key.speed) for curve in page.curves} == {("NB 65-250", 2900)}
    # The frame spans 12.5 to 90 % of 576 points and ends 11 % above the foot of 432. The overlay starts at 80 m.
    start = max(tuple(item.points[0]) for item in draw(page.page, page.curves) if item.role == "head")
    assert start == pytest.approx((576 * (0.125 + 0.775 * 80 / 90), 432 * 0.89), abs=0.5)


@pytest.mark.parametrize("title", ["Hs [m]", "Altura de succión (m)", "Suction lift (ft)", "[m]"])
def test_falling_suction_lift_is_no_head_curve(title):
    top, bottom = Figure(figsize=(8, 10)).subplots(2, sharex=True, height_ratios=(3, 1))
    top.set(ylabel="H [m]")
    bottom.set(ylabel=title, xlabel="Q [m³/h]")
    top.plot(flows(), head(flows()))
    bottom.plot(flows(start=20), 10.3 - npshr(flows(start=20)) / 2)
    page = read(top)
    assert_curves(page, "head", [250])
    assert len(page.curves) == 1


@pytest.mark.parametrize("dashes", [["-"] * 4, ["-", "--", "-.", ":"]])
def test_four_quantities_of_three_trims_in_one_black_frame(dashes):
    panel = axes()
    panel.figure.subplots_adjust(right=0.7)
    draw_trims(panel, trims=TRIMS[:3], linestyle=dashes[0])
    others = (("η [%]", efficiency, 100), ("P [kW]", power, 28), ("NPSH [m]", lambda q, d: npshr(q * 250 / d), 45))
    for number, (title, formula, top) in enumerate(others):
        right = panel.twinx()
        right.spines["right"].set_position(("outward", 45 * number))
        right.set(ylabel=title, ylim=(0, top))
        draw_trims(right, formula, "", 45, TRIMS[: 3 if number < 2 else 1], linestyle=dashes[number + 1])
    page = read(panel)
    for quantity in ("head", "efficiency", "power"):
        assert_curves(page, quantity, TRIMS[:3])
    assert_curves(page, "npshr", [250])


def test_curve_under_a_picture_is_not_read_and_a_ligature_is():
    panel = axes(y="Efficiency")
    panel.plot(flows(), head(flows()))
    panel.imshow(np.ones((2, 2, 3)), extent=(0, 160, 0, 90), aspect="auto", zorder=9)
    drawn = scene(panel)
    assert not [stroke for stroke in drawn.strokes if len(stroke.points) > 10]
    assert "Efficiency" in [word.text for word in drawn.words]
