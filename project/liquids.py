"""The pumped liquid: water or a named liquid at its temperature, changed by what the project says."""

import re

from chemicals.viscosity import viscosity_converter

from ..core.errors import InputError
from ..core.names import plain
from ..core.quantities import Amount
from ..core.text import Text
from ..core.units import ZERO_CELSIUS
from ..hydraulics.installation import Liquid, Solids
from ..hydraulics.liquids.named import LIQUIDS, identify, look_up
from ..hydraulics.liquids.slurry import MIN_HEAD_RATIO, head_ratio
from ..hydraulics.liquids.water import WATER_RANGE, Properties, water, water_heat_capacity
from .document import Tables

_WATER = r"water|agua|eau|wasser|acqua|h2o|condensate"
_WATERY = rf"{_WATER}|brine|sewage|effluent|slurry"
_PLAIN = r"clean|clear|fresh|cold|hot|warm|chilled|cooling|raw|potable|drinking|tap|well|ground|river|rain|boiler|feed"
_JUST_WATER = rf"(({_PLAIN}|waste|storm)[ -]?)*({_WATER}|sewage|aguas? residual(es)?|abwasser|esgoto)"
MIN_SAYBOLT = 32.0
"""In SSU. The scale starts here, at 1.8 cSt."""


def read_liquid(values: Tables, air_pressure: float, notes: list[str]) -> Liquid:
    """The liquid of a `[liquid]` section. What had to be assumed is added to `notes`."""
    name, temperature = values.get("name") or "", values.get("temperature", ZERO_CELSIUS + 20)
    given = {field: values[field] for field in Properties._fields if field in values}
    if "specific_gravity" in values:
        given["density"] = 1000 * values["specific_gravity"]
    lacking = [field for field in Properties._fields if field not in given]
    found: Tables = _properties(name, values.get("concentration"), temperature, lacking, notes) | given
    density = found["density"]
    solids = Solids(**values["solids"]) if "solids" in values else None
    if name and "concentration" in values:
        name = f"{name} {100 * values['concentration']:g} %"
    liquid = Liquid(
        name or (Text("slurry") if solids else Text("unnamed") if given else Text("water")),
        temperature,
        density + (solids.density - density) * solids.volume_fraction if solids else density,
        _kinematic(found["viscosity"], density),
        _absolute(found["vapor_pressure"], air_pressure),
        values.get("ph"),
        solids,
        values.get("bulk_modulus", found.get("bulk_modulus")),
        found.get("guessed", frozenset()),
        values.get("heat_capacity") or (None if solids else _heat_capacity(values, found, temperature)),
    )
    if head_ratio(liquid) < MIN_HEAD_RATIO:
        problem = "these solids would take over half of a pump's head, beyond what the method covers. Check the units."
        raise InputError("liquid.solids", problem)
    return liquid


def _properties(
    name: str, concentration: float | None, temperature: float, lacking: list[str], notes: list[str]
) -> Tables:
    """At least the properties that the project lacks."""
    named = identify(name, concentration) if name or concentration is not None else None
    if not lacking:
        return {}
    if named is None:
        unlike_water = name and not re.search(_WATERY, plain(name))
        guessed = frozenset(lacking if unlike_water else ())
        return _water_for(name, temperature, lacking, notes)._asdict() | {"guessed": guessed}
    found = look_up(named, temperature, lacking)
    if "vapor_pressure" in lacking and named.known.lacks_vapor_pressure:
        # What is dissolved in water lowers its vapour pressure, so the sum of the pure liquids' is an upper bound.
        found["vapor_pressure"] += water(min(max(temperature, WATER_RANGE[0]), WATER_RANGE[1])).vapor_pressure
        notes.append(Text("The vapour pressure of {name} is an upper bound, so NPSHa is on the safe side.", name=name))
    return found


def _heat_capacity(values: Tables, found: Tables, temperature: float) -> float | None:
    """A named liquid's, or water's for water. A liquid with no name and a density of its own is not taken for water."""
    name = plain(values.get("name") or "")
    is_water = re.fullmatch(_JUST_WATER, name) if name else not values.keys() & {"density", "specific_gravity"}
    if is_water and WATER_RANGE[0] <= temperature <= WATER_RANGE[1]:
        return water_heat_capacity(temperature)
    return found.get("heat_capacity")


def _water_for(name: str, temperature: float, lacking: list[str], notes: list[str]) -> Properties:
    """Water's properties, where they may stand in for those that the project lacks."""
    keys = ", ".join(f"liquid.{field}".replace("density", "specific_gravity") for field in lacking)
    if not WATER_RANGE[0] - 1e-9 <= temperature <= WATER_RANGE[1]:
        problem = "water is not liquid at {temperature:temperature}. Correct it, or for another liquid give {keys}."
        raise InputError("liquid.temperature", Text(problem, temperature=temperature, keys=keys))
    if name and not re.fullmatch(_JUST_WATER, plain(name)):
        if "density" in lacking and not re.search(_WATER, plain(name)):
            cure = f"Give {keys}, or name one of {', '.join(LIQUIDS)}."
            raise InputError("liquid.name", f'"{name}" is not a known liquid. {cure}')
        note = '"{name}" is not a known liquid, so water\'s values stand in for {keys}. Give them if they differ.'
        notes.append(Text(note, name=name, keys=keys))
    return water(temperature)


def _kinematic(given: Amount | float, density: float) -> float:
    if not isinstance(given, Amount):
        return given
    viscosity = given.value / density if given.unit.dimension == "dynamic viscosity" else given.value
    if given.unit.dimension == "Saybolt viscosity":
        if not MIN_SAYBOLT <= given.value <= 4e6:
            raise InputError("liquid.viscosity", "this is off the Saybolt scale. Give 32 to 4000000 SSU, or use cSt.")
        viscosity = float(viscosity_converter(given.value, "saybolt universal", "kinematic viscosity", True))
    if not 1e-8 <= viscosity <= 1:
        problem = f'{viscosity * 1e6:.4g} cSt is out of range. Give 0.01 to 1000000 cSt; water has "1 cSt".'
        raise InputError("liquid.viscosity", problem)
    return viscosity


def _absolute(given: Amount | float, air_pressure: float) -> float:
    if not isinstance(given, Amount):
        return given
    pressure = given.value + air_pressure if given.reference == "gauge" else given.value
    if not 0 <= pressure <= 3e7:
        raise InputError("liquid.vapor_pressure", "this is out of range. Give an absolute pressure of 0 to 300 bar.")
    return pressure
