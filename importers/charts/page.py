"""A scene read as charts: the one pipeline behind PDFs and pictures."""

from collections.abc import Mapping, Sequence

import numpy as np

from .calibration import Plot, calibrate
from .captions import read_caption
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

_NO_CURVE = "Its axes were read, but no curve was found in it. Save the chart as a picture, and try that."


def read_scenes(scenes: Sequence[Scene], hints: Hints, clock: Clock) -> PageReading:
    """The scenes are parts of one page: its drawing, and perhaps a bitmap beside that."""
    contents: dict[Plot, Contents] = {}
    failures: list[tuple[Box, str]] = []
    for scene in scenes:
        plots, failed = _plots(scene, hints, clock)
        contents |= _contents(scene, plots, hints, clock) if plots else {}
        failures += failed
    charts = _charts([plot for plot, own in contents.items() if own.traces], contents)
    for chart in charts:
        settle(chart, contents, hints, clock)
    failures += [(plot.box, _NO_CURVE) for plot, own in contents.items() if not own.traces]
    taken = {word for plot in contents for word in plot.words}
    taken |= {word for chart in charts for trace in chart.traces for word in trace.labels}
    words = dict.fromkeys(word for scene in scenes for word in scene.words if word not in taken)
    _read_headings(charts, list(words), _text_size(scenes[0]))
    return PageReading([chart for chart in charts if chart.traces], failures)


def _text_size(scene: Scene) -> float:
    side = max(scene.width, scene.height)
    figures = [word.size for word in scene.words if word.text[:1].isdigit()]
    return max(float(np.median(figures or [0.012 * side])), 0.003 * side)


def _contents(scene: Scene, plots: Sequence[Plot], hints: Hints, clock: Clock) -> dict[Plot, Contents]:
    usual, taken = hints.settings.unit("diameter_unit"), {word for plot in plots for word in plot.words}
    captions = explain_tags([read_caption(word, usual) for word in scene.words if word not in taken], usual)
    markers = find_markers(scene, _text_size(scene))
    legend = read_legend(scene, captions, markers)
    captions = [caption for caption in captions if all(caption is not entry for entry, _ in legend)]
    return {plot: read_contents(scene, plot, plots, captions, legend, markers, clock) for plot in plots}


def _plots(scene: Scene, hints: Hints, clock: Clock) -> tuple[list[Plot], list[tuple[Box, str]]]:
    """The calibrated plots, and the frames that have curves but cannot be calibrated."""
    size = _text_size(scene)

    def has_curves(box: Box) -> bool:
        long = [line for line in find_lines(scene, box, size, clock) if line.box.width > 0.3 * box.width]
        return any(abs(line.points[0, 0] - line.points[-1, 0]) > 0.9 * line.box.width for line in long)

    ruling = Ruling.of(scene, size)
    scales = find_scales(scene, ruling, hints.settings.mark, clock)
    panels = find_panels(scene, scales, ruling, clock)
    apart = [box for box in ruling.frames(size) if all(box.grown(-size).gap(panel.box) for panel in panels)]
    if bare := list(filter(has_curves, apart)):
        panels = find_panels(scene, scales, ruling, clock, bare)
    found = calibrate(panels, hints, scene.grain)
    plots = [plot for plot in found if isinstance(plot, Plot)]
    failed = [(panel, why) for panel, why in zip(panels, found, strict=True) if not isinstance(why, Plot)]
    # Beside a chart that was read, a frame without any scale is a drawing.
    return plots, [
        (panel.box, str(why)) for panel, why in failed if (panel.words or not plots) and has_curves(panel.box)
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


def _read_headings(charts: Sequence[Chart], words: Sequence[Word], size: float) -> None:
    """Text in or just over a chart speaks of it. Other text speaks of all, unless each chart has its own."""
    if len(charts) < 2:
        for chart in charts:
            chart.facts = read_heading(words)
        return
    away = np.array([[min(_away(word, plot.box) for plot in chart.plots) for chart in charts] for word in words])
    away = away.reshape(-1, len(charts))
    nearest, close = away.argmin(axis=1), away.min(axis=1) < 6 * size
    common = read_heading([word for word, own in zip(words, close, strict=True) if not own])
    wide = [
        read_heading([words[at] for at in np.flatnonzero(nearest == number).tolist()]) for number in range(len(charts))
    ]
    for number, chart in enumerate(charts):
        own = read_heading([words[at] for at in np.flatnonzero(close & (nearest == number)).tolist()])
        chart.facts = common | {name: text for name, text in wide[number].items() if all(name in f for f in wide)} | own


def _away(word: Word, frame: Box) -> float:
    return frame.gap(word.box) * (3 if word.box.top > frame.bottom else 1)
