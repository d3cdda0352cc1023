"""Matrices that were copied from a catalog into a sheet. They are read by the same code as those of printed pages."""

import pytest

FIRST = [(0, 50), (10, 48), (20, 43), (30, 35)]
GPM, FOOT = 0.2271247, 0.3048


@pytest.mark.parametrize(
    "table",
    [
        "Model,m3/h,0,10*,20,30\nA1*,H (m),50,48 (1),43•,35",
        "Model,Q (m3/h),0,-,20,30\n,Q (l/h),0,10000,20000,30000\nA1,H (m),50,48,43,35",
        "Model,Q = Portata (m³/h - l/h),,,\n,0,10,20,30\n,0,10000,20000,30000\n,H (m),,,\nA1,50,48,43,35",
        "Model,Q = Portata - Delivery m³/h,0,10,20,30\nA1,H = Prevalenza - Head (m),50,48,43,35",
        "型号 Model,流量 立方米/小时,0,10,20,30\nA1,扬程 米,50,48,43,35",
        "Model,Max head (m),m3/h,10,20,30\nA1,50,H (m),48,43,35",
    ],
    ids=["footnotes", "a gap in one unit", "units in the title", "two languages", "Chinese", "shut-off"],
)
def test_one_pump(read, table):
    assert read(table).curves == {("A1", "head", None, None, None): FIRST}


@pytest.mark.parametrize(
    "table",
    [
        "Single-phase,Three-phase,HP/kW,m3/h,0,10,20,30\nCPm 130,CP 130,10/7.5,H (m),50,48,43,35",
        "Model,HP/kW,m3/h,0,10,20,30\nCPm 130 / CP 130,10/7.5,H (m),50,48,43,35",
    ],
)
def test_names_for_two_supplies_and_a_motor_in_two_units(read, table):
    pumps = read(table)
    assert pumps.curve("CPm 130") == pumps.curve("CP 130") == FIRST and not pumps.warnings
    assert pumps.models["CP 130"].attributes == {"motor": 7500}


def test_heads_under_a_blank_in_the_row_of_flows_are_no_diameters(refusal):
    assert "column 3 has figures, but no flow over them" in refusal("Model,Q (m3/h),,10,20,30\nA1,H (m),50,48,43,35")


def test_a_like_name_under_another_header_is_no_second_model(read):
    assert list(read("Model,Replaces,m3/h,0,10,20,30\nCP 130,CP 120,H (m),50,48,43,35").models) == ["CP 130"]


def test_a_rated_head_beside_a_matrix_is_no_trim(read):
    pumps = read("Model,Head (m),m3/h,0,10,20,30\nA1,43,H (m),50,48,43,35")
    assert pumps.curves == {("A1", "head", None, None, None): FIRST}


def test_a_further_group_of_models_under_bare_heads_of_its_own(read):
    pumps = read("Model,Head (m),,\n,20,30,40\n,Flow (m3/h),,\nA1,9,7,4\n,70,90,110\nB2,8,6,3")
    assert (pumps.curve("A1"), pumps.curve("B2")) == ([(4, 40), (7, 30), (9, 20)], [(3, 110), (6, 90), (8, 70)])


def test_a_tanks_pressure_adds_to_the_depth_to_water(read):
    top = "Model,PSI,Depth to water in feet,,\n,,20,40,60\n,,Capacity (gpm),,\n"
    pumps = read(top + "W5,20,13,11,9\n,30,11,9,5\n,40,8,5,\nW7,20,15,14,12\n,30,14,12,9")
    # 20 psi hold up 14.087 m of water at 20 °C.
    wanted = [(flow * GPM, depth * FOOT + 14.087) for flow, depth in ((12, 60), (14, 40), (15, 20))]
    assert pumps.curve("W7") == [pytest.approx(point, 1e-4) for point in wanted]


@pytest.mark.parametrize(
    ("table", "problem"),
    [
        ("Model,Q (m3/h),0,10,20,30,40\n,Q (l/h),0,10000,25000,30000,40000\nA1,H (m),50,48,43,35,20", "disagree"),
        ("Model,Suction lift in m,,\n,2,4,6\n,Flow (l/min),,\nJ1,50,44,35", "total head"),
        ("Model,PSI,Depth to water in feet,,\n,,20,40,60\n,,Flow (gpm),,\nW5,30,13,11,9", "total head"),
        ("Model,Stages,m3/h,0,10,20\nA1,8,Head per stage (m),5,4.8,4.3", "per stage"),
        ("Model,Flow in l/h x 1000,,\n,0,10,20\nA1,50 m,48 m,43 m", "multiplier"),
        ("Model,m3/h,0,10,20,30\nA1,H (m),50,48,43,35\nB2,,40 m3/h,38,33,25", "not a known unit of head"),
    ],
)
def test_what_a_page_would_only_propose_is_refused(refusal, table, problem):
    assert problem in refusal(table)
