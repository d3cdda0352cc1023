import csv
import itertools
from pathlib import Path

import pytest

import pumpsel

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def known(tmp_path_factory):
    """The published pumps and the analytic ones."""
    catalog = pumpsel.Catalog(tmp_path_factory.mktemp("known") / "catalog.duckdb")
    catalog.import_files([*sorted((ROOT / "data/catalogs").glob("*.csv")), ROOT / "tests/data/analytic.csv"])
    return catalog


@pytest.fixture(scope="session")
def example():
    return lambda name, **overrides: pumpsel.Project.load(ROOT / "examples" / f"{name}.toml", _dotted(overrides))


@pytest.fixture(scope="session")
def duty():
    """A project from m³/h and m; other keys as in liquid__ph=3."""

    def project(flow, head, static=0, **overrides):
        data = {"duty": {"flow": f"{flow:.12f} m3/h", "head": f"{head:.12f} m", "static_head": f"{static:.12f} m"}}
        return pumpsel.Project.from_dict(data, _dotted(overrides))

    return project


def _dotted(overrides):
    return {key.replace("__", "."): value for key, value in overrides.items()}


@pytest.fixture(scope="session")
def catalog_of(tmp_path_factory):
    """A catalog of rows, which are dicts keyed by the headers of the catalog table. The audit does not bar them."""

    def make(*row_lists):
        rows, folder = list(itertools.chain(*row_lists)), tmp_path_factory.mktemp("catalog")
        with (folder / "pumps.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(itertools.chain(*rows))))
            writer.writeheader()
            writer.writerows(rows)
        catalog = pumpsel.Catalog(folder / "catalog.duckdb")
        assert catalog.import_files(folder / "pumps.csv", force=True).written
        return catalog

    return make


@pytest.fixture(scope="session")
def parabola():
    """Rows of H = 50 − 0.001·Q², with 80 % at 110 m³/h and NPSHr = 1.5 + 0.00015·Q², scaled in flow and head."""

    def rows(model="P", diameter=200, speed=2900, flow=1.0, head=1.0, best=80.0, drop=(), first=0, more=None):
        table = [
            {
                "manufacturer": "Test",
                "model": model,
                "speed [rpm]": speed,
                "diameter [mm]": diameter,
                "flow [m3/h]": q * flow,
                "head [m]": (50 - 0.001 * q * q) * head,
                "efficiency [%]": best * (1 - (q / 110 - 1) ** 2) if q else None,
                "npshr [m]": 1.5 + 0.00015 * q * q,
                **(more or {}),
            }
            for q in range(first, 181, 20)
        ]
        return [{key: value for key, value in row.items() if key.split(" ")[0] not in drop} for row in table]

    return rows


@pytest.fixture(scope="session")
def analytic(tmp_path_factory):
    """PARABOLA has H = 50 − 0.001·Q², η = 0.8·(1 − (Q/110 − 1)²) and NPSHr = 1.5 + 0.00015·Q², in m³/h and m."""
    catalog = pumpsel.Catalog(tmp_path_factory.mktemp("analytic") / "catalog.duckdb")
    catalog.import_files([ROOT / "tests/data/analytic.csv", ROOT / "data/catalogs/close-coupled.csv"])
    return catalog


@pytest.fixture(scope="session")
def project():
    """A project from m³/h and m. `profile` is pairs of flow and hours; other keys go as in pumps__vfd=True."""

    def make(flow, head, static=0, profile=(), **keys):
        duty = {"flow": f"{flow} m3/h", "head": f"{head} m", "static_head": f"{static} m"}
        duty["profile"] = [{"flow": f"{load} m3/h", "hours": hours} for load, hours in profile]
        return pumpsel.Project.from_dict({"duty": duty}, {key.replace("__", "."): each for key, each in keys.items()})

    return make
