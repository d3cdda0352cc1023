"""Each setting that a message advises is taken from the message as a shell would take it, and must cure."""

import json
import re
import shlex

import pytest

import pumpsel

PUMP = {"model": "P", "speed": "2900"}
UNITS = {"flow_unit": "m3/h", "head_unit": "m"}
HEADS = "Q (m3/h),H (m)"
THIRD = "\n0,50,9\n40,48.4,11\n80,43.6,13"
TWO_CURVES = "\n0,50,{0}\n40,48.4,{0}\n80,43.6,{0}\n5,40,{1}\n35,38.4,{1}\n75,33.6,{1}"
GAUGES = "Q (L/s),Suction pressure (kPa),Discharge pressure (kPa)"
BENCH = GAUGES + ",{}\n0,0,400,{}\n10,-10,370,{}\n20,-20,320,{}"
LEVEL = PUMP | {"gauge_height_difference": "0 m"}
BORES = PUMP | {"suction": "100 mm", "discharge": "80 mm"}

# Each case: a file, its settings, the words of the complaint, and what a user would write for NAME or UNIT.
CASES = {
    "an unknown column": (f"{HEADS},Zz (kW){THIRD}", PUMP, "not understood", "power"),
    "a column with a power's unit": (f"{HEADS},Foo (hp){THIRD}", PUMP, "not understood", "power"),
    "a unit after an underscore": (f"{HEADS},foo_kW{THIRD}", PUMP, "not understood", "power"),
    "a header with marks of the shell": (f'{HEADS},"Zz ""a""=$b (kW)"{THIRD}', PUMP, "not understood", "power"),
    "a header on two rows": (f"Q,H,Foo\nm3/h,m,hp{THIRD}", PUMP, "not understood", "power"),
    "a list in JSON": (
        json.dumps({"q": [0, 40, 80], "h": [50, 48, 43], "zz": [1, 2, 3]}), PUMP | UNITS, "not understood", "npshr"
    ),
    "pairs in JSON": (
        json.dumps({"head": [[0, 50], [80, 43]], "zz": [[10, 1], [80, 3]]}), PUMP | UNITS, "names no quantity", "npshr"
    ),
    "lists of two lengths": (json.dumps({"q": [0, 40, 80], "h": [50, 48, 43], "eff": [1]}), PUMP | UNITS, "length", ""),
    "an unknown unit": (f"{HEADS},P (zz){THIRD}", PUMP, "not a known unit", "kW"),
    "a size with no unit": (f"{HEADS},Max solid\n0,50,9\n40,48.4,9\n80,43.6,9", PUMP, "has no unit", "mm"),
    "a cell that is no number": (f"{HEADS},NPSH (m)\n0,50,low\n40,48.4,2\n80,43.6,3", PUMP, "not a number", ""),
    "two columns of head": (f"{HEADS},TDH (m){THIRD}", PUMP, "they differ", ""),
    "a constant power": (f"{HEADS},P (kW)\n0,50,15\n40,48.4,15\n80,43.6,15", PUMP, "motor's rating", ""),
    "a constant input": (f"{HEADS},P1 (kW)\n0,50,15\n40,48.4,15\n80,43.6,15", PUMP, "is then a rating", ""),
    "a power beside amps": (f"{HEADS},P (kW),I (A)\n0,50,9,18\n40,48.4,11,21\n80,43.6,13,25", PUMP, "may be shaft", ""),
    "a second column of flows": (
        f"{HEADS},Flow 2 (m3/h),NPSH (m)\n0,50,50,2\n40,48.4,60,3\n80,43.6,75,4", PUMP, "may be the flows", ""
    ),
    "a column that tells curves apart": (f"{HEADS},Mode" + TWO_CURVES.format("hi", "lo"), PUMP, "tells them apart", ""),
    "a speed in percent": (f"{HEADS},Speed (%)" + TWO_CURVES.format(100, 90), PUMP, "tells them apart", ""),
    "another liquid": (f"{HEADS},P (kW),SG\n0,50,9,1.2\n40,48.4,11,1.2\n80,43.6,13,1.2", PUMP, "not cold water", ""),
    "another liquid in a title": (f"Specific gravity: 1.2\n{HEADS},P (kW){THIRD}", PUMP, "taken to be for water", ""),
    "a unit that the file overrules": (f"{HEADS}\n0,50\n80,43", PUMP | {"head_unit": "ft"}, "was not applied", ""),
    "imperial gallons": ("In imperial gallons\nQ (gpm),H (ft)\n0,50\n80,43", PUMP, "imperial gallons", ""),
    "a decimal mark": ("Q (m3/h);H (m)\n0;50\n1.200;43", PUMP, "may be thousands", ""),
    "bare numbers": ("Q (m3/h),2900,1450\n0,50,12\n80,43,9", {"model": "P"} | UNITS, "nothing to say", ""),
    "a head per stage": ("Q (m3/h),Head per stage (m),Stages\n0,50,4\n80,43,4", PUMP, "per stage, but", ""),
    "an origin": (f"{HEADS},Origin\n0,50,Italy\n80,43,Italy", PUMP, "origin is not understood", ""),
    "frequencies": (f"{HEADS},Hz" + TWO_CURVES.format(60, 50), {"model": "P"}, "no speed that belongs", ""),
    "an input beside a matrix": (
        "Model,P1 (kW),Q (m3/h),0,40,80\nA,15,H (m),50,48.4,43.6", {}, "no curve against flow", ""
    ),
    "a bench's unknown height": (BENCH.format("Tap level (m)", *[0.3] * 3), BORES, "may add to the head", ""),
    "a bench's unknown velocity": (BENCH.format("Zz (m/s)", 0, 2, 4), LEVEL, "may add to the head", ""),
    "a bench's one velocity": (BENCH.format("v2 (m/s)", 0, 2, 4), LEVEL, "but not that at", ""),
    "a bench's hot water": (BENCH.format("Water temperature (°C)", 80, 80, 81), BORES | LEVEL, "too warm", ""),
    "a bench's torque": (BENCH.format("Torque (N.m)", 15, 22, 30), {"model": "P"}, "only with a speed", ""),
    "a bench's input": (BENCH.format("P1 (kW)", 5, 8, 10), BORES | LEVEL, "own efficiency", ""),
    "a bench's heights": (BENCH.format("Notes", *"abc"), BORES, "taken as level", ""),
    "a bench's vacuum": (f"{GAUGES}\n0,20,480\n10,25,440\n20,35,360", BORES | LEVEL, "as a vacuum does", ""),
    "a bench's reference": (f"{GAUGES}\n0,91,480\n10,86,440\n20,76,360", BORES | LEVEL, "gauge or absolute", ""),
}  # fmt: skip


