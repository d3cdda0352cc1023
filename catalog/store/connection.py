"""Opens a catalog file after checking it. Cheap to import: queries go through here."""

import contextlib
import difflib
import os
import re
import threading
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TypeAlias

import duckdb

from ...core.errors import CatalogError, InputError
from ...core.files import is_database
from ...core.names import fold
from .faults import fault_of, wording

Connection: TypeAlias = duckdb.DuckDBPyConnection

FORMAT_VERSION = 1
STORAGE_VERSION = "v1.0.0"
"""The DuckDB whose layout is written. Left to itself, DuckDB 2 writes files that DuckDB 1 cannot open."""
LOCK_WAIT = 10.0
"""Seconds to wait for another process to let go of the file."""

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "storage_compatibility_version": STORAGE_VERSION,
}
_HOLDER = re.compile(r"(?:held in|already open in)\s+(.+?\(PID \d+\))", re.S)
_RESTORE = "Restore it from a backup, or name another file with --db and import again."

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


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log, which lies beside the file itself and not beside a link to it."""
    return Path(f"{os.path.realpath(path)}.wal")


def stamp(path: Path) -> tuple[object, ...]:
    """What changes with every write to the catalog."""
    found = []
    for file in (path, log_of(path)):
        with contextlib.suppress(OSError):
            status = file.stat()
            found.append((status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return tuple(found)


@contextlib.contextmanager
def reading(path: Path) -> Iterator[Connection | None]:
    """A read-only connection, or None where there is no file, which is an empty catalog.

    A file of an earlier format is backed up and migrated first.
    """
    if not exists(path):
        yield None
        return
    with connect(path, read_only=True) as connection:
        if version(connection, path) == FORMAT_VERSION:
            yield connection
            return
    from .migrations import upgrade

    upgrade(path)
    with connect(path, read_only=True) as connection:
        yield connection


def exists(path: Path) -> bool:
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


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    """DuckDB reports Ctrl-C during a query as an error of its own."""
    try:
        yield
    except (RuntimeError, duckdb.Error) as error:
        if re.search("Query interrupted|KeyboardInterrupt|^INTERRUPT", str(error)):
            raise KeyboardInterrupt from None
        raise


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
    """DuckDB would open a CSV or SQLite file as a database of sorts."""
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


def explain(path: Path, error: Exception) -> CatalogError:
    """What an error from DuckDB or the system means for the catalog's owner."""
    text = wording(error)
    reason = text.partition("\n")[0].strip()[:300]
    match fault_of(error):
        case "locked":
            holder = _HOLDER.search(text)
            who = holder[1] if holder else "another program"
            return CatalogError(f"{path} is in use by {who}. Try again when that has finished.")
        case "full":
            return CatalogError(
                f"{path}: the disk is full. The catalog is intact, with all of this change or none. "
                "Free some space and try again."
            )
        case "denied":
            return CatalogError(
                f"{path}: permission denied: the file or its folder is read-only or not yours. "
                "Change the permissions, or name another file with --db."
            )
        case "memory":
            return CatalogError(
                f"{path}: out of memory, so the catalog was left as it was. Import fewer files at once."
            )
        case "log":
            return CatalogError(
                f"{path}: its log, {log_of(path)}, is damaged. Both were left untouched. Move the log away: "
                "the catalog then opens without the last changes, which you can make again."
            )
        case "newer":
            return CatalogError(f"{path} was written by a newer DuckDB, and was left untouched. Upgrade duckdb.")
        case "damaged":
            return CatalogError(f"{path} is damaged, and was left untouched ({reason[:150]}). {_RESTORE}")
    return CatalogError(
        f"{path} cannot be opened or written ({reason}). Close other programs that use it, check its permissions and "
        "that its drive is connected, or name another catalog file with --db."
    )


def version(connection: Connection, path: Path) -> int:
    """The file's format version. Refuses a file that is no catalog or is newer than this program."""
    try:
        # Not fetchone: DuckDB 2 refuses the next statement while a result has not been read to its end.
        (row,) = connection.execute("SELECT max(format_version) FROM pumpsel").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):
        raise _no_catalog(path) from None
    if not isinstance(row[0], int) or row[0] < 1:
        raise CatalogError(f"{path} is damaged, and was left untouched (it has no format version). {_RESTORE}")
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


def find_model(connection: Connection | None, name: str) -> int:
    """The id of the model with this name, in any case, with or without its manufacturer in front."""
    if connection is None:
        raise _unknown(name, [])
    key = literal(fold(name))
    full = "trim(manufacturer_key || ' ' || model_key)"
    rows = connection.execute(
        f"SELECT id, trim(manufacturer || ' ' || model), {full} = {key} FROM model "
        f"WHERE model_key = {key} OR {full} = {key} ORDER BY 2"
    ).fetchall()
    rows = [row for row in rows if row[2]] or rows
    if not rows:
        raise _unknown(name, connection.execute("SELECT manufacturer, model FROM model").fetchall())
    if len(rows) > 1:
        choices = ", ".join(f'"{row[1]}"' for row in rows[:10]) + (", ..." if len(rows) > 10 else "")
        raise InputError(f'model "{name}"', f"several manufacturers have it. Name one of {choices}.")
    return int(rows[0][0])


def _unknown(name: str, models: list[tuple[str, str]]) -> InputError:
    place = f'model "{name}"'
    if not models:
        return InputError(place, "the catalog is empty. Add pumps with `pumpsel import FILE`, or check --db.")
    names: dict[str, str] = {}
    for manufacturer, model in models:
        full = f"{manufacturer} {model}".strip()
        names[fold(full)] = names[fold(model)] = full
    key = fold(name)[:200]
    near = [known for known in names if key and key in known][:6] or difflib.get_close_matches(key, names, n=6)
    nearest = ", ".join(f'"{full}"' for full in list(dict.fromkeys(names[known] for known in near))[:3])
    hint = f" Nearest: {nearest}." if nearest else ""
    return InputError(place, f"it is not in the catalog.{hint} `pumpsel catalog list` shows every model.")
