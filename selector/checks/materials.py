"""Whether the pump's material stands the liquid's acidity and salt."""

import functools
import re
from enum import Enum

import numpy as np

from ...core.names import plain
from ...core.text import Text
from ...hydraulics.installation import Liquid
from ..evaluation.evaluation import Evaluation
from .verdict import SERIOUS, Status, Verdict

STRONG_ACID = 4.0
WEAK_ACID = 6.0
"""Below the first pH, iron, carbon steel and bronze corrode fast; below the second, iron and steel corrode slowly."""

_RESISTANT = re.compile(
    r"(stainless|duplex|inox\w*)( steel)?|(acero|aco|acier|acciaio) inox\w*|edelstahl|\bss\b|(aisi|ss|sus) ?3\d\d"
    r"|\b(304|316|317|904) ?(l|ti|ss)?\b( steel)?|\bcf-?[38]m?\b|\bcd-?4|\b1\.4[3-5]\d\d|titani|hastelloy|alloy 20"
    r"|plasti|polyprop|poliprop|\b(pp|pvc|cpvc|pvdf|ptfe|pfa|etfe|frp|grp|hdpe)\b|noryl"
)
_SPECIAL_IRON = re.compile(r"(silicon|chrome|chromium|white|ni-?resist|ni-?hard) (cast )?iron")
_IRON = re.compile(
    r"iron|steel|hierro|ferro|fundicion|fonte|ghisa|grauguss|spharoguss|gusseisen|stahl|acero|\baco\b|acier|acciaio"
    r"|\b(ci|di|cs|wcb|a48|a536)\b|\bggg?-?\d|gj[ls]"
)
_BRONZE = re.compile(r"bron[zc][eo]|brass|gunmetal|lat(on|ao)|laiton|ottone|messing|rotguss")
_SALTY = re.compile(
    r"sea[ -]?water|salt|brine|brackish|chlori[dt]e|nacl|cacl2|(agua|eau) d[eo] m[ae]r|meerwasser|salmuera|salmoura"
)
_ACID = re.compile(r"\bacid|saure")


class Family(Enum):
    IRON = "iron or carbon steel"
    BRONZE = "bronze"
    RESISTANT = "stainless steel, a nobler alloy or plastic"


@functools.lru_cache(maxsize=4096)
def family(material: str | None) -> Family | None:
    """The least acid-proof family that a material's name mentions.

    >>> [getattr(family(name), "name", None) for name in ("Acero inoxidable", "316 SS, cast iron casing", "wood")]
    ['RESISTANT', 'IRON', None]
    """
    name = plain(material or "")
    rest = _RESISTANT.sub(" ", _SPECIAL_IRON.sub(" ", name))
    if _IRON.search(rest):
        return Family.IRON
    if _BRONZE.search(rest):
        return Family.BRONZE
    return Family.RESISTANT if _RESISTANT.search(name) else None


def is_salty(liquid: Liquid) -> bool:
    return _SALTY.search(plain(liquid.name)) is not None


def is_corrosive(liquid: Liquid) -> bool:
    """Whether the liquid's pH or its name says that it attacks iron."""
    acid = _ACID.search(plain(liquid.name)) is not None if liquid.ph is None else liquid.ph < WEAK_ACID
    return acid or is_salty(liquid)


def material(evaluation: Evaluation) -> Verdict:
    """Below pH 4 iron, carbon steel and bronze fail. From 4 to 6, and in salt water, iron and carbon steel warn."""
    candidates, liquid = evaluation.candidates, evaluation.project.liquid
    materials, model, ph, salty = candidates.catalog.material, candidates.model, liquid.ph, is_salty(liquid)

    def status_of(name: str | None) -> Status:
        # Even stainless steel pits in salt water unless it is of the right grade, so nothing passes there.
        in_salt = Status.WARN if family(name) == Family.IRON else Status.UNKNOWN
        return max(in_acid(name), in_salt) if salty else in_acid(name)

    def in_acid(name: str | None) -> Status:
        if ph is None or not name:
            return Status.UNKNOWN
        if ph >= WEAK_ACID:
            return Status.PASS
        attacked = (
            {Family.IRON: Status.WARN} if ph >= STRONG_ACID else {Family.IRON: Status.FAIL, Family.BRONZE: Status.FAIL}
        )
        kind = family(name)
        return attacked.get(kind, Status.PASS) if kind else Status.UNKNOWN

    def message(row: int, status: Status) -> str:
        figures = {"material": materials[model[row]], "ph": ph}
        if not figures["material"]:
            return Text("The catalog gives no material.")
        if salty and status == Status.WARN:
            return Text("Salt water rusts {material}: consider bronze, duplex steel or plastic.", **figures)
        if salty and status == Status.UNKNOWN:
            return Text("Made of {material}: ask the maker whether it stands this salt water.", **figures)
        if ph is None:
            return Text("Made of {material}. Give liquid.ph to check it.", **figures)
        if status == Status.UNKNOWN:
            return Text("Nothing is known here of {material} at pH {ph:g}: ask the maker.", **figures)
        if status == Status.FAIL:
            return Text("pH {ph:g} attacks {material}: ask for stainless steel or plastic.", **figures)
        if status == Status.WARN:
            return Text("pH {ph:g} slowly attacks {material}: consider bronze or stainless steel.", **figures)
        return Text("Made of {material}, which the rule for acidity allows at pH {ph:g}.", **figures)

    codes = materials.codes[model]
    status = np.array([status_of(name) for name in materials.names], dtype=np.intp)[codes]
    limits = {Family.IRON: WEAK_ACID, Family.BRONZE: STRONG_ACID, Family.RESISTANT: np.nan, None: np.nan}
    minimum = np.array([limits[family(name)] for name in materials.names])[codes]
    value = np.full(len(codes), np.nan if ph is None else ph)
    return Verdict(None, value, minimum, value * np.nan, status, message, np.full(len(codes), SERIOUS))
