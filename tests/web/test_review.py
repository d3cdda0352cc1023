"""The routes behind the review of a chart, and behind the editing of models."""

import json
import threading
import tomllib

import pytest

import pumpsel
from pumpsel.importers.settings import Settings
from pumpsel.web.review import documents
from pumpsel.web.review.decision import decided

from ..importers.charts.sample_pump import head, position
from ..importers.charts.test_command import bound, chart

ON_TOP = position(60, head(60))


@pytest.fixture(scope="module")
def book():
    """A blank page, one that is read, and one without labels."""
    return bound(None, chart(), chart("NB 80-250", label=""))


@pytest.fixture
def ask(client, book):
    token = client.post("/private/review/open", files={"file": ("../book.pdf", book)}).json()["document"]

    def post(route, page=None, **corrections):
        body = {"document": token} | ({} if route == "close" else {"page": page, "corrections": corrections})
        return client.post(f"/private/review/{route}", json=body).json()

    return post


def test_pages_come_by_need_and_a_correction_that_fails_is_set_aside(ask, db):
    answer = ask("state")
    assert [(page["number"], page["waiting"]) for page in answer["pages"]] == [(3, 4), (2, 0), (1, 0)]
    curves = [{"page": 3, "at": trace["at"], "model": f"M{trace['number']}"} for trace in answer["page"]["traces"]]
    wrong = [{"page": 3, "at": [0, 0]}, {"page": 9, "at": [0, 0]}, {"stages": "x", "at": ON_TOP}]
    wrong.append({"page": 2, "at": ON_TOP, "quantity": "power"})
    again = ask("state", 3, curve=wrong + curves)
    assert sorted(again["faults"]) == ["curve 0", "curve 1", "curve 2", "curve 3"]
    assert [trace["models"] for trace in again["page"]["traces"]] == [["M1"], ["M2"], ["M3"], ["M4"]]
    assert again["reading"] == answer["reading"]
    flow, value = again["page"]["traces"][0]["fit"][20]
    assert value == pytest.approx(head(flow), abs=0.05)
    before = db.read_bytes()
    assert "cannot be applied" in ask("import", curve=wrong + curves)["errors"][0]["problem"]
    assert db.read_bytes() == before
    assert ask("import", curve=curves)["written"]
    assert pumpsel.Catalog(db).show("M1").sources[0].file == "book.pdf"
    ask("close")
    assert ask("state")["errors"][0]["place"] == "document"


def test_a_document_is_read_again_only_for_a_setting_that_bears_on_its_pages(book):
    document, read = documents.KeptDocument("book.pdf", book), []
    for values in ({"page": "2"}, {"page": "2", "manufacturer": "Acme", "speed": "900 rpm"}, {"page": "3"}):
        document.read(Settings.of(values), lambda doing, *_: read.append(doing))
    assert [doing for doing in read if "page" in doing] == ["Reading book.pdf, page 2", "Reading book.pdf, page 3"]
    dropped = decided(document, Settings(), {"curve": [{"page": 3, "at": ON_TOP, "drop": True}]})
    assert dropped.outcomes[0].traces[0].status == "left out"
    assert decided(document, Settings(), {}).outcomes[0].traces[0].status == "proposed"


def test_documents_are_kept_within_a_number_a_size_and_a_time(monkeypatch, chart_pdf):
    monkeypatch.setattr(documents, "_kept", {})
    tokens = [documents.keep(documents.KeptDocument("a", b"x" * 10)) for _ in range(4)]
    documents.find(tokens[0])
    tokens.append(documents.keep(documents.KeptDocument("a", b"x" * 10)))
    assert set(documents._kept) == set(tokens) - {tokens[1]}
    monkeypatch.setattr(documents, "MAX_BYTES", 25)
    documents.find(tokens[0])
    assert set(documents._kept) == {tokens[0], tokens[4]}
    with pytest.raises(pumpsel.InputError, match="Give fewer"):
        documents.KeptDocument("a.pdf", chart_pdf).read(Settings(), None)
    documents.forget(tokens[4])
    monkeypatch.setattr(documents, "IDLE_SECONDS", 0)
    documents.find(tokens[0])
    for timer in (each for each in threading.enumerate() if getattr(each, "interval", None) == 0):
        timer.join()
    with pytest.raises(pumpsel.InputError, match="Drop it here again"):
        documents.find(tokens[0])


