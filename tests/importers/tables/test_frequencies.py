"""Curves of one pump at several frequencies."""

import pytest

HEADS = [(10, 48), (20, 43), (30, 35)]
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
