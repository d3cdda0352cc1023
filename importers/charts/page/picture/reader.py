"""The order of work: the text as printed, gridlines, curves, and then the text again with the lines taken out."""

import dataclasses
import re
from collections.abc import Sequence

import cv2
import numpy as np
from PIL import Image

from .....core.arrays import Floats
from ...scene import Box, Scene, Stroke, Word
from .drawing import Drawing
from .erase import LONG, lines_mask, text_only
from .even_grid import evened
from .flat_curves import is_grid
from .follow import Line
from .gridlines import Gridline, painted
from .ink import Layers, Mask, at, grown, working_copy
from .joints import LONGEST_DASH, bridged
from .lines import find_dashed, sheet_of
from .markers import markers_of
from .notches import find_notches
from .ocr import Reading
from .patches import Patch, covered
from .readings import CLEAR, SMALLEST_TEXT, SURE, TINY_DOUBT, sure
from .rings import discs, find_rings, on_lines, ringed_words, with_discs_as_rings
from .samples import colour_patches
from .styles import colours_of, dashes_of
from .survey import figure_height, first_look, lettering, with_dark_print
from .words import find_words

SMALL_PRINT, CLEAR_PRINT = 7.5, 12  # pixels; small figures pass for specks and lines, and are enlarged to be clear
_IN_TEXT = 0.6  # of a line's length; with more under words, it is a stroke of a letter
_STRAIGHT = 1.2  # pixels by which a leader or a sample may stray from the chords between its corners
_THINNEST_DIGIT = 0.45  # of its height; a narrower sign on a gridline is a piece of that


def read_picture(image: Image.Image) -> Scene:
    """The words and lines of a picture that is straight and the right way up (see `straighten`, `clockwise_turn`)."""
    colours = working_copy(image)
    sightings = first_look(colours)
    if (height := figure_height(sightings, colours)) < SMALL_PRINT:
        colours = working_copy(image, max(colours.shape) * min(CLEAR_PRINT / height, 2))
        sightings = first_look(colours)
    whole, shape = Layers.of(with_dark_print(with_discs_as_rings(colours, sightings), sightings)), colours.shape[:2]
    lettered, rings = lettering(sightings, shape), find_rings(whole, sightings)
    ringed = discs([ring for ring in rings if ring.text], shape)
    layers = whole.without(ringed)
    sightings = [each for each in sightings if not at(ringed, np.array([[each.patch.x, each.patch.y]])).all()]
    drawing = Drawing.of(layers, lettered)
    hollow = on_lines(rings, drawing.solid)
    grid = [gridline for gridline in drawing.gridlines if gridline.vertical or gridline.length > LONGEST_DASH]
    prose = covered([patch for patch, reading in sightings if _is_prose(reading)], shape, 0)
    dashed = find_dashed(sheet_of(layers.ink, grid), grid, drawing.solid | drawing.sampled | lettered | prose)
    unmarked = layers.without(drawing.sampled | discs(hollow, shape))
    cleaned = text_only(unmarked, drawing.gridlines + drawing.ticks, drawing.curves + dashed)
    words = find_words(sightings, layers.without(drawing.sampled), cleaned, shape[1] / image.width)
    words = _no_scraps(words, grown(lines_mask(drawing.curves + dashed, shape), 7, 7), drawing.gridlines)
    notches = find_notches(drawing.curves, drawing.own, layers.ink) + [ring.notch for ring in hollow]

    written = covered([Patch.over(word.box) for word in words if _telling(word) and not word.angle % 90], shape)
    taken = written | lettered | grown(lines_mask(dashed, shape), 3, 3)
    lines = [line for line in drawing.lines if at(taken, line.points).mean() < _IN_TEXT]
    lines = bridged(lines + dashed, grown(written | lettered | ringed, 7, 7), layers)
    marked = markers_of(drawing.samples, [line for line in lines if line.extent > 2 * LONG], layers, drawing.own)
    strokes = _strokes(drawing.gridlines + drawing.ticks, lines, marked, layers) + [Stroke(notch) for notch in notches]
    patches = colour_patches(layers.without(written), [s.colour for s in strokes if len(s.points) > LONG])
    words = [word for word in words if _telling(word) or all(each.box.gap(word.box) for each in patches)]
    return _scaled(words + ringed_words(rings, whole), strokes + patches, image.size, shape)


