"""The properties of water."""

from typing import NamedTuple

from chemicals.iapws import iapws95_properties, iapws95_Psat, iapws95_rhol_sat
from chemicals.viscosity import mu_IAPWS

from ...core.units import ZERO_CELSIUS

WATER_RANGE = (ZERO_CELSIUS, ZERO_CELSIUS + 370)
"""From freezing to just below the critical point, in K."""


class Properties(NamedTuple):
    """Density in kg/m³, kinematic viscosity in m²/s and vapour pressure in Pa."""

    density: float
    viscosity: float
    vapor_pressure: float


def water(temperature: float) -> Properties:
    """Saturated liquid water from 0 to 370 °C, by IAPWS-95 and the IAPWS 2008 viscosity, as `chemicals` has them.

    >>> [float(f"{value:.4g}") for value in water(293.15)]
    [998.2, 1.003e-06, 2339.0]
    """
    density = iapws95_rhol_sat(temperature)
    return Properties(density, mu_IAPWS(temperature, density) / density, iapws95_Psat(temperature))


def water_heat_capacity(temperature: float) -> float:
    """c_p in J/(kg·K) by IAPWS-95, a bar above the boiling pressure so that the water is liquid.

    >>> round(water_heat_capacity(333.15))
    4185
    """
    return float(iapws95_properties(temperature, iapws95_Psat(temperature) + 1e5)[5])
