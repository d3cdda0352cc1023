"""Words and units as headers spell them."""

import functools
import re
from typing import Literal

from ....core.names import plain
from ....core.units import Unit, find_unit
from ...languages import words

FRACTION = Unit("fraction", "fraction", 1.0)
_NO_UNIT = ("-", "–", "1", "fraction", "frac", "decimal", "pu", "p.u.", "0-1", "no unit", "unitless", "dimensionless")


def _spelt(name: str) -> str:
    return words(name, "units")


# Applied in this order to a spelling that the table of units lacks.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (rf"^({words('in')}|x|total) ", ""),
        (rf"^(mt?s?|met\w+) ?({_spelt('of')} )?{_spelt('water_column')}$|^{_spelt('metres_of_water')}$", "m"),
        (r"^(ft\.?|feet) (of )?(water|head|liquid)$", "ft"),
        (rf"[ _]{_spelt('per')}[ _]|(?<=\w)_(?=\w)", "/"),
        (rf"^({_spelt('cubic_metre')}|m[?\ufffd]|m ?cu)", "m3"),
        (rf"^{_spelt('litre')}\b", "l"),
        (rf"^(u\.? ?s\.? ?)?{_spelt('gallon')}\b", "gal"),
        (r"^imp(erial|\.)? ?gallons?\b", "impgal"),
        (r"^im\.? ?gpm$", "igpm"),
        (rf"(?<=[/ ]){_spelt('hour')}\.?$", "h"),
        (rf"(?<=[/ ]){_spelt('minute')}\.?$", "min"),
        (rf"(?<=[/ ]){_spelt('second')}\.?$", "s"),
        (r"^(m3|l|gal)[ -]?(h|s|min|d)$", r"\1/\2"),
        (r"^l/m$", "l/min"),
        (f"^{_spelt('kilowatt')}$", "kw"),
        (r"^horsepower$", "hp"),
        (f"^{_spelt('rpm')}$", "rpm"),
        (f"^{_spelt('percent')}$", "%"),
        (f"^{_spelt('foot')}$", "ft"),
        (f"^{_spelt('inch')}$", "in"),
        (f"^{_spelt('millimetre')}$", "mm"),
    )
]
ABSOLUTE, GAUGE = words("absolute"), words("gauge")
_REFERRED = re.compile(rf"(.+?)[\s(_,]*({ABSOLUTE}|{GAUGE}|a|g)\.?\)?")

TIMES = re.compile(r"(?:^|(?<=\D )|(?<=[(\[]))[x×] ?(?:100+(?![\w-])|10[\^⁻²³])")
"""A multiplier in a header's words. One between figures, as in "80 x 100", is a size."""
MULTIPLIER_PROBLEM = "it holds a multiplier. Multiply the figures out, and leave the plain unit."
_MULTIPLIER = re.compile(r"[x×*·] ?10|(?<![\d.])10(0+\b|0* ?[x×*·^]|[-−]?\d\b)|\b1e[-+]?\d|'000")


def has_multiplier(spelling: str) -> bool:
    """Whether a unit carries a power of ten. Authors differ on whether it multiplies the figures or has done so.

    >>> [has_multiplier(text) for text in ("gpm x 100", "10⁻³ m³/s", "1000 L/h", "m3/h")]
    [True, True, True, False]
    """
    return _MULTIPLIER.search(plain(spelling)) is not None


def reference_of(spelling: str) -> Literal["gauge", "absolute"] | None:
    """What a pressure's unit says that it is measured from.

    >>> [reference_of(spelling) for spelling in ("psia", "bar(g)", "m abs", "kPa", "mca")]
    ['absolute', 'gauge', 'absolute', None, None]
    """
    match = _REFERRED.fullmatch(plain(spelling).strip())
    if match is None or find_unit(spelling) or not find_unit(match[1], "pressure", "length"):
        return None
    return "absolute" if match[2].startswith("a") else "gauge"


@functools.lru_cache(maxsize=4096)
def unit_of(spelling: str, *dimensions: str) -> Unit | None:
    """`core.units.find_unit`, and the longer ways in which headers write units.

    >>> unit_of("litros por minuto", "flow").symbol, unit_of("m3_s", "flow").symbol
    ('L/min', 'm³/s')
    """
    if len(spelling) > 40 or not dimensions:
        return None
    if unit := find_unit(spelling, *dimensions):
        return unit
    text = plain(spelling).strip()
    if "fraction" in dimensions and text in _NO_UNIT:
        return FRACTION
    if "pressure" in dimensions and (match := _REFERRED.fullmatch(text)) and reference_of(spelling):
        return unit_of(match[1], *dimensions)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return find_unit(text, *dimensions)
