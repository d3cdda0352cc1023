"""Whether the pump and its motor stay within their ratings."""

import numpy as np

from ...core.arrays import Bools
from ...core.text import Text, sentences
from ...core.units import TEST_WATER_DENSITY, G
from ..equipment.motors import motor_label
from ..evaluation.evaluation import Evaluation
from .verdict import Status, Verdict

HARDER_DUTY = 1.05
"""A liquid this much denser than water, or a motor derated by as much, uses up a fitted motor's reserve."""
MAX_KW_PER_VOLT = 1.5
"""About 1000 A, or 600 kW at 400 V. Larger motors are built for a higher voltage."""


def is_hard_on_motor(evaluation: Evaluation) -> Bools:
    """Whether the liquid or the site asks more of a motor than cold water at sea level does."""
    pumps = evaluation.pumps
    load = pumps.liquid.density / TEST_WATER_DENSITY / evaluation.motors.derating
    return ~(load <= HARDER_DUTY) | pumps.viscous


def motor(evaluation: Evaluation) -> Verdict:
    """The derated motor covers the peak power that `motor_basis` names, and the operating power with a margin."""
    motors, states = evaluation.motors, evaluation.states
    output, density = motors.output, states.project.liquid.density
    # With no power curve, a fitted motor still fails if the power that reaches the liquid is too much for it.
    hydraulic = density * G * states.design.flow * states.design.head
    by_liquid = np.isnan(motors.needed) & (hydraulic > output)
    drawn = ~np.isnan(evaluation.electrical[1])
    top_speed = states.pumps.speed * np.sqrt(output / motors.needed)
    harder, voltage = is_hard_on_motor(evaluation), states.project.site.voltage
    too_large = motors.rated > 1e3 * MAX_KW_PER_VOLT * (voltage or np.inf)

    def message(row: int, status: Status) -> str:
        figures = {"needed": motors.needed[row], "output": output[row], "derating": motors.derating[row]}
        if np.isnan(motors.derating[row]):
            return Text("The site is higher or hotter than the derating table goes: ask a motor maker.")
        if by_liquid[row]:
            return Text(
                "The liquid alone takes {power:power}, and its motor gives {output:power}.",
                power=hydraulic[row],
                **figures,
            )
        if np.isnan(states.design.flow[row]):
            return Text("It has no operating point.")
        if np.isnan(motors.needed[row]):
            risk = Text("Its motor was sized for cold water at sea level, and this duty is harder: ask the maker.")
            return sentences(
                Text("Its shaft power is not published at this flow.")
                if drawn[row]
                else Text("Its power is not published at this flow."),
                risk if harder[row] and motors.fitted[row] else None,
            )
        if np.isnan(output[row]):
            return Text("Needs {needed:power}, beyond the largest listed motor.", **figures)
        figures["size"] = motor_label(float(motors.rated[row]), bool(motors.nema[row]), bool(motors.fitted[row]))
        if motors.derating[row] < 1:
            has = Text("Needs {needed:power}; {size} derated to {derating:percent} gives {output:power}.", **figures)
        else:
            has = Text("Needs {needed:power}; the motor gives {output:power}.", **figures)
        if (factor := motors.service_factor[row]) != 1:
            has = sentences(has, Text("That includes its service factor of {factor:g}.", factor=factor))
        if states.project.limits.motor_basis == "curve" and status == Status.PASS:
            has = sentences(has, Text("It covers the whole published curve."))
        if status == Status.FAIL:
            return sentences(has, Text("Ask the maker for a larger motor."))
        fastest = max(top_speed[row], _fastest_load(evaluation, row))
        limited = motors.on_drive[row] and fastest < states.pumps.speed[row] / states.sized.turndown[row]
        return sentences(
            has,
            Text("Limit the drive to {speed:speed}; it must not run on the mains.", speed=fastest) if limited else None,
            Text("Its power is not published at every flow at which it can run.") if status == Status.UNKNOWN else None,
            Text("So large a motor needs more than {voltage:voltage}.", voltage=voltage) if too_large[row] else None,
        )

    value = np.where(by_liquid, hydraulic, motors.needed)
    verdict = Verdict.within("power", value, message, maximum=output, complete=states.power_known)
    ceiling = states.project.limits.motor_ratio * evaluation.power_ceiling / np.minimum(states.sized.turndown, 1.0)
    return verdict.under_input_power(ceiling, ~too_large).at_least(Status.WARN, too_large)


def _fastest_load(evaluation: Evaluation, row: int) -> float:
    speed_ratio = np.fmax.reduce(evaluation.annual.steps.speed_ratio[:, row], initial=0.0) if evaluation.annual else 0.0
    return float(speed_ratio * evaluation.candidates.published_speed[row])


def pressure(evaluation: Evaluation) -> Verdict:
    """The pressure at shut-off is within the casing's rating: p = p_suction + ρ·g·H, in Pa, with H of all stages."""
    states = evaluation.states
    value = states.suction_pressure + states.project.liquid.density * G * states.in_series(states.max_head)
    rating = states.candidates.attribute("max_pressure")

    def message(row: int, status: Status) -> str:
        figures = {"pressure": value[row], "rating": rating[row]}
        if status == Status.FAIL:
            return Text(
                "{pressure:pressure} at shut-off is over its rating of {rating:pressure}: ask for a stronger casing.",
                **figures,
            )
        if status == Status.PASS:
            return Text("{pressure:pressure} at shut-off, within its rating of {rating:pressure}.", **figures)
        if np.isnan(rating[row]):
            return Text("The catalog gives no pressure rating; it must hold at least {pressure:pressure}.", **figures)
        return Text(
            "Its shut-off head is not published: at least {pressure:pressure}, rated {rating:pressure}.", **figures
        )

    return Verdict.within("pressure", value, message, maximum=rating, complete=states.reaches_shut_off)


def temperature(evaluation: Evaluation) -> Verdict:
    """The liquid is no hotter than the model's limit."""
    liquid, limit = (evaluation.project.liquid.temperature, evaluation.candidates.attribute("max_temperature"))

    def message(row: int, status: Status) -> str:
        if status == Status.UNKNOWN:
            return Text("The catalog gives no temperature limit.")
        if status == Status.FAIL:
            return Text(
                "{liquid:temperature} is over its limit of {limit:temperature}.", liquid=liquid, limit=limit[row]
            )
        return Text("{liquid:temperature}, within its limit of {limit:temperature}.", liquid=liquid, limit=limit[row])

    return Verdict.within("temperature", np.full(len(limit), liquid), message, maximum=limit)


def solids(evaluation: Evaluation) -> Verdict | None:
    """The model's free passage takes the solids, and the ball of `limits.free_passage`."""
    particles, passage = evaluation.project.liquid.solids, evaluation.candidates.attribute("max_solid")
    size = max(particles.size if particles else 0.0, evaluation.project.limits.free_passage or 0.0)
    if not size:
        return None

    def message(row: int, status: Status) -> str:
        figures = {"size": size, "passage": passage[row]}
        if status == Status.UNKNOWN:
            return Text("The catalog gives no free passage.")
        if size == evaluation.project.limits.free_passage:
            return Text("Its free passage is {passage:size}, and must be {size:size} or more.", **figures)
        if status == Status.FAIL:
            return Text(
                "Solids of {size:size} are over its free passage of {passage:size}: screen them out.", **figures
            )
        return Text("Solids of {size:size}, within its free passage of {passage:size}.", **figures)

    return Verdict.within("size", np.full(len(passage), size), message, maximum=passage)
