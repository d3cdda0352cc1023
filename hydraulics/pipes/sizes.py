"""Standard pipe sizes: from a nominal size with a schedule, a copper tube's type or an SDR to the bore."""

import re
from typing import NamedTuple

from fluids.piping import schedule_lookup

from ...core.errors import InputError
from ...core.quantities import parse_quantity
from ...core.units import INCH

COPPER_TYPES = ("K", "L", "M")
SCHEDULES = (
    *("5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160"),
    *("STD", "XS", "XXS", "5S", "10S", "40S", "80S"),
    *COPPER_TYPES,
)
PLASTIC_MM = (
    *(16, 20, 25, 32, 40, 50, 63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450),
    *(500, 560, 630, 710, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000),
)
"""Outside diameters of metric plastic pipe."""

TUBE_MATERIALS = ("copper", "pex")
"""Their inch sizes are copper tube sizes (CTS), whose outside diameter is 1/8 in more than the nominal size."""
THINNEST_SDR_9_TUBE = 0.070 * INCH
"""ASTM F876 keeps this wall on PEX of 1/2 in and less, where the ratio would give a thinner one."""

_COPPER_WALLS = {
    0.25: (35, 30, None),
    0.375: (49, 35, 25),
    0.5: (49, 40, 28),
    0.625: (49, 42, None),
    0.75: (65, 45, 32),
    1: (65, 50, 35),
    1.25: (65, 55, 42),
    1.5: (72, 60, 49),
    2: (83, 70, 58),
    2.5: (95, 80, 65),
    3: (109, 90, 72),
    3.5: (120, 100, 83),
    4: (134, 110, 95),
    5: (160, 125, 109),
    6: (192, 140, 122),
    8: (271, 200, 170),
    10: (338, 250, 212),
    12: (405, 280, 254),
}
"""ASTM B88: nominal size in inches -> the walls of types K, L and M in thousandths of an inch."""

_DN = {0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.625: 18, 0.75: 20, 1.25: 32, 1.5: 40, 2.5: 65, 3: 80, 3.5: 90}
_PREFIXED = re.compile(r"(NPS|CTS|DN|OD|DE|D|Ø)?[ .]*(.*?) *(NPS|IPS|CTS|NB|OD)?", re.IGNORECASE | re.DOTALL)


class PipeSize(NamedTuple):
    """One size of a series. `nominal` is in inches, or in mm for metric plastic; the rest is in metres."""

    label: str
    nominal: float
    outside: float
    wall: float

    @property
    def bore(self) -> float:
        return self.outside - 2 * self.wall


def schedule_sizes(schedule: str) -> list[PipeSize]:
    """The sizes of a type of copper tube, or of a steel schedule from the ASME B36.10M and B36.19M of `fluids`."""
    if schedule in COPPER_TYPES:
        walls = {nominal: each[COPPER_TYPES.index(schedule)] for nominal, each in _COPPER_WALLS.items()}
        return [
            PipeSize(f"{nominal:g} in CTS", nominal, (nominal + 1 / 8) * INCH, wall / 1000 * INCH)
            for nominal, wall in walls.items()
            if wall
        ]
    rows = zip(*schedule_lookup[schedule], strict=True)
    return [PipeSize(f"{nps:g} in", nps, outside / 1000, wall / 1000) for nps, _, outside, wall in rows]


def sdr_sizes(sdr: float, metric: bool, tube: bool = False) -> list[PipeSize]:
    """The sizes of plastic pipe with the minimum wall, outside diameter / SDR.

    Inch sizes have the outside diameter of steel pipe, or with `tube` that of copper tube.
    """
    if metric:
        return [PipeSize(f"{mm} mm", mm, mm / 1000, mm / 1000 / sdr) for mm in PLASTIC_MM]
    if tube:
        thinnest = THINNEST_SDR_9_TUBE if sdr <= 9 else 0.0
        return [size._replace(wall=max(size.outside / sdr, thinnest)) for size in schedule_sizes("K")]
    return [size._replace(wall=size.outside / sdr) for size in schedule_sizes("STD")]


def read_schedule(text: str, place: str) -> str:
    """A schedule's name in `SCHEDULES`.

    >>> read_schedule("Sch. 10s", "pipe.schedule")
    '10S'
    """
    name = re.sub(r"^SCH(EDULE|ED)?|^TYPE|[\s\-]|\.0$|\.", "", text.upper())
    name = {"STANDARD": "STD", "XH": "XS", "XXH": "XXS"}.get(name, name)
    if name not in SCHEDULES:
        raise InputError(place, f'"{text}" is not a known schedule. Use one of {", ".join(SCHEDULES)}.')
    return name


def find_size(text: str, place: str, schedule: str | None, sdr: float | None, tube: bool = False) -> PipeSize:
    """The size that a text names, in a schedule or else at an SDR.

    `tube` says whether an inch size with an SDR is a copper tube size, where the text has no mark such as CTS or IPS.

    >>> round(find_size("DN150", "pipe.size", "40", None).bore, 5)
    0.15408
    >>> round(find_size("110 mm", "pipe.size", None, 11).bore, 5)
    0.09
    """
    number, metric, mark = _nominal(text, place)
    if mark == "CTS" and schedule and schedule not in COPPER_TYPES:
        cure = 'For copper write schedule = "K", "L" or "M", and for plastic give its sdr.'
        raise InputError(place, f"schedule {schedule} has no copper tube sizes. {cure}")
    if mark == "OD" and not metric and (tube or schedule in COPPER_TYPES):
        number -= 1 / 8  # the refrigeration trade names a tube by its outside
    tube = mark == "CTS" or (tube and mark not in ("NPS", "IPS"))
    series = schedule_sizes(schedule) if schedule else sdr_sizes(sdr or 0, metric, tube)
    steel_in_mm = metric and schedule
    tolerance = 0.15 if metric else 1e-3  # in mm or inches: enough for a size that was rounded
    for size in series:
        names = (_dn(size), size.outside * 1000) if steel_in_mm else (size.nominal,)
        if any(abs(number - name) <= tolerance for name in names):
            return size
    nearest = sorted(series, key=lambda size: abs((_dn(size) if steel_in_mm else size.nominal) - number))[:2]
    labels = " and ".join(f"DN{_dn(size):g}" if steel_in_mm else size.label for size in sorted(nearest, key=_dn))
    what = f"a size of schedule {schedule}" if schedule else "an outside diameter of pipe sold by SDR"
    raise InputError(place, f'"{text}" is not {what}. The nearest are {labels}; or give the bore as diameter.')


def _dn(size: PipeSize) -> float:
    return _DN.get(size.nominal, 25 * size.nominal)


def _nominal(text: str, place: str) -> tuple[float, bool, str]:
    """The number of a size, whether it is millimetres rather than inches, and its mark."""
    match = _PREFIXED.fullmatch(text)
    assert match is not None
    mark, rest = (match[1] or match[3] or "").upper(), match[2]
    if rest[-1:].isnumeric():
        if mark in ("", "NB"):
            raise InputError(place, f'{text} has no unit. Write it as in "6 in", "DN150" or "160 mm".')
        rest += " in" if mark in ("NPS", "IPS", "CTS") else " mm"
    quantity = parse_quantity(rest, place, "length")
    metric = quantity.unit.symbol != "in"
    return quantity.value / (1e-3 if metric else INCH), metric, mark
