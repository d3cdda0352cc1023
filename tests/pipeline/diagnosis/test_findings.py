import itertools

import numpy as np
import pytest
from pytest import approx

from pumpsel import InputError

LIMITS = np.array([0.03, 0.02, 0.02, 0.02])
"""The default errors of flow, suction, discharge and power."""
OF_THE_PUMP = {"contradiction", "npsh", "overload", "worn", "low_head", "low_efficiency"}
NAMEPLATE = {"installed.model": "", "installed.flow": "100 m3/h", "installed.head": "40 m"}
NAMEPLATE |= {"installed.speed": "2900 rpm"}


def codes(result):
    return {finding.code for reading in result.readings for finding in reading.findings}


def without(reading, *names):
    return {name: value for name, value in reading.items() if name not in names}


def test_the_example_of_measur(diagnose):
    """The US Department of Energy's MEASUR gives 71.5 % for these figures, with a specific gravity of 1."""
    plate = {"installed.flow": "1840 gpm", "installed.head": "277 ft", "installed.speed": "1780 rpm"}
    drive = {"installed.motor_efficiency": "94.13 %", "installed.transmission_efficiency": "95 %"}
    result = diagnose([{"flow": "1840 gpm", "head": "277 ft", "input_power": "150 kW"}], NAMEPLATE | plate | drive)
    assert result.readings[0].efficiency == approx(0.715, abs=0.001)


def test_gauges_and_a_clamp_meter(diagnose, formulas):
    clamp = {"voltage": "400 V", "current": "23.3 A", "power_factor": 0.85}
    (reading,) = diagnose([without(formulas.reading(80), "input_power") | clamp]).readings
    assert reading.input_power_w == approx(13721, abs=1)  # √3 × 400 × 23.3 × 0.85
    assert (reading.head_m, reading.efficiency, reading.bep_fraction) == approx((43.6, 0.768, 0.8), rel=2e-3)
    assert reading.npsha_m == approx((50_000 + 101_325 - 2339) / 9789 + 0.408, abs=0.01)


def test_a_tank_level_stands_in_for_the_suction_gauge(diagnose):
    reading = {"flow": "80 m3/h", "discharge_pressure": "4 bar"}
    result = diagnose([reading], {"suction.level": "-1.5 m"})
    assert result.readings[0].head_m == approx(40.862 + 0.997 + 0.3 + 1.5, abs=0.01)


def test_no_finding_on_a_sound_pump_with_every_error_at_its_limit(diagnose, formulas):
    """Its curve is off by the tolerance too, in head and in efficiency."""
    corners = list(itertools.product((-1, 1), repeat=6))
    readings = [
        formulas.reading(80, head=1 + 0.03 * head, power=(1 + 0.03 * head) / (1 + 0.03 * eff), errors=LIMITS * signs)
        for head, eff, *signs in corners
    ]
    assert codes(diagnose(readings, head=43.6)) == set()


@pytest.mark.parametrize("dropped", [(), ("flow",), ("flow", "input_power"), ("input_power",)])
def test_no_fault_of_a_sound_pump_anywhere_on_its_curve(diagnose, formulas, dropped):
    random = np.random.default_rng(20)
    flows = random.uniform(25, 150, 40)
    readings = [formulas.reading(flow, errors=LIMITS * random.uniform(-1, 1, 4)) for flow in flows]
    result = diagnose([without(reading, *dropped) for reading in readings], {"installed.motor": "22 kW"})
    assert not codes(result) & OF_THE_PUMP
    for flow, reading in zip(flows, result.readings, strict=True):
        assert reading.min_flow_m3_s <= flow / 3600 * 1.001 and flow / 3600 <= reading.max_flow_m3_s * 1.001


def test_wear_is_found_and_measured_through_noise(diagnose, formulas):
    random = np.random.default_rng(21)
    readings = [
        formulas.reading(flow, head=0.82, errors=LIMITS * random.uniform(-1, 1, 4))
        for flow in random.uniform(60, 110, 50)
    ]
    result = diagnose(readings)
    assert all("worn" in {finding.code for finding in reading.findings} for reading in result.readings)
    assert np.mean([reading.head_fraction for reading in result.readings]) == approx(0.82, abs=0.005)


