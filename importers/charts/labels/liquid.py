"""What a text says of the liquid. Selection programs draw their charts for the customer's, and not for water."""

import dataclasses
import re

from ....core.units import TEST_WATER_DENSITY
from ...tables.headers.spellings import unit_of

LIKE_WATER = 0.03  # a share of water's density; a liquid within it counts as water
MAX_VISCOSITY = 20.0
"""In cSt or cP. Makers give their curves for water as valid up to this."""
_LIGHTEST, _HEAVIEST = 0.4, 2.5  # times water's density; a figure outside is no pumped liquid's
_THOUSANDTH = 0.003  # times water's density; a figure below has a point that groups its thousands

_FIGURE = r"(\d+(?:[.,]\d+)*)"
_RELATIVE = re.compile(rf"\b(?:s\.?g\b|sp\.? ?gr|specific gravity|relative density|densidad relativa)\W*{_FIGURE}")
_DENSITY = re.compile(rf"{_FIGURE} *\[?((?:kg|g|lbm?) ?/ ?(?:[dc]?m3|l\b|ft3))")
_VISCOSITY = re.compile(rf"{_FIGURE} *\[?(?:cst\b|cp\b(?! ?\d)|mm2/s|mpa[ .·]?s\b)")


@dataclasses.dataclass(frozen=True)
class ChartLiquid:
    """`densities` are those named that differ from water's, as multiples of it."""

    densities: frozenset[float]
    viscous: bool

    @property
    def like_water(self) -> bool:
        return not self.densities and not self.viscous


def read_liquid(text: str) -> ChartLiquid | None:
    """None if a plain text gives no density and no viscosity.

    >>> read_liquid("sg 1.2, 150 cst"), read_liquid("998,2 kg/m3").like_water
    (ChartLiquid(densities=frozenset({1.2}), viscous=True), True)
    """
    viscosities = [_number(figure) for figure in _VISCOSITY.findall(text)]
    ratios = [_number(figure) for figure in _RELATIVE.findall(text)]
    for figure, spelling in _DENSITY.findall(text):
        if unit := unit_of(spelling, "density"):
            ratio = unit.to_si(_number(figure)) / TEST_WATER_DENSITY
            ratios.append(ratio * 1000 if ratio < _THOUSANDTH else ratio)  # "1.150 kg/m³"
    ratios = [ratio for ratio in ratios if _LIGHTEST < ratio < _HEAVIEST]
    others = frozenset(round(ratio, 2) for ratio in ratios if abs(ratio - 1) > LIKE_WATER)
    return ChartLiquid(others, max(viscosities, default=0) > MAX_VISCOSITY) if ratios or viscosities else None


def _number(figure: str) -> float:
    """The last point or comma is taken for the decimal mark."""
    return float(re.sub(r"[.,](?=.*[.,])", "", figure).replace(",", "."))
