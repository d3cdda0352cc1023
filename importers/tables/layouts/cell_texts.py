"""What the cells of a maker's table hold: figures with their footnote marks, and the names of models."""

import difflib
import functools
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats, Strings
from ....core.names import plain
from ....core.numbers import AMBIGUOUS, DecimalMark
from ...languages import words
from ..headers.mentions import mentions
from ..headers.numbers import Cell, is_number, read_cell
from ..headers.spellings import TIMES

MOSTLY = 0.6
"""What holds for this share of the cells of a row or a column holds for it, whatever the others are."""
CONVERTED = re.compile(r"\([\d.,]+ ?(?:m|ft)?\)")
"""A figure in a second unit, as in "43 (163)"."""
_ALIKE = 0.7  # the names of one pump with a single- and a three-phase motor share so much of their letters
_LONGEST_NAME, _NAME_WORDS = 40, 6  # more letters or words than these make a sentence
_BELOW_THOUSANDS = 20  # beside figures that are all smaller, "1.250" has three decimals
_POWER_OF_TEN = re.compile(rf"(?:[(\[]|\b{words('in')} )(?:100+|10\^?[-−]?[23]|'000) ?(?:l|m3|gal|gp)")
_FOOTNOTE = re.compile(r"\s*(\([^\w()]+\)|\(\d\)|(?<!m)⁽?[¹²³⁴⁵][⁾)]?|(?<= )\d\))$|[*†‡•●■▲◆♦]")
_NO_NAME = re.compile(
    r"(?i)(?:[\d\W½¼¾]|x|dn|g|hz|v|ph?|kw|hp|mm|[µμu]f|rpm|bsp|npt|pn|ie(?=[1-5]$)|ip(?= ?[4-6][4-8]$))*"
)


@functools.lru_cache(maxsize=8192)
def bare(text: str) -> str:
    """Without the marks of footnotes and best points or a converted figure, and with a foot's sign spelt out."""
    text = CONVERTED.sub("", text) if re.match(r"[\d.,]+ ?(?:m|ft\.?|')? ?\(", text) else text
    return re.sub(r"(?<=\d)['’′]$", " ft", _FOOTNOTE.sub("", text).strip() or text)


@functools.lru_cache(maxsize=8192)
def is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or (is_number(bare(cell)) and bare(cell)[0] in "0123456789.,½¼¾⅓")


def is_name(text: str) -> bool:
    """Whether a text has letters and digits as a model's name does, and is no supply, size or unit.

    >>> [is_name(text) for text in ("4SD3/12", "P25", "1x230 V", "DN 50", "m3/h", "Model")]
    [True, True, False, False, False, False]
    """
    coded = re.search(r"\d", text) and re.search("[A-Za-zА-я]", text) and not is_figure(text)
    if not coded or len(text) >= _LONGEST_NAME or len(text.split()) >= _NAME_WORDS:
        return False
    rating = _NO_NAME.fullmatch(text) and not re.match(r"(?i)[vpgx]+\W{0,2}\d[\d/-]+|[vpgx]{2,}\W{0,2}\d", text)
    title = ("/h" in text or re.search(r"[(\[](?:m|ft)[)\]]", text)) and any(m.unit for m in mentions(text)[-1:])
    return not rating and not title


def is_scaled(title: str) -> bool:
    """Whether a title has a multiplier.

    >>> [is_scaled(title) for title in ("Q (1000 l/h)", "gpm x 100", "Q (10⁻³ m³/s)", "Head at 100 l/min")]
    [True, True, True, False]
    """
    return bool(TIMES.search(title) or _POWER_OF_TEN.search(plain(title)))


def are_alike(one: str, other: str) -> bool:
    """Whether two names differ by little more than a letter for the motor."""
    one, other = (re.sub(r"[\W_]", "", text.casefold()) for text in (one, other))
    return difflib.SequenceMatcher(None, one, other).ratio() >= _ALIKE


def suffix(*cells: Cell) -> str:
    """The unit that a figure has in its own cell, or that most of several figures have."""
    units = sorted(read_cell(bare(cell), ".")[1] if isinstance(cell, str) else "" for cell in filter(is_figure, cells))
    return units[len(units) // 2] if units else ""


def figures(cells: Sequence[Cell], mark: DecimalMark) -> Floats:
    """The numbers of one row or column, with NaN for other cells."""
    own = [np.nan if not is_figure(cell) else bare(cell) if isinstance(cell, str) else cell for cell in cells]
    clear = [read_cell(cell, ".")[0] for cell in own if isinstance(cell, str) and not AMBIGUOUS.fullmatch(cell)]
    decimals = 0 < max(clear, default=0) < _BELOW_THOUSANDS
    return np.array([read_cell(cell, mark or ("." if ("." in str(cell)) == decimals else ","))[0] for cell in own])


def cells_of(values: Floats) -> Strings:
    """Numbers as cells, which are blank for NaN."""
    return np.array(["" if np.isnan(value) else value for value in values.tolist()], dtype=object)
