"""Hands the engine the part of a catalog file that a query needs."""

import dataclasses
from pathlib import Path

import numpy as np

from ...core.arrays import Bools, Ints
from ...core.errors import InputError, suggest
from ...core.names import fold
from ..pump_types import SPECIAL_TYPES, WELL_TYPES, is_known_type, known_types, pump_type
from .access import reading
from .arrays import CatalogArrays, load
from .connection import Connection, literal, stamp
from .prefilter import DutyBounds
from .tables import find_model

MAX_CACHED_CURVES = 1_500_000
"""A catalog of up to this many curves stays in memory from its second search on."""


@dataclasses.dataclass(frozen=True)
class ModelFilter:
    """Which models a search is about. A well takes only well pumps, and some modelled types must be asked for."""

    manufacturer: str | None
    type: str | None
    well: bool
    types: tuple[str, ...] = ()
    """The project's types, for which a `type` stands in."""
    or_untyped: bool = False
    """Whether models of no known type stay in beside the `types`."""

    def sql(self) -> str:
        for_wells = f"coalesce(type IN {WELL_TYPES}, false)"
        ordinary = f"(origin = 'published' OR NOT coalesce(type IN {SPECIAL_TYPES}, false))"
        # An application's usual types ask for a special one only where they hold no other.
        asked = self.type or (self.types and (not self.or_untyped or set(self.types) <= set(SPECIAL_TYPES)))
        conditions = [for_wells if self.well else "true" if asked else ordinary]
        if self.manufacturer:
            conditions.append(f"manufacturer_key = {literal(fold(self.manufacturer))}")
        if self.type:
            conditions.append(f"type = {literal(pump_type(self.type))}")
        elif self.types:
            listed = f"type IN ({', '.join(literal(pump_type(name)) for name in self.types)})"
            untyped = f"type NOT IN {tuple(known_types())}"
            conditions.append(f"coalesce({listed} OR {untyped}, true)" if self.or_untyped else listed)
        return " AND ".join(conditions)


@dataclasses.dataclass(frozen=True)
class SearchResult:
    """What a search found. `curve_sets` are the rows of `catalog.envelopes` that are worth solving.

    `searched` counts the models of the whole catalog that the filter admits.
    """

    catalog: CatalogArrays
    curve_sets: Ints
    searched: int


@dataclasses.dataclass
class _Cache:
    """A whole catalog in memory, as of one state of its file."""

    stamp: object
    catalog: CatalogArrays | None = None
    matches: dict[ModelFilter, Bools] = dataclasses.field(default_factory=dict)


class CatalogSearch:
    """Searches one catalog file.

    The first search reads only what the SQL prefilter lets through. Later ones use memory until the file changes.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._cache = _Cache(None)
        self._fetched: tuple[object, CatalogArrays, list[int]] | None = None

    def search(self, bounds: DutyBounds, model_filter: ModelFilter) -> SearchResult | None:
        """The curve sets within the duty's bounds or near them. None where the catalog is empty."""
        cache, current = self._cache, stamp(self.path)
        if cache.stamp != current or cache.catalog is None or model_filter not in cache.matches:
            with reading(self.path) as connection:
                if connection is None or not _count(connection, "model"):
                    return None
                _check_spelling(connection, model_filter)
                current, condition = stamp(self.path), model_filter.sql()
                if cache.stamp != current or _count(connection, "fit") > MAX_CACHED_CURVES:
                    self._cache = _Cache(current)
                    catalog = load(connection, bounds.models_sql(condition))
                    searched = _count(connection, f"model WHERE {condition}")
                    return _result(catalog, bounds, np.ones(len(catalog.model), dtype=bool), searched)
                cache.catalog = cache.catalog or load(connection)
                query = f"SELECT coalesce({condition}, false) AS yes FROM model ORDER BY manufacturer_key, model_key"
                cache.matches[model_filter] = np.asarray(connection.execute(query).fetchnumpy()["yes"], dtype=bool)
        matches = cache.matches[model_filter]
        return _result(cache.catalog, bounds, matches, int(matches.sum()))

    def fetch(self, *names: str) -> tuple[CatalogArrays, list[int]]:
        """The named models, and where each is in the arrays. The last are remembered until the file changes."""
        if (last := self._fetched) and last[0] == (names, stamp(self.path)):
            return last[1:]
        with reading(self.path) as connection:
            ids = [find_model(connection, name) for name in names]
            assert connection is not None
            catalog = load(connection, ", ".join(map(str, ids)))
            positions = dict(connection.execute("SELECT id, position FROM chosen").fetchall())
            self._fetched = last = (names, stamp(self.path)), catalog, [positions[id_] for id_ in ids]
        return last[1:]


def _result(catalog: CatalogArrays, bounds: DutyBounds, matches: Bools, searched: int) -> SearchResult:
    model = catalog.envelopes.model
    curve_sets = bounds.curve_sets(catalog.envelopes, catalog.modelled[model], matches[model])
    return SearchResult(catalog, curve_sets, searched)


def _count(connection: Connection, rows: str) -> int:
    return int(connection.execute(f"SELECT count(*) FROM {rows}").fetchall()[0][0])


def _check_spelling(connection: Connection, model_filter: ModelFilter) -> None:
    """Refuse a manufacturer or type that the catalog lacks, or a misspelling would look as if no pump fitted."""
    for place, column, name, key in (
        ("manufacturer", "manufacturer", model_filter.manufacturer, fold),
        ("type", "type", model_filter.type, pump_type),
        *(("pumps.types", "type", name, pump_type) for name in model_filter.types if not is_known_type(name)),
    ):
        if name:
            rows = connection.execute(f"SELECT DISTINCT {column} FROM model WHERE {column} <> '' ORDER BY 1")
            known = [row[0] for row in rows.fetchall()]
            if key(name) not in map(key, known):
                choices = suggest(name, known) or f" It has: {', '.join(known[:12]) or 'none'}."
                raise InputError(place, f'the catalog has no {column} "{name}".{choices}')