def advised(message):
    settings = re.findall(r'--set (?:"[^"]*"|[^\s"]+=[^\s]*[^\s.,;])', message)
    return [tuple(shlex.split(setting)[1].split("=", 1)) for setting in settings]


def complaints(read, text, settings):
    try:
        return [finding.message for finding in read(text, **settings).report.findings if not finding.model], True
    except pumpsel.InputError as error:
        return [str(error)], False


@pytest.mark.parametrize("case", CASES)
def test_each_cure_cures(read, case):
    text, settings, words, meant = CASES[case]
    (message,) = [each for each in complaints(read, text, settings)[0] if words in each]
    assert advised(message)
    for key, value in advised(message):
        cured = settings | {key: meant if value in ("NAME", "UNIT") else value}
        messages, imported = complaints(read, text, cured)
        if not imported and "but not that at" in messages[0] and words not in messages[0]:
            messages, imported = complaints(read, text, cured | dict(advised(messages[0])))  # the other velocity
        assert imported and not [each for each in messages if words in each or "no file has such" in each], (key, value)


@pytest.mark.parametrize(
    ("text", "settings", "header"),
    [
        ("Zz,H (m)\n0,50\n40,48.4\n80,43.6", PUMP, "Zz"),
        (json.dumps({"zz": [0, 40, 80], "head_m": [50, 48.4, 43.6]}), PUMP, "zz"),
        (f"{HEADS},Zz\n0,50,P\n40,48.4,P\n80,43.6,P", {}, "Zz"),
        (f"{HEADS},Zz\n0,50,200\n80,43.6,200\n0,40,180\n80,33.6,180", PUMP, "Zz"),
    ],
)
def test_cures_that_leave_the_header_to_the_user(read, refusal, text, settings, header):
    (cure,) = [(key, value) for key, value in advised(refusal(text, **settings)) if key == "column.HEADER"]
    found = read(text, **settings, **{f"column.{header}": cure[1]})
    assert (80, 43.6) in [points[-1] for key, points in found.curves.items() if key[0] == "P"]


def test_a_named_column_is_stored_in_its_own_unit(read):
    found = read(f"{HEADS},Foo (hp){THIRD}", **PUMP, **{"column.Foo (hp)": "power"})
    assert found.curve("P", "power")[0] == (0, pytest.approx(9 * 0.7457, rel=1e-4))


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (f"flow,head,power{THIRD}", ["model", "flow_unit", "head_unit", "power_unit"]),
        ("0,50\n40,48.4\n80,43.6", ["columns", "model", "flow_unit", "head_unit"]),
        (json.dumps({"name": "A", "head": [[0, 50], [80, 43]], "power": [[0, 9], [80, 13]]}), [*UNITS, "power_unit"]),
        (BENCH.format("Torque (N.m)", 15, 22, 30).replace(" (L/s)", ""), ["flow_unit", "speed", "model"]),
    ],
)
def test_one_run_asks_for_all_that_is_missing(read, refusal, text, keys):
    settings = dict(advised(refusal(text).partition("Give all")[2]))
    assert list(settings) == keys and read(text, **settings).curves


def test_and_for_all_files(refusal, tmp_path):
    (folder := tmp_path / "files").mkdir()
    (folder / "a.csv").write_text("model,flow,head (m)\nA,0,50\nA,80,43", encoding="utf-8")
    (folder / "b.csv").write_text("model,flow (L/s),head\nB,0,50\nB,80,43", encoding="utf-8")
    assert "--set flow_unit=m3/h --set head_unit=m" in refusal(folder)
