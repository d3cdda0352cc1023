"""Finds the tables in a picture and reads them cell by cell, since close figures run together when read by lines."""

import itertools
import re
from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ....tables.headers.mentions import quantities
from ...scene import Box, Scene, Stroke, Word, text_lines
from . import ocr
from .ink import Mask, grown, opaque, opened, slant
from .readings import DOUBTFUL, MARGIN, SMALLEST_TEXT, SURE
from .spelling import FIGURE
from .survey import SIGN_SHAPE, lying_and_standing

SIDES = (1400, 2400)  # pixels; the longer side of the picture that is worked on
MAX_CELLS = 3000
_STROKE = 11  # pixels; anything thicker is a fill and no letter, and a narrower gap in a fill is a rule
_LARGE_PRINT, _USUAL_PRINT = 17, 14  # pixels; larger letters in bold would pass for fills, so they are shrunk
_RULE_GAP, _SURE_RULE = 7, 61  # pixels around a rule within which another ends on it, and a length that no letter has
_DARK_FILL, _INK, _FAINT_INK = 135, 60, 22  # grey levels; a fill is darker, and print and rules stand out by so much
_SIDEWAYS = 2, 20  # a table lies on its side if so many times as many signs do as stand, and at least so many
# In text heights:
_HORIZONTAL_RULE, _VERTICAL_RULE, _SHORT_RULE = 5, 2.2, 1.2  # the strokes of letters are shorter
_CELL_HEIGHTS, _TALLEST_SIGN = (0.45, 3), 2.5  # lower ink is a dash or a speck, and higher ink a drawing
_LINE_LENGTH, _LINE_WIDTH = 1.5, 0.28  # ink that is longer, and thinner on average, is a piece of a curve
_SPACE, _ROW_GAP, _COLUMN_GAP = 0.7, 5.5, 9.0  # within a cell, between rows, and between columns
_NARROW_CELL = 4.0  # between two rules, this leaves room for one figure only
_IN_ROW, _IN_COLUMN, _SAME_SIZE = 0.5, 0.8, 0.35  # cells in line differ by less in y, in x and in height
_NEAR_RULE = 1.5  # a rule that is farther from its cells belongs to something else

_FEWEST_IN_ROW, _FEWEST_CELLS = 4, 8  # fewer cells line up by chance
_OWN_RULE = 0.25  # of a table's vertical rule lies among its cells; the grid of a chart over it only touches them
_GRIDLINES = 4  # so many lines that pass right through a block of cells are no borders around it
_SAMPLE = 12  # cells that are read first, so that little time is lost on what is no table
_READ_SHARE = 0.7  # of a table's ink, apart from its rules, is legible text; in a chart most is curves
_FIGURE_SHARE, _MOST_SCALES = 0.3, 5  # more of a table's cells are figures, and a chart has no more scales in a stack
_RIGHT_WAY_UP = 0.75  # of a table's cells are read plainly; upside down, only the likes of 0, 6, 8 and 9 are
_SLASH = 0.22  # a stroke that leans more than an italic 1 marks a blank cell
_FULL_HEIGHT = 0.65  # of a cell's height; a blot that is higher is a sign, and no point or dash
_TITLE = re.compile(r"[A-Za-z]{4}|[HQ] ?[(\[]|m.?/h|l/[ms]")
_LOOK_ALIKE = re.compile("(?<=[A-Z])O(?=[A-Z])|(?<![A-Za-z])1(?![A-Za-z]|$)")
"""In a name, these share their probability with a zero or an I, which would hardly stand there."""
_LIKELIEST, _BORNE_OUT = 0.6, 0.85  # the probability of such a sign, and the confidence that its neighbours give it
_RUN_TOGETHER = re.compile(r"(?:\S{1,5} ?)?\d[\d., ]{3,}")  # figures, perhaps after their unit
_DIGITS = str.maketrans("OoIl|", "00111")

Boxes = NDArray[np.int64]  # left, top, right and bottom of each


def read_cells(image: Image.Image) -> tuple[Scene, Image.Image]:
    """The words and rules of a picture's tables, and the picture without them. The tables may lie on their side."""
    image, tried = opaque(image), list[tuple[int, Scene, Image.Image]]()
    grey = np.asarray(image.convert("L"))
    lying, standing = lying_and_standing(grey < np.median(grey[::4, ::4]) - _INK)
    for turn in (90, 270, 0) if lying > max(_SIDEWAYS[0] * standing, _SIDEWAYS[1]) else (0,):
        scene, rest = _level_cells(image.rotate(-turn, expand=True))
        plain = sum(map(_is_plain, scene.words))
        tried.append((plain, scene.turned(-turn), rest.rotate(turn, expand=True)))
        if plain > _RIGHT_WAY_UP * len(scene.words):
            break
    return max(tried, key=lambda each: each[0])[1:]


