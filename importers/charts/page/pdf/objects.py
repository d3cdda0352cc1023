"""The objects of a page in the order in which they are painted, each placed on the page."""

import ctypes
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as pdfium

from .....core.arrays import Floats
from ... import limits
from ...scene import Box, Colour

_DEPTH = 16
_STEPS = np.linspace(0, 1, 17)[1:, None]
_BEZIER = np.hstack([(1 - _STEPS) ** 3, 3 * _STEPS * (1 - _STEPS) ** 2, 3 * _STEPS**2 * (1 - _STEPS), _STEPS**3])


class Placed(NamedTuple):
    """`outer` takes the space that holds the object to the page's. `clip` is the box in which it can show.

    An object that is `veiled` is part of a group through which the page may show.
    """

    handle: Any
    kind: int
    outer: Floats
    clip: Box
    veiled: bool = False

    @property
    def matrix(self) -> Floats:
        own = pdfium.FS_MATRIX()
        pdfium.FPDFPageObj_GetMatrix(self.handle, own)
        return np.asarray(np.array([[own.a, own.b, 0], [own.c, own.d, 0], [own.e, own.f, 1]]) @ self.outer)

    @property
    def box(self) -> Box:
        sides = [ctypes.c_float() for _ in range(4)]
        pdfium.FPDFPageObj_GetBounds(self.handle, *sides)
        left, bottom, right, top = (side.value for side in sides)
        return Box.around(moved(np.array([[left, bottom], [left, top], [right, bottom], [right, top]]), self.outer))


def moved(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:2, :2] + matrix[2, :2]


def common(one: Box, other: Box) -> Box:
    """The overlap of two boxes. Its width or height is negative where there is none."""
    return Box(max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3]))


def address(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


def page_matrix(page: Any) -> Floats:
    """From PDF space to the page as it is shown: cropped, turned, and with y downwards."""
    width, height = page.get_size()
    corners = []
    for across, down in ((0, 0), (1000, 0), (0, 1000)):
        x, y = ctypes.c_double(), ctypes.c_double()
        pdfium.FPDF_DeviceToPage(page, 0, 0, 1000, 1000, 0, across, down, x, y)
        corners.append([x.value, y.value, 1.0])
    return np.linalg.solve(np.array(corners), np.array([[0, 0, 1], [width, 0, 1], [0, height, 1.0]]))


def placed_objects(page: Any) -> list[Placed]:
    found: list[Placed] = []

    def walk(handles: Iterator[Any], outer: Floats, clip: Box, depth: int, veiled: bool = False) -> None:
        for handle in handles:
            item = Placed(handle, pdfium.FPDFPageObj_GetType(handle), outer, _clip(handle, outer, clip), veiled)
            found.append(item)
            limits.refuse_beyond(limits.OBJECTS, len(found), "drawn objects")
            if item.kind == pdfium.FPDF_PAGEOBJ_FORM and depth < _DEPTH:
                count = pdfium.FPDFFormObj_CountObjects(handle)
                inner = [pdfium.FPDFFormObj_GetObject(handle, index) for index in range(count)]
                sheer = bool(pdfium.FPDFPageObj_HasTransparency(handle))
                walk(iter(inner), item.matrix, item.clip, depth + 1, veiled or sheer)

    handles = (pdfium.FPDFPage_GetObject(page, index) for index in range(pdfium.FPDFPage_CountObjects(page)))
    walk(handles, page_matrix(page), Box(0, 0, *page.get_size()), 0)
    return found


def _clip(handle: Any, outer: Floats, clip: Box) -> Box:
    path = pdfium.FPDFPageObj_GetClipPath(handle)
    x, y = ctypes.c_float(), ctypes.c_float()
    for number in range(pdfium.FPDFClipPath_CountPaths(path) if path else 0):
        count = pdfium.FPDFClipPath_CountPathSegments(path, number)
        if not 2 < count <= 200:
            continue
        points = []
        for index in range(count):
            pdfium.FPDFPathSegment_GetPoint(pdfium.FPDFClipPath_GetPathSegment(path, number, index), x, y)
            points.append((x.value, y.value))
        clip = common(clip, Box.around(moved(np.array(points), outer)))
    return clip


def subpaths(item: Placed) -> list[Floats]:
    """A path's connected parts on the page, with Béziers flattened."""
    parts: list[list[Any]] = []
    controls: list[tuple[float, float]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(pdfium.FPDFPath_CountSegments(item.handle)):
        segment = pdfium.FPDFPath_GetPathSegment(item.handle, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        kind, point = pdfium.FPDFPathSegment_GetType(segment), (x.value, y.value)
        if kind == pdfium.FPDF_SEGMENT_MOVETO or not parts:
            parts.append([point])
        elif kind == pdfium.FPDF_SEGMENT_LINETO:
            parts[-1].append(point)
        else:
            controls.append(point)
            if len(controls) == 3:
                parts[-1] += (_BEZIER @ np.array([parts[-1][-1], *controls])).tolist()
                controls = []
        if pdfium.FPDFPathSegment_GetClose(segment):
            parts[-1].append(parts[-1][0])
    matrix = item.matrix
    placed = (moved(np.array(part), matrix) for part in parts if len(part) > 1)
    return [points for points in placed if np.isfinite(points).all()]


def paint(getter: Callable[..., Any], handle: Any) -> tuple[Colour, float]:
    """An object's colour and opacity."""
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    if not getter(handle, red, green, blue, alpha):
        return (0.0, 0.0, 0.0), 1.0
    return (red.value / 255, green.value / 255, blue.value / 255), alpha.value / 255
