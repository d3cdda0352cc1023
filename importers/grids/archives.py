"""The containers in which workbooks are saved."""

import io
import zipfile
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from .. import limits

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How a file starts: XLSX, XLSB and ODS, and then XLS."""
RESAVE = "Open it in a spreadsheet, remove any password, and save it again as XLSX or CSV."
Spot: TypeAlias = tuple[int, int]
"""A cell's row and column in its sheet, from 0."""


class Extent(NamedTuple):
    """A workbook's cells from A1 to the last one in use, over all sheets, and how many of them are in use."""

    spanned: int
    used: int


def archive_with(member: str, data: bytes) -> zipfile.ZipFile | None:
    """The file as an archive, if it is one that has this member."""
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(ZIP) else None
    return archive if archive and member in archive.namelist() else None


def pieces(archive: zipfile.ZipFile, name: str, before: bytes = b"<") -> Iterator[bytes]:
    """An XML member in pieces, each cut just `before` a tag."""
    rest = b""
    with archive.open(name) as member:
        while piece := member.read(limits.MIB):
            piece = rest + piece
            cut = piece.rfind(before, -limits.MIB)
            cut = piece.rfind(b"<") if cut < 0 else cut
            whole, rest = (piece[:cut], piece[cut:][: limits.MIB]) if cut >= 0 else (piece, b"")
            yield whole
    yield rest
