"""Whether the pump suits what controls its flow."""

import numpy as np

from ...core.arrays import in_all, pick
from ...core.text import Text
from ..evaluation.evaluation import Evaluation
from .verdict import Status, Verdict


def control_valve(evaluation: Evaluation) -> Verdict | None:
    """Warns where the control valve chokes, at the duty or at a load of the profile."""
    if evaluation.project.control_valve is None or evaluation.states.unlike:
        return None
    valve = evaluation.throttling
    spare = valve.choking_loss - valve.loss
    worst = np.nan_to_num(spare, nan=np.inf).argmin(axis=0)
    flow, loss, limit = (pick(each, worst) for each in (valve.flow, valve.loss, valve.choking_loss))

    def message(row: int, status: Status) -> str:
        figures = {"flow": flow[row], "loss": loss[row], "limit": limit[row]}
        if status == Status.WARN:
            return Text(
                "At {flow:flow} the control valve chokes: it takes up {loss:head}, and chokes from {limit:head}.",
                **figures,
            )
        if status == Status.PASS:
            return Text("At {flow:flow} the valve takes up {loss:head}, and would choke from {limit:head}.", **figures)
        if np.isnan(valve.loss[:, row]).any():
            return Text("The pump's head is not known at every flow that the valve must pass.")
        return Text("The suction pressure is not known: give suction.level or suction.pressure.")

    return Verdict.within("head", loss, message, maximum=limit, complete=in_all(~np.isnan(spare))).warning_only()
