"""What the keys of a nested document mean, and the shapes that its values take."""

import dataclasses
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from ...log import Log
from ...rows import VALUES
from ..headers.headers import ColumnHeader, Match, read_header
from ..headers.labels import read_label
from ..headers.numbers import Cell
from ..headers.own_flows import own_flow
from .grid import trimmed

Record: TypeAlias = dict[str, Cell]

KEYED = "\0name"
"""In a record, the key under which its curve stood."""
UNNAMED = "\0head"
"""In a record, a value whose quantity nothing names. It is taken for a head."""
LINE = "\0line"
"""In a record, the number of the row that it came from."""


@dataclasses.dataclass
class DocumentKeys:
    """Reads the keys of one file as headers. `corrected` applies the `column.` settings."""

    file: str
    corrected: Callable[[str, ColumnHeader], ColumnHeader]
    log: Log
    _headers: dict[str, ColumnHeader] = dataclasses.field(default_factory=lambda: {UNNAMED: ColumnHeader("head")})

    def header(self, key: str) -> ColumnHeader:
        if key not in self._headers:
            own = ColumnHeader() if key.startswith("\0") else read_header(key)
            self._headers[key] = self.corrected(key, own if own.name else own_flow(key) or own)
        return self._headers[key]

    def name(self, key: str) -> str | None:
        return self.header(key).name

    def names(self, keys: Iterable[str]) -> set[str | None]:
        return set(map(self.name, keys))

    def is_set(self, key: str) -> bool:
        return self.header(key).match == Match.SET

    def has_points(self, records: Iterable[Record]) -> bool:
        return any(self.name(key) in ("flow", "head") for record in records for key in record)

    def quantity(self, key: str) -> str:
        """The header for the values of a curve that stands under this key, or "" if the key names no quantity."""
        label = read_label(key)
        header = self.header(key) if self.is_set(key) else label.header
        if not self.is_set(key) and (against := self.header(key).of):  # "flow_npsh", over pairs
            return against
        named = header.name in VALUES and (self.is_set(key) or label.facts or not label.qualifier)
        return f"{header.name} {header.spelling}".strip() if named else ""

    def as_motor(self, key: str) -> str | None:
        """The header under which a pump's one figure of power is kept. None if it is no power, or has no unit."""
        header = self.header(key)
        if header.name != "power" or not header.unit:
            return None
        message = f'"{key}" is one figure for a whole pump, so it is read as the motor\'s rating.'
        self.log.warn(self.file, "power-is-motor", message)
        return f"motor [{header.spelling}]"

    def leave_out_rating(self, key: str) -> None:
        self.log.note(self.file, f'"{key}" is one figure for a whole curve and no point of it, so it is left out.')


def is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(is_column(row) for row in value)


def is_column(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, list | dict) for item in value)


def cell_of(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    return "" if value is None else trimmed(str(value).encode(errors="replace").decode())
