"""The rules of the catalog table: defaults, settings, merging, and what is refused."""

import pytest

from pumpsel.importers.tables.headers.headers import read_header
from pumpsel.importers.tables.headers.numbers import read_cell

HEADER = "model,diameter [mm],flow [m3/h],head [m]"
BARE = "flow,head\n0,50\n10,45"
METRIC = {"model": "P", "flow_unit": "m3/h", "head_unit": "m"}


@pytest.mark.parametrize(
    ("cell", "mark", "number"),
    [
        *[("1,200", ".", 1200), ("1,200", ",", 1.2), ("1.200,5", ".", 1200.5), ("1,200.5", ",", 1200.5)],
        *[("0,125", ".", 0.125), ("1 200,5", None, 1200.5), ("1'200", None, 1200), ("1.200.000", ".", 1.2e6)],
        *[
            ("−3,5", None, -3.5),
            ("1,5E-3", None, 0.0015),
            ("1 1/4", None, 1.25),
            ("45*", None, 45),
            ("１２．５", None, 12.5),
        ],
    ],
)
def test_numbers(cell, mark, number):
    assert read_cell(cell, mark) == (number, "")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *[("NPSHa (m)", "npsha"), ("Power (P1) [kW]", "input_power"), ("Total efficiency", "overall_efficiency")],
        *[
            ("Max head", "shutoff_head"),
            ("Discharge (l/s)", "flow"),
            ("Discharge (mm)", "discharge"),
            ("N [kW]", "power"),
        ],
        *[("Static head (m)", None), ("Head loss", None), ("Heat", None), ("Status", None), ("Height (mm)", None)],
    ],
)
def test_headers_that_look_alike(text, name):
    assert read_header(text).name == name


def test_defaults_follow_the_head_and_are_reported(read):
    pumps = read("model,speed,diameter,flow [gpm],head [ft],npshr\nP,1750,10,0,100,5\nP,1750,10,440.2868,50,10")
    assert pumps.curve("P", diameter=254) == [(0, 30.48), (pytest.approx(100), 15.24)]
    assert pumps.curve("P", "npshr", 254)[0] == (0, 1.524)
    assert all(words in pumps.notes for words in ("speed, so it is read in rpm", "read in in", "read in ft"))


def test_head_as_pressure_is_of_cold_water(read):
    assert read("model,Q [m3/h],P [bar]\nP,0,5\nP,9,4").curve("P")[0] == (0, pytest.approx(51.08, abs=0.005))


def test_three_decimals_or_thousands_is_asked(read, refusal):
    table = "model;flow [l/h];head [m]\nP;0;50\nP;1.200;45"
    assert 'row 3, column "flow [l/h]"' in refusal(table) and "--set decimal" in refusal(table)
    assert read(table, decimal="comma").curve("P")[1] == (1.2, 45)
    assert read(table, decimal="point").curve("P")[1] == (0.0012, 45)
    assert read(table + ",5").curve("P")[1] == (1.2, 45.5)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (f"{HEADER}\nP,200,0,50\nP,200,9,45\nP,180,0,40\nP,,9,35", ["row 5", "no diameter"]),
        ("model,speed,Q [m3/h],H [m]\nP,2900,0,50\nP,2900,9,45\nP,1450,0,12\nP,,4,11", ["row 5", "no speed"]),
        (f"{HEADER},motor [kW]\nP,200,0,50,4\nP,200,9,45,5.5", ["row 3", "5.5 kW", "4 kW in", "row 2"]),
        (f"{HEADER},material\nP,200,0,50,iron\nP,200,9,45,steel", ["row 3", "steel", "iron", "row 2"]),
        (f"{HEADER}\nP,200,0,50\nP,200,9,4S", ["row 3", "head [m]", "4S"]),
        (f"{HEADER}\nP,200,0,50\nP,200,l0,45\nP,200,20,40", ["row 3", "l0"]),
        (f"{HEADER}\nP,200,0,50\nP,200,,45", ["row 3", "no flow"]),
        (f"{HEADER}\nP,200,0,50\nP,200,9,1e400", ["row 3", "too large"]),
        (f"{HEADER}\nP,-200,0,50\nP,-200,9,45", ["row 2", "diameter must be above zero"]),
        (f"{HEADER}\nP,200,0,50\nP,200,9,5,45", ["row 3", "decimal commas"]),
        (f'{HEADER}\nP,200,0,50\n"P,200,9,45', ["quote"]),
        (HEADER + "\nP,200,0,50" * 5 + "\n,200,0,40\nQ,200,9,35", ["row 7", "no model"]),
        ("model,stages,Q [m3/h],H [m]\nP,2.5,0,50\nP,2.5,9,45", ["row 2", "whole number"]),
        ("model,stages,Q [m3/h],Head per stage [m]\nP,4,0,50\nP,4,9,45", ["whole pump", "max_stages"]),
        ("model,size,Q [m3/h],H [m]\nP,a,0,50\nP,a,9,45\nP,b,0,40\nP,b,9,35", ["row 4", "row 2", "tells them apart"]),
        ("model,flow [furlongs],head [m]\nP,0,50\nP,9,45", ["furlongs", "flow_unit"]),
        ("model,flow [kW],head [m]\nP,0,50\nP,9,45", ["kW", "flow"]),
        ("flow [m3/h],head [m]\n0,50\n9,45", ["--set model"]),
        ("model,amount,head [m]\nP,0,50\nP,9,45", ["flow", "amount"]),
        (HEADER, ["no curves"]),
        ("", ["empty"]),
        (b"\x00\x01\x02\xff" * 50, ["text"]),
        (b"PK\x03\x04 cut short", ["damaged"]),
        ('[{"model": "P",]', ["line 1", "JSON"]),
    ],
)
def test_refusals_name_the_file_and_the_place(refusal, table, words):
    message = refusal(table)
    assert [word for word in ["pumps.csv", *words] if word not in message] == []


