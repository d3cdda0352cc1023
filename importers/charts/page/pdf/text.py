"""A page's visible characters, put together into words."""

import cmath
import ctypes
import itertools
import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as pdfium

from .....core.arrays import Bools
from ... import limits
from ...scene import Box, Colour, Word
from .ink import Ink
from .objects import Placed, address, moved, page_matrix, paint
from .paths import Covers

_RAISED = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_SYMBOL_FONT = {0xF066: "φ", 0xF046: "Φ", 0xF068: "η", 0xF0C6: "∅", 0xF06A: "φ"}
"""The Symbol font's letters, where a PDF leaves them in the private use area."""
_RINGED = {first + n: f"({n + 1})" for first in (0x2460, 0x2776, 0x2780, 0x278A, 0xF081, 0xF08C) for n in range(10)}
"""Figures in rings and discs, as Unicode and the Wingdings font have them. They tag curves."""
_SPACE, _WORD_GAP = 0.15, 0.62  # ems; a gap between letters that is a space, and one that parts two words
_THIN_SPACE = 0.35  # ems; so narrow a gap may lie inside a number
_BEND = 12  # degrees by which text that follows a curve turns from one letter to the next, at most


class _Letter(NamedTuple):
    """`start`, `end` and `base` are measured along and across the direction of reading. `em` is the font's size."""

    text: str
    box: Box
    angle: int
    start: float
    end: float
    base: float
    em: float
    colour: Colour


def read_words(page: Any, objects: Sequence[Placed], covers: Covers, ink: Ink) -> list[Word]:
    text = page.get_textpage()
    try:
        limits.refuse_beyond(limits.CHARACTERS, text.count_chars(), "characters")
        letters = list(_straightened(_letters(page, text, objects, covers)))
    finally:
        text.close()
    if not letters:
        return []
    inked = ink.of([item for item in objects if item.kind == pdfium.FPDF_PAGEOBJ_TEXT])
    shown = [letter for letter in letters if _has_ink(letter.box, inked, ink.scale)]
    return [_word(run) for run in _runs(shown)]


def _letters(page: Any, text: Any, objects: Sequence[Placed], covers: Covers) -> Iterator[_Letter]:
    orders = {address(item.handle): order for order, item in enumerate(objects)}
    to_page = page_matrix(page)
    matrix, loose, x, y = pdfium.FS_MATRIX(), pdfium.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    for index in range(text.count_chars()):
        code = pdfium.FPDFText_GetUnicode(text, index)
        sign = _SYMBOL_FONT.get(code) or chr(code - 0xF000 if 0xF020 <= code <= 0xF03F else min(code, 0x10FFFF))
        sign = "-" if code in (2, 0xFFFE) else _RINGED.get(code, sign)
        order = orders.get(address(pdfium.FPDFText_GetTextObject(text, index)))
        if sign.isspace() or order is None or unicodedata.category(sign[0])[0] == "C":
            continue
        left, bottom, right, top = text.get_charbox(index)
        box = Box.around(moved(np.array([[left, bottom], [right, top]]), to_page))
        item = objects[order]
        if not item.clip.holds(box.x, box.y) or covers.hide(order, np.array([[box.x, box.y]]))[0]:
            continue
        if pdfium.FPDFTextObj_GetTextRenderMode(item.handle) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE:
            continue
        pdfium.FPDFText_GetMatrix(text, index, matrix)
        pdfium.FPDFText_GetCharOrigin(text, index, x, y)
        pdfium.FPDFText_GetLooseCharBox(text, index, loose)
        along, up = np.array([[matrix.a, matrix.b], [matrix.c, matrix.d]]) @ to_page[:2, :2]
        angle = round(math.degrees(math.atan2(-along[1], along[0])))
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        em = abs(pdfium.FPDFText_GetFontSize(text, index) * float(up @ [sin, cos]))
        spots = moved(np.array([[x.value, y.value], [loose.left, loose.top], [loose.right, loose.bottom]]), to_page)
        start, *corners = (spots @ [cos, -sin]).tolist()
        end = max(corners) if angle % 90 == 0 else start + 2 * ((box.x * cos - box.y * sin) - start)
        colour, _ = paint(pdfium.FPDFPageObj_GetFillColor, item.handle)
        if em > 0:
            yield _Letter(sign, box, angle, start, end, float(spots[0] @ [sin, cos]), em, colour)


def _straightened(letters: Iterable[_Letter]) -> Iterator[_Letter]:
    """Letters that were set one after the other along a curve, as if they went on in the direction of the first."""
    before = placed = None
    for letter in letters:
        moved_on = letter
        if (
            before
            and placed
            and abs(letter.angle - before.angle) <= _BEND
            and (letter.angle, before.angle) != (placed.angle,) * 2
        ):
            origin = complex(letter.start, letter.base) * cmath.rect(1, math.radians(before.angle - letter.angle))
            step = origin - complex(before.end, before.base)
            if abs(step.real) < _WORD_GAP * letter.em and abs(step.imag) < 0.2 * letter.em:
                start = placed.end + step.real
                end = start + letter.end - letter.start
                moved_on = letter._replace(angle=placed.angle, start=start, end=end, base=placed.base)
        before, placed = letter, moved_on
        yield placed


