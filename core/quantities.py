"""Quantities as people type them: a number in any common notation, then a unit."""

import math
import re
from typing import Literal, NamedTuple

from .errors import InputError
from .numbers import DIGITS, AmbiguousNumberError, number_value, with_plain_signs
from .units import Unit, find_unit, symbols

MAX_LENGTH = 100

_QUANTITY = re.compile(rf"([+-]?) ?((?:\d+[ -])?\d+/[1-9]\d*|{DIGITS}(?:[eE][+-]?\d+)?)(.*)", re.ASCII)
_REFERENCE = re.compile(r"(.+?)[\s(]*(g|gauge|gage|a|abs|absolute)[.)]?", re.IGNORECASE)
_VACUUM = re.compile(r"(.+?)[\s(]*(?:of )?(?:vac|vacuum)[.)]?|(in\.? ?hg) ?v", re.IGNORECASE)
# Whoever writes these units writes "1,200" for twelve hundred; no shaft turns at 1.75 rpm either.
_COMMA_GROUPS_THOUSANDS = {"ft", "gpm", "gph", "gpd", "psi", "lbf", "lb", "gal", "bbl/d", "igpm", "hp", "rpm"}
_COMMA_GROUPS_THOUSANDS |= {"lb/h", "Btu/h", "MBH", "TR", "SSU"}


class Amount(NamedTuple):
    """An SI value with the unit that it was written in. `reference` is set where a pressure says which it is."""

    value: float
    unit: Unit
    reference: Literal["gauge", "absolute"] | None = None


def parse(text: object, dimension: str, place: str) -> float:
    """The SI value of a quantity of one dimension.

    >>> parse("1,200 ft", "length", "pipe.length")
    365.76
    """
    return parse_quantity(text, place, dimension).value


def parse_quantity(text: object, place: str, *dimensions: str) -> Amount:
    """A quantity of any of the dimensions. Raises InputError, naming `place`, for anything else.

    A vacuum is a gauge pressure below zero.

    >>> parse_quantity("0.3 bar vacuum", "suction.pressure", "pressure")[::2]
    (-30000.0, 'gauge')
    """
    units = ", ".join(symbols(dimensions[0])[:4])
    sign, digits, spelling = _split(text, place, f"Write a number and a unit ({units}).")
    if not spelling:
        raise InputError(place, f"{sign}{digits} has no unit. Add the one that you mean, such as {units}.")
    unit, reference = _unit(spelling, dimensions)
    if "pressure" in dimensions and (vacuum := _VACUUM.fullmatch(spelling)):
        unit, reference, sign = find_unit(vacuum[1] or vacuum[2], "pressure"), "gauge", "-"
    if unit is None:
        other = find_unit(spelling)
        what = f"is a unit of {other.dimension}, not of" if other else "is not a known unit of"
        raise InputError(place, f'"{spelling}" {what} {" or ".join(dimensions)}. Use a unit such as {units}.')
    number = _number(sign, digits, place, unit.symbol in _COMMA_GROUPS_THOUSANDS)
    if not math.isfinite(unit.to_si(number)):
        raise InputError(place, f'"{text}" is too large. Check the exponent.')
    return Amount(unit.to_si(number), unit, reference)


def parse_number(text: object, place: str, cure: str = "Write a plain number.") -> float:
    """A number without a unit, typed with a decimal point or a decimal comma.

    A number with a unit is another quantity, so the `cure` says what is wanted and never to drop the unit.
    """
    sign, digits, rest = _split(text, place, cure)
    if rest:
        raise InputError(place, f'"{text}" is not a plain number, and "{rest}" cannot be converted. {cure}')
    return _number(sign, digits, place, comma_groups=False)


def _split(text: object, place: str, cure: str) -> tuple[str, str, str]:
    written = str(text)
    if len(written) > MAX_LENGTH:
        raise InputError(place, f"the value is longer than {MAX_LENGTH} characters. {cure}")
    match = _QUANTITY.fullmatch(with_plain_signs(written))
    if match is None:
        raise InputError(place, f'"{written}" does not start with a number. {cure}')
    return match[1], match[2], match[3].strip()


def _unit(spelling: str, dimensions: tuple[str, ...]) -> tuple[Unit | None, Literal["gauge", "absolute"] | None]:
    unit = find_unit(spelling, *dimensions)
    match = _REFERENCE.fullmatch(spelling)
    if unit is None and match and "pressure" in dimensions:
        return find_unit(match[1], "pressure"), "gauge" if match[2][0] in "gG" else "absolute"
    return unit, None


def _number(sign: str, digits: str, place: str, comma_groups: bool) -> float:
    try:
        number = number_value(sign, digits, None if "," in digits and not comma_groups else ".")
    except AmbiguousNumberError:
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(place, f'"{digits}" is ambiguous. Write {whole} or {decimal}, whichever you mean.') from None
    except ValueError:
        raise InputError(place, f'"{digits}" is not a number. Write it as in 1200.5.') from None
    if not math.isfinite(number):
        raise InputError(place, f'"{digits}" is too large. Check the exponent.')
    return number
