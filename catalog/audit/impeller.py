"""Head, flow and NPSHr against what an impeller of that diameter and speed can do."""

import numpy as np

from ...core.text import Text, sentences
from ...core.units import M3_H
from ..correlations import best_npshr, head_coefficient, specific_speed, velocity_head
from ..records import Quantity
from .causes import DECIMALS, HEAD_AS_PRESSURE, HEAD_UNITS, TIP_SPEED, advice, matching_causes
from .evidence import TrimFigures
from .flags import Flags, Thresholds, factor_off, grade

USUAL_PSI = 1.1
"""2gH/u² at shut-off. Euler's equation allows 2 with no losses and no slip."""
_REGENERATIVE_PSI = 30.0  # regenerative pumps have 5 to 20
_MAX_STACKED_PSI = 400.0  # hundreds of stages, but below the 645 times that inches for mm give
_MISTAKES = (*HEAD_UNITS, *DECIMALS, *TIP_SPEED, *HEAD_AS_PRESSURE)
HIGH_PSI = Thresholds(1.65, 2.2)  # real radial pumps reach 1.35, and Euler's equation allows 2
LOW_PSI = Thresholds(0.6, 0.4)  # over the usual ψ; metres labelled ft leave 0.3 of it
DISC_FLOW = Thresholds(0.45, 0.8)  # φ; mixed-flow and axial pumps reach about 0.4
HIGH_NQ = Thresholds(500, 1200)  # beyond axial pumps
MAX_SUCTION_SPECIFIC_SPEED = 500  # 26,000 in US units: only an inducer passes it, even with a double inlet


def high_heads(trims: TrimFigures) -> Flags:
    """Flag a head coefficient ψ = 2gH/u² that is too high.

    Where the stage count is not given, a head that power bears out is taken for that of several stages.
    """
    traits, model = trims.traits, trims.model
    # An impeller is smaller than its bowl, so the bowl bounds the head where no diameter is given.
    diameter = np.where(np.isnan(trims.diameter), traits.bowl_diameter[model], trims.diameter)
    tip = velocity_head(trims.speed, diameter)
    psi = trims.max_head / trims.stage_count / tip
    bulge = trims.head.held(trims.head.flow_at(np.array(0.5))) / ((trims.max_head + trims.min_head) / 2)
    straight = (bulge < 1.05) & (trims.min_head < 0.5 * trims.max_head)
    regenerative = straight & (trims.nq < 10) & (trims.head.high < 20 * M3_H) & (psi < _REGENERATIVE_PSI)
    explained = traits.not_centrifugal[model] | (traits.many_stages[model] & ~trims.stages_known)
    explained &= psi < _MAX_STACKED_PSI
    doubtful = (regenerative & ~trims.per_stage) | (trims.corroborated & ~trims.stages_known & (psi < 60))

    def describe(row: int) -> str:
        symptom = Text(
            "The {curve} reaches {head:head}, where that tip speed gives about {usual:head}.",
            curve=trims.name(row),
            head=trims.max_head[row],
            usual=USUAL_PSI * tip[row] * trims.stage_count[row],
        )
        causes = matching_causes(psi[row] / USUAL_PSI, TIP_SPEED if trims.corroborated[row] else _MISTAKES, 0.25)
        if trims.per_stage[row]:
            causes.insert(0, Text("the curve is for several stages, but this model's are per stage (--set stages=N)"))
        elif regenerative[row]:
            causes.insert(0, Text("the pump is regenerative (--set type=regenerative)"))
        elif not trims.stages_known[row] and psi[row] < _MAX_STACKED_PSI:
            several = Text("the pump has several stages (--set stages=N, or --set type=multistage)")
            causes.insert(0 if trims.corroborated[row] else 2, several)
        if trims.speed[row] in (50, 60):
            causes.insert(0, Text("the speed is the mains frequency, not the pump's rpm"))
        elif trims.corroborated[row]:
            needed = diameter[row] * (psi[row] / USUAL_PSI) ** 0.5
            causes.insert(1, Text("the diameter is wrong, and is about {needed:size}", needed=needed))
        return sentences(symptom, advice(causes, Text("Check the unit of head, the speed and the diameter.")))

    level = grade((psi > HIGH_PSI.warning) & ~explained, (psi > HIGH_PSI.error) & ~explained & ~doubtful)
    return Flags("head-too-high", model, level, psi, describe)


