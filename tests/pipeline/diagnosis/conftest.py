"""A pump that is given by formulas, and the readings that instruments would show on it."""

import math

import pytest

import pumpsel

WEIGHT = 998.2 * 9.80665
HEADER = "manufacturer,model,speed [rpm],diameter [mm],flow [m3/h],head [m],efficiency [%],npshr [m],price\n"


class Formulas:
    """H = 50 − Q²/1000 and η = 0.8·q(2 − q) with q = Q/100, in m³/h at 2900 rpm, on a motor of 90 %."""

    @staticmethod
    def head(flow, ratio=1.0):
        return 50 * ratio**2 - flow**2 / 1000

    @staticmethod
    def efficiency(flow, best=0.8):
        return best * flow * (200 - flow) / 1e4

    @classmethod
    def input_kw(cls, flow, ratio=1.0):
        return WEIGHT * flow / 3600 * cls.head(flow, ratio) / cls.efficiency(flow / ratio) / 0.9 / 1000

    @classmethod
    def reading(cls, flow, ratio=1.0, head=1.0, power=1.0, errors=(0, 0, 0, 0), suction=0.5, **more):
        """Bores of 100 and 80 mm, and gauges 0.3 m apart. `errors` are of flow, suction, discharge and power."""
        inlet, outlet = (flow / 3600 / (math.pi / 4 * bore**2) for bore in (0.1, 0.08))
        rise = WEIGHT * (head * cls.head(flow, ratio) - 0.3 - (outlet**2 - inlet**2) / 2 / 9.80665) / 1e5
        true = flow, suction, suction + rise, power * cls.input_kw(flow, ratio)
        units = {"flow": "m3/h", "suction_pressure": "bar", "discharge_pressure": "bar", "input_power": "kW"}
        shown = zip(units.items(), true, errors, strict=True)
        return {name: f"{value * (1 + error):.5f} {unit}" for (name, unit), value, error in shown} | more


@pytest.fixture(scope="session")
def formulas():
    return Formulas


@pytest.fixture(scope="session")
def catalog(tmp_path_factory):
    """OLD follows the formulas, and TWO has a second impeller. SMALL gives 30 m at 80 m³/h with 85 %, for 5000."""

    def rows(model, size=200, flows=1.0, heads=1.0, best=0.8, price=""):
        return "".join(
            f"Test,{model},2900,{size},{q * flows:g},{Formulas.head(q) * heads:g},"
            f"{100 * Formulas.efficiency(q, best) or ''},{1.5 + 1.5e-4 * q * q:g},{price}\n"
            for q in range(0, 161, 20)
        )

    folder = tmp_path_factory.mktemp("diagnosis")
    table = rows("OLD") + rows("TWO") + rows("TWO", 180, 0.9, 0.81) + rows("SMALL", 175, 0.8, 0.75, 0.85, 5000)
    (folder / "pumps.csv").write_text(HEADER + table, encoding="utf-8")
    catalog = pumpsel.Catalog(folder / "catalog.duckdb")
    assert catalog.import_files([folder / "pumps.csv"]).written
    return catalog


@pytest.fixture
def diagnose(catalog, tmp_path):
    """Diagnoses OLD from readings. Overrides are dotted keys, and the process needs 80 m³/h at `head`."""

    def run(readings, overrides=None, head=30.0):
        installed = {"model": "OLD", "motor": "18.5 kW", "motor_efficiency": "90 %", "reading": list(readings)}
        installed |= {"suction_bore": "100 mm", "discharge_bore": "80 mm", "gauge_height_difference": "0.3 m"}
        data = {"duty": {"flow": "80 m3/h", "head": f"{head} m"}, "cost": {"energy_price": 0.1, "years": 10}}
        data |= {"limits": {"trim_law": "affinity"}, "installed": installed}
        return pumpsel.diagnose(pumpsel.Project.from_dict(data, overrides, tmp_path), catalog)

    return run
