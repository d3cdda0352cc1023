"""Import, list, show, export, remove and audit, as a user runs them."""

import csv
import dataclasses
import hashlib
import io
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import numpy as np
import pytest

import pumpsel
from pumpsel.catalog.store import transfer as store
from pumpsel.catalog.store.connection import literal

ROOT = Path(__file__).resolve().parents[3]
ANALYTIC = ROOT / "tests/data/analytic.csv"
HEADER = "manufacturer,model,speed [rpm],diameter [mm],flow [m3/h],head [m]\n"


def pump(name, maker="Acme", shutoff=50):
    return "".join(f"{maker},{name},2900,200,{q},{shutoff * (1 - q * q / 25000)}\n" for q in (0, 50, 100))


@pytest.fixture
def table(tmp_path):
    def write(*pumps):
        (tmp_path / "pumps.csv").write_text(HEADER + "".join(pumps), "utf-8")
        return (tmp_path / "pumps.csv").as_posix()

    return write


def content(path):
    records = store.read(path)
    points = [np.nan_to_num(column, nan=-1).tolist() for column in vars(records.points).values()]
    return [dataclasses.replace(model, sources=()) for model in records.models], points


def test_show_has_the_exact_parabola_and_its_source(run, run_json):
    run(["import", str(ANALYTIC)])
    shown = run_json("catalog show 'analytic parabola'")
    head = shown["curves"][0]
    assert (head["quantity"], head["diameter_m"], head["max_flow_m3_s"]) == ("head", 0.2, 0.05)
    assert (head["point_count"], head["degree"]) == (10, 2)
    points = run_json("curve 'analytic parabola' --flow '0 m3/h' --flow '90 m3/h' --flow '180 m3/h'")["points"]
    assert [point["head_m"] for point in points] == pytest.approx([50, 41.9, 17.6], abs=1e-9)  # 50 − Q²/1000
    assert shown["sources"][0]["sha256"] == hashlib.sha256(ANALYTIC.read_bytes()).hexdigest()


def test_importing_again_replaces_the_model_in_every_table(run, run_json, table, tmp_path):
    run(["import", table(pump("A1"), pump("B2"))])
    run(["import", table(pump("a1", "ACME", 45))])
    assert [(m["model"], m["max_head_m"]) for m in run_json("catalog list")["models"]] == [("a1", 45), ("B2", 50)]
    with duckdb.connect(str(tmp_path / "catalog.duckdb")) as connection:
        counts = [len(connection.sql(f"FROM {name}").fetchall()) for name in ("point", "fit", "envelope", "source")]
        assert counts == [6, 2, 2, 2]
        assert connection.sql("SELECT count(stages) FROM fit").fetchall()[0] == (0,)  # NULL, not NaN
        assert connection.sql("FROM duckdb_columns() WHERE data_type = 'FLOAT' AND NOT internal").fetchall() == []


def test_importing_again_and_again_reuses_the_room(table, tmp_path):
    catalog, sizes = pumpsel.Catalog(tmp_path / "catalog.duckdb"), []
    report = catalog.import_files(table(*(pump(f"P{at}", shutoff=40 + at / 997) for at in range(2000))))
    for _ in range(12):
        sizes.append(catalog.path.stat().st_size)
        store.write(catalog.path, report.records, report.fits)
    assert max(sizes[6:]) <= max(sizes[:6]) <= 2 * sizes[0]


