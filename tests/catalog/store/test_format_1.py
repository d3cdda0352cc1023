"""Catalogs and project files of format 1 open whole. Files in data/ are never changed: a new key gets a new file."""

import functools
import gzip
import tomllib
from pathlib import Path

import duckdb
import numpy as np
import pytest

import pumpsel
from pumpsel.catalog.records import ATTRIBUTES, Quantity, Source
from pumpsel.catalog.store import transfer as store
from pumpsel.project.keys import SECTIONS

DATA = Path(__file__).resolve().parent / "data"

PROJECTS = {
    "format-1-trim-law.toml": {"limits": {"trim_law": "affinity"}},
    "format-1-high-point.toml": {"discharge.high_points": {"0": (400, 45)}},
    "format-1-pipes.toml": {
        "": {"name": "Every pipe key", "tag": "P-1"},
        "duty": {"flow": 0.1},
        "duty.profile.0": {"flow": 0.05, "hours": 3000},
        "site": {"altitude": 1000, "air_pressure": 89876, "ambient": 303.15, "frequency": 60, "voltage": 460},
        "liquid": {"name": "Process water", "temperature": 298.15, "density": 1010, "viscosity": 2e-6, "ph": 6.5}
        | {"vapor_pressure": 3200, "bulk_modulus": 2.1e9},
        "suction": {"level": (-2, 1), "pressure": (2e4, 2e4)},
        "suction.pipes.0": {"name": "Inlet", "length": 12, "diameter": 0.25446, "wall": 0.00927, "material": "steel"}
        | {"roughness": (45e-6, 45e-6), "per_pump": True},
        "discharge": {"level": (25, 25), "pressure": (1e5, 1.5e5)},
        "discharge.pipes.0": {"length": 600, "diameter": 0.25, "wall": 0.006, "roughness": (0.25e-3, 1.65e-3)}
        | {"k": 4.5, "rating": 16e5, "wave_speed": 1100},
        "discharge.pipes.1": {"diameter": 0.285, "wall": 0.015, "hazen_williams": (130, 150)},
        "discharge.pipes.2": {"friction_factor": 0.02, "k": 9},  # Borda-Carnot: (A₂/A₁ − 1)²
        "discharge.pipes.3": {"roughness": (0.1e-3, 0.5e-3)},
        "pumps": {"parallel": (1, 3), "series": (2, 2), "vfd": True},
        "limits": {"npsh_ratio": 1.3, "npsh_margin": 1, "por": (0.75, 1.15), "max_flow_ratio": 1.4}
        | {"min_trim_ratio": 0.85, "min_speed_ratio": 0.5, "motor_ratio": 1.15, "suction_velocity": 2}
        | {"discharge_velocity": 3, "column_loss": 0.04, "coupling_service_factor": 1.5},
        "cost": {"energy_price": 0.14, "years": 15, "discount_rate": 0.06},
        "sizing": {"pipe": "discharge.pipe.1", "price_per_kg": 4.5, "efficiency": 0.72},
        "sizing.options.0": {"size": "8 in", "price_per_m": 180},
        "sizing.options.1": {"diameter": 0.3},
        "surge": {"inertia": 1.5, "speed": 1780, "efficiency": 0.78, "valve_k": 0.4, "max_pressure": 12e5}
        | {"min_pressure": -3e4},
        "surge.profile": {"0": (400, 18), "1": (1000, 25)},
        "surge.valve": {"0": (5, 0.2), "1": (40, 0)},
        "surge.vessel": {"air_volume": 2, "inflow_loss": 20, "outflow_loss": 8},
        "sump": {"bell_diameter": 0.4, "starts_per_hour": 6},
    },
    "format-1-slurry.toml": {
        "duty": {"flow": 0.05, "head": 30.48, "static_head": 10, "npsha": 6},
        "liquid": {"density": 1183},  # 0.9 × 1020 + 0.1 × 2650
        "liquid.solids": {"size": 2e-4, "density": 2650, "volume_fraction": 0.1},
        "surge.valve": {"0": (30, 0)},
    },
    "format-1-well.toml": {
        "duty": {"flow": 0.0630902},
        "well": {"water_depth": (60, 70), "column_length": 80, "max_bowl_diameter": 0.2921, "casing_diameter": 0.3556}
        | {"column_size": 0.2032, "shaft_diameter": 0.0381, "shaft_material": "416"}
        | {"motor_thrust_capacity": 3e4, "motor_rotor_weight": 400},
    },
    "format-1-loop.toml": {
        "duty": {"flow": 0.00125, "heat": 1e5, "temperature_difference": 20, "flow_margin": 0.05, "head_margin": 0.1},
        "loop": {"pressure": 1.5e5},
        "suction.equipment.0": {"loss": 10.197, "at_flow": 0.01, "per_pump": True},
        "discharge.equipment.0": {"name": "Boiler", "loss": 3, "at_flow": 0.002},
        "discharge.equipment.1": {"loss": 10.197, "at_flow": 0.01},
        "control_valve": {"share": 0.3, "recovery_factor": 0.7},
    },
    "format-1-control-valve.toml": {"control_valve": {"loss": 7}},
    "format-1-application.toml": {
        "application": {"name": "booster"},
        "duty.profile.1": {"flow": 0.0075, "hours": 840},
        "site": {"phases": 1},
        "pressure_tank": {"cut_in": 3e5, "differential": 1.5e5, "precharge": 2.8e5, "starts_per_hour": 30},
        "pumps": {"vfd": True, "control": "proportional", "standby": 2},
        "pumps.types": {"0": "in-line", "1": "multistage"},
        "limits": {"motor_margin": "graded", "motor_basis": "duty", "service_factor": 1.15, "max_nss": 9000}
        | {"head_reserve": 0.04, "min_rise": 0.12, "max_temperature_rise": 5, "free_passage": 0.0762}
        | {"min_velocity": 0.7},
        "cost": {"installation": 2000, "maintenance": 300},
    },
    "format-1-installed.toml": {
        "installed": {"model": "TRIMS", "diameter": 0.2, "speed": 2900, "stages": 2, "flow": 0.025, "head": 40}
        | {"motor": 15e3, "motor_efficiency": 0.9, "transmission_efficiency": 0.95, "suction_bore": 0.1}
        | {"discharge_bore": 0.08, "gauge_height_difference": 0.3},
        "installed.readings.0": {"flow": 0.02, "suction_pressure": -2e4, "discharge_pressure": 4e5}
        | {"input_power": 14e3, "speed": 2920, "hours": 6000},
        "installed.readings.1": {"head": 45, "voltage": 400, "current": 21, "power_factor": 0.85},
        "installed.accuracy": {"flow": 0.05, "pressure": 0.01, "power": 0.04, "curve": 0.06},
        "installed.prices": {"trim": 900, "drive": 4000, "overhaul": 2500, "replace": 8000},
        "installed.log": {"file": "log.xlsx", "sheet": "May", "interval": 60},
        "installed.log.columns": {"0": "FT-101 = flow m3/h"},
    },
    "format-1-control-head.toml": {"pumps": {"control_head": 12}},
    "format-1-drawdown.toml": {"well": {"static_depth": (30, 30), "specific_capacity": 0.005, "water_depth": (38, 38)}},
    "format-1-network.toml": {
        "liquid": {"name": "ethylene glycol 30 %"},
        "network": {"pump": "P1", "elevation": 2},
        "network.file": {"name": "format-1.inp"},
    },
}


