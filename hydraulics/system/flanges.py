"""The gauge pressures at the pumps' suction and discharge, in Pa. They include the velocity head."""

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats
from ...core.units import G
from ..installation import Installation
from .curves import SystemCurve, network_curve


def inlet_is_known(project: Installation) -> bool:
    """Whether the project says which pressure the pumps start from. A typed head is only a rise."""
    if project.suction.has_surface or project.well or project.duty.npsha is not None:
        return True
    if network := network_curve(project):
        return network.suction_level is not None
    return project.duty.head is None and project.loop is None


def suction_pressure(project: Installation, curve: SystemCurve, flow: ArrayLike, running: ArrayLike) -> Floats:
    """At a total flow that `running` pumps share. NaN where it is not known."""
    total = np.asarray(flow, dtype=float)
    lost = project.liquid.density * G * curve.suction_loss(total, np.asarray(total / np.asarray(running)))
    return np.asarray((curve.suction_pressure if inlet_is_known(project) else np.nan) - lost)


def discharge_pressure(
    project: Installation, curve: SystemCurve, flow: ArrayLike, running: ArrayLike, head: ArrayLike
) -> Floats:
    """After pumps that add this `head`, less any column's loss. In a well it is the pressure at the well head."""
    rise = np.asarray(head) - (project.well.column_length if project.well else 0.0)
    return np.asarray(suction_pressure(project, curve, flow, running) + project.liquid.density * G * rise)
