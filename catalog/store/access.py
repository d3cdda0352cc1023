"""Opens a catalog for reading or for one transaction, after bringing it up to the current format."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from . import connection as catalog_file
from .connection import Connection, connect, exists, version
from .migrations import read_as_format_2, upgrade
from .tables import COLUMNS
from .writing import is_writable, one_writer


@contextlib.contextmanager
def reading(path: Path) -> Iterator[Connection | None]:
    """A read-only connection, or None where there is no file, which is an empty catalog.

    A file of an earlier format is backed up and migrated first, unless it is read-only.
    """
    if not exists(path):
        yield None
        return
    with connect(path, read_only=True) as connection:
        stored = version(connection, path)
        if (stored, catalog_file.FORMAT_VERSION) == (1, 2) and not is_writable(path):
            read_as_format_2(connection)
            stored = 2
        if stored == catalog_file.FORMAT_VERSION:
            yield connection
            return
    upgrade(path)
    with connect(path, read_only=True) as connection:
        yield connection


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


def _verify(connection: Connection) -> None:
    """Read every block of the file, since DuckDB tests a block's checksum only when it reads it."""
    for table in ("model", "starter", *COLUMNS):
        connection.execute(f"SELECT bit_xor(hash(COLUMNS(*))) FROM {table}").fetchall()
