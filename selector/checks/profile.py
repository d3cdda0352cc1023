"""Whether the pumps can meet every load of the duty profile."""

import numpy as np

from ...core.arrays import in_all, pick
from ...core.text import Text
from ..evaluation.evaluation import Evaluation
from .verdict import Status, Verdict


def profile(evaluation: Evaluation) -> Verdict | None:
    """Fails on a load that is too much for the pumps or their NPSH. Warns of one outside the preferred region."""
    states, annual = evaluation.states, evaluation.annual
    if annual is None or not states.project.duty.profile:
        return None
    unmet, fractions, spare = np.isnan(annual.steps.running), annual.steps.bep_fraction, annual.steps.npsh_spare
    too_much = unmet & (np.array([load.flow for load in annual.loads])[:, None] > states.design.total_flow)
    outside = np.fmax(states.preferred_low - fractions, fractions - states.preferred_high)
    worst = np.nan_to_num(outside, nan=-np.inf).argmax(axis=0)
    value = pick(fractions, worst)

    def message(row: int, status: Status) -> str:
        if too_much[:, row].any():
            flow = annual.loads[int(too_much[:, row].argmax())].flow
            return Text("It cannot deliver the profile's {flow:flow}: make the largest load the duty flow.", flow=flow)
        if status == Status.FAIL:
            step = int(np.nanargmin(spare[:, row]))
            return Text(
                "At the profile's {flow:flow} it lacks {short:head} of NPSHa.",
                flow=annual.loads[step].flow,
                short=-spare[step, row],
            )
        if unmet[:, row].any():
            flow = annual.loads[int(unmet[:, row].argmax())].flow
            return Text(
                "The profile's {flow:flow} is not on its published curve, so its energy is not known.", flow=flow
            )
        if status == Status.UNKNOWN:
            return Text("The published curves show no best-efficiency point.")
        if status == Status.WARN:
            load = annual.loads[int(worst[row])]
            return Text(
                "For {hours:.0f} hours a year, at {flow:flow}, it runs at {share:percent} of its best-efficiency flow.",
                hours=load.hours,
                flow=load.flow,
                share=value[row],
            )
        return Text("Every load of the profile is within the preferred region.")

    verdict = Verdict.within("percent", value, message, minimum=states.preferred_low, maximum=states.preferred_high)
    verdict = verdict.warning_only().at_least(Status.WARN, ~in_all(~unmet))
    return verdict.at_least(Status.FAIL, ~in_all(~too_much & ~(spare < -1e-6)))
