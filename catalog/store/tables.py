"""Finds models in a catalog's tables and reads their rows, through duckdb and numpy alone."""

import dataclasses
import difflib
from collections import defaultdict
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.names import fold
from ..curves.envelope import Envelopes
from ..curves.polynomials import MAX_DEGREE
from ..records import TEXT_COLUMNS, CurveKeys, CurveNote, Finding, Points, Source
from .connection import Connection, literal


def _fields(record: Any) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(record) if field.name != "model")


COEFFICIENTS = tuple(f"c{power}" for power in range(MAX_DEGREE + 1))
COLUMNS = {
    "attribute": ("name", "value"),
    "source": _fields(Source),
    "finding": _fields(Finding),
    "note": CurveNote._fields,
    "point": _fields(Points),
    "fit": (*_fields(CurveKeys), "low", "high", "residual", *COEFFICIENTS),
    "envelope": _fields(Envelopes),
}
"""The columns after `model_id` of each table that has one. A test holds them to `schema`, which is slow to import."""


def choose(connection: Connection, ids: str = "") -> dict[str, list[Any]]:
    """Choose the models whose rows the next functions read, and return their texts by column, in order of name.

    `ids` is an SQL list or query, or empty for all. The temporary table `chosen` gives each model's `position`.
    """
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE chosen AS
        SELECT *, row_number() OVER (ORDER BY manufacturer_key, model_key) - 1 AS position
        FROM model WHERE id IN ({ids or "SELECT id FROM model"})""")
    query = f"SELECT {', '.join(TEXT_COLUMNS)} FROM chosen ORDER BY position"
    return {name: column.tolist() for name, column in connection.execute(query).fetchnumpy().items()}


def rows_by_model(connection: Connection, table: str) -> dict[int, list[Any]]:
    """The chosen models' rows of a table, by the model's position, in the order in which they were written."""
    query = f"SELECT position, {', '.join(COLUMNS[table])} FROM {table} JOIN chosen ON id = model_id"
    rows = defaultdict(list)
    for row in connection.execute(f"{query} ORDER BY {table}.rowid").fetchall():
        rows[row[0]].append(row[1:])
    return rows


def number_columns(connection: Connection, table: str, *order: str) -> dict[str, Any]:
    """The chosen models' rows of a table of numbers, by column, with NaN for NULL.

    `model` is the model's position. Rows are sorted by it and then by `order`, or else are as they were written.
    """
    values = ", ".join(f"coalesce(t.{name}::DOUBLE, 'NaN') AS {name}" for name in COLUMNS[table])
    query = f"SELECT position AS model, t.rowid AS written, {values} FROM {table} t JOIN chosen ON id = model_id"
    columns: dict[str, Any] = connection.execute(query).fetchnumpy()
    rows = np.lexsort([columns[name] for name in reversed(["model", *(order or ["written"])])])
    return {name: columns.pop(name)[rows] for name in ("model", *COLUMNS[table])}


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
