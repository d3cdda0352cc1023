"""Taking the grid and the curves out of a picture, so that only its text is left."""

import itertools

import cv2
import numpy as np
from scipy import ndimage

from ...geometry import is_straight
from .follow import Line
from .gridlines import Gridline, painted
from .ink import INKED, Layers, Mask, Plane, at, grown, opened
from .lines import draw

LONG = 50.0  # pixels; a shorter line may be part of a letter
_STUB = 20  # pixels; a straight line from an axis that is longer than this is no stroke of a letter
_OWN_RUN = 27  # pixels; unbroken ink that is so long in a gridline's row is no letter's
_OVERPRINT, _OVER_FAINT = 0.35, 0.12  # of full black; so much darker than a gridline, or a faint one, is print on it


def lines_mask(lines: list[Line], shape: tuple[int, ...], margin: float = 0.5) -> Mask:
    canvas = np.zeros(shape, np.uint8)
    for line in lines:
        draw(canvas, line.points, line.style.width + margin)
    return canvas > 0


def no_letters(lines: list[Line], gridlines: list[Gridline], shape: tuple[int, ...]) -> list[Line]:
    """The lines that are surely no part of a letter: long ones, and a curve's stub between an axis and its label."""
    vertical = grown(painted([gridline for gridline in gridlines if gridline.vertical], shape) > 0.1, 1, 5)

    def is_stub(line: Line) -> bool:
        across, down = np.ptp(line.points, axis=0)
        on_axis = at(vertical, line.points[[0, -1]]).any()
        return bool(on_axis and across > max(_STUB, down) and is_straight(line.points, 0.7))

    return [line for line in lines if line.extent >= LONG or is_stub(line)]


def _gridlines_mask(ink: Plane, gridlines: list[Gridline], curves: Mask) -> Mask:
    """The pixels of the gridlines, but for where a label has blanked them out, or something darker lies over them."""
    drawn = {gridline: _drawn(gridline, ink) for gridline in gridlines}
    ways = np.array([curves, curves])
    for gridline in gridlines:
        gridline.band(ways[int(gridline.vertical)])[gridline.profile > 0.5 * gridline.profile.max()] |= drawn[gridline]
    mask, beside = np.zeros(ink.shape, bool), ink * ~grown(curves, 3, 3)
    for gridline, solid in drawn.items():
        wider = gridline.widened(2, ink.shape)
        band = wider.band(ink)
        off = np.abs(wider.first + np.arange(len(band)) - gridline.middle) - gridline.width / 2
        bare = wider.band(beside)[(off > 1.2) & (off < 2.7)].max(axis=0, initial=0) < 0.35
        # Left between a crossing and a label, a piece of gridline would read as a minus or a 1.
        crossed = grown(wider.band(ways[int(not gridline.vertical)])[off < 0.3].any(axis=0, keepdims=True), 1, 5)[0]
        near = band[off <= 1.2].max(axis=0) > 0.5 * gridline.profile.max()
        stubs = ndimage.binary_propagation(crossed & near, mask=near & (bare | crossed))
        overprinted = band[wider.profile > 0] >= gridline.profile.max() + _OVERPRINT
        wider.band(mask)[wider.profile > 0] |= (solid | stubs) & ~overprinted
        # The lines of an old scan waver.
        wider.band(mask)[off <= 1.2] |= (stubs & bare & ~solid) | opened((bare & near)[None], 1, 17)[0]
    return mask | _stubs(ink, mask, painted(gridlines, ink.shape))


def _drawn(gridline: Gridline, ink: Plane) -> Mask:
    """Where along a gridline the ink is surely its own: in long runs, unless it is dotted."""
    peak = gridline.profile.max()
    there = gridline.band(ink)[gridline.profile > 0.5 * peak].max(axis=0) > 0.5 * peak
    solid = opened(there[None], 1, min(_OWN_RUN, there.size - 1 | 1))[0]
    return np.asarray(solid if solid.sum() > 0.6 * there.sum() else there)


def _stubs(ink: Plane, mask: Mask, ruled: Plane) -> Mask:
    """The ends of gridlines that are left between a label's blank and the next gridline. Each would read as a 1."""
    labels, count = ndimage.label((ink > 0.4) & ~mask, np.ones((3, 3)))
    sizes = np.bincount(labels.ravel())
    on_gridlines = np.bincount(labels[ruled > 0.1], minlength=count + 1) > 0.9 * sizes
    attached = np.bincount(labels[grown(mask, 3, 3)], minlength=count + 1) > 0
    return np.asarray((on_gridlines & attached)[labels] & (labels > 0))


def text_only(layers: Layers, gridlines: list[Gridline], curves: list[Line]) -> Layers:
    """The picture with paper in place of the lines. A letter's stroke that crosses a line is kept whole."""
    ink = layers.ink
    faint = painted([gridline for gridline in gridlines if gridline.faint], ink.shape)
    lines = _gridlines_mask(ink, [each for each in gridlines if not each.faint], lines_mask(curves, ink.shape))
    black = 1 - np.maximum.reduce(cv2.split(layers.colours))  # it shows black print on a coloured line
    for level, alike in itertools.groupby(curves, lambda line: round(np.quantile(at(black, line.points), 0.75), 1)):
        lines |= lines_mask(list(alike), ink.shape) & (black < level + _OVERPRINT)
    rest = (ink > INKED) & ~lines
    crossing = np.zeros_like(rest)
    for size in ((5, 1), (1, 5)):
        crossing |= cv2.morphologyEx(rest.astype(np.uint8), cv2.MORPH_CLOSE, np.ones(size, np.uint8)) > 0
    halo = grown(lines, 3, 3) & ~grown(rest, 3, 3)
    return layers.without(((faint > 0) & (ink < faint + _OVER_FAINT)) | (lines & ~crossing) | halo)
