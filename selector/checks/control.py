"""Whether the pump suits what controls its flow."""

import numpy as np

from ...core.arrays import in_all, pick
from ...core.text import Text, sentences
from ...hydraulics.system.flanges import inlet_is_known
from ..evaluation.evaluation import Evaluation
from ..evaluation.pressure_tank import size_tanks
from .verdict import Status, Verdict


def pressure_tank(evaluation: Evaluation) -> Verdict | None:
    """Warns where the pump cannot reach the pressure at which it is to stop."""
    project = evaluation.project
    if project.pressure_tank is None or evaluation.states.unlike:
        return None
    tanks = size_tanks(evaluation, project.pressure_tank)
    assumed = None if inlet_is_known(project) else Text("The suction is taken to be at the air's pressure.")

    def message(row: int, status: Status) -> str:
        figures = {"reach": tanks.reach[row], "cut_out": tanks.cut_out[row]}
        if np.isnan(tanks.cut_out[row]):
            return Text("The duty leaves no pressure for a tank: give pressure_tank.cut_in.")
        if status == Status.UNKNOWN:
            return Text("Its published curve does not show that it reaches the cut-out, {cut_out:pressure}.", **figures)
        if status == Status.WARN:
            said = "It reaches only {reach:pressure}, so it would never stop at {cut_out:pressure}: lower that."
        else:
            said = "It reaches {reach:pressure}, above the tank's cut-out of {cut_out:pressure}."
        return sentences(Text(said, **figures), assumed)

    verdict = Verdict.within("pressure", tanks.reach, message, minimum=tanks.cut_out)
    return verdict.set(
        Status.UNKNOWN, (verdict.status == Status.FAIL) & ~evaluation.states.reaches_shut_off
    ).warning_only()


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
