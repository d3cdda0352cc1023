"""`pumpsel system`."""

from pathlib import Path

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
def command(project: pumpsel.Project, output: Output, plot: Path | None) -> None:
    """Show the system curve, the loss in each pipe and NPSHa."""
    result = pumpsel.system(project)
    if plot:
        pumpsel.plot(result, plot, units=output.units)
    output.print(result, system_blocks, system_table)
