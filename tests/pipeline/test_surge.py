import dataclasses
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import pumpsel
from pumpsel import InputError, Project
from pumpsel.pipeline.surge.station import next_speed_ratio, rundown_constant
from pumpsel.pipeline.surge.waves import Wall, wave_speed

G = 9.80665


def line(area, velocity, source, tank, surge, *pipes, **sections):
    bore = {"diameter": f"{math.sqrt(4 * area / math.pi)} m", "friction_factor": 0}
    return Project.from_dict(
        {
            "duty": {"flow": f"{area * velocity} m3/s"},
            "liquid": {"specific_gravity": 1},
            "suction": {"level": f"{source} m"},
            "discharge": {"level": f"{tank} m", "pipe": [bore | pipe for pipe in pipes]},
            "surge": surge,
        }
        | sections
    )


def allievi(surge, **pipe):
    return pumpsel.surge(line(1, 3.27, 152.4, 0, surge, {"length": "915 m", "wave_speed": "915 m/s"} | pipe))


def vessel_main(**surge):
    friction = 0.92 * 2 * G / (2.86 / 1.84) ** 2 * math.sqrt(4 * 1.84 / math.pi) / 610
    pipe = {"length": "610 m", "wave_speed": "900 m/s", "friction_factor": friction}
    flat = {"inertia": "0 kg m2", "profile": [{"distance": "610 m", "level": "0 m"}]}
    return pumpsel.surge(line(1.84, 2.86 / 1.84, 0, 60, flat | surge, pipe))


@pytest.mark.parametrize(("k", "speed"), [(1, 869.7), (0.95, 883.7), (0.91, 895.4), (0.85, 913.8), (0, 1424.8)])
def test_wave_speed(k, speed):
    assert wave_speed(2.03e9, 1000, Wall(0.813, 0.00476, 205.9e9, k)) == pytest.approx(speed, rel=0.002)


def test_wave_speed_from_the_project():
    pipe = {"length": "900 m", "diameter": "0.813 m", "wall": "4.76 mm", "material": "steel"}
    study = pumpsel.surge(line(0.5, 1, 0, 60, {}, pipe, liquid={"specific_gravity": 1, "bulk_modulus": "2.03 GPa"}))
    assert study.wave_speed_m_s == pytest.approx(895.4, rel=0.002)


def test_a_pipe_with_no_wall_takes_the_speed_of_sound_in_water_and_says_so(example):
    study = pumpsel.surge(example("rising-main"))
    assert study.wave_speed_m_s == pytest.approx(1482.3, abs=0.5)
    assert any("upper bound, for a rigid pipe" in warning for warning in study.warnings)


def test_allievis_chain():
    law = [{"time": f"{at} s", "opening": tau} for at, tau in enumerate([0.9, 0.7, 0.5, 0.3, 0.1, 0], 1)]
    (transient,) = allievi({"valve": law}).runs[0].transients
    rises = np.interp(range(1, 9), transient.times, transient.at_end) - 152.4
    assert rises == pytest.approx([16.24, 55.56, 82.94, 80.61, 69.65, 32.46, -32.86, -32.46], abs=0.25)


def test_an_even_closure():
    (transient,) = allievi({"closure_time": "6 s"}).runs[0].transients
    assert np.interp([2, 3], transient.times, transient.at_end) - 152.4 == pytest.approx([63.14, 65.89], abs=0.25)


@pytest.mark.parametrize("closure", ["0 s", "1.5 s"])
def test_a_fast_closure_reaches_joukowskys_rise_and_then_parts_the_liquid(closure):
    study = allievi({"closure_time": closure})
    (run,) = study.runs
    assert (study.joukowsky_m, run.max_head_m - 152.4) == pytest.approx((305.1, 305.1), abs=0.1)
    assert 2 <= run.separation_time_s <= 3.5
    assert (run.low_pressure, study.passes) == ("fail", False)
    assert "do not hold" in study.warnings[0]


@pytest.mark.parametrize(
    ("pipe", "status"), [({}, "unknown"), ({"rating": "22 bar"}, "pass"), ({"rating": "21 bar"}, "fail")]
)
def test_the_rating_is_judged_only_where_it_is_known(pipe, status):
    assert allievi({"closure_time": "6 s"}, **pipe).runs[0].high_pressure == status


def test_a_rating_cannot_pass_once_the_liquid_has_parted():
    assert allievi({"closure_time": "0 s"}, rating="100 bar").runs[0].high_pressure == "unknown"


