"""Reads a header such as "NPSHr flow" or "Q_eff", which gives one quantity a column of flows of its own."""

import functools
from collections.abc import Sequence

from ...languages import word_set
from ...rows import VALUES
from .headers import ColumnHeader, Match, header_text, name_and_unit, read_header, words_of
from .labels import read_label
from .spellings import unit_of

_MAX_WORDS = 6
_SHORT_FLOWS = ("flow", "q")


@functools.lru_cache(maxsize=8192)
def own_flow(text: str) -> ColumnHeader | None:
    """The flow, if the header names it and a quantity, in either order.

    >>> [own_flow(text).of for text in ("NPSHr Flow (m3/h)", "Q_eff", "flow for power [gpm]", "npshFlow")]
    ['npshr', 'efficiency', 'power', 'npshr']
    """
    if not (text := header_text(text)):
        return None
    for name, spelling in name_and_unit(text):
        unit = unit_of(spelling, "flow") if spelling else None
        if (unit or not spelling) and (quantity := _beside_a_flow(name)):
            return ColumnHeader("flow", unit, spelling, Match.PHRASE, quantity)
    return None


def _beside_a_flow(name: str) -> str | None:
    words = [word for word in words_of(name) if word not in word_set("for")]
    if len(words) > _MAX_WORDS:
        return None
    halves = [(" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(1, len(words))]
    for flow in _SHORT_FLOWS if len(words) == 1 else ():
        rest = words[0].removesuffix(flow) if words[0].endswith(flow) else words[0].removeprefix(flow)
        halves += [(flow, rest)] if rest != words[0] and len(rest) > 2 else []
    for one, other in (*halves, *(half[::-1] for half in halves)):
        flow_header, header = read_header(one, misspellings=False), read_header(other)
        if flow_header.name == "flow" and header.name in VALUES and Match.UNIT not in (flow_header.match, header.match):
            return header.name
    return None


def own_flows(texts: Sequence[str]) -> dict[int, ColumnHeader]:
    """Those of a row's headers, by position, whose quantity has a column. Without one, "Q-H" names a curve."""
    found = {
        at: flow for at, text in enumerate(texts) if text and not read_header(text).unit and (flow := own_flow(text))
    }
    if not found:
        return {}
    names = {read_label(text).name for at, text in enumerate(texts) if at not in found}
    return {at: flow for at, flow in found.items() if flow.of in names}