def member(owner, name):
    return owner[int(name)] if name.isdigit() else getattr(owner, name)


@pytest.mark.parametrize("file", PROJECTS)
def test_a_project_opens_whole(file):
    project = pumpsel.Project.load(DATA / file)
    for place, values in PROJECTS[file].items():
        part = functools.reduce(member, filter(None, place.split(".")), project)
        for name, value in values.items():
            expected = value if isinstance(value, str) else pytest.approx(value, rel=1e-4)
            assert member(part, name) == expected, f"{place}.{name}"


def test_the_network_project_gives_its_head():
    report = pumpsel.system(pumpsel.Project.load(DATA / "format-1-network.toml"))
    assert report.duty.head_m == pytest.approx(20 + 10.667 * 500 * (0.05 / 130) ** 1.852 / 0.2**4.871, abs=0.02)


def test_the_projects_use_every_key():
    def keys(table, section):
        for name, value in table.items():
            if (inner := f"{section}.{name}".lstrip(".")) in SECTIONS and not isinstance(value, str):
                for row in value if isinstance(value, list) else [value]:
                    yield from keys(row, inner)
            else:
                yield section, name

    def either_side(pairs):
        return {(section.replace("suction.", "discharge."), name) for section, name in pairs}

    used = [key for file in PROJECTS for key in keys(tomllib.loads((DATA / file).read_text("utf-8")), "")]
    assert either_side(used) == either_side((section, name) for section in SECTIONS for name in SECTIONS[section])


