"""Whether the pump suits its service: its type, and the rules for fire and process pumps."""

import dataclasses

import numpy as np

from ...catalog.pump_types import known_types, pump_type
from ...core.text import Text, sentences
from ..evaluation.evaluation import Evaluation
from ..evaluation.impeller_figures import suction_eyes, suction_specific_speed, with_largest_impeller
from ..operation.states import FLOW_TOLERANCE
from .verdict import SERIOUS, Status, Verdict

MAX_CHURN_HEAD = 1.4
OVERLOAD_FLOW, MIN_OVERLOAD_HEAD = 1.5, 0.65
"""NFPA 20's shape of a fire pump's curve, in fractions of the rated flow and head."""


def kind(evaluation: Evaluation) -> Verdict | None:
    """Warns of a type that the project does not ask for. A search leaves those out, but a named pump may be one."""
    candidates, types = evaluation.candidates, [pump_type(name) for name in evaluation.project.pumps.types]
    if not types:
        return None
    unlisted = np.where(candidates.is_type(*known_types()), Status.WARN, Status.UNKNOWN)
    status, none = np.where(candidates.is_type(*types), Status.PASS, unlisted), np.full(len(candidates), np.nan)

    def message(row: int, status: Status) -> str:
        if status == Status.UNKNOWN:
            return Text("Its type is not known: ask the maker whether it is made for this work.")
        if status == Status.WARN:
            return Text("Its type is not among pumps.types, so it may not be made for this work.")
        return Text("Its type is among pumps.types.")

    return Verdict(None, none, none, none, status, message)


def fire(evaluation: Evaluation) -> Verdict | None:
    """The curve is as flat as a fire pump's must be. It warns if the suction cannot feed the overload flow."""
    project, states, pumps = evaluation.project, evaluation.states, evaluation.pumps
    if not project.asks_for("fire"):
        return None
    parallel = evaluation.candidates.parallel
    overload = OVERLOAD_FLOW * project.duty.rated_flow / parallel
    at = pumps.reference_flow(overload)
    flow, head = pumps.point(at)
    reaches = flow >= overload * (1 - FLOW_TOLERANCE)
    churn, kept = states.shut_off / states.duty_head, head / states.duty_head
    too_steep, too_high = kept < MIN_OVERLOAD_HEAD * (1 - 1e-7), churn > MAX_CHURN_HEAD * (1 + 1e-7)
    npsha = np.fmin.reduce([curve.npsha(overload * parallel, parallel) for curve in evaluation.curves])
    npshr = pumps.npshr(at)[1]

    def message(row: int, status: Status) -> str:
        figures = {"churn": churn[row], "kept": kept[row], "flow": flow[row], "npsha": npsha[row], "npshr": npshr[row]}
        if states.reaches_shut_off[row] or too_high[row]:
            shut_off = Text("Shut-off is {churn:percent} of the rated head, and may be 140 % at most.", **figures)
        else:
            shut_off = Text("Its shut-off head is not published.")
        if reaches[row]:
            far = Text("At 150 % of the rated flow it keeps {kept:percent} of that head, and needs 65 %.", **figures)
        else:
            far = Text(
                "Its curve ends at {flow:flow}, short of 150 % of the rated flow, with {kept:percent} of that head; "
                "it needs 65 %.",
                **figures,
            )
        starved = Text("There it needs an NPSH of {npshr:head}, and has {npsha:head}.", **figures)
        return sentences(shut_off, far, starved if npsha[row] < npshr[row] else None)

    verdict = Verdict.within(
        "percent", kept, message, minimum=MIN_OVERLOAD_HEAD, complete=reaches & states.reaches_shut_off
    )
    distance = np.fmax(np.where(too_steep, 1 - kept / MIN_OVERLOAD_HEAD, 0.0), churn / MAX_CHURN_HEAD - 1)
    verdict = dataclasses.replace(verdict, distance=np.minimum(distance, SERIOUS))
    return verdict.at_least(Status.WARN, npsha < npshr).at_least(Status.FAIL, too_high)


def head_reserve(evaluation: Evaluation) -> Verdict | None:
    """The largest impeller, at a drive's full speed, would give more than the rated head at the rated flow."""
    states, candidates, wanted = evaluation.states, evaluation.candidates, evaluation.project.limits.head_reserve
    if not wanted or states.unlike:
        return None
    full_speed = np.where(states.sized.on_drive, candidates.mains_ratio, states.pumps.speed_ratio)
    largest = dataclasses.replace(with_largest_impeller(states.pumps), speed_ratio=full_speed)
    rated_flow = states.project.duty.rated_flow / candidates.parallel
    flow, head = largest.point_at_flow(rated_flow)
    reserve = np.where(np.abs(flow / rated_flow - 1) <= FLOW_TOLERANCE, head / states.duty_head - 1, np.nan)

    def message(row: int, status: Status) -> str:
        if status == Status.UNKNOWN:
            return Text("The curve of its largest impeller is not published at the rated flow.")
        has = Text(
            "At its largest it has {reserve:percent} of head in reserve, and needs {wanted:percent}.",
            reserve=max(reserve[row], 0.0),
            wanted=wanted,
        )
        return sentences(has, Text("Take a larger pump.") if status == Status.FAIL else None)

    verdict = Verdict.within("percent", reserve, message, minimum=wanted)
    verdict = dataclasses.replace(verdict, distance=np.minimum(2 * (wanted - reserve), SERIOUS))
    return verdict.set(Status.UNKNOWN, (verdict.status == Status.FAIL) & np.isnan(largest.impellers.diameter))


def nss(evaluation: Evaluation) -> Verdict | None:
    """The suction specific speed is within its limit. Above it, a wide eye recirculates at part load."""
    if (limit := evaluation.project.limits.max_nss) is None:
        return None
    value, candidates = suction_specific_speed(evaluation.pumps), evaluation.candidates
    taken_as_double = np.isnan(candidates.attribute("suction_eyes")) & (suction_eyes(candidates) == 2)

    def message(row: int, status: Status) -> str:
        if status == Status.UNKNOWN:
            return Text("Its speed, or NPSHr at its best efficiency, is not published.")
        said = Text("Nss is {value:.0f} in US units, and may be {limit:.0f} at most.", value=value[row], limit=limit)
        return sentences(said, Text("It is taken to have double suction.") if taken_as_double[row] else None)

    return Verdict.within(None, value, message, maximum=limit)
