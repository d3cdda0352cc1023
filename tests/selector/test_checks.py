"""Each check on both sides of its limit. The pump is H = 50 − 0.001·Q², so figures are by hand."""

import pytest
from pytest import approx

import pumpsel
from pumpsel.selector.checks.materials import Family, family

WEIGHT = 998.2 * 9.80665
HP = 745.69987


@pytest.fixture(scope="module")
def catalog(catalog_of, parabola):
    rated = {"max_pressure [bar]": 6, "max_temperature [degC]": 80, "max_speed [rpm]": 3000, "max_solid [mm]": 5}
    shaft = {"thrust_factor [N/m]": 100, "max_thrust [N]": 4500, "max_shaft_power [kW]": 16}
    return catalog_of(
        parabola(),
        parabola("RATED", more=rated),
        parabola("LATE", first=40, more=rated),
        parabola("SHAFT", more=shaft),
        parabola("FITTED", more={"motor [kW]": 15}),
        parabola("FAST", diameter=120, flow=3, head=0.25),
        parabola("FLOOR", more={"min_diameter [mm]": 190}),
        parabola("STACK", more={"max_stages": 4}),
        parabola("BOTH"),
        parabola("BOTH", speed=3500, flow=1.2, head=1.4),
        *(parabola("LISTED", head=count, more={"stages": count}) for count in (2, 5)),
        *(parabola(name, more={"material": name}) for name in ("cast iron", "bronze", "AISI 316", "unobtainium")),
    )


@pytest.fixture(scope="module")
def pump(catalog, duty):
    def checked(model, flow=100, head=40, build=None, **overrides):
        return pumpsel.check(model, duty(flow, head, **overrides), catalog, **(build or {})).pump

    return checked


@pytest.mark.parametrize(("share", "status"), [(0.99, "fail"), (0.997, "pass"), (1.25, "pass"), (1.27, "fail")])
def test_duty(pump, share, status):
    assert pump("P", 100 / share, 40 / share**2).checks["duty"].status == status


@pytest.mark.parametrize(
    ("model", "scale", "status"), [("P", 0.81, "pass"), ("P", 0.6, "fail"), ("P", 1.05, "fail"), ("FLOOR", 0.7, "fail")]
)
def test_trim_reports_the_diameter_that_the_duty_asks_for(pump, model, scale, status):
    check = pump(model, 100 * scale, 40 * scale**2, {"trim": True}, limits__trim_law="affinity").checks["trim"]
    assert (check.status, check.value) == (status, approx(0.2 * scale))


def test_the_smallest_trim_may_run_above_the_duty(pump):
    result = pump("FLOOR", 90, 40 * 0.81, {"trim": True}, limits__trim_law="affinity")
    assert (result.passes, result.diameter_m, result.flow_m3_s * 3600) == (True, approx(0.19), approx(95))


@pytest.mark.parametrize(
    ("npsha", "ratio", "needed", "status"),
    [(3.51, 1.1, 3.5, "pass"), (3.49, 1.1, 3.5, "fail"), (3.8, 1.3, 3.9, "fail")],
)
def test_npsh(pump, npsha, ratio, needed, status):
    check = pump("P", duty__npsha=f"{npsha} m", limits__npsh_ratio=ratio).checks["npsh"]
    assert (check.status, check.value, check.min) == (status, approx(npsha), approx(needed))


def test_npsh_beyond_its_curve_can_fail_but_not_pass(catalog_of, parabola, duty):
    rows = [row | {"npshr [m]": None} if row["flow [m3/h]"] > 80 else row for row in parabola()]
    catalog = catalog_of(rows)
    results = [pumpsel.check("P", duty(100, 40, duty__npsha=npsha), catalog).pump for npsha in ("2 m", "9 m")]
    assert [(each.npshr_m, each.checks["npsh"].status) for each in results] == [(None, "fail"), (None, "unknown")]


def test_the_preferred_region_is_narrower_above_nq_87(pump):
    flow = 0.75 * 110
    head = 50 - 0.001 * flow**2
    assert pump("P", flow, head).checks["por"].status == "pass"  # nq 33
    assert pump("FAST", 3 * flow, head / 4).checks["por"].status == "fail"  # nq 163
    assert pump("FAST", 3 * flow, head / 4, limits__por="[0.5, 1.3]").checks["por"].status == "pass"


def test_motor_covers_the_peak_of_the_preferred_region_after_derating(pump):
    peak = WEIGHT * 132 / 3600 * (50 - 0.001 * 132**2) / (0.8 * 0.96)  # 15.2 kW, over 1.1 × 13.7 kW
    assert pump("P").checks["motor"].value == approx(peak, rel=1e-3)
    assert (pump("P").motor.size, pump("P").motor.standard, pump("P").motor.poles) == ("18.5 kW", "IEC", 2)
    high = pump("P", site__altitude="4000 m").motor
    assert (high.size, high.derating) == ("22 kW", approx(0.80))
    assert pump("P", limits__motor_ratio=1.4).motor.size == "22 kW"


def test_motor_beyond_the_derating_table_is_unknown(pump):
    result = pump("P", site__altitude="5200 m")
    assert (result.motor, result.checks["motor"].status) == (None, "unknown")


