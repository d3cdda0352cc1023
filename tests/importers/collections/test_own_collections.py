"""Collections that a user writes: their settings, their rules, and their faults."""

import re
from pathlib import Path

import pytest

import pumpsel


@pytest.fixture
def catalog(tmp_path):
    return pumpsel.Catalog(tmp_path / "catalog.duckdb")


def found(report, code):
    return [(finding.model, finding.message) for finding in report.findings if finding.code == code]


def test_a_files_settings_outrank_the_collections_and_a_sidecar_is_not_read(catalog, recipe, tmp_path):
    bare = b"Q,H,Foo\n0,50,1\n50,47.5,1\n100,40,1\n150,27.5,1\n"
    more = 'settings = { model = "B", head_unit = "ft" }\n[settings]\nmodel = "A"\nflow_unit = "m3/h"\n'
    path = recipe({"a.csv": bare, "b.csv": bare}, f'{more}head_unit = "m"\ncolumn.Foo = "ignore"\n')
    (tmp_path / "a.csv.toml").write_text("stages = 3\n", encoding="utf-8")
    report = catalog.add_collections(path)
    assert [model.max_head_m for model in catalog.models().models] == pytest.approx([50, 15.24])
    assert [finding.code for finding in report.findings] == ["setting-unused"]
    assert "a.csv.toml" in report.findings[0].message


def test_the_advised_settings_cure_when_they_are_copied_into_the_file(run, recipe):
    files = {"a.csv": b"Q,H\n0,50\n50,47.5\n100,40\n150,27.5\n"}
    said = " ".join(run(["catalog", "add", str(recipe(files))], 2).stderr.split())
    assert "--set" not in said and "under [settings]" in said
    lines = re.findall(r'\w+ = "[^"]+"', said.partition("Give all")[2])
    assert len(lines) == 3
    run(["catalog", "add", str(recipe(files, "\n".join(["[settings]", *lines])))])


def test_rules_give_types_and_attributes_in_their_order(catalog, recipe, curves):
    rules = """
        [settings]
        manufacturer = "Acme"
        [[model]]
        names = "*"
        type = "Monobloc"
        [[model]]
        names = ["acme b?", "C [1]"]
        type = "in line"
        max_pressure = "16 bar"
        price = 1200
    """
    assert not catalog.add_collections(recipe({"a.csv": curves("A", "B1", "C [1]")}, rules)).findings
    assert [model.type for model in catalog.models().models] == ["close coupled", "in-line", "in-line"]
    assert catalog.show("B1").to_dict()["attributes"] == {"max_pressure_pa": 1.6e6, "price": 1200}


def test_what_is_left_out_is_reported_and_not_stored(catalog, recipe, curves):
    rules = "".join(
        f'[[model]]\nnames = "{name}"\nleave_out = "{part}"\nreason = "Wrong."\n{more}\n'
        for name, part, more in [
            ("A", "efficiency", 'at_speed = "1450 rpm"'),
            ("B", "head", 'at_speed = "1450 rpm"'),
            ("C", "model", ""),
            ("D", "speed", ""),
            ("D", "efficiency", 'at_speed = "980 rpm"'),
            ("Pump E", "model", ""),
        ]
    )
    files = {"fast.csv": curves("A", "B", "C", "D", "Pump F"), "slow.csv": curves("A", "B", speed=1450)}
    report = catalog.add_collections(recipe(files, rules))
    speeds = {model.model: model.speeds_rpm for model in catalog.models().models}
    assert speeds == {"A": (1450, 2900), "B": (2900,), "D": (), "Pump F": (2900,)}
    assert [model.curve_count for model in report.models] == [3, 2, 2, 2]
    assert found(report, "left-out") == [
        ("A", "The efficiency at 1450 rpm is left out. Wrong."),
        ("B", "The head at 1450 rpm is left out. Wrong."),
        ("C", "The model is left out. Wrong."),
        ("D", "The speed is left out. Wrong."),
    ]
    no_curve, no_model = (message for _, message in found(report, "rule-unused"))
    assert "model 5: D has no curve at 980 rpm" in no_curve and 'Did you mean "Pump F"?' in no_model


def test_models_with_errors_are_left_out(run, run_json, recipe, curves):
    bad = {"bad.csv": curves("Bad", scale=1.24)}
    assert "Nothing was written" in run(["catalog", "add", str(recipe(bad))], 1).stdout
    said = run(["catalog", "add", str(recipe(bad | {"a.csv": curves("A")}))]).stdout
    assert "Models added: 1. Left out for errors: 1." in said and "efficiency-too-high" in said
    assert [model["model"] for model in run_json("catalog list")["models"]] == ["A"]


@pytest.mark.parametrize(("part", "status"), [("model", 2), ("head", 1)])
def test_leaving_out_everything_writes_nothing(part, status, run, recipe, curves, tmp_path):
    path = recipe({"a.csv": curves("A")}, f'[[model]]\nnames = "*"\nleave_out = "{part}"\nreason = "Wrong."')
    run(["catalog", "add", str(path)], status)
    assert not (tmp_path / "catalog.duckdb").exists()


