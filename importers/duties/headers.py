"""Which key of a project a header of an equipment list names, and in which unit."""

import functools
import re
from enum import IntEnum
from typing import NamedTuple

from ...core.errors import InputError, suggest_term
from ...core.names import plain, within_slips
from ...core.quantities import parse_quantity
from ...core.units import find_unit
from ...project.document import dotted_key
from ...project.hints import key_hint
from ...project.keys import SECTIONS, Key, dotted
from ...project.values import DIMENSIONS
from ..languages import word_lists, word_set
from ..languages import words as word_pattern
from ..settings import IGNORE
from ..tables.headers.headers import Match, header_text, name_and_unit, read_header, words_of
from ..tables.headers.spellings import unit_of

FLOW, HEAD, TAG = "duty.flow", "duty.head", "tag"
HEAT, DIFFERENCE = "duty.heat", "duty.temperature_difference"
INLET, OUTLET = "suction_pressure", "discharge_pressure"
"""Pressures at the pump's flanges. They are no keys of a project, whose pressures are those in tanks."""
UNIT = "unit"
"""A column that holds the unit of the one before it."""

_FROM_CATALOGS = {
    "flow": FLOW,
    "head": HEAD,
    "npsha": "duty.npsha",
    "density": "liquid.density",
    "specific_gravity": "liquid.specific_gravity",
    "frequency": "site.frequency",
    "voltage": "site.voltage",
    "model": TAG,
    INLET: INLET,
    OUTLET: OUTLET,
    **dict.fromkeys(("unit", "flow_unit", "head_unit"), UNIT),
}
"""The columns of a catalog that an equipment list has too, with the key that each gives."""

_KEYS = {dotted(section, name): key for section, keys in SECTIONS.items() for name, key in keys.items()}
_KEYS |= {INLET: _KEYS["suction.pressure"], OUTLET: _KEYS["discharge.pressure"], UNIT: _KEYS[TAG]}
_DIMENSIONS = {
    **DIMENSIONS,
    **dict.fromkeys(("fraction", "percent"), ("fraction",)),
    **dict.fromkeys(("text", "flag", "count", "counts", "number", "hours", "years", "sdr", "words"), ()),
}
_DOTTED = re.compile(r"([a-z]+(?:\[\d+\])?(?:\.\w+(?:\[\d+\])?)+)\s*(.*)", re.IGNORECASE)
_LAST_BRACKETS = re.compile(r"(.+?)\s*[(\[](.*)[)\]]")
_NOT_UNITS = re.compile(r"-|–|y ?/ ?n|yes ?/ ?no|no\.?|qty|optional|.*kwh")


class Rank(IntEnum):
    """How surely a header names its key. Where several columns name one key, those of the lowest rank are read."""

    SET = 0
    RATED = 1
    PLAIN = 2
    NORMAL = 3
    LOOSE = 4


class Meaning(NamedTuple):
    """The project key that a header names.

    `unit` is as written, known or not. `each` marks the flow or head of one of several pumps.
    """

    key: str | None = None
    unit: str = ""
    rank: Rank = Rank.PLAIN
    each: bool = False


def key_of(name: str) -> Key | None:
    """The description of a dotted key, which may hold the number of a pipe or the name of a fitting."""
    section, _, last = re.sub(r"\.\d+(?=\.)", "", name).rpartition(".")
    if section in _KEYS and _KEYS[section].kind == "counts":
        return Key("count", "2", "")
    return _KEYS.get(dotted(section, last))


def dimensions(name: str) -> tuple[str, ...]:
    key = key_of(name)
    return _DIMENSIONS.get(key.kind, (key.kind,)) if key else ()


@functools.lru_cache(maxsize=4096)
def known_unit(spelling: str, name: str) -> str | None:
    """A spelling that a project takes for this unit of that key. It keeps whether a pressure is gauge or absolute.

    >>> known_unit("litros por minuto", "duty.flow"), known_unit("bar(a)", "suction.pressure")
    ('L/min', 'bar(a)')
    """
    if not (wanted := dimensions(name)) or (spelling[:1].isdigit() and not find_unit(spelling, *wanted)):
        return None
    try:
        quantity = parse_quantity(f"1 {spelling}", "", *wanted)
    except InputError:
        unit = unit_of(spelling, *wanted)
        return unit.symbol if unit and unit.dimension != "pressure" else None
    return spelling if quantity.reference else quantity.unit.symbol


@functools.lru_cache(maxsize=4096)
def meaning(text: str) -> Meaning:
    """What a header means. A dotted header that starts with a section is taken for a key, known or not.

    >>> [meaning(text)[:2] for text in ("Pumping temp. (°F)", "discharge.pipe.1.length [km]", "Area")]
    [('liquid.temperature', '°F'), ('discharge.pipe.1.length', 'km'), (None, '')]
    """
    if not (text := header_text(text)):
        return Meaning()
    if (match := _DOTTED.fullmatch(text)) and dotted_key(match[1]).partition(".")[0] in SECTIONS:
        unit = match[2].strip(", ")
        return Meaning(dotted_key(match[1]), unit[1:-1] if unit[:1] in "([" else unit, Rank.SET)
    lean, each = re.subn(rf"\b{word_pattern('each_pump')}\b", " ", text.replace("_", " "), flags=re.IGNORECASE)
    text = re.sub(r"[(\[]\s*[)\]]", " ", lean).strip(" ,") if each else text
    found = _by_words(text, loosely=False) or _by_unit(text) or _by_words(text, loosely=True) or Meaning()
    return found._replace(each=bool(each) and found.key in (FLOW, HEAD))


