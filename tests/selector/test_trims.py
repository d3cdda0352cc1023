"""Trims between published ones and from a single one, against scalar calculations on the exact curves."""

import math
from types import SimpleNamespace

import pytest
import real_sets
import trims as benchmark
from hypothesis import given
from hypothesis import settings as runs
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import pumpsel
from pumpsel.catalog.curves.trim_laws import UNCERTAINTY
from pumpsel.hydraulics.system.curves import system_curves
from pumpsel.selector.select import duty_bounds

# diameter: (flow scale, head scale, best efficiency). Like real trims, they do not follow the affinity laws.
TRIMS = {160: (0.72, 0.61, 72.0), 180: (0.86, 0.80, 77.0), 200: (1.0, 1.0, 80.0)}


def on_parabola(diameter, k):
    """Flow and efficiency of a published trim where H = k·Q²."""
    flow, head, best = TRIMS[diameter]
    q = math.sqrt(50 * head / (k + 0.001 * head / flow**2))
    return q, best / 100 * (1 - (q / flow / 110 - 1) ** 2)


def interpolated(diameter, k):
    below, above = (160, 180) if diameter <= 180 else (180, 200)
    pairs = zip(on_parabola(below, k), on_parabola(above, k), strict=True)
    return [low + (high - low) * (diameter - below) / 20 for low, high in pairs]


def with_power(row):
    efficiency = row.pop("efficiency [%]")
    hydraulic = 998.2 * 9.80665 * row["flow [m3/h]"] / 3600 * row["head [m]"]
    return row | {"power [kW]": hydraulic / efficiency / 10 if efficiency else None}


@pytest.fixture(scope="module")
def catalog(catalog_of, parabola):
    def model(name, without=()):
        return [
            row
            for size, (flow, head, best) in TRIMS.items()
            for row in parabola(name, size, flow=flow, head=head, best=best, drop=["efficiency"] * (size in without))
        ]

    return catalog_of(model("ALL"), model("ENDS", [180]), model("TOP", [160, 180]), map(with_power, model("POWER")))


@runs(max_examples=25)
@given(diameter=st.floats(160.5, 199.5), k=st.floats(0.0015, 0.02), static=st.floats(0, 0.9))
def test_a_solved_trim_reproduces_its_duty(catalog, duty, diameter, k, static):
    flow, efficiency = interpolated(diameter, k)
    project = duty(flow, k * flow**2, static * k * flow**2)
    pump = pumpsel.check("ALL", project, catalog, trim=True).pump
    assert pump.diameter_m == approx(diameter / 1000, rel=1e-5)
    assert (pump.flow_m3_s * 3600, pump.efficiency) == approx((flow, efficiency), rel=1e-5)


@pytest.mark.parametrize("flow", [30, 90, 130])
def test_curve_between_trims(catalog, flow):
    k = brentq(lambda k: interpolated(170, k)[0] - flow, 1e-5, 10)
    (point,) = pumpsel.curve("ALL", catalog, diameter="170 mm", flows=[flow / 3600]).points
    assert (point.head_m, point.efficiency) == approx((k * flow**2, interpolated(170, k)[1]), rel=1e-5)


def test_efficiency_is_borrowed_along_the_parabola(catalog):
    k = 0.004
    flow = on_parabola(180, k)[0] / 3600
    between, below = (pumpsel.curve(name, catalog, diameter="180 mm", flows=[flow]) for name in ("ENDS", "TOP"))
    assert between.points[0].efficiency == approx((on_parabola(160, k)[1] + on_parabola(200, k)[1]) / 2, rel=1e-4)
    assert below.points[0].efficiency == approx(on_parabola(200, k)[1], rel=1e-4)
    assert (len(between.estimates), len(below.estimates)) == (0, 1)


def test_efficiency_comes_from_head_and_power(catalog):
    flow, efficiency = interpolated(190, 0.004)
    curve = pumpsel.curve("POWER", catalog, diameter="190 mm", flows=[flow / 3600])
    assert curve.points[0].efficiency == approx(efficiency, rel=5e-3)
    assert curve.bep_flow_m3_s * 3600 == approx(110 * 0.93, rel=0.03)


def test_npshr_is_interpolated_at_the_same_flow(catalog):
    (point,) = pumpsel.curve("ALL", catalog, diameter="190 mm", flows=[100 / 3600]).points
    assert point.npshr_m == approx(1.5 + 0.00015 * (100**2 + (100 / 0.86) ** 2) / 2, rel=1e-4)


def test_nothing_below_the_smallest_of_several_trims(catalog, duty):
    pump = pumpsel.check("ALL", duty(50, 12), catalog, trim=True).pump
    assert (pump.diameter_m, pump.checks["trim"].status) == (approx(0.160), "fail")


@pytest.fixture(scope="module")
def single(catalog_of, parabola):
    """One impeller of 200 mm: as it is, with power in place of efficiency, and as one bowl of a turbine."""
    bowl = parabola("BOWL", more={"type": "vertical turbine"})
    return catalog_of(parabola("ONE"), map(with_power, parabola("POWER")), bowl)


# Cut to 180 mm, 0.9^1.5 = 0.853815 and 0.9^2.15 = 0.797299. The point of 100 m³/h, 40 m and 79.339 % moves to
# 85.3815 m³/h and 31.8920 m, and keeps 1 − 0.4 × 0.1 of its efficiency: 76.165 %, which takes 9.721 kW.
FLOW, HEAD = 85.3815, 31.8920


