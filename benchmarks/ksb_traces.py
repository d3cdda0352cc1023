"""Another person's traces of the KSB pictures: as published, and with the axes set again on each picture's own lines.

Nothing here uses the picture reader, so that it can judge it.
"""

import json
from pathlib import Path

import numpy as np
from PIL import Image
from real_sets import KSB

from pumpsel.core.arrays import Floats

Curves = dict[tuple[str, int | None], Floats]
"""Flows in m³/h and values, by quantity and diameter in mm."""

FALSE_ZEROS = {("head", each.model): each.axis for each in KSB if each.axis} | {("npsh", "250-400"): (5.0, 15.0)}
"""These charts were traced as if the axis began at 0. It runs from the first value, and is right at the second."""

STEPS = {
    "100-400": {"head": (5, 2), "npsh": (2, 0.2)},
    "25-160": {"head": (0.5, 2), "npsh": (0.2, 1)},
    "250-400": {"head": (50, 5), "npsh": (20, 1)},
    "32-125": {"head": (1, 2), "npsh": (0.5, 1)},
    "50-032-160": {"head": (2, 2), "npsh": (0.5, 2)},
    "65-315": {"head": (5, 2), "npsh": (1, 1)},
}
"""Model-labelled: the step in flow and in metres from one grid line, or tick of the flow ruler, to the next."""

REACH = 7
"""The traces' axes are less than this many pixels off, and the lines more than twice as far apart."""


def traces(folder: Path, kind: str, recalibrated: bool) -> Curves:
    """The curves of a picture, where `kind` is "head" or "npsh"."""
    curves: Curves = {}
    for file in sorted(folder.glob(f"{kind}*.json")):
        project = json.loads(file.read_text(encoding="utf-8"))
        data = [point for each in project["datasetColl"] for point in each["data"]]
        pixels, values = np.array([(p["x"], p["y"]) for p in data]), np.array([p["value"] for p in data])
        if (kind, folder.name) in FALSE_ZEROS:
            start, top = FALSE_ZEROS[kind, folder.name]
            values[:, 1] = start + values[:, 1] * (top - start) / top
        if recalibrated:
            profiles = zip(_profiles(folder / f"{kind}.png", kind), STEPS[folder.name][kind], strict=True)
            values = np.column_stack([_on_lines(pixels[:, i], values[:, i], *each) for i, each in enumerate(profiles)])
        values[:, 0] *= 3.6 if kind == "npsh" else 1
        diameter = file.stem.partition("-")[2]
        curves["head" if kind == "head" else "npshr", int(diameter) if diameter else None] = values[
            values[:, 0].argsort()
        ]
    return curves


def _profiles(file: Path, kind: str) -> tuple[Floats, Floats]:
    """The darkness of the lines in each column and each row. NPSH pictures mark flow on a ruler above the frame."""
    dark = 1 - np.asarray(Image.open(file).convert("L"), float) / 255
    columns, rows = np.median(dark, axis=0), np.median(dark, axis=1)
    if kind == "npsh":
        ruler = int(np.argmax(rows > 0.5))
        columns, rows[: ruler + 4] = dark[ruler + 2 : ruler + 5].min(axis=0), 0
    return columns, rows


def _on_lines(pixels: Floats, values: Floats, profile: Floats, step: float) -> Floats:
    """The values at some pixels, by a least-squares line through the grid. The trace's values only number its lines."""
    dark = np.flatnonzero(profile > 0.1)
    lines = np.array([np.average(run + 0.5, weights=profile[run]) for run in np.split(dark, _gaps(dark))])
    slope, start = np.polyfit(pixels, values, 1)
    rough = start + slope * lines
    marked = step * np.round(rough / step)
    near = np.abs((marked - rough) / slope) < REACH
    for _ in range(2):  # a frame may end between two steps
        fit = np.polyfit(lines[near], marked[near], 1)
        misses = np.abs(np.polyval(fit, lines) - marked) / abs(slope)
        near = misses < max(0.8, 0.9 * misses[near].max())
    assert near.sum() >= 0.85 * len(lines) and misses[near].max() < 1, "the step is not that of the picture's grid"
    return np.polyval(np.polyfit(lines[near], marked[near], 1), pixels)


def _gaps(places: Floats) -> Floats:
    return np.flatnonzero(np.diff(places) > 1) + 1
