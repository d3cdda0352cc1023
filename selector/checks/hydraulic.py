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
HUMP = 0.005
"""A rise smaller than this share of the head is within the reading of a chart."""


def npsh(case: Evaluation) -> Verdict:
    """NPSH available clears NPSH required by both the ratio and the fixed margin, in the worst state."""
    run, states, limits = case.run, case.run.states, case.run.project.limits
    needs = npsh_needed(states.least_npshr, limits)
    margins = states.npsha - np.nan_to_num(needs)
    worst = np.nan_to_num(np.where(np.isnan(needs) & (margins > 0), np.nan, margins), nan=np.inf).argmin(axis=0)
    available, needed, required = (pick(each, worst) for each in (states.npsha, needs, states.npshr))
    covered = ~np.isnan(states.npshr) & states.on_curve
    guessed = "vapor_pressure" in run.project.liquid.guessed and run.project.duty.npsha is None
    first = run.pumps.impellers.first_npshr * run.pumps.ratio**2
    doubtful = np.isnan(states.npshr[0]) & (states.npsha[0] < npsh_needed(first, limits))

    def say(row: int, status: Status) -> str:
        figures = {"available": available[row], "needed": needed[row], "required": required[row]}
        alone = worst[row] >= run.corners and states.running[0, row] > 1
        when = Text("That is with one pump running alone.") if alone else None
        if status == Status.FAIL:
            figures["lift"] = np.ceil(100 * (needed[row] - available[row])) / 100
            if np.isnan(needed[row]):
                return Text(
                    "NPSHa is {available:head}, so the liquid boils before the pump: raise the suction level.",
                    **figures,
                )
            if run.project.well:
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
                available=states.npsha[0, row],
            )
        if not run.design.on_curve[row]:
            return Text("It has no operating point.")
        if np.isnan(states.npshr[0, row]):
            return Text("NPSHr is not published at this flow.")
        if np.isnan(available[row]):
            return Text(
                "Needs an NPSHa of {needed:head}. Give a suction level or an NPSHa.", needed=np.nanmax(needs[:, row])
            )
        if guessed:
            return Text("Needs an NPSHa of {needed:head}. Give liquid.vapor_pressure to check it.", **figures)
        if states.beyond[:, row].any():
            return Text("It can run off the end of its curve, where NPSHr is not known; up to there, NPSHa is enough.")
        return Text("NPSHr is not published over all the flows at which it can run; where it is, NPSHa is enough.")

    verdict = Verdict.within("head", available, say, least=needed, complete=in_all(covered) & (not guessed))
    return verdict.at_least(Status.WARN, doubtful).at_least(Status.FAIL, available <= 0)


def por(case: Evaluation) -> Verdict:
    """With all pumps running, the flow stays in the preferred operating region around the best efficiency."""
    run = case.run
    low, high = run.preferred_low, run.preferred_high
    on_curve = run.states.on_curve[: run.corners]
    fractions = np.where(on_curve, run.states.bep_fraction[: run.corners], np.nan)
    least, most = np.fmin.reduce(fractions), np.fmax.reduce(fractions)
    value = pick(np.stack([most, least]), (least - low < high - most).astype(np.intp))

    # With no best-efficiency point, an efficiency that still rises where it ends shows that the point lies beyond.
    position = run.pumps.position(run.design.flow)
    trims, upper = run.pumps.impellers.trims, run.pumps.impellers.upper
    bound = position / trims.rising_until[upper]
    value = np.where(np.isnan(value) & on_curve[0] & (bound < low), bound, value)

    def say(row: int, status: Status) -> str:
        elsewhere = abs(value[row] - fractions[0, row]) > 0.005
        return sentences(share_of_best(row, status), Text("That is on the lowest system curve.") if elsewhere else None)

    def share_of_best(row: int, status: Status) -> str:
        figures = {"share": value[row], "low": low[row], "high": high[row]}
        if status == Status.UNKNOWN and not on_curve[:, row].all():
            return Text("It has no operating point.")
        if status == Status.UNKNOWN:
            share = position[row] / run.pumps.high[row]
            far_left = Text("It runs at only {share:percent} of its curve's last flow: ask the maker.", share=share)
            return sentences(
                Text("The published curves show no best-efficiency point."), far_left if share < FAR_LEFT else None
            )
        if np.isnan(least[row]):
            return Text("At no more than {share:percent} of its best-efficiency flow: take a smaller pump.", **figures)
        if status == Status.PASS:
            return Text(
                "At {share:percent} of its best-efficiency flow, within {low:percent} to {high:percent}.", **figures
            )
        if not run.meets_duty[row]:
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

    verdict = Verdict.within("percent", value, say, least=low, most=high, complete=in_all(on_curve))
    return dataclasses.replace(verdict, distance=2 * np.log(np.fmax(low / value, value / high)))