def _has_ink(box: Box, inked: Bools, scale: float) -> bool:
    left, top, right, bottom = (max(int(side * scale), 0) for side in box.grown(0.5 / scale))
    # A point or a hyphen can lie wholly on a black grid line, and a number must not lose it.
    return min(box.width, box.height) * scale < 2.5 or bool(inked[top : bottom + 1, left : right + 1].any())


def _runs(letters: list[_Letter]) -> list[list[_Letter]]:
    """Letters that follow each other on one line, in whatever order they were painted."""
    runs: list[list[_Letter]] = []
    open_runs: list[list[_Letter]] = []
    for letter in sorted(letters, key=lambda letter: (letter.angle, letter.start)):
        open_runs = [r for r in open_runs if r[0].angle == letter.angle and letter.start - r[-1].end < 2 * r[0].em]
        run = min((run for run in open_runs if _follows(run, letter)), key=lambda run: _step(run, letter), default=None)
        if run is None:
            runs.append([letter])
            open_runs.append(runs[-1])
        elif not _repeats(run[-1], letter):
            run.append(letter)
    return [part for run in runs for part in _numbers_apart(run)]


def _repeats(before: _Letter, letter: _Letter) -> bool:
    """Bold type may be made by printing twice. The two letters of the ligature "ff" share their place too."""
    ligature = letter.text == "f" and letter.start == before.start
    return letter.text == before.text and letter.start - before.start <= 0.12 * letter.em and not ligature


def _step(run: list[_Letter], letter: _Letter) -> float:
    return abs(letter.base - run[0].base)


def _follows(run: list[_Letter], letter: _Letter) -> bool:
    em = max(run[0].em, letter.em)
    resized = min(run[0].em, letter.em) < 0.9 * em
    overlaps = letter.start < run[-1].end - 0.3 * em and letter.text != run[-1].text
    if min(run[0].em, letter.em) < 0.35 * em:
        return False  # a watermark
    if overlaps and letter.text.isdigit() and run[-1].text.isdigit():
        return False  # one text printed over another
    if resized and run[-1].text.isdigit() and letter.text.isdigit() and _spaced(run[-1], letter):
        return False  # a curve's label that ends next to a tick label
    return _step(run, letter) < (0.55 if resized else 0.2) * em and letter.start - run[-1].end < _WORD_GAP * em


def _spaced(before: _Letter, after: _Letter, tracking: float = 0.0) -> bool:
    return after.start - before.end - tracking > _SPACE * max(before.em, after.em)


def _tracking(run: list[_Letter]) -> float:
    """The gap that a title in spaced type has between all its letters."""
    gaps = [b.start - a.end for a, b in itertools.pairwise(run) if a.text.isalpha() and b.text.isalpha()]
    return max(sorted(gaps)[len(gaps) // 4], 0.0) if len(gaps) >= 3 else 0.0


def _numbers_apart(run: list[_Letter]) -> list[list[_Letter]]:
    """Crowded tick labels and percentages are words of their own. A space inside "1 000" or "1 1/2" parts nothing."""
    parts = [[run[0]]]
    for before, letter in itertools.pairwise(run):
        if _spaced(before, letter) and letter.text.isdigit():
            parts.append([])
        parts[-1].append(letter)
    texts = ["".join(letter.text for letter in part) for part in parts]
    if not all(text.strip("0123456789.,%-−") == "" for text in texts):
        return [run]
    thousands = len(texts) == 2 and len(texts[0]) < 3 and len(texts[1]) == 3 and "".join(texts).isdigit()
    kerned = len(texts) == 2 and texts[0].isdigit() and not texts[1].strip("0")  # no label of 0 follows a larger one
    whole = (thousands or kerned) and parts[1][0].start - parts[0][-1].end < _THIN_SPACE * run[0].em
    if whole and kerned and not thousands:
        return [[*parts[0][:-1], parts[0][-1]._replace(end=parts[1][0].start), *parts[1]]]
    return [run] if whole else parts


def _word(run: list[_Letter]) -> Word:
    main = max(run, key=lambda letter: round(letter.em, 1))
    text, box, tracking = "", None, _tracking(run)
    for before, letter in zip([None, *run], run, strict=False):
        raised = letter.em < 0.9 * main.em and main.base - letter.base > 0.15 * main.em
        text += " " if before and _spaced(before, letter, tracking) and not raised else ""
        text += letter.text.translate(_RAISED) if raised else letter.text
        # Commas and exponents would pull the box's middle away from that of the digits.
        across = letter.text in ",;" or raised
        grown = letter.box._replace(top=main.box.y, bottom=main.box.y) if across and not letter.angle else letter.box
        box = box.joined(grown) if box else grown
    return Word(unicodedata.normalize("NFC", text), box or main.box, float(main.angle), main.colour)
