"""The form's wording and first choices. A key that is not named here is labelled from its own name."""

from collections.abc import Sequence

from ...catalog.pump_types import known_types
from ...core.units import find_unit, symbols
from ...hydraulics.liquids.named import LIQUIDS
from ...hydraulics.pipes.fittings import FITTINGS
from ...hydraulics.pipes.materials import MATERIALS
from ...hydraulics.pipes.sizes import SCHEDULES
from ...project.keys import Key

_SIDE = "Levels are measured from the pump: negative below it. List the pipes in the order of flow."
_EQUIPMENT = ("Component", "A chiller, coil, strainer or valve, by its pressure drop or its Kv or Cv.")
SECTIONS = {
    "": ("Name and tag", "They head the datasheet."),
    "duty": ("Duty", "Give the head, or leave it empty and describe the discharge side."),
    "duty.profile": ("Load", "Flows over a year, for energy and cost."),
    "loop": ("Closed loop", "With a fill pressure, the circuit is closed. List it under the discharge side."),
    "well": ("Well", "In place of the suction side, for a vertical turbine or a submersible."),
    "suction": ("Suction side", _SIDE),
    "suction.pipe": ("Pipe", ""),
    "suction.equipment": _EQUIPMENT,
    "discharge": ("Discharge side", f"{_SIDE} For a well, they start at the well head."),
    "discharge.pipe": ("Pipe", ""),
    "discharge.equipment": _EQUIPMENT,
    "discharge.high_point": ("High point", "A crest that the main passes over on its way to the tank."),
    "control_valve": ("Control valve", "At the pump's discharge. The results give the Kv and Cv that it needs."),
    "pressure_tank": ("Pressure tank", "For a booster, or with any of these, the results give the tank's size."),
    "liquid": ("Liquid", "Water at 20 °C (68 °F), except for what you give here."),
    "liquid.solids": ("Solids", ""),
    "site": ("Site and mains", "With no frequency, pumps for 50 and 60 Hz are listed together."),
    "pumps": ("Several pumps, or a drive", "With a range of counts, each count is tried."),
    "cost": ("Life-cycle cost", ""),
    "limits": ("Limits of the checks", ""),
    "network": ("EPANET model", "Choose the file here: the server opens none by name."),
    "sizing": ("Pipe size", "With any of these, the datasheet has a study of pipe sizes."),
    "sizing.option": ("Size to try", ""),
    "surge": ("Surge", "With any of these, the datasheet has a surge study."),
    "surge.profile": ("Profile point", ""),
    "surge.valve": ("Valve position", ""),
    "surge.vessel": ("Air vessel", ""),
    "sump": ("Sump", "With any of these, the datasheet has a study of the sump."),
    "installed": ("The pump", "Name it as the catalog does, or give the flow, head and speed of its nameplate."),
    "installed.reading": ("Reading", "What the gauges and meters showed at one time."),
    "installed.log": ("A logger's file", "In place of readings: a CSV file or workbook with a column of times."),
    "installed.price": ("Prices", "With a price, an option gets its payback."),
    "installed.accuracy": ("Errors of the instruments", "Nothing is claimed that these could explain."),
}

ASIDE = {"sizing", "surge", "sump"}
"""Sections that the ranking on the page has no use for."""

