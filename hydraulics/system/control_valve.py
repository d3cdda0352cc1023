"""The flow coefficient that a control valve needs, and whether it chokes."""

import dataclasses
import math

import numpy as np
from fluids.control_valve import FF_critical_pressure_ratio_l

from ...core.arrays import Columns, Floats
from ...core.results import Result, known
from ...core.units import M3_H, G
from ..installation import ControlValve, Installation
from .curves import SystemCurve, valve_loss
from .flanges import discharge_pressure

KV_HEAD = 1e5 / (1000 * G)
"""The head, in m of any liquid, that a valve loses at a flow of Kv m³/h: from Δp[bar] = SG·(Q/Kv)²."""
CV_PER_KV = 1.156
CRITICAL_PRESSURE = 22.064e6
"""Water's, in Pa. That of most other liquids is lower, so they choke a little later than is said."""


@dataclasses.dataclass(frozen=True)
class ValveSetting(Result):
    """What the control valve must do at one flow. `choked` is None where the pressure before it is not known."""

    flow_m3_s: float
    loss_m: float | None
    kv: float | None
    cv: float | None
    choked: bool | None


class Throttling(Columns):
    """The head that the valve takes up at some flows, and the head at which it chokes there. NaN is not known."""

    flow: Floats
    loss: Floats
    choking_loss: Floats

    def setting(self, *at: int) -> ValveSetting:
        """Kv = Q·√(SG/Δp), in m³/h and bar, for turbulent flow. Beyond choking, more drop passes no more flow.

        >>> Throttling(np.array([0.1]), np.array([4 * KV_HEAD]), np.array([np.nan])).setting(0).kv
        180.0
        """
        flow, loss, choking = (float(each[at]) for each in (self.flow, self.loss, self.choking_loss))
        if not loss > 0:
            return ValveSetting(flow, None, None, None, None)
        useful = choking if choking < loss else loss
        kv = flow / M3_H * math.sqrt(KV_HEAD / useful) if useful > 0 else math.nan
        return ValveSetting(flow, loss, known(kv), known(CV_PER_KV * kv), loss > choking if known(choking) else None)


def throttling(project: Installation, curve: SystemCurve, flow: Floats, running: Floats, head: Floats) -> Throttling:
    """The valve behind `running` pumps that give this total flow and head: it takes up what the system does not.

    It chokes at a drop of F_L²·(p₁ − F_F·p_v), with absolute pressures and F_F = 0.96 − 0.28·√(p_v/p_c).
    """
    liquid, valve = project.liquid, project.control_valve or ControlValve()
    loss = head - curve.head(flow, running) + valve_loss(project) * (flow / project.duty.flow) ** 2
    inlet = discharge_pressure(project, curve, flow, running, head) + project.site.air_pressure
    flashing = FF_critical_pressure_ratio_l(liquid.vapor_pressure, CRITICAL_PRESSURE) * liquid.vapor_pressure
    return Throttling(
        flow + np.zeros_like(loss), loss, valve.recovery_factor**2 * (inlet - flashing) / (liquid.density * G)
    )


def throttling_at_duty(project: Installation, curve: SystemCurve) -> Throttling:
    """The valve behind pumps that just meet the duty."""
    flow, running = np.array([project.duty.flow]), np.array([float(project.pumps.parallel[0])])
    return throttling(project, curve, flow, running, curve.head(flow, running))
