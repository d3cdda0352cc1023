"""Finds the tables of duties in a grid, and what their columns hold."""

import dataclasses
import functools
from collections.abc import Iterator, Sequence

from ...core.errors import InputError
from ...core.names import fold
from ...core.numbers import DecimalMark
from ...core.units import symbols
from ...project.duty_list import DutyColumn
from ..settings import Settings
from ..tables.grids.grid import TOP, Grid, text_of
from ..tables.headers.numbers import Cell, decimal_mark, is_empty, is_error, is_number, read_cell
from ..tables.layouts.header_finder import HeaderRows, find_headers
from . import headers
from .headers import FLOW, HEAD, TAG, UNIT, Meaning, Rank, dimensions, key_of, known_unit, meaning

_MAX_HEADER_ROWS = 3
_ONLY_UNITS = {"frequency": "Hz", "voltage": "V", "speed": "rpm"}
_RIVALS = {"liquid.specific_gravity": "liquid.density"}


@dataclasses.dataclass(frozen=True)
class KeyColumn:
    """A column of an equipment list that gives one key of a project.

    `index` is its position in the grid, and `units` that of a column that holds its unit.
    """

    index: int
    text: str
    key: str
    unit: str
    each: bool
    mark: DecimalMark
    units: int | None


@dataclasses.dataclass(frozen=True)
class DutyTable:
    """The rows under one header. `doubtful` maps each unread column that may matter to the key that it may give."""

    grid: Grid
    headers: tuple[str, ...]
    columns: tuple[KeyColumn, ...]
    doubtful: dict[int, str]

    @property
    def readings(self) -> Iterator[DutyColumn]:
        read = {column.index: (column.key, column.unit or None) for column in self.columns}
        read |= {column.units: (UNIT, None) for column in self.columns if column.units is not None}
        for at, header in enumerate(self.headers):
            if at in read or (self.grid.cells[:, at] != "").any():
                name = header or f"column {self.grid.letter(at)}"
                yield DutyColumn(self.grid.sheet or None, name, *read.get(at, (None, None)))


class _DutyRules:
    """The header of an equipment list is a few rows without figures, one of which names the key `wanted`."""

    def __init__(self, grid: Grid, settings: Settings, wanted: str) -> None:
        self.grid, self.wanted = grid, wanted
        self.is_text = [not any(map(is_number, grid.row(row))) for row in range(len(grid))]
        self.read = functools.cache(lambda top, body: _read_header(grid, top, body, settings))

    def starting_at(self, row: int) -> list[HeaderRows]:
        if not self.is_text[row] or self.wanted not in (keys := [found.key for found in self.read(row, row + 1)[1]]):
            return []
        ends = range(row + 1, min(row + _MAX_HEADER_ROWS, len(self.grid)) + 1)
        return [HeaderRows(row, row, end, keys.index(self.wanted)) for end in ends if all(self.is_text[row:end])]

    def takes_row_above(self, header: HeaderRows) -> bool:
        return header.body - header.top < _MAX_HEADER_ROWS and self.is_text[header.top - 1]

    def score(self, header: HeaderRows) -> float:
        """A column scores two for a sure name, one for a loose one, and one more for a known unit."""
        named = [found for found in self.read(header.top, header.body)[1] if found.key]
        if all(found.key != self.wanted for found in named):
            return 0
        return sum(1 + (found.rank < Rank.LOOSE) + bool(known_unit(found.unit, found.key)) for found in named)


def find_tables(grid: Grid, settings: Settings, used: set[str], wanted: str) -> list[DutyTable]:
    """The tables whose header names the key `wanted`. `used` gains the text of every header that was met."""
    rules, found = _DutyRules(grid, settings, wanted), list[tuple[HeaderRows, list[str], list[Meaning]]]()
    rows = (row for row in range(len(grid)) if (row >= found[-1][0].body if found else row < TOP))
    for header in find_headers(rows, rules):
        texts, meanings = rules.read(header.top, header.body)
        keys = {each.key for each in meanings} - {None}
        if len(keys) < 2 and grid.width > 1 and not any(each.unit and each.rank < Rank.LOOSE for each in meanings):
            continue  # a title, or a row whose service is "Delivery"
        repeated = header.body < len(grid) and _repeats_units(meanings, grid.texts(header.body))
        found.append((header._replace(body=header.body + repeated), texts, meanings))
        used.update(map(fold, texts))
    ends = [*(header.top for header, _, _ in found[1:]), len(grid)]
    return [
        _table(grid.part(slice(header.body, end)), grid.at(header.top), texts, meanings, settings)
        for (header, texts, meanings), end in zip(found, ends, strict=False)
        if end > header.body
    ]


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty or "n/a". A "?", an "x" and a spreadsheet's error stand for a missing value."""
    return is_empty(cell) and not is_error(cell) and cell not in ("?", "x", "X")


def _repeats_units(meanings: list[Meaning], texts: list[str]) -> bool:
    """Whether a row holds nothing but the units that the header has already."""
    pairs = [(found, text.strip("()[]")) for found, text in zip(meanings, texts, strict=True) if found.key]
    given = [(found.key or "", found.unit, text) for found, text in pairs if not is_empty(text)]
    units = [(known_unit(text, key), known_unit(unit, key)) for key, unit, text in given]
    return bool(units) and all(one and one == other for one, other in units)