def test_a_junction_passes_on_its_share_of_a_wave():
    """Into a pipe of half the impedance, a wave passes at 2/3 and comes back at −1/3, which a shut valve doubles."""
    soft, stiff = {"length": "1000 m", "wave_speed": "500 m/s"}, {"length": "2000 m", "wave_speed": "1000 m/s"}
    keys = {"closure_time": "0 s"}
    (transient,) = pumpsel.surge(line(1, 1, 300, 0, keys, soft, stiff)).runs[0].transients
    rises = np.interp([2, 6], transient.times, transient.at_end) - 300
    assert rises == pytest.approx([1000 / G, 1000 / G / 3], rel=1e-6)


def narrow_end(length):
    wide = {"length": "1000 m", "wave_speed": "1000 m/s"}
    narrow = {"length": length, "wave_speed": "1000 m/s", "diameter": f"{math.sqrt(2 / math.pi)} m"}
    return pumpsel.surge(line(1, 1, 600, 0, {"closure_time": "0 s"}, wide, narrow))


def test_the_grid_is_refined_until_it_sees_a_short_pipe():
    """The last 4 m have half the area, so the valve stops 2 m/s. On the first grid a reach is 6.3 m."""
    (transient,) = narrow_end("4 m").runs[0].transients
    assert transient.at_end[1] - 600 == pytest.approx(1000 * 2 / G, rel=1e-6)


def test_a_pipe_too_short_for_the_finest_grid_is_pointed_out():
    assert any("envelopes uncertain" in warning for warning in narrow_end("0.5 m").warnings)
    assert not any("envelopes uncertain" in warning for warning in allievi({"closure_time": "6 s"}).warnings)


def test_branches_per_pump_act_like_one_pipe_of_their_area():
    pipe, keys = {"length": "900 m", "wave_speed": "900 m/s"}, {"inertia": "0 kg m2"}
    shared = line(1, 0.5, 0, 60, keys, pipe)
    branch = pipe | {"per_pump": True, "diameter": f"{math.sqrt(2 / math.pi)} m"}
    for project in (shared, line(1, 0.5, 0, 60, keys, branch, pumps={"parallel": 2})):
        (run,) = pumpsel.surge(project).runs
        assert (run.min_head_m, run.max_head_m) == pytest.approx((60 - 450 / G, 60 + 450 / G))


def test_the_rundown_of_the_course():
    constant = rundown_constant(9810 * 0.956 * 67.10 / 0.847, 3 * 16.256, 1760)
    assert constant == pytest.approx(0.2242, rel=0.005)
    torques, speeds = [1, 0.760, 0.610, 0.520, 0.440, 0.380, 0.325, 0.285, 0.250], [1.0]
    for at in range(8):
        speeds.append(next_speed_ratio(speeds[-1], constant, 0.349, torques[at], torques[at + 1]))
    assert speeds[1:] == pytest.approx([0.862, 0.755, 0.667, 0.592, 0.528, 0.473, 0.425, 0.383], abs=0.002)


def test_the_trip_of_the_course():
    """Until the first reflection, the head at the pump follows one characteristic, which makes the trip an ODE."""
    keys = {"inertia": "16.256 kg m2", "speed": "1760 rpm", "efficiency": 0.847}
    pipe = {"length": "1201.7 m", "wave_speed": "860 m/s"}
    study = pumpsel.surge(line(0.956 / 1.772, 1.772, 0, 67.1, keys, pipe, pumps={"parallel": 3}))
    assert (study.period_s, study.joukowsky_m / (2 * 67.1)) == pytest.approx((2.795, 1.158), rel=0.005)

    def flow(speed):  # 1.25 α² − 0.25 v² − 0.3 v (v − α) = 1 − 2ε(1 − v)
        return max(np.roots([0.55, 2.316 - 0.3 * speed, 1 - 2.316 - 1.25 * speed**2]))

    path = solve_ivp(
        lambda _, y: [-0.2242 * (y[0] ** 2 + y[0] * flow(y[0]))], (0, 2), [1], t_eval=[0.5, 1, 2], rtol=1e-8
    )
    (transient,) = study.runs[0].transients
    expected = [67.1 * (1 - 2.316 * (1 - flow(speed))) for speed in path.y[0]]
    assert np.interp(path.t, transient.times, transient.at_pump) == pytest.approx(expected, abs=0.1)


