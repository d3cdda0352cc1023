"""XLSX, XLS and ODS workbooks into one grid for each sheet."""

import datetime
import io
import math
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...core.errors import InputError, suggest
from ...core.names import fold
from .. import limits
from ..words.numbers import Cell
from . import ods
from .archives import RESAVE, Spot
from .delimited import read_delimited
from .error_cells import error_cells
from .grid import Grid, trimmed
from .workbook_size import check_size


def read_workbook(data: bytes, file: str, wanted: str = "", *, errors: bool = False) -> tuple[list[Grid], list[str]]:
    """The visible sheets, or those that `wanted` names, and the names of the hidden ones that were passed over.

    A cell that shows an error is empty, or with `errors` holds the text "#ERROR".
    """
    check_size(data, file)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
        names = _chosen([sheet.name for sheet in sheets if sheet.name not in hidden], wanted, file)
        marked, merged = error_cells(data) if errors else {}, ods.merged_cells(data)
        tables = {
            name: _rows(book.get_sheet_by_name(name), marked.get(name, []), merged.get(name, []), file)
            for name in names
        }
    except (KeyboardInterrupt, InputError):
        raise
    except BaseException as error:  # a panic of the reader is no Exception
        raise InputError(file, f"it cannot be read as a workbook ({str(error)[:100]}). {RESAVE}") from None
    return [_grid(rows, file, name) for name, rows in tables.items()], [] if wanted else hidden


def _chosen(names: list[str], wanted: str, file: str) -> list[str]:
    """`wanted` is one name, which may hold a comma, or several with commas between them."""
    if not wanted:
        return names
    for choice in ({fold(wanted)}, set(map(fold, wanted.split(",")))):
        if choice <= set(map(fold, names)):
            return [name for name in names if fold(name) in choice]
    raise InputError(file, f'it shows no sheet "{wanted}".{suggest(wanted, names)} Its sheets: {", ".join(names)}.')


def _rows(sheet: CalamineSheet, errors: list[Spot], merged: list[tuple[Spot, Spot]], file: str) -> list[list[Cell]]:
    if sheet.end is None:
        return []
    limits.refuse_beyond(limits.SHEET_CELLS, (sheet.end[0] + 1) * (sheet.end[1] + 1), "cells", file)  # XLSB
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for number, column in errors:
        if number < len(rows) and column < len(rows[number]):
            rows[number][column] = "#ERROR"
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or merged:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return rows


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, bool | datetime.date | datetime.time | datetime.timedelta):
        return str(value)
    return float(value) if math.isfinite(value) else ""


def _grid(rows: list[list[Cell]], file: str, sheet: str) -> Grid:
    grid = Grid.of_rows(file, sheet, rows)
    if grid.width == 1 and all(isinstance(cell, str) for cell in grid.cells[:, 0]):
        lines = [str(row[grid.columns[0] - 1]) for row in rows]
        if sum("," in line or ";" in line for line in lines) > 0.8 * len(grid):  # CSV text that landed in one column
            return read_delimited("\n".join(lines), file, sheet)
    return grid
