"""Printed tables of the kinds that catalogs have. Each is typeset here, so its figures are the expected values."""

import io
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from pumpsel.importers.charts.hints import Hints
from pumpsel.importers.charts.page.document import Document
from pumpsel.importers.charts.page.picture.cells import read_cells
from pumpsel.importers.charts.pages import read_page
from pumpsel.importers.charts.scene import Box, Scene, Stroke, Word
from pumpsel.importers.charts.tables.printed import read_tables
from pumpsel.importers.settings import Settings

LETTER, LINE = 4.0, 12.0
PER_HOUR = {"m3/h": 1, "l/min": 0.06, "l/s": 3.6, "l/h": 0.001, "m3/min": 60, "gpm": 0.2271247, "igpm": 0.2727654}
FOOT = 0.3048


def typeset(text, ruled=False, left=0.0, confidence=1.0):
    """Cells are parted by "|". A "<" merges a cell with the one at its left, and a "^" with the one above."""
    rows = [[cell.strip() for cell in line.split("|")] for line in text.strip("\n").splitlines() if line.strip()]
    rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]
    own = [[len(c) * (r[at + 1 : at + 2] != ["<"]) for at, c in enumerate(r)] for r in rows]
    edges = left + np.cumsum([0, *(LETTER * np.maximum(np.max(own, axis=0), 4) + 8)])
    words, strokes = [], []
    for down, row in enumerate(rows):
        for at, cell in enumerate(row):
            if cell in ("<", "^"):
                continue
            wide = next((n for n, other in enumerate(row[at + 1 :], 1) if other != "<"), len(row) - at)
            high = next((n for n, other in enumerate(rows[down + 1 :], 1) if other[at] != "^"), len(rows) - down)
            box, half = Box(edges[at], down * LINE, edges[at + wide], (down + high) * LINE), LETTER * len(cell) / 2
            words += [Word(cell, Box(box.x - half, box.y - 3, box.x + half, box.y + 3), confidence=confidence)] * bool(
                cell
            )
            strokes += [Stroke(np.array([box[:2], box[2:0:-1], box[2:], box[::3], box[:2]]))] * ruled
    return Scene(600, 800, tuple(words), tuple(strokes))


def read(scene, **settings):
    return read_tables(scene, scene.words, Settings(settings))


def pumps(text, ruled=False):
    tables = read(typeset(text, ruled))
    assert not tables.lost and not any(row.doubts for row in tables.rows)
    return {row.key.name: row for row in tables.rows}


def assert_curve(row, flows, unit, heads):
    assert row.flow * 3600 == pytest.approx(np.array(flows) * PER_HOUR[unit], rel=1e-5)
    assert row.values["head"] == pytest.approx(heads, rel=2e-3)


both_ways = pytest.mark.parametrize("ruled", [False, True])

ITALIAN = """
TIPO - TYPE | < | P2 | < | P1 | A | < | µF | Q = PORTATA - DELIVERY (m³/h - l/min) | < | < | < | < | DNA | DNM | Kg
1~ | 3~ | HP | kW | kW | 1x230 | 3x400 | ^ | 0 | 1,2 | 2,4 | 3,6 | 4,8 | ^ | ^ | ^
^ | ^ | ^ | ^ | ^ | ^ | ^ | ^ | 0 | 20 | 40 | 60 | 80 | ^ | ^ | ^
^ | ^ | ^ | ^ | ^ | ^ | ^ | ^ | H = Prevalenza - Head (m) | < | < | < | < | ^ | ^ | ^
KM 50 M | KM 50 | 0,5 | 0,37| 0,6 | 2,8 | 1,1 | 10 | 21,5 | 20 | 18* | 15,5 | - | 1"1/4 | 1" | 9
KM 80 M | KM 80 | 0,8 | 0,6 | 0,9 | 4,5 | 1,7 | 16 | 29 | 28 | 26 | 23 | 19 | ^ | ^ | 13
 | KM 100 | 1 | 0,75| 1,2 | | 2,3 | | 34 | | 31,5 | 29 | 25 | ^ | ^ | 14
"""


@both_ways
def test_italian_matrix_with_two_phases_and_columns_on_both_sides(ruled):
    found = pumps(ITALIAN, ruled)
    assert [row.names for row in found.values()] == [("KM 50 M", "KM 50"), ("KM 80 M", "KM 80"), ("KM 100",)]
    assert_curve(found["KM 50 M"], [0, 20, 40, 60], "l/min", [21.5, 20, 18, 15.5])
    assert_curve(found["KM 100"], [0, 40, 60, 80], "l/min", [34, 31.5, 29, 25])
    assert found["KM 80 M"].facts == {"motor": "0.6 kW", "suction": "1.25 in", "discharge": "1 in"}
    assert found["KM 50 M"].box.bottom < found["KM 80 M"].box.top


@both_ways
def test_borewell_table_of_flows_at_heads_with_a_top_row_for_each_group(ruled):
    found = pumps(
        """
        Model   | Motor | <  | Stages | Outlet (mm) | Total Head in Metres | < | < | < | <
        ^       | kW    | HP | ^      | ^           | 20  | 30  | 40  | 50 | 60
        ^       | ^     | ^  | ^      | ^           | Discharge in LPM | < | < | < | <
        V4-0110 | 0.75  | 1  | 10     | 32          | 95  | 82  | 64  | 38 | -
        V4-0215 | 1.1   | 1.5| 15     | 32          | -   | 96  | 88  | 77 | 63
                |       |    |        |             | 70  | 90  | 110 | 130| 150
        V4-0330 | 2.2   | 3  | 30     | 40          | 92  | 83  | 71  | 55 | 30
        """,
        ruled,
    )
    assert_curve(found["V4-0110"], [38, 64, 82, 95], "l/min", [50, 40, 30, 20])
    assert_curve(found["V4-0330"], [30, 55, 71, 83, 92], "l/min", [150, 130, 110, 90, 70])
    assert (found["V4-0330"].key.stages, found["V4-0330"].facts) == (30, {"motor": "2.2 kW", "discharge": "40 mm"})


@both_ways
def test_a_row_of_heads_and_a_row_of_flows_for_each_model(ruled):
    found = pumps(
        """
        Model  | HP |                 |      |      |      |
        MB 12  | 1  | Head (m)        | 24   | 21   | 18   | 12
        ^      | ^  | Discharge (LPH) | 1800 | 5,400| 7,200| 9,000
        MB 22  | 2  | Head (m)        | 32   | 28   | 24   | 20
        ^      | ^  | Discharge (LPH) | 3600 | 9000 | 12600| 14400
        """,
        ruled,
    )
    assert_curve(found["MB 12"], [1800, 5400, 7200, 9000], "l/h", [24, 21, 18, 12])
    assert_curve(found["MB 22"], [3600, 9000, 12600, 14400], "l/h", [32, 28, 24, 20])
    assert found["MB 22"].facts == {"motor": "2 hp"}


