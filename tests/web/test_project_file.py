import copy
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpsel.project import keys
from pumpsel.project.values import read_value
from pumpsel.web.page import form
from pumpsel.web.page.project_file import open_file, to_toml

EXAMPLES = sorted((Path(__file__).resolve().parents[2] / "examples").glob("*.toml"))

COMMENTED = """\
# Revision B
name = "Main #2"  # from the drawing

[duty]
flow = "100 m3/h"  # peak

[discharge]
level = ["18 m", "22 m"]

[[discharge.pipe]]  # in the station
diameter = "150 mm"
fittings = { elbow_90 = 2 }

[[discharge.pipe]]
diameter = "200 mm"  # surveyed
k = 2.0

[site]
altitude = "10 m"
"""


def opened(text):
    return open_file("a.toml", text.encode())["project"]


@pytest.mark.parametrize(
    "text",
    [COMMENTED, COMMENTED.replace("\n", "\r\n"), *(path.read_text(encoding="utf-8") for path in EXAMPLES)],
    ids=["commented", "windows", *(path.name for path in EXAMPLES)],
)
def test_an_unchanged_project_is_saved_as_it_was(text):
    assert to_toml(opened(text), text) == text
    assert tomllib.loads(to_toml(opened(text))) == tomllib.loads(text)


def test_an_edit_changes_only_its_value():
    tables = opened(COMMENTED)
    tables["duty"]["flow"] = "30 L/s"
    tables["discharge"]["pipe"][1]["diameter"] = "8 in"
    assert to_toml(tables, COMMENTED) == COMMENTED.replace("100 m3/h", "30 L/s").replace("200 mm", "8 in")


def test_comments_stay_with_their_pipe_and_none_is_lost():
    tables = opened(COMMENTED)
    del tables["discharge"]["pipe"][0]
    text = to_toml(tables, COMMENTED)
    assert '[[discharge.pipe]]\ndiameter = "200 mm"  # surveyed\n' in text
    assert text.endswith("# Comments that lost their place:\n# in the station\n")


def test_a_file_that_only_pumpsel_forgives_keeps_its_values_and_comments():
    text = "[Duty]\nFlow = 100 m3/h  # peak\nhead = “40 m”\n"
    saved = to_toml(opened(text), text)
    assert tomllib.loads(saved) == {"duty": {"flow": "100 m3/h", "head": "40 m"}}
    assert "# peak" in saved


_WORDS = st.text(min_size=1, max_size=8)
_PIPES = st.lists(st.dictionaries(st.sampled_from(["name", "k", "length"]), _WORDS | st.integers(0, 9)), max_size=3)


@given(pipes=_PIPES, suction=_PIPES, name=_WORDS, keep=st.booleans())
def test_any_edit_reads_back_and_keeps_every_comment(pipes, suction, name, keep):
    tables = opened(COMMENTED) | {"tag": name, "suction": {"level": name} | ({"pipe": suction} if suction else {})}
    tables["discharge"]["pipe"] = pipes + tables["discharge"]["pipe"][keep:]
    text = to_toml(copy.deepcopy(tables), COMMENTED)
    assert tomllib.loads(text) == tables
    assert text.startswith("# Revision B")
    assert all(comment in text for comment in ("# from the drawing", "# peak", "# in the station", "# surveyed"))


@pytest.mark.parametrize(
    ("data", "said"),
    [(b"[duty]\nflw = 1", 'Did you mean "flow"'), (b"[duty", "not valid TOML"), (b"#" * 300_000, "larger than")],
    ids=["key", "syntax", "size"],
)
def test_a_file_that_cannot_be_shown_is_refused(client, data, said):
    response = client.post("/private/open?name=a.toml", content=data)
    (error,) = response.json()["errors"]
    assert error["place"].startswith("a.toml")
    assert said in error["problem"]


def test_values_that_json_lacks_are_opened_as_text(client):
    data = b"name = 2024-05-01\n[duty]\nflow = inf\nhead = 9007199254740993"
    project = client.post("/private/open?name=a.toml", content=data).json()["project"]
    assert project == {"name": "2024-05-01", "duty": {"flow": "inf", "head": "9007199254740993"}}


def fields(section, path=()):
    yield from ((".".join(path), field) for field in section["fields"])
    for inner in section["sections"]:
        yield from fields(inner, (*path, inner["name"]))


def test_a_new_key_and_a_new_section_appear_in_the_form(monkeypatch):
    monkeypatch.setitem(keys.SECTIONS, "seal", {"flush_flow": keys.Key("flow", "2 L/min", "Flush")})
    described = {(section, field["name"]): field for section, field in fields(form.describe(""))}
    assert set(described) == {(section, name) for section in keys.SECTIONS for name in keys.SECTIONS[section]}
    assert (described["seal", "flush_flow"]["label"], described["seal", "flush_flow"]["usual"]["metric"]) == (
        "Flush flow",
        "L/min",
    )


def test_every_unit_offered_is_understood():
    for section, field in fields(form.describe("")):
        key = keys.SECTIONS[section][field["name"]]
        for unit in field["units"]:
            assert read_value(keys.Key(key.kind, key.example, ""), f"2 {unit}", field["name"])
        needs_unit = key.kind not in ("text", "counts", "words") and key.pair != "must" and " " in key.example
        assert field["units"] or not needs_unit, field["name"]
        assert not field["units"] or set(field["usual"].values()) <= set(field["units"])


def test_a_stock_profile_and_rows_replace_each_other_in_a_saved_file():
    stock, rows = {"flow": "9 L/s", "profile": "heating"}, {"flow": "9 L/s", "profile": [{"flow": "4 L/s", "hours": 9}]}
    text = to_toml({"duty": rows}, '[duty]\nflow = "9 L/s"  # peak\nprofile = "heating"\n')
    assert (tomllib.loads(text), '"9 L/s"  # peak' in text) == ({"duty": rows}, True)
    text = to_toml({"duty": stock}, text)
    assert (tomllib.loads(text), '"9 L/s"  # peak' in text) == ({"duty": stock}, True)
