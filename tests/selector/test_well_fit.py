"""What must enter a well's casing, and other facts of a well. Sizes are those of the Fairbanks Morse tables."""

import math

import pytest
from pytest import approx

import pumpsel

IN = 0.0254
SUBMERSIBLE = {"type": "submersible", "max_stages": 9, "bowl_diameter [mm]": 150, "motor_diameter [mm]": 140}


@pytest.fixture(scope="module")
def in_casing(known, example):
    """The 11H, whose bowls are 11.46 in wide."""

    def check(casing, **overrides):
        project = example("deep-well", **{"well__max_bowl_diameter": "", "well__casing_diameter": casing} | overrides)
        return pumpsel.check("11H", project, known, trim=True)

    return check


def borehole(casing="200 mm", **sections):
    well = {"water_depth": "50 m", "column_length": "60 m", "casing_diameter": casing}
    tables = {"duty": {"flow": "50 m3/h"}, "well": well, "discharge": {"level": "5 m"}}
    return pumpsel.Project.from_dict(tables | sections)


@pytest.mark.parametrize(
    ("casing", "column", "status", "widest", "says"),
    [
        ("11.538 in", "10 in", "fail", 11.69, "couplings"),
        ("11.7 in", "10 in", "warn", 11.69, "only"),
        ("11.468 in", "8 in", "warn", 11.46, "only"),
        ("12.25 in", "10 in", "pass", 11.69, "fit"),
        ("13.25 in", "12 in", "fail", 13.88, "couplings"),
        ("24 in", "16 in", "unknown", 16, "joints is not listed"),
    ],
)
def test_the_joints_must_enter_the_casing(in_casing, casing, column, status, widest, says):
    bore = in_casing(casing, well__column_size=column).pump.checks["bore"]
    assert (bore.status, bore.value) == (status, approx(widest * IN))
    assert says in bore.message


def test_the_casing_counts_beside_a_widest_bowl(in_casing):
    fixed = {"well__max_bowl_diameter": "11.5 in", "well__column_size": "10 in"}
    assert in_casing("11.6 in", **fixed).pump.checks["bore"].status == "fail"
    unchecked = in_casing("", **fixed).pump.checks["bore"]
    assert (unchecked.status, "give well.casing_diameter" in unchecked.message) == ("pass", True)


def test_a_column_is_chosen_whose_couplings_enter(in_casing):
    assert [in_casing(casing).pump.well.column_size for casing in ("11.538 in", "12.25 in")] == ["8 in", "10 in"]


def test_a_slim_column_is_offered_where_only_the_couplings_of_six_inches_are_too_wide(catalog_of, parabola):
    """The pipe is 6.625 in wide, and its couplings 7.31 in."""
    more = {"type": "vertical turbine", "bowl_diameter [in]": 5.6}
    catalog = catalog_of(parabola(diameter=110, speed=3500, flow=0.2, head=0.3, more=more))
    pump = pumpsel.check("P", borehole("7 in", duty={"flow": "20 m3/h"}), catalog, trim=True).pump
    assert (pump.well.column_size, pump.checks["bore"].status) == ("4 in", "pass")


def test_a_users_table_gives_flanges_or_leaves_the_joints_unknown(in_casing, tmp_path, monkeypatch):
    header = (
        "column [in],outside [in],wall [in],weight [lb/ft],max_threaded_length [ft],max_threaded_load [lb],"
        "max_flanged_length [ft],max_flanged_load [lb]"
    )
    row = "10,10.75,0.279,31.2,100,25000,350,11000"
    tables = {
        "old": f"{header}\n{row}",
        "new": f"{header},coupling_outside [in],flange_outside [in]\n{row},11.69,13.88",
    }
    found = []
    for name, text in tables.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "columns.csv").write_text(text, encoding="utf-8")
        monkeypatch.setenv("PUMPSEL_TABLES", str(tmp_path / name))
        found.append(in_casing("13 in", well__column_size="10 in").pump.checks["bore"])
    assert [bore.status for bore in found] == ["unknown", "fail"]
    assert (found[1].value, "flanges" in found[1].message) == (approx(13.88 * IN), True)


@pytest.mark.parametrize(
    ("sizes", "casing", "status"),
    [
        ({}, "110 mm", "fail"),
        ({}, "200 mm", "unknown"),
        ({"motor_diameter [mm]": 140}, "200 mm", "unknown"),
        ({"bowl_diameter [mm]": 150}, "200 mm", "unknown"),
        (SUBMERSIBLE, "200 mm", "pass"),
    ],
)
def test_a_submersible_passes_only_with_both_diameters_and_fails_by_its_impeller(
    catalog_of, parabola, sizes, casing, status
):
    more = {"type": "submersible", "max_stages": 9} | sizes
    catalog = catalog_of(parabola(diameter=120, flow=0.1, head=0.3, more=more))
    pump = pumpsel.check("P", borehole(casing, duty={"flow": "10 m3/h"}), catalog, trim=True).pump
    assert pump.checks["bore"].status == status
    assert any("riser's joints is estimated" in text for text in pump.estimates)


def test_pumps_that_share_a_load_are_each_cooled_by_their_share(catalog_of, parabola):
    """One pump cannot give 80 m³/h, so two give 40 m³/h each."""
    catalog = catalog_of(parabola(diameter=120, flow=0.5, head=0.3, more=SUBMERSIBLE))
    duty = {"flow": "100 m3/h", "profile": [{"flow": "80 m3/h", "hours": 4000}]}
    pump = pumpsel.check("P", borehole(duty=duty, pumps={"parallel": 2}), catalog, trim=True).pump
    assert pump.checks["cooling"].value == approx(40 / 3600 / (math.pi / 4 * (0.2**2 - 0.14**2)))


def test_the_friction_table_for_water_does_not_pass_a_column_on_oil(in_casing):
    assert in_casing("14 in").pump.checks["column"].status == "pass"
    column = in_casing("14 in", liquid__viscosity="30 cSt").pump.checks["column"]
    assert (column.status, "for water" in column.message) == ("unknown", True)


@pytest.mark.parametrize(("ph", "warns"), [(3, True), (7, False)])
def test_acid_warns_of_the_steel_column(in_casing, ph, warns):
    assert any("attacks carbon steel" in text for text in in_casing("14 in", liquid__ph=ph).warnings) == warns
