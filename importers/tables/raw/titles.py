"""What the lines above a table, or a sheet of particulars, say about its pumps."""

import dataclasses
import re
from collections.abc import Iterable, Sequence

from ....core.units import Unit
from ...languages import words
from ...rows import CONTOUR, CURVE_COLUMNS, VALUES
from ...settings import FACTS, UNITS, is_valid
from ..grids.grid import text_of
from ..headers.headers import UNITS_FOLLOW, ColumnHeader, Match, read_header
from ..headers.labels import find_facts, read_label
from ..headers.numbers import Cell, is_empty, is_number
from ..headers.spellings import unit_of
from ..headers.vocabulary import DIMENSIONS

PER_STAGE = re.compile(rf"(\b{words('per')}[ _]|_per_|/ ?){words('stage')}", re.IGNORECASE)
IMPERIAL = re.compile(r"(?i)\b(imp(erial|\.)?|uk) ?(gal|gpm)")
_REMARKS = {
    "per stage": re.compile(rf"(?i){words('figures')}[\w ]{{0,12}}{PER_STAGE.pattern}"),
    "multiplier": re.compile(r"^[(\[]?[x×] ?10(0+|\^?[-⁻]?\d|[⁻²³]+)[)\]]?$"),
    "imperial": IMPERIAL,
}
_UNITS_IN_BRACKETS = re.compile(rf"[(\[](\w+ {words('in')} [^()\[\]]*)[)\]]")  # "(Q in L/s; H in m)"
_BEFORE_A_UNIT = re.compile(rf"\s(?:{words('with')}|{words('and')})\s(?=\w+ {words('in')} )")
_BOUND = re.compile(r"(?i)m[aá]x|m[ií]n")


@dataclasses.dataclass
class Titles:
    """What the lines above a table say.

    `facts` are texts by column name. `caption` is the last line that said nothing else: perhaps a model's name.
    """

    facts: dict[str, str] = dataclasses.field(default_factory=dict)
    units: dict[str, Unit] = dataclasses.field(default_factory=dict)
    quantity: str | None = None
    caption: str = ""
    remarks: frozenset[str] = frozenset()
    """Keys of `_REMARKS`: what would change the meaning of the figures."""

    @property
    def curve_quantity(self) -> str:
        """What a curve gives if it does not say: the quantity that the titles name, or else the head."""
        return self.quantity if self.quantity in VALUES else "head"

    def fitted(self, header: ColumnHeader) -> ColumnHeader:
        """A header that is only a unit means the titles' quantity if it can: "m" on a sheet of NPSH is no head."""
        fits = self.quantity in VALUES and header.unit and header.unit.dimension in DIMENSIONS[self.quantity]
        return header._replace(name=self.quantity) if fits and header.match == Match.UNIT else header

    def then(self, later: "Titles") -> "Titles":
        """These, changed by what a later title says. A new model's name ends what was said of the one before."""
        renamed = "model" in later.facts or bool(later.caption and "model" not in self.facts)
        kept = {k: v for k, v in self.facts.items() if not renamed or k in ("manufacturer", "speed", "frequency")}
        return Titles(
            kept | later.facts,
            self.units | later.units,
            later.quantity or self.quantity,
            later.caption or self.caption,
            later.remarks | (frozenset() if "model" in later.facts else self.remarks),
        )


def read_titles(rows: Iterable[Sequence[Cell]]) -> Titles:
    """Reads "Model: X", a key and its value in cells side by side, "n = 2900 rpm" and "Head in m".

    >>> read_titles([["Curves at 60 Hz"], ["Model", "CP 600"], ["Impeller diameter", 120.0, "mm"]]).facts
    {'frequency': '60 Hz', 'model': 'CP 600', 'diameter': '120 mm'}
    """
    titles, said = Titles(), dict[str, set[str]]()
    bounds: dict[str, set[str]] = {}
    for row in rows:
        cells = [text_of(cell).lstrip("#/ ")[:300].partition("  #")[0] for cell in row if not is_empty(cell)][:40]
        titles.remarks |= {name for name, pattern in _REMARKS.items() if any(map(pattern.search, cells))}
        while cells:
            facts, used = ({}, 2) if len(cells) > 1 and _unit(cells[0], cells[1], titles) else _pair(cells)
            if not used:
                facts, used = _sentence(cells[0], titles, lone=len(cells) == 1), 1
            is_bound = _BOUND.match(cells[0])
            del cells[:used]
            for name, value in facts.items():
                if is_bound and name == "diameter":
                    bounds.setdefault(name, set()).add(value)
                    continue
                titles.facts.setdefault(name, value)
                said.setdefault(name, set()).add(re.sub(r"[^\d]", "", value))
    if len(titles.units.keys() & VALUES.keys()) > 1:  # a list of units, and no title of one quantity
        titles.quantity = None
    for name in ("speed", "diameter", "stages", "frequency"):
        if len(said.get(name, ())) > 1:
            del titles.facts[name]
    # "Max impeller 219 mm" heads that trim's curve, unless another line gives the impeller that is fitted.
    titles.facts |= {name: values.pop() for name, values in bounds.items() if name not in said and len(values) == 1}
    return titles