@both_ways
def test_rows_of_efficiency_and_power_go_to_their_pump(ruled):
    found = pumps(
        """
        Type      | Q l/s  | 10 | 20 | 30 | 40
        NC 80-160 | H m    | 36 | 34 | 30 | 24
        ^         | η %    | 50 | 70 | 78 | 72
        ^         | P2 kW  | 7  | 9.5| 11.3| 13
        NC 80-200 | H m    | 56 | 54 | 49 | 41
        ^         | η %    | 48 | 68 | 76 | 73
        ^         | P2 kW  | 11.4 | 15.5 | 19 | 22
        """,
        ruled,
    )
    assert_curve(found["NC 80-200"], [10, 20, 30, 40], "l/s", [56, 54, 49, 41])
    assert found["NC 80-160"].values["efficiency"] == pytest.approx([0.5, 0.7, 0.78, 0.72])
    assert found["NC 80-200"].values["power"] == pytest.approx([11400, 15500, 19000, 22000])


@both_ways
def test_three_rated_points_a_model_in_long_form(ruled):
    found = pumps(
        """
        型号        | 流量 Q | <    | 扬程 H | 效率 | 转速  | 电机功率 | 汽蚀余量
        ^           | m³/h   | L/s  | m      | %    | r/min | kW       | m
        IS50-32-125 | 7.5    | 2.08 | 22     | 47   | 2900  | 2.2      | 2.0
        ^           | 12.5   | 3.47 | 20     | 60   | ^     | ^        | 2.0
        ^           | 15     | 4.17 | 18.5   | 60   | ^     | ^        | 2.5
        IS65-50-160 | 15     | 4.17 | 35     | 54   | 2900  | 5.5      | 2.0
        ^           | 25     | 6.94 | 32     | 65   | ^     | ^        | 2.0
        ^           | 30     | 8.33 | 30     | 66   | ^     | ^        | 2.5
        IS80-65-125 | 30     | 8.33 | 22.5   | 64   | 2900  | 5.5      | 3.0
        ^           | 50     | 13.9 | 20     | 75   | ^     | ^        | 3.0
        ^           | 60     | 16.7 | 18     | 74   | ^     | ^        | 3.5
        """,
        ruled,
    )
    assert_curve(found["IS50-32-125"], [7.5, 12.5, 15], "m3/h", [22, 20, 18.5])
    row = found["IS80-65-125"]
    assert_curve(row, [30, 50, 60], "m3/h", [22.5, 20, 18])
    assert (row.key.speed, row.facts) == (2900, {"motor": "5.5 kW"})
    assert [*row.values["efficiency"], *row.values["npshr"]] == pytest.approx([0.64, 0.75, 0.74, 3, 3, 3.5])


def test_pairs_of_flow_and_head_along_each_row():
    found = pumps("""
        形式      | 出力 | 吐出し量 | 全揚程 | 吐出し量 | 全揚程 | 吐出し量 | 全揚程
        ^         | kW   | m³/min   | m      | m³/min   | m      | m³/min   | m
        GE-405M   | 0.75 | 0.05     | 19.8   | 0.125    | 18     | 0.2      | 14.5
        GE-505M   | 1.5  | 0.1      | 22.5   | 0.25     | 20.8   | 0.4      | 17
        """)
    assert_curve(found["GE-505M"], [0.1, 0.25, 0.4], "m3/min", [22.5, 20.8, 17])


@both_ways
def test_a_column_for_each_model(ruled):
    found = pumps(
        """
        Total Head | Gallons per minute | <
        Feet       | SP33 | SP50
        5          | 43   | 72
        10         | 34   | 61
        15         | 19   | 45
        20         | -    | 25
        """,
        ruled,
    )
    assert_curve(found["SP33"], [19, 34, 43], "gpm", np.array([15, 10, 5]) * FOOT)
    assert_curve(found["SP50"], [25, 45, 61, 72], "gpm", np.array([20, 15, 10, 5]) * FOOT)


def test_flows_at_feet_of_head_with_a_shutoff_column():
    found = pumps("""
        Model | HP  | GPM at Total Feet of Head | < | < | < | Shut-off
        ^     | ^   | 5  | 10 | 15 | 20 | (ft)
        UT25  | 1/4 | 30 | 23 | 12 | 0  | 19
        UT50  | 1/2 | 60 | 52 | 41 | 26 | 27
        """)
    assert_curve(found["UT50"], [0, 26, 41, 52, 60], "gpm", np.array([27, 20, 15, 10, 5]) * FOOT)
    assert_curve(found["UT25"], [0, 12, 23, 30], "gpm", np.array([19, 15, 10, 5]) * FOOT)


@both_ways
def test_depth_by_pressure_is_read_where_the_pressure_is_zero(ruled):
    found = pumps(
        """
        Model | PSI | Depth to water in feet - Capacity in GPM | < | < | < | < | < | < | < | <
        ^     | ^   | 20 | 40 | 60 | 80 | 100 | 120 | 140 | 160 | 180
        W10-5 | 0   |    | 15 | 14 | 12 | 10  | 7
        ^     | 20  | 13 | 11 | 9  | 6
        ^     | 40  | 9  | 5
        W10-7 | 0   |    |    | 16 | 15 | 13  | 11  | 8
        ^     | 20  | 15 | 14 | 12 | 10 | 7
        ^     | 40  | 12 | 9  | 6
        """,
        ruled,
    )
    assert list(found) == ["W10-5", "W10-7"]
    assert_curve(found["W10-7"], [8, 11, 13, 15, 16], "gpm", np.array([140, 120, 100, 80, 60]) * FOOT)


def test_name_in_two_columns_and_a_unit_in_a_footnote():
    found = pumps(
        """
        Pump type | <      | kW  | Q m³/h | 0  | 6  | 12 | 18
        NMX       | 32-125 | 1.1 | H      | 21 | 20 | 18 | 14
        ^         | 32-160 | 2.2 | ^      | 35 | 34 | 31 | 26
        H = total head in m | < | < | < | < | < | < | <
        """,
        ruled=True,
    )
    assert_curve(found["NMX 32-160"], [0, 6, 12, 18], "m3/h", [35, 34, 31, 26])


SMALL = "Model | {unit} | 0 | 10 | 20 | 30\n{name} 1 | H (m) | 30 | 28 | 24 | 17\n{name} 2 | ^ | 45 | 43 | 36 | 26"


def test_tables_side_by_side_keep_their_own_names_and_units():
    one, other = typeset(SMALL.format(unit="l/min", name="AX")), typeset(SMALL.format(unit="m³/h", name="BX"), left=220)
    found = {row.key.name: row for row in read(Scene(600, 800, one.words + other.moved(1, 0, 5).words, ())).rows}
    assert sorted(found) == ["AX 1", "AX 2", "BX 1", "BX 2"]
    assert_curve(found["AX 2"], [0, 10, 20, 30], "l/min", [45, 43, 36, 26])
    assert_curve(found["BX 1"], [0, 10, 20, 30], "m3/h", [30, 28, 24, 17])


