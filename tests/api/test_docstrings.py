"""Every public name explains itself, and every example in a docstring runs."""

import doctest
import importlib
import inspect
from pathlib import Path

import pytest
from surface import MEMBERS

import pumpsel

ROOT = Path(__file__).resolve().parents[2]
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removeprefix("pumpsel.").removesuffix(".__init__")
    for package in sorted(ROOT.glob("*/__init__.py"))
    for path in sorted(package.parent.rglob("*.py"))
    if b">>> " in path.read_bytes()
]
PUBLIC = {name: getattr(pumpsel, name) for name in pumpsel.__all__}
PUBLIC |= {f"{name}.{each}": getattr(PUBLIC[name], each) for name, members in MEMBERS.items() for each in members}


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_docstring_examples(name):
    result = doctest.testmod(importlib.import_module(f"pumpsel.{name}"))
    assert (result.failed, result.attempted > 0) == (0, True)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_and_explains_each_parameter(name):
    thing = PUBLIC[name]
    text = (pumpsel.Catalog if name == "Catalog.__init__" else thing).__doc__ or ""
    prose, _, example = text.partition(">>> ")
    assert prose.strip()
    assert example or isinstance(thing, property)
    if inspect.isroutine(thing):
        assert [each for each in inspect.signature(thing).parameters if f"`{each}`" not in f"`self` {prose}"] == []
