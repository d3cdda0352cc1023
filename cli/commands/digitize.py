"""`pumpsel digitize`."""

import functools
from pathlib import Path

import click

import pumpsel

from ...core.files import check_output, replacing, sidecars
from ...reports.blocks.digitizing import digitized_blocks, pages_table
from ..documents import written_file
from ..options import settings, with_output
from ..output import Output
from ..progress import showing_progress


@click.command("digitize")
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "-o", "--output", "table", required=True, help="The catalog table to write (.csv).", **written_file(("csv",))
)
@click.option(
    "--page", "pages", multiple=True, metavar="PAGES", help="Pages to read, such as 3 or 2,7-9. Default: all."
)
@click.option("--overlay", help="Draw what was read over each page (.png).", **written_file(("png",)))
@click.option("--set", "pairs", multiple=True, metavar="KEY=VALUE", help="Supply what the chart lacks.")
@click.option(
    "--corrections",
    type=click.Path(path_type=Path),
    metavar="FILE.toml",
    help="Confirm, name, drop or add curves, and set axes.",
)
@click.option("--explain", is_flag=True, help="List every trace, with the reasons for what was decided.")
@with_output
def command(
    file: Path,
    table: Path,
    pages: tuple[str, ...],
    overlay: Path | None,
    pairs: tuple[str, ...],
    corrections: Path | None,
    explain: bool,
    output: Output,
) -> None:
    """Read the curves of a PDF or picture into a catalog table.

    Each line and each row of a table is a numbered trace. A doubtful one is
    proposed, and is stored only once --corrections confirm it.

    \b
    Keys of --set, which may also stand in FILE.toml beside the file:
      manufacturer, model, speed, diameter, type, or any attribute
      flow_unit, head_unit, power_unit, npshr_unit, diameter_unit
      "flow_axis=0..80 m3/h"    values at the frame's edges; likewise
                                head_axis, efficiency_axis, power_axis, npshr_axis
      diameters=260,240,220     the head curves from the top; or speeds, models
    """
    inputs = [file, *sidecars(file), *filter(None, [corrections])]
    for target in filter(None, (table, overlay)):
        check_output(target, inputs)
    with showing_progress() as progress:
        result = pumpsel.digitize(
            file, settings(pairs), pages=",".join(pages) if pages else None, progress=progress, corrections=corrections
        )
    if result.models:
        with replacing(table, inputs) as scratch:
            scratch.write_bytes(result.to_csv(output.units).encode())
    overlays = pumpsel.draw_overlay(result, overlay) if overlay else []
    output.print(
        result, functools.partial(digitized_blocks, table=table, overlays=overlays, explain=explain), pages_table
    )
    if not result.models:
        raise SystemExit(1)
