"""Each of EPANET's valves on one line from a sump at 2 m to a tank at 30 m, against Hazen-Williams by hand."""

import math
from pathlib import Path

import numpy as np
import pytest

import pumpsel
from pumpsel import InputError, Project, system
from pumpsel.hydraulics.system.curves import system_curves
from pumpsel.selector.describing.plot_data import project_system

LINE = """[JUNCTIONS]
A 0
IN 0
OUT 0
B 0
[RESERVOIRS]
SUMP 2
TANK 30
[PIPES]
S SUMP A 10 250 130
M B TANK 800 200 130
[PUMPS]
P1 IN OUT POWER 9
[OPTIONS]
Units CMH
"""


def after(valve, more=""):
    return f"{LINE}[VALVES]\nOPEN A IN 250 TCV 0\nV OUT B 200 {valve}\n{more}"


def before(valve):
    return f"{LINE}[VALVES]\nV A IN 250 {valve}\nOPEN OUT B 200 TCV 0\n"


def check_valve(ends):
    return f"{LINE}[VALVES]\nOPEN A IN 250 TCV 0\n[PIPES]\nV {ends} 0.001 200 130 0 CV\n"


def friction(flow, length=800, bore=0.2):
    return 10.667 * length * (flow / 3600 / 130) ** 1.852 / bore**4.871


def suction(flow):
    return friction(flow, 10, 0.25)


def wide_open(flow):
    return 28 + suction(flow) + friction(flow)


def velocity_head(flow):
    return (flow / 3600 / (math.pi * 0.1**2)) ** 2 / (2 * 9.81)


@pytest.fixture
def model(tmp_path):
    def load(text, flow=200):
        (tmp_path / "m.inp").write_text(text, encoding="utf-8")
        data = {"duty": {"flow": f"{flow} m3/h"}, "network": {"file": "m.inp", "pump": "P1"}}
        return Project.from_dict(data, folder=tmp_path)

    return load


CURVES = {
    "sustaining": (after("PSV 45"), lambda q: max(43 + suction(q), wide_open(q))),
    "sustaining, then open": (after("PSV 35"), lambda q: max(33 + suction(q), wide_open(q))),
    "sustaining, always open": (after("PSV 10"), wide_open),
    "reducing, open": (after("PRV 50"), wide_open),
    "reducing, on the suction": (before("PRV 1"), lambda q: 29 + friction(q)),
    "breaker": (after("PBV 7"), lambda q: wide_open(q) + 7),
    "throttle": (after("TCV 20"), lambda q: wide_open(q) + 20 * velocity_head(q)),
    "general": (after("GPV G", "[CURVES]\nG 0 3\nG 400 11"), lambda q: wide_open(q) + 3 + q / 50),
    # Half open, it has a quarter of its flow coefficient, and so 16 times its loss.
    "positional": (
        after("PCV 50 2 K", "[CURVES]\nK 0 0\nK 50 25\nK 100 100"),
        lambda q: wide_open(q) + 32 * velocity_head(q),
    ),
    "flow, at the duty": (after("FCV 200"), wide_open),
    "flow, rounded down": (after("FCV 199.9"), wide_open),
    "flow, above the duty": (after("FCV 203"), wide_open),
    "flow, on the suction": (before("FCV 200"), wide_open),
    "check": (check_valve("OUT B"), wide_open),
}


@pytest.mark.parametrize("duty", [200, 2])
@pytest.mark.parametrize("name", CURVES)
def test_the_curve_from_no_flow_to_the_duty(model, name, duty):
    text, by_hand = CURVES[name]
    (curve,), flows = system_curves(model(text, duty)), duty * np.array([0, 0.01, 0.25, 0.5, 0.9, 1])
    assert curve.head(flows / 3600) == pytest.approx([by_hand(flow) for flow in flows], abs=0.04)


@pytest.mark.parametrize(
    ("text", "limit", "kind"),
    [
        (after("FCV 150"), 150, "FCV"),
        (after("FCV 1.5"), 1.5, "FCV"),
        (before("FCV 150"), 150, "FCV"),
        (after(f"PRV {30 + friction(150)}"), 150, "PRV"),
        (before(f"PSV {2 - suction(150)}"), 150, "PSV"),
    ],
    ids=range(5),
)
def test_a_valve_that_holds_the_flow_below_the_duty_is_named(model, text, limit, kind):
    with pytest.raises(InputError, match=rf"can pass V \({kind}\).*lower duty\.flow") as refusal:
        system(model(text))
    assert refusal.value.problem.values["flow"] * 3600 == pytest.approx(limit, rel=0.003)
    assert system(model(text, 0.99 * limit)).duty.head_m == pytest.approx(wide_open(0.99 * limit), abs=0.02)


