"""Draws one panel of a chart: its scale, lines, marks and labels."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..language import Locale
from .canvas import BLUE, GRID, INK, MUTED, RED, SIZE, in_units, text_width
from .label_placement import LEADER_FROM, LabelPlacer, LabelPosition, points_along
from .model import ChartLine, ChartMark, ChartPanel

PREFERRED = "#e4efe1"
STEPS = [1, 2, 2.5, 5, 10]

# Each pump differs in its dashes and its marker as well as its colour, so that greyscale loses nothing.
_PUMP_STYLES = (
    (BLUE, "solid", "o"),
    ("#1d8a5b", (0, (6, 1.6)), "s"),
    ("#8a4fb0", (0, (1, 1.3)), "^"),
    ("#b07d00", (0, (5, 1.3, 1, 1.3)), "D"),
)
# Where along its curve each kind of line would best have its label: 0 is at the start.
_LABEL_POSITIONS = {
    "pump": 0.1,
    "joint": 0.9,
    "fewer": 1.0,
    "variant": 0.05,
    "system": 0.15,
    "other system": 0.9,
    "limit": 0.0,
}


def line_style(line: ChartLine) -> dict[str, Any]:
    colour, dashes, width = {
        "pump": (*_PUMP_STYLES[line.style % len(_PUMP_STYLES)][:2], 1.7),
        "joint": (INK, "solid", 2.3),
        "fewer": (BLUE, (0, (9, 1.5)), 0.9),
        "variant": (MUTED, "solid", 0.7),
        "system": (RED, (0, (3.5, 2)), 1.1),
        "other system": (RED, (0, (2, 2.5)), 0.7),
        "limit": (INK, (0, (8, 2, 1.5, 2)), 0.9),
    }[line.role]
    return {"color": colour, "linestyle": dashes, "linewidth": width, "zorder": 3 if line.role == "pump" else 2.5}


def mark_style(mark: ChartMark) -> dict[str, Any]:
    colour, _, shape = _PUMP_STYLES[mark.style % len(_PUMP_STYLES)]
    marker, size, face, edge = {
        "duty": ("s", 9.0, "none", RED),
        "operating": (shape, 5.5, colour, "white"),
        "other": ("o", 4.5, "white", INK),
        "best": ("d", 5.0, "white", INK),
        "reading": ("o", 4.0, "white" if mark.style else INK, INK),
    }[mark.symbol]
    style = {"marker": marker, "markersize": size, "markerfacecolor": face, "markeredgecolor": edge}
    return style | {
        "linestyle": "none",
        "markeredgewidth": 0.6 if mark.symbol == "operating" else 1.0,
        "zorder": 5 if mark.symbol == "operating" else 4,
    }


def draw_panel(axes: Axes, panel: ChartPanel, locale: Locale) -> None:
    """Draw a panel on axes that already have their final place and flow range."""
    _scale(axes, panel, locale)
    curves, edges = [], []
    for line in panel.lines:
        flow, values = in_units(line.flow, "flow", locale), in_units(line.values, panel.kind, locale)
        axes.plot(flow, values, **line_style(line))
        curves.append(points_along(*axes.transData.transform(np.column_stack([flow, values])).T))
        if line.lower is not None:
            lower = in_units(line.lower, panel.kind, locale)
            axes.plot(flow, lower, **line_style(line))
            edges.append(points_along(*axes.transData.transform(np.column_stack([flow, lower])).T))
            if line.role == "system":
                axes.fill_between(flow, lower, values, color=RED, alpha=0.13, linewidth=0, zorder=1.2)
    placer = LabelPlacer((axes.bbox.x0, axes.bbox.y0, axes.bbox.x1, axes.bbox.y1), curves + edges)
    spots = []
    for mark in panel.marks:
        at = float(in_units(mark.flow, "flow", locale)), float(in_units(mark.value, panel.kind, locale))
        axes.plot(*at, **mark_style(mark), clip_on=False)
        if mark.flow_range:
            ends = in_units([mark.value - mark.error, mark.value + mark.error], panel.kind, locale)
            axes.hlines(at[1], *in_units(mark.flow_range, "flow", locale), color=INK, linewidth=0.8, zorder=3.8)
            axes.vlines(at[0], *ends, color=INK, linewidth=0.8, zorder=3.8)
        x, y = axes.transData.transform(at)
        reach = 4.5 if mark.symbol == "duty" else 3.0
        placer.keep_clear((x - reach, y - reach, x + reach, y + reach))
        spots.append((x, y))
    for mark, spot in zip(panel.marks, spots, strict=True):
        if text := locale(mark.label):
            bold = mark.symbol in ("operating", "duty")
            _write(axes, text, placer.at_point(spot, _size(text, bold)), RED if mark.symbol == "duty" else INK, bold)
    for number, line in enumerate(panel.lines):
        if text := locale(line.label):
            bold = line.role == "pump"
            place = placer.along(number, _size(text, bold), _LABEL_POSITIONS[line.role])
            _write(axes, text, place, line_style(line)["color"], bold)


def _scale(axes: Axes, panel: ChartPanel, locale: Locale) -> None:
    """Scale a panel from zero to a round figure. A system curve may leave it, but not where a pump can meet it."""
    has_pump = any(line.role == "pump" for line in panel.lines)
    figures = [np.array([0.0, *(mark.value for mark in panel.marks)])]
    for line in panel.lines:
        if line.role not in ("system", "other system"):
            figures.append(line.values)
        elif panel.name == "head":
            figures += [line.values[: 1 if has_pump else None], (line.values if line.lower is None else line.lower)[:1]]
        else:
            at_marks = np.interp([mark.flow for mark in panel.marks], line.flow, line.values)
            figures += [line.values[:1], at_marks if line.role == "system" else line.values[:1]]
    values = in_units(np.concatenate(figures), panel.kind, locale)
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    room = (high - low or 1.0) * (0.1 if panel.name == "head" else 0.17)
    locator = MaxNLocator(int(np.clip(axes.bbox.height / 15, 3, 9)), steps=STEPS)
    ticks = np.asarray(locator.tick_values(low - room / 2 if low < 0 else 0.0, high + room))
    if panel.kind == "efficiency" and high > 60:
        ticks = np.linspace(0, 100, 6 if axes.bbox.height > 55 else 3)
    axes.set_yticks(ticks, [f"{tick:z.6g}".replace("-", "−") for tick in ticks])
    axes.set_ylim(ticks[0], ticks[-1])
    axes.grid(axis="y", color=GRID, linewidth=0.5)
    axes.set_axisbelow(True)
    axes.tick_params(length=2.5, width=0.5, pad=2)


def _size(text: str, bold: bool) -> tuple[float, float]:
    return text_width(text, SIZE, bold) + 2, SIZE + 1


def _write(axes: Axes, text: str, place: LabelPosition | None, colour: str, bold: bool) -> None:
    if place is None:
        return
    left, bottom, right, top = place.box
    to_data = axes.transData.inverted().transform
    x, y = to_data(((left + right) / 2, bottom + 2))
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.3}
    axes.text(x, y, text, ha="center", color=colour, weight="bold" if bold else "normal", bbox=backing, zorder=6)
    if place.gap >= LEADER_FROM:
        nearest = np.clip(place.anchor, (left, bottom), (right, top))
        axes.plot(*to_data(np.vstack([place.anchor, nearest])).T, color=colour, linewidth=0.45, zorder=3.5)
