"""A wrong argument gives an InputError in the words of Python."""

import copy
import inspect
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pumpsel
from pumpsel.core.arguments import in_python

DUTY = {"duty": {"flow": "360 m3/h", "head": "60 m"}}


def test_every_argument_of_every_function_refuses_a_wrong_type():
    project, catalog = pumpsel.Project.from_dict(DUTY), pumpsel.Catalog()
    pump = pumpsel.select(project, catalog).candidates[0]
    good = {"project": project, "model": "150-315", "pump": pump, "result": pump, "data": DUTY, "models": "none such"}
    good |= {"file": "out.png", "files": "in.csv", "duties": "in.csv", "forms": "in.xlsx", "path": "in.toml"}
    functions = [thing for name in pumpsel.__all__ if inspect.isfunction(thing := getattr(pumpsel, name))]
    functions += [pumpsel.Catalog, pumpsel.Project.load, pumpsel.Project.from_dict, pumpsel.system(project).to_frame]
    functions += [getattr(catalog, name) for name in ("import_files", "models", "show", "export", "remove", "audit")]
    for function in functions:
        parameters = inspect.signature(function).parameters
        needed = {name: good[name] for name, each in parameters.items() if each.default is each.empty}
        if function is pumpsel.datasheet:
            needed["file"] = "out.pdf"
        for name in parameters:
            for wrong in (object(), [object()], b"bytes", *([None] if name in needed else [])):
                with pytest.raises(pumpsel.InputError) as caught:
                    function(**needed | {name: wrong})
                assert caught.value.place == name, function


def test_numpy_values_and_iterators_are_as_good_as_plain_ones():
    project = pumpsel.Project.from_dict(DUTY)
    assert len(pumpsel.select(project, limit=np.int64(2)).candidates) == 2
    assert pumpsel.check("150-315", project, trim=np.True_, stages=1.0, others=None).pump.stages == 1
    for flows in (np.array([0.05, 0.1]), pd.Series([0.05, 0.1]), iter([0.05, "100 L/s"])):
        assert [point.flow_m3_s for point in pumpsel.curve("150-315", flows=flows).points] == pytest.approx([0.05, 0.1])


@pytest.mark.parametrize("stages", [0, 1.5, float("nan"), float("inf")])
def test_stages_are_a_whole_number(stages):
    with pytest.raises(pumpsel.InputError, match=r"^stages: .* whole number"):
        pumpsel.curve("150-315", stages=stages)


def test_python_names_the_argument_and_the_command_line_the_flag(run):
    with pytest.raises(pumpsel.InputError, match=r"^in_series: it needs others\.") as caught:
        pumpsel.check("150-315", pumpsel.Project.from_dict(DUTY), in_series=True)
    assert caught.value.place == "in_series"
    said = run('check 150-315 --flow "360 m3/h" --head "60 m" --in-series', 2).stderr
    assert "--in-series: it needs --with." in said


def test_a_project_that_is_called_like_a_catalog_says_how_to_read_one():
    with pytest.raises(pumpsel.InputError, match=r"Project\.load\(path\)"):
        pumpsel.Project("examples/transfer.toml")
    with pytest.raises(pumpsel.InputError, match=r"Project\.from_dict\(data\)"):
        pumpsel.Project(**DUTY)
    assert copy.copy(pumpsel.Project.from_dict(DUTY)).duty.flow == pytest.approx(0.1)


def test_an_unknown_model_points_to_the_list_in_python():
    with pytest.raises(pumpsel.InputError, match=r"Catalog\.models\(\) shows every model"):
        pumpsel.curve("150-351")


def test_the_cure_in_an_error_works_as_it_is_written(tmp_path):
    catalog = pumpsel.Catalog(tmp_path / "mine.duckdb")
    table = pd.DataFrame({"flow [m3/h]": [0, 40, 80, 120], "head [m]": [50, 48.4, 43.6, 35.6]})
    with pytest.raises(pumpsel.InputError, match=r'^settings\["sped"\]: there is no such key'):
        catalog.import_files(table, {"sped": "2900 rpm"})
    with pytest.raises(pumpsel.InputError, match=r"^skip_bad and force: "):
        catalog.import_files(table, skip_bad=True, force=True)
    with pytest.raises(pumpsel.InputError, match=r'overrides=\{"cost.energy_price": "0.12"\}\.$'):
        pumpsel.select(pumpsel.Project.from_dict(DUTY), rank_by="cost")
    priced = pumpsel.Project.from_dict(DUTY, overrides={"cost.energy_price": "0.12"})
    assert pumpsel.select(priced, rank_by="cost").candidates
    with pytest.raises(pumpsel.CatalogError, match=r"with Catalog\(path\)"):
        pumpsel.Catalog("examples/chart.pdf").models()


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        (
            "(--set stages=N, or --set type=multistage)",
            '(settings={"stages": "N"}, or settings={"type": "multistage"})',
        ),
        ("If not, give --set decimal.", 'If not, give settings["decimal"].'),
        ("give --set columns=NAME,NAME,...", 'give settings={"columns": "NAME,NAME,..."}'),
        ("Name a file with -o.", "Name a file with the file argument."),
        ("my--db and --force.csv and --forced", "my--db and --force.csv and --forced"),
    ],
)
def test_flags_become_arguments(flags, arguments):
    assert in_python(flags) == arguments


def test_the_version_is_the_package_s():
    declared = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    assert pumpsel.__version__ == declared["project"]["version"]
