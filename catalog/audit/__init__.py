"""Tests a catalog's curves against physics, all at once. The manual's page on the audit lists the rules.

The thresholds are the project's own, set on real pumps and seeded faults (`benchmarks/audit.py`).
"""

import dataclasses
from collections.abc import Iterator

import numpy as np

from ...core.arrays import Bools, run_starts
from ...core.text import Text
from ..curves.fit import Fits, curves_of
from ..records import EFFICIENCIES, CurveKeys, Finding, Quantity, Records
from . import axes, electrical, energy, family, impeller, points
from .evidence import CurvePoints, ModelTraits, TrimFigures
from .flags import ERROR, Flags

_TRIM_RULES = (
    axes.rising_heads,
    energy.power_balance,
    impeller.high_heads,
    impeller.low_heads,
    impeller.high_flows,
    family.crossing_trims,
    family.shutoff_heads,
    family.speeds,
    family.stage_counts,
    energy.high_efficiencies,
    energy.low_efficiencies,
    energy.fitted_motors,
    axes.flow_ranges,
    impeller.npshr,
)


def audit(records: Records, fits: Fits) -> tuple[tuple[Finding, ...], ...]:
    """Each model's findings: errors first, and at most one of each code. `fits` is `fit(records.points)`."""
    findings: dict[int, dict[str, Finding]] = {}
    explained = np.zeros(len(records.models), dtype=bool)
    with np.errstate(all="ignore"):
        for flags in _verdicts(records, fits):
            for model, level, message in flags.worst(explained):
                finding = Finding(
                    records.models[model].model, "error" if level == ERROR else "warning", flags.code, message
                )
                findings.setdefault(model, {}).setdefault(flags.code, finding)
                # Whatever else is odd about such a model follows from this.
                explained[model] |= level == ERROR and flags.code in ("axes-swapped", "no-head-curve")
    return tuple(
        tuple(sorted(findings[model].values(), key=lambda finding: finding.severity)) if model in findings else ()
        for model in range(len(records.models))
    )


def _verdicts(records: Records, fits: Fits) -> Iterator[Flags]:
    traits = ModelTraits.of(records.models)
    if len(records.points):
        yield points.negative_values(records.points)
    fitted, starts, lone = curves_of(records.points)
    curves = CurvePoints.of(fitted, starts)
    yield _headless(len(records.models), fits, curves)
    if not len(fitted):
        return
    yield axes.swapped(curves, traits)
    stray, above_one = points.outliers(curves), energy.efficiencies_above_one(curves)
    yield from (stray, above_one)
    if np.isin(curves.first.quantity, EFFICIENCIES).any():
        yield energy.efficiencies_at_shutoff(records.points)

    # A fit through a wild point says nothing about the pump, so later rules go without that curve.
    spoilt = _among(fits, curves.first.take((stray.level == ERROR) | (above_one.level == ERROR) | curves.negative))
    poor = points.poor_fits(fits)
    yield dataclasses.replace(poor, level=np.where(spoilt, 0, poor.level))
    yield axes.unused_curves(fits)
    yield points.lone_points(lone, len(records.models))
    usable = fits.take(~spoilt & (poor.level < ERROR))
    if (usable.quantity == Quantity.HEAD).any():
        trims = TrimFigures(traits, usable)
        yield from (rule(trims) for rule in _TRIM_RULES)
        if (usable.quantity >= Quantity.INPUT_POWER).any():
            yield from (rule(trims) for rule in electrical.RULES)


def _headless(count: int, fits: Fits, curves: CurvePoints) -> Flags:
    """Flag models with no head curve, either published or worked out from power and efficiency."""
    heads = curves.points.take(curves.points.quantity == Quantity.HEAD)
    level = np.full(count, ERROR)
    level[fits.model[fits.quantity == Quantity.HEAD]] = 0
    level[heads.model] = ERROR
    level[heads.model[heads.value > 0]] = 0
    message = Text("It has no head curve. Give a head above zero at two flows or more.")
    return Flags("no-head-curve", np.arange(count), level, np.zeros(count), lambda _: message)


def _among(fits: Fits, curves: CurveKeys) -> Bools:
    """Which fits have the keys of one of these curves."""
    keys = [np.append(theirs, ours) for theirs, ours in zip(curves.keys, fits.keys, strict=True)]
    order = np.lexsort(keys[::-1])
    repeats = np.zeros(len(order), dtype=bool)
    repeats[order] = ~run_starts(*(key[order] for key in keys))
    return repeats[len(curves) :]
