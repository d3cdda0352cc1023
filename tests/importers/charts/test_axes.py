"""Axes of many kinds, drawn around known curves."""

import dataclasses

import numpy as np
import pytest
from matplotlib import ticker
from matplotlib.figure import Figure

from pumpsel.importers.charts.axes.titles import read_title

from .sample_pump import (
    FOOT,
    FORMULAS,
    GPM,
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
    read,
    read_scene,
    scene,
)

TITLES = [
    ("Capacity Q (m3/h)", "Total head H (m)", "Shaft power (kW)", "NPSHr (m)"),
    ("Caudal [m³/h]", "Altura manométrica [m]", "Potencia [kW]", "NPSH [m]"),
    ("Vazão (m³/h)", "Altura (m)", "Potência (kW)", "NPSH requerido (m)"),
    ("Förderstrom Q in m³/h", "Förderhöhe H in m", "Leistungsbedarf P in kW", "NPSH-Wert in m"),
    ("Débit (m³/h)", "Hauteur manométrique (m)", "Puissance (kW)", "NPSH requis (m)"),
    ("Portata Q [m³/h]", "Prevalenza H [m]", "Potenza [kW]", "NPSH [m]"),
]


@pytest.mark.parametrize(("titles", "gap"), list(zip(TITLES, [0.2, 0.4, 0.1, 0.0, 0.0, 0.2], strict=True)))
def test_stacked_panels_share_a_flow_axis_in_six_languages(titles, gap):
    panels = Figure(figsize=(8, 11)).subplots(3, sharex=True, gridspec_kw={"hspace": gap})
    for panel, title, top in zip(panels, titles[1:], (88, 34, 11.5), strict=True):
        panel.set(ylabel=title, ylim=(0, top), xlim=(0, 160))
        panel.grid()
    panels[2].set_xlabel(titles[0])
    draw_trims(panels[0])
    draw_trims(panels[1], power, start=20)
    draw_trims(panels[2], npshr, start=30, trims=[250])
    page = read(panels[0])
    assert_curves(page, "head")
    assert_curves(page, "power")
    assert_curves(page, "npshr", [250])
    assert not page.left_out


@pytest.mark.parametrize("plain", [True, False])
def test_logarithmic_axes(plain):
    panel = axes()
    panel.set(xlim=(8, 1100), ylim=(9, 110), xscale="log", yscale="log")
    if plain:
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(ticker.NullFormatter())
    else:
        panel.set_ylim(0.9, 110)
    panel.grid(which="both")
    draw_trims(panel, start=15)
    assert_curves(read(panel), "head")


def test_axis_that_changes_its_scale_halfway():
    panel = axes()
    panel.set_xscale(
        "function",
        functions=(lambda q: np.interp(q, [0, 60, 160], [0, 1, 4]), lambda x: np.interp(x, [0, 1, 4], [0, 60, 160])),
    )
    draw_trims(panel)
    assert_curves(read(panel), "head")


def test_square_root_axis():
    panel = axes()
    panel.set_yscale("function", functions=(lambda h: np.sqrt(np.abs(h)), np.square))
    panel.set_ylim(10, 90)
    draw_trims(panel)
    assert_curves(read(panel), "head")


def test_decimal_commas_and_axes_that_start_above_zero():
    panel = axes()
    panel.set(xlim=(15, 155), ylim=(17, 83), yticks=np.arange(22.5, 83, 7.5))
    panel.yaxis.set_major_formatter(lambda value, _: f"{value:.1f}".replace(".", ","))
    draw_trims(panel)  # the frame clips their first part
    page = read(panel)
    assert_curves(page, "head")
    assert min(curve.flow[0] for curve in page.curves) * 3600 == pytest.approx(15, abs=0.3)


@pytest.mark.parametrize("mark", [",", ".", " "])
def test_grouped_thousands(mark):
    panel = axes(x="Q [l/min]")
    panel.set_xticks(np.arange(0, 160, 30), [f"{q:,}".replace(",", mark) for q in range(0, 2600, 500)])
    draw_trims(panel)
    assert_curves(read(panel), "head")


