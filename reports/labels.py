"""The words for what results hold as keys, so that terminal, page and datasheet call a thing the same."""

from ..core.text import Text
from ..selector import checks

MODELLED = Text("Modelled from correlations: estimates for a first sizing, not products.")
STATUSES = {"pass": Text("Pass"), "warn": Text("Warning"), "fail": Text("FAIL"), "unknown": Text("Unknown")}
AUDIT_STATUSES = ("error", "warning", "ok")
"""The gravest first."""

CHECKS = {rule.name: rule.label for rule in checks.CHECKS}
"""In lower case, as they stand inside a sentence."""

APPLICATIONS = {
    "hvac": Text("heating or cooling"),
    "booster": Text("pressure boosting"),
    "sewage": Text("sewage"),
    "borehole": Text("borehole"),
    "fire": Text("fire protection"),
    "process": Text("process"),
    "slurry": Text("slurry"),
}
CONTROLS = {
    "system": Text("follows the system curve"),
    "constant": Text("constant pressure"),
    "proportional": Text("proportional pressure"),
}

_TYPES = (
    Text("end suction"),
    Text("close coupled"),
    Text("multistage"),
    Text("split case"),
    Text("vertical turbine"),
    Text("submersible"),
    Text("in-line"),
    Text("circulator"),
    Text("sewage"),
    Text("mixed flow"),
    Text("axial flow"),
)
_MATERIALS = (Text("cast iron"), Text("ductile iron"), Text("carbon steel"), Text("stainless steel"), Text("bronze"))
_CATALOG_WORDS: dict[str, str] = {word: word for word in (*_TYPES, *_MATERIALS)}

STORED_WORDS = frozenset(
    (
        *_MATERIALS,
        Text("error"),
        Text("warning"),
        Text("no-head-curve"),
        Text("negative-value"),
        Text("outlier"),
        Text("poor-fit"),
        Text("axes-swapped"),
        Text("head-rises"),
        Text("power-balance"),
        Text("head-too-high"),
        Text("head-too-low"),
        Text("flow-too-high"),
        Text("trims-cross"),
        Text("shutoff-scaling"),
        Text("speed-scaling"),
        Text("stage-scaling"),
        Text("efficiency-too-high"),
        Text("efficiency-too-low"),
        Text("motor-power"),
        Text("flow-range"),
        Text("npshr-implausible"),
        Text("unused-curve"),
    )
)
"""Materials, and the audit's severities and codes: they come from the catalog as plain text, yet can be translated."""


def key_words(key: str) -> str:
    """A key as a label.

    >>> key_words("max_stages")
    'Max stages'
    """
    return key.replace("_", " ").capitalize()


def catalog_word(word: str) -> str:
    """A type or material, ready to translate if it is a usual one."""
    return _CATALOG_WORDS.get(word, word)
