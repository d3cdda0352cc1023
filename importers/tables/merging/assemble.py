"""Rows from any number of files, merged by model into records. Works on whole columns."""

import dataclasses
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ....catalog.pump_types import pump_type
from ....catalog.records import ATTRIBUTES, Model, Records, Source
from ....core.arrays import Floats
from ....core.display import display_unit
from ....core.errors import InputError
from ....core.names import fold
from ...log import Log
from ...rows import Rows
from .frequencies import at_own_frequency
from .merged import MergedRows, folded
from .points import curves_of

_LOOSE = re.compile(r"(?<!\d)[\s.,_-]+|[\s.,_-]+(?!\d)")
AGREEMENT = 1e-6
"""Two rows agree on an attribute within this share of it."""


def assemble(parts: Sequence[Rows], sources: Sequence[Source], log: Log) -> Records:
    """The models that the rows describe. `sources` has one entry for each part."""
    table = at_own_frequency(MergedRows(parts), log)
    _warn_of_similar_names(table, log)
    attributes: list[dict[str, float]] = [{} for _ in table.names]
    for name in filter(table.has, ATTRIBUTES):
        values = _attribute(table, name, log)
        for model in np.flatnonzero(~np.isnan(values)).tolist():
            attributes[model][name] = float(values[model])
    origins = _model_texts(table, "origin", lambda word: word.lower().replace("modeled", "modelled"))
    unknown = np.array([origin not in (None, "published", "modelled") for origin in origins])
    cure = 'Write "published" or "modelled", or give --set column.origin=ignore.'
    table.refuse(unknown[table.model], f"the origin is not understood. {cure}")
    columns = zip(
        table.makers,
        table.names,
        _model_texts(table, "type", pump_type),
        _model_texts(table, "material", str),
        [origin or "published" for origin in origins],
        attributes,
        _sources(table, sources),
        strict=True,
    )
    points, notes = curves_of(table, log)
    models = (Model(*fields) for fields in columns)
    noted = (dataclasses.replace(model, notes=own) if own else model for model, own in zip(models, notes, strict=True))
    return Records(tuple(noted), points)


def _warn_of_similar_names(table: MergedRows, log: Log) -> None:
    """Warn of names that differ only by a space or a full stop, which split one pump in two."""
    seen: dict[str, str] = {}
    for name in map(" ".join, zip(table.makers, table.names, strict=True)):
        first = seen.setdefault(_LOOSE.sub("", fold(name)), name)
        if first != name:
            message = (
                f'it is nearly "{first.strip()}". They are imported as two models: if they are one, spell them alike.'
            )
            log.warn(f'"{name.strip()}"', "similar-names", message)


def _disagreement(table: MergedRows, name: str, row: int, other: int, shown: Callable[[int], str]) -> InputError:
    return InputError(
        table.place(row),
        f"the {name} of {table.names[table.model[row]]} is {shown(row)} here, but {shown(other)} in "
        f"{table.place(other)}. A model has one {name}: correct one row, or give the two pumps different names.",
    )


def _model_texts(table: MergedRows, name: str, tidy: Callable[[str], str]) -> list[Any]:
    codes, words = table.words(name, tidy)
    given = (words != "")[codes]
    first = table.first_rows(given)
    keys = folded(codes, words)
    if (differs := given & (keys != keys[first[table.model]])).any():
        row = int(differs.argmax())
        raise _disagreement(table, name, row, first[table.model[row]], lambda at: f'"{words[codes[at]]}"')
    return list(np.where(first >= 0, words[codes[first]], np.full(1, None)))


def _attribute(table: MergedRows, name: str, log: Log) -> Floats:
    column = table.numbers(name)
    first = table.first_rows(~np.isnan(column))
    values = np.where(first >= 0, column[first], np.nan)
    differs = np.abs(column - values[table.model]) > AGREEMENT * np.abs(column)
    if name == "frequency":
        values[table.model[differs]] = np.nan  # published for both mains: each speed tells its own
    elif differs.any() and ATTRIBUTES[name].minor:
        values[table.model[differs]] = np.nan
        message = f"the {name} is left out of each model whose rows differ in it. Name such pumps apart to keep it."
        log.warn(table.place(int(differs.argmax())), "unknown-column", message)
    elif differs.any():
        row = int(differs.argmax())
        unit = display_unit(kind, "metric") if (kind := ATTRIBUTES[name].kind) else None

        def shown(at: int) -> str:
            return f"{unit.from_si(column[at]):.7g} {unit.symbol}" if unit else f"{column[at]:.10g}"

        raise _disagreement(table, name, row, first[table.model[row]], shown)
    return values


def _sources(table: MergedRows, sources: Sequence[Source]) -> list[tuple[Source, ...]]:
    found: list[tuple[Source, ...]] = [() for _ in table.names]
    for source, models in zip(sources, np.split(table.model, table.ends[:-1]), strict=True):
        for model in np.unique(models).tolist():
            if source not in found[model]:
                found[model] += (source,)
    return found
