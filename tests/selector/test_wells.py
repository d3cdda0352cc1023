"""Deep wells, against the maker's tables, the Madín intake and hand calculations in US units."""

import numpy as np
import pytest
from pytest import approx

import pumpsel
from pumpsel.selector.equipment.wells.mechanics import stretch_constants

HP, LBF, FT, IN, GPM = 745.69987, 4.4482216, 0.3048, 0.0254, 6.30902e-5


@pytest.fixture(scope="module")
def bowl(known, example):
    return lambda **overrides: pumpsel.check("11H", example("deep-well", **overrides), known, trim=True).pump


def test_the_worked_case(known, example):
    selection = pumpsel.select(example("deep-well"), known)
    (pump,) = selection.candidates
    well = pump.well
    assert (pump.stages, well.column_size, well.discharge_head, pump.motor.size) == (9, "10 in", "16.5x10 C", "200 hp")
    assert 0.1912 < pump.diameter_m < 0.1935
    assert 0.795 < pump.efficiency < 0.812
    assert 124000 < pump.shaft_power_w < 127500
    assert (pump.head_m, well.shaft_diameter_m) == (approx(126.0, abs=0.1), approx(1.5 * IN))
    feet = 79.3 / FT
    assert well.column_loss_m == approx(2.3304e-6 * (0.08 / GPM) ** 1.8717 / 100 * 79.3, rel=1e-4)
    assert selection.duty.head_m == approx(pump.head_m - well.column_loss_m)
    thrust = 8.71 * pump.head_m / FT * 0.9991 + 33 * 9 + 6.0 * feet
    assert well.thrust_n == approx(thrust * LBF, rel=1e-4)
    losses = (1.2 - (1.2 - 0.96) * 0.1) * feet / 100 + 0.0075 * 17.7 * thrust / 1000
    assert pump.shaft_power_w - well.bowl_power_w == approx(losses * HP, rel=2e-3)
    assert 0.0039 < well.stretch_m < 0.00406
    assert well.hanging_weight_kg == approx(((31.2 + 6.0) * feet + 236 + 8 * 115) * 0.45359237)
    assert (pump.checks["thrust"].status, pump.checks["thrust"].max) == ("warn", approx(6400 * LBF))
    assert (pump.motor.frame, pump.coupling) == ("445TP", None)


def test_the_makers_stretch_constants():
    constants = stretch_constants(*map(np.array, (8.71 * LBF / FT, 1.5 * IN, 8.625 * IN, 0.277 * IN)))
    assert constants == approx((12.7257, 3.5401), rel=1e-3)


def test_two_wells_on_one_manifold(known, example):
    pump = pumpsel.select(example("two-wells"), known).candidates[0]
    assert (pump.stages, pump.parallel) == (9, 2)
    assert 128.65 < pump.head_m < 129.1
    assert 0.1928 < pump.diameter_m < 0.1950
    assert pump.running[0].flow_m3_s > 0.080 == approx(pump.running[1].flow_m3_s / 2)


@pytest.mark.parametrize(
    ("name", "overrides", "status"),
    [
        ("bore", {"well__max_bowl_diameter": "10 in"}, "fail"),
        ("bore", {"well__column_size": "12 in"}, "fail"),
        ("shaft", {"well__shaft_diameter": "1.25 in"}, "fail"),
        ("shaft", {"well__shaft_diameter": "1.4 in"}, "unknown"),
        ("column", {"well__column_size": "8 in"}, "fail"),
        ("column", {"well__column_size": "9 in"}, "unknown"),
        ("column", {"well__column_length": "260 m"}, "fail"),
        ("weight", {"well__column_length": "170 m"}, "fail"),
        ("submergence", {"well__column_length": "76.5 m"}, "fail"),
        ("thrust", {"well__motor_thrust_capacity": "20 kN"}, "fail"),
        ("thrust", {"well__motor_thrust_capacity": "40 kN"}, "pass"),
        ("thrust", {"site__altitude": "5200 m"}, "unknown"),
        ("pressure", {"discharge__level": "200 m"}, "fail"),
    ],
)
def test_each_check_can_fail_or_be_unknown(bowl, name, overrides, status):
    assert bowl(**overrides).checks[name].status == status


