"""Parquet into a grid."""

import tempfile
from pathlib import Path

import duckdb
import numpy as np

from ...catalog.connection import literal, open_database
from ...core.errors import InputError
from .. import limits
from .grid import Grid

PARQUET = b"PAR1"


def read_parquet(data: bytes, file: str) -> Grid:
    """Read from a copy, since DuckDB would take a name with * or [ for a pattern."""
    with tempfile.TemporaryDirectory() as folder, open_database() as connection:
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
