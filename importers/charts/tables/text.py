"""A page's text as the stuff of tables: its words, parted where cells end, and its rules."""

import dataclasses
import functools
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.numbers import DecimalMark
from ...tables.headers.headers import Match
from ...tables.headers.mentions import mentions, units_in
from ...tables.headers.numbers import Cell, is_empty
from ...tables.layouts.cell_texts import CONVERTED, MOSTLY, bare, figures, is_figure, is_name
from ..axes.gridlines import Gridlines
from ..scene import Box, Scene, Word

SAME_LINE = 0.5
"""The middles of the words of one line are at most so many text heights apart."""
ROW_GAP = 6.5
"""The rows of one table are at most so many text heights apart."""
_LOST_POINT = 0.25  # with its decimal point put back, a figure is within this share of its neighbours
_RULE_REACH = 2.0  # letters between a space and its rule, since its place is reckoned from letters of equal width


def texts_of(words: Sequence[Word | None]) -> list[Cell]:
    return [word.text if word else "" for word in words]


def restored(words: Sequence[Word | None]) -> list[Word | None]:
    """OCR misses small decimal points. In a row that is printed in tenths, 244 between 24.7 and 24.1 is 24.4.

    A figure such as 05 has a zero from the next cell, and is marked as no figure.
    """
    texts = [bare(word.text) if word else "" for word in words]
    whole = np.array([bool(w and w.confidence < 1 and t.isdecimal()) for w, t in zip(words, texts, strict=True)], bool)
    mended = {int(at): f"{texts[at]}?" for at in np.flatnonzero(whole) if re.match(r"0\d", texts[at])}
    places = [at for at, text in enumerate(texts) if re.fullmatch(r"\d+[.,]\d", text)]
    if whole.any() and len(places) >= max(3, whole.sum()):
        values = figures(texts, ".")
        near = np.abs(np.log(values / 10 / np.interp(np.arange(len(values)), places, values[places]))) < _LOST_POINT
        if near[whole].mean(dtype=float) > MOSTLY:
            mended = {int(at): f"{values[at] / 10:.1f}" for at in np.flatnonzero(whole & near)} | mended
    return [dataclasses.replace(w, text=mended[at]) if w and at in mended else w for at, w in enumerate(words)]


def _is_label(text: str) -> bool:
    """Whether a text is a row's label, as "l/min" and "Head m" are, and not the start of a name, as "KM" is."""
    head = " " in text and any(each.name == "head" and each.unit and each.match < Match.UNIT for each in mentions(text))
    return bool(head or units_in([text], "flow")) and (text.endswith(("]", ")")) or not is_name(text))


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
        self.words = [part for word in words if not CONVERTED.fullmatch(word.text) for part in self._parted(word)]
        self._middles = np.array([(word.box.x, word.box.y) for word in self.words]).reshape(-1, 2)

    def figures(self, words: Sequence[Word | None]) -> Floats:
        return figures(texts_of(restored(words)), self.mark)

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
        row = (len(tokens) > 2 or not is_figure(text)) and all(
            is_empty(t) or (is_figure(t) and "/" not in t) for t in tokens
        )
        row &= not (len(tokens) == 3 and tokens.count("/") == 1 and tokens[1] == "/")  # as "0.75 / 1" under "kW / HP"
        prose = sum(token.isalpha() for token in tokens) > 2
        for space in re.finditer(" ", "" if word.angle or prose else text):
            before, after, x = text[start : space.start()], text[space.end() :], box.left + letter * space.end()
            first, last = x - letter / 2 - _RULE_REACH * letter, x - letter / 2 + _RULE_REACH * letter
            ruled = self.cell(first, box.y).right < min(last, box.right - letter / 2)
            ruled = ruled and first > box.left - letter and is_figure(after.split()[0])
            dashed = all(map(is_figure, filter(lambda t: not is_empty(t), tokens))) and is_empty(tokens[-1])
            labelled = re.fullmatch(r"[\d., ]+", after) and (_is_label(before) or (start and is_figure(before)))
            labelled = labelled and not is_figure(text[start:])
            if row or ruled or dashed or labelled:
                part = box._replace(left=box.left + letter * start, right=x - letter)
                yield dataclasses.replace(word, text=before, box=part)
                start = space.end()
        yield dataclasses.replace(word, text=text[start:], box=box._replace(left=box.left + letter * start))
