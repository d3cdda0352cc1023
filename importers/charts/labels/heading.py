"""The names that the text around a chart offers for its pump, each with points for how likely it is."""

import dataclasses
import functools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....catalog.pump_types import is_known_type
from ....core.names import plain
from ...languages import words as vocabulary
from ...rows import CURVE_COLUMNS
from ...tables.headers.headers import read_header
from ..keys import OPTION, compact, starts
from ..scene import Box, Word
from . import name_weights as weights
from .statements import Text, is_fact_key, said, stated

_SENTENCE = 12
"""A text of more words is prose, which names other models as often as its own."""
_BEFORE, _KEY, _AFTER = (vocabulary(name, "headings") for name in ("before_figure", "other_code", "after_figure"))
_UNIT = r"kw|b?hp|cv|hz|(?:us ?)?gpm|lp[sm]|(?:l|m[3³])/\w+|ft|psi|bar|mm|npt|bsp|awg|"
_UNIT += f"{vocabulary('rpm')}|{vocabulary('stages')}"
_SERIES_OF_STANDARD = r"(?!(?:iso|din|en|hi) ?(?:\d+ ?x ?)?\d{2,3}[-/]\d{3}\b)"  # such a size is a pump's: EN 50-160
_NO_NAME_WORDS = (
    rf"{_SERIES_OF_STANDARD}{_BEFORE}(?:[. ]*| [A-Z][ -]?)\d\S*(?: [A-C]\b)?",  # an explained figure: ISO 9906
    r"\d+ ?x ?\d+ ?mm",  # nozzles: 100 x 80 mm
    r"(?<!\d )(?:G|Rp?)(?: [1-4]| ?[1-4][ /½¼][\d/]*)",  # a thread: Rp 1 1/4
    r"(?:[13] ?[~*x] ?)?(?:\d\d\d[-/])*(?:12|24|48|[1-6]\d[05]) ?v",  # a supply: 3 x 380-415 V
    r"(?<!(?-i:[A-Z]) )\d{6}|\d{7,}",  # an article number: 96501234
    r"[13]~(?=$|,)",  # phases: 3~
    rf"{_KEY}(?:\.? (?:# ?)?|\. ?[A-Z]+|# ?[A-Z]*| [A-Z]-)\d\S*",  # a code after its key: Drawing 4512
    rf"(?:\d )?[\d.,/]+[\"”]?[ -]?[(\[]?(?:{_UNIT}|{_AFTER})",  # a figure with its unit: 1 1/2 HP
    r"[0-3]?\d([-/.])[0-3]?\d\1(?:19|20)\d\d",  # a day: 24.03.2019
    r"(?:[01]?\d[/.])?(?:19[5-9]|20[1-4])\d(?:-\d\d)*",  # a month or a year: 03/2019
)
_NO_NAME_PARTS = (
    rf"(?<![\w./-])(?:{'|'.join(_NO_NAME_WORDS)})(?![\w/-])",  # any of those, unless it is part of a longer code
    r'(?<![\w"/.-])(?<![\d"] x )(?:[\d./]+" ?x ?[\d./]+|(?<= )\d\d?)"(?! ?[-x])',  # nozzles: 2" x 3"
    r"\S+ ?[=≥≤] ?\S+",  # an equation: MEI ≥ 0.4
    r"\S*g\.p\.m\S*",  # the title of a scale, which may have run into its figures
    r"\S*[°©%@]\S*",  # a word with a sign that names lack: 20°C
    r"[Ø⌀φ∅] ?\S+",  # a diameter: Ø 250
    r"\b(?:P[12]|(?-i:[HQ])(?:max|min)?\d?)(?= ?[(\[]|$)",  # a quantity's symbol: P2 [kW]
)
_NO_NAME = re.compile("(?i)" + "|".join(_NO_NAME_PARTS))
_INCHES = r"(\d\d?)(?:\.\d\d?|[- ][1357]/[248]| ?[½¼¾])?"
_NUMBER_OF = re.compile(rf"^\D*\b{_KEY}\W*$")  # as "Curve No." is, over the code that it explains
_VOLTS = re.compile("11[05]|120|2[23]0|380")
_DOCUMENT_CODE = re.compile(r"\d{5}|\d{4}\D\d{4}|\d \d{4}|\d\.\d+\.\d+|^(?:[A-Za-z]|[A-Z][a-z]+ )\d$|^P-\d{3}")
"""As "2.10.4", "TM02 7296", "Section 3" and the tag "P-101" are."""
_BARE = {"model": r"\d{2,5}", "series": r"\d{3,5}", "size": r"0\d{5}", "name": "(?!)"}
"""The plain figures that may be a name after each kind of key."""
_ROUND = 5  # nozzles and impellers in millimetres are multiples of this
_SMALLEST_IMPELLER = 4  # inches; three figures that end in a smaller one are some other dimensions
_MANY_VALUES = 3  # a bare figure is a key's model only if fewer texts than this could be its value
_MAX_SYMBOL = 3  # characters; a first word this short may be a series, though it is also a column's symbol
_SERIES_GAP = 2  # heights of a size's text; its series stands this near before it
_SERIES_TYPE = 3  # heights of the series' text; they must exceed that reach, so that its type is not much smaller
_FEW_TOKENS = 4  # a name without figures is looked for only in a text of fewer words
_SHORTEST_NAME, _SHORTEST_SERIES = 3, 2  # characters; the second holds beside the word "series"


