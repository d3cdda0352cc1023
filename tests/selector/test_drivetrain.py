import math

import pytest

from pumpsel import InputError
from pumpsel.core.reference import reference_table
from pumpsel.core.text import render
from pumpsel.selector.describing.drivetrain import coupling, motor_frame, rated_current

HP, INCH, LBF_IN = 745.69987, 0.0254, 0.11298483


@pytest.mark.parametrize(
    ("power", "nema", "poles", "name", "shaft"),
    [
        (100 * HP, True, 4, "405T", 2.875 * INCH),
        (125 * HP, True, 4, "444T", 3.375 * INCH),
        (250 * HP, True, 4, "449T", 3.375 * INCH),
        (100 * HP, True, 2, "405TS", 2.125 * INCH),
        (10 * HP, True, 6, "256T", 1.625 * INCH),
        (HP / 3, True, 4, "56", 0.625 * INCH),
        (7.5e3, False, 2, "132S", 0.038),
        (7.5e3, False, 8, "160L", 0.042),
        (45e3, False, 2, "225M", 0.055),
        (45e3, False, 4, "225M", 0.060),
    ],
)
def test_frames_and_shafts(power, nema, poles, name, shaft):
    assert motor_frame(power, nema, poles) == (name, pytest.approx(shaft))


@pytest.mark.parametrize(
    ("power", "nema", "poles"),
    [
        (600 * HP, True, 4),
        (12e3, False, 4),
        (50.0, False, 2),
        (11e3, False, 10),
        (11e3, False, None),
        (math.nan, True, 4),
    ],
)
def test_no_frame_is_made_up(power, nema, poles):
    assert motor_frame(power, nema, poles) is None


@pytest.mark.parametrize(("standard", "nema"), [("nema", True), ("iec", False)])
def test_frames_are_for_listed_ratings_and_grow_with_torque(standard, nema):
    ratings = reference_table(f"{standard}-motors").numbers("power", "power")
    assert set(reference_table(f"motor-frames-{standard}").numbers("power", "power")) <= set(ratings)
    grid = [[motor_frame(power, nema, poles) for poles in (2, 4, 6, 8)] for power in ratings]
    for line in [*grid, *zip(*grid, strict=True)]:
        shafts = [frame.shaft_m for frame in line if frame]
        assert shafts == sorted(shafts)


# Catalog currents at 400 V of YE3 motors whose power factors are not among those tabulated.
@pytest.mark.parametrize(
    ("kw", "efficiency", "poles", "amperes"),
    [(1.5, 0.842, 2, 3.1), (15, 0.919, 2, 26.5), (4, 0.886, 4, 7.9), (132, 0.956, 4, 223.9), (45, 0.914, 8, 90.0)],
)
def test_current_follows_a_catalog(kw, efficiency, poles, amperes):
    assert rated_current(kw * 1e3, efficiency, 400, poles) == pytest.approx(amperes, rel=0.02)


def test_current_beyond_the_table_and_without_poles():
    assert rated_current(1e6, 0.96, 6600, None) == pytest.approx(1e6 / (1.73205 * 6600 * 0.96 * 0.90), rel=1e-5)
    assert rated_current(200e3, 0.94, 400, 12) == pytest.approx(200e3 / (1.73205 * 400 * 0.94 * 0.83), rel=1e-5)


@pytest.mark.parametrize(("hp", "rpm", "size", "rated"), [(250, 1770, "E60", 12500), (200, 1780, "E50", 7650)])
def test_worked_couplings(hp, rpm, size, rated):
    chosen = coupling(hp * HP, rpm, rpm, 3.375 * INCH, 0.048, 1.0)
    assert (chosen.size, chosen.shallow_keyway, chosen.message) == (size, False, "")
    assert chosen.torque_n_m == pytest.approx(63025 * hp / rpm * LBF_IN, rel=1e-4)
    assert chosen.rated_torque_n_m == pytest.approx(rated * LBF_IN)


def test_service_factor_multiplies_the_torque():
    # 7081 lbf·in × 1.5 = 10,622, between E50's 7650 and E60's 12,500.
    assert coupling(200 * HP, 1780, 1780, 3.375 * INCH, 0.048, 1.5).size == "E60"


@pytest.mark.parametrize(
    ("inches", "size", "shallow"), [(2.38, "E20", False), (2.75, "E20", True), (2.875, "E30", False)]
)
def test_either_shaft_can_decide(inches, size, shallow):
    # 60 hp at 1780 rpm is 2124 lbf·in, which E20 carries.
    for shafts in [(inches * INCH, 0.03), (0.03, inches * INCH)]:
        chosen = coupling(60 * HP, 1780, 1780, *shafts, 1.0)
        assert (chosen.size, chosen.shallow_keyway, "shallow" in chosen.message) == (size, shallow, shallow)


def test_an_unknown_shaft_is_said():
    assert "pump's shaft is not known" in coupling(15e3, 1450, 1450, 0.042, math.nan, 1.0).message
    assert "motor's shaft is not known" in coupling(15e3, 1450, 1450, None, 0.03, 1.0).message
    neither = coupling(15e3, 1450, 1450, None, math.nan, 1.0).to_dict()
    assert (neither["pump_shaft_m"], neither["motor_shaft_m"]) == (None, None)
    assert "neither shaft" in neither["message"]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((1500 * HP, 1780, 1780, None, None), "the largest, E80, is rated 39500 lbf·in"),
        ((800 * HP, 1780, 1780, 0.1, 0.04), "can be bored for 3.937 in / 1.575 in"),
        ((1500 * HP, 3570, 3570, None, None), "run up to 2000 rpm"),
        ((400 * HP, 1780, 3700, None, None), "run up to 3600 rpm"),
        ((5 * HP, 1780, 1780, 0.2, None), "can be bored for 7.874 in"),
    ],
)
def test_no_size_says_why(arguments, reason):
    chosen = coupling(*arguments, 1.0)
    assert (chosen.size, chosen.rated_torque_n_m) == (None, None)
    assert reason in render(chosen.message, "us")


def test_a_users_tables_take_over(tmp_path, monkeypatch):
    monkeypatch.setenv("PUMPSEL_TABLES", str(tmp_path))
    header = "size,min_bore [mm],max_bore [mm],torque [N*m],max_speed [rpm]\n"
    (tmp_path / "couplings.csv").write_text(header + "Big,,80,900,4000\nSmall,,45,160,6000\n")
    (tmp_path / "motor-frames-iec.csv").write_text("power [kW],poles,frame,shaft [mm]\n55,4,250S,70\n")
    (tmp_path / "motor-frames-nema.csv").write_text("power [hp],poles,frame\n5,4,184T\n")
    assert coupling(15e3, 1450, 1450, 0.042, 0.032, 1.0).size == "Small"
    assert motor_frame(55e3, False, 4) == ("250S", pytest.approx(0.070))
    with pytest.raises(InputError, match='no column "shaft"'):
        motor_frame(5 * HP, True, 4)
