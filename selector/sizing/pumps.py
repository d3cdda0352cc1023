"""Pumps as built and run: an impeller, a number of stages and a speed, on the project's liquid."""

import functools

import numpy as np

from ...catalog.correlations import specific_speed
from ...core.arrays import Bools, Columns, Floats, pick
from ...core.units import TEST_WATER_DENSITY, G
from ...hydraulics.installation import Liquid
from ...hydraulics.liquids.slurry import head_ratio
from . import viscosity
from .candidates import Candidates
from .impellers import Impellers

_MIN_EFFICIENCY = 0.02
"""Below this, near shut-off, an efficiency curve says nothing about power."""
_WORKING_EFFICIENCY = 0.2
"""Deductions are meant for the working range. Nearer to shut-off they take the fraction that they take here."""
_MIN_EFFICIENCY_FACTOR = 0.1
"""Keeps the power finite where the deductions would leave no efficiency."""
CHART_TOLERANCE = 0.03
"""The ends of a curve are read from a chart to within this fraction of its flow."""
_CURVE_POINTS = 21
_PEAK_GRID = np.linspace(0, 1, 41)[:, None]


class Performance(Columns):
    """What one pump gives and takes at points of its curve."""

    flow: Floats
    head: Floats
    efficiency: Floats
    power: Floats


