"""Polynomials written out, such as "H = 50 − 0,001·Q²", "y = -0.001x2 + 50" or "H = a - b*Q^2"."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ....core.names import plain
from ...languages import words
from ...rows import VALUES
from ..headers.headers import ColumnHeader, read_header
from ..headers.numbers import read_cell

Terms: TypeAlias = Sequence[tuple[str, float, int]]
"""For each term: the symbol of its coefficient or "", its numeric factor, and its power of the flow."""

_REMARK = re.compile(rf",\s|\s{words('with')}\s|\s[(\[](?=\D)")
_TERM = re.compile(
    r"([+-]?)(?:(\d*[.,]?\d+)(?:(?:e|[*x]10\^?)\(?([+-]?\d{1,2})\)?(?![.,\d]))?|([a-pr-wyz]_?\d?))?"
    r"\*?(?:([qx])(?:\^?(\d))?)?(?=[+-]|$)",
    re.ASCII,
)


class Equation(NamedTuple):
    """A polynomial in the flow. `header` is the quantity on the left, if that is known."""

    header: ColumnHeader
    terms: Terms


def read_equation(text: str) -> Equation | None:
    """The polynomial in a text, or None if it holds none. Words after it, such as ", Q in m3/h", are passed over.

    >>> read_equation("H = 50 − 1,5E-3·Q²").terms
    [('', 50.0, 0), ('', -0.0015, 2)]
    """
    left, _, right = _REMARK.split(text[:300])[0].rpartition("=")
    if "=" in text and not left:
        left, _, right = text[:300].partition("=")
        right = _REMARK.split(right)[0]
    right = re.sub(r"\s", "", plain(right)).translate(str.maketrans("−–·×⋅", "--***")).replace("**", "^")
    terms, position = [], 0
    while position < len(right):
        match = _TERM.match(right, position)
        if match is None or not any(match.groups()[1:]):
            return None
        sign, digits, exponent, symbol, variable, power = match.groups()
        factor = read_cell(digits, "," if "," in digits else ".")[0] * 10.0 ** int(exponent or 0) if digits else 1.0
        terms.append(
            ((symbol or "").replace("_", ""), -factor if sign == "-" else factor, int(power or 1) if variable else 0)
        )
        position = match.end()
    if len(terms) < 2 or not any(power for _, _, power in terms):
        return None
    header = read_header(re.sub(r"(?i)\([qx]\)", "", left).rpartition(":")[2])
    return Equation(header if header.name in VALUES else ColumnHeader(), terms)
