"""Predicts real trims from their neighbours, and from the largest impeller alone. Run: python benchmarks/trims.py"""

import dataclasses
import itertools
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from real_sets import FOLDER, KSB, PUMPIRAN, SCHNEIDER, read

import pumpsel
from pumpsel.catalog.curves.fit import fit
from pumpsel.catalog.curves.trim_laws import LAWS, UNCERTAINTY, TrimLaw
from pumpsel.catalog.records import Model, Points, Quantity, Records
from pumpsel.catalog.store import transfer as store
from pumpsel.core.arrays import Floats
from pumpsel.hydraulics.installation import Limits

WORKING_RANGE = (0.4, 0.85)
"""Where pumps are selected, as shares of a curve's last flow."""
CANDIDATES = [TrimLaw(*pair, True) for pair in itertools.product(np.arange(1, 2.01, 0.1), np.arange(1.8, 2.51, 0.05))]
"""The laws among which one is chosen on two makers, to be tried on the third."""


@dataclasses.dataclass(frozen=True)
class Misses:
    """predicted/published − 1 at each published point of the left-out trims; NaN where the product gives no head."""

    trims: int
    errors: Floats

    @property
    def answered(self) -> float:
        return float(np.isfinite(self.errors).mean())

    @property
    def mean(self) -> float:
        return float(np.nanmean(self.errors))

    def percentile(self, percent: float) -> float:
        """Of the absolute errors."""
        return float(np.nanpercentile(np.abs(self.errors), percent))


@dataclasses.dataclass(frozen=True)
class Estimates(Misses):
    """Of trims estimated from the largest impeller. The arrays below are of the working range alone."""

    power: Floats
    """The signed error in shaft power; NaN where either trim has none."""
    diameter: Floats
    """The diameter that gives the published head less the published one, as a share of the estimated cut."""


def _catalog(folder: str, pumps: Sequence[Points]) -> pumpsel.Catalog:
    records = Records.join(*(Records((Model("", f"case {n}"),), points) for n, points in enumerate(pumps)))
    catalog = pumpsel.Catalog(Path(folder) / "trims.duckdb")
    store.write(catalog.path, records, fit(records.points))
    return catalog


def _errors(catalog: pumpsel.Catalog, case: int, truth: Points, law: str = "corrected") -> Floats:
    """At each published point of one trim's head or power."""
    flows, diameter = np.maximum(truth.flow, 0.0).tolist(), float(truth.diameter[0])
    points = pumpsel.curve(f"case {case}", catalog, flows=flows, diameter=diameter, trim_law=law).points
    head, power = np.array([(point.head_m, point.shaft_power_w) for point in points], dtype=float).T
    return np.asarray(np.where(truth.quantity == Quantity.HEAD, head, power) / truth.value - 1)


def _splits(pumps: Sequence[Records]) -> Iterator[tuple[Points, Points]]:
    """The heads of each pump without one inner trim, and those of that trim."""
    for records in pumps:
        heads = records.points.take(records.points.quantity == Quantity.HEAD)
        for diameter in np.unique(heads.diameter)[1:-1]:
            yield heads.take(heads.diameter != diameter), heads.take(heads.diameter == diameter)


def leave_one_out(pumps: Sequence[Records]) -> Misses:
    kept, hidden = zip(*_splits(pumps), strict=True)
    with tempfile.TemporaryDirectory() as scratch:
        catalog = _catalog(scratch, kept)
        return Misses(len(hidden), np.concatenate([_errors(catalog, n, truth) for n, truth in enumerate(hidden)]))


def _cuts(pumps: Sequence[Records]) -> Iterator[tuple[Points, Points]]:
    """The largest impeller of each model, speed and stage count, with each trim of it that may be cut by default."""
    for records in pumps:
        every = records.points
        keys = np.nan_to_num(np.stack([every.model, every.speed, every.stages], axis=1))
        for key in np.unique(keys, axis=0):
            points = every.take((keys == key).all(axis=1) & ~np.isnan(every.diameter))
            points = dataclasses.replace(points, model=np.zeros_like(points.model))
            diameters = np.unique(points.diameter[points.quantity == Quantity.HEAD])
            for diameter in diameters[:-1]:
                if diameter >= Limits.min_trim_ratio * diameters[-1]:
                    yield points.take(points.diameter == diameters[-1]), points.take(points.diameter == diameter)


