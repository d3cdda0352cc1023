"""From a picture to its ink: how much darker each pixel is than the paper around it."""

import dataclasses
from typing import TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from .....core.arrays import Floats

Plane: TypeAlias = NDArray[np.float32]
Mask: TypeAlias = NDArray[np.bool_]

SIDES = (850, 2000)  # pixels on the longer side of the working copy; every distance in this package assumes it
THICKEST = 23  # pixels; what is darker than its surroundings over more, both ways, is a tint and not a line
INKED = 0.45  # of full black, or of the darkest ink around; a letter's edge lies there
HALO = 0.4  # ink under this share of that next to it is the blurred edge of another line
_DARK_GROUND, _DARK_PLATE = 0.4, 0.45  # of white; on anything darker, print is light
_SMALLEST_PLATE = 20  # pixels; a smaller dark rectangle holds no text
_WHOLE = 0.85  # of its rectangle and of its rim, a plate takes more than a bold E does
_PALER, _PALE_RUN = 0.025, 31  # a white gridline is this share of white paler than its tint, for so many pixels
_GROUND = 15  # pixels; over so many, the median is the tint and not a gridline
_GREY_GRID = 0.2  # of full black; such a grid is redrawn so faint that curves show through it
_GRAIN = 0.15  # of full black; the noise of a scan is taken to be no darker


def opaque(image: Image.Image) -> Image.Image:
    """The picture in 8-bit RGB, with white behind what is transparent."""
    if image.mode.startswith("I"):
        levels = np.asarray(image, dtype=np.float64)
        image = Image.fromarray((levels.clip(0) * (255 / max(levels.max(), 1))).astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("RGB")


def working_copy(image: Image.Image, least: float = SIDES[0]) -> Plane:
    """Red, green and blue from 0 to 1, within `SIDES`, and dark on light. `least` asks for a longer side than that."""
    longer = max(image.size)
    scale = min(max(longer, least), SIDES[1]) / longer
    size = (max(round(image.width * scale), 1), max(round(image.height * scale), 1))
    method = Image.Resampling.BICUBIC if scale > 1 else Image.Resampling.HAMMING
    colours = np.asarray(opaque(image).resize(size, method), dtype=np.float32) / np.float32(255)
    if np.median(colours[::4, ::4].max(axis=2)) < _DARK_GROUND:
        return np.float32(1) - colours
    for plate in _plates(colours):
        light = grey_of(colours[plate])[..., None]
        colours[plate] = ((1 - light) / (1 - np.median(light))).clip(0, 1)
    return colours


def _plates(colours: Plane) -> list[tuple[slice, ...]]:
    """Dark rectangles, on which a model's name is often set in white."""
    dark = opened(grey_of(colours) < _DARK_PLATE, 5, 5)
    boxes = [box for box in blots(dark) if min(dark[box].shape) > _SMALLEST_PLATE]
    rims = [np.concatenate([dark[box][1], dark[box][-2], dark[box][:, 1], dark[box][:, -2]]) for box in boxes]
    boxes = [box for box, rim in zip(boxes, rims, strict=True) if rim.mean() > _WHOLE and dark[box].mean() > 0.5]
    return [box for box in boxes if ndimage.binary_fill_holes(dark[box]).mean() > _WHOLE]


def _with_dark_grid(colours: Plane) -> Plane:
    """The picture with grey lines in place of a grid that is paler than its tinted ground."""
    grey = grey_of(colours)
    paler = grey - cv2.medianBlur(as_bytes(grey), _GROUND) / np.float32(255)
    # A JPEG has a pale fringe along every dark line.
    fringe = np.asarray(cv2.dilate(-paler, np.ones((17, 17), np.uint8)))
    pale = (paler > _PALER) & (paler > 0.7 * fringe)
    horizontal, vertical = opened(pale, 1, _PALE_RUN), opened(pale, _PALE_RUN, 1)
    if horizontal.sum() + vertical.sum() < 2 * max(grey.shape):
        return colours
    ground = cv2.medianBlur(as_bytes(colours), _GROUND) / np.float32(255)
    lines = grown(horizontal, 5, 41) | grown(vertical, 41, 5)
    shade = (_GREY_GRID / np.median(paler[horizontal | vertical]) * paler).clip(0, 0.3)
    return np.where((lines & (paler > -0.08))[..., None], ground * (1 - shade[..., None]), colours).astype(np.float32)


@dataclasses.dataclass(frozen=True, eq=False)
class Layers:
    """A working copy, the same without its lines and letters, and their ink: the most light they take in a colour."""

    colours: Plane
    paper: Plane
    ink: Plane

    @classmethod
    def of(cls, colours: Plane) -> "Layers":
        colours = _with_dark_grid(colours)
        paper = cv2.morphologyEx(colours, cv2.MORPH_CLOSE, np.ones((THICKEST, THICKEST), np.uint8)).astype(np.float32)
        ink = np.maximum.reduce(cv2.split((paper - colours) / np.maximum(paper, 0.5)))
        # The paper is as light as its lightest grain, so on a noisy scan every pixel seems to have a little ink.
        floor = min(1.3 * float(np.median(ink[::3, ::3])), _GRAIN)
        return cls(colours, paper, np.asarray((ink - floor).clip(0) / (1 - floor), np.float32))

    def without(self, mask: Mask) -> "Layers":
        """With paper in place of some pixels."""
        colours = self.colours.copy()
        colours[mask] = self.paper[mask]
        return Layers(colours, self.paper, np.where(mask, np.float32(0), self.ink))


def at(plane: cv2.typing.MatLike | Mask, points: Floats) -> Floats:
    """The pixels nearest to some points."""
    x, y = np.clip(np.round(points), 0, np.array(plane.shape[1::-1]) - 1).astype(int).T
    return np.asarray(plane[y, x], np.float64)


def grey_of(colours: Plane) -> Plane:
    """The mean of red, green and blue, which NumPy takes 30 times as long for."""
    return np.asarray(cv2.transform(colours, np.full((1, 3), 1 / 3)), np.float32)


def as_bytes(plane: Plane) -> NDArray[np.uint8]:
    return np.asarray(cv2.convertScaleAbs(np.maximum(plane, 0), alpha=255), np.uint8)


def blurred(plane: Plane, sigma: float) -> Plane:
    return np.asarray(cv2.GaussianBlur(plane, (0, 0), sigma), np.float32)


def grown(mask: Mask, rows: int, columns: int) -> Mask:
    return np.asarray(cv2.dilate(mask.astype(np.uint8), np.ones((rows, columns), np.uint8)) > 0)


def opened(mask: Mask, rows: int, columns: int) -> Mask:
    """The parts of a mask that hold a rectangle of this size, which is odd both ways."""
    kernel = np.ones((rows, columns), np.uint8)
    return np.asarray(cv2.morphologyEx(mask.astype(np.uint8), cv2.MORPH_OPEN, kernel, borderValue=0) > 0)


def blots(mask: Mask) -> list[tuple[slice, ...]]:
    """The rows and columns of each connected part of a mask."""
    return list(ndimage.find_objects(ndimage.label(mask)[0]))


def slant(ink: Plane) -> float:
    """How far a sign leans to the right, in its heights."""
    moments = cv2.moments(ink)
    return -float(moments["mu11"]) / max(float(moments["mu02"]), 1)


def spans(flags: Mask) -> list[tuple[int, int]]:
    """The start and stop of each run of true values.

    >>> spans(np.array([True, True, False, True]))
    [(0, 2), (3, 4)]
    """
    edges = np.flatnonzero(np.diff(np.concatenate([[False], flags, [False]]))).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
