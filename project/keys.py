"""Every key of the project file, declared once for the reader, the docs and forms."""

import dataclasses
import math
import tomllib
from typing import Literal, get_args

from ..core.files import DATA
from ..core.units import ZERO_CELSIUS
from ..hydraulics.installation import MAX_PUMPS, ControlMode, MotorBasis, MotorMargin, TrimLaw

HOURS_IN_A_LEAP_YEAR = 8784

APPLICATIONS = tomllib.loads((DATA / "applications.toml").read_text(encoding="utf-8"))

STOCK_PROFILES = {
    "heating": {1.0: 0.06, 0.75: 0.15, 0.5: 0.35, 0.25: 0.44},
    "cooling": {1.0: 0.01, 0.75: 0.42, 0.5: 0.45, 0.25: 0.12},
}
"""For each fraction of the duty flow, the fraction of the running time that is spent at it."""

LISTS = {"duty.profile": 100, "suction.pipe": 200, "discharge.pipe": 200, "discharge.high_point": 100}
LISTS |= {"sizing.option": 100, "surge.profile": 1000, "surge.valve": 100}
LISTS |= {"suction.equipment": 100, "discharge.equipment": 100, "installed.reading": 100}
"""The sections that repeat, and how often at most."""


@dataclasses.dataclass(frozen=True)
class Key:
    """One key. `kind` is a dimension of `core.units`, or one of the other kinds that `values.read_value` knows.

    `low` and `high` bound the possible values, in SI. Of a key and its `rivals`, only one may be given.
    """

    kind: str
    example: str
    help: str
    low: float = -math.inf
    high: float = math.inf
    pair: Literal["no", "may", "must"] = "no"
    required: bool = False
    rivals: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    """The only words that a text may be, where there are few."""


_SIDE = {
    "level": Key("length", "2 m", "Level of the liquid's surface above the pump", -5e3, 5e3, "may"),
    "pressure": Key("tank pressure", "1 bar", "Gauge pressure on that surface", pair="may"),
}

_FRICTION = ("roughness", "hazen_williams", "friction_factor")
_PIPE = {
    "name": Key("text", "Rising main", "A label for reports"),
    "length": Key("length", "500 m", "Length", 0, 2e6),
    "diameter": Key("length", "200 mm", "Inside diameter", 1e-3, 15, rivals=("size", "schedule", "sdr")),
    "size": Key("text", "6 in", "Nominal size, or a plastic pipe's outside diameter", rivals=("diameter",)),
    "schedule": Key("text", "40", "Wall schedule", rivals=("sdr", "diameter")),
    "sdr": Key("sdr", "11", "Outside diameter over wall thickness", 4, 100, rivals=("schedule", "diameter")),
    "material": Key("text", "steel", "Material, which gives a roughness"),
    "roughness": Key("length", "0.045 mm", "Absolute roughness", 0, 0.1, "may", rivals=_FRICTION),
    "hazen_williams": Key("number", "130", "Hazen-Williams C", 30, 170, "may", rivals=_FRICTION),
    "friction_factor": Key("number", "0.02", "A fixed Darcy friction factor", 0, 1, rivals=_FRICTION),
    "age": Key("years", "20", "Years over which the roughness grows", 0, 200),
    "water_group": Key("text", "II", "How the water attacks the wall, I to IV", rivals=("roughness_growth",)),
    "roughness_growth": Key("length", "0.07 mm", "Growth of the roughness in a year", 0, 0.01, rivals=("water_group",)),
    "k": Key("number", "2.5", "Loss coefficient, beside the named fittings", 0, 1e6),
    "fittings": Key("counts", "{ elbow_90 = 2 }", "Named fittings and their counts", 0, 1e4),
    "from_diameter": Key("length", "150 mm", "The bore before a reducer or expander", 1e-3, 15),
    "per_pump": Key("flag", "true", "Each pump in parallel has a pipe like this"),
    "wall": Key("length", "6 mm", "Wall thickness, beside an inside diameter", 1e-4, 2),
    "rating": Key("pressure", "16 bar", "The most gauge pressure that the pipe may carry", 1e3, 2e8),
    "wave_speed": Key("velocity", "1000 m/s", "Speed of a pressure wave, to fix it", 20, 2500),
}

