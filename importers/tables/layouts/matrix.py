"""Reads the matrices of a sheet: a row of flows with each pump's heads under it, or a row of heads with its flows."""

import dataclasses
import re
from collections.abc import Iterator

import numpy as np

from ....core.errors import InputError
from ....core.names import plain
from ...context import ImportContext
from ...languages import words
from ...rows import CURVE_COLUMNS, SHARED
from ..grids.grid import TOP, Grid
from ..headers.headers import read_header
from ..headers.labels import Label, read_label, require_trims
from ..headers.mentions import mentions, quantities, units_in
from ..headers.numbers import Cell, is_empty, is_number
from ..headers.spellings import MULTIPLIER_PROBLEM
from ..headers.stacks import read_stack
from ..raw.raw_table import Field, RawTable
from ..raw.titles import PER_STAGE, Titles, read_titles
from ..raw.unit_converter import depends_on_density
from .cell_texts import bare, cells_of, is_scaled
from .columns import GridColumn
from .duplicate_columns import best_column, report_unused
from .flow_at_head import points_on_curve
from .matrix_axes import find_matrices
from .matrix_captions import OTHER, Matrix, MatrixRow, loose_header
from .matrix_header import MatrixHeader
from .matrix_pumps import lacks_part_of_head, read_pumps, series_of
from .matrix_quantities import by_rows
from .sections import is_summary
from .side_columns import facts_in, twins
from .unit_rows import UNSTATED, Series


def read_matrix(grid: Grid, titles: Titles, context: ImportContext) -> list[RawTable]:
    """The raw tables of every matrix in the grid, or none if it has no row of flows or heads."""
    grid = by_rows(grid, context)
    raw_tables: list[RawTable] = []
    start, sides = 0, list[GridColumn]()
    for matrix in filter(lambda matrix: matrix.body, find_matrices(grid, context)):
        if len(matrix.body) > 1 and is_summary(grid, matrix.body[-1].at, context):
            matrix.body.pop()
        top, last = _top(grid, matrix.tops[0].at, start), matrix.tops[-1].at
        titles = titles.then(read_titles(map(grid.row, range(start, top))))
        under = [row for row in range(last + 1, matrix.body[0].at) if not _is_heading(matrix, row)]
        for row in under:
            matrix.add_under(row)
        reader = _Reader(MatrixHeader(matrix, [*range(top, last + 1), *under], titles, context, sides), titles)
        raw_tables += reader.raw_tables()
        start, sides, titles = matrix.body[-1].at + 1, reader.header.sides, reader.titles
    return raw_tables


def _is_heading(matrix: Matrix, row: int) -> bool:
    """A lone text at the left that names no column: a series, a speed or a model."""
    filled = {at: text for at, text in enumerate(matrix.grid.texts(row)) if not is_empty(text)}
    return len(filled) == 1 and min(filled) < matrix.columns[0] and not read_label(*filled.values()).name


def _top(grid: Grid, row: int, start: int) -> int:
    """The first row of the header: rows above the axis belong to it while they name columns."""
    top = row
    while top > max(start, row - 3):
        texts = grid.texts(top - 1)
        named = [
            at for at, text in enumerate(texts) if read_header(text).name or read_label(text).name in CURVE_COLUMNS
        ]
        if not named or read_titles([texts]).facts.keys() - {"type", "model"} or any(map(is_number, texts)):
            break
        if len(named) == 1 and named[0] == 0 and "model" in read_titles([texts]).facts:
            break
        top -= 1
    return top


