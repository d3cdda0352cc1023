"""The value of one key, from what a file or `--set` holds."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from ..core.errors import InputError
from ..core.quantities import Amount, parse, parse_number, parse_quantity
from ..core.units import find_unit
from .hints import LOSS_AS_EQUIPMENT
from .keys import Key

MAX_TEXT = 500
MAX_WORDS = 50
SATURATED = "saturated"

_FLAGS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


def read_value(key: Key, raw: object, place: str) -> Any:
    """The SI value, or (minimum, maximum) for a key that takes a pair.

    Heads, pressures, viscosities and mass flows stay an `Amount`, since they wait for the liquid and the site.

    >>> read_value(Key("length", "2 m", "Level", pair="may"), ["1 m", "-2 m"], "suction.level")
    (-2.0, 1.0)
    """
    if key.kind == "counts":
        return _counts(key, raw, place)
    if key.kind == "words":
        return _words(key, raw, place)
    items = list(raw) if isinstance(raw, list | tuple) else [raw]
    if key.pair == "no" and isinstance(raw, list | tuple):
        raise InputError(place, f"this takes one value, not a list. Write it as in {sample(key)}.")
    if len(items) not in ((2,) if key.pair == "must" else (1, 2)):
        example = key.example if key.pair == "must" else f"[{sample(key)}, ...]"
        raise InputError(place, f"a range has two values. Write it as in {example}, with decimal points.")
    values = [_read_single(key, item, place) for item in items]
    if key.pair == "no":
        return values[0]
    return (values[0], values[-1]) if key.kind == "tank pressure" else (min(values), max(values))


def sample(key: Key) -> str:
    """The key's example as it stands in a file."""
    bare = key.kind != "text" and re.fullmatch(r"[\d.]+|true|[\[{].*", key.example)
    return key.example if bare else f'"{key.example}"'


def check_bounds(key: Key, value: float, place: str) -> float:
    """The value, if it is possible. The message is in the unit of the key's example."""
    if key.low <= value <= key.high:
        return value
    symbol = key.example.partition(" ")[2] if key.pair != "must" else ""
    unit = find_unit(symbol, "length" if "head" in key.kind else key.kind) if _has_unit(key) else None
    shown = [f"{unit.from_si(end) if unit else end:.4g}" for end in (value, key.low, key.high)]
    suffix = f" {symbol}" if unit else ""
    if value <= 0 < key.low and unit and not unit.offset:
        raise InputError(place, f"{shown[0]}{suffix} is not possible. Give a value above zero, as in {sample(key)}.")
    cure = f"Give a value from {float(shown[1]):.10g} to {float(shown[2]):.10g}{suffix}, as in {sample(key)}."
    raise InputError(place, f"{shown[0]}{suffix} is out of range. {cure}")


def _has_unit(key: Key) -> bool:
    return key.kind not in (*_TEXT_READERS, *_NUMBER_READERS, "counts", "words")


def _unitless_cure(key: Key, place: str) -> str:
    """What a key without a unit takes, for someone who gave it something else."""
    wanted = f"{key.help}: write it as in {sample(key)}."
    return f"{wanted} {LOSS_AS_EQUIPMENT}" if place.endswith(".k") else wanted


def _read_single(key: Key, raw: object, place: str) -> Any:
    if isinstance(raw, int) and abs(raw) > 1e15:
        raise InputError(place, f"the number is too large. Write it as in {sample(key)}.")
    if not isinstance(raw, str | int | float) or (isinstance(raw, bool) and key.kind != "flag"):
        raise InputError(place, f"this kind of value does not fit here. Write it as in {sample(key)}.")
    text = str(raw).strip()
    if key.choices:
        return _choice(key, text, place)
    if key.kind in _TEXT_READERS:
        value = _TEXT_READERS[key.kind](text, place)
    elif key.kind in _NUMBER_READERS:
        value = _NUMBER_READERS[key.kind](text, place, _unitless_cure(key, place))
    elif key.kind == "flow":
        flow = parse_quantity(text, place, *DIMENSIONS["flow"])
        return check_bounds(key, flow.value, place) if flow.unit.dimension == "flow" else flow
    elif key.kind in DIMENSIONS:
        return _unconverted(key, text, place)
    else:
        value = parse(text, key.kind, place)
    if key.kind == "percent" and "%" not in text and value >= 1 and value > key.high:
        value /= 100
    return value if isinstance(value, str | bool) else check_bounds(key, value, place)


