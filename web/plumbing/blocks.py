"""Report blocks as JSON, with every figure already formatted: the page only places text."""

from collections.abc import Iterable
from typing import Any

from ...core.display import Units
from ...core.text import render
from ...reports.layout import Block, Facts, Table


def blocks_json(blocks: Iterable[Block], units: Units) -> list[dict[str, Any]]:
    return [_block(block, units) for block in blocks]


def _block(block: Block, units: Units) -> dict[str, Any]:
    if isinstance(block, Table):
        return _table(block, units)
    if isinstance(block, Facts):
        return {"kind": "facts", "rows": [[render(text, units) for text in row] for row in block.rows]}
    return {"kind": block.style, "text": render(block.text, units)}


def _table(table: Table, units: Units) -> dict[str, Any]:
    columns = [
        {
            "title": render(column.title, units),
            "unit": column.unit(units),
            "numeric": table.is_numeric(number),
            "whole": column.whole,
        }
        for number, column in enumerate(table.columns)
    ]
    rows = [[column.text(cell, units) for column, cell in zip(table.columns, row, strict=True)] for row in table.rows]
    return {"kind": "table", "columns": columns, "rows": rows}
