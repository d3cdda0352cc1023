"""An import from end to end: read, merge, fit, audit, write."""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np

from ..catalog.audit import audit
from ..catalog.curves.envelope import Envelopes, envelopes
from ..catalog.curves.fit import Fits, fit
from ..catalog.records import Finding, Records
from ..catalog.store import transfer as store
from ..catalog.store.access import reading
from ..core.arrays import Bools
from ..core.errors import InputError
from .files import Progress, read_files
from .log import Log
from .report import AuditReport, ImportReport, ModelStatus, Status
from .settings import Settings
from .tables.grids.grid import Grid

PerCurve = TypeVar("PerCurve", Fits, Envelopes)


def import_files(
    path: Path,
    files: Sequence[Path | Grid],
    settings: Mapping[str, str],
    *,
    dry_run: bool = False,
    skip_bad: bool = False,
    force: bool = False,
    progress: Progress | None = None,
    corrections: str | os.PathLike[str] | None = None,
) -> ImportReport:
    """Add the files' models to the catalog in one transaction, unless the audit finds errors in any of them."""
    if skip_bad and force:
        raise InputError("--skip-bad and --force", "one leaves faulty models out, and the other keeps them. Give one.")
    if corrections is not None and len(files) > 1:
        raise InputError(
            "--corrections", "they are for one document. Import it alone, or put them in FILE.toml beside it."
        )
    checked, log = Settings.of(settings).corrected_by(corrections), Log()
    with reading(path):
        pass  # a file that is no catalog is refused before the work, not after it
    records = read_files(files, checked, log, progress)
    return import_records(path, records, log, dry_run=dry_run, skip_bad=skip_bad, force=force, progress=progress)


def import_records(
    path: Path,
    records: Records,
    log: Log,
    *,
    dry_run: bool = False,
    skip_bad: bool = False,
    force: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Fit, audit and write models that have been read."""
    step = progress or (lambda *_: None)
    step("Fitting curves", 0, 3)
    fits = fit(records.points)
    ranges = envelopes(records.models, fits)
    step("Auditing", 1, 3)
    records, usable = _audited(records, fits, ranges)
    sound = np.array([_status(model.findings) != "error" for model in records.models]) & usable
    keep = usable if force else sound if skip_bad else np.full(len(sound), sound.all())
    written = bool(keep.any()) and not dry_run
    if written:
        step("Writing", 2, 3)
        store.write(path, records.only(keep), _only(fits, keep), reach=_only(ranges, keep))
    step("Done", 3, 3)
    findings = (*_findings(records), *log.warnings)
    return ImportReport(
        _statuses(records, fits, keep & written), findings, log.readings, written, not keep.any(), records, fits
    )


def audit_catalog(path: Path, models: Sequence[str] = ()) -> AuditReport:
    """Fit and audit the stored points again. The catalog is not changed."""
    records = store.read(path, models)
    if not records.models:
        return AuditReport((), ())
    fits = fit(records.points)
    records, _ = _audited(records, fits, envelopes(records.models, fits))
    return AuditReport(_statuses(records, fits, np.zeros(len(records.models), dtype=bool)), _findings(records))


def _audited(records: Records, fits: Fits, ranges: Envelopes) -> tuple[Records, Bools]:
    """The records with their findings, and which of the models the engine can use."""
    usable = np.isin(np.arange(len(records.models)), ranges.model)
    models = [
        dataclasses.replace(model, findings=findings) if findings or model.findings else model
        for model, findings in zip(records.models, audit(records, fits), strict=True)
    ]
    return Records(tuple(models), records.points), usable


def _only(table: PerCurve, keep: Bools) -> PerCurve:
    if keep.all():
        return table
    kept = table.take(keep[table.model])
    return dataclasses.replace(kept, model=(np.cumsum(keep) - 1)[kept.model])


def _status(findings: Sequence[Finding]) -> Status:
    return "error" if any(finding.severity == "error" for finding in findings) else "warning" if findings else "ok"


def _findings(records: Records) -> tuple[Finding, ...]:
    return tuple(finding for model in records.models for finding in model.findings)


def _statuses(records: Records, fits: Fits, written: Bools) -> tuple[ModelStatus, ...]:
    curves, points = (np.bincount(table.model, minlength=len(written)).tolist() for table in (fits, records.points))
    return tuple(
        ModelStatus(model.manufacturer, model.model, model.origin, fitted, given, _status(model.findings), stored)
        for model, fitted, given, stored in zip(records.models, curves, points, written.tolist(), strict=True)
    )
