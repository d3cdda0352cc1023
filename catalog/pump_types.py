"""One name for each type of pump, whatever a file calls it."""

import re

from ..core.names import plain

WELL_TYPES = ("vertical turbine", "submersible")

_SYNONYMS = {
    "vertical turbine": "vt|vtp|vs1|turbine|lineshaft|line shaft|lineshaft turbine|line shaft turbine|deep well turbine"
    "|vertical lineshaft turbine|vertical line shaft turbine|vertical lineshaft|turbina vertical|vertical de turbina"
    "|turbine verticale|turbina verticale|bohrlochwellenpumpe",
    "submersible": "borehole|borehole submersible|submersible borehole|submersible well|submersible turbine|sumergible"
    "|submersivel|submersa|unterwasserpumpe|unterwassermotorpumpe|immergee|sommersa",
    "end suction": "endsuction|oh1|oh2|end suction centrifugal|horizontal end suction|succion axial|aspiracion axial"
    "|succao axial|aspiration axiale|aspirazione assiale|normpumpe",
    "close coupled": "closecoupled|closed coupled|monoblock|monobloc|mono block|monobloque|monobloco|monoblocco"
    "|blockpumpe",
    "multistage": "multi stage|multietapa|multietapas|multi etapa|multiestagio|multiestagios|multicelular"
    "|multicellulaire|multistadio|mehrstufig",
    "split case": "splitcase|split casing|bb1|camara partida|carcasa partida|bipartida",
}
_TYPES = {word: name for name, words in _SYNONYMS.items() for word in (name, *words.split("|"))}


def pump_type(text: str) -> str:
    """The type in lower case, by its usual name where it has one.

    >>> pump_type("End-Suction Pump"), pump_type("Turbina_vertical"), pump_type("Axial flow")
    ('end suction', 'vertical turbine', 'axial flow')
    """
    spaced = " ".join(re.sub("[-_‐-―]", " ", text.lower()).split())
    return _TYPES.get(re.sub(r"^(bomba|pompe|pompa) | pumps?$", "", plain(spaced)), spaced)


def is_known_type(text: str) -> bool:
    return pump_type(text) in _SYNONYMS
