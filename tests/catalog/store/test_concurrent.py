"""Of several programs or threads on one catalog, each succeeds, or waits and then says why not."""

import signal
import threading
import time

import pytest
from processes import Process, command, linux

import pumpsel

pytestmark = linux
# Stands still inside the import's transaction, and goes on at SIGUSR1.
HOLDING = """
import signal
from pumpsel.catalog.store import transfer as store
signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGUSR1})
def holding(*arguments, insert=store.insert):
    insert(*arguments)
    print("holding", flush=True)
    signal.sigwait({signal.SIGUSR1})
store.insert = holding
"""
IMPATIENT = "from pumpsel.catalog.store import connection; connection.LOCK_WAIT = 0.2"
# Says when it has found the catalog locked.
WAITING = """
import time
from pumpsel.catalog.store import connection
connection.LOCK_WAIT = 120
def pause(seconds, sleep=time.sleep):
    print("waiting", flush=True)
    time.sleep = sleep
time.sleep = pause
"""


@pytest.mark.parametrize("exists", [True, False])
def test_imports_and_queries_at_once(old, tmp_path, parabolas, shutoffs, exists):
    path, before = old if exists else tmp_path / "new.duckdb", set(shutoffs(old))
    racing = [Process("import", parabolas("BOTH", name), "--db", path) for name in ("A", "B")]
    while any(process.running() for process in racing):
        seen = {model.model for model in pumpsel.Catalog(path).models().models} - before
        assert seen in (set(), {"BOTH", "A"}, {"BOTH", "B"}, {"BOTH", "A", "B"})
        time.sleep(0.2)
    assert [process.finish().status for process in racing] == [0, 0]
    assert set(shutoffs(path)) - before == {"BOTH", "A", "B"}


def test_imports_from_threads(old, parabolas, shutoffs):
    before, files = set(shutoffs(old)), [parabolas("BOTH", f"T{at}") for at in range(4)]
    threads = [threading.Thread(target=pumpsel.Catalog(old).import_files, args=(file,)) for file in files]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert set(shutoffs(old)) - before == {"BOTH", "T0", "T1", "T2", "T3"}


def test_during_an_import_others_wait_or_name_it(old, parabolas, shutoffs):
    before = set(shutoffs(old))
    holder = Process("import", parabolas("FIRST"), "--db", old, before=HOLDING)
    assert "holding" in holder.next_output()
    try:
        for words in (["catalog", "list"], ["import", parabolas("REFUSED")]):
            done = command(*words, "--db", old, before=IMPATIENT)
            assert done.status == 2 and f"(PID {holder.pid})" in done.output
        patient = [
            Process(*words, "--db", old, before=WAITING)
            for words in (["catalog", "show", "FIRST"], ["import", parabolas("SECOND")])
        ]
        for process in patient:
            assert "waiting" in process.next_output()
    finally:
        holder.signal(signal.SIGUSR1)
    assert [process.finish().status for process in (holder, *patient)] == [0, 0, 0]
    assert set(shutoffs(old)) - before == {"FIRST", "SECOND"}
