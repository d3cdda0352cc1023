"""One table of unit spellings. Inside pumpsel everything is SI, except that speeds are rpm."""

import re
import unicodedata
from typing import NamedTuple

G = 9.80665
INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237
LBF = POUND * G
PSI = LBF / INCH**2
HP = 550 * FOOT * LBF
GALLON = 231 * INCH**3
GPM = GALLON / 60
M3_H = 1 / 3600
ZERO_CELSIUS = 273.15
TEST_WATER_DENSITY = 998.2
"""Makers' power curves are taken to be for water at 20 °C."""

_IMPERIAL_GALLON = 4.54609e-3
_DAY = 86400.0
_BTU, _KCAL = 1055.05585262, 4186.8


class Unit(NamedTuple):
    """SI value = number × factor + offset."""

    symbol: str
    dimension: str
    factor: float
    offset: float = 0.0

    def to_si(self, number: float) -> float:
        return number * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor


# dimension -> (factor, "symbol|other spellings"). Spellings are compared after `_bare`.
_TABLE: dict[str, list[tuple[float, str]]] = {
    "flow": [
        (M3_H, "m³/h|m3/hr|m3/hour|m3/hora|m3h|m3h-1|cmh|m3ph|mc/h|cbm/h|cum/h|cum/hr"),
        (1e-3, "L/s|l/sec|l/seg|lps|lt/s|lts/s|ls-1|dm3/s|litres/s|liters/s"),
        (GPM, "gpm|usgpm|gpmus|gal/min|usgal/min|galus/min"),
        (1.0, "m³/s|m3/sec|m3/seg|m3s-1|cms|cumecs"),
        (1e-3 / 60, "L/min|lpm|lt/min|lts/min|l/mn|lmin-1|dm3/min|litres/min|liters/min"),
        (1e-3 / 3600, "L/h|l/hr|lph|lt/h"),
        (1 / 60, "m³/min|cmm"),
        (1 / _DAY, "m³/d|m3/day|m3/dia|cmd"),
        (1e3 / _DAY, "MLD|ml/d|ml/day"),
        (GALLON / 3600, "gph|usgph|gal/h|gal/hr"),
        (GALLON / _DAY, "gpd|gal/d|gal/day"),
        (1e6 * GALLON / _DAY, "MGD|usmgd|mgal/d"),
        (_IMPERIAL_GALLON / 60, "igpm|impgpm|ukgpm|impgal/min|imgpm|gpmimp|gpmuk|ukgal/min"),
        (1e6 * _IMPERIAL_GALLON / _DAY, "IMGD"),
        (FOOT**3, "ft³/s|cfs|cusec"),
        (FOOT**3 / 60, "ft³/min|cfm"),
        (43560 * FOOT**3 / _DAY, "AFD|acreft/d"),
        (42 * GALLON / _DAY, "bbl/d|bpd|bbl/day"),
    ],
    "length": [
        (1.0, "m|metre|metres|meter|meters|metro|metros|metri|mt|mts|mlc|mcl|msnm|masl"),
        (1e-3, "mm|millimetres|millimeters"),
        (FOOT, "ft|foot|feet|'|pies|pes"),
        (INCH, "in|inch|inches|\"|''|pulg|pulgadas|pol|zoll"),
        (1e-2, "cm"),
        (1e3, "km"),
        (1e-6, "µm|um|micron|microns"),
        (5280 * FOOT, "mi|mile|miles"),
    ],
    "pressure": [
        (1e5, "bar|bars"),
        (1e3, "kPa|kn/m2"),
        (PSI, "psi|lbf/in2|lb/in2"),
        (1.0, "Pa|n/m2"),
        (1e2, "mbar|hpa"),
        (1e6, "MPa|n/mm2"),
        (1e9, "GPa"),
        (101325.0, "atm"),
        (G * 1e4, "kgf/cm²|kg/cm2|kp/cm2"),
        (G * 1e3, "mca|mh2o|mwc|mwg|mws|mce|mcda"),
        (G * 1e3 * FOOT, "ftH2O|ftwc|ftwg"),
        (133.322387415, "mmHg"),
        (1333.22387415, "cmHg"),
        (133.322387415 * 25.4, "inHg"),
    ],
    "power": [(1e3, "kW"), (HP, "hp|bhp"), (75 * G, "cv|ps|ch"), (1.0, "W|watt|watts"), (1e6, "MW")],
    "speed": [(1.0, "rpm|1/min|min-1|/min|r/min|rev/min|u/min|upm|tr/min|giri/min"), (60.0, "rev/s|rps")],
    "frequency": [(1.0, "Hz")],
    "voltage": [(1.0, "V|volt|volts|vac"), (1e3, "kV")],
    "current": [(1.0, "A|amp|amps")],
    "kinematic viscosity": [(1e-6, "cSt|mm2/s|centistokes"), (1.0, "m²/s"), (1e-4, "St"), (FOOT**2, "ft²/s")],
    "dynamic viscosity": [(1e-3, "cP|mpas|centipoise"), (1.0, "Pa·s"), (0.1, "poise")],
    "density": [(1.0, "kg/m³"), (1e3, "g/cm³|kg/l|kg/dm3|t/m3|g/ml"), (POUND / FOOT**3, "lb/ft³|pcf")],
    "velocity": [(1.0, "m/s|m/sec"), (FOOT, "ft/s|fps|ft/sec")],
    "force": [(1e3, "kN"), (LBF, "lbf|lb|lbs"), (1.0, "N"), (G, "kgf|kg|kp")],
    "mass": [(1.0, "kg"), (POUND, "lb|lbs"), (1e3, "t|tonne")],
    "force per length": [(1.0, "N/m"), (LBF / FOOT, "lbf/ft|lb/ft|lbs/ft"), (G, "kgf/m|kg/m")],
    "torque": [(1.0, "N·m"), (LBF * INCH, "lbf·in|lbin|inlb"), (LBF * FOOT, "lbf·ft|lbft|ftlb"), (G, "kgf·m")],
    "inertia": [(1.0, "kg·m²"), (POUND * FOOT**2, "lb·ft²")],
    "volume": [(1.0, "m³"), (1e-3, "L|litres|liters"), (GALLON, "gal|usgal|gallons"), (FOOT**3, "ft³")],
    "time": [(1.0, "s|sec|seconds"), (60.0, "min|minutes"), (3600.0, "h|hr|hours")],
    "specific capacity": [(1e-3, "L/s/m|lps/m"), (M3_H, "m³/h/m"), (GPM / FOOT, "gpm/ft"), (1.0, "m²/s|m3/s/m")],
    "fraction": [(0.01, "%|percent|pct")],
}
# These share spellings with the dimensions above, which come first where no dimension is named.
_PROCESS_TABLE: dict[str, list[tuple[float, str]]] = {
    "mass flow": [
        (1e3 / 3600, "t/h|t/hr|tonne/h|tonnes/h"),
        (1 / 3600, "kg/h|kg/hr"),
        (1.0, "kg/s"),
        (POUND / 3600, "lb/h|lb/hr|lbs/h|lbs/hr|lbm/h|lbm/hr"),
        (1e3 * POUND / 3600, "klb/h|klb/hr"),
    ],
    "heat flow": [
        (1e3, "kW"),
        (1e3 * _BTU / 3600, "MBH|kbtu/h|kbtu/hr"),
        (12e3 * _BTU / 3600, "TR|rt|tons"),
        (_BTU / 3600, "Btu/h|btu/hr|btuh"),
        (_KCAL / 3600, "kcal/h|kcal/hr"),
        (1.0, "W"),
        (1e6, "MW"),
    ],
    "temperature difference": [(1.0, "K|kelvin"), (5 / 9, "°F"), (1.0, "°C")],
    "heat capacity": [(1e3, "kJ/kg/K|kj/kgk"), (_KCAL, "Btu/lb/°F|btu/lbf"), (1.0, "J/kg/K|j/kgk")],
    "Saybolt viscosity": [(1.0, "SSU|sus")],  # seconds, which are not in proportion to m²/s
}