def test_a_second_row_shows_that_gallons_are_imperial():
    found = pumps("Model | GPM | 10 | 20 | 30 | 40\n^ | l/min | 45 | 91 | 136 | 182\nAX 1 | H (m) | 30 | 28 | 24 | 17")
    assert_curve(found["AX 1"], [10, 20, 30, 40], "igpm", [30, 28, 24, 17])


def test_flows_that_disagree_or_have_no_unit_are_reported_as_lost():
    swapped = "Model | l/min | 0 | 3 | 6 | 9\n^ | m³/h | 0 | 50 | 100 | 150\nAX 1 | H (m) | 30 | 28 | 24 | 17"
    for text in (swapped, SMALL.format(unit="Q", name="AX")):
        tables = read(typeset(text))
        assert not tables.rows and "--set flow_unit" in tables.lost[0][1]
    assert_curve(read(typeset(text), flow_unit="l/s").rows[0], [0, 10, 20, 30], "l/s", [30, 28, 24, 17])


@pytest.mark.parametrize(
    "text",
    [
        "Model | Flow (m³/h) | Head (m)\nWQ10 | 10 | 30\nWQ20 | 20 | 25\nWQ30 | 30 | 18\nWQ40 | 40 | 12",
        "Code | Flow (m³/h) | Head (m)\n7001 | 10 | 30\n7002 | 20 | 25\n7003 | 30 | 18\n7004 | 40 | 12",
        "Model | A | B | C | D\nAX 1 | 100 | 140 | 180 | 260\nAX 2 | 300 | 210 | 160 | 90",
        "Cable length (m) | < | < | < | <\nkW | 1 | 2 | 3 | 4\n4 mm² | 300 | 150 | 100 | 75",
        "Pipe | l/min | 10 | 20 | 30 | 40\nDN25 | Loss (m) | 1 | 3 | 7 | 12",
        "Model | Suction lift (m) | < | < | <\n^ | 2 | 4 | 6 | 8\n^ | l/min | < | < | <\nJET 1 | 50 | 44 | 35 | 22",
    ],
    ids=["rated points", "order codes", "dimensions", "cables", "friction", "suction lift"],
)
@both_ways
def test_other_tables_give_no_sure_curve(text, ruled):
    assert not [row for row in read(typeset(text, ruled)).rows if row.values and not row.doubts]


def test_list_of_attributes_gives_rows_without_points():
    found = pumps('Model | Stages | kW | Outlet | kg\nSD 4-8 | 8 | 0.75 | 1¼" | 11\nSD 4-12 | 12 | 1.1 | 2" | 13')
    row = found["SD 4-8"]
    assert (row.key.stages, row.facts, row.values) == (8, {"motor": "0.75 kW", "discharge": "1.25 in"}, {})


STAGED = """
Model  | m³/h  | 0    | 1    | 2    | 3    | 4    | 5    | 6
SD4/10 | H (m) | 62   | 60.5 | 57   | 52   | 45   | 36   | 24
SD4/15 | ^     | 93   | 90.7 | 85.5 | 78   | 67.5 | 54   | 36
SD4/20 | ^     | 124  | 121  | 114  | 104  | 90   | 72   | 48
SD4/25 | ^     | 155  | 151  | 142  | 130  | 112  | 90   | 60
"""


@pytest.mark.parametrize(("printed", "misread"), [("85.5", "855"), ("67.5", "7.5"), ("54 ", "59 "), ("| 48", "| 43")])
def test_a_misread_figure_is_left_out_with_a_word(printed, misread):
    tables = read(typeset(STAGED.replace(printed, misread), confidence=0.99))
    assert sum(len(row.flow) for row in tables.rows) == 27 and not any(row.doubts for row in tables.rows)
    assert [re.findall('"(.*?)"', text)[1] for _, text in tables.lost] == [misread.strip("| ")]


def test_a_misread_name_is_only_proposed():
    rows = read(typeset(STAGED.replace("SD4/20", "SO4/20"), confidence=0.99)).rows
    assert [bool(row.doubts) for row in rows] == [False, False, True, False]


def picture(scene):
    figure = Figure(figsize=(4, 2))
    panel = figure.add_axes((0, 0, 1, 1), xlim=(-20, 268), ylim=(114, -30))
    for word in scene.words:
        panel.text(word.box.x, word.box.y, word.text, size=6.5, ha="center", va="center", rotation=word.angle)
    for stroke in scene.strokes:
        panel.plot(*stroke.points.T, color="grey", lw=0.5)
    figure.savefig(stream := io.BytesIO(), dpi=200)
    return Image.open(stream)


@both_ways
def test_table_in_a_picture(ruled):
    found = {row.key.name: row for row in read(read_cells(picture(typeset(STAGED, ruled)))[0]).rows}
    assert list(found) == ["SD4/10", "SD4/15", "SD4/20", "SD4/25"] and found["SD4/15"].recognised
    assert_curve(found["SD4/15"], range(7), "m3/h", [93, 90.7, 85.5, 78, 67.5, 54, 36])


def test_units_in_the_first_cells_headings_between_rows_and_voltages_after_the_flows():
    found = pumps("""
        PUMP TYPE | l/min 0 | 100 | 200 | 300 | 400 | Amps | <
        ^ | m³/h 0 | 6 | 12 | 18 | 24 | 230 | 400
        ^ | Head m | Hauteur | Prevalenza
        Series 32
        32-125/07* | 14.4 | 13.8 | 12 | 9.5 | 6.5 | 3.2 | 1.8
        Series 40
        40-125/11 | 20 | 19.5 | 18 | 15.5 | 12 | 4.5 | 2.6
        """)
    assert list(found) == ["32-125/07", "40-125/11"]
    assert_curve(found["40-125/11"], [0, 6, 12, 18, 24], "m3/h", [20, 19.5, 18, 15.5, 12])


def test_converted_figures_in_brackets_are_passed_over():
    found = pumps("""
        Model | GPM (LPM) at total head in feet (m) | < | <
        ^ | 5 (1.5) | 10 (3.0) | 15 (4.6)
        SP33 | 43 (163) | 34 (129) | 19 (72)
        """)
    assert_curve(found["SP33"], [19, 34, 43], "gpm", np.array([15, 10, 5]) * FOOT)


def test_flows_that_stand_on_end():
    scene = typeset(SMALL.format(unit="l/min", name="AX"))
    turned = [
        Word(w.text, Box(w.box.x - 3, 10 - w.box.width, w.box.x + 3, 10), 90)
        if w.text.isdigit() and w.box.y < LINE
        else w
        for w in scene.words
    ]
    assert_curve(read(Scene(600, 800, tuple(turned), ())).rows[1], [0, 10, 20, 30], "l/min", [45, 43, 36, 26])