class _Reader:
    """Reads rows in turn. What a row leaves blank, it takes from the rows above it of the same pump."""

    def __init__(self, header: MatrixHeader, titles: Titles) -> None:
        self.header, self.titles = header, titles
        self.grid, self.matrix, self.context = header.grid, header.matrix, header.context
        self.used = {side.index for side in (*header.models, *header.loose)}
        self.shared = {
            name: best_column(rivals, header.body, self.context, self.used)
            for name in SHARED
            if name != "model" and (rivals := [side for side in header.sides if side.name == name])
        }
        self.used |= {side.index for side in self.shared.values()}
        self.worded = [
            column
            for column, side in zip(header.columns, header.sides, strict=True)
            if side.name is None and side.index not in self.used
            if column.has("motor", "suction", "discharge", "stages") or len(units_in([column.title], "power")) > 1
        ]
        """Columns such as "HP/kW", whose headers are no plain ones."""
        self.names: list[str] = []
        self.facts: dict[str, str] = {}
        self.held: dict[str, Cell] = {}
        self.numbers: list[str] = []
        self._note(header.corner)

    def raw_tables(self) -> Iterator[RawTable]:
        matrix, place, previous = self.matrix, self.grid.place, self.header.header_rows[-1]
        self.context.log.layout(place, f"matrix under a row of {matrix.across}s")
        self._label_rows()
        top, rows = self._top_row(), {row.at: row for row in matrix.body}
        pool = units_in(matrix.captions.texts, OTHER[matrix.across])
        for pump in read_pumps(matrix, self.header.columns, top, pool, grouped=False):
            row = rows[pump.rows[0]]
            if headings := [at for at in range(previous + 1, row.at) if _is_heading(matrix, at)]:
                self.titles, self.names = self.titles.then(read_titles(map(self.grid.row, headings))), []
            self._read_sides(row.at)
            fields, previous = self._points(row, *pump.series.values()), row.at
            lines = np.full(len(fields["flow"].cells), self.grid.lines[row.at])
            fields |= {name: self.shared[name].filled(cell, len(lines)) for name, cell in self.held.items()}
            for model in [{"model": self.header.models[0].filled(name, len(lines))} for name in self.names] or [{}]:
                yield RawTable(place, lines, fields | model, self.grid.mark, self.facts, self.titles, self.grid.sheet)
        if self.numbers:
            require_trims(self.numbers, place)
            self.context.log.note(place, "Bare numbers at the start of rows are read as impeller diameters.")
        report_unused(self.header.sides, self.used, dataclasses.replace(self.header.body, delimiter=""), self.context)

    def _label_rows(self) -> None:
        """Says what each row gives. One without a label gives the same as the row above."""
        matrix, pattern, usual = self.matrix, self.context.settings.get("names"), self.header.usual
        header, loose = usual, [side.index for side in self.header.loose]
        for row in matrix.body:
            texts = self.grid.texts(row.at)
            row.label = " ".join(texts[at] for at in self.header.labels).strip()
            labels = [read_stack([texts[at] for at in own], pattern) for own in (self.header.labels, loose)]
            if named := next((label.header for label in labels if label.name in CURVE_COLUMNS), None):
                header = self.titles.fitted(named)
            elif row.label:
                header = loose_header(row.extra or quantities(row.label)[0], row.label)
            row.header = self.context.corrected("", usual if not header.unit and header.name == usual.name else header)
            if row.header.name == matrix.across or (matrix.across == "head" and row.header.name != "flow"):
                problem = f"a row of {row.header.name} under a row of {matrix.across}s is not understood."
                raise InputError(self.grid.at(row.at), f"{problem} Write the pump as a long table.")
        matrix.captions.beside += {row.label for row in matrix.body}

    def _top_row(self) -> Series:
        """Its values, unless its captions or its other units speak against them."""
        matrix, grid, place = self.matrix, self.grid, self.grid.at(self.matrix.tops[-1].at)
        top = series_of(matrix.tops, units_in(matrix.captions.texts, matrix.across))
        if top is None or np.isnan(top.values).any() > np.isnan(matrix.tops[0].values).any():
            raise InputError(
                place, f"its rows of {matrix.across} in several units disagree. Correct or remove the wrong one."
            )
        if scaled := next(filter(is_scaled, matrix.captions.texts), None):
            raise InputError(f'{grid.place}, header "{scaled[:60]}"', MULTIPLIER_PROBLEM)
        if any(map(PER_STAGE.search, matrix.captions.texts)):
            self.titles = dataclasses.replace(self.titles, remarks=self.titles.remarks | {"per stage"})
        title = matrix.tops[0].label
        at_discharge = any(each.name == "discharge_pressure" for each in mentions(title))
        part = "" if at_discharge else lacks_part_of_head(matrix, self.header.columns)
        if at_discharge or depends_on_density(top.unit):  # as jet and well pumps are tabulated, at a lift or a depth
            texts = (text for row in range(min(len(grid), TOP)) for text in grid.texts(row))
            if lift := next((text for text in texts if re.search(words("lift"), plain(text))), None):
                problem = f'these pressures seem to be at the discharge, and "{lift[:60]}" adds to the pump\'s head.'
                raise InputError(place, f"{problem} Write a table of flow and total head.")
        if part and matrix.across == "head":
            raise InputError(place, f'"{part[:60]}" may not be the whole head. Write a table of flow and total head.')
        if at_discharge:
            message = f'"{title}" is read as the whole head, as for a pump that draws from a tank at its own level.'
            self.context.log.warn(grid.place, "no-suction-gauge", message)
        return top

    def _read_sides(self, row: int) -> None:
        pattern, texts, cells = self.context.settings.get("names"), self.grid.texts(row), self.grid.row(row)
        said = read_stack([texts[side.index] for side in self.header.loose], pattern)
        given = [name for side in self.header.models for name in twins(texts[side.index].rstrip("*†‡ "))]
        names = list(dict.fromkeys(name for name in given if name.isalpha() or not is_empty(name)))
        if (names and names != self.names) or said.words not in ("", self.facts.get("caption")):
            self.names, self.facts = names or self.names, {}
            self.held = {name: cell for name, cell in self.held.items() if name in ("manufacturer", "speed")}
        self._note(said)
        self._note(read_stack([texts[at] for at in self.header.labels if read_label(texts[at], pattern).name], pattern))
        self.held |= {name: cells[side.index] for name, side in self.shared.items() if cells[side.index] != ""}
        self.facts = self.facts | facts_in(self.worded, [row])
        self.used |= {column.index for column in self.worded if facts_in([column], [row])}

    def _note(self, label: Label) -> None:
        self.facts = self.facts | label.taken_facts
        self.numbers += [label.number] if label.number else []

    def _points(self, row: MatrixRow, top: Series, own: Series) -> dict[str, Field]:
        source, name = self.matrix.tops[top.source], row.header.name or ""
        across, values = _field(source.label, source, top), _field(f"{name} {row.header.spelling}".strip(), row, own)
        keep = np.array([not is_empty(cell) for cell in values.cells.tolist()])
        if self.matrix.across == "head":
            count = len(row.cells)
            keep[:count] &= points_on_curve(values.cells[:count], across.cells[:count], self.grid, self.context)
        if len(keep) > len(row.cells):
            self.used |= {column.index for column in self.header.columns if column.has("shutoff_head")}
            self.context.log.note(
                self.grid.place, "A shut-off head is a point only if it is above the pump's other heads."
            )
        return {f.header.name or "": f._replace(cells=f.cells[keep]) for f in (across, values)}


def _field(text: str, row: MatrixRow, series: Series) -> Field:
    """A figure that is used as it stands keeps its cell, so that a fault in it is reported."""
    cells = cells_of(series.values)
    kept = np.flatnonzero(np.isclose(series.values[: len(row.cells)], row.values, rtol=0, atol=0, equal_nan=True))
    cells[kept] = [bare(cell) if isinstance(cell, str) else cell for cell in (row.cells[at] for at in kept)]
    known = series.unit is UNSTATED or series.unit == row.header.unit
    return Field(
        text, row.header if known else row.header._replace(unit=series.unit, spelling=series.unit.symbol), cells
    )
