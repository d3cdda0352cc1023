"""Each rule on a pump that is sound by construction: H = 50 − 0.001·Q² at 200 mm and 2900 rpm, 75 % at 110 m³/h."""

import dataclasses
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pumpsel.catalog.audit import audit
from pumpsel.catalog.curves.fit import fit
from pumpsel.catalog.generic import series as generic
from pumpsel.catalog.records import Model, Points, Quantity, Records
from pumpsel.core.text import render

HEAD, EFFICIENCY, POWER, NPSHR, INPUT_POWER, OVERALL_EFFICIENCY = Quantity
NAN = float("nan")
FLOW = np.arange(0.0, 161, 20)
HEADS = 50 - 0.001 * FLOW**2
ETA = 0.75 * FLOW / 110 * (2 - FLOW / 110)
WATTS = 998.2 * 9.80665 * HEADS * 110 / 3600 / (0.75 * (2 - FLOW / 110))


def curve(quantity=HEAD, values=HEADS, flow=FLOW, mm=200.0, speed=2900.0, stages=NAN):
    flow, values = np.asarray(flow, dtype=float), np.asarray(values, dtype=float)
    keys = (np.full(len(flow), key) for key in (0, float(speed), float(stages), mm / 1000, int(quantity)))
    return Points(*keys, flow / 3600, values)


def trim(mm, exponent=2.0, first=0):
    scale = (mm / 200) ** (exponent / 2)
    return curve(HEAD, HEADS[first:] * scale**2, FLOW[first:] * scale, mm)


def findings(*curves, type=None, **attributes):
    records = Records((Model("", "P", type, attributes=attributes),), Points.join(curves))
    return audit(records, fit(records.points))[0]


def verdict(*curves, **model):
    return {finding.code: finding.severity for finding in findings(*curves, **model)}


def message(code, *curves, **model):
    return next(finding.message for finding in findings(*curves, **model) if finding.code == code)


def changed(values, at, to):
    values = np.array(values, dtype=float)
    values[at] = to
    return values


def test_the_sound_pump_has_no_finding():
    npshr = curve(NPSHR, 2 + 0.0002 * FLOW**2, mm=NAN)
    assert findings(curve(), trim(180), trim(160), curve(EFFICIENCY, ETA), curve(POWER, WATTS), npshr) == ()


def test_the_generic_series_has_no_finding():
    series = generic.records()
    assert audit(series, fit(series.points)) == ((),) * len(series.models)


@pytest.mark.parametrize(
    ("head", "flow", "power", "severity", "cause"),
    [
        (0.3048, 1, 1, "error", "heads are in m but labelled ft"),
        (3.2808, 1, 1, "error", "heads are in ft but labelled m"),
        (1, 1, 1.3596, "error", "hp or cv but labelled kW"),
        (1, 1, 0.7457, "error", "kW but labelled hp or cv"),
        (1, 1, 10, "error", "factor of ten"),
        (1, 1, 1000, "error", "in W but labelled kW"),
        (1, 1 / 3.6, 1, "error", "L/s but labelled m³/h"),
        (1, 1, 1 / 0.88, "warning", "electrical input, not shaft power, with a motor of 88 %"),
    ],
)
def test_the_unit_that_reconciles_the_power_is_named(head, flow, power, severity, cause):
    curves = [curve(q, v, FLOW * flow) for q, v in ((HEAD, HEADS * head), (EFFICIENCY, ETA), (POWER, WATTS * power))]
    assert verdict(*curves)["power-balance"] == severity
    assert cause in message("power-balance", *curves).split(". Or ")[0]


def test_one_stage_of_power_under_the_whole_pumps_head_is_named():
    curves = [curve(q, v, stages=5) for q, v in ((HEAD, HEADS * 5), (EFFICIENCY, ETA), (POWER, WATTS))]
    assert "the power for one stage" in message("power-balance", *curves)


