"""Where the text of a picture is: rectangles that hug its ink, at any angle."""

import dataclasses
import math
from collections.abc import Iterator

import cv2
import numpy as np
from scipy import ndimage

from ...scene import Box
from . import ocr
from .ink import Plane, grown, spans

MAX_PATCHES = 800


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

    def part(self, start: float, stop: float, top: float, bottom: float) -> "Patch":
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

    def fill(self, canvas: cv2.typing.MatLike) -> None:
        """Sets the pixels under the patch to 1."""
        corners = cv2.boxPoints(((self.x, self.y), (self.length, self.height), -self.angle))
        cv2.fillConvexPoly(canvas, np.round(corners).astype(np.int32), (1,))

    @property
    def box(self) -> Box:
        cos, sin = abs(math.cos(math.radians(self.angle))), abs(math.sin(math.radians(self.angle)))
        across, down = (self.length * cos + self.height * sin) / 2, (self.length * sin + self.height * cos) / 2
        return Box(self.x - across, self.y - down, self.x + across, self.y + down)


def find_patches(found: list[Patch], ink: Plane) -> list[Patch]:
    """The text in a picture that holds little else, from the rough places where it was `detected`."""
    patches = [part for patch in found for part in _hugging(patch, ink)]
    patches = _distinct([_completed(patch, ink) for patch in patches[:MAX_PATCHES]])
    return _upright_joined((patches + _overlooked(ink, patches))[:MAX_PATCHES], ink)


def _completed(patch: Patch, ink: Plane) -> Patch:
    """The patch with the letters that adjoin its ends. A number that lacks a digit still reads as a number."""
    if patch.angle:
        return patch
    size = round(patch.height)
    wider = patch.padded(3 * size, size)
    labels = ndimage.label(wider.cut_from(ink) > 0.45 * patch.cut_from(ink).max(), np.ones((3, 3)))[0]
    start, stop = 3 * size, 3 * size + round(patch.length)
    blots = [
        columns
        for rows, columns in ndimage.find_objects(labels)
        if rows.start >= 0.75 * size and rows.stop <= 2.25 * size and rows.stop - rows.start >= 0.6 * size
    ]
    for columns in sorted(blots, key=lambda columns: abs(columns.start + columns.stop - wider.length)):
        if columns.stop - columns.start > 0.3 * size > max(columns.start - stop, start - columns.stop):
            start, stop = min(start, columns.start), max(stop, columns.stop)
    return wider.part(start, stop, size, size + patch.height)


def _distinct(patches: list[Patch]) -> list[Patch]:
    """One patch for level patches that overlap in the same line."""
    kept: list[Patch] = []
    for patch in sorted(patches, key=lambda patch: patch.box.left):
        for i, other in enumerate(kept):
            in_line = patch.angle == other.angle == 0 and abs(patch.y - other.y) < 0.25 * other.height
            if in_line and patch.box.left < other.box.right - 2:
                kept[i] = Patch.over(patch.box.joined(other.box))
                break
        else:
            kept.append(patch)
    return kept


def _upright_joined(patches: list[Patch], ink: Plane) -> list[Patch]:
    """Gives an upright title the ink in line with it, such as its unit, whose direction is unclear alone."""
    for title in [patch for patch in patches if abs(patch.angle) == 90 and patch.length > 1.8 * patch.height]:
        if title not in patches:
            continue
        strip = title.padded(8 * title.height, round(0.5 * title.height))
        inked = strip.cut_from(ink) > 0.45 * title.cut_from(ink).max()
        along, reach = np.asarray(inked.any(axis=0)), int(1.3 * title.height) | 1
        for start, stop in spans(grown(along[None], 1, reach)[0]):
            rows, columns = np.nonzero(inked[:, start:stop])
            if start < len(along) / 2 < stop and len(rows) and np.ptp(rows) < 1.6 * title.height:
                whole = strip.part(start + columns.min(), start + columns.max() + 1, rows.min(), rows.max() + 1)
                patches = [patch for patch in patches if not whole.box.holds(patch.x, patch.y)] + [whole]
    return patches


def detected(colours: Plane, zoom: float) -> list[Patch]:
    """The cores of the lines of text, grown back to their full size by area × 1.6 / perimeter, as the network needs."""
    cores = (ocr.text_map(colours, zoom) > 0.3).astype(np.uint8)
    patches = []
    for outline in cv2.findContours(cores, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        (x, y), (length, height), angle = cv2.minAreaRect(outline)
        patch = Patch(x, y, length + 1, height + 1, -angle)
        patch = patch if length >= height else patch.turned(90)
        patch = patch if abs(patch.angle) <= 90 else patch.turned(180)
        slant = min(abs(patch.angle), 90 - abs(patch.angle))
        drop = patch.length * math.sin(math.radians(slant))
        if (slant < 12 and (slant < 2.5 or drop < 0.9 * patch.height)) or patch.length < 1.5 * patch.height:
            left, top, across, down = cv2.boundingRect(outline)
            patch = Patch(left + (across - 1) / 2, top + (down - 1) / 2, across, down)
            patch = patch.turned(90) if down > 1.8 * across else patch
        margin = round(0.8 * patch.length * patch.height / (patch.length + patch.height) + 0.5)
        if patch.height >= 2:
            patches.append(patch.padded(margin, margin))
    return patches


def _hugging(patch: Patch, ink: Plane) -> Iterator[Patch]:
    """The ink in a patch, parted at wide gaps, without what reaches into it from outside."""
    wider = patch.padded(3, 3)
    levels = wider.cut_from(ink)
    labels, count = ndimage.label(levels > max(0.45 * levels.max(), 0.15), np.ones((3, 3)))
    sizes = np.bincount(labels.ravel())
    inside = np.bincount(labels[3:-3, 3:-3].ravel(), minlength=count + 1)
    third = len(labels) // 3
    core = np.bincount(labels[third:-third].ravel(), minlength=count + 1)
    own = ((inside > 0.6 * sizes) & (core > 0))[labels] & (labels > 0)
    if not own.any():
        return
    height = np.ptp(np.flatnonzero(own.any(axis=1))) + 1
    for start, stop in spans(grown(np.asarray(own.any(axis=0, keepdims=True)), 1, int(0.85 * height) | 1)[0]):
        rows, columns = np.nonzero(own[:, start:stop])
        if np.ptp(rows) >= 3:
            yield wider.part(start + columns.min(), start + columns.max() + 1, rows.min(), rows.max() + 1)


def _overlooked(ink: Plane, found: list[Patch]) -> list[Patch]:
    """Lone blots of the size of a digit or a short word, which the network is apt to miss."""
    if not found:
        return []
    usual = float(np.median([patch.height for patch in found]))
    left = ink > 0.4
    for box in (patch.box.grown(1.5) for patch in found):
        left[max(round(box.top), 0) : round(box.bottom) + 1, max(round(box.left), 0) : round(box.right) + 1] = False
    labels = ndimage.label(grown(left, 1, int(0.5 * usual) | 1), np.ones((3, 3)))[0] * left
    patches = []
    for rows, columns in ndimage.find_objects(labels):
        length, height = columns.stop - columns.start, rows.stop - rows.start
        if 0.6 * usual <= height <= 1.8 * usual and 0.25 * height <= length <= 6 * height:
            patches.append(
                Patch((columns.start + columns.stop - 1) / 2, (rows.start + rows.stop - 1) / 2, length, height)
            )
    return patches
