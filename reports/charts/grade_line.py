"""The hydraulic grade line over the profile of the discharge main."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...core.text import Text
from ...hydraulics.installation import Installation
from ...hydraulics.system.curves import system_curves
from ...hydraulics.system.grade_line import grade_line
from ...hydraulics.system.profile import outline
from ..language import Locale
from .canvas import BLUE, GRID, INK, RED, blank, in_units, label_axes

HEIGHT = 2.9
"""In inches."""
_LEFT, _RIGHT, _BELOW, _ABOVE = 46.0, 9.0, 48.0, 22.0
"""Margins, in points."""


def grade_figure(project: Installation, locale: Locale) -> Figure:
    figure = blank((7.5, HEIGHT))
    draw_grade(figure, project, locale)
    return figure


def draw_grade(figure: Figure, project: Installation, locale: Locale) -> Axes:
    """Draw the grade line at the duty flow, in the lowest `HEIGHT` of the figure."""
    width, height = figure.bbox.size
    tall = HEIGHT * figure.dpi - _BELOW - _ABOVE
    axes = figure.add_axes((_LEFT / width, _BELOW / height, 1 - (_LEFT + _RIGHT) / width, tall / height))
    lines = [grade_line(project, c, project.duty.flow, project.pumps.parallel[0]) for c in system_curves(project)[:2]]
    names = (Text("Grade line"), Text("On the lowest system curve"))
    for line, name, style in zip(lines, names, ("-", "--"), strict=False):
        along, heads = in_units(line.distances, "length", locale), in_units(line.heads, "head", locale)
        axes.plot(along, heads, style, color=BLUE, linewidth=1.3, label=locale(name), zorder=3)
    distances, levels = outline(project)
    along, ground = in_units(distances, "length", locale), in_units(levels, "head", locale)
    axes.plot(along, ground, color=INK, linewidth=1.3, label=locale(Text("Pipe")))
    for number, (crest, end) in enumerate(each for each in lines[0].part_full if each.end > each.crest.distance):
        stretch = np.unique(np.clip(distances, crest.distance, end))
        points = in_units(stretch, "length", locale), in_units(np.interp(stretch, distances, levels), "head", locale)
        label = "" if number else locale(Text("Runs part full"))
        axes.plot(*points, color=RED, linewidth=5, alpha=0.45, solid_capstyle="butt", label=label)
    axes.set(xlim=(0, along[-1]), ylim=axes.get_ylim())
    axes.fill_between(along, axes.get_ylim()[0], ground, color=GRID, alpha=0.5, linewidth=0)
    datum = Text("Level above the well head") if project.well else Text("Level above the pump")
    label_axes(axes, locale.titled(Text("Distance from the pump"), "length"), locale.titled(datum, "head"))
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", ncols=4, frameon=False, borderaxespad=0.2)
    return axes
