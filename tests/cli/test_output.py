"""What the commands print, on the starter catalog. Each command's own answers are tested with its folder."""

import csv
import re

import pytest


@pytest.fixture
def on_starter(run, starter, monkeypatch):
    monkeypatch.setenv("PUMPSEL_DB", str(starter))


def test_the_study_of_sizes_says_of_its_pumps_what_select_says(run, on_starter):
    text = " ".join(run("pipeline size examples/economic-size.toml").stdout.split())
    assert re.search(r"Generic [\w -]+\*", text)
    assert "Not checked, for lack of data" in text
    turbines = run("pipeline size examples/economic-size.toml --type 'vertical turbine'").stdout
    assert re.search(r"10 in[^:]*: It is a well pump", " ".join(turbines.split()))


def test_the_order_says_that_modelled_pumps_come_last(run, on_starter):
    assert "after published pumps" in " ".join(run("select examples/drive.toml").stdout.split())
    assert "after published" not in " ".join(run("select examples/drive.toml --manufacturer Generic").stdout.split())


@pytest.mark.parametrize(
    "line",
    [
        "system examples/acid-water.toml",
        "curve 11H",
        "select examples/acid-water.toml",
        "pipeline size examples/economic-size.toml",
        "pipeline sump examples/sump.toml",
        "pipeline surge examples/surge.toml",
        "catalog list",
    ],
)
def test_csv_headers_are_keys_with_a_unit(run, on_starter, line):
    header = next(csv.reader(run(f"{line} --format csv").stdout.splitlines()))
    assert [name for name in header if not re.fullmatch(r"[a-z_]+( \[.+\])?", name)] == []


def test_export_takes_its_file_from_one_option_and_says_so(run, on_starter, tmp_path):
    assert "goes after -o" in run(["catalog", "export", str(tmp_path / "out.csv")], 2).stderr
    assert not (tmp_path / "out.csv").exists()
    assert "-o" not in run("catalog export absent", 2).stderr
