"""What the rules look at: the points of each curve, and the hydraulic figures of each trim."""

import dataclasses
import functools
import re
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Bools, Floats, Ints, pick
from ...core.text import Text
from ...core.units import TEST_WATER_DENSITY, G
from ..correlations import specific_speed, velocity_head
from ..curves.fit import Fits
from ..curves.trims import Trims, trims_of
from ..records import Model, Points, Quantity, attribute_of
from .flags import curve_name

_ONE_STAGE = re.compile("end suction|single.?stage")
_MANY_STAGES = re.compile("multi|submersible|booster|boiler|ring.?section|barrel|two.?stage|twin|bb[3-5]|jet")
_NOT_CENTRIFUGAL = re.compile("regenerativ|perif|periph|périph|side.?channel|seitenkanal|pitot|displacement|helical")
_GRID = np.linspace(0, 1, 11)[:, None]


@dataclasses.dataclass(frozen=True)
class Kinds:
    """What each model's type and attributes say about its curves."""

    per_stage: Bools
    one_stage: Bools
    many_stages: Bools
    not_centrifugal: Bools
    motor: Floats
    bowl_diameter: Floats

    @classmethod
    def of(cls, models: Sequence[Model]) -> "Kinds":
        codes: dict[str, int] = {}
        code = np.array([codes.setdefault(model.type or "", len(codes)) for model in models], dtype=int)

        def typed(pattern: re.Pattern[str]) -> Bools:
            return np.isin(code, [number for name, number in codes.items() if pattern.search(name)])

        return cls(
            per_stage=np.array([model.per_stage for model in models], dtype=bool),
            one_stage=typed(_ONE_STAGE) & ~typed(_MANY_STAGES),
            many_stages=typed(_MANY_STAGES),
            not_centrifugal=typed(_NOT_CENTRIFUGAL),
            motor=attribute_of(models, "motor"),
            bowl_diameter=attribute_of(models, "bowl_diameter"),
        )


@dataclasses.dataclass(frozen=True)
class CurvePoints:
    """Points sorted by curve and flow. `starts` and `ends` are each curve's first and last row."""

    points: Points
    starts: Ints
    ends: Ints
    curve: Ints
    first: Points

    @classmethod
    def of(cls, points: Points, starts: Ints) -> "CurvePoints":
        counts = np.diff(starts, append=len(points))
        return cls(points, starts, starts + counts - 1, np.repeat(np.arange(len(starts)), counts), points.take(starts))

    @property
    def counts(self) -> Ints:
        return self.ends - self.starts + 1

    @functools.cached_property
    def negative(self) -> Bools:
        """The curves with a value well below zero."""
        value = self.points.value
        return self.each(np.minimum, value) < -0.05 * self.each(np.maximum, np.abs(value))

    def each(self, reduce: np.ufunc, values: Floats) -> Floats:
        """One value for each curve."""
        return reduce.reduceat(values, self.starts)

    def largest(self, values: Floats) -> Ints:
        """The row at which each curve has its largest value."""
        rows = self.starts.copy()
        found = np.flatnonzero(values == self.each(np.fmax, values)[self.curve])
        rows[self.curve[found]] = found
        return rows

    def name(self, curve: int) -> Text:
        keys = self.first
        return curve_name(keys.quantity[curve], keys.speed[curve], keys.stages[curve], keys.diameter[curve])


class Evidence:
    """One row per published trim."""

    def __init__(self, kinds: Kinds, fits: Fits) -> None:
        self.kinds, self.fits = kinds, fits
        self.trims: Trims = trims_of(fits)
        curve_sets, self.curves = self.trims.curve_sets, self.trims.curves
        self.curve_set = np.repeat(np.arange(len(curve_sets.model)), curve_sets.largest - curve_sets.smallest + 1)
        self.model, self.speed, self.stages = (
            curve_sets.model[self.curve_set],
            curve_sets.speed[self.curve_set],
            curve_sets.stages[self.curve_set],
        )
        self.diameter, self.head = self.trims.diameter, self.curves.head
        self.is_largest = np.arange(len(self.curve_set)) == curve_sets.largest[self.curve_set]
        self.stage_count = np.fmax(self.stages, 1.0)
        self.per_stage = kinds.per_stage[self.model] & np.isnan(self.stages)
        self.stages_known = self.per_stage | ~np.isnan(self.stages) | kinds.one_stage[self.model]
        self.flow = np.where(np.isnan(self.trims.bep), self.head.flow_at(np.array(0.6)), self.trims.bep)
        """The best-efficiency flow, or where that would be."""
        self.stage_head = self.head.held(self.flow) / self.stage_count
        self.nq = specific_speed(self.speed, self.flow, self.stage_head)
        self.psi = self.trims.max_head / self.stage_count / velocity_head(self.speed, self.diameter)
        """The highest head coefficient."""

    def name(self, row: int, quantity: int = Quantity.HEAD) -> Text:
        return curve_name(quantity, self.speed[row], self.stages[row], self.diameter[row])

    def water_power(self, flow: Floats) -> Floats:
        return np.asarray(TEST_WATER_DENSITY * G * flow * self.head.held(flow))

    @functools.cached_property
    def most_water_power(self) -> Floats:
        return np.asarray(self.water_power(self.head.flow_at(_GRID)).max(axis=0))

    @functools.cached_property
    def best_efficiency(self) -> Floats:
        """The highest efficiency: as published, or else from head and power. It may be far above 1."""
        efficiency, power = self.curves.efficiency, self.curves.power
        low, high = np.maximum(power.low, self.head.low), np.minimum(power.high, self.head.high)
        flow = np.where(high > low, low + _GRID * (high - low), np.nan)
        implied = np.fmax.reduce(np.where(flow > 0.1 * high, self.water_power(flow) / power.held(flow), np.nan))
        return np.asarray(np.where(efficiency.exists, efficiency.held(efficiency.flow_at(_GRID)).max(axis=0), implied))

    @functools.cached_property
    def balance(self) -> tuple[Floats, Floats]:
        """ρgQH/(ηP), which is 1 for sound data: its median along each trim, and its quartile furthest from 1.

        Low efficiencies are left out: there a small misreading is a large share.
        """
        parts = (self.head, self.curves.efficiency, self.curves.power)
        low, high = np.max([part.low for part in parts], axis=0), np.min([part.high for part in parts], axis=0)
        flow = np.where(high > low, low + _GRID * (high - low), np.nan)
        efficiency = self.curves.efficiency.held(flow)
        ratio = self.water_power(flow) / (efficiency * self.curves.power.held(flow))
        ratio = np.sort(np.where((efficiency >= 0.5 * self.best_efficiency) & (flow > 0.1 * high), ratio, np.nan), 0)
        last = np.maximum((~np.isnan(ratio)).sum(axis=0) - 1, 0)
        lower, median, upper = (pick(ratio, np.rint(share * last).astype(int)) for share in (0.25, 0.5, 0.75))
        return median, np.where(lower * upper < 1, lower, upper)

    @functools.cached_property
    def corroborated(self) -> Bools:
        """Whether the power, or the size of the fitted motor, bears the head out."""
        implied = self.curves.power.exists & ~self.curves.efficiency.exists
        by_motor = self.most_water_power / self.kinds.motor[self.model]
        agreeing = (self.balance[0] > 0.8) & (self.balance[0] < 1.25)
        plausible = implied & (self.best_efficiency > 0.1) & (self.best_efficiency < 0.9)
        return agreeing | plausible | ((by_motor > 0.1) & (by_motor < 0.9))