def test_a_power_curve_for_all_trims_need_only_fit_one():
    shared = curve(EFFICIENCY, ETA, mm=NAN), curve(POWER, WATTS, mm=NAN)
    assert verdict(curve(), trim(160), *shared) == {}
    assert verdict(curve(), trim(160), shared[0], curve(POWER, 2 * WATTS, mm=NAN)) == {"power-balance": "error"}


@pytest.mark.parametrize(
    ("curves", "expected"),
    [
        ([curve(EFFICIENCY, ETA * 100)], {"efficiency-too-high": "error"}),
        ([curve(EFFICIENCY, ETA * 1.31)], {"efficiency-too-high": "error"}),
        ([curve(EFFICIENCY, ETA * 1.15)], {}),
        ([curve(EFFICIENCY, ETA / 100)], {"efficiency-too-low": "error"}),
        ([curve(EFFICIENCY, ETA * 0.55)], {}),
        ([curve(POWER, WATTS * 0.7)], {"efficiency-too-high": "error"}),
        ([curve(POWER, WATTS * 3.3)], {"efficiency-too-low": "warning"}),
        ([curve(POWER, changed(WATTS, 0, 0))], {}),
        ([curve(POWER, changed(WATTS, 3, -9999))], {"negative-value": "error"}),
        ([curve(EFFICIENCY, changed(ETA, 0, -0.004), changed(FLOW, 0, -0.8))], {}),
        ([curve(NPSHR, [2, 2, 2.1, 2.3, 2.7, 3.3, 4.2, 6, 15])], {}),
        ([curve(NPSHR, 0.2 + 0.00002 * FLOW**2)], {"npshr-implausible": "warning"}),
        ([curve(NPSHR, 2 + 0.0002 * FLOW**2, FLOW / 3.6)], {"flow-range": "warning"}),
        ([curve(EFFICIENCY, ETA, mm=220)], {"unused-curve": "warning"}),
        ([curve(EFFICIENCY, ETA[4:5], FLOW[4:5])], {}),
        ([curve(EFFICIENCY, 10 * ETA[4:5], FLOW[4:5])], {"efficiency-too-high": "error"}),
        ([curve(INPUT_POWER, 9e3 + ETA[4:5], FLOW[4:5])], {"unused-curve": "warning"}),
        ([trim(160, 2.6)], {}),
        ([trim(160, 3.2)], {"shutoff-scaling": "warning"}),
        ([trim(160, 4.3)], {"shutoff-scaling": "error"}),
        ([trim(170, first=4)], {}),
        ([curve(HEAD, 0.88 * HEADS, 0.94 * FLOW, mm=198)], {}),
        ([curve(HEAD, 0.70 * HEADS, 0.84 * FLOW, mm=198)], {"shutoff-scaling": "error"}),
        ([curve(mm=170)], {"shutoff-scaling": "error"}),
        ([trim(190, -2)], {"trims-cross": "error"}),
        ([curve(HEAD, 43 - 0.0005 * FLOW**2, mm=185)], {"trims-cross": "error"}),
        ([curve(HEAD, HEADS / 4, FLOW / 2, speed=1450)], {}),
        ([curve(HEAD, HEADS[4:] / 4, FLOW[4:] / 2, speed=1450)], {}),
        ([curve(speed=3500)], {"speed-scaling": "error"}),
    ],
)
def test_beside_the_sound_head_curve(curves, expected):
    assert verdict(curve(), *curves) == expected


