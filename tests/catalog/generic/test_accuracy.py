import generic as benchmark
import generic_kinds
import numpy as np
import pytest
import real_sets
import trims

import pumpsel


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    return benchmark.series_catalog(tmp_path_factory.mktemp("series"))


@pytest.mark.parametrize("hertz", [50, 60])
def test_every_ordinary_duty_gets_a_pump(catalog, hertz):
    assert benchmark.unmet(catalog, benchmark.duties(300, hertz, npsha=5)) == []


@pytest.mark.parametrize(
    ("flow", "head"), [(1269, 91.6), (1210, 81.1), (2000, 49.6), (2000, 8), (2000, 250), (2, 8), (2, 250)]
)
def test_corners_and_duties_between_two_sizes(catalog, flow, head):
    duty = {"flow": f"{flow} m3/h", "head": f"{head} m", "npsha": "5 m"}
    assert benchmark.unmet(catalog, [{"duty": duty, "site": {"frequency": f"{hz} Hz"}} for hz in (50, 60)]) == []


@pytest.mark.parametrize("hertz", [50, 60])
def test_nearly_every_ordinary_well_gets_bowls(catalog, hertz):
    assert len(benchmark.unmet(catalog, benchmark.wells(60, hertz))) <= 3


def test_best_efficiencies_are_near_those_of_real_pumps(real):
    errors = np.array([np.subtract(*each.efficiency) for each in benchmark.comparisons(real_sets.sound_pumps(real))])
    assert len(errors) >= 19
    assert np.median(np.abs(errors)) <= 0.04
    assert abs(errors.mean()) <= 0.025


def test_a_trim_left_out_is_predicted_from_its_neighbours(real):
    found = trims.leave_one_out([each.load(real) for each in real_sets.PUMPIRAN + real_sets.KSB])
    assert found.trims == 45
    assert found.answered >= 0.9
    assert found.percentile(50) <= 0.008
    assert found.percentile(95) <= 0.05


def first(catalog, flow, head, hertz=50, **tables):
    duty = {"flow": f"{flow} m3/h"} | ({"head": f"{head} m"} if head else {})
    project = pumpsel.Project.from_dict({"duty": duty, "site": {"frequency": f"{hertz} Hz"}, **tables})
    return pumpsel.select(project, catalog, limit=1).candidates[0]


@pytest.mark.parametrize("hertz", [50, 60])
@pytest.mark.parametrize(
    ("flow", "head", "types", "slowest", "fastest"),
    [
        (0.5, 2, {"circulator"}, 2900, 3500),
        (0.5, 60, {"multistage"}, 2900, 3500),
        (2, 4, {"circulator", "end suction"}, 2900, 3500),
        (500, 2, {"mixed flow", "axial flow"}, 585, 1170),
        (5000, 8, {"mixed flow", "axial flow"}, 490, 880),
        (5000, 60, {"split case"}, 585, 1170),
        (20000, 3, {"axial flow"}, 295, 440),
    ],
)
def test_the_first_pump_is_of_the_usual_type_and_speed(catalog, hertz, flow, head, types, slowest, fastest):
    pump = first(catalog, flow, head, hertz)
    assert pump.type in types
    assert slowest <= pump.speed_rpm <= fastest


def test_a_house_well_gets_a_four_inch_submersible_and_its_sleeve(catalog):
    well = {"water_depth": "40 m", "column_length": "50 m", "casing_diameter": "150 mm"}
    pump = first(catalog, 2, None, well=well, discharge={"level": "30 m"})
    assert (pump.type, pump.well.bowl_diameter_m, pump.checks["cooling"].status) == ("submersible", 0.098, "warn")
    # By hand: √(0.095² + 4/π × (2/3600)/0.15) = 0.117 m.
    assert "sleeve of at most 117 mm" in pump.checks["cooling"].message


def test_each_kind_is_near_real_pumps_of_its_kind(catalog, real):
    found = {}
    for pump in (*generic_kinds.listed(real), *generic_kinds.collected(real)):
        found.setdefault(pump.type, []).append(generic_kinds.errors(pump, catalog)["Efficiency, points"])
    for kind, count, points in (("submersible", 26, 5), ("multistage", 13, 10), ("in-line", 2, 3), ("sewage", 2, 5)):
        assert len(found[kind]) == count
        assert np.median(np.abs(found[kind])) <= points


def test_a_sewage_pump_is_offered_only_when_asked_for(catalog):
    project = pumpsel.Project.from_dict({"duty": {"flow": "60 m3/h", "head": "22 m"}})
    assert "sewage" not in {pump.type for pump in pumpsel.select(project, catalog, limit=100).candidates}
    assert pumpsel.select(project, catalog, type="wastewater").candidates[0].motor.poles == 4
