"""Whether the pump runs well where it runs: cavitation, preferred region, stability and viscosity."""

import dataclasses

import numpy as np

from ...core.arrays import in_all, pick
from ...core.text import Text, sentences
from ..evaluation.evaluation import Evaluation
from ..operation.states import npsh_needed
from ..sizing import viscosity as method
from .verdict import Status, Verdict

MIN_RISE = 0.1
"""Pumps in parallel share the flow badly with less rise than this from the operating head to shut-off."""
FAR_LEFT = 0.3
"""Below this fraction of its curve's last flow, a pump is far from its best efficiency, wherever that is."""
_SAME_PERCENT = 0.005
HUMP = 0.005
"""A rise smaller than this fraction of the head is within the reading of a chart."""


def npsh(evaluation: Evaluation) -> Verdict:
    """NPSH available clears NPSH required by both the ratio and the fixed margin, in the worst state."""
    states, points, limits = evaluation.states, evaluation.states.points, evaluation.project.limits
    needs = npsh_needed(points.min_npshr, limits)
    margins = points.npsha - np.nan_to_num(needs)
    worst = np.nan_to_num(np.where(np.isnan(needs) & (margins > 0), np.nan, margins), nan=np.inf).argmin(axis=0)
    available, needed, required = (pick(each, worst) for each in (points.npsha, needs, points.npshr))
    covered = ~np.isnan(points.npshr) & points.on_curve
    guessed = "vapor_pressure" in states.project.liquid.guessed and states.project.duty.npsha is None
    first = states.pumps.impellers.first_npshr * states.pumps.speed_ratio**2
    doubtful = np.isnan(points.npshr[0]) & (points.npsha[0] < npsh_needed(first, limits))

    def message(row: int, status: Status) -> str:
        figures = {"available": available[row], "needed": needed[row], "required": required[row]}
        alone = worst[row] >= states.system_cases and points.running[0, row] > 1
        when = Text("That is with one pump running alone.") if alone else None
        if status == Status.FAIL:
            figures["lift"] = np.ceil(100 * (needed[row] - available[row])) / 100
            if np.isnan(needed[row]):
                return Text(
                    "NPSHa is {available:head}, so the liquid boils before the pump: raise the suction level.",
                    **figures,
                )
            if states.project.well:
                short = Text("NPSHa {available:head}, needs {needed:head}: set the pump {lift:head} deeper.", **figures)
            else:
                short = Text(
                    "NPSHa {available:head}, needs {needed:head}: raise the suction level by {lift:head}.", **figures
                )
            beyond = Text("It then runs beyond its published curves, where it needs more still.")
            return sentences(short, when, None if covered[worst[row], row] else beyond)
        if status == Status.PASS:
            return sentences(
                Text("NPSHa {available:head}, needs {needed:head} (NPSHr {required:head}).", **figures), when
            )
        if status == Status.WARN:
            return Text(
                "NPSHr is not published at this flow. It is {first:head} where its curve starts, too much for an "
                "NPSHa of {available:head}.",
                first=first[row],
                available=points.npsha[0, row],
            )
        if not states.design.on_curve[row]:
            return Text("It has no operating point.")
        if np.isnan(points.npshr[0, row]):
            return Text("NPSHr is not published at this flow.")
        if np.isnan(available[row]):
            return Text(
                "Needs an NPSHa of {needed:head}. Give a suction level or an NPSHa.", needed=np.nanmax(needs[:, row])
            )
        if guessed:
            return Text("Needs an NPSHa of {needed:head}. Give liquid.vapor_pressure to check it.", **figures)
        if points.beyond[:, row].any():
            return Text("It can run off the end of its curve, where NPSHr is not known; up to there, NPSHa is enough.")
        return Text("NPSHr is not published over all the flows at which it can run; where it is, NPSHa is enough.")

    verdict = Verdict.within("head", available, message, minimum=needed, complete=in_all(covered) & (not guessed))
    return verdict.at_least(Status.WARN, doubtful).at_least(Status.FAIL, available <= 0)


def por(evaluation: Evaluation) -> Verdict | None:
    """With all pumps running, the flow stays in the preferred operating region around the best efficiency."""
    states = evaluation.states
    if states.project.skips("por"):
        return None
    low, high = states.preferred_low, states.preferred_high
    on_curve = states.points.on_curve[: states.system_cases]
    fractions = np.where(on_curve, states.points.bep_fraction[: states.system_cases], np.nan)
    minimum, maximum = np.fmin.reduce(fractions), np.fmax.reduce(fractions)
    value = pick(np.stack([maximum, minimum]), (minimum - low < high - maximum).astype(np.intp))

    # With no best-efficiency point, an efficiency that still rises where it ends shows that the point lies beyond.
    reference_flow = states.pumps.reference_flow(states.design.flow)
    trims, upper = states.pumps.impellers.trims, states.pumps.impellers.upper
    bound = reference_flow / trims.rising_until[upper]
    value = np.where(np.isnan(value) & on_curve[0] & (bound < low), bound, value)

    def message(row: int, status: Status) -> str:
        elsewhere = abs(value[row] - fractions[0, row]) > _SAME_PERCENT
        if elsewhere and states.project.duty.has_margin and value[row] == fractions[1, row]:
            return sentences(bep_message(row, status), Text("That is without the margins."))
        return sentences(bep_message(row, status), Text("That is on the lowest system curve.") if elsewhere else None)

    def bep_message(row: int, status: Status) -> str:
        figures = {"share": value[row], "low": low[row], "high": high[row]}
        if status == Status.UNKNOWN and not on_curve[:, row].all():
            return Text("It has no operating point.")
        if status == Status.UNKNOWN:
            flow_fraction = reference_flow[row] / states.pumps.high[row]
            far_left = Text(
                "It runs at only {share:percent} of its curve's last flow: ask the maker.", share=flow_fraction
            )
            return sentences(
                Text("The published curves show no best-efficiency point."),
                far_left if flow_fraction < FAR_LEFT else None,
            )
        if np.isnan(minimum[row]):
            return Text("At no more than {share:percent} of its best-efficiency flow: take a smaller pump.", **figures)
        if status == Status.PASS:
            return Text(
                "At {share:percent} of its best-efficiency flow, within {low:percent} to {high:percent}.", **figures
            )
        if not states.meets_duty[row]:
            return Text(
                "At {share:percent} of its best-efficiency flow, outside {low:percent} to {high:percent}.", **figures
            )
        if value[row] < low[row]:
            return Text(
                "At {share:fine_percent} of its best-efficiency flow, under {low:percent}: take a smaller pump.",
                **figures,
            )
        return Text(
            "At {share:fine_percent} of its best-efficiency flow, over {high:percent}: take a larger pump.", **figures
        )

    verdict = Verdict.within("percent", value, message, minimum=low, maximum=high, complete=in_all(on_curve))
    return dataclasses.replace(verdict, distance=2 * np.log(np.fmax(low / value, value / high)))


