"""Crests, the grade line and pipe ratings, on mains whose losses can be worked by hand.

Each pipe has a fixed friction factor and loses 1 m in 100 m at 100 m³/h. The pump gives 50 − 0.001·Q².
"""

import math

import pytest
from pytest import approx

import pumpsel
from pumpsel import InputError, Project
from pumpsel.hydraulics.system.curves import system_curves
from pumpsel.hydraulics.system.grade_line import grade_line
from pumpsel.reports.charts import _figure
from pumpsel.reports.charts.canvas import house_style
from pumpsel.reports.language import Locale

G = 9.80665
METRE = 1000 * G
FACTOR = 0.01 * 0.2 * 2 * G / (100 / 3600 / (math.pi * 0.01)) ** 2


def pipe(length=1000, **more):
    return {"length": f"{length} m", "diameter": "200 mm", "friction_factor": FACTOR} | more


def points(*rows):
    return [{"distance": f"{distance} m", "level": f"{level} m"} for distance, level in rows]


def main(*crests, tank="15 m", pipes=None, **sections):
    discharge = {"level": tank, "pipe": pipes or [pipe()], "high_point": points(*crests)}
    data = {"duty": {"flow": "100 m3/h"}, "liquid": {"specific_gravity": 1}, "suction": {"level": "0 m"}}
    return Project.from_dict(data | {"discharge": discharge} | sections)


def heads(project, *flows, running=1):
    return [float(system_curves(project)[0].head(flow / 3600, running)) for flow in flows]