def _level_cells(image: Image.Image) -> tuple[Scene, Image.Image]:
    zoom = float(np.clip(max(image.size), *SIDES)) / max(image.size)
    ink, dark, height = _ink(image, zoom)
    if height > _LARGE_PRINT:
        ink, dark, height = _ink(image, zoom := zoom * _USUAL_PRINT / height)
    level = opened(ink > _FAINT_INK, 1, round(_HORIZONTAL_RULE * height) | 1)
    upright = opened(ink > _FAINT_INK, round(_VERTICAL_RULE * height) | 1, 1) | _short_rules(ink, level, dark, height)
    rules = np.concatenate([_boxes(level), uprights := _boxes(upright)])
    ruled = (level | upright) & ~_letters_on(level, ink)
    letters = (ink > _INK) & ~ruled
    boxes = _cells(letters, upright, height)
    clean, rest = np.where(ruled, 0, ink), image.copy()
    words, strokes = list[Word](), list[Stroke]()
    for area in _areas(boxes, rules, _boxes(dark), ink.shape, height) if len(boxes) < MAX_CELLS else ():
        if _lies_on_grid(area, rules, height):
            continue
        own = [box for box in map(Box._make, boxes.tolist()) if area.holds(box.x, box.y)]
        sample = [_read(clean, box, 0) for box in own[:: len(own) // _SAMPLE + 1]]
        if sum(bool(word and _is_plain(word)) for word in sample) < 0.5 * len(sample):
            continue
        on_end = (box for box in _titles_on_end(letters, level, height) if area.holds(box.x, box.y))
        found = [word for box in on_end if (word := _read_on_end(clean, box))]
        own = [box for box in own if not any(word.box.holds(box.x, box.y) for word in found)]
        inner = uprights[(uprights[:, 1] < area.bottom - height) & (uprights[:, 3] > area.top + height)]
        found += [word for box in own for word in _read_apart(clean, box, inner, SMALLEST_TEXT * zoom)]
        read = sum(_ink_in(letters, word.box) for word in found if word.confidence > 0.5)
        if _is_table(found) and read > _READ_SHARE * _ink_in(letters, area):
            words += [word for word in found if word not in words]
            strokes += [_stroke(rule, area) for rule in map(Box._make, rules.tolist()) if not area.gap(rule)]
            left, top, right, bottom = (round(side / zoom) for side in area)
            rest.paste("white", (left, top, right, bottom))
    return Scene(ink.shape[1], ink.shape[0], tuple(words), tuple(strokes), 1.0).moved(1 / zoom), rest


def _ink(image: Image.Image, zoom: float) -> tuple[NDArray[np.uint8], Mask, float]:
    """How far each pixel stands out from its paper or its fill, where the fills are dark, and the text's height."""
    size = [max(round(side * zoom), 1) for side in image.size]
    grey = np.asarray(image.convert("L").resize((size[0], size[1]), Image.Resampling.BICUBIC))
    kernel = np.ones((_STROKE, _STROKE), np.uint8)
    lighter, darker = (cv2.morphologyEx(grey, way, kernel) for way in (cv2.MORPH_TOPHAT, cv2.MORPH_BLACKHAT))
    dark = _dark_fills(grey, darker > _INK)
    ink = np.where(dark, lighter, darker).astype(np.uint8)
    ink -= np.minimum(ink, cv2.medianBlur(ink, 2 * _STROKE + 1).clip(0, _FAINT_INK))  # a JPEG's noise on a tint
    signs = _boxes((ink > _INK) & ~opened(ink > _FAINT_INK, 1, _SURE_RULE) & ~opened(ink > _FAINT_INK, _SURE_RULE, 1))
    widths, heights = (signs[:, 2:] - signs[:, :2]).T
    return ink, dark, float(np.median([*heights[(heights > 6) & (widths < heights) & (heights < 4 * widths)], 12]))


def _short_rules(ink: NDArray[np.uint8], level: Mask, dark: Mask, height: float) -> Mask:
    """The rules between the cells of one row, which reach from rule to rule or through a fill, as no letter does."""
    strokes = opened((ink > _FAINT_INK) & ~level, round(_SHORT_RULE * height) | 1, 1)
    stops = grown(level | (grown(dark, 3, 1) & ~dark), _RULE_GAP, _RULE_GAP)
    for left, top, right, bottom in _boxes(strokes).tolist():
        strokes[top:bottom, left:right] &= stops[[top, bottom - 1], left:right].any(axis=1).all()
    return strokes


def _dark_fills(grey: NDArray[Any], thin: Mask) -> Mask:
    """Where text is light on dark, as in many headers."""
    dark, long = grey < _DARK_FILL, 3 * _STROKE
    core = opened(cv2.blur(dark.astype(np.float32), (long, _STROKE + 4)) > 0.6, 5, _STROKE)
    core &= grown(opened(dark, 3, long), 3 * _STROKE, 1)
    rims = opened(dark, 1, long) & grown(core, 2 * _STROKE - 1, 2 * long + 1)  # over and under the text
    sides = opened(dark, long, 5) & grown(core, 1, long)
    fill = ~opened(~(core | rims | sides), _STROKE + 4, 1)
    rules = opened(thin, 1, 2 * long + 1) | opened(thin, 2 * _STROKE - 1, 1)
    cells = cv2.connectedComponents((~rules).astype(np.uint8), connectivity=4)[1].astype(np.intp)
    sizes = np.bincount(cells.ravel())
    light = np.bincount(cells[dark], minlength=len(sizes)) < sizes / 2
    light &= (sizes > 2 * _STROKE**2) & (sizes < 100 * _STROKE**2)  # larger than a letter, smaller than the page
    fill &= ~grown(light[cells], 3, 7)  # a light cell beside a fill stays out of it
    return ~opened(opened(~fill, 1, _STROKE), _STROKE, 1)


def _boxes(mask: Mask) -> Boxes:
    stats = cv2.connectedComponentsWithStats(mask.astype(np.uint8))[2][1:].astype(np.int64)
    return np.column_stack([stats[:, :2], stats[:, :2] + stats[:, 2:4]])


def _letters_on(level: Mask, ink: NDArray[np.uint8]) -> Mask:
    """The feet of figures that stand on a rule, where they are much darker than it."""
    usual = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, 3 * _USUAL_PRINT - 1), np.uint8))
    return np.asarray(level & (ink.astype(int) - usual > _INK) & (usual > 0))


