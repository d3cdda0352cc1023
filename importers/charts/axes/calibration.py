"""Settles each panel on one flow axis and one axis per quantity, checking scales in other units against each other."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from ....core.names import plain
from ....core.units import GPM, Unit, find_unit
from ...languages import words as vocabulary
from ..hints import Hints, Span
from ..scene import Box, Scene, Word
from .agreement import (
    AGREEMENT,
    as_head,
    converted,
    doubted,
    is_misdrawn,
    is_pressure,
    may_have,
    mismatch,
    possible_units,
    reconcile,
    retitled,
)
from .panels import Axis, Panel
from .scale import MIN_LABELS, Scale
from .titles import LENGTH, MAX_FLOW_TITLE, OTHER, STAGE_POWER, read_title

MUCH_SMALLER = 1.4  # ratio of heights; a chart of head is at least so much higher than its panel of NPSHr or the like
_ALIGNED = 0.02  # share of the width; the sides of panels that share a flow axis differ by less
_ZERO_AT_EDGE = 0.01  # share of the last label; a scale that gives less at the frame's edge has its 0 there
_MIN_BENT_LABELS = 6  # read by OCR; with fewer, a bend in the scale may come from a misread label
_ALIKE_LOW, _ALIKE_HIGH = 0.75, 1.34  # ratios of the last labels; flow scales so alike are taken to share a unit
_MAX_FRACTION = 1.5  # a scale of efficiency whose last label is higher is in per cent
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


def calibrate(panels: Sequence[Panel], hints: Hints, scene: Scene) -> list[Plot | CalibrationError]:
    """A plot for each panel, or the reason why it has none."""
    plots: list[Plot | CalibrationError] = []
    for panel, axes in zip(panels, _with_spans(panels, hints), strict=True):
        try:
            flow = _checked(_flow(panel, panels, hints, scene.words), panel.box)
            kept = _distinct(_with_units(axes, panel, panels, hints, flow))
            kept = tuple(_checked(axis, panel.box) for axis in kept)
            # Between an axis's origin and its break, places stand for no known value.
            left = flow.scale.places[0] if flow.scale.broken else panel.box.left
            bottom = min([panel.box.bottom, *(axis.scale.places[0] for axis in kept if axis.scale.broken)])
            box = panel.box._replace(left=left, bottom=bottom)
            plots.append(Plot(box, flow, kept, frozenset(panel.words), scene.grain))
        except CalibrationError as error:
            plots.append(error)
    return plots


def _given(name: str, span: Span, box: Box, unit: Unit | None) -> Axis:
    places = np.array([box.left, box.right] if name == "flow" else [box.bottom, box.top])
    scale = Scale(name == "flow", "logarithmic" if span.logarithmic else "linear", places, np.array(span[:2]))
    return Axis(scale, name, span.unit or unit)


def _checked(axis: Axis, frame: Box) -> Axis:
    """Doubts an axis of which OCR read few labels: any two figures make a scale, and any rising ones a bent one."""
    scale = axis.scale
    if axis.confirmed or not scale.from_ocr:
        return axis
    edge = frame.left if scale.horizontal else frame.bottom
    from_edge = scale.values[0] > 0 and abs(scale.value(np.array([edge]))[0]) < _ZERO_AT_EDGE * scale.values[-1]
    too_few = len(scale.words) < MIN_LABELS and not from_edge
    if too_few or (scale.kind == "piecewise" and len(scale.words) < _MIN_BENT_LABELS):
        return doubted(axis, "Too few labels of its axis were read to be sure of the scale.")
    return axis


def _aligned(panel: Panel, panels: Sequence[Panel]) -> list[Panel]:
    """A panel and those that are stacked over and under it, from the top."""
    box, slack = panel.box, _ALIGNED * panel.box.width
    found = (other for other in panels if abs(other.box.left - box.left) + abs(other.box.right - box.right) < slack)
    return sorted(found, key=lambda other: other.box.top)


def _leads(panel: Panel, aligned: Sequence[Panel]) -> bool:
    """Whether a panel starts a chart: it is large, and shows head or has no title."""
    names = {axis.name for axis in panel.axes} - {""}
    large = MUCH_SMALLER * panel.box.height > max(other.box.height for other in aligned)
    return large and (not names or bool(names & {"head", LENGTH}))


def _flow(panel: Panel, panels: Sequence[Panel], hints: Hints, words: Sequence[Word]) -> Axis:
    """A panel's flow axis: the one that was set, its own, or that of the nearest panel of its stack."""
    chosen = hints.unit("flow")
    if span := hints.spans.get("flow"):
        given = _given("flow", span, panel.box, chosen or next((axis.unit for axis in panel.flows[:1]), None))
        return given if given.unit else _guessed_flow(given, panels, words)
    aligned = _aligned(panel, panels)
    charts = dict(zip(aligned, np.cumsum([_leads(other, aligned) for other in aligned]), strict=True))
    lenders = [other for other in aligned if other.flows]
    lenders.sort(key=lambda other: (charts[other] != charts[panel], abs(other.box.y - panel.box.y), -other.box.y))
    if not lenders:
        raise CalibrationError('Its flow axis was not read. Give its ends, as in --set "flow_axis=0..80 m3/h".')
    own = lenders[0].flows
    # The scales of a chart's other panels count where they are the same axis again.
    shared = [axis for other in lenders[1:] if charts[other] == charts[panel] for axis in other.flows]
    above = next((o.flows for o in lenders[1:] if charts[o] == charts[panel] and o.box.y < panel.box.y), [])
    gridded = {axis.scale.kind for axis in above if axis.on_grid}
    if gridded and not any((axis.on_grid and axis.scale.kind in gridded) or axis.confirmed for axis in own):
        own = above  # figures that its grid does not follow may be the top row of a table under it
    scales = [*own, *(axis for axis in shared if axis.unit and any(_agree(axis, mine) for mine in own))]
    if not any(axis.unit for axis in scales) and not reconcile(scales, "flow", None):
        scales = [_borrowed(axis, panels) for axis in scales]
    flow = reconcile(scales, "flow", chosen) or _guessed_flow(own[0], panels, words)
    if any(re.search(vocabulary("air"), plain(word.text)) for axis in own for word in axis.title):
        return doubted(flow, "Its flow is of air, so it may be the curve of a blower.")
    if charts[lenders[0]] != charts[panel] and _leads(panel, aligned) and charts[lenders[0]]:
        return doubted(flow, "It has no flow axis of its own, and that of the next chart may not fit it.")
    return flow