def test_a_small_pump_cannot_match_a_large_ones_efficiency():
    small = [curve(q, v, FLOW / 30, mm=NAN) for q, v in ((HEAD, HEADS / 2), (EFFICIENCY, ETA))]
    assert verdict(*small) == {"efficiency-too-high": "warning"}


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        (curve(values=HEADS * 10), {"head-too-high": "error"}),
        (curve(values=HEADS * 0.3048), {"head-too-low": "warning"}),
        (curve(values=HEADS / 10), {"head-too-low": "error"}),
        (curve(flow=FLOW * 60), {"flow-too-high": "error"}),
        (curve(values=HEADS[::-1]), {"head-rises": "error"}),
        (curve(values=HEADS + 0.08 * FLOW), {}),
        (curve(HEAD, FLOW, HEADS), {"axes-swapped": "error"}),
        (curve(HEAD, FLOW, HEADS, mm=NAN, speed=NAN), {"axes-swapped": "error"}),
        (curve(HEAD, FLOW[3:], HEADS[3:]), {"axes-swapped": "error"}),
        (curve(HEAD, [40, 30, 20, 10, 0], [9, 14, 18, 21.5, 24.5], mm=NAN), {}),
        (curve(values=changed(HEADS, 4, 4.36)), {"outlier": "error"}),
        (curve(values=changed(HEADS, 0, 500)), {"outlier": "error"}),
        (curve(values=changed(HEADS, 0, 5)), {"outlier": "error"}),
        (curve(values=changed(HEADS, 8, 244)), {"outlier": "error"}),
        (curve(flow=changed(FLOW, 8, 1600)), {"outlier": "error"}),
        (curve(values=0 * HEADS), {"no-head-curve": "error"}),
        (curve(HEAD, [40], [100]), {"no-head-curve": "error"}),
        (curve(NPSHR, 2 + 0.0002 * FLOW**2), {"no-head-curve": "error"}),
    ],
)
def test_one_curve(head, expected):
    assert verdict(head) == expected


def test_an_outlier_is_placed_and_its_cause_named_in_either_units():
    text = message("outlier", curve(values=changed(HEADS, 4, 436)))
    assert "436 m at 80.0 m³/h" in text
    assert "factor of ten" in text
    assert "1430 ft at 352 gpm" in render(text, "us")


def test_a_slip_that_keeps_the_curve_falling_is_still_seen():
    assert verdict(curve(HEAD, [50, 49, 46, 31, 30, 25, 14], [0, 30, 60, 90, 140, 160, 190])) != {}


def test_a_last_point_at_a_tenth_is_a_slip_but_a_collapse_is_not():
    for curves in ([curve(values=changed(HEADS, 8, 2.44))], [curve(), curve(EFFICIENCY, changed(ETA, 8, 0.0595))]):
        assert verdict(*curves)["outlier"] == "warning"
        assert "factor of ten" in message("outlier", *curves)
    for last in (0, 8, 15):
        assert "outlier" not in verdict(curve(values=changed(HEADS, 8, last)))
    assert verdict(curve(HEAD, [50, 47.5, 40, 27.5, 1.6], [0, 50, 100, 150, 220])) == {}


def test_efficiency_without_flow():
    assert verdict(curve(), curve(EFFICIENCY, np.full(9, 0.75)))["efficiency-at-shutoff"] == "warning"
    swapped = curve(EFFICIENCY, WATTS / 1e5), curve(POWER, ETA * 1e5)
    assert "efficiency and power are swapped" in message("efficiency-at-shutoff", curve(), *swapped)
    assert verdict(curve(), curve(EFFICIENCY, ETA[3:], FLOW[3:])) == {}


def test_npshr_that_is_something_else():
    available, zeros = curve(NPSHR, 9 - 0.0002 * FLOW**2), curve(NPSHR, 0 * FLOW)
    assert verdict(curve(), available) == {"npshr-implausible": "warning"}
    assert "NPSH available" in message("npshr-implausible", curve(), available)
    assert verdict(curve(), zeros) == {"npshr-implausible": "error"}
    assert "zero stands for no value" in message("npshr-implausible", curve(), zeros)
    assert verdict(curve(), curve(NPSHR, 3 + 0.0003 * (FLOW - 100) ** 2)) == {}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [({"mm": 7.874}, "the diameters are in inches"), ({"speed": 50}, "the speed is the mains frequency")],
)
def test_a_head_that_no_stack_of_stages_explains(keys, cause):
    curves = [curve(q, v, **keys) for q, v in ((HEAD, HEADS), (EFFICIENCY, ETA), (POWER, WATTS))]
    assert f"Likely cause: {cause}" in message("head-too-high", *curves)


def test_water_power_given_as_shaft_power_is_named():
    water = curve(POWER, (WATTS * ETA)[1:], FLOW[1:])
    assert "Likely cause: the power is the water's" in message("efficiency-too-high", curve(), water)