@pytest.mark.parametrize(
    "text",
    [after("PRV 20"), after("FCV 0"), before("PSV 5"), check_valve("B OUT"), after("TCV 1", "[STATUS]\nV Closed")],
    ids=["reducing below the tank", "no flow", "sustaining above the sump", "check valve backwards", "closed"],
)
def test_a_closed_valve_is_named(model, text):
    with pytest.raises(InputError, match=r"no flow can pass V\b"):
        system(model(text))


def test_fixed_demands_behind_a_valve_are_not_blamed_on_it(model):
    text = after("PRV 40").replace("B 0", "B 0 150").replace("M B TANK", "M A TANK")
    with pytest.raises(InputError, match="fixed demands alone"):
        system(model(text))


def test_static_head_is_to_the_lower_of_two_tanks_behind_check_valves(model):
    text = check_valve("OUT B").replace("TANK 30", "TANK 30\nHIGH 60") + "UP OUT HIGH 100 200 130 0 CV"
    assert system(model(text)).duty.static_head_m == pytest.approx(28, abs=0.01)


def test_a_flow_valve_on_one_branch_sets_no_limit(model):
    text = after("FCV 50", "[PIPES]\nBYPASS OUT TANK 800 200 130")
    assert system(model(text)).duty.head_m == pytest.approx(28 + suction(200) + friction(150), abs=0.02)


@pytest.mark.parametrize("side", [after, before])
def test_a_pump_with_head_to_spare_runs_at_the_valves_setting(model, tmp_path, side):
    """PARABOLA gives 50 − Q²/1000 m. On the suction side, what the valve takes up comes out of NPSHa."""
    analytic = pumpsel.Catalog(tmp_path / "c.duckdb")
    analytic.import_files(Path(__file__).parents[1] / "data" / "analytic.csv")
    project = model(side("FCV 100"), 100)
    pump = pumpsel.check("PARABOLA", project, analytic, diameter="200 mm").pump
    assert (pump.flow_m3_s * 3600, pump.head_m) == pytest.approx((100, 40), abs=0.02)
    throttled = 40 - wide_open(100) if side is before else 0
    (curve,) = system_curves(project)
    assert curve.npsha(pump.flow_m3_s) == pytest.approx(10.11 + 2 - suction(100) - throttled, abs=0.05)
    (warning,) = (each for each in system(project).warnings if "can pass V (FCV)" in each)
    assert warning.values["flow"] * 3600 == pytest.approx(100, abs=0.01)
    assert system(project).curve[-1].flow_m3_s * 3600 == pytest.approx(100)


def test_what_epanet_2_3_adds(model):
    """Flows in m³/s, pressures in a unit of their own, a disabled control, a curve's type, and leakage."""
    text = after("PSV 4.5").replace("Units CMH", "Units CMS\nPressure BAR\nBackflow Allowed NO")
    text += "[CONTROLS]\nLINK M CLOSED AT TIME 0 DISABLED\n[CURVES]\nC 1 1 GENERIC\n[LEAKAGE]\n"
    assert system(model(text)).duty.static_head_m == pytest.approx(4.5e5 / 9806.65 - 2, abs=0.05)
    tight, leaking = (system(model(after("TCV 0", f"[LEAKAGE]\nM {area} 0"))).duty.head_m for area in (0, 10))
    # 80 mm² of cracks with a discharge coefficient of 0.6, under the 42 m at B, leak 5 m³/h.
    assert (tight, leaking) == pytest.approx((wide_open(200), 28 + suction(200) + friction(195)), abs=0.05)


def test_the_drawn_curve_is_vertical_at_the_flow_limit(model):
    drawn = project_system(model(after("FCV 203")), 310 / 3600)
    step = np.diff(drawn.head).argmax()
    assert drawn.flow[step] == drawn.flow[step + 1] == pytest.approx(203 / 3600, rel=1e-3)
    assert drawn.head[step] == pytest.approx(wide_open(203), abs=0.04)
    assert drawn.head[step + 1] > 1000
