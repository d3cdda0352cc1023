import gc
import json
import os
import shlex
from pathlib import Path

# Before numpy loads. The tests already fill every core, so a pool of threads in each process would only spin.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner
from hypothesis import settings

from pumpsel import Project
from pumpsel.cli.main import cli
from pumpsel.importers.starter import create

ROOT = Path(__file__).resolve().parent.parent

os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # also for a test that imports onnxruntime itself

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector from walking through every imported library, again and again."""
    gc.freeze()


@pytest.fixture(scope="session")
def starter(tmp_path_factory):
    """The file of a starter catalog, which tests share and none changes."""
    create(path := tmp_path_factory.mktemp("starter") / "catalog.duckdb")
    return path


@pytest.fixture(scope="session")
def real():
    """Other people's files, read in place."""
    folder = ROOT.parent / "shared" / "real"
    if not folder.is_dir():
        reason = "the folder of third-party files, ../shared/real, is absent"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


def split(line):
    """Into words as a shell would, but on Windows a backslash belongs to a path."""
    if os.name != "nt":
        return shlex.split(line)
    return [word.replace("\0", "\\") for word in shlex.split(line.replace("\\", "\0"))]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command line from the repository's root, on a catalog of its own that starts empty."""
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("PUMPSEL_DB", str(tmp_path / "catalog.duckdb"))

    def call(line, status=0):
        result = CliRunner().invoke(cli, split(line) if isinstance(line, str) else line, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return call


@pytest.fixture
def run_json(run):
    return lambda line, status=0: json.loads(run(f"{line} --format json", status).stdout)


@pytest.fixture
def example():
    return lambda name, overrides=None: Project.load(ROOT / "examples" / f"{name}.toml", overrides)


@pytest.fixture
def line():
    """A project with two tanks at the pump's level and these discharge pipes."""

    def build(*pipes, flow="100 m3/h", **sections):
        data = {"duty": {"flow": flow}, "suction": {"level": "0 m"}, "discharge": {"level": "0 m", "pipe": list(pipes)}}
        return Project.from_dict(data | sections)

    return build
