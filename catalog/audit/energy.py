"""Head, power and efficiency against one another, and against what a pump of that size achieves."""

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.text import Text, sentences
from ...core.units import M3_H
from ..correlations import best_efficiency
from ..records import EFFICIENCIES, POWERS, Points
from .causes import DECIMALS, POWER_BALANCE, Mistake, advice, matching_causes
from .evidence import CurvePoints, TrimFigures
from .flags import Flags, Thresholds, factor_off, grade
from .impeller import HIGH_PSI

_FRACTIONS: Mistake = (100.0, Text("the efficiencies are fractions but labelled %"))
_WATER_POWER: Mistake = (1.0, Text("the power is the water's, not the shaft's (--set column.power=ignore)"))
_BEST_NQ = 45.0  # about the specific speed at which the efficiency surface peaks
_STEADY = 1.08  # two factors this close are taken to have one cause
IMBALANCE = Thresholds(1.09, 1.25)  # on the median of ρgQH/(ηP); hp taken for kW gives 1.34
QUARTILE_IMBALANCE = 1.18  # twice that margin, for a part of the curve
MOTOR_EFFICIENCIES = (0.55, 0.96)  # from very small motors to large ones
EXCESS_EFFICIENCY, MAX_EFFICIENCY = Thresholds(0.17, 0.3), Thresholds(0.935, 0.96)  # over the usual, and outright
LOW_EFFICIENCY = Thresholds(0.42, 0.16)  # over the usual; vortex, grinder and tiny pumps reach only half of it
MOTOR_LOAD = Thresholds(1.15, 1.6)  # water power over the rating; small motors have service factors well above 1


def power_balance(trims: TrimFigures) -> Flags:
    """Flag trims that break ρ·g·Q·H = η·P (in SI), where all three curves are published."""
    median, quartile = trims.balance
    off = factor_off(median)
    level = grade((off > IMBALANCE.warning) | (factor_off(quartile) > QUARTILE_IMBALANCE), off > IMBALANCE.error)
    # A curve that is given once for all trims was measured on one of them.
    fits, first = trims.fits, trims.curve_sets.smallest
    shared = np.isin(fits.quantity, EFFICIENCIES + POWERS) & np.isnan(fits.diameter)
    nearest = np.fmin.reduceat(off, first)[trims.curve_set]
    level[np.isin(trims.model, fits.model[shared]) & (off > nearest)] = 0
    # Each trim's ratio carries reading errors. Where the trims agree, their mean points to the unit more surely.
    known = np.isfinite(logs := np.log(median))
    total, count = np.add.reduceat(np.where(known, logs, 0), first), np.add.reduceat(1.0 * known, first)
    mean = np.exp(total / count)[trims.curve_set]
    alike = (factor_off(median / mean) < _STEADY) & (factor_off(mean) > IMBALANCE.warning)
    power_ratio = np.where(off > IMBALANCE.warning, np.where(alike, mean, median), quartile)

    def describe(row: int) -> str:
        symptom = Text(
            "Head, power and efficiency disagree: the {curve} and its efficiency need {ratio:.3g} times the "
            "published power.",
            curve=trims.name(row),
            ratio=power_ratio[row],
        )
        steady = factor_off(quartile[row] / median[row]) < _STEADY
        causes = _reconciling(power_ratio[row], trims.stage_count[row]) if steady else []
        otherwise = Text(
            "No one unit reconciles them. Likely cause: a miscalibrated axis, or curves of different trims."
        )
        return sentences(symptom, advice(causes, otherwise))

    return Flags("power-balance", trims.model, level, factor_off(power_ratio), describe)


def _reconciling(imbalance: float, stages: float) -> list[Text]:
    by_stages = [
        (stages, Text("the head is for the whole pump but the power for one stage")),
        (1 / stages, Text("the power is for the whole pump but the head for one stage")),
    ]
    causes = matching_causes(imbalance, (*by_stages, _FRACTIONS, *POWER_BALANCE), 0.05)
    if MOTOR_EFFICIENCIES[0] < imbalance < MOTOR_EFFICIENCIES[1]:
        motor = Text("the power is electrical input, not shaft power, with a motor of {motor:percent}", motor=imbalance)
        causes.append(motor)
    if MOTOR_EFFICIENCIES[0] < 1 / imbalance < MOTOR_EFFICIENCIES[1]:
        causes.append(Text("the efficiency is that of pump and motor together"))
    return causes


def efficiencies_above_one(curves: CurvePoints) -> Flags:
    """Flag efficiencies above 100 %. This looks at the points, since a fit never passes 1."""
    highest = curves.each(np.maximum, curves.points.value)
    impossible = np.isin(curves.first.quantity, EFFICIENCIES) & (highest > 1)

    def describe(curve: int) -> str:
        return Text(
            "The {curve} reaches {most:efficiency}. Likely cause: a slipped decimal, percentages taken as fractions, "
            "or another quantity in this column.",
            curve=curves.name(curve),
            most=highest[curve],
        )

    return Flags("efficiency-too-high", curves.first.model, grade(impossible, impossible), highest, describe)