_DROP = ("loss", "kv", "cv")
_EQUIPMENT = {
    "name": Key("text", "Chiller", "A label for reports"),
    "loss": Key("head", "50 kPa", "Its loss, as a pressure or a head", 0, 2e4, rivals=_DROP),
    "at_flow": Key("flow", "100 m3/h", "Flow at that loss, if not the duty's", 1e-8, 1e3, rivals=("kv", "cv")),
    "kv": Key("number", "160", "Flow coefficient, in m³/h at 1 bar", 1e-4, 1e7, rivals=(*_DROP, "at_flow")),
    "cv": Key("number", "185", "Flow coefficient, in gpm at 1 psi", 1e-4, 1e7, rivals=(*_DROP, "at_flow")),
    "per_pump": Key("flag", "true", "Each pump in parallel has one"),
}

SECTIONS: dict[str, dict[str, Key]] = {
    "": {
        "name": Key("text", "Rising main", "Title of the project"),
        "tag": Key("text", "P-101", "Equipment tag"),
    },
    "duty": {
        "application": Key("text", "hvac", "The kind of job, which sets defaults", choices=tuple(APPLICATIONS)),
        "flow": Key(
            "flow", "120 m3/h", "Flow of all pumps together", 1e-8, 1e3, rivals=("heat", "temperature_difference")
        ),
        "head": Key("head", "45 m", "Total head at that flow", 1e-3, 2e4),
        "static_head": Key("head", "20 m", "The part of the head that does not depend on flow", -5e3, 2e4),
        "npsha": Key("absolute head", "5 m", "NPSH available at that flow", 0, 2e4),
        "heat": Key("heat flow", "100 kW", "Heat to carry, in place of the flow", 1, 1e11, rivals=("flow",)),
        "temperature_difference": Key(
            "temperature difference", "20 K", "Between supply and return", 0.1, 500, rivals=("flow",)
        ),
        "flow_margin": Key("percent", "10 %", "Added to the flow for the rated point", 0, 0.99),
        "head_margin": Key("percent", "10 %", "Added to the head for the rated point", 0, 0.99),
        "profile": Key("text", "heating", "Usual loads, in place of your own", choices=tuple(STOCK_PROFILES)),
        "hours": Key("hours", "6000", "Running hours a year", 1, HOURS_IN_A_LEAP_YEAR),
    },
    "duty.profile": {
        "flow": Key("flow", "80 m3/h", "Flow of all pumps together", 1e-8, 1e3, required=True),
        "hours": Key("hours", "3000", "Hours a year at that flow", 0, HOURS_IN_A_LEAP_YEAR, required=True),
    },
    "site": {
        "altitude": Key("length", "1500 m", "Height above sea level", -4e3, 9e3),
        "ambient": Key("temperature", "40 degC", "Air temperature at the motor", ZERO_CELSIUS - 70, ZERO_CELSIUS + 90),
        "frequency": Key("frequency", "50 Hz", "Mains frequency, 50 or 60 Hz"),
        "voltage": Key("voltage", "400 V", "Mains voltage", 12, 36e3),
        "phases": Key("count", "3", "Phases of the mains, 1 or 3", 1, 3),
    },
    "liquid": {
        "name": Key("text", "sea water", "A known liquid, or a label"),
        "concentration": Key("fraction", "30 %", "Of a named mixture with water, by mass", 0, 1),
        "temperature": Key("temperature", "20 degC", "Temperature", 1, ZERO_CELSIUS + 800),
        "specific_gravity": Key("number", "1.05", "Density over 1000 kg/m³", 0.05, 20, rivals=("density",)),
        "density": Key("density", "1050 kg/m3", "Density", 50, 2e4, rivals=("specific_gravity",)),
        "viscosity": Key("viscosity", "1 cSt", "Kinematic or dynamic viscosity"),
        "vapor_pressure": Key("absolute pressure", "2.3 kPa", "Absolute vapour pressure"),
        "bulk_modulus": Key("pressure", "2.2 GPa", "Bulk modulus, for surge", 1e6, 5e10),
        "heat_capacity": Key("heat capacity", "4.18 kJ/kg/K", "Specific heat capacity", 100, 2e4),
        "ph": Key("number", "7", "pH", -1, 14),
    },
    "liquid.solids": {
        "size": Key("length", "0.5 mm", "Particle size", 1e-7, 0.5, required=True),
        "density": Key("density", "2650 kg/m3", "Density of the particles", 100, 2.3e4, required=True),
        "volume_fraction": Key("fraction", "0.1", "Share of the mixture's volume", 0, 0.6, required=True),
    },
    "suction": _SIDE,
    "suction.pipe": _PIPE,
    "suction.equipment": _EQUIPMENT,
    "discharge": _SIDE,
    "discharge.pipe": _PIPE,
    "discharge.equipment": _EQUIPMENT,
    "discharge.high_point": {
        "distance": Key("length", "250 m", "Distance along the discharge pipes from the pump", 0, 2e6, required=True),
        "level": Key("length", "45 m", "Level of the pipe above the pump", -5e3, 5e3, required=True),
    },
    "control_valve": {
        "loss": Key("head", "70 kPa", "Its loss at the duty flow", 1e-3, 2e4, rivals=("share",)),
        "share": Key("percent", "30 %", "Or that loss as a share of the other losses", 0.01, 5, rivals=("loss",)),
        "recovery_factor": Key("number", "0.9", "F_L: 0.9 for a globe valve, 0.6 for a ball or butterfly", 0.2, 1),
    },
    "loop": {
        "pressure": Key("tank pressure", "1.5 bar", "Gauge pressure of the fill, at the pump's suction"),
    },
    "pressure_tank": {
        "cut_in": Key("tank pressure", "3 bar", "Gauge pressure at which the pump starts, if not the duty's"),
        "differential": Key("pressure", "1 bar", "Rise from there to where it stops", 1e3, 5e6),
        "precharge": Key("tank pressure", "2.7 bar", "Gauge pressure of the air in the empty tank"),
        "starts_per_hour": Key("number", "20", "The most starts that a motor may make", 0.1, 360),
    },
    "well": {
        "water_depth": Key(
            "length",
            "76 m",
            "Depth of the water while pumping",
            0,
            5e3,
            "may",
            rivals=("static_depth", "specific_capacity"),
        ),
        "static_depth": Key("length", "60 m", "Depth of the water at rest", 0, 5e3, "may", rivals=("water_depth",)),
        "specific_capacity": Key(
            "specific capacity", "5 L/s/m", "Flow per unit of drawdown", 1e-8, 100, rivals=("water_depth",)
        ),
        "column_length": Key("length", "80 m", "Length from the well head to the bowls", 0.1, 5e3, required=True),
        "max_bowl_diameter": Key("length", "11.625 in", "The widest bowl that the well takes", 0.04, 10),
        "casing_diameter": Key("length", "12 in", "Inside diameter of the casing", 0.04, 10),
        "column_size": Key("length", "10 in", "Nominal size of the column, to fix it", 0.02, 3),
        "shaft_diameter": Key("length", "1.5 in", "Diameter of the lineshaft, to fix it", 0.005, 0.5),
        "shaft_material": Key("text", "416", "Material of the lineshaft"),
        "motor_thrust_capacity": Key("force", "30 kN", "Rating of the motor's thrust bearing", 1, 1e8),
        "motor_rotor_weight": Key("mass", "400 kg", "Mass of the motor's rotor", 0, 1e5),
    },
    "network": {
        "file": Key("text", "model.inp", "An EPANET model, in place of levels and pipes", required=True),
        "pump": Key("text", "P1", "The id of the pump's link in it", required=True),
        "elevation": Key("length", "12 m", "Elevation of the pump, on the model's datum", -2e4, 2e4),
    },
    "pumps": {
        "parallel": Key("count", "2", "Pumps running in parallel", 1, MAX_PUMPS, "may"),
        "series": Key("count", "2", "Pumps in series", 1, MAX_PUMPS, "may"),
        "vfd": Key("flag", "true", "The pumps have variable-speed drives"),
        "control": Key(
            "text", "constant", "The head that a drive holds", choices=get_args(ControlMode), rivals=("control_head",)
        ),
        "control_head": Key("head", "8 m", "Or the head that it holds at no flow", 0, 2e4, rivals=("control",)),
        "standby": Key("count", "1", "Spare pumps", 0, MAX_PUMPS),
        "types": Key("words", '["end suction", "in-line"]', "The types of pump to search"),
    },
    "limits": {
        "npsh_ratio": Key("fraction", "1.1", "Least NPSHa over NPSHr", 1, 10),
        "npsh_margin": Key("head", "0.5 m", "Least NPSHa less NPSHr", 0, 100),
        "por": Key("percent", "[0.7, 1.2]", "Preferred region, as shares of the best-efficiency flow", 0, 5, "must"),
        "max_flow_ratio": Key("fraction", "1.25", "Most flow over the duty flow", 1, 100),
        "min_trim_ratio": Key("fraction", "0.8", "Smallest trim of a pump with one published diameter", 0.3, 1),
        "trim_law": Key("text", "corrected", "How one published impeller is trimmed", choices=get_args(TrimLaw)),
        "min_speed_ratio": Key("fraction", "0.3", "Lowest speed on a drive, over rated speed", 0.05, 1),
        "motor_ratio": Key(
            "fraction", "1.1", "Least motor rating over the highest operating power", 1, 5, rivals=("motor_margin",)
        ),
        "motor_margin": Key(
            "text", "graded", "Or a ratio that falls with size", choices=get_args(MotorMargin), rivals=("motor_ratio",)
        ),
        "motor_basis": Key("text", "curve", "The flows whose power the motor covers", choices=get_args(MotorBasis)),
        "service_factor": Key("number", "1.15", "Of a motor that pumpsel chooses", 1, 1.5),
        "max_nss": Key("number", "11000", "Most suction specific speed, in US units", 1000, 1e5),
        "head_reserve": Key("percent", "5 %", "Least gain in head from the largest impeller", 0, 0.99),
        "min_rise": Key("percent", "10 %", "Least rise to shut-off of pumps in parallel", 0, 0.99),
        "max_temperature_rise": Key("temperature difference", "8 K", "Warn above this rise in the pump", 0.1, 200),
        "free_passage": Key("length", "76 mm", "The ball that the pump must pass", 0, 1),
        "min_velocity": Key("velocity", "0.6 m/s", "Warn below this velocity in discharge pipes", 0, 100),
        "suction_velocity": Key("velocity", "2.4 m/s", "Warn above this velocity in suction pipes", 0.01, 100),
        "discharge_velocity": Key("velocity", "4.5 m/s", "Warn above this velocity in discharge pipes", 0.01, 100),
        "column_loss": Key("percent", "5 %", "Most friction per length of a well's column", 1e-4, 0.5),
        "coupling_service_factor": Key("number", "1.5", "Factor on the coupling's torque", 1, 10),
    },
    "cost": {
        "energy_price": Key("number", "0.12", "Price of a kWh", 0, 1e6, required=True),
        "years": Key("years", "20", "Years of service", 0.1, 200),
        "discount_rate": Key("percent", "6 %", "Discount rate a year", -0.1, 0.9),
        "installation": Key("number", "2000", "Cost of installing one pump", 0, 1e12),
        "maintenance": Key("number", "300", "Cost of maintaining one pump for a year", 0, 1e12),
    },
    "sizing": {
        "pipe": Key("text", "discharge.pipe.1", "The pipe to size"),
        "price_per_kg": Key("number", "4.5", "Price of installed pipe for each kg of it", 0, 1e9),
        "efficiency": Key("fraction", "0.72", "Efficiency of pump and motor, in place of the catalog's", 0.05, 1),
    },
    "sizing.option": {
        "size": Key("text", "8 in", "A size in the pipe's schedule or SDR", rivals=("diameter",)),
        "diameter": Key("length", "200 mm", "An inside diameter", 1e-3, 15, rivals=("size",)),
        "price_per_m": Key("number", "180", "Price of a metre, installed", 0, 1e12),
    },
    "surge": {
        "inertia": Key("inertia", "1.5 kg m2", "Moment of inertia of one pump with its motor", 0, 1e7),
        "speed": Key("speed", "1450 rpm", "Speed, in place of the chosen pump's", 50, 5e4),
        "efficiency": Key("fraction", "0.8", "Efficiency, in place of the chosen pump's", 0.05, 1),
        "closure_time": Key("time", "30 s", "Time in which the valve at the main's end closes evenly", 0, 3600),
        "valve_k": Key("number", "0.3", "Loss coefficient of that valve when open", 0.01, 1e4),
        "max_pressure": Key("tank pressure", "12 bar", "The most gauge pressure allowed in the main"),
        "min_pressure": Key("tank pressure", "0 bar", "The least gauge pressure allowed in the main"),
    },
    "surge.profile": {
        "distance": Key("length", "250 m", "Distance along the main from the pump", 0, 2e6, required=True),
        "level": Key("length", "12 m", "Level of the pipe above the pump", -5e3, 5e3, required=True),
    },
    "surge.valve": {
        "time": Key("time", "5 s", "Time from the start of the closure", 0, 3600, required=True),
        "opening": Key("fraction", "0.3", "Flow coefficient as a share of the open valve's", 0, 1, required=True),
    },
    "surge.vessel": {
        "air_volume": Key("volume", "2 m3", "Air in the vessel while pumping; left out, it is sized", 1e-4, 1e5),
        "inflow_loss": Key("head", "20 m", "Loss of the vessel's throttle, with the main's flow going in", 0, 1e4),
        "outflow_loss": Key("head", "8 m", "The same, going out", 0, 1e4),
    },
    "sump": {
        "bell_diameter": Key("length", "500 mm", "Outside diameter of the suction bell", 0.01, 15),
        "starts_per_hour": Key("number", "10", "The most starts that a motor may make", 0.1, 120),
    },
    "installed": {
        "model": Key("text", "150-315", "Its name in the catalog"),
        "diameter": Key("length", "300 mm", "Diameter of its impeller", 0.01, 10),
        "speed": Key("speed", "1450 rpm", "Its full speed", 50, 5e4),
        "stages": Key("count", "1", "Number of stages", 1, 1000),
        "flow": Key("flow", "120 m3/h", "Flow on the nameplate, if it is not in the catalog", 1e-8, 1e3),
        "head": Key("head", "45 m", "Head on the nameplate", 0.1, 2e4),
        "motor": Key("power", "22 kW", "Rated output of its motor", 1, 1e8),
        "motor_efficiency": Key("percent", "92 %", "Efficiency of the motor", 0.1, 1),
        "transmission_efficiency": Key("percent", "96 %", "Efficiency of a belt or gear", 0.5, 1),
        "suction_bore": Key("length", "150 mm", "Bore at the suction gauge", 1e-3, 15),
        "discharge_bore": Key("length", "100 mm", "Bore at the discharge gauge", 1e-3, 15),
        "gauge_height_difference": Key("length", "0.3 m", "Discharge gauge above the suction gauge", -100, 5e3),
    },
    "installed.reading": {
        "flow": Key("flow", "80 m3/h", "Flow, if there is a meter", 0, 1e3),
        "suction_pressure": Key("tank pressure", "0.2 bar", "On the suction gauge", rivals=("head",)),
        "discharge_pressure": Key("tank pressure", "4.4 bar", "On the discharge gauge", rivals=("head",)),
        "head": Key("head", "45 m", "Or the total head", 1e-3, 2e4, rivals=("suction_pressure", "discharge_pressure")),
        "input_power": Key("power", "14 kW", "Electrical power", 1, 1e8, rivals=("current",)),
        "voltage": Key("voltage", "400 V", "Between lines, if not the site's", 12, 36e3),
        "current": Key("current", "24 A", "Or the current in one line", 1e-3, 1e5, rivals=("input_power",)),
        "power_factor": Key("fraction", "0.85", "Power factor, with a current", 0.05, 1),
        "speed": Key("speed", "1460 rpm", "Speed, if it was measured", 10, 5e4),
        "hours": Key("hours", "6000", "Hours a year that it runs like this", 0, HOURS_IN_A_LEAP_YEAR),
    },
    "installed.log": {
        "file": Key("text", "log.csv", "A logger's CSV file or workbook", required=True),
        "sheet": Key("text", "Trend", "The sheet to read"),
        "columns": Key("words", '["FT-101 = flow m3/h"]', "What a column is, as in FT-101 = flow m3/h"),
        "interval": Key("time", "60 s", "Time between rows, if the file has no times", 0.01, 86400),
    },
    "installed.accuracy": {
        "flow": Key("percent", "3 %", "Most error of the flow meter", 0, 0.5),
        "pressure": Key("percent", "2 %", "Most error of each gauge, over what it shows", 0, 0.5),
        "power": Key("percent", "2 %", "Most error of the power", 0, 0.5),
        "curve": Key("percent", "3 %", "How far a sound pump may lie from its curves", 0, 0.5),
    },
    "installed.price": {
        "trim": Key("number", "900", "Price of trimming the impeller", 0, 1e12),
        "drive": Key("number", "4000", "Price of a drive, installed", 0, 1e12),
        "overhaul": Key("number", "2500", "Price of an overhaul", 0, 1e12),
        "replace": Key("number", "9000", "Price of a new pump and motor, installed", 0, 1e12),
    },
}
"""Section -> key -> its description. The top level is the section ""."""

SPELLINGS = {"vapour_pressure": "vapor_pressure", "pipes": "pipe"}
"""Other spellings that are read as a key's own."""


def dotted(section: str, name: str) -> str:
    return f"{section}.{name}" if section else name


def is_key(section: str, name: str, value: object) -> bool:
    """Whether this is a key's value, and not a section. `duty.profile` is a key only where it holds a word.

    >>> is_key("duty", "profile", "heating"), is_key("duty", "profile", [])
    (True, False)
    """
    return name in SECTIONS[section] and (dotted(section, name) not in SECTIONS or isinstance(value, str))


def subsections(section: str) -> list[str]:
    """The names of the sections directly inside one.

    >>> subsections("liquid")
    ['solids']
    """
    return [name.rpartition(".")[2] for name in SECTIONS if name and name.rpartition(".")[0] == section]
