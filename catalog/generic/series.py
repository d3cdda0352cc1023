"""The Generic series: modelled pumps that give any ordinary duty a first sizing. They are estimates, not products."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Iterator, Mapping

import numpy as np

from ...core.arrays import Floats
from ...core.units import FOOT, INCH, LBF, M3_H, POUND
from .. import correlations
from ..curves.trim_laws import CORRECTED
from ..records import Model, Points, Quantity, Records

MANUFACTURER = "Generic"

SPEEDS = {2: (2900.0, 3500.0), 4: (1450.0, 1750.0), 6: (970.0, 1170.0), 8: (730.0, 880.0), 10: (585.0, 710.0)}
"""Motor poles -> rpm at 50 Hz and at 60 Hz."""

_FLOWS = (1.6, 2.5, 4, 6.3, 10, 16, 25, 40, 63, 100, 160, 250, 400, 630, 1000, 1600, 2500)
_DIAMETERS = (63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000)
_END_SUCTION_FLOWS = {2: (1.6, 400), 4: (6.3, 1600), 6: (100, 2500), 8: (400, 2500), 10: (1000, 2500)}
"""Poles -> the smallest and largest size, in m³/h. NPSHr bounds the largest."""
_MULTISTAGE_DIAMETERS: dict[int, dict[float, int]] = {
    2: {1.6: 80, 2.5: 90, 4: 100, 6.3: 110, 10: 120, 16: 130, 25: 150, 40: 170, 63: 190, 100: 210, 160: 240, 250: 270},
    4: {40: 230, 63: 260, 100: 290, 160: 330, 250: 380, 400: 430, 630: 490, 1000: 550},
    6: {400: 540, 500: 570, 630: 610, 800: 650, 1000: 690, 1250: 730, 1600: 770, 2500: 860},
    8: {1000: 800, 1250: 850, 1600: 900, 2000: 950, 2500: 1000},
    10: {2000: 1060, 2500: 1120},
}
"""Poles -> size in m³/h -> impeller in mm. Few stages mean deep trims, so the large sizes lie closer together."""
_MULTISTAGE_HEAD = 300.0
"""A multistage size has stages enough for this head at 50 Hz, in m."""
_BOWL_POLES = {6: (2, 4), 8: (2, 4), 10: (2, 4), 12: (4,), 14: (4,), 16: (4, 6), 18: (4, 6), 20: (4, 6), 24: (6, 8)}
"""Nominal bowl size in inches -> its motors."""
_THRUST_FACTORS = {
    6: (1.56, 4.8),
    8: (2.98, 8.5),
    10: (6.6, 13.7),
    12: (10.3, 19.0),
    14: (14.2, 25.2),
    16: (17.5, 39.5),
    18: (34.1, 34.1),
    20: (38.0, 48.4),
    24: (59.0, 67.2),
}
"""Nominal bowl size in inches -> the lowest and highest lbf/ft among two makers' bowls of that size."""
_MAX_STAGES = 30
_BEP_FRACTIONS = np.linspace(0.0, 1.35, 10)


@dataclasses.dataclass(frozen=True)
class GenericSize:
    """One modelled pump. `flow` is the best-efficiency flow at 50 Hz and `diameter` the full impeller, both in SI."""

    name: str
    type: str
    poles: int
    flow: float
    diameter: float
    attributes: Mapping[str, float] = dataclasses.field(default_factory=dict)

    @functools.cached_property
    def head(self) -> float:
        """Best-efficiency head of one stage at 50 Hz."""
        return float(correlations.best_head(SPEEDS[self.poles][0], self.flow, self.diameter))

    @property
    def nq(self) -> float:
        return float(correlations.specific_speed(SPEEDS[self.poles][0], self.flow, self.head))


def records() -> Records:
    """Every size of the series, with its curves at 50 Hz and at 60 Hz."""
    series = sizes()
    models = tuple(Model(MANUFACTURER, s.name, s.type, origin="modelled", attributes=s.attributes) for s in series)
    curves = [curve for number, size in enumerate(series) for curve in _curves(number, size)]
    model, speed, diameter, quantity, flow, value = np.concatenate(curves, axis=1)
    stages = np.full(len(model), np.nan)
    return Records(models, Points(model.astype(int), speed, stages, diameter, quantity.astype(int), flow, value))


def sizes() -> list[GenericSize]:
    return [*_end_suction(), *_multistage(), *_vertical_turbines()]


def efficiency_constant(type: str, poles: int) -> float:
    """C in `correlations.best_efficiency`. Its source has none for slow multistage pumps or for lineshaft bowls."""
    if type == "end suction" and poles > 2:
        return correlations.END_SUCTION_SLOW
    return correlations.MULTISTAGE if type == "multistage" and poles == 2 else correlations.END_SUCTION_FAST


