"""Cuts the rows under a header at the titles between them, and finds where they end."""

import dataclasses
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.arrays import Ints
from ....core.names import plain
from ... import limits
from ...context import ImportContext
from ...languages import words
from ...rows import CONTOUR
from ..grids.grid import Grid, text_of
from ..headers.headers import read_header
from ..headers.labels import find_facts
from ..headers.numbers import Cell, is_empty, is_number
from ..headers.vocabulary import DIMENSIONS
from ..raw.titles import Titles, read_titles
from .columns import GridColumn
from .curve_headers import names_columns
from .header_finder import HeaderRows

_TOTAL = re.compile(rf"((?:grand |sub)?{words('total')}|{words('average')})\W*")


def find_sections(
    grid: Grid,
    header_rows: HeaderRows,
    columns: Sequence[GridColumn],
    titles: Titles,
    anchor: str,
    context: ImportContext,
) -> tuple[int, list[tuple[Titles, Grid]]]:
    """Where the next block may start, and the runs of rows between the titles of this one."""
    odd = _rows_without_flow(grid, header_rows)
    limits.refuse_beyond(limits.ROWS_WITHOUT_FLOW, len(odd), "rows without a flow", grid.place)
    header = [grid.texts(row) for row in range(header_rows.top, header_rows.body)]
    dropped: set[int] = set()
    headings: list[int] = []
    end = len(grid)
    for row in odd.tolist():
        if row in dropped or _is_flow_value(grid.cells[row, header_rows.anchor]):
            continue
        if names_columns(grid, row, anchor, context):
            again = range(
                row - (header_rows.row - header_rows.top), min(row + header_rows.body - header_rows.row, len(grid))
            )
            if [grid.texts(at) for at in again] != header:
                end = row
                while end > header_rows.body and not _is_flow_value(grid.cells[end - 1, header_rows.anchor]):
                    end -= 1
                break
            dropped.update(again)
        elif _is_heading(grid.texts(row), columns):
            headings.append(row)
    if end > header_rows.body + 1 and is_summary(grid, end - 1, context):
        dropped.add(end - 1)
    headings = [row for row in headings if row < end and row not in dropped]
    sections = list(_cut(grid, range(header_rows.body, end), headings, dropped, titles, context))
    if len(sections) == 1 and end == len(grid) and not titles.facts.keys() & {"diameter", "speed"}:
        sections = [_with_footer(*sections[0], grid, headings)]
    return end, sections


def is_summary(grid: Grid, row: int, context: ImportContext) -> bool:
    """Whether a table's last row is one of sums or averages. The report then says that it is left out."""
    first = next(filter(None, grid.texts(row)), "")
    found = _TOTAL.fullmatch(plain(first)) is not None and first not in grid.texts(row - 1)
    if found:
        context.log.note(grid.place, f'Row {grid.lines[row]} ("{first}") is left out.')
    return found


def _is_flow_value(cell: Cell) -> bool:
    """A number, but not one such as "Ø 200" or "50 Hz", which heads a curve."""
    return is_number(cell) and not find_facts(text_of(cell))[0].keys() - {CONTOUR}


def _with_footer(titles: Titles, body: Grid, grid: Grid, headings: list[int]) -> tuple[Titles, Grid]:
    """Keys and values under a table, as in "Speed: 2900 rpm", say what its titles do not. Footnotes say nothing."""
    below = [row for row in headings if grid.lines[row] > body.lines[-1]]
    keys = [re.split("[:=]", next(filter(None, grid.texts(row))))[0] for row in below]
    keyed = [row for row, key in zip(below, keys, strict=True) if read_header(key, misspellings=False).name]
    facts = read_titles(map(grid.row, keyed)).facts
    return dataclasses.replace(titles, facts=facts | titles.facts), body


def _rows_without_flow(grid: Grid, header_rows: HeaderRows) -> Ints:
    """Rows whose flow does not even start like a number, or stands alone, as "2900 rpm" does over its curve."""
    cells = grid.cells[header_rows.body :]
    first = cells[:, header_rows.anchor].astype("U1")
    odd = ((first < "0") | (first > "9")) & ~np.isin(first, list("+-−.,'"))
    neighbour = 1 if header_rows.anchor == 0 else 0
    alone = np.flatnonzero(cells[:, neighbour] == "") if grid.width > 1 else np.zeros(0, dtype=np.intp)
    for column in set(range(grid.width)) - {header_rows.anchor}:
        alone = alone[cells[alone, column] == ""]
    odd[alone] = True
    return np.flatnonzero(odd) + header_rows.body


def _is_heading(texts: list[str], columns: Sequence[GridColumn]) -> bool:
    """Text between rows of figures, as opposed to a row with a mistyped figure, or one of attributes alone."""
    filled = [column for column in columns if not is_empty(texts[column.index])]
    if not filled:
        return False
    first = texts[filled[0].index]
    if first.startswith(("#", "//")) or (len(filled) == 1 and re.search("[:=]", first)):
        return True
    if read_header(first, misspellings=False).name and read_titles([texts]).facts:
        return True
    if len(filled) == 1 and filled[0].name in ("model", "manufacturer"):
        return bool(find_facts(first)[0]) and not find_facts(first)[1]
    numeric = [column for column in filled if DIMENSIONS.get(column.name or "", ("?",))]
    if len(filled) == 1 and find_facts(first)[0] and filled[0].name not in ("diameter", "speed", "stages"):
        return True
    return bool(numeric) and not any(is_number(texts[column.index]) for column in filled)


def _cut(
    grid: Grid, body: range, headings: list[int], dropped: set[int], titles: Titles, context: ImportContext
) -> Iterator[tuple[Titles, Grid]]:
    start, pending = body.start, list[int]()
    for end in (*headings, body.stop):
        rows = np.setdiff1d(np.arange(start, end), list(dropped)) if dropped else slice(start, end)
        if len(part := grid.part(rows)):
            own, pending = read_titles(map(grid.row, pending)), []
            if not is_no_pump(own, grid, context):
                titles = titles.then(own)
                yield titles, part
        start = end + 1
        pending.append(end)


def is_no_pump(titles: Titles, grid: Grid, context: ImportContext) -> bool:
    """Whether these titles head a system curve or a duty point. The report then says so."""
    found = re.fullmatch(words("no_pump"), plain(titles.caption)) is not None
    if found:
        context.log.note(grid.place, f'The table under "{titles.caption}" is no curve of a pump, and is left out.')
    return found
