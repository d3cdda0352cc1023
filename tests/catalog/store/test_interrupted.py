"""An import or a first run that is killed, interrupted or meets a full disk is whole or absent."""

import errno
import os
import signal
import sys
import time

import duckdb
import pytest
from processes import KILLED_AT_THE_LIMIT, Process, command, linux, signalling

import pumpsel
from pumpsel.catalog.store.faults import explain, log_of

if sys.platform != "linux":  # the cases name signals that Windows lacks
    pytest.skip(linux.kwargs["reason"], allow_module_level=True)
KIB = 1024
STOPPED = {signal.SIGKILL: -signal.SIGKILL, signal.SIGINT: 130}


def numbered(count):
    return ["PARABOLA", *(f"N{at}" for at in range(1, count))]


def imported(before, names):
    return before | {name: 30 + at / 997 for at, name in enumerate(names)}


def home(folder):
    return {"PUMPSEL_DB": None, "XDG_DATA_HOME": folder}


@pytest.mark.parametrize("number", STOPPED)
@pytest.mark.parametrize("after", ["_delete", "insert"])
def test_an_import_stopped_inside_its_transaction_changes_nothing(old, parabolas, shutoffs, after, number):
    before, file = shutoffs(old), parabolas(*numbered(2))
    done = command("import", file, "--db", old, before=signalling(f"pumpsel.catalog.store.transfer.{after}", number))
    assert done.status == STOPPED[number] and shutoffs(old) == before
    pumpsel.Catalog(old).import_files(file)
    assert shutoffs(old) == pytest.approx(imported(before, numbered(2)))


@pytest.mark.parametrize("number", STOPPED)
def test_an_import_stopped_as_its_log_appears_is_whole_or_absent(old, parabolas, shutoffs, number):
    before = shutoffs(old)
    process = Process("import", parabolas(*numbered(2000)), "--db", old)
    while process.running() and not log_of(old).exists():
        time.sleep(0.001)
    process.signal(number)
    process.finish()
    assert shutoffs(old) in (before, pytest.approx(imported(before, numbered(2000))))


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize(
    ("models", "room", "whole"),
    [
        pytest.param(100, 0, False, id="start of the log"),
        pytest.param(100, 40 * KIB, False, id="middle of the log"),
        pytest.param(100, 150 * KIB, True, id="start of the checkpoint"),
        pytest.param(100, 1400 * KIB, True, id="middle of the checkpoint"),
        pytest.param(12_000, 1400 * KIB, False, id="rows that are too many for the log"),
    ],
)
def test_the_disk_fills_in_each_phase_of_an_import(old, parabolas, shutoffs, models, room, whole, killed):
    before, file = shutoffs(old), parabolas(*numbered(models))
    done = command("import", file, "--db", old, limits={"FSIZE": room}, before=KILLED_AT_THE_LIMIT * killed)
    assert done.status == (-signal.SIGXFSZ if killed else 0 if whole else 2)
    assert ("the disk is full" in done.output) == (done.status == 2)
    assert not whole or log_of(old).stat().st_size, "the checkpoint did not fail"
    expected = imported(before, numbered(models)) if whole else before
    assert shutoffs(old) == pytest.approx(expected)
    assert pumpsel.Catalog(old).remove("OIL") and not log_of(old).exists()
    assert shutoffs(old) | {"OIL": before["OIL"]} == pytest.approx(expected)


@pytest.mark.parametrize("room", [0, 10 * KIB, 40 * KIB, 300 * KIB, 1000 * KIB])
def test_the_disk_fills_in_each_phase_of_a_new_catalog(tmp_path, parabolas, room):
    done = command("import", parabolas(*numbered(100)), "--db", tmp_path / "new/pumps.duckdb", limits={"FSIZE": room})
    assert done.status == 2 and "pumps.duckdb: the disk is full" in done.output
    assert list((tmp_path / "new").iterdir()) == []


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"limits": {"FSIZE": 500 * KIB}}, 2),
        ({"limits": {"FSIZE": 500 * KIB}, "before": KILLED_AT_THE_LIMIT}, -signal.SIGXFSZ),
        *(
            ({"before": signalling("pumpsel.catalog.store.transfer.insert", number)}, STOPPED[number])
            for number in STOPPED
        ),
    ],
    ids=["full disk", "killed in a write", "killed", "Ctrl-C"],
)
def test_a_first_run_that_is_stopped_leaves_no_catalog(tmp_path, options, status):
    done = command("catalog", "list", env=home(tmp_path), **options)
    assert done.status == status and ("the disk is full" in done.output) == (status == 2)
    left = [path.name[:9] for path in (tmp_path / "pumpsel").iterdir()]
    assert left == ([".pumpsel-"] if status < 0 else [])


def test_two_first_runs_after_a_killed_one_make_one_catalog(tmp_path, shutoffs):
    command(
        "catalog",
        "list",
        env=home(tmp_path),
        before=signalling("pumpsel.catalog.store.transfer.insert", signal.SIGKILL),
    )
    racing = [Process("catalog", "list", env=home(tmp_path)) for _ in range(2)]
    assert [process.finish().status for process in racing] == [0, 0]
    path = tmp_path / "pumpsel/catalog.duckdb"
    assert len(pumpsel.Catalog(path).models("Pedrollo").models) == 9 and "11H" in shutoffs(path)


def test_no_space_left_is_told_as_a_full_disk(tmp_path):
    """A limit on the size of files gives EFBIG, so ENOSPC comes from the device that always gives it."""
    (link := tmp_path / "full").symlink_to("/dev/full")  # DuckDB removes a file that it fails to write
    with pytest.raises(duckdb.Error, match=os.strerror(errno.ENOSPC)) as of_duckdb, duckdb.connect() as opened:
        opened.execute(f"COPY (FROM range(9)) TO '{link}' (FORMAT parquet, USE_TMP_FILE false)")
    for error in (of_duckdb.value, OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))):
        assert "the disk is full" in str(explain(tmp_path, error))
