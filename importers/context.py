"""The settings and the log that go with one file through its readers."""

import dataclasses

from ..core.errors import InputError, suggest_term
from ..core.names import fold
from .log import Log
from .settings import IGNORE, Settings, unknown_unit
from .tables.headers.headers import ColumnHeader, Match, read_header
from .tables.headers.spellings import unit_of
from .tables.headers.vocabulary import DIMENSIONS


@dataclasses.dataclass(frozen=True)
class ImportContext:
    """The settings and the log of one file's import. The settings include those of its sidecar."""

    settings: Settings
    log: Log

    def corrected(self, text: str, header: ColumnHeader) -> ColumnHeader:
        """A header as `--set column.HEADER=...` has it. The key is the header's text, or what it was taken for."""
        keys = (fold(text), header.name or "")
        key = next((key for key in keys if key and key in self.settings.columns), None)
        if key is None:
            return header
        self.log.used.add(key)
        return header_from_setting(self.settings.columns[key], header, f"--set column.{key}")


def header_from_setting(value: str, header: ColumnHeader, place: str) -> ColumnHeader:
    """A name, a name with a unit, only a unit, or "ignore". A name alone keeps the file's unit where that fits."""
    if value.casefold() in IGNORE:
        return ColumnHeader("note", match=Match.SET)
    if header.name and (unit := unit_of(value, *DIMENSIONS[header.name])):
        return ColumnHeader(header.name, unit, value, Match.SET)
    new = read_header(value, misspellings=False)
    if new.name is None:
        raise InputError(place, f'"{value}" is no known column.{suggest_term(value, DIMENSIONS)} Or write "ignore".')
    if new.spelling and not new.unit:
        raise InputError(place, unknown_unit(new.spelling, new.name))
    if not new.unit and header.spelling and (unit := unit_of(header.spelling, *DIMENSIONS[new.name])):
        new = new._replace(unit=unit, spelling=header.spelling)
    return new._replace(match=Match.SET)
