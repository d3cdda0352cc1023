"""Every command that writes a file: it appears whole or not at all, and never in the place of an input."""

import shlex
import shutil
import signal
import stat
from pathlib import Path

import pytest
from processes import KILLED_AT_THE_LIMIT, command, linux

from pumpsel.catalog.store.faults import log_of
from pumpsel.cli.main import cli
from pumpsel.core.errors import InputError
from pumpsel.core.files import DATA, replacing

pytestmark = linux
ROOT = Path(__file__).resolve().parents[3]
PIPES, NETWORK, CATALOG = ["main.toml"], ["two-tanks.toml", "two-tanks.inp"], ["pumps.duckdb"]
WRITERS = {
    # the command line, which ends in its output: the files that it reads
    "batch duties.csv -o out.csv": ["duties.csv", "tables/iec-motors.csv", *CATALOG],
    "batch duties.csv -o out.xlsx": [],
    "catalog export -o out.csv": CATALOG,
    "catalog export -o out.parquet": [],
    "catalog export -o out.xlsx": [],
    "check MAIN main.toml --plot out.svg": PIPES + CATALOG,
    "curve MAIN --plot out.png": CATALOG,
    "datasheet MAIN main.toml -o out.html": PIPES + CATALOG,
    "diagnose main.toml -o out.html": PIPES + CATALOG,
    "diagnose main.toml --plot out.svg": PIPES + CATALOG,
    "digitize chart.pdf -o out.csv": ["chart.pdf", "chart.pdf.toml"],
    "digitize chart.pdf -o table.csv --overlay out.png": ["chart.pdf", "chart.pdf.toml"],
    "import 'folder/*.csv' --dry-run --preview out.png": ["folder/traces.csv", "folder/traces.csv.toml", *CATALOG],
    "offers main.toml --form offers.xlsx -o out.xlsx": [*PIPES, "offers.xlsx"],
    "pipeline epanet two-tanks.toml --pump MAIN -o out.inp": NETWORK + CATALOG,
    "pipeline size main.toml --plot out.svg": PIPES + CATALOG,
    "pipeline sump main.toml --plot out.svg": PIPES + CATALOG,
    "pipeline surge main.toml --plot out.svg": PIPES + CATALOG,
    "requisition main.toml -o out.xlsx": PIPES,
    "select main.toml --plot out.pdf": PIPES + CATALOG,
    "select main.toml -o out.xlsx": PIPES + CATALOG,
    "system main.toml --plot out.svg": PIPES,
}
READ_ONLY = ("--db", "--corrections", "--form", "--from")
"""Options that name a file and are no output."""
STUDIES = """
[cost]
energy_price = 0.1
[sizing]
efficiency = 0.7
option = [{ diameter = "200 mm", price_per_m = 100 }, { diameter = "250 mm", price_per_m = 130 }]
[installed]
flow = "200 m3/h"
head = "40 m"
speed = "1450 rpm"
reading = [{ flow = "180 m3/h" }]
"""


