"""A section through a well with its pump. It is not to scale: lengths are fractions of the sketch."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from ...core.text import Text
from ...hydraulics.pipes.well_column import inches
from ...selector.results import Pump, WellAssembly
from ..language import Locale
from .canvas import BLUE, INK, MUTED, WATER, blank, wrap_text

_INCHES = (3.0, 4.3)
_AXIS, _CASING, _COLUMN, _BOWL = 0.34, 0.085, 0.028, 0.06
_GROUND, _BOWLS_TOP, _BOWLS_END, _DRY, _BOTTOM = 0.77, 0.31, 0.16, 0.06, 0.03
_STEEL, _LABELS = "#dfe3e8", 0.52
_MOST_STAGES_DRAWN = 5


def well_figure(pump: Pump, well: WellAssembly, locale: Locale) -> Figure:
    figure = blank(_INCHES)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(0, 1))
    axes.set_axis_off()
    dry = well.submergence_m <= 0
    depth_fraction = max(well.water_depth_m / well.column_length_m, 0.0)
    to_scale = _GROUND - depth_fraction * (_GROUND - _BOWLS_TOP)
    water = _DRY if dry else min(max(to_scale, _BOWLS_TOP + 0.07), _GROUND - 0.17)  # clear of the other labels
    _hole(axes, water)
    _box(axes, _COLUMN, _BOWLS_TOP, _GROUND, _STEEL)
    _bowls(axes, pump.stages)
    motor = Text("Motor {size}", size=pump.motor.size) if pump.motor else Text("Motor")
    stages = Text("{count} stages", count=pump.stages) if pump.stages > 1 else Text("1 stage")
    outside = Text("{diameter:diameter} outside", diameter=well.bowl_diameter_m) if well.bowl_diameter_m else ""
    cover = Text("{depth:length} over the bowls", depth=well.submergence_m)
    callouts: list[tuple[float, float, tuple[str, ...]]] = [
        (_BOWL, (_BOWLS_TOP + _BOWLS_END) / 2, (Text("Bowls"), stages, outside)),
        (_CASING, water, (Text("Lowest water"), Text("below the bowls") if dry else cover)),
    ]
    if well.shaft_diameter_m is None:
        _submersible(axes)
        callouts += [(0.05, 0.125, (motor,)), (_COLUMN, 0.70, (Text("Riser"), well.column_size))]
    else:
        _lineshaft(axes)
        shaft = Text("Lineshaft {size}", size=inches(well.shaft_diameter_m).replace(" ", "\N{EN SPACE}", 1))
        callouts += [
            (0.06, 0.93, (motor,)),
            (0.16, 0.812, (Text("Discharge head"), well.discharge_head or "")),
            (_COLUMN, 0.70, (Text("Column {size}", size=well.column_size), shaft)),
        ]
    for offset, height, texts in callouts:
        lines = [line for text in texts for line in wrap_text(locale(text), (0.99 - _LABELS) * figure.bbox.width)]
        axes.plot([_AXIS + offset, _LABELS - 0.01], [height, height], color=MUTED, linewidth=0.45)
        axes.text(_LABELS, height, "\n".join(lines), va="center")
    _depth(axes, 0.09, _BOWLS_TOP, locale(Text("Column {length:length}", length=well.column_length_m)))
    _depth(axes, 0.18, water, locale(Text("Water {depth:length}", depth=well.water_depth_m)))
    axes.text(0.01, 0.005, locale(Text("Not to scale")), color=MUTED, size=7)
    return figure


def _box(axes: Axes, half: float, bottom: float, top: float, fill: str) -> None:
    axes.add_patch(Rectangle((_AXIS - half, bottom), 2 * half, top - bottom, fc=fill, ec=INK, lw=0.7))


def _hole(axes: Axes, water: float) -> None:
    axes.add_patch(Rectangle((_AXIS - _CASING, _BOTTOM), 2 * _CASING, water - _BOTTOM, fc=WATER, lw=0))
    axes.plot([_AXIS - _CASING, _AXIS + _CASING], [water, water], color=BLUE, linewidth=0.9, zorder=0.9)
    axes.plot(_AXIS + (_CASING + _COLUMN) / 2, water + 0.009, marker="v", color=BLUE, markersize=4)
    for side, end in ((-1, 0.02), (1, _LABELS - 0.02)):
        wall = _AXIS + side * _CASING
        axes.plot([wall, wall, end], [_BOTTOM, _GROUND, _GROUND], color=INK, linewidth=1.2)
        for step in range(int(abs(end - wall) / 0.025)):
            x = min(wall, end) + 0.025 * (step + 1) - 0.004
            axes.plot([x, x - 0.018], [_GROUND, _GROUND - 0.013], color=MUTED, linewidth=0.4)


def _bowls(axes: Axes, stages: int) -> None:
    count = min(max(stages, 1), _MOST_STAGES_DRAWN)
    tall = (_BOWLS_TOP - _BOWLS_END) / count
    profile = ((0.6, 0.0), (1.0, 0.3), (1.0, 0.65), (0.6, 1.0))
    for stage in range(count):
        half = [(wide * _BOWL, _BOWLS_END + (stage + up) * tall) for wide, up in profile]
        outline = [(_AXIS + side * x, y) for side in (1, -1) for x, y in half[::side]]
        axes.add_patch(Polygon(outline, fc="#9dbbd8", ec=INK, lw=0.7))


def _lineshaft(axes: Axes) -> None:
    bell = [(-0.6, _BOWLS_END), (0.6, _BOWLS_END), (1.0, _BOWLS_END - 0.035), (-1.0, _BOWLS_END - 0.035)]
    axes.add_patch(Polygon([(_AXIS + wide * _BOWL, y) for wide, y in bell], fc=_STEEL, ec=INK, lw=0.7))
    axes.add_patch(Rectangle((_AXIS, 0.795), 0.15, 0.034, fc=_STEEL, ec=INK, lw=0.7))
    axes.add_patch(Rectangle((_AXIS + 0.15, 0.786), 0.01, 0.052, fc=_STEEL, ec=INK, lw=0.7))
    _box(axes, 0.105, _GROUND, 0.781, _STEEL)
    _box(axes, 0.05, 0.781, 0.86, _STEEL)
    _box(axes, 0.06, 0.86, 0.965, "#9dbbd8")
    _box(axes, 0.04, 0.965, 0.985, "#9dbbd8")
    axes.plot([_AXIS, _AXIS], [_BOWLS_END, 0.965], color=INK, linewidth=1.0)


def _submersible(axes: Axes) -> None:
    _box(axes, 0.035, 0.145, _BOWLS_END, "white")
    _box(axes, 0.05, 0.07, 0.145, "#9dbbd8")
    corners = [(-_COLUMN, _GROUND), (-_COLUMN, 0.84), (0.15, 0.84), (0.15, 0.803), (_COLUMN, 0.803), (_COLUMN, _GROUND)]
    axes.add_patch(Polygon([(_AXIS + x, y) for x, y in corners], fc=_STEEL, ec=INK, lw=0.7))
    _box(axes, 0.105, _GROUND, 0.781, _STEEL)


def _depth(axes: Axes, x: float, end: float, text: str) -> None:
    arrow = {"arrowstyle": "<|-|>", "color": INK, "lw": 0.5, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6}
    axes.annotate("", (x, end), (x, _GROUND), arrowprops=arrow)
    axes.plot([x - 0.015, _AXIS - _COLUMN], [end, end], color=MUTED, linewidth=0.45, zorder=0.8)
    axes.text(x - 0.008, (end + _GROUND) / 2, text, rotation=90, ha="right", va="center")
