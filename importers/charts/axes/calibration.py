"""Settles each panel on one flow axis and one axis per quantity, checking scales in other units against each other."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ....core.units import GPM, TEST_WATER_DENSITY, G, Unit, find_unit
from ..hints import Hints, Span
from ..scene import Box, Word
from .panels import Axis, Panel
from .scale import Scale
from .titles import LENGTH, OTHER, STAGE_POWER

AGREEMENT = 0.04
"""Two scales of one quantity agree within this share of their range. Secondary scales are often drawn loosely."""
_HEADS = ("head", "npshr", LENGTH)


@dataclasses.dataclass(frozen=True, eq=False)
class Plot:
    """A calibrated panel. Heads are in metres whatever the axis shows.

    `words` are its tick labels and titles, and `grain` is that of its scene.
    """

    box: Box
    flow: Axis
    axes: tuple[Axis, ...]
    words: frozenset[Word]
    grain: float


class CalibrationError(Exception):
    """Why a panel has no usable axes, and what to set."""


def calibrate(panels: Sequence[Panel], hints: Hints, grain: float) -> list[Plot | CalibrationError]:
    """A plot for each panel, or the reason why it has none."""
    verticals = _verticals(panels, hints)
    plots: list[Plot | CalibrationError] = []
    for panel, axes in zip(panels, verticals, strict=True):
        try:
            flow, kept = _flow(panel, panels, hints), _distinct(axes)
            # Between an axis's origin and its break, places stand for no known value.
            left = flow.scale.places[0] if flow.scale.broken else panel.box.left
            bottom = min([panel.box.bottom, *(axis.scale.places[0] for axis in kept if axis.scale.broken)])
            plots.append(Plot(panel.box._replace(left=left, bottom=bottom), flow, kept, frozenset(panel.words), grain))
        except CalibrationError as error:
            plots.append(error)
    return plots


def _given(name: str, span: Span, box: Box, unit: Unit | None) -> Axis:
    places = np.array([box.left, box.right] if name == "flow" else [box.bottom, box.top])
    scale = Scale(name == "flow", "logarithmic" if span.logarithmic else "linear", places, np.array(span[:2]))
    return Axis(scale, name, span.unit or unit)


def _mismatch(one: Axis, other: Axis) -> float:
    places = np.linspace(other.scale.low, other.scale.high, 7)
    ours, theirs = one.si(places), other.si(places)
    return float(np.abs(ours - theirs).max() / max(np.abs(ours).max(), np.abs(theirs).max(), 1e-12))


def _flow(panel: Panel, panels: Sequence[Panel], hints: Hints) -> Axis:
    unit = hints.unit("flow")
    if span := hints.spans.get("flow"):
        printed = next((axis.unit for axis in panel.flows[:1]), None)
        return _with_unit(_given("flow", span, panel.box, unit or printed))
    slack = 0.02 * panel.box.width
    aligned = [
        other
        for other in panels
        if abs(other.box.left - panel.box.left) + abs(other.box.right - panel.box.right) < slack
    ]
    aligned.sort(key=lambda other: (abs(other.box.y - panel.box.y), -other.box.y))
    own = panel.flows or next((other.flows for other in aligned if any(axis.unit for axis in other.flows)), [])
    own = own or next((other.flows for other in aligned if other.flows), [])
    if not own:
        raise CalibrationError('Its flow axis was not read. Give its ends, as in --set "flow_axis=0..80 m3/h".')
    own = [axis if axis.unit else _borrowed(axis, panels) for axis in own]
    known = [axis for axis in own if axis.unit]
    if not known:
        return _with_unit(dataclasses.replace(own[0], unit=unit))
    if chosen := [axis for axis in known if axis.unit == unit]:
        return chosen[0]
    # "gpm" is written for imperial gallons too, so any other unit is the surer one.
    known.sort(key=lambda axis: axis.unit is not None and axis.unit.factor == GPM)
    votes = [sum(_mismatch(axis, other) < AGREEMENT for other in known) for axis in known]
    imperial = dataclasses.replace(known[-1], unit=find_unit("igpm"))
    if 2 * max(votes) <= len(known) and _mismatch(known[0], imperial) > AGREEMENT:
        units = " and ".join(axis.unit.symbol for axis in known if axis.unit)
        raise CalibrationError(f"Its flow scales in {units} disagree. Choose one with --set flow_unit=UNIT.")
    best = known[int(np.argmax(votes))]
    # Further scales are often drawn loosely, so the one on the grid is used, also if it stands under another panel.
    on_grid = (axis for other in aligned for axis in other.flows if axis.on_grid and axis.unit)
    return next(
        (axis for axis in on_grid if _mismatch(axis, best) < AGREEMENT and (axis in own or not best.on_grid)), best
    )


def _with_unit(axis: Axis) -> Axis:
    if axis.unit is None:
        raise CalibrationError("The unit of its flow axis was not read. Give it, as in --set flow_unit=m3/h.")
    return axis


def _borrowed(axis: Axis, panels: Sequence[Panel]) -> Axis:
    """A flow scale without a title has the unit of a titled one on the page that covers about the same figures."""
    alike = {
        (other.unit, other.factor)
        for panel in panels
        for other in panel.flows
        if other.unit and axis not in panel.flows and 0.75 < other.scale.values[-1] / axis.scale.values[-1] < 1.34
    }
    if len(alike) != 1:
        return axis
    unit, factor = alike.pop()
    return dataclasses.replace(axis, name="flow", unit=unit, factor=factor)


def _verticals(panels: Sequence[Panel], hints: Hints) -> list[list[Axis]]:
    """Each panel's vertical axes, with the ranges and units that were set."""
    found = [list(panel.axes) for panel in panels]
    for name, span in hints.spans.items():
        if name == "flow" or not panels:
            continue
        choices = [(name,), (LENGTH,) if name in _HEADS else ()]
        having = [n for names in choices for n, axes in enumerate(found) if any(axis.name in names for axis in axes)]
        blank = [number for number, axes in enumerate(found) if not any(axis.name for axis in axes)]
        number = next(iter(having or blank), 0)
        old = [axis for axis in found[number] if axis.name == name or (axis.name == LENGTH and name in _HEADS)]
        unit = hints.unit(name) or next((axis.unit for axis in old), None)
        kept = [axis for axis in found[number] if axis not in old and axis.name]
        found[number] = [_given(name, span, panels[number].box, unit), *kept]
    for name in ("head", "power", "npshr"):
        named = any(axis.name == name or (axis.name == LENGTH and name == "head") for axes in found for axis in axes)
        blank = [n for n, axes in enumerate(found) if axes and not any(axis.name for axis in axes)]
        if hints.unit(name) and not named and (len(blank) == 1 or (blank and name == "head")):
            first = min(found[blank[0]], key=lambda axis: axis.scale.box.left)
            found[blank[0]] = [dataclasses.replace(first, name=name)]
    head_unit = next((axis.unit for axes in found for axis in axes if axis.name == "head" and axis.unit), None)
    return [[_in_si(axis, hints, hints.unit("head") or head_unit) for axis in axes] for axes in found]


