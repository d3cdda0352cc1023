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
    """`fluid` is CoolProp's name. A mixture with water has the `most` share of its mass that CoolProp covers."""

    fluid: str
    names: tuple[str, ...] = ()
    most: float | None = None
    usual: float | None = None
    by_volume: str | None = None
    volatile: str | None = None

    @property
    def bounded(self) -> bool:
        """Whether CoolProp lacks the mixture's vapour pressure. `look_up` then gives that of the solute alone."""
        return self.most is not None and self.fluid != "MITSW"


LIQUIDS = {
    "sea water": KnownLiquid("MITSW", ("agua de mar", "água do mar", "meerwasser", "eau de mer"), 0.12, usual=0.035),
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
    "Ethanol": KnownLiquid("MEA", most=0.6, volatile="Ethanol"),
    "Methanol": KnownLiquid("MMA", most=0.6, volatile="Methanol"),
}

_SHARE = re.compile(r"(\d+(?:[.,]\d+)?)(?= ?(?:vol|wt)?\.? ?%)")
_VOLUME = r"\b(by )?vol(ume)?\b|\bv/v\b"
_FILLER = rf"{_VOLUME}|\b(by )?(mass|weight|wt)\b|\bw/w\b|\b(in|and|water|aqueous|solution|mixture|brine)\b"


_BY_NAME = {letters(other): name for name, entry in LIQUIDS.items() for other in (name, *entry.names)}


class NamedLiquid(NamedTuple):
    name: str
    entry: KnownLiquid
    share: float | None
    by_volume: bool = False


def identify(text: str, concentration: float | None) -> NamedLiquid | None:
    """The liquid that a name stands for, with the share that the name or the key gives.

    >>> named = identify("30 % Ethylene Glycol in water", None)
    >>> named.name, named.share
    ('ethylene glycol', 0.3)
    """
    words, shares = _SHARE.sub(" ", text.casefold()), _SHARE.findall(text)
    name = _BY_NAME.get(letters(words)) or _BY_NAME.get(letters(re.sub(_FILLER, " ", words)))
    if name is None or len(shares) > 1:
        if concentration is not None:
            raise InputError("liquid.concentration", 'this needs a known mixture, as in name = "ethylene glycol".')
        return None
    if shares and concentration is not None:
        raise InputError("liquid.concentration", "liquid.name has a concentration too. Keep one.")
    share = parse_number(shares[0], "liquid.name") / 100 if shares else concentration
    entry = LIQUIDS[name]
    # "ammonia solution" and "ethanol 40 %" are not the pure liquids.
    if entry.most is None and (share not in (None, 1.0) or letters(words) not in _BY_NAME):
        entry = _DILUTED.get(entry.fluid, entry._replace(most=0.0))
    return NamedLiquid(name, entry, entry.usual if share is None else share, bool(re.search(_VOLUME, words)))


def look_up(named: NamedLiquid, temperature: float, wanted: list[str]) -> dict[str, float]:
    """Of `density`, `viscosity` (kinematic) and `vapor_pressure`, at least those wanted. SI, at saturation."""
    entry = named.entry
    if entry.bounded and wanted == ["vapor_pressure"] and entry.most and not entry.volatile:
        return {"vapor_pressure": 0.0}
    fluid = entry.fluid if entry.most is None else _mixture(named)
    props = _library()
    coldest, hottest = _liquid_range(props, fluid, entry)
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
        return _evaluate(props, fluid, entry, min(max(temperature, coldest + 1e-6), hottest - 1e-6), wanted)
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
    entry, cure = named.entry, "or give liquid.specific_gravity, liquid.viscosity and liquid.vapor_pressure."
    if not entry.most:
        raise InputError("liquid.name", f"only pure {named.name} is known. Name that, {cure}")
    if named.share is None:
        raise InputError(
            "liquid.concentration", f'{named.name} in water needs it, as in "30 %" by mass. Give it, {cure}'
        )
    if named.by_volume and entry.by_volume is None:
        raise InputError("liquid.name", f"{named.name} is known by mass only. Convert the concentration, {cure}")
    least = 0.1 if named.by_volume else 0.0
    if not least <= named.share <= entry.most:
        covered = f"{named.name} is covered from {100 * least:g} to {100 * entry.most:g} % in water"
        raise InputError("liquid.concentration", f"{covered}. Correct it, {cure}")
    return f"INCOMP::{entry.by_volume if named.by_volume else entry.fluid}[{named.share:.6f}]"


def _liquid_range(props: Callable[..., float], fluid: str, entry: KnownLiquid) -> tuple[float, float]:
    if entry.most is None:
        return props("Tmin", fluid), 0.98 * props("Tcrit", fluid)
    freezing = props("T_freeze", "T", 300, "P", 1e6, fluid) if entry.bounded else 0.0
    return max(props("Tmin", fluid), freezing), props("Tmax", fluid)


def _evaluate(
    props: Callable[..., float], fluid: str, entry: KnownLiquid, temperature: float, wanted: list[str]
) -> dict[str, float]:
    saturated = ("T", temperature, "Q", 0)
    state = saturated if entry.most is None else ("T", temperature, "P", 1e6)
    found = {"density": props("D", *state, fluid)}
    if "viscosity" in wanted:
        dynamic = _acetone_viscosity(temperature) if fluid == "Acetone" else props("V", *state, fluid)
        found["viscosity"] = dynamic / found["density"]
    if entry.most is None:
        found["bulk_modulus"] = found["density"] * props("A", *state, fluid) ** 2
    vaporous = entry.volatile if entry.bounded else fluid
    found["vapor_pressure"] = props("P", *saturated, vaporous) if vaporous else 0.0
    return found


def _acetone_viscosity(temperature: float) -> float:
    """CoolProp has none, so it comes from the table of Perry's handbook in `chemicals`."""
    from chemicals import dippr, viscosity

    row = viscosity.mu_data_Perrys_8E_2_313.loc["67-64-1"]
    if not row.Tmin <= temperature <= row.Tmax:
        raise ValueError(temperature)
    return float(dippr.EQ101(temperature, row.C1, row.C2, row.C3, row.C4, row.C5))
