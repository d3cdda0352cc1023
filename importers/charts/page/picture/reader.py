"""The order of work: the text as printed, gridlines, curves, and then the text again with the lines taken out."""

import dataclasses

import cv2
import numpy as np
from PIL import Image

from .....core.arrays import Floats
from ...scene import Box, Scene, Stroke, Word
from .drawing import Drawing
from .erase import LONG, lines_mask, text_only
from .even_grid import evened
from .figures import with_partners
from .flat_curves import is_grid
from .follow import Line
from .gaps import LONGEST_DASH, bridged
from .gridlines import Gridline, painted
from .ink import Layers, Mask, at, grown, working_copy
from .lines import find_dashed, sheet_of
from .markers import markers_of
from .notches import find_notches
from .rings import discs, find_rings, on_lines, ringed_words
from .styles import colours_of, dashes_of
from .survey import figure_height, first_look, lettering
from .words import find_words

SMALLEST_TEXT = 6.5
"""Below this height in pixels the network reads 44 as 11, and is sure of it."""
SMALL_PRINT, CLEAR_PRINT = 7.5, 12
"""Heights of figures in pixels. Small ones pass for specks and lines, so they are enlarged to the clear size."""


def read_picture(image: Image.Image) -> Scene:
    """The words and lines of a level picture that is the right way up (see `straighten` and `clockwise_turn`)."""
    colours = working_copy(image)
    sightings = first_look(colours)
    if (height := figure_height(sightings, colours)) < SMALL_PRINT:
        colours = working_copy(image, max(colours.shape) * min(CLEAR_PRINT / height, 2))
        sightings = first_look(colours)
    whole, shape = Layers.of(colours), colours.shape[:2]
    lettered, in_text = lettering(sightings, shape), lettering(sightings, shape, fewest=4)
    rings = [ring for ring in find_rings(whole) if not in_text[round(ring.y), round(ring.x)]]
    ringed = discs([ring for ring in rings if ring.text], shape)
    layers = whole.without(ringed)
    drawing = Drawing.of(layers, lettered)
    hollow = on_lines(rings, drawing.solid)
    grid = [gridline for gridline in drawing.gridlines if gridline.vertical or gridline.length > LONGEST_DASH]
    dashed = find_dashed(sheet_of(layers.ink, grid), grid, drawing.solid | lettered)
    unmarked = layers.without(drawing.sampled | discs(hollow, shape))
    cleaned = text_only(unmarked, drawing.gridlines + drawing.ticks, drawing.curves + dashed)
    words = find_words(sightings, unmarked, cleaned)
    words = _no_scraps(words, grown(lines_mask(drawing.curves + dashed, shape), 7, 7), drawing.gridlines)
    notches = find_notches(drawing.curves, drawing.own, layers.ink)
    words, notches = with_partners(words, notches, drawing.curves, drawing.gridlines, unmarked, cleaned)
    notches += [ring.notch for ring in hollow]

    written = _words_mask([word for word in words if word.angle % 90 == 0], shape) | lettered
    taken = written | grown(lines_mask(dashed, shape), 3, 3)
    lines = [line for line in drawing.lines if at(taken, line.points).mean() < 0.6]
    lines = bridged(lines + dashed, grown(written | ringed, 7, 7), layers)
    marked = markers_of(drawing.samples, [line for line in lines if line.extent > 2 * LONG], layers, drawing.own)
    strokes = _strokes(drawing.gridlines + drawing.ticks, lines, marked, layers) + [Stroke(notch) for notch in notches]
    return scaled(words + ringed_words(rings, whole), strokes, image.size, np.array(image.size) / shape[::-1])


def _telling(word: Word) -> bool:
    """Whether a word is surely text. A dash or a dot reads well as one letter, and badly as several."""
    return word.confidence > 0.8 and len(word.text) > 1


def _no_scraps(words: list[Word], curves: Mask, gridlines: list[Gridline]) -> list[Word]:
    """Without what is left of erased lines: doubtful letters on a curve, and a 1 on a vertical gridline."""
    vertical = grown(painted([gridline for gridline in gridlines if gridline.vertical], curves.shape) > 0.2, 1, 3)
    middles = np.array([(word.box.x, word.box.y) for word in words]).reshape(-1, 2)
    return [
        word
        for word, on_curve, on_gridline in zip(words, at(curves, middles), at(vertical, middles), strict=True)
        if _telling(word) or not (on_curve or (on_gridline and word.box.width < 0.45 * word.box.height))
    ]


def _words_mask(words: list[Word], shape: tuple[int, ...]) -> Mask:
    """The boxes of the telling words."""
    mask = np.zeros(shape, bool)
    for left, top, right, bottom in (
        np.round([word.box.grown(1.5) for word in filter(_telling, words)]).clip(0).astype(int)
    ):
        mask[top : bottom + 1, left : right + 1] = True
    return mask


def _strokes(gridlines: list[Gridline], lines: list[Line], marked: dict[Line, int], layers: Layers) -> list[Stroke]:
    """As in a drawing, gridlines have only their two ends, and samples and leaders only their corners."""
    every = evened(gridlines) + lines
    paths = [line.points[[0, -1]] for line in every[: len(gridlines)]]
    paths += [line.points[[0, -1]] if is_grid(line, gridlines) else _plain(line) for line in lines]
    return [
        Stroke(
            path,
            colour,
            line.style.width,
            dash,
            marker=(marked[line],) if line in marked else (),
            cut_short=line.cut_short,
        )
        for line, path, colour, dash in zip(every, paths, colours_of(every, layers), dashes_of(every), strict=True)
    ]


def _plain(line: Line) -> Floats:
    corners = cv2.approxPolyDP(line.points.astype(np.float32), 1.2, closed=False)[:, 0]
    return corners.astype(np.float64) if line.extent < 2 * LONG and len(corners) <= 3 else line.points


def scaled(words: list[Word], strokes: list[Stroke], size: tuple[int, int], scale: Floats) -> Scene:
    """From the middles of the working copy's pixels to the picture's own coordinates."""
    mean = float(scale.mean())
    words = [dataclasses.replace(w, box=Box.around((np.reshape(w.box, (2, 2)) + 0.5) * scale)) for w in words]
    tiny = [word for word in words if word.size < SMALLEST_TEXT and any(map(str.isdigit, word.text))]
    words = [dataclasses.replace(w, confidence=0.7 * w.confidence) if w in tiny else w for w in words]
    strokes = [
        dataclasses.replace(
            s, points=(s.points + 0.5) * scale, width=s.width * mean, dash=tuple(part * mean for part in s.dash)
        )
        for s in strokes
    ]
    return Scene(*size, tuple(words), tuple(strokes), grain=max(mean, 1.0))
