"""`pumpsel pipeline` and its subcommands."""

import dataclasses
import functools
from pathlib import Path
from typing import Any

import click

import pumpsel

from ...core.errors import InputError
from ...hydraulics.studies import Surge, Vessel
from ..documents import with_plot, written_file
from ..options import Command, with_build, with_catalog, with_filters, with_output, with_project
from ..output import Output


@click.group("pipeline")
def command() -> None:
    """Study the pipeline around the pump: size, surge, sump, EPANET."""


def with_pump(command: Command) -> Command:
    """Add `--pump` and its build, passed on as `pump`. The default is the first that `select` ranks, or None."""

    @click.option(
        "--pump",
        "model",
        metavar="MODEL",
        help="The pump, sized as select sizes it. Default: the first that select ranks.",
    )
    @with_build
    @with_catalog
    @functools.wraps(command)
    def run(model: str | None, catalog: pumpsel.Catalog, project: pumpsel.Project, **options: Any) -> None:
        build = {name: value for name in ("diameter", "speed", "stages") if (value := options.pop(name)) is not None}
        pump: pumpsel.Pump | None
        if model is not None:
            pump = pumpsel.check(model, project, catalog, trim=True, **build).pump
        elif build:
            raise InputError(f"--{next(iter(build))}", "this describes one pump. Name it with --pump MODEL.")
        else:
            pump = next(iter(pumpsel.select(project, catalog, limit=1).candidates), None)
        command(project=project, pump=pump, **options)

    return run


@command.command()
@with_project
@with_filters
@with_plot
@with_catalog
@with_output
def size(project: pumpsel.Project, catalog: pumpsel.Catalog, output: Output, **filters: Any) -> None:
    """Compare a pipe's sizes by head, pump and yearly cost."""
    from ...reports.blocks.pipe_size import size_blocks, size_table

    output.print(pumpsel.pipe_size(project, catalog, **filters), size_blocks, size_table)


@command.command()
@with_project
@with_pump
@click.option("--vessel", is_flag=True, help="Size an air vessel, if the project has none.")
@with_plot
@with_output
def surge(project: pumpsel.Project, pump: pumpsel.Pump | None, output: Output, vessel: bool) -> None:
    """Run a pump trip and a valve closure on the main. The exit status is 1 past a limit."""
    from ...reports.blocks.surge import surge_blocks, surge_table

    settings = project.surge or Surge()
    if vessel and settings.vessel is None:
        project = dataclasses.replace(project, surge=dataclasses.replace(settings, vessel=Vessel()))
    study = pumpsel.surge(project, pump)
    output.print(study, surge_blocks, surge_table)
    raise SystemExit(0 if study.passes else 1)


@command.command()
@with_project
@with_pump
@with_plot
@with_output
def sump(project: pumpsel.Project, pump: pumpsel.Pump | None, output: Output) -> None:
    """Size the intake: submergence, bay, wet well and straight run."""
    from ...reports.blocks.sump import sump_blocks, sump_table

    output.print(pumpsel.sump(project, pump), sump_blocks, sump_table)


@command.command()
@with_project
@with_pump
@click.option("-o", "--output", "file", required=True, help="The copy to write, as .inp.", **written_file(("inp",)))
@with_output
def epanet(project: pumpsel.Project, pump: pumpsel.Pump | None, output: Output, file: Path) -> None:
    """Write the chosen pump into a copy of the project's EPANET model."""
    from ...reports.blocks.network import network_blocks, network_table

    if pump is None:
        click.echo(
            "No pump passes, so nothing was written. `select` lists the nearest; name one with --pump.", err=True
        )
        raise SystemExit(1)
    output.print(pumpsel.write_network(project, pump, file), network_blocks, network_table)
