"""Makers' tables of motors, couplings, columns and shafts. A user's own file of the same name takes a table's place."""

import csv
import dataclasses
import functools
import io
import os
import re
from pathlib import Path

import numpy as np

from .arrays import Floats
from .decoding import decode
from .errors import InputError
from .files import DATA, TABLES_VARIABLE
from .quantities import parse_number
from .units import find_unit, symbols

MAX_BYTES = 1_000_000


@dataclasses.dataclass(frozen=True, eq=False)
class ReferenceTable:
    """The cells of a table by column name. Headers are `name [unit]`."""

    place: str
    units: dict[str, str]
    cells: dict[str, list[str]]

    def text(self, name: str) -> list[str]:
        if name not in self.cells:
            raise InputError(self.place, f'it has no column "{name}". Give it the header of the table it replaces.')
        return self.cells[name]

    def factor(self, name: str, dimension: str) -> tuple[float, float]:
        """Factor and offset from a column's unit to SI."""
        unit = find_unit(self.units.get(name, ""), dimension)
        if unit is None:
            example = f"{name} [{symbols(dimension)[0]}]"
            raise InputError(self.place, f'column "{name}" needs a unit of {dimension}, as in "{example}".')
        return unit.factor, unit.offset

    def numbers(self, name: str, dimension: str | None = None, *, optional: bool = False) -> Floats:
        """A column in SI. Empty cells are NaN where it is optional, and an error where it is not."""
        cells = self.text(name)
        factor, offset = self.factor(name, dimension) if dimension else (1.0, 0.0)
        values = [
            np.nan if optional and not cell else self.number(cell, f"row {row}, {name}")
            for row, cell in enumerate(cells, 2)
        ]
        return np.asarray(np.array(values) * factor + offset)

    def number(self, cell: str, where: str) -> float:
        return float(cell) if re.fullmatch(r"-?\d+\.?\d*", cell) else parse_number(cell, f"{self.place}, {where}")


def reference_table(name: str) -> ReferenceTable:
    """NAME.csv from the folder that $PUMPSEL_TABLES names, or else the one that ships with pumpsel."""
    folder = os.environ.get(TABLES_VARIABLE)
    if not folder:
        return _shipped(name)
    if not Path(folder).is_dir():
        raise InputError(TABLES_VARIABLE, f"{folder} is not a folder. Name the folder of your tables, or unset it.")
    own = Path(folder) / f"{name}.csv"
    return _read(own, own.stat().st_mtime_ns) if own.is_file() else _shipped(name)


@functools.cache
def _shipped(name: str) -> ReferenceTable:
    return _read(DATA / "reference" / f"{name}.csv", 0)


@functools.lru_cache(maxsize=32)
def _read(path: Path, _changed: int) -> ReferenceTable:
    place = str(path)
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(place, f"it is larger than {MAX_BYTES:,} bytes. Keep only the sizes that you use.")
        text = decode(path.read_bytes(), place)
        lines = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=text.lstrip().partition("\n")[0].count))
        rows = [[cell.strip() for cell in row] for row in lines if "".join(row).strip()]
    except (OSError, csv.Error) as error:
        raise InputError(place, f"it cannot be read ({error}). Save it as CSV.") from None
    if len(rows) < 2:
        raise InputError(place, "it has no rows under its header. Fill it, or remove it to use the standard table.")
    units, cells = {}, {}
    for number, header in enumerate(rows[0]):
        name, _, unit = header.partition("[")
        units[name.strip().lower()] = unit.rstrip("]")
        cells[name.strip().lower()] = [row[number] if number < len(row) else "" for row in rows[1:]]
    return ReferenceTable(place, units, cells)
