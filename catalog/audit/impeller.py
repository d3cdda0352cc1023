"""Head, flow and NPSHr against what an impeller of that diameter and speed can do."""

import numpy as np

from ...core.text import Text, sentences
from ...core.units import M3_H
from ..correlations import best_npshr, head_coefficient, specific_speed, velocity_head
from ..records import Quantity
from .causes import DECIMALS, HEAD_AS_PRESSURE, HEAD_UNITS, TIP_SPEED, fitting, likely
from .evidence import Evidence
from .flags import Flags, grade, off

USUAL_PSI = 1.1
"""2gH/u² at shut-off. Euler's equation allows 2 with no losses and no slip."""
_REGENERATIVE_PSI = 30.0
_MAX_STACKED_PSI = 400.0
_MISTAKES = (*HEAD_UNITS, *DECIMALS, *TIP_SPEED, *HEAD_AS_PRESSURE)


def high_heads(seen: Evidence) -> Flags:
    """Where the stage count is not given, a head that power bears out is taken for that of several stages."""
    kinds, model = seen.kinds, seen.model
    # An impeller is smaller than its bowl, so the bowl bounds the head where no diameter is given.
    diameter = np.where(np.isnan(seen.diameter), kinds.bowl_diameter[model], seen.diameter)
    tip = velocity_head(seen.speed, diameter)
    psi = seen.trims.max_head / seen.stage_count / tip
    bulge = seen.head.held(seen.head.flow_at(np.array(0.5))) / ((seen.trims.max_head + seen.trims.min_head) / 2)
    straight = (bulge < 1.05) & (seen.trims.min_head < 0.5 * seen.trims.max_head)
    regenerative = straight & (seen.nq < 10) & (seen.head.high < 20 * M3_H) & (psi < _REGENERATIVE_PSI)
    explained = kinds.not_centrifugal[model] | (kinds.many_stages[model] & ~seen.stages_known)
    explained &= psi < _MAX_STACKED_PSI
    doubtful = (regenerative & ~seen.per_stage) | (seen.corroborated & ~seen.stages_known & (psi < 60))

    def describe(row: int) -> str:
        found = Text(
            "The {curve} reaches {head:head}, where that tip speed gives about {usual:head}.",
            curve=seen.name(row),
            head=seen.trims.max_head[row],
            usual=USUAL_PSI * tip[row] * seen.stage_count[row],
        )
        causes = fitting(psi[row] / USUAL_PSI, TIP_SPEED if seen.corroborated[row] else _MISTAKES, 0.25)
        if seen.per_stage[row]:
            causes.insert(0, Text("the curve is for several stages, but this model's are per stage (--set stages=N)"))
        elif regenerative[row]:
            causes.insert(0, Text("the pump is regenerative (--set type=regenerative)"))
        elif not seen.stages_known[row] and psi[row] < _MAX_STACKED_PSI:
            several = Text("the pump has several stages (--set stages=N, or --set type=multistage)")
            causes.insert(0 if seen.corroborated[row] else 2, several)
        if seen.speed[row] in (50, 60):
            causes.insert(0, Text("the speed is the mains frequency, not the pump's rpm"))
        elif seen.corroborated[row]:
            needed = diameter[row] * (psi[row] / USUAL_PSI) ** 0.5
            causes.insert(1, Text("the diameter is wrong, and is about {needed:size}", needed=needed))
        return sentences(found, likely(causes, Text("Check the unit of head, the speed and the diameter.")))

    level = grade((psi > 1.65) & ~explained, (psi > 2.2) & ~explained & ~doubtful)
    return Flags("head-too-high", model, level, psi, describe)