def test_wear_within_the_errors_is_claimed_only_with_better_instruments(diagnose, formulas):
    readings = [formulas.reading(80, head=0.94)]
    assert not codes(diagnose(readings)) & OF_THE_PUMP
    better = {f"installed.accuracy.{name}": "0.5 %" for name in ("flow", "pressure", "power", "curve")}
    assert "worn" in codes(diagnose(readings, better))


def test_a_smaller_impeller_is_not_called_wear(diagnose, formulas):
    readings = [formulas.reading(80, ratio=0.9)]
    assert codes(diagnose(readings)) & OF_THE_PUMP == {"low_head"}
    assumed = diagnose(readings, {"installed.model": "TWO"})
    assert "installed.diameter" in assumed.readings[0].findings[0].message
    assert assumed.energy_kwh_per_year is None
    assert not codes(diagnose(readings, {"installed.model": "TWO", "installed.diameter": "180 mm"})) & OF_THE_PUMP


def test_no_trim_at_any_flow_is_called_wear(diagnose, formulas):
    random = np.random.default_rng(22)
    pairs = zip(random.uniform(0.75, 1, 100), random.uniform(30, 160, 100), strict=True)
    readings = [formulas.reading(flow * r, r, errors=LIMITS * random.uniform(-1, 1, 4)) for r, flow in pairs]
    result = diagnose(readings)
    assert "low_head" in codes(result) and "worn" not in codes(result)
    assert result.options.trim is None


def test_wear_that_another_reading_denies_is_a_contradiction(diagnose, formulas):
    result = diagnose([formulas.reading(80, head=0.83), formulas.reading(60)])
    assert codes(result) & OF_THE_PUMP == {"contradiction"}
    assert result.energy_kwh_per_year is None


def test_leakage_is_wear_though_it_takes_little_head_at_a_low_flow(diagnose, formulas):
    """The impeller pumps 25 m³/h more than the meter shows."""

    def leaking(flow):
        head, power = (figure(flow + 25) / figure(flow) for figure in (formulas.head, formulas.input_kw))
        return formulas.reading(flow, head=head, power=power)

    assert codes(diagnose([leaking(110), leaking(30)])) & OF_THE_PUMP == {"worn", "low_efficiency"}


def test_a_shut_off_test_is_no_fault(diagnose, formulas):
    assert codes(diagnose([formulas.reading(80, hours=5000), {"flow": "0 m3/h", "head": "50 m"}], head=43.6)) == set()


def test_spare_head_is_proved_without_any_flow(diagnose):
    """43.6 m is throttled at 80 m³/h, and too much flow at 96 m³/h, where the system would take it all."""
    assert codes(diagnose([{"head": "43.6 m"}], NAMEPLATE)) == {"oversized"}
    assert codes(diagnose([{"head": "43.6 m"}], NAMEPLATE, head=42)) == set()


def test_a_head_lost_to_cavitation_is_not_called_wear(diagnose, formulas):
    result = diagnose([formulas.reading(100, head=0.8, suction=-0.93)])  # NPSHa 1.25 m, and NPSHr 3 m
    assert codes(result) & OF_THE_PUMP == {"npsh", "low_head"}


@pytest.mark.parametrize(
    ("reading", "overrides", "expected"),
    [
        ({"flow": 80}, {}, {"throttled"}),
        ({"flow": 40}, {}, {"throttled", "far_from_best"}),
        ({"flow": 110}, {"duty.head": "20 m"}, {"oversized"}),  # 20 × (110/80)² = 37.8 m, and it gives 37.9
        ({"flow": 80}, {"duty.head": "60 m"}, {"system"}),
        ({"flow": 80}, {"duty.head": "43 m", "installed.motor": "11 kW"}, {"overload"}),  # 12.3 kW at the shaft
        ({"flow": 80}, {"duty.head": "43 m", "installed.motor": "12.2 kW"}, set()),
        ({"flow": 80, "power": 1.2}, {"duty.head": "43 m"}, {"low_efficiency"}),
        ({"flow": 80, "power": 0.6}, {}, {"contradiction"}),
        ({"flow": 80, "head": 1.2, "power": 1.2}, {}, {"contradiction"}),
        ({"flow": 80, "head": -0.05}, {}, {"contradiction"}),
    ],
)
def test_each_finding(diagnose, formulas, reading, overrides, expected):
    assert codes(diagnose([formulas.reading(**reading)], overrides)) == expected


