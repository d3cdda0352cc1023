"""Weights, phases and the like, which makers list by variant, never cost a table its curves."""

import pytest


def table(header, first, second):
    rows = [f"A,{n},{q},{n * (10 - q * q / 25)},{cell}" for n, cell in ((2, first), (4, second)) for q in (0, 5, 10)]
    return "\n".join([f"model,stages,flow [m3/h],head [m],{header}", *rows])


@pytest.mark.parametrize(
    ("header", "cell", "attributes"),
    [
        ("Phases", "3~", {"phases": 3}),
        ("Phase", "Single", {"phases": 1}),
        ("Weight [lb]", "100", {"weight": 45.359237}),
        ("MCSF [m3/h]", "3.6", {"min_continuous_flow": 0.001}),
    ],
)
def test_they_are_read(read, header, cell, attributes):
    assert read(table(header, cell, cell)).models["A"].attributes == pytest.approx(attributes)


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Weight [kg]", "10", "14"),
        ("Phases", "1/3", "1/3"),
        ("Phase", "liquid", "liquid"),
        ("Service factor", "115", "115"),
    ],
)
def test_a_doubtful_one_is_left_out_with_a_warning(read, header, first, second):
    imported = read(table(header, first, second))
    assert (imported.models["A"].attributes, len(imported.curves)) == ({}, 2)
    assert "unknown-column" in imported.warnings