MODELS = {
    "BARE": (None, None, "published", {}),
    "BOWL": (
        "vertical turbine",
        None,
        "modelled",
        {"max_stages": 12, "max_thrust": 3e4, "bowl_diameter": 0.39, "thrust_factor": 160, "rotor_weight": 14}
        | {"allowable_stretch": 0.02, "submergence": 0.7, "first_stage_weight": 130, "added_stage_weight": 55}
        | {"deduction_1_stage": 0.04, "deduction_2_stages": 0.02, "deduction_3_stages": 0.01}
        | {"material_deduction": 0.015},
    ),
    "SPEEDS": (None, None, "published", {}),
    "STAGES": ("submersible", None, "published", {"motor_diameter": 0.144, "min_cooling_velocity": 0.15}),
    "TRIMS": (
        "end suction",
        "cast iron",
        "published",
        {"frequency": 50, "motor": 15e3, "suction": 0.1, "discharge": 0.08, "shaft": 0.032, "min_diameter": 0.15}
        | {"max_speed": 3600, "max_temperature": 393.15, "max_pressure": 16e5, "max_solid": 0.006}
        | {"max_shaft_power": 45e3, "price": 2500},
    ),
}
SHARES = np.array([0, 0.25, 0.5, 0.75, 1])
"""Of a curve's highest flow. Efficiencies lack the first."""
HEAD, EFFICIENCY = np.array([1, 0.96875, 0.875, 0.71875, 0.5]), [0.421875, 0.6875, 0.796875, 0.75]
CURVES = {
    # model, speed, stages, diameter, quantity: highest flow, values
    ("BARE", None, None, None, "HEAD"): (0.008, 10 * HEAD),
    ("BOWL", 1480, None, 0.32, "HEAD"): (0.1, 16 * HEAD),
    ("BOWL", 1480, None, 0.32, "EFFICIENCY"): (0.1, EFFICIENCY),
    ("SPEEDS", 1450, None, None, "HEAD"): (0.02, 12 * HEAD),
    ("SPEEDS", 1450, None, None, "POWER"): (0.02, [1000, 1250, 1500, 1750, 2000]),
    ("SPEEDS", 2900, None, None, "HEAD"): (0.04, 48 * HEAD),
    ("SPEEDS", 2900, None, None, "POWER"): (0.04, [8000, 10000, 12000, 14000, 16000]),
    ("STAGES", 2900, 5, None, "HEAD"): (0.004, 60 * HEAD),
    ("STAGES", 2900, 10, None, "HEAD"): (0.004, 120 * HEAD),
    ("TRIMS", 2900, None, 0.16, "HEAD"): (0.032, 32 * HEAD),
    ("TRIMS", 2900, None, 0.16, "EFFICIENCY"): (0.032, EFFICIENCY),
    ("TRIMS", 2900, None, 0.2, "HEAD"): (0.04, 50 * HEAD),
    ("TRIMS", 2900, None, 0.2, "EFFICIENCY"): (0.04, EFFICIENCY),
    ("TRIMS", 2900, None, None, "NPSHR"): (0.04, [2, 2.25, 3, 4.25, 6]),
}


@pytest.fixture
def catalog(tmp_path):
    path = tmp_path / "every-field.duckdb"
    path.write_bytes(gzip.decompress((DATA / "format-1-every-field.duckdb.gz").read_bytes()))
    return pumpsel.Catalog(path)


LATER = {"min_continuous_flow": 0.01, "service_factor": 1.15, "phases": 1, "suction_eyes": 2, "weight": 85}
"""The attributes that format 1 did not have."""


