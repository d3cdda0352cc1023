"""Hands the engine the part of a catalog file that a query needs."""

import dataclasses
from pathlib import Path

import numpy as np

from ...core.arrays import Bools, Ints
from ...core.errors import InputError, suggest
from ...core.names import fold
from ..pump_types import WELL_TYPES, pump_type
from .arrays import CatalogArrays, load
from .connection import Connection, find_model, literal, reading, stamp
from .prefilter import DutyBounds

MAX_CURVES_KEPT = 1_500_000
"""A catalog of up to this many curves stays in memory from its second search on."""


@dataclasses.dataclass(frozen=True)
class ModelFilter:
    """Which models a search is about. A well takes only well pumps, and modelled ones are offered only there."""

    manufacturer: str | None
    type: str | None
    well: bool

    def sql(self) -> str:
        for_wells = f"coalesce(type IN {WELL_TYPES}, false)"
        conditions = [for_wells if self.well else "true" if self.type else f"(origin = 'published' OR NOT {for_wells})"]
        if self.manufacturer:
            conditions.append(f"manufacturer_key = {literal(fold(self.manufacturer))}")
        if self.type:
            conditions.append(f"type = {literal(pump_type(self.type))}")
        return " AND ".join(conditions)


@dataclasses.dataclass(frozen=True)
class SearchResult:
    """`lines` are the rows of `stock.envelopes` worth solving. `searched` counts the wanted models in the catalog."""

    catalog: CatalogArrays
    curve_sets: Ints
    searched: int


@dataclasses.dataclass
class _Kept:
    """A whole catalog in memory, as of one state of its file."""

    stamp: object
    catalog: CatalogArrays | None = None
    wanted: dict[ModelFilter, Bools] = dataclasses.field(default_factory=dict)


class CatalogSearch:
    """One search reads only what the SQL prefilter lets through. Further ones reuse memory until the file changes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._kept = _Kept(None)

    def search(self, window: DutyBounds, wanted: ModelFilter) -> SearchResult | None:
        """None where the catalog is empty."""
        kept, seen = self._kept, stamp(self.path)
        if kept.stamp != seen or kept.catalog is None or wanted not in kept.wanted:
            with reading(self.path) as connection:
                if connection is None or not _count(connection, "model"):
                    return None
                _check(connection, wanted)
                seen = stamp(self.path)
                if kept.stamp != seen or _count(connection, "fit") > MAX_CURVES_KEPT:
                    self._kept = _Kept(seen)
                    catalog = load(connection, window.models_sql(wanted.sql()))
                    searched = _count(connection, f"model WHERE {wanted.sql()}")
                    return _found(catalog, window, np.ones(len(catalog.model), dtype=bool), searched)
                kept.catalog = kept.catalog or load(connection)
                query = f"SELECT coalesce({wanted.sql()}, false) AS yes FROM model ORDER BY manufacturer_key, model_key"
                kept.wanted[wanted] = np.asarray(connection.execute(query).fetchnumpy()["yes"], dtype=bool)
        return _found(kept.catalog, window, kept.wanted[wanted], int(kept.wanted[wanted].sum()))

    def fetch(self, *names: str) -> tuple[CatalogArrays, list[int]]:
        """The named models, and where each is in the stock."""
        with reading(self.path) as connection:
            ids = [find_model(connection, name) for name in names]
            assert connection is not None
            catalog = load(connection, ", ".join(map(str, ids)))
            positions = dict(connection.execute("SELECT id, position FROM chosen").fetchall())
        return catalog, [positions[id_] for id_ in ids]


def _found(catalog: CatalogArrays, window: DutyBounds, wanted: Bools, searched: int) -> SearchResult:
    model = catalog.envelopes.model
    return SearchResult(catalog, window.curve_sets(catalog.envelopes, catalog.modelled[model], wanted[model]), searched)


def _count(connection: Connection, rows: str) -> int:
    return int(connection.execute(f"SELECT count(*) FROM {rows}").fetchall()[0][0])


def _check(connection: Connection, wanted: ModelFilter) -> None:
    """A misspelt filter must not read as "no pump fits"."""
    for column, name, key in (("manufacturer", wanted.manufacturer, fold), ("type", wanted.type, pump_type)):
        if name:
            rows = connection.execute(f"SELECT DISTINCT {column} FROM model WHERE {column} <> '' ORDER BY 1")
            known = [row[0] for row in rows.fetchall()]
            if key(name) not in map(key, known):
                choices = suggest(name, known) or f" It has: {', '.join(known[:12]) or 'none'}."
                raise InputError(column, f'the catalog has no {column} "{name}".{choices}')