def test_a_standard_bearing_that_is_too_weak_warns_and_names_the_one_to_order(bowl):
    # 24.3 kN of the worked case and 1000 kg of rotor are 34.1 kN, over the 6400 lbf (28.5 kN) of a 200 hp motor.
    pump = bowl(well__motor_rotor_weight="1000 kg")
    assert (pump.checks["thrust"].status, pump.passes) == ("warn", True)
    assert "high-thrust bearing for at least 34.1 kN" in pump.checks["thrust"].message
    given = bowl(well__motor_rotor_weight="1000 kg", well__motor_thrust_capacity="6400 lbf")
    assert given.checks["thrust"].status == "fail"


def test_a_fixed_size_is_kept_and_its_loss_joins_the_duty(known, example):
    result = pumpsel.check(
        "11H", example("deep-well", well__column_size="200 mm", well__shaft_diameter="1 1/2 in"), known, trim=True
    )
    assert (result.pump.well.column_size, result.pump.well.shaft_diameter_m) == ("8 in", approx(1.5 * IN))
    assert result.duty.head_m == approx(result.pump.head_m)


@pytest.mark.parametrize(
    ("material", "shaft"), [("416 SS", 1.5), ("AISI 316", 1.6875), ("17-4 PH", 1.25), ("Monel", 1.6875)]
)
def test_the_shaft_follows_its_material(bowl, material, shaft):
    """174 hp at 1770 rpm asks for 9.8 hp per 100 rpm, and the table gives 6.5, 11.5 and 16.9, times 0.6 to 1.6."""
    assert bowl(well__shaft_material=material).well.shaft_diameter_m == approx(shaft * IN)


def test_an_unknown_shaft_material_is_refused(bowl):
    with pytest.raises(pumpsel.InputError, match=r"well\.shaft_material.*K-Monel"):
        bowl(well__shaft_material="brass")


def test_a_thicker_shaft_cures_too_much_stretch(catalog_of, parabola, example):
    def turbine(name, stretch):
        more = {
            "type": "vertical turbine",
            "thrust_factor [lbf/ft]": 8.71,
            "rotor_weight [lb]": 33,
            "allowable_stretch [mm]": stretch,
        }
        return parabola(name, speed=1770, flow=2.6, head=0.4, more=more)

    catalog = catalog_of(turbine("LOOSE", 20), turbine("TIGHT", 4), turbine("RIGID", 0.5))
    loose, tight, rigid = (
        pumpsel.check(name, example("deep-well"), catalog, trim=True).pump for name in ("LOOSE", "TIGHT", "RIGID")
    )
    assert loose.well.shutoff_stretch_m > 0.004 >= tight.well.shutoff_stretch_m
    assert tight.well.shaft_diameter_m > loose.well.shaft_diameter_m
    assert [pump.checks["stretch"].status for pump in (loose, tight, rigid)] == ["pass", "pass", "fail"]
    assert loose.checks["weight"].status == loose.checks["bore"].status == "unknown"


def test_drawdown_grows_with_flow(known):
    well = {"static_depth": "56 m", "specific_capacity": "4 L/s/m", "column_length": "79.3 m"}
    project = pumpsel.Project.from_dict({"duty": {"flow": "80 L/s"}, "well": well, "discharge": {"level": "40 m"}})
    pump = pumpsel.check("11H", project, known).pump
    assert pump.flow_m3_s > 0.081
    assert pump.well.water_depth_m == approx(56 + pump.flow_m3_s * 1000 / 4)
    assert pump.head_m == approx(40 + pump.well.water_depth_m + pump.well.column_loss_m)


