"""Drives, several pumps, ranges and viscosity against hand calculations. Flows are m³/h."""

import math
from pathlib import Path

import pytest
from pytest import approx

import pumpsel

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def flow(value):
    return value * 3600


def test_a_drive_on_the_rising_main(analytic):
    main = pumpsel.Project.load(EXAMPLES / "rising-main.toml", {"duty.flow": "200 m3/h", "pumps.vfd": True})
    pump = next(pump for pump in pumpsel.select(main, analytic).candidates if pump.model == "MAIN")
    assert 1287 <= pump.speed_rpm <= 1294
    assert pump.drive.lift_speed_rpm == approx(1450 * math.sqrt(20 / 50), rel=1e-4)


def test_slower_against_static_head(analytic, project):
    # 50 × 0.8² − 0.001·Q² = 30 + 0.001·Q²: a fifth less speed leaves a third of the flow.
    result = pumpsel.check("PARABOLA", project(100, 40, 30), analytic, speed=2320)
    assert (flow(result.pump.flow_m3_s), result.passes) == (approx(math.sqrt(1000), rel=1e-3), False)


def test_too_slow_to_lift(analytic, project):
    pump = pumpsel.check("PARABOLA", project(100, 40, 30), analytic, speed=2030).pump
    assert (pump.flow_m3_s, pump.checks["stability"].status) == (None, "fail")


def test_efficiency_falls_with_speed(analytic, project):
    pump = pumpsel.check("PARABOLA", project(55, 37.9 / 4, pumps__vfd=True), analytic).pump
    assert (pump.speed_rpm, pump.efficiency) == approx((1450, 1 - 0.2 * 2**0.1), rel=1e-4)
    assert pump.npshr_m == approx((1.5 + 0.00015 * 110**2) / 4, rel=1e-4)


def test_a_motor_on_a_drive_is_sized_by_torque(analytic, project):
    # At half speed 1.80 kW becomes 3.61 kW of rating, and 1.1 times that is 3.97 kW; the peak at 132 m³/h is less.
    pump = pumpsel.check("PARABOLA", project(55, 37.9 / 4, pumps__vfd=True), analytic).pump
    assert (pump.checks["motor"].value, pump.motor.size) == (approx(3970, rel=0.003), "4 kW")


@pytest.mark.parametrize(("duty", "head"), [(25, 2.5), (110, 48.4)])
def test_a_drive_stays_within_its_range(analytic, project, duty, head):
    # These need 25 % and 110 % of full speed.
    pump = pumpsel.check("PARABOLA", project(duty, head, pumps__vfd=True, limits__max_flow_ratio=1.1), analytic).pump
    assert (pump.passes, pump.checks["speed"].status) == (False, "fail")
    assert pump.checks["speed"].value == approx(2900 * duty / 100, rel=1e-3)


def test_two_in_parallel_do_not_give_twice_the_flow(analytic, project):
    # 50 − 0.001·(Q/2)² = 30 + 0.001·Q²
    pump = pumpsel.check("PARABOLA", project(100, 40, 30, pumps__parallel=2), analytic).pump
    assert [flow(point.flow_m3_s) for point in pump.running] == approx([100, math.sqrt(16000)], rel=1e-4)
    assert (pump.bep_fraction, pump.checks["por"].status) == (approx(0.575, abs=0.001), "fail")


def test_pumps_on_a_bench(analytic, project):
    series = pumpsel.check("CP 620", project(5, 36.882, pumps__series=2), analytic).pump
    assert (series.flow_m3_s, series.head_m) == (approx(0.001545, abs=15e-6), approx(45.65, abs=0.65))
    parallel = pumpsel.check("CP 620", project(4, 25.411, pumps__parallel=2), analytic).pump
    assert (parallel.flow_m3_s, parallel.head_m) == (approx(0.0012355, abs=95e-7), approx(31.45, abs=0.45))


@pytest.mark.parametrize(("duty", "head", "counts"), [(300, 40, (3, 1)), (100, 120, (1, 3)), (200, 80, (2, 2))])
def test_a_search_finds_the_arrangement_and_lists_a_model_once(analytic, project, duty, head, counts):
    found = pumpsel.select(project(duty, head, head * 0.9, pumps__parallel=[1, 4], pumps__series=[1, 3]), analytic)
    assert [(pump.parallel, pump.series) for pump in found.candidates if pump.model == "PARABOLA"] == [counts]
    energy = [p.input_power_w * p.parallel * p.series / p.flow_m3_s for p in found.candidates]
    assert energy == sorted(energy)


