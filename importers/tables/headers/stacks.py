"""One label from the cells of a header that has several rows."""

from collections.abc import Sequence

from .headers import ColumnHeader, Match, read_header
from .labels import Label, read_label
from .numbers import is_empty
from .spellings import unit_of
from .vocabulary import DIMENSIONS


def read_stack(texts: Sequence[str], pattern: str = "") -> Label:
    """Read the cells of one column's header as one label.

    `texts` run from the top down, and `pattern` is the `names` setting.
    """
    texts = [text for text in dict.fromkeys(texts) if not is_empty(text)]
    if len(texts) <= 1:
        return read_label("".join(texts), pattern)
    joined = " ".join(f"[{text.strip('()[]')}]" if read_header(text).match == Match.UNIT else text for text in texts)
    whole = read_header(joined, misspellings=False)
    if whole.name and whole.unit:
        return Label(whole)
    labels = [read_label(text, pattern) for text in texts]
    facts = {name: value for label in labels for name, value in label.facts.items()}
    number = next((label.number for label in labels if label.number), "")
    words = " ".join(label.words for label in labels if label.words)
    if whole.name and not whole.spelling:
        return Label(whole)
    named = sorted((label.header for label in labels if label.name), key=_precedence)
    for key in [header for header in named if header.name in ("diameter", "speed", "stages", "model")]:
        if key.name == "model" and (words or number) and len(named) > 1:
            facts["model"], words, number = words or number, "", ""
        elif key.name != "model" and number:
            facts[key.name or ""], number = f"{number} {key.spelling}".strip(), ""
        elif key.name not in facts:
            continue
        named.remove(key)
    is_unit = named and words == texts[-1] and _unit_row(named, words)
    return Label(_one_header(named, texts[-1]), facts, number, "" if is_unit else words)


def _precedence(header: ColumnHeader) -> tuple[bool, bool]:
    """A name before a bare unit, and "Q" before the "Diameter" that heads a row of trims above it."""
    return header.match == Match.UNIT, header.name in ("diameter", "speed", "stages", "model")


def _one_header(named: Sequence[ColumnHeader], last: str) -> ColumnHeader:
    """The first name, with the first unit in the stack that fits it."""
    if not named:
        return ColumnHeader()
    first, dimensions = named[0], DIMENSIONS[named[0].name or ""]
    for spelling in (*(header.spelling for header in named), last.strip("()[]")):
        if spelling and (unit := unit_of(spelling, *dimensions)):
            return first._replace(unit=unit, spelling=spelling)
    return first._replace(spelling=named[1].spelling) if len(named) > 1 and dimensions else first


def _unit_row(named: Sequence[ColumnHeader], text: str) -> bool:
    """Whether the text under a name is its unit, or stands where a unit would."""
    dimensions = DIMENSIONS[named[0].name or ""]
    return not dimensions or text[0] in "([" or unit_of(text, *dimensions) is not None
