import gzip
import shutil
from pathlib import Path

import pytest

from pumpsel.catalog.store.access import reading
from pumpsel.catalog.store.migrations import upgrade
from pumpsel.catalog.store.tables import COLUMNS


def unpack(path):
    path.write_bytes(gzip.decompress((Path(__file__).parent / "data/format-1.duckdb.gz").read_bytes()))
    return path


@pytest.fixture
def released(tmp_path):
    """A catalog of format 1 with six models, among them OIL, and PARABOLA with 50 m at shut-off."""
    return unpack(tmp_path / "pumps.duckdb")


@pytest.fixture(scope="session")
def upgraded(tmp_path_factory):
    upgrade(path := unpack(tmp_path_factory.mktemp("upgraded") / "pumps.duckdb"))
    return path


@pytest.fixture
def old(upgraded, tmp_path):
    """The same catalog in the current format, so that reading it changes no file."""
    return shutil.copy(upgraded, tmp_path / "pumps.duckdb")


@pytest.fixture
def parabolas(tmp_path):
    """Writes a table of pumps with these names and 11 points each. The first has 30 m at shut-off."""

    def write(*names):
        file = tmp_path / f"{names[-1]}.csv"
        rows = [
            f"Analytic,{name},{flow},{30 + at / 997 - flow * flow / 1000}"
            for at, name in enumerate(names)
            for flow in range(0, 99, 9)
        ]
        file.write_text("\n".join(["manufacturer,model,flow [m3/h],head [m]", *rows]), "utf-8")
        return file

    return write


@pytest.fixture
def shutoffs():
    """Each model's highest head, after making sure that it is whole and that no row is left of any other model."""

    def read(path):
        with reading(path) as opened:
            ids = [key for (key,) in opened.sql("SELECT id FROM model ORDER BY id").fetchall()]
            for name in COLUMNS:
                found = [key for (key,) in opened.sql(f"SELECT DISTINCT model_id FROM {name} ORDER BY 1").fetchall()]
                assert set(found) <= set(ids) if name in ("attribute", "finding", "source", "note") else found == ids
            unsourced = "FROM model WHERE manufacturer != 'Generic' AND id NOT IN (SELECT model_id FROM source)"
            assert opened.sql(unsourced).fetchall() == []
            highest = "SELECT model, max(value) FROM model JOIN point ON id = model_id WHERE quantity = 0 GROUP BY ALL"
            heads = dict(opened.sql(highest).fetchall())
        assert len(heads) == len(ids)
        return heads

    return read
