"""The requisition form, from the purchaser to the vendors and back."""

from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import pumpsel

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
DUTY = {"duty": {"flow": "100 m3/h", "head": "40 m", "static_head": "20 m", "npsha": "8 m"}}


def parabola(best=80.0, flow_unit=1.0, head_unit=1.0, **more):
    """H = 50 − 0.001 Q², at its best at 100 m³/h and 40 m, with an NPSHr of 3 m there."""
    offer = {"vendor": "V", "model": "P", "speed": 2900, "motor": "22 kW", "head.shut-off": 50 / head_unit}
    for point, flow in {"low": 40, "part": 70, "rated": 100, "high": 120, "end": 150}.items():
        offer |= {f"flow.{point}": flow / flow_unit, f"head.{point}": (50 - flow**2 / 1000) / head_unit}
        offer |= {f"efficiency.{point}": best * flow * (200 - flow) / 1e4}
        offer |= {f"npshr.{point}": (2 + flow**2 / 1e4) / head_unit}
    return offer | more


@pytest.fixture
def project():
    return pumpsel.Project.from_dict(DUTY)


@pytest.fixture
def form(tmp_path, project):
    def fill(*offers, name="form.xlsx", project=project, **options):
        pumpsel.requisition(project, file := tmp_path / name, **options)
        book = openpyxl.load_workbook(file)
        rows = {cell.value: cell.row for cell in book.active["A"]}
        for column, offer in enumerate(offers, 5):
            for key, value in offer.items():
                book.active.cell(rows[key], column).value = value
        book.save(file)
        return file

    return fill


def cells(file, sheet=0):
    return [[cell for cell in row if cell is not None] for row in openpyxl.load_workbook(file).worksheets[sheet].values]


def test_the_form_states_one_pumps_rated_point_and_the_projects_rules(form):
    keys = {"pumps.parallel": 2, "duty.head_margin": "10 %", "limits.npsh_margin": "1.5 m", "name": "=1+1"}
    file = form(project=pumpsel.Project.from_dict(DUTY, keys))
    rows = cells(file)
    assert ["flow.rated", "Flow", "m³/h", approx(50)] in rows
    assert ["head.rated", "Head", "m", approx(44)] in rows
    assert ["NPSHa is at least 1.1 times NPSHr, and at least 1.50 m above it."] in rows
    assert ["Project", "=1+1"] in rows
    assert not [cell for row in openpyxl.load_workbook(file).active for cell in row if cell.data_type == "f"]


@pytest.mark.parametrize(
    ("options", "units"), [({}, (1, 1)), ({"units": "us", "language": "es"}, (0.22712471, 0.3048))]
)
def test_an_offer_runs_where_its_curve_says_in_any_units_and_language(form, project, options, units):
    file = form(parabola(80, *units, price=900, delivery=6, max_pressure="150 psi"), **options)
    result = pumpsel.compare_offers(project, file)
    ((offer,), pump) = result.offers, result.offers[0].pump
    assert (offer.vendor, offer.price, offer.delivery_weeks, result.warnings) == ("V", 900, 6, ())
    assert (pump.flow_m3_s * 3600, pump.efficiency, pump.npshr_m) == approx((100, 0.8, 3), rel=2e-3)
    assert (pump.checks["pressure"].max, pump.motor.rated_power_w) == approx((1034214, 22000))


def test_two_dealers_of_one_model_are_ranked_by_energy_or_by_cost(form, project):
    cheap = form(parabola(70, vendor="Cheap", price=1000), name="a.xlsx")
    good = form(parabola(0.8, vendor="Good", price=9000), name="b.xlsx")  # as a spreadsheet stores 80 %

    def order(project):
        return [offer.vendor for offer in pumpsel.compare_offers(project, [cheap, good]).offers]

    # By hand: 10.9 kW of water power, so about 2.1 kW more input, or 18,500 kWh a year: 3700 at 0.01 over 20 years.
    assert order(project) == ["Good", "Cheap"]
    assert order(pumpsel.Project.from_dict(DUTY, {"cost.energy_price": 0.01})) == ["Cheap", "Good"]
    assert order(pumpsel.Project.from_dict(DUTY, {"cost.energy_price": 0.1})) == ["Good", "Cheap"]


def test_the_sheet_shows_failing_and_incomplete_offers_beside_the_best(form, run, tmp_path):
    heads_only = {key: value for key, value in parabola(vendor="Terse").items() if key[:4] not in ("effi", "npsh")}
    file = form(parabola(vendor="Weak", motor=7.5), heads_only, parabola(vendor="'=A1", deviations="No base"))
    sheet = tmp_path / "offers.xlsx"
    run(["offers", "--flow", "100 m3/h", "--head", "40 m", "--npsha", "8 m", "--form", str(file), "-o", str(sheet)])
    rows = cells(sheet, 1)
    assert ["Vendor", "=A1", "Terse", "Weak"] in rows
    assert ["Checks", "Pass", "Unknown", "FAIL"] in rows
    assert ["Shut-off head", "m", *[approx(50, abs=0.05)] * 3] in rows