def test_repeated_readings_of_one_curve_are_kept(read):
    pumps = read("model,Q [m3/h],H [m]\nP,0,50\nP,9,45\nP,0,49\nP,9,46")
    assert pumps.curve("P") == [(0, 49), (0, 50), (9, 45), (9, 46)]


def test_a_model_at_both_frequencies_has_none(read):
    table = "model,frequency,speed,Q [m3/h],H [m]\nP,50,2900,0,50\nP,50,2900,9,45\nP,60,3500,0,72\nP,60,3500,11,65"
    assert read(table).models["P"].attributes == {}


def test_a_blank_diameter_in_a_full_column_means_every_trim(read):
    pumps = read(f"{HEADER},npshr\nP,200,0,50,\nP,200,9,45,\nP,180,0,40,\nP,180,9,35,\nP,,2,,1\nP,,9,,2")
    assert pumps.curve("P", "npshr") == [(2, 1), (9, 2)]


def test_a_model_without_a_diameter_does_not_take_its_neighbours(read):
    table = f"{HEADER}\nA,200,0,50\n,,9,45\nB,,0,40\n,,9,35"
    assert read(table).curve("B", diameter=None) == [(0, 40), (9, 35)]
    assert "fill_down=diameter" in read(table).notes
    assert read(table, fill_down="diameter").curve("B", diameter=200) == [(0, 40), (9, 35)]


def test_names_merge_without_regard_to_case_and_makers_stay_apart(read):
    pumps = read(
        "maker,model,Q [m3/h],H [m]\nA,cp 1,0,50\n,CP  1,5,48\na,Cp 1,9,45\nB,X,0,9\nB,X,3,8\nC,X,0,7\nC,X,3,6"
    )
    assert [model.name for model in pumps.report.records.models] == ["A cp 1", "B X", "C X"]
    assert pumps.curve("cp 1") == [(0, 50), (5, 48), (9, 45)]


@pytest.mark.parametrize(
    ("word", "name"),
    [("Vertical-Turbine", "vertical turbine"), ("END_SUCTION", "end suction"), ("Multi-stage pump", "multistage")],
)
def test_types_are_normalised(read, word, name):
    assert read(BARE, type=word, **METRIC).models["P"].type == name


