"""The pressure tank that keeps a pump from starting too often."""

import numpy as np

from ...core.arrays import Columns, Floats
from ...core.units import G
from ...hydraulics.installation import PressureTank
from ...hydraulics.system.flanges import discharge_pressure, inlet_is_known
from .evaluation import Evaluation

SWITCH_DIFFERENTIAL, DRIVE_DIFFERENTIAL = 1e5, 0.5e5
"""In Pa, from start to stop: with a pressure switch, and with a drive, which holds its pressure more closely."""
SWITCH_STARTS, DRIVE_STARTS = 20.0, 60.0
"""Starts in an hour: direct on line, where each heats the motor, and on a drive, which starts it softly."""
PRECHARGE = 0.9
"""As a fraction of the cut-in pressure. It leaves a little water in the tank when the pump starts."""
DRIVE_STOP_FLOW = 0.25
"""A drive follows the demand down to this fraction of its pump's flow, and cycles only below it."""


class PressureTanks(Columns):
    """The tank for each row, with gauge pressures in Pa and volumes in m³. `reach` is the pressure at shut-off."""

    cut_in: Floats
    cut_out: Floats
    precharge: Floats
    drawdown: Floats
    volume: Floats
    starts_per_hour: Floats
    reach: Floats


def size_tanks(evaluation: Evaluation, tank: PressureTank) -> PressureTanks:
    """The drawdown is Q/4z for z starts in unit time, since a pump cycles fastest at a demand of half its flow Q.

    By Boyle's law the tank gives V·(p₀/p_in − p₀/p_out) of it, with absolute pressures and the precharge p₀.
    """
    project, states, parallel = evaluation.project, evaluation.states, evaluation.candidates.parallel

    def pressure(flow: float, head: Floats) -> Floats:
        if inlet_is_known(project):
            return discharge_pressure(project, evaluation.curves[0], flow, parallel, head)
        return project.liquid.density * G * head

    on_drive, flow, air = states.sized.on_drive, project.duty.flow, project.site.air_pressure
    at_duty = pressure(flow, evaluation.outlet_head(flow / parallel, states.in_series(evaluation.duty_head)))
    cut_in = np.where(at_duty > 0, at_duty, np.nan) if tank.cut_in is None else np.full(len(parallel), tank.cut_in)
    cut_out = cut_in + (tank.differential or np.where(on_drive, DRIVE_DIFFERENTIAL, SWITCH_DIFFERENTIAL))
    precharge = PRECHARGE * cut_in if tank.precharge is None else np.minimum(tank.precharge, cut_in)
    cycled = np.where(states.design.on_curve, states.design.flow, np.nan) * np.where(on_drive, DRIVE_STOP_FLOW, 1.0)
    starts = np.where(on_drive, tank.starts_per_hour or DRIVE_STARTS, tank.starts_per_hour or SWITCH_STARTS)
    drawdown = cycled * 3600 / (4 * starts)
    volume = drawdown / ((precharge + air) * (1 / (cut_in + air) - 1 / (cut_out + air)))
    # A drive may be limited to the duty's speed for its motor's sake, so no more is counted on.
    reach = pressure(0.0, states.in_series(states.max_head * np.minimum(states.sized.turndown, 1.0) ** 2))
    return PressureTanks(cut_in, cut_out, precharge, drawdown, volume, starts, reach)
