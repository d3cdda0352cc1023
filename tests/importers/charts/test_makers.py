"""Makers' own files, against the figures that they print."""

import numpy as np
import pypdfium2
import pytest

import pumpsel
from pumpsel.catalog.records import Quantity


def value(result, model, flow, quantity=Quantity.HEAD, diameter=None):
    """At a flow in m³/h."""
    points = result.records.points
    rows = (points.model == [entry.model for entry in result.models].index(model)) & (points.quantity == quantity)
    rows &= True if diameter is None else points.diameter == diameter
    return np.interp(flow / 3600, points.flow[rows], points.value[rows])


def test_selection_sheet_gives_its_printed_duty_point(real):
    result = pumpsel.digitize(real / "pdf" / "grundfos-s3-120.pdf")
    found = [value(result, "S3.120.500.2500.6.74M.H.Z", 464 * 3.6, quantity) for quantity in list(Quantity)[:4]]
    assert found[:3] == pytest.approx([31.5, 0.816, 175_600], rel=0.005)
    assert found[3] == pytest.approx(6.2, abs=0.1)  # printed to a tenth
    assert {(curve.diameter_m, curve.speed_rpm) for curve in result.pages[0].curves} == {(0.534, 991)}


def test_several_models_and_scales(real):
    result = pumpsel.digitize(real / "pdf" / "aquapak-supra.pdf", pages="3")
    at_14_m = {"SUPRA 15": 200, "SUPRA 20": 310, "SUPRA 25": 390, "SUPRA 30": 487}
    assert len(result.models) == 4
    assert [value(result, model, flow * 0.06) for model, flow in at_14_m.items()] == pytest.approx([14] * 4, rel=0.01)
    assert all(curve.printed_error is not None for curve in result.pages[0].curves)


def test_one_curve_per_voltage_without_the_boundary_lines(real):
    result = pumpsel.digitize(real / "pdf" / "sunpumps-scb-10-150.pdf")
    shutoff = {60: 18.3, 75: 28.9, 90: 42.3, 105: 57.0, 120: 73.2}
    assert len(result.models) == 5
    assert {volts: value(result, f"SCB 10-150-120BL {volts} V", 0) for volts in shutoff} == pytest.approx(
        shutoff, rel=0.005
    )
    assert all(curve.printed_error < 0.01 for curve in result.pages[0].curves)


@pytest.mark.parametrize("page", [3, 2])
def test_two_bent_axes_on_a_spread(real, page):
    result = pumpsel.digitize(real / "pdf" / "speck-bettar.pdf", pages=[page])
    assert any("other half" in note for note in result.pages[0].notes) == (page == 2)
    # The curves pass through these crossings of the grid.
    assert [value(result, "BETTAR 8", 5), value(result, "BETTAR 14", 7)] == pytest.approx([12, 14], rel=0.01)
    assert {curve.speed_rpm for curve in result.pages[0].curves} == {2820}


def test_catalog_pages_with_a_hidden_label_an_inset_and_oblique_trims(real):
    result = pumpsel.digitize(real / "pdf" / "fb-fbcn-1750.pdf", pages="1,36")
    trims = [sorted(round(1000 * c.diameter_m) for c in page.curves if c.quantity == "power") for page in result.pages]
    assert trims == [[90, 100, 111, 124, 141, 147], [185, 194, 201, 209, 218]]
    assert [page.status for page in result.pages] == ["read", "read"]
    # The ring of best efficiency, 60 %, lies on the crossing of 6 m³/h and 9.5 m.
    found = [value(result, "FBCN 25-150", 6, quantity, 0.147) for quantity in (Quantity.HEAD, Quantity.EFFICIENCY)]
    assert found == pytest.approx([9.5, 0.6], rel=0.005)


def test_the_label_of_a_contour_that_hides_in_the_grid_does_not_take_its_neighbour(real, tmp_path):
    """The 55 % contour runs along a grid line. On the top curve, the page prints 60 % at 29.7 m³/h."""
    page = pypdfium2.PdfDocument(real / "pdf" / "fb-fbcn-1750.pdf")[17]
    page.render(scale=130 / 72).to_pil().save(tmp_path / "page.jpg", quality=85)
    result = pumpsel.digitize(tmp_path / "page.jpg")
    assert value(result, "FBCN 50-200", 29.7, Quantity.EFFICIENCY, 0.219) == pytest.approx(0.60, abs=0.005)


def test_a_page_of_dimension_drawings_has_no_chart(real):
    (page,) = pumpsel.digitize(real / "documents" / "grundfos_cr_book.pdf", pages=[29]).pages
    assert page.status == "no chart"
