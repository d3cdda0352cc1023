"""What a catalog holds: all its models in brief, or one in full."""

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ...core.display import KINDS
from ...core.names import fold
from ...core.notebook import Tabular
from ...core.results import HIDDEN, Result
from ..pump_types import pump_type
from ..records import ATTRIBUTES, CurveNote, Finding, Named, Origin, Quantity, Source, find_note
from .access import reading
from .connection import Connection, literal
from .tables import COEFFICIENTS, choose, find_model, rows_by_model

_SUFFIXES = {
    "length": "_m",
    "power": "_w",
    "speed": "_rpm",
    "frequency": "_hz",
    "temperature": "_k",
    "pressure": "_pa",
    "force": "_n",
    "force per length": "_n_m",
    "mass": "_kg",
    "velocity": "_m_s",
}
ATTRIBUTE_KEYS = {
    name: name + (_SUFFIXES.get(KINDS[attribute.kind][0], "") if attribute.kind else "")
    for name, attribute in ATTRIBUTES.items()
}
"""The JSON key of each attribute, which ends in its SI unit."""


@dataclasses.dataclass(frozen=True)
class ModelSummary(Result, Named):
    """The largest flow and head are those of the head curves as published, so per stage where the curves are."""

    manufacturer: str
    model: str
    type: str | None
    material: str | None
    origin: Origin
    speeds_rpm: tuple[float, ...]
    min_diameter_m: float | None
    max_diameter_m: float | None
    max_flow_m3_s: float | None
    max_head_m: float | None
    per_stage: bool
    error_count: int
    warning_count: int


@dataclasses.dataclass(frozen=True)
class ModelList(Result, Tabular):
    """What `Catalog.models` returns: `models`, each with its name, type, speeds, diameters, flow and head.

    Figures are in SI, as their names say, and None is not known.

    >>> import pumpsel
    >>> "CP 620" in pumpsel.Catalog().models().to_frame()["model"].tolist()
    True
    """

    models: tuple[ModelSummary, ...]
    filtered: bool = dataclasses.field(default=False, metadata=HIDDEN)


@dataclasses.dataclass(frozen=True)
class Removal(Result):
    """The full names of the models that were removed."""

    removed: tuple[str, ...]


@dataclasses.dataclass(frozen=True)
class CurveSummary(Result):
    """A polynomial fit. `residual` is the RMS error as a fraction of the curve's largest value.

    An `estimated` curve is an efficiency of which only one point is published. A `corrected` one was confirmed or
    corrected by a person. `trim_label` is the maker's name for its trim.
    """

    quantity: str
    speed_rpm: float | None
    stages: int | None
    diameter_m: float | None
    point_count: int
    min_flow_m3_s: float
    max_flow_m3_s: float
    residual: float | None
    degree: int
    trim_label: str | None = None
    corrected: bool = False
    estimated: bool = False


@dataclasses.dataclass(frozen=True)
class ModelDetails(ModelSummary):
    """What `Catalog.show` returns: a model with its `attributes`, `curves`, `sources` and audit `findings`.

    Figures are in SI, as their names say, and None is not known.

    >>> import pumpsel
    >>> pumpsel.Catalog().show("CP 620").origin
    'published'
    """

    attributes: Mapping[str, float]
    curves: tuple[CurveSummary, ...]
    sources: tuple[Source, ...]
    findings: tuple[Finding, ...]


def list_models(path: Path, manufacturer: str | None = None, type: str | None = None) -> ModelList:
    """Published models, then modelled ones, each in order of name."""
    conditions = [f"manufacturer_key = {literal(fold(manufacturer))}"] if manufacturer else []
    conditions += [f"type = {literal(pump_type(type))}"] if type else []
    with reading(path) as connection:
        rows = _summaries(connection, " AND ".join(conditions) or "true") if connection else []
    return ModelList(tuple(ModelSummary(*row) for row in rows), filtered=bool(conditions))


