"""Converts a raw table into rows in SI, and completes them from labels, settings and titles."""

import re

import numpy as np
import pandas as pd

from ....catalog.records import ATTRIBUTES, CURVE_KEYS, NUMBER_COLUMNS, TEXT_COLUMNS
from ....core.arrays import Bools, Floats, Ints, Strings
from ....core.errors import InputError
from ....core.names import fold
from ....core.units import Unit
from ... import limits
from ...context import ImportContext
from ...languages import word_set
from ...rows import CONTOUR, CURVE_COLUMNS, KEYS, TEXTS, Rows
from ...settings import FACTS
from ..grids.grid import text_of
from ..headers.numbers import is_empty, is_error
from .conventions import apply_conventions
from .fill_down import ColumnArrays, fill_down, given
from .raw_table import Field, RawTable
from .titles import PER_STAGE
from .to_water import to_water
from .unit_converter import NoUnitError, UnitConverter
from .variants import name_variants

DITTO = ('"', "''", "”", "″", "〃", *word_set("ditto"))
_PHASES = re.compile(r"(1|3|single|three)[ -]?(~|ph|phases?)?", re.IGNORECASE)


def convert(raw: RawTable, context: ImportContext, head_unit: Unit | None = None) -> Rows:
    converter = UnitConverter(raw, context, head_unit)
    table: ColumnArrays = {}
    for name in sorted(raw.fields, key=lambda name: (name != "flow", name != "head")):
        try:
            table[name] = _column(name, raw.fields[name], converter)
        except NoUnitError as error:
            context.log.column(raw.place, raw.fields[name].text, None)
            context.log.warn(error.place, "unknown-unit", f"the column is ignored: {error.problem}")
        except InputError as error:
            if not (name in ATTRIBUTES and ATTRIBUTES[name].minor):
                raise
            context.log.column(raw.place, raw.fields[name].text, None)
            context.log.warn(error.place, "unknown-column", f"the column is ignored: {error.problem}")
    _refuse_errors(table, raw)
    lines = raw.lines
    if raw.fills_down and len(lines):
        useful = _rows_with_data(table)
        forced = {name.strip().casefold() for name in context.settings.get("fill_down").split(",")}
        fill_down(table, forced, raw.place, context.log)
        if not useful.all():
            table, lines = {name: column[useful] for name, column in table.items()}, lines[useful]
    model = pd.factorize(table["model"])[0] if "model" in table else np.zeros(len(lines), dtype=np.intp)
    _complete(table, model, converter)
    if "variant" in table:
        name_variants(table, raw, context.log)
        model = pd.factorize(table["model"])[0] if "model" in table else model
    _refuse_per_stage(table, raw)
    numbers = {name: table[name] for name in (*NUMBER_COLUMNS, CONTOUR) if name in table}
    apply_conventions(numbers, model, raw, context)
    to_water(numbers, converter)
    rows = Rows(raw.place, lines, {name: table[name] for name in TEXTS if name in table}, numbers)
    _check(rows)
    return rows


def _column(name: str, field: Field, converter: UnitConverter) -> Floats | Strings:
    if name in ATTRIBUTES and ATTRIBUTES[name].minor:
        return _minor_attribute(name, field, converter)
    if name not in (*TEXTS, "variant"):
        return converter("efficiency" if name == CONTOUR else name, field)
    converter.context.log.column(converter.raw.place, field.text, name)
    codes, distinct = pd.factorize(field.cells)
    # Only a dash is no name: a model may well be called "NA" or "X".
    words = [
        "" if is_empty(cell) and (name != "model" or not cell[:1].isalpha()) else text_of(cell) for cell in distinct
    ]
    words = ["" if word.casefold() in DITTO else word for word in words] if converter.raw.fills_down else words
    longest = max(map(len, words), default=0)
    limits.refuse_beyond(limits.CELL_LENGTH, longest, f"characters in a {name}", converter.raw.place, "Shorten it.")
    return np.array(words, dtype=object)[codes]


def _minor_attribute(name: str, field: Field, converter: UnitConverter) -> Floats:
    """Its values, which are checked here, so that a bad one costs only this column."""
    if name == "phases":
        field = field._replace(cells=np.array([_phase_count(cell) for cell in field.cells], dtype=object))
    values = converter(name, field)
    for bad, problem in ATTRIBUTES[name].faults(values):
        if bad.any():
            raise InputError(f'{converter.raw.place}, column "{field.text}"', f"{name} {problem}. Correct the cell.")
    return values


