"""How well pictures of charts are read, with no help but the pump's name and speed.

    python benchmarks/pictures.py [ksb] [drawn] [npshr] [rendered] [scans]

ksb         screenshots of a maker's charts, against another person's traces of them (see ksb_traces.py)
drawn       charts drawn here in varied styles, against the formulas that they were drawn from
npshr       the same for NPSHr curves that run a few pixels over the axis, as those of KSB do
rendered    makers' vector charts turned into pictures, against the truth of their pages (see rendered_pages.py)
scans       pages that exist only as pictures, which have no reference: what is read, and what is left out
"""

import csv
import dataclasses
import io
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import documents
import numpy as np
from drawn_pictures import DrawnChart, draw, draw_npshr
from ksb_traces import REFERENCES, Curves, traces
from real_sets import FOLDER as REAL
from rendered_pages import write_cases

import pumpsel
from pumpsel.core.arrays import Floats

NAMED = {"manufacturer": "M", "model": "X", "speed": "1750 rpm"}
WITHIN = 0.02


@dataclasses.dataclass(frozen=True)
class Score:
    """`errors` has each rightly labelled curve's largest relative error. `wrong` are curves that the chart lacks.

    `efficiencies` has the largest error in points of each efficiency curve of the truth, or NaN where none was read.
    """

    name: str
    expected: int
    errors: tuple[float, ...]
    wrong: int
    seconds: float
    efficiencies: tuple[float, ...]

    @property
    def good(self) -> int:
        return sum(error <= WITHIN for error in self.errors)


def read(file: Path, pages: str | None = None, **settings: str) -> Curves:
    rows: dict[tuple[str, int | None], list[tuple[float, float]]] = {}
    for row in csv.DictReader(io.StringIO(pumpsel.digitize(file, NAMED | settings, pages=pages).to_csv())):
        cells = {name.split()[0]: text for name, text in row.items() if text}
        diameter = round(float(cells["diameter"])) if "diameter" in cells else None
        for quantity in {"head", "npshr", "power", "efficiency"} & set(cells):
            rows.setdefault((quantity, diameter), []).append((float(cells["flow"]), float(cells[quantity])))
    return {key: np.array(sorted(points)) for key, points in rows.items()}


def largest_error(found: Floats, true: Floats) -> float:
    """The largest relative error at the true points. A curve that misses over 5 % of the true flows fails."""
    inside = (true[:, 0] >= found[0, 0]) & (true[:, 0] <= found[-1, 0])
    if not inside.any() or np.ptp(found[:, 0].clip(true[0, 0], true[-1, 0])) < 0.95 * np.ptp(true[:, 0]):
        return np.inf
    return float(np.abs(np.interp(true[inside, 0], *found.T) / true[inside, 1] - 1).max())


def _points_off(found: Floats | None, true: Floats) -> float:
    if found is None:
        return np.nan
    return float(np.abs(np.interp(found[:, 0], *true.T) - found[:, 1]).max())


def score(name: str, file: Path, truth: Curves) -> Score:
    start = time.perf_counter()
    return compared(name, read(file), truth, time.perf_counter() - start)


def compared(name: str, found: Curves, truth: Curves, seconds: float = 0.0) -> Score:
    efficiencies = tuple(_points_off(found.get(key), true) for key, true in truth.items() if key[0] == "efficiency")
    truth = {key: true for key, true in truth.items() if key[0] != "efficiency"}
    errors = tuple(largest_error(found[key], true) for key, true in truth.items() if key in found)
    wrong = [key for key in found if key not in truth and key[0] in {quantity for quantity, _ in truth}]
    return Score(name, len(truth), errors, len(wrong), seconds, efficiencies)


def ksb(kind: str) -> None:
    """The pictures against each reference, and the recalibrated traces against the middle of the ink."""
    found = {folder: read(folder / f"{kind}.png") for folder in sorted((REAL / "ksb-charts").iterdir())}
    for reference in REFERENCES:
        scores = (compared(folder.name, own, traces(folder, kind, reference)) for folder, own in found.items())
        report(f"KSB {kind}, against the traces {reference}", scores)
    both = {folder: [traces(folder, kind, reference) for reference in REFERENCES[1:]] for folder in found}
    report(f"KSB {kind}, recalibrated against centred", (compared(folder.name, *pair) for folder, pair in both.items()))
    points, kept = (sum(len(curve) for pair in both.values() for curve in pair[i].values()) for i in (0, 1))
    print(f"  {kept} of the traces' {points} points could be centred")
    if figures := sum(len(curve) for own in found.values() for key, curve in own.items() if key[0] == "efficiency"):
        print(f"  {figures} efficiency figures are in the tables")


def drawn(scratch: Path, charts: Iterable[DrawnChart], quantity: str) -> Iterator[Score]:
    for chart in charts:
        chart.image.save(scratch / "drawn.png")
        yield score(chart.style, scratch / "drawn.png", {(quantity, d): curve for d, curve in chart.curves.items()})


def rendered(scratch: Path) -> None:
    print("\nMakers' vector charts as pictures", flush=True)
    documents.score(write_cases(scratch))


def scans() -> None:
    print("\nPictures with no reference")
    for file, pages in (("pdf/fb-fbcn-1750.pdf", "44-53"), ("misc/sulzer-chart.jpg", None)):
        result = pumpsel.digitize(REAL / file, pages=pages)
        for page in result.pages:
            counts = [
                f"{sum(c.quantity == q for c in page.curves)} {q}" for q in ("head", "efficiency", "power", "npshr")
            ]
            print(f"  {file} page {page.page}: {page.status}; {', '.join(counts)}")
        print(f"  {file}: {sum(m.status != 'error' for m in result.models)} of {len(result.models)} pass the audit")


def report(title: str, scores: Iterable[Score]) -> None:
    print(f"\n{title:44} curves  labelled  within 2 %  wrong  seconds  largest errors, %")
    done, efficiencies = [], []
    for each in scores:
        errors = " ".join(f"{100 * error:.1f}" if error < np.inf else "short" for error in each.errors)
        seconds = f"{each.seconds:.1f}" if each.seconds else ""
        counts = f"{each.expected:6} {len(each.errors):9} {each.good:11} {each.wrong:6}"
        print(f"  {each.name:42} {counts} {seconds:>8}  {errors}", flush=True)
        done.append((each.expected, len(each.errors), each.good, each.wrong))
        efficiencies += each.efficiencies
    print("  {:42} {:6} {:9} {:11} {:6}".format("all", *np.sum(done, axis=0)))
    if off := [error for error in efficiencies if not np.isnan(error)]:
        counts = f"{len(off)} of {len(efficiencies)} read, {sum(error <= 1 for error in off)} within 1 point"
        print(f"  efficiency curves: {counts}, the worst {max(off):.1f} points off")


def main(parts: Iterable[str] = ()) -> None:
    wanted = set(parts) or {"ksb", "drawn", "npshr", "rendered", "scans"}
    with tempfile.TemporaryDirectory() as folder:
        if "ksb" in wanted:
            for kind in ("head", "npsh"):
                ksb(kind)
        if "drawn" in wanted:
            report("Drawn charts, head", drawn(Path(folder), map(draw, range(200, 230)), "head"))
        if "npshr" in wanted:
            report("Drawn charts, NPSHr", drawn(Path(folder), map(draw_npshr, range(200, 215)), "npshr"))
        if "rendered" in wanted:
            rendered(Path(folder))
    if "scans" in wanted:
        scans()


if __name__ == "__main__":
    main(sys.argv[1:])
