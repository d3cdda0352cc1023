"""`pumpsel check`."""

from typing import Any

import click

import pumpsel

from ...reports.blocks.assessment import assessment_blocks, assessment_table
from ..documents import with_plot
from ..options import with_build, with_catalog, with_output, with_project
from ..output import Output


@click.command("check")
@click.argument("model")
@with_project
@with_build
@click.option(
    "--trim",
    is_flag=True,
    help="Trim the impeller to the duty, as select does. Without it or --diameter, it is the largest.",
)
@click.option(
    "--with",
    "others",
    multiple=True,
    metavar="MODEL",
    help='An unlike pump that runs in parallel with it; "MODEL @ 180 mm, 1450 rpm, 3 stages" says how it is built.',
)
@click.option("--in-series", is_flag=True, help="The pumps of --with are in series.")
@with_plot
@with_catalog
@with_output
def command(model: str, project: pumpsel.Project, catalog: pumpsel.Catalog, output: Output, **options: Any) -> None:
    """Show where one pump runs on a system, with every check.

    MODEL is a name from `pumpsel catalog list`, with or without its manufacturer. The exit status is 1 if a check
    fails.
    """
    assessment = pumpsel.check(model, project, catalog, **options)
    output.print(assessment, assessment_blocks, assessment_table)
    raise SystemExit(0 if assessment.passes else 1)