def test_labels_with_a_factor():
    panel = axes(x="Flow (l/h x 1000)")
    draw_trims(panel)
    assert_curves(read(panel), "head")


def with_second_scales(panel, factor=GPM, unit="US gpm"):
    panel.secondary_xaxis("top", functions=(lambda q: q * factor, lambda q: q / factor)).set_xlabel(unit)
    panel.secondary_yaxis("right", functions=(lambda h: h * FOOT, lambda h: h / FOOT)).set_ylabel("ft")
    draw_trims(panel)
    return panel


@pytest.mark.parametrize(("factor", "unit"), [(GPM, "US gpm"), (GPM / 1.20095, "gpm"), (1 / 3.6, "l/s")])
def test_scales_in_other_units(factor, unit):
    assert_curves(read(with_second_scales(axes(), factor, unit)), "head")


def test_flow_scales_that_disagree_are_only_proposed_until_one_is_chosen():
    panel = with_second_scales(axes(), 1 / 3.6, "l/min")
    page = read(panel)
    assert not page.curves
    assert "disagree" in page.left_out[0]
    assert_curves(read(panel, flow_unit="m3/h"), "head")


def test_titles_that_fit_each_others_scales_are_swapped_in_a_proposal():
    page = read(with_second_scales(axes(x="l/min"), 1 / 0.06, "m³/h"))
    assert (len(proposed(page)), page.curves) == (4, [])
    assert page.page.charts[0].plots[0].flow.unit.symbol == "m³/h"


def test_pressure_axis_is_read_as_head_of_water():
    panel = axes(y="Pressure [bar]")
    panel.set_yticks(np.arange(9) * 1e5 / (998.2 * 9.80665), map(str, range(9)))
    draw_trims(panel)
    assert_curves(read(panel), "head")


def test_misprinted_tick_label_has_no_pull():
    panel = axes()
    panel.set_yticks(range(0, 91, 10), ["0", "10", "20", "30", "45", "50", "60", "70", "80", "90"])
    draw_trims(panel)
    assert_curves(read(panel), "head")


def test_curve_below_the_break_of_an_axis_is_not_read():
    panel = axes()
    panel.set(ylim=(20, 90), xlim=(0, 160))
    panel.set_yticks(range(20, 91, 10), ["0", *map(str, range(30, 91, 10))])
    draw_trims(panel, trims=[190])  # it ends at 23.6 m, in the break
    (curve,) = read(panel).curves
    assert curve.value[[0, -1]] == pytest.approx([head(0, 190), 30], abs=0.15)


@pytest.mark.parametrize("style", ["no grid", "two sides", "white on grey", "inward", "no ticks"])
def test_styles_of_frame(style):
    panel = axes(grid=style in ("white on grey", "no ticks"))
    if style == "two sides":
        panel.spines[["top", "right"]].set_visible(False)
    elif style == "white on grey":
        panel.spines[:].set_visible(False)
        panel.set_facecolor("0.9")
        panel.grid(color="white")
    panel.minorticks_on() if style == "inward" else None
    panel.tick_params(
        which="both", direction="in" if style == "inward" else "out", length=0 if style == "no ticks" else 4
    )
    draw_trims(panel, marker="o", markevery=8)
    assert_curves(read(panel), "head")


def test_type_3_fonts_and_turned_tick_labels():
    panel = axes()
    panel.tick_params("x", labelrotation=90)
    draw_trims(panel)
    assert_curves(read(pdf(panel.figure, fonts=3)), "head")


def test_units_are_never_guessed_but_can_be_set():
    panel = axes(x="Flow", y="Head")
    draw_trims(panel)
    assert "--set flow_unit" in read(panel).left_out[0]
    assert "--set head_unit" in read(panel, flow_unit="m3/h").left_out[0]
    assert_curves(read(panel, flow_unit="m3/h", head_unit="m"), "head")


def test_axes_without_labels_take_their_ranges_from_settings():
    panel = axes(x="", y="")
    panel.set_ylim(15, 90)
    panel.tick_params(labelleft=False, labelbottom=False)
    draw_trims(panel)
    page = read(panel)
    assert not page.curves
    assert "flow_axis" in page.left_out[0]
    assert_curves(read(panel, flow_axis="0..160 m3/h", head_axis="15..90 m"), "head")


