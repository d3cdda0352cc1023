import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def process(root, starter):
    """The command line in a process of its own, on the starter catalog; its output as bytes."""

    def call(*words, before="", **environment):
        code = f"{before}\nfrom pumpsel.cli.main import main\nmain()"
        env = os.environ | {"PUMPSEL_DB": str(starter), "COLUMNS": "80"} | environment
        return subprocess.run([sys.executable, "-P", "-c", code, *words], cwd=root, env=env, capture_output=True)

    return call