def _agree(known: Axis, scale: Axis) -> bool:
    return mismatch(known, scale) < AGREEMENT if scale.unit else converted(scale, known) is not None


def _borrowed(axis: Axis, panels: Sequence[Panel]) -> Axis:
    """A flow scale without a title has the unit of a titled one on the page that covers about the same figures."""
    alike = {
        (other.unit, other.factor)
        for panel in panels
        for other in panel.flows
        if other.unit
        and may_have(axis, other.unit)
        and _ALIKE_LOW < other.scale.values[-1] / axis.scale.values[-1] < _ALIKE_HIGH
    }
    if len(alike) != 1:
        return axis
    unit, factor = alike.pop()
    return dataclasses.replace(axis, name="flow", unit=unit, factor=factor)


def _guessed_flow(axis: Axis, panels: Sequence[Panel], words: Sequence[Word]) -> Axis:
    """A flow axis without a unit gets that of the page's other charts.

    Failing that, and only if OCR may have lost its title, it gets the unit of flow that is written nearest, or else
    the usual one that goes with the unit of head.
    """
    units = [other.unit for panel in panels for other in panel.flows[:1] if other.unit and may_have(axis, other.unit)]
    source = "another chart"
    if len(set(units)) != 1:
        if not axis.scale.from_ocr:
            raise CalibrationError("The unit of its flow axis was not read. Give it, as in --set flow_unit=m3/h.")
        near = sorted(
            (word for word in words if len(word.text) < MAX_FLOW_TITLE), key=lambda word: word.box.gap(axis.scale.box)
        )
        written = (read_title([word.text], horizontal=True).unit for word in near)
        feet = {other.unit.symbol for panel in panels for other in panel.axes if other.unit} & {"ft", "m"} == {"ft"}
        usual = sorted(possible_units(axis, "flow"), key=lambda unit: feet and unit.factor != GPM)
        units, source = [*(unit for unit in written if unit and may_have(axis, unit)), *usual], "the rest of the page"
    guess = dataclasses.replace(axis, name="flow", unit=units[0])
    return doubted(guess, f"The unit of its flow axis is guessed from {source}. Give --set flow_unit=UNIT.")


def _with_spans(panels: Sequence[Panel], hints: Hints) -> list[list[Axis]]:
    """Each panel's vertical axes, with the ranges that were set. A unit of power or NPSHr names a lone blank panel."""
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
    for name in ("power", "npshr"):
        blank = [n for n, axes in enumerate(found) if axes and not any(axis.name for axis in axes)]
        if not any(axis.may_be_head for axes in found for axis in axes):
            blank = blank[1:]
        if hints.unit(name) and len(blank) == 1 and not any(axis.name == name for axes in found for axis in axes):
            first = min(found[blank[0]], key=lambda axis: axis.scale.box.left)
            found[blank[0]] = [dataclasses.replace(first, name=name)]
    return found


