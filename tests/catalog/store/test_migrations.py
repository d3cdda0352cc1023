"""A migration backs up first and is one transaction. Made-up steps stand in for those of later formats."""

import duckdb
import pytest
from processes import Process, command, linux

import pumpsel
from pumpsel.catalog.store import connection, migrations

TO_FORMAT_4 = """
import os, signal
from pumpsel.catalog.store import connection, migrations
connection.FORMAT_VERSION = 4
migrations.STEPS = {{2: lambda opened: opened.execute("UPDATE model SET material = 'new'"), 3: lambda opened: {}}}
"""
SOUND = TO_FORMAT_4.format('opened.execute("CREATE TABLE later (id INTEGER)")')


def state(path):
    """The format version, and how many models the first step has changed."""
    with duckdb.connect(str(path), read_only=True) as opened:
        return opened.sql(
            "SELECT format_version, (SELECT countif(material = 'new') FROM model) FROM pumpsel"
        ).fetchall()[0]


@linux
@pytest.mark.parametrize(
    ("last_step", "status"),
    [("os.kill(os.getpid(), signal.SIGKILL)", -9), ('opened.execute("FROM nothing")', 2)],
    ids=["killed", "failed"],
)
def test_a_stopped_migration_changes_nothing_and_is_taken_up_again(old, shutoffs, last_step, status):
    before, backups = shutoffs(old), [old.with_name(f"pumps.duckdb.{name}.bak") for name in ("v2", "v2-1")]
    assert command("catalog", "list", "--db", old, before=TO_FORMAT_4.format(last_step)).status == status
    assert state(old) == (2, 0) and shutoffs(backups[0]) == before
    racing = [Process("catalog", "list", "--db", old, before=SOUND) for _ in range(2)]
    assert [process.finish().status for process in racing] == [0, 0]
    assert state(old) == (4, 6) and set(old.parent.iterdir()) == {old, *backups}
    assert state(backups[1]) == (2, 0) and shutoffs(backups[1]) == before


@linux
def test_without_room_for_the_backup_nothing_is_migrated(old):
    before = old.read_bytes()
    done = command("catalog", "list", "--db", old, before=SOUND, limits={"FSIZE": 300_000})
    assert done.status == 2 and "the disk is full" in done.output
    assert old.read_bytes() == before and list(old.parent.iterdir()) == [old]


def test_catalogs_and_backups_have_the_layout_of_duckdb_1_0(tmp_path, parabolas, monkeypatch):
    """DuckDB's docs: the storage version follows the magic bytes, and is 64 for versions 0.9 to 1.1."""
    catalog = pumpsel.Catalog(tmp_path / "new.duckdb")
    for name in ("FIRST", "SECOND"):
        catalog.import_files(parabolas(name))
    monkeypatch.setattr(connection, "FORMAT_VERSION", 3)
    monkeypatch.setattr(migrations, "STEPS", {2: lambda opened: None})
    migrations.upgrade(tmp_path / "new.duckdb")
    for name in ("new.duckdb", "new.duckdb.v2.bak"):
        assert (tmp_path / name).read_bytes()[8:20] == b"DUCK" + (64).to_bytes(8, "little")


def test_every_earlier_format_has_its_step():
    assert sorted(migrations.STEPS) == list(range(1, connection.FORMAT_VERSION))
