"""Formulas for the rotating parts of a vertical pump."""

import numpy as np

from ....core.arrays import Floats
from ....core.units import FOOT, HP, INCH, LBF


def bearing_loss(thrust: Floats, speed: Floats) -> Floats:
    """The power in W that the motor's thrust bearing takes: 0.0075 hp per 100 rpm per 1000 lbf of thrust.

    >>> round(float(bearing_loss(np.array(2000 * LBF), np.array(1800.0))) / HP, 3)
    0.27
    """
    return 0.0075 * HP * (speed / 100) * (thrust / (1000 * LBF))


def stretch_constants(thrust_factor: Floats, shaft: Floats, outside: Floats, wall: Floats) -> tuple[Floats, Floats]:
    """The constants of shaft and column: K = 4(Kt/As − (0.433(Af − As) − Kt)/Aw) and K′ = 4 × 0.29 × 0.433 Af/Aw.

    Kt is the thrust factor in lbf/ft; As, Af and Aw are the areas of shaft, column bore and column wall in in².
    0.433 is the psi in a foot of water, and 0.29 is Poisson's ratio of steel. The arguments are in SI.
    """
    kt = thrust_factor * FOOT / LBF
    of_shaft, bore = (np.pi / 4 * (size / INCH) ** 2 for size in (shaft, outside - 2 * wall))
    of_wall = np.pi / 4 * (outside / INCH) ** 2 - bore
    return 4 * (kt / of_shaft - (0.433 * (bore - of_shaft) - kt) / of_wall), 4 * 0.29 * 0.433 * bore / of_wall


def stretch(constants: tuple[Floats, Floats], length: float, head: Floats, specific_gravity: float) -> Floats:
    """How much more the shaft stretches than the column, in m: L(H·K + 2H·K′ − L·K′)·SG/10⁷ in, with H and L in ft."""
    k, k_column = constants
    feet, head_feet = length / FOOT, head / FOOT
    return np.asarray(INCH * feet * (head_feet * (k + 2 * k_column) - feet * k_column) * specific_gravity / 1e7)