class Name(NamedTuple):
    """A `text` without figures is that of a series."""

    text: str
    points: float
    confidence: float = 1.0


@dataclasses.dataclass(frozen=True)
class Heading:
    """`facts` are texts by column name. The `names` are in falling order of their points."""

    facts: dict[str, str] = dataclasses.field(default_factory=dict)
    names: Sequence[Name] = ()


def read_heading(words: Sequence[Word], frames: Sequence[Box] = (), figures: float = math.inf) -> Heading:
    """`frames` are those of the chart, if there is one, and `figures` is the height of its tick labels."""
    text = Text(words, figures)
    return Heading(stated(text), offered_names(text, frames))


def offered_names(text: Text, frames: Sequence[Box] = ()) -> list[Name]:
    """A size follows its series. A size in inches is the pump's, whatever the key of the series calls that."""
    keyed = list(_keyed(text))
    found = [*(name for _, name in keyed), *_titles(text, frames)]
    codes = [name for kind, name in keyed if kind != "name" and not is_size(name.text)]
    sizes = [name for name in ranked(found) if _is_inch_size(name.text) and name.points >= weights.SURE_NAME]
    if len(sizes) == 1 and codes and not any(re.search(r"\d ?[xX] ?\d", name.text) for name in codes):
        best, size = max(codes, key=lambda name: (name.points, name.text.isdigit())), sizes[0]
        series = re.split(r"(?<=\d)(?: |-(?=[A-Z][a-z]))", first_listed(best.text))[0]
        whole = Name(f"{series} {size.text}", max(best.points, size.points), min(best.confidence, size.confidence))
        return ranked([whole, *(name for name in found if name.text not in (size.text, best.text))])
    series = next((n.text for n in codes if n.points == weights.SERIES or re.fullmatch(r"\d+|\D+", n.text)), "")
    return ranked([n._replace(text=f"{series} {n.text}") if series and is_size(n.text) else n for n in found])


def listed(name: str) -> list[str]:
    """The names that a title lists. Two round figures, as in "F 100/200", are one size.

    >>> listed("IR/MG 50-160"), listed("CDL/CDLF32"), listed("151/152/153"), listed("F 100/200")
    (['IR 50-160', 'MG 50-160'], ['CDL32', 'CDLF32'], ['151', '152', '153'], ['F 100/200'])
    """
    if match := re.fullmatch(r"([A-Z]{2,}(?:/[A-Z]{2,})+)( ?\d.*)", name):
        return [code + match[2] for code in match[1].split("/")]
    match = re.fullmatch(r"(\d{2,}(?:(?:/|,| OR | AND )\d{2,})+)( .*)?", name)
    figures = re.findall(r"\d+", match[1]) if match else []
    one_size = len(figures) == 2 and "/" in name and not any(int(figure) % _ROUND for figure in figures)
    if not match or one_size or len(set(map(len, figures))) > 1:
        return [name]
    return [figure + (match[2] or "") for figure in figures]


def first_listed(name: str) -> str:
    return listed(name)[0]


def ranked(names: Sequence[Name]) -> list[Name]:
    """Each name once, with more points for being printed again."""
    alike: dict[str, list[Name]] = {}
    for name in sorted(names, key=lambda name: -name.points):
        alike.setdefault(compact(name.text), []).append(name)
    best = (
        Name(own[0].text, own[0].points + (weights.REPEATED if own[1:] else 0), max(name.confidence for name in own))
        for own in alike.values()
    )
    return sorted(best, key=lambda name: -name.points)


def _differ(one: str, other: str) -> bool:
    """Whether two names are those of two pumps. With the same figures they are one's, in two materials or supplies.

    >>> _differ("3X 40-160", "40-160/3.0"), _differ("3X 40-160", "40-200/3.0")
    (False, True)
    """
    figures = [re.findall(r"\d+", name) for name in (one, other)]
    goes_on = any(len(own) > 1 and own[-2:] == theirs[:2] for own, theirs in (figures, figures[::-1]))
    return all(figures) and figures[0] != figures[1] and not (goes_on or starts(one, other) or starts(other, one))


