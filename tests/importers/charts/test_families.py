"""Curves that are drawn once for several pumps, or for one pump among several."""

import dataclasses

import numpy as np
import pytest

from .sample_pump import (
    FORMULAS,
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
    read_scene,
    scene,
    stacked,
)

FLOW = flows(start=20)


def multistage(label, title="P2 [kW]", counts=(8, 6, 4, 2), factor=1.0, with_efficiency=True):
    top, second, third, bottom = stacked("H [m]", title, "η [%]", "NPSH [m]", title="VM 100")
    for count in counts:
        top.plot(flows(), count * head(flows()), "k")
        top.text(142, count * head(140), label.format(count), va="center")
    second.plot(FLOW, factor * power(FLOW), "k")
    third.plot(FLOW, efficiency(FLOW), "k", alpha=float(with_efficiency))
    bottom.plot(FLOW, npshr(FLOW), "k")
    return read(top)


def at_100(page, quantity):
    curves = [curve for curve in page.curves if curve.quantity == quantity]
    return {c.key.stages or c.key.name: np.interp(100 / 3600, c.flow, c.value) for c in curves}


@pytest.mark.parametrize(("label", "name"), [("-{}", "VM 100-{}".format), ("{} stages", float)])
def test_power_of_one_stage_is_multiplied_and_the_rest_is_shared(label, name):
    page = multistage(label)
    # 100 m³/h at 60 m and 78 % take 20.92 kW.
    assert at_100(page, "power") == pytest.approx({name(n): n * 20_920 for n in (8, 6, 4, 2)}, rel=0.003)
    assert at_100(page, "efficiency") == pytest.approx({name(n): 0.78 for n in (8, 6, 4, 2)}, rel=0.003)
    assert at_100(page, "npshr") == pytest.approx({name(n): 5 for n in (8, 6, 4, 2)}, rel=0.005)


def test_power_is_per_stage_only_if_its_title_or_the_balance_says_so():
    assert not at_100(multistage("-{}", with_efficiency=False), "power")
    assert len(at_100(multistage("-{}", "P per stage [kW]", with_efficiency=False), "power")) == 4
    # -80 … -20 are in proportion to the stages, and only the balance tells how many those are.
    assert not at_100(multistage("-{}0", "P per stage [kW]", with_efficiency=False), "power")
    assert at_100(multistage("-{}0"), "power")["VM 100-80"] == pytest.approx(8 * 20_920, rel=0.003)
    assert at_100(multistage("-{}", factor=6), "power") == pytest.approx({"VM 100-6": 6 * 20_920}, rel=0.003)


def test_power_per_stage_of_one_pump_needs_its_number_of_stages():
    top, bottom = stacked("H [m]", "Power per stage [kW]")
    top.plot(flows(), 3 * head(flows()))
    bottom.plot(FLOW, power(FLOW))
    assert "--set stages" in read(top).left_out[0]
    assert at_100(read(top, stages="3"), "power") == pytest.approx({3: 3 * 20_920}, rel=0.003)


def test_unlabelled_curves_of_the_rated_trim_end_where_its_head_does():
    top, *others = stacked("H [m]", "P [kW]", "η [%]", "NPSH [m]")
    draw_trims(top)
    for panel, formula in zip(others, (power, efficiency, npshr), strict=True):
        draw_trims(panel, formula, label="", start=20, trims=[230])
    page = read(top)
    for quantity in ("power", "efficiency", "npshr"):
        assert_curves(page, quantity, [230])


def test_lone_power_curve_that_ends_with_no_head_curve_is_left_out():
    top, bottom = stacked("H [m]", "P [kW]")
    draw_trims(top)
    bottom.plot(FLOW[:40], power(FLOW[:40], 230))
    assert read(top).left_out == ["Power curve 5: No label ties it to a head curve."]


