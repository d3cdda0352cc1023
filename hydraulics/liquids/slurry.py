"""Settling slurries: friction in pipes, the deposition velocity, and what solids cost a pump."""

import math

import numpy as np
from fluids.drag import v_terminal

from ...core.arrays import Floats
from ...core.units import G
from ..installation import Liquid

FINES = 0.15e-3
"""Solids smaller than this, in m, stay suspended and thicken the liquid."""
DEPOSITION_MARGIN = 1.1
"""A line is designed to run at least 10 % above its deposition velocity."""
MIN_HEAD_RATIO = 0.5
"""Solids that would cost a pump more than half of its head are beyond what `head_ratio` covers."""


def viscosity(liquid: Liquid) -> float:
    """The kinematic viscosity in pipes. Fines, under 0.15 mm, raise the dynamic one by 1 + 2.5 Cv (Einstein)."""
    solids = liquid.solids
    if solids is None or solids.size >= FINES:
        return liquid.viscosity
    return liquid.viscosity * (1 + 2.5 * solids.volume_fraction) * liquid.carrier_density / liquid.density


def drag_coefficient(liquid: Liquid) -> float:
    """The drag coefficient of a falling grain: C_D = 4 g d (s − 1)/(3 w²), with a sphere's velocity w from `fluids`."""
    solids, carrier = liquid.solids, liquid.carrier_density
    assert solids is not None
    try:
        fall = v_terminal(solids.size, solids.density, carrier, liquid.viscosity * carrier)
    except Exception:  # its solver gives up for boulders near the drag crisis, where Newton's law is close enough
        return 0.44
    return max(float(4 * G * solids.size * (solids.density / carrier - 1) / (3 * fall**2)), 0.4)


def durand(velocity: Floats, bore: float, fraction: float, density_ratio: float, drag: float) -> Floats:
    """The slurry's gradient over the clear liquid's, both in metres of that liquid. SI.

    Durand's formula for any density ratio s: iₘ/i = 1 + 106 Cv (s − 1) (g D/(V² √C_D))^1.5. It is for level pipe
    with no bed, and for sand to pebbles; the data scatter widely about it.

    >>> round(0.03440 * float(durand(np.array(3.0), 0.2, 0.1, 2.65, 1.5)), 4)
    0.0796
    """
    return 1 + 106 * fraction * (density_ratio - 1) * (G * bore / (velocity**2 * math.sqrt(drag))) ** 1.5


def friction_ratio(liquid: Liquid, bore: float, velocity: Floats) -> Floats:
    """A slurry's wall loss, in m of the mixture, over the clear liquid's. It is Durand's, but never less than 1."""
    solids, carrier = liquid.solids, liquid.carrier_density
    if solids is None or solids.density <= carrier:
        return np.ones_like(velocity)
    ratio = durand(velocity, bore, solids.volume_fraction, solids.density / carrier, drag_coefficient(liquid))
    return np.maximum(ratio * carrier / liquid.density, 1.0)


def deposition_velocity(liquid: Liquid, bore: float) -> float:
    """The velocity, in m/s, below which solids form a bed in a level pipe.

    Durand's V = F_L √(2 g D (s − 1)), with Schiller and Herbich's F_L = 1.3 Cv^0.125 (1 − e^(−6.9 d)), d in mm.

    >>> from ..installation import Solids
    >>> round(deposition_velocity(Liquid("", 293, 1165, 1e-6, 2339, solids=Solids(0.5e-3, 2650, 0.1)), 0.2), 2)
    2.4
    """
    solids = liquid.solids
    if solids is None or solids.density <= liquid.carrier_density:
        return 0.0
    limit = 1.3 * math.pow(solids.volume_fraction, 0.125) * (1 - math.exp(-6900 * solids.size))
    return limit * math.sqrt(2 * G * bore * (solids.density / liquid.carrier_density - 1))


def head_ratio(liquid: Liquid) -> float:
    """The fraction of its head on water, and of its efficiency, that a pump keeps on a settling slurry.

    The Warman correlation: HR = 1 − 0.000385 (S − S_f)(1 + 4/S) C_w ln(d/0.0227), with the specific gravities S of
    the solids and S_f of the carrier, C_w in percent by mass and d, the median size, in mm.

    >>> from ..installation import Solids
    >>> round(head_ratio(Liquid("", 293, 1165, 1e-6, 2339, solids=Solids(0.5e-3, 2650, 0.1))), 3)
    0.888
    """
    solids = liquid.solids
    if solids is None:
        return 1.0
    by_mass = 100 * solids.volume_fraction * solids.density / liquid.density
    heavier = max(solids.density - liquid.carrier_density, 0.0) / 1000
    return 1 - 0.000385 * heavier * (1 + 4000 / solids.density) * by_mass * max(math.log(solids.size / 22.7e-6), 0.0)