def test_a_row_that_outdoes_its_motor_is_only_proposed():
    # 20 m³/h against 24 m is 1.3 kW.
    text = "Model | kW | m³/h | 0 | 10 | 20 | 30\nAX 1 | {} | H (m) | 30 | 28 | 24 | 12"
    assert [bool(read(typeset(text.format(motor))).rows[0].doubts) for motor in (0.37, 2.2)] == [True, False]


def test_a_matrix_whose_flows_cannot_be_read_is_reported():
    text = re.sub(r"Model.*", "Model | H (m) at m³/h | Qa | Qb | Qc | Qd | Qe | Qf | Qg", STAGED)
    tables = read(typeset(text))
    assert not tables.rows and "not understood" in tables.lost[0][1]


def test_rows_under_a_see_through_tint_are_read(real):
    scene = Document((real / "documents" / "dynamic_dpm.pdf").read_bytes()).drawn(3)
    found = {row.key.name: row for row in read(scene).rows}
    assert len(found) == 13
    assert_curve(found["DPM32-160-3"], range(2, 20, 2), "m3/h", [35, 34.5, 34.5, 34, 34, 33.5, 33, 31, 29])


@pytest.mark.parametrize("title", ["H=Total manometric head in meters", "H = Prevalenza totale in m.c.a."])
def test_the_word_in_is_no_inch(title):
    found = pumps(f"Model | l/min | 0 | 20 | 40 | 60\n^ | ^ | {title} | < | < | <\nAX 1 | | 30 | 28 | 24 | 17")
    assert_curve(found["AX 1"], [0, 20, 40, 60], "l/min", [30, 28, 24, 17])


WELL = """
Model     | Motor | <    | Pump type | Head in metres | Discharge in LPM | < | < | <
^         | kW    | H.P. | ^         | ^ | 0  | {} | {} | {}
VV: {n}/2 | 2.2   | 3.0  | R 30      | ^ | 41 | 38 | 32 | 21
VV: {n}/3 | 3.7   | 5.0  | R 30      | ^ | 62 | 57 | 48 | 32
"""


def test_a_table_close_under_another_keeps_its_own_flows_and_its_models():
    text = (WELL.format(100, 200, 300, n=25) + WELL.format(150, 250, 450, n=30)).replace("Pump type", "Type")
    found = pumps(text)
    assert list(found) == ["VV: 25/2", "VV: 25/3", "VV: 30/2", "VV: 30/3"]
    assert_curve(found["VV: 30/2"], [0, 150, 250, 450], "l/min", [41, 38, 32, 21])


@pytest.mark.parametrize("turn", [90, 180, 270])
def test_a_table_that_is_printed_on_its_side(turn):
    scene = typeset(STAGED, ruled=True)
    row = read(scene.turned(turn)).rows[1]
    assert row.key.name == "SD4/15"
    assert_curve(row, range(7), "m3/h", [93, 90.7, 85.5, 78, 67.5, 54, 36])
    across = {90: 800 - 2.5 * LINE, 180: 800 - 2.5 * LINE, 270: 2.5 * LINE}[turn]
    assert row.line[:, int(turn == 180)] == pytest.approx([across, across])


@pytest.mark.parametrize("turn", [0, 90, 270])
def test_a_picture_on_its_side_with_a_title_on_end(turn):
    scene = typeset(STAGED.replace("H (m)", "     "), ruled=False)
    title = Word("Head in metres", Box(46, 12, 52, 60), 90)
    image = picture(Scene(600, 800, (*scene.words, title), ())).rotate(turn, expand=True)
    found = {row.key.name: row for row in read(read_cells(image)[0]).rows}
    assert_curve(found["SD4/15"], range(7), "m3/h", [93, 90.7, 85.5, 78, 67.5, 54, 36])


DENSE = """
Type          | HP/kW   | m³/h  | 0    | 6    | 9    | 12   | 18   | 21
^             | ^       | l/min | 0    | 100  | 150  | 200  | 300  | 350
NK 32-160 (°) | 4/3     | H (m) | 36.8 | 36.4 | 35.4 | 34.2 | 31.1 | 28.8
NK 32-200 (") | 7.5/5.5 | ^     | 53.0 | 52.0 | 51.0 | 50.0 | 46.8 | 45.0
"""


def test_footnote_marks_paired_ratings_and_decimal_points_that_ocr_missed():
    tables = read(typeset(DENSE.replace("35.4", "354").replace("28.8", "288"), confidence=0.99))
    assert [(row.key.name, row.facts["motor"], row.doubts) for row in tables.rows] == [
        ("NK 32-160", "3 kW", ()),
        ("NK 32-200", "5.5 kW", ()),
    ]
    assert_curve(tables.rows[0], [0, 6, 9, 12, 18, 21], "m3/h", [36.8, 36.4, 35.4, 34.2, 31.1, 28.8])


def faint(text, *cells):
    scene = typeset(text, confidence=0.99)
    words = (Word(w.text, w.box, confidence=0.6) if w.text in cells else w for w in scene.words)
    return read(Scene(600, 800, tuple(words), ()))


def test_a_faint_flow_is_borne_out_by_its_other_unit_or_by_even_steps_and_else_reported():
    heads = [53, 52, 51, 50, 46.8, 45]
    assert_curve(faint(DENSE, "21").rows[1], [0, 6, 9, 12, 18, 21], "m3/h", heads)
    assert len(faint(STAGED, "6").rows[0].flow) == 7
    tables = faint(DENSE, "21", "350")
    assert_curve(tables.rows[1], [0, 6, 9, 12, 18], "m3/h", heads[:-1])
    assert [text for _, text in tables.lost] == ['A table is read without its illegible column "21".']


def test_a_last_head_that_has_lost_its_digits_is_left_out():
    tables = read(typeset(DENSE.replace("45.0", "5"), confidence=0.99))
    assert len(tables.rows[1].flow) == 5 and 'without "5"' in tables.lost[0][1]


def test_a_name_that_is_cut_short_is_only_proposed():
    rows = [f"NK 32-{100 + n}{' A' * (n != 4)} | ^ | {30 + n} | {28 + n} | {24 + n} | {17 + n}" for n in range(12)]
    text = "Model | l/min | 0 | 10 | 20 | 30\n" + "\n".join(rows).replace("^", "H (m)", 1)
    assert [row.key.name for row in read(typeset(text, confidence=0.99)).rows if row.doubts] == ["NK 32-104"]


def test_rows_that_a_remark_cuts_off_from_their_flows_are_reported():
    tables = read(typeset(STAGED.replace("SD4/20", " | | Only | with | a | larger | motor\nSD4/20")))
    assert len(tables.rows) == 2 and "not understood" in tables.lost[0][1]


