"""Energy over a year's duty profile, and cost over the pump's life."""

import dataclasses

import numpy as np

from ...core.arrays import Columns, Floats, pick
from ...hydraulics.installation import Economics, Load
from ...project.project import Project
from ..equipment.motors import size_motors
from ..operation.states import FLOW_TOLERANCE, npsh_needed
from ..sizing.fit_to_duty import at_duty_speed
from .evaluation import Evaluation

KWH = 3.6e6
HOURS_A_YEAR = 8760.0


@dataclasses.dataclass(frozen=True)
class LoadSteps(Columns):
    """How each load is best met; the first axis is the load. `running` is NaN where no number of pumps can meet it."""

    running: Floats
    speed_ratio: Floats
    head: Floats
    bep_fraction: Floats
    npsh_spare: Floats
    """NPSHa beyond what the pump needs with its margins."""
    motor_need: Floats
    input_power: Floats
    """Of all running pumps."""


@dataclasses.dataclass(frozen=True)
class AnnualEnergy(Columns):
    loads: tuple[Load, ...]
    steps: LoadSteps
    energy: Floats
    """J a year."""
    price: Floats
    energy_cost: Floats
    """Present value over the project's years."""

    @property
    def energy_per_volume(self) -> Floats:
        return self.energy / sum(load.flow * load.hours * 3600 for load in self.loads)

    @property
    def life_cycle(self) -> Floats:
        return self.energy_cost + np.nan_to_num(self.price)


def loads_of(project: Project) -> tuple[Load, ...]:
    """The loads at which pumps run. With costs but no profile, that is the duty flow all year."""
    if project.duty.profile:
        return tuple(load for load in project.duty.profile if load.flow > 0 and load.hours > 0)
    return (Load(project.duty.flow, HOURS_A_YEAR),) if project.cost else ()


def with_annual_energy(evaluation: Evaluation) -> Evaluation:
    """The case with its year, and with a larger motor where a load on a drive asks for more than the duty."""
    annual = _annual_energy(evaluation)
    if annual and ((need := np.fmax.reduce(annual.steps.motor_need)) > evaluation.motors.needed * (1 + 1e-6)).any():
        evaluation = dataclasses.replace(evaluation, motors=size_motors(evaluation.states, evaluation.losses, need))
        annual = _annual_energy(evaluation)
    return dataclasses.replace(evaluation, annual=annual)


def _annual_energy(evaluation: Evaluation) -> AnnualEnergy | None:
    project, candidates = evaluation.states.project, evaluation.states.candidates
    if not (loads := loads_of(project)):
        return None
    steps = LoadSteps(*np.stack([_best_count(evaluation, load.flow) for load in loads], axis=1))
    energy = np.array([load.hours * 3600 for load in loads]) @ steps.input_power
    worth = project.cost.energy_price * present_worth(project.cost) if project.cost else np.nan
    return AnnualEnergy(
        loads,
        steps,
        energy,
        candidates.attribute("price") * candidates.parallel * candidates.series,
        energy / KWH * worth,
    )


def present_worth(cost: Economics) -> float:
    """What 1 paid at the end of each year is worth today: (1 − (1 + i)^−n)/i.

    >>> round(1 / present_worth(Economics(0.15, years=30, discount_rate=0.06)), 6)
    0.072649
    """
    rate = cost.discount_rate
    return float((1 - (1 + rate) ** -cost.years) / rate) if rate else cost.years


def _best_count(evaluation: Evaluation, flow: float) -> Floats:
    """The fields of `Steps` for one load: of the counts that neither cavitate nor overload, the one of least power."""
    options = np.stack(
        [
            _step(evaluation, flow, count)
            for count in range(1, evaluation.states.candidates.parallel.max(initial=1) + 1)
        ],
        1,
    )
    steps, motors = LoadSteps(*options), evaluation.motors
    faults = (
        4 * np.isnan(steps.running) + 2 * (steps.npsh_spare < 0) + (steps.motor_need > motors.rated * motors.derating)
    )
    best = np.lexsort((steps.input_power, faults), axis=0)[0]
    return np.stack([pick(field, best) for field in options])


def _step(evaluation: Evaluation, total_flow: float, count: int) -> Floats:
    """On the highest system curve. A drive slows down as far as it may; any head beyond the system's is throttled."""
    states, candidates, pumps, limits = (
        evaluation.states,
        evaluation.states.candidates,
        evaluation.states.pumps,
        evaluation.states.project.limits,
    )
    flow, running = np.full(len(candidates), total_flow / count), np.full(len(candidates), count)
    system = evaluation.system(running)
    if states.project.pumps.vfd:
        pumps = at_duty_speed(pumps, states.project, flow, system.head(flow))[0]
    reference_flow = pumps.reference_flow(flow)
    performance, slightly_less = (
        pumps.performance(reference_flow),
        pumps.point(pumps.reference_flow(flow * (1 - FLOW_TOLERANCE))),
    )
    possible = (count <= candidates.parallel) & (np.abs(performance.flow / flow - 1) <= FLOW_TOLERANCE)
    possible &= slightly_less[1] >= system.head(slightly_less[0]) * (1 - 1e-9)
    turndown = states.sized.turndown * pumps.speed_ratio / states.pumps.speed_ratio
    power = performance.power + evaluation.losses * pumps.speed_ratio / states.pumps.speed_ratio
    step = LoadSteps(
        running=running.astype(float),
        speed_ratio=pumps.speed_ratio,
        head=performance.head * candidates.series,
        bep_fraction=flow / pumps.bep_flow,
        npsh_spare=system.npsha(flow) - npsh_needed(pumps.npshr(reference_flow)[1], limits),
        motor_need=limits.motor_ratio * power / np.minimum(turndown, 1.0),
        input_power=evaluation.motors.input_power(power, turndown) * count * candidates.series,
    )
    return np.where(possible, [getattr(step, name) for name in LoadSteps.__dataclass_fields__], np.nan)