def pipes(per_pump, **pumps):
    """A discharge pipe that loses 0.0005·Q², and a suction pipe that loses a fifth of that."""
    k = 0.0005 * 2 * 9.80665 * (math.pi / 4 * 0.1**2 * 3600) ** 2
    pipe = {"diameter": "100 mm", "roughness": "0 mm", "per_pump": per_pump}
    suction = {"level": "0 m", "pipe": [{**pipe, "k": k / 5}]}
    discharge = {"level": "34 m", "pipe": [{**pipe, "k": k}]}
    data = {"duty": {"flow": "200 m3/h"}, "suction": suction, "discharge": discharge, "pumps": pumps}
    return pumpsel.Project.from_dict(data)


@pytest.mark.parametrize(("per_pump", "total"), [(True, 200), (False, math.sqrt(16 / 0.00085))])
def test_a_pipe_for_each_pump_carries_one_pumps_flow(analytic, per_pump, total):
    # 50 − 0.001·(Q/2)² = 34 + 0.0006·q², where q is Q/2 or Q.
    alone, both = pumpsel.check("PARABOLA", pipes(per_pump, parallel=2), analytic).pump.running
    assert (flow(alone.flow_m3_s), flow(both.flow_m3_s)) == approx((100, total), rel=1e-3)
    still = (101325 - 2339) / (998.2 * 9.80665)
    assert both.npsha_m == approx(still - 0.0001 * (100 if per_pump else total) ** 2, abs=0.005)


def test_one_pump_alone_decides_npsh_and_the_motor(analytic, project):
    # Alone: 50 − 0.001·Q² = 20 + 0.0005·Q², so 141.4 m³/h, 30 m, 73.5 %, NPSHr 4.5 m and 15.70 kW.
    pump = pumpsel.check("PARABOLA", project(200, 40, 20, pumps__parallel=2, duty__npsha="4.5 m"), analytic).pump
    npsh = pump.checks["npsh"]
    assert (pump.npshr_m, npsh.status, npsh.min) == (approx(3, rel=1e-3), "fail", approx(5, rel=1e-3))
    assert "alone" in npsh.message
    assert pump.checks["motor"].value == approx(1.1 * 15700, rel=2e-3)


def test_running_off_the_curve_alone_warns(analytic, project):
    # Alone it would run at 200 m³/h, and its curve ends at 180.
    pump = pumpsel.check("PARABOLA", project(400, 40, 0, pumps__parallel=4, duty__npsha="20 m"), analytic).pump
    assert (pump.checks["duty"].status, pump.running[0].flow_m3_s) == ("warn", None)
    assert (pump.checks["npsh"].status, pump.checks["motor"].status) == ("unknown", "unknown")


def test_moving_levels(analytic):
    result = pumpsel.check("MAIN", pumpsel.Project.load(EXAMPLES / "varying-levels.toml"), analytic)
    assert (result.duty.head_m, result.duty.min_head_m) == (approx(34.89, abs=0.09), approx(24.25, abs=0.05))
    assert (result.pump.min_flow_m3_s, result.pump.max_flow_m3_s) == approx((0.058775, 0.072375), abs=175e-6)


def levels(low, **pumps):
    """A system of 40 m at 100 m³/h, 30 m of it static, whose tank can fall to `low`."""
    data = {"duty": {"flow": "100 m3/h", "head": "40 m"}, "discharge": {"level": [f"{low} m", "30 m"]}, "pumps": pumps}
    return pumpsel.Project.from_dict(data)


def test_the_lowest_system_curve_can_fail_a_pump(analytic):
    # 50 − 0.001·Q² = low + 0.001·Q²
    pump = pumpsel.check("PARABOLA", levels(10), analytic).pump
    assert (flow(pump.max_flow_m3_s), pump.checks["por"].status) == (approx(math.sqrt(20000), rel=1e-4), "fail")
    assert pumpsel.check("PARABOLA", levels(-20), analytic).pump.checks["duty"].status == "fail"


def test_a_drive_holds_the_flow_as_the_level_falls(analytic):
    pump = pumpsel.check("PARABOLA", levels(10, vfd=True), analytic).pump
    assert (flow(pump.max_flow_m3_s), pump.drive.min_speed_rpm) == approx((100, 2900 * math.sqrt(30 / 50)), rel=1e-4)