def test_flows_that_were_taken_for_a_charts_scale_still_head_their_table():
    scene = typeset(STAGED)
    scale = [word for word in scene.words if word.box.y < LINE and word.text.isdigit()]
    rows = read_tables(scene, [word for word in scene.words if word not in scale], Settings({}), scale).rows
    assert_curve(rows[1], range(7), "m3/h", [93, 90.7, 85.5, 78, 67.5, 54, 36])


def test_a_table_under_a_chart_is_read(real):
    page = read_page(Document((real / "documents" / "dreno-dna.pdf").read_bytes()), 4, Hints.of(Settings({})), True)
    assert_curve(page.rows[3].row, [0.5, 1, 2, 3, 4, 5], "l/s", [20.8, 20, 19, 17.5, 16, 14.5])


def test_the_word_in_before_a_unit_in_brackets_is_no_inch():
    found = pumps("Model | l/min | 0 | 20 | 40 | 60\n^ | ^ | TOTAL HEAD IN (m) | < | < | <\nAX 1 | | 30 | 28 | 24 | 17")
    assert_curve(found["AX 1"], [0, 20, 40, 60], "l/min", [30, 28, 24, 17])


@both_ways
@pytest.mark.parametrize(
    ("title", "names", "units", "end"),
    [
        ("Performance", ("LQ41", "LQ51"), "GPM | LPM", "Lock Valve | < | 19' | < | 26' | <"),
        (
            "Flow per minute",
            ("353", "398"),
            "Gal. | Liters",
            "Shut-off Head: | < | 19 ft. (5.8m) | < | 26 ft. (7.9m) | <",
        ),
    ],
)
def test_two_columns_for_each_model_over_a_row_of_shutoff_heads(title, names, units, end, ruled):
    found = pumps(
        f"""
        {title} | < | < | < | < | <
        Model | <      | {names[0]} | < | {names[1]} | <
        Feet  | Meters | {units} | {units}
        5     | 1.5    | 40 | 151 | 58 | 220
        10    | 3.0    | 29 | 110 | 48 | 182
        15    | 4.6    | 16 | 61  | 36 | 136
        20    | 6.1    | -- | --  | 22 | 83
        {end}
        """,
        ruled,
    )
    assert tuple(found) == names
    assert_curve(found[names[0]], [0, 16, 29, 40], "gpm", np.array([19, 15, 10, 5]) * FOOT)
    assert_curve(found[names[1]], [0, 22, 36, 48, 58], "gpm", np.array([26, 20, 15, 10, 5]) * FOOT)


def test_depth_by_pressure_adds_the_lowest_pressure_to_the_depth():
    found = pumps("""
        Model | PSI | Depth to water in feet | < | < | < | <
        ^     | ^   | 20 | 40 | 60 | 80 | 100
        W10-5 | 20  | 13 | 11 | 9  | 6
        ^     | 30  | 11 | 9  | 5
        ^     | 40  | 8  | 5
        Shut-off PSI | < | 50 | 41 | 33 | 24 | 15
        W10-7 | 30  | 14 | 12 | 9  | 6
        ^     | 40  | 12 | 9  | 6
        Capacities in gallons per minute | < | < | <
        """)
    # 20 psi hold up 14.09 m of water at 20 °C.
    assert_curve(found["W10-5"], [6, 9, 11, 13], "gpm", np.array([80, 60, 40, 20]) * FOOT + 14.09)
    assert_curve(found["W10-7"], [6, 9, 12, 14], "gpm", np.array([80, 60, 40, 20]) * FOOT + 1.5 * 14.09)


def test_units_in_the_cells_say_which_is_flow():
    found = pumps("Model | 0 m | 4 m | 8 m | 12 m\nPQ 50 | 15 m³/h | 13 m³/h | 9 m³/h | 3 m³/h")
    assert_curve(found["PQ 50"], [3, 9, 13, 15], "m3/h", [12, 8, 4, 0])


def test_a_remark_on_friction_casts_no_doubt_on_a_total_head():
    title = "Total head (m), friction losses not included"
    found = pumps(f"Model | {title} | < | < | <\n^ | 4 | 8 | 12 | 16\n^ | l/min | < | < | <\nAX 1 | 90 | 75 | 55 | 20")
    assert_curve(found["AX 1"], [20, 55, 75, 90], "l/min", [16, 12, 8, 4])


@pytest.mark.parametrize(("motor", "sure"), [("2.2", True), ("18.5", False), ("-", False)])
def test_heads_without_a_unit_are_metres_only_if_the_motor_bears_that_out(motor, sure):
    # 20 m³/h against 24 m is 1.3 kW, and against 24 bar 13 kW.
    (row,) = read(
        typeset(f"Model | kW | m³/h | 0 | 10 | 15 | 20 | 25\nAX 1 | {motor} | H | 30 | 28 | 26 | 24 | 18")
    ).rows
    assert_curve(row, [0, 10, 15, 20, 25], "m3/h", [30, 28, 26, 24, 18])
    assert ("--set head_unit" not in " ".join(row.doubts)) == sure


def test_names_that_share_a_ruled_row_of_figures():
    found = pumps(
        """
        Model       | l/min | 0  | 20 | 40 | 60
        KQ 20 M     | H (m) | 30 | 28 | 24 | 17
        KQ 20 T     | ^     | ^  | ^  | ^  | ^
        KQ 20 T IE3 | ^     | ^  | ^  | ^  | ^
        KQ 30 T     | ^     | 45 | 43 | 36 | 26
        """,
        ruled=True,
    )
    assert [row.names for row in found.values()] == [("KQ 20 M", "KQ 20 T", "KQ 20 T IE3"), ("KQ 30 T",)]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Serie | Modelo | {flows}\nNQ | 32-125 | {one}\n^ | 32-160 | {other}", ["NQ 32-125", "NQ 32-160"]),
        ("Impeller | {flows}\nB | {one}\nA | {other}", ["B", "A"]),
        ("Artikel | {flows}\nNuvo Mini | {one}\nNuvo Plus | {other}", ["Nuvo Mini", "Nuvo Plus"]),
        ("Марка | {flows}\nКМ 50-32 | {one}\nКМ 65-50 | {other}", ["КМ 50-32", "КМ 65-50"]),
        ("{flows} | Model\n{one} | RQ-10\n{other} | RQ-15", ["RQ-10", "RQ-15"]),
    ],
    ids=["series and size", "letters", "words", "Cyrillic", "on the right"],
)
def test_where_names_may_stand(text, names):
    cells = {"flows": "l/min | 0 | 20 | 40 | 60", "one": "H (m) | 30 | 28 | 24 | 17", "other": "^ | 45 | 43 | 36 | 26"}
    assert list(pumps(text.format(**cells), ruled=True)) == names


