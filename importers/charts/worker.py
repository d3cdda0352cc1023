"""Reads pages in processes of their own, one for each core. A process is ended when its page takes too long.

PDFium and the OCR cannot be interrupted, PDFium is not safe in threads, and a damaged file can crash it.
"""

import contextlib
import os
import queue
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from ...core import worker
from ...core.extras import missing_extra
from .limits import Clock, PageError, overgrown, overtime

T = TypeVar("T")

MAX_WORKERS = 8
"""Each may need about half a gigabyte for OCR."""
PAGES_PER_WORKER = 4
"""A further process takes about as long to start as so many pages take to read."""
LINGER_SECONDS = 5.0
"""A process waits so long for a further document, which spares each of many files the second that it takes to start."""
_CRASHED = "Reading it failed, so the file may be damaged. Save it again, or save the chart as a picture."

_opened: list[Any] = []
"""In the worker's process: its document, once it has one."""
_idle: list[tuple[worker.Worker, list[str]]] = []
"""A process that waits for a document, with the search path of modules that it was started with."""


class _NotOpenError(Exception):
    pass


class DocumentWorker:
    """Calls functions with a `Document` as their first argument. After a failure the next call starts a new process."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._process, self._path = _idle_process(), list(sys.path)
        self._ready = False  # whether its last call ended well, so that it has this document and is not busy
        self._others: list[DocumentWorker] = []

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        clock, data, self._ready = Clock(), None if self._ready else self._data, False
        try:
            try:
                result: T = self._process.call(clock.left, _call, function, arguments, data)
            except _NotOpenError:
                result = self._process.call(clock.left, _call, function, arguments, self._data)
        except TimeoutError:
            raise overtime() from None
        except worker.OvergrownError:
            raise overgrown() from None
        except worker.CrashError:
            raise PageError(_CRASHED) from None
        self._ready = True
        return result

    def each(self, function: Callable[..., T], numbers: Sequence[int], *arguments: Any) -> Iterator[T | PageError]:
        """A function's result for each page, in order, with further workers for a long document."""
        count = max(min(os.cpu_count() or 1, MAX_WORKERS, len(numbers) // PAGES_PER_WORKER), 1)
        self._others += [DocumentWorker(self._data) for _ in range(count - 1 - len(self._others))]
        free: queue.SimpleQueue[DocumentWorker] = queue.SimpleQueue()
        for one in (self, *self._others):
            free.put(one)

        def read(number: int) -> T | PageError:
            one = free.get()
            try:
                return one.call(function, number, *arguments)
            except PageError as error:
                return error
            finally:
                free.put(one)

        pool = ThreadPoolExecutor(count)
        try:
            yield from pool.map(read, numbers)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def close(self) -> None:
        for one in (self, *self._others):
            if one is self and self._ready and not _idle:
                _linger(self._process, self._path)
                self._process, self._ready = worker.Worker(), False
            else:
                one._process.close()


def _linger(process: worker.Worker, path: list[str]) -> None:
    entry = process, path

    def end() -> None:
        if any(each is entry for each in _idle):
            with contextlib.suppress(ValueError):  # it was taken this moment
                _idle.remove(entry)
                process.close()

    _idle.append(entry)
    timer = threading.Timer(LINGER_SECONDS, end)
    timer.daemon = True
    timer.start()


def _idle_process() -> worker.Worker:
    with contextlib.suppress(IndexError):
        process, path = _idle.pop()
        if path == sys.path:
            return process
        process.close()
    return worker.Worker()


def _call(function: Callable[..., T], arguments: tuple[Any, ...], data: bytes | None = None) -> T:
    if data is None and not _opened:
        raise _NotOpenError
    try:
        if data is not None:
            from .page.document import Document

            _opened.clear()
            _opened.append(Document(data))
        return function(_opened[0], *arguments)
    except PageError:
        raise
    except ImportError as error:
        raise PageError(missing_extra("charts", error)) from None
    except Exception as error:  # one bad page must not stop the others
        raise PageError(f"{_CRASHED} ({type(error).__name__}: {error})") from None
