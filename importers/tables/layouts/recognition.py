"""The grids of one file into drafts, each by the layout that its content shows."""

import dataclasses
from collections.abc import Sequence
from pathlib import PurePath

from ...job import Job
from ...rows import CONTOUR, VALUES
from ..grids.grid import Grid
from ..headers.labels import Label, by_pattern, look_like_trims, read_label
from ..raw.naming import sheet_label
from ..raw.raw_table import RawTable
from ..raw.titles import Titles, read_titles
from .bench import read_bench
from .bench_columns import is_bench
from .blocks import Block, by_position, find_blocks
from .datasets import Dataset, read_datasets
from .long_table import read_long
from .matrix import read_matrix
from .no_curves import no_curves
from .particulars import is_particulars, without_particulars
from .pivots import unpivoted
from .polynomials import read_polynomials
from .xy_columns import grid_datasets


def read_grids(grids: Sequence[Grid], file: str, job: Job) -> list[RawTable]:
    grids = [grid for grid in grids if len(grid)]
    particulars = [grid for grid in grids if len(grids) > 1 and is_particulars(grid)]
    common = read_titles(grid.row(row) for grid in particulars for row in range(len(grid)))
    labels = {grid.sheet: sheet_label(grid.sheet, job.settings.get("names")) for grid in grids}
    if job.settings.get("model") or "model" in common.facts:
        labels = _as_trims(labels)
    drafts: list[RawTable] = []
    datasets: list[Dataset] = []
    for grid in grids:
        if any(grid is other for other in particulars):
            job.log.layout(grid.place, "particulars")
            continue
        titles = _sheet_titles(labels[grid.sheet], common)
        grid, beside = without_particulars(unpivoted(grid, titles))
        titles = titles.then(beside)
        found = [] if job.settings.get("columns") else grid_datasets(grid.without_footer(), titles, job)
        read = [] if found else _read_grid(grid, titles, job)
        datasets += found
        drafts += read
        if not found and not read and len(grids) > 1:
            job.log.skip(grid.place, "No table of curves was recognised.")
            if grid.rows_of_figures() > 2:
                job.log.warn(grid.place, "unknown-sheet", "it is left out: no flow and head were found in its headers.")
    if not any(label.facts for label in labels.values()) and not any(draft.facts for draft in drafts):
        drafts = _named_by_file(drafts, file, job)
    drafts += read_datasets(datasets, job)
    if not any(len(draft.lines) for draft in drafts):
        raise no_curves(grids, file, bool(datasets))
    return drafts


def _named_by_file(drafts: list[RawTable], file: str, job: Job) -> list[RawTable]:
    """Where no label or sheet fits the `names` pattern, the file's name may."""
    pattern = job.settings.get("names")
    label = by_pattern(PurePath(file).stem, pattern) if pattern else None
    facts = {name: value for name, value in label.facts.items() if name != CONTOUR} if label else {}
    return [dataclasses.replace(draft, facts=facts) for draft in drafts] if facts else drafts


def _as_trims(labels: dict[str, Label]) -> dict[str, Label]:
    """In a workbook of one pump, sheets named "200" or "D180" are its trims."""
    numbers = {
        sheet: number
        for sheet, label in labels.items()
        if (number := label.number or read_label(sheet).facts.get("diameter"))
    }
    if len(numbers) < 2 or not look_like_trims(list(numbers.values())):
        return labels
    return labels | {sheet: Label(labels[sheet].header, {"diameter": number}) for sheet, number in numbers.items()}


def _sheet_titles(label: Label, common: Titles) -> Titles:
    quantity = "head" if label.name == "diameter" else label.name if label.name in VALUES else None
    units = {label.name: label.header.unit} if label.name and label.header.unit else {}
    facts = {name: value for name, value in label.facts.items() if name != CONTOUR}
    return Titles(common.facts | facts, common.units | units, quantity)


def _read_grid(grid: Grid, titles: Titles, job: Job) -> list[RawTable]:
    if job.settings.get("columns"):
        return _read_block(by_position(grid.without_footer(), titles, job), job)
    if drafts := read_polynomials(grid, titles, job) or read_matrix(grid, titles, job):
        return drafts
    return [draft for block in find_blocks(grid, titles, job) for draft in _read_block(block, job)]


def _read_block(block: Block, job: Job) -> list[RawTable]:
    return read_bench(block, job) if is_bench(block) else read_long(block, job)
