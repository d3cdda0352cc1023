"""What the columns of a logger's file hold, by the words that a test bench's table has."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...core.errors import InputError, suggest
from ...core.names import fold
from ...core.units import symbols
from ..settings import IGNORE
from ..tables.grids.grid import TOP, Grid
from ..tables.headers.headers import ColumnHeader, Match, name_and_unit, read_header
from ..tables.headers.numbers import is_number
from ..tables.headers.spellings import FRACTION, unit_of
from ..tables.headers.vocabulary import DIMENSIONS
from ..tables.layouts.bench import DIFFERENTIAL
from ..tables.layouts.electrical_columns import AT_THE_SHAFT
from .times import is_moment

LOGGED = (
    *("flow", "suction_pressure", "discharge_pressure", "head", "input_power", "speed", "frequency"),
    *("voltage", "current", "power_factor"),
)
PLACE = "installed.log.columns"
_ALSO = {"power": "input_power", "motor": "input_power", "test_speed": "speed"}
_ONLY_UNITS = {"speed": "rpm", "frequency": "Hz", "voltage": "V", "current": "A", "power_factor": "-"}
_TAG = re.compile(r"\b[A-Za-z]{1,5}[-_ ]?\d{2,}[A-Za-z]?(?![A-Za-z\d])[-_.: ]*|(?i:\bpump) ?\d\b")


class LoggedColumn(NamedTuple):
    at: int
    text: str
    header: ColumnHeader


def find_columns(grid: Grid, settings: Sequence[str]) -> tuple[dict[str, LoggedColumn], Grid] | None:
    """The columns by quantity, and the rows under them. The header is the row, or two, that names the most."""
    named = _settings(settings)
    is_text = [
        not any(is_number(cell) or is_moment(cell) for cell in grid.row(row)) for row in range(min(len(grid), TOP))
    ]
    headers = []
    for top in range(len(is_text)):
        for end in (top + 1, top + 2):
            if end < len(grid) and all(is_text[top:end]):
                stacks = list(zip(*map(grid.texts, range(top, end)), strict=True))
                headers.append(([_column(at, stack, named) for at, stack in enumerate(stacks)], stacks, end))

    def score(columns: list[LoggedColumn]) -> int:
        return sum(1 + bool(column.header.unit) for column in columns if column.header.name in LOGGED)

    if not headers or not score((best := max(headers, key=lambda header: score(header[0])))[0]):
        return None
    columns, stacks, end = best
    texts = {text for stack in stacks for text in (*stack, _joined(stack))}
    for header in sorted(named.keys() - set(map(fold, texts))):
        raise InputError(PLACE, f'no column is headed "{header}".{suggest(header, texts)} Copy its header whole.')
    body = grid.part(slice(end, None))
    return _chosen([each for each in columns if (body.cells[:, each.at] != "").any()], grid.at(end - 1)), body


def _settings(settings: Sequence[str]) -> dict[str, tuple[str | None, str]]:
    """For each header, the quantity that it is said to be and any unit."""
    named: dict[str, tuple[str | None, str]] = {}
    for setting in settings:
        header, _, meaning = setting.rpartition("=")
        name, _, spelling = meaning.strip().partition(" ")
        if not header.strip() or name not in (*LOGGED, *IGNORE):
            cure = f'Write it as in "FT-101 = flow m3/h", with ignore or one of {", ".join(LOGGED)}.'
            raise InputError(PLACE, f'"{setting}" does not say what a column is. {cure}')
        named[fold(header.strip())] = (None if name in IGNORE else name, spelling.strip())
    return named


def _joined(stack: Sequence[str]) -> str:
    return " ".join(filter(None, stack))


def _column(at: int, stack: Sequence[str], named: Mapping[str, tuple[str | None, str]]) -> LoggedColumn:
    text = _joined(stack)
    if setting := next((named[key] for key in map(fold, (text, *stack)) if key in named), None):
        name, spelling = setting
        dimensions = DIMENSIONS[name] if name else ()
        own = (unit for _, unit in name_and_unit(text) if unit == "%" or unit_of(unit, *dimensions))
        spelling = spelling or next(own, "")
        return LoggedColumn(at, text, ColumnHeader(name, unit_of(spelling, *dimensions), spelling, Match.SET))
    header = read_header(text)
    if header.name is None and (untagged := read_header(_TAG.sub("", text))).match < Match.UNIT:
        header = untagged
    if header.name == "power" and AT_THE_SHAFT.search(text):
        return LoggedColumn(at, text, ColumnHeader())
    return LoggedColumn(at, text, header._replace(name=_ALSO.get(header.name or "", header.name)))


def _chosen(columns: Sequence[LoggedColumn], place: str) -> dict[str, LoggedColumn]:
    """One column for each quantity, with its unit. Where that is in doubt, the project must say."""
    chosen = {}
    for name in LOGGED:
        rivals = [column for column in columns if column.header.name == name]
        rivals = [column for column in rivals if column.header.match == Match.SET] or rivals
        if not rivals:
            continue
        at, text, header = rivals[0]
        if len(rivals) > 1:
            problem = f'"{text}" and "{rivals[1].text}" may both be the {name}.'
            raise InputError(place, f'{problem} Choose one in {PLACE}, as in "{text} = {name}".')
        is_pressure = header.unit is not None and header.unit.dimension == "pressure"
        unsure = header.match == Match.UNIT or (is_pressure and not DIFFERENTIAL.search(text))
        if name == "head" and header.match != Match.SET and unsure:
            cure = f'Say which in {PLACE}: "{text} = discharge_pressure", or head, or ignore.'
            raise InputError(place, f'"{text}" may be one gauge or the rise across the pump. {cure}')
        unit = header.unit or unit_of(header.spelling or _ONLY_UNITS.get(name, ""), *DIMENSIONS[name])
        if name == "speed" and header.spelling == "%":
            unit = FRACTION._replace(factor=0.01)
        if unit is None:
            cure = f'Put one in its header, or in {PLACE}: "{text} = {name} {symbols(DIMENSIONS[name][0])[0]}".'
            raise InputError(place, f'column "{text}" has no known unit. {cure}')
        chosen[name] = LoggedColumn(at, text, header._replace(unit=unit))
    return chosen
