"""Options that several commands share. Each decorator hands its command one ready value."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

import pumpsel

from ..core.display import Units
from ..core.errors import InputError
from .output import Output

Command = Callable[..., None]


def settings(pairs: tuple[str, ...]) -> dict[str, str]:
    """Parse the `key=value` texts of a repeated `--set`."""
    for pair in pairs:
        if "=" not in pair:
            raise InputError("--set", f'"{pair}" has no value. Write it as key=value.')
    return {key.strip(): value.strip() for key, _, value in (pair.partition("=") for pair in pairs)}


def with_catalog(command: Command) -> Command:
    """Add `--db`, passed on as `catalog`."""

    @click.option(
        "--db",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Catalog file. Default: $PUMPSEL_DB, else the one in your data folder.",
    )
    @functools.wraps(command)
    def run(db: Path | None, **options: Any) -> None:
        command(catalog=pumpsel.Catalog(db), **options)

    return run


def with_units(command: Command) -> Command:
    """Add `--units`, passed on as `units`."""
    choices = click.Choice(get_args(Units), case_sensitive=False)
    help = "Units of everything but JSON, which is always SI."
    return click.option("--units", type=choices, default="metric", show_default=True, help=help)(command)


def with_output(command: Command) -> Command:
    """Add `--format` and `--units`, passed on as `output` together with any `with_plot` and `with_document`."""

    @click.option(
        "--format",
        "form",
        type=click.Choice(["table", "json", "csv"], case_sensitive=False),
        default="table",
        show_default=True,
        help="How to print the result.",
    )
    @with_units
    @functools.wraps(command)
    def run(form: Any, units: Units, **options: Any) -> None:
        files = {name: options.pop(name) for name in ("plot", "document", "language") if name in options}
        output = Output(form, units, **files)
        output.check_files([*(options["project"].files if "project" in options else ()), *options.get("forms", ())])
        command(output=output, **options)

    return run


def with_project(command: Command) -> Command:
    """Add the PROJECT argument and the options that override it, passed on as `project`."""

    @click.argument("path", metavar="[PROJECT]", required=False, type=click.Path(path_type=Path))
    @click.option("--flow", metavar="FLOW", help='Duty flow, such as "120 m3/h".')
    @click.option("--head", metavar="HEAD", help='Total head at that flow, such as "45 m" or "4 bar".')
    @click.option("--static-head", metavar="HEAD", help="The part of the head that does not depend on flow.")
    @click.option("--npsha", metavar="HEAD", help="NPSH available.")
    @click.option(
        "--set",
        "pairs",
        multiple=True,
        metavar="SECTION.KEY=VALUE",
        help="Set any key of the project, such as site.altitude=2000m.",
    )
    @functools.wraps(command)
    def run(path: Path | None, pairs: tuple[str, ...], **options: Any) -> None:
        duty = {f"duty.{key}": options.pop(key) for key in ("flow", "head", "static_head", "npsha")}
        overrides = settings(pairs) | {key: value for key, value in duty.items() if value is not None}
        project = pumpsel.Project.load(path, overrides) if path else pumpsel.Project.from_dict({}, overrides)
        command(project=project, **options)

    return run


def with_build(command: Command) -> Command:
    """Add `--diameter`, `--speed` and `--stages`, passed on as they are typed."""
    for option in (
        click.option("--stages", type=int, metavar="COUNT", help="Number of stages."),
        click.option("--speed", metavar="SPEED", help='Running speed, such as "1450 rpm". Default: as published.'),
        click.option("--diameter", metavar="LENGTH", help='Impeller diameter, such as "370 mm".'),
    ):
        command = option(command)
    return command


def with_filters(command: Command) -> Command:
    """Add `--manufacturer` and `--type`, passed on as they are typed."""
    manufacturer = click.option("--manufacturer", metavar="NAME", help="Only this manufacturer's pumps.")
    kind = click.option("--type", metavar="TYPE", help='Only pumps of this type, such as "end suction".')
    return manufacturer(kind(command))


def with_order(command: Command) -> Command:
    """Add `--rank-by`, passed on as `rank_by`."""
    return click.option(
        "--rank-by",
        type=click.Choice(["energy", "cost", "npsh", "bep", "motor"], case_sensitive=False),
        default="energy",
        show_default=True,
        help="Least energy per volume, life-cycle cost, NPSHr, distance from best efficiency, or motor.",
    )(command)
