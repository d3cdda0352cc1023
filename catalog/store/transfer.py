"""Writes records into a catalog file in bulk, reads them back, and removes them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...core.names import fold
from ..curves.envelope import Envelopes, envelopes
from ..curves.fit import Fits
from ..records import TEXT_COLUMNS, CurveNote, Finding, Model, Points, Records, Source
from .access import reading, transaction
from .connection import Connection, exists
from .tables import COEFFICIENTS, COLUMNS, choose, find_model, number_columns, rows_by_model
from .writing import create


def write(path: Path, records: Records, fits: Fits, *, reach: Envelopes | None = None) -> None:
    """Add the models in one transaction, replacing those of the same name. A missing file is created.

    `reach` spares working out the envelopes again.
    """
    reach = reach or envelopes(records.models, fits)
    if not exists(path) and create(path, lambda connection: insert(connection, records, fits, reach)):
        return
    with transaction(path) as connection:
        insert(connection, records, fits, reach)


def remove(path: Path, models: Sequence[str]) -> tuple[str, ...]:
    """Remove all the named models, or none if one is unknown. Returns their full names."""
    if not models:
        return ()
    if not exists(path):
        find_model(None, models[0])  # says that the catalog is empty
    with transaction(path) as connection:
        ids = _ids(connection, models)
        query = f"SELECT trim(manufacturer || ' ' || model) FROM model WHERE id IN ({ids}) ORDER BY 1"
        rows = connection.execute(query).fetchall()
        _delete(connection, ids)
    return tuple(name for (name,) in rows)


def read(path: Path, models: Sequence[str] = ()) -> Records:
    """The named models, or all, in order of name."""
    with reading(path) as connection:
        ids = _ids(connection, models)
        if connection is None:
            return Records.join()
        texts = zip(*choose(connection, ids).values(), strict=True)
        attributes, sources, findings = (rows_by_model(connection, name) for name in ("attribute", "source", "finding"))
        notes, points = rows_by_model(connection, "note"), number_columns(connection, "point")
    stored = (
        Model(
            manufacturer,
            model,
            kind,
            material,
            origin,
            dict(attributes[position]),
            tuple(Source(*row) for row in sources[position]),
            tuple(Finding(model, *row) for row in findings[position]),
            tuple(CurveNote(*row) for row in notes[position]),
        )
        for position, (manufacturer, model, kind, material, origin) in enumerate(texts)
    )
    points["quantity"] = points["quantity"].astype(np.int64)
    return Records(tuple(stored), Points(**points).by_curve()[0])


def _ids(connection: Connection | None, models: Sequence[str]) -> str:
    return ", ".join(str(find_model(connection, name)) for name in models)


def _delete(connection: Connection, ids: str) -> None:
    connection.execute(f"""
        UPDATE starter SET untouched = false
        WHERE (manufacturer_key, model_key) IN (SELECT (manufacturer_key, model_key) FROM model WHERE id IN ({ids}))""")
    for table in COLUMNS:
        connection.execute(f"DELETE FROM {table} WHERE model_id IN ({ids})")
    connection.execute(f"DELETE FROM model WHERE id IN ({ids})")


def insert(connection: Connection, records: Records, fits: Fits, reach: Envelopes) -> None:
    """Add the models within an open transaction, replacing those of the same name."""
    import pandas as pd

    (first,) = connection.execute("SELECT coalesce(max(id), 0) + 1 FROM model").fetchall()[0]
    for table, columns in _tables(records, fits, reach, first).items():
        frame = pd.DataFrame(columns, copy=False)
        if frame.empty:
            continue
        connection.register("incoming", frame)  # NaN in a frame arrives as NULL
        if table == "model":
            _delete(connection, "SELECT model.id FROM model JOIN incoming USING (manufacturer_key, model_key)")
        connection.execute(f"INSERT INTO {table} BY NAME SELECT * FROM incoming")
        connection.unregister("incoming")


def _tables(records: Records, fits: Fits, reach: Envelopes, first: int) -> dict[str, Mapping[str, Any]]:
    """The new rows of each table, by column. `first` is the id of the first model."""
    models = list(enumerate(records.models, first))
    tables: dict[str, Mapping[str, Any]] = {
        "model": {name: [getattr(model, name) for model in records.models] for name in TEXT_COLUMNS}
        | {f"{name}_key": [fold(getattr(model, name)) for model in records.models] for name in TEXT_COLUMNS[:2]}
        | {"id": [key for key, _ in models]}
    }
    listed: dict[str, list[tuple[Any, ...]]] = {
        "attribute": [(key, *item) for key, m in models for item in m.attributes.items()],
        "source": [(key, s.file, s.sha256, s.imported) for key, m in models for s in m.sources],
        "finding": [(key, f.severity, f.code, str(f.message)) for key, m in models for f in m.findings],
        "note": [(key, *note) for key, m in models for note in m.notes],
    }
    for table, rows in listed.items():
        tables[table] = dict(zip(("model_id", *COLUMNS[table]), map(list, zip(*rows, strict=True)), strict=False))
    coefficients = dict(zip(COEFFICIENTS, np.ascontiguousarray(fits.polynomial.coefficients), strict=True))
    fit = vars(fits) | vars(fits.polynomial) | coefficients
    for table, arrays in {"point": vars(records.points), "fit": fit, "envelope": vars(reach)}.items():
        tables[table] = {"model_id": arrays["model"] + first} | {name: arrays[name] for name in COLUMNS[table]}
    return tables
