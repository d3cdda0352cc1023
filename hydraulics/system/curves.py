"""System curves: the head that an installation asks for and the NPSH that it offers, against flow."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats
from ...core.units import G
from ..installation import Installation, Pipe, Side
from ..pipes.friction import LossTable, loss_table
from .profile import Station, crests_above, given_points, minimum_pressure_head

if TYPE_CHECKING:
    from ..epanet.sweep import NetworkCurve


class Loss(NamedTuple):
    """A loss of head that grows with the total flow or, if `per_pump`, with the flow of one pump."""

    head: Callable[[Floats], Floats]
    per_pump: bool = False


def _sum_losses(start: float, losses: tuple[Loss, ...], flow: Floats, pump_flow: Floats) -> Floats:
    heads = [loss.head(pump_flow if loss.per_pump else flow) for loss in losses]
    total = sum(heads or [0 * flow], start)
    shape = np.broadcast_shapes(flow.shape, pump_flow.shape)
    return np.asarray(total) if np.shape(total) == shape else np.broadcast_to(total, shape).copy()


def _flows(flow: ArrayLike, running: ArrayLike) -> tuple[Floats, Floats]:
    """The total flow, and the flow of one pump."""
    flow = np.asarray(flow, dtype=float)
    return flow, np.asarray(flow / np.asarray(running))


def _only(losses: tuple[Loss, ...], per_pump: bool) -> tuple[Loss, ...]:
    return tuple(loss for loss in losses if loss.per_pump == per_pump)


class Crest(NamedTuple):
    """The head that keeps the high points of one pipe under pressure: their lift, and the losses before them."""

    lift: float
    losses: tuple[Loss, ...]


class SystemCase(NamedTuple):
    """One combination of the project's ranges: each tank high or low, and each side's pipes rough or smooth."""

    high_suction: bool
    high_discharge: bool
    rough_suction: bool
    rough_discharge: bool


_HIGHEST = SystemCase(False, True, True, True)
_LOWEST = SystemCase(True, False, False, False)
_WORST_NPSH = SystemCase(False, False, True, False)
_HIGHEST_PRESSURE = SystemCase(True, True, False, True)


@dataclasses.dataclass(frozen=True, eq=False)
class SystemCurve:
    """The head and the NPSHa of one system case, in m, against flow in m³/s.

    Head = lift + losses, from tank to tank, or what one of the `crests` needs if that is more.
    NPSHa = static_npsha − suction losses. `suction_pressure` is gauge, in Pa, at the pump's inlet at no flow.
    `flow` is the total flow, and `running` the number of pumps in parallel that share it; the two broadcast.
    """

    lift: float
    suction_pressure: float
    static_npsha: float
    losses: tuple[Loss, ...] = ()
    suction_losses: tuple[Loss, ...] = ()
    crests: tuple[Crest, ...] = ()
    system_case: SystemCase = _HIGHEST

    @property
    def static_head(self) -> float:
        return max([self.lift, *(crest.lift for crest in self.crests)])

    def head(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        return self.head_at(*_flows(flow, running))

    def head_at(self, flow: Floats, pump_flow: Floats) -> Floats:
        """The head for a pump whose own pipes carry `pump_flow`, out of the total `flow`."""
        head = _sum_losses(self.lift, self.losses, flow, pump_flow)
        for crest in self.crests:
            head = np.maximum(head, _sum_losses(*crest, flow, pump_flow))
        return head

    def head_to_tank(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        """What the head would be without the crests."""
        return _sum_losses(self.lift, self.losses, *_flows(flow, running))

    def suction_loss(self, flow: Floats, pump_flow: Floats) -> Floats:
        return _sum_losses(0.0, self.suction_losses, flow, pump_flow)

    def npsha(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        """The NPSH available. It is NaN where the project gives neither a suction level nor an NPSHa."""
        return np.asarray(self.static_npsha - self.suction_loss(*_flows(flow, running)))

    def common(self) -> "SystemCurve":
        """The system without the pipes that each pump in parallel has to itself."""
        return dataclasses.replace(
            self,
            losses=_only(self.losses, per_pump=False),
            suction_losses=_only(self.suction_losses, per_pump=False),
            crests=tuple(Crest(lift, _only(losses, per_pump=False)) for lift, losses in self.crests),
        )

    def branch(self) -> "SystemCurve":
        """The pipes that each pump has to itself: what they add to the head and take from NPSHa, against its flow."""
        return SystemCurve(0.0, 0.0, 0.0, _only(self.losses, per_pump=True), _only(self.suction_losses, per_pump=True))


def system_curves(project: Installation) -> tuple[SystemCurve, ...]:
    """The highest system curve, the lowest, and the worst for NPSH. Cases that are the same appear once.

    >>> from pumpsel import Project
    >>> project = Project.from_dict({"duty": {"flow": "100 m3/h", "head": "40 m", "static_head": "30 m"}})
    >>> [float(curve.head(50 / 3600)) for curve in system_curves(project)]
    [32.5]
    """
    return tuple(_curve(project, case) for case in _distinct_cases(project, _HIGHEST, _LOWEST, _WORST_NPSH))


def pressure_curves(project: Installation) -> tuple[SystemCurve, ...]:
    """The case with the most pressure in the main, which has both tanks high, unless `system_curves` has it."""
    usual = (_HIGHEST, _LOWEST, _WORST_NPSH)
    cases = _distinct_cases(project, *usual, _HIGHEST_PRESSURE)
    return tuple(_curve(project, case) for case in cases if case not in usual)


def _distinct_cases(project: Installation, *wanted: SystemCase) -> list[SystemCase]:
    depth = project.well.water_depth if project.well else None
    suction, discharge = project.suction, project.discharge
    varies = (
        _varies(suction.level, suction.pressure, depth),
        _varies(discharge.level, discharge.pressure),
        _ages(suction),
        _ages(discharge),
    )
    cases: dict[tuple[bool, ...], SystemCase] = {}
    for case in wanted:
        cases.setdefault(tuple(end and matters for end, matters in zip(case, varies, strict=True)), case)
    return list(cases.values())


def _varies(*ranges: tuple[float, float] | None) -> bool:
    return any(ends[0] != ends[1] for ends in ranges if ends)


def _ages(side: Side) -> bool:
    return any(_varies(pipe.roughness, pipe.hazen_williams) for pipe in side.pipes)


def pipe_flow(project: Installation, pipe: Pipe) -> float:
    """The flow in a pipe at the duty, with the fewest pumps running."""
    return project.duty.flow / (project.pumps.parallel[0] if pipe.per_pump else 1)


def pipe_table(project: Installation, pipe: Pipe, case: SystemCase) -> LossTable:
    """The loss in one discharge pipe."""
    rough = case.rough_discharge or not _ages(project.discharge)
    return loss_table((pipe,), project.liquid, project.duty.flow, rough)


def highest_static_head(project: Installation) -> float:
    """The highest static head from tank to tank, whatever lies between them."""
    return _static_head(project, _HIGHEST)


def static_head_is_open(project: Installation) -> bool:
    """Whether a head is typed with nothing to say where the liquid goes. A well's lift to its head is known."""
    duty = project.duty
    described = project.discharge.has_surface or project.well or project.network or project.loop
    return duty.head is not None and duty.static_head is None and not described


