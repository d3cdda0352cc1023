"""`pumpsel catalog` and its subcommands."""

import functools
from pathlib import Path

import click

import pumpsel

from ...catalog.store.listing import Removal
from ...core.display import Units
from ...reports.blocks import catalog as layout
from ...reports.blocks.collections import added_blocks, collection_blocks, collection_table
from ...reports.blocks.importing import audit_blocks, findings_table
from ..options import with_catalog, with_filters, with_output, with_units
from ..output import Output, print_data
from ..progress import showing_progress


@click.group("catalog")
def command() -> None:
    """List, show, export, remove and audit models, and add open collections."""


@command.command("list")
@with_filters
@with_catalog
@with_output
def list_(manufacturer: str | None, type: str | None, catalog: pumpsel.Catalog, output: Output) -> None:
    """List the models."""
    output.print(catalog.models(manufacturer, type), layout.list_blocks, layout.list_table)


@command.command()
@click.argument("model")
@with_catalog
@with_output
def show(model: str, catalog: pumpsel.Catalog, output: Output) -> None:
    """Show a model's attributes, source, fits and findings."""
    output.print(catalog.show(model), layout.show_blocks, layout.show_table)


@command.command()
@click.argument("models", metavar="[MODEL]...", nargs=-1)
@click.option(
    "-o", "--output", "file", type=click.Path(path_type=Path), metavar="FILE", help="The file to write. Default: print."
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["csv", "tsv", "json", "xlsx", "parquet", "epanet"], case_sensitive=False),
    help="Default: by the file's suffix (.inp for EPANET), else csv.",
)
@with_units
@with_catalog
def export(
    models: tuple[str, ...], file: Path | None, form: str | None, units: Units, catalog: pumpsel.Catalog
) -> None:
    """Write models as a catalog table, or as EPANET curves.

    Without MODEL, all are written. The table imports back to the same catalog.
    """
    from ...catalog.export.writer import SUFFIXES

    try:
        text = catalog.export(file, models, units, form)
    except pumpsel.InputError as error:
        if file is None and models and Path(models[-1]).suffix.casefold() in SUFFIXES:
            raise pumpsel.InputError(error.place, f"{error.problem} A file to write goes after -o.") from None
        raise
    if text is not None:
        print_data(text)


@command.command()
@click.argument("models", metavar="MODEL...", nargs=-1, required=True)
@with_catalog
@with_output
def remove(models: tuple[str, ...], catalog: pumpsel.Catalog, output: Output) -> None:
    """Remove the named models. If one is unknown, none is removed."""
    output.print(Removal(catalog.remove(models)), layout.removal_blocks, layout.removal_table)


@command.command()
@click.argument("models", metavar="[MODEL]...", nargs=-1)
@with_catalog
@with_output
def audit(models: tuple[str, ...], catalog: pumpsel.Catalog, output: Output) -> None:
    """Check the named models, or all, against physics. The exit status is 1 if one has an error."""
    report = catalog.audit(models)
    output.print(report, audit_blocks, findings_table)
    if any(model.status == "error" for model in report.models):
        raise SystemExit(1)


@command.command()
@with_catalog
@with_output
def collections(catalog: pumpsel.Catalog, output: Output) -> None:
    """List the collections of real pumps that can be added."""
    output.print(catalog.collections(), collection_blocks, collection_table)


@command.command()
@click.argument("names", metavar="[NAME|FILE.toml]...", nargs=-1)
@click.option("--all", "every", is_flag=True, help="Add every collection that `catalog collections` lists.")
@click.option(
    "--from",
    "folder",
    type=click.Path(path_type=Path),
    metavar="FOLDER",
    help="Read FOLDER/NAME/FILE in place of the network.",
)
@click.option("--dry-run", is_flag=True, help="Show how the files are understood, and add nothing.")
@with_catalog
@with_output
def add(
    names: tuple[str, ...], every: bool, folder: Path | None, dry_run: bool, catalog: pumpsel.Catalog, output: Output
) -> None:
    """Download and import collections, replacing models of the same name.

    NAME is one of `catalog collections`, and FILE.toml is a collection of your own. Downloads are checked against
    their SHA-256, and kept. Faulty data is left out and reported. The exit status is 1 if no model is sound.
    """
    with showing_progress() as progress:
        report = catalog.add_collections(names, all=every, folder=folder, dry_run=dry_run, progress=progress)
    output.print(report, functools.partial(added_blocks, dry_run=dry_run), findings_table)
    if report.refused:
        raise SystemExit(1)
