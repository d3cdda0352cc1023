"""A page's text as the stuff of tables: figures, names, the quantities that headers mention, and ruled cells."""

import dataclasses
import functools
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....core.arrays import Bools, Floats
from ....core.numbers import AMBIGUOUS, DecimalMark
from ....core.units import Unit
from ...tables.headers.headers import ColumnHeader, Match, read_header
from ...tables.headers.numbers import is_empty, is_number, read_cell
from ..axes.gridlines import Gridlines
from ..scene import Box, Scene, Word

SAME_LINE = 0.5
"""The middles of the words of one line are at most so many text heights apart."""
ROW_GAP = 6.5
"""The rows of one table are at most so many text heights apart."""
_LONGEST_PHRASE = 5  # words, as in "US gallons per minute"
_BELOW_THOUSANDS = 20  # beside figures that are all smaller, "1.250" has three decimals
_LOST_POINT = 0.25  # with its decimal point put back, a figure is within this share of its neighbours
_TOKEN = re.compile(r"[\u3040-\u9fff]|[^\s()\[\]（）,;:=\\&|–\u3040-\u9fff-]+")
_CONVERTED = re.compile(r"\([\d.,]+ ?(?:m|ft)?\)")
_FOOTNOTE = re.compile(r"\s*(\([^\w()]+\)|\(\d\)|⁽?[¹²]⁾?|(?<= )\d\))$|[*†‡•●■▲◆♦]")
_NO_NAME = re.compile(
    r"(?i)(?:[\d\W½¼¾]|x|dn|g|hz|v|ph?|kw|hp|mm|[µμu]f|rpm|bsp|npt|pn|ie(?=[1-5]$)|ip(?= ?[4-6][4-8]$))*"
)


def bare(text: str) -> str:
    """Without the marks of footnotes and best points or a converted figure, and with a foot's sign spelt out."""
    text = _CONVERTED.sub("", text) if re.match(r"[\d.,]+ ?(?:m|ft|')? ?\(", text) else text
    return re.sub(r"(?<=\d)['’′]$", " ft", _FOOTNOTE.sub("", text).strip() or text)


@functools.lru_cache(maxsize=8192)
def is_figure(text: str) -> bool:
    return is_number(bare(text)) and bare(text)[0] in "0123456789.,"


def is_name(text: str) -> bool:
    """Whether a text has letters and digits as a model's name does, and is no supply, size or unit.

    >>> [is_name(text) for text in ("4SD3/12", "P25", "1x230 V", "DN 50", "m3/h", "Model")]
    [True, True, False, False, False, False]
    """
    coded = re.search(r"\d", text) and re.search("[A-Za-z]", text) and len(text) < 40 and len(text.split()) < 6
    rating = _NO_NAME.fullmatch(text) and not re.match(r"(?i)[vpgx]+\W{0,2}\d[\d/-]+|[vpgx]{2,}\W{0,2}\d", text)
    return (
        bool(coded)
        and not rating
        and not is_figure(text)
        and not any(m.unit for m in mentions(text)[-1:] if "/h" in text)
    )


def figures(cells: Sequence[Word | None], mark: DecimalMark) -> Floats:
    """The numbers of one row or column, with NaN for other cells."""
    texts = [bare(cell.text) if cell and is_figure(cell.text) else "" for cell in cells]
    clear = [read_cell(text, ".")[0] for text in texts if text and not AMBIGUOUS.fullmatch(text)]
    decimals = 0 < max(clear, default=0) < _BELOW_THOUSANDS
    marks: list[DecimalMark] = [mark or ("." if ("." in text) == decimals else ",") for text in texts]
    values = np.array([read_cell(text, own)[0] if text else np.nan for text, own in zip(texts, marks, strict=True)])
    whole = np.array([bool(c and c.confidence < 1 and t.isdigit()) for c, t in zip(cells, texts, strict=True)], bool)
    return _with_points(values, whole, np.array([bool(re.fullmatch(r"\d+[.,]\d", text)) for text in texts], bool))


def _with_points(values: Floats, whole: Bools, pointed: Bools) -> Floats:
    """OCR misses small decimal points. In a row that is printed in tenths, 244 between 24.7 and 24.1 is 24.4."""
    places = np.flatnonzero(pointed)
    if not whole.any() or len(places) < max(3, whole.sum()):
        return values
    near = np.abs(np.log(values / 10 / np.interp(np.arange(len(values)), places, values[places]))) < _LOST_POINT
    return np.where(whole & near, values / 10, values) if near[whole].mean(dtype=float) > 0.6 else values


def last_digit(values: Floats) -> float:
    """What one step in the last digit of some figures is worth."""
    given = values[np.isfinite(values)]
    return next((step for step in (1, 0.1, 0.01) if np.allclose(given / step, np.round(given / step))), 0.001)