def source_head(project: Installation, high: bool) -> float:
    """The head of the liquid at rest in its suction tank or well, above the pump or the well head."""
    return _surface_head(project, project.suction, high) - _rest_depth(project, high)


def _surface_head(project: Installation, side: Side, high: bool) -> float:
    return (side.level[high] if side.level else 0.0) + side.pressure[high] / (project.liquid.density * G)


def _rest_depth(project: Installation, high: bool) -> float:
    well = project.well
    return (well.static_depth or well.water_depth)[not high] if well else 0.0


def _static_head(project: Installation, case: SystemCase) -> float:
    if project.duty.static_head is not None:
        return project.duty.static_head
    if static_head_is_open(project):
        return 0.0
    if network := network_curve(project):
        return network.static_head
    return _surface_head(project, project.discharge, case.high_discharge) - source_head(project, case.high_suction)


def flow_limit(project: Installation) -> float:
    """The most flow that a network's valves let through, or infinity."""
    return network.flow_limit if (network := network_curve(project)) else math.inf


def network_curve(project: Installation) -> "NetworkCurve | None":
    """The system curve of the project's EPANET model, if it has one. Only then is EPANET's code loaded."""
    if project.network is None:
        return None
    from ..epanet.sweep import sweep

    return sweep(project.network, project.duty.flow)