DIMENSIONS = {
    "flow": ("flow", "mass flow"),
    "head": ("length", "pressure"),
    "absolute head": ("length", "pressure"),
    "tank pressure": ("pressure",),
    "absolute pressure": ("pressure",),
    "viscosity": ("kinematic viscosity", "dynamic viscosity", "Saybolt viscosity"),
}
"""The kinds of key whose SI value may depend on the liquid or the site, with the dimensions that each is typed in."""


def _unconverted(key: Key, text: str, place: str) -> Amount | str:
    if key.kind == "tank pressure" and text.casefold() == SATURATED:
        return SATURATED
    quantity = parse_quantity(text, place, *DIMENSIONS[key.kind])
    if key.kind == "head" and quantity.reference == "absolute":
        raise InputError(place, f'a head is a difference, and "{text}" is absolute. Give the rise in pressure.')
    if key.kind == "absolute head" and quantity.reference == "gauge":
        raise InputError(place, f'NPSH is absolute, and "{text}" is gauge. Give it as a head, or use suction.pressure.')
    return quantity


def _text(text: str, place: str) -> str:
    if len(text) > MAX_TEXT:
        raise InputError(place, f"the text is longer than {MAX_TEXT} characters. Shorten it.")
    return text.encode(errors="replace").decode()  # a console can pass bytes that are no characters


def _choice(key: Key, text: str, place: str) -> str:
    if text.casefold() not in key.choices:
        words = " or ".join(f'"{word}"' for word in key.choices)
        raise InputError(place, f'"{_text(text[:40], place)}" is not one of the choices. Write {words}.')
    return text.casefold()


def _flag(text: str, place: str) -> bool:
    if text.casefold() not in _FLAGS:
        raise InputError(place, f'"{text[:40]}" is neither true nor false. Write true or false.')
    return _FLAGS[text.casefold()]


def _count(text: str, place: str, cure: str) -> int:
    number = parse_number(text, place, cure)
    if not number.is_integer():
        raise InputError(place, f"{text} is not a whole number. Give a count.")
    return int(number)


def _fraction(text: str, place: str, cure: str) -> float:
    return parse(text, "fraction", place) if "%" in text else parse_number(text, place, cure)


def _number_without(words: str) -> Callable[[str, str, str], float]:
    return lambda text, place, cure: parse_number(re.sub(words, "", text, flags=re.IGNORECASE), place, cure)


def _hours(text: str, place: str, cure: str) -> float:
    # A year has no use for thousandths of an hour, so a separator before three digits groups thousands.
    return _number_without(r"(h|hrs?|hours)(/(a|yr?|year))?$")(
        re.sub(r"^([1-8])[,.](\d{3})\b", r"\1\2", text), place, cure
    )


_TEXT_READERS: dict[str, Callable[[str, str], Any]] = {"text": _text, "flag": _flag}
_NUMBER_READERS: dict[str, Callable[[str, str, str], Any]] = {
    "count": _count,
    "number": parse_number,
    "fraction": _fraction,
    "percent": _fraction,
    "hours": _hours,
    "years": _number_without(r"(yrs?|years?)$"),
    "sdr": _number_without(r"^S?DR[ -]?"),
}


def _words(key: Key, raw: object, place: str) -> tuple[str, ...]:
    """A list of names, which may also be typed with commas between them. "all" leaves the choice open."""
    items = re.split("[,;]", raw) if isinstance(raw, str) else raw
    if (
        not isinstance(items, list | tuple)
        or len(items) > MAX_WORDS
        or not all(isinstance(item, str) for item in items)
    ):
        raise InputError(place, f"this takes up to {MAX_WORDS} names. Write them as in {key.example}.")
    words = tuple(_text(item.strip(), place) for item in items if item.strip())
    return () if "all" in map(str.casefold, words) else words


def _counts(key: Key, raw: object, place: str) -> dict[str, int]:
    if not isinstance(raw, Mapping):
        raise InputError(place, f"this takes names with their counts. Write it as in {key.example}.")
    count = Key("count", "2", "How many there are", key.low, key.high)
    return {name: _read_single(count, value, f"{place}.{name}") for name, value in raw.items()}
