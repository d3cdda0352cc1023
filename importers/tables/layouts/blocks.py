"""Finds the tables of a grid whose headers run along the top."""

import dataclasses
from collections.abc import Iterator, Sequence

from ....catalog.records import ATTRIBUTES
from ....core.errors import InputError
from ...context import ImportContext, header_from_setting
from ...rows import ELECTRICAL, VALUES
from ..grids.grid import TOP, Grid
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.labels import Label
from ..headers.numbers import is_number
from ..raw.titles import Titles, read_titles
from .columns import GridColumn
from .curve_headers import columns_of, find_curve_header
from .header_finder import HeaderRows
from .sections import find_sections, is_no_pump


@dataclasses.dataclass(frozen=True)
class TableBlock:
    """A header with the rows under it, in sections that each have their own titles."""

    columns: Sequence[GridColumn]
    sections: Sequence[tuple[Titles, Grid]]


def find_blocks(grid: Grid, titles: Titles, context: ImportContext) -> Iterator[TableBlock]:
    """Find the tables of a grid. Each has a header that names the flow, or failing that the head, above numbers."""
    anchor = next((name for name in ("flow", "head") if find_curve_header(grid, 0, name, context)), None)
    if anchor is None:
        yield from _attributes(grid, titles, context)
    start = 0
    while anchor and (header_rows := find_curve_header(grid, start, anchor, context)):
        own, before = read_titles(grid.row(row) for row in range(start, header_rows.top)), titles
        is_other = start > 0 and is_no_pump(own, grid, context)
        titles = titles.then(own)
        columns = columns_of(grid, header_rows, context)
        start, sections = find_sections(grid, header_rows, columns, titles, anchor, context)
        titles = sections[-1][0] if sections else titles
        if is_other:
            titles = before
        else:
            yield TableBlock(columns, sections)


def _attributes(grid: Grid, titles: Titles, context: ImportContext) -> Iterator[TableBlock]:
    """A table of models with their attributes, whose curves are elsewhere."""
    for row in range(min(len(grid) - 1, 20)):
        names = set(grid.names(row))
        has_attributes = names & {"manufacturer", "type", "material", "speed", *ATTRIBUTES}
        if "model" in names and has_attributes and not names & {*VALUES} - {*ELECTRICAL}:
            units = any(read_header(text).match == Match.UNIT for text in grid.texts(row + 1))
            header_rows = HeaderRows(row, row, row + 1 + units, 0)
            yield TableBlock(
                columns_of(grid, header_rows, context), [(titles, grid.part(slice(header_rows.body, None)))]
            )
            return


def by_position(grid: Grid, titles: Titles, context: ImportContext) -> TableBlock:
    """The table whose columns `--set columns` names.

    `--set columns` counts the columns that hold something, or failing that, all of them.
    """
    texts = [text.strip() for text in context.settings.get("columns").replace(";", ",").split(",")]
    if len(texts) != grid.width:
        if len(texts) != grid.columns[-1]:
            problem = f"it has {grid.width} columns, and --set columns names {len(texts)}."
            raise InputError(grid.place, f'{problem} Name each, with "ignore" for those to leave out.')
        texts = [texts[number - 1] for number in grid.columns]
    first = next((row for row in range(min(len(grid), TOP)) if sum(map(is_number, grid.row(row))) >= 2), 0)
    written = [read_header(text) for text in grid.texts(first - 1)] if first else [ColumnHeader()] * grid.width
    headers = [header_from_setting(text, own, "--set columns") for text, own in zip(texts, written, strict=True)]
    for column, (header, own) in enumerate(zip(headers, written, strict=True)):
        if own.name and own.name != header.name and header.name != "note":
            message = f"column {grid.letter(column)} is headed as {own.name}, but is read as {header.name}, as set."
            context.log.warn(grid.place, "header-overridden", message)
    above = read_titles(map(grid.row, range(max(first - 1, 0))))
    columns = [
        GridColumn(at, text, Label(header)) for at, (header, text) in enumerate(zip(headers, texts, strict=True))
    ]
    return TableBlock(columns, [(titles.then(above), grid.part(slice(first, None)))])
