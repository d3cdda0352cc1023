import os
import signal
import subprocess
import sys
import time

import pytest

from pumpsel.core.worker import CrashError, OvergrownError, Worker


@pytest.fixture
def worker():
    yield (worker := Worker())
    worker.close()


def test_results_and_errors_come_back_from_one_other_process(worker):
    pid = worker.call(60, os.getpid)
    assert pid != os.getpid() and worker.call(60, print, "noise") is None and worker.call(60, divmod, 7, 2) == (3, 1)
    with pytest.raises(ZeroDivisionError):
        worker.call(60, divmod, 7, 0)
    assert worker.call(60, os.getpid) == pid


def test_nothing_waits_on_the_standard_input(worker):
    """A read of it that is pending would keep numpy from loading on Windows."""
    assert worker.call(20, os.read, 0, 1) == b""
    assert worker.call(60, eval, "int(__import__('numpy').arange(4).sum())", {}) == 6


def test_a_block_that_outgrows_its_memory_ends_the_worker(worker):
    pytest.importorskip("psutil")
    code = (
        "import time; from pumpsel.core.worker import growing_at_most\n"
        "with growing_at_most(50 << 20): held = b'x' * ({} << 20); time.sleep({})\n"
        "later = b'x' * (100 << 20); time.sleep(0.1)"
    )
    assert worker.call(60, exec, code.format(10, 0.1), {}) is None
    with pytest.raises(OvergrownError):
        worker.call(60, exec, code.format(100, 30), {})


def test_a_crash_or_a_hang_costs_only_its_own_call(worker):
    with pytest.raises(CrashError):
        worker.call(60, os._exit, 3)
    with pytest.raises(TimeoutError):
        worker.call(0.1, time.sleep, 600)
    assert worker.call(60, abs, -1) == 1


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
def test_a_busy_worker_ends_when_its_caller_is_killed(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    busy = f"import time; held = open({str(pipe)!r}, 'w'); time.sleep(100); print('alive', file=held, flush=True)"
    code = "import sys; from pumpsel.core.worker import Worker; Worker().call(200, exec, sys.argv[1], {})"
    with subprocess.Popen([sys.executable, "-P", "-c", code, busy]) as caller, pipe.open(encoding="utf-8") as held:
        caller.send_signal(signal.SIGKILL)
        assert held.read() == ""
