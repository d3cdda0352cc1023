"""The Generic series against real pumps, and the duties that it covers. Run: python benchmarks/generic.py"""

import dataclasses
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
from real_sets import sound_pumps

import pumpsel
from pumpsel.catalog import correlations
from pumpsel.catalog.curves.fit import fit
from pumpsel.catalog.curves.trims import trims_of
from pumpsel.catalog.generic import kinds
from pumpsel.catalog.generic import series as generic
from pumpsel.catalog.records import Records
from pumpsel.catalog.store import transfer as store
from pumpsel.core.units import M3_H

Tables = dict[str, dict[str, str]]


@dataclasses.dataclass(frozen=True)
class Comparison:
    """A real pump's largest impeller at best efficiency, and the correlations at its flow, head, speed and diameter."""

    name: str
    flow: float
    nq: float
    efficiency: tuple[float, float]
    """Published, then modelled, as in the fields below."""
    head: tuple[float, float]
    npshr: tuple[float, float]


def comparisons(pumps: Sequence[Records]) -> Iterator[Comparison]:
    for pump in pumps:
        model, trims = pump.models[0], trims_of(fit(pump.points))
        row = trims.curve_sets.largest[:1]
        flow, curves = trims.bep[row], trims.curves.take(row)
        if model.model.endswith("shifted") or np.isnan(flow[0]):
            continue
        speed, stages = trims.curve_sets.speed[0], np.fmax(trims.curve_sets.stages[0], 1)
        head = curves.head(flow) / stages
        nq = correlations.specific_speed(speed, flow, head)
        kind = kinds.MULTISTAGE if stages > 1 else kinds.END_SUCTION
        kind = kinds.VERTICAL_TURBINE if model.type == "vertical turbine" else kind
        pairs = (
            (curves.efficiency_at(flow), kind.efficiency(flow, nq, 2 if speed > 2000 else 4)),
            (head, correlations.best_head(speed, flow, trims.diameter[row])),
            (trims.npshr.take(row)(flow), correlations.best_npshr(speed, flow)),
        )
        yield Comparison(model.name, flow[0], nq[0], *((real[0], modelled[0]) for real, modelled in pairs))


def series_catalog(folder: Path) -> pumpsel.Catalog:
    catalog, records = pumpsel.Catalog(folder / "generic.duckdb"), generic.records()
    store.write(catalog.path, records, fit(records.points))
    return catalog


def duties(count: int, hertz: int, npsha: float) -> Iterator[Tables]:
    """Seeded duties of 2 to 2000 m³/h and 8 to 250 m. A quarter lie on the edges of that range."""
    random = np.random.default_rng(hertz)
    for flow, head in np.clip(random.uniform(-0.08, 1.08, (count, 2)), 0, 1):
        head = 8 * (250 / 8) ** head
        duty = {
            "flow": f"{2 * 1000**flow} m3/h",
            "head": f"{head} m",
            "static_head": f"{random.uniform(0, 0.95) * head} m",
        }
        yield {"duty": {**duty, "npsha": f"{npsha} m"}, "site": {"frequency": f"{hertz} Hz"}}


_CASINGS = {
    6: (7, 35),
    8: (15, 80),
    10: (35, 160),
    12: (60, 280),
    14: (90, 420),
    16: (130, 650),
    20: (230, 1100),
    24: (400, 1600),
}
"""Inches of bore -> the flows, in m³/h, that such a well is ordinarily drilled for. The project's default."""


def wells(count: int, hertz: int) -> Iterator[Tables]:
    """Seeded wells with the water 10 to 120 m down, 6 m over the bowls, and 5 to 60 m of lift above ground."""
    random = np.random.default_rng(hertz)
    for bore in random.choice(list(_CASINGS), count):
        flow, depth = np.exp(random.uniform(*np.log(_CASINGS[bore]))), random.uniform(10, 120)
        well = {"water_depth": f"{depth} m", "column_length": f"{depth + 6} m", "max_bowl_diameter": f"{bore} in"}
        discharge = {"level": f"{random.uniform(5, 60)} m"}
        yield {
            "duty": {"flow": f"{flow} m3/h"},
            "site": {"frequency": f"{hertz} Hz"},
            "well": well,
            "discharge": discharge,
        }


def unmet(catalog: pumpsel.Catalog, projects: Iterator[Tables]) -> list[Mapping[str, object]]:
    return [
        each for each in projects if not pumpsel.select(pumpsel.Project.from_dict(each), catalog, limit=1).candidates
    ]


def main() -> None:
    found = list(comparisons(sound_pumps()))
    for each in found:
        real, modelled = each.efficiency
        point = f"{each.flow / M3_H:6.1f} m3/h  nq {each.nq:3.0f}"
        print(f"{each.name:28} {point}  {real:6.1%} published {modelled:6.1%} modelled")
    print("\n| Modelled less published | Pumps | Mean | Median absolute | Lowest | Highest |\n" + "|---" * 6 + "|")
    for name, errors in (
        ("Best efficiency, points", [100 * (each.efficiency[1] - each.efficiency[0]) for each in found]),
        ("Head of the diameter, %", [100 * (each.head[1] / each.head[0] - 1) for each in found]),
        ("NPSHr, m", [each.npshr[1] - each.npshr[0] for each in found]),
    ):
        known = np.array(errors)[np.isfinite(errors)]
        figures = f"{known.mean():+.1f} | {np.median(np.abs(known)):.1f} | {known.min():+.1f} | {known.max():+.1f}"
        print(f"| {name} | {len(known)} | {figures} |")
    with tempfile.TemporaryDirectory() as scratch:
        catalog = series_catalog(Path(scratch))
        for hertz in (50, 60):
            print(f"{hertz} Hz: {len(unmet(catalog, duties(2000, hertz, 5)))} of 2000 duties unmet at 5 m of NPSHa")
            print(f"{hertz} Hz: {len(unmet(catalog, wells(500, hertz)))} of 500 wells unmet")


if __name__ == "__main__":
    main()
