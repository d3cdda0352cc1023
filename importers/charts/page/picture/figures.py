"""Efficiency figures that a curve runs through, and notches that a gridline hides.

A chart sets every figure the same way beside its notch. Once enough pairs show that way, a notch says where to look for
its figure, and a figure where to look for its notch.
"""

import re

import numpy as np

from .....core.arrays import Floats
from ...geometry import distances, nearest
from ...scene import Box, Word
from . import ocr
from .follow import Line
from .gridlines import Gridline
from .ink import Layers
from .patches import Patch
from .readings import view

MIN_PAIRS = 5
_FIGURE = re.compile(r"[1-9]\d(?:[.,]\d)? ?%?")


def with_partners(
    words: list[Word],
    notches: list[Floats],
    curves: list[Line],
    gridlines: list[Gridline],
    original: Layers,
    cleaned: Layers,
) -> tuple[list[Word], list[Floats]]:
    """The words and notches with their missing partners. A figure that stays illegible is a word of no confidence."""
    figures = [word for word in words if _FIGURE.fullmatch(word.text) and word.confidence >= 0.8 and not word.angle]
    places = np.array([notch.mean(axis=0) for notch in notches]).reshape(-1, 2)
    corners = np.array([(word.box.left, word.box.y) for word in figures]).reshape(-1, 2)
    if min(len(places), len(corners)) < MIN_PAIRS:
        return words, notches
    size = float(np.median([word.size for word in figures]))
    offsets = corners[:, None] - places
    near = offsets[np.hypot(offsets[..., 0], offsets[..., 1]) < 2.5 * size]
    alike = np.linalg.norm(near[:, None] - near, axis=2) < 0.35 * size
    if not len(near) or alike.sum(axis=1).max() < MIN_PAIRS:
        return words, notches
    usual = np.median(near[alike[alike.sum(axis=1).argmax()]], axis=0)
    paired = np.linalg.norm(offsets - usual, axis=2) < 0.6 * size
    short = [word.box.width for word, own in zip(figures, paired, strict=True) if own.any()]
    marked = [curve for curve in curves if (distances(places[paired.any(axis=0)], curve.points) < 1).any()]
    if not marked:
        return words, notches

    # Where a figure lies across a curve, its own strokes pass for notches.
    spots = {
        at: _spot(places[at] + usual, float(np.quantile(short, 0.3)), size)
        for at in np.flatnonzero(~paired.any(axis=0)).tolist()
    }
    boxes = [*spots.values(), *(word.box for word in figures)]
    false = {
        at for at in spots if any(box is not spots[at] and box.grown(0.2 * size).holds(*places[at]) for box in boxes)
    }
    for at, box in spots.items():
        if at not in false and min(distances(places[at][None], curve.points)[0] for curve in marked) < 1:
            words = _with_figure(words, box, original, cleaned)
    hidden = [_in_gridline(corner - usual, marked, gridlines, size) for corner in corners[~paired.any(axis=1)]]
    kept = [notch for at, notch in enumerate(notches) if at not in false]
    return words, kept + [notch for notch in hidden if notch is not None]


def _spot(corner: Floats, width: float, size: float) -> Box:
    return Box(corner[0], corner[1] - size / 2, corner[0] + width, corner[1] + size / 2)


def _with_figure(words: list[Word], box: Box, original: Layers, cleaned: Layers) -> list[Word]:
    """The words with what is printed in a box, in place of doubtful ones there.

    A figure under a line must read the same with the line gone, or else be one that the chart has elsewhere.
    """
    there = [word for word in words if word.box.holds(box.x, box.y) or box.grown(2).holds(word.box.x, word.box.y)]
    patch = Patch.over(box)
    if any(word.confidence >= 0.8 for word in there) or (patch.cut_from(cleaned.ink) > 0.4).mean() < 0.08:
        return words
    (text, sure), (rival, against) = (
        ocr.read_as(view(patch.padded(1, 0.5), layers.colours), map(str, range(10, 100)))
        for layers in (original, cleaned)
    )
    levels = {word.text.rstrip("% ") for word in words if word.confidence >= 0.8}
    # Ink straight after it may be a decimal.
    after = patch.part(patch.length + 1, 0, 1.6 * patch.length, patch.height).cut_from(cleaned.ink)
    confirmed = (rival == text and against > 0.95) or (text in levels and (rival == text or against < 0.8))
    legible = sure > 0.95 and confirmed and (after > 0.4).mean() < 0.08
    figure = Word(text, box, confidence=sure) if legible else Word("?", box, confidence=0)
    return [word for word in words if word not in there] + [figure]


def _in_gridline(place: Floats, curves: list[Line], gridlines: list[Gridline], size: float) -> Floats | None:
    """The notch where a dark vertical gridline crosses a curve, if that is just where a figure's notch should be."""
    curve = min(curves, key=lambda curve: distances(place[None], curve.points)[0])
    foot = nearest(place[None], curve.points)[0]
    for gridline in (
        gridline
        for gridline in gridlines
        if gridline.vertical and not gridline.faint and gridline.start < foot[1] < gridline.stop
    ):
        if abs(gridline.middle - foot[0]) < gridline.width / 2 + 0.35 * size and np.hypot(*(foot - place)) < 0.5 * size:
            x = np.clip(foot[0], gridline.middle - gridline.width / 2, gridline.middle + gridline.width / 2)
            return np.asarray(nearest(np.array([[x, foot[1]]]), curve.points) + size * np.array([[0, -0.5], [0, 0.5]]))
    return None
