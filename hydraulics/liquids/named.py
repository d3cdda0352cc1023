"""Liquids known by name, with their properties from CoolProp. That is slow to load, so it is loaded on demand."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ...core.errors import InputError
from ...core.extras import missing_extra
from ...core.names import letters
from ...core.quantities import parse_number
from ...core.text import Text


class KnownLiquid(NamedTuple):
    """A liquid as CoolProp knows it. Only a mixture with water has a `max_concentration`, which is by mass."""

    fluid: str
    names: tuple[str, ...] = ()
    max_concentration: float | None = None
    usual_concentration: float | None = None
    by_volume: str | None = None
    volatile: str | None = None

    @property
    def lacks_vapor_pressure(self) -> bool:
        """Whether CoolProp lacks the mixture's vapour pressure. `look_up` then gives that of the solute alone."""
        return self.max_concentration is not None and self.fluid != "MITSW"


LIQUIDS = {
    "sea water": KnownLiquid(
        "MITSW", ("agua de mar", "água do mar", "meerwasser", "eau de mer"), 0.12, usual_concentration=0.035
    ),
    "ethylene glycol": KnownLiquid("MEG", ("meg", "eg", "monoethylene glycol", "etilenglicol"), 0.6, by_volume="AEG"),
    "propylene glycol": KnownLiquid(
        "MPG", ("mpg", "pg", "monopropylene glycol", "propilenglicol"), 0.6, by_volume="APG"
    ),
    "glycerol": KnownLiquid("MGL", ("glycerin", "glycerine"), 0.6),
    "sodium chloride": KnownLiquid("MNA", ("nacl",), 0.23),
    "calcium chloride": KnownLiquid("MCA", ("cacl2",), 0.3),
    "ethanol": KnownLiquid("Ethanol", ("ethyl alcohol", "etanol")),
    "methanol": KnownLiquid("Methanol", ("methyl alcohol", "metanol")),
    "acetone": KnownLiquid("Acetone", ("acetona",)),
    "tetrahydrofuran": KnownLiquid("Tetrahydrofuran", ("thf",)),
    "benzene": KnownLiquid("Benzene"),
    "toluene": KnownLiquid("Toluene", ("tolueno",)),
    "ethylbenzene": KnownLiquid("EthylBenzene"),
    "m-xylene": KnownLiquid("m-Xylene", ("xylene",)),
    "o-xylene": KnownLiquid("o-Xylene"),
    "p-xylene": KnownLiquid("p-Xylene"),
    "cyclohexane": KnownLiquid("CycloHexane"),
    "isobutane": KnownLiquid("IsoButane"),
    **{
        name: KnownLiquid(f"n-{name.title()}", (f"n-{name}",))
        for name in ("propane", "butane", "pentane", "hexane", "heptane", "octane", "nonane", "decane", "dodecane")
    },
    "ammonia": KnownLiquid("Ammonia", ("nh3", "anhydrous ammonia")),
}
_DILUTED = {
    "Ethanol": KnownLiquid("MEA", max_concentration=0.6, volatile="Ethanol"),
    "Methanol": KnownLiquid("MMA", max_concentration=0.6, volatile="Methanol"),
}

_PERCENTAGE = re.compile(r"(\d+(?:[.,]\d+)?)(?= ?(?:vol|wt)?\.? ?%)")
_VOLUME = r"\b(by )?vol(ume)?\b|\bv/v\b"
_FILLER = rf"{_VOLUME}|\b(by )?(mass|weight|wt)\b|\bw/w\b|\b(in|and|water|aqueous|solution|mixture|brine)\b"


_BY_NAME = {letters(other): name for name, known in LIQUIDS.items() for other in (name, *known.names)}


class NamedLiquid(NamedTuple):
    name: str
    known: KnownLiquid
    concentration: float | None
    by_volume: bool = False


def identify(text: str, concentration: float | None) -> NamedLiquid | None:
    """The liquid that a name stands for, with the concentration that the name or the key gives.

    >>> named = identify("30 % Ethylene Glycol in water", None)
    >>> named.name, named.concentration
    ('ethylene glycol', 0.3)
    """
    words, in_name = _PERCENTAGE.sub(" ", text.casefold()), _PERCENTAGE.findall(text)
    name = _BY_NAME.get(letters(words)) or _BY_NAME.get(letters(re.sub(_FILLER, " ", words)))
    if name is None or len(in_name) > 1:
        if concentration is not None:
            raise InputError("liquid.concentration", 'this needs a known mixture, as in name = "ethylene glycol".')
        return None
    if in_name and concentration is not None:
        raise InputError("liquid.concentration", "liquid.name has a concentration too. Keep one.")
    concentration = parse_number(in_name[0], "liquid.name") / 100 if in_name else concentration
    known = LIQUIDS[name]
    # "ammonia solution" and "ethanol 40 %" are not the pure liquids.
    if known.max_concentration is None and (concentration not in (None, 1.0) or letters(words) not in _BY_NAME):
        known = _DILUTED.get(known.fluid, known._replace(max_concentration=0.0))
    return NamedLiquid(
        name,
        known,
        known.usual_concentration if concentration is None else concentration,
        bool(re.search(_VOLUME, words)),
    )


