import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

from pumpsel.web import app

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
DUTY = {"duty": {"flow": "100 m3/h", "head": "40 m"}}


def example(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


CASES = [
    ("select examples/acid-water.toml", "select", {"project": example("acid-water")}),
    ("select examples/deep-well.toml", "select", {"project": example("deep-well")}),
    (
        "select --flow '100 m3/h' --head '40 m' --limit 2 --rank-by npsh --manufacturer test",
        "select",
        {"project": DUTY, "limit": 2, "rank_by": "npsh", "manufacturer": "test"},
    ),
    (
        "check 150-315 examples/acid-water.toml --diameter '352 mm'",
        "check",
        {"project": example("acid-water"), "model": "150-315", "diameter": "352 mm"},
    ),
    ("diagnose examples/installed.toml", "diagnose", {"project": example("installed")}),
    ("system examples/varying-levels.toml", "system", {"project": example("varying-levels")}),
    ("curve A --flow '60 m3/h' --speed '2500 rpm'", "curve", {"model": "A", "flows": ["60 m3/h"], "speed": 2500}),
    (
        "curve A --diameter '180 mm' --trim-law affinity",
        "curve",
        {"model": "A", "diameter": "180 mm", "trim_law": "affinity"},
    ),
    ("catalog list --manufacturer Goulds", "catalog?manufacturer=Goulds", None),
]


@pytest.mark.parametrize(("line", "route", "body"), CASES, ids=[case[0] for case in CASES])
def test_a_route_answers_as_its_command_and_as_it_is_described(client, db, run_json, monkeypatch, line, route, body):
    monkeypatch.setenv("PUMPSEL_DB", str(db))
    method = "post" if body else "get"
    response = client.request(method, f"/api/{route}", json=body)
    assert response.status_code == 200, response.text
    assert response.json() == run_json(line)

    description = client.get("/api/openapi.json").json()
    operation = description["paths"][f"/api/{route.partition('?')[0]}"][method]

    def validate(value, part):
        jsonschema.validate(value, part["content"]["application/json"]["schema"] | description)

    for schema in description["components"]["schemas"].values():
        schema["additionalProperties"] = False
    validate(response.json(), operation["responses"]["200"])
    if body:
        validate(body, operation["requestBody"])
    with pytest.raises(jsonschema.ValidationError):
        validate(response.json() | {"unheard_of": 1}, operation["responses"]["200"])


def test_the_figures_are_si(client):
    best = client.post("/api/select", json={"project": DUTY}).json()["candidates"][0]
    assert (best["model"], best["diameter_m"]) == ("A", pytest.approx(0.2))
    assert best["shaft_power_w"] == pytest.approx(998.2 * 9.80665 * 100 / 3600 * 40 / 0.8, rel=1e-3)


def test_the_schemas_keep_their_released_names(client):
    """A generated client has a class for each."""
    released = """Assessment Check CheckQuestion Control Cost Coupling Curve CurvePoint CurveQuestion Drive Duty Finding
        ModelList ModelSummary Motor PipeLoss Problem ProfileStep Pump Refusal Running SelectQuestion Selection Source
        SystemPoint SystemQuestion SystemReport Viscosity WellAssembly"""
    assert set(released.split()) <= set(client.get("/api/openapi.json").json()["components"]["schemas"])


def test_only_the_public_routes_are_described(client):
    paths = client.get("/api/openapi.json").json()["paths"]
    assert sorted(paths) == ["/api/catalog", "/api/check", "/api/curve", "/api/diagnose", "/api/select", "/api/system"]


@pytest.mark.parametrize(
    ("route", "body", "place"),
    [
        ("select", {"project": {"duty": {"flow": "100", "head": "40 m"}}}, "duty.flow"),
        ("select", {"project": {"duty": {"flow": "\ud800", "head": "40 m"}}}, "duty.flow"),
        ("select", {"project": DUTY | {"suction": {"pipe": [{"length": "1 m"}]}}}, "suction.pipe.1.diameter"),
        ("select", {"project": DUTY, "limit": 1001}, "limit"),
        ("select", {"project": DUTY, "limt": 1}, "limt"),
        ("select", {"project": DUTY, "manufacturer": "Nobody"}, "manufacturer"),
        ("select", {"project": "examples/acid-water.toml"}, "project"),
        ("select", [], "request"),
        ("check", {"project": DUTY, "model": "' OR 1=1 --"}, 'model "\' OR 1=1 --"'),
        ("check", {"project": DUTY, "model": "A", "diameter": True}, "diameter"),
        ("check", {"project": DUTY, "model": "A", "stages": -(10**400)}, "stages"),
        ("curve", {"model": "A", "flows": [float("nan")]}, "flow"),
        ("curve", {"model": "A", "speed": 10**400}, "speed"),
    ],
)
def test_bad_input_is_refused_with_its_place(client, route, body, place):
    response = client.post(f"/api/{route}", content=json.dumps(body), headers={"Content-Type": "application/json"})
    assert (response.status_code, response.json()["errors"][0]["place"]) == (400, place)


@pytest.mark.parametrize("body", [b"{", b"\xff\xfe", b"[" * 100_000], ids=["cut", "binary", "deep"])
def test_what_is_not_json_is_refused(client, body):
    response = client.post("/api/select", content=body, headers={"Content-Type": "application/json"})
    assert (response.status_code, response.json()["errors"][0]["place"]) == (400, "request")


def test_a_damaged_catalog_is_explained(client, db):
    db.write_bytes(b"not a catalog")
    response = client.post("/api/select", json={"project": DUTY})
    assert response.status_code == 503
    assert "not a pumpsel catalog" in response.json()["errors"][0]["problem"]


def test_a_route_is_either_described_or_private(client):
    routers = [module.router for module in vars(app).values() if hasattr(module, "router") and module is not app.routes]
    described = set(client.get("/api/openapi.json").json()["paths"])
    assert described == {route.path for route in app.routes.router.routes}
    paths = [route.path.replace("{name}", "x") for router in routers for route in router.routes]
    assert "/pump/document" in paths
    for path in paths:
        assert client.put(f"/private{path}").status_code == 405
        assert client.put(path).status_code == 404


def test_an_error_keeps_the_flag_that_the_page_turns_into_a_field(client):
    response = client.post("/api/select", json={"project": DUTY, "rank_by": "cost"})
    assert "--set cost.energy_price=" in response.text