def stability(case: Evaluation) -> Verdict:
    """The pump can start against the static head, and its curve gives it one place to run."""
    run = case.run
    shut_off = run.in_series(run.shut_off)
    hump = run.pumps.impellers.rise > HUMP
    rise = run.shut_off / run.design.head - 1
    flat = (run.design.running > 1) & run.design.on_curve & (rise < MIN_RISE)

    def say(row: int, status: Status) -> str:
        figures = {"shut_off": shut_off[row], "static": run.static_head, "rise": rise[row], "least": MIN_RISE}
        if status == Status.FAIL and not run.reaches_shut_off[row]:
            return Text(
                "Its first published head, {shut_off:head}, is below the static head of {static:head}, so it may "
                "not start the flow.",
                **figures,
            )
        if status == Status.FAIL:
            return Text(
                "Its shut-off head, {shut_off:head}, cannot start the flow against {static:head} of static head.",
                **figures,
            )
        if status == Status.WARN:
            humped = Text("Part of its curve rises with flow, so it can hunt at low flows.")
            shared = Text(
                "Head rises only {rise:percent} to shut-off; pumps in parallel need {least:percent}.", **figures
            )
            if rise[row] < 0 and run.reaches_shut_off[row]:
                shared = Text("It runs above its shut-off head, so it may not start against the other pumps.")
            elif rise[row] < 0:
                shared = Text("It runs above its first published head, so it may not start against the other pumps.")
            elif not run.reaches_shut_off[row]:
                shared = Text(
                    "Head rises only {rise:percent} to where its curve starts; pumps in parallel need "
                    "{least:percent} to shut-off.",
                    **figures,
                )
            return sentences(humped if hump[row] else None, shared if flat[row] else None)
        if run.reaches_shut_off[row]:
            return Text(
                "Falls steadily from {shut_off:head} at shut-off, above the static head of {static:head}.", **figures
            )
        return Text(
            "Falls steadily from {shut_off:head}, where its curve starts, above the static head of {static:head}.",
            **figures,
        )

    return Verdict.within("head", shut_off, say, least=run.static_head).at_least(Status.WARN, hump | flat)


def viscosity(case: Evaluation) -> Verdict | None:
    """The liquid is within the range of the viscosity correction."""
    pumps = case.run.pumps
    if "viscosity" in pumps.liquid.guessed:
        advice = Text("Give liquid.viscosity: the curves are those on water.")
        return Verdict.within(None, np.full(len(pumps.lineup), np.nan), lambda *_: advice)
    if not pumps.viscous:
        return None
    b = pumps.viscous_parameter
    flow, efficiency = pumps.viscous_factors
    head, estimated = pumps.viscous_head_factor(case.run.design.flow), pumps.correction_estimated
    beyond = (b > 1) & ((pumps.liquid.viscosity > method.MAX_VISCOSITY) | (pumps.specific_speed > method.MAX_NQ))

    def say(row: int, status: Status) -> str:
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

    return (
        Verdict.within(None, b, say, most=method.LIMIT)
        .at_least(Status.WARN, beyond | estimated)
        .at_least(Status.FAIL, b >= method.LIMIT)
    )
