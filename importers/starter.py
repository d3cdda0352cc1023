"""The catalog that a new user starts with, and the starter pumps of later releases."""

import dataclasses
from pathlib import Path
from typing import Any

import numpy as np

from ..catalog.generic import series as generic
from ..catalog.precision import rounded
from ..catalog.records import Records
from ..catalog.store import starter_pumps, writing
from ..catalog.store.access import transaction
from ..core.files import DATA
from .files import read_files
from .log import Log
from .settings import Settings


def create(path: Path) -> None:
    """Write a catalog of the starter pumps. An existing file is left alone."""
    records = starter_records()
    writing.create(path, lambda connection: starter_pumps.offer(connection, records))


def update(path: Path) -> None:
    """Give an existing catalog this release's starter pumps, without touching what its user imported or removed."""
    records = starter_records()
    with transaction(path) as connection:
        starter_pumps.update(connection, records)


def starter_records() -> Records:
    """The published pumps that ship with pumpsel, and the modelled series."""
    published = read_files(sorted((DATA / "catalogs").glob("*.csv")), Settings(), Log())
    return Records.join(published, _as_imported(generic.records()))


def _as_imported(records: Records) -> Records:
    """At the precision of an import, so that an export of these models comes back unchanged."""
    columns: dict[str, Any] = {
        name: rounded(getattr(records.points, name)) for name in ("speed", "diameter", "flow", "value")
    }
    models = tuple(
        dataclasses.replace(model, attributes={k: float(rounded(np.array(v))) for k, v in model.attributes.items()})
        for model in records.models
    )
    return Records(models, dataclasses.replace(records.points, **columns))
