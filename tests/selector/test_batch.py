import csv
import dataclasses
import json

import pytest
from python_calamine import CalamineWorkbook

import pumpsel

LIST = """Tag,Flow [m3/h],Head [m],Static head [m]
=1+1,100,40,30
P-2,abc,40,
P-3,100,400,
https://example.org,440.287 gpm,40,30
"""


@pytest.fixture
def duties(run, tmp_path):
    run("import tests/data/analytic.csv")
    (tmp_path / "list.csv").write_text(LIST)
    return tmp_path / "list.csv"


def batch(run, duties, name, *options, status=0):
    return run(["batch", str(duties), "-o", str(duties.with_name(name)), *options], status)


def lines(file):
    return list(csv.DictReader(file.read_text("utf-8-sig").splitlines()))


def test_csv_has_every_row_in_its_place(run, duties):
    summary = batch(run, duties, "out.csv", "--limit", "1").stdout
    first, bad, none, last = lines(duties.with_name("out.csv"))
    assert [(row["row"], row["status"]) for row in (first, bad, none)] == [
        ("2", "selected"),
        ("3", "error"),
        ("4", "no pump"),
    ]
    # PARABOLA gives 40 m at 100 m³/h with 79.34 %: 998.2 × 9.80665 × 100/3600 × 40 / 0.7934 = 13.71 kW.
    assert (first["tag"], first["model"], first["rank"]) == ("'=1+1", "PARABOLA", "1")
    assert [float(row["shaft_power [kW]"]) for row in (first, last)] == pytest.approx([13.71, 13.71], abs=0.02)
    assert '"abc" is not a number' in bad["message"]
    assert (none["model"], "No pump passes" in none["message"]) == ("", True)
    assert "With a pump: 2. With none: 1. Bad rows: 1." in summary
    assert max(map(len, summary.splitlines())) <= 80


def test_xlsx_keeps_text_as_text_and_follows_the_units(run, duties):
    batch(run, duties, "out.XLSX", "--limit", "1", "--units", "us")
    book = CalamineWorkbook.from_path(str(duties.with_name("out.XLSX")))
    header, *rows = book.get_sheet_by_name("Pumps").to_python()
    first = dict(zip(header, rows[0], strict=True))
    assert (first["tag"], first["duty_flow [gpm]"]) == ("=1+1", pytest.approx(440.287))
    assert "Static head [m] = duty.static_head" in book.get_sheet_by_name("Reading").to_python()[0][0]


def test_json_is_what_select_gives(run, run_json, duties):
    printed = batch(run, duties, "out.json", "--format", "json", "--rank-by", "bep", "--set", "duty.npsha=9 m").stdout
    written = json.loads(duties.with_name("out.json").read_text())
    assert written == json.loads(printed)
    alone = run_json(
        "select --flow '100 m3/h' --head '40 m' --static-head '30 m' --npsha '9 m' --rank-by bep --limit 3"
    )
    assert len(alone["candidates"]) > 1
    assert (written["rows"][0]["candidates"], written["rows"][0]["duty"]) == (alone["candidates"], alone["duty"])
    assert [len(row["rejected"]) for row in written["rows"]] == [0, 0, 1, 0]


def test_the_library_reports_progress_and_returns_a_frozen_result(duties):
    seen = []
    result = pumpsel.batch(duties, progress=lambda _, done, total: seen.append((done, total)))
    assert seen == [(1, 4), (2, 4), (3, 4), (4, 4)]
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.rows[0].status = "error"


def test_a_row_that_the_engine_refuses_does_not_stop_the_others(duties):
    duties.write_text("Tag,Flow [m3/h],Head [m],Energy price\nA,100,40,\nB,100,40,0.1\n")
    first, second = pumpsel.batch(duties, rank_by="cost").rows
    assert (first.status, "cost.energy_price" in first.error, second.status) == ("error", True, "selected")


@pytest.mark.parametrize(
    ("name", "options", "problem"),
    [
        ("out.csv", ["--manufacturer", "Analitic"], 'Did you mean "Analytic"'),
        ("out.csv", ["--type", "screw"], "no type"),
        ("out.csv", ["--limit", "0"], "less than 1"),
        ("out.csv", ["--limit", "10000"], "at most 7500 a row"),
        ("out.csv", ["--rank-by", "cost"], "row 2: cost.energy_price"),
        ("out.pdf", [], ".csv, .xlsx or .json"),
        ("list.csv", [], "will not overwrite"),
    ],
)
def test_bad_options_write_nothing(run, duties, name, options, problem):
    duties.with_name("out.csv").write_text("yesterday")
    before = {file: file.read_bytes() for file in duties.parent.iterdir()}
    assert problem in batch(run, duties, name, *options, status=2).stderr
    assert {file: file.read_bytes() for file in duties.parent.iterdir()} == before


def test_a_suction_pressure_loads_the_casing_and_leaves_the_head_alone(duties):
    duties.write_text("Tag,Flow [m3/h],Head [m],Suction pressure [barg]\nA,100,40,6\n")
    (row,) = pumpsel.batch(duties).rows
    assert (row.duty.head_m, row.duty.static_head_m, row.warnings) == (
        40,
        0,
        ("NPSHa is not known without suction.level.",),
    )
    assert row.candidates[0].checks["pressure"].value == pytest.approx(6e5 + 998.2 * 9.80665 * 50, rel=1e-4)


def test_a_flange_pressure_beside_levels_is_not_dropped_in_silence(tmp_path):
    file = tmp_path / "duties.csv"
    header = "flow [m3/h],suction.level [m],discharge.level [m],Suction pressure [bar]"
    file.write_text(f"{header}\n90,1,31,2\n90,1,31,\n", encoding="utf-8")
    rows = pumpsel.batch(file, pumpsel.Catalog(tmp_path / "empty.duckdb")).rows
    assert [any("is not used beside levels" in text for text in row.warnings) for row in rows] == [True, False]
