"""Format 2 adds input power, overall efficiency, notes on curves and the record of starter pumps.

data/format-2.duckdb.gz holds data/format-2.csv and one starter pump. A second starter pump was removed from it.
"""

import gzip
from pathlib import Path

import duckdb
import numpy as np
import pytest

import pumpsel
from pumpsel.catalog.records import CurveNote, Quantity
from pumpsel.catalog.store import access
from pumpsel.catalog.store import transfer as store

DATA = Path(__file__).resolve().parent / "data"
LABEL = "=Ø210/190"
NOTES = (
    CurveNote(2900, None, 0.2, Quantity.HEAD, LABEL, True),
    CurveNote(2900, None, 0.2, Quantity.EFFICIENCY, LABEL, False),
)


@pytest.fixture
def catalog(tmp_path):
    path = tmp_path / "format-2.duckdb"
    path.write_bytes(gzip.decompress((DATA / "format-2.duckdb.gz").read_bytes()))
    return pumpsel.Catalog(path)


def rows(path, table):
    with duckdb.connect(str(path), read_only=True) as opened:
        return opened.sql(f"FROM {table} ORDER BY ALL").fetchall()


def test_a_stored_catalog_opens_whole(catalog):
    assert [model.notes for model in store.read(catalog.path).models] == [(), NOTES, ()]
    (point,) = pumpsel.curve("CIRCULATOR", catalog, flows=["4 m3/h"]).points
    assert (point.input_power_w, point.overall_efficiency) == pytest.approx((100, 0.435), rel=5e-3)
    assert pumpsel.curve("OBLIQUE", catalog, flows=["80 m3/h"]).points[0].efficiency == pytest.approx(0.75)
    assert rows(catalog.path, "starter") == [("generic", "es 4-100 2p", 1, False), ("generic", "es 4-80 2p", 1, True)]


def test_migration_keeps_every_row_and_the_catalog_then_takes_the_new_figures(released):
    tables = ("model", "attribute", "source", "finding", "point", "fit", "envelope")
    before = [rows(released, table) for table in tables]
    catalog = pumpsel.Catalog(released)
    assert len(catalog.models().models) == 6 and rows(released, "pumpsel") == [(2,)]
    for file in (released, released.with_name("pumps.duckdb.v1.bak")):
        assert [rows(file, table) for table in tables] == before
    assert catalog.import_files(DATA / "format-2.csv").written
    assert store.read(released, ["OBLIQUE"]).models[0].notes == NOTES


def test_a_read_only_catalog_of_format_1_is_read_as_it_is(released, monkeypatch):
    monkeypatch.setattr(access, "is_writable", lambda path: False)  # permissions do not bind an administrator
    before, catalog = released.read_bytes(), pumpsel.Catalog(released)
    assert catalog.show("PARABOLA").max_head_m == 50 and "PARABOLA" in catalog.export()
    assert pumpsel.curve("PARABOLA", catalog, flows=["100 m3/h"]).points[0].head_m == pytest.approx(40)
    assert released.read_bytes() == before and list(released.parent.iterdir()) == [released]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "json", "xlsx", "parquet"])
def test_the_new_columns_survive_export_and_import(catalog, tmp_path, suffix):
    catalog.export(file := tmp_path / f"all.{suffix}", units="us")
    (again := pumpsel.Catalog(tmp_path / "again.duckdb")).import_files(file)
    first, second = store.read(catalog.path), store.read(again.path)
    assert [model.notes for model in second.models] == [(), NOTES, ()]
    np.testing.assert_equal(vars(second.points), vars(first.points))


def test_the_new_columns_are_last_and_a_label_is_no_formula(catalog):
    text = catalog.export()
    assert text.splitlines()[0].endswith(",trim_label,corrected,input_power [kW],overall_efficiency [%]")
    assert f",'{LABEL},yes," in text and f",{LABEL}" not in text


def test_overall_efficiency_goes_to_epanet_and_back_with_no_motor(catalog, tmp_path):
    catalog.export(file := tmp_path / "pumps.inp", ["CIRCULATOR"])
    (again := pumpsel.Catalog(tmp_path / "again.duckdb")).import_files(file)
    (point,) = pumpsel.curve("CIRCULATOR", again, flows=["4 m3/h"]).points
    assert point.efficiency is None and point.overall_efficiency == pytest.approx(0.435, abs=0.003)
    assert "ESTIMATED FROM ONE POINT" in catalog.export(models="OBLIQUE", format="epanet")


def test_show_gives_the_notes(catalog, run):
    curves = [(c.quantity, c.trim_label, c.corrected, c.estimated) for c in catalog.show("OBLIQUE").curves]
    assert curves == [("head", LABEL, True, False), ("efficiency", LABEL, False, True), ("head", None, False, False)]
    assert "corrected" in run(f"catalog show OBLIQUE --db {catalog.path.as_posix()}").stdout
