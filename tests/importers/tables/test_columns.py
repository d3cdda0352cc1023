"""Columns that mean more than they seem to: flows of one quantity, velocities, volts and amps, and second speeds."""

import pytest

CURVE, NPSH = [(0, 50), (40, 48.4), (80, 43.6)], [(50, 1.9), (60, 2.1), (75, 2.4)]
ROWS = "\n0,50,1.9,50\n40,48.4,2.1,60\n80,43.6,2.4,75"
OWN_FLOWS = [
    "Flow (m3/h),Head (m),NPSHr (m),NPSHr Flow (m3/h)" + ROWS,
    "Q_H [m3/h],H [m],NPSH [m],Q_NPSH [m3/h]" + ROWS,
    "Debiet [m³/u],Opvoerhoogte [m],NPSH [m],Debiet bij NPSH [m³/u]" + ROWS,
    "Flow,Head,NPSHR Head,Flow for NPSHr\nm3/h,m,m,m3/h" + ROWS,
    "# units: flow m3/h, head m\nPump Flow,Pump Head,System Flow,System Head,NPSHR Flow,NPSHR Head\n"
    "0,50,0,20,50,1.9\n40,48.4,30,25,60,2.1\n80,43.6,60,40,,\n,,90,65,75,2.4",
]


@pytest.mark.parametrize("case", [str, str.upper, str.lower])
@pytest.mark.parametrize("text", OWN_FLOWS)
def test_a_quantity_with_flows_of_its_own(read, text, case):
    found = read(case(text), model="P")
    assert (found.curve("P"), found.curve("P", "npshr")) == (CURVE, NPSH)


@pytest.mark.parametrize(
    "top",
    [
        "# units: flow m3/h, head m\nflow,head",
        "# head in m, flow in m3/h\nflow,head",
        "# Q [m3/h] H [m]\nQ,H",
        "# units: m3/h,m\nflow,head",
        "# [m3/h],[m]\nflow,tdh",
        "Flow unit: m3/h\nHead unit,m\nflow,head",
        "Einheiten: H = m; Q = m3/h\nQ,H",
        "Vdot_m3ph,H_m",
        "Q（m3/h）,H［m］",
        "V̇ [m³/h],Head values [m]",
        "Capacities (m3/h),Opvoerhoogten [m]",
        "FLOWARRAY [m3/h],totalHead [m]",
    ],
)
def test_headers_and_their_units(read, top):
    found = read(f"{top}\n0,50\n40,48.4\n80,43.6", model="P")
    assert found.curve("P") == CURVE and not found.warnings


def test_of_three_speeds_the_curves_own_is_read(read):
    text = "Product name;RPM(Pump data);RPM(Curve nominal);Q [m3/h];H [m];RPM(real)\n"
    text += "A;2900;2900;0;50;2990\n;;;40;48,4;2950\n;;;80;43,6;2910\n\n"
    text += ";;1450;0;12,5;1495\n;;;20;12,1;1475\n;;;40;10,9;1455"
    found = read(text)
    assert found.curves["A", "head", 2900, None, None] == CURVE and {key[2] for key in found.curves} == {1450, 2900}


def test_curves_side_by_side_under_their_speeds(read):
    details = [["Q [m³/u]", "H [m]", "P1 [W]", "Eta1 [%]"], [0, 50, 9, 0], [40, 48.4, 12, 43.87], [80, 43.6, 15, 63.23]]
    speeds = [
        ["SpeedNo", 4, None, 303],
        ["RPM", 2900, None, 1450],
        ["Impeller", 0, None, 0],
        [None, *details[0][:2] * 2],
    ]
    speeds += [[None, flow, head, flow / 2, head / 4] for flow, head in CURVE]
    found = read({"Curve Data": details, "QH Curves": speeds}, model="P")
    assert found.curves["P", "head", 1450, None, None] == [(0, 12.5), (20, 12.1), (40, 10.9)]
    # 40 m³/h at 48.4 m is 5.264 kW, which is 43.87 % of 12 kW, and not of 12 W.
    assert found.curves["P", "input_power", 2900, None, None] == [(0, 9), (40, 12), (80, 15)]
    assert "read in kW" in found.warnings["header-overridden"]


