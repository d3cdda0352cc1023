"""The docs cover the product, and their examples run."""

import re
import shlex
import shutil
from pathlib import Path

import click
import pytest
from click.testing import CliRunner
from surface import commands

import pumpsel
from pumpsel.cli.main import cli
from pumpsel.selector.checks import CHECKS

ROOT = Path(__file__).resolve().parents[2]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]}
TEXT = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", TEXT[page], re.DOTALL | re.MULTILINE)


@pytest.fixture
def checkout(tmp_path, monkeypatch, starter):
    """A copy of what examples may read, with a starter catalog of its own."""
    for folder in ("examples", "data", "docs", "tests/data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.setenv("PUMPSEL_DB", str(shutil.copy(starter, tmp_path / "starter.duckdb")))
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_console_examples_print_what_the_page_shows(page, checkout):
    for block in blocks(page, "console"):
        for line, shown in re.findall(
            r"^\$ (pumpsel (?!serve).*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", ""), re.MULTILINE
        ):
            result = CliRunner().invoke(cli, shlex.split(line, comments=True)[1:], catch_exceptions=False)
            assert result.exit_code < 2 or shown.startswith("Error"), f"{line}\n{result.output}"
            printed = " ".join(result.output.split())
            for part in re.split(r"^\.\.\.$", shown, flags=re.MULTILINE):
                assert " ".join(part.split()) in printed, f"{line}\n{result.output}"


@pytest.mark.parametrize("page", [page for page in PAGES if page in ("README.md", "api.md")])
def test_python_examples_run(page, checkout):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert names["selection"].candidates


def test_every_command_and_option_is_listed():
    rows = {line.split("`")[1]: line for line in TEXT["commands.md"].splitlines() if line.startswith("| `pumpsel ")}
    shared = TEXT["commands.md"].partition("## Shared options")[2]
    for path, command in commands():
        (row,) = (row for usage, row in rows.items() if f"{usage} ".startswith(f"{path} "))
        for option in command.params:
            if isinstance(option, click.Option):
                assert any(f"`{flag}" in row + shared or f" {flag} " in row for flag in option.opts), (
                    path,
                    option.opts,
                )


def test_every_public_name_and_check_is_described():
    assert [name for name in pumpsel.__all__ if not re.search(rf"`{name}\b", TEXT["api.md"])] == []
    assert [
        check.name for check in CHECKS if f"| `{check.name}` |" not in TEXT["selection.md"] + TEXT["wells.md"]
    ] == []


def test_links_lead_somewhere_and_every_page_is_linked():
    targets = {
        (PAGES[page].parent / link).resolve()
        for page, text in TEXT.items()
        for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", text)
    }
    assert [target for target in targets if not target.exists()] == []
    assert [page for page in PAGES if page != "README.md" and PAGES[page] not in targets] == []