FIELDS = {
    "duty.head": "Head",
    "duty.npsha": "NPSHa",
    "duty.heat": "Heat load",
    "equipment.loss": "Pressure drop",
    "equipment.at_flow": "At a flow of",
    "equipment.kv": "Or its Kv",
    "equipment.cv": "Or its Cv",
    "equipment.per_pump": "One for each pump",
    "loop.pressure": "Fill pressure",
    "duty.profile": "Stock profile",
    "duty.hours": "Hours a year",
    "pressure_tank.cut_in": "Cut-in pressure",
    "pumps.standby": "On standby",
    "limits.max_nss": "Max Nss",
    "profile.hours": "Hours a year",
    "site.ambient": "Ambient temperature",
    "site.frequency": "Mains frequency",
    "liquid.ph": "pH",
    "liquid.vapor_pressure": "Vapour pressure",
    "solids.size": "Size of solids",
    "pipe.diameter": "Bore",
    "pipe.size": "Nominal size",
    "pipe.sdr": "SDR",
    "pipe.hazen_williams": "Hazen-Williams C",
    "pipe.k": "Other losses, K",
    "pipe.per_pump": "One for each pump",
    "pumps.parallel": "In parallel",
    "pumps.series": "In series",
    "pumps.vfd": "Variable-speed drive",
    "network.pump": "Pump link",
    "limits.npsh_ratio": "NPSH ratio",
    "limits.npsh_margin": "NPSH margin",
    "limits.por": "Preferred region",
    "cost.energy_price": "Price of a kWh",
    "installed.flow": "Nameplate flow",
    "installed.head": "Nameplate head",
    "installed.diameter": "Impeller",
    "installed.motor": "Motor rating",
    "reading.hours": "Hours a year",
}

KINDS = {"log.file": "log", "log.columns": "text", "network.file": "file"}
"""Keys whose control is not the usual one for their kind."""

FIRST = {"pipe.length", "pipe.diameter", "pipe.material", "pipe.fittings", "option.size", "option.price_per_m"}
FIRST |= {"equipment.name", "equipment.loss", "equipment.at_flow", "equipment.kv", "equipment.cv"}
FIRST |= {"duty.flow", "duty.head", "duty.static_head", "duty.npsha"}
FIRST |= {f"reading.{name}" for name in ("flow", "suction_pressure", "discharge_pressure", "input_power", "hours")}
"""The keys of the duty and of repeating sections that show before the rest are asked for."""

CHOICES: dict[str, Sequence[str]] = {
    "pipe.material": tuple(MATERIALS),
    "pipe.schedule": SCHEDULES,
    "pipe.fittings": FITTINGS,
    "liquid.name": tuple(LIQUIDS),
    "site.frequency": ("50", "60"),
    "site.phases": ("1", "3"),
    "pumps.types": known_types(),
    "suction.pressure": ("saturated",),
}

_PRESSURES = ["bar", "kPa", "psi", "MPa", "kgf/cm²", "mca"]
_HEADS = ["m", "ft", *_PRESSURES]
UNITS = {
    "length": ["m", "mm", "ft", "in", "cm", "km", "µm", "mi"],
    "flow": [*symbols("flow"), *symbols("mass flow")],
    "head": _HEADS,
    "absolute head": _HEADS,
    "tank pressure": [*_PRESSURES, "bar abs", "kPa abs", "psia", "inHg vac"],
    "absolute pressure": [*_PRESSURES, "mbar", "mmHg"],
    "viscosity": [*symbols("kinematic viscosity"), *symbols("dynamic viscosity"), "SSU"],
    "percent": ["%", ""],
}
"""The units offered for a kind of key, where they are not all those of a dimension. "" is a plain fraction."""

_METRIC_AND_US = {
    **{"m³/h": "gpm", "m": "ft", "mm": "in", "°C": "°F", "bar": "psi", "kPa": "psi", "GPa": "psi", "kg/m³": "lb/ft³"},
    **{"m/s": "ft/s", "kN": "lbf", "kg": "lb", "L/s/m": "gpm/ft", "kW": "hp", "m³": "gal", "kg·m²": "lb·ft²"},
    **{"K": "°F", "kJ/kg/K": "Btu/lb/°F"},
}
_IN_INCHES = {"well.column_size", "well.shaft_diameter"}


def usual_units(name: str, key: Key, units: Sequence[str]) -> dict[str, str]:
    """The unit that an empty field starts with: that of the key's example, or its like in the other system."""
    example = find_unit(key.example.partition(" ")[2])
    unit = example.symbol if example and example.symbol in units else next(iter(units), "")
    metric = "mm" if unit == "in" and name not in _IN_INCHES else unit
    us = "MBH" if key.kind == "heat flow" else _METRIC_AND_US.get(metric, metric)
    return {"metric": metric, "us": us if us in units else metric}


def order(section: str) -> int:
    return list(SECTIONS).index(section) if section in SECTIONS else len(SECTIONS)
