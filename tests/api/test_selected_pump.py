"""A pump from a selection is taken as it is built."""

from pathlib import Path

import pytest

import pumpsel

BUILD = ("name", "diameter_m", "speed_rpm", "stages", "parallel", "series")


def build(pump):
    return [getattr(pump, name) for name in BUILD]


def project(**overrides):
    duty = {"duty": {"flow": "360 m3/h", "head": "60 m", "static_head": "30 m"}}
    return pumpsel.Project.from_dict(duty, {key.replace("__", "."): value for key, value in overrides.items()})


@pytest.mark.parametrize("name", ["acid-water", "deep-well", "drive", "parallel", "series", "viscous", "lifetime-cost"])
def test_it_is_checked_as_it_was_selected(name):
    path = f"examples/{name}.toml"
    selection = pumpsel.select(pumpsel.Project.load(path), limit=2)
    for pump in (*selection.candidates, *selection.rejected):
        assert pumpsel.check(pump).pump == pumpsel.check(pump, pumpsel.Project.load(path)).pump == pump
    pump = selection.candidates[-1]
    again = pumpsel.check(pump, pumpsel.Project.load(path, {"name": "The same system, solved again"})).pump
    assert build(again) == pytest.approx(build(pump))
    assert again.flow_m3_s == pytest.approx(pump.flow_m3_s, rel=1e-4)


@pytest.mark.parametrize(
    "how", [{}, {"pumps__parallel": "2"}, {"pumps__vfd": "true"}, {"limits__trim_law": "affinity"}]
)
def test_its_curve_and_another_system_keep_its_build(how):
    pump = pumpsel.select(project(**how)).candidates[0]
    (point,) = pumpsel.curve(pump, flows=[0.1 / pump.parallel]).points
    assert point.head_m == pytest.approx(60, rel=1e-3)

    lower = pumpsel.check(pump, project(duty__head="55 m")).pump
    assert build(lower) == pytest.approx(build(pump))
    assert lower.flow_m3_s > 0.1
    assert lower.head_m == pytest.approx(30 + 25 * (lower.flow_m3_s / 0.1) ** 2, rel=1e-3)
    assert lower.head_m == pytest.approx(pumpsel.curve(pump, flows=[lower.pump_flow_m3_s]).points[0].head_m, rel=1e-4)


def test_its_datasheet_shows_its_trim():
    selection = pumpsel.select(project())
    pump = selection.candidates[1]
    pumpsel.datasheet(pump, "second.html", alternatives=selection)
    assert f"{pump.diameter_m * 1000:.1f}" in Path("second.html").read_text(encoding="utf-8")


def test_it_is_not_rebuilt_unasked():
    pump = pumpsel.select(project(site__frequency="50 Hz")).candidates[0]
    with pytest.raises(pumpsel.InputError, match=r"^diameter: .*pump\.name"):
        pumpsel.curve(pump, diameter="300 mm")
    with pytest.raises(pumpsel.InputError, match=r"^site\.frequency: .*50 Hz"):
        pumpsel.check(pump, project(site__frequency="60 Hz"))
