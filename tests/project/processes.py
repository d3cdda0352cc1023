"""Runs the command line in real processes, forked from one that has loaded the libraries, so that each starts at once.

Every process is an ordinary user's: one that root starts gives up the right to ignore file modes.
"""

import contextlib
import ctypes
import multiprocessing
import os
import signal
import sys
from typing import NamedTuple

import pytest

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs fork, signals, resource limits and capabilities")

_LOADED = [
    "pytest",
    "pumpsel.catalog.store.schema",
    "pumpsel.cli.main",
    "pumpsel.importers.duties.reading",
    "pumpsel.importers.ingest",
    "pumpsel.pipeline.surge",
    "pumpsel.reports.charts.studies",
    "pumpsel.reports.terminal.screen",
    "pumpsel.selector.select",
    "matplotlib.backends.backend_agg",
    "matplotlib.figure",
]
_PATIENCE = 300

KILLED_AT_THE_LIMIT = "import signal; signal.signal(signal.SIGXFSZ, signal.SIG_DFL)"
"""Code for `before`. Past a limit on the size of files a write fails; with this, it kills the process instead."""


class Done(NamedTuple):
    status: int
    """The exit status, or minus the signal that ended the process."""
    output: str
    """Both streams, with each run of white space as one space."""


class Process:
    """`limits` are by the names of `resource` without RLIMIT_. `before` is code to run before the command."""

    def __init__(self, *words, cwd=None, env=None, limits=None, before=""):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does, before it loads numpy
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_LOADED)
        self._output, writer = context.Pipe(duplex=False)
        arguments = (writer, list(map(str, words)), cwd, os.environ | (env or {}), limits or {}, before)
        self._process = context.Process(target=_serve, args=arguments, daemon=True)
        self._process.start()
        writer.close()
        self.pid = self._process.pid

    def running(self):
        return self._process.is_alive()

    def signal(self, number):
        with contextlib.suppress(ProcessLookupError):
            if self.running():
                os.kill(self.pid, number)

    def next_output(self):
        assert self._output.poll(_PATIENCE)
        return os.read(self._output.fileno(), 1 << 16).decode()

    def finish(self):
        pieces = []
        while self._output.poll(_PATIENCE) and (piece := os.read(self._output.fileno(), 1 << 16)):
            pieces.append(piece)
        self._process.join(10)
        hung = self.running()
        self._process.kill()
        self._output.close()
        output = b"".join(pieces).decode(errors="replace")
        assert not hung and "Traceback" not in output, output[-3000:]
        return Done(self._process.exitcode, " ".join(output.split()))


def command(*words, **options):
    return Process(*words, **options).finish()


def signalling(function, number):
    """Code for `before`: the process sends itself a signal just after the first call of `function`, a dotted name."""
    module, _, name = function.rpartition(".")
    return f"""
import importlib, os
owner = importlib.import_module({module!r})
original = owner.{name}
def signalling(*arguments, **keywords):
    original(*arguments, **keywords)
    os.kill(os.getpid(), {int(number)})
owner.{name} = signalling
"""


def _serve(output, words, cwd, env, limits, before):
    import resource

    from pumpsel.cli.main import main

    for stream in (1, 2):
        os.dup2(output.fileno(), stream)
    sys.stdout, sys.stderr = (os.fdopen(stream, "w", encoding="utf-8") for stream in (1, 2))
    os.chdir(cwd or ".")
    os.environ.clear()
    os.environ.update({name: str(value) for name, value in env.items() if value is not None})
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a run in the background hands down an ignored Ctrl-C
    _drop_capabilities()
    sys.dont_write_bytecode = True  # a limit on the size of files would cut it short
    for name, value in ({"CORE": 0} | limits).items():
        resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (value, value))
    sys.argv[1:] = words
    exec(before, {})
    main()


def _drop_capabilities():
    """Unlike a change of user, this leaves an interpreter in root's home readable. See capset(2)."""
    version_3_of_this_thread, none = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
    if ctypes.CDLL(None, use_errno=True).capset(version_3_of_this_thread, none):
        raise OSError(ctypes.get_errno(), "capset")
