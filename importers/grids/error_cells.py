"""The cells of a workbook that show an error such as #REF!, which the workbook reader gives as empty."""

import io

from . import ods, xlsx
from .archives import COMPOUND, Spot, archive_with


def error_cells(data: bytes) -> dict[str, list[Spot]]:
    """By the name of their sheet."""
    if data.startswith(COMPOUND):
        return _in_xls(data)
    if archive := archive_with(ods.CONTENT, data):
        return ods.error_cells(archive)
    if archive := archive_with(xlsx.BOOK, data):
        return xlsx.error_cells(archive)
    return {}


def hides_errors(data: bytes) -> bool:
    """True for XLSB, in which they are not looked for."""
    return archive_with("xl/workbook.bin", data) is not None


def _in_xls(data: bytes) -> dict[str, list[Spot]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, ignore_workbook_corruption=True
    )
    return {
        sheet.name: [
            (row, column)
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
        for sheet in book.sheets()
    }
