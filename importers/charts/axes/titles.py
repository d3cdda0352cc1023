"""The quantity and unit that the words beside a scale name."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....core.names import plain
from ....core.units import Unit
from ...languages import words
from ...tables.headers.headers import Match, read_header
from ...tables.headers.spellings import unit_of
from ...tables.headers.vocabulary import DIMENSIONS
from ..scene import Word

QUANTITIES = ("flow", "npshr", "input_power", "overall_efficiency", "head", "efficiency", "power")
LENGTH = "length"
"""Stands for head or NPSHr, where a title is only a unit."""
OTHER = "other"
"""A quantity that a catalog does not hold, such as current."""
STAGE_POWER = "stage_power"
MAX_FLOW_TITLE = 40  # characters; longer text that speaks of flow is prose
_MAX_TITLE_WORDS = 16  # no more words of a title are searched for its quantity and unit
_MAX_PHRASE_WORDS = 4  # the longest name of a quantity or a unit that is looked for
_MAX_EXACT_PHRASE = 6  # characters; so short a phrase must be spelt right, since one letter makes it another word

_BY_UNIT = {"flow": "flow", "power": "power", "fraction": "efficiency", "length": LENGTH, "pressure": LENGTH}
_NOT_HELD = ("npsha", "current", "voltage", "torque", "motor_efficiency", "hydraulic_power", "power_factor", "speed")
_PER_STAGE = re.compile(rf"(?i)(/ ?|\b({words('per')}|x) ?)({words('stage')}|stg|st\b)")
_NOT_HEAD = re.compile(words("not_head"))
_TIMES = {symbol: words(name, "units") for symbol, name in (("min", "minute"), ("h", "hour"), ("s", "second"))}
_TIME_BASE = re.compile(rf"(?:\w+ )?({words('per', 'units')} (?:{'|'.join(_TIMES.values())}))")
_VOLUMES = "|".join(words(name, "units") for name in ("gallon", "litre", "cubic_metre"))
_VOLUME = re.compile(rf"(?:(?:u\.? ?s\.?|imp\w*\.?) )?(?:{_VOLUMES})")
_FACTOR = re.compile(
    r"(?i)[x×*·] ?(10⁻?[²³⁴]|10{1,4}|1[ ,.]000)(?![\w⁻]|[-/]\d)"
    r"|\b(10{1,4}(?= ?[x×*])|10⁻?[²³⁴]|1[ ,.]?000(?= ?l/h)"
    r"|(?:(?<=[(\[])|(?<=, )|(?<=in ))(?:1[ ,.]?000|100)(?='?s? ?(?:of )?(?:u\.?s\.? ?)?(?:gpm|gal|m[3³]|l/))) ?[x×*·]?"
    rf"|^(1e[-−]?\d)$|\b(?:({words('hundreds')})|{words('thousands')})\b(?: {words('of', 'units')})?"
)
_MISREAD_FLOWS = (
    (re.compile(r"(?<![A-Za-z.])m[²2*'’\"°ªa]?(?= ?/ ?(h|hr|min)\b)"), "m3"),
    (re.compile(r"(?<=[(\[])(?:rn|nn|[imnrw]{1,2})[²³23*'’\"°ªa?]?(?=/h\b)"), "m3"),
    (re.compile(r"(?<=[(\[])(?:[VU]s|[1Ii|l][/1Il]s|/s)(?=[)\]]|$)"), "l/s"),
    (re.compile(r"(?<![^(\[Q])( ?)[1I|](?=/(min|s|sec|h)\b)"), r"\1l"),
    (re.compile(r"(?<![^(\[ /])V/?(?=(min|s|h)\b)"), "l/"),
    (re.compile(r"\b[1l]mp\b"), "Imp"),
)
"""OCR loses the small 3 of m³, and confuses l, I and 1. No flow is in m/h, and a speed follows a figure."""
_MISREAD_OTHERS = ((re.compile(r"^\[(9[4-6o]|[0o°]/[0o])\]$"), "[%]"),)
"""A blurred per cent sign reads as two figures, and no tick label is in square brackets."""
_IMPERIAL = re.compile(r"(?i)(g\.?p\.?[mh]\.?|gal\S*/\w+) ?[(\[](?:imp\w*|u\.?k)\.?[)\]]")  # as in "GPM (Imp.)"
_BRACKETS = str.maketrans("（）［］〔〕【】／％", "()[][][]/%")
_IDEOGRAPHS = re.compile("[\u3040-\u30ff\u4e00-\u9fff]+")
_UNCLEAR = re.compile(r"[/÷:] ?10{1,4}\b|10⁻")
"""As "kW / 10" is written both for tenths and for tens of kW, the unit is not known."""


class Title(NamedTuple):
    """`name` is "" where nothing was understood. The labels are to be multiplied by `factor`."""

    name: str = ""
    unit: Unit | None = None
    factor: float = 1.0


def read_title(texts: Sequence[str], horizontal: bool) -> Title:
    """What the words of a title say. A horizontal scale can only be of flow.

    >>> title = read_title(["Gesamtförderhöhe / Total dynamic head H", "(m)"], horizontal=False)
    >>> title.name, title.unit.symbol
    ('head', 'm')
    """
    factor = next((_factor(match) for text in texts if (match := _FACTOR.search(text))), 1.0)
    texts = [_IDEOGRAPHS.sub(r" \g<0> ", _FACTOR.sub(" ", text).translate(_BRACKETS)) for text in texts]
    dimensions = ("flow",) if horizontal else ("length", "pressure", "power", "fraction")
    texts = [_in_first_unit(_IMPERIAL.sub(r"Imp \1", text), dimensions) for text in texts]
    for misread, meant in _MISREAD_FLOWS if horizontal else _MISREAD_OTHERS:
        texts = [misread.sub(meant, text) for text in texts]
    phrases = list(dict.fromkeys(phrase for text in texts for phrase in _phrases(text)))
    names = [name for phrase in phrases if (name := _name(phrase))]
    whole = " ".join(texts)
    if "net positive suction" in plain(whole) and "avail" not in plain(whole):
        names.append("npshr")
    if any(text.startswith("/") and time_base(text) for text in texts):
        names.append("flow")
    names = [name for name in names if (name == "flow") == horizontal]
    # "Shaft power" decides over a "P1" in the same title, and "NPSH" over the "head" in its long form.
    name = "npshr" if "npshr" in names else names[0] if names else ""
    units = [unit for phrase in phrases if (unit := _unit(phrase, dimensions))]
    if name in DIMENSIONS and (fitting := [unit for unit in units if unit.dimension in DIMENSIONS[name]]):
        units = fitting
    elif units and name != OTHER:
        name = _BY_UNIT[units[0].dimension]
    if name in ("head", LENGTH) and _NOT_HEAD.search(plain(whole)):
        name = OTHER
    if name in ("power", "input_power") and is_per_stage(whole):
        name = STAGE_POWER if name == "power" else OTHER
    return Title(name, units[0] if units and not any(map(_UNCLEAR.search, texts)) else None, factor)


def _in_first_unit(text: str, dimensions: tuple[str, ...]) -> str:
    """A title without a second unit in brackets, which is that of the tick labels in brackets.

    >>> _in_first_unit("Flow GPM [m³/h]", ("flow",)), _in_first_unit("Flow [m³/h]", ("flow",))
    ('Flow GPM', 'Flow [m³/h]')
    """
    match = re.fullmatch(r"(.*?([^\s(\[]{2,})) ?[(\[]([^()\[\]]+)[)\]]", text.strip())
    first, second = (_unit(match[2], dimensions), _unit(match[3], dimensions)) if match else (None, None)
    return match[1] if match and first and second and first.dimension == second.dimension else text


def may_title(text: str, horizontal: bool) -> bool:
    """Whether a text says anything of a scale. A factor counts only beside a quantity or a unit, or on its own.

    >>> [may_title(text, horizontal=False) for text in ("x 100", "ft x 100", "ZX 100-200", "80 x 100", "gpm x 10")]
    [True, True, False, False, False]
    """
    title = read_title([text], horizontal)
    lone_factor = title.factor != 1 and not re.search(r"\w", _FACTOR.sub("", text))
    return bool(title.name or title.unit or lone_factor)


def _factor(match: re.Match[str]) -> float:
    """The multiplier that a match of `_FACTOR` stands for.

    >>> [_factor(_FACTOR.search(text)) for text in ("x 1.000", "10³ l/h", "1e2", "hundreds of gpm")]
    [1000.0, 1000.0, 100.0, 100.0]
    """
    figure, exponent, hundreds = match[1] or match[2], match[3], match[4]
    if not (figure or exponent):
        return 100.0 if hundreds else 1000.0
    text = exponent or (f"1e{plain(figure[2:])}" if figure[-1] in "²³⁴" else re.sub(r"\D", "", figure))
    return float(text.replace("−", "-"))


def shared_titles(text: str) -> list[Title]:
    """Each quantity of a title that names several for one scale. A unit at the end holds for all that it fits.

    >>> [(title.name, title.unit.symbol) for title in shared_titles("H, NPSH [m]")]
    [('head', 'm'), ('npshr', 'm')]
    """
    titles = [
        read_title([part], horizontal=False) for part in re.split(r"[,;&]| / |(?<=[)\]]) ?[/-]? ?(?=\w)| and ", text)
    ]
    titles = [title for title in titles if title.name in ("head", "efficiency", "power", "npshr")]
    if len({title.name for title in titles}) < 2:
        return []
    last = titles[-1].unit
    return [
        title._replace(unit=title.unit or (last if last and last.dimension in DIMENSIONS[title.name] else None))
        for title in titles
    ]


def is_per_stage(text: str) -> bool:
    return _PER_STAGE.search(plain(text)) is not None


def time_base(text: str) -> str:
    """The unit of time in a title of flow, or "".

    >>> time_base("Q(min)"), time_base("/sec"), time_base("Q")
    ('min', 's', '')
    """
    found = (symbol for symbol, spelt in _TIMES.items() if re.search(rf"[/(] ?({symbol}|{spelt})\b", plain(text)))
    return next(found, "")


def with_time_base(printed: Sequence[Word]) -> list[Word]:
    """Completes each title that is only a volume, such as "U.S. GALLONS".

    Its time may be on the next line, or the scales may share one "FLOW PER MINUTE".
    """
    times = [word for word in printed if (match := _TIME_BASE.match(plain(word.text))) and not match.start(1)]
    bases = {match[1] for word in printed if (match := _TIME_BASE.fullmatch(plain(word.text)))}
    shared = [bases.pop()] if len(bases) == 1 else []

    def completed(word: Word) -> Word:
        box = word.box
        under = [time for time in times if time.box.y > box.y and time.box.gap(box) < word.size]
        if under:
            return dataclasses.replace(word, text=f"{word.text} {under[0].text}", box=box.joined(under[0].box))
        return dataclasses.replace(word, text=" ".join([word.text, *shared]))

    return [completed(word) if _VOLUME.fullmatch(plain(word.text)) else word for word in printed if word not in times]


def _phrases(text: str) -> Iterator[str]:
    """Every run of a few words, the longest first, and before them whatever is in brackets."""
    yield from (found.strip() for found in re.findall(r"[(\[]([^()\[\]]+)[)\]]", text))
    parts = re.sub(
        r"[(\[\]),:=→↑►▲>]| [/–—-] |(?<=[A-Za-z])[–—-](?=[A-Za-z]{2}|[mM]$|[mMlL][3³]?/)|(?<=%)(?=\w)|(?<=\w)(?=%)",
        " ",
        _PER_STAGE.sub(" ", text),
    ).split()[:_MAX_TITLE_WORDS]
    for count in range(_MAX_PHRASE_WORDS, 0, -1):
        yield from (" ".join(parts[start : start + count]) for start in range(len(parts) - count + 1))
    for part in parts:
        if glued := re.fullmatch(r"([QHPη]\w?|NPSH\w?)/(.+)|(Q)\.?(.+/.+)|(H)\.?(m|ft)", part):
            yield from filter(None, glued.groups())


def _name(phrase: str) -> str:
    if re.match(r"(\w+\.)?npsh", plain(phrase)) and read_header(phrase).name != "npsha":
        return "npshr"
    if plain(phrase) in ("p2", "n"):
        return {"p2": "power", "n": ""}[plain(phrase)]
    header = read_header(phrase, misspellings=len(phrase) > _MAX_EXACT_PHRASE)
    if header.match == Match.UNIT or (len(phrase) < 2 and header.name not in QUANTITIES):
        return ""
    if header.name in QUANTITIES:
        return header.name or ""
    return OTHER if header.name in _NOT_HELD else ""


def _unit(phrase: str, dimensions: tuple[str, ...]) -> Unit | None:
    unit = unit_of(phrase, *dimensions)
    if unit is None or unit.symbol in ("fraction", "in", "mm", "cm", "km", "mi", "µm") or phrase in ("'", "PA"):
        return None
    return unit
