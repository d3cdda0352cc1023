from pathlib import Path

import pytest

import pumpsel

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def analytic(tmp_path_factory):
    """A catalog of pumps whose curves are exact parabolas."""
    catalog = pumpsel.Catalog(tmp_path_factory.mktemp("pipeline") / "analytic.duckdb")
    catalog.import_files(ROOT / "tests" / "data" / "analytic.csv")
    return catalog
