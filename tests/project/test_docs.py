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
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = {path.name: path for path in [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *MANUAL]}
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


def run_example(block):
    """A command must succeed unless it ends in `# exits with N`, and print the parts between `...` in their order."""
    for line, shown in re.findall(
        r"^\$ (pumpsel (?!serve).*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", ""), re.MULTILINE
    ):
        result = CliRunner().invoke(cli, shlex.split(line, comments=True)[1:], catch_exceptions=False)
        stated = re.search(r"# exits with (\d+)$", line)
        assert result.exit_code == (int(stated[1]) if stated else 0), f"{line}\n{result.output}"
        printed = " ".join(result.output.split())
        for part in re.split(r"^\.\.\.$", shown, flags=re.MULTILINE):
            if part := " ".join(part.split()):
                assert part in printed, f"{line}\n{result.output}"
                printed = printed.partition(part)[2]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_console_examples_print_what_the_page_shows(page, checkout):
    for block in blocks(page, "console"):
        run_example(block)


@pytest.mark.parametrize(
    "block",
    [
        '$ pumpsel check 150-315 --flow "400 m3/h" --head "900 m"\n',
        "$ pumpsel catalog show 11H  # exits with 1\n",
        "$ pumpsel system examples/transfer.toml\nFlow 91.0 m³/h\n",
        "$ pumpsel system examples/transfer.toml\nSystem curve\n...\nLosses at the duty flow\n",
    ],
)
def test_an_example_with_another_status_or_output_is_caught(block, checkout):
    with pytest.raises(AssertionError):
        run_example(block)


def test_the_tutorial_shows_the_project_that_it_runs():
    assert blocks("tutorial.md", "toml") == [(ROOT / "examples" / "transfer.toml").read_text(encoding="utf-8")]


@pytest.mark.parametrize("page", [page for page in PAGES if page in ("README.md", "api.md", "datasheets.md")])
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
        check.name for check in CHECKS if f"- `{check.name}`: " not in TEXT["selection.md"] + TEXT["wells.md"]
    ] == []


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(path):
    found = re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', path.read_text(encoding="utf-8"))
    return [((path.parent / file).resolve() if file else path, anchor) for file, anchor in found]


def test_links_lead_to_a_file_and_a_heading():
    assert [
        (path.name, target.name, anchor)
        for path in PAGES.values()
        for target, anchor in links(path)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ] == []


def test_every_page_is_in_the_index_and_the_site():
    assert len({path.name for path in MANUAL}) == len(MANUAL), "these tests tell pages by their names"
    index, site = PAGES["index.md"], (ROOT / "mkdocs.yml").read_text(encoding="utf-8")
    assert set(MANUAL) - {target for target, _ in links(index)} == {index}
    assert [path for path in MANUAL if f" {path.relative_to(index.parent).as_posix()}\n" not in site] == []
