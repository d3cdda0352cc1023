"""Reads XLSX, XLS and ODS workbooks into one grid for each sheet."""

import datetime
import io
import math
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ....core.errors import InputError
from ... import limits
from ..headers.numbers import Cell
from . import ods, xls, xlsb, xlsx
from .archives import ZIP
from .delimited import read_delimited
from .grid import Grid, chosen_sheets, trimmed
from .survey import Area, Survey

_CURE = "Open it in a spreadsheet, remove any password, and save it again as XLSX or CSV."
_MOST_LINES = 0.8  # CSV text has a delimiter on every line but its titles


def read_workbook(data: bytes, file: str, wanted: str = "") -> tuple[list[Grid], list[str]]:
    """The visible sheets, or those that `wanted` names, and the names of the hidden ones that were passed over."""
    try:
        surveys = _within_limits(_surveys(data, file), file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
        names = chosen_sheets([sheet.name for sheet in sheets if sheet.name not in hidden], wanted, file)
        tables = {name: _rows(book.get_sheet_by_name(name), surveys.get(name, Survey()), file) for name in names}
    except (KeyboardInterrupt, InputError):
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise InputError(file, f"the workbook is damaged ({str(error)[:100]}). {_CURE}") from None
    except BaseException as error:  # a panic of the reader is no Exception
        raise InputError(file, f"it cannot be read as a workbook ({str(error)[:100]}). {_CURE}") from None
    return [_grid(rows, file, name) for name, rows in tables.items()], [] if wanted else hidden


def _surveys(data: bytes, file: str) -> Iterator[tuple[str, Survey]]:
    if not data.startswith(ZIP):
        yield from xls.survey(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.refuse_beyond(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file, "Save it as CSV.")
        if not any(name.lower().startswith("xl/") or name == ods.CONTENT for name in names):
            raise InputError(file, "it is an archive or a document, not a workbook. Unpack it, or save it as CSV.")
        if ods.CONTENT in names:
            yield from ods.survey(archive)
        else:
            yield from xlsb.survey(archive) if xlsb.BOOK in names else xlsx.survey(archive)


def _within_limits(surveys: Iterator[tuple[str, Survey]], file: str) -> dict[str, Survey]:
    """Tested before the reader starts, since it holds every cell up to the last one in use."""
    found, spanned, used, shared_text = {}, 0, 0, 0
    cure = "Delete the stray cells far from the table, or save it as CSV."
    for name, sheet in surveys:
        found[name], spanned, used = sheet, spanned + sheet.height * sheet.width, used + sheet.used
        limits.refuse_beyond(limits.SHEET_CELLS, spanned, "cells up to the last one in use", file, cure)
        shared_text += sheet.shared_text
    limits.refuse_sparse(spanned, used, file)
    limits.refuse_shared_text(shared_text, used, file)
    return found


def _rows(sheet: CalamineSheet, survey: Survey, file: str) -> list[list[Cell]]:
    if sheet.end is None:
        return []
    limits.refuse_beyond(limits.SHEET_CELLS, (sheet.end[0] + 1) * (sheet.end[1] + 1), "cells", file)
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for area in survey.errors:
        _fill(rows, area, "#ERROR")
    spans = sheet.merged_cell_ranges or ()
    for area in [Area(range(top, end + 1), range(left, left + 1)) for (top, left), (end, _) in spans] or survey.merged:
        if area.rows.start < len(rows) and area.columns.start < len(rows[0]):
            _fill(rows, area, rows[area.rows.start][area.columns.start])
    return rows


def _fill(rows: list[list[Cell]], area: Area, cell: Cell) -> None:
    for row in rows[area.rows.start : area.rows.stop]:
        for column in range(area.columns.start, min(area.columns.stop, len(row))):
            row[column] = cell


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
        if sum("," in line or ";" in line for line in lines) > _MOST_LINES * len(
            grid
        ):  # CSV text that landed in one column
            return read_delimited("\n".join(lines), file, sheet)
    return grid
