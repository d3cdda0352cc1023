"""System curves: the head that an installation asks for and the NPSH that it offers, against flow."""

import dataclasses
import itertools
import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats
from ...core.units import G
from ..installation import Installation, Network, Pipe, Side
from ..pipes.friction import LossTable, loss_table
from .profile import Station, crests_above, given_points, least_pressure_head

if TYPE_CHECKING:
    from ..epanet.sweep import NetworkCurve


class Loss(NamedTuple):
    """Head that grows with the total flow or, if `per_pump`, with the flow of one pump."""

    of: Callable[[Floats], Floats]
    per_pump: bool = False


def _total(start: float, losses: tuple[Loss, ...], flow: Floats, own: Floats) -> Floats:
    heads = [loss.of(own if loss.per_pump else flow) for loss in losses]
    total = sum(heads or [0 * flow], start)
    shape = np.broadcast_shapes(flow.shape, own.shape)
    return np.asarray(total) if np.shape(total) == shape else np.broadcast_to(total, shape).copy()


def _flows(flow: ArrayLike, running: ArrayLike) -> tuple[Floats, Floats]:
    """The total flow, and one pump's share of it."""
    flow = np.asarray(flow, dtype=float)
    return flow, np.asarray(flow / np.asarray(running))


def _only(losses: tuple[Loss, ...], per_pump: bool) -> tuple[Loss, ...]:
    return tuple(loss for loss in losses if loss.per_pump == per_pump)


class Crest(NamedTuple):
    """What it takes to keep the pressure at the high points of one pipe: their lift, and the losses before them."""

    lift: float
    losses: tuple[Loss, ...]


class SystemCase(NamedTuple):
    """Which end of its ranges each part is at."""

    high_suction: bool
    high_discharge: bool
    rough_suction: bool
    rough_discharge: bool


_HIGHEST = SystemCase(False, True, True, True)
_LOWEST = SystemCase(True, False, False, False)
_WORST_NPSH = SystemCase(False, False, True, False)
_MOST_PRESSURE = SystemCase(True, True, False, True)


