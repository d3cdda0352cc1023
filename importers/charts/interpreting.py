"""A scene read as charts: the one pipeline behind PDFs and pictures."""

import dataclasses
import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from .axis_titles import LENGTH, read_title
from .calibration import Plot, calibrate
from .captions import read_captions
from .chart import Chart, PageReading
from .contents import Contents, read_contents
from .heading import read_heading
from .hints import Hints
from .legends import explain_tags, read_legend
from .limits import Clock
from .lines import find_lines
from .markers import find_markers
from .panels import find_panels
from .rules import Ruling
from .scene import Box, Scene, Word
from .settling import settle
from .ticks import find_scales

_NO_AXES = "It seems to have curves, but no axes were found. Save the chart alone as a sharp picture, and try that."
_NO_CURVE = "Its axes were read, but no curve was found in it. Save the chart as a picture, and try that."


def read_scenes(scenes: Sequence[Scene], hints: Hints, clock: Clock) -> PageReading:
    """The scenes are parts of one page: its drawing, and perhaps a bitmap beside that."""
    found = [(scene, *_plots(scene, hints, clock)) for scene in scenes]
    shown = {word: word for scene in scenes for word in scene.words}
    mirror = None
    if not any(plots for _, plots, _ in found) and any(w.angle and _names_flow(w) for w in shown):
        plots, failed = _plots(mirrored := scenes[0].transposed(), Hints(hints.settings, {}, hints.labels), clock)
        if any(plot.flow.title and axis.name in ("head", LENGTH) for plot in plots for axis in plot.axes):
            found, shown = [(mirrored, plots, failed)], dict(zip(mirrored.words, scenes[0].words, strict=True))
            mirror = scenes[0].width, scenes[0].height
    contents: dict[Plot, Contents] = {}
    for scene, plots, _ in found:
        contents |= _contents(scene, scenes[0] if mirror else scene, plots, hints, clock) if plots else {}
    charts = _charts([plot for plot, own in contents.items() if own.traces], contents)
    for chart in charts:
        settle(chart, contents, hints, clock)
    failures = [failure for _, _, failed in found for failure in failed]
    failures += [(plot.box, _NO_CURVE) for plot, own in contents.items() if not own.traces]
    if not contents and not failures:
        failures = _lost_chart(scenes[0], clock)
    taken = {word for plot in contents for word in plot.words}
    taken |= {word for chart in charts for trace in chart.traces for word in trace.labels}
    _read_headings(charts, {word: shown[word] for word in shown if word not in taken}, _text_size(scenes[0]))
    return PageReading([chart for chart in charts if chart.traces], failures, mirror)


def _names_flow(word: Word) -> bool:
    return len(word.text) < 40 and read_title([word.text], level=True).name == "flow"


def _lost_chart(scene: Scene, clock: Clock) -> list[tuple[Box, str]]:
    """A page with a long curve, figures and a title of flow has a chart, even if no frame or scale was found."""
    sheet = Box(0, 0, scene.width, scene.height)
    titled = sum(word.text.isdigit() for word in scene.words) >= 8 and any(map(_names_flow, scene.words))
    return [(sheet, _NO_AXES)] if titled and has_curves(scene, sheet, clock) else []


def _text_size(scene: Scene) -> float:
    side = max(scene.width, scene.height)
    figures = [word.size for word in scene.words if word.text[:1].isdigit()]
    return max(float(np.median(figures or [0.012 * side])), 0.003 * side)


