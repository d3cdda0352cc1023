"""The cells of a workbook that show an error such as #REF!, which the workbook reader gives as empty."""

from . import ods, xls, xlsx
from .archives import COMPOUND, Spot, archive_with


def error_cells(data: bytes) -> dict[str, list[Spot]]:
    """By the name of their sheet."""
    if data.startswith(COMPOUND):
        return xls.error_cells(data)
    if archive := archive_with(ods.CONTENT, data):
        return ods.error_cells(archive)
    if archive := archive_with(xlsx.BOOK, data):
        return xlsx.error_cells(archive)
    return {}


def hides_errors(data: bytes) -> bool:
    """True for XLSB, in which they are not looked for."""
    return archive_with("xl/workbook.bin", data) is not None
