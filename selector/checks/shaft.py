"""Whether the shaft and its bearing carry the thrust and the power: in a well, or wherever a maker gives limits."""

import dataclasses

import numpy as np

from ...core.text import Text, sentences
from ...hydraulics.pipes.well_column import inches
from ..evaluation.evaluation import Evaluation
from ..operation.shaft_loads import duty_head, max_power, rotor_thrust
from .verdict import Status, Verdict

_BEARING_WEIGHT = 1e-3
"""A pump that is too much only for the bearing that the project gives is the nearest of misses."""


def thrust(evaluation: Evaluation) -> Verdict:
    """At the duty, thrust is within the motor's bearing and the pump's own limit. Above them at shut-off, it warns.

    A standard bearing that is too weak also only warns, since a stronger one is a line on the motor's order.
    """
    states, assembly = evaluation.states, evaluation.assembly
    own, factor = states.candidates.attribute("max_thrust"), states.candidates.attribute("thrust_factor")
    if assembly:
        value, shut_off, bearing = assembly.thrust, assembly.shut_off_thrust, evaluation.thrust_capacity
        needs_bearing = assembly.parts.pipe.lineshaft
    else:
        value, shut_off = rotor_thrust(states, duty_head(states)), rotor_thrust(states, states.max_head)
        bearing, needs_bearing = own * np.nan, np.zeros(len(own), dtype=bool)
    limit = np.where(value > own, own, np.fmin(own, bearing))
    to_order = (value > bearing) & ~(value > own) & bool(assembly and assembly.well.motor_thrust_capacity is None)
    weighed = ~np.isnan(states.candidates.attribute("rotor_weight")) | ~states.candidates.is_type("vertical turbine")
    complete = ~np.isnan(factor) & weighed & ~(needs_bearing & np.isnan(bearing))

    def message(row: int, status: Status) -> str:
        figures = {"thrust": value[row], "shut_off": shut_off[row], "limit": limit[row]}
        if status == Status.UNKNOWN and not (weighed[row] and factor[row] >= 0):
            return Text("The catalog gives no thrust factor or no rotor weight.")
        if status == Status.UNKNOWN:
            return Text(
                "No hollow-shaft motor of this size is listed: order a bearing for {thrust:force}, and "
                "{shut_off:force} at shut-off.",
                **figures,
            )
        if limit[row] == own[row]:
            has = Text(
                "The thrust is {thrust:force} at the duty and {shut_off:force} at shut-off; the pump's limit is "
                "{limit:force}.",
                **figures,
            )
            cure = Text("Take fewer stages or another pump.")
        else:
            has = Text(
                "The thrust is {thrust:force} at the duty and {shut_off:force} at shut-off; the motor's bearing "
                "carries {limit:force}.",
                **figures,
            )
            cure = Text("Order a bearing for at least {thrust:force}, and set well.motor_thrust_capacity.", **figures)
        if to_order[row]:
            order = Text(
                "Order the motor with a high-thrust bearing for at least {thrust:force}, or {shut_off:force} if it "
                "may run against a closed valve.",
                **figures,
            )
            return sentences(has, order)
        warning = Text("Do not run it against a closed valve.")
        return sentences(has, {Status.FAIL: cure, Status.WARN: warning}.get(status))

    verdict = Verdict.within(
        "force", np.where(np.isnan(factor) & ~(value > limit), np.nan, value), message, maximum=limit, complete=complete
    )
    verdict = dataclasses.replace(
        verdict, distance=np.where(value > own, verdict.shortfall, _BEARING_WEIGHT * verdict.shortfall)
    )
    verdict = verdict.set(Status.WARN, to_order)
    return verdict.at_least(Status.WARN, shut_off > limit).only(needs_bearing | ~np.isnan(limit))


def shaft(evaluation: Evaluation) -> Verdict:
    """The lineshaft at its thrust, and the pump's own shaft, carry the most power. Slower, a shaft carries less."""
    states, assembly = evaluation.states, evaluation.assembly
    own = states.candidates.attribute("max_shaft_power") * np.minimum(states.pumps.speed_ratio, 1.0)
    value, limit, complete = max_power(states), own, states.power_known
    lineshaft = np.zeros(len(own), dtype=bool)
    if assembly:
        lineshaft = assembly.parts.pipe.lineshaft
        complete = complete & (
            ~lineshaft | (assembly.rating_listed & ~np.isnan(states.candidates.attribute("thrust_factor")))
        )
        # Of the two shafts, the one nearer to its limit is reported.
        governs = lineshaft & ~(value / own > np.nan_to_num(assembly.shaft_power / assembly.shaft_rating))
        value, limit = np.where(governs, assembly.shaft_power, value), np.where(governs, assembly.shaft_rating, own)

    def message(row: int, status: Status) -> str:
        figures = {"power": value[row], "limit": limit[row]}
        if np.isnan(value[row]):
            return Text("Its power is not published at this flow.")
        unknown = Text("Its power or thrust is not published at every flow at which it can run.")
        if assembly is None or limit[row] == own[row]:
            has = Text("It takes up to {power:power}; its shaft carries {limit:power}.", **figures)
            return sentences(
                has, {Status.FAIL: Text("Take a pump with a stronger shaft."), Status.UNKNOWN: unknown}.get(status)
            )
        size = inches(float(assembly.parts.pipe.shaft[row]))
        if status == Status.UNKNOWN and not assembly.rating_listed[row]:
            return Text(
                "A {size} shaft at this thrust is beyond the rating table; it must carry {power:power}.",
                size=size,
                **figures,
            )
        has = Text(
            "It takes up to {power:power}; the {size} shaft of {material} carries {limit:power}.",
            size=size,
            material=assembly.parts.material,
            **figures,
        )
        return sentences(
            has,
            {Status.FAIL: Text("Take a thicker shaft or a stronger material."), Status.UNKNOWN: unknown}.get(status),
        )

    verdict = Verdict.within("power", value, message, maximum=limit, complete=complete)
    return verdict.under_input_power(evaluation.power_ceiling, ~lineshaft).only(lineshaft | ~np.isnan(own))


def stretch(evaluation: Evaluation) -> Verdict | None:
    """The shaft's stretch relative to the column leaves the impellers clear, at shut-off too."""
    if (assembly := evaluation.assembly) is None:
        return None
    states, value = evaluation.states, assembly.shut_off_stretch
    limit = states.candidates.attribute("allowable_stretch")

    def message(row: int, status: Status) -> str:
        if np.isnan(value[row]):
            return Text("The thrust factor or the column's wall is not listed.")
        stretches = Text(
            "The shaft stretches {duty:size} at the duty and {shut_off:size} at shut-off.",
            duty=assembly.stretch[row],
            shut_off=value[row],
        )
        if np.isnan(limit[row]):
            return sentences(stretches, Text("The catalog gives no allowable stretch."))
        allows = Text("The bowls allow {limit:size}.", limit=limit[row])
        more = {
            Status.FAIL: Text("Take a thicker shaft."),
            Status.UNKNOWN: Text("Its curve does not start at shut-off, where it stretches more."),
        }
        return sentences(stretches, allows, more.get(status))

    return Verdict.within("size", value, message, maximum=limit, complete=states.reaches_shut_off).only(
        assembly.parts.pipe.lineshaft
    )
