"""Amounts whose SI value depends on the liquid or the site: heads, mass flows and pressures."""

from ..core.errors import InputError
from ..core.quantities import Amount
from ..core.text import Text
from ..core.units import G
from ..hydraulics.installation import Liquid, Site
from .document import Tables
from .keys import SECTIONS
from .values import check_bounds

MAX_PRESSURE = 2e8
"""In Pa. A tank or pipe above 2000 bar is taken for a slip in the unit."""


def for_liquid(section: str, values: Tables, liquid: Liquid, place: str | None = None) -> Tables:
    """The values of a section, with each head in metres of the liquid and each flow by volume."""
    divisors = {"pressure": liquid.density * G, "mass flow": liquid.density}
    converted = {
        name: check_bounds(
            SECTIONS[section][name], value.value / divisors.get(value.unit.dimension, 1.0), f"{place or section}.{name}"
        )
        for name, value in values.items()
        if isinstance(value, Amount)
    }
    return values | converted


def gauge_pressure(given: Amount | str, place: str, site: Site, liquid: Liquid) -> float:
    """A tank's pressure above the air's, in Pa. The only word that stands for one is "saturated"."""
    if isinstance(given, str):
        return liquid.vapor_pressure - site.air_pressure
    gauge = given.value - site.air_pressure if given.reference == "absolute" else given.value
    if gauge < -site.air_pressure:
        problem = "this is below a full vacuum, which is {vacuum:pressure} gauge at this site. Give a higher pressure."
        raise InputError(place, Text(problem, vacuum=-site.air_pressure))
    if gauge > MAX_PRESSURE:
        raise InputError(place, Text("this is above {most:pressure}. Check the unit.", most=MAX_PRESSURE))
    return gauge
