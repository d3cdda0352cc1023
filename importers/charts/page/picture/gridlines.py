"""Horizontal and vertical lines: frames, grids, rulers and their ticks.

The flat part of a curve is horizontal too. A gridline differs in that it crosses its whole frame, or else stops dead
at both ends, where a curve drifts off. Each function finds horizontal lines; vertical ones come from the transpose.
"""

import dataclasses
import functools
from collections.abc import Iterator
from typing import TypeVar

import cv2
import numpy as np
from numpy.typing import NDArray

from .....core.arrays import Floats
from .follow import BLUR, STEP, Line, LineStyle
from .ink import HALO, Mask, Plane, at, blots, blurred, grown, opened, spans

FAINTEST = 0.05  # of full black; fainter ink is the paper's grain
_FAINT, _RIPPLE = 0.4, 0.25  # of full black; ink shows through the first, and a JPEG's fringes are under the second
SHORTEST = 41  # pixels; a stroke of a letter is shorter
_SMALLEST_FRAME = 60  # pixels
_THICKEST, _THICKEST_DOTTED, _THICKEST_LOOSE = 11, 5, 9  # pixels; a loose gridline does not cross a frame
_SAME, _FRINGE = 2.5, 6.0  # pixels between two findings of one gridline, and between a gridline and its fringe
_BINS = 12  # stretches in which a row is looked at; a curve leaves its row within a few of them
_SOLID, _DOTTED, _BLANK = 0.7, 0.25, 0.15  # the inked share of such a stretch

Pixel = TypeVar("Pixel", bound=np.generic)


@dataclasses.dataclass(frozen=True, eq=False)
class Gridline:
    """A line over the pixels from `start` up to `stop`, whose ink in the rows from `first` on is `profile`."""

    start: int
    stop: int
    first: int
    profile: Plane
    vertical: bool = False

    @functools.cached_property
    def middle(self) -> float:
        return self.first + float(np.average(np.arange(len(self.profile)), weights=self.profile))

    @property
    def length(self) -> int:
        return self.stop - self.start

    @property
    def faint(self) -> bool:
        """Whether other ink shows through it."""
        return bool(self.profile.max() < _FAINT)

    @functools.cached_property
    def style(self) -> LineStyle:
        """As the follower would measure it, in its blurred sheet."""
        profile = blurred(np.pad(self.profile, 2)[None], BLUR)
        return LineStyle(float(profile.sum() / profile.max()), float(profile.max()))

    @property
    def width(self) -> float:
        return float(self.profile.sum() / self.profile.max())

    @property
    def line(self) -> Line:
        along = np.linspace(self.start, self.stop - 1, max(round(self.length / STEP), 2))
        points = np.column_stack([along, np.full(len(along), self.middle)])[:, :: -1 if self.vertical else 1]
        return Line(points, np.ones(len(along)), self.style)

    def widened(self, rows: int, shape: tuple[int, ...]) -> "Gridline":
        """With blank rows on both sides of its profile, as far as a plane has them."""
        more = min(rows, self.first), min(rows, shape[self.vertical] - self.first - len(self.profile))
        return dataclasses.replace(self, first=self.first - more[0], profile=np.pad(self.profile, more))

    def band(self, plane: NDArray[Pixel]) -> NDArray[Pixel]:
        """A view of the pixels that it covers, with a row for each entry of its profile."""
        turned = plane.swapaxes(0, 1) if self.vertical else plane
        return turned[self.first : self.first + len(self.profile), self.start : self.stop]