def test_two_trims_under_one_name_fit_poorly():
    other = dataclasses.replace(trim(170), diameter=np.full(len(FLOW), 0.2))
    assert "poor-fit" in verdict(curve(), other)


class TestStages:
    FOUR = curve(values=4 * HEADS)

    def test_a_stage_count_explains_the_head(self):
        assert verdict(curve(values=4 * HEADS, stages=4), curve(values=2 * HEADS, stages=2)) == {}

    def test_so_does_the_type(self):
        assert verdict(self.FOUR, type="multistage") == {}

    def test_power_that_bears_the_head_out_asks_for_the_count(self):
        curves = self.FOUR, curve(EFFICIENCY, ETA), curve(POWER, 4 * WATTS)
        assert verdict(*curves) == {"head-too-high": "warning"}
        assert "Likely cause: the pump has several stages (--set stages=N" in message("head-too-high", *curves)

    def test_with_nothing_to_bear_it_out_it_is_refused_with_the_cure(self):
        assert verdict(self.FOUR) == {"head-too-high": "error"}
        assert "--set stages=N" in message("head-too-high", self.FOUR)

    @pytest.mark.parametrize("model", [{"type": "vertical turbine"}, {"type": "multistage", "max_stages": 9}])
    def test_a_whole_pump_where_one_stage_is_due(self, model):
        assert verdict(curve(), **model) == {}
        assert verdict(self.FOUR, curve(POWER, 4 * WATTS), **model) == {"head-too-high": "error"}

    def test_the_bowl_bounds_an_impeller_of_unknown_size(self):
        bowl = {"type": "vertical turbine", "bowl_diameter": 0.25}
        assert verdict(curve(mm=NAN), **bowl) == {}
        assert verdict(curve(values=6 * HEADS, mm=NAN), **bowl) == {"head-too-high": "error"}

    def test_one_stage_where_the_whole_pump_is_due(self):
        assert "heads are per stage" in message("head-too-low", curve(stages=6))
        assert verdict(curve(stages=2, mm=NAN), curve(stages=6, mm=NAN)) == {"stage-scaling": "error"}


class TestUnusualPumps:
    def test_regenerative(self):
        flow = np.linspace(0.3, 2.4, 6)
        curves = [curve(q, v, flow, 62) for q, v in ((HEAD, 42 - 15 * flow), (POWER, 560 - 150 * flow))]
        assert verdict(*curves, type="peripheral") == {}
        assert verdict(*curves) == verdict(curves[0]) == {"head-too-high": "warning"}

    def test_axial_with_a_saddle(self):
        flow = [0, 1000, 2000, 2600, 3200, 4000, 4600, 5000]
        head = [10.5, 8.4, 6.3, 6.4, 6.1, 4.8, 3.3, 2.0]
        efficiency = [0, 0.25, 0.5, 0.65, 0.76, 0.83, 0.78, 0.62]
        assert verdict(curve(HEAD, head, flow, 560, 730), curve(EFFICIENCY, efficiency, flow, 560, 730)) == {}
        assert verdict(curve(HEAD, head[4:], flow[4:], 560, 730)) == {}

    def test_mixed_flow_cut_at_the_vane_tips(self):
        curves = [curve(HEAD, 0.22 * HEADS * s**2, 9 * FLOW * s, mm, 1450) for mm, s in ((250, 1), (225, 0.9**1.7))]
        assert verdict(*curves) == {}

    def test_mixed_flow_with_a_wide_eye(self):
        assert verdict(curve(HEAD, 29 - 20 * (FLOW / 160) ** 1.5, FLOW * 8.3, 245, 1750)) == {}

    def test_very_low_specific_speed(self):
        assert verdict(curve(HEAD, 1.35 * HEADS, FLOW / 40), curve(EFFICIENCY, ETA / 4, FLOW / 40)) == {}

    def test_a_tiny_circulator(self):
        curves = [curve(q, v, FLOW / 200, 40) for q, v in ((HEAD, HEADS / 27), (EFFICIENCY, ETA / 7))]
        assert verdict(*curves) == {}