class Pumps(Columns):
    """Pumps as they are built and run. Methods take reference flows (see `impellers.py`) from `low` to `high`."""

    candidates: Candidates
    liquid: Liquid
    impellers: Impellers
    stage_multiple: Floats
    """How many times the published curve is stacked."""
    speed_ratio: Floats
    """The running speed over the published speed."""

    @property
    def low(self) -> Floats:
        return self.impellers.scale.low

    @property
    def high(self) -> Floats:
        return self.impellers.scale.high

    @functools.cached_property
    def first_point(self) -> tuple[Floats, Floats]:
        """Flow and head where the published curve starts."""
        return self.point(self.low)

    @functools.cached_property
    def last_point(self) -> tuple[Floats, Floats]:
        return self.point(self.high)

    def along_curve(self, fractions: Floats) -> Floats:
        """The reference flows at these fractions of the published curve, 0 being its start and 1 its end."""
        return self.low + fractions * (self.high - self.low)

    @functools.cached_property
    def speed(self) -> Floats:
        return self.speed_ratio * self.candidates.published_speed

    @property
    def stages(self) -> Floats:
        return self.stage_multiple * self.candidates.stages_per_curve

    @property
    def viscous(self) -> bool:
        return self.liquid.viscosity > viscosity.WATER_LIKE * (1 + 1e-9)

    @functools.cached_property
    def bep(self) -> Floats:
        return self.impellers.bep

    @functools.cached_property
    def water_bep(self) -> tuple[Floats, Floats]:
        """Flow, and head per stage, at the best efficiency on water."""
        return self._stage_on_water(self.bep)

    @functools.cached_property
    def viscous_reference(self) -> tuple[Floats, Floats]:
        """`water_bep`, or where the curves show none, an estimate of it from the peak of flow × head."""
        if not np.isnan(self.bep).any():
            return self.water_bep
        grid = self.along_curve(_PEAK_GRID)
        flow, head = self.impellers.point(grid)
        peak = pick(grid, np.nan_to_num(flow * head).argmax(axis=0))
        estimate = np.fmax(
            viscosity.BEST_OVER_PEAK_FLOW * peak, self.impellers.trims.rising_until[self.impellers.upper]
        )
        return self._stage_on_water(np.where(np.isnan(self.bep), np.clip(estimate, self.low, self.high), self.bep))

    @property
    def correction_estimated(self) -> Bools:
        """Whether the correction for viscosity rests on an estimated best-efficiency point or speed."""
        return (np.isnan(self.bep) | np.isnan(self.speed)) & (self.viscous and self.viscous_parameter > 1)

    def viscous_head_factor(self, flow: Floats) -> Floats:
        """The viscosity correction's factor on head, C_H, at a flow of the viscous liquid."""
        flow_factor = self.viscous_factors[0]
        return viscosity.head_factor(flow_factor, flow / flow_factor / self.viscous_reference[0])

    def _stage_on_water(self, reference_flow: Floats) -> tuple[Floats, Floats]:
        flow, head = self.impellers.point(reference_flow)
        return flow * self.speed_ratio, head * self.speed_ratio**2 / self.candidates.stages_per_curve

    @property
    def bep_flow(self) -> Floats:
        return self.water_bep[0] * self.viscous_factors[0]

    @property
    def specific_speed(self) -> Floats:
        """nq, in rpm, m³/s and m per stage."""
        return specific_speed(self.speed, *self.water_bep)

    @functools.cached_property
    def viscous_parameter(self) -> Floats:
        speed = np.where(np.isnan(self.speed), viscosity.ASSUMED_SPEED * self.speed_ratio, self.speed)
        return viscosity.parameter(self.liquid.viscosity, *self.viscous_reference, speed)

    @functools.cached_property
    def viscous_factors(self) -> tuple[Floats, Floats]:
        """The viscosity correction's factors on flow and on efficiency, C_Q and C_η."""
        return viscosity.factors(self.viscous_parameter) if self.viscous else (np.ones(1), np.ones(1))

    @functools.cached_property
    def solids_factor(self) -> Floats:
        """The factor by which solids lower both head and efficiency."""
        return np.full(1, head_ratio(self.liquid))

    @functools.cached_property
    def deduction(self) -> Floats:
        """Points of efficiency that the maker takes off for few stages and for the materials."""
        names = ("deduction_1_stage", "deduction_2_stages", "deduction_3_stages")
        few = np.select([self.stages == count for count in (1, 2, 3)], [self.candidates.attribute(n) for n in names])
        return np.nan_to_num(few) + np.nan_to_num(self.candidates.attribute("material_deduction"))

    def liquid_factors(self, water_flow: Floats) -> tuple[Floats, Floats]:
        """The liquid's factors on flow and on head, at a flow on water at the running speed."""
        flow_factor = self.viscous_factors[0]
        if not self.viscous:
            return flow_factor, self.solids_factor
        return flow_factor, self.solids_factor * self.viscous_head_factor(water_flow * flow_factor)

    def point(self, reference_flow: Floats) -> tuple[Floats, Floats]:
        """Flow in m³/s and head in m, by the affinity laws for speed (Q ∝ n, H ∝ n²) and corrected for the liquid."""
        return self._from_water(*self.impellers.point(reference_flow))

    def _from_water(self, flow: Floats, head: Floats) -> tuple[Floats, Floats]:
        flow_factor, head_factor = self.liquid_factors(flow * self.speed_ratio)
        return flow * (self.speed_ratio * flow_factor), head * (self.speed_ratio**2 * self.stage_multiple * head_factor)

    def reference_flow(self, flow: Floats) -> Floats:
        """The reference flow at which the pump gives a flow, or that of the nearer end of its curve."""
        return self.impellers.reference_flow(flow / (self.speed_ratio * self.viscous_factors[0]))

    def point_at_flow(self, flow: Floats) -> tuple[Floats, Floats]:
        """Flow and head at a flow, or at the nearer end of the curve."""
        return self.point(self.reference_flow(flow))

    def performance(self, reference_flow: Floats) -> Performance:
        """Flow, head, efficiency and shaft power. Power that is not published is P = ρ·g·Q·H/η, in W; P ∝ ρ·n³."""
        return self._performance(reference_flow, *self.impellers.efficiency_and_power(reference_flow))

    @functools.cached_property
    def has_electrical(self) -> bool:
        """Whether any of these pumps has a curve of overall efficiency or of input power."""
        curves, upper = self.impellers.trims.electrical, self.impellers.upper
        return not np.isnan(np.fmin(curves.efficiency.low[upper], curves.power.low[upper])).all()

    def electrical(self, reference_flow: Floats) -> tuple[Floats, Floats]:
        """The overall efficiency and the input power in W, from the maker's curves of either. NaN without them.

        They are scaled as those at the shaft are, which takes the motor's efficiency to stay as it was in the test.
        """
        if not self.has_electrical:
            return reference_flow * np.nan, reference_flow * np.nan
        at = self._performance(reference_flow, *self.impellers.efficiency_and_power(reference_flow, electrical=True))
        return at.efficiency, at.power

    def _performance(self, reference_flow: Floats, published: Floats, power: Floats) -> Performance:
        water_flow, water_head = self.impellers.point(reference_flow)
        flow, head = self._from_water(water_flow, water_head)
        derived = TEST_WATER_DENSITY * G * water_flow * water_head / published
        power = np.where(np.isnan(power), np.where(published > _MIN_EFFICIENCY, derived, np.nan), power)

        efficiency_factor = self._efficiency_factor(published)
        flow_factor, head_factor = self.liquid_factors(water_flow * self.speed_ratio)
        work = self.speed_ratio**3 * self.stage_multiple * self.liquid.density / TEST_WATER_DENSITY
        return Performance(
            flow,
            head,
            np.maximum(published, 0) * efficiency_factor,
            power * work * flow_factor * head_factor / efficiency_factor,
        )

    def peak_power(self, first: Floats, last: Floats, points: int) -> tuple[Floats, Bools]:
        """The most power between two reference flows, as far as it is published, and whether that is to the last."""
        # Where the efficiency curve stops between them, the peak may be at that very end.
        low, high = (end[self.impellers.upper] for end in self.impellers.trims.curves.efficiency_range)
        start, end = np.maximum(first, low), np.minimum(last, high)
        powers = self.performance(start + np.linspace(0, 1, points)[:, None] * (end - start)).power
        return np.fmax.reduce(powers), end >= (1 - CHART_TOLERANCE) * last

    @functools.cached_property
    def curve_peak_power(self) -> tuple[Floats, Bools]:
        """`peak_power` over the whole published curve."""
        return self.peak_power(self.low, self.high, _CURVE_POINTS)

    def npshr(self, reference_flow: Floats) -> tuple[Floats, Floats]:
        """NPSHr in m, which goes with n², and a lower bound on it that holds beyond the end of its curve too."""
        value, minimum = self.impellers.npshr(self.impellers.point(reference_flow)[0])
        return value * self.speed_ratio**2, minimum * self.speed_ratio**2

    def _efficiency_factor(self, published: Floats) -> Floats:
        """The factor on the published efficiency for deductions, lower speed, viscosity and solids.

        At a lower speed n₂, η₂ = 1 − (1 − η₁)(n₁/n₂)^0.1, with efficiencies as fractions (Sârbu and Borza).
        """
        working = np.fmax(published, _WORKING_EFFICIENCY)
        slower = 1 - (1 - working + self.deduction) * np.minimum(self.speed_ratio, 1.0) ** -0.1
        factor: Floats = (
            np.maximum(slower / working, _MIN_EFFICIENCY_FACTOR) * self.viscous_factors[1] * self.solids_factor
        )
        return np.where(self.viscous_parameter < viscosity.LIMIT, factor, np.nan) if self.viscous else factor
