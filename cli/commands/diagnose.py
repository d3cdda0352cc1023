"""`pumpsel diagnose`."""

import click

import pumpsel

from ...reports.blocks.diagnosis import diagnosis_blocks, diagnosis_table
from ..documents import with_document, with_plot
from ..options import with_catalog, with_output, with_project
from ..output import Output


@click.command("diagnose")
@with_project
@with_document("Write the report, as .pdf, .html or .xlsx.")
@with_plot
@with_catalog
@with_output
def command(project: pumpsel.Project, catalog: pumpsel.Catalog, output: Output) -> None:
    """Find what is wrong with an installed pump, and what would pay.

    The project's [installed] section names the pump, and holds its readings or names a logger's file.
    """
    output.print(pumpsel.diagnose(project, catalog), diagnosis_blocks, diagnosis_table)
