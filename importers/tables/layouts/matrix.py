"""Makers' matrices: a row of flows with each pump's heads under it, or a row of heads with its flows."""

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
from ..headers.numbers import Cell, is_empty, is_number
from ..headers.stacks import read_stack
from ..raw.raw_table import Field, RawTable
from ..raw.titles import Titles, read_titles
from ..raw.unit_converter import depends_on_density
from .columns import GridColumn
from .duplicate_columns import best_column, report_unused
from .flow_at_head import points_on_curve
from .matrix_axes import MatrixAxis, find_axes
from .matrix_header import MatrixHeader
from .matrix_quantities import by_rows
from .sections import is_summary


def read_matrix(grid: Grid, titles: Titles, context: ImportContext) -> list[RawTable]:
    """The raw tables of every matrix in the grid, or none if it has no row of flows or heads."""
    grid = by_rows(grid, context)
    axes = find_axes(grid, context)
    raw_tables: list[RawTable] = []
    start, sides = 0, list[GridColumn]()
    for axis, following in zip(axes, [*axes[1:], None], strict=False):
        end = following.row if following else len(grid)
        rows = [row for row in range(axis.last + 1, end) if _has_figures(grid, row, axis)]
        if len(rows) > 1 and is_summary(grid, rows[-1], context):
            rows.pop()
        if not rows:
            continue
        top = _top(grid, axis, start)
        titles = titles.then(read_titles(map(grid.row, range(start, top))))
        header_rows = [row for row in range(top, rows[0]) if row <= axis.last or not _is_heading(grid, row, axis)]
        matrix = _Matrix(
            MatrixHeader(grid, axis, header_rows, grid.part(np.array(rows)), titles, context, sides), titles
        )
        raw_tables += matrix.raw_tables(rows)
        start, sides, titles = rows[-1] + 1, matrix.header.sides, matrix.titles
    return raw_tables


def _has_figures(grid: Grid, row: int, axis: MatrixAxis) -> bool:
    return any(map(is_number, grid.cells[row, axis.columns]))


def _is_heading(grid: Grid, row: int, axis: MatrixAxis) -> bool:
    """A lone text at the left that names no column: a series, a speed or a model."""
    filled = [at for at, cell in enumerate(grid.row(row)) if not is_empty(cell)]
    return len(filled) == 1 and filled[0] < axis.columns[0] and not read_label(grid.texts(row)[filled[0]]).name


def _top(grid: Grid, axis: MatrixAxis, start: int) -> int:
    """The first row of the header: rows above the axis belong to it while they name columns."""
    top = axis.row
    while top > max(start, axis.row - 3):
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


