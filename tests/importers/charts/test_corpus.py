"""A fast part of the makers' documents, by the scorer that comes with them. `make bench` scores them all."""

import json
import runpy
import subprocess

import pytest
from click.testing import CliRunner

from pumpsel.cli.main import cli

CASES = [
    "altamira_kor4_p5",
    "dayton",
    "grundfos_cm_p4",
    "grundfos_cr_book_p28",
    "grundfos_ups40_p3",
    "infinity_p2",
    "ksb-amarex-d80-220",
    "ksb-nbc-table",
    "pedrollo-cp-coverage",
    "pedrollo_vxc_p3",
]


@pytest.mark.parametrize("name", CASES)
def test_document_is_read_rightly(real, name, monkeypatch):
    def in_this_process(words, env, **_):
        return CliRunner().invoke(cli, words[1:], env={"PUMPSEL_DB": env["PUMPSEL_DB"]}, catch_exceptions=False)

    judge, folder = runpy.run_path(str(real.parent / "score"))["judge"], real / "documents"
    (case,) = [each for each in json.loads((folder / "list.json").read_text(encoding="utf-8")) if each["id"] == name]
    monkeypatch.setattr(subprocess, "run", in_this_process)
    outcome, _, why = judge(case, folder)
    assert (outcome, why) == ("right", [])
