"""A page's text as the stuff of tables: figures, names and ruled cells."""

import dataclasses
import functools
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....core.arrays import Bools, Floats
from ....core.numbers import AMBIGUOUS, DecimalMark
from ...tables.headers.mentions import mentions, units_in
from ...tables.headers.numbers import is_empty, is_number, read_cell
from ..axes.gridlines import Gridlines
from ..scene import Box, Scene, Word

SAME_LINE = 0.5
"""The middles of the words of one line are at most so many text heights apart."""
ROW_GAP = 6.5
"""The rows of one table are at most so many text heights apart."""
SURE_FIGURE, SURE_NAME = 0.75, 0.8
"""A recognised figure needs less confidence than a name, because its row and its column check it."""
MOSTLY = 0.6
"""What holds for this share of the cells of a row or a column holds for it, whatever the others are."""
_LONGEST_NAME, _NAME_WORDS = 40, 6  # more letters or words than these make a sentence
_BELOW_THOUSANDS = 20  # beside figures that are all smaller, "1.250" has three decimals
_LOST_POINT = 0.25  # with its decimal point put back, a figure is within this share of its neighbours
_RULE_REACH = 2.0  # letters between a space and its rule, since its place is reckoned from letters of equal width
_CONVERTED = re.compile(r"\([\d.,]+ ?(?:m|ft)?\)")
_FOOTNOTE = re.compile(r"\s*(\([^\w()]+\)|\(\d\)|⁽?[¹²]⁾?|(?<= )\d\))$|[*†‡•●■▲◆♦]")
_NO_NAME = re.compile(
    r"(?i)(?:[\d\W½¼¾]|x|dn|g|hz|v|ph?|kw|hp|mm|[µμu]f|rpm|bsp|npt|pn|ie(?=[1-5]$)|ip(?= ?[4-6][4-8]$))*"
)


def bare(text: str) -> str:
    """Without the marks of footnotes and best points or a converted figure, and with a foot's sign spelt out."""
    text = _CONVERTED.sub("", text) if re.match(r"[\d.,]+ ?(?:m|ft\.?|')? ?\(", text) else text
    return re.sub(r"(?<=\d)['’′]$", " ft", _FOOTNOTE.sub("", text).strip() or text)


@functools.lru_cache(maxsize=8192)
def is_figure(text: str) -> bool:
    return is_number(bare(text)) and bare(text)[0] in "0123456789.,"


def is_name(text: str) -> bool:
    """Whether a text has letters and digits as a model's name does, and is no supply, size or unit.

    >>> [is_name(text) for text in ("4SD3/12", "P25", "1x230 V", "DN 50", "m3/h", "Model")]
    [True, True, False, False, False, False]
    """
    coded = re.search(r"\d", text) and re.search("[A-Za-zА-я]", text) and not is_figure(text)
    short = len(text) < _LONGEST_NAME and len(text.split()) < _NAME_WORDS
    rating = _NO_NAME.fullmatch(text) and not re.match(r"(?i)[vpgx]+\W{0,2}\d[\d/-]+|[vpgx]{2,}\W{0,2}\d", text)
    return bool(coded and short and not rating) and not ("/h" in text and any(m.unit for m in mentions(text)[-1:]))


def suffix(word: Word | None) -> str:
    """The unit that a figure has in its own cell."""
    return read_cell(bare(word.text), ".")[1] if word and is_figure(word.text) else ""


def figures(cells: Sequence[Word | None], mark: DecimalMark) -> Floats:
    """The numbers of one row or column, with NaN for other cells."""
    texts = [bare(cell.text) if cell and is_figure(cell.text) else "" for cell in cells]
    clear = [read_cell(text, ".")[0] for text in texts if text and not AMBIGUOUS.fullmatch(text)]
    decimals = 0 < max(clear, default=0) < _BELOW_THOUSANDS
    marks: list[DecimalMark] = [mark or ("." if ("." in text) == decimals else ",") for text in texts]
    values = np.array([read_cell(text, own)[0] if text else np.nan for text, own in zip(texts, marks, strict=True)])
    whole = np.array([bool(c and c.confidence < 1 and t.isdigit()) for c, t in zip(cells, texts, strict=True)], bool)
    values[whole & [bool(re.match(r"0\d", text)) for text in texts]] = np.nan  # a zero that ran into the next cell
    return _with_points(values, whole, np.array([bool(re.fullmatch(r"\d+[.,]\d", text)) for text in texts], bool))


def _with_points(values: Floats, whole: Bools, pointed: Bools) -> Floats:
    """OCR misses small decimal points. In a row that is printed in tenths, 244 between 24.7 and 24.1 is 24.4."""
    places = np.flatnonzero(pointed)
    if not whole.any() or len(places) < max(3, whole.sum()):
        return values
    near = np.abs(np.log(values / 10 / np.interp(np.arange(len(values)), places, values[places]))) < _LOST_POINT
    return np.where(whole & near, values / 10, values) if near[whole].mean(dtype=float) > MOSTLY else values


def around(words: Iterable[Word]) -> Box:
    return functools.reduce(Box.joined, (word.box for word in words))


def _levelled(word: Word, turned: Sequence[Word]) -> Word:
    """A figure that stands on end in a narrow header, as if it lay level in a line with its neighbours."""
    beside = [other.box.y for other in turned if other.box.top <= word.box.bottom and other.box.bottom >= word.box.top]
    y = float(np.median(beside))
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
        prose = sum(token.isalpha() for token in tokens) > 2
        for space in re.finditer(" ", "" if word.angle or prose else text):
            before, after, x = text[start : space.start()], text[space.end() :], box.left + letter * space.end()
            first, last = x - letter / 2 - _RULE_REACH * letter, x - letter / 2 + _RULE_REACH * letter
            ruled = self.cell(first, box.y).right < min(last, box.right - letter / 2)
            ruled = ruled and first > box.left - letter and is_figure(after.split()[0])
            dashed = all(map(is_figure, filter(lambda t: not is_empty(t), tokens))) and is_empty(tokens[-1])
            labelled = re.fullmatch(r"[\d., ]+", after) and units_in([before], "flow") and not is_name(before)
            if row or ruled or dashed or labelled:
                part = box._replace(left=box.left + letter * start, right=x - letter)
                yield dataclasses.replace(word, text=before, box=part)
                start = space.end()
        yield dataclasses.replace(word, text=text[start:], box=box._replace(left=box.left + letter * start))
