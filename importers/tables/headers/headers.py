"""Which quantity a header or an axis title names, and in which unit."""

import functools
import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from ....core.names import plain, within_slips
from ....core.units import Unit
from ...languages import word_lists, word_set, words
from ...rows import CURVE_COLUMNS, KEYS
from .spellings import ABSOLUTE, FRACTION, GAUGE, reference_of, unit_of
from .vocabulary import DIMENSIONS, UNIT_MEANINGS

_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*(?:\([^()]*\))?)[)\]}>]")
_FULL_WIDTH = str.maketrans("（）［］", "()[]")
_SHORTER = {word: short for short in ("max", "min") for word in word_set(short)}
_LONGEST, _MAX_WORDS = 120, 8  # characters and words in a header; more make a sentence
UNITS_FOLLOW = re.compile(rf"(?i)^(?:{'|'.join(sorted(word_set('unit')))}) ?[:=] ?")
_AROUND_A_LIST = re.compile(rf"^{words('before_a_list')}|{words('after_a_list')}+$")
_PLURAL = re.compile(rf"(?<=....){words('plural')}$")
_LISTED = (*CURVE_COLUMNS, *KEYS)
_MORE_EXACT = {"input_power": "power", "overall_efficiency": "efficiency", "motor": "power"}


class Match(IntEnum):
    """How a header was recognised. Where two columns claim one meaning, the lower wins."""

    SET = 0
    NAME = 1
    SYNONYM = 2
    PHRASE = 3
    UNIT = 4
    MISSPELT = 5


class ColumnHeader(NamedTuple):
    """The meaning and the unit of a header.

    `name` is a key of `vocabulary.DIMENSIONS`, or None. `spelling` is the unit as written, known or not. `of` is the
    quantity that a column of flows belongs to, where it is one's own.
    """

    name: str | None = None
    unit: Unit | None = None
    spelling: str = ""
    match: Match = Match.PHRASE
    of: str = ""


def header_text(text: str) -> str:
    """The header on one line and without the marks around it, or "" if it is too long for a header."""
    text = " ".join(text.translate(_FULL_WIDTH).split()).strip(":=*# ")
    text = UNITS_FOLLOW.sub("", text) if ":" in text or "=" in text else text
    return text if len(text) <= _LONGEST else ""


def words_of(text: str) -> tuple[str, ...]:
    words = re.findall(r"[^\W_]+", re.sub("[⌀∅Ø]", " ø ", plain(text).replace("ø", " ø ")))
    return tuple(_SHORTER.get(word, word) for word in words)


def _key(words: tuple[str, ...]) -> str:
    """The words as one key of the index. German is often typed with ae, oe and ue, so that e is dropped."""
    return re.sub("(?<=[aou])e(?=[^s])", "", "".join(words))


def _index() -> dict[str, tuple[str, ...]]:
    index: dict[str, dict[str, None]] = {}
    for name in (*word_lists("columns"), *DIMENSIONS):
        for phrase in (name, *word_lists("columns").get(name, ())):
            words = words_of(phrase)
            lean = tuple(word for word in words if word not in word_set("fillers"))
            forms = [words, lean] if len(lean) > 1 else [words]
            forms += [words[::-1]] if len(words) == 2 and {"max", "min"} & set(words) else []
            for form in forms:
                index.setdefault(_key(form), {})[name] = None
    return {key: tuple(sorted(names, key=lambda name: _key(words_of(name)) != key)) for key, names in index.items()}


_INDEX = _index()
_ALL_DIMENSIONS = tuple({dimension: None for dimensions in DIMENSIONS.values() for dimension in dimensions})


@functools.lru_cache(maxsize=8192)
def read_header(text: str, *, misspellings: bool = True) -> ColumnHeader:
    """What a header means.

    >>> [(h.name, h.unit.symbol) for h in map(read_header, ("Förderhöhe H in m", "flow_m3_s", "Eficency (%)"))]
    [('head', 'm'), ('flow', 'm³/s'), ('efficiency', '%')]
    """
    if not (text := header_text(text)):
        return ColumnHeader()
    if header := _bare_unit(text):
        return header
    brackets = _BRACKETS.findall(text)
    # "Speed (%)" and "Flow (t/h)" have a unit, though not one of their quantity: it is no part of the name.
    has_unit = bool(brackets) and re.search(r"%|\w/\w", brackets[-1]) is not None
    for loosely in (False, True)[: 1 + misspellings]:
        for name, spelling in name_and_unit(text):
            header = _with_unit(words_of(name), spelling, loosely)
            if header and (header.unit or not has_unit or not DIMENSIONS[header.name or ""]):
                return header
    if brackets and (header := _unit_first(_BRACKETS.sub(" ", text).strip(), words_of(brackets[-1]))):
        return header
    # A known name before brackets that hold no unit of it.
    if brackets and (known := _with_unit(words_of(_BRACKETS.sub(" ", text)), "", False)):
        return known._replace(spelling=brackets[-1].strip() if DIMENSIONS[known.name or ""] else "")
    return ColumnHeader()


