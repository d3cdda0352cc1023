"""The containers in which workbooks are saved."""

import io
import zipfile
from collections.abc import Iterator

from ... import limits
from . import xlsb

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How a file starts: XLSX, XLSB and ODS, and then XLS."""


def pieces(archive: zipfile.ZipFile, name: str, before: bytes) -> Iterator[bytes]:
    """An XML member in pieces, each cut where the tag `before` starts, or failing that another."""
    rest = b""
    with archive.open(name) as member:
        while piece := member.read(limits.MIB):
            piece = rest + piece
            cut = piece.rfind(before, -limits.MIB)
            cut = piece.rfind(b"<", -limits.MIB) if cut < 0 else cut
            whole, rest = (piece[:cut], piece[cut:]) if cut >= 0 else (piece, b"")
            yield whole
    yield rest


def is_xlsb(data: bytes) -> bool:
    """Whether a workbook that has been read is of the binary kind, whose errors are not surveyed."""
    return data.startswith(ZIP) and xlsb.BOOK in zipfile.ZipFile(io.BytesIO(data)).namelist()