@dataclasses.dataclass(frozen=True, eq=False)
class SystemCurve:
    """The system at one corner of its ranges. `suction_pressure` is gauge, in Pa, at the pump's inlet at no flow.

    `lift` and `losses` are from tank to tank. At each flow the head is the most that they or any of the `crests` need.
    `flow` is the total flow, and `running` the number of pumps in parallel that share it; the two broadcast.
    """

    lift: float
    suction_pressure: float
    static_npsha: float
    losses: tuple[Loss, ...] = ()
    suction_losses: tuple[Loss, ...] = ()
    crests: tuple[Crest, ...] = ()
    corner: SystemCase = _HIGHEST

    @property
    def static_head(self) -> float:
        return max([self.lift, *(crest.lift for crest in self.crests)])

    def head(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        return self.head_at(*_flows(flow, running))

    def head_at(self, flow: Floats, own: Floats) -> Floats:
        """For a pump whose own pipes carry `own` of the total flow."""
        head = _total(self.lift, self.losses, flow, own)
        for crest in self.crests:
            head = np.maximum(head, _total(*crest, flow, own))
        return head

    def head_to_tank(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        """What the head would be without the crests."""
        return _total(self.lift, self.losses, *_flows(flow, running))

    def suction_loss(self, flow: Floats, own: Floats) -> Floats:
        return _total(0.0, self.suction_losses, flow, own)

    def npsha(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        """NaN where the project gives neither a suction level nor an NPSHa."""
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
        """Those pipes alone: what they add to the head and to NPSHa, against the flow of their pump."""
        return SystemCurve(0.0, 0.0, 0.0, _only(self.losses, per_pump=True), _only(self.suction_losses, per_pump=True))


def system_curves(project: Installation) -> tuple[SystemCurve, ...]:
    """The distinct corners of the project's ranges: the highest curve, the lowest, and the worst for NPSH.

    >>> project = Project.from_dict({"duty": {"flow": "100 m3/h", "head": "40 m", "static_head": "30 m"}})
    >>> [float(curve.head(50 / 3600)) for curve in system_curves(project)]
    [32.5]
    """
    return tuple(_curve(project, corner) for corner in _distinct(project, _HIGHEST, _LOWEST, _WORST_NPSH))


def pressure_curves(project: Installation) -> tuple[SystemCurve, ...]:
    """The corner with the most pressure in the main, which has both tanks high, unless `system_curves` has it."""
    usual = (_HIGHEST, _LOWEST, _WORST_NPSH)
    corners = _distinct(project, *usual, _MOST_PRESSURE)
    return tuple(_curve(project, corner) for corner in corners if corner not in usual)


def _distinct(project: Installation, *wanted: SystemCase) -> list[SystemCase]:
    depth = project.well.water_depth if project.well else None
    suction, discharge = project.suction, project.discharge
    varies = (
        _varies(suction.level, suction.pressure, depth),
        _varies(discharge.level, discharge.pressure),
        _ages(suction),
        _ages(discharge),
    )
    corners: dict[tuple[bool, ...], SystemCase] = {}
    for corner in wanted:
        corners.setdefault(tuple(end and matters for end, matters in zip(corner, varies, strict=True)), corner)
    return list(corners.values())


def _varies(*ranges: tuple[float, float] | None) -> bool:
    return any(ends[0] != ends[1] for ends in ranges if ends)


def _ages(side: Side) -> bool:
    return any(_varies(pipe.roughness, pipe.hazen_williams) for pipe in side.pipes)


def pipe_flow(project: Installation, pipe: Pipe) -> float:
    """What a pipe carries at the duty, with the fewest pumps running."""
    return project.duty.flow / (project.pumps.parallel[0] if pipe.per_pump else 1)


def pipe_table(project: Installation, pipe: Pipe, corner: SystemCase) -> LossTable:
    """The loss in one discharge pipe."""
    return loss_table(
        (pipe,), project.liquid, project.duty.flow, corner.rough_discharge or not _ages(project.discharge)
    )


def highest_static_head(project: Installation) -> float:
    """From tank to tank, whatever lies between them."""
    return _static_head(project, _HIGHEST)


def static_head_is_open(project: Installation) -> bool:
    """Whether a head is typed with nothing to say where the liquid goes. A well's lift to its head is known."""
    duty = project.duty
    described = project.discharge.has_surface or project.well or project.network
    return duty.head is not None and duty.static_head is None and not described


def source_head(project: Installation, high: bool) -> float:
    """The head of the liquid at rest in its suction tank or well, above the pump or the well head."""
    return _surface(project, project.suction, high) - _rest_depth(project, high)


def _surface(project: Installation, side: Side, high: bool) -> float:
    return (side.level[high] if side.level else 0.0) + side.pressure[high] / (project.liquid.density * G)


def _rest_depth(project: Installation, high: bool) -> float:
    well = project.well
    return (well.static_depth or well.water_depth)[not high] if well else 0.0


def _static_head(project: Installation, corner: SystemCase) -> float:
    if project.duty.static_head is not None:
        return project.duty.static_head
    if static_head_is_open(project):
        return 0.0
    if project.network:
        return _sweep(project.network, project).static_head
    return _surface(project, project.discharge, corner.high_discharge) - source_head(project, corner.high_suction)


def flow_limit(project: Installation) -> float:
    """The most flow that a network's valves let through, or infinity."""
    return _sweep(project.network, project).flow_limit if project.network else math.inf


def _sweep(network: Network, project: Installation) -> "NetworkCurve":
    from ..epanet.sweep import sweep

    return sweep(network, project.duty.flow)


def _pipe_losses(project: Installation, *sides: tuple[Side, bool]) -> tuple[Loss, ...]:
    """One table for the shared pipes and one for each pump's own. Each side comes with whether it is rough."""
    tables: dict[bool, LossTable] = {}
    for side, rough in sides:
        for per_pump in (False, True):
            if pipes := tuple(pipe for pipe in side.pipes if pipe.per_pump == per_pump):
                table = loss_table(pipes, project.liquid, project.duty.flow, rough or not _ages(side))
                tables[per_pump] = tables[per_pump] + table if per_pump in tables else table
    return tuple(Loss(table, per_pump) for per_pump, table in tables.items())


def _curve(project: Installation, corner: SystemCase) -> SystemCurve:
    duty, suction = project.duty, (project.suction, corner.rough_suction)
    losses = _pipe_losses(project, suction, (project.discharge, corner.rough_discharge))
    suction_losses = _pipe_losses(project, suction)
    if project.network:
        swept = _sweep(project.network, project)
        losses, suction_losses = (Loss(swept.loss),), (Loss(swept.suction_loss),)
    if project.well and (capacity := project.well.specific_capacity):
        drawdown = Loss(lambda flow: flow / capacity, per_pump=True)
        losses, suction_losses = (*losses, drawdown), (*suction_losses, drawdown)
    if duty.head is not None:
        friction = max(duty.head - _static_head(project, _HIGHEST), 0.0)
        losses = (Loss(lambda flow: friction * (flow / duty.flow) ** 2),)
    pressure, npsha = _inlet(project, corner.high_suction, suction_losses)
    lift = _static_head(project, corner)
    crests = tuple(_crests(project, corner, lift, suction_losses))
    return SystemCurve(lift, pressure, npsha, losses, suction_losses, crests, corner)


def _crests(
    project: Installation, corner: SystemCase, lift: float, suction_losses: tuple[Loss, ...]
) -> Iterator[Crest]:
    """One for each discharge pipe with a point above the tank. A pipe's fittings are spread evenly along it."""
    points = given_points(project)
    if not points:
        return
    datum = source_head(project, corner.high_suction) - least_pressure_head(project)
    if not project.discharge.pipes and points[0][1] - datum > lift:
        yield Crest(points[0][1] - datum, suction_losses)
    crests = crests_above(project, datum + lift)
    by_pipe = {number: list(within) for number, within in itertools.groupby(crests, lambda crest: crest.pipe)}
    before: dict[bool, LossTable] = {}
    for number, pipe in enumerate(project.discharge.pipes[: max(by_pipe, default=-1) + 1]):
        table = pipe_table(project, pipe, corner)
        if within := by_pipe.get(number):
            upstream = (Loss(each, per_pump) for per_pump, each in before.items())
            own = Loss(_beyond_first(within, table), pipe.per_pump)
            yield Crest(within[0].level - datum, (*suction_losses, *upstream, own))
        before[pipe.per_pump] = before[pipe.per_pump] + table if pipe.per_pump in before else table


def _beyond_first(crests: list[Station], table: LossTable) -> Callable[[Floats], Floats]:
    """The most of level + share × the pipe's loss among ever lower crests of one pipe, less the first one's level.

    As the loss grows, a crest further along takes over. Finding it by bisection keeps a long survey quick.
    """

    def overtakes(near: Station, far: Station) -> float:
        return (near.level - far.level) / max(far.share - near.share, 1e-12)

    leading, takes_over = [crests[0]], list[float]()
    for crest in crests[1:]:
        while takes_over and overtakes(leading[-1], crest) <= takes_over[-1]:
            del leading[-1], takes_over[-1]
        takes_over.append(overtakes(leading[-1], crest))
        leading.append(crest)
    drops, shares = np.array([(crests[0].level - crest.level, crest.share) for crest in leading]).T

    def head(flow: Floats) -> Floats:
        loss = table(flow)
        at = np.searchsorted(takes_over, loss)
        return np.asarray(shares[at] * loss - drops[at])

    return head


def _inlet(project: Installation, high: bool, suction_losses: tuple[Loss, ...]) -> tuple[float, float]:
    """Gauge pressure and NPSHa at the pump's inlet, at no flow."""
    weight = project.liquid.density * G
    boiling = project.liquid.vapor_pressure - project.site.air_pressure
    setting = project.well.column_length - _rest_depth(project, high) if project.well else 0.0
    has_level = project.well is not None or project.suction.level is not None
    if project.network and (level := _sweep(project.network, project).suction_level) is not None:
        setting, has_level = level, True
    pressure = (_surface(project, project.suction, high) + setting) * weight
    if project.duty.npsha is not None:
        npsha = float(_total(project.duty.npsha, suction_losses, *_flows(project.duty.flow, project.pumps.parallel[0])))
        return pressure if has_level or any(project.suction.pressure) else npsha * weight + boiling, npsha
    if has_level:
        return pressure, (pressure - boiling) / weight
    return max(pressure, boiling), math.nan
