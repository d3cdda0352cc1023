"""A spoilt project file or EPANET model gives a result or an InputError, and nothing else.

PUMPSEL_FUZZ=N makes N times as many cases, for a long run.
"""

import json
import os
import random
import re
from pathlib import Path

import pytest

import pumpsel

HERE = Path(__file__).resolve().parent
ROUNDS = int(os.environ.get("PUMPSEL_FUZZ", "1"))
MODEL = (HERE / "data/every-section.inp").read_text("utf-8")
PROJECTS = [
    (HERE.parent / f"catalog/store/data/format-1-{name}.toml").read_text("utf-8")
    for name in ("pipes", "slurry", "well", "drawdown")
]
WORDS = [
    *("", "0", "-1", "1e308", "1e-300", "1e30", "nan", "inf", "1,5", "9" * 40, "2000000", "1:2:3:4:5", "1 " * 50, "٣"),
    *(
        '"',
        '""',
        '"a b"',
        "'",
        ";",
        "#",
        "=",
        "[",
        "]",
        "{",
        "\n",
        "\t",
        "\f",
        "%s%n",
        "*",
        "ñ" * 40,
        "x" * 32,
        "x" * 255,
    ),
]
EPANET_WORDS = [
    *("HEAD", "POWER", "SPEED", "PRV", "PSV", "FCV", "PBV", "OUT", "P1", "C1", "SUMP", "~pumpsel", "~pumpsel-in"),
    *("[PUMPS]", "[RULES]", "[CURVES]", "[TANKS]", "[END]"),
]
TOML_WORDS = ["true", "[]", "{}", "[[1]]", "1979-05-27", '"0', '"-1', '"1e300', 'm"', 'bar"', '%"', "[well]", "flow.x"]
pytestmark = [pytest.mark.parametrize("seed", range(ROUNDS)), pytest.mark.filterwarnings("error::RuntimeWarning")]


def spoilt(text, words, dice):
    for _ in range(dice.choice([1, 1, 2, 3])):
        parts = text.splitlines(keepends=True) if dice.random() < 0.25 else re.findall(r"\S+\s*", text)
        at, other, change = dice.randrange(len(parts)), dice.randrange(len(parts)), dice.randrange(7)
        if change == 0:
            parts[at], parts[other] = parts[other], parts[at]
        elif change == 1:
            del parts[at]
        elif change == 2:
            parts.insert(at, dice.choice([parts[other], f"{dice.choice(words)} "]))
        else:
            parts[at] = dice.choice(words) + parts[at][len(parts[at].rstrip()) :]
        text = "".join(parts)
    return text


def fuzz(seed, texts, words, file, read):
    dice, outcomes = random.Random(seed), set()
    for _ in range(150):
        file.write_text(spoilt(dice.choice(texts), WORDS + words, dice), "utf-8")
        try:
            json.dumps(read(), allow_nan=False)
            outcomes.add("read")
        except pumpsel.InputError as error:
            assert error.place and error.problem.endswith((".", "?"))
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def head(project):
    report = pumpsel.system(project).to_dict()
    assert report["duty"]["head_m"] is not None
    return report


def test_project_files(tmp_path, seed):
    file = tmp_path / "project.toml"
    fuzz(seed, PROJECTS, TOML_WORDS, file, lambda: head(pumpsel.Project.load(file)))


def test_the_model_of_a_network(tmp_path, seed):
    tables = {"duty": {"flow": "200 m3/h"}, "network": {"file": "model.inp", "pump": "P1"}}
    file = tmp_path / "model.inp"
    fuzz(seed, [MODEL], EPANET_WORDS, file, lambda: head(pumpsel.Project.from_dict(tables, folder=tmp_path)))


def test_the_pumps_of_a_model(tmp_path, seed):
    """Of the sections that an import reads, so that most changes count."""
    text = "".join(re.findall(r"\[(?:PUMPS|CURVES|ENERGY|OPTIONS)\][^[]*", MODEL))
    curves = [text, text.replace("C1    200   36", "C1 0 48\nC1 200 36\nC1 300 20")]
    file, catalog = tmp_path / "model.inp", pumpsel.Catalog(tmp_path / "none.duckdb")
    fuzz(seed, curves, EPANET_WORDS, file, lambda: catalog.import_files(file, dry_run=True).to_dict())
