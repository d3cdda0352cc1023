"""The figures that a page states, after a key or in passing."""

import dataclasses
import functools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....catalog.pump_types import is_known_type, pump_type
from ....catalog.records import ATTRIBUTES, CURVE_KEYS
from ....core.names import plain
from ...languages import words as vocabulary
from ...settings import is_valid
from ...tables.headers.headers import Match, read_header
from ...tables.headers.labels import find_facts
from ...tables.headers.numbers import is_number, read_cell
from ...tables.headers.spellings import unit_of
from ...tables.headers.vocabulary import DIMENSIONS
from ..keys import diameter_of, speed_of
from ..scene import Word
from .captions import SURE

_COLUMNS = ("manufacturer", "type", "speed", "diameter", "stages", "frequency", "motor", "suction", "discharge")
_KEYS = (
    *("curve_speed", "curve_diameter", "speed", "diameter", "frequency", "motor", "suction", "discharge"),
    *("flow", "head"),
    *("thrust_factor", "rotor_weight", "shaft", "bowl_diameter", "max_shaft_power", "allowable_stretch", "submergence"),
)
_BESIDE, _BELOW, _SECTION = 36, 3.5, 30
"""In heights of the text: how far a value may stand from its key, and a key under the title of its section."""
_SLOWEST = 200
"""In rpm. A smaller figure after the key of a speed is a step or a share."""
_BODY_TYPE = 0.4  # the quantile of a page's sizes of type that is its body text; titles lie above it
_LARGEST_BODY = 1.25  # times the height of a chart's figures; letters with tails are so much higher in the same type
_SAME_COLUMN = 2  # text heights; the keys of a section start this near to the left of its title
_SAME_LINE = 0.6  # text heights; the middles of the words of one line differ by less
_OVERLAP = 0.2  # text heights; the boxes of neighbouring words may overlap so far
_CELLS = 3  # a key is followed by at most a subscript, a figure and a unit
_SHAPE = 3  # characters; two cells that start alike, figures aside, are of one kind
_SUBSCRIPT, _SUBSCRIPT_GAP = 4, 0.5  # a key's subscript has fewer characters, and stands within so many text heights
_ABOVE = 2  # text heights; a speed may stand so far over its unit, and a key over its code
_MIN_KEY, _MAX_KEY_WORDS = 3, 4  # characters and words of a key that is looked up among the tables' headers
_MAX_DIAMETER_NOTE = 45  # characters; a longer text with a diameter is prose, and may speak of anything
_MAX_SYMBOL = 4  # characters; a key this short is a symbol, and no word
_MAX_VALUE = 40  # characters; a longer text after a key is a sentence, and no value
_CHOICE = re.compile(
    r"\b(?:[5-9]\d\d|\d{4}) ?(?:-|–|/|\.\.+|to|or|and|&) ?\d{3,4} ?(?:r|1/|u/|min)"  # 1450/2900 rpm
    r"|\b50 ?(?:hz ?)?[-/&] ?60"  # 50/60 Hz
    r"|[øφ⌀∅] ?[\d.,]+ ?(?:-|–|/|\.\.+|to) ?[\d.,]+ ?(?:mm|in|\"|$)"  # ø 180-220 mm
)


@functools.cache
def said(name: str) -> re.Pattern[str]:
    """Matches the plain words of one list of `[headings]` in the vocabulary."""
    return re.compile(rf"(?<![a-z]){vocabulary(name, 'headings')}(?![a-z])")


class Pair(NamedTuple):
    """A word that may be a key, its plain text without a unit, and the texts that may be its value."""

    word: Word
    key: str
    values: list[Word]


