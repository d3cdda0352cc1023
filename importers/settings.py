"""What `--set` and a file's sidecar supply."""

import dataclasses
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..catalog.records import ATTRIBUTES, TEXT_COLUMNS
from ..core.decoding import decode, decode_as, is_encoding
from ..core.errors import InputError, suggest_term
from ..core.files import sidecars
from ..core.names import fold
from ..core.numbers import AmbiguousNumberError, DecimalMark
from ..core.text import Text
from ..core.units import Unit, symbols
from . import limits
from .corrections import TABLES, Correction, read_corrections
from .tables.headers.numbers import read_cell
from .tables.headers.spellings import unit_of
from .tables.headers.vocabulary import DIMENSIONS

FACTS = (*TEXT_COLUMNS, "speed", "diameter", "stages", *ATTRIBUTES)
"""The columns that a setting can stand in for."""
BENCH = (
    *("test_speed", "suction_gauge_height", "discharge_gauge_height", "gauge_height_difference"),
    *("motor_efficiency", "density", "specific_gravity", "barometer"),
)
UNITS = {f"{name}_unit": name for name in ("flow", "head", "power", "diameter", "npshr")} | {"npshr_flow_unit": "flow"}
"""The settings that give a unit, with the column that each is for."""
_AXES = ("flow_axis", "head_axis", "power_axis", "npshr_axis", "efficiency_axis")
CHARTS = ("page", *_AXES, "diameters", "speeds", "models")
KEYS = (*FACTS, *BENCH, *UNITS, *CHARTS, "columns", "names", "decimal", "encoding", "sheet", "fill_down", "equation")
IGNORE = ("", "-", "_", "ignore", "skip")
"""What leaves a column out, as the value of `column.HEADER` or in `columns`."""
_MARKS: dict[str, DecimalMark] = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_PROJECT_SECTIONS = {"duty", "site", "liquid", "network", "well", "pumps", "limits", "suction", "discharge"}


@dataclasses.dataclass(frozen=True)
class Settings:
    """Checked values by key. `columns` maps a header, or what it was taken for, to what it really is."""

    values: Mapping[str, str] = dataclasses.field(default_factory=dict)
    columns: Mapping[str, str] = dataclasses.field(default_factory=dict)
    corrections: tuple[Correction, ...] = ()

    @classmethod
    def of(cls, pairs: Mapping[str, Any], origin: str = "--set ") -> "Settings":
        values, columns = {}, {}
        for written, given in pairs.items():
            value = ",".join(map(str, given)) if isinstance(given, list | tuple) else str(given).strip()
            value = value.encode(errors="replace").decode()
            section, dot, header = written.strip().partition(".")
            if dot and section.casefold() == "column":
                columns[fold(header)] = value
                continue
            key = re.sub(r"[\s-]+", "_", written.strip().casefold())
            values[key] = _checked(key, value, f"{origin}{written}")
        return cls(values, columns)

    @classmethod
    def of_table(cls, table: dict[str, Any], origin: str) -> "Settings":
        """From a table of TOML, which is used up. There `column.HEADER` is a table of its own."""
        for key in [key for key in table if key.casefold() == "column" and isinstance(table[key], dict)]:
            table |= {f"column.{header}": value for header, value in table.pop(key).items()}
        return cls.of(table, origin)

    def corrected_by(self, file: str | os.PathLike[str] | None) -> "Settings":
        """These settings with the corrections of a file, and over the settings that it holds too."""
        return self if file is None else self.over(read_toml(Path(file), limits.CORRECTIONS_BYTES), Path(file))

    def over(self, table: dict[str, Any], file: Path) -> "Settings":
        """These settings over those of a file's `table`, which is used up."""
        arrays = [name for name, value in table.items() if isinstance(value, list) and dict in map(type, value)]
        corrections = read_corrections({n: table.pop(n) for n in (*TABLES, *arrays) if n in table}, str(file))
        own = Settings.of_table(table, f"{file}, key ")
        return Settings({**own.values, **self.values}, {**own.columns, **self.columns}, corrections + self.corrections)

    def beside(self, file: Path) -> "Settings":
        """These settings over those of `NAME.EXT.toml`, or else `NAME.toml` unless that is a project file."""
        for sidecar in sidecars(file):
            if len(sidecar.name) > 250 or sidecar == file or not sidecar.is_file():
                continue
            cure = "It should hold a few keys. Move corrections to a file for --corrections."
            table = read_toml(sidecar, limits.SIDECAR_BYTES, cure)
            if any(key.casefold() in _PROJECT_SECTIONS and isinstance(table[key], dict) for key in table):
                continue
            return self.over(table, sidecar)
        return self

    def get(self, key: str) -> str:
        return self.values.get(key, "")

    def unit(self, key: str) -> Unit | None:
        return unit_of(self.get(key), *DIMENSIONS[UNITS[key]]) if self.get(key) else None

    def decode(self, data: bytes, place: str, declared: str = "") -> tuple[str, Text | None]:
        """A file's text, and a note if its code page had to be judged. `declared` is one that the file names."""
        cure = "Give --set encoding=NAME, or save it as UTF-8."
        text, judged = decode_as(data, place, self.get("encoding") or declared, cure)
        if not judged:
            return text, None
        return text, Text(
            "It is not UTF-8, and is read as {name}. If names look wrong, give --set encoding.", name=judged
        )

    @property
    def mark(self) -> DecimalMark:
        return _MARKS.get(self.get("decimal").casefold())