class TestBench:
    HEADER = "Flow Rate Q [l/s],Inlet Pressure Pin [kPa],Outlet Pressure Pout [kPa],"

    @pytest.mark.parametrize(
        ("more", "first", "second"),
        [
            ("Inlet Velocity Vin [m/s],Outlet Velocity Vout [m/s],Elevation Head He [m]", "0,0,0.3", "2,6,0.3"),
            ("v1 [ft/s],v2 [ft/s],dz [cm]", "0,0,30", "6.5617,19.685,30"),
            ("Inlet diameter [mm],Outlet velocity [m/s],dz [m]", "35.683,0,0.3", "35.683,6,0.3"),
            ("Velocity head [m],Elevation head [m]", "0,0.3", "1.6315,0.3"),
        ],
    )
    def test_velocities_and_an_elevation_head(self, read, more, first, second):
        # 97.89 kPa is 10 m of water at 20 °C, and (6² − 2²)/2g is 1.6315 m.
        found = read(f"{self.HEADER}{more}\n0,0,117.468,{first}\n2,-10,87.89,{second}", model="P")
        assert [head for _, head in found.curve("P")] == pytest.approx([12.3, 11.9315], abs=1e-3)
        assert not found.warnings

    def test_a_measured_speed_is_not_dropped(self, read):
        found = read(
            "Q (m3/h),H (m),Measured speed (rpm)\n0,12.5,1450\n20,12.1,1450\n40,10.9,1450", model="P", speed="2900"
        )
        assert found.curve("P") == CURVE


class TestVoltsAndAmps:
    # 1.8 m³/h at 32 m is 156.6 W, which is 36 % of 432 W.
    TEXT = "PUMP NAME: S\nPRICE: 900 \t\t# in USD\n# Units:\n# [V]\t[m]\t[A]\t[m3/h]\t[W]\t[no unit]\n"
    TEXT += "voltage\ttdh\tcurrent\tflow\tpower\tefficiency\n48\t40\t6.9\t0\t330\t0\n48\t38\t7.9\t0.9\t381\t24\n"
    TEXT += "48\t32\t9.0\t1.8\t432\t36\n36\t22\t3.9\t0\t139\t0\n36\t21\t4.5\t0.7\t161\t25\n36\t18\t5.1\t1.3\t182\t35\n"

    def test_a_solar_pump_is_a_model_for_each_voltage(self, read):
        found = read(self.TEXT)
        assert list(found.models) == ["S 48 V", "S 36 V"]
        assert {key[1] for key in found.curves} == {"head", "input_power", "overall_efficiency"}
        assert found.curve("S 48 V", "input_power")[2] == (1.8, 0.432)
        assert found.curve("S 48 V", "overall_efficiency")[2] == (1.8, 36)

    def test_three_phases(self, read):
        # √3 × 400 V × 20 A × 0.8 = 11.09 kW
        text = "Q (m3/h),H (m),P (kW),U (V),I (A),cos φ\n"
        text += "0,50,7.76,400,16,0.7\n40,48.4,11.09,401,20,0.8\n80,43.6,14.1,399,24,0.85"
        assert {key[:2] for key in read(text, model="P").curves} == {("P", "head"), ("P", "input_power")}

    def test_a_voltage_of_each_model_changes_nothing(self, read):
        rows = [f"{name},{volts},{q},{h},{9 + q / 20}" for name, volts in (("A", 230), ("B", 400)) for q, h in CURVE]
        found = read("\n".join(["Model,Voltage,Q (m3/h),H (m),P (kW)", *rows]))
        assert found.curve("B", "power") == [(0, 9), (40, 11), (80, 13)]

    def test_a_pumps_own_efficiency_beside_the_input_stays_its_own(self, read):
        text = "Q (m3/h),H (m),P1 (kW),Efficiency (%)\n0,50,9,0\n40,48.4,12,50\n80,43.6,15,72"
        assert read(text, model="P").curve("P", "efficiency")[1] == (40, 50)


@pytest.mark.parametrize(
    "text",
    [
        "Model,Flow,Head,kW\nA,10,20,1.1\nB,20,35,3\nC,15,50,4",
        "Tag,Service,Flow (m3/h),Head (m)\nP-1,feed,10,20\nP-2,wash,20,35\nP-3,feed,15,50",
        '[{"name": "A", "flow": 10, "head": 20}, {"name": "B", "flow": 20, "head": 35}]',
    ],
)
def test_a_list_of_duty_points_is_called_that(refusal, text):
    assert "a list of duty points and holds no curves" in refusal(text)


def test_and_so_is_a_list_of_ratings(refusal):
    assert "ratings, and holds no curves" in refusal("Model,Qmax (m3/h),Hmax (m),Motor (kW)\nA,10,20,1\nB,20,30,2")


def test_an_impeller_of_zero_is_none_only_in_a_pump_without_trims(read, refusal):
    text = "Impeller,Q (m3/h),H (m)\n0,0,50\n0,40,48.4\n0,80,43.6"
    assert read(text, model="P").curve("P") == CURVE
    assert "diameter must be above zero" in refusal(text + "\n180,0,40\n180,70,35", model="P")
