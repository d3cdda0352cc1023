from pathlib import Path

import pytest

from pumpsel.project.project import Project

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def example():
    return lambda name, overrides=None: Project.load(EXAMPLES / f"{name}.toml", overrides)


@pytest.fixture
def line():
    """A project with two tanks at the pump's level and these discharge pipes."""

    def build(*pipes, flow="100 m3/h", **sections):
        data = {"duty": {"flow": flow}, "suction": {"level": "0 m"}, "discharge": {"level": "0 m", "pipe": list(pipes)}}
        return Project.from_dict(data | sections)

    return build