def test_duckdb_draws_no_progress_bar_in_an_interactive_python():
    code = """
import duckdb
from pumpsel.catalog.store.connection import open_database
for opened in (duckdb.connect(), open_database()):
    print(*opened.sql("SELECT current_setting('enable_progress_bar')").fetchall()[0])
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "True\nFalse\n"


def test_names(run, table):
    run(["import", table(pump("A1"), pump("A1", "Other"), pump("O'Brien; DROP TABLE model"))])
    assert "Acme A1" in run("catalog show 'acme  a1'").stdout
    assert "O'Brien" in run(["catalog", "show", "o'brien; drop table model"]).stdout
    assert '"Acme A1", "Other A1"' in run("catalog show a1", 2).stderr
    assert 'Nearest: "Other A1"' in run("catalog show 'Othr A1'", 2).stderr
    assert duckdb.sql(f"SELECT {literal(chr(39) + chr(92))}").fetchall()[0] == ("'\\",)


def test_filters(run, run_json):
    run("import data/catalogs")
    assert len(run_json("catalog list --manufacturer PEDROLLO")["models"]) == 9
    (turbine,) = run_json("catalog list --type Vertical-Turbine")["models"]
    assert (turbine["model"], turbine["per_stage"]) == ("11H", True)


def test_remove_takes_all_or_none(run, run_json, table):
    run(["import", table(pump("A1"), pump("B2"), pump("C3"))])
    run("catalog remove A1 nothing", 2)
    assert run("catalog remove b2 c3").stdout == "Removed Acme B2.\nRemoved Acme C3.\n"
    assert [model["model"] for model in run_json("catalog list")["models"]] == ["A1"]


def test_queries_and_dry_runs_create_no_file(run, run_json, table, tmp_path):
    assert run_json("catalog list") == {"models": []}
    assert run_json("catalog audit") == {"models": [], "findings": []}
    assert "empty" in run("catalog remove A1", 2).stderr
    assert "does not exist" in run("catalog export", 2).stderr
    shown = " ".join(run(["import", table(pump("A1")), "--dry-run"]).stdout.split())
    assert all(words in shown for words in ("long table", "flow [m3/h]", "m³/h", "A1", "nothing was written"))
    assert not (tmp_path / "catalog.duckdb").exists()


def test_an_error_stops_the_import_unless_skipped_or_forced(run, run_json, table):
    file = table(pump("GOOD"), pump("BAD", shutoff=500))

    def stored():
        return {model["model"]: model["error_count"] for model in run_json("catalog list")["models"]}

    refused = run_json(f"import '{file}'", 1)
    assert {(f["model"], f["severity"]) for f in refused["findings"]} == {("BAD", "error")} and stored() == {}
    run(["import", file, "--skip-bad", "--force"], 2)
    assert "Left out for errors: 1" in run(["import", file, "--skip-bad"]).stdout
    assert stored() == {"GOOD": 0}
    assert run_json("curve GOOD --flow '0 m3/h'")["points"][0]["head_m"] == pytest.approx(50)
    run("catalog audit")
    run(["import", file, "--force"])
    assert stored() == {"GOOD": 0, "BAD": 1}
    assert refused["findings"][0]["code"] in str(run_json("select --flow '50 m3/h' --head '450 m'")["candidates"][0])
    assert run_json("catalog show BAD")["findings"] == run_json("catalog audit", 1)["findings"] == refused["findings"]


def test_skipping_keeps_each_fit_with_its_model(run, run_json, table):
    run(["import", table(pump("BAD", shutoff=500), pump("B", shutoff=44), pump("C", shutoff=48)), "--skip-bad"])
    assert run_json("curve C --flow '0 m3/h'")["points"][0]["head_m"] == pytest.approx(48)


def test_a_model_without_a_head_curve_cannot_be_forced(run_json, table):
    report = run_json(f"import '{table('Acme,DOT,2900,200,10,50')}' --force", 1)
    assert [finding["code"] for finding in report["findings"]] == ["no-head-curve"] and not report["written"]


@pytest.fixture(scope="module")
def full(tmp_path_factory, starter):
    """Published and modelled pumps, and awkward names."""
    folder = tmp_path_factory.mktemp("full")
    shutil.copy(starter, folder / "full.duckdb")
    catalog = pumpsel.Catalog(folder / "full.duckdb")
    catalog.remove([model.model for model in catalog.models("Generic").models][3:-3])
    names = ["'=1+1", "'+A", "'-B", "'@C", "''=D", "007", "NA", "1.200", '"a, ""b"""', "Ñandú 水", "#5", "Total", "'-"]
    (folder / "odd.csv").write_text(HEADER + pump("007", "") + "".join(map(pump, names)), "utf-8")
    assert len(catalog.import_files(folder / "odd.csv").models) == len(names) + 1
    return catalog


