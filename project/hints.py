"""What to tell someone who typed a key that does not exist. A hint never leads to a key that means something else."""

import re

from ..core.errors import suggest_term
from ..core.names import plain
from ..core.text import Text
from .keys import SECTIONS, dotted, subsections

_AS_K = "For a loss Δp at the duty flow, where the pipe's velocity is v, add 2·Δp/(ρ·v²) in SI units to the pipe's k."
LOSS_AS_K = f"No key takes a loss as a pressure or a head. {_AS_K}"

_PIPE = {
    "kvs?": "No key takes a valve's Kv, and k is not Kv. Add 0.0016·d⁴/Kv² to k, with the pipe's bore d in mm.",
    "cv": "No key takes a valve's Cv, and k is not Cv. Add 890·d⁴/Cv² to k, with the pipe's bore d in inches.",
    "dp|delta_?p|(pressure|head)_?(drop|loss)|loss|drop|equipment": LOSS_AS_K,
    "ks|e|epsilon": 'The height of the wall\'s roughness is roughness, as in "0.045 mm".',
    "c|c_factor": "The Hazen-Williams C is hazen_williams.",
    "od|(outside|outer|external)_diameter": "diameter is the inside diameter: give the outside less twice the wall.",
    "dn|nps|nominal_(diameter|size)": "A nominal size is size, with its schedule or sdr.",
    "id|bore|(inside|inner|internal)_diameter": "The inside diameter is diameter.",
    "type": 'The type of a copper tube is its schedule, as in schedule = "L".',
    "pn|(max_)?pressure|pressure_(class|rating)": "The most pressure that the pipe may carry is rating.",
}
_SIDE = {"elevation|height|lift": "The height of the liquid's surface above the pump is level; below it is negative."}
_TRADE_WORDS = {
    "duty": {
        "npshr": "NPSHr comes from the pump's curve in the catalog. The NPSH that the system offers is npsha.",
        "tdh|total_head": "The total head is head.",
    },
    "site": {
        "temp(erature)?": "The air's temperature is ambient, and the liquid's is liquid.temperature.",
        "elevation": "The height above sea level is altitude.",
    },
    "suction": _SIDE,
    "discharge": _SIDE,
    "suction.pipe": _PIPE,
    "discharge.pipe": _PIPE,
    "well": {
        "diameter|bore": "The inside diameter of the casing is casing_diameter.",
        "depth|level": "The depth of the water is water_depth, and that of the bowls is column_length.",
    },
}
"""Section -> a pattern of words that engineers use there -> how to enter that thing."""

_GENERAL_WORDS = frozenset(
    {"diameter", "distance", "efficiency", "elevation", "file", "flow", "head", "length", "level", "max_pressure"}
    | {"min_pressure", "name", "opening", "pipe", "pressure", "profile", "pump", "size", "speed", "time", "valve"}
    | {"years"}
)
"""Keys that take their meaning from their section: a head in a pipe is not the duty's head."""
_MAIN_SECTIONS = ("duty", "suction", "discharge")
"""Where a general word belongs if it stands above every section, whose header was then forgotten."""
_ONE_SIDE = r"suc[ct]|aspira|saug|disch|descarga|refoul|elevation(?! diff)"
"""In a header, these name the height of one side, where a static head is the difference between the two."""


def key_hint(section: str, name: str, prefix: str = "") -> str:
    """A sentence with a leading space, or ''. `prefix` goes before a key of the same section.

    >>> key_hint("site", "altitud"), key_hint("duty", "ph"), key_hint("pumps", "speed")
    (' Did you mean "altitude"?', ' Did you mean liquid.ph?', '')
    """
    for words, advice in _TRADE_WORDS.get(section, {}).items():
        if re.fullmatch(words, name):
            return f" {advice}"
    homes = [other for other in SECTIONS if name in (*SECTIONS[other], *subsections(other))]
    if name in _GENERAL_WORDS:
        inside = [other for other in homes if section and other.rpartition(".")[0] == section]
        homes = inside if section else [other for other in homes if other in _MAIN_SECTIONS]
    if homes:
        return f" Did you mean {' or '.join(dotted(home, name) for home in homes)}?"
    return suggest_term(name, [*SECTIONS[section], *subsections(section)], prefix)


def column_hint(header: str, key: str) -> Text:
    """What to do about a column of an equipment list that was not read, and that seems to bear on `key`."""
    if key == "duty.static_head" and re.search(_ONE_SIDE, plain(header)):
        return Text(
            'Column "{header}" was not read. If it is the level of a tank, give it in a column suction.level or '
            "discharge.level, as a height above the pump. A suction lift is then negative.",
            header=header,
        )
    template = 'Column "{header}" was not read. If it is {key}, give --set "column.{header}={key}".'
    return Text(template, header=header, key=key)
