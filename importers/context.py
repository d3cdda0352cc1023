"""The settings and the log that go with one file through its readers."""

import dataclasses

from ..core.errors import InputError, suggest_term
from ..core.names import fold
from .advice import typable
from .log import Log
from .settings import IGNORE, Settings, unknown_unit
from .tables.headers.headers import ColumnHeader, Match, header_text, name_and_unit, read_header
from .tables.headers.own_flows import own_flow
from .tables.headers.spellings import unit_of
from .tables.headers.vocabulary import DIMENSIONS


@dataclasses.dataclass(frozen=True)
class ImportContext:
    """The settings and the log of one file's import. The settings include those of its sidecar."""

    settings: Settings
    log: Log

    def names_column(self, text: str) -> bool:
        """Whether a setting speaks of this very header, and not of all that have its meaning."""
        return bool({fold(text), fold(typable(text))} & self.settings.columns.keys())

    def corrected(self, text: str, header: ColumnHeader) -> ColumnHeader:
        """A header as `--set column.HEADER=...` has it. The key is the header's text, or what it was taken for."""
        if not self.settings.columns:
            return header
        keys = (fold(text), fold(typable(text)), header.name or "")
        key = next((key for key in keys if key and key in self.settings.columns), None)
        if key is None:
            return header
        self.log.used.add(key)
        return header_from_setting(self.settings.columns[key], header, f"--set column.{key}", text)


def header_from_setting(value: str, header: ColumnHeader, place: str, text: str = "") -> ColumnHeader:
    """A name, a name with a unit, only a unit, or "ignore". A name alone keeps the file's unit where that fits."""
    if value.casefold() in IGNORE:
        return ColumnHeader("note", match=Match.SET)
    if header.name and (unit := unit_of(value, *DIMENSIONS[header.name])):
        return ColumnHeader(header.name, unit, value, Match.SET, header.of)
    new = read_header(value, misspellings=False)
    new = new if new.name else own_flow(value) or new
    if new.name is None:
        raise InputError(place, f'"{value}" is no known column.{suggest_term(value, DIMENSIONS)} Or write "ignore".')
    if new.spelling and not new.unit:
        raise InputError(place, unknown_unit(new.spelling, new.name))
    for spelling in (header.spelling, *(spelling for _, spelling in name_and_unit(header_text(text)))):
        if not new.unit and spelling and (unit := unit_of(spelling, *DIMENSIONS[new.name or ""])):
            new = new._replace(unit=unit, spelling=spelling)
    return new._replace(match=Match.SET)
