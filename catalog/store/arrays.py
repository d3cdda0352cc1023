"""Models read from a catalog into arrays, through duckdb and numpy alone."""

import dataclasses
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ...core.arrays import Bools, Floats, Ints
from ..curves.envelope import Envelopes
from ..curves.fit import Fits
from ..curves.polynomials import MAX_DEGREE, Polynomials
from ..curves.trims import Trims, trims_of
from ..records import ATTRIBUTES, Finding, Source
from .connection import Connection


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
    trims: Trims
    envelopes: Envelopes

    def name(self, model: int) -> str:
        return f"{self.manufacturer[model]} {self.model[model]}".strip()

    def sources_of(self, model: int) -> tuple[Source, ...]:
        return tuple(Source(*row) for row in self.sources.get(model, ()))

    def findings_of(self, model: int) -> tuple[Finding, ...]:
        return tuple(Finding(self.model[model], *row) for row in self.findings.get(model, ()))


def load(connection: Connection, ids: str = "SELECT id FROM model") -> CatalogArrays:
    """The models whose ids the SQL query `ids` gives."""
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE chosen AS
        SELECT *, row_number() OVER (ORDER BY manufacturer_key, model_key) - 1 AS position
        FROM model WHERE id IN ({ids})""")
    query = "SELECT manufacturer, model, type, material, origin FROM chosen ORDER BY position"
    models: dict[str, Any] = connection.execute(query).fetchnumpy()
    manufacturer, model, kind, material, origin = (column.tolist() for column in models.values())

    keys = ["speed", "stages", "diameter", "quantity"]
    terms = [f"c{power}" for power in range(MAX_DEGREE + 1)]
    fit = _columns(connection, "fit", [*keys, "low", "high", "residual", *terms], keys)
    polynomial = Polynomials(np.stack([fit.pop(term) for term in terms]), fit["low"], fit["high"])
    fits = Fits(**{name: fit[name] for name in ("model", *keys, "residual")}, polynomial=polynomial)
    bounds = [field.name for field in dataclasses.fields(Envelopes)[1:]]
    return CatalogArrays(
        manufacturer=Labels.of(manufacturer),
        model=model,
        type=Labels.of(kind),
        material=Labels.of(material),
        modelled=np.array([name == "modelled" for name in origin], dtype=bool),
        attributes=_attributes(connection, len(model)),
        sources=_by_model(connection, "source", "file, sha256, imported"),
        findings=_by_model(connection, "finding", "severity, code, message"),
        trims=trims_of(fits),
        envelopes=Envelopes(**_columns(connection, "envelope", bounds, keys[:2])),
    )


def _columns(connection: Connection, table: str, names: list[str], order: list[str]) -> dict[str, Any]:
    """Columns of the chosen models' rows, with NaN for NULL, sorted by model and then by `order`."""
    values = ", ".join(f"coalesce(t.{name}::DOUBLE, 'NaN') AS {name}" for name in names)
    query = f"SELECT position AS model, {values} FROM {table} t JOIN chosen ON id = model_id"
    columns: dict[str, Any] = connection.execute(query).fetchnumpy()
    rows = np.lexsort([columns[name] for name in reversed(["model", *order])])
    return {name: columns.pop(name)[rows] for name in list(columns)}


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


def _by_model(connection: Connection, table: str, columns: str) -> dict[int, list[Any]]:
    query = f"SELECT position, {columns} FROM {table} JOIN chosen ON id = model_id ORDER BY {table}.rowid"
    rows = defaultdict(list)
    for row in connection.execute(query).fetchall():
        rows[row[0]].append(row[1:])
    return rows
