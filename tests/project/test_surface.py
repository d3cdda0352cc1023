import pytest
from surface import kept, pinned, surface

import pumpsel


def test_nothing_public_has_gone_or_changed():
    assert sorted(pinned() - kept(surface())) == []


def test_an_argument_may_gain_a_default_but_not_lose_or_change_one():
    assert "python f(1: file)" in kept({"python f(1: file=None)"})
    assert "python f(1: file=None)" not in kept({"python f(1: file)", "python f(1: file='a')"})


def test_nothing_became_public_unnoticed():
    assert sorted(surface() - pinned()) == [], "if these are meant to stay for ever, run tests/project/surface.py"


def test_completion_lists_the_public_names_before_they_are_loaded():
    assert dir(pumpsel) == sorted(pumpsel.__all__)


def test_a_path_in_place_of_a_project_or_a_catalog_says_how_to_open_it():
    project = pumpsel.Project.load("examples/acid-water.toml")
    with pytest.raises(pumpsel.InputError, match=r"Project\.load"):
        pumpsel.select("examples/acid-water.toml", pumpsel.Catalog("unused.duckdb"))
    with pytest.raises(pumpsel.InputError, match=r"Catalog\(path\)"):
        pumpsel.select(project, "unused.duckdb")
