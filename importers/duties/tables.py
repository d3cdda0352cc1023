"""Finds the tables of duties in a grid, and what their columns hold."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...core.errors import InputError
from ...core.names import fold
from ...core.units import symbols
from ...project.duty_list import DutyColumn
from ..settings import Settings
from ..tables.grids.grid import TOP, Grid, text_of
from ..tables.headers.numbers import Cell, Mark, decimal_mark, is_empty, is_error, is_number, read_cell
from .headers import Meaning, Rank, bears_on, dimensions, header_from_setting, key_of, known_unit, meaning, unit_in, unknown_key
from .vocabulary import FLOW, HEAD, TAG, UNIT

_MAX_HEADER_ROWS = 3
_ONLY_UNITS = {"frequency": "Hz", "voltage": "V", "speed": "rpm"}
_RIVALS = {"liquid.specific_gravity": "liquid.density"}


@dataclasses.dataclass(frozen=True)
class Column:
    """`index` is its position in the grid, and `units` that of a column that holds its unit."""

    index: int
    text: str
    key: str
    unit: str
    each: bool
    mark: Mark
    units: int | None


@dataclasses.dataclass(frozen=True)
class DutyTable:
    """The rows under one header. `doubtful` are unread columns that may bear on the answer, with the key feared for."""

    grid: Grid
    headers: tuple[str, ...]
    columns: tuple[Column, ...]
    doubtful: dict[int, str]

    @property
    def readings(self) -> Iterator[DutyColumn]:
        read = {column.index: (column.key, column.unit or None) for column in self.columns}
        read |= {column.units: (UNIT, None) for column in self.columns if column.units is not None}
        for at, header in enumerate(self.headers):
            if at in read or (self.grid.cells[:, at] != "").any():
                name = header or f"column {self.grid.letter(at)}"
                yield DutyColumn(self.grid.sheet or None, name, *read.get(at, (None, None)))


class _Band(NamedTuple):
    """The rows of a header, with each column's text and what that means."""

    start: int
    stop: int
    texts: list[str]
    meanings: list[Meaning]

    @property
    def score(self) -> int:
        units = sum(bool(found.key and known_unit(found.unit, found.key)) for found in self.meanings)
        return units + sum(2 if found.rank < Rank.LOOSE else 1 for found in self.meanings if found.key)


def find_tables(grid: Grid, settings: Settings, used: set[str], wanted: str) -> list[DutyTable]:
    """A header is a row, or a few, that names the key `wanted`. `used` gains the `column.` settings that met one."""
    wordy = [not any(map(is_number, grid.row(row))) for row in range(len(grid))]
    bands: list[_Band] = []
    row = 0
    while row < (len(grid) if bands else min(len(grid), TOP)):
        band = _band_near(grid, row, wordy, settings, wanted) if wordy[row] else None
        bands += [band] if band else []
        row = band.stop if band else row + 1
    ends = [*(band.start for band in bands[1:]), len(grid)]
    used.update(fold(text) for band in bands for text in band.texts)
    return [_table(grid, band, end, settings) for band, end in zip(bands, ends, strict=False) if end > band.stop]


def is_blank(cell: Cell) -> bool:
    """Empty or "n/a". A query, a cross and a spreadsheet's error stand where a value was meant to."""
    return is_empty(cell) and not is_error(cell) and cell not in ("?", "x", "X")


def _band_near(grid: Grid, row: int, wordy: Sequence[bool], settings: Settings, wanted: str) -> _Band | None:
    """The best stack of rows around one that names the wanted key; of equal ones, the shortest."""

    def names_it(band: _Band) -> bool:
        return any(found.key == wanted for found in band.meanings)

    if not names_it(_band(grid, row, row + 1, settings)):
        return None
    spans = [
        (start, start + height)
        for height in range(1, _MAX_HEADER_ROWS + 1)
        for start in range(max(row - height + 1, 0), row + 1)
        if start + height <= len(grid) and all(wordy[start : start + height])
    ]
    best = max(filter(names_it, (_band(grid, *span, settings) for span in spans)), key=lambda band: band.score)
    keys = {found.key for found in best.meanings} - {None}
    if len(keys) < 2 and grid.width > 1 and not any(found.unit and found.rank < Rank.LOOSE for found in best.meanings):
        return None  # a title, or a row whose service is "Delivery"
    repeated = best.stop < len(grid) and _repeats_units(best, grid.texts(best.stop))
    return best._replace(stop=best.stop + repeated)


def _repeats_units(band: _Band, texts: list[str]) -> bool:
    """Whether a row holds nothing but the units that the header has already."""
    pairs = [(found, text.strip("()[]")) for found, text in zip(band.meanings, texts, strict=True) if found.key]
    given = [(found.key or "", found.unit, text) for found, text in pairs if not is_empty(text)]
    units = [(known_unit(text, key), known_unit(unit, key)) for key, unit, text in given]
    return bool(units) and all(one and one == other for one, other in units)