def test_the_worked_example_of_the_viscosity_method(analytic, project):
    oil = project(103, 72, liquid__viscosity="120 cSt", liquid__specific_gravity=0.9)
    pump = pumpsel.check("OIL", oil, analytic).pump
    factors = pump.viscosity
    assert (factors.b, factors.flow_factor, factors.efficiency_factor) == approx((5.52, 0.938, 0.738), rel=1e-3)
    assert (pump.flow_m3_s, pump.efficiency) == (approx(0.02865, abs=1e-4), approx(0.502, abs=0.005))
    assert pump.shaft_power_w == approx(36400, abs=400)


def test_beyond_the_viscosity_method_nothing_passes(analytic, project):
    found = pumpsel.select(project(100, 40, liquid__viscosity="20000 cSt"), analytic, manufacturer="Analytic")
    assert not found.candidates
    assert {pump.checks["viscosity"].status for pump in found.rejected} == {"fail"}
    assert "no centrifugal selection can be trusted" in found.rejected[0].checks["viscosity"].message


def test_unlike_pumps_share_the_flow_at_one_head(analytic, project):
    # At 32 m the full impeller gives √18000 and the one of 90 % gives √8500.
    shares = math.sqrt(18000), math.sqrt(8500)
    both = project(f"{sum(shares):.5f}", 32, 20, limits__trim_law="affinity")
    result = pumpsel.check("PARABOLA", both, analytic, others=["PARABOLA @ 180 mm"])
    assert [flow(pump.pump_flow_m3_s) for pump in (result.pump, *result.others)] == approx(shares, rel=1e-3)


def test_the_weaker_pump_is_shut_out(analytic, project):
    result = pumpsel.check("PARABOLA", project(80, 43.6, 30), analytic, others=["PARABOLA @ 180 mm"])
    (weaker,) = result.others
    assert (flow(result.pump.flow_m3_s), weaker.pump_flow_m3_s, result.passes) == (approx(80, rel=1e-3), None, False)
    assert "shut out" in weaker.checks["duty"].message


def test_unlike_pumps_in_series_add_their_heads(analytic, project):
    both = project(100, 70.5, 50, duty__npsha="4 m", limits__trim_law="affinity")
    result = pumpsel.check("PARABOLA", both, analytic, others=["PARABOLA @ 180 mm"], in_series=True)
    assert [pump.pump_head_m for pump in (result.pump, *result.others)] == approx([40, 30.5], rel=1e-3)
    assert result.others[0].checks["npsh"].value == approx(44, rel=1e-3)


@pytest.fixture(scope="module")
def starter(starter):
    return pumpsel.Catalog(starter)


@pytest.mark.parametrize(
    ("name", "shows"),
    [
        ("drive", lambda pump: pump.drive.min_speed_rpm < pump.speed_rpm < pump.drive.rated_speed_rpm),
        ("parallel", lambda pump: pump.parallel > 1),
        ("series", lambda pump: pump.series > 1),
        ("viscous", lambda pump: pump.viscosity.efficiency_factor < 0.8),
        ("lifetime-cost", lambda pump: pump.cost.life_cycle > 0),
    ],
)
def test_each_example_shows_its_feature_without_a_warning(starter, name, shows):
    best = pumpsel.select(pumpsel.Project.load(EXAMPLES / f"{name}.toml"), starter).candidates[0]
    assert shows(best)
    assert [name for name, check in best.checks.items() if check.status == "warn"] == []


def test_the_example_list(starter):
    rows = pumpsel.batch(EXAMPLES / "equipment-list.csv", starter).rows
    assert [row.status for row in rows] == ["selected"] * 7 + ["error"]


def test_check_tells_the_duty_for_the_count_that_it_takes(analytic):
    """Each of 2 branches carries 0.025 m³/s through 0.005 m², so K = 2 loses 2 × 5²/2g = 2.549 m."""
    branch = {"diameter": f"{math.sqrt(0.02 / math.pi)} m", "k": 2, "per_pump": True}
    tables = {"duty": {"flow": "0.05 m3/s"}, "discharge": {"level": "30 m", "pipe": [branch]}}
    assessment = pumpsel.check(
        "PARABOLA", pumpsel.Project.from_dict(tables, {"pumps.parallel": [1, 2]}), analytic, trim=True
    )
    assert (assessment.pump.parallel, assessment.duty.head_m) == (2, pytest.approx(32.549, abs=1e-3))
