"""Standby, pressure control, phases, motors and low flow. P has H = 50·s² − 0.001·Q², and 80 % at 110 m³/h.

Its power is 0.002719·Q·H/η kW: 13.7 at 100 m³/h, 15.0 at 132 and 18.1 at 180, where its curve ends.
"""

import pytest

import pumpsel


@pytest.fixture(scope="module")
def pumps(catalog_of, parabola):
    eighteen_feet = 18 * 0.3048
    double = parabola("DOUBLE", speed=3560, flow=181.7 / 110, more={"suction_eyes": 2})  # best at 800 gpm
    return catalog_of(
        parabola("P", more={"price": 1000, "min_continuous_flow [m3/h]": 60, "weight [kg]": 85}),
        parabola("BARE"),
        parabola("ALLOWED", more={"motor [kW]": 14, "service_factor": 1.15, "phases": 3}),
        parabola("PLAIN", more={"motor [kW]": 14}),
        parabola("SMALL", flow=0.05),
        parabola("ONE", flow=0.05, more={"motor [kW]": 1.1, "phases": 1}),
        parabola("THREE", flow=0.05, more={"motor [kW]": 1.1, "phases": 3}),
        parabola("HOT", head=20, speed=6000),
        [row | {"npshr [m]": eighteen_feet} for row in double],
    )


def test_standby_pumps_cost_money_and_no_energy(pumps, project):
    keys = {"cost__energy_price": 0.1, "cost__years": 10, "duty__hours": 1000}
    alone = pumpsel.check("P", project(100, 40, **keys), pumps).pump
    keys |= {"pumps__standby": 2, "cost__installation": 500, "cost__maintenance": 40}
    pump = pumpsel.check("P", project(100, 40, **keys), pumps).pump
    assert (pump.installed, pump.cost.price, pump.cost.installation, pump.cost.maintenance) == (3, 3000, 1500, 1200)
    assert pump.cost.energy_cost == alone.cost.energy_cost == pytest.approx(13.71 / 0.92 * 1000, rel=0.02)
    assert pump.cost.life_cycle == pytest.approx(alone.cost.energy_cost + 5700)


@pytest.mark.parametrize(
    ("keys", "head"),
    [
        ({}, 10),
        ({"pumps__control": "constant"}, 40),
        ({"pumps__control": "proportional"}, 30),
        ({"pumps__control_head": "16 m"}, 22),
    ],
)
def test_the_head_that_a_drive_holds_at_half_flow(pumps, project, keys, head):
    result = pumpsel.check("BARE", project(100, 40, 0, [(50, 4000)], pumps__vfd=True, **keys), pumps)
    (step,) = result.pump.cost.profile
    assert (step.head_m, step.speed_rpm) == pytest.approx((head, 2900 * ((head + 2.5) / 50) ** 0.5), rel=2e-3)
    assert any("3.0 times" in each and "4.0 times" in each for each in result.warnings) == (not keys)


def test_one_pump_that_cannot_hold_the_pressure_is_joined_by_another(pumps, project):
    # At 150 m³/h one pump gives 27.5 m. The system needs 22.5 m, but the control holds 40 m.
    keys = {"pumps__vfd": True, "pumps__parallel": 2, "pumps__control": "constant"}
    (step,) = pumpsel.check("BARE", project(200, 40, 0, [(150, 4000)], **keys), pumps).pump.cost.profile
    assert (step.running, step.head_m) == (2, pytest.approx(40, rel=2e-3))


def test_control_never_holds_less_than_the_system_needs(pumps, project):
    keys = {"pumps__vfd": True, "pumps__control": "proportional"}
    (step,) = pumpsel.check("BARE", project(100, 40, 36, [(50, 4000)], **keys), pumps).pump.cost.profile
    assert step.head_m == pytest.approx(37, rel=2e-3)


def test_a_stock_profile_and_rows_replace_each_other(project):
    loads = project(100, 40, duty__profile="heating", duty__hours=1000).duty.profile
    assert [x for load in loads for x in (load.flow * 3600, load.hours)] == pytest.approx(
        [100, 60, 75, 150, 50, 350, 25, 440]
    )
    stock = {"duty": {"flow": "1 L/s", "head": "9 m", "profile": "cooling"}}
    own = pumpsel.Project.from_dict(stock, {"duty.profile.1.flow": "1 L/s", "duty.profile.1.hours": 10})
    assert [load.hours for load in own.duty.profile] == [10]


@pytest.mark.parametrize(
    ("keys", "needed", "size"),
    [
        ({"limits__motor_basis": "duty", "limits__motor_ratio": 1}, 13.71, "15 kW"),
        ({"limits__motor_basis": "curve"}, 18.10, "18.5 kW"),
        ({"limits__motor_basis": "duty", "limits__motor_margin": "graded"}, 1.25 * 13.71, "18.5 kW"),
        ({"limits__motor_basis": "curve", "limits__service_factor": 1.25}, 18.10, "15 kW"),
    ],
)
def test_what_a_motor_must_cover(pumps, project, keys, needed, size):
    pump = pumpsel.check("BARE", project(100, 40, **keys), pumps).pump
    assert (pump.checks["motor"].value / 1e3, pump.motor.size) == (pytest.approx(needed, rel=5e-3), size)


