"""Surveys an XLSB file from its records, as [MS-XLSB] lays them out. It finds no errors, and names no sheets."""

import io
import struct
import zipfile
from array import array
from collections.abc import Iterator

from .survey import Survey

BOOK = "xl/workbook.bin"
_ROW, _SHARED_CELL, _SHARED_TEXT = 0, 7, 19
_CELLS_IN_USE = range(2, 12)
_START = 12
"""Bytes of a record that are looked at: a cell's column, its style, and the number of its shared text."""
_NUMBER = struct.Struct("<I")


def survey(archive: zipfile.ZipFile) -> Iterator[tuple[str, Survey]]:
    members = {name.casefold(): name for name in archive.namelist()}
    texts = _records(archive, name) if (name := members.get("xl/sharedstrings.bin")) else ()
    sizes = array("L", (_NUMBER.unpack_from(start, 1)[0] for kind, start in texts if kind == _SHARED_TEXT))
    for folded, name in members.items():
        if folded.startswith("xl/worksheets/") and folded.endswith(".bin"):
            sheet, row = Survey(), 0
            for kind, start in _records(archive, name):
                if kind == _ROW:
                    (row,) = _NUMBER.unpack_from(start)
                elif kind in _CELLS_IN_USE:
                    (column,) = _NUMBER.unpack_from(start)
                    sheet.height, sheet.width = max(sheet.height, row + 1), max(sheet.width, column + 1)
                    sheet.used += 1
                    if kind == _SHARED_CELL and (at := _NUMBER.unpack_from(start, 8)[0]) < len(sizes):
                        sheet.shared_text += sizes[at]
            yield name, sheet


def _records(archive: zipfile.ZipFile, name: str) -> Iterator[tuple[int, bytes]]:
    """The kind of each record, and how it starts."""
    with archive.open(name) as member, io.BufferedReader(member) as stream:  # type: ignore[type-var]
        while stream.peek(1):
            kind, size = _packed_number(stream), _packed_number(stream)
            yield kind, stream.read(min(size, _START))
            if size > _START:
                stream.seek(size - _START, io.SEEK_CUR)


def _packed_number(stream: io.BufferedIOBase) -> int:
    """Seven bits a byte, the low ones first. The eighth says that another byte follows."""
    number = 0
    for shift in range(0, 28, 7):
        byte = int.from_bytes(stream.read(1))
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number