def test_saved_corrections_open_as_they_were(client):
    name = 'a "b"\n[[curve]] \\ é'
    points = [[number / 500, 0.12345] for number in range(500)]
    marks = [{"at": [0, 1], "value": "0 m3/h"}, {"at": [1, 1], "value": "9 m3/h"}]
    corrections = {
        "settings": {"manufacturer": name},
        "curve": [{"page": 1, "model": [name, "B"], "points": points}, {"page": 2, "at": [0.5, 1], "drop": True}],
        "axis": [{"page": 1, "quantity": "flow", "marks": marks}],
        "contour": [{"page": 1, "value": "70 %", "points": points[:1]}],
    }
    text = client.post("/private/review/save", json=corrections).json()["text"]
    assert tomllib.loads(text)["manufacturer"] == name
    assert client.post("/private/review/corrections", files={"file": ("c.toml", text)}).json() == corrections


def test_a_file_that_is_no_chart_is_explained(client):
    token = client.post("/private/review/open", files={"file": ("a.pdf", "%PDF-1.4")}).json()["document"]
    (error,) = client.post("/private/review/state", json={"document": token}).json()["errors"]
    assert (error["place"], "damaged" in error["problem"]) == ("a.pdf", True)


def test_the_grid_of_a_table_has_its_lines_and_what_its_headers_say(client):
    text = "Title\n\nQ [gpm];;zz\n0;;9\n1;;8\n"
    answer = client.post("/private/import/columns", files={"file": ("a.csv", text)}, data={"settings": json.dumps({})})
    (sheet,) = answer.json()["sheets"]
    assert (sheet["letters"], sheet["rows"][-1]) == (["A", "C"], ["5", "1", "8"])
    assert sheet["guesses"] == [["flow", "gpm"], [None, None]]


def test_an_edit_keeps_curves_and_sources_and_an_empty_text_is_unknown(client, db):
    catalog = pumpsel.Catalog(db)
    before, sources = catalog.export(), catalog.show("Test A").sources

    def edit(**changes):
        return client.post("/private/catalog/edit", json={"manufacturer": "Test", "changes": changes}).json()

    assert edit(type="End-Suction Pump", max_temperature="212 °F") == {"count": 5}
    fields = client.post("/private/catalog/attributes", json={"model": "Test A"}).json()["fields"]
    assert {f["name"]: f["text"] for f in fields if f["text"]} == {"type": "end suction", "max_temperature": "100 °C"}
    errors = edit(colour="red", price="-1", motor="3", material="iron")["errors"]
    assert [error["place"] for error in errors] == ["colour", "price", "motor"]
    edit(type="", max_temperature="")
    assert (catalog.export(), catalog.show("Test A").sources) == (before, sources)


def test_nothing_is_removed_once_the_catalog_has_changed(client, db):
    stamp = client.post("/private/catalog/attributes", json={"manufacturer": "Test"}).json()["stamp"]
    pumpsel.Catalog(db).remove("Test A")
    answer = client.post("/private/catalog/remove", json={"manufacturer": "Test", "stamp": stamp})
    assert "changed it meanwhile" in answer.text
    assert len(pumpsel.Catalog(db).models("Test").models) == 4


def test_only_the_listed_examples_are_served(client):
    assert client.get("/private/examples/transfer.toml").text.startswith("name =")
    assert client.get("/private/examples/two-tanks.inp").status_code == 400
