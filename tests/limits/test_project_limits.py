"""Projects, their networks and options past each limit are refused under a cap on memory and time."""

from pathlib import Path

import pytest
from processes import linux

import pumpsel

pytestmark = linux
ROOT = Path(__file__).resolve().parents[2]
DUTY = '[duty]\nflow = "200 m3/h"\n'
NETWORK = DUTY + '[network]\nfile = "model.inp"\npump = "P1"\n'
MODEL = (ROOT / "examples/two-tanks.inp").read_text("utf-8")
ROWS = {"duty.profile": 100, "suction.pipe": 200, "discharge.pipe": 200}
ROWS |= {"sizing.option": 100, "surge.profile": 1000, "surge.valve": 100}
PROJECTS = {
    "bytes": ("#\n" * 131_073, "larger than 256 k"),
    "parts of a key": ("a." * 100_000 + "a = 1", "line 1: a key has more than 20 dotted parts"),
    "quoted parts of a section": (
        "\n[" + '\'a\' . "\\"".' * 20_000 + "a]",
        "line 2: a key has more than 20 dotted parts",
    ),
    "depth": ("a = " + "[" * 100_000, "not valid TOML"),
    "a text": (f'name = "{"x" * 501}"\n{DUTY}', "longer than 500 characters"),
    "a quantity": (DUTY.replace("200", "2" * 100_000), "longer than 100 characters"),
    "pumps": (DUTY + "[pumps]\nparallel = [1, 1000000000]", "1 to 12"),
} | {name: (DUTY + f"[[{name}]]\n" * (most + 1), f"{name}: there are more than {most}") for name, most in ROWS.items()}


@pytest.mark.parametrize("case", PROJECTS)
def test_a_project(refusal, file, case):
    text, limit = PROJECTS[case]
    assert limit in refusal("system", file(text))


def test_a_project_without_end(refusal):
    assert "larger than 256 k" in refusal("system", "/dev/zero")


def test_the_bytes_of_a_network(refusal, file):
    file(MODEL, "model.inp", size=1 << 31)
    assert "larger than 32,768 k" in refusal("system", file(NETWORK))


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        (";" + "ñ" * 512, "it is longer than EPANET's limit of 1,023"),
        (" A " + "ñ" * 128, "a word is longer than EPANET's limit of 255"),
    ],
    ids=["line", "word"],
)
def test_a_line_of_a_network(refusal, file, line, limit):
    file(MODEL.replace("[PIPES]", f";{'-' * 1022}\n{line}\n[PIPES]"), "model.inp")
    assert f"model.inp, line 15: {limit}" in refusal("system", file(NETWORK))


def test_a_network_that_never_balances(refusal, file):
    """With the limit at 2 s in place of 120, once a sound model has loaded EPANET."""
    file(MODEL.replace("[END]", "Trials 2000000000\nHeadError 1e-300\nFlowChange 1e-300"), "model.inp")
    impatient = f"import pumpsel; pumpsel.system(pumpsel.Project.load({str(ROOT / 'examples/two-tanks.toml')!r}))\n"
    impatient += "from pumpsel.hydraulics.epanet import toolkit; toolkit.MAX_SECONDS /= 60"
    assert "did not finish in 2 s, which is the limit" in refusal("system", file(NETWORK), before=impatient)


def test_a_network_that_crashes_epanet(refusal, file):
    rule = "[RULES]\nRULE 1\nIF SYSTEM TIME > 1\nTHEN PIPE LEFT STATUS IS CLOSED\nPRIORITY\n"
    file(MODEL.replace("[END]", rule), "model.inp")
    assert "model.inp: EPANET crashed on the model" in refusal("system", file(NETWORK))


@pytest.mark.parametrize("slow", ["surge.closure_time=3600 s", "surge.vessel.air_volume=1e5 m3"])
def test_the_steps_of_a_surge(refusal, slow):
    short = ["--set", "discharge.pipe.1.length=10 m", "--set", slow]
    assert "over 150,000 steps" in refusal("pipeline", "surge", ROOT / "examples/rising-main.toml", *short)


@pytest.mark.parametrize(
    ("words", "limit"),
    [(["--stages", 10**9], "from 1 to 40"), (["--with", "11H"] * 8, "up to 8 unlike pumps")],
    ids=["stages", "unlike pumps"],
)
def test_a_check(refusal, words, limit):
    pumpsel.Catalog("bowls.duckdb").import_files(ROOT / "data/catalogs/vertical-turbine.csv")
    assert limit in refusal("check", "11H", "--flow", "200 m3/h", "--head", "40 m", "--db", "bowls.duckdb", *words)


def test_a_reference_table(refusal, file):
    pumpsel.Catalog("own.duckdb").import_files(ROOT / "tests/data/analytic.csv")
    file("size", "iec-motors.csv", size=1 << 31)
    words = ["select", "--flow", "100 m3/h", "--head", "40 m", "--db", "own.duckdb"]
    assert "larger than 1,000,000 bytes" in refusal(*words, PUMPSEL_TABLES=".")
