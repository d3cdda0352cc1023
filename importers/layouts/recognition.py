"""The grids of one file into drafts, each by the layout that its content shows."""

import dataclasses
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from ...core.errors import InputError, suggest
from ..drafts.draft import Draft
from ..drafts.naming import sheet_label
from ..drafts.titles import Titles, read_titles
from ..grids.grid import TOP, Grid, text_of
from ..job import Job, header_from_setting
from ..rows import CONTOUR, SHARED, VALUES
from ..words.headers import Header, Match, read_header
from ..words.labels import Label, by_pattern, look_like_trims, read_label
from ..words.numbers import is_number
from ..words.spellings import MULTIPLIER_PROBLEM, TIMES
from .bench import read_bench
from .bench_columns import is_bench
from .blocks import Block, find_blocks, unheaded
from .datasets import Dataset, read_datasets
from .long_table import read_long
from .matrix import read_matrix
from .polynomials import read_polynomials
from .xy_columns import grid_datasets


class NoCurvesError(InputError):
    """A file in which no layout was recognised. In a folder, such a file is passed over."""


def read_grids(grids: Sequence[Grid], file: str, job: Job) -> list[Draft]:
    grids = _chosen([grid for grid in grids if len(grid)], file, job)
    particulars = [grid for grid in grids if len(grids) > 1 and _is_particulars(grid)]
    common = read_titles(grid.row(row) for grid in particulars for row in range(len(grid)))
    labels = {grid.sheet: sheet_label(grid.sheet, job.settings.get("names")) for grid in grids}
    if job.settings.get("model") or "model" in common.facts:
        labels = _as_trims(labels)
    drafts: list[Draft] = []
    datasets: list[Dataset] = []
    for grid in grids:
        if any(grid is other for other in particulars):
            job.log.layout(grid.place, "particulars")
            continue
        grid, beside = _without_particulars(grid)
        titles = _sheet_titles(labels[grid.sheet], common).then(beside)
        found = [] if job.settings.get("columns") else grid_datasets(grid.without_footer(), titles, job)
        read = [] if found else _read_grid(grid, titles, job)
        datasets += found
        drafts += read
        if not found and not read and len(grids) > 1:
            job.log.skip(grid.place, "No table of curves was recognised.")
            if _rows_of_numbers(grid) > 2:
                job.log.warn(grid.place, "unknown-sheet", "it is left out: no flow and head were found in its headers.")
    if not any(label.facts for label in labels.values()) and not any(draft.facts for draft in drafts):
        drafts = _named_by_file(drafts, file, job)
    drafts += read_datasets(datasets, job)
    if not any(len(draft.lines) for draft in drafts):
        raise _no_curves(grids, file, bool(datasets))
    return drafts


def _named_by_file(drafts: list[Draft], file: str, job: Job) -> list[Draft]:
    """Where no label or sheet fits the `names` pattern, the file's name may."""
    pattern = job.settings.get("names")
    label = by_pattern(PurePath(file).stem, pattern) if pattern else None
    facts = {name: value for name, value in label.facts.items() if name != CONTOUR} if label else {}
    return [dataclasses.replace(draft, facts=facts) for draft in drafts] if facts else drafts


def _chosen(grids: list[Grid], file: str, job: Job) -> list[Grid]:
    wanted, names = job.settings.get("sheet"), [grid.sheet for grid in grids]
    if not wanted or not any(names):
        return grids
    for choice in ([wanted], [name.strip() for name in wanted.split(",")]):
        if {name.casefold() for name in choice} <= {name.strip().casefold() for name in names}:
            return [grid for grid in grids if grid.sheet.strip().casefold() in map(str.casefold, choice)]
    raise InputError(file, f'it has no sheet "{wanted}".{suggest(wanted, names)} Its sheets: {", ".join(names)}.')


def _is_particulars(grid: Grid) -> bool:
    """A sheet of keys and values, such as "Speed | 1450 | rpm", which holds for the whole workbook."""
    if len(grid) > TOP or grid.width > 4 or _rows_of_numbers(grid):
        return False
    names = [read_header(text, misspellings=False).name for text in grid.texts(0)]
    if sum(name not in (None, "value", "unit", "curve") for name in names[:2]) > 1:
        return False
    keyed = [row for row in range(len(grid)) if read_titles([grid.row(row)]).facts]
    return any(read_header(grid.texts(row)[0].partition(":")[0]).name for row in keyed)


def _rows_of_numbers(grid: Grid) -> int:
    return sum(sum(map(is_number, grid.row(row)[:200])) >= 2 for row in range(min(len(grid), TOP)))


