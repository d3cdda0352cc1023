"""Finds the tables of a grid whose headers run along the top: their header rows, their titles and their bodies."""

import dataclasses
import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...catalog.records import ATTRIBUTES
from ...core.arrays import Bools, Ints
from .. import limits
from ..drafts.draft import Field
from ..drafts.titles import Titles, read_titles
from ..grids.grid import TOP, Grid, text_of
from ..job import Job
from ..rows import VALUES
from ..words.headers import Header, Match, read_header
from ..words.labels import Label, find_facts, read_label, read_stack
from ..words.numbers import Cell, is_empty, is_number
from ..words.spellings import plain
from ..words.vocabulary import DIMENSIONS

_NO_PUMP = re.compile(
    r"(duty|operating|design) points?|system curve|curva d[eo]l? sistema|p[uo]nto de (operac|trab)\w+|betriebspunkt"
    r"|anlagenkennlinie|point de fonctionnement|courbe d[eu] reseau|punto di lavoro"
)
_TOTAL = re.compile(r"(grand |sub)?(totals?|totale|sum|summe|suma|soma|gesamt|average|mean|promedio|media|moyenne)\W*")


@dataclasses.dataclass(frozen=True)
class Column:
    index: int
    text: str
    label: Label

    @property
    def name(self) -> str | None:
        return self.label.name

    def filled(self, cell: Cell, count: int) -> Field:
        """The column with one cell in every row."""
        return Field(self.text, self.label.header, np.full(count, cell, dtype=object))


@dataclasses.dataclass(frozen=True)
class Block:
    """A header with the rows under it, in sections that each have their own titles."""

    columns: Sequence[Column]
    sections: Sequence[tuple[Titles, Grid]]


@dataclasses.dataclass(frozen=True)
class _Band:
    """The header takes the rows from `top` up to `body`. In `row`, the `anchor` column is named."""

    top: int
    row: int
    body: int
    anchor: int


def find_blocks(grid: Grid, titles: Titles, job: Job) -> Iterator[Block]:
    """A header is a row that names the flow, or failing that the head, above numbers."""
    anchor = next((name for name in ("flow", "head") if _find_band(grid, 0, name, job)), None)
    if anchor is None:
        yield from _attributes(grid, titles, job)
    start = 0
    while anchor and (band := _find_band(grid, start, anchor, job)):
        own, before = read_titles(grid.row(row) for row in range(start, band.top)), titles
        is_other = start > 0 and _is_no_pump(own, grid, job)
        titles = titles.then(own)
        columns = _columns(grid, band, job)
        start, sections = _sections(grid, band, columns, titles, lambda row: _anchor_in(grid, row, anchor, job), job)
        titles = sections[-1][0] if sections else titles
        if is_other:
            titles = before
        else:
            yield Block(columns, sections)


def _is_no_pump(titles: Titles, grid: Grid, job: Job) -> bool:
    """Whether these titles head a system curve or a duty point. The report then says so."""
    found = _NO_PUMP.fullmatch(plain(titles.caption)) is not None
    if found:
        job.log.note(grid.place, f'The table under "{titles.caption}" is no curve of a pump, and is left out.')
    return found


def _attributes(grid: Grid, titles: Titles, job: Job) -> Iterator[Block]:
    """A table of models with their attributes, whose curves are elsewhere."""
    for row in range(min(len(grid) - 1, 20)):
        names = {read_header(text).name for text in grid.texts(row)}
        if (
            "model" in names
            and names & {"manufacturer", "type", "material", "speed", *ATTRIBUTES}
            and not names & {*VALUES}
        ):
            units = any(read_header(text).match == Match.UNIT for text in grid.texts(row + 1))
            band = _Band(row, row, row + 1 + units, 0)
            yield Block(_columns(grid, band, job), [(titles, grid.part(slice(band.body, None)))])
            return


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


def _find_band(grid: Grid, start: int, anchor: str, job: Job) -> _Band | None:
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
            return _with_groups(grid, _Band(row, row, body, column), start, job)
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
    return (
        len(filled) > 1
        and not any(is_number(texts[at]) and names[at] not in (None, *VALUES) for at in filled)
        and (
            is_empty(texts[anchor])
            or not any(is_number(texts[at]) for at in filled)
            or bool(read_header(texts[anchor]).name)
        )
    )


def _with_groups(grid: Grid, band: _Band, start: int, job: Job) -> _Band:
    """Take in the rows above for as long as they name columns, or tell like columns apart."""
    filled = (grid.cells[band.body : band.body + TOP] != "").any(axis=0)
    while band.top > max(start, band.row - 3):
        wider = dataclasses.replace(band, top=band.top - 1)
        lone = not any(grid.texts(wider.top)[1:]) and not find_facts(grid.texts(wider.top)[0])[0]
        before, after = (_clarity(_columns(grid, each, job), filled) for each in (band, wider))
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


def _columns(grid: Grid, band: _Band, job: Job) -> list[Column]:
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


