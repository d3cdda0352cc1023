"""Records as the catalog table, with figures that import back to the same values."""

import csv
import io
from typing import Any

import numpy as np

from ...core.arrays import Bools, Floats, Ints, Strings, run_starts
from ...core.cells import guard, unguard
from ...core.display import Units, display_unit
from ..precision import DIGITS, rounded
from ..records import (
    ATTRIBUTES,
    CURVE_KEYS,
    NOTE_COLUMNS,
    NUMBER_COLUMNS,
    TEXT_COLUMNS,
    CurveNote,
    Points,
    Quantity,
    Records,
    attribute_of,
)

_LAST = ("input_power", "overall_efficiency")
"""These follow the notes at the table's end, so that no other column moves for a program that counts them."""


def to_columns(records: Records, units: Units = "metric") -> dict[str, list[Any]]:
    """Cells by header, with None for empty ones. Values at one flow share a row; attributes are on a model's first.

    An import takes an apostrophe off text such as '=A1, so a name that has one of its own gets a second.
    """
    model, numbers, notes = _rows(records)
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
    columns |= {name: cells.tolist() for name, cells in notes.items() if any(cells)}
    for name in NUMBER_COLUMNS:
        if name in numbers and (name in ("flow", "head") or not np.isnan(numbers[name]).all()):
            columns[_header(name, units)] = _figures(numbers[name], NUMBER_COLUMNS[name], units)
    last = [name for name in (*NOTE_COLUMNS, *(_header(name, units) for name in _LAST)) if name in columns]
    return {name: cells for name, cells in columns.items() if name not in last} | {name: columns[name] for name in last}


def to_csv(records: Records, units: Units = "metric", delimiter: str = ",") -> str:
    """The table as text. A name that a spreadsheet would run as a formula gets an apostrophe in front."""
    columns = to_columns(records, units)
    for name in columns.keys() & {*TEXT_COLUMNS, *NOTE_COLUMNS}:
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


def _rows(records: Records) -> tuple[Ints, dict[str, Floats], dict[str, Strings]]:
    """Each row's model, the numeric columns and the notes. The values at one flow of one trim share a row.

    Corrected curves have rows of their own, since that note holds for every value of its row.
    """
    points, curve_starts = records.points.by_curve()
    labels, corrected = _notes(records, points, curve_starts)
    index = np.arange(len(points))
    repeat = index - np.maximum.accumulate(np.where(run_starts(*points.keys, points.flow), index, 0))
    keys = (points.model, points.speed, points.stages, -points.diameter, corrected, points.flow, repeat)
    order = np.lexsort(keys[::-1])
    starts = run_starts(*(key[order] for key in keys))
    points, row = points.take(order), np.cumsum(starts) - 1
    numbers = {name: getattr(points, name)[starts] for name in (*CURVE_KEYS, "flow")}
    for quantity in Quantity:
        column = numbers[quantity.column] = np.full(int(starts.sum()), np.nan)
        column[row[points.quantity == quantity]] = points.value[points.quantity == quantity]
    notes = {
        "trim_label": labels[order][starts],
        "corrected": np.where(corrected[order][starts], "yes", np.full(1, None)),
    }
    return points.model[starts], numbers, notes


def _notes(records: Records, points: Points, starts: Ints) -> tuple[Strings, Bools]:
    """For each of the sorted points, the label of its trim or None, and whether its curve is corrected."""
    noted: dict[tuple[Any, ...], CurveNote] = {
        (number, *note[:4]): note for number, model in enumerate(records.models) for note in model.notes
    }
    labels, corrected = np.full(len(starts), None), np.zeros(len(starts), dtype=bool)
    for curve, keys in enumerate(zip(*(key[starts].tolist() for key in points.keys), strict=True) if noted else ()):
        if note := noted.get(tuple(None if key != key else key for key in keys)):
            labels[curve], corrected[curve] = _kept(note.trim_label), note.corrected
    counts = np.diff(starts, append=len(points))
    return np.repeat(labels, counts), np.repeat(corrected, counts)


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
