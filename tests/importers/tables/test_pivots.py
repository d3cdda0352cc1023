"""Pivot tables and matrices with more than one header row. Each must give the points that it was made from."""

import itertools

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
    "flows in two units": f"Q (m3/h),10,,20,,30,\nQ (l/min),166.7,,333.3,,500,\nModel,m,kW,m,kW,m,kW\n{ROWS}",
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
    assert pumps.models["A1"].attributes == {"motor": 5500, "weight": 61}


def test_a_current_under_each_flow_is_left_out(read):
    pumps = read("Q (m3/h),10,,,20,,,30,,\nModel" + ",H (m),I (A),P (kW)" * 3 + "\nA1,48,7,3,43,8,4,35,9,4.5")
    assert (pumps.curve("A1"), pumps.curve("A1", "power")) == (HEADS, POWERS)
    assert "I (A)" in pumps.warnings["unknown-column"]


def test_flows_that_stand_off_their_first_column_are_refused(refusal):
    assert "which columns" in refusal(f"Q (m3/h),,10,,20,,30\nModel,m,kW,m,kW,m,kW\n{ROWS}")


@pytest.mark.parametrize(
    "table",
    [
        "Flow (gpm) vs head (ft)\nModel,20,100,200\nA,150,140,100",
        "Head (m) at flow (m3/h)\n,200,190,180\n100,50,45,40\n120,48,43,38\n140,40,35,30",
    ],
)
def test_a_title_that_leaves_open_which_way_a_table_runs(refusal, table):
    assert "no curves were found" in refusal(table, model="A")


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
