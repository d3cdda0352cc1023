"""What the workbook reader does not tell of an XLSX file, from its XML."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from .archives import Extent, Spot, pieces

BOOK = "xl/workbook.xml"
_AT = rb"""[^>]{0,200}?\br=["']([A-Z]{1,7})(\d{1,12})["'][^>]{0,200}(?<!/)>"""
_USED = re.compile(rb"<(?:\w+:)?c\s" + _AT)
_ROW = re.compile(rb"""<row\s[^>]{0,200}?\br=["'](\d{1,12})["'][^>]{0,200}(?<!/)>""")
_ERROR = re.compile(rb"""<(?:\w+:)?c\s(?=[^>]{0,200}\bt=["']e["'])""" + _AT)
# Libraries save a formula without its result. One whose result is the empty text has the type "str".
_UNCALCULATED = re.compile(
    rb"""<c\s(?![^>]{0,200}\bt=["']str["'])""" + _AT + rb"<f\b[^>]{0,200}>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>"
)


def extent(archive: zipfile.ZipFile) -> Extent:
    spanned = used = 0
    for member in archive.namelist():
        width = height = 0
        for piece in pieces(archive, member, b"<row") if re.search(r"(?i)sheets/[^/]*\.xml$", member) else ():
            if found := _USED.findall(piece):
                letters, rows = map(set, zip(*found, strict=True))
                width, height = max(width, *map(_column_number, letters)), max(height, *map(int, rows))
                used += len(found)
            elif b"</c>" in piece:  # cells may leave out their address, and then follow one another
                counts = [row.count(b"</c>") for row in piece.split(b"<row")[1:] or [piece]]
                width, height = max(width, *counts), max([height + len(counts), *map(int, _ROW.findall(piece))])
                used += sum(counts)
        spanned += width * height
    return Extent(spanned, used)


def error_cells(archive: zipfile.ZipFile) -> dict[str, list[Spot]]:
    return {
        sheet: [
            (int(row) - 1, _column_number(letters) - 1)
            for piece in pieces(archive, member, b"<c ")
            for letters, row in _ERROR.findall(piece) + _UNCALCULATED.findall(piece)
        ]
        for sheet, member in _sheets(archive)
    }


def _column_number(letters: bytes) -> int:
    return sum(int((letter - 64) * 26**place) for place, letter in enumerate(reversed(letters)))


def _sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the member of the archive that holds it."""
    members = {name.casefold(): name for name in archive.namelist()}
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "").casefold() for link in links}
    for sheet in ElementTree.fromstring(archive.read(BOOK)).iterfind(".//{*}sheet"):
        target = targets.get(next((value for key, value in sheet.items() if key.endswith("}id")), None), "")
        if member := members.get(target[1:]) or members.get(f"xl/{target}") or members.get(target):
            yield sheet.get("name", ""), member
