"""`pumpsel datasheet`."""

from pathlib import Path
from typing import Any

import click

import pumpsel

from ...core.display import Units
from ...core.text import Text
from ...reports.blocks.pump import build_phrase, title, with_commas
from ...reports.blocks.remarks import reasons
from ...reports.datasheet import ALTERNATIVES
from ...reports.language import Language
from ...reports.layout import Paragraph
from ..documents import with_document
from ..options import with_build, with_catalog, with_project, with_units
from ..output import print_report


@click.command("datasheet")
@click.argument("model")
@with_project
@with_document("The file to write: .pdf, .html or .xlsx.", required=True)
@with_units
@with_build
@with_catalog
def command(
    model: str,
    project: pumpsel.Project,
    catalog: pumpsel.Catalog,
    document: Path,
    units: Units,
    language: Language,
    **options: Any,
) -> None:
    """Write the datasheet of one pump, sized as select sizes it.

    The file is written even if a check fails; it then says so on page one, and the exit status is 1.
    """
    assessment = pumpsel.check(model, project, catalog, trim=True, **options)
    alternatives = pumpsel.select(project, catalog, limit=ALTERNATIVES)
    sizes = pumpsel.pipe_size(project, catalog) if project.sizing else None
    pumpsel.datasheet(assessment, document, units=units, language=language, alternatives=alternatives, sizes=sizes)
    pump = assessment.pump
    report = [
        Paragraph(Text("Wrote {file}: {pump}.", file=str(document), pump=with_commas(title(pump), build_phrase(pump))))
    ]
    if not pump.passes:
        report.append(Paragraph(Text("It FAILS. {reasons}", reasons=reasons(pump)), "warning"))
    print_report(report, units)
    raise SystemExit(0 if pump.passes else 1)
