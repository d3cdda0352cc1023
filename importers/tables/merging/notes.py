"""The notes on each curve of merged rows: the maker's label of its trim, and whether a person corrected it."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ....catalog.records import NOTE_COLUMNS, CurveNote, Points
from ....core.arrays import Floats
from ....core.errors import InputError
from ...rows import CONTOUR, VALUES
from .merged import MergedRows

_ANSWERS = dict.fromkeys(("yes", "true", "1"), "yes") | dict.fromkeys(("", "no", "false", "0"), "")
Trim = tuple[int, float | None, float | None, float | None]
"""A model, with a speed, stage count and diameter."""


def notes_of(table: MergedRows, keys: Mapping[str, Floats], points: Points) -> list[tuple[CurveNote, ...]]:
    """Each model's notes. `keys` are the rows' speeds, stage counts and diameters, as the points have them."""
    notes: list[tuple[CurveNote, ...]] = [() for _ in table.names]
    if not any(name in part.texts for part in table.parts for name in NOTE_COLUMNS):
        return notes
    rows = pd.DataFrame({"model": table.model, **keys})
    labels, corrected = _labels(table, rows), _corrected(table, rows)
    ordered, starts = points.by_curve()
    for model, *build, quantity in zip(*(key[starts].tolist() for key in ordered.keys), strict=True):
        trim = _trim(model, *build)
        if trim in labels or (trim, quantity) in corrected:
            notes[model] += (CurveNote(*trim[1:], quantity, labels.get(trim), (trim, quantity) in corrected),)
    return notes


def _trim(model: int, *build: float) -> Trim:
    speed, stages, diameter = (None if math.isnan(key) else key for key in build)
    return model, speed, stages, diameter


def _labels(table: MergedRows, rows: pd.DataFrame) -> dict[Trim, str]:
    codes, words = table.words("trim_label")
    labelled = rows.assign(label=words[codes])[(words != "")[codes]].drop_duplicates()
    labels: dict[Trim, str] = {}
    for row, *keys, label in labelled.itertuples():
        if (first := labels.setdefault(_trim(*keys), label)) != label:
            raise InputError(
                table.place(row),
                f'one trim of {table.names[keys[0]]} is labelled both "{first}" and "{label}". '
                "Correct one label, or give each trim its own diameter.",
            )
    return labels


def _corrected(table: MergedRows, rows: pd.DataFrame) -> set[tuple[Trim, int]]:
    codes, words = table.words("corrected", lambda word: _ANSWERS.get(word.casefold(), word))
    cure = 'Write "yes" or leave it empty, or give --set column.corrected=ignore.'
    table.refuse(((words != "") & (words != "yes"))[codes], f'the cell of "corrected" is not understood. {cure}')
    marked = (words == "yes")[codes] & np.isnan(table.numbers(CONTOUR))
    return {
        (_trim(*keys), quantity)
        for name, quantity in VALUES.items()
        for keys in rows[marked & ~np.isnan(table.numbers(name))].drop_duplicates().itertuples(index=False)
    }
