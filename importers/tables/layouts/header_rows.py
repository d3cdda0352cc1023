"""Finds the rows that make up the header of a table, and reads its columns from them."""

import dataclasses
from collections.abc import Sequence

from ....core.arrays import Bools
from ...job import Job
from ...rows import VALUES
from ..grids.grid import TOP, Grid, text_of
from ..headers.headers import Match, read_header
from ..headers.labels import Label, find_facts, read_label
from ..headers.numbers import is_empty, is_number
from ..headers.stacks import read_stack
from .columns import Column


@dataclasses.dataclass(frozen=True)
class HeaderRows:
    """The header takes the rows from `top` up to `body`. In `row`, the `anchor` column is named."""

    top: int
    row: int
    body: int
    anchor: int


def _anchor_in(grid: Grid, row: int, anchor: str, job: Job) -> list[int]:
    cells = grid.row(row)[:400]
    pattern = job.settings.get("names")
    return [
        index
        for index, cell in enumerate(cells)
        if isinstance(cell, str) and cell and not is_number(cell)
        if job.corrected(cell, (label := read_label(cell, pattern)).header).name == anchor
        if not (label.header.match == Match.UNIT and index and is_number(cells[index - 1]))  # "Flow | 60 | m3/h"
        if not label.words or sum(other != "" for other in cells) > 1
    ]


def find_band(grid: Grid, start: int, anchor: str, job: Job) -> HeaderRows | None:
    for row in range(start, min(len(grid), start + TOP)):
        for column in _anchor_in(grid, row, anchor, job):
            below = [cell for cell in grid.cells[row + 1 : row + TOP, column].tolist() if not is_empty(cell)][:5]
            first = next((at for at, cell in enumerate(below) if is_number(cell)), None)
            if first is None or (first and _is_pair(grid, row, column)):
                continue
            later = range(row + 1, min(len(grid), row + 1 + first))
            if sum(cell != "" for cell in grid.row(row)) == 1 and any(
                _anchor_in(grid, r, name, job) for r in later for name in ("flow", "head")
            ):
                continue  # a title that happens to name the anchor
            body = row + 1
            while body < min(len(grid), row + 5) and _continues_header(grid, row, body, column):
                body += 1
            return _with_groups(grid, HeaderRows(row, row, body, column), start, job)
    return None


def _is_pair(grid: Grid, row: int, column: int) -> bool:
    """As in "Flow | 120 | m3/h" among the particulars above a table."""
    return (
        column + 1 < grid.width
        and is_number(grid.cells[row, column + 1])
        and not is_number(grid.cells[row + 1, column])
        and (read_header(text_of(grid.cells[row + 1, column])).match != Match.UNIT)
    )


def _continues_header(grid: Grid, header: int, row: int, anchor: int) -> bool:
    texts = grid.texts(row)
    if is_number(texts[anchor]):
        return False
    filled = [at for at, text in enumerate(texts) if not is_empty(text)]
    if not filled or any(read_header(texts[at]).match == Match.UNIT for at in filled):
        return True
    names = [read_header(text).name for text in grid.texts(header)]
    if any(names[at] in ("model", "manufacturer") and texts[at] != text_of(grid.cells[header, at]) for at in filled):
        return False
    if _is_point(grid, header, row, filled):
        return False
    return (
        len(filled) > 1
        and not any(is_number(texts[at]) and names[at] not in (None, *VALUES) for at in filled)
        and (
            is_empty(texts[anchor])
            or not any(is_number(texts[at]) for at in filled)
            or bool(read_header(texts[anchor]).name)
        )
    )


def _is_point(grid: Grid, header: int, row: int, filled: list[int]) -> bool:
    """Differing figures under headers that already tell columns apart are no trims: the row lacks its flow."""
    cells = grid.cells[row, filled].tolist()
    stacks = [tuple(grid.cells[header:row, at].tolist()) for at in filled]
    told = all(stack[-1] != "" for stack in stacks) and len(set(stacks)) == len(stacks)
    bare = all(is_number(cell) and not find_facts(text_of(cell))[0] for cell in cells)
    return told and bare and len(set(cells)) > 1


def _with_groups(grid: Grid, band: HeaderRows, start: int, job: Job) -> HeaderRows:
    """Take in the rows above for as long as they name columns, or tell like columns apart."""
    filled = (grid.cells[band.body : band.body + TOP] != "").any(axis=0)
    while band.top > max(start, band.row - 3):
        wider = dataclasses.replace(band, top=band.top - 1)
        lone = not any(grid.texts(wider.top)[1:]) and not find_facts(grid.texts(wider.top)[0])[0]
        before, after = (_clarity(columns_of(grid, each, job), filled) for each in (band, wider))
        if lone or after <= before or _is_particular(grid.texts(wider.top)):
            break
        band = wider
    return band


def _is_particular(texts: list[str]) -> bool:
    """A key, one figure and perhaps its unit, as in "Head | 45 | m"."""
    key, *rest = [text for text in texts if text]
    named = read_header(key).name is not None
    return named and 0 < len(rest) < 3 and is_number(rest[0]) and not any(map(is_number, rest[1:]))


def _clarity(columns: Sequence[Column], filled: Bools) -> float:
    columns = [column for column in columns if filled[column.index]]
    named = [column.label for column in columns if column.name]
    distinct = {(label.name, label.qualifier) for label in named if label.name in VALUES}
    repeated = len([label for label in named if label.name in VALUES]) - len(distinct)
    doubtful = sum(bool(label.number) + (label.header.match == Match.UNIT) / 2 for label in (c.label for c in columns))
    return len(named) - 2 * repeated - doubtful / 2 - sum(bool(label.words) for label in named) / 100


def columns_of(grid: Grid, band: HeaderRows, job: Job) -> list[Column]:
    rows = [grid.texts(row) for row in range(band.top, band.body)]
    pattern = job.settings.get("names")
    columns = []
    for index in range(grid.width):
        own = [row[index] for row in rows]
        texts = [_spanning(rows, level, index) for level in range(len(rows))]
        label = read_stack(texts, pattern)
        if texts != own and label.header.spelling and not label.header.unit:
            texts, label = own, read_stack(own, pattern)
        text = " ".join(" ".join(dict.fromkeys(filter(None, texts))).split())
        header = job.corrected(text, label.header)
        if header.match == Match.SET and header.name != label.name:
            label = Label(header, label.facts if header.name in VALUES else {})
        columns.append(Column(index, text, dataclasses.replace(label, header=header)))
    return columns


def _spanning(rows: list[list[str]], level: int, index: int) -> str:
    """A header cell, or the merged one that reaches over it from the left. Units and the lowest row do not reach."""
    if rows[level][index] or not any(row[index] for row in rows[level + 1 :]):
        return rows[level][index]
    for left in range(index - 1, max(index - 60, -1), -1):
        if text := rows[level][left]:
            return "" if read_header(text).match == Match.UNIT else text
        if any(row[left + 1] for row in rows[:level]):
            break
    return ""


def names_columns(grid: Grid, row: int, anchor: str, job: Job) -> bool:
    """Whether a row under a table is a header again."""
    if row + 1 >= len(grid) or sum(cell != "" for cell in grid.row(row)) < 2:
        return False
    return any(not _is_pair(grid, row, at) for at in _anchor_in(grid, row, anchor, job))