def look_up(named: NamedLiquid, temperature: float, wanted: list[str]) -> dict[str, float]:
    """The liquid's properties at saturation, in SI, by their names in `Liquid`. Unwanted ones may be missing."""
    known = named.known
    if known.lacks_vapor_pressure and wanted == ["vapor_pressure"] and known.max_concentration and not known.volatile:
        return {"vapor_pressure": 0.0}
    fluid = known.fluid if known.max_concentration is None else _mixture(named)
    props = _library()
    coldest, hottest = _liquid_range(props, fluid, known)
    if not coldest - 1e-9 <= temperature <= hottest + 1e-9:
        problem = Text(
            "{name} is covered from {coldest:temperature} to {hottest:temperature}. Correct the temperature, or give "
            "liquid.specific_gravity, liquid.viscosity and liquid.vapor_pressure.",
            name=named.name,
            coldest=coldest,
            hottest=hottest,
        )
        raise InputError("liquid.temperature", problem)
    try:
        return _evaluate(props, fluid, known, min(max(temperature, coldest + 1e-6), hottest - 1e-6), wanted)
    except ValueError:
        cure = "Give liquid.viscosity, and if need be the others."
        raise InputError("liquid.name", f"CoolProp lacks a property of {named.name} here. {cure}") from None


def _library() -> Callable[..., float]:
    try:
        from CoolProp.CoolProp import PropsSI
    except ImportError as error:
        raise InputError("liquid.name", missing_extra("liquids", error)) from None
    props: Callable[..., float] = PropsSI
    return props


def _mixture(named: NamedLiquid) -> str:
    known, cure = named.known, "or give liquid.specific_gravity, liquid.viscosity and liquid.vapor_pressure."
    if not known.max_concentration:
        raise InputError("liquid.name", f"only pure {named.name} is known. Name that, {cure}")
    if named.concentration is None:
        raise InputError(
            "liquid.concentration", f'{named.name} in water needs it, as in "30 %" by mass. Give it, {cure}'
        )
    if named.by_volume and known.by_volume is None:
        raise InputError("liquid.name", f"{named.name} is known by mass only. Convert the concentration, {cure}")
    minimum = 0.1 if named.by_volume else 0.0
    if not minimum <= named.concentration <= known.max_concentration:
        covered = f"{named.name} is covered from {100 * minimum:g} to {100 * known.max_concentration:g} % in water"
        raise InputError("liquid.concentration", f"{covered}. Correct it, {cure}")
    return f"INCOMP::{known.by_volume if named.by_volume else known.fluid}[{named.concentration:.6f}]"


def _liquid_range(props: Callable[..., float], fluid: str, known: KnownLiquid) -> tuple[float, float]:
    if known.max_concentration is None:
        return props("Tmin", fluid), 0.98 * props("Tcrit", fluid)
    freezing = props("T_freeze", "T", 300, "P", 1e6, fluid) if known.lacks_vapor_pressure else 0.0
    return max(props("Tmin", fluid), freezing), props("Tmax", fluid)


def _evaluate(
    props: Callable[..., float], fluid: str, known: KnownLiquid, temperature: float, wanted: list[str]
) -> dict[str, float]:
    saturated = ("T", temperature, "Q", 0)
    state = saturated if known.max_concentration is None else ("T", temperature, "P", 1e6)
    found = {"density": props("D", *state, fluid), "heat_capacity": props("C", *state, fluid)}
    if "viscosity" in wanted:
        dynamic = _acetone_viscosity(temperature) if fluid == "Acetone" else props("V", *state, fluid)
        found["viscosity"] = dynamic / found["density"]
    if known.max_concentration is None:
        found["bulk_modulus"] = found["density"] * props("A", *state, fluid) ** 2
    evaporating = known.volatile if known.lacks_vapor_pressure else fluid
    found["vapor_pressure"] = props("P", *saturated, evaporating) if evaporating else 0.0
    return found


def _acetone_viscosity(temperature: float) -> float:
    """CoolProp has none, so it comes from the table of Perry's handbook in `chemicals`."""
    from chemicals import dippr, viscosity

    row = viscosity.mu_data_Perrys_8E_2_313.loc["67-64-1"]
    if not row.Tmin <= temperature <= row.Tmax:
        raise ValueError(temperature)
    return float(dippr.EQ101(temperature, row.C1, row.C2, row.C3, row.C4, row.C5))