@pytest.mark.parametrize(
    ("text", "diameters"), [("", [None]), ("NPSH3", [None]), ("max. Ø", [0.25]), ("Ø2S0", []), ("Rotor 25O/B", [])]
)
def test_lone_npshr_curve_holds_for_every_trim_only_without_a_label(text, diameters):
    top, bottom = stacked("H [m]", "NPSH [m]")
    draw_trims(top)
    bottom.plot(FLOW, npshr(FLOW), "k")
    bottom.text(141, npshr(140), text, va="center")
    page = read(top)
    assert [curve.key.diameter for curve in page.curves if curve.quantity == "npshr"] == diameters
    assert len(page.left_out) == 1 - len(diameters)


@pytest.mark.parametrize("labels", [("1 pump", "2 pumps"), ("1", "2"), ("", "")])
def test_pumps_in_parallel_are_no_pump(labels):
    panel = axes()
    panel.set_xlim(0, 320)
    for count, label in enumerate(labels, 1):
        panel.plot(count * flows(), head(flows()), "k")
        panel.text(count * 140 + 3, head(140), label, va="center")
    page = read(panel)
    assert_curves(page, "head", [250])
    assert page.curves[0].key.name == "NB 65-250"
    assert any("several pumps" in note for note in page.notes)


def test_oblique_trims_keep_their_label_and_one_cut_at_an_angle_is_a_model_of_its_own():
    top, bottom = stacked("H [m]", "P [kW]")
    for trim, label in zip(TRIMS, ("Ø250", "Ø240/220", "Ø210", "Ø210/α=12°"), strict=True):
        draw_trims(top, label=label, trims=[trim])
        draw_trims(bottom, power, label=label, start=20, trims=[trim])
    page = read(top)
    for quantity in ("head", "power"):
        assert {(c.key.name, c.key.diameter, c.trim_label) for c in page.curves if c.quantity == quantity} == {
            ("NB 65-250", 0.25, ""),
            ("NB 65-250", 0.23, "Ø240/220"),
            ("NB 65-250", 0.21, ""),
            ("NB 65-250 Ø210/α=12°", 0.21, "Ø210/α=12°"),
        }
    assert any("Ø240/220 as 230" in note for note in page.notes)
    assert_curves(read(top, diameters="250,230,210,190"), "power")


@pytest.mark.parametrize(
    ("text", "drawn_for", "with_efficiency", "kept"),
    [
        ("Density 1200 kg/m³", 1.2, True, True),
        ("Sp. Gr.: 1.2", 1.0, True, True),
        ("Specific gravity 1,2", 1.2, False, False),
        ("ρ = 1.0 kg/dm³", 1.0, False, True),
    ],
)
def test_power_is_stored_for_water_whatever_the_liquid(text, drawn_for, with_efficiency, kept):
    top, middle, bottom = stacked("H [m]", "P [kW]", "η [%]")
    top.figure.text(0.1, 0.95, text)
    top.plot(flows(), head(flows()))
    middle.plot(FLOW, drawn_for * power(FLOW))
    bottom.plot(FLOW, efficiency(FLOW), alpha=float(with_efficiency))
    assert_curves(read(top), "power", [250] * kept)


def test_only_the_curves_for_water_and_the_required_npsh_are_kept():
    top, middle, bottom = stacked("H [m]", "P [kW]", "NPSH [m]")
    top.plot(flows(), head(flows()), label="Water")
    top.plot(0.9 * flows(), 0.93 * head(flows()), label="Oil 150 cSt")
    top.legend()
    for gravity in (0.8, 1.0):
        middle.plot(FLOW, gravity * power(FLOW), "k")
        middle.text(141, gravity * power(140), f"SG {gravity}", va="center")
    bottom.plot(FLOW, npshr(FLOW), "k", FLOW, 12 - FLOW**2 / 8000, "r")
    page = read(top)
    for quantity in ("head", "power", "npshr"):
        assert_curves(page, quantity, [250])
    assert {curve.key.name for curve in page.curves} == {"NB 65-250"}