def low_heads(seen: Evidence) -> Flags:
    """On the largest trim only: a cut impeller, above all one cut at its vane tips, makes less of its diameter."""
    usual = head_coefficient(np.minimum(seen.nq, 250))
    share = np.where(seen.is_largest & ~seen.kinds.not_centrifugal[seen.model], seen.psi / usual, np.nan)
    # Heads that are too low raise the specific speed, and so lower what is expected of them. No pump is below this.
    hopeless = seen.is_largest & (seen.psi < 0.04)

    def describe(row: int) -> str:
        found = Text(
            "The {curve} reaches only {head:head}, where a radial impeller of that tip speed gives about {usual:head}.",
            curve=seen.name(row),
            head=seen.trims.max_head[row],
            usual=seen.trims.max_head[row] / seen.psi[row] * USUAL_PSI,
        )
        per_stage = (
            1 / seen.stage_count[row],
            Text("the heads are per stage, but `stages` makes them the whole pump's"),
        )
        causes = fitting(seen.psi[row] / USUAL_PSI, (per_stage, *_MISTAKES), 0.25)
        return sentences(found, likely(causes, Text("Check the unit of head, the speed and the diameter.")))

    return Flags("head-too-low", seen.model, grade(share < 0.6, (share < 0.4) | hopeless), 1 / seen.psi, describe)


def high_flows(seen: Evidence) -> Flags:
    """Flow through the impeller's whole disc, as a share of its tip speed; mixed-flow and axial pumps reach about 0.4.

    Where power bears flow and head out, only the stated diameter or speed is in doubt.
    """
    phi = seen.head.high / (np.pi**2 / 240 * seen.speed * seen.diameter**3)
    pressure = seen.stage_head / velocity_head(seen.speed, seen.diameter) / head_coefficient(seen.nq)
    too_wide = (seen.nq > 100) & (seen.nq < 250) & (pressure > 2) & seen.is_largest & (seen.psi < 1.65)
    too_wide |= (phi > 0.45) & (seen.psi > 0.9) & seen.is_largest

    def describe(row: int) -> str:
        return Text(
            "The {curve} runs to {flow:flow}, more than such an impeller passes at that head (specific speed nq "
            "{nq:.0f}). Likely cause: a wrong flow unit, diameter or speed.",
            curve=seen.name(row),
            flow=seen.head.high[row],
            nq=seen.nq[row],
        )

    level = grade(too_wide | (seen.nq > 500), ((phi > 0.8) | (seen.nq > 1200)) & ~seen.corroborated)
    return Flags("flow-too-high", seen.model, level, seen.nq, describe)


def npshr(seen: Evidence) -> Flags:
    """Only an inducer passes a suction specific speed of 500 (26,000 in US units), even with a double inlet."""
    required = seen.trims.npshr(seen.flow)
    usual = best_npshr(seen.speed, seen.flow)
    low = specific_speed(seen.speed, seen.flow, required) > 500
    high = required > np.maximum(4 * usual, 6.0)
    zero = required < 0.005
    # NPSHr may rise towards shut-off, but past the best efficiency it does not fall.
    curve = seen.trims.npshr
    first, last = curve.held(curve.low), curve.held(curve.high)
    falls = (curve.high > 1.1 * seen.flow) & (last < 0.9 * required) & (required < first)

    def describe(row: int) -> str:
        if zero[row]:
            return Text(
                "The {curve} is zero at {flow:flow}, which would pass every check. Likely cause: zero stands for no "
                "value (leave those cells empty, or give --set column.npshr=ignore).",
                curve=seen.name(row, Quantity.NPSHR),
                flow=seen.flow[row],
            )
        if falls[row]:
            return Text(
                "The {curve} falls with flow, from {first:head} to {last:head}. Likely cause: it is the NPSH "
                "available, or the suction lift allowed, and not the NPSH required (--set column.npshr=ignore).",
                curve=seen.name(row, Quantity.NPSHR),
                first=first[row],
                last=last[row],
            )
        found = Text(
            "The {curve} gives {required:head} at {flow:flow}, where such a pump needs about {usual:head}.",
            curve=seen.name(row, Quantity.NPSHR),
            required=required[row],
            flow=seen.flow[row],
            usual=usual[row],
        )
        return sentences(found, Text("Likely cause: m and ft are confused, or a decimal point has slipped."))

    return Flags("npshr-implausible", seen.model, grade(low | high | falls, zero), off(required / usual), describe)