def test_madin_intake(catalog_of, parabola):
    """300 L/s a pump at 39.93 m and 80 %; the course's 1.78 m of losses include 0.61 m in the column."""
    more = {"type": "vertical turbine", "thrust_factor [lbf/ft]": 55, "rotor_weight [kg]": 165, "max_stages": 1}
    catalog = catalog_of(parabola("Madín", 500, 1770, flow=1080 / 110, head=39.93 / 37.9, more=more))
    well = {"water_depth": "15.5 m", "column_length": "19 m", "motor_rotor_weight": "400 kg"}
    data = {
        "site": {"altitude": "2322 m"},
        "liquid": {"specific_gravity": 1},
        "well": well,
        "limits": {"motor_ratio": 1.05},
    }
    data |= {"duty": {"flow": "300 L/s"}, "discharge": {"level": "22.45 m"}}
    column = pumpsel.check("Madín", pumpsel.Project.from_dict(data), catalog, trim=True).pump.well
    other_losses = 1.78 + 0.20 - column.column_loss_m
    data["discharge"]["pipe"] = [{"diameter": "1 m", "k": other_losses * 2 * 9.80665 / (0.3 / (np.pi / 4)) ** 2}]
    result = pumpsel.check("Madín", pumpsel.Project.from_dict(data), catalog)
    pump = result.pump
    least = pumpsel.system(pumpsel.Project.from_dict(data, {"well.water_depth": '["0 m", "15.5 m"]'})).duty.min_head_m
    assert (pump.head_m, least + column.column_loss_m) == approx((39.93, 24.43), rel=3e-3)
    assert (pump.well.bowl_power_w, pump.motor.size) == (approx(146.9e3, rel=3e-3), "250 hp")
    assert result.duty.npsha_m == approx(11.06, abs=0.05)
    # The course's shaft is longer and weighs 614 kg; the one chosen here is 1 11/16 in at 8.1 lb/ft.
    assert pump.well.shaft_diameter_m == approx(1.6875 * IN)
    assert pump.well.thrust_n / 9.80665 + 614 - 8.1 * 0.45359237 * 19 / FT == approx(4447, rel=3e-3)


def test_the_efficiency_deduction_for_few_stages(catalog_of, parabola):
    few = {
        "type": "vertical turbine",
        "deduction_1_stage [%]": 4,
        "deduction_2_stages [%]": 2,
        "deduction_3_stages [%]": 1,
    }
    catalog = catalog_of(
        parabola(more=few),
        parabola("IRON", more=few | {"material_deduction [%]": 2}),
        parabola("COATED", more=few | {"material_deduction [%]": -1}),
    )

    def best(model, stages):
        return pumpsel.curve(model, catalog, stages=stages, flows=[110 / 3600]).points[0].efficiency

    assert [best("P", stages) for stages in (1, 2, 3, 4)] == approx([0.76, 0.78, 0.79, 0.80])
    assert (best("IRON", 2), best("COATED", 2)) == approx((0.76, 0.79))


@pytest.mark.parametrize(("casing", "status"), [("200 mm", "pass"), ("500 mm", "fail"), (None, "unknown")])
def test_a_submersible_has_a_riser_and_needs_cooling(catalog_of, parabola, casing, status):
    more = {"type": "submersible", "max_stages": 9, "bowl_diameter [mm]": 150, "motor_diameter [mm]": 140}
    catalog = catalog_of(parabola(diameter=120, flow=0.5, head=0.3, more=more))
    well = {"water_depth": "50 m", "column_length": "60 m"} | ({"casing_diameter": casing} if casing else {})
    project = pumpsel.Project.from_dict({"duty": {"flow": "50 m3/h"}, "well": well, "discharge": {"level": "5 m"}})
    pump = (
        pumpsel.select(project, catalog).candidates[0]
        if status != "fail"
        else pumpsel.check("P", project, catalog, trim=True).pump
    )
    assert pump.checks["cooling"].status == status
    assert not {"shaft", "stretch", "thrust", "weight"} & set(pump.checks)
    assert (pump.well.column_size, pump.well.shaft_diameter_m, pump.shaft_power_w) == (
        "4 in",
        None,
        pump.well.bowl_power_w,
    )
    assert pump.well.column_loss_m == approx(60 * 10.67 * (50 / 3600 / 120) ** 1.852 / 0.10226**4.871, rel=1e-3)
    if status == "pass":
        assert pump.checks["cooling"].value == approx(50 / 3600 / (np.pi / 4 * (0.2**2 - 0.14**2)))


