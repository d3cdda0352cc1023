"""What the rules look at: the points of each curve, and the hydraulic figures of each trim."""

import copy
import dataclasses
import functools
import re
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Bools, Floats, Ints, pick
from ...core.text import Text
from ..correlations import specific_speed, velocity_head, water_power
from ..curves.fit import Fits
from ..curves.polynomials import Polynomials
from ..curves.trims import trims_of
from ..records import Model, Points, Quantity, attribute_of
from .flags import curve_name

_ONE_STAGE = re.compile("end suction|single.?stage")
_MANY_STAGES = re.compile("multi|submersible|booster|boiler|ring.?section|barrel|two.?stage|twin|bb[3-5]|jet")
_NOT_CENTRIFUGAL = re.compile("regenerativ|perif|periph|périph|side.?channel|seitenkanal|pitot|displacement|helical")
_GRID = np.linspace(0, 1, 11)[:, None]
_USUAL_BEP = 0.6  # where along its flow range a head curve's best efficiency is taken to lie, if none is known


def common_flows(*curves: Polynomials) -> Floats:
    """A grid of flows over the range that all the curves cover; NaN where they have none in common."""
    low, high = np.max([curve.low for curve in curves], axis=0), np.min([curve.high for curve in curves], axis=0)
    return np.where(high > low, low + _GRID * (high - low), np.nan)


@dataclasses.dataclass(frozen=True)
class ModelTraits:
    """What each model's type and attributes say about its curves."""

    per_stage: Bools
    one_stage: Bools
    many_stages: Bools
    not_centrifugal: Bools
    motor: Floats
    bowl_diameter: Floats

    @classmethod
    def of(cls, models: Sequence[Model]) -> "ModelTraits":
        types = [model.type or "" for model in models]

        def typed(pattern: re.Pattern[str]) -> Bools:
            matching = set(filter(pattern.search, set(types)))
            return np.array([name in matching for name in types], dtype=bool)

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
        peaks = np.flatnonzero(values == self.each(np.fmax, values)[self.curve])
        rows[self.curve[peaks]] = peaks
        return rows

    def name(self, curve: int) -> Text:
        keys = self.first
        return curve_name(keys.quantity[curve], keys.speed[curve], keys.stages[curve], keys.diameter[curve])


class TrimFigures:
    """The hydraulic figures of the published trims, with one row for each."""

    def __init__(self, traits: ModelTraits, fits: Fits) -> None:
        self.traits, self.fits = traits, fits
        trims = trims_of(fits)
        self.curve_sets = sets = trims.curve_sets
        self.curve_set = rows = np.repeat(np.arange(len(sets.model)), sets.largest - sets.smallest + 1)
        self.model, self.speed, self.stages = sets.model[rows], sets.speed[rows], sets.stages[rows]
        self.diameter, self.min_head, self.max_head = trims.diameter, trims.min_head, trims.max_head
        self.head, self.efficiency, self.power = trims.curves.head, trims.curves.efficiency, trims.curves.power
        self.curves, self.electrical = trims.curves, trims.electrical
        self.npshr, self.to_smaller = trims.npshr, trims.to_smaller
        self.is_largest = np.arange(len(rows)) == sets.largest[rows]
        self.stage_count = np.fmax(self.stages, 1.0)
        self.per_stage = traits.per_stage[self.model] & np.isnan(self.stages)
        self.stages_known = self.per_stage | ~np.isnan(self.stages) | traits.one_stage[self.model]
        self.flow = np.where(np.isnan(trims.bep), self.head.flow_at(np.array(_USUAL_BEP)), trims.bep)
        """The best-efficiency flow, or where that would be."""
        self.stage_head = self.head.held(self.flow) / self.stage_count
        self.nq = specific_speed(self.speed, self.flow, self.stage_head)
        self.psi = trims.max_head / self.stage_count / velocity_head(self.speed, self.diameter)
        """The highest head coefficient."""

    @functools.cached_property
    def with_motor(self) -> "TrimFigures":
        """The same trims, with the overall efficiency and the input power in place of those at the shaft."""
        other = copy.copy(self)
        for derived in ("best_efficiency", "balance", "corroborated"):
            vars(other).pop(derived, None)
        other.curves, other.efficiency, other.power = self.electrical, self.electrical.efficiency, self.electrical.power
        return other

    def name(self, row: int, quantity: int = Quantity.HEAD) -> Text:
        return curve_name(quantity, self.speed[row], self.stages[row], self.diameter[row])

    def water_power(self, flow: Floats) -> Floats:
        return water_power(flow, self.head.held(flow))

    @functools.cached_property
    def max_water_power(self) -> Floats:
        return np.asarray(self.water_power(self.head.flow_at(_GRID)).max(axis=0))

    @functools.cached_property
    def best_efficiency(self) -> Floats:
        """The highest efficiency: as published, or else from head and power. It may be far above 1."""
        efficiency, power, flow = self.efficiency, self.power, common_flows(self.head, self.power)
        implied = np.fmax.reduce(np.where(flow > 0.1 * flow[-1], self.water_power(flow) / power.held(flow), np.nan))
        return np.asarray(np.where(efficiency.exists, efficiency.held(efficiency.flow_at(_GRID)).max(axis=0), implied))

    @functools.cached_property
    def balance(self) -> tuple[Floats, Floats]:
        """ρgQH/(ηP), which is 1 for sound data: its median along each trim, and its quartile furthest from 1.

        Low efficiencies are left out: there a small misreading is a large share.
        """
        flow = common_flows(self.head, self.efficiency, self.power)
        efficiency = self.efficiency.held(flow)
        power_ratio = self.water_power(flow) / (efficiency * self.power.held(flow))
        telling = (efficiency >= 0.5 * self.best_efficiency) & (flow > 0.1 * flow[-1])
        ordered = np.sort(np.where(telling, power_ratio, np.nan), axis=0)
        last = np.maximum((~np.isnan(ordered)).sum(axis=0) - 1, 0)
        lower, median, upper = (pick(ordered, np.rint(quantile * last).astype(int)) for quantile in (0.25, 0.5, 0.75))
        return median, np.where(lower * upper < 1, lower, upper)

    @functools.cached_property
    def corroborated(self) -> Bools:
        """Whether the power, or the size of the fitted motor, bears the head out."""
        implied = self.power.exists & ~self.efficiency.exists
        by_motor = self.max_water_power / self.traits.motor[self.model]
        agreeing = (self.balance[0] > 0.8) & (self.balance[0] < 1.25)
        plausible = implied & (self.best_efficiency > 0.1) & (self.best_efficiency < 0.9)
        return agreeing | plausible | ((by_motor > 0.1) & (by_motor < 0.9))
