"""The collections that ship, against other people's files, which are read in place."""

import re
import sqlite3
import tomllib
from contextlib import closing

import pytest

import pumpsel
from pumpsel.core.files import DATA
from pumpsel.importers.collections.fetch import fetch
from pumpsel.importers.collections.recipes import find_recipes


@pytest.fixture
def catalog(tmp_path):
    return pumpsel.Catalog(tmp_path / "catalog.duckdb")


def test_they_hold_pinned_addresses_and_no_curve(run_json):
    for recipe in find_recipes((), every=True):
        assert all(re.match(r"https://[^/]+/[^/]+/[^/]+/[0-9a-f]{40}/", file.address) for file in recipe.files)
        tables = tomllib.loads(recipe.path.read_text(encoding="utf-8"))["file"]
        assert not [curve for table in tables for curve in table.get("curve", ()) if {"values", "points"} & {*curve}]
    listed = run_json("catalog collections")["collections"]
    assert [each["name"] for each in listed] == ["fb-bombas", "hasemar-water", "schneider"]
    assert all(each["source"] and each["licence"] and each["size_bytes"] for each in listed)


def test_hashes_and_sizes_are_those_of_the_files(real):
    for recipe in find_recipes((), every=True):
        paths = fetch(recipe, real / "collections", lambda *_: None)
        assert {*paths} == {*(real / "collections" / recipe.name).iterdir()}
        assert [path.stat().st_size for path in paths] == [file.size for file in recipe.files]


def test_hasemar_water(catalog, real):
    report = catalog.add_collections("hasemar-water", folder=real / "collections")
    models = {model.model: model for model in catalog.models().models}
    assert len(models) == 48 and all(model.type for model in models.values())
    assert {finding.code for finding in report.findings} == {"left-out"}
    assert (models["25GS50"].type, models["18GS15"].speeds_rpm) == ("submersible", ())
    copied, sound, percent = (
        pumpsel.curve(name, catalog, flows=["20 gpm"]).points[0] for name in ("25GS50", "35GS30", "3642-1x1_25-3500")
    )
    assert (copied.head_m, copied.efficiency) == (pytest.approx(630 * 0.3048, rel=0.02), None)
    assert (sound.efficiency, percent.efficiency) == pytest.approx((0.62, 0.45), abs=0.02)

    address = f"{(real / 'collections/hasemar-water/water.db').as_uri()}?immutable=1"
    with closing(sqlite3.connect(address, uri=True)) as source:
        twins = source.execute("SELECT group_concat(model, '|') FROM pumps GROUP BY effArray HAVING count(*) > 1")
        with_efficiency = {model.model for model in report.models if model.curve_count > 1}
        kept = [with_efficiency & {*names.split("|")} for (names,) in twins]
    assert [names for names in kept if len(names) > 1] == [{"5SV-10", "5SV-11"}]  # which differ only in their stages


def test_schneider(catalog, real):
    report = catalog.add_collections("schneider", folder=real / "collections")
    types = {model.model: model.type for model in catalog.models("Schneider").models}
    assert len(types) == 12 and (types["BC98"], types["ME-1"]) == ("close coupled", "multistage")
    assert "power-balance" not in {finding.code for finding in report.findings}  # as it would be with a wrong unit


def test_a_size_in_both_fb_files_is_one_model_with_two_speeds(catalog, real, tmp_path):
    pytest.importorskip("pypdfium2")
    text = (DATA / "collections/fb-bombas.toml").read_text(encoding="utf-8")
    (short := tmp_path / "fb-bombas.toml").write_text(text.replace("[settings]", "[settings]\npage = 11"), "utf-8")
    report = catalog.add_collections(short, folder=real / "collections")
    (model,) = catalog.models().models
    assert (model.name, model.type, model.speeds_rpm) == ("FB Bombas FBCN 40-125", "end suction", (1750, 3500))
    assert len(catalog.show(model.name).sources) == 2
    assert {curve.speed_rpm for curve in catalog.show(model.name).curves if curve.quantity == "power"} == {3500}
    assert "The power at 1750 rpm is left out" in " ".join(finding.message for finding in report.findings)
