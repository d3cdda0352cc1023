"""Words and units as headers spell them."""

import functools
import re
from typing import Literal

from ....core.names import plain
from ....core.units import Unit, find_unit

FRACTION = Unit("fraction", "fraction", 1.0)

# Applied in this order to a spelling that the table of units lacks.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(in|en|em|x|total) ", ""),
        (
            r"^(mt?s?|met\w+) ?(of |de |di )?(w\.? ?[cgs]\.?|h2o|water( column)?|c\.? ?d?\.? ?[ae]\.?|agua|c\.?l\.?)$",
            "m",
        ),
        (r"^met\w+ (de )?columna? d[e'] ?agua$", "m"),
        (r"^(ft\.?|feet) (of )?(water|head|liquid)$", "ft"),
        (r"( |_)(per|por|par|pro|al)( |_)|(?<=\w)_(?=\w)", "/"),
        (r"^(cubic met\w+|met\w+ (cub\w+)|kubikmeter|m[?\ufffd]|m ?cu)", "m3"),
        (r"^(lit(er|re|ro|ri)?s?|ltrs?|lts?)\b", "l"),
        (r"^(u\.? ?s\.? ?)?(gallons?|galones|gal)\b", "gal"),
        (r"^imp(erial|\.)? ?gallons?\b", "impgal"),
        (r"^im\.? ?gpm$", "igpm"),
        (r"(?<=[/ ])(hours?|horas?|heures?|stunde|std|ora|hrs?)\.?$", "h"),
        (r"(?<=[/ ])(minut\w+|mins?)\.?$", "min"),
        (r"(?<=[/ ])(second\w*|segundos?|sekunde|se[cgk])\.?$", "s"),
        (r"^(m3|l|gal)[ -]?(h|s|min|d)$", r"\1/\2"),
        (r"^(t|trs?|tours?)/mi?n$", "rpm"),
        (r"^l/m$", "l/min"),
        (r"^mtrs?\.?$", "m"),
        (r"^kilowatts?$", "kw"),
        (r"^horsepower$", "hp"),
        (r"^(prozent|porcentaje|porcento|percentage|per/cent)$", "%"),
        (r"^(fuss|pieds)$", "ft"),
        (r"^(pol\.?|polegadas|pouces|pollici|plg)$", "in"),
        (r"^(millimet|milimet)\w+$", "mm"),
    )
]


ABSOLUTE, GAUGE = r"abs|absolu\w*|assolut\w", r"gauge|gage|rel|relativ\w*"
"""Patterns for the words that say what a pressure is measured from."""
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
    if "fraction" in dimensions and text in ("-", "–", "1", "fraction", "frac", "decimal", "pu", "p.u.", "0-1"):
        return FRACTION
    if "pressure" in dimensions and (match := _REFERRED.fullmatch(text)) and reference_of(spelling):
        return unit_of(match[1], *dimensions)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return find_unit(text, *dimensions)
