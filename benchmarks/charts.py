"""How well makers' vector PDFs are read, with no help.

    python benchmarks/charts.py [vector] [pictures]

A head curve is rightly labelled if the labels, from the top curve down, are those that the page prints. The heads that
a file prints, in a table or as a duty point, are extracted here without the digitizer, and compared with:

- `drawn`: the maker's own path, taken with another PDF parser and calibrated by its grid lines;
- `read`: what the digitizer makes of the chart when the table is hidden from it;
- `delivered`: what `pumpsel.curve` answers after the whole file is imported. The importer uses the table, so this shows
  only what the fit loses.
"""

import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pdfplumber
import pictures
import pypdfium2
from real_sets import FOLDER

import pumpsel
from pumpsel.catalog.records import Quantity
from pumpsel.core.arrays import Floats

Printed = dict[str, list[tuple[float, float]]]
"""Flows in m³/h with heads in m, by the label of their curve."""
Heads = dict[str, tuple[Floats, Floats]]
"""The same for whole curves."""


class GridLines(NamedTuple):
    """Grid lines in points from the page's left and top, with the m³/h and the m that they stand for."""

    x: tuple[float, ...]
    flows: tuple[float, ...]
    y: tuple[float, ...]
    heads: tuple[float, ...]


class Case(NamedTuple):
    file: str
    pages: str
    labels: Callable[[int], list[str]]
    """What a page prints at its head curves, from the top, without spaces."""
    printed: Callable[[], Printed] = dict
    grid: GridLines | None = None


def text(file: str, page: int, top_share: float = 1.0) -> str:
    sheet = pypdfium2.PdfDocument(FOLDER / "pdf" / file)[page - 1]
    return str(sheet.get_textpage().get_text_bounded(bottom=(1 - top_share) * sheet.get_height()))


def fb_trims(page: int) -> list[str]:
    """The head panel is in the upper half of each page. Larger trims give more head."""
    found = set(re.findall(r"φ\s*(\d+(?:/\d+)?)", text("fb-fbcn-1750.pdf", page, 0.5)))
    return [f"φ{trim}" for trim in sorted(found, key=lambda trim: -np.mean([int(part) for part in trim.split("/")]))]


def aquapak_table() -> Printed:
    """Flows in L/min at heads that rise by 2 m. Each larger model starts 2 m higher."""
    rows = re.findall(r"SUPRA(\d\d)/1230\D+((?:\d{3}\s+){6})", text("aquapak-supra.pdf", 3))
    return {
        f"SUPRA{size}": [(int(flow) * 0.06, 6 + 2 * (row + column)) for column, flow in enumerate(flows.split())]
        for row, (size, flows) in enumerate(rows)
    }


def sunpumps_table() -> Printed:
    printed: Printed = {}
    for line in text("sunpumps-scb-10-150.pdf", 2).splitlines():
        if len(cells := line.split()) == 10 and cells[0].isdigit():
            printed.setdefault(f"{cells[3]}V", []).append((float(cells[6]) * 0.06, float(cells[2])))
    return printed


def grundfos_duty() -> Printed:
    flow, head = re.findall(r"\b[QH] = ([\d.]+)", text("grundfos-s3-120.pdf", 1))
    return {"": [(float(flow) * 3.6, float(head))]}


AQUAPAK = GridLines((112.7, 183.18, 526.83), (0, 6, 36), (251.1, 454.85), (30, 0))
SUNPUMPS = GridLines((72.24, 558.36), (0, 18 * 0.2271247), (101.16, 702.24), (240 * 0.3048, 0))
CASES = (
    Case("fb-fbcn-1750.pdf", "1-43", fb_trims),
    Case("grundfos-s3-120.pdf", "1", lambda _: [""], grundfos_duty),
    Case("aquapak-supra.pdf", "3", lambda _: [f"SUPRA{size}" for size in (30, 25, 20, 15)], aquapak_table, AQUAPAK),
    Case(
        "sunpumps-scb-10-150.pdf",
        "1",
        lambda _: [f"{volts}V" for volts in (120, 105, 90, 75, 60)],
        sunpumps_table,
        SUNPUMPS,
    ),
    Case("speck-bettar.pdf", "3", lambda _: [f"BETTAR{size}" for size in (14, 12, 8)]),
)


def heads(result: pumpsel.Digitized, page: int) -> Iterator[tuple[str, list[float], list[float]]]:
    """Each head curve of a page as it is written: its label, flows in m³/h, and heads."""
    points, names = result.records.points, [model.model for model in result.records.models]
    for curve in next(each for each in result.pages if each.page == page).curves:
        rows = (points.model == names.index(curve.model)) & (points.quantity == Quantity.HEAD)
        rows &= np.isclose(points.diameter, curve.diameter_m or np.nan, equal_nan=True)
        if curve.quantity == "head":
            yield curve.label.replace(" ", ""), (points.flow[rows] * 3600).tolist(), points.value[rows].tolist()


