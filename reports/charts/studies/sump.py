"""One bay of a sump, in section and in plan."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from ....core.text import Text
from ....pipeline.sump import SumpStudy
from ...language import Locale
from ..canvas import INK, RED, WATER, blank


def sump_figure(study: SumpStudy, locale: Locale) -> Figure:
    figure = blank((7.5, 2.8), constrained=True)
    section, plan = figure.subplots(1, 2)
    bell, length, depth, width = study.bell_diameter_m, study.bay_length_m, study.water_depth_m, study.bay_width_m
    axis, gap, top = length - study.end_wall_distance_m, study.floor_clearance_m, depth + 0.6 * bell

    def measure(axes: Axes, start: tuple[float, float], end: tuple[float, float], side: float = 1) -> None:
        arrow = {"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
        axes.annotate("", end, start, arrowprops=arrow)
        vertical, middle = start[0] == end[0], ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        text = locale(Text("{x:length}", x=abs(end[0] - start[0]) + abs(end[1] - start[1])))
        offset, across = ((-4, 0), "right") if vertical else ((0, 7 * side), "center")
        axes.annotate(text, middle, offset, textcoords="offset points", ha=across, va="center")

    section.add_patch(Rectangle((0, 0), length, depth, color=WATER))
    section.plot([0, length, length], [0, 0, top], color=INK, linewidth=2)
    flare = [(0.5, gap), (0.3, gap + 0.4 * bell), (0.3, top)]
    outline = [(axis + side * half * bell, y) for side in (1, -1) for half, y in flare[::side]]
    section.add_patch(Polygon(outline, facecolor="white", edgecolor=INK))
    limit = gap + study.submergence_m
    section.plot([0, length], [limit, limit], ":", color=RED)
    label = locale(Text("Vortex limit"))
    section.annotate(label, (0.27 * length, limit), (0, -10), textcoords="offset points", color=RED)
    measure(section, (0.2 * length, 0), (0.2 * length, depth))
    measure(section, (axis - 0.8 * bell, 0), (axis - 0.8 * bell, gap))
    measure(section, (axis - 0.8 * bell, gap), (axis - 0.8 * bell, limit))
    plan.add_patch(Rectangle((0, 0), length, width, color=WATER))
    plan.plot([0, length, length, 0], [0, 0, width, width], color=INK, linewidth=2)
    plan.add_patch(Circle((axis, width / 2), bell / 2, facecolor="white", edgecolor=INK))
    plan.annotate(locale(Text("Ø {bell:size}", bell=bell)), (axis - 0.6 * bell, width / 2), ha="right", va="center")
    measure(plan, (0.2 * length, 0), (0.2 * length, width))
    measure(plan, (0, -0.4 * bell), (length, -0.4 * bell), side=-1)
    measure(plan, (axis, width + 0.4 * bell), (length, width + 0.4 * bell))
    for axes, title in ((section, Text("Section, at the lowest level")), (plan, Text("Plan of one bay"))):
        axes.set(aspect="equal", xlim=(-0.1 * bell, length + 0.2 * bell), ylim=(-bell, top + 0.1 * bell))
        axes.set_title(locale(title), loc="left", fontsize=10)
        axes.set_axis_off()
    return figure
