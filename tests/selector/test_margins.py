"""Design margins and control valves on PARABOLA, which has H = 50·s² − 0.001·Q² at the speed ratio s."""

import pytest

import pumpsel

METRE = 998.2 * 9.80665


def test_a_pump_is_rated_with_the_margins_and_runs_further_out_without_them(analytic, project):
    # The system is 0.0032·Q², so 25 % more is 40 m at 100 m³/h. The pump meets the system at √(50/0.0042).
    pump = pumpsel.check("PARABOLA", project(100, 32, duty__head_margin="25 %"), analytic, trim=True).pump
    assert (pump.diameter_m, pump.flow_m3_s * 3600, pump.head_m) == pytest.approx((0.2, 100, 40), rel=2e-3)
    assert pump.without_margins.flow_m3_s * 3600 == pytest.approx(109.1, abs=0.2)
    assert pump.passes


def test_the_checks_hold_where_the_pump_really_runs(analytic, project):
    # Against 30 m of lift alone it runs out to √20000 = 141 m³/h, which is 129 % of its best flow.
    flat = project(100, 30, 30, duty__head_margin="33.3 %")
    checks = pumpsel.check("PARABOLA", flat, analytic, trim=True).pump.checks
    assert (checks["duty"].status, checks["por"].status) == ("pass", "fail")
    assert checks["por"].value == pytest.approx(1.286, abs=0.01) and "without the margins" in checks["por"].message


def test_a_pump_that_meets_only_the_bare_duty_is_not_selected(analytic, project):
    def models(**margin):
        return [pump.model for pump in pumpsel.select(project(100, 39, **margin), analytic).candidates]

    assert "PARABOLA" in models()
    assert "PARABOLA" not in models(duty__flow_margin="5 %")


def test_a_drive_is_sized_for_the_rated_point_and_its_energy_is_for_the_duty(analytic, project):
    keys = {"pumps__vfd": True, "cost__energy_price": 0.1, "duty__flow_margin": "25 %"}
    pump = pumpsel.check("PARABOLA", project(80, 25.6, **keys), analytic).pump
    assert (pump.speed_rpm, pump.cost.profile[0].speed_rpm) == pytest.approx((2900, 0.8 * 2900), rel=2e-3)
    assert pump.without_margins.flow_m3_s * 3600 == pytest.approx(80, rel=2e-3)


def test_a_control_valve_takes_up_the_spare_head_at_each_load(analytic, project):
    # At 50 m³/h the pump gives 47.5 m, and the system without its valve takes 20 + 10/4 m.
    keys = {"control_valve__loss": "10 m", "duty__npsha": "10 m"}
    pump = pumpsel.check("PARABOLA", project(100, 40, 20, [(50, 4000)], **keys), analytic).pump
    assert [each.loss_m for each in pump.control_valve] == pytest.approx([10, 25], abs=0.05)
    assert [each.kv for each in pump.control_valve] == pytest.approx([100 / 0.98067**0.5, 50 / 2.4517**0.5], rel=3e-3)
    assert pump.checks["control_valve"].status == "pass"

    keys["control_valve__recovery_factor"] = (
        0.6  # it chokes from 0.36 × 57.5 m at the load, and 0.36 × 50 m at the duty
    )
    pump = pumpsel.check("PARABOLA", project(100, 40, 20, [(50, 4000)], **keys), analytic).pump
    assert [each.choked for each in pump.control_valve] == [False, True]
    assert (pump.checks["control_valve"].status, pump.checks["control_valve"].max) == (
        "warn",
        pytest.approx(20.7, abs=0.1),
    )


def test_the_pressures_at_the_flanges(analytic, project):
    keys = {"suction__level": "3 m", "suction__equipment": [{"loss": "1 m"}]}
    pump = pumpsel.check("PARABOLA", project(100, 40, **keys), analytic).pump
    assert (pump.suction_pressure_pa, pump.discharge_pressure_pa) == pytest.approx((2 * METRE, 42 * METRE), rel=2e-3)
    assert pumpsel.check("PARABOLA", project(100, 40), analytic).pump.discharge_pressure_pa is None


def test_a_list_of_heat_loads_and_mass_flows(analytic, tmp_path):
    file = tmp_path / "schedule.csv"
    rows = ["Tag,Flow (t/h),Cooling load (kW),Delta T (K),Head (m),Head margin (%)", "A,,580,5,30,10", "B,90,1,1,30,"]
    file.write_text("\n".join(rows), encoding="utf-8")
    by_heat, by_mass = (row.duty for row in pumpsel.batch(file, analytic).rows)
    assert (by_heat.flow_m3_s, by_heat.rated_head_m) == pytest.approx((580 / (998.2 * 4.184 * 5), 33), rel=1e-3)
    assert by_mass.flow_m3_s == pytest.approx(25 / 998.2, rel=1e-3)
