"""The thrust and the power that a pump puts on its shaft."""

import numpy as np

from ...core.arrays import Floats
from ...core.units import G
from .states import OperatingStates


def duty_head(states: OperatingStates) -> Floats:
    """One pump's head where it runs, or the head that it should give where it has no operating point."""
    return np.where(states.design.on_curve, states.design.head, states.duty_head)


def rotor_thrust(states: OperatingStates, head: Floats) -> Floats:
    """The rotor's axial thrust in N: F = Kt·H·SG + g·m·stages, leaving out what the catalog does not give.

    Kt is the maker's thrust factor in N/m, H the head in m, and m the rotor's mass per stage in kg.
    """
    candidates = states.candidates
    hydraulic = candidates.attribute("thrust_factor") * head * states.project.liquid.specific_gravity
    return np.asarray(
        np.nan_to_num(hydraulic) + np.nan_to_num(G * candidates.attribute("rotor_weight") * states.pumps.stages)
    )


def max_power(states: OperatingStates) -> Floats:
    """The most shaft power in W: the peak over the preferred region, or the highest operating power if that is more."""
    return np.fmax(states.peak_power, np.fmax.reduce(states.points.power))
