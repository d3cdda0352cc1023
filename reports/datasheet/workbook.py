"""A document as a workbook. Figures are numbers, unrounded; words are written as text, never as formulas."""

import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from .document import RenderedBlock, RenderedCell, RenderedDatasheet, RenderedPicture, RenderedSection

PICTURE_DPI = 160
BLUE, MUTED, WASH, HAIR = "#0B4F8A", "#5B6673", "#EEF3F8", "#D5DAE0"
_TONES = {
    "pass": "#1D6B3F",
    "warn": "#8A5A00",
    "fail": "#B3261E",
    "unknown": MUTED,
    "absent": MUTED,
    "heading": BLUE,
}
_LINE = 15.0
"""The height of a row, in points."""
_MOST_CHARACTERS, _TALLEST_ROW = 32767, 409
"""Excel's limits for the text of a cell, and for the height of a row in points."""
_LETTER, _A4 = 1, 9
"""Excel's codes for these papers."""


def to_workbook(document: RenderedDatasheet, pictures: Sequence[bytes]) -> bytes:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": f"{document.kind}: {document.title}"[:255]})
        _summary(Sheet(book, document, document.words["summary"], [32, 20, 9, *[11] * 6], pictures), document)
        details = Sheet(book, document, document.words["details"], [32, *[17] * 6, 22, 17, 17], pictures)
        curves = Sheet(book, document, document.words["curves"], [20] * 5, pictures, gaps=True)
        details.sheet.set_landscape()
        for sheet, parts in ((details, document.sections), (curves, document.curves)):
            sheet.line(document.title, bold=True, font_size=14, font_color=BLUE)
            if document.verdict and document.verdict.tone == "fail":
                sheet.line(document.verdict.title, bold=True, font_color="white", bg_color=_TONES["fail"])
            for part in parts:
                sheet.part(part)
        if document.chart is None:
            details.sheet.activate()
    return data.getvalue()


def _summary(sheet: "Sheet", document: RenderedDatasheet) -> None:
    sheet.line(document.kind, font_color=MUTED)
    sheet.line(document.title, bold=True, font_size=18, font_color=BLUE)
    sheet.line(document.subtitle)
    sheet.block(document.identity)
    if verdict := document.verdict:
        sheet.row += 1
        sheet.line(verdict.title, bold=True, font_color="white", bg_color=_TONES[verdict.tone])
        sheet.block(verdict.blocks[0])
    for warning in document.warnings:
        sheet.block(warning)
    top = sheet.row + 1
    for part in filter(None, (document.figures, *document.groups)):
        sheet.part(part, last=2)
    if document.chart:
        sheet.row = max(sheet.row, sheet.image(document.chart, top, 3))
    sheet.row += 1
    sheet.line(document.words["footer"], font_color=MUTED)