def _contents(scene: Scene, shown: Scene, plots: Sequence[Plot], hints: Hints, clock: Clock) -> dict[Plot, Contents]:
    """Legends and tables are read off the scene as it is `shown`, of which `scene` may be the transposed one."""
    usual, taken = hints.settings.unit("diameter_unit"), {word for plot in plots for word in plot.words}
    words = {word: own for word, own in zip(shown.words, scene.words, strict=True) if own not in taken}
    captions = explain_tags(read_captions(list(words), usual), usual)
    markers = find_markers(scene, _text_size(scene))
    legend = read_legend(shown, captions, markers if shown is scene else (), usual)
    entries = {caption.word for caption, _ in legend}
    captions = [dataclasses.replace(c, word=words[c.word]) for c in captions if c.word not in entries]
    legend = [(dataclasses.replace(caption, word=words[caption.word]), sample) for caption, sample in legend]
    return {plot: read_contents(scene, plot, plots, captions, legend, markers, clock) for plot in plots}


def has_curves(scene: Scene, box: Box, clock: Clock, share: float = 0.3) -> bool:
    """Whether a sloping line runs across this share of a box."""
    long = [line for line in find_lines(scene, box, _text_size(scene), clock) if line.box.width > share * box.width]
    return any(abs(line.points[0, 0] - line.points[-1, 0]) > 0.9 * line.box.width for line in long)


def _plots(scene: Scene, hints: Hints, clock: Clock) -> tuple[list[Plot], list[tuple[Box, str]]]:
    """The calibrated plots, and the frames that have curves but cannot be calibrated."""
    size = _text_size(scene)
    ruling = Ruling.of(scene, size)
    scales = find_scales(scene, ruling, hints.settings.mark, clock)
    panels = find_panels(scene, scales, ruling, clock)
    apart = [box for box in ruling.frames(size) if all(box.grown(-size).gap(panel.box) for panel in panels)]
    if bare := [box for box in apart if has_curves(scene, box, clock)]:
        panels = find_panels(scene, scales, ruling, clock, bare)
    found = calibrate(panels, hints, scene.grain)
    plots = [plot for plot in found if isinstance(plot, Plot)]
    failed = [(panel, why) for panel, why in zip(panels, found, strict=True) if not isinstance(why, Plot)]
    # Beside a chart that was read, a frame without any scale is a drawing.
    return plots, [
        (panel.box, str(why))
        for panel, why in failed
        if (panel.words or not plots) and has_curves(scene, panel.box, clock)
    ]


def _charts(plots: Sequence[Plot], contents: Mapping[Plot, Contents]) -> list[Chart]:
    """Each plot of head starts a chart. Another plot goes with the one above it, or else with the nearest."""
    leading = [plot for plot in plots if any(a.name == "head" for trace in contents[plot].traces for a in trace.axes)]
    charts = {plot: Chart([plot]) for plot in leading or plots[:1]}
    for plot in plots:
        if plot not in charts:
            above = [top for top in charts if top.box.y < plot.box.y and top.box.left < plot.box.x < top.box.right]
            charts[min(above or charts, key=lambda top: top.box.gap(plot.box))].plots.append(plot)
    for chart in charts.values():
        chart.traces = [trace for plot in chart.plots for trace in contents[plot].traces]
    return list(charts.values())


def _read_headings(charts: Sequence[Chart], shown: Mapping[Word, Word], size: float) -> None:
    """Text in or just over a chart speaks of it. Other text speaks of all, unless each chart has its own.

    `shown` gives each word of the scene as the page shows it.
    """
    words = list(shown.values())
    if len(charts) < 2:
        for chart in charts:
            chart.facts = read_heading(words)
        return
    away = np.array([[min(_away(word, plot.box) for plot in chart.plots) for chart in charts] for word in shown])
    away = away.reshape(-1, len(charts))
    nearest, close = away.argmin(axis=1), away.min(axis=1) < 6 * size
    common = read_heading(list(itertools.compress(words, ~close)))
    wide = [read_heading(list(itertools.compress(words, nearest == number))) for number in range(len(charts))]
    for number, chart in enumerate(charts):
        own = read_heading(list(itertools.compress(words, close & (nearest == number))))
        chart.facts = common | {name: text for name, text in wide[number].items() if all(name in f for f in wide)} | own


def _away(word: Word, frame: Box) -> float:
    return frame.gap(word.box) * (3 if word.box.top > frame.bottom else 1)
