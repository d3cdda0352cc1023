"""What each application sets and checks. The pumps have H = 50 − 0.001·Q², in m and m³/h, up to 180 m³/h."""

import pytest

import pumpsel
from pumpsel.project.keys import APPLICATIONS, SECTIONS
from pumpsel.reports import labels
from pumpsel.selector.checks import CHECKS

TYPES = ("end suction", "in-line", "multistage", "sewage", "submersible", "vertical turbine", "side channel")


@pytest.fixture(scope="module")
def pumps(catalog_of, parabola):
    return catalog_of(
        *(parabola(name, more={"type": name, "max_solid [mm]": 80 if name == "sewage" else 20}) for name in TYPES),
        parabola("UNTYPED"),
        parabola("SHORT", more={"type": "split case"})[:7],  # it ends at 120 m³/h
        parabola("LATE", first=40, more={"type": "split case"}),
    )


def searched(pumps, project, **options):
    selection = pumpsel.select(project, pumps, limit=20, **options)
    return {pump.model for pump in (*selection.candidates, *selection.rejected)} - {"SHORT", "LATE"}


def test_the_data_file_names_only_keys_and_checks_that_exist(project):
    assert set(APPLICATIONS) == set(labels.APPLICATIONS)
    for name, rules in APPLICATIONS.items():
        for place in (*rules["fields"], *rules["opens"]):
            section, _, key = place.rpartition(".")
            assert place in SECTIONS or key in SECTIONS[section], place
        assert {*rules.get("checks", ()), *rules.get("skips", ())} <= {check.name for check in CHECKS}
        made = project(100, 40, duty__application=name)
        assert made.application.defaults == set(rules["sets"])
        assert all(place in made.notes[0] for place in rules["sets"])


def test_an_application_keeps_its_types_and_those_that_are_not_known(pumps, project):
    hvac = project(100, 40, duty__application="hvac")
    assert searched(pumps, hvac) == {"end suction", "in-line", "side channel", "UNTYPED"}
    statuses = [
        pumpsel.check(model, hvac, pumps).pump.checks["type"].status for model in ("in-line", "UNTYPED", "sewage")
    ]
    assert statuses == ["pass", "unknown", "warn"]


def test_any_key_overrides_a_default(pumps, project):
    assert searched(pumps, project(100, 40, duty__application="hvac", pumps__types="Multi-Stage")) == {"multistage"}
    assert searched(pumps, project(100, 40, duty__application="hvac"), type="sewage") == {"sewage"}
    assert len(searched(pumps, project(100, 40, duty__application="hvac", pumps__types="all"))) == 8
    fixed = project(100, 40, duty__application="booster", pumps__vfd=False)
    assert (fixed.pumps.control, "pumps.vfd" in fixed.notes[0]) == ("system", False)
    assert project(100, 40, duty__application="process", limits__motor_ratio=1.3).limits.motor_margin == "fixed"


def test_solids_leave_out_multistage_pumps(pumps, project):
    sand = {"size": "0.2 mm", "density": "2650 kg/m3", "volume_fraction": 0.02}
    assert searched(pumps, project(100, 35, liquid__solids=sand)).isdisjoint({"multistage", "vertical turbine"})


def test_sewage(pumps, line):
    pipe = {"diameter": "250 mm", "length": "100 m", "friction_factor": 0}  # 0.566 m/s
    tables = {"duty": {"flow": "100 m3/h", "application": "sewage"}, "discharge": {"level": "40 m", "pipe": [pipe]}}
    project = pumpsel.Project.from_dict(tables, {"liquid.name": "raw sewage", "suction.level": "0 m"})
    selection = pumpsel.select(project, pumps)
    best = selection.candidates[0]
    assert (best.model, best.installed, best.checks["solids"].status) == ("sewage", 2, "pass")
    assert selection.candidates[1].unverified == ("solids",)
    assert [pump.model for pump in selection.rejected if pump.checks["solids"].status == "fail"] == ["side channel"]
    assert len(selection.warnings) == 2 and "0.57 m/s" in selection.warnings[1] and "243 mm" in selection.warnings[1]


@pytest.mark.parametrize(
    ("casing", "length", "first"),
    [("7.5 in", 60, "submersible"), ("12 in", 160, "submersible"), ("12 in", 60, "vertical turbine")],
)
def test_submersibles_come_first_in_a_narrow_or_deep_well(catalog_of, parabola, casing, length, first):
    more = {"bowl_diameter [mm]": 140}
    catalog = catalog_of(
        parabola("submersible", 120, flow=0.3, best=55, more=more | {"type": "submersible"}),
        parabola("vertical turbine", 120, flow=0.3, more=more | {"type": "vertical turbine"}),
    )
    well = {"water_depth": "32 m", "column_length": f"{length} m", "casing_diameter": casing}
    selection = pumpsel.select(pumpsel.Project.from_dict({"duty": {"flow": "30 m3/h"}, "well": well}), catalog)
    assert (selection.passed, selection.candidates[0].type) == (2, first)