class Sheet:
    """A worksheet that is written from the top down."""

    def __init__(
        self,
        book: Any,
        document: RenderedDatasheet,
        name: str,
        widths: list[int],
        pictures: Sequence[bytes],
        gaps: bool = False,
        hidden: int = 0,
    ) -> None:
        """With `gaps`, what is not known is left empty, since a spreadsheet's chart draws text as zero.

        So many `hidden` columns stand before those that are written here, and are not counted.
        """
        self.gaps, self.hidden = gaps, hidden
        self.book, self.sheet, self.row = book, book.add_worksheet(name), 0
        self.widths, self.pictures, self.unit = widths, pictures, document.words["unit"]
        self.last = len(widths) - 1
        for column in range(hidden):
            self.sheet.set_column(column, column, None, None, {"hidden": True})
        for column, width in enumerate(widths, hidden):
            self.sheet.set_column(column, column, width)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(_LETTER if document.paper == "us-letter" else _A4)
        self.sheet.fit_to_pages(1, 0)

    def heading(self, title: str, last: int | None = None) -> None:
        self.row += 1
        self.line(title, last, bold=True, font_color=BLUE, bottom=1, bottom_color=BLUE)

    def part(self, part: RenderedSection, last: int | None = None) -> None:
        self.heading(part.title, last)
        for block in part.blocks:
            self.block(block, last)
        if part.image:
            self.row = self.image(part.image, self.row + 1, 0)

    def block(self, block: RenderedBlock, last: int | None = None) -> None:
        if block.kind == "table":
            self._table(block)
        elif block.kind == "facts":
            for label, value in block.rows:
                if value.number is None and last is None and not block.numeric:
                    self.cells([(label, 0, 0, {}), (value, 1, self.last, {})])
                else:
                    unit = (RenderedCell(value.unit), 2, 2, {"align": "left", "indent": 1})
                    self.cells([(label, 0, 0, {}), (value, 1, 1, {"align": "right"}), unit])
        else:
            colour = {"warning": _TONES["warn"], "plain": MUTED}.get(block.kind, "black")
            self.line(block.text, last, bold=block.kind == "heading", font_color=colour)

    def line(self, text: str, last: int | None = None, **style: Any) -> None:
        self.cells([(RenderedCell(text), 0, self.last if last is None else last, {"bottom": 0} | style)])

    def image(self, image: RenderedPicture, row: int, column: int) -> int:
        """Insert a picture, and return the first row below it."""
        options = {"image_data": io.BytesIO(self.pictures[image.number]), "description": image.description}
        self.sheet.insert_image(row, column, f"picture{image.number}.png", options | {"x_offset": 12})
        return row + math.ceil(image.height * 72 / _LINE) + 1

    def _table(self, table: RenderedBlock) -> None:
        """Write a table. Where a row's figures have a unit of their own, the units get a column."""
        headers = [
            RenderedCell(f"{header.title} [{header.unit}]" if header.unit else header.title) for header in table.headers
        ]
        aligns: list[Any] = [header.align for header in table.headers]
        rows = [list(row) for row in table.rows]
        units = [{cell.unit for cell in row if cell.unit} for row in rows]
        if any(units):
            headers.insert(1, RenderedCell(self.unit))
            aligns.insert(1, "left")
            for row, unit in zip(rows, units, strict=True):
                row.insert(1, RenderedCell(", ".join(sorted(unit))))
        if headers[0].text == "#":
            for each in (headers, aligns, *rows):
                each[:2] = each[1::-1]  # the first column is the wide one
        stretch = not table.headers[-1].whole and not table.across
        for row in (headers, *rows):
            band = {"bold": True, "bg_color": WASH} if row is headers or row[0].tone == "heading" else {}
            ends = [*range(len(row) - 1), max(self.last if stretch else 0, len(row) - 1)]
            styles = [
                band | {"align": align, "indent": int(align == "left" and at > 0)} for at, align in enumerate(aligns)
            ]
            self.cells([(cell, at, ends[at], styles[at]) for at, cell in enumerate(row)])

    def cells(self, cells: Sequence[tuple[RenderedCell, int, int, dict[str, Any]]], lines: int = 1) -> None:
        """Write cells, each from its first to its last column. Excel fits no row to merged cells, so this does."""
        height = _LINE * lines
        for cell, first, last, style in cells:
            look: dict[str, Any] = {"valign": "top", "text_wrap": True, "bottom": 1, "bottom_color": HAIR}
            if cell.tone:
                look |= {"font_color": _TONES[cell.tone], "bold": cell.tone != "absent"}
            if cell.number is not None:
                look["num_format"] = "#,##0" if cell.number >= 1e4 else f"0.{'0' * cell.decimals}".rstrip(".")
            form = self.book.add_format(look | style)
            column = first + self.hidden
            if last > first:
                self.sheet.merge_range(self.row, column, self.row, last + self.hidden, "", form)
            if cell.number is not None:
                self.sheet.write_number(self.row, column, cell.number, form)
            elif cell.text and not (self.gaps and cell.tone == "absent"):
                self.sheet.write_string(self.row, column, cell.text[:_MOST_CHARACTERS], form)
            else:
                self.sheet.write_blank(self.row, column, None, form)
            scale, room = style.get("font_size", 11) / 11, sum(self.widths[first : last + 1]) or self.widths[-1]
            height = max(height, _LINE * scale * math.ceil(1.08 * scale * len(cell.text) / room))
        self.sheet.set_row(self.row, min(height, _TALLEST_ROW))
        self.row += 1
