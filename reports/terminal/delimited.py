"""A report table as CSV, with the unit in each header."""

import csv
import io
import math

from ...core.cells import guard
from ...core.display import Units
from ...core.text import render
from ..layout import Cell, Column, Table


def to_csv(table: Table, units: Units) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header(column, units) for column in table.columns)
    for row in table.rows:
        writer.writerow(_cell(column, cell, units) for column, cell in zip(table.columns, row, strict=True))
    return text.getvalue()


def header(column: Column, units: Units) -> str:
    unit = column.unit(units).replace("³", "3").replace("²", "2").replace("°", "deg").replace("·", "*")
    return f"{column.title} [{unit}]" if unit else column.title


def _cell(column: Column, cell: Cell, units: Units) -> str:
    if isinstance(cell, str):
        return guard(render(cell, units))
    if cell is None or not math.isfinite(cell):
        return ""
    return f"{column.value(cell, units):.7g}"