def _band(grid: Grid, start: int, stop: int, settings: Settings) -> _Band:
    rows = [["" if is_empty(text) else text for text in grid.texts(row)] for row in range(start, stop)]
    texts, meanings = [], []
    group = ""
    for stack in zip(*rows, strict=True):
        group = stack[0] or group  # a merged cell over several columns is saved in the first of them
        text, found = _stacked(list(dict.fromkeys(filter(None, stack))), group if not stack[0] else "")
        if (setting := settings.columns.get(fold(text))) is not None:
            found = header_from_setting(setting, found, f"--set column.{text}")
            found = found._replace(unit=found.unit or unit_in(text, found.key or ""))
        texts.append(text)
        meanings.append(found)
    return _Band(start, stop, texts, meanings)


def _stacked(parts: list[str], group: str) -> tuple[str, Meaning]:
    """One header from the cells above one another. A word over several columns, such as "Liquid", may add nothing."""
    whole = " ".join(" ".join(parts).split())
    tries = [whole, *([" ".join(parts[1:])] if len(parts) > 1 else [])]
    found = [(text, meaning(text)) for text in (*([f"{group} {whole}"] if group and parts else []), *tries)]
    if plain := [pair for pair in found if pair[1].key and pair[1].rank < Rank.LOOSE]:
        own = [pair for pair in plain if pair[0] in tries]
        return (whole if own else plain[0][0]), (own or plain)[0][1]
    return whole, meaning(whole)


def _table(grid: Grid, band: _Band, end: int, settings: Settings) -> DutyTable:
    body, place = grid.part(slice(band.stop, end)), grid.at(band.start)
    filled = [not all(map(is_blank, set(body.cells[:, at].tolist()))) for at in range(grid.width)]
    meanings = [
        found if there or found.key in (FLOW, HEAD) else Meaning()
        for found, there in zip(band.meanings, filled, strict=True)
    ]
    if (
        not any(found.key == TAG for found in meanings)
        and meanings[0] == Meaning()
        and _names(body.cells[:, 0].tolist())
    ):
        meanings[0] = Meaning(TAG)
    columns = []
    for at, found in enumerate(meanings):
        if found.key and key_of(found.key) is None:
            raise InputError(place, f"{unknown_key(found.key)} Correct the header.")
        rivals = [(not filled[other], each.rank, other) for other, each in enumerate(meanings) if each.key == found.key]
        if found.key in (None, UNIT) or (not filled[at], found.rank) > min(rivals)[:2]:
            continue
        if (found.key in (TAG, "name") and at != min(rivals)[2]) or _misleads(found, body.cells[:, at].tolist()):
            continue
        columns.append(_column(body, at, band.texts[at], meanings, settings, place))
    taken = {column.index for column in columns}
    keys = {_RIVALS.get(column.key, column.key) for column in columns}
    feared = {
        at: bears_on(text) for at, text in enumerate(band.texts) if at not in taken and meanings[at].rank != Rank.SET
    }
    return DutyTable(
        body,
        tuple(band.texts),
        tuple(columns),
        {at: key for at, key in feared.items() if key and _RIVALS.get(key, key) not in keys},
    )


def _names(cells: list[Cell]) -> bool:
    return not any(map(is_number, cells))


def _misleads(found: Meaning, cells: list[Cell]) -> bool:
    """A "Series" is as often a maker's range as a count of pumps."""
    counts = all(is_empty(cell) or (text_of(cell)[:1].isdigit() and len(text_of(cell)) < 4) for cell in cells)
    return found.key == "pumps.series" and found.rank == Rank.LOOSE and not counts


def _column(body: Grid, at: int, header: str, meanings: Sequence[Meaning], settings: Settings, place: str) -> Column:
    found, cells = meanings[at], set(body.cells[:, at].tolist())
    key = found.key or ""
    wanted = dimensions(key)
    unit = found.unit or settings.get({FLOW: "flow_unit"}.get(key, "head_unit" if _is_head(key) else ""))
    unit = unit or (_ONLY_UNITS.get(wanted[0], "") if wanted else "")
    beside = (
        at + 1 if wanted and not found.unit and meanings[at + 1 : at + 2] and meanings[at + 1].key == UNIT else None
    )
    if wanted and wanted != ("fraction",) and beside is None and not known_unit(unit, key) and _bare(cells):
        example = symbols(wanted[0])[0]
        problem = f'has "{unit}", which is not a known unit of {wanted[0]}' if unit else "has no unit"
        cure = f'Put one in its header, or give --set "column.{header}={example}" with the right unit.'
        raise InputError(place, f'column "{header}" {problem}. {cure}')
    mark = settings.mark or decimal_mark(cells) or body.mark
    return Column(at, header, key, (known_unit(unit, key) or unit) if wanted else "", found.each, mark, beside)


def _is_head(name: str) -> bool:
    key = key_of(name)
    return key is not None and key.kind in ("head", "absolute head")


def _bare(cells: set[Cell]) -> bool:
    """Whether there are numbers, and none has anything after it."""
    rests = []
    for cell in cells:
        try:
            rests.append(read_cell(cell, ".")[1])
        except ValueError:
            continue
    return bool(rests) and not any(rests)
