"""The thrust and the power that a pump puts on its shaft."""

import numpy as np

from ...core.arrays import Floats
from ...core.units import G
from .states import OperatingStates


def duty_head(run: OperatingStates) -> Floats:
    """One pump's head where it runs, or the head that it should give where it has no operating point."""
    return np.where(run.design.on_curve, run.design.head, run.duty_head)


def rotor_thrust(run: OperatingStates, head: Floats) -> Floats:
    """thrust factor × head × SG + rotor weight × stages, as far as the catalog gives them."""
    lineup = run.lineup
    hydraulic = lineup.attribute("thrust_factor") * head * run.project.liquid.specific_gravity
    return np.asarray(np.nan_to_num(hydraulic) + np.nan_to_num(G * lineup.attribute("rotor_weight") * run.pumps.stages))


def most_power(run: OperatingStates) -> Floats:
    """The peak over the preferred region, or the highest operating power if that is more."""
    return np.fmax(run.peak_power, np.fmax.reduce(run.states.power))
