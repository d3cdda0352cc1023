"""Connects to a catalog file after checking it. Every query goes through here, so it is cheap to import."""

import contextlib
import threading
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TypeAlias

import duckdb

from ...core.errors import CatalogError
from ...core.files import is_database
from .faults import RESTORE, explain, fault_of, interruptible, log_of

Connection: TypeAlias = duckdb.DuckDBPyConnection

FORMAT_VERSION = 2
STORAGE_VERSION = "v1.0.0"
"""The DuckDB whose layout is written. Left to itself, DuckDB 2 writes files that DuckDB 1 cannot open."""
LOCK_WAIT = 10.0
"""Seconds to wait for another process to let go of the file."""

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "storage_compatibility_version": STORAGE_VERSION,
}

_open_here: Counter[Path] = Counter()
_opening = threading.Lock()


def default_path() -> Path:
    """The catalog in the user's data folder."""
    import platformdirs

    return platformdirs.user_data_path("pumpsel", appauthor=False) / "catalog.duckdb"


def open_database(file: Path | None = None, *, read_only: bool = False) -> Connection:
    """A DuckDB file, or a database in memory, that downloads nothing and prints nothing."""
    connection = duckdb.connect(str(file or ":memory:"), read_only=read_only, config=_SETTINGS)
    connection.execute("SET enable_progress_bar = false")  # on by default in notebooks and under python -c
    return connection


def stamp(path: Path) -> tuple[object, ...]:
    """A value that changes with every write to the catalog."""
    marks = []
    for file in (path, log_of(path)):
        with contextlib.suppress(OSError):
            status = file.stat()
            marks.append((status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return tuple(marks)


def exists(path: Path) -> bool:
    """Whether the file is there. A path that cannot be looked at is a CatalogError."""
    try:
        path.stat()
    except FileNotFoundError:
        return False
    except OSError as error:
        raise CatalogError(f"{path}: {error.strerror}. Name another catalog file with --db.") from None
    return True


@contextlib.contextmanager
def connect(path: Path, *, read_only: bool) -> Iterator[Connection]:
    """A connection to an existing DuckDB file. Faults of the file, now or in a later query, become CatalogError."""
    target = path.resolve()
    connection = _wait_for(path, target, read_only)
    try:
        with interruptible():
            yield connection
    except (duckdb.Error, UnicodeDecodeError) as error:
        if isinstance(error, duckdb.ParserException):
            raise
        raise explain(path, error) from error
    finally:
        with _opening:
            connection.close()
            _open_here[target] -= 1


def _wait_for(path: Path, target: Path, read_only: bool) -> Connection:
    deadline = time.monotonic() + LOCK_WAIT
    while True:
        try:
            with _opening:
                # Closing any handle on a file drops this process's POSIX lock on it, so only look when none is held.
                if not _open_here[target]:
                    _check_signature(path)
                connection = open_database(target, read_only=read_only)
                _open_here[target] += 1
                return connection
        except (duckdb.Error, UnicodeError) as error:
            if fault_of(error) not in ("locked", "unopened") or time.monotonic() > deadline:
                raise explain(path, error) from error
        time.sleep(0.05)


def _check_signature(path: Path) -> None:
    """Refuse a file that is not DuckDB's, which would open even a CSV or SQLite file as a database."""
    if not path.is_file():
        raise CatalogError(f"{path} is not a file. Name a catalog file with --db, such as {path / 'pumps.duckdb'}.")
    try:
        with path.open("rb") as file:
            start = file.read(12)
    except OSError:
        return  # locked on Windows, or unreadable: DuckDB tells which
    if not is_database(start):
        raise _no_catalog(path)


def _no_catalog(path: Path) -> CatalogError:
    return CatalogError(
        f"{path} is not a pumpsel catalog, and was left untouched. Name a catalog or a new file with --db; "
        "tables of pumps go in with `pumpsel import FILE`."
    )


def version(connection: Connection, path: Path) -> int:
    """The file's format version. Refuses a file that is no catalog or is newer than this program."""
    try:
        # Not fetchone: DuckDB 2 refuses the next statement while a result has not been read to its end.
        (row,) = connection.execute("SELECT max(format_version) FROM pumpsel").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):
        raise _no_catalog(path) from None
    if not isinstance(row[0], int) or row[0] < 1:
        raise CatalogError(f"{path} is damaged, and was left untouched (it has no format version). {RESTORE}")
    if row[0] > FORMAT_VERSION:
        raise CatalogError(
            f"{path} has format version {row[0]}, from a newer pumpsel; this one reads up to version "
            f"{FORMAT_VERSION}. The file was left untouched. Upgrade pumpsel."
        )
    return row[0]


def literal(text: str) -> str:
    """Text as an SQL string. Bound parameters would do, but they make duckdb import pandas.

    >>> literal("O'Brien")
    "'O''Brien'"
    """
    plain = text.encode(errors="replace").decode().replace("\0", "\ufffd")
    return "'" + plain.replace("'", "''") + "'"
