"""Where the text of a picture is: rectangles that hug its ink, at any angle."""

import dataclasses
import math
from collections.abc import Sequence

import cv2
import numpy as np
from scipy import ndimage

from ...scene import Box
from . import ocr
from .ink import INKED, Mask, Plane, grown, spans

MAX_PATCHES = 1500  # a page full of tables has about half as many
WORD_GAP = 0.85  # letters' heights; a wider gap parts two words
LONGEST_HYPHEN = 0.65  # letters' heights; a longer dash at the end of a word is a tick or a leader
_UNCLIP = 1.6  # the network marks a shrunken line of text, and PaddleOCR grows it back by this ratio
_UPRIGHT, _GENTLE = 2.5, 12  # degrees; text is horizontal under the first, and under the second if it is short
_LONE = (0.6, 1.8)  # of the usual height of text; a blot that is lower or higher is no digit


@dataclasses.dataclass(frozen=True)
class Patch:
    """A rectangle that may hold text, `length` long in the direction `angle`, in degrees anticlockwise."""

    x: float
    y: float
    length: float
    height: float
    angle: float = 0.0

    @classmethod
    def over(cls, box: Box) -> "Patch":
        return cls(box.x, box.y, box.width, box.height)

    def part(self, start: float, top: float, stop: float, bottom: float) -> "Patch":
        """A rectangle inside this one, measured from its first corner."""
        along, down = (start + stop - self.length) / 2, (top + bottom - self.height) / 2
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        x, y = self.x + along * cos + down * sin, self.y - along * sin + down * cos
        return Patch(x, y, stop - start, bottom - top, self.angle)

    def turned(self, degrees: int) -> "Patch":
        length, height = (self.height, self.length) if degrees % 180 else (self.length, self.height)
        return Patch(self.x, self.y, length, height, (self.angle + degrees + 180) % 360 - 180)

    def padded(self, along: float, down: float) -> "Patch":
        return dataclasses.replace(self, length=self.length + 2 * along, height=self.height + 2 * down)

    def cut_from(self, plane: Plane, zoom: float = 1.0) -> Plane:
        size = (max(round(self.length * zoom), 1), max(round(self.height * zoom), 1))
        cos, sin = math.cos(math.radians(self.angle)) / zoom, math.sin(math.radians(self.angle)) / zoom
        u, v = (size[0] - 1) / 2, (size[1] - 1) / 2
        place = np.array([[cos, sin, self.x - u * cos - v * sin], [-sin, cos, self.y + u * sin - v * cos]])
        flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        return np.asarray(cv2.warpAffine(plane, place, size, flags=flags, borderMode=cv2.BORDER_REPLICATE), np.float32)

    def merged(self, other: "Patch") -> "Patch | None":
        """One patch for two that overlap in the same horizontal or vertical line of text."""
        if self.angle != other.angle or self.angle % 90 or not 0.6 < self.height / other.height < 1.7:
            return None
        along, across = (abs(self.x - other.x), abs(self.y - other.y))[:: -1 if self.angle % 180 else 1]
        if along > (self.length + other.length) / 2 - 2 or across > 0.25 * self.height:
            return None
        return Patch.over(self.box.joined(other.box)).turned(round(self.angle))

    @property
    def box(self) -> Box:
        cos, sin = abs(math.cos(math.radians(self.angle))), abs(math.sin(math.radians(self.angle)))
        across, down = (self.length * cos + self.height * sin) / 2, (self.length * sin + self.height * cos) / 2
        return Box(self.x - across, self.y - down, self.x + across, self.y + down)


def covered(patches: list[Patch], shape: tuple[int, ...], margin: float = 1.5) -> Mask:
    """The pixels under some patches."""
    canvas = np.zeros(shape, np.uint8)
    for patch in patches:
        size = patch.length + 2 * margin, patch.height + 2 * margin
        corners = cv2.boxPoints(((patch.x, patch.y), size, -patch.angle))
        cv2.fillConvexPoly(canvas, np.round(corners).astype(np.int32), (1,))
    return canvas > 0


def completed(patch: Patch, ink: Plane) -> Patch:
    """The patch with the letters that adjoin its ends. A number that lacks a digit still reads as a number."""
    if patch.angle:
        return patch
    size = round(patch.height)
    wider = patch.padded(3 * size, size)
    labels = ndimage.label(wider.cut_from(ink) > INKED * patch.cut_from(ink).max(), np.ones((3, 3)))[0]
    start, stop = 3 * size, 3 * size + round(patch.length)
    in_line = (box for box in ndimage.find_objects(labels) if 0.75 * size <= box[0].start < box[0].stop <= 2.25 * size)
    blots = [columns for rows, columns in in_line if rows.stop - rows.start >= _LONE[0] * size]
    for columns in sorted(blots, key=lambda columns: abs(columns.start + columns.stop - wider.length)):
        if columns.stop - columns.start > 0.3 * size > max(columns.start - stop, start - columns.stop):
            start, stop = min(start, columns.start), max(stop, columns.stop)
    return wider.part(start, size, stop, size + patch.height)