@pytest.fixture
def folder(old, tmp_path):
    copies = {name: f"examples/{name}" for name in ("chart.pdf", "offers.xlsx", *NETWORK)}
    copies |= {f"folder/{name}": f"examples/import/{name}" for name in ("traces.csv", "traces.csv.toml")}
    for name, source in (copies | {"tables/iec-motors.csv": DATA / "reference/iec-motors.csv"}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(ROOT / source, tmp_path / name)
    (tmp_path / "main.toml").write_text(
        (ROOT / "tests/catalog/store/data/format-1.toml").read_text("utf-8") + STUDIES, "utf-8"
    )
    (tmp_path / "duties.csv").write_text("tag,flow [m3/h],head [m]\nP-1,100,40\n", "utf-8")
    (tmp_path / "chart.pdf.toml").write_text('manufacturer = "Example"', "utf-8")
    return tmp_path


def process(line, folder, **options):
    return command(
        *shlex.split(line), cwd=folder, env={"PUMPSEL_DB": CATALOG[0], "PUMPSEL_TABLES": "tables"}, **options
    )


def everything(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != "table.csv"}


def test_every_option_that_names_an_output_is_tested():
    def options(group, words):
        for name in group.list_commands(None):
            if hasattr(inner := group.get_command(None, name), "list_commands"):
                yield from options(inner, f"{words}{name} ")
            for option in inner.params:
                if option.type.name == "path" and option.opts[0].startswith("-") and option.opts[0] not in READ_ONLY:
                    yield f"{words}{name} ", option.opts[0]

    found = list(options(cli, ""))
    tested = [
        (words, flag) for words, flag in found if any(w.startswith(words) and flag == w.split()[-2] for w in WRITERS)
    ]
    assert tested == found and len(found) >= 15


@pytest.mark.parametrize("line", [line for line, inputs in WRITERS.items() if inputs])
def test_no_input_is_overwritten_through_a_link(folder, line):
    output = folder / line.split()[-1]
    for name in WRITERS[line]:
        (output.hardlink_to if name.endswith((".toml", ".pdf")) else output.symlink_to)(folder / name)
        before, done = everything(folder), process(line, folder)
        assert done.status == 2 and "will not overwrite" in done.output, name
        assert everything(folder) == before
        output.unlink()


@pytest.mark.parametrize("line", WRITERS)
def test_a_full_disk_leaves_the_earlier_file(folder, line):
    (folder / line.split()[-1]).write_bytes(b"earlier")
    room = 50_000 if "--overlay" in line else 100  # the table is written first
    before, done = everything(folder), process(line, folder, limits={"FSIZE": room})
    failed = "a copy of the model" if "epanet" in line else f"{line.split()[-1]}: it"
    said = "the disk is full" if "offers" in line else f"{failed} cannot be written"  # offers go to a scratch catalog
    assert done.status == 2 and said in done.output
    assert everything(folder) == before


def test_a_kill_in_the_middle_of_a_write_leaves_the_earlier_file(folder):
    (folder / "out.csv").write_bytes(b"earlier")
    assert (
        process("catalog export -o out.csv", folder, limits={"FSIZE": 100}, before=KILLED_AT_THE_LIMIT).status
        == -signal.SIGXFSZ
    )
    assert (folder / "out.csv").read_bytes() == b"earlier"


@pytest.mark.parametrize("line", ["catalog export", "system main.toml --format json", "catalog list"])
def test_no_space_for_standard_output(folder, line):
    done = process(line, folder, before="import os; os.dup2(os.open('/dev/full', os.O_WRONLY), 1)")
    assert done.status == 2 and "No space left on device" in done.output


@pytest.mark.parametrize("name", ["other.duckdb", "pumps.duckdb.wal"])
def test_no_other_catalog_and_no_log_is_overwritten(folder, old, name):
    shutil.copyfile(old, folder / "other.duckdb")
    before, done = everything(folder), process(f"catalog export --format csv -o {name}", folder)
    assert done.status == 2 and "a catalog or its log" in done.output
    assert everything(folder) == before and not log_of(old).exists()


@pytest.mark.parametrize("locked", ["folder", "folder/traces.csv"])
def test_what_is_read_only_is_not_replaced(folder, locked):
    (folder / locked).chmod(0o555)
    before, done = everything(folder), process("catalog export -o folder/traces.csv", folder)
    assert done.status == 2 and "read-only" in done.output and everything(folder) == before


def test_a_replaced_file_keeps_its_mode_and_its_link(tmp_path):
    (file := tmp_path / "private.csv").touch(0o600)
    (link := tmp_path / "link.csv").symlink_to(file)
    with replacing(link) as scratch:
        scratch.write_bytes(b"new")
    assert (link.is_symlink(), file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (True, b"new", 0o600)


@pytest.mark.parametrize("name", ["loop.csv", "x" * 300, "a\0b", "missing/a.csv", "."])
def test_a_name_that_cannot_be_written_gets_a_message(tmp_path, name):
    (tmp_path / "loop.csv").symlink_to("loop.csv")
    with pytest.raises(InputError, match=r"[Nn]ame (another place|a file)"), replacing(tmp_path / name) as scratch:
        scratch.touch()
