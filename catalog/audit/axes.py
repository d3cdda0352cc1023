"""Curves whose axes hold the wrong thing, or that do not belong with the head curves."""

import numpy as np

from ...core.text import Text, sentences
from ...core.units import FOOT, GPM, M3_H
from ..correlations import specific_speed, velocity_head
from ..curves.fit import Fits
from ..curves.trims import SAME_DIAMETER
from ..records import Quantity
from .causes import DECIMALS, FLOW_UNITS, fitting, likely
from .evidence import CurvePoints, Evidence, Kinds
from .flags import Flags, curve_name, grade, off

_HEAD_PER_FLOW = np.array([1 / M3_H, 1e3, 6e4, FOOT / GPM])[:, None]
"""What a flow becomes as a head, if the columns were m with m³/h, L/s or L/min, or ft with gpm."""


def swapped(curves: CurvePoints, kinds: Kinds) -> Flags:
    """Flow and head exchanged: the curve starts late, and its flat shut-off has become a plunge to zero head."""
    flow, value, keys = curves.points.flow, curves.points.value, curves.first
    low, high = keys.flow, flow[curves.ends]
    least, most = curves.each(np.minimum, value), curves.each(np.maximum, value)
    strips = np.diff(flow, append=0.0) * (value + np.roll(value, -1)) / 2
    strips[curves.ends] = 0.0
    fullness = (curves.each(np.add, strips) / (high - low) - least) / (most - least)
    steepness = (1 - least / most) / (1 - low / high)
    # A single wild point makes any curve look steep, but does not make it fall all the way along.
    falls = (keys.quantity == Quantity.HEAD) & (keys.value > 0.8 * most) & (fullness > 0.45) & (curves.counts > 2)
    falls &= (curves.each(np.add, value) / curves.counts < 0.85 * most) & (least > -0.05 * most)

    tip = velocity_head(keys.speed, keys.diameter) * np.fmax(keys.stages, 1.0)
    fits_as_is = (most / tip > 0.75) & (most / tip < 1.5)
    fits_swapped = (off(high * _HEAD_PER_FLOW / tip / 1.1) < 1.3).any(axis=0)
    exempt = kinds.not_centrifugal[keys.model] | (kinds.many_stages[keys.model] & np.isnan(keys.stages))
    by_tip_speed = (steepness > 1.25) & fits_swapped & ~fits_as_is & ~exempt
    plunges = (least < 0.04 * most) & (low > 0.25 * high) & ~(fits_as_is & ~fits_swapped)
    radial = specific_speed(keys.speed, (low + high) / 2, (least + most) / 2 / np.fmax(keys.stages, 1.0)) < 80
    doubtful = (plunges & (fullness > 0.59)) | ((steepness > 2.2) & radial & ~exempt)

    def describe(curve: int) -> str:
        return Text(
            "The {curve} falls from {most:head} to {least:head} between {low:flow} and {high:flow}, as a pump's curve "
            "does when turned on its side. Likely cause: flow and head are swapped.",
            curve=curves.name(curve),
            most=most[curve],
            least=least[curve],
            low=low[curve],
            high=high[curve],
        )

    level = grade(falls & doubtful, falls & (by_tip_speed | (plunges & (fullness > 0.63))))
    return Flags("axes-swapped", keys.model, level, steepness, describe)


def rising_heads(seen: Evidence) -> Flags:
    """A curve may droop towards shut-off, but it does not end higher than it began."""
    first, last = seen.head.held(seen.head.low), seen.head.held(seen.head.high)

    def describe(row: int) -> str:
        return Text(
            "The {curve} rises with flow, from {first:head} to {last:head}. Likely cause: the column holds power, "
            "efficiency or a system curve, or its order is reversed.",
            curve=seen.name(row),
            first=first[row],
            last=last[row],
        )

    return Flags("head-rises", seen.model, grade(last > 1.05 * first, last > 1.2 * first), last / first, describe)


def flow_ranges(seen: Evidence) -> Flags:
    """Efficiency, power and NPSHr end at about the flow where the head does."""
    ends = np.stack([seen.curves.efficiency.high, seen.curves.power.high, seen.trims.npshr.high])
    first = seen.trims.curve_sets.smallest
    ends = np.fmax.reduceat(ends, first, axis=1)
    ratios = ends / np.maximum.reduceat(seen.head.high, first)
    quantity = np.nan_to_num(off(ratios)).argmax(axis=0)
    ratio = ratios[quantity, np.arange(len(first))]

    def describe(curve_set: int) -> str:
        found = Text(
            "The {curve} ends at {end:flow}, but the head at {head:flow}.",
            curve=curve_name(
                quantity[curve_set] + 1, seen.speed[first[curve_set]], seen.stages[first[curve_set]], np.nan
            ),
            end=ends[quantity[curve_set], curve_set],
            head=ends[quantity[curve_set], curve_set] / ratio[curve_set],
        )
        causes = fitting(ratio[curve_set], FLOW_UNITS + DECIMALS, 0.2)
        return sentences(found, likely(causes, Text("Likely cause: the two have different flow units or axes.")))

    return Flags("flow-range", seen.model[first], grade(off(ratio) > 2.6, ratio > 3), off(ratio), describe)


def unused_curves(fits: Fits) -> Flags:
    """Efficiency or power of a diameter that has no head curve. A selection cannot use it."""
    # Diameters of different models lie far apart on this one scale.
    place = 100.0 * fits.model + np.clip(np.log(fits.diameter), -40, 40)
    is_head = (fits.quantity == Quantity.HEAD) & ~np.isnan(place)
    heads = np.concatenate([[-np.inf], np.sort(place[is_head]), [np.inf]])
    after = np.searchsorted(heads, np.nan_to_num(place))
    apart = np.minimum(heads[after] - place, place - heads[after - 1])
    unused = np.isin(fits.quantity, (Quantity.EFFICIENCY, Quantity.POWER)) & (apart > 1.01 * SAME_DIAMETER)
    unused &= np.isin(fits.model, fits.model[is_head])

    def describe(row: int) -> str:
        return Text(
            "The {curve} is not used, since no head curve has that diameter. Likely cause: a mistyped diameter, or a "
            "missing head curve.",
            curve=curve_name(fits.quantity[row], fits.speed[row], fits.stages[row], fits.diameter[row]),
        )

    return Flags("unused-curve", fits.model, unused.astype(int), apart, describe)
