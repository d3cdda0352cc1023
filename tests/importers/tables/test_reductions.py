"""Sources that are not points yet: contours, polynomials, EPANET curves and bench readings."""

import numpy as np
import pytest

METRIC = {"model": "P", "flow_unit": "m3/h", "head_unit": "m"}


def true_efficiency(flow, diameter):
    share = flow / (100 * (diameter / 200) ** 1.5)
    return (80 - 0.1 * (200 - diameter)) * share * (2 - share)


def chart():
    """Heads of three trims, and exact contours that are traced at other diameters than theirs."""

    def head(flow, diameter):
        return 50 * (diameter / 200) ** 2 - 0.001 * flow**2

    heads = [[q, head(q, d), d] for d in (200, 180, 160) for q in np.linspace(0, 0.8 * d, 15).tolist()]
    contours = []
    for level in (50, 60, 70, 75, 78.5):
        for diameter in (200, 193, 186, 175, 167, 160):
            if (peak := 80 - 0.1 * (200 - diameter)) > level:
                flows = 100 * (diameter / 200) ** 1.5 * (1 + np.array([-1, 1]) * (1 - level / peak) ** 0.5)
                contours += [[q, head(q, diameter), level] for q in flows.tolist() if q < 0.8 * diameter]
    return heads, contours


def as_long_table(heads, contours):
    rows = [f"{d},{q},{h}," for q, h, d in heads] + [f",{q},{h},{level}" for q, h, level in contours]
    return "diameter,flow,head,efficiency\n" + "\n".join(rows)


def as_datasets(heads, contours):
    series = {}
    for rows, name in ((heads, "{} mm"), (contours, "{}%")):
        for q, h, label in rows:
            series.setdefault(name.format(label), []).append(f"{q},{h}")
    rows = [[points[at] if at < len(points) else "," for points in series.values()] for at in range(15)]
    return "\n".join([",,".join(series) + ",", ",".join(["X,Y"] * len(series)), *map(",".join, rows)])


def as_sheets(heads, contours):
    return {"Head": [["x", "y"], *heads], "Efficiency": [["x", "y"], *contours[::-1]]}


@pytest.mark.parametrize("form", [as_long_table, as_datasets, as_sheets])
def test_contours_give_the_efficiency_of_the_surface_that_they_were_drawn_from(read, form):
    pumps = read(form(*chart()), **METRIC)
    for diameter, highest in ((200, 78.5), (180, 75), (160, 75)):
        flow, level = np.array(pumps.curve("P", "efficiency", diameter)).T
        assert level == pytest.approx(true_efficiency(flow, diameter), abs=0.1)
        assert level.max() == highest and len(level) >= 7
        assert len(pumps.curve("P", diameter=diameter)) == 15


@pytest.mark.parametrize(
    ("table", "settings"),
    [
        ("model,q_min,q_max,a0,a1,a2\nP,0,100,50,0.02,-0.001", METRIC),
        ("Pump;Qmin (m3/h);Qmax (m3/h);A;B;C\nP;0;100;-1,0E-3;0,02;50", {"head_unit": "m"}),
        ("Pump,Q range [m3/h],A,B,C\nP,0-100,50,0.02,-0.001", {"head_unit": "m"}),
        ("H = a + b·Q − c·Q², Q in m3/h, H in m\nModel,a,b,c,Qmax\nP,50,0.02,0.001,100".replace(",", ";"), {}),
        ("Model,k1,k2,k3,Qmax\nP,0.001,50,0.02,100", METRIC | {"equation": "k2 + k3*Q - k1*Q^2"}),
        ("Head: H = H0 + b Q - k Q^2 (Q in m3/h; H in m)\nPump,H0,b,k,Qmax\nP,50,0.02,0.001,100", {}),
        ('[{"model": "P", "coefficients": [-0.001, 0.02, 50], "flow_range": [0, 100]}]', METRIC),
        ("model,equation,min flow,max flow\nP,y = -0.001x2 + 0.02x + 50,0,100", METRIC),
        ("model,head [m],max flow [m3/h]\nP,50 + 2e-2*Q - 1e-3*Q**2,100", {}),
        ("model,quantity,unit,flow_unit,flow_min,flow_max,c0,c1,c2,c3\nP,H,m,m3/h,0,100,50,0.02,-0.001,", {}),
    ],
)
def test_polynomials(read, table, settings):
    curve = dict(read(table, **settings).curve("P"))
    assert (min(curve), max(curve)) == (0, 100)
    assert (curve[0], curve[50], curve[100]) == (50, 48.5, 42)


