"""`pumpsel import`."""

import functools
from pathlib import Path

import click

import pumpsel

from ...core.files import check_output, sidecars
from ...reports.blocks.importing import findings_table, import_blocks
from ...reports.formats import PLOT_FORMATS
from ..documents import written_file
from ..options import settings, with_catalog, with_output
from ..output import Output
from ..progress import showing_progress


@click.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--set", "pairs", multiple=True, metavar="KEY=VALUE", help="Supply what the files lack.")
@click.option("--dry-run", is_flag=True, help="Show how the files are understood, and write nothing.")
@click.option("--skip-bad", is_flag=True, help="Leave out models with errors, and import the rest.")
@click.option("--force", is_flag=True, help="Import models with errors too. They keep their findings.")
@click.option("--preview", help="Plot points and fits, as .png, .svg or .pdf.", **written_file(PLOT_FORMATS))
@click.option(
    "--corrections",
    type=click.Path(path_type=Path),
    metavar="FILE.toml",
    help="Confirm, name, drop or add curves of a chart.",
)
@with_catalog
@with_output
def command(
    files: tuple[Path, ...],
    pairs: tuple[str, ...],
    dry_run: bool,
    skip_bad: bool,
    force: bool,
    preview: Path | None,
    corrections: Path | None,
    catalog: pumpsel.Catalog,
    output: Output,
) -> None:
    """Add pumps to the catalog, replacing models of the same name.

    FILE is a table, a workbook, JSON, XML, SQLite, an EPANET model, a chart or its traces, or a folder of tables. Every
    model is audited, and nothing is written if one has an error.

    \b
    Keys of --set, which may also stand in FILE.toml beside the file:
      manufacturer, model, type, speed, diameter, stages, or any attribute
      flow_unit, head_unit, power_unit, diameter_unit, npshr_unit
      columns=speed,diameter,flow,head    for a file with no header
      column.HEADER=head [m]              what one column is, or "ignore"
      names={diameter}_{stages}_{curve}   for dataset or file names
      decimal, encoding, sheet, fill_down, equation, npshr_flow_unit
      density, specific_gravity           the liquid that the figures are for
      test_speed, motor_efficiency, barometer, gauge_height_difference,
      suction_gauge_height, discharge_gauge_height      for bench readings
      and, for a chart, those of `pumpsel digitize`
    """
    if preview:
        from ...importers.paths import list_files

        check_output(preview, [each for file in list_files(files) for each in (file, *sidecars(file))])
    with showing_progress() as progress:
        report = catalog.import_files(
            files,
            settings(pairs),
            dry_run=dry_run,
            skip_bad=skip_bad,
            force=force,
            progress=progress,
            corrections=corrections,
        )
    output.print(report, functools.partial(import_blocks, dry_run=dry_run), findings_table)
    if preview:
        from ...reports.charts.preview import save_preview

        save_preview(report, preview, output.units)
    if report.refused:
        raise SystemExit(1)
