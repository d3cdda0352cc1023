"""The results of an import and of an audit. This module is quick to import."""

import dataclasses
from typing import Literal, TypeAlias

from ..catalog.curves.fit import Fits
from ..catalog.records import Finding, Named, Origin, Records
from ..core.results import HIDDEN, Result

Status: TypeAlias = Literal["ok", "warning", "error"]


@dataclasses.dataclass(frozen=True)
class ColumnReading(Result):
    """A header or dataset name, the catalog column that it was taken for (None if ignored), and its unit."""

    header: str
    meaning: str | None
    unit: str | None = None


@dataclasses.dataclass(frozen=True)
class FileReading(Result):
    """How one file, or one sheet of it, was understood. `notes` are the defaults that were applied."""

    file: str
    layout: str
    columns: tuple[ColumnReading, ...] = ()
    notes: tuple[str, ...] = ()


@dataclasses.dataclass(frozen=True)
class ModelStatus(Result, Named):
    """The outcome for one model.

    `status` is the gravest finding on the model. `written` says whether this call put it into the catalog.
    """

    manufacturer: str
    model: str
    origin: Origin
    curve_count: int
    point_count: int
    status: Status
    written: bool = False


@dataclasses.dataclass(frozen=True)
class CollectionSummary(Result):
    """One collection. `model_count` is how many models of the catalog came from it, or how many this call added."""

    name: str
    title: str | None
    source: str | None
    licence: str | None
    file_count: int
    size_bytes: int | None
    model_count: int


@dataclasses.dataclass(frozen=True)
class CollectionList(Result):
    """What `Catalog.collections` returns: the `collections`, each with its name, source, licence and size.

    >>> import pumpsel
    >>> pumpsel.Catalog().collections()
    <CollectionList: fb-bombas, hasemar-water, schneider>
    """

    collections: tuple[CollectionSummary, ...]


@dataclasses.dataclass(frozen=True)
class ImportReport(Result):
    """What `Catalog.import_files` returns: the `models`, the audit's `findings`, and how the `files` were read.

    `written` says that the catalog changed. `refused` says that errors keep it from changing, or in a dry run would.
    `Catalog.add_collections` returns one too, with the `collections` that it read.

    >>> import pumpsel
    >>> settings = {"model": "A", "speed": "2900 rpm"}
    >>> report = pumpsel.Catalog().import_files("examples/import/trims.csv", settings, dry_run=True)
    >>> report.written, report.refused
    (False, False)
    """

    models: tuple[ModelStatus, ...]
    findings: tuple[Finding, ...]
    files: tuple[FileReading, ...]
    written: bool
    refused: bool
    records: Records = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    fits: Fits = dataclasses.field(metadata=HIDDEN, repr=False, compare=False)
    collections: tuple[CollectionSummary, ...] = ()


@dataclasses.dataclass(frozen=True)
class AuditReport(Result):
    """What `Catalog.audit` returns: the `models`, each with its status, and the `findings` on them.

    >>> import pumpsel
    >>> pumpsel.Catalog().audit("150-315")
    <AuditReport: models: 1 ok>
    """

    models: tuple[ModelStatus, ...]
    findings: tuple[Finding, ...]
