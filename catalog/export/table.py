"""Records as the catalog table, with figures that import back to the same values."""

import csv
import io
from typing import Any

import numpy as np

from ...core.arrays import Floats, Ints, run_starts
from ...core.cells import guard, unguard
from ...core.display import Units, display_unit
from ..precision import DIGITS, rounded
from ..records import ATTRIBUTES, CURVE_KEYS, NUMBER_COLUMNS, TEXT_COLUMNS, Quantity, Records, attribute_of


def to_columns(records: Records, units: Units = "metric") -> dict[str, list[Any]]:
    """Cells by header, with None for empty ones. Values at one flow share a row; attributes are on a model's first.

    An import takes an apostrophe off text such as '=A1, so a name that has one of its own gets a second.
    """
    model, numbers = _rows(records)
    first = run_starts(model)
    for name in ATTRIBUTES:
        values = attribute_of(records.models, name)
        if not np.isnan(values).all():
            numbers[name] = np.where(first, values[model], np.nan)
    columns: dict[str, list[Any]] = {}
    for name in TEXT_COLUMNS:
        words = np.array([_kept(getattr(entry, name)) for entry in records.models], dtype=object)
        if name in ("manufacturer", "model") or set(words) - {None, "published"}:
            columns[name] = words[model].tolist()
    for name, values in numbers.items():
        if name in ("flow", "head") or not np.isnan(values).all():
            columns[_header(name, units)] = _figures(values, NUMBER_COLUMNS[name], units)
    return columns


def to_csv(records: Records, units: Units = "metric", delimiter: str = ",") -> str:
    """The table as text. A name that a spreadsheet would run as a formula gets an apostrophe in front."""
    columns = to_columns(records, units)
    for name in columns.keys() & TEXT_COLUMNS:
        guarded = {word: word and guard(unguard(word)) for word in set(columns[name])}
        columns[name] = [guarded[word] for word in columns[name]]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def _kept(word: str | None) -> str | None:
    """A word as a cell that imports back unchanged."""
    return guard(word) if word and (unguard(word) != word or not word.strip("-")) else word or None


def _rows(records: Records) -> tuple[Ints, dict[str, Floats]]:
    """Each row's model, and the numeric columns, with the values at one flow of one trim in one row."""
    points, _ = records.points.by_curve()
    index = np.arange(len(points))
    repeat = index - np.maximum.accumulate(np.where(run_starts(*points.keys, points.flow), index, 0))
    keys = (points.model, points.speed, points.stages, -points.diameter, points.flow, repeat)
    order = np.lexsort(keys[::-1])
    starts = run_starts(*(key[order] for key in keys))
    points, row = points.take(order), np.cumsum(starts) - 1
    numbers = {name: getattr(points, name)[starts] for name in (*CURVE_KEYS, "flow")}
    for quantity in Quantity:
        column = numbers[quantity.name.lower()] = np.full(int(starts.sum()), np.nan)
        column[row[points.quantity == quantity]] = points.value[points.quantity == quantity]
    return points.model[starts], numbers


def _header(name: str, units: Units) -> str:
    kind = NUMBER_COLUMNS[name]
    return f"{name} [{display_unit(kind, units).symbol.replace('³', '3').replace('°', 'deg')}]" if kind else name


def _figures(values: Floats, kind: str | None, units: Units) -> list[Any]:
    """Each value in its unit, with no more digits than it takes to come back unchanged."""
    distinct, inverse = np.unique(values, return_inverse=True)
    shown = distinct
    if kind:
        unit = display_unit(kind, units)
        shown = exact = (distinct - unit.offset) / unit.factor
        for digits in (DIGITS, 12, 9, 6):
            shorter = rounded(exact, digits)
            shown = np.where(rounded(shorter * unit.factor + unit.offset) == rounded(distinct), shorter, shown)
    cells = [None if x != x else int(x) if x.is_integer() and abs(x) < 1e15 else x for x in shown.tolist()]
    return list(np.array(cells, dtype=object)[inverse])