def _phase_count(cell: object) -> object:
    """A count of phases as nameplates write it. Any other cell stays as it is.

    >>> _phase_count("3~"), _phase_count("Single phase"), _phase_count("1/3")
    ('3', '1', '1/3')
    """
    if isinstance(cell, str) and (match := _PHASES.fullmatch(cell.strip())):
        return "1" if match[1].lower() in ("1", "single") else "3"
    return cell


def _refuse_errors(table: ColumnArrays, raw: RawTable) -> None:
    """A blank model or key stands for the one above, or for all. A spreadsheet's error does not."""
    for name in ("model", *KEYS):
        if name in table and "flow" in table:
            rows = np.flatnonzero(~given(table[name]) & given(table["flow"]))
            cells = raw.fields[name].cells[rows]
            if error := next(filter(is_error, pd.unique(cells)), None):
                place = f"{raw.place}, row {raw.lines[rows[np.argmax(cells == error)]]}"
                raise InputError(place, f'its {name} is the error "{error}". Correct or empty the cell.')


def _refuse_per_stage(table: ColumnArrays, raw: RawTable) -> None:
    """With a stage count, curves are for the whole pump, so a head per stage would be taken for far less than it is."""
    header = raw.fields["head"].text if "head" in raw.fields else ""
    per_stage = PER_STAGE.search(header) or (header and "per stage" in raw.titles.remarks)
    if per_stage and "stages" in table and (table["stages"] > 1).any():
        raise InputError(
            f'{raw.place}, column "{header}"',
            "the head is per stage, but beside a stage count it must be the whole pump's. "
            'If that is the most stages allowed, give --set column.stages=max_stages, or title it "Max stages".',
        )


def _rows_with_data(table: ColumnArrays) -> Bools:
    """Rows that say something: not a heading, nor a footnote in a column of names."""
    distinctive = [given(column) for name, column in table.items() if column.dtype != object]
    if "model" in table:
        distinctive += [given(table[name]) & given(table["model"]) for name in ("type", "material") if name in table]
    return np.logical_or.reduce(distinctive) if distinctive else np.zeros(len(next(iter(table.values()))), dtype=bool)


def _complete(table: ColumnArrays, model: Ints, converter: UnitConverter) -> None:
    """Give each model that lacks a column the value of the label, or else the setting, or else the title."""
    raw, context = converter.raw, converter.context
    for name in (*FACTS, CONTOUR):
        offers = [("label", raw.facts.get(name)), ("--set", context.settings.get(name) or None)]
        offers += [("title", raw.titles.facts.get(name))]
        values = [
            (origin, text, _constant(name, text, origin, converter)) for origin, text in offers if text is not None
        ]
        if not values:
            continue
        origin, text, value = values[0]
        there = given(table[name]) if name in table else np.zeros(len(model), dtype=bool)
        lacking = ~np.isin(model, model[there])
        if lacking.any():
            table[name] = np.where(lacking, value, table[name]) if name in table else np.repeat(value, len(model))
            if origin == "title":
                context.log.note(raw.place, f'The {name} is read from the title: "{text}".')
        setting = next((value for origin, _, value in values if origin == "--set"), None)
        setting = None if name == "model" and "derived" in raw.facts else setting
        if setting is not None and name in table and _differs(table[name][given(table[name])], setting):
            message = f"the file gives its own {name}, so --set {name} was applied only where it gives none."
            context.log.warn(raw.place, "setting-unused", message)
        elif origin == "--set" and len(values) > 1 and name not in TEXT_COLUMNS and _differs(values[1][2], value):
            message = f'a title gives the {name} as "{values[1][1]}", but "{text}" was set and is used.'
            context.log.warn(raw.place, "title-overridden", message)


def _constant(name: str, text: str, origin: str, converter: UnitConverter) -> Floats | Strings:
    if name in TEXT_COLUMNS:
        return np.array([text], dtype=object)
    return np.array([converter.constant("efficiency" if name == CONTOUR else name, text, origin)])


def _differs(column: Floats | Strings, value: Floats | Strings) -> bool:
    if column.dtype == object:
        return any(fold(word) != fold(str(value[0])) for word in pd.unique(column))
    return not np.allclose(column.astype(float), value.astype(float), rtol=1e-6, atol=0)


def _check(rows: Rows) -> None:
    """Values of curves are the audit's business. Keys and attributes that cannot be are refused here."""
    for name, values in rows.numbers.items():
        if name in (*CURVE_COLUMNS, CONTOUR):
            continue
        for bad, problem in (CURVE_KEYS | ATTRIBUTES)[name].faults(values):
            if bad.any():
                raise InputError(rows.at(int(bad.argmax())), f"{name} {problem}. Correct or empty the cell.")
