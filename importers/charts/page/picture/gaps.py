"""Joining the pieces of a curve across bare paper: long dashes, and the gaps left for a label."""

import dataclasses
import itertools

import numpy as np

from .follow import STEP, Line, direction
from .ink import Layers, Mask, at
from .styles import same_hue

MARKER = 14.0
"""The size in pixels of a square or ring that marks a duty point on a curve."""
LONGEST_DASH = 70.0
LONGEST_GAPS = {"dash": 21.0, "blank": 35.0, "label": 130.0}


def bridged(lines: list[Line], labels: Mask, layers: Layers) -> list[Line]:
    """Joins pieces that lie in line, from left to right."""
    lines = _through_markers(list(map(Line.rightwards, lines)), layers)
    chains: list[list[Line]] = []
    for piece in sorted(lines, key=lambda line: line.points[0, 0]):
        chain = next((chain for chain in chains if _continues(chain[-1], piece, labels, layers)), None)
        if chain is None:
            chains.append([piece])
        elif _is_labelled(chain[-1], piece, labels):
            chain[-1] = Line.of([chain[-1], piece])
        else:
            chain.append(piece)
    return [line for chain in chains for line in _whole(chain)]


def _through_markers(lines: list[Line], layers: Layers) -> list[Line]:
    """Joins long pieces that both end at a marker. Their last steps, which may turn along its edge, are left out."""
    cut = round(MARKER / STEP)
    for one, other in itertools.permutations([line for line in lines if line.extent > LONGEST_DASH], 2):
        if np.hypot(*(other.points[0] - one.points[-1])) < 1.5 * MARKER:
            parts = one.part(slice(-cut)), other.part(slice(cut, None))
            if _in_line(*parts, 0.98, 2.0) and same_hue(one, other, layers):
                return _through_markers([*(a for a in lines if a not in (one, other)), Line.of(parts)], layers)
    return lines


def _is_labelled(one: Line, other: Line, labels: Mask) -> bool:
    covered = at(labels, np.linspace(one.points[-1], other.points[0], 20)).mean()
    return bool(covered > 0.6 and min(one.extent, other.extent) >= 20)


def _continues(one: Line, other: Line, labels: Mask, layers: Layers) -> bool:
    gap = other.points[0] - one.points[-1]
    if gap[0] <= 0 or np.abs(gap).max() > LONGEST_GAPS["label"]:
        return False
    labelled = _is_labelled(one, other, labels)
    kind = "label" if labelled else "blank" if min(one.extent, other.extent) > LONGEST_DASH else "dash"
    if np.abs(gap).max() > LONGEST_GAPS[kind] or not (labelled or one.style.is_like(other.style)):
        return False
    in_line = _in_line(one, other, 0.97, 1.5 + 0.02 * gap[0]) if labelled else _in_line(one, other, 0.985, 1.5)
    return in_line and same_hue(one, other, layers)


def _in_line(one: Line, other: Line, cosine: float, offset: float) -> bool:
    """Whether one line's end and another's start differ by less than an angle, and by less than an offset sideways."""
    end, start = one.points[-16:], other.points[:16]
    before, after = direction(end[: max(len(end) - 2, 2)]), direction(start[min(2, len(start) - 2) :])
    step = start[min(2, len(start) - 1)] - end[max(len(end) - 3, 0)]
    aside = abs(step @ ((before + after)[::-1] * (0.5, -0.5)))
    return bool(before @ after > cosine and aside < offset and step @ before > 0)


def _whole(chain: list[Line]) -> list[Line]:
    """Three or more short pieces are a dashed line, and long ones a solid line."""
    shortest = min(piece.extent for piece in chain)
    if len(chain) < (2 if shortest > LONGEST_DASH else 3):
        return chain
    gaps = [np.hypot(*(after.points[0] - before.points[-1])) for before, after in itertools.pairwise(chain)]
    dash = (shortest, float(np.median(gaps))) if shortest <= LONGEST_DASH else ()
    return [dataclasses.replace(Line.of(chain), dash=dash)]
