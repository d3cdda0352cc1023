"""Whether the pump stands the least flow that it is run at."""

import numpy as np

from ...core.arrays import Floats, in_all, pick
from ...core.text import Text
from ...core.units import G
from ..evaluation.evaluation import Evaluation
from .verdict import Status, Verdict


def min_flow(evaluation: Evaluation) -> Verdict | None:
    """Fails below the maker's minimum continuous flow, which goes with the speed. At a load of the profile it warns."""
    points, annual = evaluation.states.points, evaluation.annual
    listed, wanted = evaluation.candidates.attribute("min_continuous_flow"), evaluation.project.asks_for("min_flow")
    if np.isnan(listed).all() and not wanted:
        return None
    flows, speed_ratios = np.where(points.on_curve, points.flow, np.nan), points.speed_ratio
    below_in_a_state = ~in_all(~(flows < listed * speed_ratios * (1 - 1e-7)))
    if annual:
        # A load that is below the published curve has no step, and is taken on one pump at the duty's speed.
        totals = np.array([load.flow for load in annual.loads])[:, None]
        flows = np.vstack([flows, totals / np.nan_to_num(annual.steps.running, nan=1.0)])
        at_loads = np.where(np.isnan(annual.steps.speed_ratio), speed_ratios[0], annual.steps.speed_ratio)
        speed_ratios = np.vstack([speed_ratios, at_loads])
    worst = np.nan_to_num(flows / speed_ratios, nan=np.inf).argmin(axis=0)
    flow, minimum = pick(flows, worst), listed * pick(speed_ratios, worst)

    def message(row: int, status: Status) -> str:
        figures = {"flow": flow[row], "least": minimum[row]}
        if np.isnan(listed[row]):
            return Text("The catalog gives no minimum continuous flow.")
        if status == Status.UNKNOWN:
            return Text("It has no operating point.")
        if status == Status.PASS:
            return Text("It runs at {flow:flow} or more, above its minimum flow of {least:flow}.", **figures)
        return Text(
            "It runs at {flow:flow}, below its minimum flow of {least:flow}: fit a bypass, or take a smaller pump.",
            **figures,
        )

    verdict = Verdict.within("flow", flow, message, minimum=minimum)
    return verdict.warning_only().at_least(Status.FAIL, below_in_a_state).only(~np.isnan(listed) | wanted)


def temperature_rise(evaluation: Evaluation) -> Verdict | None:
    """Warns where the losses heat the liquid too much: ΔT = g·H·(1/η − 1)/c_p, over all pumps in series.

    On ordinary duties that is a fraction of a degree, so it is shown only where it warns or the application asks.
    """
    project, points, annual = evaluation.project, evaluation.states.points, evaluation.annual
    limit, heat_capacity = project.limits.max_temperature_rise, project.liquid.heat_capacity

    def rise(head: Floats, efficiency: Floats) -> Floats:
        return np.asarray(np.fmax.reduce(G * head * (1 / efficiency - 1) / (heat_capacity or np.nan)))

    value = rise(np.where(points.on_curve, points.head, np.nan) * evaluation.candidates.series, points.efficiency)
    if annual:
        value = np.fmax(value, rise(annual.steps.head, annual.steps.efficiency))
    shown = (value > limit) | project.asks_for("temperature_rise")
    if not shown.any():
        return None

    def message(row: int, status: Status) -> str:
        figures = {"rise": value[row], "limit": limit}
        if heat_capacity is None:
            return Text("Give liquid.heat_capacity to check how much the pump warms the liquid.")
        if status == Status.UNKNOWN:
            return Text("Its efficiency is not known where it runs.")
        if status == Status.PASS:
            return Text("It warms the liquid by {rise:temperature_rise}, within {limit:temperature_rise}.", **figures)
        return Text(
            "It warms the liquid by {rise:temperature_rise}, over {limit:temperature_rise}: fit a bypass.", **figures
        )

    return Verdict.within("temperature_rise", value, message, maximum=limit).warning_only().only(shown)
