"""The catalog's list of models, remembered until any program writes to the file."""

import functools

import pumpsel

from ...catalog.store import connection


def stamp(catalog: pumpsel.Catalog) -> str:
    """A text that changes whenever the catalog's file does. The page compares it with the last that it saw."""
    return str(connection.stamp(catalog.path))


def models(catalog: pumpsel.Catalog, manufacturer: str | None = None, type: str | None = None) -> pumpsel.ModelList:
    return _models(catalog, stamp(catalog), manufacturer, type)


@functools.lru_cache(maxsize=4)
def _models(catalog: pumpsel.Catalog, _stamp: str, manufacturer: str | None, type: str | None) -> pumpsel.ModelList:
    return catalog.models(manufacturer, type)
