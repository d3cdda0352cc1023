"""Savings against the affinity laws, worked by hand."""

import numpy as np
import pytest
from fluids.pump import VFD_efficiency, motor_efficiency_underloaded
from pytest import approx

LIMITS = np.array([0.03, 0.02, 0.02, 0.02])
RATIO = (36.4 / 50) ** 0.5
"""50 r² − 80²/1000 = 30 m."""


def trimmed_kw(formulas, ratio, flow_now=80):
    """At 80 m³/h. The motor of 18.5 kW is then less loaded, and loses what fluids says of such a motor."""
    now, after = formulas.input_kw(flow_now), formulas.input_kw(80, ratio)
    before, later = (motor_efficiency_underloaded(18.5e3, 0.9 * power / 18.5) for power in (now, after))
    return after * before / later


def test_a_trim_and_a_drive(diagnose, formulas):
    result = diagnose([formulas.reading(80, hours=6000)], {"installed.price.trim": 1000})
    trim, drive = result.options.trim, result.options.drive
    assert result.energy_kwh_per_year == approx(6000 * formulas.input_kw(80), rel=1e-4)
    assert trim.pump.diameter_m == approx(0.2 * RATIO, rel=1e-3)
    assert trim.saving_kwh_per_year == approx(6000 * (formulas.input_kw(80) - trimmed_kw(formulas, RATIO)), rel=0.015)
    # Slowed, the pump loses 1.6 % more than it did, the motor's load is its torque, and the drive's losses come on top.
    shaft = 0.9 * formulas.input_kw(80, RATIO) * 0.797 / (1 - 0.203 * RATIO**-0.1)
    loads = 0.9 * formulas.input_kw(80) / 18.5, shaft / RATIO / 18.5
    before, later = (motor_efficiency_underloaded(18.5e3, load) for load in loads)
    on_drive = shaft / 0.9 * before / later / VFD_efficiency(18.5e3, shaft / 18.5)
    assert drive.saving_kwh_per_year == approx(6000 * (formulas.input_kw(80) - on_drive), rel=0.015)
    money = 0.1 * trim.saving_kwh_per_year
    assert (trim.saving_per_year, trim.payback_years, trim.break_even_price) == approx(
        (money, 1000 / money, 10 * money)
    )
    assert (trim.pays, drive.pays, drive.payback_years, result.options.overhaul) == (True, None, None, None)


@pytest.mark.parametrize("seed", range(8))
def test_the_saving_comes_back_through_noise(diagnose, formulas, seed):
    errors = LIMITS * np.random.default_rng(seed).uniform(-1, 1, 4)
    trim = diagnose([formulas.reading(80, errors=errors, hours=6000)]).options.trim
    true = 6000 * (formulas.input_kw(80) - trimmed_kw(formulas, RATIO))
    assert abs(trim.saving_kwh_per_year - true) < min(trim.saving_uncertainty_kwh_per_year, 0.15 * true)


def test_a_worn_pump_is_trimmed_less(diagnose, formulas):
    trim = diagnose([formulas.reading(80, head=0.87, hours=6000)]).options.trim
    ratio = ((30 / 0.87 + 6.4) / 50) ** 0.5
    assert trim.pump.diameter_m == approx(0.2 * ratio, rel=1e-3)
    assert trim.saving_kwh_per_year == approx(6000 * (formulas.input_kw(80) - trimmed_kw(formulas, ratio)), rel=0.015)


def test_an_overhaul_of_a_pump_that_lifts(diagnose, formulas):
    """Against a lift of 0.85 × 43.6 m it then gives √(1000 × 12.94) = 113.8 m³/h, for fewer hours."""
    lift, flow = 0.85 * 43.6, (1000 * (50 - 0.85 * 43.6)) ** 0.5
    result = diagnose([formulas.reading(80, head=0.85, hours=4000)], {"duty.static_head": f"{lift} m"}, lift)
    expected = 4000 * (formulas.input_kw(80) - formulas.input_kw(flow) * 80 / flow)
    assert result.options.overhaul.saving_kwh_per_year == approx(expected, rel=5e-3)


def test_an_overhaul_behind_a_valve_saves_only_the_excess_power(diagnose, formulas):
    assert diagnose([formulas.reading(80, head=0.85, hours=4000)]).options.overhaul is None
    overhaul = diagnose([formulas.reading(80, head=0.85, power=1.2, hours=4000)]).options.overhaul
    assert overhaul.saving_kwh_per_year == approx(4000 * 0.2 * formulas.input_kw(80), rel=5e-3)


def test_an_oversized_pump_still_moves_the_same_volume(diagnose, formulas):
    """H = 18 + 12 (Q/80)² meets its curve at 105.5 m³/h."""
    flow = (32 / (0.001 + 12 / 6400)) ** 0.5
    result = diagnose([formulas.reading(flow, hours=3000)], {"duty.static_head": "18 m", "installed.accuracy.flow": 0})
    expected = 3000 * (formulas.input_kw(flow) - trimmed_kw(formulas, RATIO, flow) * flow / 80)
    assert result.options.trim.saving_kwh_per_year == approx(expected, rel=0.02)


def test_an_open_static_head_gives_the_least_saving(diagnose, formulas):
    readings = [formulas.reading(80, hours=2000), formulas.reading(45, hours=4000)]
    unsaid, lift, none = (diagnose(readings, {"duty.static_head": static}) for static in ("", "30 m", "0 m"))
    saving = unsaid.options.drive.saving_kwh_per_year
    assert saving == approx(lift.options.drive.saving_kwh_per_year)
    assert saving < 0.7 * none.options.drive.saving_kwh_per_year
    assert any("duty.static_head" in warning for warning in unsaid.warnings)


def test_a_replacement_with_its_catalog_price(diagnose, formulas):
    new = diagnose([formulas.reading(80, hours=6000)], {"cost.installation": 1000}).options.replace
    after = 998.2 * 9.80665 * 80 / 3600 * 30 / 0.85 / 0.92 / 1000  # a new motor of 11 kW has about 92 %
    assert (new.pump.model, new.price) == ("SMALL", 6000)
    assert new.saving_kwh_per_year == approx(6000 * (formulas.input_kw(80) - after), rel=0.02)


def test_nothing_pays(diagnose, formulas):
    sound = diagnose([formulas.reading(80, hours=6000)], head=43.6)
    assert set(sound.to_dict()["options"].values()) == {None}
    assert "Nothing pays: no option saves" in repr(sound)
    prices = {f"installed.price.{name}": 9000 for name in ("trim", "drive", "replace")}
    assert "Nothing pays: each option costs more" in repr(diagnose([formulas.reading(80, hours=200)], prices))
