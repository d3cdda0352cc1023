"""Blank cells that stand for the one above, as merged cells do once a sheet is saved as text."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....core.arrays import Bools, Ints, run_starts
from ...log import Log
from ...rows import KEYS, VALUES

ColumnArrays = dict[str, NDArray[Any]]
_CARRIED = ("stages", "diameter", "type", "material", "frequency")
_DENSE = 0.8  # a column this full is written on every row, and its blanks are omissions


def fill_down(table: ColumnArrays, forced: Collection[str], place: str, log: Log) -> None:
    """Fill the blanks of columns that are written once for each run of rows. `forced` columns are always filled.

    In a column that is written on every row, a blank keeps its own meaning: not known, or for every trim.
    """
    before = dict(table)
    for name in forced & table.keys():
        _fill(table, name, ~given(table[name]))
    if "model" in table:
        named = given(table["model"])
        if not named.all() and (named.mean() < _DENSE or not (named[1:] & named[:-1] & _same(table["model"])).any()):
            _fill(table, "model", ~named)
    dittoed = table.get("model") is not before.get("model")
    count = len(next(iter(table.values())))
    model = pd.factorize(table["model"])[0] if "model" in table else np.zeros(count, dtype=np.intp)
    starts = run_starts(model)
    carried = np.zeros(count, dtype=bool)
    for name in ("manufacturer", "speed", "variant"):
        if name in table and _sparse(table[name]):
            if name == "speed":
                carried = (starts & ~given(table[name]))[_latest(starts)]
            _fill(table, name, ~given(table[name]))
    for name in _CARRIED:
        if name in table and _sparse(table[name]):
            _fill(table, name, carried & starts & ~given(table[name]))
            if (name == "diameter" or dittoed) and (starts & ~given(table[name])).any():
                log.note(
                    place, f"Some models have no {name}. If they share the one above, give --set fill_down={name}."
                )
    for name in KEYS:
        if name in table and not given(table[name]).all():
            _fill(table, name, _within_models(table, name, model, starts))
    for name in ("manufacturer", "model", *KEYS, "type", "material", "frequency", *forced):
        if name in table and table[name] is not before[name]:
            log.note(place, f"Blank cells of {name} are read as the one above.")


def given(column: NDArray[Any]) -> Bools:
    return np.asarray(column != "" if column.dtype == object else ~np.isnan(column))


def _same(column: NDArray[Any]) -> Bools:
    return np.asarray(column[1:] == column[:-1])


def _latest(marked: Bools) -> Ints:
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), 0))


def _sparse(column: NDArray[Any]) -> bool:
    there = given(column)
    return bool(there[0]) and not (there[1:] & there[:-1]).any()


def _fill(table: ColumnArrays, name: str, rows: Bools) -> None:
    if rows.any():
        table[name] = np.where(rows, table[name][_latest(given(table[name]))], table[name])


def _within_models(table: ColumnArrays, name: str, model: Ints, starts: Bools) -> Bools:
    """The blanks of models that give the key only where it changes."""
    there = given(table[name])

    def any_in_model(rows: Bools) -> Bools:
        return np.asarray(np.bincount(model[rows], minlength=model.max() + 1)[model] > 0)

    def has(value: str) -> Bools:
        return given(table[value]) if value in table else np.zeros(len(model), dtype=bool)

    leading = next((value for value in VALUES if value in table), "head")
    dense = any_in_model(there & np.roll(there, 1) & ~starts) | any_in_model(starts & ~there)
    blanks = ~there & ~dense & any_in_model(~there & has(leading))
    # One block of NPSH rows under the last trim, and no NPSH elsewhere, is the curve for every trim.
    alone = blanks & has("npshr") & ~has(leading)
    if name == "diameter" and alone.any():
        block = _latest(there)
        first = np.full(model.max() + 1, len(model))
        np.minimum.at(first, model[alone], block[alone])
        blanks &= ~alone | any_in_model(has("npshr") & (~alone | (block != first[model])))
    return np.asarray(blanks)
