"""Finds the calibrated plots of a scene, and says why a frame has none."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ..corrections import AxisCorrection
from . import geometry
from .axes.calibration import Plot, calibrate
from .axes.gridlines import Gridlines
from .axes.panels import Axis, Panel, find_panels
from .axes.scale import Scale
from .axes.ticks import find_scales
from .axes.titles import LENGTH, MAX_FLOW_TITLE, read_title
from .curves.lines import has_curves
from .hints import Hints
from .limits import Clock
from .scene import MIN_CHART_FIGURES, Box, Scene, Word

_MARK_REACH = 0.04  # share of the page's width; the marks of a corrected axis lie so near to their frame
_PAST_MARKS = 0.25  # share of the marked range; a person marks labelled ticks, which may end before the curves do
_FULL_OF_TEXT = 40  # words; a page with so many is likely to have its chart's titles as text too
_TITLE_REACH = 8  # text heights; the title of a chart's flow stands so near to its frame
_MIN_GRID_STEPS, _SAME_STEP = 4, 0.05  # a scale has so many steps between its lines that differ by less than this share
_NO_AXES = "It seems to have curves, but no axes were found. Set them in a file of corrections, or on the review page."


class FoundPlots(NamedTuple):
    """`failures` are the frames that have curves but cannot be calibrated, each with the reason."""

    plots: list[Plot]
    failures: list[tuple[Box, str]]


def find_plots(scene: Scene, hints: Hints, clock: Clock, corrected: Sequence[AxisCorrection] = ()) -> FoundPlots:
    """The marks of `corrected` axes are places in the scene."""
    size = scene.text_size
    gridlines = Gridlines.of(scene, size)
    scales = find_scales(scene, gridlines, hints.settings.mark, clock)
    panels = find_panels(scene, scales, gridlines, clock)
    apart = [box for box in gridlines.frames(size) if all(box.grown(-size).gap(panel.box) for panel in panels)]
    if bare := [box for box in apart if has_curves(scene, box, clock)]:
        panels = find_panels(scene, scales, gridlines, clock, bare)
    _correct(panels, corrected, _MARK_REACH * scene.width)
    found = calibrate(panels, hints, scene)
    plots = [plot for plot in found if isinstance(plot, Plot)]
    failed = [(panel, why) for panel, why in zip(panels, found, strict=True) if not isinstance(why, Plot)]
    # Beside a chart that was read, a frame without any scale is a drawing.
    failed = [(p, why) for p, why in failed if (p.words or not plots) and not _is_drawing(p, scene, gridlines)]
    failures = [(panel.box, str(why)) for panel, why in failed if has_curves(scene, panel.box, clock)]
    return FoundPlots(plots, failures if plots or failures else _lost_chart(scene, clock))


def _correct(panels: list[Panel], corrected: Sequence[AxisCorrection], reach: float) -> None:
    """Each axis goes to the frame that its marks lie on. Those that lie on none make a frame together."""

    def away(panel: Panel, places: Floats) -> float:
        return float(geometry.gaps(panel.box, places).max())

    apart = [c.places for c in corrected if all(away(panel, c.places) > reach for panel in panels)]
    if apart:
        marked = Box.around(np.vstack(apart))
        top, right = marked.top - _PAST_MARKS * marked.height, marked.right + _PAST_MARKS * marked.width
        panels.append(Panel(marked._replace(top=top, right=right), [], []))
    for correction in corrected:
        panel, name = min(panels, key=lambda panel: away(panel, correction.places)), correction.quantity
        order = np.argsort(correction.values)
        places = correction.places[order, int(name != "flow")]
        scale = Scale(name == "flow", "logarithmic" if correction.log else "linear", places, correction.values[order])
        axis = Axis(scale, name, correction.unit, confirmed=True)
        if name == "flow":
            panel.flows = [axis]
        else:
            replaced = (name, "", LENGTH) if name in ("head", "npshr") else (name, "")
            panel.axes = [axis, *(other for other in panel.axes if other.name not in replaced)]


def _is_drawing(panel: Panel, scene: Scene, gridlines: Gridlines) -> bool:
    """Whether a frame shows the pump itself: it has no ticks, grid or title of flow, on a page full of text."""
    box, lines = panel.box, gridlines.horizontal
    if scene.grain or panel.flows or sum(word.confidence == 1 for word in scene.words) < _FULL_OF_TEXT:
        return False
    across = lines.between(box.top, box.bottom) & lines.spanning(box.left, box.left, scene.text_size)
    steps = np.diff(lines.place[across])
    grid = (np.abs(steps[:, None] / steps - 1) < _SAME_STEP).sum(axis=1).max(initial=0) >= _MIN_GRID_STEPS
    near = (word for word in scene.words if box.gap(word.box) < _TITLE_REACH * scene.text_size)
    return not grid and not any(map(names_flow, near))


def names_flow(word: Word) -> bool:
    return len(word.text) < MAX_FLOW_TITLE and read_title([word.text], horizontal=True).name == "flow"


def _lost_chart(scene: Scene, clock: Clock) -> list[tuple[Box, str]]:
    """A page with a long curve, figures and a title of flow has a chart, even if no frame or scale was found."""
    sheet = Box(0, 0, scene.width, scene.height)
    titled = sum(word.text.isdigit() for word in scene.words) >= MIN_CHART_FIGURES and any(map(names_flow, scene.words))
    return [(sheet, _NO_AXES)] if titled and has_curves(scene, sheet, clock) else []
