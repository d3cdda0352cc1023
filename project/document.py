"""A project file as nested tables: its TOML, the spelling of its keys, and overrides."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ..core.decoding import decode
from ..core.errors import InputError
from ..core.files import read_start
from ..core.text import Text
from .hints import key_hint
from .keys import LISTS, SECTIONS, SPELLINGS, dotted, is_key, subsections
from .values import read_value, sample

MAX_BYTES = 256 * 1024
MAX_KEY_PARTS = 20
"""The TOML parser's time grows with the square of their number."""

Tables: TypeAlias = dict[str, Any]

_HEADER = re.compile(r"^[ \t]*\[\[?[A-Za-z. _]+\]", re.MULTILINE)
_ASSIGNMENT = re.compile(r"([ \t]*[\w.\-]+[ \t]*=)(.*)")
_KEY_PART = r"""\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_POINT_OR_THOUSANDS = re.compile(r"\s*[1-9]\d?\.\d\d0 ?(m|msnm|m[3³]/[hd]|l/(s|min|h))\s*", re.IGNORECASE)
_MERCURY_COLUMN = re.compile(r"\s*[\d.,]+ ?(in|mm|cm) ?hg\s*", re.IGNORECASE)


def read_text(path: Path, limit: int, notes: list[str]) -> str:
    """The text of a file of at most `limit` bytes."""
    data = read_start(path, limit)
    if len(data) > limit:
        raise InputError(str(path), f"the file is larger than {limit // 1024:,} kB. Check that it is the right one.")
    return decode(data, str(path), notes)


def parse_toml(text: str, place: str) -> Tables:
    """TOML, where a value that can mean only one thing may lack its quotes.

    >>> parse_toml("k = 2,5  # bends", "a.toml")
    {'k': '2,5'}
    """
    if long := re.search(f"(?:{_KEY_PART}){{{MAX_KEY_PARTS}}}", text):
        number = text.count("\n", 0, long.start()) + 1
        problem = f"a key has more than {MAX_KEY_PARTS} dotted parts, which is the limit. Write it as in duty.flow."
        raise InputError(f"{place}, line {number}", problem)
    text = _HEADER.sub(lambda header: header[0].lower(), text)  # so that [[Suction.Pipe]] belongs to [suction]
    if (tables := _try_toml(text)) is not None:
        return tables
    lines = [_with_quotes_mended(line) for line in re.sub("[\xa0\u2009\u202f]", " ", text).split("\n")]
    try:
        return tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        problem, _, where = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", where)
        shown = lines[int(line[1]) - 1].strip()[:60] if line else ""
        if "twice" in problem or "overwrite" in problem:
            cure = "Give each key and section once; each pipe starts with its own [[...pipe]], in double brackets."
        elif "\\" in shown:
            cure = "Write a path with / in place of \\."
        else:
            cure = 'Write each line as [section] or as key = "value".'
        problem = f"this is not valid TOML ({problem[:80]}){f': {shown}' if shown else ''}. {cure}"
        raise InputError(f"{place}, line {line[1]}" if line else place, problem) from None


def _try_toml(text: str) -> Tables | None:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        return None


def _with_quotes_mended(line: str) -> str:
    match = _ASSIGNMENT.fullmatch(line)
    if match is None or _try_toml(line) is not None:
        return line
    straight = re.sub("[‘’]", "'", re.sub("[“”„«»]", '"', line))
    if _try_toml(straight) is not None:
        return straight
    value = match[2].partition("#")[0].strip()
    return f"{match[1]} '{value}'" if re.fullmatch(r"[^\"'\[{][^']*", value) else line


def fold(name: object) -> str:
    """A key without regard to letter case, spaces and hyphens."""
    folded = re.sub(r"[\s\-]+", "_", str(name).strip().casefold())
    return SPELLINGS.get(folded, folded)


def tidy(raw: object, section: str = "", place: str = "") -> Tables:
    """A copy of the tables with every key known and folded, and every repeating section a list."""
    if not isinstance(raw, Mapping):
        first, key = next(iter(SECTIONS[section].items()))
        header = f"[[{section}]]" if section in LISTS else f"[{section}]"
        raise InputError(place or "project", f"this is a section. Write {header} once, then {first} = {sample(key)}.")
    tables: Tables = {}
    for name, value in _folded(raw, place).items():
        inner, here = dotted(section, name), dotted(place, name)
        if is_key(section, name, value):
            tables[name] = _folded(value, here) if isinstance(value, Mapping) else value
        elif name not in subsections(section):
            raise _unknown(section, name, here)
        elif inner in LISTS:
            rows = value if isinstance(value, list | tuple) else [value]
            if len(rows) > LISTS[inner]:
                raise InputError(here, f"there are more than {LISTS[inner]} of these. Merge the like ones.")
            tables[name] = [tidy(row, inner, f"{here}.{number}") for number, row in enumerate(rows, 1)]
        else:
            tables[name] = tidy(value, inner, here)
    return tables


def _folded(table: Mapping[Any, object], place: str) -> Tables:
    folded: Tables = {}
    for name, value in table.items():
        if fold(name) in folded:
            raise InputError(dotted(place, fold(name)), "this key is given twice. Keep one.")
        if value is not None:
            folded[fold(name)] = value
    return folded


def _unknown(section: str, name: str, place: str) -> InputError:
    known = dict.fromkeys([*SECTIONS[section], *subsections(section)])
    hint = key_hint(section, name)
    return InputError(place[:200], f"this key is not known.{hint} Known here: {', '.join(known)}.")


def override(tables: Tables, overrides: Mapping[str, object]) -> None:
    """Set dotted keys in tidy tables. A key displaces its rivals in the file, and an empty value removes it."""
    places = {dotted_key(path): value for path, value in overrides.items()}
    for place in sorted(places, key=lambda place: [part.zfill(9) for part in place.split(".")]):
        path = place.split(".")
        value = places[place] if path[-1] in ("name", "tag", "file") else _parse_override(places[place])
        _set(tables, "", "", path, None if value == "" else value, places)


def dotted_key(path: str) -> str:
    """An override's key, as messages spell it.

    >>> dotted_key("Discharge.Pipe[2].Length")
    'discharge.pipe.2.length'
    """
    return ".".join(fold(part) for part in re.sub(r"\[(\d+)\]", r".\1", path).split("."))


def _set(table: Tables, section: str, place: str, path: list[str], value: object, given: Mapping[str, object]) -> None:
    name, *rest = path
    inner, here = dotted(section, name), dotted(place, name)
    key = SECTIONS[section].get(name)
    if key is None and name not in subsections(section):
        raise _unknown(section, name, ".".join([here, *rest]))
    if not rest:
        table.pop(name, None)
        table.update(tidy({name: value}, section, place))
        for rival in key.rivals if key and value is not None else ():
            if dotted(place, rival) not in given:
                table.pop(rival, None)
    elif inner not in SECTIONS and key is not None:
        if key.kind != "counts" or len(rest) > 1 or not isinstance(table.setdefault(name, {}), dict):
            raise InputError(".".join([here, *rest]), f"{here} has no keys of its own. Set it as in {sample(key)}.")
        table[name][rest[0]] = value or 0
    elif inner in LISTS:
        if not isinstance(table.get(name), list):
            table[name] = []
        _set_row(table[name], inner, rest, value, given)
    else:
        _set(table.setdefault(name, {}), inner, here, rest, value, given)


def _set_row(rows: list[Tables], section: str, path: list[str], value: object, given: Mapping[str, object]) -> None:
    number = int(path[0]) if re.fullmatch("[0-9]{1,4}", path[0]) else 0
    if len(path) < 2 or not 1 <= number <= min(len(rows) + 1, LISTS[section]):
        example = f"{section}.1.{path[-1] if path[-1] in SECTIONS[section] else next(iter(SECTIONS[section]))}"
        problem = f"the project has {len(rows)} of these. Give a number, counted from 1, and a key, as in {example}."
        raise InputError(".".join([section, *path]), problem)
    if number > len(rows):
        rows.append({})
    _set(rows[number - 1], section, f"{section}.{number}", path[1:], value, given)


def _parse_override(value: object) -> object:
    """A list or table typed on a command line, where the shell may have eaten the quotes."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    if text[:1] in "[{\"'" and (parsed := _try_toml(f"value = {text}")) is not None:
        return parsed["value"]
    if text.startswith("[") and text.endswith("]"):
        separator = next((mark for mark in (";", ", ") if mark in text), ",")
        return [item.strip() for item in text[1:-1].split(separator)]
    return text


def read_values(tables: Tables, notes: list[str], section: str = "", place: str = "") -> Tables:
    """Tidy tables with every value read. Doubts about what was meant are added to `notes`."""
    keys, values = SECTIONS[section], {}
    for name, raw in tables.items():
        inner, here = dotted(section, name), dotted(place, name)
        if is_key(section, name, raw):
            values[name] = read_value(keys[name], raw, here)
            if name in ("flow", "length", "altitude") and _POINT_OR_THOUSANDS.fullmatch(str(raw)):
                note = '{place} is "{text}", and its point is read as a decimal point. For thousands, leave it out.'
                notes.append(Text(note, place=here, text=raw))
            if keys[name].kind == "tank pressure" and _MERCURY_COLUMN.fullmatch(str(raw)):
                note = '{place} is "{text}", and is read as above the atmosphere. If it is not, add "vacuum" or "abs".'
                notes.append(Text(note, place=here, text=raw))
            if rival := next((rival for rival in keys[name].rivals if rival != name and rival in tables), None):
                raise InputError(here, f"{name} and {rival} cannot both be given. Keep one.")
        elif inner in LISTS:
            values[name] = [read_values(row, notes, inner, f"{here}.{count}") for count, row in enumerate(raw, 1)]
        elif raw or not any(key.required for key in SECTIONS[inner].values()):
            values[name] = read_values(raw, notes, inner, here)
    for name, key in keys.items():
        if key.required and name not in values:
            raise missing(section, name, place)
    return values


def missing(section: str, name: str, place: str | None = None) -> InputError:
    key = SECTIONS[section][name]
    flag = f', or --flow "{key.example}"' if (section, name) == ("duty", "flow") else ""
    return InputError(dotted(place or section, name), f"this is missing. Give it, as in {name} = {sample(key)}{flag}.")
