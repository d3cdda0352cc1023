"""What the label of a curve says: "Head Ø200", "2900 rpm", "186_1_headxflow", "CP 600 H (m)"."""

import dataclasses
import functools
import re
from collections.abc import Mapping, Sequence

from ....core.errors import InputError, suggest
from ....core.names import plain
from ...languages import word_set, words
from ...rows import CONTOUR, CURVE_COLUMNS, VALUES
from .headers import ColumnHeader, Match, read_header
from .numbers import is_empty, read_cell

_NUMBER = r"[0-9]{1,9}(?:[.,][0-9]{1,17})?"
_START, _END = r"(?<![^\W_])(?<![.,/])", r"(?![^\W_]|/)"
_TRIM = rf"(?:[Øø⌀φΦ∅]|(?:d2(?=[ =:_])|{words('impeller')})\.?)"
_NO_TRIM = r"(?!d ?\d+-\d|\D+\d{5})"  # a name such as "D46-30", and the number of an impeller's drawing
_LENGTH = r"(?:mm|in(?:ch(?:es)?)?|\"|'')"
_FACTS = [
    (name, re.compile(pattern, re.IGNORECASE))
    for name, pattern in (
        ("speed", rf"{_START}(?:n ?[=:] ?)?((?:\d[ .,]\d{{3}}|{_NUMBER})[ _]?{words('rpm')}){_END}"),
        ("speed", rf"{_START}n ?= ?(\d{{3,5}}){_END}"),
        ("frequency", rf"{_START}({_NUMBER} ?hz){_END}"),
        ("stages", rf"{_START}(\d{{1,3}})[ _-]?{words('stages')}{_END}"),
        ("diameter", rf"(?:{_START}|(?=[Øø⌀∅])){_NO_TRIM}{_TRIM}[ _]?[=:]? ?(?!2\b)({_NUMBER}(?: ?{_LENGTH})?){_END}"),
        ("diameter", rf"{_START}((?:\d+[ -]\d+/\d+|{_NUMBER})[ _]?{_LENGTH}){_END}(?: ?{_TRIM}{_END})?"),
        (CONTOUR, rf"{_START}(?:(?:η|eta|eff) ?= ?)?({_NUMBER}) ?%"),
        (CONTOUR, rf"{_START}(?:η|eta|eff) ?= ?({_NUMBER}){_END}"),
    )
]
_AGAINST_FLOW = re.compile(
    rf"(?:[ _-]?(?:x|vs\.?|versus)[ _-]?|[ _/-]){words('flow')}$"
    r"|^(?:q[ _/x-]?(?=[hp]$|eta|npsh)|flow[ _-]?(?:x|vs\.?)[ _-]?)|(?<=^h)q$"
)
_EVERY = word_set("every")
_FIELDS = {
    **dict.fromkeys(("diameter", "speed", "stages", "efficiency"), rf"{_NUMBER} ?(?:mm|in|rpm|%)?|{'|'.join(_EVERY)}"),
    **dict.fromkeys(("curve", "model", "manufacturer"), ".+?"),
}
_MIN_TRIM = 3  # inches; a smaller number counts stages or curves
_MAX_TRIM = 700  # mm; a larger number is more likely a speed
_TRIM_RANGE = 2.5  # one pump's impellers differ by less than this factor


@dataclasses.dataclass(frozen=True)
class Label:
    """What the label of a curve says.

    `facts` are texts by column name, with "" for "all". `number` and `words` are what is left unexplained.
    """

    header: ColumnHeader = dataclasses.field(default_factory=ColumnHeader)
    facts: Mapping[str, str] = dataclasses.field(default_factory=dict)
    number: str = ""
    words: str = ""

    @property
    def name(self) -> str | None:
        return self.header.name

    @property
    def qualifier(self) -> tuple[object, ...]:
        """What tells this curve from others of its quantity. Empty if nothing does."""
        return (*sorted(self.facts.items()), *filter(None, (self.number, self.words)))

    @property
    def taken_facts(self) -> dict[str, str]:
        """The facts, with a loose number taken for a diameter and loose words for a caption."""
        loose = {"diameter": self.number, "caption": self.words}
        return {name: value for name, value in loose.items() if value} | dict(self.facts)


def find_facts(text: str) -> tuple[dict[str, str], str]:
    """The speed, frequency, stages, diameter and contour level that a text gives once, and the rest of the text.

    >>> find_facts("CP 600, n = 3450 rpm, Ø 120")
    ({'speed': '3450 rpm', 'diameter': '120'}, 'CP 600')
    >>> find_facts("η=0.60")[0] == {CONTOUR: "0.60"}
    True
    """
    facts: dict[str, str] = {}
    text = text[:300]
    for name, pattern in _FACTS:
        found = {value.replace("_", " ") for value in pattern.findall(text)}
        if len(found) == 1 and name not in facts:
            facts[name], text = found.pop(), pattern.sub(" ", text)
    return facts, " ".join(re.sub(r"[(\[][\s,;]*[)\]]", " ", text).split()).strip(" ,;:_-–=@")