def valve_loss(project: Installation) -> float:
    """The head that the control valve loses at the duty flow, in m. A typed head includes it."""
    valve, duty = project.control_valve, project.duty
    if valve is None or valve.share is None:
        return (valve.loss or 0.0) if valve else 0.0
    if duty.head is not None:
        return max(duty.head - highest_static_head(project), 0.0) * valve.share / (1 + valve.share)
    others = _side_losses(project, (project.suction, True), (project.discharge, True))
    return valve.share * float(_sum_losses(0.0, others, *_flows(duty.flow, project.pumps.parallel[0])))


def _valve_losses(project: Installation) -> tuple[Loss, ...]:
    """The control valve's loss, at the opening that it has at the duty."""
    loss = valve_loss(project)
    return (Loss(functools.partial(_squared, loss / project.duty.flow**2)),) if loss else ()


def _equipment_losses(side: Side) -> tuple[Loss, ...]:
    """The equipment that is shared, and that of each pump. Each kind is summed at a flow of 1 m³/s."""
    resistances = {
        per_pump: sum(item.loss / item.at_flow**2 for item in side.equipment if item.per_pump == per_pump)
        for per_pump in (False, True)
    }
    return tuple(Loss(functools.partial(_squared, each), per_pump) for per_pump, each in resistances.items() if each)


def _squared(resistance: float, flow: Floats) -> Floats:
    return resistance * flow * flow


def _side_losses(project: Installation, *sides: tuple[Side, bool]) -> tuple[Loss, ...]:
    """The losses of pipes and equipment, shared and of each pump. Each side comes with whether it is rough."""
    tables: dict[bool, LossTable] = {}
    for side, rough in sides:
        for per_pump in (False, True):
            if pipes := tuple(pipe for pipe in side.pipes if pipe.per_pump == per_pump):
                table = loss_table(pipes, project.liquid, project.duty.flow, rough or not _ages(side))
                tables[per_pump] = tables[per_pump] + table if per_pump in tables else table
    equipment = (loss for side, _ in sides for loss in _equipment_losses(side))
    return (*(Loss(table, per_pump) for per_pump, table in tables.items()), *equipment)


def _curve(project: Installation, case: SystemCase) -> SystemCurve:
    duty, suction = project.duty, (project.suction, case.rough_suction)
    valve = _valve_losses(project)
    losses = (*_side_losses(project, suction, (project.discharge, case.rough_discharge)), *valve)
    suction_losses = _side_losses(project, suction)
    if network := network_curve(project):
        losses, suction_losses = (Loss(network.loss),), (Loss(network.suction_loss),)
    if project.well and (capacity := project.well.specific_capacity):
        drawdown = Loss(lambda flow: flow / capacity, per_pump=True)
        losses, suction_losses = (*losses, drawdown), (*suction_losses, drawdown)
    if duty.head is not None:
        friction = max(duty.head - _static_head(project, _HIGHEST), 0.0)
        losses = (Loss(lambda flow: friction * (flow / duty.flow) ** 2),)
    pressure, npsha = _inlet_at_rest(project, case.high_suction, suction_losses)
    lift = _static_head(project, case)
    crests = tuple(_crests(project, case, lift, (*suction_losses, *_equipment_losses(project.discharge), *valve)))
    return SystemCurve(lift, pressure, npsha, losses, suction_losses, crests, case)


