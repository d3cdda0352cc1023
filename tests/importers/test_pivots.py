"""Pivot tables and matrices with more than one header row. Each must give the points that it was made from."""

import itertools
import json

import pandas as pd
import pytest

FLOW, HEAD, POWER, TRIM = "Flow (m3/h)", "Head (m)", "Power (kW)", "Diameter (mm)"
HEADS, POWERS = [(10, 48), (20, 43), (30, 35)], [(10, 3), (20, 4), (30, 4.5)]
CURVES = {
    (model, name, None, None, trim): [(flow, value - less * step) for flow, value in points]
    for less, (model, trim) in enumerate(itertools.product(("A1", "B2"), (200, 180)))
    for name, points, step in (("head", HEADS, 5), ("power", POWERS, 0.5))
}
LONG = pd.DataFrame(
    [
        (model, trim, flow, head, dict(CURVES[model, "power", None, None, trim])[flow])
        for (model, name, _, _, trim), points in CURVES.items()
        for flow, head in points
        if name == "head"
    ],
    columns=["Model", TRIM, FLOW, HEAD, POWER],
)
SHAPES = [
    ([FLOW], ["Model", TRIM]),
    (["Model", FLOW], [TRIM]),
    ([TRIM, FLOW], ["Model"]),
    (["Model", TRIM], [FLOW]),
    ([FLOW], [TRIM]),
    ([FLOW], ["Model"]),
    ([TRIM], [FLOW]),
    (["Model"], [FLOW]),
]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("form", ["one quantity", "quantities on top", "quantities below"])
@pytest.mark.parametrize(("index", "columns"), SHAPES, ids=lambda names: "+".join(name[0] for name in names))
def test_pandas_pivots(read, tmp_path, index, columns, form, suffix):
    settings = {} if "Model" in index + columns else {"model": "A1"}
    settings |= {} if TRIM in index + columns else {"diameter": "200 mm"}
    frame = LONG[(LONG["Model"] == "A1") | ("model" not in settings)]
    frame = frame[(frame[TRIM] == 200) | ("diameter" not in settings)]
    pivot = frame.pivot(index=index, columns=columns, values=[HEAD] if form == "one quantity" else [HEAD, POWER])
    if form == "quantities below":
        pivot = pivot.reorder_levels([*range(1, len(columns) + 1), 0], axis=1).sort_index(axis=1)
    file = tmp_path / f"pivot.{suffix}"
    pivot.to_csv(file) if suffix == "csv" else pivot.to_excel(file)
    kept = {(model, trim) for model, trim in frame[["Model", TRIM]].to_numpy()}
    wanted = {key: points for key, points in CURVES.items() if (key[0], key[4]) in kept}
    wanted = {key: points for key, points in wanted.items() if key[1] == "head" or form != "one quantity"}
    assert read(file, **settings).curves == wanted


ROWS = "A1,48,3,43,4,35,4.5\nB2,38,2,33,3,25,3.5"
SPREAD = {
    "a title at the left": "Model,Q (m3/h),10,,20,,30,\n,,H (m),P (kW),H (m),P (kW),H (m),P (kW)\n"
    + ROWS.replace("A1,", "A1,,").replace("B2,", "B2,,"),
    "a title above": f"Model,Flow (m3/h),,,,,\n,10,,20,,30,\n,H (m),P (kW),H (m),P (kW),H (m),P (kW)\n{ROWS}",
    "units in the flows": f",10 m3/h,,20 m3/h,,30 m3/h,\nModel,m,kW,m,kW,m,kW\n{ROWS}",
    "named flows": f"Model,Q=10 m3/h,,Q=20 m3/h,,Q=30 m3/h,\n,H (m),P (kW),H (m),P (kW),H (m),P (kW)\n{ROWS}",
    "a row of units": f"Q (m3/h),10,10,20,20,30,30\nModel,H,P,H,P,H,P\n,m,kW,m,kW,m,kW\n{ROWS}",
    "one under the other": "".join(
        f"Q (m3/h),10,,20,,30,\nModel,m,kW,m,kW,m,kW\n{row}\n\n" for row in ROWS.split("\n")
    ),
}


@pytest.mark.parametrize("layout", SPREAD)
def test_several_quantities_under_each_flow(read, layout):
    pumps = read(SPREAD[layout])
    assert pumps.curves == {(*key[:4], None): points for key, points in CURVES.items() if key[4] == 200}
    assert not pumps.warnings


def test_a_motor_beside_powers_under_each_flow(read):
    pumps = read("Model,kW,Q (m3/h),10,,20,,30,,Weight (kg)\n,,,m,kW,m,kW,m,kW,\nA1,5.5,,48,3,43,4,35,4.5,61")
    assert (pumps.curve("A1"), pumps.curve("A1", "power")) == (HEADS, POWERS)
    assert pumps.models["A1"].attributes == {"motor": 5500}


def test_trims_over_quantities_are_no_flows(read):
    pumps = read(
        "Flow (m3/h),200,,180,\n,H (m),P (kW),H (m),P (kW)\n10,48,3,43,2.5\n20,43,4,38,3.5\n30,35,4.5,30,4", model="A1"
    )
    assert pumps.curves == {key: points for key, points in CURVES.items() if key[0] == "A1"}