def read_label(text: str, pattern: str = "") -> Label:
    """Read a label by the `names` pattern where that fits, and otherwise by what its text says.

    >>> label = read_label("186_1_effxflow", "{diameter}_{stages}_{curve}")
    >>> label.name, label.facts
    ('efficiency', {'diameter': '186', 'stages': '1'})
    """
    text = " ".join(text.split())[:200]
    if (header := read_header(text, misspellings=False)).name and (header.unit or not header.spelling):
        return Label(header)
    if pattern and (label := by_pattern(text, pattern)):
        return label
    facts, rest = find_facts(text)
    header, rest = _quantity_in(rest)
    if rest.casefold() in _EVERY or is_empty(rest):
        rest = ""
    return Label(header, facts, *((rest, "") if re.fullmatch(_NUMBER, rest) else ("", rest)))


def read_curve_name(text: str) -> ColumnHeader:
    """A header, or the name of a curve such as "Q-H" or "headxflow"."""
    header = read_header(_AGAINST_FLOW.sub("", plain(text).strip()))
    return header if header.name in VALUES else read_header(text)


def _quantity_in(text: str) -> tuple[ColumnHeader, str]:
    """The quantity named at either end of a text, and the rest."""
    whole = read_curve_name(text)
    if whole.name and (whole.unit or not whole.spelling):
        return whole, ""
    body, unit = match.groups() if (match := re.fullmatch(r"(.*?)\s*([(\[][^()\[\]]*[)\]])", text)) else (text, "")
    cuts = list(re.finditer(r"[\s_:,@–-]+|(?<=[^\W\d_])(?=\d)", body))[:12]
    tries = [(body[: cut.start()], body[cut.end() :]) for cut in reversed(cuts)]
    tries += [(body[cut.end() :], body[: cut.start()]) for cut in cuts if cut[0]]
    for name, rest in [*tries, *([("", body)] if unit else [])]:
        header = read_curve_name(f"{name} {unit}")
        is_sure = header.match != Match.MISSPELT and (header.match == Match.UNIT) != bool(name)
        if header.name in CURVE_COLUMNS and is_sure:
            return header, rest
    return (whole, "") if whole.name else (ColumnHeader(), text)


def by_pattern(text: str, pattern: str) -> Label | None:
    match = compile_pattern(pattern).fullmatch(text[:100])
    if match is None:
        return None
    facts = {name: "" if value.casefold() in _EVERY else value for name, value in match.groupdict().items()}
    header = read_curve_name(facts.pop("curve")) if "curve" in facts else ColumnHeader()
    if "curve" in match.groupdict() and header.name not in CURVE_COLUMNS:
        return None
    if "efficiency" in facts:
        facts[CONTOUR] = facts.pop("efficiency")
    return Label(header, facts)


@functools.lru_cache(maxsize=16)
def compile_pattern(pattern: str) -> re.Pattern[str]:
    """A `names` pattern as a regular expression. `{}` and `*` stand for anything."""
    parts = re.split(r"\{([^{}]*)\}|\*", pattern)
    fields = [field.strip().casefold() if field else "" for field in parts[1::2]]
    for field in filter(None, fields):
        if field not in _FIELDS or fields.count(field) > 1:
            known = ", ".join(f"{{{name}}}" for name in _FIELDS)
            raise InputError(
                "--set names", f"{{{field}}} cannot be used.{suggest(field, _FIELDS)} Use {known}, each once."
            )
    if not any(fields) or fields.count("") > 2:
        raise InputError("--set names", "write a pattern such as {diameter}_{stages}_{curve}, with at most two *.")
    groups = [f"(?P<{field}>{_FIELDS[field]})" if field else ".*?" for field in fields]
    literals = [re.escape(part).replace("_", "[_ ]") for part in parts[::2]]
    return re.compile("".join(a + b for a, b in zip(literals, [*groups, ""], strict=True)), re.IGNORECASE)


def look_like_trims(numbers: Sequence[str]) -> bool:
    """Whether bare numbers could be the diameters of one pump, in mm or inches, and not speeds or stage counts."""
    values = [read_cell(number, ".")[0] for number in numbers]
    return min(values) >= _MIN_TRIM and max(values) < _MAX_TRIM and max(values) <= _TRIM_RANGE * min(values)


def require_trims(numbers: Sequence[str], place: str) -> None:
    """Refuse bare numbers in labels unless they look like the trims of one pump."""
    if numbers and not look_like_trims(numbers):
        raise InputError(
            place,
            f"the curves are labelled {', '.join(list(dict.fromkeys(numbers))[:6])}, with nothing to say "
            'what those are. Give --set "names=*{diameter}*", or the same with {speed}, {stages} or {model}.',
        )