def warned(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.fixture(scope="module")
def run(catalog_of, parabola):
    catalog = catalog_of(parabola(), parabola("LATE", first=60))
    return lambda project, model="P": pumpsel.check(model, project, catalog, diameter="200 mm").pump


def test_a_crest_sets_the_head_until_friction_fills_the_line():
    # With x = (Q/100)², the crest needs 30 + 4x and the tank 15 + 10x. They are equal at x = 2.5.
    assert heads(main((400, 30)), 0, 100, 100 * 2.5**0.5, 200) == approx([30, 34, 40, 55], rel=1e-4)


def test_rows_of_the_surge_profile_count_as_high_points():
    assert heads(main(surge={"profile": points((400, 30), (1000, 14))}), 0, 100) == approx([30, 34])


def test_a_lower_crest_further_on_takes_over_as_the_flow_grows():
    # 30 + x, 28 + 5x and 22 + 9x; the one at 300 m, 28.5 + 3x, never leads.
    project = main((100, 30), (300, 28.5), (500, 28), (900, 22), tank="5 m")
    assert heads(project, 50, 100, 200) == approx([30.25, 33, 58], rel=1e-4)


def test_losses_before_a_crest_include_the_suction_side_and_each_pumps_own_pipe():
    suction = {"level": "-2 m", "pipe": [pipe(100)]}
    project = main((600, 30), pipes=[pipe(200, per_pump=True), pipe()], suction=suction, pumps={"parallel": 2})
    assert heads(project, 100, running=2) == approx([32 + 1 + 2 / 4 + 4], rel=1e-4)


def test_a_crest_under_the_grade_line_of_a_pressed_tank_changes_nothing():
    discharge = {"pressure": f"{40 * METRE} Pa", "level": "0 m", "pipe": [pipe()], "high_point": points((400, 30))}
    crested = main(discharge=discharge)
    assert heads(crested, 0, 100) == approx([40, 50])
    assert not warned(pumpsel.system(crested), "high point")


def test_a_hot_liquid_keeps_its_vapour_pressure_at_the_crest():
    liquid = {"specific_gravity": 1, "vapor_pressure": f"{101325 + 5 * METRE} Pa"}
    project = main((400, 30), liquid=liquid, suction={"level": "0 m", "pressure": f"{8 * METRE} Pa"})
    assert heads(project, 100) == approx([30 + 5 + 4 - 8])


def test_the_grade_line_follows_the_pipe_where_it_runs_part_full():
    # Beyond the crest the pipe is at 30 − (d − 400)/24, and the full pipe's line at 25 − d/100. They meet at 684.2 m.
    project = main(surge={"profile": points((400, 30), (1000, 5))})
    line = grade_line(project, system_curves(project)[0], 100 / 3600, 1)
    assert line.distances == approx([0, 400, 684.21, 1000], abs=0.01)
    assert line.heads == approx([34, 30, 18.158, 15], abs=0.001)
    assert warned(pumpsel.system(project), "runs part full as far as 684 m")


def test_a_crest_that_is_full_at_the_duty_still_sets_the_static_head():
    # 18 + 4x = 15 + 10x at x = 0.5, which is 70.7 m³/h.
    report = pumpsel.system(main((400, 18)))
    assert (report.duty.static_head_m, report.duty.head_m) == approx((18, 25))
    assert warned(report, "Below 70.7 m³/h a high point sets the head")


def test_a_crest_overrides_a_typed_head_that_is_too_low():
    report = pumpsel.system(main((400, 30), duty={"flow": "100 m3/h", "head": "25 m"}))
    assert report.duty.head_m == approx(34)
    assert warned(report, "used in place of duty.head")


def test_a_high_point_beyond_the_pipes_is_refused():
    with pytest.raises(InputError, match=r"discharge\.high_point\.2\.distance.*1000 m"):
        main((400, 30), (1100, 20))


def test_a_pump_runs_on_the_crest_and_fails_one_above_its_shut_off(run):
    assert run(main((400, 30))).flow_m3_s * 3600 == approx((20 / 0.0014) ** 0.5, rel=1e-3)
    assert run(main((400, 52))).checks["duty"].status == "fail"


def test_pipe_sizing_keeps_the_crest_and_the_rating(known):
    # The loss goes with 1/D⁵: at 175 mm the crest needs 37.8 m and the tank 34.5 m, and the rating is 36 m.
    options = [{"diameter": f"{bore} mm", "price_per_m": price} for bore, price in ((175, 1), (200, 900))]
    sizing = {"efficiency": 0.7, "option": options}
    project = main((400, 30), pipes=[pipe(rating=f"{36 * METRE} Pa")], sizing=sizing, cost={"energy_price": 0.1})
    sizes = pumpsel.pipe_size(project, known).sizes
    assert [row.head_m for row in sizes] == approx([30 + 4 * (200 / 175) ** 5, 34], rel=1e-4)
    assert [(row.allowed, row.optimum) for row in sizes] == [(False, False), (True, True)]


@pytest.mark.parametrize("closure", [{}, {"closure_time": "60 s"}])
def test_surge_starts_from_the_head_of_the_crest(closure):
    study = pumpsel.surge(main((400, 30), pipes=[pipe(wave_speed="1000 m/s")], surge=closure))
    for event in study.runs:
        steady = {round(point.distance_m): point.steady_head_m for point in event.envelope}
        assert (steady[0], steady[400]) == approx((34, 30), abs=0.01)
    assert warned(study, "keeps full beyond the crest")


def rated(metres, **sections):
    return main(tank="30 m", pipes=[pipe(rating=f"{metres * METRE} Pa")], **sections)


@pytest.mark.parametrize(("rating", "status"), [(39.5, "fail"), (40.5, "warn"), (49.5, "warn"), (50.5, "pass")])
def test_a_rating_against_the_running_pressure_and_shut_off(run, rating, status):
    # 50 − 0.001·Q² = 30 + 0.001·Q² at 100 m³/h and 40 m.
    check = run(rated(rating)).checks["pipe_rating"]
    assert (check.status, check.value, check.max) == (status, approx(40 * METRE, rel=1e-3), approx(rating * METRE))
    assert warned(pumpsel.system(rated(rating)), "Choose a stronger pipe") == (status == "fail")


@pytest.mark.parametrize(
    ("wall", "temperature", "status"),
    [
        ({"material": "PE100"}, "40 C", "warn"),
        ({"material": "pvc"}, "21 C", "warn"),
        ({"material": "pvc"}, "68 F", "pass"),
        ({"material": "steel"}, "40 C", "pass"),
    ],
)
def test_the_rating_of_a_plastic_pipe_holds_at_20_c_only(run, wall, temperature, status):
    project = main(tank="30 m", pipes=[pipe(rating="100 bar", **wall)], liquid={"temperature": temperature})
    check = run(project).checks["pipe_rating"]
    assert (check.status, "rating holds at 20 °C" in check.message) == (status, status == "warn")
    assert warned(pumpsel.system(project), "rating holds at 20 °C") == (status == "warn")


def test_a_pipe_sold_by_sdr_is_taken_for_plastic_and_a_broken_rating_still_fails(run):
    plastic = {"length": "1000 m", "size": "225 mm", "sdr": 17, "friction_factor": FACTOR, "rating": "2 bar"}
    project = main(tank="30 m", pipes=[plastic], liquid={"temperature": "40 C"})
    assert warned(pumpsel.system(project), "rating holds at 20 °C")
    assert run(project).checks["pipe_rating"].status == "fail"


@pytest.mark.parametrize(("temperature", "status"), [("20 C", "pass"), ("40 C", "unknown")])
def test_a_surge_does_not_pass_on_the_rating_of_a_warm_plastic_pipe(temperature, status):
    pipes = [pipe(rating="100 bar", material="hdpe", wave_speed="300 m/s")]
    project = main(tank="60 m", pipes=pipes, liquid={"temperature": temperature}, surge={"closure_time": "30 s"})
    assert pumpsel.surge(project).runs[-1].high_pressure == status


def test_the_most_pressure_is_in_a_valley(run):
    check = run(rated(52, surge={"profile": points((500, -20), (1000, 30))})).checks["pipe_rating"]
    assert (check.status, check.value) == ("fail", approx((40 - 5 + 20) * METRE, rel=1e-3))
    assert "at 500 m from the pump" in check.message


def test_a_weaker_pipe_further_on_is_checked_at_its_own_pressure(run):
    # Halfway, the grade line is at 35 m and the pipe at 15 m.
    pipes = [pipe(500, rating="16 bar"), pipe(500, rating=f"{19 * METRE} Pa")]
    check = run(main(tank="30 m", pipes=pipes)).checks["pipe_rating"]
    assert (check.status, check.value) == ("fail", approx(20 * METRE, rel=1e-3))
    assert "discharge pipe 2" in check.message


def test_the_running_pressure_is_taken_with_both_tanks_high(run):
    # From 10 m up to 30 m: 60 − 0.001·Q² = 30 + 0.001·Q² gives 45 m at the outlet.
    project = main(tank=["20 m", "30 m"], pipes=[pipe(rating="16 bar")], suction={"level": ["0 m", "10 m"]})
    assert run(project).checks["pipe_rating"].value == approx(45 * METRE, rel=1e-3)


def test_pumps_in_series_add_their_shut_off_heads(run):
    statuses = [run(rated(metres, pumps={"series": 2})).checks["pipe_rating"].status for metres in (99, 101)]
    assert statuses == ["warn", "pass"]


def test_a_rating_does_not_pass_on_missing_data(run):
    assert run(rated(60), "LATE").checks["pipe_rating"].status == "unknown"
    no_suction = rated(60, suction={}, duty={"flow": "100 m3/h", "head": "40 m"})
    assert run(no_suction).checks["pipe_rating"].status == "unknown"
    assert "pipe_rating" not in run(main()).checks


@pytest.mark.parametrize(("typed", "static"), [({}, 0), ({"static_head": "8 m"}, 8)])
@pytest.mark.parametrize("suction", [{"level": "0 m", "pressure": "4 bar"}, {"level": "-3 m"}])
def test_a_typed_head_with_no_discharge_side_has_no_static_head_unless_typed(suction, typed, static):
    project = Project.from_dict({"duty": {"flow": "100 m3/h", "head": "24 m"} | typed, "suction": suction})
    assert heads(project, 0, 50, 100) == approx([static, static + (24 - static) / 4, 24])
    assert warned(pumpsel.system(project), "taken as 0") == (not typed)


def test_a_discharge_pressure_of_zero_is_a_discharge_side():
    sides = {"suction": {"level": "-3 m"}, "discharge": {"pressure": "0 bar"}}
    assert heads(Project.from_dict({"duty": {"flow": "100 m3/h", "head": "24 m"}} | sides), 0) == approx([3])


def test_the_plot_and_the_datasheet_draw_the_grade_line(known, tmp_path):
    project = main(surge={"profile": points((400, 30), (1000, 5))})
    with house_style():
        lines = {line.get_label(): line for line in _figure(pumpsel.system(project), Locale("us")).axes[-1].lines}
    assert lines["Grade line"].get_ydata() * 0.3048 == approx([34, 30, 18.158, 15], abs=0.001)
    assert lines["Pipe"].get_ydata() * 0.3048 == approx([0, 30, 5])
    assert lines["Runs part full"].get_xdata() * 0.3048 == approx([400, 684.21], abs=0.01)
    pumpsel.datasheet(pumpsel.check("PARABOLA", main((400, 30)), known), file := tmp_path / "sheet.html")
    assert "Runs part full" in file.read_text(encoding="utf-8")


def test_a_network_has_its_own_levels(example):
    plain = pumpsel.system(example("two-tanks"))
    surveyed = pumpsel.system(example("two-tanks", surge__profile=points((400, 300))))
    assert surveyed.duty == plain.duty
    assert warned(surveyed, "surge.profile is not used")
    with pytest.raises(InputError, match="a network takes the place"):
        example("two-tanks", discharge__high_point=points((400, 300)))
