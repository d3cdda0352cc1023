"""Creates a catalog file whole or not at all, and admits one writer at a time."""

import contextlib
import errno
import os
import shutil
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

import duckdb

from ...core.files import is_read_only, scratch_beside
from .connection import FORMAT_VERSION, Connection, open_database
from .faults import explain, interruptible, log_of

_writer = threading.Lock()


def is_writable(path: Path) -> bool:
    """Whether both the file and its folder, which takes DuckDB's log, may be written."""
    return not is_read_only(path) and os.access(log_of(path).parent, os.W_OK)


@contextlib.contextmanager
def one_writer(path: Path) -> Iterator[None]:
    """Admit one thread, as DuckDB's lock keeps out only other processes. Refuse a read-only file or folder."""
    try:
        if not is_writable(path):
            raise PermissionError(errno.EACCES, "permission denied")
    except OSError as error:
        raise explain(path, error) from None
    with _writer:
        yield


@contextlib.contextmanager
def draft_beside(path: Path) -> Iterator[Path]:
    """A name for a new file on the same drive, in a folder that takes DuckDB's log too and is removed afterwards.

    The folder is an ordinary one. Those of `tempfile` admit only their owner, and on Windows the file would keep that.
    """
    folder = scratch_beside(path)
    folder.mkdir()
    try:
        yield folder / "draft.duckdb"
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def create(path: Path, fill: Callable[[Connection], None]) -> bool:
    """Build a catalog beside `path` and then give it that name. False if another process got there first."""
    from . import schema

    target = path.resolve()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft_beside(target) as draft:
            with interruptible(), open_database(draft) as connection:
                connection.begin()
                for statement in schema.statements():
                    connection.execute(statement)
                connection.execute(f"INSERT INTO pumpsel VALUES ({FORMAT_VERSION})")
                fill(connection)
                connection.commit()
                connection.execute("CHECKPOINT")  # closing would do it too, but would hide a failure
            return _publish(draft, target)
    except (OSError, UnicodeDecodeError, duckdb.OperationalError, duckdb.FatalException) as error:
        raise explain(path, error) from error


def _publish(draft: Path, target: Path) -> bool:
    """Give the draft its final name, unless a file has that name already.

    A hard link never replaces a file. Drives without links get a rename, which on Windows does not either.
    """
    log = log_of(target)
    if log.exists() and not target.exists():  # left by a deleted catalog: DuckDB would replay it into the new one
        with contextlib.suppress(FileNotFoundError):
            log.replace(log.with_suffix(".wal-orphan"))
    try:
        os.link(draft, target)
    except OSError:
        if target.exists():
            return False
        try:
            draft.rename(target)
        except FileExistsError:
            return False
    return True
