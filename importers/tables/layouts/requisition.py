"""Reads a requisition form that a vendor has filled in: a row for each item, and a column for each offer.

The form's hidden first column names each row in the words of the catalog table, whatever the form's language. A row of
the curve has its point's number after a dot, as in "head.3".
"""

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np

from ....catalog.pump_types import pump_type
from ....catalog.records import NUMBER_COLUMNS
from ....core.display import KINDS, display_unit
from ....core.errors import InputError
from ....core.quantities import parse
from ..grids.grid import Grid, text_of
from ..headers.numbers import Cell, is_empty, is_error, read_cell

MARK = "pumpsel requisition 1"
"""In the hidden column of the row that heads the offers. The number is that of the form's layout."""
_UNIT, _REQUIRED, _FIRST_OFFER = 2, 3, 4
"""Columns. The key and the item's label stand before them."""
_TEXTS = ("manufacturer", "model", "type", "material")
WORDS = (*_TEXTS, "vendor", "deviations")
"""The rows that hold text."""
_VALUES = ("head", "efficiency", "power", "npshr")
_KINDS = {**NUMBER_COLUMNS, "delivery": None, "max_diameter": "diameter", "max_head": "head"}
_ASK_AGAIN = "Ask the vendor for it."


@dataclasses.dataclass(frozen=True)
class Quotation:
    """One filled column. `rows` are its pump's rows of the catalog table in SI, each with its line on the form."""

    form: Grid
    column: int
    vendor: str | None
    delivery_weeks: float | None
    deviations: str | None
    rows: Sequence[tuple[int, Mapping[str, Cell]]]

    @property
    def place(self) -> str:
        return f"{self.form.place}, column {self.form.letter(self.column)}"

    @property
    def diameter(self) -> float | None:
        """Of the impeller that is offered."""
        diameter = self.rows[0][1].get("diameter")
        return None if diameter is None else float(diameter)


def is_requisition(grid: Grid) -> bool:
    return bool(len(grid)) and bool((grid.cells[:, 0] == MARK).any())


def quotations(form: Grid) -> list[Quotation]:
    """The offers on a form. Raises InputError where there is none, or one is incomplete."""
    keys, top = _keys(form)
    items = {key: row for key, row in keys.items() if row > top}
    filled = [at for at in range(_FIRST_OFFER, form.width) if any(form.cells[row, at] != "" for row in items.values())]
    if not filled:
        raise InputError(form.place, "this requisition has no offer yet. Have a vendor fill in a column, and save it.")
    return [_quotation(form, items, column) for column in filled]


def requested(form: Grid) -> dict[str, float]:
    """The flow and head that the form asks of one pump, in SI."""
    keys = _keys(form)[0]
    rows = {name: keys.get(f"{name}.rated") for name in ("flow", "head")}
    asked = {name: _figure(form, row, _REQUIRED, name) for name, row in rows.items() if row is not None}
    return {name: value for name, value in asked.items() if value is not None}


def catalog_table(offers: Sequence[Quotation]) -> Grid:
    """The pumps of one form's offers as a catalog table, whose rows keep the form's line numbers."""
    lines, rows = zip(*(row for offer in offers for row in offer.rows), strict=True)
    names = list(dict.fromkeys(name for row in rows for name in row))
    units = {name: display_unit(kind, "metric") for name in names if (kind := NUMBER_COLUMNS.get(name))}
    table: list[list[Cell]] = [[f"{name} [{units[name].symbol}]" if name in units else name for name in names]]
    for row in rows:
        shown = {name: float(unit.from_si(row[name])) for name, unit in units.items() if name in row}
        table.append([shown.get(name, row.get(name, "")) for name in names])
    form = offers[0].form
    return dataclasses.replace(Grid.of_rows(form.file, form.sheet, table, "."), lines=np.array([0, *lines]))


def _keys(form: Grid) -> tuple[dict[str, int], int]:
    """The row of each key, and that of the offers' heading."""
    keys: dict[str, int] = {}
    for row, key in enumerate(map(text_of, form.cells[:, 0].tolist())):
        if key and keys.setdefault(key, row) != row:
            problem = f"it is a copy of row {form.lines[keys[key]]}. Delete one, and put another offer in a new column."
            raise InputError(form.at(row), problem)
    return keys, keys[MARK]


def _quotation(form: Grid, items: Mapping[str, int], column: int) -> Quotation:
    texts: dict[str, str] = {}
    figures: dict[str, dict[str, float]] = {}
    for key, row in items.items():
        name, _, point = key.partition(".")
        if name in WORDS and not is_empty(form.cells[row, column]):
            texts[name] = text_of(form.cells[row, column])
        elif name in _KINDS and (value := _figure(form, row, column, name)) is not None:
            figures.setdefault(point, {})[name] = value

    def missing(key: str, what: str) -> InputError:
        place = _cell(form, items[key], column) if key in items else form.place
        return InputError(place, f"the offer has no {what}. {_ASK_AGAIN}")

    pump = figures.pop("", {})
    delivery, max_diameter = pump.pop("delivery", None), pump.pop("max_diameter", None)
    if "model" not in texts:
        raise missing("model", "model")
    if "stages" not in pump and pump_type(texts.get("type", "")) == "vertical turbine":
        raise missing("stages", "number of stages")  # without it, the curve would be taken for one stage's
    shared: dict[str, Cell] = {**{name: texts[name] for name in _TEXTS if name in texts}, **pump}
    rows: list[tuple[int, Mapping[str, Cell]]] = []
    for point, given in figures.items():
        flow = 0.0 if point == "shut-off" else given.get("flow")
        if flow is None:
            raise missing(f"flow.{point}", "flow for this point")
        line = int(form.lines[min(row for key, row in items.items() if key.partition(".")[2] == point)])
        rows.append((line, {**shared, "flow": flow, **{name: given[name] for name in _VALUES if name in given}}))
        if "max_head" in given and max_diameter != pump.get("diameter"):
            if max_diameter is None or "diameter" not in pump:
                raise missing("max_diameter" if max_diameter is None else "diameter", "diameter for this impeller")
            rows.append((line, {**shared, "diameter": max_diameter, "flow": flow, "head": given["max_head"]}))
    if sum("head" in given for given in figures.values()) < 2:
        raise missing("head.shut-off", "curve: it needs the head at two points or more")
    return Quotation(form, column, texts.get("vendor"), delivery, texts.get("deviations"), rows)


def _figure(form: Grid, row: int, column: int, name: str) -> float | None:
    """A cell in SI. It is in its row's unit, unless it names its own."""
    cell, place, kind = form.cells[row, column], _cell(form, row, column), _KINDS[name]
    if is_empty(cell) and not is_error(cell):
        return None
    try:
        number, unit = read_cell(cell, None)
    except ValueError:
        problem = f'"{text_of(cell)[:40]}" is not a plain number. Write one such as 1250.5, or empty the cell.'
        raise InputError(place, problem) from None
    if number < 0:
        raise InputError(place, f"{number:g} is below zero. Correct or empty the cell.")
    if kind is None:
        if unit and unit != form.cells[row, _UNIT]:
            raise InputError(place, f'"{text_of(cell)[:40]}" is more than a number. Put the rest under deviations.')
        return float(number)
    if kind == "efficiency" and number <= 1 and not unit:
        return float(number)  # a spreadsheet stores a typed 78 % as 0.78
    return parse(f"{number:.15g} {unit or text_of(form.cells[row, _UNIT])}", KINDS[kind][0], place)


def _cell(form: Grid, row: int, column: int) -> str:
    return f"{form.place}, cell {form.letter(column)}{form.lines[row]}"
