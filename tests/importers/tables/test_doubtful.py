"""Files that could be taken for something else: each is read rightly, or says what would settle it."""

import numpy as np
import pytest

PUMP = {"model": "P", "speed": "2900 rpm"}
POINTS = "0,50\n50,47.5\n100,40\n"
CURVE = [(0, 50), (50, 47.5), (100, 40)]
KPA = 998.2 * 9.80665 / 1000


def heads(imported):
    return [head for _, head in imported.curve("P")]


class TestBench:
    UNSIGNED = "Flow (m3/h),Suction pressure (kPa),Discharge pressure (kPa)\n0,20,480\n50,25,440\n100,35,360\n"

    def test_a_vacuum_without_its_sign_is_questioned(self, read, refusal):
        assert '--set "column.Suction pressure (kPa)=suction_vacuum"' in refusal(self.UNSIGNED, **PUMP)
        for meaning, rises in (("suction_vacuum", [500, 465, 395]), ("suction_pressure", [460, 415, 325])):
            found = read(self.UNSIGNED, **PUMP, **{"column.Suction pressure (kPa)": meaning})
            assert heads(found) == pytest.approx(np.array(rises) / KPA, rel=1e-4)

    ABSOLUTE = UNSIGNED.replace(",20,", ",91.325,").replace(",25,", ",86.325,").replace(",35,", ",76.325,")

    def test_a_suction_that_may_be_absolute_must_say(self, read, refusal):
        assert '--set "column.Suction pressure (kPa)=kPa abs"' in refusal(self.ABSOLUTE, **PUMP)
        for unit, rises in (("kPa abs", [490, 455, 385]), ("kPa gauge", [388.675, 353.675, 283.675])):
            found = read(self.ABSOLUTE, **PUMP, **{"column.Suction pressure (kPa)": unit})
            assert heads(found) == pytest.approx(np.array(rises) / KPA, rel=1e-4)

    @pytest.mark.parametrize(("unit", "cells"), [("bar", (2.1, 2.0)), ("mmHg", (700, 650)), ("m", (9.3, 8.8))])
    def test_in_any_unit_and_on_a_closed_loop(self, refusal, unit, cells):
        text = "Q (m3/h),Suction pressure ({}),Discharge pressure (bar)\n0,{},7\n50,{},6\n".format(unit, *cells)
        assert f'={unit} abs"' in refusal(text, **PUMP)

    @pytest.mark.parametrize(
        ("header", "cells"),
        [
            ("Absolute suction pressure (kPa)", (91.325, 76.325)),
            ("Presión succión absoluta [kPa]", (91.325, 76.325)),
            ("p1 abs (bar)", (0.91325, 0.76325)),
            ("Suction pressure (mbar abs)", (913.25, 763.25)),
            ("Suction head (m abs)", (91.325 / KPA, 76.325 / KPA)),
            ("Suction pressure", ("91.325 kPa(a)", "76.325 kPa(a)")),
        ],
    )
    def test_the_ways_to_say_absolute(self, read, header, cells):
        found = read("Q (m3/h),{},Discharge pressure (kPa)\n0,{},480\n100,{},360\n".format(header, *cells), **PUMP)
        assert heads(found) == pytest.approx(np.array([490, 385]) / KPA, rel=1e-4)
        assert "=kPa abs" in found.warnings["mixed-gauges"]

    @pytest.mark.parametrize(
        ("header", "cells"),
        [("Suction gauge (kPa)", (90, 80)), ("Suction pressure (kPag)", (90, 80)), ("Suction (kPa)", (20, 10))],
    )
    def test_a_suction_that_is_plainly_gauge(self, read, header, cells):
        found = read("Q (m3/h),{},Discharge pressure (kPa)\n0,{},490\n100,{},380\n".format(header, *cells), **PUMP)
        assert heads(found) == pytest.approx((np.array([490, 380]) - cells) / KPA, rel=1e-4)

    @pytest.mark.parametrize(("name", "cells"), [("Suction lift", (-1, 2, 3)), ("Suction head", (1, -2, -3))])
    def test_delivery_head_is_only_part_of_the_head(self, read, name, cells):
        text = "Flow (m3/h),{} (m),Delivery head (m)\n0,{},51\n50,{},45.5\n100,{},37\n".format(name, *cells)
        assert heads(read(text, **PUMP)) == pytest.approx([50, 47.5, 40])

    def test_a_differential_gauge_takes_the_bores_and_heights(self, read):
        text = "Flow (L/s),Differential pressure (kPa),Torque (N.m)\n0,490,30\n20,400,40\n"
        found = read(text, **PUMP, suction="100 mm", discharge="80 mm", gauge_height_difference="0.3 m")
        # At 20 L/s the velocities are 2.546 and 3.979 m/s, which differ by 0.4766 m of head.
        assert heads(found) == pytest.approx([490 / KPA + 0.3, 400 / KPA + 0.3 + 0.4766], rel=1e-4)

    def test_a_drifting_speed_is_reduced_to_the_rated_one(self, read):
        text = "Flow (m3/h),Head (m),Speed (rpm)\n0,52.02,2958\n50.5,48.45475,2929\n100,40,2900\n"
        assert read(text, **PUMP).curve("P") == CURVE


