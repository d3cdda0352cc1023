"""The Generic series: modelled pumps that give any ordinary duty a first sizing. They are estimates, not products."""

from collections.abc import Iterator

import numpy as np

from ...core.arrays import Floats
from .. import correlations
from ..curves.trim_laws import CORRECTED
from ..records import Model, Points, Quantity, Records
from .sizes import SPEEDS, GenericSize, sizes

MANUFACTURER = "Generic"

_BEP_FRACTIONS = np.linspace(0.0, 1.35, 10)


def records() -> Records:
    """Every size of the series, with its curves at 50 Hz and at 60 Hz."""
    series = sizes()
    models = tuple(
        Model(MANUFACTURER, size.name, size.kind.type, origin="modelled", attributes=size.attributes) for size in series
    )
    curves = [curve for number, size in enumerate(series) for curve in _curves(number, size)]
    model, speed, diameter, quantity = np.repeat([key for key, _, _ in curves], [len(q) for _, q, _ in curves], 0).T
    flow, value = np.concatenate([q for _, q, _ in curves]), np.concatenate([value for _, _, value in curves])
    stages = np.full(len(model), np.nan)
    return Records(models, Points(model.astype(int), speed, stages, diameter, quantity.astype(int), flow, value))


def _trims(size: GenericSize) -> list[float]:
    """Three diameters in whole millimetres. The higher the specific speed, the less an impeller can be cut."""
    cut = size.kind.max_cut if size.nq <= 40 else 0.20 if size.nq <= 70 else 0.15
    return [size.diameter, round(size.diameter * (1 - cut / 2), 3), round(size.diameter * (1 - cut), 3)]


def _curves(number: int, size: GenericSize) -> Iterator[tuple[tuple[float, ...], Floats, Floats]]:
    """Each curve's model, speed, diameter and quantity, with its flows and its values."""
    nq, trims = size.nq, _trims(size)
    head_shape, efficiency_shape = size.kind.shapes(_BEP_FRACTIONS, nq)
    for speed in SPEEDS[size.poles]:
        speed_ratio = speed / SPEEDS[size.poles][0]
        flow = size.flow * speed_ratio
        best = size.kind.efficiency(flow, nq, size.poles)
        for diameter in trims:
            trim_ratio = diameter / size.diameter
            flows = flow * trim_ratio**CORRECTED.flow_exponent * _BEP_FRACTIONS
            heads = size.head * speed_ratio**2 * trim_ratio**CORRECTED.head_exponent * head_shape
            efficiencies = best * correlations.trimmed_efficiency(trim_ratio) * efficiency_shape
            yield (number, speed, diameter, Quantity.HEAD), flows, heads
            yield (number, speed, diameter, Quantity.EFFICIENCY), flows, efficiencies
        npshr = correlations.best_npshr(speed, flow / size.kind.eyes) * correlations.npshr_shape(_BEP_FRACTIONS[1:])
        yield (number, speed, np.nan, Quantity.NPSHR), flow * _BEP_FRACTIONS[1:], npshr