def efficiencies_at_shutoff(points: Points) -> Flags:
    """Flag an efficiency at no flow. This looks at the points, since a fit starts from zero whatever they say."""
    given = np.isin(points.quantity, EFFICIENCIES) & points.finite
    curves = CurvePoints.of(*points.take(given).by_curve())
    first = curves.first
    of_best = first.value / curves.each(np.maximum, curves.points.value)
    wrong = (first.flow < 0.01 * curves.points.flow[curves.ends]) & (of_best > 0.3)

    def describe(curve: int) -> str:
        return Text(
            "The {curve} gives {value:efficiency} at shut-off, where every pump has none. Likely cause: one rated "
            "efficiency copied to every row (give it at its own flow only), or efficiency and power are swapped.",
            curve=curves.name(curve),
            value=first.value[curve],
        )

    return Flags("efficiency-at-shutoff", first.model, wrong.astype(int), of_best, describe)


def high_efficiencies(trims: TrimFigures) -> Flags:
    """Flag a best efficiency far above the usual. With an unknown stage count, the specific speed is no guide."""
    single = trims.stages_known | (trims.psi < HIGH_PSI.warning)
    usual = best_efficiency(trims.flow, np.where(single & (trims.nq > 0), np.clip(trims.nq, 12, _BEST_NQ), _BEST_NQ))
    usual *= np.minimum(trims.flow / (6 * M3_H), 1.0) ** 0.15
    best = trims.best_efficiency
    error = best > np.minimum(best_efficiency(trims.flow, _BEST_NQ) + EXCESS_EFFICIENCY.error, MAX_EFFICIENCY.error)
    level = grade(best > np.minimum(usual + EXCESS_EFFICIENCY.warning, MAX_EFFICIENCY.warning), error)
    return _efficiency_flags("efficiency-too-high", trims, level, usual)


def low_efficiencies(trims: TrimFigures, motor: float = 1.0) -> Flags:
    """Flag a best efficiency far below the usual for the pump's size, times that of a `motor` that it includes."""
    usual = best_efficiency(trims.flow, np.clip(np.nan_to_num(trims.nq, nan=15.0), 7, 100))
    usual *= np.minimum(trims.flow / (6 * M3_H), 1.0) ** 0.5
    best = trims.best_efficiency
    return _efficiency_flags("efficiency-too-low", trims, LOW_EFFICIENCY.below(best / usual / motor), usual)


def _efficiency_flags(code: str, trims: TrimFigures, level: Ints, usual: Floats) -> Flags:
    best, published = trims.best_efficiency, trims.efficiency.exists

    def describe(row: int) -> str:
        figures = {"curve": trims.name(row), "best": best[row], "flow": trims.flow[row], "usual": usual[row]}
        if published[row]:
            symptom = Text(
                "The efficiency on the {curve} peaks at {best:efficiency}, where a pump for {flow:flow} reaches about "
                "{usual:percent}.",
                **figures,
            )
            causes = matching_causes(usual[row] / best[row], (_FRACTIONS, DECIMALS[0]), 0.6)
            otherwise = Text("Likely cause: a wrong flow unit, a miscalibrated axis, or not the pump's own efficiency.")
            return sentences(symptom, advice(causes, otherwise))
        symptom = Text(
            "The {curve} and its power imply an efficiency of {best:efficiency}, where a pump for {flow:flow} reaches "
            "about {usual:percent}.",
            **figures,
        )
        causes = matching_causes(best[row], (_WATER_POWER,), 0.02)
        causes += matching_causes(best[row] / usual[row], POWER_BALANCE, 0.25)
        return sentences(symptom, advice(causes, Text("Likely cause: a wrong unit of flow, head or power.")))

    return Flags(code, trims.model, level, factor_off(best / usual), describe)


def fitted_motors(trims: TrimFigures) -> Flags:
    """Flag a water power that the fitted motor could not give, or that leaves it idle."""
    motor = trims.traits.motor[trims.model]
    load = trims.max_water_power / motor
    # A model may list several trims, speeds or stage counts under the motor of one of them.
    lightest, heaviest = np.full((2, len(trims.traits.motor)), np.nan)
    np.fmin.at(lightest, trims.model, load)
    np.fmax.at(heaviest, trims.model, load)
    idle = (heaviest[trims.model] < 0.02) & ~trims.per_stage & (motor > 300)
    level = grade((lightest[trims.model] > MOTOR_LOAD.warning) | idle, lightest[trims.model] > MOTOR_LOAD.error)

    def describe(row: int) -> str:
        return Text(
            "The {curve} gives the water {water:power}, from a motor of {motor:power}. Likely cause: a wrong unit of "
            "flow, head or motor power.",
            curve=trims.name(row),
            water=trims.max_water_power[row],
            motor=motor[row],
        )

    return Flags("motor-power", trims.model, level, factor_off(load), describe)