def low_heads(trims: TrimFigures) -> Flags:
    """Flag a head coefficient that is too low. Only the largest trim counts, since a cut impeller has a lower one."""
    usual = head_coefficient(np.minimum(trims.nq, 250))
    of_usual = np.where(trims.is_largest & ~trims.traits.not_centrifugal[trims.model], trims.psi / usual, np.nan)
    # Heads that are too low raise the specific speed, and so lower what is expected of them. No pump is below this.
    hopeless = trims.is_largest & (trims.psi < 0.04)

    def describe(row: int) -> str:
        symptom = Text(
            "The {curve} reaches only {head:head}, where a radial impeller of that tip speed gives about {usual:head}.",
            curve=trims.name(row),
            head=trims.max_head[row],
            usual=trims.max_head[row] / trims.psi[row] * USUAL_PSI,
        )
        per_stage = (
            1 / trims.stage_count[row],
            Text("the heads are per stage, but `stages` makes them the whole pump's"),
        )
        causes = matching_causes(trims.psi[row] / USUAL_PSI, (per_stage, *_MISTAKES), 0.25)
        return sentences(symptom, advice(causes, Text("Check the unit of head, the speed and the diameter.")))

    level = grade(of_usual < LOW_PSI.warning, (of_usual < LOW_PSI.error) | hopeless)
    return Flags("head-too-low", trims.model, level, 1 / trims.psi, describe)


def high_flows(trims: TrimFigures) -> Flags:
    """Flag too high a flow coefficient φ = Q/(u·πD²/4): the velocity through the impeller's disc over its tip speed.

    Where power bears flow and head out, only the stated diameter or speed is in doubt.
    """
    phi = trims.head.high / (np.pi**2 / 240 * trims.speed * trims.diameter**3)
    pressure = trims.stage_head / velocity_head(trims.speed, trims.diameter) / head_coefficient(trims.nq)
    too_wide = (trims.nq > 100) & (trims.nq < 250) & (pressure > 2) & trims.is_largest & (trims.psi < HIGH_PSI.warning)
    too_wide |= (phi > DISC_FLOW.warning) & (trims.psi > 0.9) & trims.is_largest

    def describe(row: int) -> str:
        return Text(
            "The {curve} runs to {flow:flow}, more than such an impeller passes at that head (specific speed nq "
            "{nq:.0f}). Likely cause: a wrong flow unit, diameter or speed.",
            curve=trims.name(row),
            flow=trims.head.high[row],
            nq=trims.nq[row],
        )

    level = grade(
        too_wide | (trims.nq > HIGH_NQ.warning),
        ((phi > DISC_FLOW.error) | (trims.nq > HIGH_NQ.error)) & ~trims.corroborated,
    )
    return Flags("flow-too-high", trims.model, level, trims.nq, describe)


def npshr(trims: TrimFigures) -> Flags:
    """Flag an NPSHr that is zero, falls with flow, or is far from the usual."""
    required = trims.npshr(trims.flow)
    usual = best_npshr(trims.speed, trims.flow)
    low = specific_speed(trims.speed, trims.flow, required) > MAX_SUCTION_SPECIFIC_SPEED
    high = required > np.maximum(4 * usual, 6.0)
    zero = required < 0.005
    # NPSHr may rise towards shut-off, but past the best efficiency it does not fall.
    curve = trims.npshr
    first, last = curve.held(curve.low), curve.held(curve.high)
    falls = (curve.high > 1.1 * trims.flow) & (last < 0.9 * required) & (required < first)

    def describe(row: int) -> str:
        if zero[row]:
            return Text(
                "The {curve} is zero at {flow:flow}, which would pass every check. Likely cause: zero stands for no "
                "value (leave those cells empty, or give --set column.npshr=ignore).",
                curve=trims.name(row, Quantity.NPSHR),
                flow=trims.flow[row],
            )
        if falls[row]:
            return Text(
                "The {curve} falls with flow, from {first:head} to {last:head}. Likely cause: it is the NPSH "
                "available, or the suction lift allowed, and not the NPSH required (--set column.npshr=ignore).",
                curve=trims.name(row, Quantity.NPSHR),
                first=first[row],
                last=last[row],
            )
        symptom = Text(
            "The {curve} gives {required:head} at {flow:flow}, where such a pump needs about {usual:head}.",
            curve=trims.name(row, Quantity.NPSHR),
            required=required[row],
            flow=trims.flow[row],
            usual=usual[row],
        )
        return sentences(symptom, Text("Likely cause: m and ft are confused, or a decimal point has slipped."))

    return Flags(
        "npshr-implausible", trims.model, grade(low | high | falls, zero), factor_off(required / usual), describe
    )