class TestAnotherLiquid:
    TEXT = "Specific gravity: 1.2\nFlow (m3/h),Head (m),Power (kW)\n0,50,12\n50,47.5,15\n100,40,18\n"

    def test_a_title_draws_a_warning(self, read):
        assert '--set "specific_gravity=1.2"' in read(self.TEXT, **PUMP).warnings["not-water"]
        assert not read(self.TEXT.replace("1.2", "1.0"), **PUMP).warnings

    def test_a_setting_corrects_power_but_not_head(self, read):
        found = read(self.TEXT, **PUMP, specific_gravity="1.2")
        assert [power for _, power in found.curve("P", "power")] == pytest.approx([9.982, 12.4775, 14.973], rel=1e-4)
        assert found.curve("P") == CURVE

    def test_and_head_given_as_a_pressure(self, read):
        found = read("Flow (m3/h),Head (bar)\n0,6\n100,4\n", **PUMP, density="1200 kg/m3")
        assert heads(found) == pytest.approx([50.986, 33.991], rel=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        f"Max impeller: 219 mm\nRated impeller: 200 mm\nQ (m3/h),H (m)\n{POINTS}",
        f"Max impeller: 200 mm\nQ (m3/h),H (m)\n{POINTS}",
        f"Q (m3/h),H (m)\n{POINTS}\nImpeller: 200 mm\n",
        f"Q (m3/h),H (m)\nØ 200,\n{POINTS}Ø 180,\n0,40\n90,32\n",
    ],
)
def test_a_diameter_outside_the_columns(read, text):
    assert read(text, **PUMP).curve("P", diameter=200) == CURVE


def test_a_footnote_gives_no_diameter(read):
    assert read(f"Q (m3/h),H (m)\n{POINTS}\nAlso made with Ø 180 mm\n", **PUMP).curve("P") == CURVE


def test_the_files_name_by_a_pattern(read):
    found = read(f"Q (m3/h),H (m)\n{POINTS}", "CM 32_200.csv", names="{model}_{diameter}")
    assert found.curve("CM 32", diameter=200) == CURVE


def test_a_corner_that_names_both_axes(read):
    assert read("Head (m) at flow (m3/h),0,50,100\nCM 32,50,47.5,40\n").curve("CM 32") == CURVE


def test_contours_among_labelled_rows(read):
    trim = "".join(f"200 mm,{flow},{50 - 0.001 * flow**2}\n" for flow in range(0, 141, 20))
    crossings = ((40, 48), (60, 63), (80, 72), (120, 72))
    contours = "".join(f"{level}%,{q},{50 - 0.001 * q**2 + rise}\n" for q, level in crossings for rise in (-2, 2))
    found = read(f"Curve,Q (m3/h),H (m)\n{trim}{contours}", **PUMP)
    assert np.array(found.curve("P", "efficiency", 200)) == pytest.approx(np.array(crossings), abs=1)


@pytest.mark.parametrize("unit", ["gpm x 100", "x1000 L/h", "10^-3 m3/s"])
def test_no_setting_drops_a_multiplier(refusal, unit):
    assert "holds a multiplier" in refusal(f"Flow ({unit}),Head (m)\n{POINTS}", **PUMP, flow_unit="gpm")


@pytest.mark.parametrize(
    ("title", "header", "problem"),
    [
        ("", "a2 (x10^-3)", "holds a multiplier"),
        ("", "a2 (s2/m5)", "for flows in m³/s, but the range is in m³/h"),
        ("H = a0 + a1 Q + a2 Q^2 with Q in L/s and H in m\n", "a2", "both m³/h and L/s"),
    ],
)
def test_coefficients_for_another_scale(refusal, title, header, problem):
    assert problem in refusal(f"{title}Pump,a0,a1,{header},Qmax (m3/h)\nP,50,0,-0.001,100\n", head_unit="m")


@pytest.mark.parametrize(
    "text",
    [
        "Pump,a0,a1,a2,R2,Qmax (m3/h)\nP,50,0,-0.001,0.99,100\n",
        "Pump,Head equation (m),Flow range (m3/h)\nP,H = 50 − 1.0×10⁻³Q²,0–100\n",
    ],
)
def test_polynomials_as_papers_head_them(read, text):
    assert read(text, head_unit="m").curve("P")[::10] == CURVE


def test_zeros_that_stand_for_no_value(read):
    found = read("Q (m3/h),H (m),Eff (%),NPSHr (m)\n0,50,0,0\n20,49,0,0\n50,47,56,2\n100,40,75,3\n140,30,0,0\n", **PUMP)
    assert found.curve("P", "npshr") == [(50, 2), (100, 3)]
    assert found.curve("P", "efficiency") == [(0, 0), (50, 56), (100, 75)]


