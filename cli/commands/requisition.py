"""`pumpsel requisition`."""

from pathlib import Path

import click

import pumpsel

from ...core.display import Units
from ...core.text import Text
from ...reports.language import Language
from ...reports.layout import Paragraph
from ..documents import with_document
from ..options import with_project, with_units
from ..output import print_report


@click.command("requisition")
@with_project
@with_document("The workbook to write: .xlsx.", required=True, formats=("xlsx",))
@with_units
def command(project: pumpsel.Project, document: Path, units: Units, language: Language) -> None:
    """Write the duty and its rules as a form for vendors to fill in.

    `pumpsel offers` compares the forms that come back, and `pumpsel import` adds their pumps to the catalog.
    """
    pumpsel.requisition(project, document, units=units, language=language)
    done = Text("Wrote {file}. Send a copy to each vendor, and compare them with `pumpsel offers`.", file=str(document))
    report = [Paragraph(done)]
    if not (project.site.frequency and project.site.voltage):
        supply = Text("A vendor needs the supply to choose a motor. Give site.frequency and site.voltage.")
        report.append(Paragraph(supply, "warning"))
    print_report(report, units)