def find_gridlines(ink: Plane, lettered: Mask) -> list[Gridline]:
    """Every horizontal and vertical line of some length, but for those that letters in a row make."""
    planes = (ink, np.ascontiguousarray(ink.T))
    masks = [_ridges(plane) for plane in planes]
    long = [opened(grown(mask, 3, 1), 1, SHORTEST) for mask in masks]
    frames = _frames(long[0] | long[1].T)
    gridlines = []
    for turn, (plane, mask) in enumerate(zip(planes, masks, strict=True)):
        crossed = opened(masks[1 - turn], 1, 13).T
        vertical = long[1 - turn].T
        found = [each for frame in frames for each in _across(plane, mask, crossed, vertical, frame[:: 1 - 2 * turn])]
        for gridline in _stopping_dead(plane, mask, mask & ~crossed):
            if not any(_within(gridline, other) for other in found):
                found.append(gridline)
        gridlines += [dataclasses.replace(each, vertical=bool(turn)) for each in sorted(found, key=lambda g: g.start)]
    return [each for each in gridlines if not (_of_letters(each, ink, lettered) or _is_fringe(each, gridlines))]


def _is_fringe(gridline: Gridline, gridlines: list[Gridline]) -> bool:
    """A JPEG has faint ripples beside each line."""
    peak = gridline.profile.max()
    beside = (other for other in gridlines if other.vertical == gridline.vertical and _within(gridline, other, _FRINGE))
    return bool(peak < _RIPPLE and any(other.profile.max() > 1.8 * peak for other in beside))


def _of_letters(gridline: Gridline, ink: Plane, lettered: Mask) -> bool:
    letters = gridline.band(lettered)[gridline.profile.argmax()]
    inked = gridline.band(ink).max(axis=0) > 0.5 * gridline.profile.max()
    return bool(letters.mean() > 0.9 or (inked.mean() <= 0.97 and (letters & inked).sum() > 0.5 * inked.sum()))


def painted(gridlines: list[Gridline], shape: tuple[int, ...]) -> Plane:
    """The ink that the gridlines alone would leave."""
    plane = np.zeros(shape, np.float32)
    for gridline in gridlines:
        part = gridline.band(plane)
        part += (1 - part) * gridline.profile[:, None]
    return plane


def gridline_along(points: Floats, width: float, ink: Plane, ruled: Mask) -> Gridline | None:
    """The gridline that a followed line is, if it is horizontal or vertical from end to end, and no mere bracket."""
    if len(points) < 100 and not at(ruled, points).any():
        return None
    for vertical in (False, True):
        along, across = points.T[:: -1 if vertical else 1]
        low, middle, high = np.quantile(across, (0.1, 0.5, 0.9))
        if np.ptp(along) > 25 and high - low < 0.35 and np.ptp(across) < 2:
            first = max(round(middle - width / 2) - 1, 0)
            start, stop = max(round(along.min()), 0), round(along.max()) + 1
            band = (ink.T if vertical else ink)[first : round(middle + width / 2) + 2, start:stop]
            if band.size and (profile := np.quantile(band, 0.4, axis=1)).max() > FAINTEST:
                unbroken = (band.max(axis=0) > 0.5 * profile.max()).mean() > 0.92
                return Gridline(start, stop, first, profile.astype(np.float32), vertical) if unbroken else None
    return None


def _ridges(ink: Plane) -> Mask:
    """Ink that is no mere halo of something darker just above or below it."""
    return np.asarray(ink > np.maximum(FAINTEST, HALO * np.asarray(cv2.dilate(ink, np.ones((7, 1), np.uint8)))))


def _frames(lines: Mask) -> list[tuple[slice, ...]]:
    """The extent of each mesh of lines, but for borders around other meshes."""
    boxes = [box for box in blots(grown(lines, 3, 3)) if min(lines[box].shape) > _SMALLEST_FRAME]

    def surrounds(outer: tuple[slice, ...], inner: tuple[slice, ...]) -> bool:
        inside = all(a.start < b.start and b.stop < a.stop for a, b in zip(outer, inner, strict=True))
        return inside and lines[inner].size > 0.15 * lines[outer].size

    return [box for box in boxes if not any(surrounds(box, other) for other in boxes)]