@pytest.mark.parametrize("model", ["ONE", "POWER"])
def test_one_impeller_by_the_corrected_law(single, model):
    curve = pumpsel.curve(model, single, diameter="180 mm", flows=[FLOW / 3600])
    (point,) = curve.points
    assert (point.head_m, point.npshr_m) == approx((HEAD, 1.5 + 0.00015 * FLOW**2), rel=1e-5)
    assert (point.efficiency, point.shaft_power_w) == approx((0.76165, 9721), rel=5e-3 if model == "POWER" else 1e-4)
    assert curve.bep_flow_m3_s * 3600 == approx(110 * 0.853815, rel=0.02 if model == "POWER" else 1e-4)


def test_a_cut_curve_ends_where_the_law_takes_the_published_one(single):
    first, *_, last = pumpsel.curve("ONE", single, diameter="180 mm").points
    assert (first.head_m, last.flow_m3_s * 3600, last.head_m) == approx((39.8650, 153.6867, 14.0325), rel=1e-5)


def test_the_affinity_laws_on_request(single, duty):
    (point,) = pumpsel.curve("ONE", single, diameter="180 mm", flows=["90 m3/h"], trim_law="affinity").points
    assert (point.head_m, point.efficiency) == approx((32.4, 0.79339), rel=1e-5)
    pump = pumpsel.check("ONE", duty(90, 32.4, limits__trim_law="Affinity"), single, trim=True).pump
    assert (pump.diameter_m, pump.diameter_uncertainty_m) == approx((0.180, 0.3 * 0.020))


def test_an_unknown_trim_law_is_refused(single, duty):
    with pytest.raises(pumpsel.InputError, match=r'limits\.trim_law.*"corrected" or "affinity"'):
        duty(90, 30, limits__trim_law="stepanoff")
    with pytest.raises(pumpsel.InputError, match="corrected or affinity"):
        pumpsel.curve("ONE", single, trim_law="stepanoff")


@pytest.mark.parametrize(("model", "stages"), [("ONE", 1), ("BOWL", 3)])
def test_a_solved_trim_comes_with_its_uncertainty(single, duty, model, stages):
    project = duty(FLOW, HEAD * stages)
    selected = next(pump for pump in pumpsel.select(project, single).candidates if pump.model == model)
    for pump in (selected, pumpsel.check(model, project, single, trim=True).pump):
        assert (pump.stages, pump.diameter_m, pump.flow_m3_s * 3600) == approx((stages, 0.180, FLOW), rel=1e-5)
        assert (pump.efficiency, pump.bep_fraction) == approx((0.76165, 100 / 110), rel=1e-4)
        assert pump.to_dict()["diameter_uncertainty_m"] == approx(0.3 * 0.020, rel=1e-4)


def test_only_an_estimated_diameter_is_uncertain(single, catalog, duty):
    typed = pumpsel.check("ONE", duty(FLOW, HEAD), single, diameter="180 mm").pump
    full = pumpsel.check("ONE", duty(100, 45), single, trim=True).pump
    between = pumpsel.check("ALL", duty(FLOW, HEAD), catalog, trim=True).pump
    assert [pump.diameter_uncertainty_m for pump in (typed, full, between)] == [None] * 3


def test_the_diameter_that_is_out_of_reach_follows_the_law_too(single, duty):
    for ratio in (0.6, 1.1):
        check = pumpsel.check("ONE", duty(100 * ratio**1.5, 40 * ratio**2.15), single, trim=True).pump.checks["trim"]
        assert (check.status, check.value) == ("fail", approx(0.2 * ratio, rel=1e-5))


def test_below_the_smallest_of_several_trims_the_law_starts_from_that_one(catalog, duty):
    # The 160 mm trim gives 0.61 × 40 m at 0.72 × 100 m³/h.
    pump = pumpsel.check("ALL", duty(0.72 * FLOW, 0.61 * HEAD), catalog, diameter="144 mm").pump
    assert (pump.flow_m3_s * 3600, pump.checks["trim"].status) == (approx(0.72 * FLOW, rel=1e-5), "fail")


@pytest.mark.parametrize(("published", "head"), [(78, 43.916), (131, 32.839)])
def test_the_prefilter_keeps_the_deepest_cut(single, duty, published, head):
    """At either end of the preferred region, with no room for more flow."""
    limits = {"limits__min_trim_ratio": 0.5, "limits__max_flow_ratio": 1}
    project = duty(published * 0.501**1.5, head * 0.501**2.15, **limits)
    assert pumpsel.check("ONE", project, single, trim=True).passes
    narrow = duty_bounds(project, system_curves(project))
    line = SimpleNamespace(frequency=50, trim_floor=None, max_stages=1, bep_min=110 / 3600, bep_max=110 / 3600)
    vars(line).update(flow_min=0, flow_max=180 / 3600, head_min=head, head_max=50)
    assert narrow.gap(line, max, lambda value, default: value or default) <= 1


def test_the_uncertainty_stands_beside_the_diameter(single, duty, tmp_path):
    result = pumpsel.check("ONE", duty(FLOW, HEAD), single, trim=True)
    pumpsel.datasheet(result, tmp_path / "sheet.html")
    assert "180.0 mm ± 6.0 mm" in (tmp_path / "sheet.html").read_text(encoding="utf-8").replace("\xa0", " ")


def test_real_trims_from_the_largest_impeller_alone(real):
    """The law was chosen on these sets, so this guards it and does not prove it."""
    pumps = [each.load(real) for each in real_sets.PUMPIRAN + real_sets.KSB + real_sets.SCHNEIDER]
    found, affinity = benchmark.from_largest(pumps), benchmark.from_largest(pumps, "affinity")
    assert found.trims >= 60
    assert found.answered >= 0.85
    assert found.percentile(50) <= 0.025
    assert abs(found.mean) <= 0.02 < affinity.mean
    assert (abs(found.diameter) <= UNCERTAINTY).mean() >= 0.9
