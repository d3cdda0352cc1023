"""What the audit finds in seeded faults of sound real pumps, and how fast it is. Run: python benchmarks/audit.py"""

import dataclasses
import time
from collections.abc import Sequence

import numpy as np
from faults import FAULTS, HARMLESS, Change, thinned
from real_sets import sound_pumps

from pumpsel.catalog.audit import audit
from pumpsel.catalog.curves.fit import fit
from pumpsel.catalog.generic import series as generic
from pumpsel.catalog.records import Finding, Records


def trials(pumps: Sequence[Records], change: Change, rounds: int, thin: bool = False) -> Sequence[tuple[Finding, ...]]:
    """The findings on each changed pump. With `thin`, every other round starts from a table of few points."""
    random, changed = np.random.default_rng(0), []
    for number in range(rounds):
        for pump in pumps:
            points = change(thinned(pump.points, random) if thin and number % 2 else pump.points, random)
            if points is not None:
                changed.append(Records(pump.models, points))
    records = Records.join(*changed)
    return audit(records, fit(records.points))


def share(found: Sequence[tuple[Finding, ...]], codes: Sequence[str] = (), severity: str = "") -> float:
    """The share of pumps with a finding of one of these codes and of that severity; any, where none is named."""
    hits = [
        any(f.code in (codes or [f.code]) and f.severity == (severity or f.severity) for f in each) for each in found
    ]
    return float(np.mean(hits))


def _speed(curves: int = 135_000) -> None:
    series = generic.records()
    series = Records(series.models, series.points.take(np.arange(len(series.points)) % 4 != 1))
    sound = Records.join(*[series] * -(-curves // len(fit(series.points))))
    in_feet = np.where(sound.points.quantity == 0, 1 / 0.3048, 1.0)
    faulty = Records(sound.models, dataclasses.replace(sound.points, value=sound.points.value * in_feet))
    for name, records in (("sound", sound), ("all faulty", faulty)):
        fits = fit(records.points)
        started = time.process_time()
        findings = sum(map(len, audit(records, fits)))
        spent = time.process_time() - started
        print(f"{len(fits)} curves, {len(records.points)} points, {name}: {findings} findings, {spent:.1f} s of CPU")


def main() -> None:
    pumps = sound_pumps()

    def row(name: str, count: int, *shares: float) -> None:
        print(f"| {name} | {count} | " + " | ".join(f"{100 * each:.0f} %" for each in shares) + " |")

    print("| Fault | Trials | Its own code | Any finding | Error |\n" + "|---" * 5 + "|")
    for fault in FAULTS:
        found = trials(pumps, fault.change, rounds=4, thin=True)
        row(fault.name, len(found), share(found, fault.codes), share(found), share(found, severity="error"))
    print("\n| Sound pumps | Trials | Any finding | Error |\n" + "|---" * 4 + "|")
    for name, change, rounds in [("As they are", lambda p, _: p, 1), *((*each, 10) for each in HARMLESS.items())]:
        found = trials(pumps, change, rounds)
        row(name, len(found), share(found), share(found, severity="error"))
    print()
    _speed()


if __name__ == "__main__":
    main()
