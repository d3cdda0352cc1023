"""Energy over a year's duty profile, and cost over the pump's life."""

import dataclasses

import numpy as np

from ...core.arrays import Columns, Floats, pick
from ...hydraulics.installation import Economics, Load
from ...project.project import Project
from ..equipment.motors import size_motors
from ..operation.states import ROUNDING, npsh_needed
from ..sizing.fit_to_duty import with_speed
from .evaluation import Evaluation

KWH = 3.6e6
HOURS_A_YEAR = 8760.0


@dataclasses.dataclass(frozen=True)
class Steps(Columns):
    """How each load is best met; the first axis is the load. `running` is NaN where no number of pumps can meet it."""

    running: Floats
    ratio: Floats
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
    steps: Steps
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


def with_year(case: Evaluation) -> Evaluation:
    """The case with its year, and with a larger motor where a load on a drive asks for more than the duty."""
    year = _year(case)
    if year and ((need := np.fmax.reduce(year.steps.motor_need)) > case.motors.needed * (1 + 1e-6)).any():
        case = dataclasses.replace(case, motors=size_motors(case.run, case.losses, need))
        year = _year(case)
    return dataclasses.replace(case, year=year)


def _year(case: Evaluation) -> AnnualEnergy | None:
    project, lineup = case.run.project, case.run.lineup
    if not (loads := loads_of(project)):
        return None
    steps = Steps(*np.stack([_staged(case, load.flow) for load in loads], axis=1))
    energy = np.array([load.hours * 3600 for load in loads]) @ steps.input_power
    worth = project.cost.energy_price * present_worth(project.cost) if project.cost else np.nan
    return AnnualEnergy(
        loads, steps, energy, lineup.attribute("price") * lineup.parallel * lineup.series, energy / KWH * worth
    )


def present_worth(cost: Economics) -> float:
    """What 1 paid at the end of each year is worth today: (1 − (1 + i)^−n)/i.

    >>> round(1 / present_worth(Economics(0.15, years=30, discount_rate=0.06)), 6)
    0.072649
    """
    rate = cost.discount_rate
    return float((1 - (1 + rate) ** -cost.years) / rate) if rate else cost.years


def _staged(case: Evaluation, flow: float) -> Floats:
    """The fields of `Steps` for one load: of the counts that neither cavitate nor overload, the one of least power."""
    options = np.stack([_step(case, flow, count) for count in range(1, case.run.lineup.parallel.max(initial=1) + 1)], 1)
    steps, motors = Steps(*options), case.motors
    faults = (
        4 * np.isnan(steps.running) + 2 * (steps.npsh_spare < 0) + (steps.motor_need > motors.rated * motors.derating)
    )
    best = np.lexsort((steps.input_power, faults), axis=0)[0]
    return np.stack([pick(field, best) for field in options])


def _step(case: Evaluation, total_flow: float, count: int) -> Floats:
    """On the highest system curve. A drive slows down as far as it may; any head beyond the system's is throttled."""
    run, lineup, pumps, limits = case.run, case.run.lineup, case.run.pumps, case.run.project.limits
    flow, running = np.full(len(lineup), total_flow / count), np.full(len(lineup), count)
    circuit = case.circuit(running)
    if run.project.pumps.vfd:
        pumps = with_speed(pumps, run.project, flow, circuit.head(flow))[0]
    position = pumps.position(flow)
    does, least = pumps.performance(position), pumps.point(pumps.position(flow * (1 - ROUNDING)))
    possible = (count <= lineup.parallel) & (np.abs(does.flow / flow - 1) <= ROUNDING)
    possible &= least[1] >= circuit.head(least[0]) * (1 - 1e-9)
    turndown = run.sized.turndown * pumps.ratio / run.pumps.ratio
    power = does.power + case.losses * pumps.ratio / run.pumps.ratio
    step = Steps(
        running=running.astype(float),
        ratio=pumps.ratio,
        head=does.head * lineup.series,
        bep_fraction=flow / pumps.bep_flow,
        npsh_spare=circuit.npsha(flow) - npsh_needed(pumps.npshr(position)[1], limits),
        motor_need=limits.motor_ratio * power / np.minimum(turndown, 1.0),
        input_power=case.motors.input_power(power, turndown) * count * lineup.series,
    )
    return np.where(possible, [getattr(step, name) for name in Steps.__dataclass_fields__], np.nan)
