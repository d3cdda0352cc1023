"""Impellers of any diameter, on water at the published speed.

An affinity parabola joins each point of an impeller's curve to a point of the published trim above it. The flow x of
that published point is the *reference flow*. The impeller's own point is (s·x, s²·H(x)), where the scale s is
interpolated between 1 on the upper trim and its value on the lower. Beyond the published trims, the trim law gives s
and may take more off the flow: see `Impellers.flow_correction`.
"""

import functools

import numpy as np

from ...catalog.curves.parabolas import flow_on_parabola
from ...catalog.curves.polynomials import Polynomials
from ...catalog.curves.trim_laws import UNCERTAINTY, TrimLaw
from ...catalog.curves.trims import ImpellerCurves, Trims, expand_runs
from ...core.arrays import Bools, Columns, Floats, Ints
from ...core.roots import find_root

SAME_TRIM = 0.001
"""A diameter within this fraction of a published one is that one, typed with fewer digits."""


class Impellers(Columns):
    """One impeller for each row: a published one, one between two of them, or one scaled by the trim law."""

    trims: Trims
    law: TrimLaw
    upper: Ints
    lower: Ints
    """The published trims above and below, as rows of `trims`. They are the same where nothing is interpolated."""
    cut_fraction: Floats
    """How far from the upper trim towards the lower, 0 to 1."""
    trim_ratio: Floats
    """The diameter over the published one where the trim law is used, and 1 elsewhere."""
    published_head: Polynomials
    scale: Polynomials
    """s against the reference flow. Its range is the impeller's."""

    @classmethod
    def between(cls, trims: Trims, law: TrimLaw, upper: Ints, cut_fraction: Floats, trim_ratio: Floats) -> "Impellers":
        head, link = trims.curves.head.take(upper), trims.to_smaller.take(upper)
        inner = (cut_fraction > 0) & link.exists
        cut_fraction = np.where(inner, cut_fraction, 0.0)
        coefficients = link.coefficients * cut_fraction
        coefficients[0] += 1 - cut_fraction
        low, high = np.where(inner, link.low, head.low), np.where(inner, link.high, head.high)
        scale = Polynomials(coefficients * trim_ratio ** (law.head_exponent / 2), low, high)
        return cls(trims, law, upper, upper - inner, cut_fraction, trim_ratio, head, scale)

    @classmethod
    def published(cls, trims: Trims, law: TrimLaw, rows: Ints) -> "Impellers":
        return cls.between(trims, law, rows, np.zeros(len(rows)), np.ones(len(rows)))

    @classmethod
    def of_diameter(cls, trims: Trims, law: TrimLaw, curve_set: Ints, diameter: Floats) -> "Impellers":
        """The impellers of these diameters, NaN being the largest. Beyond the published trims, the trim law scales."""
        row, trim = _trims_of(trims, curve_set)
        upper = _smallest_enough(trims, curve_set, row, trim, trims.diameter[trim] * (1 + SAME_TRIM) >= diameter[row])
        above, below = trims.diameter[upper], trims.diameter[upper - 1]
        diameter = np.where(np.abs(diameter / above - 1) <= SAME_TRIM, above, diameter)
        inner = (upper > trims.curve_sets.smallest[curve_set]) & (diameter < above) & trims.to_smaller.exists[upper]
        cut_fraction = np.where(inner, (above - diameter) / (above - below), 0.0)
        return cls.between(
            trims, law, upper, cut_fraction, np.where(inner, 1.0, np.nan_to_num(diameter / above, nan=1.0))
        )

    @classmethod
    def through(cls, trims: Trims, law: TrimLaw, curve_set: Ints, flow: Floats, head: Floats) -> "Impellers":
        """The impellers whose curves pass through (flow, head), with no regard to how far one may be cut.

        A curve set that cannot reach the point gives its largest trim; one with no diameter gives its only curve.
        """
        row, trim = _trims_of(trims, curve_set)
        curves = trims.curves.head.take(trim)
        upper = _smallest_enough(
            trims, curve_set, row, trim, (curves.held(flow[row]) >= head[row]) & (flow[row] <= curves.high)
        )
        curve, link = trims.curves.head.take(upper), trims.to_smaller.take(upper)
        reference_flow = flow_on_parabola(curve, flow, head)
        scale = np.minimum(np.sqrt(head / curve.held(reference_flow)), 1.0)
        scale = np.where((flow <= curve.high) & (scale < 1 - 1e-9), np.maximum(scale, flow / curve.high), 1.0)
        cut_fraction = np.nan_to_num(np.clip((1 - scale) / (1 - link(reference_flow)), 0.0, 1.0))
        scalable = (upper == trims.curve_sets.smallest[curve_set]) & ~np.isnan(trims.diameter[upper])
        trim_ratio = np.where(scale < 1, np.minimum(law.trim_ratio_through(curve, flow, head), 1.0), 1.0)
        return cls.between(trims, law, upper, cut_fraction, np.where(scalable, trim_ratio, 1.0))

    def replaced(self, where: Bools, by: "Impellers") -> "Impellers":
        """These impellers, with the other ones in some rows."""
        upper = np.where(where, by.upper, self.upper)
        cut_fraction = np.where(where, by.cut_fraction, self.cut_fraction)
        return self.between(self.trims, self.law, upper, cut_fraction, np.where(where, by.trim_ratio, self.trim_ratio))

    @functools.cached_property
    def diameter(self) -> Floats:
        return self.trim_ratio * self._blend(self.trims.diameter[self.upper], self.trims.diameter[self.lower])

    @property
    def diameter_uncertainty(self) -> Floats:
        """How far the diameter that really gives this curve may lie from one that the trim law gives. Else NaN."""
        cut = self.trims.diameter[self.upper] * (1 - self.trim_ratio)
        return np.where(cut > 0, UNCERTAINTY * cut, np.nan)

    @functools.cached_property
    def flow_correction(self) -> Floats:
        """The factor on the flow s·x: (D/D₁)^(a − b/2), for a trim law with Q ∝ D^a and H ∝ D^b."""
        return self.trim_ratio ** (self.law.flow_exponent - self.law.head_exponent / 2)

    @property
    def bep(self) -> Floats:
        """The reference flow of the best-efficiency point."""
        upper, lower = self.trims.bep[self.upper], self.trims.bep[self.lower]
        lower = lower / self._to_lower(np.where(np.isnan(upper), lower, upper))
        return self._blend(np.where(np.isnan(upper), lower, upper), np.where(np.isnan(lower), upper, lower))

    @property
    def rise(self) -> Floats:
        return self._blend(self.trims.rise[self.upper], self.trims.rise[self.lower])

    @property
    def efficiency_estimated(self) -> Bools:
        return self._of_either(self.trims.curves.borrowed)

    @property
    def input_borrowed(self) -> Bools:
        return self._of_either(self.trims.electrical.borrowed)

    @property
    def one_point(self) -> Bools:
        """Whether the efficiency and the best-efficiency flow rest on a single published point."""
        return self._of_either(self.trims.curves.one_point)

    @property
    def power_from_one_point(self) -> Bools:
        return self._of_either(self.trims.curves.one_point & ~self.trims.curves.power.exists)

    @property
    def overall_one_point(self) -> Bools:
        return self._of_either(self.trims.electrical.one_point)

    @property
    def first_npshr(self) -> Floats:
        """NPSHr at the lowest flow at which it is published."""
        row, npshr = self.trims.npshr_above[self.upper], self.trims.npshr
        return np.where(np.isnan(npshr.low[row]), np.nan, npshr.coefficients[0, row])

    def point(self, reference_flow: Floats) -> tuple[Floats, Floats]:
        """Flow in m³/s and head in m at a reference flow."""
        scale = self.scale.held(reference_flow)
        return scale * self.flow_correction * reference_flow, scale * scale * self.published_head.held(reference_flow)

    def reference_flow(self, flow: Floats) -> Floats:
        """The reference flow at which the impeller gives a flow, or that of the nearer end of its curve."""
        if not self.cut_fraction.any():
            return np.clip(flow / self.trim_ratio**self.law.flow_exponent, self.scale.low, self.scale.high)
        similar = flow / self.flow_correction
        low, high = (np.broadcast_to(end, similar.shape) for end in (self.scale.low, self.scale.high))
        return find_root(lambda x: similar - x * self.scale.held(x), low, high)

    def efficiency_and_power(self, reference_flow: Floats, electrical: bool = False) -> tuple[Floats, Floats]:
        """Efficiency, and power in W where it is published. Along a parabola, efficiency is constant and P ∝ s³.

        They are those at the shaft, or with `electrical` the overall efficiency and the input power.
        """
        above, below = self._beside(self.trims.electrical) if electrical else self._shaft_curves

        def similar(curves: ImpellerCurves, scale: Floats) -> tuple[Floats, Floats]:
            flow = np.clip(reference_flow * scale, curves.head.low, curves.head.high)
            return curves.efficiency_at(flow), curves.power(flow) / (scale * scale * scale)

        efficiency, power = similar(above, np.ones(1))
        if self.cut_fraction.any():
            lower = similar(below, self._to_lower(reference_flow))
            efficiency, power = self._blend(efficiency, lower[0]), self._blend(power, lower[1])
        efficiency_factor = self.law.efficiency_kept(self.trim_ratio)
        return efficiency * efficiency_factor, power * self.scale.held(reference_flow) ** 3 * (
            self.flow_correction / efficiency_factor
        )

    def npshr(self, flow: Floats) -> tuple[Floats, Floats]:
        """NPSHr in m, which a trim does not scale, and a lower bound that holds beyond the end of its curve too."""
        trims = self.trims
        below, above = trims.npshr_below[self.lower], trims.npshr_above[self.upper]
        span = trims.diameter[above] - trims.diameter[below]
        cut_fraction = np.where(span > 0, np.clip((self.diameter - trims.diameter[below]) / span, 0, 1), 0.0)
        small, large = trims.npshr.take(below), trims.npshr.take(above)
        of_small, of_large = small(flow), large(flow)
        value = np.where(
            np.isnan(of_small + of_large), np.fmax(of_small, of_large), of_small + cut_fraction * (of_large - of_small)
        )
        at_end = np.fmin(small.held(small.high), large.held(large.high))
        return value, np.where(flow > np.fmax(small.high, large.high), np.fmax(value, at_end), value)

    def _beside(self, published: ImpellerCurves) -> tuple[ImpellerCurves, ImpellerCurves]:
        return published.take(self.upper), published.take(self.lower)

    @functools.cached_property
    def _shaft_curves(self) -> tuple[ImpellerCurves, ImpellerCurves]:
        return self._beside(self.trims.curves)

    @functools.cached_property
    def _link(self) -> Polynomials:
        return self.trims.to_smaller.take(self.upper)

    def _to_lower(self, reference_flow: Floats) -> Floats:
        return np.where(self.cut_fraction > 0, self._link.held(reference_flow), 1.0)

    def _of_either(self, flags: Bools) -> Bools:
        return flags[self.upper] | flags[self.lower]

    def _blend(self, upper: Floats, lower: Floats) -> Floats:
        return upper + self.cut_fraction * (lower - upper)


def _trims_of(trims: Trims, curve_set: Ints) -> tuple[Ints, Ints]:
    smallest = trims.curve_sets.smallest[curve_set]
    return expand_runs(smallest, trims.curve_sets.largest[curve_set] - smallest + 1)


def _smallest_enough(trims: Trims, curve_set: Ints, row: Ints, trim: Ints, enough: Bools) -> Ints:
    """Each curve set's smallest trim that is enough, or else its largest."""
    first = trims.curve_sets.largest[curve_set]
    np.minimum.at(first, row[enough], trim[enough])
    return first
