"""`pumpsel offers`."""

from pathlib import Path

import click

import pumpsel

from ...reports.blocks.offers import offer_blocks, offers_table
from ..documents import with_document
from ..options import with_output, with_project
from ..output import Output


@click.command("offers")
@with_project
@click.option(
    "--form",
    "forms",
    type=click.Path(path_type=Path),
    multiple=True,
    required=True,
    metavar="FILE",
    help="A requisition form that a vendor has filled in. Repeat it for each.",
)
@with_document("Write the offers side by side, as .xlsx, .pdf or .html.")
@with_output
def command(project: pumpsel.Project, forms: tuple[Path, ...], output: Output) -> None:
    """Check and rank the offers on filled-in requisition forms.

    Each pump is taken as it is quoted, and the catalog is not changed. The exit status is 1 if no offer passes.
    """
    result = pumpsel.compare_offers(project, forms)
    output.print(result, offer_blocks, offers_table)
    raise SystemExit(0 if result.offers[0].pump.passes else 1)