class Text:
    """The horizontal words of a page that were read surely.

    `size` is the usual height of their letters, and no more than that of the chart's `figures`, since a page may have
    no other text than its title.
    """

    def __init__(self, words: Sequence[Word], figures: float = math.inf) -> None:
        self.words = [w for w in words if w.confidence >= SURE and not w.angle and w.text != ":" and w.size > 0]
        self._boxes = np.array([word.box for word in self.words]).reshape(-1, 4).T
        usual = float(np.quantile([word.size for word in self.words] or [1.0], _BODY_TYPE, method="lower"))
        self.size = min(usual, _LARGEST_BODY * figures)
        self.pairs = [pair for word in self.words if (pair := self._pair(word))]
        self._motors = [p.word for p in self.pairs if said("motor_data").fullmatch(p.key) and not self._has_figure(p)]

    def before(self, word: Word) -> Word | None:
        return next(iter(self._in_line(word, word.box.left - self._boxes[2])), None)

    def above(self, word: Word) -> Word | None:
        left, _, right, bottom = self._boxes
        over = (bottom < word.box.top + _OVERLAP * word.size) & (left < word.box.right) & (right > word.box.left)
        return next(iter(self._nearest(over, word.box.top - bottom, _ABOVE * word.size)), None)

    def is_key(self, word: Word) -> bool:
        return (
            word.text.endswith(":")
            or _names(plain(word.text))
            or read_header(word.text, misspellings=False).name is not None
        )

    def is_of_motor(self, word: Word) -> bool:
        boxes = (title.box for title in self._motors if abs(title.box.left - word.box.left) < _SAME_COLUMN * word.size)
        return any(0 < word.box.top - box.top < _SECTION * word.size for box in boxes)

    def _has_figure(self, pair: Pair) -> bool:
        return any(re.search(r"\d", v.text) and v.box.top < pair.word.box.bottom for v in pair.values[:1])

    def _in_line(self, word: Word, gaps: np.ndarray) -> list[Word]:
        in_line = np.abs((self._boxes[1] + self._boxes[3]) / 2 - word.box.y) < _SAME_LINE * word.size
        return self._nearest(in_line & (gaps > -_OVERLAP * word.size), gaps, _BESIDE * word.size)

    def _nearest(self, among: np.ndarray, gaps: np.ndarray, reach: float) -> list[Word]:
        found = sorted(np.flatnonzero(among), key=lambda index: gaps[index])[:_CELLS]
        return [self.words[index] for index in found] if found and gaps[found[0]] < reach else []

    def _pair(self, word: Word) -> Pair | None:
        """A value is in the same word, next on its line, or below, unless more of its kind follow as in a table."""
        key, colon, rest = word.text.replace("：", ":").partition(":")
        key, box = re.sub(r" ?[(\[].*", "", plain(key)).strip(" ."), word.box
        parts = (key, *re.split(r" / |(?<=\w{4})[-/](?=\w{4})", key))  # it may be given in several languages
        key = next((part for part in parts if _names(part) or _fact_of(part)), key)
        inline = None if colon else re.match(r"(\w+(?: [A-Za-z][a-z]+)?)\.? ([^a-z].*)", word.text)
        kinds = ("model", "size", "series")
        if inline and not _names(key) and any(said(kind).fullmatch(plain(inline[1])) for kind in kinds):
            key, rest = plain(inline[1]), inline[2]
        if re.search(r"\d\d", key) or len(key) < 2 or not (_fact_of(key) or _names(key)):
            return None
        if rest.strip():
            return Pair(word, key, [dataclasses.replace(word, text=rest.strip())])
        left, top, right, _ = self._boxes
        under = (top > box.bottom - _OVERLAP * word.size) & (left < box.right) & (right > box.left)
        values = []
        for run in (self._in_line(word, left - box.right), self._nearest(under, top - box.bottom, _BELOW * word.size)):
            shapes = [re.sub(r"[\d.,]+", "0", each.text)[:_SHAPE] for each in run[:2]]
            texts = [each.text.lstrip(":= ") for each in run]
            if len(run) > 1 and shapes[0] == shapes[1] and not (colon and run[0].box.top < box.bottom):
                continue
            adjoins = len(run) > 1 and abs(run[0].box.left - box.right) < _SUBSCRIPT_GAP * word.size
            if adjoins and len(texts[0]) < _SUBSCRIPT:
                del texts[0]  # the key's subscript
            # The unit may have a cell of its own.
            apart = len(texts) > 1 and is_number(texts[0]) != is_number(texts[1])
            joined = [f"{texts[0]} {texts[1]}", f"{texts[1]} {texts[0]}"] if apart and not _names(key) else []
            values += [dataclasses.replace(run[0], text=text) for text in texts[:1] + joined]
            if colon and run:
                break
        if not values and said("speed").fullmatch(key) and (figure := self.above(word)):  # "1750" over "R.P.M."
            values = [figure]
        return Pair(word, key, values)


@functools.lru_cache(maxsize=8192)
def _names(key: str) -> bool:
    return any(said(kind).fullmatch(key) for kind in ("model", "size", "series", "name", "motor_data"))


@functools.lru_cache(maxsize=8192)
def _fact_of(key: str) -> str:
    if name := next((name for name in _KEYS if said(name).fullmatch(key)), ""):
        return name
    key_sized = len(key) >= _MIN_KEY and key.count(" ") < _MAX_KEY_WORDS
    header = read_header(key, misspellings=False) if key_sized else None
    known = header and header.name in _COLUMNS and header.match != Match.UNIT and not said("no_maker").search(key)
    return header.name or "" if header and known else ""


def is_fact_key(text: str) -> bool:
    """Whether a plain word introduces a speed, a nozzle or the like. A symbol such as "DNA" may be a series."""
    spelt_out = len(text) > _MAX_SYMBOL or bool(said("speed").fullmatch(text))
    return spelt_out and _fact_of(text) in ("speed", "frequency", "motor", "suction", "discharge", "stages")


def stated(text: Text) -> dict[str, str]:
    """Facts by column name. One that is given in two ways, or as a choice or a limit, is an empty text."""
    ranks: dict[str, dict[int, set[str]]] = {}
    for name, rank, value in _statements(text):
        ranks.setdefault(name, {}).setdefault(rank, set()).add(value)
    best = {name: own[min(own)] for name, own in ranks.items()}
    return {name: values.pop() if len(values) == 1 else "" for name, values in best.items()}


