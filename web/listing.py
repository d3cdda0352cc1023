"""The catalog's list of models, remembered until any program writes to the file."""

import contextlib
import functools

import pumpsel


def stamp(catalog: pumpsel.Catalog) -> str:
    """Changes whenever any program writes to the catalog."""
    parts = []
    for path in (catalog.path, catalog.path.with_name(f"{catalog.path.name}.wal")):
        with contextlib.suppress(OSError):
            status = path.stat()
            parts.append(f"{status.st_ino}-{status.st_size}-{status.st_mtime_ns}")
    return " ".join(parts)


def models(catalog: pumpsel.Catalog, manufacturer: str | None = None, type: str | None = None) -> pumpsel.ModelList:
    return _models(catalog, stamp(catalog), manufacturer, type)


@functools.lru_cache(maxsize=4)
def _models(catalog: pumpsel.Catalog, _stamp: str, manufacturer: str | None, type: str | None) -> pumpsel.ModelList:
    return catalog.models(manufacturer, type)
