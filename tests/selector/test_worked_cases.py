"""Figures from the engineering monograph on the acid-water pumps, from fluids and EPANET, and by hand."""

import math
import re

import pytest
from pytest import approx

import pumpsel

HP = 745.69987


def test_acid_water_ranks_two_published_pumps(known, example):
    project = example("acid-water", limits__trim_law="affinity")
    goulds, hidrostal = pumpsel.select(project, known, type="end suction").candidates
    assert (goulds.model, hidrostal.model) == ("IC 200-150-400", "150-315")
    assert 0.3685 < goulds.diameter_m < 0.3720
    assert 0.822 < goulds.efficiency < 0.843
    assert 88300 < goulds.shaft_power_w < 91000
    assert 2.9 < goulds.npshr_m < 3.2
    assert 0.80 < goulds.bep_fraction < 0.90
    assert goulds.motor.derating == approx(0.80 - 0.6 * 0.04)
    assert goulds.motor.rated_power_w == approx(200 * HP)
    assert goulds.checks["por"].status == "pass"
    assert 0.3490 < hidrostal.diameter_m < 0.3520
    assert 0.778 < hidrostal.efficiency < 0.793
    assert hidrostal.motor.rated_power_w == approx(250 * HP)
    assert (goulds.coupling.size, hidrostal.coupling.size) == ("E50", "E60")
    assert any("affinity" in text for text in goulds.estimates)


def test_the_npsh_cure_cures(known, example):
    selection = pumpsel.select(example("acid-water", suction__level="-3 m"), known, manufacturer="goulds")
    npsh = selection.rejected[0].checks["npsh"]
    assert (selection.candidates, npsh.status) == ((), "fail")
    lift = float(re.search(r"raise the suction level by ([\d.]+) m", npsh.message)[1])
    assert lift == approx(npsh.min - npsh.value, abs=0.011)
    cured = example("acid-water", suction__level=f"{-3 + lift:.2f} m")
    assert pumpsel.select(cured, known, manufacturer="goulds").passed == 1


def test_exact_trim(known, duty):
    pump = pumpsel.check("PARABOLA", duty(90, 30, limits__trim_law="affinity"), known, trim=True).pump
    assert pump.diameter_m == approx(0.2 * math.sqrt((30 + 0.001 * 90**2) / 50), rel=1e-6)
    assert pump.flow_m3_s == approx(0.025, rel=1e-6)
    assert pump.npshr_m == approx(1.5 + 0.00015 * 90**2, rel=1e-4)  # at the real flow: a trim does not scale it


def test_outside_the_preferred_region(known, duty):
    pump = pumpsel.check("PARABOLA", duty(50, 47.5), known).pump
    assert (pump.checks["por"].status, pump.bep_fraction) == ("fail", approx(50 / 110, rel=1e-3))


def test_operating_point_on_a_rising_main(known, example):
    assert pumpsel.check("MAIN", example("rising-main"), known).pump.flow_m3_s * 3600 == approx(248.3, abs=0.2)


def test_of_two_crossings_the_higher_flow_counts(known, duty):
    pump = pumpsel.check("DROOP", duty(88, 42, 42), known).pump
    assert pump.flow_m3_s * 3600 == approx(50 + math.sqrt(3 / 0.002), rel=1e-5)
    assert pump.checks["stability"].status == "fail"


def test_off_the_end_of_the_curve(known, duty):
    pump = pumpsel.check("PARABOLA", duty(200, 5), known).pump
    assert (pump.flow_m3_s, pump.efficiency, pump.shaft_power_w, pump.npshr_m) == (None,) * 4
    assert [pump.checks[name].status for name in ("duty", "npsh", "por", "motor")] == ["fail"] + ["unknown"] * 3


def test_missing_data_is_unknown(known, duty):
    pump = pumpsel.select(duty(4, 27, duty__npsha="5 m"), known).candidates[0]
    assert (pump.model, pump.efficiency, pump.diameter_m) == ("CP 620", None, None)
    unknown = {name for name, check in pump.checks.items() if check.status == "unknown"}
    assert unknown == {"npsh", "por", "motor", "pressure", "material", "temperature"}


def test_no_invented_hump_and_no_extrapolation(known):
    points = pumpsel.curve("cp 660m", known, flows=["0 m3/h", "1 m3/h", "12 m3/h"]).points
    assert 43.6 < points[0].head_m < 44.3
    assert 43.2 < points[1].head_m <= points[0].head_m
    assert points[2].head_m is None


def test_curve_follows_the_affinity_laws(known):
    (point,) = pumpsel.curve("PARABOLA", known, flows=[50 / 3600], speed="1450 rpm").points
    efficiency = 1 - (1 - 0.79339) * 2**0.1
    assert (point.head_m, point.npshr_m, point.efficiency) == approx((10, 0.75, efficiency), rel=1e-4)
    assert point.shaft_power_w == approx(998.2 * 9.80665 * 50 / 3600 * 10 / efficiency, rel=1e-4)


@pytest.mark.parametrize(
    ("model", "options", "says"),
    [
        ("PARABOLA", {"diameter": "210 mm"}, "160.0 mm to 200.0 mm"),
        ("PARABOLA", {"diameter": "180"}, "no unit"),
        ("PARABOLA", {"stages": 2}, "Choose from 1"),
        ("PARABOLA", {"speed": "-5 rpm"}, "impossible"),
        ("PARABOLA", {"flows": ["-1 L/s"]}, "impossible"),
        ("CP 620", {"diameter": "140 mm"}, "no published diameter"),
        ("PARABLA", {}, "PARABOLA"),
    ],
)
def test_impossible_builds_are_refused(known, model, options, says):
    with pytest.raises(pumpsel.InputError, match=says):
        pumpsel.curve(model, known, **options)


@pytest.mark.parametrize(
    ("options", "says"),
    [({"manufacturer": "Gould"}, "Goulds"), ({"type": "axial"}, "end suction"), ({"rank_by": "cost"}, "energy_price")],
)
def test_a_bad_option_is_not_read_as_no_pump_fits(known, duty, options, says):
    with pytest.raises(pumpsel.InputError, match=says):
        pumpsel.select(duty(90, 30), known, **options)


def test_when_nothing_fits_the_closest_comes_first(catalog_of, parabola, duty):
    catalog = catalog_of(parabola("A", head=0.5), parabola("B", flow=0.1), parabola("C"), parabola("D", head=0.8))
    selection = pumpsel.select(duty(110, 41), catalog)
    assert (selection.candidates, [pump.model for pump in selection.rejected]) == ((), ["C", "D", "A", "B"])
    assert "Gives 37.9 m at the duty flow, needs 41.0 m" in selection.rejected[0].checks["duty"].message


def test_a_selection_is_a_frame(known, duty):
    selection = pumpsel.select(duty(90, 30), known)
    frame = selection.to_frame()
    assert list(frame["model"]) == [pump.model for pump in selection.candidates] != []
    assert frame["checks.duty.status"].eq("pass").all()
