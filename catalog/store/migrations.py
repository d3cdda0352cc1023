"""Brings a catalog of an earlier format up to this program's, after backing it up."""

import itertools
from collections.abc import Callable
from pathlib import Path

from ..pump_types import pump_type
from . import connection as catalog_file
from .connection import STORAGE_VERSION, Connection, connect, literal, version
from .faults import explain
from .writing import draft_beside, one_writer

_ADDED_IN_FORMAT_2 = (
    "note (model_id INTEGER NOT NULL, speed DOUBLE, stages DOUBLE, diameter DOUBLE, quantity INTEGER NOT NULL, "
    "trim_label VARCHAR, corrected BOOLEAN NOT NULL)",
    "starter (manufacturer_key VARCHAR NOT NULL, model_key VARCHAR NOT NULL, edition INTEGER NOT NULL, "
    "untouched BOOLEAN NOT NULL)",
)


def _to_format_2(connection: Connection) -> None:
    for table in _ADDED_IN_FORMAT_2:
        connection.execute(f"CREATE TABLE {table}")
    # Format 1 knew fewer types by name, and kept "inline" or "wastewater pump" as they were written.
    for (stored,) in connection.execute("SELECT DISTINCT type FROM model WHERE type IS NOT NULL").fetchall():
        connection.execute(f"UPDATE model SET type = {literal(pump_type(stored))} WHERE type = {literal(stored)}")


def read_as_format_2(connection: Connection) -> None:
    """Let a file of format 1 that cannot be written be read as it is: empty tables in memory stand in for the new."""
    for table in _ADDED_IN_FORMAT_2:
        connection.execute(f"CREATE TEMP TABLE {table}")


STEPS: dict[int, Callable[[Connection], None]] = {1: _to_format_2}
"""For each format version but the latest, what turns its tables into those of the next."""


def upgrade(path: Path) -> None:
    """Copy the file to NAME.vN.bak, then take every step in one transaction."""
    with one_writer(path), connect(path, read_only=False) as connection:
        stored, latest = version(connection, path), catalog_file.FORMAT_VERSION
        if stored == latest:
            return  # another process has just done it
        _back_up(connection, path.resolve(), stored)
        connection.begin()
        for step in range(stored, latest):
            STEPS[step](connection)
        connection.execute(f"UPDATE pumpsel SET format_version = {latest}")
        connection.commit()


def _back_up(connection: Connection, path: Path, stored: int) -> None:
    """Copy the catalog through DuckDB: a plain copy would miss the write-ahead log and drop this process's lock."""
    names = (f"{path.name}.v{stored}{f'-{number}' if number else ''}.bak" for number in itertools.count())
    backup = next(path.with_name(name) for name in names if not path.with_name(name).exists())
    (database,) = connection.execute("SELECT current_database()").fetchall()[0]
    quoted = '"' + database.replace('"', '""') + '"'
    try:
        with draft_beside(path) as draft:
            connection.execute(
                f'ATTACH {literal(str(draft))} AS "backup.of" (STORAGE_VERSION {literal(STORAGE_VERSION)})'
            )
            connection.execute(f'COPY FROM DATABASE {quoted} TO "backup.of"')
            connection.execute('CHECKPOINT "backup.of"')
            connection.execute('DETACH "backup.of"')
            draft.rename(backup)
    except OSError as error:
        raise explain(path, error) from error
