"""Columns of polynomial coefficients, and which power of the flow each goes with."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.polynomial.polynomial import polyval

from ....core.arrays import Floats
from ....core.names import plain
from ...rows import VALUES
from ..headers.headers import ColumnHeader, read_header
from ..headers.labels import read_curve_name
from ..headers.spellings import unit_of
from ..headers.vocabulary import DIMENSIONS
from .equations import Equation, Terms

_TERM = re.compile(
    r"(?:(.+?)[ _:.-]+)??(?:co?ef\w*?\.?[ _]?)?(?:([^\W\d_]{0,4}?)[ _^]?(\d)|([a-f]))(?: ?[(\[](.*)[)\]])?"
)

_MAX_HUMP = 1.3  # even a drooping curve does not rise so far above its shut-off head
_OVERSHOOT = 0.1  # of its peak: how far a fit may dip below zero at an end


def read_term(text: str) -> tuple[ColumnHeader, str] | None:
    """The quantity that a coefficient's header names, if any, and its symbol.

    >>> [(header.name, symbol) for header, symbol in map(read_term, ("a2", "eff_b", "H0"))]
    [(None, 'a2'), ('efficiency', 'b'), ('head', 'h0')]
    """
    match = _TERM.fullmatch(plain(text)) if len(text) < 60 else None
    if match is None or (match[4] and match[1] is None and match[5] and read_header(text).unit):
        return None
    prefix, stem, index, letter, spelling = match.groups()
    quantity = read_curve_name(prefix or "")
    if prefix and quantity.name not in VALUES:
        return None
    if stem and read_header(stem, misspellings=False).name in VALUES:
        quantity = read_header(stem)
    elif stem == "e":
        quantity = ColumnHeader("efficiency")
    elif stem and (len(stem) > 1 or stem in "dzq" or stem + index == "r2"):
        return None
    if quantity.name and spelling and (unit := unit_of(spelling, *DIMENSIONS[quantity.name])):
        quantity = quantity._replace(unit=unit, spelling=spelling)
    return quantity, letter or f"{stem or ''}{index}"


def by_rising_power(terms: Terms, values: Mapping[str, float]) -> Floats:
    """The coefficients by rising power, with `values` for the symbols."""
    coefficients = np.zeros(10)
    for symbol, factor, power in terms:
        coefficients[power] += factor * values.get(symbol, 1.0)
    return coefficients


def stated_order(values: Mapping[str, float], name: str | None, forms: Sequence[Equation]) -> Floats | None:
    """The coefficients as an equation in their symbols has them, or else as indices from 0 do."""
    fitting = [form for form in forms if (used := {term[0] for term in form.terms} - {""}) and used <= values.keys()]
    fitting = [form for form in fitting if _covers(form, values)]
    if form := next((form for form in fitting if form.header.name == name), next(iter(fitting), None)):
        return by_rising_power(form.terms, values)
    indices = [symbol[-1] for symbol in values]
    if "0" in indices and all(map(str.isdigit, indices)) and len(set(indices)) == len(indices):
        return by_rising_power([(symbol, 1.0, int(symbol[-1])) for symbol in values], values)
    return None


def _covers(form: Equation, values: Mapping[str, float]) -> bool:
    """Whether the equation has a place for every coefficient that is not zero."""
    return {symbol for symbol, value in values.items() if value} <= {term[0] for term in form.terms}


def plausible_order(values: Mapping[str, float], name: str | None, flow: Floats) -> tuple[str, Floats] | None:
    """Of rising and falling powers, the order that makes a pump's curve, if exactly one does."""
    listed = np.array([values[symbol] for symbol in sorted(values, key=lambda symbol: symbol[-1])])
    orders = {"rising": listed, "falling": listed[::-1]} if len(listed) > 2 else {}
    with np.errstate(all="ignore"):
        fitting = [(word, order) for word, order in orders.items() if _is_plausible(name, polyval(flow, order))]
    return fitting[0] if len(fitting) == 1 else None


def _is_plausible(name: str | None, values: Floats) -> bool:
    highest = values.max()
    if not highest > 0 or values.min() < -_OVERSHOOT * highest:
        return False
    if name == "head":
        return bool(values[-1] < values[0] and highest < _MAX_HUMP * values[0])
    return bool(highest <= 100 and values[-1] < highest) if name == "efficiency" else bool(values.min() > highest / 20)
