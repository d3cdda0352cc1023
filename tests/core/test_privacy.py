"""The libraries that can report to their makers, or download, are kept from it."""

import os
import subprocess
import sys
from unittest.mock import MagicMock

import pytest

import pumpsel
from pumpsel.catalog.store.connection import open_database

# A stand-in tells what the real library would have met, and cannot send anything if this test fails.
STAND_IN = """
import os
from unittest.mock import Mock
print("loaded with", os.environ["ORT_DISABLE_TELEMETRY"])
SessionOptions = Mock
def disable_telemetry_events(): print("switched off")
def InferenceSession(*arguments, **options): print("started")
"""


def test_onnxruntime_is_silenced_before_it_loads_and_before_it_runs(tmp_path):
    pytest.importorskip("cv2")
    (tmp_path / "onnxruntime.py").write_text(STAND_IN, "utf-8")
    code = (
        f"import sys; sys.path.insert(0, {str(tmp_path)!r})\n"
        "from pumpsel.importers.charts.page.picture import ocr; ocr._session('rec')\n"
        "print('rapidocr' in sys.modules)"  # whose own reader downloads models
    )
    env = os.environ | {"ORT_DISABLE_TELEMETRY": "0"}
    said = subprocess.check_output([sys.executable, "-P", "-c", code], env=env, text=True)
    assert said.splitlines() == ["loaded with 1", "switched off", "started", "False"]


def test_duckdb_fetches_no_extension():
    with open_database() as connection:
        query = "SELECT current_setting('autoinstall_known_extensions'), current_setting('autoload_known_extensions')"
        assert connection.execute(query).fetchall() == [(False, False)]


@pytest.mark.filterwarnings("ignore:Using `httpx`")
def test_the_server_traces_no_request_where_opentelemetry_is_set_up(tmp_path, monkeypatch):
    fastapi = pytest.importorskip("fastapi")
    pytest.importorskip("fastapi.telemetry")
    from fastapi.testclient import TestClient

    from pumpsel.web.app import create_app

    provider = MagicMock()
    monkeypatch.setattr("opentelemetry.trace.get_tracer_provider", lambda: provider)
    ours = create_app(pumpsel.Catalog(tmp_path / "pumps.duckdb"), 8000)
    assert TestClient(ours, base_url="http://127.0.0.1:8000").get("/").status_code == 200
    assert not provider.mock_calls
    TestClient(fastapi.FastAPI()).get("/")
    assert provider.mock_calls