def _across(ink: Plane, mask: Mask, crossed: Mask, vertical: Mask, frame: tuple[slice, ...]) -> Iterator[Gridline]:
    """Lines, solid or dotted, that are there along nearly all of a frame, and at both its sides."""
    (rows, columns), own = frame, mask & ~crossed
    free = ~crossed[frame]
    there = grown(mask[frame] & free, 3, 1) & free
    cuts = np.linspace(0, there.shape[1], _BINS, endpoint=False).astype(int)
    share = np.add.reduceat(there, cuts, axis=1, dtype=int) / np.maximum(np.add.reduceat(free, cuts, 1, dtype=int), 1)
    sides = (share[:, 0] > 0.2) & (share[:, -1] > 0.2)
    filled = (share > _SOLID).mean(axis=1)
    undrifting = grown((mask[frame].mean(axis=1) > _SOLID)[:, None], 3, 1)[:, 0]  # an inset may hide one end
    solid = (sides | undrifting) & (filled > 0.6)
    dotted = sides & ((share > _DOTTED).mean(axis=1) > 0.9)
    bands = [(band, 0.4) for band in spans(solid) if band[1] - band[0] <= _THICKEST]
    for top, bottom in spans(dotted):
        beside = share[np.clip([top - 3, top - 1, bottom, bottom + 2], 0, len(share) - 1)]
        alone = not solid[top:bottom].any() and np.median(beside, axis=1).max() < _BLANK
        if alone and bottom - top <= _THICKEST_DOTTED:
            bands.append(((top, bottom), 0.8))
    for (top, bottom), quantile in bands:
        band = slice(rows.start + top, rows.start + bottom)
        darkest = ink[band, columns].max(axis=0)
        runs = spans(mask[band, columns].any(axis=0) & (darkest > 0.45 * np.quantile(darkest, quantile)))
        if quantile > 0.5 or (len(runs) > 20 and np.median(np.diff(runs)) < 20):
            quantile = 0.75
        else:  # a short run beside the frame, which meets no long line, is a tick label
            meets = vertical[band, columns]
            runs = [(a, b) for a, b in runs if b - a >= SHORTEST or (b - a > 7 and meets[:, a:b].any())]
        if runs:
            extent = slice(columns.start + runs[0][0], columns.start + runs[-1][1])
            yield from _measured(ink, own, band, extent, quantile)


def _stopping_dead(ink: Plane, mask: Mask, own: Mask) -> Iterator[Gridline]:
    """Unbroken thin lines with nothing beyond their ends."""
    for rows, columns in blots(opened(mask, 1, SHORTEST)):
        around = slice(max(rows.start - 2, 0), rows.stop + 2)
        filled = mask[rows, columns].mean(axis=1)
        if rows.stop - rows.start > _THICKEST_LOOSE or filled.max() < 0.9:
            continue
        level = HALO * np.median(ink[rows, columns].max(axis=0))
        ends = (slice(max(columns.start - 5, 0), columns.start), slice(columns.stop, columns.stop + 5))
        drifts = any(part.size and part.max(axis=0).min() > level for part in (ink[around, end] for end in ends))
        outside = ink[[around.start, min(around.stop, len(ink)) - 1], columns].max(axis=0)
        if not drifts and (outside > level).mean() < 0.5:
            yield from _measured(ink, own, rows, columns, 0.4)


def _measured(ink: Plane, own: Mask, rows: slice, columns: slice, quantile: float) -> Iterator[Gridline]:
    clear = own[rows, columns].any(axis=0)
    first = max(rows.start - 2, 0)
    if clear.any():
        profile = np.quantile(ink[first : rows.stop + 2, columns][:, clear], quantile, axis=1).astype(np.float32)
        if profile.max() > FAINTEST:
            yield Gridline(columns.start, columns.stop, first, np.where(profile > 0.08 * profile.max(), profile, 0))


def _within(gridline: Gridline, other: Gridline, reach: float = _SAME) -> bool:
    return abs(gridline.middle - other.middle) < reach and gridline.start < other.stop and other.start < gridline.stop
