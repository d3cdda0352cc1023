"""Changes a catalog file whole or not at all."""

import contextlib
import errno
import os
import shutil
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

import duckdb

from ...core.files import is_read_only, scratch_beside
from .connection import (
    FORMAT_VERSION,
    Connection,
    connect,
    explain,
    interruptible,
    log_of,
    open_database,
    reading,
    version,
)

OF_A_MODEL = ("attribute", "source", "finding", "point", "fit", "envelope")
"""The tables that have a `model_id`."""

_writer = threading.Lock()


@contextlib.contextmanager
def transaction(path: Path) -> Iterator[Connection]:
    """A connection to an existing catalog, whose changes are committed together when the block ends well."""
    with reading(path) as connection:  # only a sound catalog of this version is ever opened for writing
        if connection:
            _verify(connection)
    with one_writer(path), connect(path, read_only=False) as connection:
        version(connection, path)
        connection.begin()
        yield connection
        connection.commit()


@contextlib.contextmanager
def one_writer(path: Path) -> Iterator[None]:
    """DuckDB's lock parts processes, not threads. And it finds a read-only folder only once it has written."""
    try:
        if is_read_only(path) or not os.access(log_of(path).parent, os.W_OK):
            raise PermissionError(errno.EACCES, "permission denied")
    except OSError as error:
        raise explain(path, error) from None
    with _writer:
        yield


def _verify(connection: Connection) -> None:
    """DuckDB tests a block's checksum only when it reads the block, so read them all."""
    for table in ("model", *OF_A_MODEL):
        connection.execute(f"SELECT bit_xor(hash(COLUMNS(*))) FROM {table}").fetchall()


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
    """A hard link never replaces a file. Drives without links get a rename, which on Windows does not either."""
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