def _pair(cells: list[str]) -> tuple[dict[str, str], int]:
    """A key with its value, and perhaps its unit, in the cells after it. Also how many cells that took."""
    header = read_header(cells[0], misspellings=False)
    if len(cells) < 2 or header.name is None or header.match == Match.UNIT:
        return {}, 0
    dimensions = DIMENSIONS[header.name]
    value, spelling, used = cells[1], header.spelling, 2
    if len(cells) > 2 and dimensions:
        if unit_of(cells[1].strip("()[]"), *dimensions) and is_number(cells[2]):
            value, spelling, used = cells[2], cells[1].strip("()[]"), 3
        elif unit_of(cells[2], *dimensions):
            spelling, used = cells[2], 3
    if header.name == "note":
        return {}, 2
    if (beside := read_header(value, misspellings=False)).unit and beside.match <= Match.SYNONYM:
        return {}, 0  # "Model | Q (m3/h)" is the start of a header
    fact = _fact(header.name, value, spelling)
    return fact, used if fact or is_number(value) else 0


def _unit(key: str, spelling: str, titles: Titles) -> bool:
    """Takes the unit from a key and value such as "Flow unit: m3/h", and says whether they were such."""
    name = UNITS.get(read_header(key, misspellings=False).name or "")
    if name and (unit := unit_of(spelling.strip(), *DIMENSIONS[name])):
        titles.units[name] = unit
        return True
    return False


def _fact(name: str, value: str, spelling: str) -> dict[str, str]:
    if spelling and re.fullmatch(r"[\d .,/+-]+", value):
        value = f"{value} {spelling}"
    return {name: value} if name != "origin" and is_valid(name, value) else {}


def _sentence(text: str, titles: Titles, lone: bool) -> dict[str, str]:
    facts: dict[str, str] = {}
    text = _BEFORE_A_UNIT.sub("; ", _UNITS_IN_BRACKETS.sub(r"; \1", UNITS_FOLLOW.sub("", text)))
    for piece in re.split(r"[;|\n]|,\s|\s[–-]\s|\s{2,}|(?<=\]) (?=\w+ ?\[)", text):
        key, value = match.groups() if (match := re.fullmatch(r"([^:=]+)[:=](.+)", piece)) else ("", "")
        if _unit(key, value, titles):
            continue
        header = read_header(key, misspellings=False)
        if header.name and header.match != Match.UNIT and (fact := _fact(header.name, value.strip(), header.spelling)):
            facts |= fact
            continue
        found, rest = find_facts(piece)
        if "diameter" in found and re.search(r"(?i)suc|disch|inlet|outlet|pipe|solid|shaft|bore|DN|\dx\d| x ", piece):
            del found["diameter"]
        facts |= {name: value for name, value in found.items() if name != CONTOUR and name in FACTS}
        _quantity(rest, titles, lone and not key)
    return facts


def _quantity(text: str, titles: Titles, may_name: bool) -> None:
    label = read_label(text)
    if label.name in (*CURVE_COLUMNS, "diameter") and not label.number:
        if label.header.unit:
            titles.units[label.name or ""] = label.header.unit
        if (label.name in CURVE_COLUMNS and label.header.unit) or (label.name in VALUES and not label.words):
            titles.quantity = label.name
    elif may_name and text and len(text) <= 60:
        titles.caption = text
