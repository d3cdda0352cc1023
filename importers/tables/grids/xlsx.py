"""Surveys an XLSX file from its XML."""

import re
import zipfile
from array import array
from collections.abc import Iterator
from xml.etree import ElementTree

from ... import limits
from .archives import pieces
from .survey import Area, Survey

_AT = rb"""[^>]{0,200}?\br=["']([A-Z]{1,7})(\d{1,12})["'][^>]{0,200}(?<!/)>"""
_USED = re.compile(rb"<(?:\w+:)?c\s" + _AT)
_ROW = re.compile(rb"""<row\s[^>]{0,200}?\br=["'](\d{1,12})["'][^>]{0,200}(?<!/)>""")
_ERROR = re.compile(rb"""<(?:\w+:)?c\s(?=[^>]{0,200}\bt=["']e["'])""" + _AT)
# Libraries save a formula without its result. One whose result is the empty text has the type "str".
_UNCALCULATED = re.compile(
    rb"""<c\s(?![^>]{0,200}\bt=["']str["'])""" + _AT + rb"<f\b[^>]{0,200}>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>"
)
_SHARED = re.compile(rb"""\bt\s*=\s*["']s["'][^<>]*+>\s*+<(?:\w+:)?v\b[^<>]*+>\s*+(\d{1,12})""")
_ITEM = re.compile(rb"<(?:\w+:)?si\b[^<>]*+>")
_TAG = re.compile(rb"<[^<>]*+>")


def survey(archive: zipfile.ZipFile) -> Iterator[tuple[str, Survey]]:
    sizes = _text_sizes(archive)
    has_long_text = max(sizes, default=0) > limits.SHARED_TEXT_PER_CELL  # or no number of cells can pass the limit
    for name, member in _sheets(archive):
        sheet = Survey()
        for piece in pieces(archive, member, b"<row"):
            _measure(sheet, piece)
            if has_long_text:
                sheet.shared_text += sum(sizes[at] for at in map(int, _SHARED.findall(piece)) if at < len(sizes))
            errors = _ERROR.findall(piece) if b'"e"' in piece or b"'e'" in piece else []
            errors += _UNCALCULATED.findall(piece) if b"<f" in piece else []
            sheet.errors += [Area.at(int(row) - 1, _column_number(letters) - 1) for letters, row in errors]
        yield name, sheet


def _text_sizes(archive: zipfile.ZipFile) -> "array[int]":
    """The bytes of each shared text."""
    sizes = array("L", [0])  # for what stands before the first
    for name in archive.namelist():
        if name.casefold().endswith("sharedstrings.xml"):
            for piece in pieces(archive, name, b"<si"):
                continued, *texts = _TAG.sub(b"", _ITEM.sub(b"\0", piece.replace(b"\0", b" "))).split(b"\0")
                sizes[-1] += len(continued)
                sizes.extend(map(len, texts))
    return sizes[1:]


def _measure(sheet: Survey, piece: bytes) -> None:
    if found := _USED.findall(piece):
        letters, rows = map(set, zip(*found, strict=True))
        sheet.height, sheet.width = max(sheet.height, *map(int, rows)), max(sheet.width, *map(_column_number, letters))
        sheet.used += len(found)
    elif b"</c>" in piece:  # cells may leave out their address, and then follow one another
        counts = [row.count(b"</c>") for row in piece.split(b"<row")[1:] or [piece]]
        sheet.height = max([sheet.height + len(counts), *map(int, _ROW.findall(piece))])
        sheet.width = max(sheet.width, *counts)
        sheet.used += sum(counts)


def _column_number(letters: bytes) -> int:
    return sum(int((letter - 64) * 26**place) for place, letter in enumerate(reversed(letters)))


def _sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the member of the archive that holds it."""
    members = {name.casefold(): name for name in archive.namelist()}
    if "xl/workbook.xml" not in members:
        return
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "").casefold() for link in links}
    for sheet in ElementTree.fromstring(archive.read(members["xl/workbook.xml"])).iterfind(".//{*}sheet"):
        target = targets.get(next((value for key, value in sheet.items() if key.endswith("}id")), None), "")
        if member := members.get(target[1:]) or members.get(f"xl/{target}") or members.get(target):
            yield sheet.get("name", ""), member
