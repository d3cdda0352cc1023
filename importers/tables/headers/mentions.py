"""The quantities and units in a title that is no plain header, such as a sentence or one in several languages."""

import functools
import re
from collections.abc import Iterable, Sequence

from ....core.names import plain
from ....core.units import Unit
from ...languages import words
from .headers import ColumnHeader, Match, read_header

_LONGEST_TITLE = 200  # characters; more are a paragraph
_LONGEST_PHRASE = 5  # words, as in "US gallons per minute"
_TOKEN = re.compile(r"[\u3040-\u9fff]|[^\s()\[\]（）,;:=\\&|–\u3040-\u9fff-]+")
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\b([QH])(?=m[3³]|l/)", r"\1 "),
        (r"(?i)\bm ?[^\s/]? ?/ ?(?=h|min)", "m3/"),
        (r"\b[I|](?=t?/(?:min|s|h)|p[msh]\b)", "l"),
        (r"\bm[2²]h", "m3/h"),
        (r"(?i)\b(?:l|lt)\.? ?/ ?1['’′]|\bV/?min|\b[lI1]/m[l1]n|\b[lI]{1,2}min\b|(?<=[(\[])/min", "l/min"),
        ("立方米", " m3"),
        ("公?升", " l"),
        ("米|公尺", " m "),
        ("/小?[时時]", "/h "),
        ("/分[钟鐘]?", "/min "),
        ("/秒", "/s "),
    )
]
"""Units as Italians, Chinese and OCR write them."""


@functools.lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[ColumnHeader, ...]:
    """Every quantity and unit that a title names, in its order. Words that mean nothing are passed over.

    >>> [(m.name, m.spelling) for m in mentions("Q = Portata/Delivery (m3/h - I/min) at 20 °C")][-2:]
    [('flow', 'm3/h'), ('flow', 'l/min')]
    """
    text = text[:_LONGEST_TITLE]
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    tokens, found, at = _TOKEN.findall(text), list[ColumnHeader](), 0
    while at < len(tokens):
        for end in range(min(at + _LONGEST_PHRASE, len(tokens)), at, -1):
            phrase = " ".join(tokens[at:end])
            preposition = tokens[end - 1].casefold() == "in" and (end == at + 1 or _is_unit(tokens[end : end + 1]))
            if not preposition and (header := read_header(phrase, misspellings=False)).name:
                found.append(header)
                break
        else:
            found += [each for part in phrase.split("/") if len(part) > 1 and "/" in phrase for each in mentions(part)]
        at = end
    return tuple(m for m in found if not (m.name == "head" and m.match == Match.UNIT and m.spelling in ("cm", "km")))


def _is_unit(tokens: Sequence[str]) -> bool:
    return any(read_header(token, misspellings=False).unit for token in tokens)


def units_in(texts: Iterable[str], name: str) -> list[Unit]:
    """The units of a quantity in some texts. Of "gpm (l/min)" only the first counts, as of "43 (163)".

    >>> [unit.symbol for unit in units_in(["HEAD IN (m)", "Discharge pressure psi"], "head")]
    ['m', 'psi']
    """
    found: list[Unit] = []
    for text in texts:
        forms = (
            [m.unit for m in mentions(form) if m.unit and _quantity(m) == name and m.spelling.casefold() != "in"]
            for form in (re.sub(r"\([^()]*\)", " ", text), text)
        )
        found += next(filter(None, forms), [])
    return list(dict.fromkeys(found))


def _quantity(mention: ColumnHeader) -> str:
    return "head" if mention.name == "discharge_pressure" and mention.unit else mention.name or ""


def quantities(text: str) -> list[str]:
    """Flow and head as a text names them. A depth to water is a head."""
    named = [name for name in map(_quantity, mentions(text)) if name in ("flow", "head")]
    return named or ["head"] * bool(re.search(words("lift"), plain(text)))


def is_part_of_head(text: str) -> bool:
    """Whether a title speaks of a lift, a loss or a pressure, other than in a remark on the whole head.

    >>> is_part_of_head("Friction loss (m)"), is_part_of_head("Total head (m), friction losses not included")
    (True, False)
    """
    return bool(re.search(words("part_of_head"), re.split(words("whole_head"), plain(text))[0]))
