"""The sizes of the Generic series: for each kind, the flows, heads and speeds in which such pumps are sold."""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...core.units import FOOT, INCH, LBF, M3_H, POUND
from .. import correlations
from . import kinds
from .kinds import Kind

SPEEDS = {
    2: (2900.0, 3500.0),
    4: (1450.0, 1750.0),
    6: (970.0, 1170.0),
    8: (730.0, 880.0),
    10: (585.0, 710.0),
    12: (490.0, 590.0),
    16: (370.0, 440.0),
    20: (295.0, 355.0),
}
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
_VERTICAL_STAGES = {0.4: 4, 0.63: 4, 1: 5, 1.6: 5, 2.5: 5, 4: 6, 6.3: 7, 10: 8, 16: 11, 25: 13, 40: 16, 63: 20, 100: 23}
"""Size in m³/h -> the head of one stage of a vertical multistage pump at 50 Hz, in m."""
_VERTICAL_HEAD = 220.0
"""In m. With the rise to shut-off, this is about what the usual PN 25 casing holds."""
_FREE_PASSAGES = {25: 0.05, 160: 0.08, math.inf: 0.1}
"""Up to a size in m³/h -> the free passage of a sewage pump, in m."""


@dataclasses.dataclass(frozen=True)
class Borehole:
    """The submersibles for one nominal size of well: outside diameters in mm, and the largest usual motor in kW."""

    pump: float
    motor: float
    max_power: float
    stage_heads: Mapping[float, float]
    """Size in m³/h -> the head of one stage at 50 Hz, in m."""


_BOREHOLES = {
    4: Borehole(98, 95, 7.5, dict.fromkeys((0.63, 1, 1.6, 2.5, 4, 6.3, 10, 16), 4.2)),
    6: Borehole(142, 140, 45, {10: 8, 16: 8, 25: 8, 40: 8, 63: 8}),
    8: Borehole(190, 190, 110, {40: 14, 63: 14, 100: 14, 160: 14}),
    10: Borehole(240, 235, 250, {100: 22, 160: 22, 250: 22, 400: 26}),
}
"""By nominal size in inches."""


@dataclasses.dataclass(frozen=True)
class Field:
    """The single-stage sizes of one kind: one for each flow in m³/h and head in m, at best efficiency and 50 Hz.

    Each has the fastest motor that keeps its specific speed and its NPSHr within bounds, or is left out.
    """

    kind: Kind
    flows: Sequence[float]
    heads: Sequence[float]
    poles: Sequence[int]
    nq: tuple[float, float]
    max_npshr: float


_HEADS = (1.6, 2.5, 4, 6.3, 10, 16, 25, 40, 63, 100, 160)
_LARGE_FLOWS = (1000, 1600, 2500, 4000, 6300, 9000, 13000, 18000)
_FIELDS = (
    Field(kinds.CIRCULATOR, (0.63, 1, *_FLOWS[:7]), _HEADS[:5], (2, 4), (11, 80), 3.0),
    Field(kinds.IN_LINE, _FLOWS[3:13], _HEADS[3:9], (2, 4), (10, 60), 5.0),
    Field(kinds.SPLIT_CASE, (400, 630, *_LARGE_FLOWS), _HEADS[5:], tuple(SPEEDS)[1:], (14, 65), 5.5),
    # An NPSHr of 2.4 m keeps two poles, which wear fast in grit, to the sizes with the smallest passage.
    Field(kinds.SEWAGE, _FLOWS[4:7], _HEADS[2:8], (2, 4), (10, 70), 2.4),
    Field(kinds.SEWAGE, _FLOWS[7:], _HEADS[2:9], (4, 6, 8, 10), (12, 80), 5.0),
    Field(kinds.MIXED_FLOW, _FLOWS[8:14], (1.6, 2.2, 3, 4.5), (4, 6, 8, 10), (70, 160), 5.0),
    Field(kinds.MIXED_FLOW, _LARGE_FLOWS, (6.3, 9, 12.5, 18, 25), tuple(SPEEDS)[1:], (75, 160), 6.5),
    Field(kinds.AXIAL_FLOW, (400, 630), (1.6,), (6, 8), (150, 300), 5.0),
    Field(kinds.AXIAL_FLOW, _LARGE_FLOWS, (2, 3, 4.5), tuple(SPEEDS)[1:], (150, 300), 6.5),
)


