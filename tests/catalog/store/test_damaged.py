"""A damaged, foreign or read-only catalog gets a clear message from a real process, and keeps its bytes."""

import signal
import sqlite3

import duckdb
import pytest
from processes import KILLED_AT_THE_LIMIT, command, linux

import pumpsel
from pumpsel.catalog.store.faults import log_of

pytestmark = linux
HEADERS, BLOCK = 3 * 4096, 256 * 1024
SELECT = ["select", "--flow", "100 m3/h", "--head", "40 m"]
REMOVE = ["catalog", "remove", "OIL"]


def everything(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def sql(path, statement):
    with duckdb.connect(str(path)) as opened:
        opened.execute(statement)


def other_database(path, connect):
    path.unlink()
    (opened := connect(str(path))).execute("CREATE TABLE model (id INTEGER)")
    opened.close()


def cut(path, size):
    path.write_bytes(path.read_bytes()[:size])


def flip(path, at):
    data = bytearray(path.read_bytes())
    data[at] ^= 0x10
    path.write_bytes(data)


def flip_in_models(path):
    with duckdb.connect(str(path), read_only=True) as opened:
        (block,) = opened.sql("SELECT max(block_id) FROM pragma_storage_info('model')").fetchall()[0]
    flip(path, HEADERS + block * BLOCK + 64)


FOREIGN, DAMAGED = "is not a pumpsel catalog, and was left untouched", "is damaged, and was left untouched"
SPOILS = {
    "newer": (lambda path: sql(path, "UPDATE pumpsel SET format_version = 99"), "has format version 99, from a newer"),
    "other DuckDB": (lambda path: other_database(path, duckdb.connect), FOREIGN),
    "SQLite": (lambda path: other_database(path, sqlite3.connect), FOREIGN),
    "text": (lambda path: path.write_text("flow,head\n0,50\n100,40\n", "utf-8"), FOREIGN),
    "empty": (lambda path: cut(path, 0), FOREIGN),
    "cut in the header": (lambda path: cut(path, 100), DAMAGED),
    "cut in half": (lambda path: cut(path, path.stat().st_size // 2), DAMAGED),
    "a bit in the header": (lambda path: flip(path, 4096 + 9), DAMAGED),
    "a bit in a table": (flip_in_models, DAMAGED),
    "a table dropped": (lambda path: sql(path, "DROP TABLE attribute"), DAMAGED),
}


@pytest.mark.parametrize("kind", SPOILS)
def test_a_file_that_cannot_be_used_is_left_untouched(old, tmp_path, parabolas, kind):
    (spoil, problem), file = SPOILS[kind], parabolas("NEW")
    spoil(old)
    before = everything(tmp_path)
    for words in (SELECT, ["catalog", "export", "-o", tmp_path / "out.csv"], ["import", file], REMOVE):
        done = command(*words, "--db", old)
        assert done.status == 2 and f"{old} {problem}" in done.output, words
    assert everything(tmp_path) == before


def test_a_flipped_bit_in_any_block_is_refused_or_was_in_no_use(old, tmp_path, shutoffs):
    sound, expected, statuses = old.read_bytes(), shutoffs(old), set()
    del expected["OIL"]
    for at in range(HEADERS + BLOCK // 2, len(sound), BLOCK):
        old.write_bytes(sound)
        flip(old, at)
        before, done = everything(tmp_path), command(*REMOVE, "--db", old)
        statuses.add(done.status)
        if done.status:
            assert DAMAGED in done.output and everything(tmp_path) == before
        else:
            assert shutoffs(old) == expected
    assert statuses == {0, 2}


@pytest.mark.parametrize("locked", ["file", "folder", "both"])
def test_a_read_only_catalog_answers_and_is_not_written(old, tmp_path, parabolas, locked):
    file = parabolas("NEW")
    old.chmod(0o644 if locked == "folder" else 0o444)
    tmp_path.chmod(0o755 if locked == "file" else 0o555)
    before = everything(tmp_path)
    done = command(*SELECT, "--db", old)
    assert done.status == 0 and "PARABOLA" in done.output
    for words in (["import", file], REMOVE):
        done = command(*words, "--db", old)
        assert done.status == 2 and "the file or its folder is read-only" in done.output
    assert everything(tmp_path) == before


def test_no_catalog_is_made_in_a_read_only_folder(tmp_path, parabolas):
    file = parabolas("NEW")
    tmp_path.chmod(0o555)
    for words in (["import", file, "--db", tmp_path / "new.duckdb"], SELECT):
        done = command(*words, env={"PUMPSEL_DB": None, "XDG_DATA_HOME": tmp_path})
        assert done.status == 2 and "the file or its folder is read-only" in done.output
    assert list(tmp_path.iterdir()) == [file]


@pytest.fixture
def log(old, parabolas):
    """The log of an import of NEW that was killed after its commit."""
    done = command("import", parabolas("NEW"), "--db", old, limits={"FSIZE": 10_000}, before=KILLED_AT_THE_LIMIT)
    assert done.status == -signal.SIGXFSZ
    return log_of(old)


def test_a_query_reads_a_left_over_log_in_a_read_only_folder(old, log, tmp_path):
    for path in (old, log, tmp_path):
        path.chmod(0o555)
    before = everything(tmp_path)
    assert command("catalog", "show", "NEW", "--db", old).status == 0
    assert everything(tmp_path) == before


def test_a_damaged_log_is_named_with_a_cure_that_works(old, log, tmp_path, shutoffs):
    flip(log, log.stat().st_size - 3)
    before = everything(tmp_path)
    for words in (SELECT, REMOVE):
        done = command(*words, "--db", old)
        assert done.status == 2 and f"{log}, is damaged" in done.output and "Move the log away" in done.output
    assert everything(tmp_path) == before
    log.unlink()
    assert set(shutoffs(old)) == {"11H", "DROOP", "MAIN", "OIL", "PARABOLA", "TOO HIGH"}


def test_a_log_that_is_cut_short_adds_all_of_its_import_or_none(old, log, shutoffs):
    catalog, whole, added = old.read_bytes(), log.read_bytes(), []
    for size in range(len(whole), 0, -len(whole) // 8):
        old.write_bytes(catalog)
        log.write_bytes(whole[:size])
        assert command(*REMOVE, "--db", old).status == 0
        added.append(set(shutoffs(old)) ^ {"11H", "DROOP", "MAIN", "PARABOLA", "TOO HIGH"})
    assert added == [{"NEW"}] + [set()] * 7


def test_the_log_of_a_deleted_catalog_does_not_reach_a_new_one(old, log, parabolas, shutoffs):
    old.unlink()
    kept = log.read_bytes()
    assert command("import", parabolas("OTHER"), "--db", old).status == 0
    assert shutoffs(old) == {"OTHER": 30} and log.with_suffix(".wal-orphan").read_bytes() == kept


def test_a_catalog_in_memory_sees_a_change_that_is_only_in_the_log_behind_a_link(old, tmp_path):
    (link := tmp_path / "link.duckdb").symlink_to(old)
    catalog = pumpsel.Catalog(link)
    project = pumpsel.Project.from_dict({"duty": {"flow": "100 m3/h", "head": "40 m"}})

    def offered():
        return "PARABOLA" in [pump.model for pump in pumpsel.select(project, catalog).candidates]

    assert offered() and offered()
    assert command("catalog", "remove", "PARABOLA", "--db", link, limits={"FSIZE": 10_000}).status == 0
    assert log_of(old).exists() and not offered()
