"""The tables of a catalog file. Only writers import this module, since SQLModel is slow to load.

Values are SI and speeds are rpm. There are no foreign keys, because DuckDB refuses to delete a parent in the
transaction that removed its children: a writer removes a model's rows from every table that has a `model_id`.
Nor are there primary keys, whose indexes would slow every bulk write: rows are identified for the mapper alone.
"""

from typing import Any

from duckdb_sqlalchemy import Dialect
from sqlalchemy import Double, MetaData
from sqlalchemy.schema import CreateTable
from sqlmodel import Field, SQLModel

_CURVE = ("model_id", "speed", "stages", "diameter", "quantity")


def _double() -> Any:
    return Field(sa_type=Double)


def _identity(*columns: str) -> dict[str, list[str]]:
    return {"primary_key": list(columns)}


class Table(SQLModel):
    metadata = MetaData()


class Format(Table, table=True):
    """One row. Its presence marks the file as a catalog."""

    __tablename__ = "pumpsel"
    __mapper_args__ = _identity("format_version")
    format_version: int


class Model(Table, table=True):
    """The two keys are the names after `records.fold`, and identify the model."""

    __mapper_args__ = _identity("id")
    id: int
    manufacturer: str
    model: str
    type: str | None
    material: str | None
    origin: str
    manufacturer_key: str
    model_key: str


class Attribute(Table, table=True):
    """`name` is a key of `records.ATTRIBUTES`."""

    __mapper_args__ = _identity("model_id", "name")
    model_id: int
    name: str
    value: float = _double()


class Source(Table, table=True):
    __mapper_args__ = _identity("model_id", "file", "sha256")
    model_id: int
    file: str
    sha256: str
    imported: str


class Finding(Table, table=True):
    __mapper_args__ = _identity("model_id", "code", "message")
    model_id: int
    severity: str
    code: str
    message: str


class Curve(Table):
    """`quantity` is a `records.Quantity`."""

    model_id: int
    speed: float | None = _double()
    stages: float | None = _double()
    diameter: float | None = _double()
    quantity: int


class Point(Curve, table=True):
    __mapper_args__ = _identity(*_CURVE, "flow", "value")
    flow: float = _double()
    value: float = _double()


class Fit(Curve, table=True):
    """value = Σ c_k·x^k, with x = (flow − low)/(high − low)."""

    __mapper_args__ = _identity(*_CURVE)
    low: float = _double()
    high: float = _double()
    residual: float | None = _double()
    c0: float = _double()
    c1: float = _double()
    c2: float = _double()
    c3: float = _double()
    c4: float = _double()
    c5: float = _double()
    c6: float = _double()
    c7: float = _double()


class Envelope(Table, table=True):
    """What a model can reach at one published speed and stage count: the columns of `envelope.Envelopes`."""

    __mapper_args__ = _identity("model_id", "speed", "stages")
    model_id: int
    speed: float | None = _double()
    stages: float | None = _double()
    frequency: float | None = _double()
    max_stages: float | None = _double()
    trim_floor: float | None = _double()
    flow_min: float | None = _double()
    flow_max: float | None = _double()
    head_min: float | None = _double()
    head_max: float | None = _double()
    bep_min: float | None = _double()
    bep_max: float | None = _double()


def statements() -> list[str]:
    """The SQL that creates every table."""
    return [str(CreateTable(table).compile(dialect=Dialect())) for table in Table.metadata.sorted_tables]