def test_a_stored_catalog_has_the_later_attributes(tmp_path):
    path = tmp_path / "later.duckdb"
    path.write_bytes(gzip.decompress((DATA / "format-2-ratings.duckdb.gz").read_bytes()))
    assert [model.attributes for model in store.read(path).models] == [LATER]


def test_a_catalog_has_every_attribute_and_source(catalog):
    models = store.read(catalog.path).models
    assert {m.model: (m.type, m.material, m.origin, m.attributes) for m in models} == MODELS
    assert {name for *_, attributes in MODELS.values() for name in attributes} | set(LATER) == set(ATTRIBUTES)
    assert {model.manufacturer for model in models} == {"Fixture"}
    assert models[-1].sources == (
        Source("heads.csv", "2ba86209b835096ef45bb03f9d48090b623fb1dbddf1b92619d8f772dfa4dec6", "2026-12-21"),
        Source("npshr.csv", "a70794a815bd3753b62299175b19d249786c64980e84098123dcb12d5827043a", "2026-12-21"),
    )


def test_a_catalog_has_every_kind_of_curve(catalog):
    records, found = store.read(catalog.path), {}
    for model, *build, quantity, flow, value in zip(*vars(records.points).values(), strict=True):
        key = (records.models[model].model, *(None if np.isnan(x) else x for x in build), Quantity(quantity).name)
        found.setdefault(key, []).append((flow, value))
    assert set(found) == set(CURVES) and {key[-1] for key in CURVES} == {"HEAD", "EFFICIENCY", "POWER", "NPSHR"}
    for key, (highest, values) in CURVES.items():
        np.testing.assert_allclose(found[key], np.column_stack([highest * SHARES[-len(values) :], values]))


@pytest.mark.parametrize(
    ("model", "build", "flow", "expected"),
    [  # at 0.6 of the highest flow, between the points: 0.82 of the shut-off head
        ("BARE", {}, 0.0048, {"head_m": 8.2}),
        ("BOWL", {"stages": 4}, 0.06, {"head_m": 52.48}),
        ("SPEEDS", {"speed": 1450}, 0.012, {"head_m": 9.84, "shaft_power_w": 1600}),
        ("STAGES", {"stages": 10}, 0.0024, {"head_m": 98.4}),
        ("TRIMS", {"diameter": 0.2}, 0.024, {"head_m": 41, "efficiency": 0.75, "npshr_m": 3.44}),
    ],
)
def test_a_catalog_has_its_fits_and_envelopes(catalog, model, build, flow, expected):
    (point,) = pumpsel.curve(model, catalog, flows=[flow], **build).points
    assert {name: getattr(point, name) for name in expected} == pytest.approx(expected, rel=3e-3)
    project = pumpsel.Project.from_dict({"duty": {"flow": f"{flow} m3/s", "head": f"{0.98 * expected['head_m']} m"}})
    assert model in [pump.model for pump in pumpsel.select(project, catalog, type=MODELS[model][0]).candidates]


def test_a_catalog_keeps_findings_and_accents_and_answers_a_project(released, shutoffs):
    assert set(shutoffs(released)) == {"11H", "DROOP", "MAIN", "OIL", "PARABOLA", "TOO HIGH"}
    models = {model.model: model for model in store.read(released).models}
    bowl, forced = models["11H"], models["TOO HIGH"]
    assert (bowl.attributes["bowl_diameter"], bowl.sources[0].file) == (0.291084, "vertical-turbine.csv")
    assert (forced.manufacturer, forced.origin, forced.findings[0].severity) == ("Éssai", "modelled", "error")
    assert len(store.read(released, ["PARABOLA"]).points) == 29
    pump = pumpsel.check("MAIN", pumpsel.Project.load(DATA / "format-1.toml"), pumpsel.Catalog(released)).pump
    assert pump.flow_m3_s * 3600 == pytest.approx(248.3, abs=0.5)  # by fluids


def test_a_type_that_format_1_kept_as_written_is_found_by_its_usual_name(catalog):
    with duckdb.connect(catalog.path) as connection:
        connection.execute("UPDATE model SET type = 'inline pump' WHERE id = (SELECT min(id) FROM model)")
    assert [model.type for model in catalog.models(type="inline pump").models] == ["in-line"]