def test_a_narrow_well_gets_a_slim_column_with_an_estimated_loss(catalog_of, parabola, example):
    more = {"type": "vertical turbine", "bowl_diameter [in]": 5.6}
    catalog = catalog_of(parabola(diameter=110, speed=3500, flow=0.2, head=0.3, more=more))
    narrow, wide = (
        pumpsel.select(example("deep-well", duty__flow="20 m3/h", well__max_bowl_diameter=bore), catalog).candidates[0]
        for bore in ("6 in", "8 in")
    )
    assert (narrow.well.column_size, narrow.checks["column"].status, wide.well.column_size) == (
        "4 in",
        "unknown",
        "6 in",
    )
    assert any("column's loss is estimated" in text for text in narrow.estimates)


def test_a_horizontal_pump_is_no_well_pump(known, example):
    assert pumpsel.check("150-315", example("deep-well"), known).pump.checks["bore"].status == "fail"


def test_a_users_table_takes_the_place_of_ours(bowl, tmp_path, monkeypatch):
    table = tmp_path / "hollow-shaft-motors.csv"
    table.write_text("Power [hp];frame;poles;thrust_capacity [kN]\n200;Ñ 5008;4;40,5\n", encoding="cp1252")
    monkeypatch.setenv("PUMPSEL_TABLES", str(tmp_path))
    pump = bowl()
    assert (pump.motor.frame, pump.checks["thrust"].max, pump.checks["thrust"].status) == ("Ñ 5008", 40500, "pass")
    (tmp_path / "columns.csv").write_text("column,outside\n10,10.75\n", encoding="utf-8")
    with pytest.raises(pumpsel.InputError, match=r"columns\.csv.*needs a unit of length"):
        bowl()


def test_the_terminal_shows_the_bill(known, run):
    text = run(f"select examples/deep-well.toml --db {known.path.as_posix()} --units us").stdout
    for words in ("9 stages", "10 in, threaded", "1 1/2 in, AISI 1045", "16.5x10 C", "200 hp", "5455 lbf"):
        assert words in text
    assert max(map(len, text.splitlines())) <= 80


def test_a_well_pump_without_a_well_says_what_is_left_out(known, duty):
    assert "its column is left out" in pumpsel.check("11H", duty(280, 45), known).pump.estimates[-1]


def test_ways_of_control_are_compared_on_one_column(known):
    """Left to itself, the trimmed pump would take a 10 in column and the drive an 8 in, for it can run out further."""
    tables = {
        "duty": {"flow": "1100 gpm"},
        "well": {"water_depth": "140 ft", "column_length": "170 ft"},
        "discharge": {"level": ["110 ft", "160 ft"]},
        "pumps": {"vfd": True},
        "cost": {"energy_price": 0.1},
    }
    free = pumpsel.check("11H", pumpsel.Project.from_dict(tables), known)
    fixed = pumpsel.check("11H", pumpsel.Project.from_dict(tables, {"well.column_size": "8 in"}), known)
    assert free.pump.well.column_size == "8 in"
    assert [way.energy_kwh_per_year for way in free.controls] == approx(
        [way.energy_kwh_per_year for way in fixed.controls]
    )
