"""Records into a catalog file and out of it, in bulk."""

import dataclasses
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.names import fold
from ..curves.envelope import Envelopes, envelopes
from ..curves.fit import Fits
from ..records import CurveKeys, Finding, Model, Points, Records, Source
from .connection import Connection, exists, find_model, reading
from .writing import OF_A_MODEL, create, transaction


def write(
    path: Path, records: Records, fits: Fits, *, reach: Envelopes | None = None, only_if_missing: bool = False
) -> None:
    """Add the models in one transaction, replacing those of the same name. A missing file is created.

    `reach` spares working out the envelopes again.
    """
    reach = reach or envelopes(records.models, fits)
    if not exists(path) and create(path, lambda connection: _insert(connection, records, fits, reach)):
        return
    if not only_if_missing:
        with transaction(path) as connection:
            _insert(connection, records, fits, reach)


def remove(path: Path, models: Sequence[str]) -> tuple[str, ...]:
    """Remove all the named models, or none if one is unknown. Returns their full names."""
    if not models:
        return ()
    if not exists(path):
        find_model(None, models[0])  # says that the catalog is empty
    with transaction(path) as connection:
        where = _where(connection, models)
        rows = connection.execute(f"SELECT trim(manufacturer || ' ' || model) FROM model {where} ORDER BY 1").fetchall()
        _delete(connection, f"SELECT id FROM model {where}")
    return tuple(name for (name,) in rows)


def read(path: Path, models: Sequence[str] = ()) -> Records:
    """The named models, or all, in order of name."""
    with reading(path) as connection:
        where = _where(connection, models)
        if connection is None:
            return Records.join()
        rows = connection.execute(
            f"SELECT id, manufacturer, model, type, material, origin FROM model {where} "
            "ORDER BY manufacturer_key, model_key"
        ).fetchall()
        where = where.replace("WHERE id", "WHERE model_id")
        ids = np.array([row[0] for row in rows], dtype=np.int64)
        return Records(_models(connection, rows, where), _points(connection, ids, where))


def _where(connection: Connection | None, models: Sequence[str]) -> str:
    ids = ", ".join(str(find_model(connection, name)) for name in models)
    return f"WHERE id IN ({ids})" if ids else ""


def _models(connection: Connection, rows: list[Any], where: str) -> tuple[Model, ...]:
    def grouped(columns: str, table: str) -> dict[int, list[Any]]:
        groups = defaultdict(list)
        for row in connection.execute(f"SELECT model_id, {columns} FROM {table} {where} ORDER BY rowid").fetchall():
            groups[row[0]].append(row[1:])
        return groups

    attributes = grouped("name, value", "attribute")
    sources = grouped("file, sha256, imported", "source")
    findings = grouped("severity, code, message", "finding")
    return tuple(
        Model(
            manufacturer,
            model,
            kind,
            material,
            origin,
            dict(attributes[key]),
            tuple(Source(*row) for row in sources[key]),
            tuple(Finding(model, *row) for row in findings[key]),
        )
        for key, manufacturer, model, kind, material, origin in rows
    )


def _points(connection: Connection, ids: Ints, where: str) -> Points:
    table = connection.execute(f"SELECT * FROM point {where} ORDER BY rowid").fetchnumpy()

    def real(name: str) -> Floats:
        return np.asarray(np.ma.filled(np.ma.asarray(table[name], dtype=float), np.nan))

    order = np.argsort(ids)
    model = order[np.searchsorted(ids[order], table["model_id"])]
    quantity = np.asarray(table["quantity"], dtype=np.int64)
    points = Points(model, real("speed"), real("stages"), real("diameter"), quantity, real("flow"), real("value"))
    return points.take(np.argsort(model, kind="stable")).by_curve()[0]


def _delete(connection: Connection, ids: str) -> None:
    for table in OF_A_MODEL:
        connection.execute(f"DELETE FROM {table} WHERE model_id IN ({ids})")
    connection.execute(f"DELETE FROM model WHERE id IN ({ids})")


def _insert(connection: Connection, records: Records, fits: Fits, reach: Envelopes) -> None:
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
    numbered = list(enumerate(records.models, first))
    curve = fits.polynomial
    return {
        "model": _by_column(
            "id manufacturer model type material origin manufacturer_key model_key",
            [
                (key, m.manufacturer, m.model, m.type, m.material, m.origin, fold(m.manufacturer), fold(m.model))
                for key, m in numbered
            ],
        ),
        "attribute": _by_column(
            "model_id name value", [(key, *item) for key, m in numbered for item in m.attributes.items()]
        ),
        "source": _by_column(
            "model_id file sha256 imported",
            [(key, s.file, s.sha256, s.imported) for key, m in numbered for s in m.sources],
        ),
        "finding": _by_column(
            "model_id severity code message",
            [(key, f.severity, f.code, str(f.message)) for key, m in numbered for f in m.findings],
        ),
        "point": _keys(records.points, first) | {"flow": records.points.flow, "value": records.points.value},
        "fit": _keys(fits, first)
        | {"low": curve.low, "high": curve.high, "residual": fits.residual}
        | {f"c{power}": np.ascontiguousarray(row) for power, row in enumerate(curve.coefficients)},
        "envelope": {"model_id": reach.model + first}
        | {field.name: getattr(reach, field.name) for field in dataclasses.fields(reach) if field.name != "model"},
    }


def _by_column(names: str, rows: Sequence[tuple[Any, ...]]) -> dict[str, Any]:
    return dict(zip(names.split(), map(list, zip(*rows, strict=True)), strict=False))


def _keys(curves: CurveKeys, first: int) -> dict[str, Any]:
    names = ("speed", "stages", "diameter", "quantity")
    return {"model_id": curves.model + first} | {name: getattr(curves, name) for name in names}
