"""Dropped PDFs and pictures: the tables read off them, and what a person needs in order to check those."""

import dataclasses
import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path

import pumpsel

from ...core.errors import InputError
from ...importers.charts.entry import is_chart
from ...importers.charts.report import Progress, Sketch
from ...reports.blocks.catalog import finding_blocks
from ...reports.blocks.digitizing import page_blocks
from ...reports.charts.overlay import overlay_png
from ...reports.layout import Block, Paragraph

MOST_OVERLAYS = 60


@dataclasses.dataclass
class DigitizedCharts:
    """`tables` is CSV by file name, and `overlays` is PNG by title."""

    tables: dict[str, str] = dataclasses.field(default_factory=dict)
    blocks: list[Block] = dataclasses.field(default_factory=list)
    overlays: dict[str, bytes] = dataclasses.field(default_factory=dict)


def are_charts(paths: Sequence[Path]) -> bool:
    kinds = {}
    for path in paths:
        with path.open("rb") as file:
            kinds[is_chart(file.read(64))] = path.name
    if len(kinds) > 1:
        raise InputError(kinds[False], f"this is a table, and {kinds[True]} is a chart. Drop one kind at a time.")
    return True in kinds


def read_charts(paths: Sequence[Path], settings: Mapping[str, str], progress: Progress) -> DigitizedCharts:
    readings = DigitizedCharts()
    sketches: dict[str, Sketch] = {}
    for path in paths:
        result = pumpsel.digitize(path, settings, progress=progress)
        if result.models:
            readings.tables[f"{path.name}.csv"] = result.to_csv()
        of_file = (finding for finding in result.findings if not finding.model)  # the tables' review has the rest
        readings.blocks += [Paragraph(path.name, "heading"), *page_blocks(result), *finding_blocks(of_file)]
        sketches |= {f"{path.name}, page {page.page}": page.sketch for page in result.pages if page.sketch}
    for done, (title, sketch) in enumerate(itertools.islice(sketches.items(), MOST_OVERLAYS)):
        progress("Drawing the overlays", done, min(len(sketches), MOST_OVERLAYS))
        readings.overlays[f"What was read, over {title}"] = overlay_png(sketch)
    if len(sketches) > MOST_OVERLAYS:
        note = f"Only the first {MOST_OVERLAYS} of {len(sketches)} overlays are shown. Choose pages with --set page."
        readings.blocks.insert(0, Paragraph(note, "warning"))
    return readings
