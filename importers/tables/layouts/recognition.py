"""Reads the grids of one file into raw tables, each by the first layout that fits it."""

import dataclasses
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import TypeAlias

from ...context import ImportContext
from ...rows import CONTOUR, VALUES
from ..grids.grid import Grid
from ..headers.labels import Label, by_pattern, look_like_trims, read_label
from ..raw.naming import sheet_label
from ..raw.raw_table import RawTable
from ..raw.titles import Titles, read_titles
from .datasets import Dataset, read_datasets
from .headed_columns import read_by_position, read_headed_columns
from .keyed_columns import stacked
from .matrix import read_matrix
from .no_curves import no_curves
from .particulars import is_particulars, without_particulars
from .pivots import unpivoted
from .polynomials import read_polynomials
from .requisition import catalog_table, is_requisition, quotations
from .xy_columns import read_xy_columns

Layout: TypeAlias = Callable[[Grid, Titles, ImportContext], Sequence[RawTable | Dataset]]
"""A layout reads a grid under its titles. It returns nothing if the grid is another kind of table."""

LAYOUTS: tuple[Layout, ...] = (
    read_xy_columns,  # pairs of X and Y columns, as digitizers export them
    read_polynomials,  # a row of coefficients, or an equation, for each curve
    read_matrix,  # a row of flows along the top, with each pump's heads under it
    read_headed_columns,  # a column for each quantity; it is last because it accepts the most
)
"""Every layout of a grid, in order of precedence: the first that returns anything has read it."""


def read_grids(grids: Sequence[Grid], file: str, context: ImportContext) -> list[RawTable]:
    """The raw tables of all the grids of one file. Raises InputError if none holds a curve."""
    grids = [catalog_table(quotations(grid)) if is_requisition(grid) else grid for grid in grids if len(grid)]
    particulars = [grid for grid in grids if len(grids) > 1 and is_particulars(grid)]
    common = read_titles(grid.row(row) for grid in particulars for row in range(len(grid)))
    labels = {grid.sheet: sheet_label(grid.sheet, context.settings.get("names")) for grid in grids}
    if context.settings.get("model") or "model" in common.facts:
        labels = _as_trims(labels)
    raw_tables: list[RawTable] = []
    datasets: list[Dataset] = []
    for grid in grids:
        if any(grid is other for other in particulars):
            context.log.layout(grid.place, "particulars")
            continue
        titles = _sheet_titles(labels[grid.sheet], common)
        grid, beside = without_particulars(stacked(unpivoted(grid, titles)))
        titles = titles.then(beside)
        layouts = [read_by_position] if context.settings.get("columns") else LAYOUTS
        found = next(filter(None, (layout(grid, titles, context) for layout in layouts)), ())
        datasets += [each for each in found if isinstance(each, Dataset)]
        raw_tables += [each for each in found if isinstance(each, RawTable)]
        if not found and len(grids) > 1:
            context.log.skip(grid.place, "No table of curves was recognised.")
            if grid.rows_of_figures() > 2:
                context.log.warn(
                    grid.place, "unknown-sheet", "it is left out: no flow and head were found in its headers."
                )
    if not any(label.facts for label in labels.values()) and not any(raw.facts for raw in raw_tables):
        raw_tables = _named_by_file(raw_tables, file, context)
    raw_tables += read_datasets(datasets, context)
    if not any(len(raw.lines) for raw in raw_tables):
        raise no_curves(grids, file, bool(datasets))
    return raw_tables


def _named_by_file(raw_tables: list[RawTable], file: str, context: ImportContext) -> list[RawTable]:
    """Where no label or sheet fits the `names` pattern, the file's name may."""
    pattern = context.settings.get("names")
    label = by_pattern(PurePath(file).stem, pattern) if pattern else None
    facts = {name: value for name, value in label.facts.items() if name != CONTOUR} if label else {}
    return [dataclasses.replace(raw, facts=facts) for raw in raw_tables] if facts else raw_tables


def _as_trims(labels: dict[str, Label]) -> dict[str, Label]:
    """In a workbook of one pump, sheets named "200" or "D180" are its trims."""
    numbers = {
        sheet: number
        for sheet, label in labels.items()
        if (number := label.number or read_label(sheet).facts.get("diameter"))
    }
    if len(numbers) < 2 or not look_like_trims(list(numbers.values())):
        return labels
    return labels | {sheet: Label(labels[sheet].header, {"diameter": number}) for sheet, number in numbers.items()}


def _sheet_titles(label: Label, common: Titles) -> Titles:
    quantity = "head" if label.name == "diameter" else label.name if label.name in VALUES else None
    units = {label.name: label.header.unit} if label.name and label.header.unit else {}
    facts = {name: value for name, value in label.facts.items() if name != CONTOUR}
    return Titles(common.facts | facts, common.units | units, quantity)
