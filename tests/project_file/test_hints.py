"""No message advises an input that would be accepted and mean something else."""

import re

import pytest

from pumpsel.core.errors import InputError
from pumpsel.core.names import is_slip
from pumpsel.importers.duties.headers import unknown_key
from pumpsel.project.keys import SECTIONS

PIPE = "discharge.pipe.1"


@pytest.fixture
def refusal(example):
    def problem(key, value="1"):
        with pytest.raises(InputError) as error:
            example("rising-main", {key: value})
        return error.value.problem

    return problem


@pytest.mark.parametrize(
    "key",
    [
        *(f"{PIPE}.{name}" for name in ("kv", "cv", "ks", "outside_diameter", "pressure", "head", "flow", "level")),
        *(f"{PIPE}.fittings.{name}" for name in ("elbow_60", "control_valve", "needle_valve")),
        *("duty.npshr", "duty.efficiency", "duty.suction_head", "site.temperature", "discharge.elevation"),
        *("pumps.speed", "speed", "well.diameter", "limits.min_flow_ratio", "limits.max_speed_ratio"),
        *("limits.max_pressure", "liquid.specific_heat", "cost.pump_price"),
    ],
)
def test_a_key_that_means_something_else_is_not_offered(refusal, key):
    assert "Did you mean" not in refusal(key)
    if "fittings" not in key:
        assert "Did you mean" not in unknown_key(key)


@pytest.mark.parametrize(
    ("key", "meant"),
    [
        (f"{PIPE}.lenght", '"length"'),
        (f"{PIPE}.hazenwilliams", '"hazen_williams"'),
        ("liquid.temp", '"temperature"'),
        ("duty.temperature", "liquid.temperature"),
        ("flow", "duty.flow"),
        ("discharge.length", "discharge.pipe.length"),
    ],
)
def test_a_slip_or_a_misplaced_key_is_put_right(refusal, key, meant):
    assert f"Did you mean {meant}?" in refusal(key)


def test_a_duty_list_keeps_the_number_of_the_pipe_in_its_hint():
    assert 'Did you mean "discharge.pipe.2.length"?' in unknown_key("discharge.pipe.2.lenght")


def test_no_key_is_taken_for_a_slip_of_another():
    names = {name for keys in SECTIONS.values() for name in keys}
    alike = {(one, other) for one in names for other in names if one != other and is_slip(one, other)}
    assert alike == {("head", "heat"), ("heat", "head")}


@pytest.mark.parametrize(("key", "value"), [("duty.heat", "45 m"), ("duty.heat", "4 bar"), ("duty.head", "100 kW")])
def test_the_unit_shows_a_slip_between_head_and_heat(refusal, key, value):
    assert "is a unit of" in refusal(key, value)


@pytest.mark.parametrize("key", [f"{PIPE}.kv", f"{PIPE}.cv", f"{PIPE}.pressure_drop", "discharge.kv"])
def test_a_flow_coefficient_or_a_drop_is_sent_to_the_equipment_in_a_form_that_works(refusal, example, key):
    name, value = re.search(r'\[\[discharge.equipment]].*? as in (\w+) = "?([\w. ]+?)"?\. ', refusal(key)).groups()
    assert example("rising-main", {f"discharge.equipment.1.{name}": value}).discharge.equipment[0].loss > 0


@pytest.mark.parametrize(
    ("key", "value", "says"),
    [
        (f"{PIPE}.k", "0.5 bar", "[[discharge.equipment]]"),
        (f"{PIPE}.age", "6 months", "Years over which"),
        ("cost.energy_price", "120 EUR/MWh", "Price of a kWh"),
        ("limits.npsh_ratio", "1 m", "NPSHa over NPSHr"),
        ("pumps.parallel", "2+1", "running"),
    ],
)
def test_a_unit_is_not_to_be_dropped(refusal, key, value, says):
    problem = refusal(key, value)
    assert says in problem
    assert "leave out" not in problem.casefold()


def test_a_bare_number_is_not_given_a_unit(refusal):
    assert "200 m" not in refusal(f"{PIPE}.diameter", "200")


def test_flags_and_import_keys_are_offered_only_for_slips(run):
    assert "--npsha" not in run("select --npshr 3m", 2).stderr
    assert "--flow" in run("select --flw 3", 2).stderr
    assert "max_speed" not in run("import tests/data/analytic.csv --set min_speed=900", 2).stderr
    assert "max_speed" in run("import tests/data/analytic.csv --set max_sped=900", 2).stderr


@pytest.mark.parametrize(
    ("header", "is_level"),
    [("Suction lift", True), ("Static suction lift", True), ("Tank elevation", True), ("Total lift", False)],
)
def test_the_level_of_one_side_is_not_offered_as_the_static_head(run, tmp_path, header, is_level):
    file = tmp_path / "duties.csv"
    file.write_text(f"Tag,Flow (m3/h),Head (m),{header} (m)\nP-1,100,40,3\n", encoding="utf-8")
    run("import tests/data/analytic.csv")
    said = " ".join(run(["batch", str(file)]).output.split())
    assert ("suction lift is then negative" in said, "=duty.static_head" in said) == (is_level, not is_level)
