"""Each surge event: its envelope along the main, and the head in time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core.text import Text
from ....core.units import G
from ....pipeline.surge import SurgeRun, SurgeStudy, event_label
from ...language import Locale
from ..canvas import BLUE, INK, MUTED, RED, blank, in_units, label_axes


def surge_figure(study: SurgeStudy, locale: Locale) -> Figure:
    figure = blank((7.5, 0.7 + 2.3 * len(study.runs)), constrained=True)
    grid = figure.subplots(len(study.runs), 2, squeeze=False, sharey="row", width_ratios=(3, 2))
    for run, (along, in_time) in zip(study.runs, grid, strict=True):
        _envelope(along, run, locale, study.project.liquid.density * G)
        _history(in_time, run, locale)
    legend = {name: line for axes in grid.flat for line, name in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(legend.values(), legend.keys(), loc="outside lower center", ncols=4, frameon=False)
    return figure


def _envelope(axes: Axes, run: SurgeRun, locale: Locale, weight: float) -> None:
    points, doubtful = run.envelope, run.separation_time_s is not None
    limits = [None if point.limit_pa is None else point.level_m + point.limit_pa / weight for point in points]
    series: list[tuple[Text, list[float | None], str, str]] = [
        (Text("Highest head"), [point.max_head_m for point in points], RED, "-"),
        (Text("Steady head"), [point.steady_head_m for point in points], MUTED, "--"),
        (Text("Lowest head"), [point.min_head_m for point in points], BLUE, "-"),
        (Text("Pipe"), [point.level_m for point in points], INK, "-"),
        (Text("Vapour pressure"), [point.vapor_head_m for point in points], BLUE, ":"),
        (Text("Pressure limit"), limits, RED, "-."),
    ]
    distances = in_units([point.distance_m for point in points], "length", locale)
    for name, heads, color, style in series:
        if any(head is not None for head in heads):
            axes.plot(distances, in_units(heads, "head", locale), style, color=color, linewidth=1.3, label=locale(name))
    title = Text("{event}: does not hold, the liquid parts", event=event_label(run)) if doubtful else event_label(run)
    axes.set_title(locale(title), loc="left", fontsize=9, color=RED if doubtful else INK)
    label_axes(axes, locale.titled(Text("Distance from the pump"), "length"), locale.titled(Text("Head"), "head"))


def _history(axes: Axes, run: SurgeRun, locale: Locale) -> None:
    transient = min(run.transients, key=lambda each: each.parted or (np.inf, 0))
    at_pump = run.event == "pump_trip"
    heads = in_units(transient.at_pump if at_pump else transient.at_end, "head", locale)
    axes.plot(transient.times, heads, color=INK, linewidth=1)
    if transient.parted:
        after = locale(Text("After the liquid parts"))
        axes.axvspan(transient.parted[0], transient.times[-1], color=RED, alpha=0.1, linewidth=0, label=after)
    axes.set_title(locale(Text("At the pump") if at_pump else Text("At the valve")), loc="left", fontsize=9)
    label_axes(axes, locale.titled(Text("Time"), "time"), "")