def test_a_fitted_motors_service_factor_counts_except_on_a_drive(pumps, project):
    def status(model, **keys):
        return pumpsel.check(model, project(100, 40, **keys), pumps).pump.checks["motor"].status

    assert (status("ALLOWED"), status("PLAIN"), status("ALLOWED", pumps__vfd=True)) == ("pass", "fail", "fail")


@pytest.mark.parametrize(
    ("model", "flow", "keys", "status", "phases"),
    [
        ("ONE", 5, {}, "pass", 1),
        ("THREE", 5, {}, "fail", 3),
        ("THREE", 5, {"pumps__vfd": True}, "pass", 3),
        ("SMALL", 5, {}, "pass", 1),
        ("BARE", 100, {}, "fail", 1),
        ("PLAIN", 100, {}, "fail", None),
        ("ONE", 5, {"site__phases": 3}, "warn", 1),
        ("PLAIN", 100, {"site__phases": 3}, "unknown", None),
    ],
)
def test_phases(pumps, project, model, flow, keys, status, phases):
    pump = pumpsel.check(model, project(flow, 40, **{"site__phases": 1} | keys), pumps).pump
    assert (pump.checks["phases"].status, pump.motor.phases) == (status, phases)


def test_one_phase_draws_root_three_times_the_current(pumps, project):
    one, three = (
        pumpsel.check("SMALL", project(5, 40, site__phases=count, site__voltage="230 V"), pumps).pump.motor
        for count in (1, 3)
    )
    assert one.current_a / three.current_a == pytest.approx(3**0.5)


def test_minimum_flow(pumps, project):
    def checks(model, *duty, **keys):
        return pumpsel.check(model, project(*duty, **keys), pumps).pump.checks

    assert checks("P", 50, 47.5)["min_flow"].status == "fail"
    assert checks("P", 100, 40, 0, [(50, 100)])["min_flow"].status == "warn"
    slowed = checks("P", 50, 10, pumps__vfd=True)["min_flow"]  # at half speed
    assert (slowed.status, slowed.min * 3600) == ("pass", pytest.approx(30, rel=2e-3))
    assert "min_flow" not in checks("BARE", 100, 40)
    assert checks("BARE", 100, 40, duty__application="process")["min_flow"].status == "unknown"


def test_temperature_rise(pumps, project):
    # At 20 m³/h: 9.80665 × 992 m × (1/0.2645 − 1)/4184 = 6.47 K. At the duty it is 0.49 K.
    throttled = project(100, 800, 0, [(20, 100)], limits__max_temperature_rise="5 K")
    check = pumpsel.check("HOT", throttled, pumps).pump.checks["temperature_rise"]
    assert (check.status, check.value) == ("warn", pytest.approx(6.47, rel=0.01))
    assert "temperature_rise" not in pumpsel.check("HOT", project(100, 800), pumps).pump.checks


@pytest.mark.parametrize(("limit", "status"), [(8500, "pass"), (8000, "fail")])
def test_suction_specific_speed_of_a_double_suction_pump(pumps, project, limit, status):
    pump = pumpsel.check("DOUBLE", project(150, 35, limits__max_nss=limit), pumps, trim=True).pump
    assert (pump.suction_specific_speed, pump.checks["nss"].status) == (pytest.approx(8148, rel=3e-3), status)


def test_the_figures_for_a_purchaser(pumps, project):
    pump = pumpsel.check("P", project(100, 40), pumps).pump
    figures = pump.shutoff_head_m, pump.bep_flow_m3_s * 3600, pump.min_continuous_flow_m3_s * 3600, pump.max_power_w
    assert (*figures, pump.weight_kg) == pytest.approx((50, 110, 60, 18100, 85), rel=5e-3)


def test_the_key_that_admits_a_pump_does_admit_it(pumps, project):
    message = pumpsel.check("BARE", project(70, 45.1), pumps).pump.checks["por"].message
    assert "limits.por = [0.63, 1.2] admits it" in message  # 70/110
    assert pumpsel.check("BARE", project(70, 45.1, limits__por=[0.63, 1.2]), pumps).passes
    assert "admits" not in pumpsel.check("P", project(50, 47.5), pumps).pump.checks["por"].message


@pytest.mark.parametrize(
    ("keys", "place", "says"),
    [
        ({"pumps__control": "constant"}, "pumps.control", "pumps.vfd"),
        ({"pumps__vfd": True, "pumps__control_head": "41 m"}, "pumps.control_head", "above the head"),
        ({"site__phases": 2}, "site.phases", "1 phase or 3"),
        ({"duty__profile": "winter"}, "duty.profile", '"heating" or "cooling"'),
        ({"profile": [(50, 10)], "duty__hours": 10}, "duty.hours", "their own hours"),
        ({"pumps__types": [1]}, "pumps.types", "names"),
        ({"pumps__types": "end sucton"}, "pumps.types", "no type"),
        ({"duty__application": "garden"}, "duty.application", '"hvac"'),
        ({"pressure_tank__cut_in": "2 bar", "pressure_tank__precharge": "3 bar"}, "pressure_tank.precharge", "empty"),
    ],
)
def test_bad_input_names_its_key(pumps, project, keys, place, says):
    with pytest.raises(pumpsel.InputError, match=says) as error:
        pumpsel.select(project(100, 40, **keys), pumps)
    assert error.value.place == place
