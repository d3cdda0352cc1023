"""A missing extra is named with a command that works for the way in which pumpsel was installed."""

import importlib.util
import json
import shlex
import sys
from importlib import metadata

import pytest

from pumpsel.core.extras import missing_extra

ABSENT = ModuleNotFoundError("No module named 'CoolProp'")
METADATA = """Name: pumpsel
Requires-Dist: numpy>=2
Requires-Dist: CoolProp>=7; extra == "liquids"
Requires-Dist: other; sys_platform == "darwin" and extra == "liquids"
Requires-Dist: fastapi; extra == "web"
"""


@pytest.fixture
def command(tmp_path, monkeypatch):
    """The words of the cure, for an install whose direct_url.json (PEP 610) says `origin`."""

    def words(origin, error=ABSENT, pip=True):
        (record := tmp_path / "pumpsel-0.1.0.dist-info").mkdir()
        (record / "METADATA").write_text(METADATA, encoding="utf-8")
        (record / "direct_url.json").write_text(json.dumps(origin), encoding="utf-8")
        with monkeypatch.context() as patch:
            patch.setattr(metadata, "distribution", lambda name: metadata.PathDistribution(record))
            patch.setattr(importlib.util, "find_spec", lambda name: pip or None)
            patch.setattr(sys, "executable", "/my env/python")
            patch.setattr(sys, "platform", "linux")
            return shlex.split(missing_extra("liquids", error).partition(" with: ")[2])

    return words


PIP = ["/my env/python", "-m", "pip", "install"]


@pytest.mark.parametrize(("editable", "flags"), [(False, []), (True, ["--editable"])])
def test_a_folder_is_installed_as_it_was(command, tmp_path, editable, flags):
    (folder := tmp_path / "bombas año 2").mkdir()
    (folder / "pyproject.toml").touch()
    assert command({"url": folder.as_uri(), "dir_info": {"editable": editable}}) == [*PIP, *flags, f"{folder}[liquids]"]


def test_an_environment_without_pip_is_told_to_use_uv(command, tmp_path):
    (wheel := tmp_path / "pumpsel-0.1.0-py3-none-any.whl").touch()
    uv = ["uv", "pip", "install", "--python", "/my env/python"]
    assert command({"url": wheel.as_uri()}, pip=False) == [*uv, f"{wheel}[liquids]"]


def test_a_source_that_is_gone_gives_way_to_the_extras_libraries(command, tmp_path):
    assert command({"url": (tmp_path / "gone").as_uri()}) == [*PIP, "CoolProp>=7", 'other; sys_platform == "darwin"']


def test_a_library_that_cannot_be_loaded_is_installed_again(command):
    assert command({}, ImportError("DLL load failed"))[:5] == [*PIP, "--force-reinstall"]


def test_windows_gets_double_quotes_and_a_word_on_powershell(monkeypatch):
    monkeypatch.setattr("pumpsel.core.extras._install_command", lambda *_, **__: [r"C:\My Env\python.exe", "a>=1"])
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        told = missing_extra("liquids", ABSENT)
    assert told.endswith(r'(in PowerShell, put & in front) with: "C:\My Env\python.exe" "a>=1"')


@pytest.mark.parametrize("module", ["cv2", "onnxruntime"])
def test_a_picture_names_the_extra_when_its_reader_is_missing(tmp_path, monkeypatch, run, module):
    (tmp_path / f"{module}.py").write_text(f"raise ModuleNotFoundError('No module named {module}')", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    told = " ".join(run(["digitize", "docs/images/page.png", "-o", str(tmp_path / "t.csv")], 1).output.split())
    assert f"needs the charts extra, which is not installed (No module named {module})" in told
    assert "damaged" not in told
