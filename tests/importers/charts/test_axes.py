"""Axes of many kinds, drawn around known curves."""

import numpy as np
import pytest
from matplotlib import ticker
from matplotlib.figure import Figure

from .sample_pump import (
    FOOT,
    FORMULAS,
    GPM,
    TRIMS,
    assert_curves,
    axes,
    draw_trims,
    flows,
    head,
    npshr,
    pdf,
    power,
    read,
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


def test_flow_scales_that_disagree_are_refused_until_one_is_chosen():
    panel = with_second_scales(axes(), 1 / 3.6, "l/min")
    page = read(panel)
    assert not page.curves
    assert "disagree" in page.left_out[0]
    assert_curves(read(panel, flow_unit="m3/h"), "head")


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
