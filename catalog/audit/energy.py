"""Head, power and efficiency against one another, and against what a pump of that size achieves."""

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.text import Text, sentences
from ...core.units import M3_H
from ..correlations import best_efficiency
from ..records import Points, Quantity
from .causes import DECIMALS, FLOW_UNITS, HEAD_AS_PRESSURE, HEAD_UNITS, POWER_UNITS, Mistake, fitting, inverted, likely
from .evidence import CurvePoints, Evidence
from .flags import Flags, grade, off

_ON_BALANCE: tuple[Mistake, ...] = (*HEAD_UNITS, *inverted(POWER_UNITS), *DECIMALS, *FLOW_UNITS, *HEAD_AS_PRESSURE)
"""Mistakes with their factor on ρgQH/P."""
_FRACTIONS: Mistake = (100.0, Text("the efficiencies are fractions but labelled %"))
_WATER_POWER: Mistake = (1.0, Text("the power is the water's, not the shaft's (--set column.power=ignore)"))
_BEST_NQ = 45.0


def power_balance(seen: Evidence) -> Flags:
    """ρ·g·Q·H = η·P, where all three are published."""
    median, quartile = seen.balance
    level = grade((off(median) > 1.09) | (off(quartile) > 1.18), off(median) > 1.25)
    # A curve that is given once for all trims was measured on one of them.
    fits, first = seen.fits, seen.trims.curve_sets.smallest
    shared = np.isin(fits.quantity, (Quantity.EFFICIENCY, Quantity.POWER)) & np.isnan(fits.diameter)
    nearest = np.fmin.reduceat(off(median), first)[seen.curve_set]
    level[np.isin(seen.model, fits.model[shared]) & (off(median) > nearest)] = 0
    # Each trim's ratio carries reading errors. Where the trims agree, their mean points to the unit more surely.
    logs, known = np.log(median), np.isfinite(np.log(median))
    mean = np.exp(np.add.reduceat(np.where(known, logs, 0), first) / np.add.reduceat(1.0 * known, first))[
        seen.curve_set
    ]
    alike = (off(median / mean) < 1.08) & (off(mean) > 1.09)
    ratio = np.where(off(median) > 1.09, np.where(alike, mean, median), quartile)

    def describe(row: int) -> str:
        found = Text(
            "Head, power and efficiency disagree: the {curve} and its efficiency need {ratio:.3g} times the "
            "published power.",
            curve=seen.name(row),
            ratio=ratio[row],
        )
        steady = off(quartile[row] / median[row]) < 1.08
        causes = _reconciling(ratio[row], seen.stage_count[row]) if steady else []
        otherwise = Text(
            "No one unit reconciles them. Likely cause: a miscalibrated axis, or curves of different trims."
        )
        return sentences(found, likely(causes, otherwise))

    return Flags("power-balance", seen.model, level, off(ratio), describe)


def _reconciling(ratio: float, stages: float) -> list[Text]:
    by_stages = [
        (stages, Text("the head is for the whole pump but the power for one stage")),
        (1 / stages, Text("the power is for the whole pump but the head for one stage")),
    ]
    causes = fitting(ratio, (*by_stages, _FRACTIONS, *_ON_BALANCE), 0.05)
    if 0.55 < ratio < 0.96:
        motor = Text("the power is electrical input, not shaft power, with a motor of {motor:percent}", motor=ratio)
        causes.append(motor)
    if 0.55 < 1 / ratio < 0.96:
        causes.append(Text("the efficiency is that of pump and motor together"))
    return causes


def efficiencies_above_one(curves: CurvePoints) -> Flags:
    """On the points, since a fit never passes 1."""
    most = curves.each(np.maximum, curves.points.value)
    impossible = (curves.first.quantity == Quantity.EFFICIENCY) & (most > 1)

    def describe(curve: int) -> str:
        return Text(
            "The {curve} reaches {most:efficiency}. Likely cause: a slipped decimal, percentages taken as fractions, "
            "or another quantity in this column.",
            curve=curves.name(curve),
            most=most[curve],
        )

    return Flags("efficiency-too-high", curves.first.model, grade(impossible, impossible), most, describe)