def _read_header(grid: Grid, start: int, stop: int, settings: Settings) -> tuple[list[str], list[Meaning]]:
    """The text of each column in these rows, and what it means."""
    rows = [["" if is_empty(text) else text for text in grid.texts(row)] for row in range(start, stop)]
    texts, meanings = [], []
    group = ""
    for stack in zip(*rows, strict=True):
        group = stack[0] or group  # a merged cell over several columns is saved in the first of them
        text, found = _stacked(list(dict.fromkeys(filter(None, stack))), group if not stack[0] else "")
        if (setting := settings.columns.get(fold(text))) is not None:
            found = headers.header_from_setting(setting, found, f"--set column.{text}")
            found = found._replace(unit=found.unit or headers.unit_in(text, found.key or ""))
        texts.append(text)
        meanings.append(found)
    return texts, meanings


def _stacked(parts: list[str], group: str) -> tuple[str, Meaning]:
    """One header from the cells above one another. A word over several columns, such as "Liquid", may add nothing."""
    whole = " ".join(" ".join(parts).split())
    tries = [whole, *([" ".join(parts[1:])] if len(parts) > 1 else [])]
    found = [(text, meaning(text)) for text in (*([f"{group} {whole}"] if group and parts else []), *tries)]
    if plain := [pair for pair in found if pair[1].key and pair[1].rank < Rank.LOOSE]:
        own = [pair for pair in plain if pair[0] in tries]
        return (whole if own else plain[0][0]), (own or plain)[0][1]
    return whole, meaning(whole)


def _table(body: Grid, place: str, texts: list[str], meanings: list[Meaning], settings: Settings) -> DutyTable:
    filled = [not all(map(is_blank, set(body.cells[:, at].tolist()))) for at in range(body.width)]
    meanings = [
        found if there or found.key in (FLOW, HEAD) else Meaning()
        for found, there in zip(meanings, filled, strict=True)
    ]
    untagged = all(found.key != TAG for found in meanings)
    if untagged and meanings[0] == Meaning() and not any(map(is_number, body.cells[:, 0].tolist())):
        meanings[0] = Meaning(TAG)
    columns = []
    for at, found in enumerate(meanings):
        if found.key and key_of(found.key) is None:
            raise InputError(place, f"{headers.unknown_key(found.key)} Correct the header.")
        rivals = [(not filled[other], each.rank, other) for other, each in enumerate(meanings) if each.key == found.key]
        if found.key in (None, UNIT) or (not filled[at], found.rank) > min(rivals)[:2]:
            continue
        if (found.key in (TAG, "name") and at != min(rivals)[2]) or _is_product_series(
            found, body.cells[:, at].tolist()
        ):
            continue
        columns.append(_column(body, at, texts[at], meanings, settings, place))
    taken = {column.index for column in columns}
    keys = {_RIVALS.get(column.key, column.key) for column in columns}
    unread = [at for at, found in enumerate(meanings) if at not in taken and found.rank != Rank.SET]
    doubtful = {
        at: key for at in unread if (key := headers.suspected_key(texts[at])) and _RIVALS.get(key, key) not in keys
    }
    return DutyTable(body, tuple(texts), tuple(columns), doubtful)


def _is_product_series(found: Meaning, cells: list[Cell]) -> bool:
    """Whether a column headed "Series" holds a maker's ranges, and not a count of pumps."""
    counts = all(is_empty(cell) or (text_of(cell)[:1].isdigit() and len(text_of(cell)) < 4) for cell in cells)
    return found.key == "pumps.series" and found.rank == Rank.LOOSE and not counts


def _column(body: Grid, at: int, header: str, meanings: Sequence[Meaning], settings: Settings, place: str) -> KeyColumn:
    found, cells = meanings[at], set(body.cells[:, at].tolist())
    key = found.key or ""
    wanted = dimensions(key)
    unit = found.unit or settings.get({FLOW: "flow_unit"}.get(key, "head_unit" if _is_head(key) else ""))
    unit = unit or (_ONLY_UNITS.get(wanted[0], "") if wanted else "")
    beside = (
        at + 1 if wanted and not found.unit and meanings[at + 1 : at + 2] and meanings[at + 1].key == UNIT else None
    )
    if (
        wanted
        and wanted != ("fraction",)
        and beside is None
        and not known_unit(unit, key)
        and _has_only_bare_numbers(cells)
    ):
        example = symbols(wanted[0])[0]
        problem = f'has "{unit}", which is not a known unit of {wanted[0]}' if unit else "has no unit"
        cure = f'Put one in its header, or give --set "column.{header}={example}" with the right unit.'
        raise InputError(place, f'column "{header}" {problem}. {cure}')
    mark = settings.mark or decimal_mark(cells) or body.mark
    return KeyColumn(at, header, key, (known_unit(unit, key) or unit) if wanted else "", found.each, mark, beside)


def _is_head(name: str) -> bool:
    key = key_of(name)
    return key is not None and key.kind in ("head", "absolute head")


def _has_only_bare_numbers(cells: set[Cell]) -> bool:
    """Whether there are numbers, and none has anything after it."""
    rests = []
    for cell in cells:
        try:
            rests.append(read_cell(cell, ".")[1])
        except ValueError:
            continue
    return bool(rests) and not any(rests)
