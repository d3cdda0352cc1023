import generic as benchmark
import numpy as np
import pytest
import real_sets
import trims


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