def test_a_name_that_runs_into_the_next_cell_is_parted_from_it():
    scene = typeset(
        STAGED.replace("| m³/h", "| kW | m³/h").replace("| H (m)", "| 1.1 | H (m)").replace("| ^", "| 2.2 | ^")
    )
    name, motor = [word for word in scene.words if abs(word.box.y - 2.5 * LINE) < 1][:2]
    words = [word for word in scene.words if word not in (name, motor)]
    rows = read(Scene(600, 800, (*words, Word("SD4/15 2.2", name.box.joined(motor.box))), ())).rows
    assert [(row.key.name, row.facts["motor"]) for row in rows[:2]] == [("SD4/10", "1.1 kW"), ("SD4/15", "2.2 kW")]


@pytest.mark.parametrize(
    ("flow", "head"),
    [
        ("Kapasitas (liter/menit)", "H (m)"),
        ("Lưu lượng (lít/phút)", "Cột áp (m)"),
        ("流量 升/分", "扬程 米"),
        ("Imin", "m"),
        ("Discharge in Ipm", "m"),
    ],
)
def test_units_as_other_languages_and_ocr_spell_them(flow, head):
    found = pumps(f"Model | {flow} | 0 | 20 | 40 | 60\nAX 1 | {head} | 30 | 28 | 24 | 17")
    assert_curve(found["AX 1"], [0, 20, 40, 60], "l/min", [30, 28, 24, 17])


def test_a_misread_flow_is_taken_from_its_other_unit():
    tables = read(typeset(DENSE.replace("| 200 ", "| 12001 "), confidence=0.99))
    assert_curve(tables.rows[1], [0, 6, 9, 12, 18, 21], "m3/h", [53, 52, 51, 50, 46.8, 45])


def test_two_heads_under_flows_that_ran_together_are_left_out_with_a_word():
    scene = typeset(STAGED.replace("| 0    | 1  ", "| 0.5  | 1  "), confidence=0.99)
    half, one = (word for word in scene.words if word.text in ("0.5", "1"))
    joined = Word("0.51", half.box.joined(one.box), confidence=0.99)
    tables = read(Scene(600, 800, (joined, *(word for word in scene.words if word not in (half, one))), ()))
    assert_curve(tables.rows[0], range(2, 7), "m3/h", [57, 52, 45, 36, 24])
    assert 'without "62 | 60.5"' in tables.lost[0][1]


def test_figures_that_run_together_over_a_tables_rules_are_parted(real):
    page = read_page(Document((real / "documents" / "rozet_ps.pdf").read_bytes()), 3, Hints.of(Settings({})), True)
    (row,) = (row for row in page.tables if row.key.name == "PS 100-160/150")
    flows, heads = [0, 60, 90, 120, 144, 180, 200, 210, 220, 240], [35, 33.5, 32.5, 30, 27.8, 24.5, 21.5, 20, 18.3, 15]
    assert_curve(row, flows, "m3/h", heads)


def test_short_rules_and_slashes_in_a_picture_are_no_ones():
    scene = typeset(
        """
        Model | Head (m) | < | < | < | < | <
        ^     | 10  | 20  | 30  | 40  | 50  | 60
        ^     | Flow (m³/h) | < | < | < | < | <
        SC 50 | 3.5 | 3.1 | 2.6 | 2.0 | /   | /
        SC 60 | 3.7 | 3.4 | 3.0 | 2.6 | 2.0 | /
        SC 70 | 3.9 | 3.6 | 3.3 | 2.9 | 2.5 | 2.0
        """,
        ruled=True,
    )
    found = {row.key.name: row for row in read(read_cells(picture(scene))[0]).rows}
    assert_curve(found["SC 50"], [2, 2.6, 3.1, 3.5], "m3/h", [40, 30, 20, 10])


def test_a_cell_may_give_a_head_of_its_own():
    found = pumps("Model | Head (m) | 6 | 8 | 10 | 12\nAX 1 | l/h | 48000(5m) | 42000 | 35000 | 20000")
    assert_curve(found["AX 1"], [20000, 35000, 42000, 48000], "l/h", [12, 10, 8, 5])


def test_a_title_over_all_columns_does_not_say_what_the_first_one_is():
    text = (
        "Ratings (gallons per minute) | < | <\nNo. | WX03 | WX05\nHP | ½ | ¾\n5 | 75 | 80\n10 | 64 | 70\n15 | 52 | 60"
    )
    scene = typeset(text, ruled=True)
    assert not [row for row in read(scene).rows if row.values]
    title = Word("Total head in feet", Box(-8, 30, -2, 76), 90)
    row = read(Scene(600, 800, (*scene.words, title), scene.strokes)).rows[0]
    assert_curve(row, [52, 64, 75], "gpm", np.array([15, 10, 5]) * FOOT)
    assert (row.key.name, row.facts) == ("WX03", {"motor": "0.5 hp"})


def test_numbers_of_several_models_over_one_column():
    text = (
        "Model | 53/55/57 | 98 | 32/160\nFeet | GPM | GPM | GPM\n5 | 43 | 72 | 80\n10 | 34 | 61 | 70\n15 | 19 | 45 | 55"
    )
    assert [row.names for row in pumps(text).values()] == [("53", "55", "57"), ("98",), ("32/160",)]


@both_ways
@pytest.mark.parametrize(
    "text",
    [
        "Model | Flow at 5 ft (GPH) | Flow at 10 ft (GPH) | Flow at 15 ft (GPH) | Max. head (ft)\n"
        "SP33 | 2,900 | 2,300 | 1,700 | 22\nSP50 | 3,700 | 3,200 | 2,500 | 26",
        "Model | HP | GPH @ 5' | GPH @ 10' | GPH @ 15' | Shut-off\nSP33 | 1/3 | 2900 | 2300 | 1700 | 22",
        "Data | SP33 | SP50\nMax. head (ft) | 22 | 26\nGPH at 5 ft | 2900 | 3700\nGPH at 10 ft | 2300 | 3200\n"
        "GPH at 15 ft | 1700 | 2500\nWeight (kg) | 4 | 5",
    ],
    ids=["columns", "signs", "rows"],
)
def test_titles_that_each_give_a_head(text, ruled):
    flows = np.array([0, 1700, 2300, 2900]) / 60
    assert_curve(pumps(text, ruled)["SP33"], flows, "gpm", np.array([22, 15, 10, 5]) * FOOT)


@pytest.mark.parametrize("figure", ["60012340", "1e999"])
def test_a_huge_figure_is_no_motor_and_no_impeller(figure):
    top = "Model | kW | Impeller mm | l/min | 0 | 10 | 20 | 30\n"
    row = pumps(f"{top}AX 1 | {figure} | {figure} | H (m) | 30 | 28 | 24 | 17")["AX 1"]
    assert (row.key.diameter, row.facts) == (None, {})


