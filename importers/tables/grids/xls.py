"""Surveys an XLS file, through a second reader that is slower and tells more."""

import io
from collections.abc import Iterator

from .survey import Area, Survey


def survey(data: bytes) -> Iterator[tuple[str, Survey]]:
    from xlrd import XL_CELL_ERROR, open_workbook

    book = open_workbook(
        file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True, ignore_workbook_corruption=True
    )
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        rows = [sheet.row_types(row) for row in range(sheet.nrows)]
        errors = [
            Area.at(row, at) for row, kinds in enumerate(rows) for at, kind in enumerate(kinds) if kind == XL_CELL_ERROR
        ]
        text = sum(len(cell) for row in range(sheet.nrows) for cell in sheet.row_values(row) if isinstance(cell, str))
        yield sheet.name, Survey(sheet.nrows, sheet.ncols, sum(map(len, rows)), errors, shared_text=text)
        book.unload_sheet(number)