@pytest.mark.parametrize(
    ("suffix", "units"),
    [("csv", "metric"), ("csv", "us"), ("tsv", "us"), ("json", "metric"), ("xlsx", "us"), ("parquet", "metric")],
)
def test_an_export_imports_back_to_the_same_catalog(full, tmp_path, suffix, units):
    full.export(tmp_path / f"all.{suffix}", units=units)
    report = pumpsel.Catalog(tmp_path / "again.duckdb").import_files(tmp_path / f"all.{suffix}")
    assert report.written and not [finding for finding in report.findings if not finding.model]
    assert content(tmp_path / "again.duckdb") == content(full.path)


def test_exports_keep_formulas_as_text(full, tmp_path):
    import openpyxl

    names = {row["model"] for row in csv.DictReader(io.StringIO(full.export()))}
    assert {"'=1+1", "'+A", "'-B", "'@C"} <= names and not any(name[0] in "=+-@" for name in names)
    full.export(tmp_path / "a.xlsx", "=1+1")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_modelled_pumps_are_marked_everywhere(full, run):
    name = full.models("Generic").models[0].model
    for command in (["list"], ["show", name], ["export", name, "--format", "epanet"]):
        assert "not a product" in " ".join(run(["catalog", *command, "--db", str(full.path)]).stdout.split()).replace(
            "not products", "not a product"
        )
    for command in (["list", "--format", "csv"], ["show", name, "--format", "csv"], ["export", name]):
        assert ",modelled," in run(["catalog", *command, "--db", str(full.path)]).stdout


def test_export_writes_only_the_named_models(run, table, tmp_path):
    run(["import", table(pump("A1"), pump("B2"))])
    run(["catalog", "export", "A1", "-o", str(tmp_path / "out.csv")])
    assert (tmp_path / "out.csv").read_text("utf-8") == HEADER + pump("A1").replace(".0\n", "\n")


def test_epanet_curves_fall_and_import_back(run, run_json, tmp_path):
    run(["import", str(ANALYTIC)])
    run(["catalog", "export", "-o", str(tmp_path / "a.inp")])
    lines = [line.split() for line in (tmp_path / "a.inp").read_text("utf-8").splitlines()]
    droop = [float(words[2]) for words in lines if words[:1] == ["DROOP"]]
    assert len(droop) > 3 and (np.diff(droop) < 0).all()
    # PARABOLA's best 80 % takes 14 kW, and a premium four-pole motor of 15 to 20 hp has 92.4 to 93.0 %.
    assert 0.924 * 79.8 < max(float(words[2]) for words in lines if words[:1] == ["PARABOLA_E"]) < 0.93 * 80
    run(["import", str(tmp_path / "a.inp"), "--set", "manufacturer=Back"])
    (point,) = run_json("curve 'Back PARABOLA' --flow '100 m3/h'")["points"]
    assert (point["head_m"], point["efficiency"]) == pytest.approx((40, 0.79339), rel=1e-3)


@pytest.mark.parametrize(("name", "start"), [("p.png", b"\x89PNG"), ("p.pdf", b"%PDF")])
def test_a_refused_import_still_gets_its_preview(run, table, tmp_path, name, start):
    run(["import", table(pump("$x^$"), pump("BAD", shutoff=500)), "--preview", str(tmp_path / name)], 1)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_bad_preview_name_is_refused_before_the_import(run, table, tmp_path):
    run(["import", table(pump("A1")), "--preview", str(tmp_path / "p.doc")], 2)
    assert not (tmp_path / "catalog.duckdb").exists()


def test_listing_loads_no_heavy_library(full):
    code = "import sys, pumpsel; c = pumpsel.Catalog(sys.argv[1]); c.models('x'); c.show('11H'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code, full.path], capture_output=True, text=True, check=True).stdout
    assert not {"pandas", "sqlmodel", "scipy"} & set(loaded.split())
