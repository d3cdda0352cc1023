"""What to tell someone who typed a key that does not exist. A hint never leads to a key that means something else."""

import re

from ..core.errors import suggest_term
from ..core.names import plain
from ..core.text import Text
from .keys import SECTIONS, dotted, subsections

_ROW = "a row of [[discharge.equipment]] or [[suction.equipment]]"
LOSS_AS_EQUIPMENT = f'A loss as a pressure or a head belongs in {_ROW}, as in loss = "0.5 bar".'
_DROP = "dp|delta_?p|(pressure|head)_?(drop|loss)|drop"

_EQUIPMENT = {
    "kvs?": f"k is not Kv. A valve's Kv belongs in {_ROW}, as in kv = 160.",
    "cv": f"k is not Cv. A valve's Cv belongs in {_ROW}, as in cv = 185.",
    f"{_DROP}|loss|equipment": LOSS_AS_EQUIPMENT,
}
_IN_EQUIPMENT = {
    "kvs": "Give the Kvs of a valve that stands fully open as kv.",
    "k": "A loss coefficient is the k of a pipe. A flow coefficient is kv or cv.",
    f"{_DROP}|head|pressure": "The drop across it is loss.",
    "flow": "The flow at which it has that loss is at_flow.",
}
_PIPE = {
    **_EQUIPMENT,
    "ks|e|epsilon": 'The height of the wall\'s roughness is roughness, as in "0.045 mm".',
    "c|c_factor": "The Hazen-Williams C is hazen_williams.",
    "od|(outside|outer|external)_diameter": "diameter is the inside diameter: give the outside less twice the wall.",
    "dn|nps|nominal_(diameter|size)": "A nominal size is size, with its schedule or sdr.",
    "id|bore|(inside|inner|internal)_diameter": "The inside diameter is diameter.",
    "type": 'The type of a copper tube is its schedule, as in schedule = "L".',
    "pn|(max_)?pressure|pressure_(class|rating)": "The most pressure that the pipe may carry is rating.",
}
_SIDE = {
    **_EQUIPMENT,
    "elevation|height|lift": "The height of the liquid's surface above the pump is level; below it is negative.",
}
_TRADE_WORDS = {
    "duty": {
        "npshr": "NPSHr comes from the pump's curve in the catalog. The NPSH that the system offers is npsha.",
        "tdh|total_head": "The total head is head.",
        "mass_flow": 'flow takes a mass flow too, as in "25 t/h".',
        "dt|delta_?t": "The difference between supply and return is temperature_difference.",
        "(safety_)?(margin|factor)": "The margins are flow_margin and head_margin.",
    },
    "pumps": {"spares?": "Spare pumps are standby.", "type": 'The types to search are types, as in ["in-line"].'},
    "liquid": {"cp|specific_heat": "The specific heat is heat_capacity."},
    "control_valve": {
        "[kc]vs?": f"The Kv that it needs is worked out from its loss. A valve of a fixed Kv or Cv belongs in {_ROW}.",
        _DROP: "The drop across it is loss.",
        "f_?l": "F_L is recovery_factor.",
    },
    "suction.equipment": _IN_EQUIPMENT,
    "discharge.equipment": _IN_EQUIPMENT,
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
    | {"years", "loss", "share", "control", "hours"}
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
