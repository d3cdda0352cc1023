"""Reads a Parquet file into a grid."""

import tempfile
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from ....catalog.store.connection import Connection, literal, open_database
from ....core.errors import InputError
from ... import limits
from .grid import Grid

PARQUET = b"PAR1"
_LISTED_VALUE = 16
"""Bytes that each value of a list takes in DuckDB, beside its text."""


def read_parquet(data: bytes, file: str) -> Grid:
    """Read from a copy, since DuckDB would take a name with * or [ for a pattern."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, open_database() as connection:
        copy = Path(folder) / "table.parquet"
        copy.write_bytes(data)
        source = f"read_parquet({literal(str(copy))}, hive_partitioning = false)"
        try:
            (rows,) = connection.execute(f"SELECT count(*) FROM {source}").fetchall()[0]
            names = [row[0] for row in connection.execute(f"DESCRIBE FROM {source}").fetchall()]
            width = len(names)
            limits.refuse_beyond(limits.ROWS, rows, "rows", file)
            limits.refuse_beyond(limits.COLUMNS, width, "columns", file)
            limits.refuse_beyond(limits.TEXT_CELLS, rows * width, "cells", file)
            _refuse_long_text(connection, copy, source, rows * width, file)
            table = connection.execute(f"SELECT coalesce(trim(COLUMNS(*)::VARCHAR), '') FROM {source}").fetchnumpy()
        except (duckdb.Error, UnicodeError) as error:
            reason = str(error).replace(str(copy), file).splitlines()[0][:100]
            raise InputError(file, f"it cannot be read as Parquet ({reason}). Write it again, or as CSV.") from None
    cells = np.empty((rows + 1, width), dtype=object, order="F")
    for number, column in enumerate(table.values()):
        cells[0, number], cells[1:, number] = names[number], column
    grid = Grid.of(file, "", cells, ".")
    grid.lines[1:] -= 1
    return grid


def _refuse_long_text(connection: Connection, copy: Path, source: str, cells: int, file: str) -> None:
    """First by what the footer says of compressed text and of lists, then by the lengths, which copies no text."""
    packed, values = connection.execute(
        "SELECT coalesce(sum(total_uncompressed_size) FILTER (type LIKE '%BYTE_ARRAY'), 0), "
        f"coalesce(sum(num_values), 0) FROM parquet_metadata({literal(str(copy))})"
    ).fetchall()[0]
    listed = _LISTED_VALUE * max(values - cells, 0)
    limits.refuse_shared_text(packed + listed, cells, file)
    sizes = (_text_size(f"#{number}", kind) for number, kind in enumerate(connection.sql(f"FROM {source}").types, 1))
    sums = connection.execute(f"SELECT {', '.join(f'sum({size})' for size in sizes)} FROM {source}").fetchall()[0]
    limits.refuse_shared_text(sum(filter(None, sums)) + listed, cells, file)


def _text_size(value: str, kind: Any, depth: int = 0) -> str:
    """SQL for the bytes of text in a value of this DuckDB type."""
    match kind.id:
        case "varchar":
            return f"coalesce(strlen({value}), 0)"
        case "blob":
            return f"coalesce(octet_length({value}), 0)"
        case "list":
            size = _text_size(f"item{depth}", kind.children[0][1], depth + 1)
            return f"coalesce(list_sum([{size} FOR item{depth} IN {value}]), 0)"
        case "map":
            keys, items = (duckdb.list_type(child) for _, child in kind.children)
            parts = _text_size(f"map_keys({value})", keys, depth), _text_size(f"map_values({value})", items, depth)
            return " + ".join(parts)
        case "struct":
            return " + ".join(
                _text_size(f"struct_extract({value}, {literal(name)})", child, depth) for name, child in kind.children
            )
    return "0"