def test_three_points_in_one_cell():
    found = pumps("Model | Flow (m³/h) | Head (m) | kW\nSX50 | 7.2-12-14.4 | 22-20-18 | 1.5\nSX65 | 15-30 | 35-28 | 4")
    assert_curve(found["SX50"], [7.2, 12, 14.4], "m3/h", [22, 20, 18])
    assert list(found) == ["SX50"]


@both_ways
def test_a_row_of_shutoff_pressures_is_no_part_of_a_name(ruled):
    rows = "W{0} | 0 | 15 | 14 | 12 | 10\n^ | 20 | 13 | 11 | 9 | 6\nShut-Off PSI | < | 91 | 82 | 74 | 65\n"
    top = "Model | PSI | Depth to water in feet, capacity in GPM | < | < | <\n^ | ^ | 20 | 40 | 60 | 80\n"
    assert list(pumps(top + rows.format(105) + rows.format(107), ruled)) == ["W105", "W107"]


def test_flows_by_suction_lift_and_pressure_are_only_proposed():
    top = "Model | PSI | Suction lift | < | < | <\n^ | ^ | 5 ft | 10 ft | 15 ft | 20 ft\n^ | ^ | GPM | < | < | <\n"
    rows = "HJ{0} | 30 | 14 | 13 | 11 | 10\n^ | 40 | 10 | 9 | 8 | 7\n^ | 50 | 7 | 6 | 5 | 4\n"
    found = read(typeset(top + rows.format(50) + rows.format(75), ruled=True)).rows
    assert len(found) == 2 and all("whole head" in row.doubts[0] for row in found)


def test_a_wide_step_between_flows_and_a_motor_as_kw_and_hp():
    top = "Model | kW / HP | l/min | 0 | 5 | 10 | 50 | 100 | 150\n"
    row = pumps(top + "NT 25 | 0.75 / 1.0 | H (m) | 19 | 19 | 18.9 | 18 | 15 | 10")["NT 25"]
    assert_curve(row, [0, 5, 10, 50, 100, 150], "l/min", [19, 19, 18.9, 18, 15, 10])
    assert row.facts == {"motor": "0.75 kW"}


def test_shaft_power_and_npshr_under_titles_in_two_languages():
    row = pumps("""
        型号 | 流量 | 扬程 | 功率 Power (kW) | 必需汽蚀余量 (NPSH)r
        Type | m³/h | m    | 轴功率 Shaft    | (m)
             | 7.5  | 22   | 0.96 | 2.0
        IS50 | 12.5 | 20   | 1.13 | 2.0
             | 15   | 18.5 | 1.26 | 2.5
        """)["IS50"]
    assert [*row.values["power"], *row.values["npshr"]] == pytest.approx([960, 1130, 1260, 2, 2, 2.5])


def test_rows_far_under_their_flows_in_ruled_columns_and_one_with_a_single_head():
    gap = " | | | | |\n" * 6
    top = "Model | l/min | 0 | 10 | 20 | 30\n | | H (m) | < | < | <\n"
    tables = read(typeset(top + gap + "AX 1 | | 30 | 28 | 24 | 17\nAX 2 | | 45", ruled=True))
    assert_curve(tables.rows[0], [0, 10, 20, 30], "l/min", [30, 28, 24, 17])
    assert [text for _, text in tables.lost] == ['The row "AX 2" has fewer than 3 points, and makes no curve.']


@both_ways
@pytest.mark.parametrize(
    ("second", "name"), [("65-150 T", "DX 2 65-150 T"), ("Art. 09010-20", "DX 2"), ("0.5 HP 1Ph", "DX 2")]
)
def test_a_second_line_under_a_name(second, name, ruled):
    rows = "DX {} | H (m) | 30 | 28 | 24 | 17\n{} | | | | |\n"
    scene = typeset("Model | l/min | 0 | 10 | 20 | 30\n" + rows.format(1, second) + rows.format(2, second), ruled)
    words = (
        w.__class__(w.text, w.box._replace(top=w.box.top - 4, bottom=w.box.bottom - 4)) if w.text == second else w
        for w in scene.words
    )
    assert read(Scene(600, 800, tuple(words), scene.strokes)).rows[1].key.name == name


def test_names_that_all_run_into_their_motors_and_have_raised_footnotes():
    scene = typeset(
        "Type | kW | l/min | 0 | 10 | 20 | 30\nSX8/17¹) | 3 | H (m) | 30 | 28 | 24 | 17\n"
        "SX8/23³ | 4 | ^ | 45 | 43 | 36 | 26"
    )
    words = [word for word in scene.words if word.text not in ("SX8/17¹)", "3", "SX8/23³", "4")]
    words += [Word(text, Box(14, y - 3, 54, y + 3)) for text, y in (("SX8/17¹) 3", 18), ("SX8/23³ 4", 30))]
    rows = read(Scene(600, 800, tuple(words), ())).rows
    assert [(row.key.name, row.facts["motor"]) for row in rows] == [("SX8/17", "3 kW"), ("SX8/23", "4 kW")]


@pytest.mark.parametrize(("title", "sure"), [("Solar array Wp", False), ("Frame", True)])
def test_a_solar_pumps_daily_yield_is_no_rate_of_flow(title, sure):
    (row,) = read(typeset(f"Model | {title} | H (m) | 10 | 20 | 30 | 40\nSP 4 | 520 | m³/day | 27 | 24 | 19 | 12")).rows
    assert (not row.doubts) == sure


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (SMALL.format(unit="Q (1000 l/h)", name="AX"), "multiplier"),
        ("Flow (l/h) x 1000 | Head (m)\n0 | 30\n10 | 28\n20 | 24\n30 | 17", "multiplier"),
        ("Flow (m³/h) | Head per stage (m)\n0 | 30\n10 | 28\n20 | 24\n30 | 17", "one stage"),
        ("Model | kW | l/h | 0 | 100 | 200 | 300\nAX 1 | 2.2 | H (m) | 30 | 28 | 24 | 17", "next to none"),
        (
            "Model | Suction depth (m) | l/min | 0 | 10 | 20 | 30\nJD 1 | 15 | H (m) | 40 | 36 | 30 | 22\n"
            " | 20 | ^ | 35 | 31 | 24 | 15",
            "whole head",
        ),
    ],
    ids=["a power of ten", "a multiplier in long form", "one stage in long form", "an idle motor", "a jet's depth"],
)
def test_figures_that_are_not_the_pumps_flows_and_heads_are_only_proposed(text, doubt):
    rows = read(typeset(text)).rows
    assert rows and all(doubt in " ".join(row.doubts) for row in rows)


def test_a_note_on_imperial_gallons_is_settled_by_a_setting():
    scene = typeset(SMALL.format(unit="GPM", name="AX") + "\nAll in imperial gallons | < | < | <")
    assert "--set flow_unit=gpm for US gallons, or igpm" in read(scene).rows[0].doubts[0]
    for unit in ("gpm", "igpm"):
        row = read(scene, flow_unit=unit).rows[0]
        assert_curve(row, [0, 10, 20, 30], unit, [30, 28, 24, 17])
        assert not row.doubts


