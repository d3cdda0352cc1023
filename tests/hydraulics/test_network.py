import functools
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpsel import InputError, Project, system
from pumpsel.hydraulics.epanet import fixed_flow, toolkit
from pumpsel.hydraulics.system.curves import system_curves

TWO_TANKS = (Path(__file__).resolve().parents[2] / "examples" / "two-tanks.inp").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("network")

    def load(text, flow="200 m3/h", encoding="utf-8", **overrides):
        (folder / "m.inp").write_bytes(text.encode(encoding))
        data = {"duty": {"flow": flow}, "network": {"file": "m.inp", "pump": "P1"}}
        return Project.from_dict(data, {key.replace("__", "."): value for key, value in overrides.items()}, folder)

    return load


def adding(lines, text=TWO_TANKS):
    return text.replace("[END]", f"{lines}\n[END]")


def resistance(name, start, end, r):
    """A pipe that loses r·Q², as the minor loss of a 1 m bore with no wall to speak of."""
    return f"{name} {start} {end} 0.001 1000 150 {r * 2 * 9.8146 * (math.pi / 4) ** 2}"


def darcy(f, length, bore, k=0):
    return (f * length / bore + k) / (2 * 9.81 * (math.pi / 4 * bore**2) ** 2)


def solved_flows(project, flow, names):
    with toolkit._opened(project.network.file.parent, project.network.text, "m.inp") as opened:
        fixed = fixed_flow.FixedFlow(opened, "P1")
        opened.call("openH")
        fixed.solve(flow)
        return [opened.number("getlinkvalue", opened.integer("getlinkindex", name), toolkit.FLOW) for name in names]


@pytest.mark.parametrize(
    ("exit_k", "from_a", "from_b", "to_c", "junction"),
    [(0, 836.3, 1702.2, 2.5385, 30.03), (1, 822.9, 1688.6, 2.5115, 30.67)],
)
def test_three_reservoirs(model, exit_k, from_a, from_b, to_c, junction):
    """A pump in the pipe to C adds no head at the flow that gravity gives."""
    pipes = [
        resistance("AJ", "A", "J", darcy(0.025571, 680, 0.55)),
        resistance("BJ", "B", "J", darcy(0.024964, 520, 0.60)),
        resistance("JC", "K", "C", darcy(0.023104, 800, 0.80, exit_k)),
    ]
    text = (
        "[JUNCTIONS]\nJ 0\nK 0\n[RESERVOIRS]\nA 50\nB 70\nC 0\n[PUMPS]\nP1 J K POWER 1\n[OPTIONS]\nUnits LPS\n[PIPES]\n"
    )
    project = model(text + "\n".join(pipes), "2 m3/s")
    (curve,), flows = system_curves(project), np.linspace(2, 3, 101)
    free = np.interp(0, curve.head(flows), flows)
    assert free == pytest.approx(to_c, rel=0.003)
    assert curve.npsha(free) - (101325 - 2339) / (998.16 * 9.80665) == pytest.approx(junction, abs=0.05)
    assert solved_flows(project, free, ["AJ", "BJ"]) == pytest.approx([from_a, from_b], rel=0.003)


def test_two_loops(model):
    """Node 6 is a reservoir at the sump's level, so the pump's head is the drop from node 1 to node 6."""
    rs = {"12": 7270, "24": 28200, "13": 5810, "34": 48250, "46": 48250, "35": 17650, "56": 48250}
    text = "[JUNCTIONS]\n1 0\n2 0 9\n3 0\n4 0 15\n5 0 6\n[RESERVOIRS]\nS 0\n6 0\n[PUMPS]\nP1 S 1 POWER 1\n"
    text += "[OPTIONS]\nUnits LPS\n[PIPES]\n" + "\n".join(resistance(name, *name, r) for name, r in rs.items())
    project = model(text, "50 L/s")
    assert system(project).duty.head_m == pytest.approx(14.05, abs=0.05)
    expected = [23.14, 14.14, 26.86, 10.53, 9.67, 16.33, 10.33]
    assert solved_flows(project, 0.05, rs) == pytest.approx(expected, abs=0.05)


def test_two_tanks(example):
    assert system(example("two-tanks")).duty.head_m == pytest.approx(38.09, abs=0.01)


