"""The checks that the figures and names of a printed table must pass, since they may be misread or misprinted."""

import collections
import re
from collections.abc import Sequence

import numpy as np

from ....core.arrays import Floats
from ...settings import Settings
from ...tables.layouts.cell_texts import are_alike
from ...tables.layouts.printed_grid import MIN_POINTS, CellText, TablePump
from ...tables.layouts.unit_rows import last_digit
from ...tables.raw.titles import IMPERIAL

_SURE_NAME = 0.8  # OCR's confidence in a name, which no row or column checks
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


def check_along(pump: TablePump, varying: str, recognised: bool) -> None:
    """Drops the one figure that spoils a smooth curve. If there are more, the pump is in doubt."""
    flow, head, own = (pump.series[name].values for name in ("flow", "head", varying))
    given = np.flatnonzero(np.isfinite(flow + head))
    if len(given) < MIN_POINTS or roughness(flow[given], head[given], recognised) <= 1:
        return
    rests = [np.delete(given, at) for at in range(len(given) * (len(given) > MIN_POINTS + 1))]
    rough = [roughness(flow[rest], head[rest], recognised) for rest in rests]
    if min(rough, default=np.inf) > 1:
        pump.doubts.append("Its heads do not fall smoothly with its flows.")
        return
    for at in given[np.array(rough) <= min(1, 2 * min(rough) + _AS_SMOOTH)]:  # either of two neighbours may be wrong
        pump.dropped.append(f"{own[at]:g}")
        own[at] = np.nan


def check_across(pumps: Sequence[TablePump], varying: str, recognised: Sequence[bool]) -> None:
    """Drops a recognised figure that is out of proportion to both neighbouring rows, where the others are in it."""
    rows = [pump.series[varying].values for pump in pumps]
    for pump, seen, own, *others in zip(pumps[1:], recognised[1:], rows[1:], rows, rows[2:], strict=False):
        odd = np.full(len(own), seen)
        for other in others:
            ratios = (own / other)[np.isfinite(own / other)]
            usual = np.median(ratios) if len(ratios) > MIN_POINTS + 1 else np.nan
            off = np.abs(own - usual * other) - (last_digit(own) + usual * last_digit(other)) / 2
            odd &= (off > _OUT_OF_PROPORTION * own) & ((off > _IN_PROPORTION * own).sum() == 1)
        pump.dropped += [f"{value:g}" for value in own[odd]]
        own[odd] = np.nan


def check_gallons(pump: TablePump, notes: Sequence[str], settings: Settings) -> None:
    """A bare "gpm" is in doubt if a note speaks of imperial gallons and none of US ones. A setting settles it."""
    flow, given, text = pump.series["flow"], settings.unit("flow_unit"), " ; ".join(notes)
    if flow.unit.symbol in ("gpm", "gph") and IMPERIAL.search(text) and not re.search(r"\bU\.? ?S", text):
        if given and given.symbol.removeprefix("i") == flow.unit.symbol:
            pump.series["flow"] = flow._replace(unit=given)
        else:
            cure = f"--set flow_unit={flow.unit.symbol} for US gallons" + ", or igpm" * (flow.unit.symbol == "gpm")
            pump.doubts.append(f"A note speaks of imperial gallons. Give {cure}.")


def _digits(name: CellText) -> list[str]:
    return re.findall(r"\d+", name.text)


def check_names(pumps: Sequence[TablePump]) -> None:
    """A recognised name is doubted if it is faint or cut short, or if its series alone is nearly that of the rest."""

    def series(word: CellText) -> str:
        return re.split(r"(?<=[A-Za-z])[\d\W]", word.text.replace(" ", ""))[0]

    def form(word: CellText) -> str:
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
            if word.confidence < _SURE_NAME or odd or re.search(r"(?:\d|\b)[OIl]\d|[^\w\s./,:+()×\"-]", word.text):
                pump.doubts.append(f'The name "{word.text}" may be misread.')