def _crests(project: Installation, case: SystemCase, lift: float, at_pump: tuple[Loss, ...]) -> Iterator[Crest]:
    """A `Crest` for each discharge pipe with a point above the tank.

    `at_pump` are the losses before the first pipe. Fittings are spread evenly along a pipe.
    """
    points = given_points(project)
    if not points:
        return
    datum = source_head(project, case.high_suction) - minimum_pressure_head(project)
    if not project.discharge.pipes and points[0][1] - datum > lift:
        yield Crest(points[0][1] - datum, at_pump)
    crests = crests_above(project, datum + lift)
    by_pipe = {number: list(within) for number, within in itertools.groupby(crests, lambda crest: crest.pipe)}
    before: dict[bool, LossTable] = {}
    for number, pipe in enumerate(project.discharge.pipes[: max(by_pipe, default=-1) + 1]):
        table = pipe_table(project, pipe, case)
        if within := by_pipe.get(number):
            upstream = (Loss(each, per_pump) for per_pump, each in before.items())
            in_pipe = Loss(_governing_crest(within, table), pipe.per_pump)
            yield Crest(within[0].level - datum, (*at_pump, *upstream, in_pipe))
        before[pipe.per_pump] = before[pipe.per_pump] + table if pipe.per_pump in before else table


def _governing_crest(crests: list[Station], table: LossTable) -> Callable[[Floats], Floats]:
    """The head that the crests of one pipe need, above the level of the first and highest, against flow.

    Each needs its level + its fraction of the pipe's loss. As the loss grows, a lower crest further along takes
    over. The losses at which that happens are listed once, which keeps a long survey quick.
    """

    def overtakes(near: Station, far: Station) -> float:
        return (near.level - far.level) / max(far.fraction - near.fraction, 1e-12)

    leading, takes_over = [crests[0]], list[float]()
    for crest in crests[1:]:
        while takes_over and overtakes(leading[-1], crest) <= takes_over[-1]:
            del leading[-1], takes_over[-1]
        takes_over.append(overtakes(leading[-1], crest))
        leading.append(crest)
    drops, shares = np.array([(crests[0].level - crest.level, crest.fraction) for crest in leading]).T

    def head(flow: Floats) -> Floats:
        loss = table(flow)
        at = np.searchsorted(takes_over, loss)
        return np.asarray(shares[at] * loss - drops[at])

    return head


def _inlet_at_rest(project: Installation, high: bool, suction_losses: tuple[Loss, ...]) -> tuple[float, float]:
    """The gauge pressure p, in Pa, and NPSHa = (p + air pressure − vapour pressure)/ρg, in m, at no flow."""
    specific_weight = project.liquid.density * G
    boiling_gauge = project.liquid.vapor_pressure - project.site.air_pressure
    setting = project.well.column_length - _rest_depth(project, high) if project.well else 0.0
    has_level = project.well is not None or project.suction.level is not None
    if (network := network_curve(project)) and network.suction_level is not None:
        setting, has_level = network.suction_level, True
    pressure = (_surface_head(project, project.suction, high) + setting) * specific_weight
    if project.duty.npsha is not None:
        npsha = float(
            _sum_losses(project.duty.npsha, suction_losses, *_flows(project.duty.flow, project.pumps.parallel[0]))
        )
        return pressure if has_level or any(
            project.suction.pressure
        ) else npsha * specific_weight + boiling_gauge, npsha
    if has_level:
        return pressure, (pressure - boiling_gauge) / specific_weight
    return max(pressure, boiling_gauge), math.nan
