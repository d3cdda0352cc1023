"""What tells one pump's curve from the others of its quantity: a name, a diameter, a speed or a number of stages."""

import dataclasses
import re

from ...core.units import INCH, Unit
from ..tables.headers.numbers import read_cell
from ..tables.headers.spellings import unit_of

QUANTITY_NOUNS = {"head": "head", "efficiency": "efficiency", "power": "power", "npshr": "NPSHr"}
QUANTITY_NOUNS |= {"input_power": "input power", "overall_efficiency": "overall efficiency"}
"""The quantities that are read off charts, with the word for each in a sentence."""
OPTION = r"(?<=[A-Z])\([A-Za-z]\)(?= ?\d)"
"""A letter that a name has in one of its versions, as the single-phase one of "CP(m) 158" has."""
MIN_MILLIMETRES = 30  # a diameter without a unit is in inches below this, since no impeller is so small
_ANGLE_SCALE = 1000  # degrees; so large that a cut's angle does little more than order trims of one diameter


@dataclasses.dataclass(frozen=True)
class CurveKey:
    """The diameter is in metres. `angle` is that of an impeller's cut, in degrees."""

    name: str = ""
    diameter: float | None = None
    speed: float | None = None
    stages: float | None = None
    angle: float | None = None

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def __or__(self, other: "CurveKey") -> "CurveKey":
        """This key, completed from another."""
        return CurveKey(**{name: own or getattr(other, name) for name, own in vars(self).items()})

    def named(self, name: str) -> "CurveKey":
        return dataclasses.replace(self, name=name)

    def within(self, other: "CurveKey") -> bool:
        """Whether another key says all that this one does. A name may be the other's end, as "A" is of "F 50/160A"."""
        own = compact(self.name)
        ending = re.search(rf"(?<![{'0-9' if own[:1].isdigit() else 'a-z'}]){own}$", compact(other.name))
        before_suffix = len(self.name) == 1 and re.search(rf"\d ?{re.escape(self.name)}[-/ ]\D+$", other.name)
        return bool(ending or before_suffix or not self.name) and (self.named("") | other) == other

    @property
    def rank(self) -> float:
        """Grows with the head at shut-off, by the affinity laws."""
        head = ((self.diameter or 1) * (self.speed or 1)) ** 2 * (self.stages or 1)
        return head / (1 + (self.angle or 0) / _ANGLE_SCALE)


def compact(name: str) -> str:
    """A name without the spaces and punctuation that a maker varies, but with its figures apart.

    >>> compact("DPM 80-125A/7,5") == compact("DPM80-125A-7.5") == "dpm80_125a7_5"
    True
    >>> compact("ZL 70 +2°") == compact("ZL 70 -2°")
    False
    """
    name = re.sub(r"\+(?=[\d.,]+°)", "plus", name)
    return re.sub(r"(?<!\d)_|_(?!\d)", "", re.sub(r"[\W_]+", "_", name.casefold()))


def diameter_of(text: str, usual: Unit | None) -> float:
    """A diameter in metres. Without a unit it is in `usual`, or else in mm unless it is too small for that.

    >>> diameter_of("174", None), diameter_of("8.5", None), diameter_of("5 1/2 in", None)
    (0.174, 0.2159, 0.1397)
    """
    number, spelling = read_cell(text, "." if "." in text else ",")
    unit = unit_of(spelling, "length") if spelling else usual
    return round(number * (unit.factor if unit else INCH if number < MIN_MILLIMETRES else 1e-3), 7)


def speed_of(text: str) -> float:
    """A speed in rpm. A point or a comma before three digits groups thousands.

    >>> speed_of("1,450 1/min"), speed_of("2.900 rpm")
    (1450.0, 2900.0)
    """
    number, spelling = read_cell(text, "," if "." in text else ".")
    unit = unit_of(spelling, "speed")
    return number * (unit.factor if unit else 1.0)


def starts(name: str, start: str) -> bool:
    """Whether a name is another, or goes on from it with a further figure or code.

    >>> starts("CR 5-5 A-FGJ", "CR 5-5"), starts("CR5-5", "CR 5"), starts("CR 55", "CR 5"), starts("CRN 5", "CR")
    (True, True, False, False)
    """
    ends = re.finditer(r"(?<=\d)(?!\d)|(?<=[^\W\d])(?![^\W\d])", name)
    return compact(name).startswith(compact(start)) and any(compact(name[: e.end()]) == compact(start) for e in ends)
