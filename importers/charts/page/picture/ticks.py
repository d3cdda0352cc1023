"""The ticks of frames and rulers."""

import numpy as np

from .gridlines import Gridline
from .ink import Plane, spans

_LONGEST, _WIDEST = 20, 5  # pixels; anything larger is a gridline or a label
_FAINTEST = 0.35  # of the darkness of its axis


def find_ticks(ink: Plane, gridlines: list[Gridline]) -> list[Gridline]:
    """The short lines that stand on a gridline."""
    ticks = []
    for gridline in gridlines:
        plane = ink.T if gridline.vertical else ink
        square = (other for other in gridlines if other.vertical != gridline.vertical)
        crossing = [other for other in square if gridline.start <= other.middle < gridline.stop]
        for side in (-1, 1):
            edge = round(gridline.middle + side * (gridline.width / 2 + 1))
            rows = edge + side * np.arange(_LONGEST)
            rows = rows[(rows >= 0) & (rows < len(plane))]
            if len(rows) < 4:
                continue
            beyond = [o.middle for o in crossing if o.start <= rows[min(14, len(rows) - 1)] < o.stop]
            if len(beyond) > 2:  # inside a grid, what touches a gridline is a curve or a label
                continue
            start = max(gridline.start - 2, 0)
            strip = plane[rows, start : gridline.stop + 2]
            level = _FAINTEST * gridline.profile.max()
            for left, right in spans(strip[:2].min(axis=0) > level):
                length = int(np.argmin(np.append(strip[:, left:right].max(axis=1) > level, False)))
                if right - left <= _WIDEST and length < _LONGEST:
                    ends = sorted((round(gridline.middle), edge + side * (length - 1)))
                    first = max(left - 1, 0)
                    profile = strip[:2, first : right + 1].min(axis=0)
                    ticks.append(Gridline(ends[0], ends[1] + 1, start + first, profile, not gridline.vertical))
    return ticks