def read_text(image: Image.Image, known: Sequence[Box]) -> Scene:
    """The words of a picture that has no lines. No time is spent on the `known` places, which were read otherwise."""
    colours = working_copy(image)
    shape, zoom = colours.shape[:2], colours.shape[1] / image.width
    read = covered([Patch.over(Box(*(side * zoom for side in box))) for box in known], shape)
    whole = Layers.of(colours).without(read)
    sightings = first_look(colours, whole.ink)
    rings = [ring for ring in find_rings(whole, sightings) if ring.text]
    layers = whole.without(discs(rings, shape))
    return _scaled(find_words(sightings, layers, layers, zoom) + ringed_words(rings, whole), [], image.size, shape)


def _is_prose(reading: Reading) -> bool:
    """Whether a reading is surely of text, and not of the dashes of a line."""
    return bool(re.search(r"[^\W_1IilTL]", reading.text)) and sure(reading) > (SURE if len(reading.text) > 3 else CLEAR)


def _telling(word: Word) -> bool:
    """Whether a word is surely text. A dash or a dot reads well as one letter, and badly as several."""
    return word.confidence > SURE and len(word.text) > 1


def _no_scraps(words: list[Word], curves: Mask, gridlines: list[Gridline]) -> list[Word]:
    """Without what is left of erased lines: doubtful letters on a curve, and a 1 on a vertical gridline."""
    vertical = grown(painted([gridline for gridline in gridlines if gridline.vertical], curves.shape) > 0.2, 1, 3)
    lines = ((w, curves | vertical if w.box.width < _THINNEST_DIGIT * w.box.height else curves) for w in words)
    return [word for word, under in lines if _telling(word) or not at(under, np.array([[word.box.x, word.box.y]]))[0]]


def _strokes(gridlines: list[Gridline], lines: list[Line], marked: dict[Line, int], layers: Layers) -> list[Stroke]:
    """As in a drawing, gridlines have only their two ends, and samples and leaders only their corners."""
    every = evened(gridlines) + lines
    paths = [line.points[[0, -1]] for line in every[: len(gridlines)]]
    paths += [line.points[[0, -1]] if is_grid(line, gridlines) else _plain(line) for line in lines]
    markers = {line: (number,) for line, number in marked.items()}
    return [
        Stroke(path, colour, line.style.width, dash, marker=markers.get(line, ()), cut_short=line.cut_short)
        for line, path, colour, dash in zip(every, paths, colours_of(every, layers), dashes_of(every), strict=True)
    ]


def _plain(line: Line) -> Floats:
    corners = cv2.approxPolyDP(line.points.astype(np.float32), _STRAIGHT, closed=False)[:, 0]
    return corners.astype(np.float64) if line.extent < 2 * LONG and len(corners) <= 3 else line.points


def _scaled(words: list[Word], strokes: list[Stroke], size: tuple[int, int], shape: tuple[int, ...]) -> Scene:
    """From the middles of the working copy's pixels to the picture's own coordinates."""
    scale = np.array(size) / shape[::-1]
    mean = float(scale.mean())
    words = [dataclasses.replace(w, box=Box.around((np.reshape(w.box, (2, 2)) + 0.5) * scale)) for w in words]
    tiny = [word for word in words if word.size < SMALLEST_TEXT and any(map(str.isdigit, word.text))]
    words = [dataclasses.replace(w, confidence=w.confidence**TINY_DOUBT) if w in tiny else w for w in words]
    strokes = [dataclasses.replace(s, points=(s.points + 0.5) * scale, width=s.width * mean) for s in strokes]
    strokes = [dataclasses.replace(s, dash=tuple(part * mean for part in s.dash)) for s in strokes]
    return Scene(*size, tuple(words), tuple(strokes), grain=max(mean, 1.0))
