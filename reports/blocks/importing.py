"""What an import understood and did, and what an audit found."""

from collections.abc import Iterator, Sequence

from ...catalog.records import Finding
from ...core.text import Text, sentences
from ...importers.report import AuditReport, ImportReport, ModelStatus
from ..labels import AUDIT_STATUSES, MODELLED
from ..layout import Block, Column, Paragraph, Table
from .catalog import finding_blocks

MOST_SHOWN = 60
"""Models and findings on a terminal. JSON and CSV have them all."""


def import_blocks(report: ImportReport, dry_run: bool = False) -> Iterator[Block]:
    if dry_run:
        yield from reading_blocks(report)
    yield from model_blocks(report, notes=not dry_run)
    yield Paragraph(outcome(report, dry_run), "heading")


def reading_blocks(report: ImportReport) -> Iterator[Block]:
    """How each file was understood."""
    for file in report.files:
        yield Paragraph(f"{file.file}: {file.layout}", "heading")
        if file.columns:
            rows = [(column.header, column.meaning or Text("(ignored)"), column.unit or "") for column in file.columns]
            yield Table([Column("In the file"), Column("Read as"), Column("Unit")], rows)
        yield from (Paragraph(note, "item") for note in file.notes)


def model_blocks(report: ImportReport, notes: bool) -> Iterator[Block]:
    """The models and their findings, with the files' `notes` between them if those are shown nowhere else."""
    yield from _models(report.models)
    if notes:
        for note in dict.fromkeys(note for file in report.files for note in file.notes):
            yield Paragraph(note, "item")
    yield from headed_findings(report.findings)


def audit_blocks(report: AuditReport) -> Iterator[Block]:
    yield from _models([model for model in report.models if model.status != "ok"])
    yield from headed_findings(report.findings)
    statuses = [model.status for model in report.models]
    yield Paragraph(
        Text(
            "Models audited: {count}. With errors: {errors}. With warnings only: {warnings}.",
            count=len(statuses),
            errors=statuses.count("error"),
            warnings=statuses.count("warning"),
        ),
        "heading",
    )


def findings_table(report: ImportReport | AuditReport) -> Table:
    """A row for each finding, and one for each model that has none."""
    rows: list[tuple[str, ...]] = [(f.model, f.severity, f.code, f.message) for f in report.findings]
    rows += [(model.model, "ok", "", "") for model in report.models if model.status == "ok"]
    return Table([*map(Column, ("model", "severity", "code", "message"))], rows)


def _models(models: Sequence[ModelStatus]) -> Iterator[Block]:
    if not models:
        return
    shown = sorted(models, key=lambda model: AUDIT_STATUSES.index(model.status))[:MOST_SHOWN]
    rows = [(m.manufacturer, m.model, m.origin, m.curve_count, m.point_count, m.status) for m in shown]
    yield Table([*map(Column, ("Manufacturer", "Model", "Origin", "Curves", "Points", "Audit"))], rows)
    if len(models) > len(shown):
        yield Paragraph(Text("And {count} more: --format json lists them all.", count=len(models) - len(shown)))
    if any(model.origin == "modelled" for model in models):
        yield Paragraph(MODELLED)


def headed_findings(findings: Sequence[Finding]) -> Iterator[Block]:
    if findings:
        yield Paragraph(Text("Findings"), "heading")
        yield from finding_blocks(sorted(findings, key=lambda finding: finding.severity)[:MOST_SHOWN])
    if len(findings) > MOST_SHOWN:
        yield Paragraph(Text("And {count} more: --format csv lists them all.", count=len(findings) - MOST_SHOWN))


def outcome(report: ImportReport, dry_run: bool = False) -> Text:
    bad = [model for model in report.models if model.status == "error"]
    if report.refused:
        return Text(
            "Nothing was written. Models with errors: {bad} of {count}. Correct the data, or use --skip-bad to leave "
            "those models out, or --force to keep them with their findings.",
            bad=len(bad),
            count=len(report.models),
        )
    if dry_run:
        return Text("Dry run: nothing was written. Models read: {count}.", count=len(report.models))
    written, forced = sum(model.written for model in report.models), sum(model.written for model in bad)
    return sentences(
        Text("Models imported: {count}.", count=written),
        Text("Kept despite errors: {count}.", count=forced) if forced else None,
        Text("Left out for errors: {count}.", count=len(bad) - forced) if len(bad) > forced else None,
    )