def read_toml(file: Path, most_bytes: int, cure: str = "Split it by pages.") -> dict[str, Any]:
    """`cure` is for a file of more than `most_bytes`. The default suits corrections."""
    try:
        limits.refuse_beyond(most_bytes, file.stat().st_size, "bytes", str(file), cure)
        text = decode(file.read_bytes(), str(file))
        # The parser's time grows with the square of a key's length.
        longest = max(map(len, text.split("\n")))
        limits.refuse_beyond(2 * limits.CELL_LENGTH, longest, "characters in a line", str(file), "Break it up.")
        return tomllib.loads(text)
    except OSError as error:
        raise InputError(str(file), f"{error.strerror}. Make it readable, or remove it.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(str(file), f'it is not valid TOML: {error}. Write lines such as speed = "2900 rpm".') from None


def _checked(key: str, value: str, place: str) -> str:
    if key not in KEYS:
        hint = suggest_term(key, KEYS) or " `pumpsel import --help` lists the keys."
        raise InputError(place, f"there is no such key.{hint}")
    limits.refuse_beyond(limits.CELL_LENGTH, len(value), "characters", place, "Shorten it.")
    if not value:
        raise InputError(place, "it has no value. Give one, or leave the key out.")
    if key in UNITS and unit_of(value, *DIMENSIONS[UNITS[key]]) is None:
        raise InputError(place, unknown_unit(value, UNITS[key]))
    if key == "decimal" and value.casefold() not in _MARKS:
        raise InputError(place, f'"{value}" is no decimal mark. Write point or comma.')
    if key == "encoding" and not is_encoding(value):
        raise InputError(place, f'"{value}" is no known encoding. Write one such as utf-8, cp1252, gbk or shift_jis.')
    if key in (*FACTS, *BENCH) and key not in TEXT_COLUMNS:
        _check_figure(key, value, place)
    return value


def _check_figure(key: str, value: str, place: str) -> None:
    dimensions = DIMENSIONS[key]
    try:
        _, spelling = read_cell(value, "." if "." in value or dimensions == ("speed",) else None)
    except AmbiguousNumberError as error:
        plain = str(error).replace(",", "")
        raise InputError(place, f'"{error}" is ambiguous. Write {plain}, or use a decimal point.') from None
    except ValueError:
        raise InputError(place, f'"{value}" is not a number. Write a number and its unit.') from None
    if spelling and not dimensions and key != "price":
        raise InputError(place, f'"{value}" is not a plain number, and {key} takes no unit. Check the key.')
    if spelling and dimensions and unit_of(spelling, *dimensions) is None:
        raise InputError(place, unknown_unit(spelling, key))
    if not spelling and dimensions and key != "diameter" and dimensions[0] not in ("speed", "frequency", "fraction"):
        units = ", ".join(symbols(dimensions[0])[:4])
        raise InputError(place, f"{value} has no unit. Add the one that you mean, such as {units}.")


def unknown_unit(spelling: str, name: str) -> str:
    examples = ", ".join(symbols(DIMENSIONS[name][0])[:4])
    return f'"{spelling}" is not a known unit of {name}. Use a unit such as {examples}.'


def is_valid(key: str, value: str) -> bool:
    """Whether a title's "key: value" is a fact that a setting could give."""
    try:
        return key in (*FACTS, *BENCH) and bool(_checked(key, value, ""))
    except InputError:
        return False
