"""A batch as a CSV, XLSX or JSON file."""

import io
import json
from collections.abc import Callable
from typing import Any

from ...core.display import Units
from ...core.text import render
from ...selector.batch import Batch
from ..blocks.batch import batch_table, reading_blocks
from ..layout import Table
from .delimited import to_csv

_WIDEST = 60
_FILLS = {"error": "#F8D7DA", "no pump": "#FFF3CD"}


def _csv(batch: Batch, units: Units) -> bytes:
    """The batch as CSV with a byte-order mark, without which Excel garbles "m³/h" and accented tags."""
    return to_csv(batch_table(batch), units).encode("utf-8-sig")


def _json(batch: Batch, _: Units) -> bytes:
    return (json.dumps(batch.to_dict(), allow_nan=False) + "\n").encode()


def _xlsx(batch: Batch, units: Units) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _fill(book, book.add_worksheet("Pumps"), batch_table(batch), units)
        reading = book.add_worksheet("Reading")
        reading.set_column(0, 0, 2 * _WIDEST, book.add_format({"text_wrap": True}))
        for row, paragraph in enumerate(reading_blocks(batch)):
            reading.write_string(row, 0, render(paragraph.text, units))
    return content.getvalue()


def _fill(book: Any, sheet: Any, table: Table, units: Units) -> None:
    """Write a table into a sheet. Text goes in as text, never as a formula or a link."""
    bold = book.add_format({"bold": True, "bottom": 1})
    fills = {status: book.add_format({"bg_color": colour}) for status, colour in _FILLS.items()}
    for at, column in enumerate(table.columns):
        header = f"{column.title} [{column.unit(units)}]" if column.kind else column.title
        sheet.write_string(0, at, header, bold)
        width = len(header) + 2
        for number, row in enumerate(table.rows, 1):
            if isinstance(cell := row[at], str):
                if text := render(cell, units):
                    sheet.write_string(number, at, text, fills.get(text) if column.title == "status" else None)
                    width = max(width, len(text))
            elif cell is not None:
                sheet.write_number(number, at, float(f"{column.value(cell, units):.7g}"))
        sheet.set_column(at, at, min(width, _WIDEST) + 1)
    sheet.freeze_panes(1, 1 + [column.title for column in table.columns].index("tag"))
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)


ENCODERS: dict[str, Callable[[Batch, Units], bytes]] = {"csv": _csv, "xlsx": _xlsx, "json": _json}
"""By format, what turns a batch into a file's content."""