def _without_particulars(grid: Grid) -> tuple[Grid, Titles]:
    """Takes out a panel of keys and values that stands beside the table."""
    for column in range(min(grid.width - 1, 50) if grid.width > 3 and len(grid) < 50 * TOP else 0):
        rows = np.flatnonzero(grid.cells[:, column] != "")[:50]
        headers = [read_header(text_of(cell), misspellings=False) for cell in grid.cells[rows, column]]
        names = [header.name for header in headers if header.match != Match.UNIT]
        if any(map(is_number, grid.cells[rows, column])):
            continue
        keys = [name for name in names if name in SHARED]
        if len(set(keys)) > 1 and len(keys) > 0.6 * len(rows) and not {"flow", *VALUES} & set(names):
            panel = [at for at in range(column, min(column + 3, grid.width)) if _belongs(grid, at, column)]
            rest = [at for at in range(grid.width) if at not in panel]
            table = dataclasses.replace(grid, cells=grid.cells[:, rest], columns=grid.columns[rest])
            return table.part((table.cells != "").any(axis=1)), read_titles(grid.cells[rows][:, panel].tolist())
    return grid, Titles()


def _belongs(grid: Grid, column: int, keys: int) -> bool:
    """The keys, their values, and a third column if it holds nothing but their units."""
    return column < keys + 2 or not any(map(is_number, grid.cells[:TOP, column]))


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


def _read_grid(grid: Grid, titles: Titles, job: Job) -> list[Draft]:
    if job.settings.get("columns"):
        return _read_block(_by_position(grid.without_footer(), titles, job), job)
    if drafts := read_polynomials(grid, titles, job) or read_matrix(grid, titles, job):
        return drafts
    return [draft for block in find_blocks(grid, titles, job) for draft in _read_block(block, job)]


def _read_block(block: Block, job: Job) -> list[Draft]:
    return read_bench(block, job) if is_bench(block) else read_long(block, job)


def _by_position(grid: Grid, titles: Titles, job: Job) -> Block:
    """`--set columns` counts the columns that hold something, or failing that, all of them."""
    texts = [text.strip() for text in job.settings.get("columns").replace(";", ",").split(",")]
    if len(texts) != grid.width:
        if len(texts) != grid.columns[-1]:
            problem = f"it has {grid.width} columns, and --set columns names {len(texts)}."
            raise InputError(grid.place, f'{problem} Name each, with "ignore" for those to leave out.')
        texts = [texts[number - 1] for number in grid.columns]
    first = next((row for row in range(min(len(grid), TOP)) if sum(map(is_number, grid.row(row))) >= 2), 0)
    written = [read_header(text) for text in grid.texts(first - 1)] if first else [Header()] * grid.width
    headers = [header_from_setting(text, own, "--set columns") for text, own in zip(texts, written, strict=True)]
    for column, (header, own) in enumerate(zip(headers, written, strict=True)):
        if own.name and own.name != header.name and header.name != "note":
            message = f"column {grid.letter(column)} is headed as {own.name}, but is read as {header.name}, as set."
            job.log.warn(grid.place, "header-overridden", message)
    above = read_titles(map(grid.row, range(max(first - 1, 0))))
    return unheaded(grid.part(slice(first, None)), titles.then(above), headers, texts)


def _no_curves(grids: Sequence[Grid], file: str, outlines: bool) -> InputError:
    if not grids:
        return NoCurvesError(file, "it is empty. Give a table of flow and head.")
    if outlines:
        return NoCurvesError(
            file, "it holds no curves, only a chart's outline or unnamed lines. Trace the head curves."
        )
    grid = max(grids, key=len)
    if not _rows_of_numbers(grid):
        return NoCurvesError(file, "no curves were found: it has no rows of figures. Give a table of flow and head.")
    if sum(map(is_number, grid.row(0))) >= 2 and not any(read_header(text).name for text in grid.texts(0)):
        example = ",".join(["model", "speed", "diameter", "flow", "head"][-min(grid.width, 5) :])
        return InputError(
            grid.place, f"it has no header. Name its {grid.width} columns, as in --set columns={example}."
        )
    row = max(range(min(len(grid), 20)), key=lambda at: sum(bool(read_header(text).name) for text in grid.texts(at)))
    if scaled := [text for at in range(row, min(row + 2, len(grid))) for text in grid.texts(at) if TIMES.search(text)]:
        return InputError(f'{grid.place}, header "{scaled[0][:60]}"', MULTIPLIER_PROBLEM)
    found = {read_header(text).name for text in grid.texts(row)}
    missing = " and ".join(name for name in ("flow", "head") if name not in found) or "figures of flow and head"
    shown = ", ".join(f'"{text[:30]}"' for text in grid.texts(row)[:10] if text)
    return InputError(
        grid.at(row),
        f"no curves were found: there is no column of {missing} among {shown}. Rename the headers, or give "
        '--set "column.HEADER=flow [m3/h]", or --set columns=NAME,NAME,...',
    )