def _bare(spelling: str) -> str:
    text = unicodedata.normalize("NFKC", spelling.replace("º", "°").replace("˚", "°")).casefold()
    text = text.translate(str.maketrans("−⁄’′”“", "-/''\"\"")).replace(" per ", "/")
    return re.sub(r"[\s.·⋅*^_()°]|-(?!1)|deg(?:rees?)?", "", text)


def _index() -> dict[str, dict[str, Unit]]:
    rows = [(dimension, factor, 0.0, names) for dimension, units in _TABLE.items() for factor, names in units]
    rows += [
        ("temperature", 1.0, ZERO_CELSIUS, "°C|celsius"),
        ("temperature", 5 / 9, ZERO_CELSIUS - 32 * 5 / 9, "°F|fahrenheit"),
        ("temperature", 1.0, 0.0, "K|kelvin"),
    ]
    rows += [(dimension, factor, 0.0, names) for dimension, units in _PROCESS_TABLE.items() for factor, names in units]
    index: dict[str, dict[str, Unit]] = {}
    for dimension, factor, offset, names in rows:
        spellings = names.split("|")
        unit = Unit(spellings[0], dimension, factor, offset)
        index.setdefault(dimension, {}).update({_bare(spelling): unit for spelling in spellings})
    return index


_UNITS = _index()


def find_unit(spelling: str, *dimensions: str) -> Unit | None:
    """The unit with this spelling in the first of the dimensions that has it (in any, if none is named).

    >>> find_unit("M^3/HR", "flow").symbol
    'm³/h'
    """
    folded = _bare(spelling)
    return next((_UNITS[name][folded] for name in dimensions or _UNITS if folded in _UNITS[name]), None)


def symbols(dimension: str) -> list[str]:
    """The units of a dimension, the commonest first."""
    return list(dict.fromkeys(unit.symbol for unit in _UNITS[dimension].values()))
