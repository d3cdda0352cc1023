"""The tables of a catalog file. Only creating a file imports this module, since SQLModel is slow to load.

Values are SI and speeds are rpm. There are no foreign keys, because DuckDB refuses to delete a parent in the
transaction that removed its children: a writer removes a model's rows from every table that has a `model_id`.
Nor are there primary keys, whose indexes would slow every bulk write: rows are identified for the mapper alone.
"""

from typing import Any

from duckdb_sqlalchemy import Dialect
from sqlalchemy import Double, MetaData
from sqlalchemy.orm import declared_attr
from sqlalchemy.schema import CreateTable
from sqlmodel import Field, SQLModel


def _double() -> Any:
    return Field(sa_type=Double)


class CatalogRow(SQLModel):
    """A row of any table. `PointRow` is a row of the table `point`, and so on."""

    metadata = MetaData()

    @declared_attr.directive
    def __tablename__(cls) -> str:
        return cls.__name__.removesuffix("Row").lower()

    @declared_attr.directive
    def __mapper_args__(cls) -> dict[str, list[str]]:
        return {"primary_key": list(cls.model_fields)}


class FormatRow(CatalogRow, table=True):
    """One row. Its presence marks the file as a catalog."""

    __tablename__ = "pumpsel"
    format_version: int


class ModelRow(CatalogRow, table=True):
    """The two keys are the names after `core.names.fold`, and identify the model."""

    id: int
    manufacturer: str
    model: str
    type: str | None
    material: str | None
    origin: str
    manufacturer_key: str
    model_key: str


class AttributeRow(CatalogRow, table=True):
    """`name` is a key of `records.ATTRIBUTES`."""

    model_id: int
    name: str
    value: float = _double()


class SourceRow(CatalogRow, table=True):
    model_id: int
    file: str
    sha256: str
    imported: str


class FindingRow(CatalogRow, table=True):
    model_id: int
    severity: str
    code: str
    message: str


class CurveRow(CatalogRow):
    """`quantity` is a `records.Quantity`."""

    model_id: int
    speed: float | None = _double()
    stages: float | None = _double()
    diameter: float | None = _double()
    quantity: int


class PointRow(CurveRow, table=True):
    flow: float = _double()
    value: float = _double()


class FitRow(CurveRow, table=True):
    """value = Σ c_k·x^k, with x = (flow − low)/(high − low). With no `residual`, it is estimated from one point."""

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


class NoteRow(CurveRow, table=True):
    """A `records.CurveNote`. Most curves have none."""

    trim_label: str | None
    corrected: bool


class StarterRow(CatalogRow, table=True):
    """A starter pump that the catalog has been offered, and the last edition that offered it. It outlives its model.

    `untouched` holds until the user replaces or removes the model.
    """

    manufacturer_key: str
    model_key: str
    edition: int
    untouched: bool


class EnvelopeRow(CatalogRow, table=True):
    """What a model can reach at one published speed and stage count: the columns of `envelope.Envelopes`."""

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
    return [str(CreateTable(table).compile(dialect=Dialect())) for table in CatalogRow.metadata.sorted_tables]
