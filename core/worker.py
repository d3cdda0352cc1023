"""Calls functions in a process of their own, for native libraries that can crash or never return."""

import atexit
import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from typing import IO, Any, TypeVar

T = TypeVar("T")

_OVERGROWN = 86
"""The exit status of a process that `growing_at_most` has ended."""
_WATCH_SECONDS = 0.01
"""Unpacking fills some 10 MB in this time."""
_IN_WORKER = "_PUMPSEL_WORKER"


class CrashError(Exception):
    """The process ended without an answer."""


class OvergrownError(CrashError):
    """The process took more memory than `growing_at_most` allowed."""


@contextlib.contextmanager
def growing_at_most(size: int) -> Iterator[None]:
    """In a worker, end the process if the block takes more than `size` bytes. Elsewhere it does nothing.

    It is watched from a thread, since Windows and macOS have no such resource limit. That sees into native code which
    lets other threads run, as all does that is called through ctypes.
    """
    if _IN_WORKER not in os.environ:
        yield
        return
    import psutil

    process, done = psutil.Process(), threading.Event()
    ceiling = process.memory_info().rss + size

    def watch() -> None:
        while not done.wait(_WATCH_SECONDS):
            if process.memory_info().rss > ceiling:
                os._exit(_OVERGROWN)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()


class Worker:
    """One process, started by the first call and kept for later ones. It ends with the program that started it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._answers: queue.Queue[Any] = queue.Queue()
        self._owner = os.getpid()
        self._turn = threading.Lock()

    def call(self, seconds: float, function: Callable[..., T], *arguments: object) -> T:
        """What `function` returns or raises. It, its arguments and its result must pickle, and paths be absolute.

        Raises CrashError, or TimeoutError after `seconds`. The next call then gets a new process.
        """
        with self._turn:
            try:
                answer = self._ask(seconds, (function, arguments))
            except BaseException:
                self.close()  # or its answer would be taken for that of the next call
                raise
        result: T
        result, error = answer
        if error:
            raise error
        return result

    def close(self) -> None:
        process, self._process = self._process, None
        atexit.unregister(self.close)
        if process and process.stdin and self._owner == os.getpid():
            process.kill()
            process.wait()
            with contextlib.suppress(OSError):
                process.stdin.close()

    def _ask(self, seconds: float, request: object) -> Any:
        if self._process is None or self._owner != os.getpid() or self._process.poll() is not None:
            self.close()
            self._start()
        assert self._process and self._process.stdin
        try:
            _send(request, self._process.stdin)
            answer = self._answers.get(timeout=seconds)
        except queue.Empty:
            raise TimeoutError from None
        except OSError:
            answer = None
        if answer is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                if self._process.wait(5) == _OVERGROWN:
                    raise OvergrownError
            raise CrashError
        return pickle.loads(answer)

    def _start(self) -> None:
        command = [sys.executable, "-P", "-m", __name__]  # -P: no module of the working folder stands in for ours
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=sys.prefix,  # so that it holds none of the user's folders open
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), _IN_WORKER: "1"},
        )
        atexit.register(self.close)
        self._owner, self._answers = os.getpid(), queue.Queue()
        arguments = (self._process.stdout, self._answers, lambda answers=self._answers: answers.put(None))
        threading.Thread(target=_listen, args=arguments, daemon=True).start()


def _send(message: object, stream: IO[bytes]) -> None:
    """Write a message. It is pickled twice, so that the thread that listens never imports a module."""
    pickle.dump(pickle.dumps(message), stream)
    stream.flush()


def _listen(stream: IO[bytes], messages: "queue.Queue[Any]", ended: Callable[[], object]) -> None:
    with stream, contextlib.suppress(EOFError, OSError, MemoryError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))
    ended()


def _take_input() -> IO[bytes]:
    """The pipe of the requests, moved off the standard input, which is left empty.

    On Windows the DLLs of numpy and scipy query the standard input as they load, and wait for any thread that is
    reading it (numpy issue 24290).
    """
    pipe = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    if sys.platform == "win32":  # dup2 passes the change on to the system only in a console program, unlike pythonw
        import ctypes
        import msvcrt

        std_input_handle = -10
        ctypes.windll.kernel32.SetStdHandle(std_input_handle, ctypes.c_void_p(msvcrt.get_osfhandle(0)))
    return pipe


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller decides what Ctrl-C ends
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # libraries that print must not write into the answers
    requests: queue.Queue[bytes] = queue.Queue()
    # In a thread, so that a function that never returns does not outlive a caller that was killed.
    threading.Thread(target=_listen, args=(_take_input(), requests, lambda: os._exit(0)), daemon=True).start()
    while True:
        try:
            function, arguments = pickle.loads(requests.get())
            _send((function(*arguments), None), answers)
        except Exception as error:
            error.add_note("".join(traceback.format_tb(error.__traceback__)))
            _send((None, error), answers)


if __name__ == "__main__":
    _serve()