def from_largest(pumps: Sequence[Records], law: str = "corrected") -> Estimates:
    kept, hidden = zip(*_cuts(pumps), strict=True)
    head, power, diameter = [], [], []
    with tempfile.TemporaryDirectory() as scratch, np.errstate(all="ignore"):
        catalog = _catalog(scratch, kept)
        for case, (full, trim) in enumerate(zip(kept, hidden, strict=True)):
            errors, is_head = _errors(catalog, case, trim, law), trim.quantity == Quantity.HEAD
            low, high = np.multiply(WORKING_RANGE, trim.flow[is_head].max())
            working = (trim.flow >= low) & (trim.flow <= high)
            head.append(errors[is_head])
            power.append(errors[working & (trim.quantity == Quantity.POWER)])
            duty = trim.take(working & is_head)
            curve = fit(full.take(full.quantity == Quantity.HEAD)).polynomial
            ratio = LAWS[law].trim_ratio_through(curve, duty.flow, duty.value)
            diameter.append((ratio - duty.diameter / full.diameter[0]) / np.abs(1 - ratio))
    return Estimates(len(hidden), *map(np.concatenate, (head, power, diameter)))


def _candidate_errors(pumps: Sequence[Records]) -> Floats:
    """The signed errors in head: a row for each of `CANDIDATES`, and a column for each published point."""
    errors = []
    for pair in _cuts(pumps):
        full, trim = (points.take(points.quantity == Quantity.HEAD) for points in pair)
        curve, ratio = fit(full).polynomial, trim.diameter[0] / full.diameter[0]
        flow = np.maximum(trim.flow, 0.0)
        heads = [curve(flow / ratio**law.flow_exponent) * ratio**law.head_exponent for law in CANDIDATES]
        errors.append(np.array(heads) / trim.value - 1)
    return np.concatenate(errors, axis=1)


def _print_makers_left_out(sets: dict[str, list[Records]]) -> None:
    """Each maker's trims, by the law that has the least median error on the other makers' trims."""
    errors = {name: _candidate_errors(pumps) for name, pumps in sets.items()}
    print("\n| Maker left out | Exponents chosen without it | Mean | Median |\n" + "|---" * 4 + "|")
    rows = []
    for name in sets:
        others = np.concatenate([each for other, each in errors.items() if other != name], axis=1)
        best = int(np.nanmedian(np.abs(others), axis=1).argmin())
        law = CANDIDATES[best]
        rows.append((name, f"{law.flow_exponent:.1f} and {law.head_exponent:.2f}", errors[name][best]))
    for name, exponents, found in (*rows, ("Pooled", "", np.concatenate([row[2] for row in rows]))):
        _print(name, exponents, f"{np.nanmean(found):+.1%}", f"{np.nanmedian(np.abs(found)):.1%}")


def _pooled(parts: Sequence[Estimates]) -> Estimates:
    arrays = (np.concatenate([getattr(part, name) for part in parts]) for name in ("errors", "power", "diameter"))
    return Estimates(sum(part.trims for part in parts), *arrays)


def _fb(file: str, pages: str) -> list[Records]:
    return [read([FOLDER / "collections" / "fb-bombas" / file], {"manufacturer": "FB", "page": pages})]


def _print(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)).replace("%", " %") + " |")


def main() -> None:
    makers = {"Pumpiran": PUMPIRAN, "KSB": KSB, "Schneider": SCHNEIDER}
    sets = {name: [each.load() for each in real] for name, real in makers.items()}
    print("| Sets | Trims | Points | Answered | Median | 95th percentile |\n" + "|---" * 6 + "|")
    for name, pumps in (("Pumpiran", sets["Pumpiran"]), ("KSB", sets["KSB"]), ("Both", sets["Pumpiran"] + sets["KSB"])):
        left = leave_one_out(pumps)
        figures = f"{left.answered:.0%}", f"{left.percentile(50):.2%}", f"{left.percentile(95):.1%}"
        _print(name, left.trims, len(left.errors), *figures)

    _print_makers_left_out(sets)

    fb = _fb("FBCN-curves-1750rpm.pdf", "1-43") + _fb("FBCN-curves-3500rpm.pdf", "1-20")
    print("\n| Law | Sets | Trims | Answered | Mean | Median | 95th percentile | Power, mean | Within ± |")
    print("|---" * 9 + "|")
    for law in LAWS:
        rows = {name: from_largest(pumps, law) for name, pumps in sets.items()}
        rows |= {"These three": _pooled(list(rows.values())), "FB": from_largest(fb, law)}
        for name, found in rows.items():
            heads = f"{found.mean:+.1%}", f"{found.percentile(50):.1%}", f"{found.percentile(95):.0%}"
            power = f"{np.nanmean(found.power):+.1%}" if len(found.power) else ""
            within = np.mean(np.abs(found.diameter) <= UNCERTAINTY)
            _print(law, name, found.trims, f"{found.answered:.0%}", *heads, power, f"{within:.0%}")


if __name__ == "__main__":
    main()