def _statements(text: Text) -> Iterator[tuple[str, int, str]]:
    """Each fact's name, rank and value: 0 if it is said of the curve, 1 after a key, 2 in passing, 3 as a limit."""
    for word, key, values in text.pairs:
        name = (kind := _fact_of(key)).removeprefix("curve_")
        may_be_motors = kind in ("speed", "manufacturer", "type", "shaft")
        if name and not (may_be_motors and text.is_of_motor(word)):
            unit = re.search(r"[(\[]([^()\[\]]+)[)\]]", word.text.partition(":")[0])
            spelling = unit[1] if unit else "hp" if key.endswith(" hp") else read_header(key).spelling
            texts = (f"{v.text} {spelling}" if re.fullmatch(r"[\d .,/]+", v.text) else v.text for v in values)
            # "Impellers: 5" is a count, and "Impeller: 10528" a part number.
            texts = (each for each in texts if name != "diameter" or not re.fullmatch(r"([12]?\d|\d{4,}) ?", each))
            if value := next(filter(None, (checked(name, each) for each in texts)), ""):
                yield from ((name, int(kind == name), value), (kind, 1, value))
    may_state = re.compile(r"(?i)\d.*(?:hz|r\.?p|min|mm|in|\")|[=øφ⌀∅mM]\.?:? ?\d")
    for word in (word for word in text.words if may_state.search(word.text)):
        own = re.sub(r"(?i)(\d) ?[\[(](rpm|1/min|min-1|min⁻¹|r/min)[\])]", r"\1 \2", word.text)
        own = re.sub(r"(?i)(?<![\d.] )(?<!\d)\br\.?p\.?m\.? ?[:=]? ?(\d{3,4})\b(?![-/])", r"\1 rpm", own)
        facts = find_facts(re.sub(r"[\u3000-\u9fff]", " ", own))[0]
        sign = re.search(rf"(?i)[Øø⌀φΦ∅]|\b(?!d\b|dia){vocabulary('impeller')}\b", own)
        signed = sign and len(own) < _MAX_DIAMETER_NOTE
        for name in facts.keys() & ({"speed", "frequency", "diameter"} if signed else {"speed", "frequency"}):
            before = text.before(word)
            lead = before if before and not re.search(r"\d", before.text) else word
            if name == "frequency" or not text.is_of_motor(lead):
                line = plain(f"{lead.text} {own}")
                bound = said("limit").search(line) or re.search(r"(?:^|[a-z] )min\b(?![-−])|maxim|minim", line)
                yield name, 3 if bound else 2, "" if bound or _CHOICE.search(line) else checked(name, facts[name])


def checked(name: str, text: str) -> str:
    """A fact in one spelling, or nothing if an import would refuse it.

    >>> checked("suction", "DN 50"), checked("motor", "0,55 kW"), checked("stages", "2.5"), checked("speed", "2.900")
    ('50 mm', '0.55 kW', '', '2900 rpm')
    """
    text = text.strip()
    if name == "type":
        return pump_type(text) if is_known_type(text) else ""
    if name not in (*CURVE_KEYS, *ATTRIBUTES, "flow", "head"):
        return text if 1 < len(text) < _MAX_VALUE and not read_header(text).name and not text.endswith(":") else ""
    if name in ("suction", "discharge"):
        text = re.sub(r"(?i)^DN ?(\d{2,})\b.*", r"\1 mm", re.sub(r"(?i)^Rp? ?([\d ½¼¾/]+)\"?$", r"\1 in", text))
        text = re.sub(r"(?i)(\"|inch|in\b) ?[MF]?(NPT|BSP).*", r"\1", text)
    try:
        number, spelling = read_cell(text, "," if re.search(r",(?!\d{3})|^0,", text) else ".")
        unit = unit_of(spelling, *DIMENSIONS[name]) if spelling else None
        if name in ("speed", "diameter") and (unit or not spelling):
            number = speed_of(text) if name == "speed" else number
            value, spelling = (number, "rpm") if name == "speed" else (diameter_of(text, None), spelling)
        else:
            value = unit.to_si(number) if unit else number
    except ValueError:
        return ""
    text = f"{number:g} {unit.symbol if unit and name != 'speed' else spelling}".strip()
    text = f"{value / 1000:g} kW" if unit and unit.dimension == "power" else text
    if name in ("flow", "head"):
        return f"{value:g}" if unit and value > 0 else ""
    faulty = any(bad.any() for bad, _ in (CURVE_KEYS | ATTRIBUTES)[name].faults(np.array([value])))
    sound = is_valid(name, text) and math.isfinite(value) and not faulty and (name != "speed" or value >= _SLOWEST)
    return (f"{number:g} Hz" if name == "frequency" and not spelling else text) if sound else ""