def detected(colours: Plane) -> list[Patch]:
    """The cores of the lines of text, grown back to their size by area × `_UNCLIP` / perimeter."""
    cores = ocr.text_cores(colours).astype(np.uint8)
    patches = []
    for outline in cv2.findContours(cores, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        (x, y), (length, height), angle = cv2.minAreaRect(outline)
        patch = Patch(x, y, length + 1, height + 1, -angle)
        patch = patch if length >= height else patch.turned(90)
        patch = patch if abs(patch.angle) <= 90 else patch.turned(180)
        slant = min(abs(patch.angle), 90 - abs(patch.angle))
        drop = patch.length * math.sin(math.radians(slant))
        if (slant < _GENTLE and (slant < _UPRIGHT or drop < 0.9 * patch.height)) or patch.length < 1.5 * patch.height:
            left, top, across, down = cv2.boundingRect(outline)
            patch = Patch(left + (across - 1) / 2, top + (down - 1) / 2, across, down)
            patch = patch.turned(90) if down > 1.8 * across else patch
        margin = round(_UNCLIP / 2 * patch.length * patch.height / (patch.length + patch.height) + 0.5)
        if patch.height >= 2:
            patches.append(patch.padded(margin, margin))
    return patches[:MAX_PATCHES]


def hugging(patch: Patch, ink: Plane, letters: Sequence[float] = ()) -> list[Box]:
    """The ink in a patch, measured from its first corner and parted at wide gaps, without what reaches in.

    `letters` are the places along it at which one was surely read. Its ink may be faint, or erased with a line.
    """
    levels = patch.padded(3, 3).cut_from(ink)
    labels, count = ndimage.label(levels > max(INKED * levels.max(), 0.15), np.ones((3, 3)))
    sizes = np.bincount(labels.ravel())
    inside = np.bincount(labels[3:-3, 3:-3].ravel(), minlength=count + 1)
    third = len(labels) // 3
    core = np.bincount(labels[third:-third].ravel(), minlength=count + 1)
    own = ((inside > 0.6 * sizes) & (core > 0))[labels] & (labels > 0)
    blots = ndimage.find_objects(labels)
    for blot, (rows, columns) in enumerate(blots, 1):  # the side of a box around a label
        at_end = min(columns.start - 3, patch.length + 3 - columns.stop) < 0.15 * patch.height
        if at_end and rows.stop - rows.start > 0.8 * patch.height and sizes[blot] < 0.5 * own.sum():
            own &= labels != blot
    reach, middle = round(0.15 * patch.height), slice(3 + round(0.3 * patch.height), 3 + round(0.7 * patch.height))
    for place in (round(place) + 3 for place in letters):
        if own[:, max(place - reach, 0) : place + reach + 1].any(axis=1).sum() < 0.3 * patch.height:
            own[middle, place - 1 : place + 2] = True
    if not own.any():
        return []
    height = np.ptp(np.flatnonzero(own.any(axis=1))) + 1
    for blot, (rows, columns) in enumerate(blots, 1):
        flat = rows.stop - rows.start < 0.3 * height and columns.stop - columns.start > LONGEST_HYPHEN * height
        if flat and not (own[:, : columns.start].any() and own[:, columns.stop :].any()):
            own &= labels != blot
    extents = []
    for start, stop in spans(grown(np.asarray(own.any(axis=0, keepdims=True)), 1, int(WORD_GAP * height) | 1)[0]):
        down, across = np.nonzero(own[:, start:stop])
        if np.ptp(down) >= 3:
            extents.append(Box(start + across.min() - 3, down.min() - 3, start + across.max() - 2, down.max() - 2))
    return extents


def overlooked(ink: Plane, found: list[Patch]) -> list[Patch]:
    """Lone blots of the size of a digit or a short word, which the network is apt to miss."""
    usual = float(np.median([patch.height for patch in found] or 0))
    left = (ink > 0.4) & ~covered(found, ink.shape)
    labels = ndimage.label(grown(left, 1, int(0.5 * usual) | 1), np.ones((3, 3)))[0] * left
    patches = []
    for rows, columns in ndimage.find_objects(labels):
        length, height = columns.stop - columns.start, rows.stop - rows.start
        if _LONE[0] * usual <= height <= _LONE[1] * usual and length <= 6 * height:
            blot = Patch(columns.start + (length - 1) / 2, rows.start + (height - 1) / 2, length, height)
            patches += [blot] * (not any(blot.box.holds(word.x, word.y) for word in found))  # else it frames a label
    return patches[: MAX_PATCHES // 10]