def test_the_air_vessel_of_the_course():
    study = vessel_main(vessel={"air_volume": "20.35 m3"})
    at = {point.distance_m: point for point in study.runs[-1].envelope}
    assert (at[0].max_head_m, at[0].min_head_m, at[305].min_head_m) == pytest.approx((78.7, 37.6, 45.3), abs=0.7)
    vessel = study.vessel
    assert (vessel.min_air_volume_m3, vessel.max_air_volume_m3) == pytest.approx((16.9, 28.3), rel=0.02)
    assert (vessel.inflow_loss_m, vessel.outflow_loss_m) == pytest.approx((20.46, 20.46 / 2.5), rel=0.005)
    assert vessel.volume_m3 == pytest.approx(20.35 / (1 - 0.327), rel=0.005)
    assert study.passes


def test_a_stopped_pump_passes_liquid_from_its_sump_and_the_vacuum_is_pointed_out():
    """The first wave solves 60.92 − 142.65 (1 − v) = −0.55 × 60.92 v², so v = 0.511."""
    study = vessel_main()
    assert study.runs[0].transients[0].at_pump[1] == pytest.approx(-8.76, abs=0.05)
    assert "partial vacuum" in study.warnings[0]


@pytest.mark.parametrize("limit", [{"min_pressure": "37.6 mca"}, {"max_pressure": "78.7 mca"}])
def test_sizing_finds_that_vessel_from_its_heads(limit):
    study = vessel_main(vessel={}, **limit)
    assert study.vessel.air_volume_m3 == pytest.approx(20.35, rel=0.03)
    assert study.passes


def test_limits_that_no_vessel_meets():
    study = vessel_main(vessel={}, min_pressure="62 mca")
    assert study.vessel is None and not study.passes
    assert any("No air vessel" in warning for warning in study.warnings)


def test_a_high_point_between_the_reaches_is_watched():
    profile = [{"distance": f"{x} m", "level": f"{z} m"} for x, z in ((300, 0), (301, 58), (302, 0), (610, 0))]
    run = vessel_main(vessel={"air_volume": "20.35 m3"}, profile=profile).runs[-1]
    assert run.separation_distance_m == 301


def test_a_valve_that_stays_open_leaves_the_line_steady(example, analytic):
    project = example("varying-levels", {"surge.valve": [{"time": "5 s", "opening": 1}]})
    pump = pumpsel.check("MAIN", project, analytic).pump
    study = pumpsel.surge(project, pump)
    high, low = study.runs[1].transients
    assert np.ptp(high.at_pump) < 1e-9 and np.ptp(low.at_end) < 1e-9
    assert high.at_pump[0] == pytest.approx(pump.head_m - 2, abs=1e-3)
    assert study.flow_m3_s == pump.max_flow_m3_s


def test_a_slow_closure_ends_at_the_pumps_shut_off_head(example, analytic):
    law = [{"time": f"{60 * n} s", "opening": 0.5**n} for n in range(1, 16)]
    project = example("rising-main", {"surge.valve": law})
    study = pumpsel.surge(project, pumpsel.check("MAIN", project, analytic).pump)
    (shut_off,) = pumpsel.curve("MAIN", analytic, flows=[0.0]).points
    assert study.runs[1].max_head_m == pytest.approx(shut_off.head_m, rel=0.005)


def test_a_modelled_pump_and_an_estimated_inertia_are_marked(example, analytic):
    pump = pumpsel.check("MAIN", example("rising-main"), analytic).pump
    warnings = " ".join(pumpsel.surge(example("rising-main"), dataclasses.replace(pump, origin="modelled")).warnings)
    assert all(words in warnings for words in ("is modelled", "is an estimate", "reverse rotation", "rise evenly"))


@pytest.mark.parametrize(
    ("name", "keys", "says"),
    [
        ("hot-water", {}, "needs a main"),
        ("two-tanks", {}, "single line"),
        ("rising-main", {"surge.inertia": "1 kg m2"}, r"surge\.speed"),
        ("rising-main", {"suction.level": "90 m"}, "by gravity"),
        ("rising-main", {"surge.profile": [{"distance": "90 m", "level": "0 m"}]}, "profile ends at 90"),
        ("surge", {"surge.profile.2.distance": "800 m"}, "in order"),
        ("surge", {"surge.closure_time": "9 s"}, "both"),
        ("rising-main", {"surge.closure_time": "1 h", "discharge.pipe.1.length": "10 m"}, "so slow"),
    ],
)
def test_what_cannot_be_run(example, name, keys, says):
    with pytest.raises(InputError, match=says):
        pumpsel.surge(example(name, keys))