def rivals(best: Name, names: Sequence[Name]) -> list[Name]:
    return [name for name in names if name.points > best.points - weights.MARGIN and _differ(name.text, best.text)]


def is_size(name: str) -> bool:
    """Whether a name is only figures, as "65-250" and "4x3-10" are, and so follows that of its series."""
    sizes = re.fullmatch(r"[\d./½¼¾]+(?: ?[-xX/] ?[\d./½¼¾]+)+[A-Z]?|0\d{5}", name)
    return bool(sizes and first_listed(name) == name) or _is_inch_size(name)


def _is_inch_size(name: str) -> bool:
    """Two nozzles and then a larger impeller, as in "3 x 4 x 9B" and "1-1/2x2-6"."""
    match = re.fullmatch(rf"{_INCHES} ?[xX] ?{_INCHES} ?[-xX] ?{_INCHES}[A-Z]{{0,2}}", name)
    return bool(match and int(match[3]) >= max(int(match[1]), int(match[2]), _SMALLEST_IMPELLER))


def _keyed(text: Text) -> Iterator[tuple[str, Name]]:
    """Each name that follows a key, with the kind of that key."""
    for word in text.words:
        if match := re.fullmatch(r"([A-Z]{2,5})[ -](?i:series)", word.text):
            yield "series", Name(match[1], weights.SERIES, word.confidence)
    for word, key, values in text.pairs:
        kind = next((kind for kind in weights.KEYED if said(kind).fullmatch(key)), None)
        if not kind or text.is_of_motor(word):
            continue
        values = sorted(values, key=lambda value: not re.search(r"\d", value.text))  # the next cell may be a key
        for value in values:
            whole = re.split(r", | \(", value.text)[0].strip()
            bare = re.fullmatch(_BARE[kind], whole) and len(values) < _MANY_VALUES
            names = [whole] if bare or (len(listed(whole)) > 1 and " " not in whole) else names_in(whole, keyed=True)
            if names and not is_known_type(whole) and not text.is_key(value):
                part = (
                    not re.search(r"\d", names[0])
                    or (bare and kind != "size" and any(said("size").fullmatch(p.key) for p in text.pairs))
                    or re.fullmatch(r"\d{4}-\d{4}[\d-]*", names[0])  # an article number
                    or ("seri" in key and len(re.findall(r"[\d.]+", names[0])) < 2)
                    or re.fullmatch(r"\d\d? ?[xX] ?\d\d?", names[0])  # only its nozzles
                )
                points = min(weights.KEYED[kind], weights.SERIES if part else math.inf)
                yield kind, Name(names[0], points, value.confidence)
                break


def _titles(text: Text, frames: Sequence[Box]) -> Iterator[Name]:
    """The names that stand without a key, with points for their type, place and form."""
    for word in text.words:
        own, colon, _ = word.text.partition(":")
        tokens = word.text.split()
        names = names_in(word.text) or (_bare_title(word.text) if word.size > weights.LARGER * text.size else ())
        if len(tokens) > _SENTENCE or not names:
            continue
        if len(tokens[0]) > _MAX_SYMBOL and read_header(tokens[0], misspellings=False).name in CURVE_COLUMNS:
            continue
        before = text.before(word)
        key = plain(own if colon else before.text if before and word.size < weights.LARGER * before.size else "")
        titled = bool(said("title").search(plain(word.text)))
        if said("other_code").search(key) or (key.endswith(":") and not said("title").search(key)):
            continue
        if colon and not (said("title").search(key) or re.search(r"\d", own) or word.size > text.size * weights.LARGER):
            continue
        points = min(weights.TYPE_SIZE * math.log2(word.size / text.size), weights.LARGEST_TYPE) + _place(word, frames)
        over = text.above(word)
        numbered = over and word.size < weights.LARGER * over.size and _NUMBER_OF.search(plain(over.text))
        adjoins = before and before.box.gap(word.box) < _SERIES_GAP * word.size < _SERIES_TYPE * before.size
        for name in names:
            if is_size(name) and before and adjoins:
                name = next(iter(names_in(f"{before.text} {name}")), name)  # a series that is set apart
            shape = weights.CODED if re.search(r"\d", re.sub(r'^\d+" ', "", name)) else weights.UNCODED
            shape += weights.DOCUMENT_CODE if numbered or _DOCUMENT_CODE.search(" ".join(name.split()[:2])) else 0
            shape += weights.SIZED if _is_inch_size(name) or _is_inch_size(name.partition(" ")[2]) else 0
            yield Name(name, points + shape + (weights.TITLED if titled or name == word.text else 0), word.confidence)


