"""Pipe materials. The figures are the project's defaults for new, clean pipe."""

from typing import NamedTuple

from ...core.errors import InputError, suggest_term
from ...core.names import letters
from ...core.units import ZERO_CELSIUS


class Material(NamedTuple):
    """Absolute roughness in m, density in kg/m³, short-term elastic modulus in Pa, Poisson's ratio, other names."""

    roughness: float
    density: float
    modulus: float
    poisson: float
    names: tuple[str, ...] = ()


MATERIALS = {
    "steel": Material(0.045e-3, 7860, 206e9, 0.3, ("carbon steel", "commercial steel", "mild steel", "wrought iron")),
    "stainless steel": Material(0.015e-3, 7950, 195e9, 0.3, ("stainless", "inox")),
    "galvanized steel": Material(0.15e-3, 7860, 206e9, 0.3, ("galvanized", "galvanized iron")),
    "cast iron": Material(0.26e-3, 7200, 110e9, 0.25),
    "ductile iron": Material(0.12e-3, 7050, 170e9, 0.28, ("lined ductile iron", "cement lined ductile iron")),
    "copper": Material(0.0015e-3, 8940, 125e9, 0.35),
    "aluminium": Material(0.0015e-3, 2700, 70e9, 0.33, ("aluminum",)),
    "pvc": Material(0.0015e-3, 1400, 3.3e9, 0.4, ("upvc", "pvc u", "cpvc")),
    "hdpe": Material(0.0015e-3, 955, 1.1e9, 0.45, ("pe", "pe80", "pe100", "pead", "polyethylene")),
    "pex": Material(0.0015e-3, 940, 0.85e9, 0.45, ("pex a", "pex b", "pex c", "crosslinked polyethylene")),
    "polypropylene": Material(0.007e-3, 905, 1.3e9, 0.42, ("pp", "ppr")),
    "grp": Material(0.03e-3, 1900, 20e9, 0.3, ("frp", "fiberglass", "fibreglass")),
    "concrete": Material(0.3e-3, 2400, 35e9, 0.2),
    "asbestos cement": Material(0.03e-3, 2000, 23.5e9, 0.2, ("fibre cement", "fiber cement")),
}
THERMOPLASTICS = ("pvc", "hdpe", "pex", "polypropylene")
PLASTIC_RATING_TEMPERATURE = ZERO_CELSIUS + 20
"""The reference temperature of a plastic pipe's pressure rating, as in ISO 4427. A warmer pipe carries less."""

_BY_NAME = {letters(other): name for name, material in MATERIALS.items() for other in (name, *material.names)}


def known_material(text: str) -> str | None:
    """The material's name in `MATERIALS`.

    >>> known_material("Galvanised_Iron")
    'galvanized steel'
    """
    return _BY_NAME.get(letters(text).replace("galvanised", "galvanized"))


def unknown_material(text: str, place: str, cure: str) -> InputError:
    hint = suggest_term(text, MATERIALS)
    return InputError(place, f'"{text}" is not a known material.{hint} Use one of {", ".join(MATERIALS)}; or {cure}.')