def test_charts_side_by_side_keep_their_own_axes_and_names():
    panels = Figure(figsize=(13, 10)).subplots(2, 2, gridspec_kw={"hspace": 0.35}).ravel()
    for panel, trim in zip(panels, TRIMS, strict=True):
        panel.plot(flows(trim), head(flows(trim), trim))
        panel.set(xlabel="Q [m³/h]", ylabel="H [m]", title=f"CP {trim}")
    panels[0].figure.suptitle("n = 2900 rpm")
    page = read(panels[0])
    assert_curves(page, "head", trim_of=lambda curve: int(curve.key.name.removeprefix("CP ")))
    assert {curve.key.speed for curve in page.curves} == {2900}


def test_scale_on_the_grid_is_used_and_not_a_loosely_drawn_one():
    panel = axes(x="Flow [US gpm]")
    panel.set_xlim(0, 700)
    loose = 0.975 * GPM
    panel.secondary_xaxis("top", functions=(lambda q: q / loose, lambda q: q * loose)).set_xlabel("m³/h")
    panel.plot(flows() * GPM, head(flows()))
    assert_curves(read(panel), "head", [250])


def test_volumes_at_the_scales_share_one_per_minute():
    panel = axes(x="FLOW PER MINUTE")
    panel.set_xlim(0, 700)
    panel.text(725, -4, "GALLONS", size=8)
    panel.plot(flows() * GPM, head(flows()))
    assert_curves(read(panel), "head", [250])


@pytest.mark.parametrize(
    ("title", "per_unit"), [("Capacity in hundreds of GPM", GPM / 100), ("1000 l/h", 1), ("Q [10$^3$ l/h]", 1)]
)
def test_factors_in_words_and_powers(title, per_unit):
    panel = axes(x=title)
    panel.set_xlim(0, 160 * per_unit)
    panel.plot(flows() * per_unit, head(flows()))
    assert_curves(read(panel), "head", [250])


def test_factor_that_may_divide_or_multiply_is_refused():
    panel = axes(y="H [m] / 10")
    panel.plot(flows(), head(flows()))
    assert "unit of its vertical axis" in read(panel).left_out[0]


@pytest.mark.parametrize(("title", "quantity"), [("Head (m) / Efficiency (%)", "efficiency"), ("H, NPSH [m]", "npshr")])
def test_one_scale_for_two_quantities(title, quantity):
    panel, flow = axes(y=title), flows(start=20)
    panel.plot(flows(), head(flows()), flow, FORMULAS[quantity][0](flow))
    page = read(panel)
    assert_curves(page, "head", [250])
    assert_curves(page, quantity, [250])


@pytest.mark.parametrize("typeset", [True, False])
def test_negative_power_of_ten_at_the_end_of_a_scale(typeset):
    panel = axes(x="Q [m³/s]")
    panel.set_xlim(0, 0.05)
    panel.plot(flows() / 3600, head(flows()))
    panel.ticklabel_format(axis="x", scilimits=(0, 0), useMathText=typeset)
    assert_curves(read(panel), "head", [250])


def proposed(page):
    return [trace for trace in page.traces if trace.status == "proposed"]