def _end_suction() -> Iterator[GenericSize]:
    for poles, flow, diameter in itertools.product(SPEEDS, _FLOWS, _DIAMETERS):
        smallest, largest = _END_SUCTION_FLOWS[poles]
        if not smallest <= flow <= largest:
            continue
        size = GenericSize(f"ES {flow:g}-{diameter} {poles}P", "end suction", poles, flow * M3_H, diameter / 1000)
        if 9 <= size.nq <= 100 and 4.5 <= size.head <= 140:  # the field of ordinary single-stage pumps
            yield size


def _multistage() -> Iterator[GenericSize]:
    for poles, diameters in _MULTISTAGE_DIAMETERS.items():
        for flow, diameter in diameters.items():
            name = f"MS {flow:g}-{diameter} {poles}P"
            size = GenericSize(name, "multistage", poles, flow * M3_H, diameter / 1000)
            yield dataclasses.replace(size, attributes={"max_stages": math.ceil(_MULTISTAGE_HEAD / size.head)})


def _vertical_turbines() -> Iterator[GenericSize]:
    for inches, motors in _BOWL_POLES.items():
        for poles, flow in itertools.product(motors, _FLOWS):
            name, impeller = f"VT {flow:g}-{inches}in {poles}P", round(0.74 * inches * INCH, 3)
            size = GenericSize(name, "vertical turbine", poles, flow * M3_H, impeller)
            if (13 if inches == 6 else 21) <= size.nq <= 87:
                yield dataclasses.replace(size, attributes=_bowl_attributes(size, inches))


def _bowl_attributes(size: GenericSize, inches: int) -> dict[str, float]:
    """Dimensions and weights are those of the Fairbanks Morse 11H, an 11.46 in bowl, scaled as a similar body."""
    bowl = 0.95 * inches * INCH
    scale = bowl / (11.46 * INCH)
    lowest, highest = _THRUST_FACTORS[inches]
    slow, fast = SPEEDS[size.poles]
    deductions = (0.04, 0.02, 0.01) if inches <= 16 else (0.02, 0.0, 0.0)
    return {
        "bowl_diameter": bowl,
        "max_stages": min(math.ceil(_MULTISTAGE_HEAD / size.head), _MAX_STAGES),
        # A wider eye carries more flow and more thrust.
        "thrust_factor": float(np.interp(size.nq, (20, 90), (lowest, highest))) * LBF / FOOT,
        "shaft": 1.437 * INCH * scale,
        "allowable_stretch": 0.8 * INCH * scale,
        "rotor_weight": 33 * POUND * scale**3,
        "first_stage_weight": 236 * POUND * scale**3,
        "added_stage_weight": 115 * POUND * scale**3,
        "submergence": correlations.submergence(size.flow * fast / slow, bowl),
        **dict(zip(("deduction_1_stage", "deduction_2_stages", "deduction_3_stages"), deductions, strict=True)),
    }


def _trims(size: GenericSize) -> list[float]:
    """Three diameters in whole millimetres. The higher the specific speed, the less an impeller can be cut."""
    cut = 0.25 if size.nq <= 40 and size.type == "end suction" else 0.20 if size.nq <= 70 else 0.15
    return [size.diameter, round(size.diameter * (1 - cut / 2), 3), round(size.diameter * (1 - cut), 3)]


def _curves(number: int, size: GenericSize) -> Iterator[Floats]:
    """Blocks whose rows are model, speed, diameter, quantity, flow and value."""

    def block(speed: float, diameter: float, quantity: Quantity, flow: Floats, value: Floats) -> Floats:
        return np.stack(np.broadcast_arrays(number, speed, diameter, int(quantity), flow, value))

    nq, head, trims = size.nq, size.head, _trims(size)
    for speed in SPEEDS[size.poles]:
        speed_ratio = speed / SPEEDS[size.poles][0]
        flow = size.flow * speed_ratio
        best = correlations.best_efficiency(flow, nq, efficiency_constant(size.type, size.poles))
        for diameter in trims:
            trim_ratio = diameter / size.diameter
            flows = flow * trim_ratio**CORRECTED.flow_exponent * _BEP_FRACTIONS
            heads = (
                head
                * speed_ratio**2
                * trim_ratio**CORRECTED.head_exponent
                * correlations.head_shape(_BEP_FRACTIONS, nq)
            )
            efficiencies = (
                best * correlations.trimmed_efficiency(trim_ratio) * correlations.efficiency_shape(_BEP_FRACTIONS)
            )
            yield block(speed, diameter, Quantity.HEAD, flows, heads)
            yield block(speed, diameter, Quantity.EFFICIENCY, flows, efficiencies)
        npshr = correlations.best_npshr(speed, flow) * correlations.npshr_shape(_BEP_FRACTIONS[1:])
        yield block(speed, np.nan, Quantity.NPSHR, flow * _BEP_FRACTIONS[1:], npshr)