def _by_words(text: str, loosely: bool) -> Meaning | None:
    for name, unit in name_and_unit(text):
        found = _named(name, unit, loosely)
        if found and found.key and (not unit or known_unit(unit, found.key)):
            return found
    if (match := _LAST_BRACKETS.fullmatch(text)) and (found := _named(match[1], "", loosely)) and found.key:
        if _NOT_UNITS.fullmatch(match[2].strip().casefold()) or found.key in (TAG, "name"):
            return found
        if dimensions(found.key) and (found.key == FLOW or not find_unit(match[2])):
            return found._replace(unit=match[2].strip())
    return None


def _by_unit(text: str) -> Meaning | None:
    """A header that is a unit and nothing else."""
    unit = text.strip("()[] ")
    keys = (FLOW, HEAD, "liquid.viscosity", "liquid.density", *(["liquid.temperature"] if len(unit) > 1 else []))
    key = next((key for key in keys if known_unit(unit, key) not in (None, "mm", "in", "cm")), None)
    return Meaning(key, unit, Rank.LOOSE) if key else None


def _phrases(section: str) -> dict[str, str]:
    return {_joined(words_of(phrase)): key for key, phrases in word_lists(section).items() for phrase in phrases}


def _joined(words: tuple[str, ...]) -> str:
    return "".join(word for word in words if word not in word_set("fillers") or word == "pump" == words[0] != words[-1])


_PHRASES, _LAST_RESORT = _phrases("duty_columns"), _phrases("duty_columns_last_resort")
_RATED, _NORMAL = word_set("rated"), word_set("normal")
_QUALIFIERS = word_set("qualifiers") | _RATED | _NORMAL


def _named(name: str, unit: str, loosely: bool) -> Meaning | None:
    words = words_of(name)
    rank = Rank.NORMAL if _NORMAL & set(words) else Rank.RATED if _RATED & set(words) else Rank.PLAIN
    core = tuple(word for word in words if word not in _QUALIFIERS)
    liquid = tuple(word for word in words if word in word_set("liquid") or word in core)
    for form in (words, liquid, core):
        key = _PHRASES.get(_joined(form)) or _PHRASES.get(_joined(form[1:]) if form[:1] == ("pump",) else "")
        if key := key or (_misspelt(_joined(form)) if loosely else None):
            break
    else:
        if _joined(words) in _LAST_RESORT:
            return Meaning(_LAST_RESORT[_joined(words)], unit, Rank.LOOSE)
        key = _from_catalogs(core, unit, loosely)
        rank = Rank.NORMAL if key == TAG else rank
    if key is None or (rank == Rank.RATED and key in ("liquid.temperature", INLET, OUTLET) and "rated" not in words):
        return None  # a design temperature or pressure is the casing's rating
    if key == HEAD and unit and "pressure" in _dimension_of(unit) and not _is_a_rise(core):
        return None
    return Meaning(key, unit, Rank.LOOSE if loosely or _joined(words) in ("model", "size") else rank)


def _from_catalogs(words: tuple[str, ...], unit: str, loosely: bool) -> str | None:
    if _joined(words) in ("discharge", "suction", "inlet", "outlet") and "length" in _dimension_of(unit):
        return None  # a bore or a level
    if len("".join(words)) < 3 and not unit and words not in (("q",), ("h",)):
        return None
    header = read_header(f"{' '.join(words)} [{unit}]" if unit else " ".join(words), misspellings=loosely)
    if not header.name and unit:
        header = read_header(" ".join(words), misspellings=loosely)
    if header.match == Match.UNIT or (header.spelling and not unit):
        return None  # a unit among the words is for another split to find
    return _FROM_CATALOGS.get(header.name or "")


def _dimension_of(unit: str) -> str:
    found = unit_of(unit, "length", "pressure")
    return found.dimension if found else ""


def _is_a_rise(words: tuple[str, ...]) -> bool:
    """A bare "pressure" in a list may as well be that at the discharge, or the casing's."""
    return read_header(" ".join(words)).name == "head" or _joined(words) in _PHRASES


def _misspelt(word: str) -> str | None:
    near = {key for phrase, key in _PHRASES.items() if len(phrase) >= 7 and within_slips(word, phrase, 1)}
    return near.pop() if len(near) == 1 else None


def header_from_setting(setting: str, found: Meaning, place: str) -> Meaning:
    """A column as `--set column.HEADER=...` has it: a key or a header, with or without a unit; a unit; or "ignore"."""
    if setting.casefold() in IGNORE:
        return Meaning(rank=Rank.SET)
    if found.key and known_unit(setting, found.key):
        return found._replace(unit=setting, rank=Rank.SET)
    new = meaning(setting)
    if new.key is None or key_of(new.key) is None:
        raise InputError(place, f'{unknown_key(setting)} Or write "ignore".')
    return new._replace(rank=Rank.SET)


def unit_in(text: str, name: str) -> str:
    """The unit of a key that a header holds, whatever else it says."""
    return next((unit for _, unit in name_and_unit(text) if unit and known_unit(unit, name)), "")


def unknown_key(name: str) -> str:
    place, _, last = name.rpartition(".")
    section = re.sub(r"\.\d+", "", place)
    hint = key_hint(section, last, f"{place}.") if place and section in SECTIONS else suggest_term(name, _KEYS)
    return f'"{name}" is no key of a project.{hint}'


def suspected_key(text: str) -> str | None:
    """The key that an unread header may be about."""
    keys = word_lists("unread_columns")
    return next((key for key in keys if re.search(word_pattern(key, "unread_columns"), plain(text))), None)