@pytest.mark.parametrize(
    ("text", "horizontal", "name", "unit"),
    [
        ("Discharge(m/min)", True, "flow", "m³/min"),
        ("Q(m²/h)", True, "flow", "m³/h"),
        ("Q(1/min)", True, "flow", "L/min"),
        ("Q [w²/h", True, "flow", "m³/h"),
        ("Q [Vs]", True, "flow", "L/s"),
        ("[94]", False, "efficiency", "%"),
        ("(94)", False, "", None),
        ("Qm³/h", True, "flow", "m³/h"),
        ("Capacity-GPM", True, "flow", "gpm"),
        ("lmp g.p.m", True, "flow", "igpm"),
        ("Cu.m/hr", True, "flow", "m³/h"),
        ("lt/1'", True, "flow", "L/min"),
        ("Q, м³/ч", True, "flow", "m³/h"),
        ("Напор, м", False, "head", "m"),
        ("HEAD-FT", False, "head", "ft"),
        ("Req.NPSH m", False, "npshr", "m"),
        ("kW/st", False, "stage_power", "kW"),
        ("m/s", True, "", None),
        ("n = 2900 1/min", True, "", None),
        ("扬程（m）", False, "head", "m"),
        ("汽蚀余量(m)", False, "npshr", "m"),
        ("全揚程〔m〕", False, "head", "m"),
        ("軸動力 kW", False, "power", "kW"),
        ("Zuighoogte (m)", False, "other", "m"),
        ("Flow GPM [m³/hr]", True, "flow", "gpm"),
        ("Total Head - Feet (Meters)", False, "head", "ft"),
        ("Debi (m³/saat)", True, "flow", "m³/h"),
        ("Basma Yüksekliği (mSS)", False, "head", "m"),
        ("Wydajność Q [m³/godz]", True, "flow", "m³/h"),
        ("Н, м", False, "head", "m"),
        ("N, кВт", False, "power", "kW"),
        ("P₂/kW", False, "power", "kW"),
        ("ηp/%", False, "efficiency", "%"),
        ("BKW", False, "power", "kW"),
        ("Vmin", True, "flow", "L/min"),
    ],
)
def test_titles_that_are_misread_or_in_other_scripts(text, horizontal, name, unit):
    title = read_title([text], horizontal)
    assert (title.name, title.unit and title.unit.symbol) == (name, unit)


def untitled_flows():
    """In L/min on the grid, and in m³/h over it."""
    panel = axes(x="Q")
    panel.set_xlim(0, 2600)
    panel.secondary_xaxis("top", functions=(lambda q: q * 0.06, lambda q: q / 0.06))
    panel.plot(flows() / 0.06, head(flows()))
    return panel


def test_unit_from_the_ratio_of_two_scales_is_only_proposed():
    page = read(untitled_flows())
    (trace,) = proposed(page)
    assert not page.curves
    assert "guessed from a second scale" in trace.reasons[0]
    assert page.page.charts[0].plots[0].flow.unit.symbol == "L/min"


def test_a_unit_that_is_set_goes_to_the_scale_that_it_fits():
    assert_curves(read(untitled_flows(), flow_unit="m3/h"), "head", [250])


def test_a_unit_that_is_set_does_not_overrule_half_a_title():
    panel = axes(x="Q (min)")
    draw_trims(panel)
    assert not read(panel, flow_unit="m3/h").curves


@pytest.mark.parametrize(("feet", "confirmed"), [(FOOT, True), (0.88 * FOOT, False)])
def test_second_head_scale_confirms_or_is_passed_over_as_misdrawn(feet, confirmed):
    panel = axes()
    panel.secondary_yaxis("right", functions=(lambda h: h * feet, lambda h: h / feet)).set_ylabel("H [ft]")
    draw_trims(panel)
    page = read(panel)
    assert_curves(page, "head")
    assert [axis.confirmed for axis in page.page.charts[0].plots[0].axes] == [confirmed]


def test_head_without_a_unit_is_proposed_in_the_system_of_the_flow():
    panel = axes(x="US gpm", y="Head")
    draw_trims(panel)
    page = read(panel)
    assert (len(proposed(page)), page.curves) == (4, [])
    assert page.page.charts[0].plots[0].axes[0].unit.symbol == "ft"


def test_two_titles_in_one_word_go_to_their_own_scales():
    panel = axes(y="")
    panel.secondary_yaxis(-0.06, functions=(lambda h: h * FOOT, lambda h: h / FOOT))
    panel.text(-0.11, 1.02, "(ft) (m)", transform=panel.transAxes, size=12)
    draw_trims(panel)
    assert_curves(read(panel), "head")


def test_title_in_metres_beyond_an_untitled_scale_of_feet():
    panel = axes(y="")
    panel.secondary_yaxis(-0.06, functions=(lambda h: h * FOOT, lambda h: h / FOOT)).set_ylabel("Head [m]", labelpad=0)
    panel.figure.subplots_adjust(left=0.2)
    draw_trims(panel)
    page = read(panel)
    assert (len(proposed(page)), page.curves) == (4, [])
    assert page.page.charts[0].plots[0].axes[0].scale.values[-1] == 90