class _Matrix:
    """Reads rows in turn. What a row leaves blank, it takes from the rows above it of the same pump."""

    def __init__(self, header: MatrixHeader, titles: Titles) -> None:
        self.header, self.titles = header, titles
        self.grid, self.axis, self.context = header.grid, header.axis, header.context
        sides = header.sides
        self.shutoff = next((side for side in sides if side.name == "shutoff_head" and self.axis.name == "head"), None)
        self.used = {side.index for side in (*header.models, *header.loose, *filter(None, [self.shutoff]))}
        self.shared = {
            name: best_column(rivals, header.body, self.context, self.used)
            for name in SHARED
            if name != "model" and (rivals := [side for side in sides if side.name == name])
        }
        self.used |= {side.index for side in self.shared.values()}
        self.quantity = header.usual
        self.names: list[str] = []
        self.facts: dict[str, str] = {}
        self.held: dict[str, Cell] = {}
        self.numbers: list[str] = []
        self._note(header.corner)

    def raw_tables(self, rows: list[int]) -> Iterator[RawTable]:
        place = self.grid.place
        self.context.log.layout(place, f"matrix under a row of {self.axis.name}s")
        if self.axis.at_discharge or (self.axis.header.unit and depends_on_density(self.axis.header.unit)):
            self._check_discharge_pressures()
        for row, previous in zip(rows, [self.header.header_rows[-1], *rows], strict=False):
            if headings := [at for at in range(previous + 1, row) if _is_heading(self.grid, at, self.axis)]:
                self.titles, self.names = self.titles.then(read_titles(map(self.grid.row, headings))), []
            self._read_labels(self.grid.texts(row), self.grid.row(row))
            fields = self._points(row)
            lines = np.full(len(fields["flow"].cells), self.grid.lines[row])
            fields |= {name: self.shared[name].filled(cell, len(lines)) for name, cell in self.held.items()}
            for model in [{"model": self.header.models[0].filled(name, len(lines))} for name in self.names] or [{}]:
                yield RawTable(place, lines, fields | model, self.grid.mark, self.facts, self.titles, self.grid.sheet)
        if self.numbers:
            require_trims(self.numbers, place)
            self.context.log.note(place, "Bare numbers at the start of rows are read as impeller diameters.")
        report_unused(self.header.sides, self.used, dataclasses.replace(self.header.body, delimiter=""), self.context)

    def _check_discharge_pressures(self) -> None:
        """Jet and well pumps are tabulated by discharge pressure at a suction lift or depth, which is head too."""
        texts = (text for row in range(min(len(self.grid), TOP)) for text in self.grid.texts(row))
        if lift := next((text for text in texts if re.search(words("lift"), plain(text))), None):
            raise InputError(
                self.grid.at(self.axis.row),
                f'these pressures seem to be at the discharge, and "{lift[:60]}" adds to the head that the pump makes. '
                "Write a table of flow and total head.",
            )
        if self.axis.at_discharge:
            message = (
                f'"{self.axis.text}" is read as the whole head, as for a pump that draws from a tank at its own level.'
            )
            self.context.log.warn(self.grid.place, "no-suction-gauge", message)

    def _read_labels(self, texts: list[str], cells: list[Cell]) -> None:
        pattern = self.context.settings.get("names")
        stated = read_stack([texts[at] for at in self.header.labels], pattern)
        said = read_stack([texts[side.index] for side in self.header.loose], pattern)
        given = [texts[side.index] for side in self.header.models]
        names = list(dict.fromkeys(name for name in given if name.isalpha() or not is_empty(name)))
        if (names and names != self.names) or said.words not in ("", self.facts.get("caption")):
            self.names, self.facts = names or self.names, {}
            self.held = {name: cell for name, cell in self.held.items() if name in ("manufacturer", "speed")}
        self._note(said)
        self._note(stated)
        named = next((label.header for label in (stated, said) if label.name in CURVE_COLUMNS), None)
        self.quantity = self.titles.fitted(named) if named else self.quantity
        self.held |= {name: cells[side.index] for name, side in self.shared.items() if cells[side.index] != ""}

    def _note(self, label: Label) -> None:
        self.facts = self.facts | label.taken_facts
        self.numbers += [label.number] if label.number else []

    def _points(self, row: int) -> dict[str, Field]:
        axis, usual = self.axis, self.header.usual
        header = usual if not self.quantity.unit and self.quantity.name == usual.name else self.quantity
        header = self.context.corrected("", header)
        name, across, cells = header.name or "", axis.cells, self.grid.cells[row, axis.columns]
        if name == axis.name or (axis.name == "head" and name != "flow"):
            problem = f"a row of {name} under a row of {axis.name}s is not understood. Write the pump as a long table."
            raise InputError(self.grid.at(row), problem)
        keep = np.array([not is_empty(cell) for cell in cells.tolist()])
        if axis.name == "head":
            keep &= points_on_curve(cells, axis.cells, self.grid, self.context)
        if self.shutoff and self.shutoff.label.header.unit in (None, axis.header.unit):
            highest = self.grid.cells[row, [self.shutoff.index]]
            across, cells, keep = (
                np.append(across, highest),
                np.append(cells, 0.0),
                np.append(keep, is_number(highest[0])),
            )
        return {
            axis.name: Field(axis.text, axis.header, across[keep]),
            name: Field(f"{name} {header.spelling}".strip(), header, cells[keep]),
        }
