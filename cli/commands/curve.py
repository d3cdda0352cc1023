"""`pumpsel curve`."""

from typing import Any, get_args

import click

import pumpsel

from ...hydraulics.installation import TrimLaw
from ...reports.blocks.curve import curve_blocks, curve_table
from ..documents import with_plot
from ..options import with_build, with_catalog, with_output
from ..output import Output


@click.command("curve")
@click.argument("model")
@click.option(
    "--flow", "flows", multiple=True, metavar="FLOW", help="A flow to report; repeatable. Default: the whole curve."
)
@with_build
@click.option(
    "--trim-law",
    type=click.Choice(get_args(TrimLaw), case_sensitive=False),
    default="corrected",
    show_default=True,
    help="How one published impeller is trimmed to --diameter.",
)
@with_plot
@with_catalog
@with_output
def command(model: str, catalog: pumpsel.Catalog, output: Output, **options: Any) -> None:
    """Show a pump's head, efficiency, power and NPSHr on cold water."""
    output.print(pumpsel.curve(model, catalog, **options), curve_blocks, curve_table)