def test_polynomials_of_several_quantities_in_one_row(read):
    pumps = read("model,D,Qmin,Qmax,h0,h1,h2,eff_a0,eff_a1,eff_a2\nP,200,20,120,50,0,-0.001,0,1.6,-0.008", **METRIC)
    assert dict(pumps.curve("P", diameter=200))[100] == 40
    assert dict(pumps.curve("P", "efficiency", 200))[100] == 80


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("model,a0,a1,a2\nP,50,0,-0.001", "max_flow"),
        ("model,Qmax,a,b\nP,100,50,0.001", '--set "equation='),
        ("model,Qmax,a0,a1,a2\nP,100,50,0,0.001-", "0.001-"),
        ("model,Qmax [L/s],a0,a1,a2\nP,100,50,0,-0.001", "both L/s and m³/h"),
        ("model,Qmax,equation\nP,100,H = ٥٠ - Q^2", "no polynomial"),
        ("model,Qmax,equation\nP,100,H = 50 - Q^1.8", "no polynomial"),
    ],
)
def test_unclear_polynomials_are_refused(refusal, table, words):
    assert words in refusal(table, **METRIC)


def network(curves, units="Units LPS", more=""):
    return f"[TITLE]\nx\n[pumps]\n P1\tA\tB\tHEAD 1 ;main\n{more}\n[CURVES]\n{curves}\n[OPTIONS]\n{units}\n[END]"


def test_epanet_one_point(read):
    curve = dict(read(network("1 50 36"), "a.inp").curve("P1"))
    assert (curve[0], curve[180], curve[270], curve[360]) == (48, 36, 21, 0)


def test_epanet_three_points_are_a_power_law_in_gpm_and_feet_by_default(read):
    # H = 100 − B·Q³: 5 ft are lost at 1000 gpm, 40 at 2000, and so 16.875 at 1500.
    pumps = read(network("1 0 100\n1 1000 95\n1 2000 60", units=""), "a.inp")
    flow, head = pumps.curve("P1")[15]
    assert (flow, head) == pytest.approx((1500 * 0.2271247, 83.125 * 0.3048))
    assert "gpm" in pumps.warnings["default-units"]


def test_epanet_other_points_are_joined_by_straight_lines(read):
    assert dict(read(network("1 10 50\n1 20 48\n1 40 30"), "a.inp").curve("P1"))[108] == 39


@pytest.mark.parametrize(
    ("units", "flow", "head"),
    [
        *[("CFS", 101.9406, 3.048), ("MGD", 157.7255, 3.048), ("IMGD", 189.4204, 3.048), ("AFD", 51.3951, 3.048)],
        *[("LPM", 0.06, 10), ("MLD", 41.6667, 10), ("CMH", 1, 10), ("CMD", 0.041667, 10), ("cms", 3600, 10)],
    ],
)
def test_epanet_units(read, units, flow, head):
    assert read(network("1 0 20\n1 1 10", f"UNITS {units}"), "a.inp").curve("P1")[1] == pytest.approx(
        (flow, head), 1e-5
    )


def test_epanet_efficiency_and_a_pump_without_a_curve_beside_a_project_file(read, tmp_path):
    (tmp_path / "a.toml").write_text('[network]\nfile = "a.inp"', "utf-8")
    more = "P2 A B POWER 5\n[ENERGY]\nGlobal Efficiency 75\nPump P1 Efficiency E"
    pumps = read(
        network("1 50 36\nE 20 50\nE 50 78\nE 80 60\nV 0 0\nV 5 900", more=more), "a.inp", motor_efficiency="100 %"
    )
    assert list(pumps.models) == ["P1"] and "P2" in pumps.warnings["no-curve"]
    assert pumps.curve("P1", "efficiency") == [(72, 50), (180, 78), (288, 60)]


WIRE_TO_WATER = network("1 50 36\nE 20 45 EFFIC\nE 50 72\nE 80 54", more="[ENERGY]\nPUMP P1 EFFIC E")