def test_a_single_line_in_us_units_agrees_with_our_own_pipes(model):
    text = (
        "[JUNCTIONS]\nIN 110\nOUT 110\n[RESERVOIRS]\nLOW 100\nHIGH 180\n[PUMPS]\nP1 IN OUT POWER 9\n"
        "[PIPES]\nS LOW IN 50 8 120 2\nD OUT HIGH 2000 6 120 0\n[OPTIONS]\nUnits GPM"
    )
    pipe = {"hazen_williams": 120}
    line = {
        "duty": {"flow": "500 gpm"},
        "suction": {"level": "-10 ft", "pipe": pipe | {"length": "50 ft", "diameter": "8 in", "k": 2}},
        "discharge": {"level": "70 ft", "pipe": pipe | {"length": "2000 ft", "diameter": "6 in"}},
    }
    (theirs,), (ours,) = system_curves(model(text, "500 gpm")), system_curves(Project.from_dict(line))
    flows = np.array([0, 0.01, 0.033, 0.1])
    assert theirs.head(flows) == pytest.approx(ours.head(flows), rel=2e-3)
    assert theirs.npsha(flows) == pytest.approx(ours.npsha(flows), rel=2e-3)
    assert theirs.suction_pressure == pytest.approx(ours.suction_pressure, rel=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        adding("[OPTIONS]\nDemand Multiplier 2").replace("FORK  5     36", "FORK 5 18"),
        adding("[PATTERNS]\n1 0.5 2").replace("FORK  5     36", "FORK 5 72"),
        adding("[OPTIONS]\nDemand Model PDA\nRequired Pressure 5"),
        adding("[STATUS]\nP1 Closed"),
        adding("[CONTROLS]\nLINK P1 OPEN IF NODE FORK BELOW 900"),
        adding("[RULES]\nRULE 1\nIF SYSTEM TIME >= 0\nTHEN PUMP P1 STATUS IS OPEN"),
        TWO_TANKS.replace("P1 ", "p1 ").replace("\n", "\r\n"),
    ],
    ids=["multiplier", "pattern", "pressure-driven", "closed", "control", "rule", "case"],
)
def test_the_models_settings_do_not_bend_the_fixed_flow(model, text):
    assert system(model(text, encoding="utf-16")).duty.head_m == pytest.approx(38.09, abs=0.01)


def test_epanet_writes_no_file_that_the_model_names(model, tmp_path):
    system(model(adding(f"[OPTIONS]\nHydraulics SAVE {tmp_path}/h\n[REPORT]\nFile {tmp_path}/r")))
    assert not list(tmp_path.iterdir())


DEAD_END = "[JUNCTIONS]\nA 0\nB 9 200\n[RESERVOIRS]\nS 0\n[PIPES]\nL A B 99 200 130\n"
DEAD_END += "[PUMPS]\nP1 S A POWER 9\n[OPTIONS]\nUnits CMH"


@pytest.mark.parametrize(
    ("text", "overrides", "says"),
    [
        (TWO_TANKS.replace("FORK  LOW", "FORK  LWO"), {}, r"m\.inp: .*undefined node LWO.*LEFT"),
        (TWO_TANKS.replace("400 ", "4,0 "), {}, "illegal numeric value 4,0"),
        (adding("[JUNCTIONS]\nLOST 0"), {}, "LOST"),
        ("flow,head\n1,2", {}, r"m\.inp"),
        (TWO_TANKS, {"network__pump": "MAIN"}, r"network\.pump: .*pumps are P1"),
        (TWO_TANKS, {"network__file": "none.inp"}, r"network\.file: .*cannot be read"),
        (TWO_TANKS, {"discharge__level": "3 m"}, "takes the place"),
        (DEAD_END, {}, "open path"),
        (DEAD_END, {"duty__flow": "100 m3/h"}, "open path"),
    ],
    ids=range(9),
)
def test_errors_in_plain_words(model, text, overrides, says):
    with pytest.raises(InputError, match=says):
        system(model(text, **overrides))


@pytest.mark.parametrize(
    ("text", "overrides", "says"),
    [
        (TWO_TANKS.replace("FORK  5 ", "FORK  55 "), {}, "negative at FORK"),
        (adding("[JUNCTIONS]\nX 0 5\n[PIPES]\nSHUT FORK X 9 99 0.1 0 Closed"), {}, "cut off from every source: X"),
        (adding("[PUMPS]\nP2 SUMP OUT HEAD C1"), {}, "other pumps run as it has them: P2"),
        (adding("[TIMES]\nDuration 24"), {}, "first instant"),
        (TWO_TANKS, {"liquid__viscosity": "51 cSt"}, "Viscosity 49.9"),
    ],
    ids=range(5),
)
def test_warnings_in_plain_words(model, text, overrides, says):
    assert system(model(TWO_TANKS, network__elevation="0 m")).warnings == ()
    (warning,) = system(model(text, network__elevation="0 m", **overrides)).warnings
    assert says in warning


def test_files_can_be_barred():
    with pytest.raises(InputError, match=r"network\.file: files cannot be read"):
        Project.from_dict({"duty": {"flow": "1 L/s"}, "network": {"file": __file__, "pump": "P1"}}, folder=None)


@settings(max_examples=150)
@given(st.data())
def test_a_mangled_model_gives_a_head_or_a_message(model, data):
    words = TWO_TANKS.replace("\n", " \n ").split(" ")
    filled = [at for at, word in enumerate(words) if word]
    for _ in range(2):
        words[data.draw(st.sampled_from(filled))] = data.draw(
            st.sampled_from(["", "0", "-1", "1e30", "ñ" * 40, "\n", "OUT"])
        )
    try:
        head = system(model(" ".join(words))).duty.head_m
    except InputError as error:
        assert error.problem.endswith(".")
    else:
        assert abs(head) < 2e4


def test_epanet_2_2_stands_in_where_2_3_cannot_be_loaded(model, monkeypatch, tmp_path):
    monkeypatch.setattr(toolkit, "_LIBRARIES", {})
    monkeypatch.setattr(toolkit, "_library", functools.cache(toolkit._library.__wrapped__))
    assert sum(solved_flows(model(TWO_TANKS), 200 / 3600, ["LEFT", "RIGHT"])) == pytest.approx(200 - 36, abs=0.01)
    with pytest.raises(InputError, match=r"has EPANET 2\.2"), toolkit._opened(tmp_path, adding("[LEAKAGE]"), "m.inp"):
        pass
