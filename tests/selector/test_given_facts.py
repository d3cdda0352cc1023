"""What the project and the catalog say counts, and what they leave out is not invented."""

import math

import pytest
from pytest import approx

import pumpsel
from pumpsel.core.text import render
from pumpsel.reports.blocks.pump import motor_phrase, name_with_marks, no_flow_speed

OIL = {"liquid__viscosity": "150 cSt", "liquid__specific_gravity": 0.88}
SAND = {"liquid__solids": {"size": "0.5 mm", "density": "2650 kg/m3", "volume_fraction": 0.1}}


def names(selection):
    return [pump.model for pump in selection.candidates]


@pytest.mark.parametrize(("dropped", "speed"), [(["efficiency"], 2900), (["efficiency", "speed"], 1450)])
def test_a_pump_with_no_best_flow_is_corrected_for_viscosity_and_marked(catalog_of, parabola, duty, dropped, speed):
    # Q·(50 − 0.001 Q²) peaks at 129.1 m³/h, and 0.84 of that is 108.4 m³/h at 38.2 m.
    b = 16.5 * 150**0.5 * 38.24**0.0625 / (108.4**0.375 * speed**0.25)
    flow_factor = 2.71 ** (-0.165 * math.log10(b) ** 3.15)
    project = duty(108.4 * flow_factor, 38.24 * flow_factor, **OIL)
    pump = pumpsel.check("P", project, catalog_of(parabola(drop=dropped))).pump
    assert pump.viscosity.b == approx(b, rel=0.005)
    assert pump.flow_m3_s * 3600 == approx(108.4 * flow_factor, rel=0.002)
    assert (pump.checks["viscosity"].status, pump.unverified) == ("warn", ("viscosity",))
    assert (pump.bep_fraction, pump.checks["por"].status) == (None, "unknown")
    assert any("rests on an estimate" in sentence for sentence in pump.estimates)


def test_a_small_pump_that_meets_the_duty_on_water_fails_it_on_oil(known, duty):
    assert pumpsel.check("CP 650M", duty(4, 30, 25), known).pump.flow_m3_s * 3600 > 4
    pump = pumpsel.check("CP 650M", duty(4, 30, 25, **OIL), known).pump
    assert pump.checks["duty"].status == "fail"
    assert 1.7 < pump.flow_m3_s * 3600 < 2.9  # by HI 9.6.7, for any best flow from 4.5 to 9 m³/h


def test_a_pump_with_no_efficiency_is_derated_for_solids(catalog_of, parabola, duty):
    catalog = catalog_of(parabola(drop=["efficiency"], more={"motor [kW]": 22}))
    pump = pumpsel.check("P", duty(100, 40 * 0.888, **SAND), catalog).pump  # Warman's head ratio is 0.888
    assert pump.flow_m3_s * 3600 == approx(100, rel=0.002)
    assert pump.unverified == ("motor", "solids")


@pytest.mark.parametrize(
    ("check", "data", "hard"),
    [
        ("temperature", {"max_temperature [degC]": 140}, {"liquid__temperature": "90 degC"}),
        ("pressure", {"max_pressure [bar]": 25}, {"suction__pressure": "8 bar"}),
        ("material", {"material": "stainless steel"}, {"liquid__ph": 3}),
        ("solids", {"max_solid [mm]": 20}, {"liquid__solids": {**SAND["liquid__solids"], "volume_fraction": 0.001}}),
        ("npsh", {}, {"duty__npsha": "5 m"}),
    ],
)
def test_lack_of_data_counts_only_where_the_duty_is_hard(catalog_of, parabola, duty, check, data, hard):
    silent = parabola("Silent", best=82, drop=["npshr"] if check == "npsh" else [])
    catalog = catalog_of(silent, parabola("Checked", best=75, more=data))
    easy, demanding = (pumpsel.select(duty(100, 38, **keys), catalog) for keys in ({}, hard))
    assert (names(easy), easy.candidates[0].unverified) == (["Silent", "Checked"], ())
    assert [(name_with_marks(pump), pump.unverified) for pump in demanding.candidates] == [
        ("Test Checked", ()),
        ("Test Silent?", (check,)),
    ]


@pytest.mark.parametrize("kind", ["vertical turbine", "submersible"])
def test_well_pumps_come_last_without_a_well_or_a_sump(catalog_of, parabola, duty, kind):
    catalog = catalog_of(parabola("Well", best=84, more={"type": kind}), parabola("Dry", best=70))
    assert names(pumpsel.select(duty(100, 40), catalog)) == ["Dry", "Well"]
    assert names(pumpsel.select(duty(100, 40, sump__starts_per_hour=6), catalog)) == ["Well", "Dry"]
    assert names(pumpsel.select(duty(100, 40), catalog, type=kind)) == ["Well"]


