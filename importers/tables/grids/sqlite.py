"""Reads the tables of an SQLite database into grids. Nothing that the file defines is run: no view, and no formula."""

import contextlib
import math
import sqlite3
from pathlib import Path

from ....core.errors import InputError
from ... import limits
from ...log import Log
from ..headers.numbers import Cell
from .grid import Grid, chosen_sheets, trimmed
from .linked import Link

SQLITE = b"SQLite format 3\0"
_FORMAT_VERSIONS, _NO_JOURNAL = slice(18, 20), b"\1\1"
"""In the file's header. A copy in memory cannot be opened while they say that there is a write-ahead log."""
_CURE = "Name the tables to read with --set sheet=NAME,NAME, or export the curves as CSV."


def read_sqlite(data: bytes, file: str, wanted: str, log: Log) -> tuple[list[Grid], list[Link]]:
    """A grid for each table, or for those that `wanted` names, and the foreign keys that the file declares."""
    journal = Path(f"{file}-wal")
    if len(journal.name) < 250 and journal.is_file() and journal.stat().st_size:
        raise InputError(file, f"its latest changes are still in {journal.name}. Close the program that has it open.")
    copy = bytearray(data)
    copy[_FORMAT_VERSIONS] = _NO_JOURNAL
    try:
        with contextlib.closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(copy)
            database.execute("PRAGMA trusted_schema = OFF")
            database.text_factory = lambda text: text.decode(errors="replace")
            tables = {name: _columns(database, name) for name in _stored_tables(database, file, wanted, log)}
            _refuse_large(database, tables, file)
            grids = [_grid(database, name, list(columns), file) for name, columns in tables.items() if columns]
            return grids, [link for name in tables for link in _links(database, name)]
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(file, f"the database is damaged ({str(error)[:100]}). Copy it again.") from None


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _stored_tables(database: sqlite3.Connection, file: str, wanted: str, log: Log) -> list[str]:
    """A view or a virtual table has no page of its own: its rows are computed, which may never end."""
    listed = database.execute(
        "SELECT name, type = 'table' AND rootpage > 0 FROM sqlite_master "
        "WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite!_%' ESCAPE '!'"
    ).fetchall()
    stored = {str(name): bool(is_stored) for name, is_stored in listed}
    names = chosen_sheets(list(stored), wanted, file)
    limits.refuse_beyond(limits.DATABASE_TABLES, len(names), "tables", file, _CURE)
    for name in names:
        place, problem = f'{file}, sheet "{name}"', "is a view or a virtual table, and those are never run."
        if not stored[name] and wanted:
            raise InputError(place, f"it {problem} Name the tables that it is made from, or export it as CSV.")
        if not stored[name]:
            log.skip(place, f'"{name}" {problem}')
    return [name for name in names if stored[name]]


def _columns(database: sqlite3.Connection, table: str) -> dict[str, int]:
    """The stored columns, each with the length of its default. This list leaves out generated columns."""
    query = "SELECT name, coalesce(length(dflt_value), 0) FROM pragma_table_info(?)"
    return dict(database.execute(query, (table,)).fetchall())


def _refuse_large(database: sqlite3.Connection, tables: dict[str, dict[str, int]], file: str) -> None:
    """A default is stored once, and given for every row that is older than its column."""
    cells = defaults = 0
    for name, columns in tables.items():
        (rows,) = database.execute(f"SELECT count(*) FROM {_quoted(name)}").fetchone()
        cells, defaults = cells + rows * len(columns), defaults + rows * sum(columns.values())
        limits.refuse_beyond(limits.DATABASE_CELLS, cells, "cells or more", file, _CURE)
        limits.refuse_shared_text(defaults, cells, file)


def _grid(database: sqlite3.Connection, table: str, columns: list[str], file: str) -> Grid:
    found = database.execute(f"SELECT {', '.join(map(_quoted, columns))} FROM {_quoted(table)}")
    grid = Grid.of_rows(file, table, [columns, *([_cell(value) for value in row] for row in found)], ".")
    grid.lines[1:] -= 1  # a row's number is that of its record
    return grid


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return trimmed(value)
    return float(value) if isinstance(value, int | float) and math.isfinite(value) else ""


def _links(database: sqlite3.Connection, table: str) -> list[Link]:
    """A foreign key that names no column refers to the primary key."""
    query = (
        'SELECT "from", "table", coalesce("to", (SELECT name FROM pragma_table_info(keys."table") WHERE pk = 1), \'\') '
        "FROM pragma_foreign_key_list(?) AS keys"
    )
    return [Link(table, *row) for row in database.execute(query, (table,))]
