"""Which way a chart runs, by the axes that a person set on its page."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ....core.errors import InputError
from ...corrections import AxisCorrection
from ..scene import Sheet, View


def upright(sheet: Sheet, axes: Sequence[AxisCorrection]) -> Sheet:
    """The sheet, turned if its axes show that it lies on its side. One axis alone may just have its values swapped."""
    if len({axis.quantity == "flow" for axis in axes}) == 2:
        for degrees in (90, 180, 270):
            size = sheet.view.width, sheet.view.height
            width, height = size[::-1] if degrees % 180 else size
            view = View(width, height, (sheet.turn + degrees) % 360)
            if all(_rises(axis, view) for axis in axes):
                return Sheet(tuple(scene.turned(degrees) for scene in sheet.scenes), sheet.source, view.turn)
    return sheet


def placed_axes(axes: Sequence[AxisCorrection], view: View) -> tuple[list[AxisCorrection], bool]:
    """The axes with their marks as places of the chart, and whether that has flow upwards and so is read mirrored.

    The first axis that rises either way decides, and one of flow goes first. Those that run otherwise are left out.
    """
    ways = [dataclasses.replace(view, mirrored=mirrored) for mirrored in (False, True)]
    flow_first = sorted(axes, key=lambda axis: axis.quantity != "flow")
    view = next((way for axis in flow_first for way in ways if _rises(axis, way)), view)
    own = (axis for axis in axes if _rises(axis, view))
    return [dataclasses.replace(axis, places=view.to_chart(view.placed(axis.places))) for axis in own], view.mirrored


def refuse_wrong_directions(axes: Sequence[AxisCorrection], view: View) -> None:
    for axis in (axis for axis in axes if not _rises(axis, view)):
        way = "to the right" if (axis.quantity == "flow") != view.mirrored else "upwards"
        cure = "Correct them, or set both the flow and the head of a chart that lies on its side."
        raise InputError(f"{axis.origin}, marks", f"the values must rise {way} as the chart is read. {cure}")


def _rises(axis: AxisCorrection, view: View) -> bool:
    right, down = np.diff(view.to_chart(view.placed(axis.places))[np.argsort(axis.values)], axis=0).T
    return bool((right > abs(down) if axis.quantity == "flow" else -down > abs(right)).all())