@functools.lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[ColumnHeader, ...]:
    """Every quantity and unit that a title names, in its order. Words that mean nothing are passed over.

    >>> [(m.name, m.spelling) for m in mentions("Q = Portata/Delivery (m3/h - I/min) at 20 °C")][-2:]
    [('flow', 'm3/h'), ('flow', 'l/min')]
    """
    text = re.sub(r"\b[I|]/(?=min|s|h)", "l/", re.sub(r"(?i)\bm ?[^\s/]? ?/ ?(?=h|min)", "m3/", text[:200]))
    text = re.sub(r"(?i)\b(?:l|lt)\.? ?/ ?1['’′]|\bV/?min|\b[lI1]/m[l1]n", "l/min", re.sub(r"\bm[2²]h", "m3/h", text))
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
    """The units of a quantity in some texts. Of "gpm (l/min)" only the first counts, as of "43 (163)"."""
    found: list[Unit] = []
    for text in texts:
        forms = (mentions(form) for form in (re.sub(r"\([^()]*\)", " ", text), text))
        found += next(filter(None, ([m.unit for m in form if m.name == name and m.unit] for form in forms)), [])
    return list(dict.fromkeys(found))


def around(words: Iterable[Word]) -> Box:
    return functools.reduce(Box.joined, (word.box for word in words))


def _levelled(word: Word, turned: Sequence[Word]) -> Word:
    """A figure that stands on end in a narrow header, as if it lay level in a line with its neighbours."""
    y = float(
        np.median(
            [other.box.y for other in turned if other.box.top < word.box.bottom and other.box.bottom > word.box.top]
            or [0]
        )
    )
    return dataclasses.replace(word, angle=0.0, box=word.box._replace(top=y - word.size / 2, bottom=y + word.size / 2))


class PageText:
    """The words outside a page's charts, parted where a cell ends, and the lines that rule them."""

    def __init__(self, scene: Scene, words: Sequence[Word], mark: DecimalMark) -> None:
        self.mark, self.size, self.rules = mark, scene.text_size, Gridlines.of(scene, scene.text_size)
        turned = [word for word in words if word.angle % 180 == 90 and is_figure(word.text)]
        words = [_levelled(word, turned) if word.angle and word in turned else word for word in words]
        self.words = [part for word in words if not _CONVERTED.fullmatch(word.text) for part in self._parted(word)]
        self._middles = np.array([(word.box.x, word.box.y) for word in self.words]).reshape(-1, 2)

    def within(self, left: float, top: float, right: float, bottom: float) -> list[Word]:
        inside = ((self._middles >= (left, top)) & (self._middles <= (right, bottom))).all(axis=1)
        return [self.words[at] for at in np.flatnonzero(inside)]

    def cell(self, x: float, y: float) -> Box:
        """The rules next to a place on its four sides. A side without one is infinitely far."""
        sides = []
        for rules, along, across in ((self.rules.vertical, y, x), (self.rules.horizontal, x, y)):
            places = rules.place[rules.spanning(along, along, 0)]
            sides += [places[places < across].max(initial=-np.inf), places[places >= across].min(initial=np.inf)]
        return Box(sides[0], sides[2], sides[1], sides[3])

    def _parted(self, word: Word) -> Iterator[Word]:
        """Close cells come as one word. It is cut at a space by a rule, between figures, and after a unit."""
        box, text, start = word.box, word.text, 0
        letter = box.width / max(len(text), 1)
        tokens = text.split()
        row = len(tokens) > 2 and all(is_empty(t) or (is_figure(t) and "/" not in t) for t in tokens)
        for space in re.finditer(" ", "" if word.angle or self._is_prose(tokens) else text):
            before, after, x = text[start : space.start()], text[space.end() :], box.left + letter * space.end()
            ruled = self.cell(x - 2.5 * letter, box.y).right < min(x + 1.5 * letter, box.right - letter / 2)
            ruled = ruled and x - 2.5 * letter > box.left - letter and is_figure(after.split()[0])
            dashed = all(map(is_figure, filter(lambda t: not is_empty(t), tokens))) and is_empty(tokens[-1])
            labelled = re.fullmatch(r"[\d., ]+", after) and units_in([before], "flow") and not is_name(before)
            if row or ruled or dashed or labelled:
                part = box._replace(left=box.left + letter * start, right=x - letter)
                yield dataclasses.replace(word, text=before, box=part)
                start = space.end()
        yield dataclasses.replace(word, text=text[start:], box=box._replace(left=box.left + letter * start))

    @staticmethod
    def _is_prose(tokens: list[str]) -> bool:
        return sum(token.isalpha() for token in tokens) > 2 or not all(tokens)
