"""Curves whose axes hold the wrong thing, or that do not belong with the head curves."""

import numpy as np

from ...core.text import Text, sentences
from ...core.units import FOOT, GPM, M3_H
from ..correlations import specific_speed, velocity_head
from ..curves.fit import Fits
from ..curves.trims import SAME_DIAMETER
from ..records import EFFICIENCIES, POWERS, Quantity
from .causes import DECIMALS, FLOW_UNITS, advice, matching_causes
from .evidence import CurvePoints, ModelTraits, TrimFigures
from .flags import Flags, Thresholds, curve_name, factor_off, grade
from .impeller import USUAL_PSI

_HEAD_PER_FLOW = np.array([1 / M3_H, 1e3, 6e4, FOOT / GPM])[:, None]
"""What a flow becomes as a head, if the columns were m with m³/h, L/s or L/min, or ft with gpm."""
RADIAL_PSI = (0.75, 1.5)  # a margin around the 0.9 to 1.35 of real radial pumps
SWAPPED_FULLNESS = Thresholds(0.59, 0.63)  # the part of its bounding box under the curve: 1/2 if straight
HEAD_RISE = Thresholds(1.05, 1.2)  # last head over first
RANGE_MISMATCH = Thresholds(2.6, 3.0)  # below 3.6, the smallest factor between two flow units


def swapped(curves: CurvePoints, traits: ModelTraits) -> Flags:
    """Flag flow and head exchanged: the curve starts late, and its flat shut-off has become a plunge to zero."""
    flow, value, keys = curves.points.flow, curves.points.value, curves.first
    low, high = keys.flow, flow[curves.ends]
    lowest, highest = curves.each(np.minimum, value), curves.each(np.maximum, value)
    strips = np.diff(flow, append=0.0) * (value + np.roll(value, -1)) / 2
    strips[curves.ends] = 0.0
    fullness = (curves.each(np.add, strips) / (high - low) - lowest) / (highest - lowest)
    steepness = (1 - lowest / highest) / (1 - low / high)
    # A single wild point makes any curve look steep, but does not make it fall all the way along.
    falls = (keys.quantity == Quantity.HEAD) & (keys.value > 0.8 * highest) & (fullness > 0.45) & (curves.counts > 2)
    falls &= (curves.each(np.add, value) / curves.counts < 0.85 * highest) & (lowest > -0.05 * highest)

    tip = velocity_head(keys.speed, keys.diameter) * np.fmax(keys.stages, 1.0)
    fits_as_is = (highest / tip > RADIAL_PSI[0]) & (highest / tip < RADIAL_PSI[1])
    fits_swapped = (factor_off(high * _HEAD_PER_FLOW / tip / USUAL_PSI) < 1.3).any(axis=0)
    exempt = traits.not_centrifugal[keys.model] | (traits.many_stages[keys.model] & np.isnan(keys.stages))
    by_tip_speed = (steepness > 1.25) & fits_swapped & ~fits_as_is & ~exempt
    plunges = (lowest < 0.04 * highest) & (low > 0.25 * high) & ~(fits_as_is & ~fits_swapped)
    radial = specific_speed(keys.speed, (low + high) / 2, (lowest + highest) / 2 / np.fmax(keys.stages, 1.0)) < 80
    doubtful = (plunges & (fullness > SWAPPED_FULLNESS.warning)) | ((steepness > 2.2) & radial & ~exempt)

    def describe(curve: int) -> str:
        return Text(
            "The {curve} falls from {most:head} to {least:head} between {low:flow} and {high:flow}, as a pump's curve "
            "does when turned on its side. Likely cause: flow and head are swapped.",
            curve=curves.name(curve),
            most=highest[curve],
            least=lowest[curve],
            low=low[curve],
            high=high[curve],
        )

    level = grade(falls & doubtful, falls & (by_tip_speed | (plunges & (fullness > SWAPPED_FULLNESS.error))))
    return Flags("axes-swapped", keys.model, level, steepness, describe)


def rising_heads(trims: TrimFigures) -> Flags:
    """Flag a head curve that ends higher than it began. A droop towards shut-off is sound."""
    first, last = trims.head.held(trims.head.low), trims.head.held(trims.head.high)

    def describe(row: int) -> str:
        return Text(
            "The {curve} rises with flow, from {first:head} to {last:head}. Likely cause: the column holds power, "
            "efficiency or a system curve, or its order is reversed.",
            curve=trims.name(row),
            first=first[row],
            last=last[row],
        )

    return Flags(
        "head-rises", trims.model, grade(*(last > limit * first for limit in HEAD_RISE)), last / first, describe
    )


def flow_ranges(trims: TrimFigures) -> Flags:
    """Flag efficiency, power or NPSHr that ends far from the flow at which the head ends."""
    curves = (trims.efficiency, trims.power, trims.npshr, trims.electrical.power, trims.electrical.efficiency)
    ends = np.stack([curve.high for curve in curves])
    first = trims.curve_sets.smallest
    ends = np.fmax.reduceat(ends, first, axis=1)
    flow_ratios = ends / np.maximum.reduceat(trims.head.high, first)
    quantity = np.nan_to_num(factor_off(flow_ratios)).argmax(axis=0)
    flow_ratio = flow_ratios[quantity, np.arange(len(first))]

    def describe(row: int) -> str:
        symptom = Text(
            "The {curve} ends at {end:flow}, but the head at {head:flow}.",
            curve=curve_name(quantity[row] + 1, trims.speed[first[row]], trims.stages[first[row]], np.nan),
            end=ends[quantity[row], row],
            head=ends[quantity[row], row] / flow_ratio[row],
        )
        causes = matching_causes(flow_ratio[row], FLOW_UNITS + DECIMALS, 0.2)
        return sentences(symptom, advice(causes, Text("Likely cause: the two have different flow units or axes.")))

    level = grade(factor_off(flow_ratio) > RANGE_MISMATCH.warning, flow_ratio > RANGE_MISMATCH.error)
    return Flags("flow-range", trims.model[first], level, factor_off(flow_ratio), describe)


def unused_curves(fits: Fits) -> Flags:
    """Flag efficiency or power of a diameter that has no head curve, since a selection cannot use it."""
    # Diameters of different models lie far apart on this one scale.
    place = 100.0 * fits.model + np.clip(np.log(fits.diameter), -40, 40)
    is_head = (fits.quantity == Quantity.HEAD) & ~np.isnan(place)
    heads = np.concatenate([[-np.inf], np.sort(place[is_head]), [np.inf]])
    after = np.searchsorted(heads, np.nan_to_num(place))
    apart = np.minimum(heads[after] - place, place - heads[after - 1])
    unused = np.isin(fits.quantity, EFFICIENCIES + POWERS) & (apart > 1.01 * SAME_DIAMETER)
    unused &= np.isin(fits.model, fits.model[is_head])

    def describe(row: int) -> str:
        return Text(
            "The {curve} is not used, since no head curve has that diameter. Likely cause: a mistyped diameter, or a "
            "missing head curve.",
            curve=curve_name(fits.quantity[row], fits.speed[row], fits.stages[row], fits.diameter[row]),
        )

    return Flags("unused-curve", fits.model, unused.astype(int), apart, describe)
