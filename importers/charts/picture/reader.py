"""The order of work: rules, then curves, then the text that is left, then what only shows once the text is known."""

import dataclasses

import numpy as np
from PIL import Image

from ....core.arrays import Floats
from ..geometry import is_straight
from ..scene import Box, Scene, Stroke, Word
from .erase import LONG, lines_mask, no_letters, text_only
from .figures import completed
from .follow import Line
from .ink import Layers, Mask, at, grown, working_copy
from .joints import LONGEST_DASH, across_labels, bridged, joined
from .levels import is_grid, level_curves, through_rules
from .lines import find_dashed, find_lines, sheet_of
from .notches import find_notches
from .patches import detected
from .pens import colours_of, dashes_of
from .rings import discs, find_rings, ringed_words
from .rules import Rule, find_rules, find_ticks, painted, rule_along
from .samples import find_samples
from .survey import lettering
from .words import find_words

SMALLEST_TEXT = 6.5
"""Below this height in pixels the network reads 44 as 11, and is sure of it."""


def read_picture(image: Image.Image) -> Scene:
    """The words and lines of a level picture (see `straighten`), in its own pixels."""
    colours = working_copy(image)
    whole, lettered, shape = Layers.of(colours), lettering(colours), colours.shape[:2]
    rings = [ring for ring in find_rings(whole) if not lettered[round(ring.y), round(ring.x)]]
    labelled = discs([ring for ring in rings if ring.text], shape)
    layers = whole.without(labelled)
    rules, lines = rules_and_lines(layers, lettered)
    samples, sampled = find_samples(sheet_of(layers.ink, rules)[..., 0], lettered)
    rules = [rule for rule in rules if at(sampled, rule.line.points).mean() < 0.8]
    lines = [line for line in lines if at(sampled, line.points).mean() < 0.8]
    marks = rules + find_ticks(layers.ink, rules)
    long = no_letters(lines, rules, shape)
    solid = grown(lines_mask([line for line in long if not line.dash], shape), 3, 3)
    markers = [ring for ring in rings if not ring.text and solid[round(ring.y), round(ring.x)]]

    original = layers.without(sampled | discs(markers, shape))
    cleaned = text_only(original, marks, long)
    found = detected(cleaned.colours, min(max(1500 / max(shape), 1.0), 1.6))
    words = find_words(found, original, cleaned)
    written = _words_mask([word for word in words if _telling(word)], shape)
    grid = [rule for rule in rules if rule.upright or rule.length > LONGEST_DASH]
    if dashed := find_dashed(sheet_of(layers.ink, grid), grid, solid | written):
        cleaned = text_only(original, marks, long + dashed)
        words = find_words(found, original, cleaned)
    curves = grown(lines_mask(long + dashed, shape), 7, 7)
    words = [word for word in words if not at(curves, np.array([[word.box.x, word.box.y]]))[0] or _telling(word)]

    notches = find_notches(long, np.clip(layers.ink - painted(rules, shape), 0, 1), layers.ink)
    words, notches = completed(words, notches, long, rules, original, cleaned)
    taken = written | grown(lines_mask(dashed, shape), 3, 3)
    lines = bridged([line for line in lines + samples if at(taken, line.points).mean() < 0.6]) + dashed
    lines = across_labels(lines, grown(written | labelled, 7, 7), layers)
    strokes = _strokes(marks, lines, layers) + [Stroke(notch) for notch in notches]
    return _scaled(words + ringed_words(rings, whole), strokes, image.size, np.array(image.size) / shape[::-1])


def rules_and_lines(layers: Layers, lettered: Mask) -> tuple[list[Rule], list[Line]]:
    """The level and upright lines, and all the others. What is followed and proves dead straight is a rule too."""
    ink = layers.ink
    rules = find_rules(ink, lettered)
    lines = find_lines(sheet_of(ink, rules), rules, lettered)
    ruled = grown(painted(rules, ink.shape) > 0, 5, 5)
    missed = [rule for line in lines if (rule := rule_along(line.points, line.pen.width, ink, ruled))]
    level = level_curves(rules + missed, lines)
    if missed or level:
        rules = [rule for rule in rules + missed if rule not in level]
        lines = find_lines(sheet_of(ink, rules), rules, lettered)
    return rules, through_rules(joined(lines, layers), rules, ink)


def _telling(word: Word) -> bool:
    """Whether a word is surely text. A dash or a dot reads well as one letter, and badly as several."""
    return word.confidence > 0.8 and len(word.text) > 1


def _words_mask(words: list[Word], shape: tuple[int, ...]) -> Mask:
    mask = np.zeros(shape, bool)
    for left, top, right, bottom in np.round([word.box.grown(1.5) for word in words]).clip(0).astype(int):
        mask[top : bottom + 1, left : right + 1] = True
    return mask


def _strokes(rules: list[Rule], lines: list[Line], layers: Layers) -> list[Stroke]:
    """Rules and short straight lines, such as samples and leaders, have only their two ends, as in a drawing."""
    every = [rule.line for rule in rules] + lines
    strokes = []
    for number, (line, colour, dash) in enumerate(zip(every, colours_of(every, layers), dashes_of(every), strict=True)):
        straight = number < len(rules) or is_grid(line, rules)
        straight = straight or (line.extent < 2 * LONG and is_straight(line.points, 0.7))
        strokes.append(Stroke(line.points[[0, -1]] if straight else line.points, colour, line.pen.width, dash))
    return strokes


def _scaled(words: list[Word], strokes: list[Stroke], size: tuple[int, int], scale: Floats) -> Scene:
    """From the middles of the working copy's pixels to the picture's own coordinates."""
    mean = float(scale.mean())
    words = [dataclasses.replace(w, box=Box.around((np.reshape(w.box, (2, 2)) + 0.5) * scale)) for w in words]
    return Scene(
        *size,
        tuple(w if w.size >= SMALLEST_TEXT else dataclasses.replace(w, confidence=0.7 * w.confidence) for w in words),
        tuple(
            Stroke((s.points + 0.5) * scale, s.colour, s.width * mean, tuple(length * mean for length in s.dash))
            for s in strokes
        ),
        grain=max(mean, 1.0),
    )
