"""Pumps whose maker gives only input power, only one efficiency, or labelled trims. All have H = 50 − 0.001·Q²."""

import pytest
from fluids.pump import VFD_efficiency

import pumpsel

close = pytest.approx
WATER_KW = 998.2 * 9.80665 * 100 / 3600 * 40 / 1000
"""At 100 m³/h and 40 m: 10.877 kW."""


@pytest.fixture(scope="module")
def pumps(catalog_of, parabola):
    def with_column(model, header, value, **more):
        rows = parabola(model, drop=("efficiency",), more=more)
        return [row | {header: value(row["flow [m3/h]"])} for row in rows]

    def drawing(model, kw, **more):
        return with_column(model, "input_power [kW]", lambda flow: kw + 0.06 * (flow - 100), **more)

    one_point = with_column("POINT", "efficiency [%]", {100: 78}.get)
    return catalog_of(
        drawing("THRIFTY", 14.5),
        drawing("THIRSTY", 19),
        drawing("AMPLE", 19.5, **{"motor [kW]": 30, "max_shaft_power [kW]": 25}),
        drawing("TIGHT", 20, **{"motor [kW]": 18.5, "max_shaft_power [kW]": 20}),
        with_column("OVERALL", "overall_efficiency [%]", lambda flow: 60 * flow / 100 * (2 - flow / 100)),
        parabola("SHAFT", best=70),
        [row | {"input_power [kW]": 15 + 0.06 * row["flow [m3/h]"]} for row in parabola("BOTH")],
        one_point,
        [row | {"model": "POINT AND POWER", "power [kW]": 8 + 0.06 * row["flow [m3/h]"]} for row in one_point],
        parabola("OBLIQUE", more={"trim_label": "Ø210/190"}),
        parabola("OBLIQUE", diameter=160, flow=0.8, head=0.64),
    )


def at(catalog, model, flow, **build):
    return pumpsel.curve(model, catalog, flows=[f"{flow} m3/h"], **build).points[0]


def test_input_power_and_overall_efficiency_give_each_other_and_nothing_at_the_shaft(pumps):
    for model, kw in (("THRIFTY", 14.5), ("OVERALL", WATER_KW / 0.6)):
        point = at(pumps, model, 100)
        assert (point.input_power_w, point.overall_efficiency) == close((1000 * kw, WATER_KW / kw), rel=1e-4)
        assert (point.efficiency, point.shaft_power_w) == (None, None)
    assert at(pumps, "SHAFT", 100).input_power_w is None


def test_energy_and_rank_follow_the_input_power_with_no_second_motor(pumps, project):
    duty = project(100, 40, profile=[(100, 2000)], cost__energy_price=0.1, cost__years=1, cost__discount_rate=0)
    found = {pump.model: pump for pump in pumpsel.select(duty, pumps, limit=20).candidates}
    thrifty = found["THRIFTY"]
    figures = thrifty.input_power_w, thrifty.cost.energy_kwh_per_year, thrifty.cost.energy_cost
    assert figures == close((14500, 29000, 2900), rel=1e-3) and (thrifty.shaft_power_w, thrifty.motor) == (None, None)
    assert found["BOTH"].input_power_w == close(21000, rel=1e-3)
    # SHAFT takes 15.7 kW at its shaft, and so about 17 kW from the mains.
    order = ["THRIFTY", "SHAFT", "OVERALL", "THIRSTY", "BOTH"]
    assert [model for model in found if model in order] == order


def test_a_drive_adds_only_its_own_losses(pumps, project):
    pump = pumpsel.check("THRIFTY", project(80, 25.6, pumps__vfd=True), pumps).pump
    overall = 1 - (1 - WATER_KW / 14.5) / 0.8**0.1
    at_motor = 1000 * WATER_KW * 0.8**3 / overall
    assert pump.overall_efficiency == close(overall, rel=1e-3)
    assert pump.input_power_w == close(at_motor / VFD_efficiency(at_motor / 0.8**3, 0.8**3), rel=5e-3)


@pytest.mark.parametrize(("model", "status"), [("AMPLE", "pass"), ("TIGHT", "unknown")])
def test_input_power_proves_a_limit_only_from_above(pumps, project, model, status):
    checks = pumpsel.check(model, project(100, 40), pumps).pump.checks
    assert (checks["motor"].status, checks["shaft"].status, checks["motor"].value) == (status, status, None)
    assert ("less than 24.3 kW" in checks["shaft"].message) == (status == "pass")  # 19.5 + 0.06 × 80


def test_one_point_is_the_peak_of_a_parabola(pumps, project):
    assert [at(pumps, "POINT", flow).efficiency for flow in (50, 100, 160)] == [close(0.585), close(0.78), None]
    curve = pumpsel.curve("POINT", pumps)
    assert curve.bep_flow_m3_s == close(100 / 3600) and "one published point" in curve.estimates[0]
    assert not curve.findings
    checks = pumpsel.check("POINT", project(100, 40), pumps).pump.checks
    assert {name for name, check in checks.items() if "one point" in check.message} == {"por", "motor"}


def test_one_point_beside_a_power_curve_takes_its_shape_from_that(pumps, project):
    assert at(pumps, "POINT AND POWER", 100).efficiency == close(0.78)
    # Q·H/P is 50 × 47.5/11 at half the flow, against 100 × 40/14.
    assert at(pumps, "POINT AND POWER", 50).efficiency == close(0.78 * (2375 / 11) / (4000 / 14), rel=1e-3)
    checks = pumpsel.check("POINT AND POWER", project(100, 40), pumps).pump.checks
    assert {name for name, check in checks.items() if "one point" in check.message} == {"por"}


@pytest.mark.parametrize(
    ("scale", "label", "beside", "words"),
    [
        (1.0, "Ø210/190", [], "200.0 mm (Ø210/190)"),
        (0.9, None, [(0.2, "Ø210/190"), (0.16, None)], "between the published trims 200.0 mm (Ø210/190) and 160.0 mm"),
        (0.8, None, [], "160.0 mm"),
    ],
)
def test_a_trim_is_named_as_it_can_be_ordered(pumps, project, tmp_path, scale, label, beside, words):
    result = pumpsel.check("OBLIQUE", project(100 * scale, 40 * scale**2), pumps, diameter=f"{200 * scale} mm")
    assert result.pump.trim_label == label
    assert [(trim.diameter_m, trim.label) for trim in result.pump.nearest_trims] == beside
    pumpsel.datasheet(result, file := tmp_path / "sheet.html")
    assert words in " ".join(file.read_text("utf-8").split())


def test_a_datasheet_shows_what_includes_the_motor(pumps, project, tmp_path):
    pumpsel.datasheet(pumpsel.check("THRIFTY", project(100, 40), pumps), file := tmp_path / "sheet.html")
    text = " ".join(file.read_text("utf-8").split())
    assert all(words in text for words in ("Overall efficiency", "75.0 %", "14.5 kW"))
    assert "Input per pump (estimated)" not in text