@pytest.mark.parametrize(
    "top",
    [
        ",,GPM at Total Feet of Head\nModel,HP,50',100',150'",
        ",,Capacity in GPM at total head in feet\nModel,HP,50,100,150",
        "Gallons per minute @ feet of head\nModel,HP,50,100,150",
        "Model,HP,GPM at feet\n,,50,100,150",
    ],
)
def test_a_title_that_gives_the_flows_unit_and_the_heads(read, top):
    # 100 gpm is 22.7125 m³/h.
    curve = read(f"{top}\nA1,5,100,80,20").curve("A1")
    assert curve == [pytest.approx(point, 1e-5) for point in ((4.54249, 45.72), (18.16998, 30.48), (22.71247, 15.24))]


@pytest.mark.parametrize(
    "top",
    [
        "Model,Discharge pressure (PSI)\n,20,40,60\n,Capacity (GPM)",
        ",GPM at discharge pressure in psi\nModel,20,40,60",
        ",Pressure (psi)\nModel,20,40,60\n,Capacity (GPM)",
        ",GPM at PSI\nModel,20,40,60",
    ],
)
def test_flows_under_pressures(read, refusal, top):
    # 20 psi is 137.895 kPa, or 14.0868 m of water at 998.2 kg/m³.
    pumps = read(f"{top}\nA1,100,80,20")
    wanted = ((4.54249, 42.2603), (18.16998, 28.1735), (22.71247, 14.0868))
    assert pumps.curve("A1") == [pytest.approx(point, 1e-5) for point in wanted]
    assert ("no-suction-gauge" in pumps.warnings) == ("ischarge" in top)


@pytest.mark.parametrize("title", ["Discharge pressure (psi)", "GPM at PSI"])
def test_pressures_at_a_suction_lift_are_not_the_head(refusal, title):
    table = f"Model,Suction lift (ft),{title}\n,,20,40,60\nA1,25,100,80,20"
    assert "total head" in refusal(table, flow_unit="gpm")


def points(curve):
    return [{"flow_m3h": flow, "head_m": head} for flow, head in curve]


LOWER = [(10, 43), (20, 38), (30, 30)]


@pytest.mark.parametrize(
    ("document", "keys"),
    [
        ({"Alpha": points(HEADS), "Beta": points(LOWER)}, [("Alpha", None), ("Beta", None)]),
        ({"pumps": {"H": {"points": points(HEADS)}, "N": {"points": points(LOWER)}}}, [("H", None), ("N", None)]),
        ({"model": "A", "200 mm": points(HEADS), "180 mm": points(LOWER)}, [("A", 200), ("A", 180)]),
        (
            {"Acme": [{"name": "A", "curve": points(HEADS)}], "Bolt": [{"name": "B", "curve": points(LOWER)}]},
            [("A", None), ("B", None)],
        ),
    ],
)
def test_json_keys_tell_curves_apart(read, document, keys):
    wanted = {
        (model, "head", None, None, trim): curve for (model, trim), curve in zip(keys, (HEADS, LOWER), strict=True)
    }
    assert read(json.dumps(document)).curves == wanted


def test_json_keys_of_one_pumps_charts_name_no_model(read):
    powers = [{"flow_m3h": flow, "power_kw": power} for flow, power in POWERS]
    pumps = read(json.dumps({"chart 1": points(HEADS), "chart 2": powers}), model="A")
    assert (pumps.curve("A"), pumps.curve("A", "power")) == (HEADS, POWERS)


BY_HERTZ = [
    "Flow (m3/h),Head {0} Hz (m),Head {1} Hz (m)\n10,48,31\n20,43,26\n30,35,18",
    "Q (m3/h),10,20,30\nH (m) {0} Hz,48,43,35\nH (m) {1} Hz,31,26,18",
    "Frequency (Hz),Q (m3/h),H (m)\n{0},10,48\n{0},20,43\n{0},30,35\n{1},8,31\n{1},16,27\n{1},24,22",
    "{0} Hz\nQ (m3/h),H (m)\n10,48\n20,43\n30,35\n\n{1} Hz\nQ (m3/h),H (m)\n8,31\n16,27\n24,22",
]


@pytest.mark.parametrize("table", BY_HERTZ)
@pytest.mark.parametrize(("hertz", "speed"), [((50, 40), 2900), ((50, 40), None), ((60, 50), 3500)])
def test_of_curves_by_frequency_the_speeds_own_is_kept(read, table, hertz, speed):
    pumps = read(table.format(*hertz), model="A", **({"speed": speed} if speed else {}))
    assert pumps.curves == {("A", "head", speed, None, None): HEADS}
    assert pumps.models["A"].attributes == {"frequency": hertz[0]}
    assert f"only those at {hertz[0]} Hz" in pumps.warnings["other-frequencies"]


@pytest.mark.parametrize(("hertz", "settings"), [((60, 50), {}), ((50, 40), {"speed": 3500}), ((45, 40), {})])
def test_a_speed_must_say_which_frequency(refusal, hertz, settings):
    assert '--set "speed=' in refusal(BY_HERTZ[0].format(*hertz), model="A", **settings)


def test_frequencies_with_their_speeds_are_all_kept(read):
    pumps = read(BY_HERTZ[0].format("3500 rpm 60", "2900 rpm 50"), model="A")
    assert {key[2] for key in pumps.curves} == {3500, 2900} and not pumps.warnings