def test_crowded_charts_do_not_take_their_neighbours_scales():
    panels = Figure(figsize=(12, 4)).subplots(1, 3, gridspec_kw={"wspace": 0.2})
    for panel, trim, top in zip(panels, TRIMS, (90, 150, 60), strict=False):
        panel.plot(flows(trim), head(flows(trim), trim))
        panel.set(xlabel="Q [m³/h]", ylabel="H [m]", title=f"CP {trim}", ylim=(0, top))
        panel.grid()
    assert_curves(read(panels[0]), "head", TRIMS[:3], lambda curve: int(curve.key.name.removeprefix("CP ")))


def test_flow_axis_of_another_head_chart_is_in_doubt():
    panels = Figure(figsize=(7, 10)).subplots(2)
    for panel, trim, right in zip(panels, (250, 190), (160, 120), strict=True):
        panel.plot(flows(trim), head(flows(trim), trim))
        panel.set(ylabel="H [m]", title=f"CP {trim}", xlim=(0, right))
    panels[0].tick_params(labelbottom=False)
    panels[1].set_xlabel("Q [m³/h]")
    page = read(panels[0])
    assert_curves(page, "head", [190], lambda curve: int(curve.key.name.removeprefix("CP ")))
    assert "no flow axis of its own" in proposed(page)[0].reasons[0]


def test_scale_inside_the_frame():
    panel, flow = axes(), flows(start=40)
    panel.plot(flows(), head(flows()), flow, 2 * npshr(flow))
    panel.set_xlim(0, 200)
    inner = panel.secondary_yaxis(0.8, functions=(lambda h: h / 2, lambda h: h * 2))
    inner.set_yticks([2, 4, 6, 8, 10, 12])
    panel.text(150, 28, "NPSH [m]")
    page = read(panel)
    assert_curves(page, "head", [250])
    assert_curves(page, "npshr", [250])


def test_curve_that_runs_past_the_next_scale_of_a_stack_stays_whole():
    panel = axes(y="")
    panel.set_ylim(-60, 90)
    panel.set_yticks([-60, -45, -30, -15, 40, 50, 60, 70, 80], ["10", "20", "30", "40", "40", "50", "60", "70", "80"])
    panel.text(-18, 86, "H [m]")
    panel.text(-18, -8, "P [kW]")
    right = panel.secondary_yaxis("right", functions=(lambda y: y + 45, lambda e: e - 45))
    right.set(yticks=[40, 50, 60, 70, 80], ylabel="η [%]")
    flow = flows(start=20)
    panel.plot(flows(), head(flows()), flow, efficiency(flow) - 45, flow, 1.5 * power(flow) - 75)
    page = read(panel)
    for quantity in ("head", "efficiency", "power"):
        assert_curves(page, quantity, [250])
    assert [round(curve.flow[0] * 3600) for curve in page.curves if curve.quantity == "efficiency"] == [20]


def test_two_recognised_labels_are_too_few():
    panel = axes()
    panel.set_yticks([0, 80])
    draw_trims(panel)
    assert_curves(read(panel), "head")
    page = read_scene(recognised(panel))
    assert not page.curves
    assert "Too few labels" in page.left_out[0]


def recognised(panel):
    drawn = scene(panel)
    return dataclasses.replace(drawn, words=tuple(dataclasses.replace(word, confidence=0.99) for word in drawn.words))


@pytest.mark.parametrize(
    ("x", "y", "note", "unit"),
    [
        ("", "H [m]", "", "m³/h"),
        ("", "H [ft]", "", "gpm"),
        ("", "H [m]", "Q [l/s]", "L/s"),
        ("Q (/min)", "H [m]", "Q [l/s]", "L/min"),
    ],
)
def test_unit_of_flow_that_ocr_lost_is_guessed_and_only_proposed(x, y, note, unit):
    panel = axes(x=x, y=y)
    panel.figure.text(0.8, 0.97, note)
    draw_trims(panel)
    page = read_scene(recognised(panel))
    assert (len(proposed(page)), page.curves) == (4, [])
    assert "flow_unit=UNIT" in proposed(page)[0].reasons[0]
    assert page.page.charts[0].plots[0].flow.unit.symbol == unit


