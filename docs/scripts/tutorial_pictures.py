"""Makes the tutorial's pictures by running its commands, and the two drawings of the methods from its pump."""

import contextlib
import os
import re
import shlex
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pypdfium2
from click.testing import CliRunner
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from PIL import Image, ImageOps

import pumpsel
from pumpsel.cli.main import cli

ROOT = Path(__file__).resolve().parents[2]
MODEL, BELOW_MM, ABOVE_MM = "EXAMPLE 65-250", 210, 230
WIDTH, COLOURS = 800, 96
BLUE, ORANGE, GREY, WATER = "#0b5cad", "#c85a00", "#555555", "#cfe6f7"


def run_tutorial() -> None:
    text = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    for line in re.findall(r"^\$ pumpsel (.*)", text, re.MULTILINE):
        result = CliRunner().invoke(cli, shlex.split(line, comments=True), catch_exceptions=False)
        assert result.exit_code == line.endswith("# exits with 1"), result.output


def save(picture: Image.Image, name: str) -> None:
    picture = ImageOps.contain(picture.convert("RGB"), (WIDTH, 2 * WIDTH), Image.Resampling.LANCZOS)
    picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1).save(ROOT / "docs" / "images" / name, optimize=True)


def trim_drawing(catalog: pumpsel.Catalog, pump: pumpsel.Pump) -> Figure:
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    duty_flow, duty_head, trim_mm = pump.flow_m3_s * 3600, pump.head_m, pump.diameter_m * 1000
    flows = np.linspace(0, 104, 209)
    parabola = duty_head * (flows / duty_flow) ** 2
    axes.plot(flows, parabola, ":", color=ORANGE, linewidth=2)
    axes.text(46, 8, "Parabola through the origin and the duty", color=ORANGE)
    for diameter, point, offset in (
        (ABOVE_MM, "A", (30, 12)),
        (trim_mm, "Duty", (-64, 0)),
        (BELOW_MM, "B", (-4, -34)),
    ):
        points = pumpsel.curve(MODEL, catalog, diameter=f"{diameter} mm").to_dict()["points"]
        flow, head = np.array([(each["flow_m3_s"] * 3600, each["head_m"]) for each in points]).T
        colour, style, kind = (BLUE, "--", "interpolated") if point == "Duty" else (GREY, "-", "published")
        axes.plot(flow, head, style, color=colour)
        axes.text(2, head[0] + (-4.6 if point == "Duty" else 0.8), f"{diameter:.4g} mm, {kind}", color=colour)
        meets = np.interp(0, parabola - np.interp(flows, flow, head), flows)
        place = (meets, np.interp(meets, flow, head))
        axes.plot(*place, "o", color=colour, markersize=5)
        axes.annotate(point, place, offset, textcoords="offset points", color=colour, arrowprops={"arrowstyle": "-"})
    share = (trim_mm - BELOW_MM) / (ABOVE_MM - BELOW_MM)
    axes.text(
        2,
        34,
        f"In flow, the duty lies {share * 100:.0f} % of the way from B to A.\n"
        f"So the trim is {BELOW_MM} + {share:.2f} × ({ABOVE_MM} − {BELOW_MM}) = {trim_mm:.1f} mm.",
    )
    axes.set(xlabel="Flow, m³/h", ylabel="Head, m", xlim=(0, 135), ylim=(0, 75))
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def npsh_drawing(project: pumpsel.Project, pump: pumpsel.Pump) -> Figure:
    figure = Figure(figsize=(8, 4), layout="constrained")
    sketch, bars = figure.subplots(1, 2, width_ratios=(1, 2.5))
    sketch.add_patch(Rectangle((0, 0), 3, 3, color=WATER))
    sketch.plot([0, 0, 3, 3], [3.6, 0, 0, 3.6], color=GREY)
    sketch.plot([2.3, 2.3, 4, 4], [0.7, 6, 6, 7.6], color=GREY, linewidth=5)
    sketch.add_patch(Circle((4, 6), 0.6, color=BLUE, zorder=3))
    sketch.annotate("Air\npressure", (1, 3), (1, 4.4), ha="center", arrowprops={"arrowstyle": "->"})
    sketch.annotate("", (5, 3), (5, 6), arrowprops={"arrowstyle": "<->"})
    sketch.plot([3, 5.3, np.nan, 4.6, 5.3], [3, 3, np.nan, 6, 6], ":", color=GREY)
    sketch.text(4.0, 4.2, "Lift")
    sketch.text(0.6, 6.3, "Pipe losses")
    sketch.text(4.3, 6.8, "Pump")
    sketch.set(aspect="equal", xlim=(-0.2, 5.6))
    sketch.axis("off")

    surface, vapour, lift, losses, npsha = npsh_terms()
    limits = project.limits
    margin = max(pump.npshr_m * (limits.npsh_ratio - 1), limits.npsh_margin)
    steps = [
        ("Air\npressure", 0, surface, BLUE),
        ("− vapour\npressure", surface - vapour, vapour, ORANGE),
        ("− lift", npsha + losses, lift, ORANGE),
        ("− pipe\nlosses", npsha, losses, ORANGE),
        ("= NPSHa", 0, npsha, BLUE),
        ("NPSHr", 0, pump.npshr_m, GREY),
        ("+ margin", pump.npshr_m, margin, GREY),
    ]
    for name, bottom, height, colour in steps:
        bars.bar_label(bars.bar(name, height, 0.7, bottom, color=colour), [f"{height:.2f}"], padding=2)
    bars.hlines(npsha, 3, 6.4, BLUE, "dashed", linewidth=1)
    bars.text(6.4, npsha + 0.2, "The pump's need\nmust stay below\nthis line", ha="right", color=BLUE)
    bars.set(ylabel="Head, m of the liquid", ylim=(0, 10.6))
    bars.spines[["top", "right"]].set_visible(False)
    return figure


def npsh_terms() -> list[float]:
    """Surface pressure, vapour pressure, lift, losses and NPSHa in metres, as `system` prints them."""
    printed = CliRunner().invoke(cli, ["system", "examples/transfer.toml"]).output
    npsha, *terms = map(float, re.findall(r"\d+\.\d+", printed.partition("NPSHa")[2].splitlines()[0]))
    return [*terms, npsha]


def main() -> None:
    os.environ["COLUMNS"] = "80"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(ROOT / "examples", "examples")
        run_tutorial()
        save(Image.open("check.png"), "tutorial-overlay.png")
        save(Image.open("curve.png"), "tutorial-curve.png")
        page = pypdfium2.PdfDocument(Path("P-101.pdf").read_bytes())[0].render(scale=2).to_pil()
        save(ImageOps.expand(page, 2, "#aab2bb"), "tutorial-datasheet.png")
        catalog, project = pumpsel.Catalog("pumps.duckdb"), pumpsel.Project.load("examples/transfer.toml")
        pump = pumpsel.select(project, catalog).candidates[0]
        for name, figure in (("trim.png", trim_drawing(catalog, pump)), ("npsh.png", npsh_drawing(project, pump))):
            figure.savefig(name, dpi=200)
            save(Image.open(name), name)


if __name__ == "__main__":
    main()
