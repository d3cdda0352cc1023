"""What a pump's speed says about the mains frequency and the poles of its motor."""

import numpy as np

from ..core.arrays import Bools, Floats

MAX_SLIP = 0.115
"""Small induction motors run this far below synchronous speed: 2660 rpm for 3000."""


def poles(speed: Floats, frequency: Floats | float) -> Floats:
    """The most poles whose synchronous speed, 120·f/poles in rpm with f in Hz, is not below the speed."""
    return 2 * np.maximum(np.floor(60 * frequency / speed * 1.002), 1)  # 0.2 % for a speed that was rounded up


def runs_on(speed: Floats, frequency: Floats | float, max_slip: float = MAX_SLIP) -> Bools:
    """Whether an induction motor on that frequency can have that speed: its slip is 1 − n/n_synchronous."""
    slip = 1 - speed * poles(speed, frequency) / (120 * frequency)
    return (slip > -0.0021) & (slip <= max_slip)


def frequency_of(speed: Floats) -> Floats:
    """50 or 60 Hz, as the speed shows. NaN where it fits both or neither.

    >>> frequency_of(np.array([2900.0, 1750, 980, 1180, 2200])).tolist()
    [50.0, 60.0, 50.0, 60.0, nan]
    """
    fifty, sixty = runs_on(speed, 50.0), runs_on(speed, 60.0)
    return np.where(fifty == sixty, np.nan, np.where(fifty, 50.0, 60.0))


def nominal_motor_efficiency(rated_power: float) -> float:
    """The full-load efficiency of an enclosed four-pole high-efficiency motor of a rating in W, from fluids."""
    from fluids.pump import CSA_motor_efficiency

    return float(CSA_motor_efficiency(rated_power, closed=True, poles=4, high_efficiency=True))
