import math

import numpy as np
import pytest
from fluids.friction import friction_factor
from hypothesis import given
from hypothesis import strategies as st

from pumpsel.hydraulics.summary import system
from pumpsel.hydraulics.system.curves import system_curves
from pumpsel.project.project import Project

G = 9.80665
WELL = {"duty": {"flow": "20 L/s"}, "discharge": {"level": "10 m"}, "well": {"column_length": "50 m"}}


def quick(**overrides):
    keys = {key.replace("__", "."): value for key, value in overrides.items()}
    return Project.from_dict({"duty": {"flow": "36 m3/h", "head": "40 m"}}, keys)


@pytest.mark.parametrize(
    ("name", "overrides", "expected"),
    [
        ("acid-water", {}, {"head_m": (63.8, 63.96), "static_head_m": (21.99, 22.01), "npsha_m": (4.37, 4.43)}),
        ("acid-water", {"duty.flow": "130 L/s"}, {"head_m": (75.5, 75.72)}),
        ("hot-water", {}, {"head_m": (38.75, 38.86), "npsha_m": (2.15, 2.22)}),
        ("varying-levels", {}, {"head_m": (34.8, 34.98), "min_head_m": (24.2, 24.3)}),
    ],
)
def test_worked_cases(example, name, overrides, expected):
    duty = system(example(name, overrides)).duty.to_dict()
    for key, (low, high) in expected.items():
        assert low <= duty[key] <= high, key


@given(st.floats(0.02, 1), st.floats(-6.5, -3), st.floats(0, 2e-3), st.floats(0.05, 8))
def test_the_table_agrees_with_fluids(bore, log_viscosity, roughness, share):
    viscosity, area = 10**log_viscosity, math.pi / 4 * bore**2
    pipe = {"diameter": f"{bore} m", "length": "300 m", "roughness": f"{roughness} m", "k": 3}
    data = {"duty": {"flow": f"{area} m3/s"}, "liquid": {"viscosity": f"{viscosity} m2/s"}, "discharge": {"pipe": pipe}}
    (curve,) = system_curves(Project.from_dict(data))
    for velocity, tolerance in ((1.0, 1e-9), (share, 2e-5)):
        k = friction_factor(velocity * bore / viscosity, roughness / bore) * 300 / bore + 3
        assert curve.head(velocity * area, 1) == pytest.approx(k * velocity**2 / (2 * G), rel=tolerance)


@pytest.mark.parametrize("project", ["acid-water", None])
def test_curves_take_any_array(example, project):
    project = example(project) if project else quick(duty__npsha="5 m")
    (curve,) = system_curves(project)
    flow = project.duty.flow * np.array([0, np.nan, 1, 1000])
    head, npsha = curve.head(flow, np.array([[1], [2]])), curve.npsha(flow, np.array([[1], [2]]))
    assert head.shape == npsha.shape == (2, 4)
    assert head[1, 0] == curve.static_head
    assert np.isnan([head[:, 1], npsha[:, 1]]).all()
    assert head[0, 3] > 1e5 * (head[0, 2] - curve.static_head)


def test_a_pipe_per_pump_carries_its_share_and_counts_once(line):
    (curve,) = system_curves(line({"diameter": "100 mm", "k": 8, "per_pump": True}, {"diameter": "100 mm", "k": 1}))
    flow = math.pi / 4 * 0.1**2
    assert curve.head(flow, np.array([1, 2])) * 2 * G == pytest.approx([8 + 1, 8 / 4 + 1])


def test_the_corners_come_highest_lowest_then_worst_for_npsh(example):
    assert [curve.static_head for curve in system_curves(example("varying-levels"))] == [24, 17, 20]
    assert len(system_curves(example("rising-main", {"suction.level": ["0 m", "1 m"]}))) == 2
    assert len(system_curves(example("rising-main"))) == 1


def test_a_low_hazen_williams_c_is_the_rough_end(line):
    duty = system(line({"diameter": "150 mm", "length": "100 m", "hazen_williams": [140, 100]})).duty
    assert duty.head_m / duty.min_head_m == pytest.approx(1.4**1.852)


def test_a_head_as_a_pressure_uses_the_liquids_density():
    project = quick(duty__head="4 bar", duty__static_head="1 bar", liquid__specific_gravity=0.8)
    assert system_curves(project)[0].head(np.array([0, 0.005, 0.01])) == pytest.approx(
        [12.7465, 22.3063, 50.9858], 1e-5
    )


def test_gauge_and_absolute_pressures_meet_at_the_sites_air(example):
    heads = [system(example("hot-water", {"discharge.pressure": p})).duty.head_m for p in ("1 barg", "184.56 kPa(a)")]
    assert heads[0] == pytest.approx(heads[1], abs=1e-3)