def test_bare_figures_under_the_word_rpm_are_speeds_and_no_diameters():
    panel = axes(title="NB 65-250")
    panel.text(143, 50, "RPM")
    for trim in TRIMS:
        draw_trims(panel, label=str(2 * trim), trims=[trim])
    assert_curves(read(panel), "head", trim_of=lambda curve: curve.key.speed / 2)


@pytest.mark.parametrize(
    ("quantity", "title", "note", "kept"),
    [
        ("power", "P [kW]", "Power input P1", False),
        ("power", "P2 [kW]", "Power input P1 = 23 kW", True),
        ("efficiency", "η [%]", "Eff pump+motor = 70.2 %", False),
        ("efficiency", "η [%]", "Eff pump = 78 %, eff pump+motor = 70.2 %", True),
    ],
)
def test_curve_on_a_page_that_only_speaks_of_pump_and_motor_together(quantity, title, note, kept):
    top, bottom = stacked("H [m]", title)
    top.plot(FLOW, head(FLOW))
    bottom.plot(FLOW, FORMULAS[quantity][0](FLOW))
    top.figure.text(0.1, 0.02, note)
    page = read(top)
    assert_curves(page, quantity, [250] * kept)
    assert len(page.left_out) == 1 - kept


def test_trims_cut_off_at_one_flow_are_no_stacked_stages():
    top, bottom = stacked("H [m]", "η [%]")
    for trim in (250, 210, 175):
        top.plot(FLOW[:25], head(FLOW[:25], trim), "k")
        top.text(72, head(FLOW[24], trim), f"CM {trim}")
    bottom.plot(FLOW[:25], efficiency(FLOW[:25]), "k")
    assert [curve.quantity for curve in read(top).curves] == ["head"] * 3


def test_diameters_written_as_the_end_of_a_name():
    top, bottom = stacked("H [m]", "P2 [kW]")
    draw_trims(top, label="/{}")
    draw_trims(bottom, power, "/{}", 20)
    assert_curves(read(top), "power")


def test_npshr_curve_with_an_illegible_label_is_left_out():
    top, bottom = stacked("H [m]", "NPSH [m]")
    draw_trims(top)
    draw_trims(bottom, npshr, "smudge", 20, [250])
    drawn = scene(top)
    words = [dataclasses.replace(word, confidence=0.4) if word.text == "smudge" else word for word in drawn.words]
    page = read_scene(dataclasses.replace(drawn, words=tuple(words)))
    assert_curves(page, "npshr", [])
    assert "may be for one trim only" in page.left_out[0]


def test_panel_whose_only_curve_is_refused_is_reported():
    top, bottom = stacked("H [m]", "η [%]")
    top.plot(FLOW, head(FLOW))
    bottom.plot(FLOW, 1.4 * efficiency(FLOW))
    page = read(top)
    assert (page.status, [curve.quantity for curve in page.curves]) == ("partly read", ["head"])


@pytest.mark.parametrize(("labels", "diameters"), [(["Ø250"], [0.25]), (["Ø250", "Ø230"], [])])
def test_label_far_from_its_curve_outweighs_where_the_curve_ends(labels, diameters):
    top, bottom = stacked("H [m]", "NPSH [m]")
    draw_trims(top)
    draw_trims(bottom, npshr, "", 20, [190])
    for row, label in enumerate(labels):
        bottom.text(145, 5 - row, label)
    assert [curve.key.diameter for curve in read(top).curves if curve.quantity == "npshr"] == diameters


def test_variants_whose_letters_are_symbols_too():
    panel = axes()
    for trim, letter in zip(TRIMS, "HNPL", strict=True):
        draw_trims(panel, label=letter, trims=[trim])
    assert_curves(read(panel), "head", trim_of=lambda curve: TRIMS["HNPL".index(curve.key.name[-1])])
