"""What the workbook reader does not tell of an XLS file, from a second reader that is slower and does."""

import io
from typing import Any

from .archives import Extent, Spot


def extent(data: bytes) -> Extent:
    """Nothing, where this reader fails: the first one takes some damaged files, and words its own refusal."""
    try:
        sheets = _sheets(data)
    except Exception:
        return Extent(0, 0)
    used = sum(sheet.row_len(row) for sheet in sheets for row in range(sheet.nrows))
    return Extent(sum(sheet.nrows * sheet.ncols for sheet in sheets), used)


def error_cells(data: bytes) -> dict[str, list[Spot]]:
    from xlrd import XL_CELL_ERROR

    return {
        sheet.name: [
            (row, column)
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == XL_CELL_ERROR
        ]
        for sheet in _sheets(data)
    }


def _sheets(data: bytes) -> list[Any]:
    from xlrd import open_workbook

    book = open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True, ignore_workbook_corruption=True)
    return list(book.sheets())
