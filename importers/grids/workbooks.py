"""XLSX, XLS and ODS workbooks into one grid for each sheet."""

import datetime
import io
import math
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...core.errors import InputError
from .. import limits
from ..words.numbers import Cell
from .delimited import read_delimited
from .grid import Grid, trimmed

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CURE = "Open it in a spreadsheet, remove any password, and save it again as XLSX or CSV."
_USED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]{0,200}?\br=["']([A-Z]{1,7})(\d{1,12})["'][^>]{0,200}(?<!/)>""")
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]{0,2000})?>")
_REPEATS = re.compile(rb'-repeated="(\d{1,12})"')


def read_workbook(data: bytes, file: str) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    if data.startswith(ZIP):
        _check_size(data, file)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
        tables = {s.name: _rows(book.get_sheet_by_name(s.name), file) for s in sheets if s.name not in hidden}
    except (KeyboardInterrupt, InputError):
        raise
    except BaseException as error:  # a panic of the reader is no Exception
        raise InputError(file, f"it cannot be read as a workbook ({str(error)[:100]}). {_CURE}") from None
    return [_grid(rows, file, name) for name, rows in tables.items()], hidden


def _rows(sheet: CalamineSheet, file: str) -> list[list[Cell]]:
    if sheet.end is None:
        return []
    limits.refuse_beyond(limits.SHEET_CELLS, (sheet.end[0] + 1) * (sheet.end[1] + 1), "cells", file)
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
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
    limits.refuse_beyond(limits.COLUMNS, grid.width, "columns", grid.place)
    if grid.width == 1 and all(isinstance(cell, str) for cell in grid.cells[:, 0]):
        lines = [str(row[grid.columns[0] - 1]) for row in rows]
        if sum("," in line or ";" in line for line in lines) > 0.8 * len(grid):  # CSV text that landed in one column
            return read_delimited("\n".join(lines), file, sheet)
    return grid


def _check_size(data: bytes, file: str) -> None:
    """The reader holds every cell up to the last one in use, so one stray cell far away would exhaust memory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.refuse_beyond(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file, "Save it as CSV.")
            if not any(name.lower().startswith("xl/") or name == "content.xml" for name in names):
                raise InputError(file, "it is an archive or a document, not a workbook. Unpack it, or save it as CSV.")
            cells = sum(_xlsx_cells(archive, name) for name in names if re.search(r"sheets/[^/]*\.xml$", name, re.I))
            cells += _ods_cells(archive) if "content.xml" in names else 0
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
        raise InputError(file, f"the workbook is damaged ({str(error)[:100]}). {_CURE}") from None
    cure = "Delete the stray cells far from the table, or save it as CSV."
    limits.refuse_beyond(limits.SHEET_CELLS, cells, "cells up to the last one in use", file, cure)


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A member in pieces that end between tags."""
    rest = b""
    with archive.open(name) as member:
        while piece := member.read(limits.MIB):
            whole, _, last = (rest + piece).rpartition(b"<")
            rest = b"<" + last[:4096]
            yield whole
    yield rest


def _xlsx_cells(archive: zipfile.ZipFile, name: str) -> int:
    width = height = 0
    for piece in _pieces(archive, name):
        if found := _USED_CELL.findall(piece):
            letters, rows = map(set, zip(*found, strict=True))
            last = max(letters, key=lambda word: (len(word), word))
            width = max(width, sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last))))
            height = max(height, *map(int, rows))
    return width * height


def _ods_cells(archive: zipfile.ZipFile) -> int:
    total = width = height = row = column = 0
    for piece in _pieces(archive, "content.xml"):
        for tag, attributes in _ODS_PART.findall(piece):
            count = int(repeats[1]) if (repeats := _REPEATS.search(attributes)) else 1
            if tag == b"table":
                total, width, height, row = total + width * height, 0, 0, 0
            elif tag == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"value-type" in attributes:
                    width, height = max(width, column), row
    return total + width * height
