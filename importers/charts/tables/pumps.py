"""One pump's figures as a table prints them, and the checks that they must pass."""

import collections
import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.units import Unit
from ...tables.headers.mentions import units_in
from ...tables.layouts.unit_rows import Series, last_digit
from ...tables.raw.unit_converter import factor_to_si
from ..scene import Box, Word
from .columns import are_alike
from .text import SURE_NAME, figures, suffix

MIN_POINTS = 3
_RISE = {False: 0.1, True: 0.04}
_SAG = {False: 0.3, True: 0.12}
"""By which share of its top a curve may rise in one step, or lie under its neighbours' chord: in text, and by OCR."""
_PLUNGE, _STEEPER = 0.4, 5.0
"""A last head has lost a digit if it falls by this share of the top, and so many times as steeply as any before."""
_USUAL_FORM = 0.8  # where this share of many names are built alike, one that lacks a part has lost it
_MANY_NAMES = 8  # fewer are too few to show a usual form
_IN_PROPORTION, _OUT_OF_PROPORTION = 0.02, 0.06  # beyond rounding: stages scale heads so well, and a wrong digit so ill
_HUMP, _HUMP_RISE = 0.4, 0.07  # a curve may droop towards shut-off within this share of its flows, and by so much
_AS_SMOOTH = 0.2  # of `roughness`: a difference that rounding can make
_HIGHEST_SHUTOFF = 2.0  # times the highest other head; more means that the cell is in another unit
NO_HEAD_UNIT = "No unit is printed for its heads, which are taken for metres. Give --set head_unit=UNIT."


@dataclasses.dataclass
class PrintedPump:
    """`series` are of one length, by quantity. `facts` are texts by column name. `dropped` are doubtful figures."""

    box: Box
    names: list[Word]
    facts: dict[str, str]
    series: dict[str, Series] = dataclasses.field(default_factory=dict)
    doubts: list[str] = dataclasses.field(default_factory=list)
    dropped: list[str] = dataclasses.field(default_factory=list)
    recognised: bool = False


def head_ratio(one: Unit, other: Unit) -> float:
    return factor_to_si("head", one) / factor_to_si("head", other)


def add_shutoff(pump: PrintedPump, cells: Sequence[tuple[Word, Unit | None]]) -> None:
    """Every pump gets a further point, which is blank unless a cell gives a head at no flow above all others."""
    flow, head = pump.series["flow"], pump.series["head"]
    highest, ends = np.fmax.reduce(head.values[flow.values > 0], initial=0), {"flow": 0.0}
    for word, unit in cells:
        unit = next(iter(units_in([suffix(word)], "head")), unit or head.unit)
        value = figures([word], None)[0] * head_ratio(unit, head.unit)
        if highest < value < _HIGHEST_SHUTOFF * highest and not (head.values[flow.values == 0] <= value).any():
            ends.setdefault("head", value)
    pump.series = {name: Series(np.append(s.values, ends.get(name, np.nan)), s.unit) for name, s in pump.series.items()}


def roughness(flow: Floats, head: Floats, recognised: bool) -> float:
    """How far points are from a head curve's shape. Above 1, one of them is misprinted or misread."""
    order = np.lexsort((-head, flow))
    flow, head, step = flow[order], head[order], last_digit(head)
    share = (flow[1:-1] - flow[:-2]) / np.maximum(flow[2:] - flow[:-2], 1e-12)
    sag = head[:-2] + share * (head[2:] - head[:-2]) - head[1:-1]
    top = np.sort(head)[-2]
    rise = np.diff(head) / np.where(
        flow[:-1] < _HUMP * flow[-1], max(_RISE[recognised], _HUMP_RISE), _RISE[recognised] / 2
    )
    slopes = -np.diff(head) / np.maximum(np.diff(flow), 1e-12)
    plunge = (head[-2] - head[-1]) / _PLUNGE * (recognised and slopes[-1] > _STEEPER * slopes[:-1].max() > 0)
    return float(max(rise.max(), plunge, (sag.max() - step / 2) / _SAG[recognised]) / max(top, 1e-12))


def check_along(pump: PrintedPump, varying: str) -> None:
    """Drops the one figure that spoils a smooth curve. If there are more, the pump is in doubt."""
    flow, head, own = (pump.series[name].values for name in ("flow", "head", varying))
    given = np.flatnonzero(np.isfinite(flow + head))
    if len(given) < MIN_POINTS or roughness(flow[given], head[given], pump.recognised) <= 1:
        return
    rests = [np.delete(given, at) for at in range(len(given) * (len(given) > MIN_POINTS + 1))]
    rough = [roughness(flow[rest], head[rest], pump.recognised) for rest in rests]
    if min(rough, default=np.inf) > 1:
        pump.doubts.append("Its heads do not fall smoothly with its flows.")
        return
    for at in given[np.array(rough) <= min(1, 2 * min(rough) + _AS_SMOOTH)]:  # either of two neighbours may be wrong
        pump.dropped.append(f"{own[at]:g}")
        own[at] = np.nan


def check_across(pumps: Sequence[PrintedPump], varying: str) -> None:
    """Drops a recognised figure that is out of proportion to both neighbouring rows, where the others are in it."""
    rows = [pump.series[varying].values for pump in pumps]
    for pump, own, *others in zip(pumps[1:], rows[1:], rows, rows[2:], strict=False):
        odd = np.full(len(own), pump.recognised)
        for other in others:
            ratios = (own / other)[np.isfinite(own / other)]
            usual = np.median(ratios) if len(ratios) > MIN_POINTS + 1 else np.nan
            off = np.abs(own - usual * other) - (last_digit(own) + usual * last_digit(other)) / 2
            odd &= (off > _OUT_OF_PROPORTION * own) & ((off > _IN_PROPORTION * own).sum() == 1)
        pump.dropped += [f"{value:g}" for value in own[odd]]
        own[odd] = np.nan


def _digits(name: Word) -> list[str]:
    return re.findall(r"\d+", name.text)


def check_names(pumps: Sequence[PrintedPump]) -> None:
    """A recognised name is doubted if it is faint or cut short, or if its series alone is nearly that of the rest."""

    def series(word: Word) -> str:
        return re.split(r"(?<=[A-Za-z])[\d\W]", word.text.replace(" ", ""))[0]

    def form(word: Word) -> str:
        return re.sub(r"[\d.,]+", "9", re.sub(r"[^\W\d]+", "A", word.text.replace(" ", "")))

    forms = collections.Counter(form(word) for pump in pumps for word in pump.names)
    whole = [each for each, count in forms.items() if count > max(_USUAL_FORM * forms.total(), _MANY_NAMES)]
    counts = collections.Counter(series(word) for pump in pumps for word in pump.names)
    for pump in pumps:
        for word in (word for word in pump.names if word.confidence < 1):
            own = series(word)
            usual = (other for other, count in counts.items() if count > 2)
            odd = counts[own] == 1 and any(are_alike(f"{own}00", f"{other}00") for other in usual)
            odd &= not any(other is not word and _digits(other) == _digits(word) for other in pump.names)  # its twin
            odd |= any(form(word) in each and form(word) != each for each in whole)
            if word.confidence < SURE_NAME or odd or re.search(r"(?:\d|\b)[OIl]\d|[^\w\s./,:+()×\"-]", word.text):
                pump.doubts.append(f'The name "{word.text}" may be misread.')