def test_a_flow_from_the_head_is_uncertain_where_the_curve_is_flat(diagnose, formulas):
    flat, steep = diagnose([{"head": f"{formulas.head(flow)} m"} for flow in (40, 140)]).readings
    assert (flat.flow_m3_s * 3600, steep.flow_m3_s * 3600) == approx((40, 140), abs=0.5)
    # About 7 % of 48.4 m is 3.4 m: from shut-off to √(1000 × 5) = 71 m³/h.
    assert (flat.min_flow_m3_s * 3600, flat.max_flow_m3_s * 3600) == approx((0, 71), abs=2)
    assert (steep.max_flow_m3_s - steep.min_flow_m3_s) * 3600 < 25
    assert (flat.flow_source, flat.head_fraction) == ("head", None)


def test_without_a_meter_wear_is_not_taken_for_a_high_flow(diagnose, formulas):
    worn = without(formulas.reading(80, head=0.7), "flow")
    assert codes(diagnose([without(worn, "input_power")])) == set()
    result = diagnose([worn])
    assert (codes(result), result.readings[0].flow_m3_s, result.options.replace) == ({"contradiction"}, None, None)


def test_readings_at_several_speeds_give_the_system_curve(diagnose, formulas):
    """H = 15 + Q²/400 meets the pump's curve at Q² = (50 r² − 15)/0.0035."""
    ratios = (1.0, 0.85, 0.7)
    readings = [formulas.reading(((50 * r * r - 15) / 0.0035) ** 0.5, r, speed=f"{2900 * r} rpm") for r in ratios]
    system = diagnose(readings, {"pumps.vfd": True}).system
    assert (system.static_head_m, system.resistance_s2_m5) == approx((15, 3600**2 / 400), rel=1e-3)
    assert diagnose([formulas.reading(60), formulas.reading(100)]).system is None


def test_a_nameplate_gives_a_marked_curve_through_its_point(diagnose, formulas):
    result = diagnose([formulas.reading(flow) for flow in (100, 50, 80, 120)], NAMEPLATE)
    assert result.readings[0].head_fraction == approx(1, abs=1e-3)
    assert not codes(result) & OF_THE_PUMP
    assert (result.origin, "modelled from the nameplate" in result.estimates[0]) == ("modelled", True)
    assert any(text.startswith("NPSH is not checked") for text in result.unchecked)
    assert "(estimated)" in repr(result)


@pytest.mark.parametrize(
    ("reading", "overrides", "place"),
    [
        ({"hours": 5}, {}, "installed.reading.1"),
        ({"discharge_pressure": "4 bar"}, {}, "installed.reading.1.suction_pressure"),
        ({"current": "20 A", "voltage": "400 V"}, {}, "installed.reading.1.power_factor"),
        ({"head": "30 m", "speed": "2400 rpm"}, {}, "installed.reading.1.speed"),
        ({"head": "30 m"}, {"pumps.vfd": True}, "installed.reading.1.speed"),
        ({"head": "30 m"}, {"installed.model": "NONE"}, "installed.model"),
        ({"head": "30 m"}, {"installed.diameter": "300 mm"}, "installed.diameter"),
        ({"head": "30 m"}, {"pumps.parallel": 2}, "pumps.parallel"),
        ({"head": "30 m"}, NAMEPLATE | {"installed.head": "900 m"}, "installed.stages"),
        ({"head": "30 m"}, NAMEPLATE | {"installed.speed": ""}, "installed.speed"),
    ],
)
def test_what_is_in_doubt_is_asked_for(diagnose, reading, overrides, place):
    with pytest.raises(InputError) as caught:
        diagnose([reading], overrides)
    assert caught.value.place == place
