"""Which sample's marker each curve carries, where a legend tells curves of one colour apart by nothing else."""

import itertools
from collections import Counter

import cv2
import numpy as np
from scipy.signal import find_peaks

from .....core.arrays import Floats
from .follow import Line
from .ink import Layers, Plane, spans
from .styles import same_hue

MIN_MARKERS = 3
_SHIFTS = list(itertools.product(np.arange(-1.5, 1.6, 0.5), repeat=2))


def markers_of(samples: list[Line], curves: list[Line], layers: Layers, own: Plane) -> dict[Line, int]:
    """The number of each sample that has a marker, and of each curve that plainly has the same. `own` has no grid."""
    places = {sample: span for sample in samples if not sample.dash and (span := _marker(sample))}
    if not any(same_hue(one, other, layers) for one, other in itertools.combinations(places, 2)):
        return {}
    reach = max(width for _, width in places.values()) // 2 + 2
    shapes = np.array([_patch(own, middle, reach) for middle, _ in places.values()])
    numbers = {sample: number for number, sample in enumerate(places)}
    for curve in curves:
        votes = Counter(_likest(curve, at, shapes, own) for at in _bulges(curve, own, reach))
        for number, count in votes.most_common(1):
            if number is not None and count >= max(MIN_MARKERS, 0.6 * votes.total()):
                numbers[curve] = number
    return numbers


def _marker(sample: Line) -> tuple[Floats, int] | None:
    """The middle and width of the stretch where a sample is no plain line."""
    inner = [(start, stop) for start, stop in spans(sample.weights == 0) if start > 2 and stop < len(sample.points) - 2]
    marker = sample.points[inner[0][0] : inner[-1][1]] if inner else sample.points[:0]
    return (marker.mean(axis=0), len(marker)) if len(marker) >= 4 else None


def _patch(ink: Plane, middle: Floats, reach: int) -> Plane:
    return np.asarray(cv2.getRectSubPix(ink, (2 * reach + 1, 2 * reach + 1), middle.tolist()), np.float32)


def _off_line(normal: Floats, width: float, reach: int) -> Floats:
    """1 for the pixels of a patch that a line through its middle leaves clear."""
    down, across = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    return np.asarray(np.abs(across * normal[0] + down * normal[1]) > width / 2 + 0.3, np.float64)


def _bulges(curve: Line, own: Plane, reach: int) -> list[int]:
    """The steps at which ink stands out on both sides of a curve."""
    beside = (_off_line(normal, curve.style.width + 1, reach - 1) for normal in curve.normals)
    amounts = [(_patch(own, point, reach - 1) * off).sum() for point, off in zip(curve.points, beside, strict=True)]
    smooth = np.convolve(amounts, np.hanning(reach + 2) / np.hanning(reach + 2).sum(), "same")
    return [int(at) for at in find_peaks(smooth, prominence=3, distance=2 * reach)[0]]


def _likest(curve: Line, at: int, shapes: Plane, own: Plane) -> int | None:
    """The shape that is clearly most like the ink at one step of a curve, leaving the lines of both aside."""
    reach = len(shapes[0]) // 2
    clear = np.prod([_off_line(way, curve.style.width, reach) for way in (curve.normals[at], np.array([0, 1.0]))], 0)
    patches = np.array([_patch(own, curve.points[at] + shift, reach) for shift in _SHIFTS])
    misses = ((patches[:, None] - shapes) ** 2 * clear).sum(axis=(2, 3)).min(axis=0)
    best, second = np.argsort(misses)[:2].tolist()
    return int(best) if misses[best] < 0.6 * min(misses[second], (shapes[best] ** 2 * clear).sum()) else None
