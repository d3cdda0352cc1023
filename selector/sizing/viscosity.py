"""What a viscous liquid does to a centrifugal pump, by the method of ANSI/HI 9.6.7."""

import numpy as np

from ...core.arrays import Floats
from ...core.units import M3_H

WATER_LIKE = 4e-6
"""Up to 4 cSt, curves measured on water hold as they are."""
LIMIT = 40.0
"""From this B on, the method does not hold."""
MAX_VISCOSITY = 4000e-6
MAX_NQ = 58.0
"""The liquids and pumps for which the method was made."""
BEST_OVER_PEAK_FLOW = 0.84
"""Best-efficiency flow over the flow at which Q·H peaks: the median of 19 real pumps, which span 0.76 to 0.92."""
ASSUMED_SPEED = 1450.0
"""In rpm, for a pump whose speed is not published. The slower of the two usual speeds gives the larger correction."""


def parameter(viscosity: float, flow: Floats, head: Floats, speed: Floats) -> Floats:
    """The parameter B of ANSI/HI 9.6.7: B = 16.5·ν^0.5·H^0.0625/(Q^0.375·N^0.25).

    The equation takes cSt, m per stage, m³/h and rpm at the best efficiency on water. The arguments are in SI.

    >>> parameter(120e-6, np.array([110 / 3600]), np.array([77.0]), np.array([2950.0])).round(2).tolist()
    [5.52]
    """
    b: Floats = 16.5 * (viscosity * 1e6) ** 0.5 * head**0.0625 / ((flow / M3_H) ** 0.375 * speed**0.25)
    return b


def factors(b: Floats) -> tuple[Floats, Floats]:
    """The factors on flow and efficiency: C_Q = 2.71^(−0.165·(log₁₀B)^3.15) and C_η = B^(−0.0547·B^0.69).

    Both are 1 up to B = 1, and where B is unknown.

    >>> [float(factor.round(3)[0]) for factor in factors(np.array([5.52]))]
    [0.938, 0.738]
    """
    b = np.minimum(np.fmax(b, 1.0), LIMIT)
    return 2.71 ** (-0.165 * np.log10(b) ** 3.15), b ** (-0.0547 * b**0.69)


def head_factor(flow_factor: Floats, bep_fraction: Floats) -> Floats:
    """The factor on head: C_H = 1 − (1 − C_Q)·(Q/Q_BEP)^0.75, with both flows on water."""
    return np.asarray(np.maximum(1 - (1 - flow_factor) * np.nan_to_num(bep_fraction) ** 0.75, 0.0))