def test_a_fitted_motor_is_checked_and_not_chosen(pump):
    result = pump("FITTED")
    assert (result.motor.size, result.checks["motor"].status, result.coupling) == ("15 kW", "fail", None)
    assert pump("FITTED", liquid__specific_gravity=0.9).checks["motor"].status == "pass"


@pytest.mark.parametrize(
    ("model", "gauge", "status"),
    [("RATED", 1, "pass"), ("RATED", 1.2, "fail"), ("LATE", 1, "unknown"), ("LATE", 2, "fail")],
)
def test_pressure(pump, model, gauge, status):
    check = pump(model, suction__pressure=f"{gauge} bar").checks["pressure"]
    assert (check.status, check.value) == (
        status,
        approx(gauge * 1e5 + WEIGHT * (50 if model == "RATED" else 48.4), rel=1e-4),
    )


def test_pressure_adds_up_in_series(pump):
    assert pump("RATED", head=80, pumps__series=2).checks["pressure"].value == approx(WEIGHT * 100, rel=1e-4)


@pytest.mark.parametrize(
    ("material", "statuses"),
    [
        ("cast iron", "fail warn pass"),
        ("bronze", "fail pass pass"),
        ("AISI 316", "pass pass pass"),
        ("unobtainium", "unknown unknown pass"),
        ("P", "unknown unknown unknown"),
    ],
)
def test_material(pump, material, statuses):
    assert [pump(material, liquid__ph=ph).checks["material"].status for ph in (3.9, 4, 7)] == statuses.split()


@pytest.mark.parametrize(
    ("expected", "names"),
    [
        (
            Family.IRON,
            [
                "Carbon Steel",
                "hierro fundido",
                "EN-GJL-250",
                "Grauguss",
                "stainless impeller, iron casing",
                "AISI 1045 steel",
            ],
        ),
        (Family.BRONZE, ["Bronce", "gunmetal", "latón"]),
        (
            Family.RESISTANT,
            ["Stainless Steel", "SS316", "aço inoxidável", "Edelstahl", "316L steel", "duplex steel", "PVDF"],
        ),
        (None, ["high silicon iron", "aluminium", ""]),
    ],
)
def test_material_names(expected, names):
    assert {family(name) for name in names} == {expected}


def test_the_other_mains_frequency(pump):
    faster = pump("P", 120, 57.6, site__frequency="60 Hz")
    assert (faster.speed_rpm, faster.flow_m3_s * 3600) == (approx(3480), approx(120))
    assert (faster.checks["speed"].status, faster.motor.standard) == ("warn", "NEMA")
    assert pump("RATED", 120, 57.6, site__frequency="60 Hz").checks["speed"].status == "fail"
    assert pump("FITTED", 120, 57.6, site__frequency="60 Hz").checks["speed"].status == "fail"
    assert pump("P", site__frequency="50 Hz").checks["speed"].status == "pass"


def test_a_published_speed_is_preferred_to_a_rescaled_one(pump):
    assert pump("BOTH", 120, 56, site__frequency="60 Hz").speed_rpm == 3500
    assert pump("BOTH", site__frequency="50 Hz").speed_rpm == 2900
    assert pump("BOTH", build={"speed": 2900}, site__frequency="60 Hz").drive.rated_speed_rpm == 3500


@pytest.mark.parametrize(
    ("speed", "status"), [(2900, "pass"), (2000, "pass"), (800, "fail"), (3200, "fail"), (3500, "warn")]
)
def test_a_speed_that_the_user_gives(pump, speed, status):
    assert pump("P", build={"speed": speed}).checks["speed"].status == status


def test_temperature_and_solids(pump):
    assert [pump("RATED", liquid__temperature=f"{t} degC").checks["temperature"].status for t in (80, 81)] == [
        "pass",
        "fail",
    ]
    solids = {"liquid__solids__density": "2650 kg/m3", "liquid__solids__volume_fraction": 0.01}
    statuses = [pump("RATED", liquid__solids__size=f"{mm} mm", **solids).checks["solids"].status for mm in (4, 6)]
    assert statuses == ["pass", "fail"]
    assert "solids" not in pump("RATED").checks


def test_thrust_and_shaft_apply_to_any_pump_with_the_data(pump):
    checks = pump("SHAFT").checks
    assert (checks["thrust"].status, checks["thrust"].value) == ("warn", approx(100 * 40 * 0.9982, rel=1e-4))
    assert checks["shaft"].status == "pass"
    heavy = pump("SHAFT", liquid__specific_gravity=1.2).checks
    assert (heavy["thrust"].status, heavy["shaft"].status) == ("fail", "fail")
    assert not {"thrust", "shaft"} & set(pump("P").checks)


def test_the_fewest_stages_then_the_trim(pump):
    result = pump("STACK", 90, 3 * 30, {"trim": True}, limits__trim_law="affinity")
    assert (result.stages, result.diameter_m) == (3, approx(0.2 * (38.1 / 50) ** 0.5))
    assert (pump("STACK", 100, 200).stages, pump("STACK", 100, 200).passes) == (4, False)