def _cells(letters: Mask, upright: Mask, height: float) -> Boxes:
    """Letters that are a space apart at most, with no rule between them. Dashes and specks are left out."""
    stats = cv2.connectedComponentsWithStats(letters.astype(np.uint8))[2]
    solid = np.zeros(letters.shape, np.uint8)
    for left, top, wide, high, count in stats[1:].tolist():
        line = wide > _LINE_LENGTH * height and count < _LINE_WIDTH * height * wide
        if count > 2 and high < _TALLEST_SIGN * height and not line:
            solid[top : top + high, left : left + wide] = 1
    narrow = _closed(upright, _NARROW_CELL * height)  # it holds one figure, even where its decimal point is too faint
    joined = (_closed(solid, _SPACE * height) | (_closed(solid, 2 * _SPACE * height) & narrow)) & ~upright
    boxes = _boxes(joined)
    for box in boxes:  # a gap that a rule parts belongs to neither cell
        filled = np.flatnonzero(solid[box[1] : box[3], box[0] : box[2]].any(axis=0))
        box[::2] = box[0] + (filled[[0, -1]] + (0, 1) if len(filled) else 0)
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    return np.asarray(
        boxes[(heights > _CELL_HEIGHTS[0] * height) & (heights < _CELL_HEIGHTS[1] * height) & (widths > 2)]
    )


def _closed(mask: NDArray[Any], gap: float) -> Mask:
    return cv2.morphologyEx(mask.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((1, round(gap) | 1), np.uint8)) > 0


def _titles_on_end(letters: Mask, level: Mask, height: float) -> list[Box]:
    """Where letters follow each other up a narrow cell, as "Head in metres" often does beside the figures."""
    boxes = map(Box._make, _cells(letters.T.copy(), level.T, height)[:, [1, 0, 3, 2]].tolist())
    return [box for box in boxes if box.height > SIGN_SHAPE[1] * box.width and box.width > _FULL_HEIGHT * height]