@pytest.mark.parametrize("motor", ["90 %", "90", "0.9"])
def test_epanet_efficiency_is_divided_by_the_motors(read, motor):
    pumps = read(WIRE_TO_WATER, "a.inp", motor_efficiency=motor)
    assert pumps.curve("P1", "efficiency") == [(72, 50), (180, 80), (288, 60)] and not pumps.warnings


def test_epanet_efficiency_is_not_taken_for_the_pumps_own(read):
    pumps = read(WIRE_TO_WATER, "a.inp")
    assert {key[1] for key in pumps.curves} == {"head", "overall_efficiency"}
    assert pumps.curve("P1", "overall_efficiency") == [(72, 45), (180, 72), (288, 54)]
    assert "motor_efficiency" in pumps.warnings["wire-to-water"]


@pytest.mark.parametrize(("motor", "words"), [("70 %", "reaches 72 %"), ("0", "no efficiency"), ("120 %", "up to 100")])
def test_a_motor_efficiency_that_cannot_be(refusal, motor, words):
    assert words in refusal(WIRE_TO_WATER, "a.inp", motor_efficiency=motor)


@pytest.mark.parametrize(
    ("curves", "words"), [("2 50 36", "no curve 1"), ("1 50 x", "line 7"), ("1 0 30\n1 5 35\n1 9 20", "must fall")]
)
def test_epanet_faults(refusal, curves, words):
    assert words in refusal(network(curves), "a.inp")


GAUGES = (
    "Flow [L/s],Suction pressure [kPa],Discharge pressure [kPa],Speed [rpm],{}\n0,0,400,2950,{}\n20,-20,320,2950,{}"
)
BENCH = {"model": "P", "speed": "2900", "suction": "100 mm", "discharge": "80 mm", "gauge_height_difference": "0.4 m"}


def test_bench_readings_by_hand(read):
    # 340 kPa is 34.733 m of water; 3.979 and 2.546 m/s add 0.477 m, and the gauges 0.4 m: 35.609 m.
    # 30 N·m at 2950 rpm is 9267.7 W, against 6971.6 W in the water. Speed ratio: 0.98305.
    pumps = read(GAUGES.format("Torque [N.m]", 15, 30), **BENCH)
    assert pumps.curve("P")[1] == pytest.approx((70.780, 34.412), abs=0.002)
    assert pumps.curve("P", "power")[1] == pytest.approx((70.780, 8.8044), abs=0.001)
    assert pumps.curve("P", "efficiency") == [pytest.approx((70.780, 75.22), abs=0.01)]
    assert {key[2] for key in pumps.curves} == {2900} and not pumps.warnings


def test_electrical_power_needs_the_motors_efficiency(read):
    table = GAUGES.format("Electrical power [kW]", 5, 10)
    without = read(table, **BENCH)
    assert [key[1] for key in without.curves] == ["head", "input_power"]
    assert "motor_efficiency" in without.warnings["electrical-power"]
    assert read(table, **BENCH, motor_efficiency="90 %").curve("P", "efficiency")[0][1] == pytest.approx(
        77.46, abs=0.01
    )


def test_a_bench_sheet_in_symbols_and_a_plain_power_beside_amps(read):
    table = "Q [L/s],p1 [kPa],p2 [kPa],n [rpm],M [Nm],z1 [m],z2 [m],D1 [mm],D2 [mm]\n"
    table += "0,0,400,2950,15,0.1,0.5,100,80\n20,-20,320,2950,30,,,,"
    assert read(table, model="P", speed="2900").curves == read(GAUGES.format("Torque [N.m]", 15, 30), **BENCH).curves
    assert "electrical-power" in read(GAUGES.format("Power [kW],Current [A]", "5,9", "10,17"), **BENCH).warnings


def test_a_shop_test_scales_to_the_published_example(read):
    # 332.4 gpm and 155.4 ft a stage at 2950 rpm are 400 gpm and 900 ft over 4 stages at 3550 rpm.
    table = "Q [gpm],Suction [psia],Discharge [psig]\n0,14.696,300\n332.4,9.696,263.5"
    settings = {"speed": "3550", "test_speed": "2950 rpm", "density": "62.2 lb/ft3"}
    flow, head = read(table, model="P", **settings).curve("P")[1]
    assert (flow / 0.2271247, head / 0.3048) == pytest.approx((400, 900), rel=0.001)