def test_only_listed_stage_counts_are_offered(pump):
    assert pump("LISTED", 90, 150, {"trim": True}).stages == 5
    with pytest.raises(pumpsel.InputError, match="Choose from 2, 5"):
        pump("LISTED", build={"stages": 3})


def test_order(catalog_of, parabola, duty):
    catalog = catalog_of(
        parabola("b"),
        parabola("A"),
        parabola("better", best=82),
        parabola("blind far", drop=("efficiency", "diameter"), flow=1.2, head=1.1),
        parabola("blind near", drop=("efficiency", "diameter")),
        parabola("modelled", best=85, more={"origin": "modelled"}),
    )
    ranked = [pump.model for pump in pumpsel.select(duty(100, 40), catalog).candidates]
    assert ranked == ["better", "A", "b", "blind near", "blind far", "modelled"]


def test_an_efficiency_that_still_rises_bounds_the_preferred_region(catalog_of, parabola, duty):
    catalog = catalog_of([row | {"efficiency [%]": None} if row["flow [m3/h]"] > 80 else row for row in parabola()])
    checks = [pumpsel.check("P", duty(q, 50 - 0.001 * q * q), catalog).pump.checks for q in (30, 70)]
    assert [(each["por"].status, each["por"].value) for each in checks] == [
        ("fail", approx(30 / 80)),
        ("unknown", None),
    ]
    assert checks[1]["motor"].status == "unknown"


def test_the_peak_lies_between_two_equal_efficiencies(catalog_of, parabola):
    catalog = catalog_of([row for row in parabola() if row["flow [m3/h]"] in (0, 40, 60, 80, 140)])
    assert pumpsel.curve("P", catalog).bep_flow_m3_s * 3600 == approx(110, rel=0.01)


def test_npsh_warns_before_its_curve_starts_and_serves_every_stage_count(catalog_of, parabola, duty):
    late = [row | {"npshr [m]": None} if row["flow [m3/h]"] < 120 else row for row in parabola()]
    two, five = parabola("S", head=2, more={"stages": 2}), parabola("S", head=5, drop=["npshr"], more={"stages": 5})
    catalog = catalog_of(late, two, five)
    results = [pumpsel.check("P", duty(100, 40, duty__npsha=npsha), catalog).pump for npsha in ("2 m", "9 m")]
    assert [each.checks["npsh"].status for each in results] == ["warn", "unknown"]
    assert pumpsel.check("S", duty(100, 200), catalog, stages=5).pump.npshr_m == approx(3.0)


def test_a_fitted_motor_fails_on_the_liquids_power_alone(catalog_of, parabola, duty):
    catalog = catalog_of(parabola(drop=["efficiency"], more={"motor [kW]": 15}))
    checks = [pumpsel.check("P", duty(100, 40, liquid__specific_gravity=sg), catalog).pump.checks for sg in (1.3, 1.5)]
    assert [each["motor"].status for each in checks] == ["unknown", "fail"]  # 14.2 and 16.3 kW


def test_no_figures_where_viscosity_cannot_be_corrected(pump):
    thick = pump("P", liquid__viscosity="9000 cSt")
    assert [name for name, check in thick.checks.items() if check.status == "fail"] == ["viscosity"]
    assert (thick.flow_m3_s, thick.head_m, thick.efficiency, thick.motor) == (None,) * 4


def test_a_motor_sized_for_a_slowed_pump_says_so(pump):
    check = pump("P", 50, 10, pumps__vfd=True).checks["motor"]
    assert f"Limit the drive to {1450 * (check.max / check.value) ** 0.5:.0f} rpm" in check.message


@pytest.mark.parametrize(
    ("keys", "npsh", "viscosity"),
    [
        ({"liquid__name": "gasoline"}, "unknown", "unknown"),
        ({"liquid__name": "gasoline", "suction__level": "-11 m"}, "fail", "unknown"),
        (
            {"liquid__name": "gasoline", "liquid__vapor_pressure": "50 kPa", "liquid__viscosity": "0.6 cSt"},
            "pass",
            None,
        ),
        ({"liquid__name": "gasoline", "duty__npsha": "8 m"}, "pass", "unknown"),
        ({"liquid__name": "mine water"}, "pass", None),
    ],
)
def test_no_check_passes_on_waters_values_for_another_liquid(catalog, duty, keys, npsh, viscosity):
    """The pump needs 3.5 m. At 50 kPa, NPSHa is (101.3 − 50)/7.257 − 2 = 5.07 m; 11 m down, even water's leaves 2.6."""
    project = duty(100, 40, **{"liquid__specific_gravity": 0.74, "suction__level": "-2 m"} | keys)
    checks = pumpsel.check("P", project, catalog).pump.checks
    assert (checks["npsh"].status, getattr(checks.get("viscosity"), "status", None)) == (npsh, viscosity)


def test_a_curve_that_starts_late_is_not_given_a_shut_off_head(catalog, duty):
    message = pumpsel.check("LATE", duty(50, 49.5, 49), catalog).pump.checks["stability"].message
    assert message.startswith("Its first published head, 48.4 m,")