def test_flow_labels_without_ticks_some_lines_under_the_frame():
    panel = axes()
    panel.figure.subplots_adjust(bottom=0.25)
    panel.tick_params("x", length=0, pad=40)
    draw_trims(panel)
    assert_curves(read(panel), "head")


def test_a_line_that_stays_over_a_short_scale_is_not_on_it():
    panel, flow = axes(), flows(start=40)
    draw_trims(panel)
    panel.plot(flow, 1.5 * npshr(flow), [60, 100, 135], [19, 23, 30], color="black")
    right = panel.secondary_yaxis("right", functions=(lambda h: h / 1.5, lambda h: h * 1.5))
    right.set(yticks=[0, 4, 8, 12], ylabel="NPSH [m]")
    page = read(panel)
    assert_curves(page, "npshr", [250])
    assert sum(trace.quantity == "npshr" for trace in page.traces) == 1


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ({}, {"va": "bottom"}),
        ({"ha": "left"}, {}),
        ({"ha": "right"}, {"va": "bottom"}),
        ({}, {"ha": "left", "va": "bottom", "x": 0.02}),
        ({"va": "bottom", "y": 0.025}, {}),
    ],
    ids=["on top of the lines", "right of them", "left of them", "heads inside", "flows inside"],
)
def test_labels_that_are_not_centred_on_their_lines_of_a_fine_grid(x, y):
    panel = axes()
    draw_trims(panel)
    panel.set_xticks(range(0, 161, 2), minor=True)
    panel.set_yticks(range(0, 91, 2), minor=True)
    panel.grid(True, which="both")
    panel.tick_params(which="both", length=0)
    panel.set_xticks(range(20, 160, 20), range(20, 160, 20), **x)
    panel.set_yticks(range(10, 90, 10), range(10, 90, 10), **y)
    assert_curves(read(panel), "head")


def test_the_zero_of_a_stacked_scale_may_fit_the_scale_above_by_chance():
    top, bottom = Figure(figsize=(8, 8)).subplots(2, sharex=True, gridspec_kw={"hspace": 0, "height_ratios": (2, 1)})
    top.set(ylabel="H [m]", ylim=(30, 90), yticks=range(40, 91, 10), xlim=(0, 160), title="NB 65-250")
    bottom.set(ylabel="P [kW]", ylim=(0, 45), yticks=range(0, 41, 5), xlabel="Q [m³/h]")
    draw_trims(top, trims=[250])
    draw_trims(bottom, power, "", 20, [230])
    page = read(top)
    assert_curves(page, "head", [250])
    assert_curves(page, "power", [230], lambda _: 230)


@pytest.mark.parametrize(
    ("title", "symbol"),
    [("G.P.M. (Imp)", "igpm"), ("gpm (UK)", "igpm"), ("IM g.p.m.", "igpm"), ("Capacity-M³/Hr", "m³/h")],
)
def test_unit_of_flow(title, symbol):
    assert read_title([title], horizontal=True).unit.symbol == symbol


def test_a_titled_scale_is_doubted_if_an_untitled_one_on_the_grid_contradicts_it():
    panel = axes(x="")
    draw_trims(panel)
    panel.secondary_xaxis("top", functions=(lambda flow: 1.9 * flow, lambda flow: flow / 1.9)).set_xlabel("US gpm")
    page = read(panel)
    assert not page.curves
    assert "disagrees with the one that the grid follows" in page.left_out[0]


def test_a_label_of_the_upper_scale_that_fits_the_lower_one_by_chance():
    panel = axes(y="")
    panel.set_yticks([*range(0, 31, 10), 60, 70, 80], [0, 5, 10, 15, 25, 35, 45])
    panel.text(-0.1, 0.8, "H (m)", transform=panel.transAxes, ha="right")
    panel.text(-0.1, 0.2, "P (kW)", transform=panel.transAxes, ha="right")
    panel.plot(flows(), head(flows()) / 2 + 35, "k")
    (curve,) = read(panel).curves
    assert curve.value[0] == pytest.approx(40, rel=0.005)
