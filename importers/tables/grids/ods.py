"""Surveys an ODS file from its XML."""

import html
import re
import zipfile

from .archives import pieces
from .survey import Area, Survey

CONTENT = "content.xml"
_PART = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)"
    rb'(\s(?:[^>"]++|"[^"]*+"){0,200}+)?/?>(\s{0,200}<text:p>(?:#|Err:))?'
)
_REPEATS = re.compile(rb'-repeated="(\d{1,12})"')
_SPAN = re.compile(rb'number-rows-spanned="(\d{1,7})"')
_SPACES = re.compile(rb'text:c="(\d{1,12})"')
_NAME = re.compile(rb'table:name="([^"]*)"')


def survey(archive: zipfile.ZipFile) -> list[tuple[str, Survey]]:
    sheets = [("", Survey())]
    rows, columns = range(0), range(0)
    copies = 0  # of the text that is being read
    for piece in pieces(archive, CONTENT, b"<table:"):
        continued, *parts = _PART.split(piece)
        sheets[-1][1].shared_text += _expanded(continued, copies)
        for at in range(0, len(parts), 4):
            tag, attributes, mark, content = parts[at : at + 4]
            attributes, copies = attributes or b"", 0
            count = int(repeats[1]) if (repeats := _REPEATS.search(attributes)) else 1
            if tag == b"table":
                name, rows = _NAME.search(attributes), range(0)
                sheets.append((html.unescape(name[1].decode(errors="replace")) if name else "", Survey()))
            elif tag == b"table-row":
                rows, columns = range(rows.stop, rows.stop + count), range(0)
            else:
                columns = range(columns.stop, columns.stop + count)
                if b"value-type" in attributes:
                    _add(sheets[-1][1], Area(rows, columns), attributes, bool(mark))
                if b'value-type="string"' in attributes:
                    copies = len(rows) * len(columns)
                    sheets[-1][1].shared_text += _expanded(attributes + content, copies)
    return sheets


def _expanded(markup: bytes, copies: int) -> int:
    """Repeated cells and runs of spaces are stored as a count. The tags are counted with the text."""
    return copies * ((len(markup) if copies > 1 else 0) + sum(map(int, _SPACES.findall(markup))))


def _add(sheet: Survey, cells: Area, attributes: bytes, marked: bool) -> None:
    """LibreOffice gives errors a type of their own. OpenOffice saves them as 0, `marked` by the text that they show."""
    sheet.height, sheet.width, sheet.used = cells.rows.stop, max(sheet.width, cells.columns.stop), sheet.used + 1
    if b'value-type="error"' in attributes or (marked and b'office:value="0"' in attributes):
        sheet.errors.append(cells)
    if span := _SPAN.search(attributes):
        sheet.merged.append(Area(range(cells.rows.start, cells.rows.start + int(span[1])), cells.columns))