def _in_si(axis: Axis, hints: Hints, head_unit: Unit | None) -> Axis:
    unit = axis.unit or hints.unit(axis.name) or (head_unit if axis.name == "npshr" else None)
    if axis.name in ("efficiency", "overall_efficiency"):
        unit = Unit("%", "fraction", 0.01 if axis.scale.values[-1] > 1.5 else 1.0)
    if unit and unit.dimension == "pressure":
        unit = Unit(unit.symbol, "pressure", unit.factor / (TEST_WATER_DENSITY * G))
    return dataclasses.replace(axis, unit=unit)


def _converts(untitled: Axis, axis: Axis) -> bool:
    """Whether a scale is that of an axis again, in some usual unit."""
    units = (find_unit(symbol) for symbol in ("m", "ft", "kW", "hp", "W", "%"))
    fitting = (unit for unit in units if unit and axis.unit and unit.dimension == axis.unit.dimension)
    return any(_mismatch(axis, dataclasses.replace(untitled, unit=unit)) < AGREEMENT for unit in fitting)


def _distinct(axes: Sequence[Axis]) -> tuple[Axis, ...]:
    """One axis for each set of scales that agree. Scales that cannot be used stay, so that their curves are known."""
    kept: list[Axis] = []
    for axis in sorted(axes, key=lambda axis: axis.unit is None or axis.unit.dimension == "pressure"):
        if axis.unit is None and (not axis.name or any(other.name == axis.name for other in kept)):
            continue
        same = [
            other
            for other in kept
            if axis.unit
            and other.unit
            and (
                other.name == axis.name or (LENGTH in (other.name, axis.name) and {other.name, axis.name} <= {*_HEADS})
            )
        ]
        twin = next((other for other in same if _mismatch(other, axis) < AGREEMENT), None)
        if twin is None:
            kept.append(axis)
        elif twin.name == LENGTH:
            kept[kept.index(twin)] = dataclasses.replace(twin, name=axis.name)
    if kept and not any(axis.name in ("head", LENGTH) for axis in kept):
        # A scale whose title was not read may have curves, which must not pass for those of its neighbour.
        unknown = [axis for axis in axes if not axis.name and len(axis.scale.words) > 2]
        kept += [dataclasses.replace(axis, name=OTHER) for axis in unknown if not any(_converts(axis, a) for a in kept)]
    if not any(axis.unit for axis in kept):
        name = next((axis.name for axis in kept if axis.name != OTHER), "head")
        if kept and all(axis.name == OTHER for axis in kept):
            raise CalibrationError("It shows no head, efficiency, NPSHr or shaft power.")
        if not axes:
            raise CalibrationError('Its vertical axis was not read. Give its ends, as in --set "head_axis=20..60 m".')
        name = "power" if name in ("input_power", STAGE_POWER) else name
        example = "kW" if name == "power" else "m"
        raise CalibrationError(
            f"The unit of its vertical axis was not read. Give it, as in --set {name}_unit={example}."
        )
    return tuple(kept)