def _areas(boxes: Boxes, rules: Boxes, fills: Boxes, shape: tuple[int, ...], height: float) -> Iterator[Box]:
    """Where several cells of a line each have one of their size over or under them, out to the table's rules."""
    x, y, sizes = (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2, boxes[:, 3] - boxes[:, 1]
    down, alike = np.abs(y - y[:, None]), np.abs(sizes - sizes[:, None]) < _SAME_SIZE * sizes
    over = (np.abs(x - x[:, None]) < _IN_COLUMN * sizes) & (down > sizes) & (down < _ROW_GAP * sizes) & alike
    stacked = over.any(axis=1)
    beside = (down < _IN_ROW * sizes) & (np.abs(x - x[:, None]) < 3 * _COLUMN_GAP * sizes) & stacked
    mask = np.zeros(shape, bool)
    for left, top, right, bottom in boxes[stacked & (beside.sum(axis=1) >= _FEWEST_IN_ROW)].tolist():
        mask[top:bottom, left:right] = True
    reach = np.round(height * np.array([1.6 * _COLUMN_GAP, _ROW_GAP]) / 2).astype(int)
    areas: list[Box] = []
    for found in _boxes(grown(mask, 2 * reach[1] + 1, 2 * reach[0] + 1)):
        inside = (x > found[0]) & (x < found[2]) & (y > found[1]) & (y < found[3]) & mask[y.astype(int), x.astype(int)]
        if inside.sum() >= _FEWEST_CELLS:
            core = Box.around(boxes[inside].reshape(-1, 2).astype(float))
            area = _ruled_out(core, rules, height)
            for fill in map(Box._make, fills.tolist()):  # a dark header
                heads = fill.y < core.y and area.gap(fill) < height and fill.height < _COLUMN_GAP * height
                area = area.joined(fill) if heads and fill.width < 1.5 * area.width else area
            for _ in range(0 if area.width > core.width + height else 4):  # names and such, where no rule reaches them
                gaps = np.maximum(area.left - boxes[:, 2], boxes[:, 0] - area.right)
                near = (y > core.top) & (y < core.bottom) & (gaps < 2 * reach[0])
                area = area.joined(Box.around(boxes[near].reshape(-1, 2).astype(float)))
            met = [other for other in areas if not other.gap(area)]
            areas = [other for other in areas if other not in met]
            areas.append(Box.around(np.reshape([area, *met], (-1, 2))))
    return (area.grown(2) for area in areas)


def _ruled_out(core: Box, rules: Boxes, height: float) -> Box:
    """A block of cells with the rules that run through it, if they end near it as a table's do."""
    area = core
    for rule in map(Box._make, rules.tolist()):
        if rule.width > 0.8 * core.width and rule.height < height and core.gap(rule) < _NEAR_RULE * height:
            area = area.joined(rule)
        elif rule.width < height and not core.gap(rule) and core.top - rule.top < 2 * _COLUMN_GAP * height:
            shared = min(rule.bottom, core.bottom) - max(rule.top, core.top) > _OWN_RULE * rule.height
            area = area.joined(rule) if shared and rule.bottom - core.bottom < 2 * _COLUMN_GAP * height else area
    return area


def _lies_on_grid(area: Box, rules: Boxes, height: float) -> bool:
    """A chart's labels may stand in rows too, but its gridlines run on above and below them."""
    left, top, right, bottom = rules.T
    through = (left > area.left) & (right < area.right) & (top < area.top - height) & (bottom > area.bottom + height)
    return bool(through.sum() >= _GRIDLINES)


def _read(ink: NDArray[np.uint8], box: Box, legible: float) -> Word | None:
    left, top, right, bottom = map(int, box)
    cut = ink[max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1].astype(np.float32)
    margin = round(MARGIN * box.height)
    paper = 1 - np.pad(cut / max(float(cut.max()), 1), ((margin, margin), (margin + 1, margin + 1)))
    reading = ocr.read_line(line := np.repeat(paper[..., None], 3, axis=2))
    if len(reading.text) == 1 and reading.chances[0] < SURE and not reading.text.isupper():  # it has no context
        digit, chance = ocr.read_as(line, "0123456789")
        reading = ocr.Reading(digit, (min(chance, _BORNE_OUT),), (0.5,)) if digit in ("0", reading.text) else reading
    text = re.sub(r"^(\d+)[:;](?=\d$)", r"\1.", " ".join(reading.text.split()))
    if re.fullmatch(r"[\dOoIl|., ]+", text) and (re.search(r"\d", text) or len(text) == 1):
        text = re.sub(r" ?([.,]) ?", r"\1", text.translate(_DIGITS)).strip(".,")
    text = re.sub(r"^[1V]/?(?=min$)", "l/", text)
    spelt = {found.start() for found in _LOOK_ALIKE.finditer(reading.text) if re.search("[A-Z]", text)}
    letters = [(at, chance) for at, chance in enumerate(reading.chances) if reading.text[at].isalnum()]
    chances = [max(chance, _BORNE_OUT) if at in spelt and chance > _LIKELIEST else chance for at, chance in letters]
    sure = min([*chances, 0.999]) * float(np.interp(box.height / max(legible, 1), [0.8, 1], [DOUBTFUL, 1]))
    signs = int((np.diff(_boxes(cut > 0.35 * cut.max())[:, 1::2]) > _FULL_HEIGHT * box.height).sum())
    if text == "1" and slant(cut) > _SLASH:
        return None
    if set(text) <= {"1", " "} and signs:  # bare strokes are better counted than read
        text = "1" * max(signs, text.count("1"))
    sure *= DOUBTFUL if signs > len(re.sub("[ .,:-]", "", text)) and re.search(r"\d", text) else 1  # a sign was missed
    return Word(text, box, confidence=sure) if chances and text else None


def _read_apart(ink: NDArray[np.uint8], box: Box, uprights: Boxes, legible: float) -> list[Word]:
    """Figures that run together where a rule fades or stops are parted in line with the rule above or below them."""
    word, reach = _read(ink, box, legible), _ROW_GAP * box.height
    left, top, right, bottom = uprights.T
    inside = (left > box.left + box.height / 2) & (right < box.right - box.height / 2)
    inside &= (top < box.bottom + reach) & (bottom > box.top - reach)
    if not word or not inside.any() or not _RUN_TOGETHER.fullmatch(word.text):
        return [word] if word else []
    inked = np.asarray((ink[int(box.top) : int(box.bottom), : int(box.right)] > _INK).any(axis=0))
    inked[: int(box.left)] = False
    cuts = [box.left, *np.unique((left + right)[inside] // 2), box.right]
    for x in cuts[1:-1]:
        inked[max(int(x) - 1, 0) : int(x) + 2] = False  # what is left of the rule
    spans = (start + np.flatnonzero(inked[start:end]) for start, end in itertools.pairwise(map(int, cuts)))
    parts = (box._replace(left=float(span[0]), right=float(span[-1] + 1)) for span in spans if len(span) > 2)
    return [word for part in parts if (word := _read(ink, part, legible))]


def _read_on_end(ink: NDArray[np.uint8], box: Box) -> Word | None:
    """A title that reads upwards or downwards. A column of digits spells none."""
    left, top, right, bottom = map(int, box)
    cut, whole = ink[top:bottom, left:right], Box(0, 0, box.height, box.width)
    ways = [(word, angle) for angle in (90, -90) if (word := _read(np.rot90(cut, -angle // 90), whole, 0))]
    titles = [Word(w.text, box, angle, confidence=w.confidence) for w, angle in ways if _is_title(w)]
    return max(titles, key=lambda word: word.confidence, default=None)


def _is_title(word: Word) -> bool:
    """Known words bear out a faint reading. The first letters of a column of names are all the same, and spell none."""
    known = bool(quantities(word.text))
    plain = _is_plain(word) and (known or _TITLE.search(word.text) is not None)
    return len(set(word.text)) > 2 and (plain or (known and re.search("[A-Za-z]{4}", word.text) is not None))


def _is_plain(word: Word) -> bool:
    """A piece of a curve between gridlines reads as "1", or as a letter."""
    return word.confidence > SURE and (len(word.text) > 1 or word.text in "023456789")


def _ink_in(letters: Mask, box: Box) -> int:
    left, top, right, bottom = (max(round(side), 0) for side in box)
    return int(letters[top:bottom, left:right].sum())


def _is_table(words: list[Word]) -> bool:
    """A chart's stacked scales line up too, but they are few and all rise. A table's rows, or its columns, fall."""
    rows = [[float(w.text.replace(",", ".")) for w in row if FIGURE.fullmatch(w.text)] for row in text_lines(words)]
    rows = [row for row in rows if len(row) > 2]
    across = any(np.sign(np.diff(row)).mean() < -0.3 for row in rows)
    down = len(rows) > 3 and (np.diff([row[0] for row in rows]) * np.diff([row[-1] for row in rows]) < 0).mean() > 0.5
    figures = sum(map(len, rows))
    return len(rows) > 1 and (across or down or len(rows) > _MOST_SCALES) and figures > _FIGURE_SHARE * len(words)


def _stroke(rule: Box, area: Box) -> Stroke:
    ends = (
        rule._replace(top=rule.y, bottom=rule.y)
        if rule.width > rule.height
        else rule._replace(left=rule.x, right=rule.x)
    )
    return Stroke(np.clip(np.reshape(ends, (2, 2)), area[:2], area[2:]))