def test_a_saturated_vessel_offers_only_its_level():
    project = quick(liquid__temperature="120 degC", suction__level="6 m", suction__pressure="saturated")
    assert system(project).duty.npsha_m == pytest.approx(6)


def test_npsha_is_never_assumed():
    assert system(quick()).duty.npsha_m is None
    assert system_curves(quick())[0].suction_pressure == 0


def test_suction_pressure_follows_from_a_given_npsha():
    (curve,) = system_curves(quick(duty__npsha="30 m"))
    assert curve.suction_pressure == pytest.approx(30 * 998.16 * G + 2339 - 101325, rel=1e-4)


def test_a_given_head_and_npsha_take_over_with_a_warning(example):
    report = system(example("acid-water", {"duty.head": "70 m", "duty.npsha": "3 m"}))
    assert (report.duty.head_m, report.duty.static_head_m, report.duty.npsha_m) == pytest.approx((70, 22, 3))
    assert report.curve[-1].npsha_m < 3
    assert [warning.split(",")[0] for warning in report.warnings[:2]] == ["duty.head", "duty.npsha"]


def test_a_well_with_drawdown():
    keys = {"well.static_depth": "20 m", "well.specific_capacity": "2 L/s/m", "pumps.parallel": [1, 2]}
    project = Project.from_dict(WELL, keys)
    (curve,) = system_curves(project)
    assert project.well.water_depth == (30, 30)
    assert curve.head(0.02, np.array([1, 2])) == pytest.approx([40, 35])
    assert curve.npsha(0.02, 1) == pytest.approx((101325 - 2339) / (998.16 * G) + 20, rel=1e-4)


def test_madin_intake():
    keys = {"site.altitude": "2322 m", "suction.level": "3.5 m"}
    assert system(Project.from_dict({"duty": {"flow": "0.3 m3/s", "head": "39.93 m"}}, keys)).duty.npsha_m == (
        pytest.approx(11.06, abs=0.05)
    )


@pytest.mark.parametrize(
    ("overrides", "says"),
    [
        ({"limits.discharge_velocity": "2 m/s"}, "discharge pipe 1 is 2.12 m/s"),
        ({"suction.level": ""}, "suction.level is not given"),
        ({"discharge.level": ""}, "discharge.level is not given"),
        ({"suction.level": "50 m"}, "without a pump"),
        ({"suction.level": "-11 m"}, "boils before"),
        ({"liquid.viscosity": "150 cSt"}, "between laminar and turbulent"),
        ({"liquid.name": "mine water"}, "water's values stand in"),
        ({"liquid.name": "Liquor 7", "liquid.specific_gravity": 1.2}, "liquid.vapor_pressure"),
        ({"duty.static_head": "5 m"}, "in place of the levels"),
        ({"discharge.pipe.2.diameter": "1 m"}, "no loss in discharge pipe 2"),
    ],
)
def test_warnings(example, overrides, says):
    assert system(example("rising-main")).warnings == ()
    (warning,) = system(example("rising-main", overrides)).warnings
    assert says in warning


def test_the_parts_add_up(example):
    report = system(example("acid-water"))
    npsh = report.npsh
    assert report.duty.head_m == pytest.approx(22 + sum(pipe.loss_m for pipe in report.pipes))
    assert report.duty.npsha_m == pytest.approx(npsh.surface_m - npsh.vapor_m + npsh.level_m - npsh.loss_m)


def test_the_command(run, run_json):
    keys = ["duty", "pipes", "curve", "warnings", "equipment", "control_valve"]
    assert list(run_json("system examples/acid-water.toml")) == keys
    text = run("system examples/acid-water.toml --units us").stdout
    assert "1800 gpm" in text and "11.5 ft/s" in text
    assert max(map(len, text.splitlines())) <= 80
    rows = run("system --flow '100 m3/h' --head '40 m' --format csv").stdout.splitlines()
    assert (rows[0], rows[11]) == ("flow [m3/h],head [m],npsha [m],min_head [m]", "100,40,,40")
    assert "duty.flow" in run("system --flow 120 --head '40 m'", status=2).stderr


def test_the_column_counts_in_the_duty_once_its_size_is_fixed():
    keys = {"duty.flow": "80 L/s", "well.water_depth": "76.22 m", "well.column_length": "79.3 m"}
    free = system(Project.from_dict(WELL, keys))
    fixed = system(Project.from_dict(WELL, keys | {"well.column_size": "10 in", "well.shaft_diameter": "1.5 in"}))
    assert free.duty.head_m == pytest.approx(86.22)
    assert fixed.duty.head_m - free.duty.head_m == pytest.approx(1.19, abs=0.02)
    assert "leaves out" in free.warnings[0] and "includes 1.19 m" in fixed.warnings[0]