@dataclasses.dataclass(frozen=True)
class GenericSize:
    """One modelled pump, in SI: `flow` and `head` are one stage's at best efficiency and 50 Hz, at full `diameter`."""

    kind: Kind
    poles: int
    flow: float
    head: float
    diameter: float
    inches: int | None = None
    """The nominal size of a well pump."""
    attributes: Mapping[str, float] = dataclasses.field(default_factory=dict)

    @property
    def name(self) -> str:
        width = f"{self.inches}in" if self.inches else f"{self.diameter * 1000:.0f}"
        return f"{self.kind.prefix} {self.flow / M3_H:g}-{width} {self.poles}P"

    @property
    def nq(self) -> float:
        """The specific speed of one impeller eye."""
        return float(correlations.specific_speed(SPEEDS[self.poles][0], self.flow / self.kind.eyes, self.head))


def sizes() -> list[GenericSize]:
    """Every size. A name, once released, must stay: project files and scripts hold it."""
    fields = itertools.chain.from_iterable(map(_field, _FIELDS))
    return [*_end_suction(), *_multistage(), *_vertical_turbines(), *_vertical_multistage(), *_submersibles(), *fields]


def _of_diameter(kind: Kind, poles: int, flow: float, diameter: float) -> GenericSize:
    """The size of a flow in m³/h and an impeller in mm."""
    head = float(correlations.best_head(SPEEDS[poles][0], flow * M3_H, diameter / 1000))
    return GenericSize(kind, poles, flow * M3_H, head, diameter / 1000)


def _of_head(kind: Kind, poles: int, flow: float, head: float) -> GenericSize:
    """The size of a flow in m³/h and a head in m. Its impeller is rounded to the millimetre."""
    diameter = correlations.impeller_for(SPEEDS[poles][0], flow * M3_H / kind.eyes, head, kind.head_factor)
    return GenericSize(kind, poles, flow * M3_H, head, round(float(diameter), 3))


def _field(field: Field) -> Iterator[GenericSize]:
    kind, (min_nq, max_nq) = field.kind, field.nq
    for flow, head in itertools.product(field.flows, field.heads):
        for poles in field.poles:
            size = _of_head(kind, poles, flow, head)
            npshr = correlations.best_npshr(SPEEDS[poles][0], size.flow / kind.eyes)
            if min_nq <= size.nq <= max_nq and npshr <= field.max_npshr:
                attributes: dict[str, float] = {"suction_eyes": kind.eyes} if kind.eyes > 1 else {}
                if kind is kinds.SEWAGE:
                    attributes["max_solid"] = next(gap for largest, gap in _FREE_PASSAGES.items() if flow <= largest)
                yield dataclasses.replace(size, attributes=attributes)
                break


def _vertical_multistage() -> Iterator[GenericSize]:
    for flow, head in _VERTICAL_STAGES.items():
        size = _of_head(kinds.VERTICAL_MULTISTAGE, 2, flow, head)
        yield dataclasses.replace(size, attributes={"max_stages": math.ceil(_VERTICAL_HEAD / head)})


def _submersibles() -> Iterator[GenericSize]:
    for inches, borehole in _BOREHOLES.items():
        for flow, head in borehole.stage_heads.items():
            attributes = {
                "bowl_diameter": borehole.pump / 1000,
                "motor_diameter": borehole.motor / 1000,
                "max_shaft_power": borehole.max_power * 1000,
                "max_stages": math.ceil(_MULTISTAGE_HEAD / head),
            }
            yield dataclasses.replace(_of_head(kinds.SUBMERSIBLE, 2, flow, head), inches=inches, attributes=attributes)


def _end_suction() -> Iterator[GenericSize]:
    for poles, flow, diameter in itertools.product(_END_SUCTION_FLOWS, _FLOWS, _DIAMETERS):
        smallest, largest = _END_SUCTION_FLOWS[poles]
        if not smallest <= flow <= largest:
            continue
        size = _of_diameter(kinds.END_SUCTION, poles, flow, diameter)
        if 9 <= size.nq <= 100 and 4.5 <= size.head <= 140:  # the field of ordinary single-stage pumps
            yield size


def _multistage() -> Iterator[GenericSize]:
    for poles, diameters in _MULTISTAGE_DIAMETERS.items():
        for flow, diameter in diameters.items():
            size = _of_diameter(kinds.MULTISTAGE, poles, flow, diameter)
            yield dataclasses.replace(size, attributes={"max_stages": math.ceil(_MULTISTAGE_HEAD / size.head)})


def _vertical_turbines() -> Iterator[GenericSize]:
    for inches, motors in _BOWL_POLES.items():
        for poles, flow in itertools.product(motors, _FLOWS):
            size = _of_diameter(kinds.VERTICAL_TURBINE, poles, flow, round(740 * inches * INCH))
            if (13 if inches == 6 else 21) <= size.nq <= 87:
                yield dataclasses.replace(size, inches=inches, attributes=_bowl_attributes(size, inches))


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