def stability(evaluation: Evaluation) -> Verdict:
    """The pump can start against the static head, and its curve gives it one place to run."""
    states = evaluation.states
    shut_off = states.in_series(states.shut_off)
    hump = states.pumps.impellers.rise > HUMP
    rise = states.shut_off / states.design.head - 1
    required = states.project.limits.min_rise
    least = MIN_RISE if required is None else required
    flat = (states.design.running > 1) & states.design.on_curve & (rise < least)
    starts = ~(shut_off < states.static_head)

    def message(row: int, status: Status) -> str:
        figures = {"shut_off": shut_off[row], "static": states.static_head, "rise": rise[row], "least": least}
        if status == Status.FAIL and not (starts[row] or states.reaches_shut_off[row]):
            return Text(
                "Its first published head, {shut_off:head}, is below the static head of {static:head}, so it may "
                "not start the flow.",
                **figures,
            )
        if status == Status.FAIL and not starts[row]:
            return Text(
                "Its shut-off head, {shut_off:head}, cannot start the flow against {static:head} of static head.",
                **figures,
            )
        if status in (Status.WARN, Status.FAIL):
            humped = Text("Part of its curve rises with flow, so it can hunt at low flows.")
            shared = Text(
                "Head rises only {rise:percent} to shut-off; pumps in parallel need {least:percent}.", **figures
            )
            if rise[row] < 0 and states.reaches_shut_off[row]:
                shared = Text("It runs above its shut-off head, so it may not start against the other pumps.")
            elif rise[row] < 0:
                shared = Text("It runs above its first published head, so it may not start against the other pumps.")
            elif not states.reaches_shut_off[row]:
                shared = Text(
                    "Head rises only {rise:percent} to where its curve starts; pumps in parallel need "
                    "{least:percent} to shut-off.",
                    **figures,
                )
            return sentences(humped if hump[row] else None, shared if flat[row] else None)
        if states.reaches_shut_off[row]:
            return Text(
                "Falls steadily from {shut_off:head} at shut-off, above the static head of {static:head}.", **figures
            )
        return Text(
            "Falls steadily from {shut_off:head}, where its curve starts, above the static head of {static:head}.",
            **figures,
        )

    verdict = Verdict.within("head", shut_off, message, minimum=states.static_head).at_least(Status.WARN, hump | flat)
    return verdict.at_least(Status.FAIL, flat & states.reaches_shut_off & (required is not None))


def viscosity(evaluation: Evaluation) -> Verdict | None:
    """The liquid is within the range of the viscosity correction."""
    pumps = evaluation.pumps
    if "viscosity" in pumps.liquid.guessed:
        advice = Text("Give liquid.viscosity: the curves are those on water.")
        return Verdict.within(None, np.full(len(pumps.candidates), np.nan), lambda *_: advice)
    if not pumps.viscous:
        return None
    b = pumps.viscous_parameter
    flow, efficiency = pumps.viscous_factors
    head, estimated = pumps.viscous_head_factor(evaluation.design.flow), pumps.correction_estimated
    beyond = (b > 1) & ((pumps.liquid.viscosity > method.MAX_VISCOSITY) | (pumps.specific_speed > method.MAX_NQ))

    def message(row: int, status: Status) -> str:
        if status == Status.UNKNOWN:
            return Text("Its head curve is too short to correct: its head is that on water.")
        if status == Status.FAIL:
            return Text(
                "B = {b:.1f} is beyond the correction's limit of {limit:.0f}, so no centrifugal selection can be "
                "trusted: warm the liquid or take a positive-displacement pump.",
                b=b[row],
                limit=method.LIMIT,
            )
        factors = Text(
            "B = {b:.3g}: flow × {flow:.3f}, head × {head:.3f}, efficiency × {efficiency:.3f}.",
            b=b[row],
            flow=flow[row],
            head=head[row],
            efficiency=efficiency[row],
        )
        scope = Text("The method was made for up to 4000 cSt and nq 58: ask the maker.")
        guess = Text(
            "That is for a best-efficiency flow on water taken to be {flow:flow}: ask the maker for a corrected curve.",
            flow=pumps.viscous_reference[0][row],
        )
        return sentences(factors, scope if beyond[row] else None, guess if estimated[row] else None)

    verdict = Verdict.within(None, b, message, maximum=method.LIMIT)
    return verdict.at_least(Status.WARN, beyond | estimated).at_least(Status.FAIL, b >= method.LIMIT)