def efficiencies_at_shutoff(points: Points) -> Flags:
    """With no flow there is no water power. On the points as given, since a fit starts from zero whatever they say."""
    given = (points.quantity == Quantity.EFFICIENCY) & np.isfinite(points.flow) & np.isfinite(points.value)
    curves = CurvePoints.of(*points.take(given).by_curve())
    first = curves.first
    share = first.value / curves.each(np.maximum, curves.points.value)
    wrong = (first.flow < 0.01 * curves.points.flow[curves.ends]) & (share > 0.3)

    def describe(curve: int) -> str:
        return Text(
            "The {curve} gives {value:efficiency} at shut-off, where every pump has none. Likely cause: one rated "
            "efficiency copied to every row (give it at its own flow only), or efficiency and power are swapped.",
            curve=curves.name(curve),
            value=first.value[curve],
        )

    return Flags("efficiency-at-shutoff", first.model, wrong.astype(int), share, describe)


def high_efficiencies(seen: Evidence) -> Flags:
    """Against the ordinary efficiency for the size. With an unknown stage count, the specific speed is no guide."""
    single = seen.stages_known | (seen.psi < 1.65)
    usual = best_efficiency(seen.flow, np.where(single & (seen.nq > 0), np.clip(seen.nq, 12, _BEST_NQ), _BEST_NQ))
    usual *= np.minimum(seen.flow / (6 * M3_H), 1.0) ** 0.15
    best = seen.best_efficiency
    error = best > np.minimum(best_efficiency(seen.flow, _BEST_NQ) + 0.3, 0.96)
    level = grade(best > np.minimum(usual + 0.17, 0.935), error)
    return _efficiency_flags("efficiency-too-high", seen, level, usual)


def low_efficiencies(seen: Evidence) -> Flags:
    """Vortex, grinder, regenerative and tiny pumps reach half of the ordinary efficiency, or less."""
    usual = best_efficiency(seen.flow, np.clip(np.nan_to_num(seen.nq, nan=15.0), 7, 100))
    usual *= np.minimum(seen.flow / (6 * M3_H), 1.0) ** 0.5
    best = seen.best_efficiency
    return _efficiency_flags("efficiency-too-low", seen, grade(best < 0.42 * usual, best < 0.16 * usual), usual)


def _efficiency_flags(code: str, seen: Evidence, level: Ints, usual: Floats) -> Flags:
    best, published = seen.best_efficiency, seen.curves.efficiency.exists

    def describe(row: int) -> str:
        figures = {"curve": seen.name(row), "best": best[row], "flow": seen.flow[row], "usual": usual[row]}
        if published[row]:
            found = Text(
                "The efficiency on the {curve} peaks at {best:efficiency}, where a pump for {flow:flow} reaches about "
                "{usual:percent}.",
                **figures,
            )
            causes = fitting(usual[row] / best[row], (_FRACTIONS, DECIMALS[0]), 0.6)
            otherwise = Text("Likely cause: a wrong flow unit, a miscalibrated axis, or not the pump's own efficiency.")
            return sentences(found, likely(causes, otherwise))
        found = Text(
            "The {curve} and its power imply an efficiency of {best:efficiency}, where a pump for {flow:flow} reaches "
            "about {usual:percent}.",
            **figures,
        )
        causes = fitting(best[row], (_WATER_POWER,), 0.02) + fitting(best[row] / usual[row], _ON_BALANCE, 0.25)
        return sentences(found, likely(causes, Text("Likely cause: a wrong unit of flow, head or power.")))

    return Flags(code, seen.model, level, off(best / usual), describe)


def fitted_motors(seen: Evidence) -> Flags:
    """Water power against the fitted motor's rating. Small motors have service factors well above 1."""
    motor = seen.kinds.motor[seen.model]
    share = seen.most_water_power / motor
    # A model may list several trims, speeds or stage counts under the motor of one of them.
    least, most = np.full((2, len(seen.kinds.motor)), np.nan)
    np.fmin.at(least, seen.model, share)
    np.fmax.at(most, seen.model, share)
    idle = (most[seen.model] < 0.02) & ~seen.per_stage & (motor > 300)
    level = grade((least[seen.model] > 1.15) | idle, least[seen.model] > 1.6)

    def describe(row: int) -> str:
        return Text(
            "The {curve} gives the water {water:power}, from a motor of {motor:power}. Likely cause: a wrong unit of "
            "flow, head or motor power.",
            curve=seen.name(row),
            water=seen.most_water_power[row],
            motor=motor[row],
        )

    return Flags("motor-power", seen.model, level, off(share), describe)