@pytest.mark.parametrize(("watts", "expected"), [(18500, {}), (5500, {"motor-power": "error"})])
def test_the_water_cannot_get_more_than_the_motor_gives(watts, expected):
    assert verdict(curve(mm=NAN), motor=watts) == expected


def test_findings_go_to_their_own_models():
    parts = [
        Records((Model("", name),), curve(values=HEADS * factor))
        for name, factor in zip("ABC", (1, 10, 1), strict=True)
    ]
    records = Records.join(*parts, Records((Model("", "D"),), Points.join([])))
    found = audit(records, fit(records.points))
    assert [[(f.model, f.code) for f in each] for each in found] == [
        [],
        [("B", "head-too-high")],
        [],
        [("D", "no-head-curve")],
    ]


_FIGURES = st.sampled_from([0.0, -1.0, 1e-9, 0.004, 0.02, 0.5, 0.7, 1.0, 30.0, 31.0, 5e3, 1e12])
_ROWS = st.tuples(
    st.integers(0, 1),
    st.sampled_from([NAN, 2900.0]),
    st.sampled_from([NAN, NAN, 1.0, 3.0]),
    st.sampled_from([NAN, 0.1, 0.2]),
    st.sampled_from([0, 0, 1, 2, 3]),
    st.lists(st.tuples(_FIGURES, _FIGURES), min_size=1, max_size=7),
)


@settings(max_examples=150)
@given(st.lists(_ROWS, min_size=1, max_size=6))
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_any_figures_give_findings_that_can_be_read(curves):
    rows = [(*keys, *point) for *keys, points in curves for point in points]
    records = Records((Model("", "A"), Model("", "B")), Points(*map(np.array, zip(*rows, strict=True))))
    found = audit(records, fit(records.points))
    assert len(found) == 2
    assert not any(re.search(r"\b(nan|inf)\b", finding.message) for each in found for finding in each)


def test_the_docs_list_every_code():
    root = Path(__file__).resolve().parents[3]
    source = "".join(file.read_text(encoding="utf-8") for file in (root / "catalog" / "audit").glob("*.py"))
    codes = set(re.findall(r'[Ff]lags\(\s*"([a-z-]+)"', source))
    assert len(codes) > 15
    assert codes == set(
        re.findall(
            r"^\| `(?!error|warning)([a-z-]+)` \|",
            (root / "docs" / "reference" / "audit.md").read_text(encoding="utf-8"),
            re.M,
        )
    )


@pytest.mark.parametrize(
    ("curves", "expected"),
    [
        ([curve(INPUT_POWER, WATTS / 0.9), curve(OVERALL_EFFICIENCY, 0.9 * ETA), curve(POWER, WATTS)], {}),
        ([curve(OVERALL_EFFICIENCY, 0.9 * ETA[5:6], FLOW[5:6])], {}),
        ([curve(EFFICIENCY, ETA[5:6], FLOW[5:6]), curve(POWER, WATTS)], {}),
        ([curve(EFFICIENCY, ETA[5:6], FLOW[5:6]), curve(POWER, 1.34 * WATTS)], {"power-balance": "error"}),
        ([curve(INPUT_POWER, WATTS / 1000)], {"efficiency-too-high": "error"}),
        ([curve(INPUT_POWER, WATTS * 1000)], {"efficiency-too-low": "error"}),
        ([curve(INPUT_POWER, WATTS * 1.5), curve(OVERALL_EFFICIENCY, 0.9 * ETA)], {"power-balance": "error"}),
        ([curve(INPUT_POWER, WATTS), curve(POWER, WATTS / 0.85)], {"power-balance": "error"}),
        ([curve(OVERALL_EFFICIENCY, 0.6 + 0 * ETA)], {"efficiency-at-shutoff": "warning"}),
    ],
)
def test_curves_that_include_the_motor_and_single_points(curves, expected):
    assert verdict(curve(), *curves) == expected
