"""What import-linter cannot see."""

import ast
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = sorted(path.parent.name for path in ROOT.glob("*/__init__.py") if path.parent.name != "pumpsel")
SOURCES = [path for folder in FOLDERS for path in sorted((ROOT / folder).rglob("*.py"))]


@pytest.fixture(scope="module")
def imports():
    """Each import statement of the source, with its file."""
    nodes = ((path, node) for path in SOURCES for node in ast.walk(ast.parse(path.read_bytes())))
    return [(path, node) for path, node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]


def test_every_folder_is_installed():
    mapped = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["package-dir"]
    assert sorted(mapped.values()) == sorted([*FOLDERS, "data", "examples", "pumpsel"])


def test_only_the_front_ends_import_the_public_api(imports):
    def imports_it(node, depth):
        if isinstance(node, ast.Import):
            return any(alias.name.split(".")[0] == "pumpsel" for alias in node.names)
        return (node.level, node.module) == (depth, None) or (node.level == 0 and node.module.startswith("pumpsel"))

    importers = {
        path.relative_to(ROOT).parts[0] for path, node in imports if imports_it(node, len(path.relative_to(ROOT).parts))
    }
    assert importers == {"cli", "web"}


def test_every_imported_library_is_declared(imports):
    """One that merely happens to be installed here would be missing for a user."""

    def names(requirements):
        return {canonicalize_name(Requirement(line).name) for line in requirements}

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [lines for extra, lines in project["optional-dependencies"].items() if extra not in ("test", "dev")]
    declared = set().union(*map(names, [project["dependencies"], *extras]))
    declared |= {"markupsafe", "pydantic", "sqlalchemy", "starlette"}  # what Jinja, SQLModel and FastAPI are built on
    imported = {
        name.partition(".")[0]
        for _, node in imports
        if not getattr(node, "level", 0)
        for name in ([alias.name for alias in node.names] if isinstance(node, ast.Import) else [node.module])
    }
    sources = metadata.packages_distributions()
    libraries = imported - sys.stdlib_module_names
    assert [name for name in sorted(libraries) if not names(sources.get(name, [name])) & declared] == []
