"""The private routes, where they could show something other than what the engine found."""

import base64
import io
from pathlib import Path

import openpyxl
import pytest

import pumpsel
from pumpsel.web.plumbing.charts import readouts

MODEL = Path(__file__).resolve().parents[2] / "examples" / "two-tanks.inp"
DUTY = {"duty": {"flow": "100 m3/h", "head": "40 m"}}


@pytest.fixture
def add(db, tmp_path):
    def add(text):
        (tmp_path / "more.csv").write_text(text, encoding="utf-8")
        assert pumpsel.Catalog(db).import_files(tmp_path / "more.csv", force=True).written

    return add


def test_the_pump_and_its_datasheet_are_those_of_its_row(client, add, table):
    """Ranked by NPSHr, the row has the slow build. By energy, as `check` goes, it would be the fast one."""
    add(table({"model": "TWO", "best": 80}, {"model": "TWO", "best": 70, "speed": 1450, "npshr": 1}))
    question = {"project": DUTY, "model": "Test TWO", "rank_by": "npsh"}
    assert client.post("/api/check", json={"project": DUTY, "model": "TWO"}).json()["pump"]["speed_rpm"] == 2900
    assert "1450 rpm" in client.post("/private/pump", json=question).json()["beside"][0]["rows"][0][1]
    sheet = openpyxl.load_workbook(
        io.BytesIO(client.post("/private/pump/document", json=question | {"format": "xlsx"}).content)
    ).worksheets[0]
    cells = {cell for row in sheet.values for cell in row}
    assert 1450 in cells
    assert 2900 not in cells


def test_every_wrong_value_is_named_at_once(client):
    project = {"duty": {"flow": "-1 L/s", "head": "x"}, "discharge": {"pipe": [{"diameter": "1 m"}, {"k": "y"}]}}
    errors = client.post("/private/select", json={"project": project}).json()["errors"]
    assert [error["place"] for error in errors] == ["duty.flow", "duty.head", "discharge.pipe.2.k"]


def test_an_error_follows_the_units(client):
    project = {"duty": {"flow": "100 gpm", "head": "100 ft", "static_head": "120 ft"}}
    (error,) = client.post("/private/select", json={"project": project, "units": "us"}).json()["errors"]
    assert "120 ft" in error["problem"]


def test_a_readout_follows_the_drawn_line_and_stops_where_it_does():
    curve = {"label": "Pump", "flow": [20, 60, 80, 100], "values": [40, 20, None, 5]}
    panel = {
        "name": "head",
        "kind": "head",
        "label": "Head",
        "min": 0,
        "max": 50,
        "box": [0.1, 0.2, 0.9, 0.7],
        "curves": [curve],
    }
    stops = readouts({"flow": {"min": 0, "max": 200, "unit": "gpm"}, "panels": [panel]}, "us")["stops"]
    at = {stop["flow"]: stop for stop in stops}
    assert at["40 gpm"]["x"] == pytest.approx(0.26)
    assert at["40 gpm"]["panels"][0]["values"] == [["Pump", "30.0 ft", pytest.approx(0.4)]]
    assert at["19 gpm"]["panels"] == at["70 gpm"]["panels"] == at["101 gpm"]["panels"] == []


def test_coverage_counts_what_passes_and_follows_the_catalog(client, add, table):
    def row():
        answer = client.post("/private/catalog/coverage", json={"manufacturer": "Test", "head": "40 m"}).json()
        return {
            flow: (cell["passed"], cell["origin"]) for flow, cell in zip(answer["flows"], answer["cells"], strict=True)
        }

    assert row()["100 m³/h"] == (4, "published")
    assert row()["160 m³/h"] == row()["50 m³/h"] == (0, None)  # above the curves, and at 50 % of best efficiency
    add(table({"model": "E"}))
    assert row()["100 m³/h"] == (5, "published")


def test_coverage_tells_modelled_pumps_from_published_ones(client, add, table):
    def origin(**filters):
        answer = client.post("/private/catalog/coverage", json={"head": "40 m", **filters}).json()
        return answer["cells"][answer["flows"].index("100 m³/h")]["origin"]

    header, *rows = table({"model": "GUESS", "best": 84}).replace("Test,", "Guess,").splitlines()
    add("\n".join([f"{header},origin", *(f"{row},modelled" for row in rows)]))
    assert origin(manufacturer="Guess") == "modelled"
    assert origin() == "published"


def test_the_catalog_is_searched_and_paged(client, add, table):
    add(table(*({"model": f"Many {number:02}"} for number in range(30))))
    second = client.post("/private/catalog/models", json={"search": "MANY test", "page": 7}).json()
    assert (second["first"], second["last"], second["of"]) == (26, 30, 30)
    assert second["blocks"][0]["pumps"] == [f"Test Many {number}" for number in range(25, 30)]


def test_the_datasheet_of_the_page_has_the_study_of_sizes(client):
    pipe = {"length": "300 m", "diameter": "150 mm", "material": "steel"}
    project = {"duty": {"flow": "100 m3/h"}, "discharge": {"level": "34 m", "pipe": [pipe]}}
    question = {"project": project | {"sizing": {"efficiency": 0.7}}, "model": "Test A", "format": "html"}
    assert "Sizes of discharge pipe 1" in client.post("/private/pump/document", json=question).text


@pytest.fixture
def with_model(client):
    def ask(content, named="model.inp", sent="model.inp"):
        project = {"duty": {"flow": "100 m3/h"}, "network": {"file": named, "pump": "nameless"}}
        network = {"name": sent, "base64": base64.b64encode(content).decode()}
        response = client.post("/private/select", json={"project": project, "network": network})
        assert "scratch" not in response.text
        return "{place}: {problem}".format(**response.json()["errors"][0])

    return ask


def test_only_the_model_that_was_sent_is_read(with_model):
    """Reading a model that has no such pump names its pumps."""
    assert "two-tanks.inp has no pump" in with_model(MODEL.read_bytes(), "../x/two-tanks.inp", "two-tanks.inp")
    assert "has not been given this file" in with_model(MODEL.read_bytes(), str(MODEL), "other.inp")
    assert "Its pumps are" not in with_model(b"[TITLE]\nEmpty\n", str(MODEL), MODEL.name)
    assert "model.inp" in with_model(bytes(range(256)))


def test_a_model_cannot_have_epanet_write_a_file(with_model, tmp_path):
    lines = f"[OPTIONS]\nHydraulics Save {tmp_path}/a\n[REPORT]\nFile {tmp_path}/b\n".encode()
    assert "has no pump" in with_model(lines + MODEL.read_bytes())
    assert list(tmp_path.iterdir()) == []
