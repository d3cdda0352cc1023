from pathlib import Path

import pytest
from processes import Process

CAPS = {"DATA": 1 << 30, "CPU": 20}
"""Bytes of memory and seconds of CPU, for each process."""


@pytest.fixture
def capped(tmp_path, monkeypatch):
    """Starts a command under the caps, in the test's folder, which becomes the working one."""
    monkeypatch.chdir(tmp_path)

    def start(*words, before="", **env):
        return Process(*words, cwd=tmp_path, env={"PUMPSEL_DB": "pumps.duckdb"} | env, limits=CAPS, before=before)

    return start


@pytest.fixture
def refusal(capped):
    """What a command says as it refuses its input. It must have written no catalog."""

    def refuse(*words, status=2, **options):
        done = capped(*words, **options).finish()
        assert done.status == status and not Path("pumps.duckdb").exists(), done.output[:500]
        return done.output

    return refuse


@pytest.fixture
def file(tmp_path):
    """Writes text or bytes, and with `size` fills the file up with zeros that take no room."""

    def write(content, name="input", size=None):
        with (tmp_path / name).open("wb") as stream:
            stream.write(content if isinstance(content, bytes) else content.encode())
            stream.truncate(size)
        return name

    return write
