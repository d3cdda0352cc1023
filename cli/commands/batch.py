"""`pumpsel batch`."""

import functools
from pathlib import Path
from typing import Any

import click

import pumpsel

from ...core.files import check_output, replacing
from ...reports.blocks.batch import batch_blocks, batch_table
from ...reports.formats import format_of
from ...reports.terminal.batch_file import ENCODERS
from ..documents import written_file
from ..options import settings, with_catalog, with_filters, with_order, with_output
from ..output import Output
from ..progress import showing_progress


@click.command("batch")
@click.argument("duties", type=click.Path(path_type=Path))
@click.option("-o", "--output", "file", help="Write every row, as .csv, .xlsx or .json.", **written_file(ENCODERS))
@click.option(
    "--set",
    "pairs",
    multiple=True,
    metavar="KEY=VALUE",
    help="A project key's default for every row; or column.HEADER, flow_unit, head_unit, decimal or sheet.",
)
@click.option(
    "--limit", type=int, metavar="COUNT", default=3, show_default=True, help="How many pumps to list for each row."
)
@with_order
@with_filters
@with_catalog
@with_output
def command(
    duties: Path, file: Path | None, pairs: tuple[str, ...], catalog: pumpsel.Catalog, output: Output, **options: Any
) -> None:
    """Select pumps for each row of an equipment list.

    DUTIES is a CSV file or a workbook with one duty a row, under headers such as "tag, flow [m3/h], head [m]".
    A bad row is reported in its place, and does not stop the others.
    """
    if file:
        check_output(file, [duties])
    with showing_progress() as progress:
        batch = pumpsel.batch(duties, catalog, settings=settings(pairs), progress=progress, **options)
    if file:
        with replacing(file, [duties]) as scratch:
            scratch.write_bytes(ENCODERS[format_of(file, ENCODERS)](batch, output.units))
    output.print(batch, functools.partial(batch_blocks, written=str(file) if file else None), batch_table)
