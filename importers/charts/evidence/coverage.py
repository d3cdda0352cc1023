"""Tells a coverage chart, whose lines bound the fields of a range's sizes, from a chart of pumps' own curves."""

import re
from collections.abc import Sequence

import numpy as np

from ....core.names import plain
from .. import geometry
from ..axes.gridlines import RECTANGLE_POINTS
from ..curves.drawn import DrawnCurve
from ..labels.contents import Contents
from ..labels.statements import said
from ..scene import Stroke

_FEW_CURVES = 4  # a coverage chart has more falling lines than this, and most of them bound fields
_MIN_FIELDS = 3  # fewer curves that end in a drop are pumps with their limits of flow
_AT_SIDE = 0.4  # text heights; a curve that ends so near to a line ends on it
_SIDE = 2  # text heights; a side drops at least so far from the end of its curve
_THINNER = 0.7  # of the width of a curve; a thinner straight line is a piece of the grid
_STEEP = 0.87  # the sine of the widest angle between a side and the vertical
_FULL_HEIGHT = 0.9  # of the frame's; a higher line is a gridline
_STAGGERED = 0.25  # of the frame's width; fields start further apart than this, and a family's curves together
_SIZES_PER_TRIM = 1.5  # a chart of trims may name each of them, and its pump too
_MAX_TITLE = 60  # characters; a longer text is prose, which may speak of a chart on another page
_IN_SIDES = "Its chart's curves end in the sides of fields, as on a coverage chart."


def field_edges(own: Contents, heads: Sequence[DrawnCurve]) -> list[DrawnCurve]:
    """The lines of a plot that are no curves. All are, if most of those that are shaped like `heads` bound fields."""
    sides = [] if _has_trims(own) else [curve for curve in own.curves if curve.stroke.bounds_field]
    return own.curves if 2 * sum(curve in sides for curve in heads) > max(len(heads), _FEW_CURVES) else sides


def coverage_doubt(own: Contents, heads: Sequence[DrawnCurve]) -> str:
    """Why the curves of a plot may be the edges of fields all the same, or nothing."""
    if _has_trims(own):
        return ""
    kinds = {axis.scale.kind for axis in own.plot.axes if axis.may_be_head}
    flow = own.plot.flow.scale.kind
    if flow != "linear" and "logarithmic" in {flow, *kinds} and "linear" not in kinds:
        return "Its chart has logarithmic scales and no diameters, as a coverage chart has."
    sides = [found for head in heads if (found := _sides_at_end(head, own))]
    if len(sides) < max(_MIN_FIELDS, (len(heads) + 1) / 2):
        return ""
    staggered = np.ptp([head.points[0, 0] for head in heads]) > _STAGGERED * own.plot.box.width
    painted = len({side for found in sides for side in found if side.filled}) >= _MIN_FIELDS
    titled = any(said("coverage").search(plain(word.text)) for word in own.scene.words if len(word.text) < _MAX_TITLE)
    return _IN_SIDES if staggered or painted or titled else ""


def _has_trims(own: Contents) -> bool:
    """Among the names of many sizes, a few diameters are motors' figures that were misread."""
    captions = [*own.captions, *(caption for _, caption in own.legend)]
    trims = sum(caption.key.diameter is not None for caption in captions)
    sizes = sum(
        caption.family == "name" and bool(re.search(r"\d ?[-/x] ?\d", caption.key.name)) for caption in captions
    )
    return trims > 1 and sizes <= _SIZES_PER_TRIM * trims


def _sides_at_end(head: DrawnCurve, own: Contents) -> list[Stroke]:
    """The lines, and the outlines of painted areas, that go steeply down from the end of a curve.

    The grid does not count, and nor does the box behind a label.
    """
    end, drop, sides = head.points[-1], _SIDE * own.size, []
    for line in (line for line in own.scene.strokes if line.box.grown(own.size).holds(*end) and len(line.points) > 1):
        at_end, below = geometry.distances(np.array([end, (end[0], end[1] + drop)]), line.points)
        is_grid = line.box.height > _FULL_HEIGHT * own.plot.box.height or line.width < _THINNER * head.stroke.width
        is_box = len(line.points) == RECTANGLE_POINTS or (is_grid and len(line.points) < RECTANGLE_POINTS)
        if at_end < _AT_SIDE * own.size and below < _STEEP * drop < line.box.height and not is_box:
            sides.append(line)
    return sides
