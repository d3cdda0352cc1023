"""A system's figures at its duty: the heads, the loss in each pipe, the NPSH balance and the curve."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ..core.arguments import public
from ..core.notebook import Tabular
from ..core.results import HIDDEN, Result, known
from ..core.units import G
from .installation import Equipment, Installation, Pipe
from .pipes.friction import friction_factor, pipe_losses, reynolds
from .pipes.well_column import fixed_column_loss
from .system.control_valve import ValveSetting, throttling_at_duty
from .system.curves import SystemCurve, flow_limit, pipe_flow, system_curves
from .system.duty_warnings import system_warnings

_CURVE_FLOW_RATIOS = np.arange(16) / 10


@dataclasses.dataclass(frozen=True)
class Duty(Result):
    """Over the project's ranges, `head_m` and `static_head_m` are the highest and `npsha_m` the lowest.

    Pumps are sized for the rated point, which is the duty with its margins.
    """

    flow_m3_s: float
    head_m: float
    min_head_m: float
    static_head_m: float
    npsha_m: float | None
    rated_flow_m3_s: float
    rated_head_m: float
    application: str | None


@dataclasses.dataclass(frozen=True)
class PipeLoss(Result):
    """One pipe at the duty, at its roughest. `k` includes the named fittings."""

    side: str
    name: str
    per_pump: bool
    length_m: float
    diameter_m: float
    roughness_m: float | None
    flow_m3_s: float
    velocity_m_s: float
    reynolds: float
    friction_factor: float | None
    k: float
    friction_loss_m: float
    fittings_loss_m: float
    loss_m: float


@dataclasses.dataclass(frozen=True)
class EquipmentLoss(Result):
    """One piece of equipment at the duty."""

    side: str
    name: str
    per_pump: bool
    flow_m3_s: float
    loss_m: float
    loss_pa: float


@dataclasses.dataclass(frozen=True)
class SystemPoint(Result):
    flow_m3_s: float
    head_m: float
    min_head_m: float
    npsha_m: float | None


@dataclasses.dataclass(frozen=True)
class NpshBalance(Result):
    """NPSHa = surface − vapour + level − loss, in metres of the liquid, at the duty flow and the worst level."""

    surface_m: float
    vapor_m: float
    level_m: float
    loss_m: float


@dataclasses.dataclass(frozen=True)
class SystemReport(Result, Tabular):
    """What `system` returns: the `duty`, the loss in each of the `pipes`, the system `curve` and `warnings`.

    Figures are in SI, as their names say, and None is not known. `npsh` is None unless NPSHa was computed from a level.

    >>> import pumpsel
    >>> project = pumpsel.Project.from_dict({"duty": {"flow": "360 m3/h", "head": "60 m"}})
    >>> round(pumpsel.system(project).duty.flow_m3_s, 6)
    0.1
    """

    duty: Duty
    pipes: tuple[PipeLoss, ...]
    curve: tuple[SystemPoint, ...]
    warnings: tuple[str, ...]
    npsh: NpshBalance | None = dataclasses.field(metadata=HIDDEN)
    project: Installation = dataclasses.field(metadata=HIDDEN, repr=False)
    equipment: tuple[EquipmentLoss, ...] = ()
    control_valve: ValveSetting | None = None


@public
def system(project: Installation) -> SystemReport:
    """The system curve of a `project`, the loss in each pipe and NPSH available, in SI. It needs no catalog.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/acid-water.toml")
    >>> pumpsel.system(project).duty.static_head_m  # from 1 m below the pump to 21 m above it
    22.0
    """
    curves = system_curves(project)
    sides = {"suction": project.suction, "discharge": project.discharge}
    pipes = tuple(_pipe_loss(project, name, pipe) for name, side in sides.items() for pipe in side.pipes)
    flows = _CURVE_FLOW_RATIOS * project.duty.flow
    points = tuple(_point(project, curves, flow) for flow in flows[flows <= flow_limit(project)].tolist())
    equipment = tuple(_equipment_loss(project, name, item) for name, side in sides.items() for item in side.equipment)
    losses: tuple[PipeLoss | EquipmentLoss, ...] = (*pipes, *equipment)
    balance = _npsh_balance(project, sum(each.loss_m for each in losses if each.side == "suction"))
    valve = throttling_at_duty(project, curves[0]).setting(0) if project.control_valve else None
    duty, warnings = duty_of(project, curves), system_warnings(project)
    return SystemReport(duty, pipes, points, warnings, balance, project, equipment, valve)


def duty_of(project: Installation, curves: Sequence[SystemCurve]) -> Duty:
    """The duty on the project's system curves, with the fewest pumps in parallel that it allows."""
    duty = project.duty
    point = _point(project, curves, duty.flow)
    rated = _point(project, curves, duty.rated_flow) if duty.flow_margin else point
    heads = point.head_m, point.min_head_m, curves[0].static_head
    rated_head, application = rated.head_m * (1 + duty.head_margin), project.application
    return Duty(
        duty.flow, *heads, point.npsha_m, duty.rated_flow, rated_head, application.name if application else None
    )


def _point(project: Installation, curves: Sequence[SystemCurve], flow: float) -> SystemPoint:
    running = project.pumps.parallel[0]
    heads = [float(curve.head(flow, running)) + fixed_column_loss(project.well, flow / running) for curve in curves]
    return SystemPoint(flow, max(heads), min(heads), known(min(float(curve.npsha(flow, running)) for curve in curves)))


def _pipe_loss(project: Installation, side: str, pipe: Pipe) -> PipeLoss:
    liquid, flow = project.liquid, np.array([pipe_flow(project, pipe)])
    wall, fittings = (loss.item() for loss in pipe_losses(pipe, liquid, flow, rough=True))
    number = reynolds(pipe, liquid, flow).item()
    return PipeLoss(
        side=side,
        name=pipe.label,
        per_pump=pipe.per_pump,
        length_m=pipe.length,
        diameter_m=pipe.diameter,
        roughness_m=pipe.roughness[1] if pipe.roughness else None,
        flow_m3_s=flow.item(),
        velocity_m_s=flow.item() / pipe.area,
        reynolds=number,
        friction_factor=friction_factor(pipe, liquid, flow, rough=True).item() if pipe.length else None,
        k=pipe.k + pipe.k_laminar / number,
        friction_loss_m=wall,
        fittings_loss_m=fittings,
        loss_m=wall + fittings,
    )


def _equipment_loss(project: Installation, side: str, item: Equipment) -> EquipmentLoss:
    flow = project.duty.flow / (project.pumps.parallel[0] if item.per_pump else 1)
    loss = float(item.head(np.array(flow)))
    return EquipmentLoss(side, item.label, item.per_pump, flow, loss, loss * project.liquid.density * G)


def _npsh_balance(project: Installation, loss: float) -> NpshBalance | None:
    well, suction = project.well, project.suction
    level = well.column_length - well.water_depth[1] if well else suction.level[0] if suction.level else None
    if level is None or project.duty.npsha is not None:
        return None
    specific_weight = project.liquid.density * G
    surface = project.site.air_pressure + suction.pressure[0]
    return NpshBalance(surface / specific_weight, project.liquid.vapor_pressure / specific_weight, level, loss)