def _sections(
    grid: Grid, band: _Band, columns: Sequence[Column], titles: Titles, anchor_in: Callable[[int], list[int]], job: Job
) -> tuple[int, list[tuple[Titles, Grid]]]:
    """Where the next block may start, and the runs of rows between the titles of this one."""
    odd = _odd_rows(grid, band)
    limits.refuse_beyond(limits.LAYOUT_ROWS * 10, len(odd), "rows without a flow", grid.place)
    header = [grid.texts(row) for row in range(band.top, band.body)]
    dropped: set[int] = set()
    headings: list[int] = []
    end = len(grid)
    for row in odd.tolist():
        anchor = grid.cells[row, band.anchor]
        if row in dropped or (is_number(anchor) and "diameter" not in find_facts(text_of(anchor))[0]):
            continue
        if _names_columns(grid, row, anchor_in):
            again = range(row - (band.row - band.top), min(row + band.body - band.row, len(grid)))
            if [grid.texts(at) for at in again] != header:
                end = row
                while end > band.body and not any(map(is_number, grid.cells[end - 1, [band.anchor]])):
                    end -= 1
                break
            dropped.update(again)
        elif _is_heading(grid.texts(row), columns):
            headings.append(row)
    last = text_of(next((cell for cell in grid.row(end - 1) if cell != ""), ""))
    if end > band.body + 1 and _TOTAL.fullmatch(plain(last)) and last not in grid.texts(end - 2):
        dropped.add(end - 1)
        job.log.note(grid.place, f'Row {grid.lines[end - 1]} ("{last}") is left out.')
    headings = [row for row in headings if row < end and row not in dropped]
    sections = list(_cut(grid, range(band.body, end), headings, dropped, titles, job))
    if len(sections) == 1 and end == len(grid) and not titles.facts.keys() & {"diameter", "speed"}:
        sections = [_with_footer(*sections[0], grid, headings)]
    return end, sections


def _with_footer(titles: Titles, body: Grid, grid: Grid, headings: list[int]) -> tuple[Titles, Grid]:
    """Keys and values under a table, as in "Speed: 2900 rpm", say what its titles do not. Footnotes say nothing."""
    below = [row for row in headings if grid.lines[row] > body.lines[-1]]
    keys = [re.split("[:=]", next(filter(None, grid.texts(row))))[0] for row in below]
    keyed = [row for row, key in zip(below, keys, strict=True) if read_header(key, misspellings=False).name]
    facts = read_titles(map(grid.row, keyed)).facts
    return dataclasses.replace(titles, facts=facts | titles.facts), body


def _odd_rows(grid: Grid, band: _Band) -> Ints:
    """Rows whose flow does not even start like a number."""
    first = grid.cells[band.body :, band.anchor].astype("U1")
    return np.flatnonzero(((first < "0") | (first > "9")) & ~np.isin(first, list("+-−.,'"))) + band.body


def _names_columns(grid: Grid, row: int, anchor_in: Callable[[int], list[int]]) -> bool:
    if row + 1 >= len(grid):
        return False
    return sum(cell != "" for cell in grid.row(row)) > 1 and any(not _is_pair(grid, row, at) for at in anchor_in(row))


def _is_heading(texts: list[str], columns: Sequence[Column]) -> bool:
    """Text between rows of figures, as opposed to a row with a mistyped figure, or one of attributes alone."""
    filled = [column for column in columns if not is_empty(texts[column.index])]
    if not filled:
        return False
    first = texts[filled[0].index]
    if first.startswith(("#", "//")) or (len(filled) == 1 and re.search("[:=]", first)):
        return True
    if read_header(first, misspellings=False).name and read_titles([texts]).facts:
        return True
    if len(filled) == 1 and filled[0].name in ("model", "manufacturer"):
        return bool(find_facts(first)[0]) and not find_facts(first)[1]
    numeric = [column for column in filled if DIMENSIONS.get(column.name or "", ("?",))]
    if len(filled) == 1 and find_facts(first)[0] and filled[0].name not in ("diameter", "speed", "stages"):
        return True
    return bool(numeric) and not any(is_number(texts[column.index]) for column in filled)


def _cut(
    grid: Grid, body: range, headings: list[int], dropped: set[int], titles: Titles, job: Job
) -> Iterator[tuple[Titles, Grid]]:
    start, pending = body.start, list[int]()
    for end in (*headings, body.stop):
        rows = np.setdiff1d(np.arange(start, end), list(dropped)) if dropped else slice(start, end)
        if len(part := grid.part(rows)):
            own, pending = read_titles(map(grid.row, pending)), []
            if not _is_no_pump(own, grid, job):
                titles = titles.then(own)
                yield titles, part
        start = end + 1
        pending.append(end)


def unheaded(body: Grid, titles: Titles, headers: Sequence[Header], texts: Sequence[str]) -> Block:
    """Rows under headers that were set by position."""
    columns = [Column(at, text, Label(header)) for at, (header, text) in enumerate(zip(headers, texts, strict=True))]
    return Block(columns, [(titles, body)])
