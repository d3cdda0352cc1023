"""Long readings that the page can watch and stop."""

import contextlib
import dataclasses
from collections.abc import Iterator

from fastapi import APIRouter

from ...core.errors import InputError

router = APIRouter(prefix="/jobs")


@dataclasses.dataclass
class WatchedJob:
    doing: str = ""
    stopped: bool = False

    def progress(self, doing: str, done: int, total: int) -> None:
        if self.stopped:
            raise InputError("request", "the reading was stopped. Drop the files again.")
        self.doing = f"{doing} ({done} of {total} done)" if total > 1 else doing


_running: dict[str, WatchedJob] = {}


@contextlib.contextmanager
def running(name: str) -> Iterator[WatchedJob]:
    job = _running[name] = WatchedJob()
    try:
        yield job
    finally:
        _running.pop(name, None)


@router.get("/{name}")
def doing(name: str) -> str:
    return _running.get(name, WatchedJob()).doing


@router.post("/{name}/stop")
def stop(name: str) -> None:
    _running.get(name, WatchedJob()).stopped = True
