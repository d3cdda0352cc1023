"""The program as a user meets it: installed elsewhere, on any console, and quick to start."""

import csv
import io
import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

SELECT = ("select", "examples/acid-water.toml")


def test_select_loads_no_slow_library(process):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    done = process(*SELECT, before=report)
    loaded = {name.split(".")[0] for name in done.stderr.decode().split()}
    assert (done.returncode, "duckdb" in loaded) == (0, True)
    assert not loaded & {"pandas", "scipy", "sqlmodel", "sqlalchemy", "pydantic", "matplotlib", "CoolProp", "wntr"}
    assert not loaded & {"pooch", "requests"}


@pytest.fixture(scope="module")
def marks(process):
    """The question marks that belong to the text."""
    return process("select", "examples/deep-well.toml", PYTHONIOENCODING="utf-8").stdout.count(b"?")


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_any_console_gets_readable_text(process, marks, encoding):
    done = process("select", "examples/deep-well.toml", PYTHONIOENCODING=encoding)
    text = done.stdout.decode(encoding)
    assert (done.returncode, "Fairbanks Morse 11H" in text, text.count("?")) == (0, True, marks)
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("form", ["table", "json", "csv"])
def test_every_format_marks_modelled_pumps(starter, run, form):
    for line in ('select --flow "120 m3/h" --head "45 m"', "curve {}", "check {} --flow 120m3/h --head 45m --trim"):
        first = json.loads(run(f"select --flow 120m3/h --head 45m --db {starter.as_posix()} --format json").stdout)
        name = repr(first["candidates"][0]["model"])
        text = run(f"{line.format(name)} --db {starter.as_posix()} --format {form}").stdout
        assert "not a product" in " ".join(text.split()) or "not products" in " ".join(text.split())


def test_csv_is_in_the_units_asked_for(starter, run):
    text = run(f"select examples/acid-water.toml --db {starter.as_posix()} --format csv --units us").stdout
    first = next(csv.DictReader(io.StringIO(text)))
    assert (first["rank"], first["model"], first["motor [hp]"]) == ("1", "IC 200-150-400", "200")
    assert float(first["flow [gpm]"]) == pytest.approx(1800)


def test_a_wheel_answers_outside_the_checkout(root, tmp_path):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(root, source, ignore=shutil.ignore_patterns(".*", "build", "tests", "*.egg-info", "__pycache__"))
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, source], check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(target)
    folders = [path.parent for path in source.glob("*/__init__.py") if path.parent.name != "pumpsel"]
    files = [path for folder in [*folders, source / "data"] for path in folder.rglob("*") if path.is_file()]
    assert [path for path in files if not (target / "pumpsel" / path.relative_to(source)).exists()] == []

    home = dict.fromkeys(("HOME", "XDG_DATA_HOME", "LOCALAPPDATA"), str(tmp_path / "home"))
    env = {name: value for name, value in os.environ.items() if name != "PUMPSEL_DB"} | home
    code = "import pumpsel.cli.main as m, sys; print(m.__file__, file=sys.stderr); m.main()"
    words = ["select", "--flow", "120 m3/h", "--head", "45 m", "--format", "json"]
    done = subprocess.run([sys.executable, "-c", code, *words], cwd=target, env=env, capture_output=True, text=True)
    assert (done.returncode, str(target) in done.stderr) == (0, True), done.stderr
    assert json.loads(done.stdout)["candidates"][0]["manufacturer"] == "Generic"
