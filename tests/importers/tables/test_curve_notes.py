"""Input power, overall efficiency, trim labels and corrected curves, as tables give them."""

import pytest

HEADER = "model,diameter [mm],flow [m3/h],head [m]"


def test_a_label_on_one_row_names_the_whole_trim(read):
    pumps = read(f"{HEADER},npshr [m],Trim label\nP,230,0,70,2,Ø240/220\nP,230,90,60,3,\nP,200,0,50,,\nP,200,80,44,,")
    assert [(note.diameter, note.trim_label) for note in pumps.models["P"].notes] == [(0.23, "Ø240/220")] * 2


@pytest.mark.parametrize(
    ("column", "cells", "words"),
    [
        ("trim_label", ("A", "B"), 'row 3: one trim of P is labelled both "A" and "B"'),
        ("corrected", ("", "soon"), "row 3"),
    ],
)
def test_notes_that_cannot_be(refusal, read, column, cells, words):
    table = f"{HEADER},{column}\nP,200,0,50,{cells[0]}\nP,200,80,44,{cells[1]}"
    assert words in refusal(table)
    assert read(table, **{f"column.{column}": "ignore"}).models["P"].notes == ()


def test_input_power_is_a_curve_of_its_own(read):
    pumps = read(f"{HEADER},P1 (W),Wire to water efficiency\nP,90,0,6,60,0\nP,90,4,4,100,43.5")
    assert {key[1]: points for key, points in pumps.curves.items() if key[1] != "head"} == {
        "input_power": [(0, 0.06), (4, 0.1)],
        "overall_efficiency": [(0, 0), (4, 43.5)],
    }


def test_a_rated_input_is_no_curve_unless_the_user_says_so(read):
    table = f"{HEADER},P1 (W)\nP,90,0,6,100\nP,90,4,4,100"
    assert [key[1] for key in read(table).curves] == ["head"]
    assert read(table, **{"column.P1 (W)": "input_power"}).curve("P", "input_power", 90) == [(0, 0.1), (4, 0.1)]


def test_a_rated_input_beside_a_matrix_or_among_attributes_changes_no_head(read):
    matrix = read("Model,P1 (kW),Q [m3/h],0,2,4\nA,0.1,H [m],6,5.5,4\nB,0.2,H [m],9,8,6")
    assert [key[:2] for key in matrix.curves] == [("A", "head"), ("B", "head")]
    curves = [["model", "flow [m3/h]", "head [m]"], ["A", 0, 6], ["A", 4, 4]]
    book = read({"Curves": curves, "Data": [["model", "speed [rpm]", "price", "P1 [kW]"], ["A", 2900, 80, 0.1]]})
    assert book.models["A"].attributes == {"price": 80} and [key[1] for key in book.curves] == ["head"]
