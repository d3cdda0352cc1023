"""Joining the pieces of a curve across bare paper: long dashes, and the gaps left for a label."""

import dataclasses
import itertools

import numpy as np

from .follow import Line, direction
from .ink import Layers, Mask, at
from .pens import same_hue

LONGEST_DASH = 70.0
LONGEST_GAPS = {"dash": 21.0, "blank": 35.0, "label": 130.0}


def bridged(lines: list[Line], labels: Mask, layers: Layers) -> list[Line]:
    """Joins pieces that lie in line, from left to right."""
    chains: list[list[Line]] = []
    for piece in sorted(map(Line.rightwards, lines), key=lambda line: line.points[0, 0]):
        chain = next((chain for chain in chains if _continues(chain[-1], piece, labels, layers)), None)
        if chain is None:
            chains.append([piece])
        elif _is_labelled(chain[-1], piece, labels):
            chain[-1] = Line.of([chain[-1], piece])
        else:
            chain.append(piece)
    return [line for chain in chains for line in _whole(chain)]


def _is_labelled(one: Line, other: Line, labels: Mask) -> bool:
    covered = at(labels, np.linspace(one.points[-1], other.points[0], 20)).mean()
    return bool(covered > 0.6 and min(one.extent, other.extent) >= 20)


def _continues(one: Line, other: Line, labels: Mask, layers: Layers) -> bool:
    gap = other.points[0] - one.points[-1]
    if gap[0] <= 0 or np.abs(gap).max() > LONGEST_GAPS["label"]:
        return False
    labelled = _is_labelled(one, other, labels)
    kind = "label" if labelled else "blank" if min(one.extent, other.extent) > LONGEST_DASH else "dash"
    if np.abs(gap).max() > LONGEST_GAPS[kind] or not (labelled or one.pen.is_like(other.pen)):
        return False
    end, start = one.points[-16:], other.points[:16]
    before, after = direction(end[: max(len(end) - 2, 2)]), direction(start[min(2, len(start) - 2) :])
    step = start[min(2, len(start) - 1)] - end[max(len(end) - 3, 0)]
    aside = abs(step @ ((before + after)[::-1] * (0.5, -0.5)))
    in_line = before @ after > (0.97 if labelled else 0.985) and aside < 1.5 + 0.02 * gap[0] * labelled
    return bool(in_line and same_hue(one, other, layers))


def _whole(chain: list[Line]) -> list[Line]:
    """Three or more short pieces are a dashed line, and long ones a solid line."""
    shortest = min(piece.extent for piece in chain)
    if len(chain) < (2 if shortest > LONGEST_DASH else 3):
        return chain
    gaps = [np.hypot(*(after.points[0] - before.points[-1])) for before, after in itertools.pairwise(chain)]
    dash = (shortest, float(np.median(gaps))) if shortest <= LONGEST_DASH else ()
    return [dataclasses.replace(Line.of(chain), dash=dash)]