def _bare_title(text: str) -> tuple[str, ...]:
    """A large word without figures may be a series.

    >>> [_bare_title(text) for text in ("Korvo S", "FN", "1750", "Performance")]
    [('Korvo S',), ('FN',), (), ()]
    """
    tokens = _NO_NAME.sub(" ", text).replace("®", "").replace("™", "").split()
    is_title = re.fullmatch("wl?|c|l", "".join(map(_kind, tokens)))
    return (" ".join(tokens),) if is_title and not is_known_type(tokens[0]) else ()


def _place(word: Word, frames: Sequence[Box]) -> float:
    if any(frame.gap(word.box) < weights.HEADING_REACH * word.size and word.box.y < frame.bottom for frame in frames):
        return weights.AT_CHART
    return weights.UNDER_CHART if frames and word.box.y > max(frame.bottom for frame in frames) else 0.0


@functools.lru_cache(maxsize=8192)
def names_in(text: str, keyed: bool = False) -> tuple[str, ...]:
    """The runs of codes in a text, each with at most one word of maker or series in front.

    >>> names_in("On request SP 5A-5 60 Hz"), names_in("Acme Korvo N D 80-220, n = 1450 rpm")
    (('SP 5A-5',), ('Korvo N D 80-220',))
    """
    if not re.search(r"[A-ZА-Я]|\d ?[-–x×/] ?\d", text):
        return ()
    text = re.sub(r"(?<=[\d½¼¾])x (?=\d)|(?<=[\d½¼¾]) x(?=\d)", "x", text)
    text = re.sub(r"\b([\dA-Z]{1,4}) (?i:series) (?=\d+-\d)", r"\1 ", text)
    text = re.sub(r"(?<=\d) ?[–—] ?(?=\d)", "-", text).replace("×", "x")
    text = re.sub(r"(?<=\d) - (?=\d)|(?<=[A-Z]) - (?=\d+[-/x])", "-", _NO_NAME.sub(" ; ", text))
    apart = rf"({OPTION})|[\u3000-\u9fff\uac00-\ud7af]+|[()\[\]|;:•]|,(?!\d)|™"
    text = re.sub(apart, lambda found: found[1] or " ; ", text.replace("®", ""))
    tokens = [token.rstrip(".") for token in text.split()]
    kinds = "".join(map(_kind, tokens))
    variant = "w?(?:[cld]|xd)*" if keyed else "(?:wd$)?"  # as "Adaptive 487" is
    runs = [*re.finditer(rf"w?[cl]*d(?:[cld]|xd)*{variant}", kinds)]
    if not runs and len(kinds.strip(".")) < _FEW_TOKENS and not said("legal_form").search(plain(text)):
        runs = [*re.finditer(r"w?cl?(?![wc])|w" if keyed else r"w?cl?(?![wc])", kinds)]
    names = (" ".join(tokens[run.start() : run.end()]) for run in runs)
    shortest = _SHORTEST_SERIES if "seri" in text.casefold() else _SHORTEST_NAME
    return tuple(name for name in names if len(name) >= shortest and (re.search("[A-ZА-Я]", name) or _has_sizes(name)))


def _has_sizes(name: str) -> bool:
    """Two figures alone may be a fraction, a pipe or a drawing's dimension, unless one is an impeller's size."""
    figures = re.findall(r"[\d.]+", name)
    metric = re.fullmatch(r"(?:[2-9]\d|[1-3]\d[05])[-/][1-6]\d[05][A-Z.\d]*", name) and not _VOLTS.match(name)  # 65-250
    sized = is_size(name) or len(listed(name)) > 2 or _is_inch_size(re.sub(r"^\d{3,4} ", "", name))  # 3196 2x3-8
    return sized and (len(figures) > 2 or bool(metric))


def _kind(token: str) -> str:
    """A token has a digit (d), or is a short code (c), a letter (l), the x of a size, a word (w), or none of them."""
    if not re.fullmatch(r"[^\W_][\w.,/+~\"-]*", re.sub(OPTION, "", token)):
        return "."
    if re.search(r"\d", token):
        return "." if re.search(r"[^\W\d]{11}", token) else "d"  # words that ran together
    if token == "x":
        return token
    if len(token) == 1:
        return "l" if token.isupper() else "."
    common = said("common").fullmatch(plain(token)) and not re.fullmatch("(?!AT)[A-Z]{2}", token)  # "DE" is a series
    parts = re.split("[-/]", plain(token))  # a key may be given in several languages
    explains = is_fact_key(plain(token)) or any(said(k).fullmatch(plain(token)) for k in ("after_figure", "legal_form"))
    is_key = any(said(kind).fullmatch(part) for kind in ("title", "size") for part in parts)
    if common or token.islower() or is_key or (explains and len(token) >= _SHORTEST_NAME):
        return "."
    return "c" if re.fullmatch(r"[A-ZА-Я]{2,4}[a-z]?|[A-Z]{1,4}(?:[-/][A-Z]+)+", token) else "w"