@pytest.mark.parametrize(
    ("top", "problem"),
    [
        ("Stages: 4\nPerformance per stage\nQ (m3/h),H (m)", "the head is per stage"),
        ("Flows in Imperial gallons per minute\nQ (GPM),H (ft)", "--set column.flow=igpm"),
        ("Q (gpm),H (ft)\nx100,", "holds a multiplier"),
        ("Q (gpm),H (ft)\nx100,TDH", "holds a multiplier"),
    ],
)
def test_words_that_change_what_the_figures_mean(refusal, top, problem):
    assert problem in refusal(f"{top}\n{POINTS}", **PUMP)


def test_the_cures_for_those(read):
    imperial = read("In Imperial gallons\nQ (GPM),H (m)\n0,50\n100,40\n", **PUMP, **{"column.flow": "igpm"})
    assert imperial.curve("P")[1] == pytest.approx((27.2765, 40), rel=1e-5)
    assert read(f"Max stages: 4\nPerformance per stage\nQ (m3/h),H (m)\n{POINTS}", **PUMP).curve("P") == CURVE


@pytest.mark.parametrize("second", ["Duty point\nQ (m3/h),H (m)\n90,38", "System curve\nFlow (L/s),H (m)\n0,20\n30,40"])
def test_a_second_table_that_is_no_pumps(read, second):
    assert read(f"Q (m3/h),H (m)\n{POINTS}\n{second}\n", **PUMP).curve("P") == CURVE


@pytest.mark.parametrize("header", ["Speed (%)", "Velocidad (m/s)"])
def test_a_speed_in_another_unit_is_not_rpm(read, header):
    found = read(f"Q (m3/h),H (m),{header}\n0,50,100\n100,40,100\n", **PUMP)
    assert [key[2] for key in found.curves] == [2900]


def test_ditto_marks(read):
    assert read('Model;Q (m3/h);H (m)\nCM 32;0;50\n"""";50;47.5\nidem;100;40\n').curve("CM 32") == CURVE


def test_a_power_beside_a_current_is_questioned(read):
    text = "Q (m3/h),H (m),Power (kW),Current (A)\n0,50,10,18\n50,47.5,13,23\n100,40,16,28\n"
    found = read(text, **PUMP)
    assert "column.Power (kW)=input_power" in found.warnings["electrical-power"]
    assert [key[1] for key in found.curves] == ["head"]
    assert "electrical-power" not in read(text.replace("Power", "Shaft power"), **PUMP).warnings


@pytest.mark.parametrize(
    "text",
    [
        "Q (m3/h),H (m),P (kW)\n,50,30\n50,47.5,35\n100,40,38",
        "Flow (m3/h),Head (m),\n,Ø200,Ø180\n,50,40.5\n50,47.5,38\n100,40,30.5",
    ],
)
def test_a_first_row_without_its_flow_is_no_header(refusal, text):
    assert "but no flow" in refusal(text, **PUMP)


@pytest.mark.parametrize(
    "text",
    [
        "Model,Q (m3/h),0,50,100\nP,H (m),50,47.5,40\nTotal,,50,47.5,40",
        "Model,curve,Qmax (m3/h),a0,a1,a2\n,-,-,-,-,-\nP,head (m),100,50,0,-0.001\nAverage,,100,50,0,-0.001",
    ],
)
def test_a_row_of_totals_is_no_pump(read, text):
    found = read(text)
    assert list(found.models) == ["P"] and "is left out" in found.notes


def test_one_mistyped_motor_does_not_lose_the_others(refusal):
    assert "about 4" in refusal("Model,kW,Q (m3/h),0,50,100\nA,5.5,H (m),50,47.5,40\nB,about 4,,40,37.5,30")


@pytest.mark.parametrize(
    "rows",
    [
        [["D (mm)", "Q (m3/h)", "H (m)"], [200, 0, 50], [None, 50, 47.5], ["#REF!", 60, 37], [None, 90, 32]],
        [["Model", "Q (m3/h)", "H (m)"], ["A", 0, 50], [None, 50, 47.5], ["#REF!", 60, 37], [None, 90, 32]],
        [["Qmax (m3/h)", "a0", "a1", "a2"], [], [], [100, 50, "#REF!", -0.001]],
    ],
)
def test_an_error_is_no_blank_where_a_blank_has_a_meaning(refusal, rows):
    text = "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    for content in (text, {"Sheet1": rows}):
        message = refusal(content, model="P", head_unit="m")
        assert "row 4" in message and "is the error" in message


def test_an_error_among_values_is_no_value(read):
    rows = [["Q (m3/h)", "H (m)", "Eff (%)"], [0, 50, "#DIV/0!"], [50, 47.5, 56], [100, 40, 75], ["#N/A"] * 3]
    assert read({"Sheet1": rows}, **PUMP).curve("P", "efficiency") == [(50, 56), (100, 75)]