def name_and_unit(text: str) -> Iterator[tuple[str, str]]:
    """The ways to part a header into a name and a unit. No unit comes last, since "H m" is not "Hm"."""
    for match in _BRACKETS.finditer(text):
        yield f"{text[: match.start()]} {text[match.end() :]}", match[1].strip()
    for match in re.finditer(r"[\s_,;:/=–-]+|(?<=[a-z])(?=[A-Z])|(?<=\w)(?=%)", text):
        if match.end() < len(text):
            yield text[: match.start()], text[match.end() :]
    for match in re.finditer(r"\s+", text):
        yield text[match.end() :], text[: match.start()]
    yield text, ""


def _with_unit(words: tuple[str, ...], spelling: str, loosely: bool) -> ColumnHeader | None:
    key = _key(words)
    if spelling and key in word_set("pressure") and (unit := unit_of(spelling, "pressure")):
        return ColumnHeader("head", unit, spelling)
    if spelling and key in word_set("flow") and (unit := unit_of(spelling, "flow")):
        return ColumnHeader("flow", unit, spelling)
    if spelling and not unit_of(spelling, *_ALL_DIMENSIONS):
        return None
    if header := _referred_pressure(words, spelling, loosely):
        return header
    for name in _meanings(words, loosely):
        unit = unit_of(spelling, *DIMENSIONS[name]) if spelling else None
        if unit or not spelling:
            exact = Match.NAME if key == _key(words_of(name)) else Match.SYNONYM if key in _INDEX else Match.PHRASE
            return ColumnHeader(name, unit, spelling, Match.MISSPELT if loosely else exact)
    return None


def _referred_pressure(words: tuple[str, ...], spelling: str, loosely: bool) -> ColumnHeader | None:
    """In "Absolute suction pressure (bar)", the word that belongs to the unit is moved there."""
    said = [word for word in words if re.fullmatch(f"{ABSOLUTE}|{GAUGE}", word)]
    if len(said) != 1 or not spelling or reference_of(spelling):
        return None
    header = _with_unit(tuple(word for word in words if word != said[0]), spelling, loosely)
    if header is None or header.name not in ("suction_pressure", "discharge_pressure"):
        return None
    return header._replace(spelling=f"{spelling} {'abs' if said[0].startswith('a') else 'gauge'}")


def _unit_first(spelling: str, qualifier: tuple[str, ...]) -> ColumnHeader | None:
    """A unit with a remark in brackets: "kW (motor)", "RPM (max)" or "RPM (nominal)". Only rpm names one thing."""
    bare = _bare_unit(spelling)
    if bare is None or bare.name is None or len(spelling) < 2:
        return None
    named = _with_unit(qualifier, spelling, False) or _with_unit((*qualifier, bare.name), spelling, False)
    is_speed = bare.name == "speed" and not {"max", "min"} & {*qualifier} and not re.search(r"\d", "".join(qualifier))
    return named or (bare._replace(match=Match.PHRASE) if is_speed else None)


def _bare_unit(text: str) -> ColumnHeader | None:
    spelling = text.strip("()[]{} ")
    unit = unit_of(spelling, *UNIT_MEANINGS)
    if unit is None or unit is FRACTION:
        return None
    name = "diameter" if unit.symbol in ("mm", "in") else UNIT_MEANINGS[unit.dimension]
    return ColumnHeader(name, unit, spelling, Match.UNIT)


@functools.lru_cache(maxsize=8192)
def _meanings(words: tuple[str, ...], loosely: bool) -> tuple[str, ...]:
    if not words or len(words) > _MAX_WORDS:
        return ()
    lean = tuple(word for word in words if word not in word_set("fillers"))
    for form in (words, lean):
        if found := _INDEX.get(_key(form)) or (loosely and _nearest(_key(form))):
            return found
    # One thing said twice, as in "Caudal Q" or "Flow / Débit".
    for cut in range(1, len(lean)):
        left = _meanings(lean[:cut], loosely)
        right = _meanings(lean[cut:], loosely) if left else ()
        exact = [a for one, other in ((left, right), (right, left)) for a in one if _MORE_EXACT.get(a) in other]
        if common := [name for name in left if name in right] or exact:
            return tuple(common)
    return _as_a_list(_key(lean))


def _as_a_list(key: str) -> tuple[str, ...]:
    """The meanings of a quantity's name in the plural, or with a word such as "values" or "array" after it."""
    stem = _AROUND_A_LIST.sub("", key)
    singular = _PLURAL.sub("", stem)
    for form in (stem, singular, f"{singular}y", f"{singular}e") if singular != stem else (stem,):
        found = tuple(name for name in _INDEX.get(form, ()) if name in _LISTED)
        if found and (len(form) > 1 or form in ("q", "h")):  # "n points" is a count
            return found
    return ()


def _nearest(key: str) -> tuple[str, ...]:
    """The meanings of the known words one slip away, or two in a long word, if they all mean the same."""
    if len(key) < 3 or key in word_set("not_misspelt") or any(letter.isdigit() for letter in key):
        return ()
    for slips in (1, 2)[: 1 + (len(key) >= 8)]:
        near = [
            names
            for known, names in _INDEX.items()
            if len(known) >= 4 + 5 * (slips - 1) and known[0] == key[0] and within_slips(key, known, slips)
            if ("max" in known, "min" in known) == ("max" in key, "min" in key)
        ]
        if near:
            return near[0] if len({names[0] for names in near}) == 1 else ()
    return ()
