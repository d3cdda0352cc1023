"""`pumpsel select`."""

from pathlib import Path
from typing import Any

import click

import pumpsel

from ...core.files import check_output
from ...reports.blocks.collections import mention_blocks
from ...reports.blocks.selection import selection_blocks, selection_table
from ...reports.language import Language
from ..documents import with_document, with_plot
from ..options import with_catalog, with_filters, with_order, with_output, with_project
from ..output import Output


@click.command("select")
@with_project
@click.option("--limit", type=int, metavar="COUNT", default=10, show_default=True, help="How many pumps to list.")
@with_order
@with_filters
@with_plot
@with_document("Write the best four side by side, as .pdf, .html or .xlsx.")
@with_catalog
@with_output
def command(
    project: pumpsel.Project,
    catalog: pumpsel.Catalog,
    output: Output,
    plot: Path | None,
    file: Path | None,
    language: Language,
    **options: Any,
) -> None:
    """Rank the pumps that meet a duty, and list the near misses.

    PROJECT is a TOML file with the duty and the pipework. Options override it, or stand in for it: --flow and --head
    are a whole query. The exit status is 1 if no pump passes.
    """
    if plot and file and plot.resolve() == file.resolve():
        raise pumpsel.InputError(str(file), "--plot and -o both name this file. Give each its own.")
    for target in filter(None, (plot, file)):
        check_output(target, project.files)
    selection = pumpsel.select(project, catalog, **options)
    if plot:
        pumpsel.plot(selection, plot, units=output.units, language=language)
    if file:
        pumpsel.datasheet(selection, file, units=output.units, language=language)
    output.print(selection, lambda found: [*selection_blocks(found), *mention_blocks(found)], selection_table)
    raise SystemExit(0 if selection.candidates else 1)
