"""One name for each type of pump, whatever a file calls it. The words are in `data/pump-types.toml`."""

import functools
import itertools
import re
import tomllib

from ..core.files import DATA
from ..core.names import plain

WELL_TYPES = ("vertical turbine", "submersible")
SPECIAL_TYPES = (*WELL_TYPES, "sewage")
"""Nobody buys these for an ordinary duty, so the modelled ones are offered only where they are asked for."""


def pump_type(text: str) -> str:
    """The type in lower case, by its usual name where it has one.

    >>> pump_type("End-Suction Pump"), pump_type("Turbina_vertical"), pump_type("In line"), pump_type("Side-Channel")
    ('end suction', 'vertical turbine', 'in-line', 'side channel')
    """
    spaced = _spaced(text)
    return _names_by_word().get(re.sub(r"^(bomba|pompe|pompa) | pumps?$", "", plain(spaced)), spaced)


def known_types() -> list[str]:
    """The usual names."""
    return list(dict.fromkeys(_names_by_word().values()))


def is_known_type(text: str) -> bool:
    return pump_type(text) in _names_by_word().values()


def _spaced(text: str) -> str:
    return " ".join(re.sub("[-_‐-―]", " ", text.lower()).split())


@functools.cache
def _names_by_word() -> dict[str, str]:
    types = tomllib.loads((DATA / "pump-types.toml").read_text(encoding="utf-8"))
    return {word: name for name, words in types.items() for word in itertools.chain([_spaced(name)], *words.values())}
