"""The colours and dashes of lines.

A thin line's own pixels are part paper, and a JPEG smears its hue over its neighbours.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .....core.arrays import Floats
from ...scene import BLACK, Colour
from .follow import Line
from .ink import Layers, Mask, at, spans

SAME = 0.13  # of the range of a colour; a JPEG shifts the hue of a thin line by up to so much
GREY = 0.12  # of that range; red, green and blue that differ by less make a grey

Dash = tuple[float, ...]


class _Shade(NamedTuple):
    """`hue` is the light that a line takes in red, green and blue, as shares of the most, and `depth` is that most."""

    hue: Floats
    depth: float
    colour: Colour

    def difference(self, other: "_Shade") -> float:
        return max(float(np.abs(self.hue - other.hue).max()), 0.6 * abs(self.depth - other.depth))


def colours_of(lines: Sequence[Line], layers: Layers) -> list[Colour]:
    """The colour of each line. Coloured lines that one ink may have drawn get the very same, that of the longest."""
    known: list[_Shade] = []
    found: dict[Line, Colour] = {}
    for line in sorted(lines, key=lambda line: -line.weights.sum()):
        shade = _shade(line, layers)
        twin = min(known, key=shade.difference, default=None)
        if np.ptp(shade.colour) > GREY:
            shade = twin if twin and shade.difference(twin) < SAME else shade
            known += [shade] * (shade is not twin)
        # The shade of a thin black line is an accident of the pixels, and must not make two lines differ.
        found[line] = BLACK if max(shade.colour) < 0.5 and np.ptp(shade.colour) <= GREY else shade.colour
    return [found[line] for line in lines]


def as_drawn(colour: Colour, lines: Sequence[Colour]) -> Colour:
    """A painted area's colour as it looks in a thin line, which is paler, if just one of the lines has its hue."""
    hues = {each: np.subtract(1, each) / max(1 - min(each), SAME) for each in {colour, *lines}}
    alike = {each for each in lines if np.abs(hues[each] - hues[colour]).max() < 2 * SAME}
    return alike.pop() if len(alike) == 1 else colour


def dash_of(inked: Mask, pitch: float, longest: float, min_gaps: int = 3) -> Dash:
    """The lengths of the dashes and gaps along a line, as in a drawing. The last dash may be cut off, and is left out.

    >>> dash_of(np.array([1, 1, 1, 1, 1, 1, 0, 0, 1, 0, 0] * 3 + [1], bool), 1.0, 20)
    (6.0, 2.0, 1.0, 2.0)
    """
    lengths = pitch * np.diff(np.ravel(spans(inked)))
    dashes, gaps = lengths[::2], lengths[1::2]
    if len(gaps) < min_gaps or np.median(dashes) >= longest:
        return ()
    dashes, gap = dashes[:-1], float(np.median(gaps))
    short = dashes < 0.45 * np.quantile(dashes, 0.8)
    if short.mean() > 0.3 and np.diff(short).mean() > 0.5:
        return float(np.median(dashes[~short])), gap, float(np.median(dashes[short])), gap
    return float(np.median(dashes)), gap


def dashes_of(lines: Sequence[Line]) -> list[Dash]:
    """The dashes of each line. Those that differ by no more than their measuring get the same, the longest line's."""
    known: list[Dash] = []
    found: dict[Line, Dash] = {}
    for line in sorted(lines, key=lambda line: -line.extent):
        alike = [dash for dash in known if len(dash) == len(line.dash) and np.allclose(line.dash, dash, 0.25, 2.0)]
        found[line] = min(alike, key=lambda dash: abs(sum(dash) - sum(line.dash)), default=line.dash)
        known += [] if alike else [line.dash]
    return [found[line] for line in lines]


def same_hue(one: Line, other: Line, layers: Layers) -> bool:
    """Whether nothing but their darkness tells the colours of two lines apart, or they only seem to differ."""
    return bool(np.abs(_shade(one, layers).hue - _shade(other, layers).hue).max() < 2 * SAME)


def _shade(line: Line, layers: Layers) -> _Shade:
    """From the red, green and blue that a line takes away across its whole width, which no blur changes."""
    seen = np.flatnonzero(line.weights >= line.weights.max())
    seen = seen[:: max(len(seen) // 80, 1)]
    points, normals, reach = line.points[seen], line.normals[seen], line.style.width / 2 + 2.5
    cuts = (points + np.arange(-reach, reach, 0.5)[:, None, None] * normals).reshape(-1, 2)
    ground = np.median(at(layers.paper, points), axis=0)
    lost = (ground - at(layers.colours, cuts)).reshape(-1, len(points), 3)
    taken = np.maximum(np.median(lost.sum(axis=0), axis=0), 1e-3)
    hue, depth = taken / taken.max(), float(np.median(lost.max(axis=(0, 2))))
    red, green, blue = (ground - hue * depth).clip(0, 1).tolist()
    return _Shade(hue, depth, (red, green, blue))
