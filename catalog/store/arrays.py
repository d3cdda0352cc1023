"""Models read from a catalog into arrays, through duckdb and numpy alone."""

import dataclasses
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ...core.arrays import Bools, Floats, Ints
from ...core.results import known
from ..curves.envelope import Envelopes
from ..curves.fit import Fits
from ..curves.polynomials import Polynomials
from ..curves.trims import Trims, trims_of
from ..records import ATTRIBUTES, CurveNote, Finding, Quantity, Source, find_note
from .connection import Connection
from .tables import COEFFICIENTS, choose, number_columns, rows_by_model


@dataclasses.dataclass(frozen=True)
class Labels:
    """A column of few different texts, so that a question about them is asked once for each text."""

    names: list[str | None]
    codes: Ints

    @classmethod
    def of(cls, texts: list[str | None]) -> "Labels":
        names: dict[str | None, int] = {}
        codes = np.array([names.setdefault(text, len(names)) for text in texts], dtype=np.intp)
        return cls(list(names), codes)

    def __getitem__(self, model: int) -> str | None:
        return self.names[int(self.codes[model])]

    def among(self, names: Collection[str], models: Ints) -> Bools:
        return np.array([name in names for name in self.names], dtype=bool)[self.codes[models]]


@dataclasses.dataclass(frozen=True)
class CatalogArrays:
    """Models in the order of their names. `envelopes` has a row for each of `trims.curve_sets`."""

    manufacturer: Labels
    model: list[str]
    type: Labels
    material: Labels
    modelled: Bools
    attributes: Mapping[str, Floats]
    sources: Mapping[int, list[tuple[str, str, str]]]
    findings: Mapping[int, list[tuple[Any, str, str]]]
    notes: Mapping[int, list[Any]]
    trims: Trims
    envelopes: Envelopes

    def name(self, model: int) -> str:
        return f"{self.manufacturer[model]} {self.model[model]}".strip()

    def sources_of(self, model: int) -> tuple[Source, ...]:
        return tuple(Source(*row) for row in self.sources.get(model, ()))

    def findings_of(self, model: int) -> tuple[Finding, ...]:
        return tuple(Finding(self.model[model], *row) for row in self.findings.get(model, ()))

    def trim_label(self, curve_set: int, trim: int) -> str | None:
        """The maker's label of a published trim, which is a row of `trims` in this curve set."""
        sets = self.trims.curve_sets
        notes = [CurveNote(*row) for row in self.notes.get(int(sets.model[curve_set]), ())]
        keys = (sets.speed[curve_set], sets.stages[curve_set], self.trims.diameter[trim])
        note = find_note(notes, tuple(map(known, keys)), Quantity.HEAD)
        return note.trim_label if note else None


def load(connection: Connection, ids: str = "") -> CatalogArrays:
    """The models whose ids the SQL list or query `ids` gives, or else all."""
    models = choose(connection, ids)
    fit = number_columns(connection, "fit", "speed", "stages", "diameter", "quantity")
    polynomial = Polynomials(np.stack([fit.pop(name) for name in COEFFICIENTS]), fit.pop("low"), fit.pop("high"))
    return CatalogArrays(
        manufacturer=Labels.of(models["manufacturer"]),
        model=models["model"],
        type=Labels.of(models["type"]),
        material=Labels.of(models["material"]),
        modelled=np.array([origin == "modelled" for origin in models["origin"]], dtype=bool),
        attributes=_attributes(connection, len(models["model"])),
        sources=rows_by_model(connection, "source"),
        findings=rows_by_model(connection, "finding"),
        notes=rows_by_model(connection, "note"),
        trims=trims_of(Fits(**fit, polynomial=polynomial)),
        envelopes=Envelopes(**number_columns(connection, "envelope", "speed", "stages")),
    )


def _attributes(connection: Connection, count: int) -> dict[str, Floats]:
    query = f"""
        SELECT list_position({list(ATTRIBUTES)}, name) - 1 AS code, position, value
        FROM attribute JOIN chosen ON id = model_id WHERE code IS NOT NULL"""
    code, position, value = (np.asarray(column) for column in connection.execute(query).fetchnumpy().values())
    attributes: dict[str, Floats] = dict.fromkeys(ATTRIBUTES, np.full(count, np.nan))
    for number, name in enumerate(ATTRIBUTES):
        if (rows := code == number).any():
            attributes[name] = np.full(count, np.nan)
            attributes[name][position[rows]] = value[rows]
    return attributes
