"""The cells of an XLSX workbook that show an error such as #REF!, which the workbook reader gives as empty."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from .grid import Grid
from .workbooks import _pieces

_ERROR = re.compile(rb"""<(?:\w+:)?c\s(?=[^>]{0,200}\bt=["']e["'])[^>]{0,200}?\br=["']([A-Z]{1,3})(\d{1,7})["']""")
MARK = "#ERROR"


def mark_errors(data: bytes, grids: Sequence[Grid]) -> None:
    """Write `MARK` into those cells of the workbook's grids. Other kinds of workbook are left as they are."""
    by_name = {grid.sheet: grid for grid in grids if not grid.delimiter}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for name, member in _sheets(archive):
                if name in by_name:
                    _mark(by_name[name], [cell for piece in _pieces(archive, member) for cell in _ERROR.findall(piece)])
    except (zipfile.BadZipFile, KeyError, ElementTree.ParseError):
        return


def _sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the member of the archive that holds it."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), None)]
        yield sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"


def _mark(grid: Grid, cells: list[tuple[bytes, bytes]]) -> None:
    rows = {line: at for at, line in enumerate(grid.lines.tolist())}
    columns = {grid.letter(at).encode(): at for at in range(grid.width)}
    for letters, line in cells:
        if int(line) in rows and letters in columns:
            grid.cells[rows[int(line)], columns[letters]] = MARK
