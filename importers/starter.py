"""The catalog that a new user starts with."""

import dataclasses
from pathlib import Path
from typing import Any

import numpy as np

from ..catalog.curves.fit import fit
from ..catalog.generic import series as generic
from ..catalog.precision import rounded
from ..catalog.records import Records
from ..catalog.store import transfer as store
from ..core.files import DATA
from .files import read_files
from .log import Log
from .settings import Settings


def create(path: Path) -> None:
    """Write the published pumps that ship with pumpsel, and the modelled series. An existing file is left alone."""
    published = read_files(sorted((DATA / "catalogs").glob("*.csv")), Settings(), Log())
    records = Records.join(published, _as_imported(generic.records()))
    store.write(path, records, fit(records.points), only_if_missing=True)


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