def test_of_two_collections_with_one_model_the_later_counts(catalog, recipe, curves):
    first, second = recipe({"a.csv": curves("A", "B")}), recipe({"b.csv": curves("a", speed=1450)}, name="later")
    report = catalog.add_collections([first, second, first])
    assert [(each.name, each.model_count) for each in report.collections] == [("office", 1), ("later", 1)]
    assert catalog.models().models[0].speeds_rpm == (1450,)
    assert found(report, "left-out") == [("A", "The model of office is left out. later has it too.")]


def test_an_offices_folder_is_listed_and_added_by_name(run, run_json, recipe, curves, tmp_path, monkeypatch):
    for name in ("fb-bombas", "hasemar-water", "schneider", "Office"):
        recipe({f"{name}.csv": curves(name)}, name=name)
    monkeypatch.setenv("PUMPSEL_COLLECTIONS", str(tmp_path))

    def counts():
        return [each["model_count"] for each in run_json("catalog collections")["collections"]]

    run("catalog add OFFICE")
    assert counts() == [0, 0, 0, 1]
    run("catalog add --all")
    run("catalog remove schneider")
    assert counts() == [1, 1, 0, 1]


def test_a_chart_takes_its_corrections(catalog, recipe):
    pytest.importorskip("pypdfium2")
    chart = (Path(__file__).parents[3] / "examples/chart.pdf").read_bytes()
    values = '[["0 m3/h", "50 m"], ["50 m3/h", "47.5 m"], ["100 m3/h", "40 m"]]'
    catalog.add_collections(recipe({"chart.pdf": chart}, f'[[file.curve]]\nmodel = "Extra"\nvalues = {values}'))
    assert pumpsel.curve("Extra", catalog, flows=["100 m3/h"]).points[0].head_m == pytest.approx(40)


FILE = '[[file]]\nname = "a.csv"\n'
MODEL = f'{FILE}[[model]]\nnames = "A"\n'


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("title = ", "", "not valid TOML"),
        ('[duty]\nflow = "1 m3/h"', "", "it is no collection"),
        ("file = []", "file", "empty"),
        ('[file]\nname = "a.csv"', "file", "[[file]]"),
        (FILE + FILE.replace("a.csv", "A.csv"), "file", "twice"),
        (f'license = "MIT"\n{FILE}', "license", 'Did you mean "licence"?'),
        (f"title = 3\n{FILE}", "title", "quotes"),
        ("[[file]]", "file 1, name", "missing"),
        *((f"[[file]]\nname = '{n}'", "name", "or below it") for n in ("../a", "/a", r"b\a", "C:a", "nul.csv", "*")),
        *((f'address = "{a}"\n{FILE}', "address", "https://") for a in ("file:///a", "http://[", "http://u:p@h/")),
        (f'address = "http://pumps.invalid"\n{FILE}', "file 1, sha256", "sha256sum"),
        (f'{FILE}sha256 = "abc"', "file 1, sha256", "64"),
        (f'{FILE}bytes = "3"', "file 1, bytes", "whole number"),
        (f'{FILE}settings = {{ sped = "1 rpm" }}', "file 1, settings.sped", 'Did you mean "speed"?'),
        (f"{FILE}[[model]]\nprice = 1", "model 1, names", "missing"),
        (f'{MODEL}leave_out = "power"', "model 1, reason", "Say why"),
        (f'{MODEL}leave_out = "flow"', "model 1, leave_out", "efficiency"),
        (f'{MODEL}at_speed = "1450 rpm"', "model 1, at_speed", "Remove it"),
        (f"{MODEL}max_pressure = 16", "model 1, max_pressure", "no unit"),
        (f"{MODEL}price = -1", "model 1, price", "above zero"),
        (f'{MODEL}max_pressure = "16 bar abs"', "model 1, max_pressure", "a gauge pressure"),
        pytest.param(FILE + "# a comment\n" * 100_000, "", "the limit is", id="large"),
    ],
)
def test_a_faulty_collection_is_refused_at_its_place(text, place, words, catalog, tmp_path):
    (path := tmp_path / "own.toml").write_text(text, encoding="utf-8")
    with pytest.raises(pumpsel.InputError) as error:
        catalog.add_collections(path)
    assert error.value.place.startswith(str(path)) and error.value.place.endswith(place)
    assert words in error.value.problem


@pytest.mark.parametrize(
    ("line", "words"), [("", "--all"), ("shneider", 'Did you mean "schneider"?'), ("none.toml", "no such file")]
)
def test_an_unknown_collection(line, words, run):
    assert words in " ".join(run(f"catalog add {line}", 2).stderr.split())


def test_only_a_selection_with_no_published_pump_mentions_collections(run, recipe, curves):
    for origin, mentioned in (("modelled", True), ("published", False)):
        run(["catalog", "add", str(recipe({"a.csv": curves(origin)}, f'[settings]\norigin = "{origin}"'))])
        said = " ".join(run("select --flow '100 m3/h' --head '40 m'").stdout.split())
        assert ("`pumpsel catalog collections`" in said) == mentioned


def test_a_published_pump_that_just_misses_is_no_reason_to_mention_collections(run, recipe, curves):
    run(["catalog", "add", str(recipe({"a.csv": curves("A")}))])
    near, far = (" ".join(run(f"select --flow '100 m3/h' --head '{head} m'", 1).stdout.split()) for head in (42, 400))
    assert "The only model that was searched does not pass." in near
    assert "`pumpsel catalog collections`" in far and "`pumpsel catalog collections`" not in near
