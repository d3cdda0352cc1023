"""Pictures of charts with known curves, in styles that a number picks: fonts, grids, colours, size, skew and JPEG."""

import dataclasses
import io

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoMinorLocator
from PIL import Image, ImageFilter

from pumpsel.core.arrays import Floats

GRIDS = [
    {"color": "black", "linewidth": 0.5},
    {"color": "0.8", "linewidth": 0.8},
    {"color": "0.4", "linewidth": 0.6, "linestyle": ":"},
    {"color": "0.6", "linewidth": 0.6, "linestyle": "--"},
    {"color": "#7ab", "linewidth": 0.5},
    {"visible": False},
    {"color": "black", "linewidth": 0.9},
]
COLOURS = [["black"], ["#004a99"], ["#c22", "#171", "#22c", "#d80", "#808"]]
FONTS = ["DejaVu Sans", "STIXGeneral", "DejaVu Sans Mono", "DejaVu Serif"]


@dataclasses.dataclass(frozen=True)
class DrawnChart:
    """A picture, and for each diameter in mm its curve in m³/h and m."""

    image: Image.Image
    curves: dict[int, Floats]
    style: str


def efficiency(share: float) -> float:
    """The efficiency in percent that is marked at a share of a curve's last flow."""
    return round(78 * (1 - (1 - share / 0.75) ** 2))


def draw(number: int) -> DrawnChart:
    """A family of trims: H = H₀·d²·(1 + rise·q − 0.42·qⁿ) at q = Q/(Q₀·d), with d a share of the full diameter."""
    chance = np.random.default_rng(number)
    figure = Figure(figsize=(chance.uniform(7, 9), chance.uniform(4.5, 6)), dpi=int(chance.choice([90, 110, 150, 220])))
    axes = figure.add_axes((0.11, 0.13, 0.84, 0.8), facecolor=str(chance.choice(["white", "white", "#f3f1e2"])))
    font = {"family": FONTS[number % len(FONTS)], "size": int(chance.integers(9, 12))}
    flow, head = chance.choice([12, 45, 160, 700]) * chance.uniform(0.8, 1.2), chance.uniform(14, 140)
    full, step = int(chance.integers(160, 400)), chance.uniform(0.045, 0.085)
    rise, power, width = chance.uniform(-0.1, 0.12), chance.uniform(2, 3), chance.uniform(1.0, 2.2)
    colours, dashed = COLOURS[number % len(COLOURS)], number % 5 == 4
    curves = {}
    for i in range(int(chance.integers(2, 6))):
        diameter, q = round(full * (1 - i * step)), np.linspace(0, 1, 200)
        x, y = flow * diameter / full * q, head * (diameter / full) ** 2 * (1 + rise * q - 0.42 * q**power)
        axes.plot(x, y, color=colours[i % len(colours)], linewidth=width, linestyle="--" if dashed and i % 2 else "-")
        blank = {"facecolor": axes.get_facecolor(), "linewidth": 0, "pad": 1}
        axes.annotate(f"Ø{diameter}", (x[-1], y[-1]), (5, -7), textcoords="offset points", bbox=blank, **font)
        if number % 4 == 1:
            for k in (50, 90, 150, 185):
                axes.plot(x[k], y[k], "o" if number % 8 == 1 else "|", color="black", markersize=7)
                text, small = f"{efficiency(q[k])}%", {**font, "size": 8}
                axes.annotate(text, (x[k], y[k]), (2, 5), textcoords="offset points", bbox=blank, **small)
        curves[diameter] = np.column_stack([x, y])
    lowest = min(curve[-1, 1] for curve in curves.values())
    axes.set(xlim=(0, 1.18 * flow), ylim=(0.7 * lowest * (number % 2), 1.12 * head))
    _dress(axes, number, font)
    image, damage = _damaged(_rendered(figure), chance)
    return DrawnChart(image, curves, f"{number}: grid {number % len(GRIDS)}, {figure.dpi:.0f} dpi, {damage}")


def draw_npshr(number: int) -> DrawnChart:
    """Two trims that share a low trunk, N = N₀·(1 + q²), and leave it at their knees: a small black screenshot."""
    chance = np.random.default_rng(number)
    figure = Figure(figsize=(chance.uniform(8.3, 10), chance.uniform(2.7, 3.2)), dpi=100)
    axes = figure.add_axes((0.08, 0.17, 0.88, 0.76), xlabel="Q [m³/h]", ylabel="NPSH [m]")
    flow, top, low, width = int(chance.choice([12, 24, 100])), 8, chance.uniform(0.45, 1.2), chance.uniform(1.3, 2.2)
    curves = {}
    for diameter, knee, end in ((260, chance.uniform(0.4, 0.52), 4.5), (320, chance.uniform(0.62, 0.74), 7)):
        q = np.linspace(0.12, knee + 0.16, 200)
        y = low * (1 + q**2)
        y += (end - y[-1]) * ((q - knee).clip(0) / 0.16) ** 2.5
        axes.plot(flow * q, y, color="black", linewidth=width)
        blank = {"facecolor": "white", "linewidth": 0, "pad": 1}
        axes.annotate(f"Ø{diameter}", (flow * q[-1], y[-1]), (5, -2), textcoords="offset points", bbox=blank)
        curves[diameter] = np.column_stack([flow * q, y])
    axes.set(xlim=(0, flow), ylim=(0, top), yticks=(0, 4, 8))
    axes.xaxis.set_minor_locator(AutoMinorLocator(4))
    axes.yaxis.set_minor_locator(AutoMinorLocator(4))
    axes.grid(which="both", color="black", linewidth=0.72)
    with rc_context({"path.snap": False}):  # Snapping would draw the whole grid half a pixel from where it belongs.
        image = _rendered(figure)
    return DrawnChart(image, curves, f"{number}: from {low:.2f} m, line of {width / 0.72:.1f} pixels")


def _rendered(figure: Figure) -> Image.Image:
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return Image.open(stream).convert("RGB")


def _dress(axes: Axes, number: int, font: dict[str, object]) -> None:
    titles = [("Q [m³/h]", "H [m]"), ("Flow (m³/h)", "Head (m)"), ("Caudal m³/h", "Altura (m)")][number // 2 % 3]
    axes.set_xlabel(titles[0], font)
    axes.set_ylabel(titles[1], font)
    axes.tick_params(labelsize=font["size"], labelfontfamily=font["family"])
    if number % 3:
        axes.xaxis.set_minor_locator(AutoMinorLocator(2))
        axes.yaxis.set_minor_locator(AutoMinorLocator(2))
    axes.grid(which="both", **GRIDS[number % len(GRIDS)])  # type: ignore[arg-type]
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(number % 6 != 5)


def _damaged(image: Image.Image, chance: np.random.Generator) -> tuple[Image.Image, str]:
    damage = str(chance.choice(["clean", "jpeg", "scan"]))
    if damage == "scan":
        image = image.rotate(chance.uniform(-2, 2), Image.Resampling.BICUBIC, fillcolor="white")
        levels = np.asarray(image.filter(ImageFilter.GaussianBlur(0.5))) * 0.93
        image = Image.fromarray((levels + chance.normal(0, 5, (*levels.shape[:2], 1))).clip(0, 255).astype(np.uint8))
    if damage != "clean":
        stream = io.BytesIO()
        image.save(stream, "JPEG", quality=int(chance.integers(45, 80)))
        image = Image.open(stream).convert("RGB")
    return image, damage
