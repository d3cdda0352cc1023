"""Three references for the KSB pictures, from another person's traces of them.

published     the traces' own values
recalibrated  their pixels, with the axes set again on the picture's own grid lines and ticks
centred       as recalibrated, with each point moved up or down to the middle of the ink, and left out where the ink
              there is not that of one line alone

Nothing here uses the picture reader, so that it can judge it.
"""

import json
from pathlib import Path

import numpy as np
from PIL import Image
from real_sets import KSB

from pumpsel.core.arrays import Floats, Ints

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

REFERENCES = ("published", "recalibrated", "centred")

REACH = 7
"""The traces' axes are less than this many pixels off, and the lines more than twice as far apart."""


def traces(folder: Path, kind: str, reference: str) -> Curves:
    """The curves of a picture, where `kind` is "head" or "npsh"."""
    dark = 1 - np.asarray(Image.open(folder / f"{kind}.png").convert("L"), float) / 255
    curves: Curves = {}
    for file in sorted(folder.glob(f"{kind}*.json")):
        sets = json.loads(file.read_text(encoding="utf-8"))["datasetColl"]
        data = sorted((point for each in sets for point in each["data"]), key=lambda point: point["x"])
        pixels, values = np.array([(p["x"], p["y"]) for p in data]), np.array([p["value"] for p in data])
        if (kind, folder.name) in FALSE_ZEROS:
            start, top = FALSE_ZEROS[kind, folder.name]
            values[:, 1] = start + values[:, 1] * (top - start) / top
        if reference != "published":
            axes = map(_axis, pixels.T, values.T, _profiles(dark, kind), STEPS[folder.name][kind])
            places = _centred(pixels, dark) if reference == "centred" else pixels
            values = np.column_stack(list(map(np.polyval, axes, places.T)))
        diameter = file.stem.partition("-")[2]
        key = "head" if kind == "head" else "npshr", int(diameter) if diameter else None
        curves[key] = values * (3.6 if kind == "npsh" else 1, 1)
    return curves


def _profiles(dark: Floats, kind: str) -> tuple[Floats, Floats]:
    """The darkness of the lines in each column and each row. NPSH pictures mark flow on a ruler above the frame."""
    columns, rows = np.median(dark, axis=0), np.median(dark, axis=1)
    if kind == "npsh":
        ruler = int(np.argmax(rows > 0.5))
        columns, rows[: ruler + 4] = dark[ruler + 2 : ruler + 5].min(axis=0), 0
    return columns, rows


def _runs(profile: Floats) -> list[Ints]:
    inked = np.flatnonzero(profile > 0.1)
    return np.split(inked, np.flatnonzero(np.diff(inked) > 1) + 1)


def _axis(pixels: Floats, values: Floats, profile: Floats, step: float) -> Floats:
    """Slope and intercept of a least-squares line through the grid. The trace's values only number its lines."""
    lines = np.array([np.average(run + 0.5, weights=profile[run]) for run in _runs(profile)])
    slope, start = np.polyfit(pixels, values, 1)
    marked = step * np.round((start + slope * lines) / step)
    near = np.abs((marked - start) / slope - lines) < REACH
    for _ in range(2):  # a frame may end between two steps
        misses = np.abs(np.polyval(np.polyfit(lines[near], marked[near], 1), lines) - marked) / abs(slope)
        near = misses < max(0.8, 0.9 * misses[near].max())
    if near.sum() < 0.85 * len(lines) or misses[near].max() > 1:
        raise ValueError(f"{step} is not the step of this picture's grid")
    return np.polyfit(lines[near], marked[near], 1)


def _centred(pixels: Floats, dark: Floats) -> Floats:
    """The centre of the ink in each point's column, unless it touches the grid, or is too thick for one line."""
    ruled = np.median(dark, axis=1) > 0.1
    slopes = np.gradient(pixels[:, 1]) / np.maximum(np.gradient(pixels[:, 0]), 0.5)
    found = []
    for (x, y), slope in zip(pixels, slopes, strict=True):
        column = dark[:, int(x)]
        run = min(_runs(column), key=lambda run: np.abs(run + 0.5 - y).min())
        if not ruled[run].any() and np.abs(run + 0.5 - y).min() < 2:
            found.append(
                (int(x) + 0.5, np.average(run + 0.5, weights=column[run]), column[run].sum() / np.hypot(1, slope))
            )
    places, widths = np.array(found)[:, :2], np.array(found)[:, 2]
    return np.asarray(places[np.abs(widths / np.quantile(widths, 0.3) - 1) < 0.3])