def test_a_footnote_with_a_figure_under_the_flows_is_no_row():
    note = "\nAll figures are subject to change without notice | < | 38"
    assert list(pumps(SMALL.format(unit="l/min", name="AX") + note)) == ["AX 1", "AX 2"]


def test_the_ends_of_a_range_are_points_only_with_their_own_heads():
    top = "Model | Min. flow | < | Rated | < | Max. flow | <\n^ | Q m³/h | H m | Q m³/h | H m | Q m³/h | H m\n"
    assert_curve(pumps(top + "ZX40 | 7 | 35 | 12 | 32 | 15 | 28", True)["ZX40"], [7, 12, 15], "m3/h", [35, 32, 28])
    top = "Model | Min. flow m³/h | Head m | Flow m³/h | Head m | Max. flow m³/h | Max. head m\n"
    assert not [row for row in read(typeset(top + "ZX40 | 7 | 35 | 12 | 32 | 15 | 33")).rows if row.values]


@pytest.mark.parametrize(
    ("top", "first", "second", "keys"),
    [
        ("Q (m³/h)", "H (m) Ø155", "H (m) Ø140", [("", 0.155), ("", 0.14)]),
        ("Speed | m³/h", "III | H (m)", "II | ^", [("III", None), ("II", None)]),
        ("Model | Speed | m³/h", "VX 55 | 2 | H (m)", "^ | 1 | ^", [("VX 55 2", None), ("VX 55 1", None)]),
        ("Code | m³/h", "65557 | H (m)", "65560 | ^", [("65557", None), ("65560", None)]),
    ],
    ids=["trims", "settings", "a model's settings", "order codes alone"],
)
def test_what_else_tells_rows_apart(top, first, second, keys):
    text = f"{top} | 0 | 10 | 20 | 30\n{first} | 45 | 43 | 36 | 26\n{second} | 30 | 28 | 24 | 17"
    assert [(row.key.name, row.key.diameter) for row in read(typeset(text, ruled=True)).rows] == keys


def test_a_title_in_the_middle_of_a_wide_column_of_names_at_its_left():
    scene = typeset(
        "Model of the pump for pools | l/min | 0 | 10 | 20 | 30\nx | H (m) | 30 | 28 | 24 | 17\n"
        "x | ^ | 45 | 43 | 36 | 26"
    )
    words = [word for word in scene.words if word.box.x > 116]
    words += [Word("Model", Box(60, 3, 80, 9)), Word("Sena", Box(2, 15, 18, 21)), Word("Kivu", Box(2, 27, 18, 33))]
    assert [row.key.name for row in read(Scene(600, 800, tuple(words), ())).rows] == ["Sena", "Kivu"]


def test_a_table_that_starts_higher_than_the_one_at_its_left_keeps_its_own_names():
    one = typeset(SMALL.format(unit="l/min", name="AX")).moved(1, 0, LINE / 2)
    other = typeset(SMALL.format(unit="m³/h", name="BX").replace("Model", "Bomba X"), left=220)
    found = {row.key.name: row for row in read(Scene(600, 800, one.words + other.words, ())).rows}
    assert_curve(found["BX 1"], [0, 10, 20, 30], "m3/h", [30, 28, 24, 17])
    assert_curve(found["AX 2"], [0, 10, 20, 30], "l/min", [45, 43, 36, 26])


def placed(*lines):
    """A line is pairs of a text and its left end."""
    words = (
        Word(text, Box(x, y * 9, x + LETTER * len(text), y * 9 + 6)) for y, line in enumerate(lines) for text, x in line
    )
    return Scene(600, 800, tuple(words), ())


def test_titles_in_the_middle_of_wide_columns_whose_figures_stand_at_the_right():
    header = [("Type", 0), ("Flow", 90), ("Head", 190)], [("[l/min]", 84), ("[m]", 192)]
    body = ([("DW50", 0), (flow, 140), (head, 240)] for flow, head in (("10", "30"), ("20", "27"), ("30", "20")))
    (row,) = read(placed(*header, *body)).rows
    assert_curve(row, [10, 20, 30], "l/min", [30, 27, 20])


def test_a_long_title_on_a_line_of_its_own_heads_the_one_column_under_it():
    header = [("Flow", 0)], [("Total dynamic head, feet", 50)], [("gpm", 0)]
    body = ([(flow, 2), (head, 90)] for flow, head in (("10", "30"), ("20", "27"), ("30", "20")))
    assert_curve(read(placed(*header, *body)).rows[0], [10, 20, 30], "gpm", np.array([30, 27, 20]) * FOOT)


def test_cells_that_run_together_without_rules():
    top = [("Code", 4), ("Type", 44), ("kW", 72), ("Head m 5", 100), ("10 15", 140), ("20", 170)]
    rows = (
        [(f"6001234{n} VLR 10/{n} 1.5", 0), ("l/min", 100), ("92", 126), ("84 75", 140), ("6" + n, 170)] for n in "12"
    )
    row = read(placed(top, *rows)).rows[0]
    assert (row.key.name, row.facts) == ("VLR 10/1", {"motor": "1.5 kW"})
    assert_curve(row, [61, 75, 84, 92], "l/min", [20, 15, 10, 5])


def test_labels_on_two_lines_far_left_of_a_lone_pumps_figures():
    flows, heads = (
        [(text, 200 + 30 * at) for at, text in enumerate(row.split())] for row in ("0 10 20 30", "30 28 24 17")
    )
    (row,) = read(placed([("Flow", 0), *flows], [("m3/h", 0)], [("Head", 0), *heads], [("[m]", 0)])).rows
    assert_curve(row, [0, 10, 20, 30], "m3/h", [30, 28, 24, 17])
    assert not row.doubts


@pytest.mark.parametrize(
    ("start", "sizes"), [(100, ""), (180, "9 7 5")], ids=["two flows in its columns", "dimensions in its columns"]
)
def test_a_table_does_not_run_on_into_one_whose_flows_stand_further_right(start, sizes):
    def line(left, figures):
        return [(text, left + 20 * at) for at, text in enumerate(figures.split())]

    first = [[(name, 0), *line(60, row)] for name, row in (("l/min", "0 10 20 30"), ("AX 1", "30 28 24 17"))]
    top = [("Flow m³/h", start - 42), *line(start, "1 2 4 6")]
    second = [("BX 1", 0), *line(60, sizes), ("H m", start - 24), *line(start, "20 19 16 11")]
    rows = read(placed([("H = head in m", 60)], *first, top, [], second)).rows
    assert [row.key.name for row in rows] == ["AX 1", "BX 1"]
    assert_curve(rows[1], [1, 2, 4, 6], "m3/h", [20, 19, 16, 11])