def test_a_quoted_impeller_is_not_trimmed_and_a_form_for_another_duty_is_noticed(form):
    other = pumpsel.Project.from_dict({"duty": {"flow": "70 m3/h", "head": "19.6 m"}})
    result = pumpsel.compare_offers(other, form(parabola(diameter=200)))
    assert (result.offers[0].pump.diameter_m, result.offers[0].pump.passes) == (approx(0.2), False)
    assert "asked for 100 m³/h at 40.0 m" in result.warnings[0]


def test_a_filled_form_imports(form, tmp_path):
    catalog = pumpsel.Catalog(tmp_path / "mine.duckdb")
    assert catalog.import_files(form(parabola(), parabola(model="Q", price=5))).written
    assert [model.model for model in catalog.models().models] == ["P", "Q"]
    assert pumpsel.curve("Q", catalog, flows=["50 m3/h"]).points[0].head_m == approx(47.5, abs=0.02)


@pytest.mark.parametrize(
    ("key", "value", "says"),
    [
        ("head.rated", "ask us", "not a plain number"),
        ("head.rated", "40 kW", "unit of power"),
        ("price", "9000 plus freight", "more than a number"),
        ("price", "1,250", "not a plain number"),
        ("price", -1, "below zero"),
        ("npshr.rated", "#REF!", "not a plain number"),
        ("flow.high", None, "no flow"),
        ("model", None, "no model"),
    ],
)
def test_a_bad_cell_is_named(form, project, key, value, says):
    file = form(parabola(), parabola() | {key: value})
    row = next(cell.row for cell in openpyxl.load_workbook(file).active["A"] if cell.value == key)
    with pytest.raises(pumpsel.InputError, match=f"cell F{row}: .*{says}"):
        pumpsel.compare_offers(project, file)


def test_what_is_no_offer_is_refused(form, project):
    for files, says in (
        (form(), "no offer yet"),
        (EXAMPLES / "equipment-list.csv", "not a requisition form"),
        (form(*[parabola()] * 9, name="many.xlsx"), "more than 8 offers"),
        ([], "there are none"),
    ):
        with pytest.raises(pumpsel.InputError, match=says):
            pumpsel.compare_offers(project, files)


def test_the_rules_and_the_quantity_follow_the_application(form):
    def said(application):
        return cells(form(project=pumpsel.Project.from_dict(DUTY, {"duty.application": application})))

    fire, sewage = said("fire"), said("sewage")
    assert ["flow.high", "Flow", "m³/h", "about 150 m³/h"] in fire
    assert "at most 140 %" in str(fire) and "best-efficiency" not in str(fire)
    assert ["Quantity", 2] in sewage
    assert ["max_solid", "Free passage", "mm", "at least 76.0 mm"] in sewage


def test_a_process_pump_has_its_head_reserve_from_the_largest_impeller(form):
    process = pumpsel.Project.from_dict(DUTY, {"duty.application": "process"})
    offer = parabola(diameter=200, max_diameter=210)
    offer |= {f"max_{key}": head + 5 for key, head in offer.items() if key.startswith("head.")}
    pump = pumpsel.compare_offers(process, form(offer, project=process)).offers[0].pump
    assert (pump.diameter_m, pump.checks["head_reserve"].value) == approx((0.2, 45 / 40 - 1), abs=1e-3)


def test_page_one_has_what_a_purchaser_orders_by(form, tmp_path):
    keys = {"pumps.standby": 1, "site.phases": 3, "site.voltage": "400 V", "suction.level": "2 m"}
    project = pumpsel.Project.from_dict({"duty": {"flow": "100 m3/h", "head": "40 m"}}, keys)
    pump = pumpsel.compare_offers(project, form(parabola(min_continuous_flow=30))).offers[0].pump
    pumpsel.datasheet(pump, tmp_path / "sheet.xlsx")
    page = {row[0]: row[1] for row in cells(tmp_path / "sheet.xlsx") if len(row) > 1}
    # By hand: at 150 m³/h, 998.2 × 9.807 × 27.5 m × 150/3600 / 0.6 = 18.69 kW. 2 m and 42 m are 0.196 and 4.11 bar.
    expected = {"Shut-off head": 50, "Best-efficiency flow": 100, "Minimum continuous flow": 30, "Quantity": 2}
    expected |= {"Greatest shaft power": 18.69, "Phases": 3}
    expected |= {"Suction pressure, gauge": 0.196, "Discharge pressure, gauge": 4.11}
    assert {label: page[label] for label in expected} == approx(expected, rel=5e-3)