def show(path: Path, model: str) -> ModelDetails:
    with reading(path) as connection:
        key = find_model(connection, model)
        assert connection is not None
        choose(connection, str(key))
        attributes, sources, findings = (rows_by_model(connection, t)[0] for t in ("attribute", "source", "finding"))
        summary, values = ModelSummary(*_summaries(connection, f"id = {key}")[0]), dict(attributes)
        return ModelDetails(
            **vars(summary),
            attributes={json: values[name] for name, json in ATTRIBUTE_KEYS.items() if name in values},
            curves=_curves(connection, key),
            sources=tuple(Source(*row) for row in sources),
            findings=tuple(Finding(summary.model, *row) for row in findings),
        )


def _summaries(connection: Connection, condition: str) -> list[tuple[Any, ...]]:
    rows = connection.execute(f"""
        WITH listed AS (FROM model WHERE {condition}),
        heads AS (
            SELECT model_id AS id, list_sort(list_distinct(list(speed))) AS speeds, min(diameter) AS smallest,
                max(diameter) AS largest, max(flow) AS flow, max(value) AS head, count(stages) = 0 AS unstaged
            FROM point WHERE quantity = {Quantity.HEAD.value} AND model_id IN (SELECT id FROM listed) GROUP BY ALL
        ),
        audited AS (
            SELECT model_id AS id, count(*) FILTER (severity = 'error') AS errors,
                count(*) FILTER (severity = 'warning') AS warnings
            FROM finding GROUP BY ALL
        )
        SELECT manufacturer, model, type, material, origin, speeds, smallest, largest, flow, head,
            coalesce(unstaged AND (
                type = 'vertical turbine' OR id IN (SELECT model_id FROM attribute WHERE name = 'max_stages')
            ), false),
            coalesce(errors, 0), coalesce(warnings, 0)
        FROM listed LEFT JOIN heads USING (id) LEFT JOIN audited USING (id)
        ORDER BY origin = 'modelled', manufacturer_key, model_key
    """).fetchall()
    return [(*row[:5], tuple(row[5] or ()), *row[6:]) for row in rows]


def _curves(connection: Connection, key: int) -> tuple[CurveSummary, ...]:
    same = " AND ".join(f"point.{name} IS NOT DISTINCT FROM fit.{name}" for name in ("speed", "stages", "diameter"))
    rows = connection.execute(f"""
        SELECT quantity, speed, stages::INTEGER, diameter,
            (SELECT count(*) FROM point WHERE model_id = {key} AND point.quantity = fit.quantity AND {same}),
            low, high, residual, {", ".join(COEFFICIENTS)}
        FROM fit WHERE model_id = {key} ORDER BY speed, stages, diameter DESC, quantity
    """).fetchall()
    notes = [CurveNote(*row) for row in rows_by_model(connection, "note")[0]]
    return tuple(_curve(notes, *row) for row in rows)


def _curve(notes: Sequence[CurveNote], quantity: int, *columns: Any) -> CurveSummary:
    speed, stages, diameter, points, low, high, residual, *terms = columns
    note = find_note(notes, (speed, stages, diameter), quantity)
    said = (note.trim_label, note.corrected) if note else (None, False)
    while len(terms) > 1 and terms[-1] == 0:
        terms.pop()
    figures = (speed, stages, diameter, points, low, high, residual, len(terms) - 1)
    return CurveSummary(Quantity(quantity).column, *figures, *said, residual is None)


def count_from_sources(path: Path, groups: Sequence[Sequence[tuple[str, str]]]) -> list[int]:
    """How many models came from each group of files. A file is its name and its SHA-256, or "" for any content."""
    with reading(path) as connection:
        rows = connection.execute("SELECT model_id, file, sha256 FROM source").fetchall() if connection else []
    return [
        len({model for model, name, sha256 in rows if (name, sha256) in files or (name, "") in files})
        for files in map(set, groups)
    ]
