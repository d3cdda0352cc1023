import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpsel.core.errors import InputError
from pumpsel.hydraulics.summary import system
from pumpsel.project.keys import LISTS, SECTIONS, dotted
from pumpsel.project.project import Project
from pumpsel.project.values import read_value

ROOT = Path(__file__).resolve().parents[2]
HOT = (ROOT / "examples" / "hot-water.toml").read_text(encoding="utf-8")
QUICK = {"duty": {"flow": "100 m3/h", "head": "40 m"}}
PLACES = [
    dotted(f"{section}.1" if section in LISTS else section, name) for section in SECTIONS for name in SECTIONS[section]
]


@pytest.fixture
def load(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "p.toml").write_bytes(text.encode(encoding))
        return Project.load(tmp_path / "p.toml")

    return read


def test_defaults():
    project = Project.from_dict(QUICK)
    assert (project.site.air_pressure, project.site.ambient, project.site.frequency) == (101325, 313.15, None)
    assert project.liquid.density == pytest.approx(998.2, abs=0.1)
    assert (project.limits.npsh_ratio, project.limits.por, project.pumps.parallel) == (1.1, None, (1, 1))
    assert system(project).warnings == ()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_a_person_types_and_saves_it(load, encoding):
    typed = HOT.replace("k = 2.5", "K = 2,5  # codos").replace('"0.045 mm"', "“0,045 mm”").replace("degC", "°C")
    typed = typed.replace("[[suction.pipe]]", "[Suction.Pipe]").replace('flow = "100 m3/h"', "FLOW = 100 m³/h")
    assert load(typed.replace("\n", "\r\n"), encoding) == load(HOT)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (HOT + "[duty]\n", r"p\.toml, line \d+: .*once"),
        (HOT + 'LEVEL = "3 m"\n', r"discharge\.level: .*twice"),
        (HOT + 'altitude = "3 m"\n', r"discharge\.altitude: .*site\.altitude"),
        (HOT + "[limit]\n", 'Did you mean "limits"'),
        ('duty = "3 m3/h"', r"duty: this is a section"),
        ("a = " + "[" * 5000, "not valid TOML"),
        ("[duty]\nflow = " + "9" * 5000, "longer"),
        ("#" * 300_000, "larger than 256 kB"),
        (HOT + "[[discharge.pipe]]\n" * 201, "more than 200"),
        ("", r"duty\.flow: this is missing"),
        ('[duty]\nflow = "1 L/s"\n[suction]\nlevel = "1 m"', r"duty\.head: this is missing"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_files(load, text, says):
    with pytest.raises(InputError, match=says):
        load(text)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "none.toml", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            Project.load(path)


@pytest.mark.parametrize(
    ("place", "value", "says"),
    [
        ("duty.flow", "120", "no unit"),
        ("duty.flow", "45 m", "unit of length"),
        ("duty.flow", "0 m3/h", "above zero"),
        ("duty.flow", "1,200 m3/h", "ambiguous"),
        ("duty.flow", '["1 L/s", "2 L/s"]', "one value"),
        ("duty.head", "-5 m", "above zero"),
        ("duty.head", "20 m", "static head"),
        ("duty.head", "4 bara", "difference"),
        ("duty.npsha", "1 barg", "absolute"),
        ("site.altitud", "900 m", 'Did you mean "altitude"'),
        ("site.altitude", "43000 m", "-4000 to 9000 m"),
        ("site.frequency", "55 Hz", "60 Hz"),
        ("liquid.temperature", "96 degC", "boil"),
        ("liquid.temperature", "-5 degC", "not liquid"),
        ("liquid.temperature", "-300 degC", "out of range"),
        ("liquid.specific_gravity", "1050", "out of range"),
        ("liquid.viscosity", "0 cSt", "out of range"),
        ("liquid.vapor_pressure", "-1 kPa", "absolute"),
        ("liquid.ph", "15", "out of range"),
        ("liquid.name", "molasses", "not a known liquid"),
        ("suction.pressure", "-0.9 bar", "vacuum"),
        ("suction.pressure", "0.3 bara", "boil"),
        ("suction.level", '["1 m", "2 m", "3 m"]', "two values"),
        ("suction.pipe.1.length", "-8 m", "out of range"),
        ("suction.pipe.1.roughness", "0.045 m", "units"),
        ("suction.pipe.1.size", "7 in", "6 in and 8 in"),
        ("suction.pipe.1.size", "6", "no unit"),
        ("suction.pipe.1.schedule", "45", "not a known schedule"),
        ("suction.pipe.1.fittings.elbow90", "1", 'Did you mean "elbow_90"'),
        ("suction.pipe.1.fittings.exit", "1.5", "whole"),
        ("suction.pipe.1.fittings.reducer", "1", "from_diameter"),
        ("suction.pipe.0.k", "1", "counted from 1"),
        ("suction.pipe.k", "1", r"suction\.pipe\.1\.k"),
        ("pumps.parallel", "13", "1 to 12"),
        ("pumps.parallel", "0", "1 to 12"),
        ("pumps.vfd", "maybe", "true or false"),
        ("limits.por", "0.7", "two values"),
        ("limits.npsh_ratio", "0.5", "out of range"),
    ],
)
def test_bad_values_name_their_key(example, place, value, says):
    with pytest.raises(InputError, match=says) as error:
        example("hot-water", {place: value})
    assert error.value.place == place


def test_overrides_as_the_command_line_gives_them(example):
    overrides = {
        "Pumps.VFD": "True",
        "pumps.parallel": "[1, 4]",
        "pumps.series": "2",
        "suction.level": "[1,5 m, -2 m]",
        "discharge.level": '["18 m", "22 m"]',
        "discharge.pressure": "",
        "suction.pipe.1.diameter": "100 mm",
        "discharge.pipe.1.diameter": "80 mm",
        "discharge.pipe.1.fittings.exit": "1",
        "name": "[draft]",
    }
    project = example("hot-water", overrides)
    assert (project.pumps.vfd, project.pumps.parallel, project.pumps.series) == (True, (1, 4), (2, 2))
    assert (project.suction.level, project.discharge.level) == ((-2, 1.5), (18, 22))
    assert (project.discharge.pressure, project.suction.pipes[0].diameter) == ((0, 0), 0.1)
    assert (project.discharge.pipes[0].k, project.name) == (1, "[draft]")


def test_the_callers_tables_are_left_alone():
    data = {"duty": dict(QUICK["duty"])}
    Project.from_dict(data, {"duty.head": "1 m", "site.altitude": "1 m"})
    assert data == QUICK


@pytest.mark.parametrize("value", [5, "5", "5 %", 0.05, "0,05"])
def test_a_percentage_in_every_spelling(value):
    assert Project.from_dict(QUICK, {"limits.column_loss": value}).limits.column_loss == pytest.approx(0.05)


def test_a_profile():
    rows = [{"flow": "36 m3/h", "hours": hours} for hours in (1000, "2,000 h", "3.000")]
    project = Project.from_dict(QUICK, {"duty.profile": rows})
    assert [(load.flow, load.hours) for load in project.duty.profile] == [(0.01, 1000), (0.01, 2000), (0.01, 3000)]
    with pytest.raises(InputError, match="add up to 12000"):
        Project.from_dict(QUICK, {"duty.profile": rows * 2})


def test_rows_and_sections_can_be_set_whole():
    project = Project.from_dict(QUICK, {"duty.profile": '[{flow="36 m3/h",hours=1000}]', "surge.vessel": "{}"})
    assert [(load.flow, load.hours) for load in project.duty.profile] == [(0.01, 1000)]
    assert project.surge.vessel is not None


def test_a_point_that_may_group_thousands_is_pointed_out(example):
    warnings = system(example("rising-main", {"discharge.pipe.1.length": "3.000 m"})).warnings
    assert any("discharge.pipe.1.length" in warning and "decimal point" in warning for warning in warnings)


def test_every_key_reads_its_example_and_is_documented():
    page = (ROOT / "docs" / "reference" / "project-file.md").read_text(encoding="utf-8")
    for section, keys in SECTIONS.items():
        assert not section or re.search(rf"`\[+{section}\]+`", page), section
        for name, key in keys.items():
            assert f"`{name}`" in page, name
            if key.example[0] not in "[{":
                assert read_value(key, key.example, name) is not None


NUMBERS = st.sampled_from(["0", "-1", "1", "2,5", "1e-300", "1e300", "1e-7", "99999", "nan", "0.3", "12"])
UNITS = st.sampled_from(["", "m", "mm", "bar", "bara", "m3/s", "degC", "K", "cP", "%", "kg/m3", "s", "Hz"])
SINGLE = st.one_of(st.builds("{} {}".format, NUMBERS, UNITS), st.floats(), st.integers(), st.booleans(), st.text())
VALUES = st.one_of(SINGLE, SINGLE, st.lists(SINGLE, max_size=3), st.dictionaries(st.text(max_size=3), SINGLE))


@settings(max_examples=600)
@given(st.dictionaries(st.sampled_from([*PLACES, *SECTIONS]), VALUES, min_size=1, max_size=2))
def test_any_value_gives_a_finite_head_or_a_message(overrides):
    try:
        report = system(Project.load(ROOT / "examples" / "acid-water.toml", overrides))
    except InputError as error:
        assert error.problem.endswith(".")
    else:
        assert report.to_dict()["duty"]["head_m"] is not None


def test_a_code_page_in_doubt_does_not_stop_a_project(tmp_path):
    file = tmp_path / "a.toml"
    file.write_bytes('name = "Мези Гамесе"\n[duty]\nflow = "36 m3/h"\nhead = "45 m"\n'.encode("cp1251"))
    project = Project.load(file)
    assert (project.duty.flow, project.name) == (pytest.approx(0.01), "Мези Гамесе")
    assert project.notes == ("a.toml is not UTF-8, and is read as cp1251. If a name is garbled, save it as UTF-8.",)