@pytest.mark.parametrize(
    ("column", "code", "words"),
    [
        ("colour", "unknown-column", "not understood"),
        ("max_pressure_rating [bar]", "unknown-column", '"max_pressure"'),
        ("P1 [kW]", "unknown-column", "it is then a rating"),
        ("max_pressure", "unknown-unit", "max_pressure [bar]"),
        ("max_presure [bar]", "misspelt-column", "max_pressure"),
    ],
)
def test_doubtful_columns_draw_a_warning(read, column, code, words):
    pumps = read(f"{HEADER},{column}\nP,200,0,50,16\nP,200,9,45,16")
    assert words in pumps.warnings[code]
    assert len(pumps.curves) == 1


def test_a_constant_power_is_the_motor(read):
    pumps = read(f"{HEADER},Potencia [kW]\nP,200,0,50,4\nP,200,9,45,4\nP,200,18,35,4")
    assert pumps.models["P"].attributes == {"motor": 4000} and "power-is-motor" in pumps.warnings


def test_near_names_draw_a_warning(read):
    assert "similar-names" in read(f"{HEADER}\nCP 1,200,0,50\nCP 1,200,9,45\nCP1,200,18,35").warnings
    assert not read(f"{HEADER}\nCP 1.5,200,0,50\nCP 1.5,200,9,45\nCP 15,200,0,35\nCP 15,200,9,30").warnings


def test_the_file_outranks_a_setting_unless_its_column_is_corrected(read):
    table = "model,flow [m3/h],head [ft]\nP,0,100\nP,9,50"
    kept = read(table, head_unit="m")
    assert kept.curve("P")[0] == (0, 30.48) and "--set column.head=m" in kept.warnings["setting-unused"]
    assert read(table, **{"column.head": "m"}).curve("P")[0] == (0, 100)


def test_columns_can_be_named(read):
    mapping = {"column.X1": "flow [L/s]", "column.x2": "head [m]", "column.n": "ignore"}
    pumps = read("model,x1,x2,n\nP,0,50,1\nP,10,45,2", **mapping)
    assert pumps.curves == {("P", "head", None, None, None): [(0, 50), (36, 45)]}
    pumps = read("2900,x,0,50\n2900,y,10,45\nSource: a brochure", columns="speed,ignore,flow,head", **METRIC)
    assert pumps.curves == {("P", "head", 2900, None, None): [(0, 50), (10, 45)]}


@pytest.mark.parametrize("name", ["pumps.csv.toml", "pumps.toml"])
def test_a_sidecar_supplies_settings_under_those_of_the_call(read, tmp_path, name):
    sidecar = 'Model = "Côté"\nspeed = 1450\nflow_unit = "L/s"\nhead_unit = "m"\nmotor = "5,5 kW"'
    (tmp_path / name).write_bytes(sidecar.encode("cp1252"))
    pumps = read(BARE, speed="2.900 rpm")
    assert pumps.curves == {("Côté", "head", 2900, None, None): [(0, 50), (36, 45)]}
    assert pumps.models["Côté"].attributes == {"motor": 5500}


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("manufactuer", "A", '"manufacturer"'),
        ("power_unit", "m", "unit of power"),
        ("motor", "5", "no unit"),
        ("speed", "fast", "not a number"),
        ("names", "{size}", "{diameter}"),
        ("columns", "flow,head,npshr,power", "2 columns"),
    ],
)
def test_bad_settings(refusal, key, value, words):
    assert words in refusal(BARE, **METRIC, **{key: value})


def test_a_folder_merges_its_files_and_passes_over_the_rest(read, tmp_path):
    folder = tmp_path / "traces"
    folder.mkdir()
    files = {"head-200.csv": "0, 50\n9, 45", "head-180.csv": "0; 40,5\n9; 35", "npsh.csv": "1,1\n2.5,2"}
    for name, text in (files | {"notes.txt": "Traced by us.", "~$lock.xlsx": "x", "chart.png": "x"}).items():
        (folder / name).write_text(text, "utf-8")
    pumps = read(folder, npshr_flow_unit="L/s", **METRIC)
    assert pumps.curves == {
        ("P", "head", None, None, 200): [(0, 50), (9, 45)],
        ("P", "head", None, None, 180): [(0, 40.5), (9, 35)],
        ("P", "npshr", None, None, None): [(3.6, 1), (9, 2)],
    }
    assert {source.file for source in pumps.models["P"].sources} == set(files)
    assert "notes.txt" in pumps.warnings["unknown-file"]
