"""Runs a `Document` in a process of its own, which is ended when a page takes too long.

PDFium and the OCR cannot be interrupted, PDFium is not safe in threads, and a damaged file can crash it.
"""

from typing import Any

from ...core import worker
from ...core.extras import missing_extra
from .limits import Clock, PageError, overgrown, overtime

_CRASHED = "Reading it failed, so the file may be damaged. Save it again, or save the chart as a picture."

_opened: list[Any] = []
"""In the worker's process: its document, once it has one."""


class _NotOpenError(Exception):
    pass


class DocumentWorker:
    """Calls the methods of a `Document`. After a failure the next call starts a new process."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._process = worker.Worker()

    def call(self, clock: Clock, method: str, *arguments: Any) -> Any:
        try:
            try:
                return self._process.call(clock.left, _call, method, arguments)
            except _NotOpenError:
                return self._process.call(clock.left, _call, method, arguments, self._data)
        except TimeoutError:
            raise overtime() from None
        except worker.OvergrownError:
            raise overgrown() from None
        except worker.CrashError:
            raise PageError(_CRASHED) from None

    def close(self) -> None:
        self._process.close()


def _call(method: str, arguments: tuple[Any, ...], data: bytes | None = None) -> Any:
    if data is None and not _opened:
        raise _NotOpenError
    try:
        if data is not None:
            from .document import Document

            _opened.append(Document(data))
        return getattr(_opened[0], method)(*arguments)
    except PageError:
        raise
    except ImportError as error:
        raise PageError(missing_extra("charts", error)) from None
    except Exception as error:  # one bad page must not stop the others
        raise PageError(f"{_CRASHED} ({type(error).__name__}: {error})") from None
