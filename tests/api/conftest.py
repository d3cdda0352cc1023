import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def folder(tmp_path_factory, starter):
    """The examples and one starter catalog, which every test here shares and none changes."""
    path = tmp_path_factory.mktemp("notebook")
    shutil.copytree(ROOT / "examples", path / "examples")
    shutil.copy(starter, path / "starter.duckdb")
    return path


@pytest.fixture(autouse=True)
def in_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PUMPSEL_DB", str(folder / "starter.duckdb"))