def _with_units(axes: Sequence[Axis], panel: Panel, panels: Sequence[Panel], hints: Hints, flow: Axis) -> list[Axis]:
    """Gives each axis its title's unit, else that in which it repeats a titled scale, else the one that was set."""
    axes = [_in_si(axis) for axis in axes]
    for number, axis in enumerate(axes):
        known = (other for other in axes if other.unit and _may_be_one(axis, other) and (axis.name or axis.on_grid))
        twin = None if axis.unit else next(filter(None, (converted(axis, other) for other in known)), None)
        axes[number] = twin or axis
    chosen = as_head(hints.unit("head"))
    printed = {as_head(a.unit) for each in panels for a in each.axes[:1] if a.may_be_head and a.unit}
    usual = chosen or (printed.pop() if len(printed) == 1 else None)
    heads = [axis for axis in axes if axis.name == "head"]
    aligned = _aligned(panel, panels)
    headless = not any(axis.may_be_head for other in aligned for axis in other.axes) and panel is aligned[0]
    if not any(axis.unit for axis in axes if axis.may_be_head):
        untitled = [axis for axis in axes if not axis.name and (heads or headless or _leads(panel, aligned))]
        if scales := [*heads, *sorted(untitled, key=lambda axis: (not axis.on_grid, axis.scale.box.left))]:
            head = reconcile(scales, "head", chosen) or _guessed_head(scales[0], usual, flow)
            axes = [head, *(axis for axis in axes if axis not in scales)]
    elif len(titled := [axis for axis in axes if axis.unit and axis.may_be_head]) == 1:
        axes[axes.index(titled[0])] = retitled(titled[0], axes)
    own = next((axis.unit for axis in axes if axis.name == "head" and not axis.doubt), None)
    units = {name: as_head(hints.unit(name)) for name in ("power", "npshr")}
    units["npshr"] = units["npshr"] or own or usual
    return [dataclasses.replace(axis, unit=axis.unit or units.get(axis.name)) for axis in axes]


def _guessed_head(axis: Axis, usual: Unit | None, flow: Axis) -> Axis:
    """A head axis without a unit gets that of the page's other charts, or else the one that goes with its flow's."""
    customary = flow.unit is not None and flow.unit.factor == GPM
    guess = dataclasses.replace(axis, name="head", unit=usual or find_unit("ft" if customary else "m"))
    if usual and axis.name:
        return guess
    return doubted(guess, "The unit of its vertical axis was not read, and is guessed. Give --set head_unit=UNIT.")


def _in_si(axis: Axis) -> Axis:
    if axis.name in ("efficiency", "overall_efficiency"):
        return dataclasses.replace(
            axis, unit=Unit("%", "fraction", 0.01 if axis.scale.values[-1] > _MAX_FRACTION else 1.0)
        )
    return dataclasses.replace(axis, unit=as_head(axis.unit))


def _may_be_one(one: Axis, other: Axis) -> bool:
    """Whether two scales stand side by side, with titles that may mean one quantity."""
    names = {one.name, other.name} - {""}
    alongside = min(one.scale.high, other.scale.high) > max(one.scale.low, other.scale.low)
    return alongside and (len(names) < 2 or (LENGTH in names and names <= {*_HEADS}))


def _distinct(axes: Sequence[Axis]) -> tuple[Axis, ...]:
    """One axis for each set of scales that agree. Scales that cannot be used stay, so that their curves are known."""
    kept: list[Axis] = []
    for axis in sorted(axes, key=lambda axis: (axis.unit is None, is_pressure(axis))):
        same = [other for other in kept if other.unit and _may_be_one(axis, other)]
        twin = next((other for other in same if axis.unit and mismatch(other, axis) < AGREEMENT), None)
        if twin:
            # NPSHr is not given as a pressure too, so a bare "m" beside one is head.
            name = "head" if is_pressure(axis) and axis.name == LENGTH else axis.name
            confirmed = twin.confirmed or (axis.unit != twin.unit and all(each.title for each in (axis, twin)))
            kept[kept.index(twin)] = dataclasses.replace(
                twin, name=name if twin.name == LENGTH else twin.name, confirmed=confirmed
            )
        elif axis.unit or (axis.name and not any(other.name == axis.name for other in kept)):
            kept.append(axis)
    kept = [a for a in kept if not any(a.unit and _may_be_one(a, b) and b.unit and is_misdrawn(a, b) for b in kept)]
    if kept and not any(axis.may_be_head for axis in kept):
        # A scale whose title was not read may have curves, which must not pass for those of its neighbour.
        unknown = [axis for axis in axes if not axis.name and len(axis.scale.words) >= MIN_LABELS]
        kept += [dataclasses.replace(axis, name=OTHER) for axis in unknown if not any(converted(axis, a) for a in kept)]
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
