"""System curves: the head that an installation asks for and the NPSH that it offers, against flow."""

import dataclasses
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats
from ..core.units import G
from .friction import LossTable, loss_table
from .project import Network, Pipe, Project, Side

if TYPE_CHECKING:
    from .network import Sweep


class Loss(NamedTuple):
    """Head that grows with the total flow or, if `per_pump`, with the flow of one pump."""

    of: Callable[[Floats], Floats]
    per_pump: bool = False


def _total(start: float, losses: tuple[Loss, ...], flow: ArrayLike, running: ArrayLike) -> Floats:
    flow = np.asarray(flow, dtype=float)
    heads = [loss.of(flow / np.asarray(running) if loss.per_pump else flow) for loss in losses]
    total = sum(heads or [0 * flow], start)
    shape = np.broadcast_shapes(flow.shape, np.shape(running))
    return np.asarray(total) if np.shape(total) == shape else np.broadcast_to(total, shape).copy()


@dataclasses.dataclass(frozen=True, eq=False)
class SystemCurve:
    """The system at one corner of its ranges. `suction_pressure` is gauge, in Pa, at the pump's inlet at no flow.

    `flow` is the total flow, and `running` the number of pumps in parallel that share it; the two broadcast.
    """

    static_head: float
    suction_pressure: float
    static_npsha: float
    losses: tuple[Loss, ...] = ()
    suction_losses: tuple[Loss, ...] = ()

    def head(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        return _total(self.static_head, self.losses, flow, running)

    def npsha(self, flow: ArrayLike, running: ArrayLike = 1) -> Floats:
        """NaN where the project gives neither a suction level nor an NPSHa."""
        return np.asarray(-_total(-self.static_npsha, self.suction_losses, flow, running))

    def common(self) -> "SystemCurve":
        """The system without the pipes that each pump in parallel has to itself."""
        return SystemCurve(self.static_head, self.suction_pressure, self.static_npsha, *self._only(per_pump=False))

    def branch(self) -> "SystemCurve":
        """Those pipes alone: what they add to the head and to NPSHa, against the flow of their pump."""
        return SystemCurve(0.0, 0.0, 0.0, *self._only(per_pump=True))

    def _only(self, per_pump: bool) -> list[tuple[Loss, ...]]:
        both = (self.losses, self.suction_losses)
        return [tuple(loss for loss in losses if loss.per_pump == per_pump) for losses in both]


class _Corner(NamedTuple):
    """Which end of its ranges each part is at."""

    high_suction: bool
    high_discharge: bool
    rough_suction: bool
    rough_discharge: bool


_HIGHEST = _Corner(False, True, True, True)
_LOWEST = _Corner(True, False, False, False)
_WORST_NPSH = _Corner(False, False, True, False)


def system_curves(project: Project) -> tuple[SystemCurve, ...]:
    """The distinct corners of the project's ranges: the highest curve, the lowest, and the worst for NPSH.

    >>> project = Project.from_dict({"duty": {"flow": "100 m3/h", "head": "40 m", "static_head": "30 m"}})
    >>> [float(curve.head(50 / 3600)) for curve in system_curves(project)]
    [32.5]
    """
    depth = project.well.water_depth if project.well else None
    suction, discharge = project.suction, project.discharge
    varies = (
        _varies(suction.level, suction.pressure, depth),
        _varies(discharge.level, discharge.pressure),
        _ages(suction),
        _ages(discharge),
    )
    corners: dict[tuple[bool, ...], _Corner] = {}
    for corner in (_HIGHEST, _LOWEST, _WORST_NPSH):
        corners.setdefault(tuple(end and matters for end, matters in zip(corner, varies, strict=True)), corner)
    return tuple(_curve(project, corner) for corner in corners.values())


def _varies(*ranges: tuple[float, float] | None) -> bool:
    return any(ends[0] != ends[1] for ends in ranges if ends)


def _ages(side: Side) -> bool:
    return any(_varies(pipe.roughness, pipe.hazen_williams) for pipe in side.pipes)


def pipe_flow(project: Project, pipe: Pipe) -> float:
    """What a pipe carries at the duty, with the fewest pumps running."""
    return project.duty.flow / (project.pumps.parallel[0] if pipe.per_pump else 1)


def highest_static_head(project: Project) -> float:
    return _static_head(project, _HIGHEST)


def source_head(project: Project, high: bool) -> float:
    """The head of the liquid at rest in its suction tank or well, above the pump or the well head."""
    return _surface(project, project.suction, high) - _rest_depth(project, high)


def _surface(project: Project, side: Side, high: bool) -> float:
    return (side.level[high] if side.level else 0.0) + side.pressure[high] / (project.liquid.density * G)


def _rest_depth(project: Project, high: bool) -> float:
    well = project.well
    return (well.static_depth or well.water_depth)[not high] if well else 0.0


def _static_head(project: Project, corner: _Corner) -> float:
    if project.duty.static_head is not None:
        return project.duty.static_head
    if project.network:
        return _sweep(project.network, project).static_head
    return _surface(project, project.discharge, corner.high_discharge) - source_head(project, corner.high_suction)


def _sweep(network: Network, project: Project) -> "Sweep":
    from .network import sweep

    return sweep(network, project.duty.flow)


def _pipe_losses(project: Project, *sides: tuple[Side, bool]) -> tuple[Loss, ...]:
    """One table for the shared pipes and one for each pump's own. Each side comes with whether it is rough."""
    tables: dict[bool, LossTable] = {}
    for side, rough in sides:
        for per_pump in (False, True):
            if pipes := tuple(pipe for pipe in side.pipes if pipe.per_pump == per_pump):
                table = loss_table(pipes, project.liquid, project.duty.flow, rough or not _ages(side))
                tables[per_pump] = tables[per_pump] + table if per_pump in tables else table
    return tuple(Loss(table, per_pump) for per_pump, table in tables.items())


def _curve(project: Project, corner: _Corner) -> SystemCurve:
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
    return SystemCurve(_static_head(project, corner), pressure, npsha, losses, suction_losses)


def _inlet(project: Project, high: bool, suction_losses: tuple[Loss, ...]) -> tuple[float, float]:
    """Gauge pressure and NPSHa at the pump's inlet, at no flow."""
    weight = project.liquid.density * G
    boiling = project.liquid.vapor_pressure - project.site.air_pressure
    setting = project.well.column_length - _rest_depth(project, high) if project.well else 0.0
    has_level = project.well is not None or project.suction.level is not None
    if project.network and (level := _sweep(project.network, project).suction_level) is not None:
        setting, has_level = level, True
    pressure = (_surface(project, project.suction, high) + setting) * weight
    if project.duty.npsha is not None:
        npsha = float(_total(project.duty.npsha, suction_losses, project.duty.flow, project.pumps.parallel[0]))
        return pressure if has_level or any(project.suction.pressure) else npsha * weight + boiling, npsha
    if has_level:
        return pressure, (pressure - boiling) / weight
    return max(pressure, boiling), math.nan
