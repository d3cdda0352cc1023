"""`pumpsel select`."""

from typing import Any

import click

import pumpsel

from ...reports.blocks.selection import selection_blocks, selection_table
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
def command(project: pumpsel.Project, catalog: pumpsel.Catalog, output: Output, **options: Any) -> None:
    """Rank the pumps that meet a duty, and list the near misses.

    PROJECT is a TOML file with the duty and the pipework. Options override it, or stand in for it: --flow and --head
    are a whole query. The exit status is 1 if no pump passes.
    """
    selection = pumpsel.select(project, catalog, **options)
    output.print(selection, selection_blocks, selection_table)
    raise SystemExit(0 if selection.candidates else 1)