def drawn(case: Case, grid: GridLines) -> Heads:
    """The long curved paths inside the grid."""
    t = np.linspace(0, 1, 201)[1:, None]
    bezier = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    curves = []
    with pdfplumber.open(FOLDER / "pdf" / case.file) as document:
        for shape in document.pages[int(case.pages) - 1].curves:
            if shape["stroke"] and shape["width"] > 200 and shape["top"] < grid.y[-1]:
                points = [shape["path"][0][1]]
                for operator, *given in shape["path"][1:]:
                    controls = [points[-1]] * (4 - len(given)) + given
                    points += given if operator == "l" else (bezier @ controls).tolist()
                x, y = np.array(sorted(map(tuple, points))).T
                curves.append((np.interp(x, grid.x, grid.flows), np.interp(y, grid.y, grid.heads)))
    return dict(zip(case.labels(0), sorted(curves, key=lambda curve: -curve[1][0]), strict=True))


def read(case: Case, scratch: Path) -> Heads:
    """The chart's page alone, cut off under the chart."""
    document, number = pypdfium2.PdfDocument(FOLDER / "pdf" / case.file), int(case.pages)
    if case.grid:
        width, height = document[number - 1].get_size()
        document[number - 1].set_cropbox(0, max(height - case.grid.y[-1] - 55, 0), width, height)
    document.save(scratch / "chart.pdf")
    result = pumpsel.digitize(scratch / "chart.pdf", pages=case.pages)
    if case.grid and any(curve.printed_error is not None for curve in result.pages[0].curves):
        raise SystemExit(f"{case.file}: the table was not hidden.")
    return {label: (np.array(flows), np.array(values)) for label, flows, values in heads(result, number)}


def delivered(case: Case, scratch: Path) -> Heads:
    result = pumpsel.digitize(FOLDER / "pdf" / case.file, {"speed": "3450 rpm"} if case.grid else {})
    (scratch / "pumps.csv").write_text(result.to_csv(), encoding="utf-8")
    catalog = pumpsel.Catalog(scratch / "catalog.duckdb")
    catalog.import_files(scratch / "pumps.csv")
    found = {}
    for curve in (curve for page in result.pages for curve in page.curves if curve.quantity == "head"):
        label = curve.label.replace(" ", "")
        printed = [flow for flow, _ in case.printed()[label]]
        flows = np.union1d(printed, np.linspace(min(printed), max(printed), 60))
        points = pumpsel.curve(curve.model, catalog, flows=(flows / 3600).tolist()).points
        found[label] = flows, np.array([point.head_m for point in points], dtype=float)
    return found


def compare(name: str, curves: Heads, printed: Printed) -> None:
    misses = []
    for label, points in printed.items():
        flows, values = (column[np.isfinite(curves[label][1])] for column in curves[label])
        misses += [
            (abs(np.interp(q, flows, values) - h), h, values.max(), abs(np.interp(-h, -values, flows) - q), q)
            for q, h in points
            if h > 0
        ]
    miss, head, top, aside, flow = np.array(misses).T
    own = miss / head
    print(f"  {name:9} {(own <= 0.01).sum():2} of {len(own):2} printed heads within 1 %,", end=" ")
    print(f"median {np.median(own):.2%}, largest {own.max():.2%} ({max(miss / top):.2%} of the top head)")
    if (beyond := own > 0.01).any():
        print(f"{'':12}those beyond are within {max(aside[beyond] / flow[beyond]):.2%} in flow")


def accuracy(case: Case) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        ours, printed = read(case, Path(scratch)), case.printed()
        if theirs := case.grid and drawn(case, case.grid):
            compare("drawn", theirs, printed)
        compare("read", ours, printed)
        compare("delivered", delivered(case, Path(scratch)), printed)
    if theirs:
        worst = max(np.abs(np.interp(q, *ours[label]) - h).max() / h.max() for label, (q, h) in theirs.items())
        print(f"  read against drawn, all along: largest {worst:.2%} of the top head")


def measure(case: Case) -> None:
    start = time.perf_counter()
    result = pumpsel.digitize(FOLDER / "pdf" / case.file, pages=case.pages)
    seconds = time.perf_counter() - start
    faulty = {model.model for model in result.models if model.status == "error"}
    counts, whole = np.zeros(3, dtype=int), 0
    for page in result.pages:
        curves, labels = sorted(heads(result, page.page), key=lambda curve: -curve[2][0]), case.labels(page.page)
        right = sum(curve[0] == label for curve, label in zip(curves, labels, strict=False))
        counts += (len(labels), len(curves), right)
        whole += right == len(labels) == len(curves) and not faulty & {curve.model for curve in page.curves}
    print(f"{case.file:24} {counts[0]:7} {counts[1]:5} {counts[2]:8} {whole:5}/{len(result.pages):<3} {seconds:7.1f}")
    if case.printed():
        accuracy(case)
    if faulty:
        print(f"  audit errors: {', '.join(sorted(faulty))}")


def main(parts: list[str]) -> None:
    if not parts or "vector" in parts:
        print(f"{'Head curves':24} printed found labelled pages whole seconds")
        for case in CASES:
            measure(case)
    if not parts or "pictures" in parts:
        pictures.main(["ksb", "scans"])


if __name__ == "__main__":
    main(sys.argv[1:])
