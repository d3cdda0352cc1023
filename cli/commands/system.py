"""`pumpsel system`."""

import click

import pumpsel

from ...reports.blocks.system import system_blocks, system_table
from ..documents import with_plot
from ..options import with_output, with_project
from ..output import Output


@click.command("system")
@with_project
@with_plot
@with_output
def command(project: pumpsel.Project, output: Output) -> None:
    """Show the system curve, the loss in each pipe and NPSHa."""
    output.print(pumpsel.system(project), system_blocks, system_table)
