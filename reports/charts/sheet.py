"""Lays a chart out: title, panels, legend and notes. Lengths are in points, from the bottom left."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from ...core.text import Text
from ..language import Locale
from .canvas import GRID, INK, MUTED, SIZE, in_units, text_width, wrap_text
from .model import ChartContent
from .panels import PREFERRED, STEPS, draw_panel, line_style, mark_style

_LEFT, _RIGHT, _BETWEEN, _FLOW_AXIS, _LEADING, _SAMPLE = 38.0, 9.0, 10.0, 28.0, 10.5, 24.0
_TITLE_SIZE = 10.5
_HEAD_PANEL_HEIGHT = 2.7
"""The panel of head holds most curves and labels, so it is this much taller than the others."""
_MOST_NOTES = 6


def draw(figure: Figure, chart: ChartContent, locale: Locale, alone: bool, floor: float = 0.0) -> list[Axes]:
    """Draw a chart. One that stands `alone` gets its title and notes, which a datasheet has in its text.

    The figure is left empty below `floor`.
    """
    width, height = figure.bbox.size
    notes = [chart.remark, *(chart.notes if alone else ())]
    if len(notes) > _MOST_NOTES + 1:
        notes[_MOST_NOTES:] = [Text("And {count} more: see the datasheet.", count=len(notes) - _MOST_NOTES)]
    lines = [line for note in notes for line in wrap_text(locale(note), width - _LEFT - _RIGHT)]
    for row, line in enumerate(reversed(lines)):
        _text(figure, _LEFT, floor + 5 + row * _LEADING, line, color=MUTED)
    bottom = _legend(figure, chart, locale, floor + 4 + len(lines) * _LEADING) + _FLOW_AXIS
    title = wrap_text(locale(chart.title), width - _LEFT - _RIGHT, _TITLE_SIZE, bold=True) if alone else []
    for row, line in enumerate(title, 1):
        _text(figure, _LEFT, height - 3 - row * 13, line, size=_TITLE_SIZE, weight="bold")
    top = height - (11 + 13 * len(title) if title else 5)

    shares = np.array([_HEAD_PANEL_HEIGHT if panel.name == "head" else 1.0 for panel in chart.panels])
    heights = shares / shares.sum() * (top - bottom - _BETWEEN * (len(shares) - 1))
    drawn = []
    for panel, tall in zip(chart.panels, heights, strict=True):
        axes = figure.add_axes((_LEFT / width, (top - tall) / height, 1 - (_LEFT + _RIGHT) / width, tall / height))
        _flow_axis(axes, chart, locale, last=panel is chart.panels[-1])
        _text(figure, 7, top - tall / 2, locale.titled(panel.title, panel.kind), rotation=90, ha="center", va="center")
        draw_panel(axes, panel, locale)
        drawn.append(axes)
        top -= tall + _BETWEEN
    return drawn


def _text(figure: Figure, x: float, y: float, text: str, **style: Any) -> None:
    figure.text(x / figure.bbox.width, y / figure.bbox.height, text, **style)


def _flow_axis(axes: Axes, chart: ChartContent, locale: Locale, last: bool) -> None:
    end = float(in_units(chart.last_flow, "flow", locale))
    ticks = [tick for tick in MaxNLocator(int(axes.bbox.width / 30), steps=STEPS).tick_values(0, end) if tick <= end]
    # Ticks are most of matplotlib's time, so the vertical grid is one artist, and only the last panel has any.
    grid = np.arange(0, end, ticks[1] / 2)
    widths = [0.25 if step % 2 else 0.5 for step in range(len(grid))]
    axes.vlines(grid, 0, 1, colors=GRID, linewidths=widths, transform=axes.get_xaxis_transform(), zorder=0.5)
    axes.set(xticks=[], xlim=(0, end))
    if last:
        axes.set_xticks(ticks, [f"{tick:z.7g}" for tick in ticks])
        axes.set_xlabel(locale.titled(chart.flow_title, "flow"), labelpad=2)
    if chart.preferred:
        axes.axvspan(*in_units(np.array(chart.preferred), "flow", locale), color=PREFERRED, linewidth=0, zorder=0)
    points = {mark.flow for mark in chart.panels[0].marks if mark.symbol == "operating"}
    if len(points) == 1:
        axes.axvline(float(in_units(points.pop(), "flow", locale)), color=INK, linewidth=0.45, zorder=2)


def _keys(chart: ChartContent) -> Iterator[tuple[str, dict[str, Any] | None]]:
    """Each entry of the legend with its style; None is the preferred region's."""
    lines = sorted((line for panel in chart.panels for line in panel.lines), key=lambda line: line.role != "pump")
    yield from ((line.key, line_style(line)) for line in lines)
    yield from ((mark.key, mark_style(mark)) for panel in chart.panels for mark in panel.marks)
    if chart.preferred:
        yield Text("Preferred region"), None


def _legend(figure: Figure, chart: ChartContent, locale: Locale, bottom: float) -> float:
    """Draw the legend and return its top. Entries run on like words, and a long one takes lines of its own."""
    entries: dict[str, dict[str, Any] | None] = {}
    for key, style in _keys(chart):
        if key:
            entries.setdefault(locale(key), style)
    width, height = figure.bbox.size
    room, x, row = width - _RIGHT, _LEFT, 0
    placed = []
    for key, style in entries.items():
        lines = wrap_text(key, room - _LEFT - _SAMPLE)
        taken = _SAMPLE + max(map(text_width, lines))
        if x > _LEFT and x + taken > room:
            x, row = _LEFT, row + 1
        placed.append((x, row, lines, style))
        row += len(lines) - 1
        x = room if len(lines) > 1 or key.startswith("#") else x + taken + 9
    top = bottom + (row + 1) * (_LEADING + 1)
    for x, row, lines, style in placed:
        y = top - (row + 0.5) * (_LEADING + 1)
        if style is None:
            patch = Rectangle((x / width, (y - 3.5) / height), 19 / width, 7 / height, fc=PREFERRED, ec=MUTED, lw=0.3)
            figure.add_artist(patch)
        else:
            across = np.array([x + 9.5] if "marker" in style else [x, x + 19]) / width
            figure.add_artist(Line2D(across, 0 * across + y / height, **style))
        for more, line in enumerate(lines):
            _text(figure, x + _SAMPLE, y - SIZE / 3 - more * (_LEADING + 1), line)
    return top
