"""Straightening a page: a scan is turned a little, and a photograph is seen at a slant."""

import functools
from collections.abc import Callable

import cv2
import numpy as np
from PIL import Image

from .....core.arrays import Floats
from .ink import Plane, blurred, grey_of, opaque, working_copy

MAX_SKEW = 5.0  # degrees; beyond it, the curves may pass for the grid
MAX_TAPER = 0.16  # by this share, one side of a photographed page may be longer than the other
_LEAST_SHIFT = 0.7  # pixels over the picture's side; a smaller turn would only blur it
_TURN_GAIN, _SLANT_GAIN = 1.2, 1.6  # how many times sharper the rows must get for a turn, and for a new perspective

Spots = tuple[Floats, Floats, Floats]  # the x, y and weight of some pixels, from the picture's middle


def straighten(image: Image.Image) -> Image.Image:
    """The picture in RGB at the same size, turned and stretched so that its grid is horizontal and vertical."""
    image = opaque(image)
    colours = working_copy(image)
    # Edges, since a grid may be lighter than its ground.
    grey = blurred(grey_of(colours), 0.7)
    horizontal, vertical = (
        np.asarray(4 * cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, np.ones(size, np.uint8)), np.float32).clip(0, 0.5)
        for size in ((3, 1), (1, 3))
    )
    skew, side = skew_of(np.maximum(horizontal, vertical)), max(grey.shape)
    paper = tuple(int(shade) for shade in np.median(np.asarray(image)[::8, ::8], axis=(0, 1)))
    if (slant := _slant((horizontal - vertical).clip(0), (vertical - horizontal).clip(0), skew)) is not None:
        return _warped(image, slant, max(image.size) / side, paper)
    if abs(np.radians(skew)) * side < _LEAST_SHIFT:
        return image
    return image.rotate(skew, Image.Resampling.BICUBIC, fillcolor=paper)


def skew_of(ink: Plane) -> float:
    """The angle in degrees, clockwise, at which the ink gathers into the sharpest rows and columns."""
    x, y, weights = _spots(ink, 60_000)
    if len(x) < 100:
        return 0.0

    def sharpness(degrees: float) -> float:
        slope = np.tan(np.radians(degrees))
        return float(np.sqrt(_sharpness((x, y, weights), slope) * _sharpness((y, x, weights), -slope)))

    best = 0.0
    for reach, count in ((MAX_SKEW, 101), (0.1, 21)):
        best = float(max(best + np.linspace(-reach, reach, count), key=sharpness))
    return best if sharpness(best) > _TURN_GAIN * sharpness(0.0) else 0.0


def _spots(ink: Plane, count: int) -> Spots:
    rows, columns = np.nonzero(ink > 0.15)
    chance = np.random.default_rng(0)
    some = chance.permutation(len(rows))[:count]
    # Whole-numbered positions would make an angle of exactly 0 look sharp on any picture.
    y, x = np.array([rows[some], columns[some]]) + chance.uniform(0, 1, (2, len(some)))
    return x - ink.shape[1] / 2, y - ink.shape[0] / 2, ink[rows[some], columns[some]].astype(np.float64)


def _sharpness(spots: Spots, slope: float, taper: float = 0.0, pitch: float = 0.5) -> float:
    """How well the spots gather on the lines y = c + (slope + taper·c)·x, in rows that are `pitch` apart."""
    x, y, weights = spots
    rows = (y - slope * x) / (pitch + pitch * taper * x if taper else pitch)
    return float((np.convolve(np.bincount((rows - rows.min()).astype(int), weights), [1, 2, 1, -1, -2, -1]) ** 2).sum())


def _slant(horizontal: Plane, vertical: Plane, skew: float) -> Floats | None:
    """The slope and taper of the horizontal and of the vertical lines, if those fit far better than a mere turn."""
    side, turn = max(horizontal.shape), float(np.tan(np.radians(skew)))
    fits, gains = [], []
    for ink, slope in ((horizontal, turn), (vertical.T, -turn)):
        spots = _spots(ink, 12_000)
        if len(spots[0]) < 1000:
            return None
        fits.append(_converging(functools.partial(_sharpness, spots), side))
        gains.append(_sharpness(spots, *fits[-1]) / _sharpness(spots, slope))
    square = abs(fits[0][0] + fits[1][0]) < np.radians(MAX_SKEW)
    return np.array(fits) if square and max(gains) > _SLANT_GAIN and min(gains) > 0.9 else None


def _converging(sharpness: Callable[[float, float, float], float], side: int) -> tuple[float, float]:
    """The sharpest slope and taper, from coarse rows to fine ones."""
    best, reach = (0.0, 0.0), np.array([np.radians(MAX_SKEW), MAX_TAPER / side])
    for pitch, counts in ((side / 700, (41, 21)), (1.0, (9, 9)), (0.5, (9, 9)), (0.5, (5, 5))):
        slopes, tapers = (at + np.linspace(-far, far, n) for at, far, n in zip(best, reach, counts, strict=True))
        best = max((sharpness(slope, taper, pitch), (slope, taper)) for slope in slopes for taper in tapers)[1]
        reach = 2.5 * reach / (np.array(counts) - 1)
    return best


def _warped(image: Image.Image, slant: Floats, scale: float, paper: tuple[int, ...]) -> Image.Image:
    """The picture with the vanishing points of both sets of lines sent to infinity, and all of it still in view."""
    (slope, taper), (lean, narrowing) = slant
    middle = np.array(image.size) / 2
    # The columns are the two vanishing points and the middle: from the horizontal picture to the given one.
    given = np.array([[1, lean, 0], [slope, 1, 0], [-taper / scale, -narrowing / scale, 1]])
    corners = np.linalg.solve(given, np.array([[-1, 1, 1, -1], [-1, -1, 1, 1], [1, 1, 1, 1]]) * [*middle[:, None], [1]])
    zoom = max(float(np.abs(corners[:2] / corners[2] / middle[:, None]).max(axis=1).mean()), 1.0)
    into, back = (np.array([[k, 0, x], [0, k, y], [0, 0, 1]]) for k, (x, y) in ((zoom, -zoom * middle), (1, middle)))
    whole = back @ given @ into
    numbers = (whole / whole[2, 2]).ravel()[:8].tolist()
    return image.transform(image.size, Image.Transform.PERSPECTIVE, numbers, Image.Resampling.BICUBIC, fillcolor=paper)
