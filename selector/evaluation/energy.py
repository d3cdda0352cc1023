"""Energy over a year's duty profile, and cost over the pump's life."""

import dataclasses

import numpy as np

from ...core.arrays import Columns, Floats, pick
from ...hydraulics.installation import HOURS_A_YEAR, Economics, Load
from ...project.project import Project
from ..equipment.motors import Motors, with_motor_margin
from ..operation.states import FLOW_TOLERANCE, OperatingStates, npsh_needed
from ..operation.system_per_pump import SystemPerPump
from ..sizing.fit_to_duty import at_duty_speed

KWH = 3.6e6
_SET_HEAD_TOLERANCE = 2 * FLOW_TOLERANCE
"""A pump that just meets the duty flow may be short of the duty's head by this fraction."""


class LoadSteps(Columns):
    """How each load is best met; the first axis is the load. `running` is NaN where no number of pumps can meet it."""

    running: Floats
    speed_ratio: Floats
    head: Floats
    bep_fraction: Floats
    efficiency: Floats
    npsh_spare: Floats
    """NPSHa beyond what the pump needs with its margins."""
    motor_need: Floats
    input_power: Floats
    """Of all running pumps."""


class AnnualEnergy(Columns):
    loads: tuple[Load, ...]
    steps: LoadSteps
    energy: Floats
    """J a year."""
    price: Floats
    energy_cost: Floats
    installation: Floats
    maintenance: Floats
    """Like `energy_cost`, a present value over the project's years. The others are for all installed pumps."""

    @property
    def energy_per_volume(self) -> Floats:
        return self.energy / sum(load.flow * load.hours * 3600 for load in self.loads)

    @property
    def life_cycle(self) -> Floats:
        return self.energy_cost + np.nan_to_num(self.price) + self.installation + self.maintenance


def loads_of(project: Project) -> tuple[Load, ...]:
    """The loads at which pumps run. With costs but no profile, that is the duty flow all year."""
    if project.duty.profile:
        return tuple(load for load in project.duty.profile if load.flow > 0 and load.hours > 0)
    return (Load(project.duty.flow, HOURS_A_YEAR),) if project.cost else ()


def annual_energy(states: OperatingStates, system: SystemPerPump, motors: Motors, losses: Floats) -> AnnualEnergy:
    """A year's energy in J, E = Σ P·t over the loads, and its cost. `losses` lie between motor and pump, in W."""
    project, candidates, loads = states.project, states.candidates, loads_of(states.project)
    counts = range(1, candidates.parallel.max(initial=1) + 1)
    best = [
        _best_count(np.stack([_step(states, system, motors, losses, load.flow, n) for n in counts], axis=1), motors)
        for load in loads
    ]
    steps = LoadSteps(*np.stack(best, axis=1))
    energy = np.array([load.hours * 3600 for load in loads]) @ steps.input_power
    cost = project.cost or Economics(np.nan, installation=np.nan, maintenance=np.nan)
    worth, installed = present_worth(cost), candidates.parallel * candidates.series + project.pumps.standby
    costs = (
        energy / KWH * cost.energy_price * worth,
        cost.installation * installed,
        cost.maintenance * worth * installed,
    )
    return AnnualEnergy(loads, steps, energy, candidates.attribute("price") * installed, *costs)


def present_worth(cost: Economics) -> float:
    """What 1 paid at the end of each year is worth today: (1 − (1 + i)^−n)/i, over n years at the discount rate i.

    >>> round(1 / present_worth(Economics(0.15, years=30, discount_rate=0.06)), 6)
    0.072649
    """
    rate = cost.discount_rate
    return float((1 - (1 + rate) ** -cost.years) / rate) if rate else cost.years


def _best_count(options: Floats, motors: Motors) -> Floats:
    """Of the `_step` for each count of pumps, the one of least power that neither cavitates nor overloads."""
    steps = LoadSteps(*options)
    overloads = steps.motor_need > motors.output
    best = np.lexsort((steps.input_power, overloads, steps.npsh_spare < 0, np.isnan(steps.running)), axis=0)[0]
    return np.stack([pick(field, best) for field in options])


def _step(
    states: OperatingStates, system: SystemPerPump, motors: Motors, losses: Floats, total_flow: float, count: int
) -> Floats:
    """The fields of `LoadSteps` for `count` pumps on one load.

    A drive slows down to the system curve, or to the head that its control holds. Any spare head is throttled.
    """
    candidates, pumps, project = states.candidates, states.pumps, states.project
    flow, running = np.full(len(candidates), total_flow / count), np.full(len(candidates), count)
    set_head = np.full(len(candidates), np.nan)
    if project.pumps.vfd and project.pumps.controls_pressure:
        duty_head = system.head(project.duty.flow / candidates.parallel) * candidates.series
        set_head = project.pumps.set_head(duty_head, total_flow / project.duty.flow) / candidates.series
    system = dataclasses.replace(system, running=running)
    if project.pumps.vfd:
        pumps = at_duty_speed(pumps, project, flow, np.fmax(system.head(flow), set_head))[0]
    reference_flow = pumps.reference_flow(flow)
    performance = pumps.performance(reference_flow)
    min_flow, head_at_min_flow = pumps.point_at_flow(flow * (1 - FLOW_TOLERANCE))
    possible = (count <= candidates.parallel) & (np.abs(performance.flow / flow - 1) <= FLOW_TOLERANCE)
    possible &= head_at_min_flow >= np.fmax(system.head(min_flow) * (1 - 1e-9), set_head * (1 - _SET_HEAD_TOLERANCE))
    turndown = states.sized.turndown * pumps.speed_ratio / states.pumps.speed_ratio
    losses = losses * pumps.speed_ratio / states.pumps.speed_ratio
    power, published = performance.power + losses, pumps.electrical(reference_flow)[1] + losses
    step = LoadSteps(
        running=running.astype(float),
        speed_ratio=pumps.speed_ratio,
        head=performance.head * candidates.series,
        bep_fraction=flow / pumps.bep_flow,
        efficiency=performance.efficiency,
        npsh_spare=system.npsha(flow) - npsh_needed(pumps.npshr(reference_flow)[1], project.limits),
        motor_need=with_motor_margin(power / np.minimum(turndown, 1.0), project.limits),
        input_power=motors.input_power(power, turndown, published) * count * candidates.series,
    )
    return np.where(possible, [getattr(step, name) for name in LoadSteps.__dataclass_fields__], np.nan)
