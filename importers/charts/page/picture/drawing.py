"""All that is drawn rather than written, as far as it can be told before the text is read."""

import dataclasses

import numpy as np

from ...limits import PageError
from .erase import lines_mask, no_letters
from .flat_curves import SHORTEST, flat_curves, through_gridlines
from .follow import Line
from .gridlines import Gridline, find_gridlines, gridline_along, painted
from .ink import Layers, Mask, Plane, at, grown
from .joints import joined
from .lines import find_lines, sheet_of
from .samples import find_samples
from .ticks import find_ticks

_IN_SAMPLE = 0.8  # of a line's length; with more in a legend's sample, it is that sample
_LONG = 0.2  # of the picture's side; a shorter line is no gridline of its chart
_BOW, _GENTLE = 3, 0.06  # a bent gridline strays by more pixels than the first, and by less than this share of itself
_FEWEST_BENT = 5  # fewer lines that are nearly horizontal may be flat curves


@dataclasses.dataclass(frozen=True, eq=False)
class Drawing:
    """`lines` still hold strokes of letters. `curves` are those that surely do not, and `solid` their unbroken ink."""

    gridlines: list[Gridline]
    ticks: list[Gridline]
    lines: list[Line]
    curves: list[Line]
    samples: list[Line]
    solid: Mask
    sampled: Mask
    own: Plane
    """The ink without the gridlines."""

    @classmethod
    def of(cls, layers: Layers, lettered: Mask) -> "Drawing":
        shape = layers.ink.shape
        gridlines, lines = _gridlines_and_lines(layers, lettered)
        _refuse_bent(gridlines, lines, max(shape))
        samples, sampled = find_samples(sheet_of(layers.ink, gridlines)[..., 0], lettered)
        gridlines = [gridline for gridline in gridlines if at(sampled, gridline.line.points).mean() < _IN_SAMPLE]
        lines = [line for line in lines if at(sampled, line.points).mean() < _IN_SAMPLE]
        curves = no_letters(lines, gridlines, shape)
        solid = grown(lines_mask([line for line in curves if not line.dash], shape), 3, 3)
        # A short gridline may be the flat start of a curve, cut off by its label, or one of its dashes.
        short = [gridline.line for gridline in gridlines if not gridline.vertical and gridline.length <= SHORTEST]
        lines += [line for line in short if any(line.style.is_like(curve.style) for curve in curves)]
        own = np.clip(layers.ink - painted(gridlines, shape), 0, 1)
        return cls(gridlines, find_ticks(layers.ink, gridlines), lines + samples, curves, samples, solid, sampled, own)


def _refuse_bent(gridlines: list[Gridline], lines: list[Line], side: int) -> None:
    """Where the grid is not straight, a tick says little about the places that are level with it."""
    for vertical in (False, True):
        spreads = (np.ptp(line.points, axis=0)[:: -1 if vertical else 1] for line in lines)
        bent = sum(along > _LONG * side and _BOW < across < _GENTLE * along for along, across in spreads)
        straight = sum(gridline.vertical == vertical and gridline.length > _LONG * side for gridline in gridlines)
        if bent >= _FEWEST_BENT and bent > 2 * straight:
            raise PageError("Its grid is bent or seen at too steep a slant. Scan the page flat, and try that.")


def _gridlines_and_lines(layers: Layers, lettered: Mask) -> tuple[list[Gridline], list[Line]]:
    """The gridlines, and all other lines. What is followed and proves dead straight is a gridline too."""
    ink = layers.ink
    gridlines = find_gridlines(ink, lettered)
    lines = find_lines(sheet_of(ink, gridlines), gridlines, lettered)
    ruled = grown(painted(gridlines, ink.shape) > 0, 5, 5)
    missed = [gridline for line in lines if (gridline := gridline_along(line.points, line.style.width, ink, ruled))]
    flat = flat_curves(gridlines + missed, lines)
    if missed or flat:
        gridlines = [gridline for gridline in gridlines + missed if gridline not in flat]
        lines = find_lines(sheet_of(ink, gridlines), gridlines, lettered)
    return gridlines, through_gridlines(joined(lines, ink), gridlines, ink)
