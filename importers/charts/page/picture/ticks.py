"""The ticks of frames and rulers."""

import numpy as np

from .ink import Plane, spans
from .rules import Rule


def find_ticks(ink: Plane, rules: list[Rule]) -> list[Rule]:
    """The short lines that stand on a rule."""
    ticks = []
    for rule in rules:
        plane = ink.T if rule.upright else ink
        crossing = [
            other for other in rules if other.upright != rule.upright and rule.start <= other.middle < rule.stop
        ]
        for side in (-1, 1):
            edge = round(rule.middle + side * (rule.width / 2 + 1))
            rows = edge + side * np.arange(20)
            rows = rows[(rows >= 0) & (rows < len(plane))]
            if len(rows) < 4:
                continue
            beyond = [o.middle for o in crossing if o.start <= rows[min(14, len(rows) - 1)] < o.stop]
            if len(beyond) > 2:  # inside a grid, what touches a rule is a curve or a label
                continue
            start = max(rule.start - 2, 0)
            strip = plane[rows, start : rule.stop + 2]
            level = 0.35 * rule.profile.max()
            for left, right in spans(strip[:2].min(axis=0) > level):
                length = int(np.argmin(np.append(strip[:, left:right].max(axis=1) > level, False)))
                if right - left <= 5 and length < 20:
                    ends = sorted((round(rule.middle), edge + side * (length - 1)))
                    first = max(left - 1, 0)
                    profile = strip[:2, first : right + 1].min(axis=0)
                    ticks.append(Rule(ends[0], ends[1] + 1, start + first, profile, not rule.upright))
    return ticks
