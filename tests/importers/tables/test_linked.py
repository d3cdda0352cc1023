"""SQLite databases, and sheets that an id links."""

import contextlib
import sqlite3

import pytest

METRIC = {"flow_unit": "m3/h", "head_unit": "m"}
CURVE, LOWER = [(0, 50), (40, 48.4), (80, 43.6)], [(0, 40), (40, 38.4), (80, 33.6)]
POINTS = "INSERT INTO points VALUES " + ", ".join(
    f"(NULL, {pump}, {flow}, {head})" for pump, curve in ((1, CURVE), (2, LOWER)) for flow, head in curve
)
ENDLESS = "CREATE VIEW endless AS WITH RECURSIVE n(flow) AS (SELECT 1 UNION ALL SELECT flow FROM n) SELECT * FROM n;"


@pytest.fixture
def database(tmp_path):
    def make(script):
        with contextlib.closing(sqlite3.connect(file := tmp_path / "pumps.db")) as connection:
            connection.executescript(script)
        return file

    return make


@pytest.mark.parametrize("link", ["pump_id", "PumpID", "id_pump", "owner REFERENCES pumps"])
def test_points_refer_to_pumps_and_pumps_to_makers(read, database, link):
    file = database(f"""
        PRAGMA journal_mode = WAL;
        CREATE TABLE users(id, name, price); INSERT INTO users VALUES (1, 'Ann', 5), (2, 'Bob', 6);
        CREATE TABLE manufacturers(id, name); INSERT INTO manufacturers VALUES (1, 'Bolt'), (2, 'Acme');
        CREATE TABLE pumps(id INTEGER PRIMARY KEY, name, manufacturer_id, rpm, flow, head, photo);
        INSERT INTO pumps VALUES (1, 'A', 2, 2900, 60, 20, x'00'), (2, 'B', 1, 1450, 9, 9, 0), (3, 'C', 1, 1, 1, 1, 0);
        CREATE TABLE points(id INTEGER PRIMARY KEY, {link}, flow, head); {POINTS}; {ENDLESS}""")
    found = read(file, **METRIC)
    assert found.curves == {("A", "head", 2900, None, None): CURVE, ("B", "head", 1450, None, None): LOWER}
    assert [model.name for model in found.models.values()] == ["Acme A", "Bolt B"]
    assert '"C"' in found.warnings["no-curve"] and '"endless" is a view' in found.notes


def test_points_refer_to_curves_and_curves_to_a_pump(read, database):
    file = database(f"""
        CREATE TABLE pump(id, model); INSERT INTO pump VALUES (1, 'B'), (2, 'A');
        CREATE TABLE curves(id, pump_id, name, diameter_mm);
        INSERT INTO curves VALUES (1, 2, 'full', 200), (2, 2, 'cut', 180);
        CREATE TABLE points(id INTEGER PRIMARY KEY, curve_id, flow, head); {POINTS}""")
    assert read(file, **METRIC).curves == {("A", "head", None, None, 200): CURVE, ("A", "head", None, None, 180): LOWER}


def test_names_stay_text_and_formulas_are_not_run(read, database):
    file = database("""
        CREATE TABLE "a""; DROP TABLE b; --"(model, "flow (m3/h)", "head (m)", "x"" y", npsh AS (zeroblob(9e8)));
        INSERT INTO "a""; DROP TABLE b; --" VALUES ('A', '[0, 40, 80]', '[50, 48.4, 43.6]', 1)""")
    assert read(file).curves == {("A", "head", None, None, None): CURVE}


def test_faulty_databases(refusal, database, tmp_path):
    file = database(f"CREATE TABLE points(id INTEGER PRIMARY KEY, model, flow, head); {POINTS}; {ENDLESS}")
    assert "is a view" in refusal(file, sheet="endless")
    assert "damaged" in refusal(file.read_bytes()[:200], "cut.db")
    (tmp_path / "pumps.db-wal").write_bytes(b"1")
    assert "still in pumps.db-wal" in refusal(file)


def workbook(pumps, ids=("K1", "K1", "K1", "K2", "K2", "K2"), link="Pump_ID"):
    points = [[pump, *point] for pump, point in zip(ids, CURVE + LOWER, strict=True)]
    return {"Pumps": pumps, "Curves": [["Made-up curves"], [link, "Flow (m3/h)", "Head (m)"], *points]}


LIST = [["Pump_ID", "Model", "Impeller (in)"], ["K2", "B", 7], ["K1", "A", 8], ["K3", "C", 9]]


@pytest.mark.parametrize(
    "sheets",
    [
        workbook(LIST),
        workbook([["Key", "Made-up pumps", "Size"], *LIST]),
        workbook(LIST, ids=("k1", None, None, "K2 ", None, None), link="PUMP ID"),
        workbook([["ID", "Model", "Impeller"], [None, None, "in"], *LIST[1:]]),
        workbook(
            [["Code", *LIST[0][1:], "Rated flow (m3/h)", "Head (m)"], *([*row, 60, 9] for row in LIST[1:])], link="Code"
        ),
        workbook([[*LIST[0][1:], "Flow (m3/h)", "Head (m)"], ["A", 8, 60, 9], ["B", 7, 60, 9]], "AAABBB", "Model"),
    ],
)
def test_linked_sheets(read, sheets):
    found = read(sheets)
    assert found.curves == {("A", "head", None, None, 203.2): CURVE, ("B", "head", None, None, 177.8): LOWER}
    assert list(found.models) == ["A", "B"]


def test_an_id_that_the_list_lacks(refusal):
    assert 'sheet "Curves", row 6: its Pump_ID "K2" is not on the sheet "Pumps"' in refusal(workbook(LIST[::2]))
