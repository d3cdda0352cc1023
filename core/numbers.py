"""Numbers as people write them: with either decimal mark, with grouped thousands, or as fractions.

Typed quantities, the cells of tables and the labels of charts all get their values here.
"""

import re
import unicodedata
from typing import Literal, TypeAlias

DecimalMark: TypeAlias = Literal[".", ","] | None
"""The decimal mark, or None where nothing tells it."""

DIGITS = r"(?:\d{1,3}(?:[ ']\d{3})+(?![\d/])[\d.,]*|[.,]?\d[\d.,]*)"
"""A pattern for the digits of a decimal number, with their marks and without sign or exponent."""
AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
"""Matches digits such as 1.200, which may be thousands or have three decimals."""
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/(\d+)")
_GROUPED = {".": re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?"), ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?")}
_ASCII_SIGNS = str.maketrans("−–⁄’", "--/'")


class AmbiguousNumberError(ValueError):
    """The digits could be read either way, and nothing tells the decimal mark."""


def with_plain_signs(text: str) -> str:
    """The text with its typographic minus signs, fractions and spaces as a keyboard has them.

    >>> with_plain_signs("−1½")
    '-1 1/2'
    """
    spaced = re.sub("[¼-¾⅛-⅞]", lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
    return " ".join(spaced.translate(_ASCII_SIGNS).split())


def number_value(sign: str, digits: str, mark: DecimalMark) -> float:
    """The value of a fraction or a decimal number. `mark` counts only where the digits could be read either way.

    >>> number_value("", "1.200", ","), number_value("", "1,5", "."), number_value("-", "1 1/2", None)
    (1200.0, 1.5, -1.5)
    """
    if "/" in digits and (fraction := _FRACTION.fullmatch(digits)):
        size = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
        return -size if sign == "-" else size
    mark = mark_of(digits) or mark
    if mark is None and AMBIGUOUS.fullmatch(digits):
        raise AmbiguousNumberError(digits)
    plain = digits.replace(" ", "").replace("'", "")
    if mark and _GROUPED[mark].fullmatch(plain):
        plain = plain.replace("," if mark == "." else ".", "")
    return float(sign + plain.replace(",", "."))


def mark_of(digits: str) -> DecimalMark:
    """The decimal mark that the digits themselves show, if they show one."""
    points, commas = digits.count("."), digits.count(",")
    if not (points or commas) or AMBIGUOUS.fullmatch(digits):
        return None
    if points and commas:
        return "." if digits.rfind(".") > digits.rfind(",") else ","
    return "." if points == 1 or commas > 1 else ","