@pytest.mark.parametrize(
    ("model", "flow", "keys", "status"),
    [
        ("UNTYPED", 70, {}, "pass"),  # 111 % at shut-off, and 86 % at 105 m³/h
        ("UNTYPED", 100, {}, "pass"),  # 125 % and 68.75 %
        ("UNTYPED", 110, {}, "fail"),  # 132 % and 60 %
        ("SHORT", 100, {}, "unknown"),
        ("LATE", 100, {}, "unknown"),
        ("UNTYPED", 100, {"duty__npsha": "4 m"}, "warn"),  # it needs 4.9 m at 150 m³/h
    ],
)
def test_the_curve_of_a_fire_pump(pumps, project, model, flow, keys, status):
    duty = project(flow, 50 - flow**2 / 1000, duty__application="fire", **keys)
    result = pumpsel.check(model, duty, pumps)
    assert result.pump.checks["fire"].status == status
    assert "por" not in result.pump.checks and any("listed" in warning for warning in result.warnings)


def test_a_fire_pump_with_too_much_head_at_shut_off_fails(pumps, project):
    check = pumpsel.check("UNTYPED", project(80, 35, duty__application="fire"), pumps).pump.checks["fire"]
    assert (check.status, "143 %" in check.message) == ("fail", True)


def test_a_fire_pump_is_found_outside_the_preferred_region_unless_that_is_given(pumps, project):
    duty = {"flow": 50, "head": 47.5, "duty__application": "fire"}
    assert pumpsel.select(project(**duty), pumps, type="in-line").passed == 1
    assert pumpsel.select(project(**duty, limits__por=[0.7, 1.2]), pumps, type="in-line").passed == 0


@pytest.mark.parametrize(("head", "status"), [(38, "pass"), (38.2, "fail")])
def test_a_process_pump_keeps_head_in_reserve(pumps, project, head, status):
    checks = pumpsel.check("UNTYPED", project(100, head, duty__application="process"), pumps, trim=True).pump.checks
    assert (checks["head_reserve"].status, checks["head_reserve"].value) == (
        status,
        pytest.approx(40 / head - 1, abs=1e-3),
    )


def test_a_process_pump_gets_a_stage_more_for_its_reserve(pumps, project):
    def stages(**keys):
        return pumpsel.check("vertical turbine", project(100, 119, **keys), pumps, trim=True).pump.stages

    assert (stages(), stages(duty__application="process")) == (3, 4)


def test_process_pumps_in_parallel_need_a_rise_to_shut_off(pumps, project):
    def status(**keys):  # from 46.4 to 50 m is 7.8 %
        return (
            pumpsel.check("UNTYPED", project(120, 46.4, pumps__parallel=2, **keys), pumps)
            .pump.checks["stability"]
            .status
        )

    assert (status(), status(duty__application="process")) == ("warn", "fail")


def test_the_pressure_tank_of_a_published_example(pumps, project):
    """Pelikan, The Driller, February 2006: precharged to 28 psi, a tank gives 0.295 of its volume from 50 to 30 psi."""
    tank = {"cut_in": "30 psi", "differential": "20 psi", "precharge": "28 psi", "starts_per_hour": 10}
    pump = pumpsel.check("UNTYPED", project(100, 40, pressure_tank=tank), pumps).pump
    assert (pump.pressure_tank.drawdown_m3, pump.pressure_tank.volume_m3) == pytest.approx((2.5, 2.5 / 0.295), rel=3e-3)
    assert pump.checks["pressure_tank"].status == "pass"


def test_a_boosters_tank_follows_its_duty(pumps, project):
    keys = {"duty__application": "booster", "suction__pressure": "1 bar"}
    tank = pumpsel.check("multistage", project(100, 40, **keys), pumps).pump.pressure_tank
    assert (tank.cut_in_pa, tank.cut_out_pa, tank.drawdown_m3) == pytest.approx((4.916e5, 5.416e5, 25 / 240), rel=2e-3)
    # On the mains the switch stops it 1 bar higher, and it has only 10 m, or 0.98 bar, left to shut-off.
    on_mains = pumpsel.check("multistage", project(100, 40, pumps__vfd=False, **keys), pumps).pump
    assert on_mains.checks["pressure_tank"].status == "warn"


def test_a_list_gives_each_row_its_application(pumps, tmp_path):
    file = tmp_path / "list.csv"
    rows = [
        "Tag,Flow (m3/h),Head (m),duty.application,Standby pumps,pumps.types",
        "A,100,40,sewage,,",
        "B,100,40,,2,in-line",
    ]
    file.write_text("\n".join(rows), encoding="utf-8")
    best = [row.candidates[0] for row in pumpsel.batch(file, pumps).rows]
    assert [(pump.model, pump.installed) for pump in best] == [("sewage", 2), ("in-line", 3)]
