"""The samples of a legend: short horizontal lines that stand alone, whole, dashed or with a marker, and patches."""

import cv2
import numpy as np
from scipy import ndimage

from ...scene import Box, Colour, Stroke
from .follow import Line, LineStyle
from .ink import HALO, Layers, Mask, Plane, blots, opened
from .styles import as_drawn, dash_of

LENGTHS = (18, 130)  # pixels; a shorter sample is a hyphen, and a longer one a rule
THICKEST = 8  # pixels; a thicker blot is a marker or a letter, and no dash
LONGEST_GAP = 9  # pixels between dashes
_FAINTEST = 0.25  # of full black; a paler sample cannot be told from the grid
_VIVID, _SMALLEST_PATCH = 0.25, 7  # the spread of red, green and blue in a patch of colour, and its side in pixels
_PLAIN = 0.85  # of a sample's two ends must be a plain stroke


def find_samples(own: Plane, lettered: Mask) -> tuple[list[Line], Mask]:
    """The samples in the ink without its faint grid, and the pixels around them."""
    pieces = ndimage.label(own > np.maximum(_FAINTEST, HALO * ndimage.maximum_filter(own, 5)), np.ones((3, 3)))[0]
    thin = np.array([False, *(rows.stop - rows.start <= THICKEST for rows, _ in ndimage.find_objects(pieces))])
    rows_of_dashes = ndimage.binary_closing(thin[pieces] & ~lettered, np.ones((1, LONGEST_GAP + 1), bool))
    labels = ndimage.label((pieces > 0) | rows_of_dashes, np.ones((3, 3)))[0]
    samples, covered = [], np.zeros(own.shape, bool)
    for number, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        length, height = columns.stop - columns.start, rows.stop - rows.start
        if LENGTHS[0] <= length <= LENGTHS[1] and height < 0.55 * length and lettered[rows, columns].mean() < 0.5:
            around = slice(max(rows.start - 1, 0), rows.stop + 1)
            ink = own[around, columns] * np.isin(labels[around, columns], (0, number))
            # A fraction's bar has ink just over it and under it.
            beside = own[max(rows.start - 4, 0) : rows.start - 1, columns], own[rows.stop + 1 : rows.stop + 4, columns]
            barred = all((side > 0.4).sum() > 0.15 * side.size for side in beside)
            if not barred and (sample := _sample(ink, columns.start, around.start)):
                samples.append(sample)
                covered[around, max(columns.start - 1, 0) : columns.stop + 1] = True
    return samples, covered


def colour_patches(layers: Layers, curves: list[Colour]) -> list[Stroke]:
    """Coloured rectangles. Each has the colour of the one curve that it may stand for, if any."""
    vivid = opened(np.ptp(cv2.split(layers.colours), axis=0) > _VIVID, _SMALLEST_PATCH, _SMALLEST_PATCH)
    patches = []
    for rows, columns in blots(vivid):
        box = Box(columns.start, rows.start, columns.stop - 1, rows.stop - 1)
        if vivid[rows, columns].mean() > _PLAIN and box.width < LENGTHS[1] and box.height < LENGTHS[1] / 3:
            red, green, blue = np.median(layers.colours[rows, columns], axis=(0, 1)).tolist()
            corners = np.array(box)[[[0, 1], [2, 1], [2, 3], [0, 3], [0, 1]]]
            patches.append(Stroke(corners, as_drawn((red, green, blue), curves), 0.0, filled=True))
    return patches


def _sample(ink: Plane, left: int, top: int) -> Line | None:
    """The line in a blot whose two ends are one plain stroke. Its marker's points have no weight."""
    height, length = ink.shape
    amounts, columns = ink.sum(axis=0), np.arange(length)
    ends = np.minimum(columns, columns[::-1]) < max(length // 5, 4) + 2
    inked = amounts > 0.5 * np.quantile(amounts[ends], 0.75)
    arms = ends & inked & (np.minimum(columns, columns[::-1]) > 1)
    if not arms.any():
        return None
    middles = np.arange(height) @ ink / np.maximum(amounts, 1e-3)
    amount, middle = float(np.median(amounts[arms])), float(np.median(middles[arms]))
    darkness = float(np.median(ink.max(axis=0)[arms]))
    style, dash = LineStyle(amount / darkness, darkness), dash_of(inked, 1.0, length, 1)
    compact = ink[np.abs(np.arange(height) - middle) < style.width / 2 + 1].sum(axis=0) > 0.8 * amounts
    plain = inked & compact & (amounts < 1.45 * amount) & (np.abs(middles - middle) < 0.6)
    if plain[arms].mean() < _PLAIN or style.width > 0.22 * length or abs(middle - (height - 1) / 2) > 0.25 * height:
        return None
    points = np.column_stack([left + columns, np.full(length, top + middle)])
    return Line(points, plain.astype(float), style, dash if height <= THICKEST + 2 else ())
