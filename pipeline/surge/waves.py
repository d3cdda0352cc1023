"""The speed of pressure waves in a pipe."""

import math
from typing import NamedTuple

from chemicals.iapws import iapws95_properties

from ...core.text import Text
from ...core.units import ZERO_CELSIUS, G
from ...hydraulics.installation import Liquid, Pipe
from ...hydraulics.liquids.water import WATER_RANGE, water
from ...hydraulics.pipes.materials import MATERIALS

THIN_WALL = 25
"""From this ratio of bore to wall, a pipe is thin-walled."""


class Wall(NamedTuple):
    """`restraint` is the factor k for how the pipe is held along its axis."""

    bore: float
    thickness: float
    modulus: float
    restraint: float


def wave_speed(bulk_modulus: float, density: float, wall: Wall | None) -> float:
    """The speed of a pressure wave, in m/s, in a liquid free of gas. With no wall, the pipe is rigid.

    a = 1/√(ρ(1/K + k·D/(E·e))), with the moduli K of the liquid and E of the wall in Pa, and D and e in m.

    >>> round(wave_speed(2.03e9, 1000, Wall(0.813, 0.00476, 205.9e9, 1.0)), 1)
    869.7
    """
    give = wall.restraint * wall.bore / (wall.modulus * wall.thickness) if wall else 0.0
    return 1 / math.sqrt(density * (1 / bulk_modulus + give))


def restraint_factor(bore: float, thickness: float, poisson: float) -> float:
    """The factor k in `wave_speed` for a pipe that is anchored throughout.

    k = 1 − ν² for a thin wall, and (2e/D)(1 + ν) + (1 − ν²)·D/(D + e) for a thick one. ν is Poisson's ratio.

    >>> round(restraint_factor(0.09, 0.01, 0.45), 3)
    1.04
    """
    if bore >= THIN_WALL * thickness:
        return 1 - poisson**2
    return 2 * thickness / bore * (1 + poisson) + (1 - poisson**2) * bore / (bore + thickness)


def joukowsky(speed: float, velocity: float) -> float:
    """Joukowsky's change of head, ΔH = a·V/g, in m, when a flow at V m/s is stopped within 2L/a.

    >>> round(joukowsky(915, 3.27), 1)
    305.1
    """
    return speed * velocity / G


def bulk_modulus(liquid: Liquid, notes: list[str]) -> float:
    """The bulk modulus in Pa: the liquid's, or water's ρc² by IAPWS-95. Solids take up volume and do not give."""
    modulus = liquid.bulk_modulus
    if modulus is None:
        temperature = min(max(liquid.temperature, ZERO_CELSIUS + 0.1), WATER_RANGE[1])
        density, _, vapor = water(temperature)
        modulus = density * iapws95_properties(temperature, max(1.05 * vapor, 101325.0))[6] ** 2
        if abs(liquid.carrier_density / density - 1) > 0.01:
            notes.append(Text("The wave speed is estimated with water's bulk modulus. Give liquid.bulk_modulus."))
    return modulus / (1 - liquid.solids.volume_fraction) if liquid.solids else modulus


def pipe_wave_speed(pipe: Pipe, modulus: float, density: float, notes: list[str]) -> float:
    """The wave speed in a pipe. What is not known of it is taken at its stiffest, which gives the highest surge."""
    if pipe.wave_speed:
        return pipe.wave_speed
    if pipe.wall is None:
        note = "The wave speed in {pipe} is an upper bound, for a rigid pipe. Give its wall and material."
        notes.append(Text(note, pipe=pipe.label))
        return wave_speed(modulus, density, None)
    if pipe.material not in MATERIALS:
        note = "The wave speed in {pipe} is an upper bound, for steel. Give its material or wave_speed."
        notes.append(Text(note, pipe=pipe.label))
    material = MATERIALS.get(pipe.material or "", MATERIALS["steel"])
    restraint = restraint_factor(pipe.diameter, pipe.wall, material.poisson)
    return wave_speed(modulus, density, Wall(pipe.diameter, pipe.wall, material.modulus, restraint))
