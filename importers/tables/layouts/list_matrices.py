"""Matrices without a top row of bare figures: those on their side, and those with titles such as "Flow at 5 ft"."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ....core.errors import InputError
from ...languages import words as pattern
from ...settings import Settings
from ..headers.headers import read_header
from ..headers.mentions import is_part_of_head, mentions, quantities, units_in
from ..headers.numbers import Cell
from .cell_texts import bare, cells_of, is_name
from .matrix_captions import OTHER
from .printed_grid import MIN_POINTS, PrintedGrid, TablePump
from .printed_matrix import printed_matrix, read_printed_matrix
from .side_columns import NAMES, SideColumn, name_columns

_PERIOD = re.compile(f"(?i){pattern('per', 'units')} (?:{pattern('minute', 'units')}|{pattern('hour', 'units')})")
_QUANTITY = re.compile(r"(?<![\w.,/])(\d+(?:[.,]\d+)?) ?(['’′]|[^\W\d][\w/³]*)")
_PHRASE = 3  # so many ordinary words are a subtitle, and too many for a name over a column


def duty_columns(grid: PrintedGrid, columns: list[SideColumn], settings: Settings) -> list[TablePump]:
    """A row for each model, and a column for each head or flow, which its title gives."""
    points, tops, label = _duties({column.index: column.title for column in columns if column.figured})
    sides = {column.index: column.title for column in columns if column.index not in points}
    pumps = _read(grid, False, dict.fromkeys(grid.body, label), sides, points, tops, settings) if points else []
    return [dataclasses.replace(pump, columns=[column.index for column in columns]) for pump in pumps]


def model_columns(grid: PrintedGrid, columns: list[SideColumn], settings: Settings) -> list[TablePump]:
    """Heads or flows down the first columns, and a column or several for each model."""
    named, body = _names_across(grid, columns)
    if not (keys := [column for column in columns if body and column.index < body[0].index]):
        return []
    titles = {
        row: " ".join(dict.fromkeys(each.text for key in keys for each in key.at([row]))) for row in range(len(grid))
    }
    points, tops, label = _duties(titles)
    if not points and name_columns(columns):
        return []
    if not points:  # a title that reaches over the models speaks of their figures, or of all
        keys = [dataclasses.replace(key, header=[t for t in key.header if t not in body[0].header]) for key in keys]
        across = next((name for key in keys for name in OTHER if key.figured and key.unit_of(name)), "")
        if not (axis := {key: unit for key in keys if across and key.figured and (unit := key.unit_of(across))}):
            return []
        points = next(iter(axis)).figured
        tops = {f"{across} {unit.symbol}": cells_of(key.figures(points)).tolist() for key, unit in axis.items()}
    period = _PERIOD.search(" ".join(grid.notes))
    own = {c.index: " ".join(text.rstrip(".") for text in c.header if not is_name(text)) for c in body}  # as "Gal."
    own = {at: label or (f"{text} {period[0]}" if period else text) for at, text in own.items()}
    sides = {named: "Model"} | {row: text for row, text in titles.items() if text and row > named and row not in points}
    pumps = _read(grid, True, own, sides, points, tops, settings)
    return [dataclasses.replace(pump, rows=[named, *points], columns=pump.rows) for pump in pumps]


def _names_across(grid: PrintedGrid, columns: Sequence[SideColumn]) -> tuple[int, list[SideColumn]]:
    """The row of the header that has names, and their columns. Bare numbers are names after a word such as "Model"."""
    for row in reversed(range(grid.body[0])):
        texts = grid.texts(row)
        keyed = read_header(next(filter(None, texts), ""), misspellings=False).name in NAMES
        names = {text for text in texts if is_name(text) or (keyed and re.fullmatch(r"\d+(?:/\d+)*", text))}
        names = {text for text in names if len(re.findall(r"\b[A-Z]?[a-z]{3,}", text)) < _PHRASE}
        names = {text for text in names if not any(each.unit for each in mentions(text))}
        if len({texts[column.index] for column in columns[1:]} & names) > 1:
            return row, [column for column in columns[1:] if texts[column.index] in names]
    return 0, []


def _duties(titles: Mapping[int, str]) -> tuple[list[int], dict[str, list[Cell]], str]:
    """Which titles are such as "Flow at 5 ft (gpm)", the top row that they make, and what else they all say."""
    found: dict[tuple[str, str], dict[int, Cell]] = {}
    for at, title in titles.items():
        for match in _QUANTITY.finditer(title):
            unit, rest = bare(f"0{match[2]}")[1:].strip(), title.replace(match[0], " ")
            for across, name in OTHER.items():
                if units_in([unit], across) and name in quantities(rest) and not is_part_of_head(rest):
                    units = " ".join(each.symbol for each in units_in([rest], name))
                    found.setdefault((f"{across} {unit}", f"{name} {units}"), {}).setdefault(at, match[1])
    (top, label), cells = max(found.items(), key=lambda each: len(each[1]), default=(("", ""), {}))
    return (
        (list(cells), {top: list(cells.values())}, label)
        if len({*cells.values()}) == len(cells) >= MIN_POINTS
        else ([], {}, "")
    )


def _read(
    grid: PrintedGrid,
    turned: bool,
    body: Mapping[int, str],
    sides: Mapping[int, str],
    points: list[int],
    tops: Mapping[str, Sequence[Cell]],
    settings: Settings,
) -> list[TablePump]:
    """Makes a matrix of some rows and columns of a grid, or if it is `turned` of some columns and rows.

    The `body` and the `tops` have their labels, and the `sides` their titles. A pump's rows are those of the `body`.
    """
    first, label = 1 + len(tops), len(sides)
    lines = [0] * first + [*body, 0]
    layers: tuple[Any, ...] = (grid.cells, np.full(grid.cells.shape, "") if turned else grid.spans, grid.confidence)
    cells, spans, confidence = ((each.T if turned else each)[np.ix_(lines, [*sides, 0, *points])] for each in layers)
    cells[:first] = cells[-1] = ""
    cells[0, :label], cells[1:first, label + 1 :] = list(sides.values()), list(tops.values())
    name = OTHER[quantities(next(iter(tops)))[0]]
    remarks = [text for text in [*grid.titles, *body.values()] if units_in([text], name) or is_part_of_head(text)]
    cells[1:, label] = [*tops, *body.values(), " ; ".join(dict.fromkeys(remarks))]
    own = dataclasses.replace(
        grid, cells=cells, spans=spans, confidence=confidence, body=list(range(first, len(lines) - 1))
    )
    matrix = printed_matrix(own, list(range(1, first)), list(range(label + 1, cells.shape[1])), None)
    try:
        pumps = read_printed_matrix(matrix, own, settings)
    except InputError:
        return []
    return [dataclasses.replace(pump, rows=[lines[row] for row in pump.rows]) for pump in pumps]
