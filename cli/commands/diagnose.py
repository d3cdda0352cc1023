"""`pumpsel diagnose`."""

from pathlib import Path

import click

import pumpsel

from ...reports.language import Language
from ..documents import with_document, with_plot
from ..options import with_catalog, with_output, with_project
from ..output import Output


@click.command("diagnose")
@with_project
@with_document("Write the report, as .pdf, .html or .xlsx.")
@with_plot
@with_catalog
@with_output
def command(
    project: pumpsel.Project,
    catalog: pumpsel.Catalog,
    output: Output,
    file: Path | None,
    language: Language,
    plot: Path | None,
) -> None:
    """Find what is wrong with an installed pump, and what would pay.

    The project's [installed] section names the pump, and holds its readings or names a logger's file.
    """
    from ...reports.blocks.diagnosis import diagnosis_blocks, diagnosis_table

    result = pumpsel.diagnose(project, catalog)
    if file:
        pumpsel.datasheet(result, file, units=output.units, language=language)
    if plot:
        pumpsel.plot(result, plot, units=output.units, language=language)
    output.print(result, diagnosis_blocks, diagnosis_table)
