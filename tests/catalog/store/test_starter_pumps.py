"""A later release's starter pumps reach the default catalog, and spare what its user imported or removed."""

import tomllib

import duckdb
import numpy as np
import pytest

import pumpsel
from pumpsel.catalog.records import Model, Points, Records
from pumpsel.catalog.store import connection, starter_pumps
from pumpsel.core.files import DATA
from pumpsel.importers import starter

EDITIONS = {1: (294, 39113, 72995.2412), 2: (619, 83963, 149848.8373)}
"""For each edition: its models, its points, and a sum of their figures."""


def test_a_change_to_the_starter_pumps_is_a_new_edition():
    records = starter.starter_records()
    figures = [*records.points.flow, *records.points.value, *(x for m in records.models for x in m.attributes.values())]
    found = len(records.models), len(records.points), float(np.log1p(np.abs(figures)).sum())
    assert found == pytest.approx(EDITIONS[starter_pumps.EDITION], abs=1e-3), "Raise EDITION, and add its figures here."
    first = tomllib.loads((DATA / "first-starter-pumps.toml").read_text("utf-8"))
    assert sum(map(len, first.values())) == EDITIONS[1][0]


def pump(name, shutoff):
    blank, zeros = np.full(3, np.nan), np.zeros(3, dtype=int)
    points = Points(zeros, blank, blank, blank, zeros, np.array([0, 0.01, 0.02]), shutoff * np.array([1, 0.9, 0.6]))
    return Records((Model("Generic", name, origin="modelled"),), points)


@pytest.fixture
def release(tmp_path, monkeypatch):
    """Opens the default catalog as a release does that has this edition, with these pumps and their shut-off heads."""
    monkeypatch.delenv("PUMPSEL_DB", raising=False)
    monkeypatch.setattr(connection, "default_path", lambda: tmp_path / "pumps.duckdb")

    def open_default(edition, pumps):
        monkeypatch.setattr(starter_pumps, "EDITION", edition)
        monkeypatch.setattr(starter, "starter_records", lambda: Records.join(*(pump(*each) for each in pumps.items())))
        return pumpsel.Catalog()

    return open_default


def import_own(catalog, name, shutoff):
    file = catalog.path.with_name("own.csv")
    file.write_text(f"flow [m3/h],head [m]\n0,{shutoff}\n30,{0.9 * shutoff}\n60,{0.6 * shutoff}", "utf-8")
    assert catalog.import_files(file, {"manufacturer": "GENERIC", "model": name}).written


def test_new_and_untouched_pumps_are_given_and_the_users_are_spared(release, shutoffs):
    first = dict.fromkeys(("KEPT", "REPLACED", "REMOVED", "RETIRED"), 10)
    catalog = release(1, first)
    import_own(catalog, "REPLACED", 77)
    import_own(catalog, "OWN", 88)
    catalog.remove("REMOVED")
    second = dict.fromkeys(("KEPT", "REPLACED", "REMOVED", "OWN", "NEW"), 20)
    assert shutoffs(release(2, second).path) == {"KEPT": 20, "REPLACED": 77, "RETIRED": 10, "OWN": 88, "NEW": 20}
    catalog.remove(["OWN", "NEW"])
    assert shutoffs(release(3, dict.fromkeys(second, 30)).path) == {"KEPT": 30, "REPLACED": 77, "RETIRED": 10}


def test_the_same_or_an_earlier_release_and_a_named_catalog_change_nothing(release):
    path = release(2, {"A": 10}).path
    before = path.read_bytes()
    release(2, {"B": 10}), release(1, {"C": 10})
    starter_pumps.EDITION = 3  # restored with the fixture's own change
    pumpsel.Catalog(path).models()
    assert path.read_bytes() == before


def test_a_catalog_of_format_1_keeps_its_removals(release, shutoffs):
    kept, replaced, removed = "ES 4-80 2P", "ES 4-100 2P", "ES 4-125 2P"
    catalog = release(1, dict.fromkeys((kept, replaced, removed), 10))
    import_own(catalog, replaced, 77)
    catalog.remove(removed)
    with duckdb.connect(str(catalog.path)) as opened:
        opened.execute("DROP TABLE starter; DROP TABLE note; UPDATE pumpsel SET format_version = 1")
    release(2, dict.fromkeys((kept, replaced, removed, "NEW"), 20))
    assert shutoffs(catalog.path) == {kept: 20, replaced: 77, "NEW": 20}


def test_a_damaged_default_catalog_is_reported_when_it_is_used(release, tmp_path):
    (tmp_path / "pumps.duckdb").write_text("no catalog", "utf-8")
    catalog = release(2, {"A": 10})
    with pytest.raises(pumpsel.CatalogError, match="not a pumpsel catalog"):
        catalog.models()
