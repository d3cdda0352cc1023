"""Efficiencies printed beside notches on a curve."""

import numpy as np
import pytest

from pumpsel.importers.charts.labels.efficiency_marks import efficiency_marks
from pumpsel.importers.charts.scene import Box, Stroke, Word


def level(y):
    return np.array([[0.0, y], [1000.0, y]])


def notch(x, y):
    return Stroke(np.array([[x, y - 4.0], [x, y + 4.0]]))


def above(text, x, y, confidence=1.0):
    return Word(text, Box(x, y - 17, x + 14, y - 7), confidence=confidence)


def read(heads, words, strokes):
    return [(mark.curve, round(mark.x), mark.percent) for mark in efficiency_marks(heads, words, strokes)]


def along(*texts):
    places = [100 * (i + 1) for i in range(len(texts))]
    words = [above(text, x, 50) for text, x in zip(texts, places, strict=True)]
    return [percent for _, _, percent in read([level(50)], words, [notch(x, 50) for x in places])]


def test_a_mark_is_at_its_notch_or_dot_and_not_under_its_number():
    dot = Stroke(np.array([[297.0, 50], [300, 47], [303, 50], [300, 53], [297, 50]]), filled=True)
    words = [above("40", 100, 50), above("61,5 %", 300, 50)]
    assert read([level(50)], words, [notch(100, 50), dot]) == [(0, 100, 40), (0, 300, 61.5)]


def test_numbers_between_close_curves_go_the_way_that_the_others_do():
    heads = [level(50), level(70)]
    spots = [(100, 40), (300, 60), (500, 70), (700, 65)]
    words = [above(str(percent - 2 * i), x, 50 + 20 * i) for i in (0, 1) for x, percent in spots]
    strokes = [notch(x, y) for y in (50, 70) for x, _ in spots]
    assert read(heads, words, strokes) == [(i, x, percent - 2 * i) for i in (0, 1) for x, percent in spots]


@pytest.mark.parametrize(
    ("word", "strokes"),
    [
        (above("40", 100, 50), []),
        (above("40", 100, 50), [notch(200, 50)]),
        (above("40", 100, 50), [Stroke(np.array([[96.0, 50], [104, 50]]))]),
        (above("40", 100, 50), [notch(100, 50), notch(114, 50)]),
        (above("40", 100, 50, confidence=0.6), [notch(100, 50)]),
        (above("174", 100, 50), [notch(100, 50)]),
    ],
    ids=["no notch", "far notch", "piece of the curve", "two notches", "illegible", "no percentage"],
)
def test_a_doubtful_number_is_no_mark(word, strokes):
    assert read([level(50)], [word], strokes) == []


def test_numbers_that_break_the_rise_and_fall_are_left_out():
    assert along("40", "50", "15", "60", "70", "65") == [40, 50, 60, 70, 65]
    assert along("40", "60", "55", "70", "65") == [40, 70, 65]
    assert along("60", "40", "70", "30", "80", "20") == []
