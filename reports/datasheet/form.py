"""A requisition as a workbook of one sheet, in the layout that `importers/tables/layouts/requisition.py` reads."""

import io
import os
from pathlib import Path
from typing import Any

import xlsxwriter

from ...core.arguments import public
from ...core.display import Units, display_unit
from ...core.files import replacing
from ...core.text import Text
from ...hydraulics.summary import system
from ...importers.tables.layouts.requisition import MARK, WORDS
from ...project.project import Project
from ...selector.offers import with_fewest_pumps
from ..formats import format_of
from ..language import Language, Locale
from ..layout import Facts, quantity
from .document import RenderedCell, Renderer, document_of
from .requisition import Item, items, requisition_outline
from .workbook import BLUE, HAIR, MUTED, WASH, Sheet

OFFERS = 3
"""A vendor seldom offers more alternatives. A column that is added beside them is read too."""
_WIDTHS = [36, 9, 26, *[20] * OFFERS]
_INPUT = "#FFF8DC"


@public
def requisition(
    project: Project, file: str | os.PathLike[str], *, units: Units = "metric", language: Language = "en"
) -> None:
    """Write the duty and the rules of a `project` to `file`, an .xlsx workbook with empty columns for a vendor.

    `units` is "metric" or "us", and `language` is "en" or "es". Once it is filled in, `compare_offers` ranks its
    offers, and `Catalog.import_files` adds their pumps to a catalog.

    >>> import pumpsel
    >>> pumpsel.requisition(pumpsel.Project.load("examples/rising-main.toml"), "requisition.xlsx")
    """
    format_of(Path(file), ("xlsx",))
    with replacing(Path(file), project.files) as scratch:
        scratch.write_bytes(requisition_bytes(project, Locale(units, language)))


def requisition_bytes(project: Project, locale: Locale) -> bytes:
    project = with_fewest_pumps(project)
    document = document_of(requisition_outline(project, system(project).duty), locale)[0]
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": document.title})
        sheet = Sheet(book, document, locale(Text("Requisition")), _WIDTHS, (), hidden=1)
        sheet.line(document.kind, font_color=MUTED)
        sheet.line(document.title, bold=True, font_size=18, font_color=BLUE)
        sheet.line(document.subtitle)
        sheet.block(document.identity)
        for group in document.groups:
            sheet.heading(group.title)
            for label, value in group.blocks[0].rows:
                unit = RenderedCell(value.unit)
                sheet.cells([(label, 0, 0, {}), (unit, 1, 1, {}), (value, 2, sheet.last, {"align": "left"})])
        for rules in document.sections:
            sheet.part(rules)
        _offer_columns(sheet, project, locale)
    return data.getvalue()


def _offer_columns(sheet: Sheet, project: Project, locale: Locale) -> None:
    sheet.row += 1
    sheet.sheet.set_h_pagebreaks([sheet.row])
    sheet.sheet.write_string(sheet.row, 0, MARK)
    titles = [Text("Item"), Text("Unit"), Text("Required")]
    titles += [Text("Offer {number}", number=number) for number in range(1, OFFERS + 1)]
    band = {"bold": True, "bg_color": BLUE, "font_color": "white"}
    sheet.cells([(RenderedCell(locale(title)), at, at, band) for at, title in enumerate(titles)])
    for heading, group in items(project).items():
        sheet.line(locale(heading), bold=True, font_color=BLUE, bg_color=WASH)
        for item in group:
            sheet.sheet.write_string(sheet.row, 0, item.key)
            sheet.cells(_item_cells(item, locale), lines=3 if item.key == "deviations" else 1)


def _item_cells(item: Item, locale: Locale) -> list[tuple[RenderedCell, int, int, dict[str, Any]]]:
    unit = display_unit(item.kind, locale.units).symbol if item.kind else locale(item.unit)
    required = quantity(item.required, item.kind or "g") if isinstance(item.required, float) else item.required or ""
    ((label, rule),) = Renderer(locale).block(Facts([(item.label, required)])).rows
    # As text, a model such as 3-12 is not turned into a date.
    entry = {"bg_color": _INPUT, "border": 1, "border_color": HAIR, "align": "left"}
    entry |= {"num_format": "@"} if item.key in WORDS else {}
    ours = [(label, 0, 0, {}), (RenderedCell(unit), 1, 1, {}), (rule, 2, 2, {"align": "left"})]
    return [*ours, *((RenderedCell(""), at, at, entry) for at in range(len(ours), len(_WIDTHS)))]
