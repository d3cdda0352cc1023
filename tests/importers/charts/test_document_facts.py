"""What the pages of a document say of a pump whose curve is on one of them."""

import numpy as np
import pytest

import pumpsel
from pumpsel.importers.charts.evidence.naming import name_pumps
from pumpsel.importers.charts.evidence.traces import Page, Trace
from pumpsel.importers.charts.keys import CurveKey
from pumpsel.importers.charts.labels.document_facts import DocumentFacts
from pumpsel.importers.charts.labels.heading import read_heading
from pumpsel.importers.settings import Settings

from .test_headings import page


def document(*pages):
    return DocumentFacts({number: page(*lines) for number, lines in enumerate(pages, 1)}, [], "file")


def facts(model, *pages):
    return {name: text for name, text in document(*pages).of(model, 1).items() if text}


def heads(keys, *pages, **own):
    """Head curves on the first page, once they are named."""
    line = np.array([0.0, 0.01]), np.array([30.0, 20.0]), np.zeros((2, 2))
    traces = [Trace("head", *line, key=key, facts=dict(own)) for key in keys]
    name_pumps([Page(1, rows=traces, heading=read_heading(page(*pages[0])))], document(*pages), Settings())
    return traces


def test_a_datasheet_gives_the_pumps_speed_and_not_the_motors():
    data = ["Product name:|KS 5-5", "Pump speed on which pump data are based:|2876 rpm", "Stages:|5", "Impellers:|5"]
    data += [
        "Size of outlet connection:|Rp 1 1/4",
        "Electrical data:",
        "Rated speed:|2910 rpm",
        "Rated power - P2:|0,55 kW",
    ]
    found = facts("KS 5-5", ["#KS 5-5 50 Hz", "Vertical, multistage centrifugal pump"], data)
    expected = {"speed": "2876 rpm", "stages": "5", "discharge": "1.25 in", "motor": "0.55 kW", "type": "multistage"}
    assert expected.items() <= found.items() and "diameter" not in found
    assert "speed" not in facts("KS 5-5", ["#KS 5-5"], ["Product name:|KS 5-5", "Motor data", "Rated speed|2910 rpm"])


@pytest.mark.parametrize(
    ("other", "speed"),
    [("n = 2900 rpm", "2900 rpm"), ("n = 1450 rpm", None), ("1450 / 2900 rpm", None), ("up to 3600 rpm", None)],
)
def test_a_catalogs_speed_must_be_the_same_throughout(other, speed):
    found = facts("KS 40", ["#KS 40", "Curves"], ["#KS 50", "n = 2900 rpm", "Notes"], ["#KS 65", other, "Notes"])
    assert found.get("speed") == speed


def test_a_catalog_gives_a_motor_only_to_its_own_model():
    pages = ["#KS 40", "Curves"], ["Model:|KS 50", "Motor power:|4 kW"]
    assert [facts(model, *pages).get("motor") for model in ("KS 40", "KS 50")] == [None, "4 kW"]


@pytest.mark.parametrize(
    ("lines", "maker"),
    [
        (["Brand|Nordvik"], "Nordvik"),
        (["Printed from Nordvik Product Centre"], "Nordvik"),
        (["© 2016 Nordvik AG", "www.nordvik-pumps.com"], "Nordvik"),
        (["Company:|Waterworks", "Videos are on www.videos.com"], ""),
        (["© 2013 Dealer, Inc."], ""),
        (["Motor data", "Manufacturer|Voltek"], ""),
    ],
)
def test_maker(lines, maker):
    assert document(lines).maker == maker


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("Submersible borehole pump", "submersible"),
        ("Submersible utility pump", None),
        ("Pump with axial suction port", None),
        ("Glandless circulator", "circulator"),
    ],
)
def test_type(line, kind):
    assert facts("KS 40", ["#KS 40", line]).get("type") == kind


def test_a_turbines_data_table():
    table = ["Model:|11KH", "Thrust factor (lb/ft)|7.5", "Rotor weight|18 lbs", "Shaft diameter|1-1/2 in"]
    found = facts("11KH", table)
    assert [found[name] for name in ("thrust_factor", "rotor_weight", "shaft")] == ["7.5 lbf/ft", "18 lb", "1.5 in"]


def test_labels_are_completed_to_the_names_that_are_printed():
    keys = [CurveKey("-20"), CurveKey("160/14"), CurveKey(stages=7)]
    found = heads(keys, ["#VRN 4", "Curves"], ["Dimensions", "VRN 4-20", "VRN 4-160/14", "VRN 4-7"])
    assert [(head.key.name, head.doubts) for head in found] == [("VRN 4-20", []), ("VRN 4-160/14", []), ("VRN 4-7", [])]


def test_two_sizes_make_no_name_unless_it_is_printed():
    found = heads([CurveKey("32/160"), CurveKey("A")], ["#KS 50", "Curves"])
    assert [head.status for head in found] == ["proposed", "stored"]


def test_the_files_name_serves_only_a_documents_one_pump():
    assert [(head.key.name, head.status) for head in heads([CurveKey()], ["Curves"])] == [("file", "stored")]
    assert heads([CurveKey()], ["Curves"], ["Model:|KS 40"], ["Model:|KS 50"])[0].status == "proposed"


def test_an_attribute_that_an_import_would_refuse_is_dropped():
    (head,) = heads([CurveKey()], ["Model:|KS 40"], motor="0 kW", suction="50", discharge="DN 40")
    assert (head.status, head.facts) == ("stored", {"discharge": "40 mm"})


def test_a_selectors_datasheet_is_read_whole(real):
    result = pumpsel.digitize(real / "documents" / "grundfos_sq3.pdf")
    (model,) = result.records.models
    assert (model.manufacturer, model.model, model.type) == ("Grundfos", "SQ 3-120 N", "submersible")
    assert model.attributes == pytest.approx({"frequency": 50, "motor": 1850, "discharge": 0.03175})
    assert {(t.speed_rpm, t.stages) for t in result.pages[2].traces if t.status == "stored"} == {(10700, 9)}
    assert {each.status for each in result.pages} == {"read", "no chart"}