def test_a_list_of_both_frequencies_says_so(catalog_of, parabola, duty):
    catalog = catalog_of(parabola("Fifty", best=82), parabola("Sixty", speed=3500))
    mixed = pumpsel.select(duty(100, 40), catalog, limit=1)
    assert [pump.frequency_hz for pump in mixed.candidates] == [50]
    assert any("site.frequency" in warning for warning in mixed.warnings)
    assert not pumpsel.select(duty(100, 40, site__frequency="50 Hz"), catalog).warnings


def test_the_current_says_that_it_is_three_phase(known, duty):
    pump = pumpsel.check("CP 620", duty(4, 27, site__voltage="230 V"), known).pump
    assert pump.motor.phases == 3
    assert motor_phrase(pump).endswith("A on three phases")


def test_a_motor_too_large_for_the_voltage_warns(catalog_of, parabola, duty):
    catalog = catalog_of(parabola(flow=60, speed=740, diameter=800))  # 820 kW at the duty
    volts = ("400 V", "6600 V")
    motors = [pumpsel.check("P", duty(6000, 40, site__voltage=each), catalog).pump.checks["motor"] for each in volts]
    assert [motor.status for motor in motors] == ["warn", "pass"]


def test_hot_air_does_not_derate_a_motor_under_water(catalog_of, parabola, duty):
    catalog = catalog_of(parabola("Wet", more={"type": "submersible"}), parabola("Dry"))
    wet, dry = (pumpsel.check(name, duty(100, 40, site__ambient="60 degC"), catalog).pump for name in ("Wet", "Dry"))
    assert (wet.motor.derating, dry.motor.derating < 0.9) == (1, True)


def test_a_submersible_warns_below_30_hz(catalog_of, parabola, duty):
    catalog = catalog_of(parabola(more={"type": "submersible"}))
    at = {share: duty(100 * share, 40 * share**2, pumps__vfd=True) for share in (0.58, 0.62)}
    assert [pumpsel.check("P", each, catalog).pump.checks["speed"].status for each in at.values()] == ["warn", "pass"]


@pytest.mark.parametrize(("material", "status"), [("cast iron", "warn"), ("AISI 304", "unknown")])
def test_an_ordinary_ph_passes_no_material_in_sea_water(catalog_of, parabola, duty, material, status):
    project = duty(100, 40, liquid__name="sea water", liquid__ph=8)
    pump = pumpsel.check("P", project, catalog_of(parabola(more={"material": material}))).pump
    assert pump.checks["material"].status == status


@pytest.mark.parametrize(("bore", "status"), [("78 mm", "warn"), ("102 mm", "pass")])
def test_a_suction_pipe_narrower_than_the_nozzle_warns(catalog_of, parabola, duty, bore, status):
    project = duty(100, 40, suction__level="2 m", suction__pipe=[{"diameter": bore, "k": 1}])
    pump = pumpsel.check("P", project, catalog_of(parabola(more={"suction [mm]": 100}))).pump
    assert pump.checks["nozzle"].status == status


def test_a_sump_is_as_deep_as_the_maker_asks(catalog_of, parabola, duty):
    catalog = catalog_of(parabola(more={"type": "vertical turbine", "submergence [m]": 2}))
    project = duty(100, 40, sump__starts_per_hour=6)
    assert pumpsel.sump(project).submergence_m < 1
    assert pumpsel.sump(project, pumpsel.check("P", project, catalog).pump).submergence_m == 2


def test_the_speed_of_no_flow_is_told_for_both_ends_of_a_range(catalog_of, parabola):
    project = pumpsel.Project.from_dict(
        {
            "duty": {"flow": "30 m3/h"},
            "suction": {"level": ["0 m", "20 m"]},
            "discharge": {"level": "40 m"},
            "pumps": {"vfd": True},
        }
    )
    pump = pumpsel.check("P", project, catalog_of(parabola())).pump
    # 2900·√(40/50) and 2900·√(20/50); the drive slows to 2900·√(20.9/50), between the two.
    assert render(no_flow_speed(pump)) == "2594 rpm at the highest static head, 1834 rpm at the lowest"
    assert pump.drive.min_speed_rpm == approx(1875, abs=1)


def test_a_pump_above_its_first_head_is_not_said_to_rise(catalog_of, duty):
    heads = {20: 40, 40: 42, 60: 43, 80: 42, 100: 39, 120: 34}
    catalog = catalog_of([{"model": "Hump", "flow [m3/h]": flow, "head [m]": head} for flow, head in heads.items()])
    message = pumpsel.check("Hump", duty(160, 42, pumps__parallel=2), catalog).pump.checks["stability"].message
    assert "above its first published head" in message
    assert "rises only" not in message
