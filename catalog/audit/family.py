"""The curves of one model against one another: its trims, its speeds and its stage counts."""

import numpy as np

from ...core.arrays import Floats, Ints, run_starts
from ...core.text import Text, sentences
from .causes import DECIMALS, HEAD_UNITS, fitting, likely
from .evidence import Evidence
from .flags import Flags, grade, off

_GRID = np.linspace(0, 1, 11)[:, None]


def _pairs(seen: Evidence) -> tuple[Ints, Ints]:
    """Each trim that has a larger one, and that one."""
    smaller = np.flatnonzero(~seen.is_largest)
    return smaller, smaller + 1


def crossing_trims(seen: Evidence) -> Flags:
    """Neighbouring trims may touch at run-out, where the casing chokes them all."""
    smaller, larger = _pairs(seen)
    small, large = seen.head.take(smaller), seen.head.take(larger)
    low, high = np.maximum(small.low, large.low), np.minimum(small.high, large.high)
    flow = np.where(high > low, low + _GRID * (high - low), np.nan)
    above = (small.held(flow) - large.held(flow)) / seen.trims.max_head[larger]
    most, extent = above.max(axis=0), (above > 0).mean(axis=0)

    def describe(pair: int) -> str:
        found = Text(
            "The {small} lies above that of {large:diameter}, by {excess:head} at {flow:flow}.",
            small=seen.name(smaller[pair]),
            large=seen.diameter[larger[pair]],
            excess=most[pair] * seen.trims.max_head[larger[pair]],
            flow=flow[above[:, pair].argmax(), pair],
        )
        ratio = seen.trims.max_head[smaller[pair]] / seen.trims.max_head[larger[pair]]
        squares = (seen.diameter[smaller[pair]] / seen.diameter[larger[pair]]) ** 2
        otherwise = Text("Likely cause: swapped diameters, or a trace that jumps to another curve.")
        return sentences(found, likely(fitting(ratio / squares, HEAD_UNITS + DECIMALS, 0.2), otherwise))

    error = ((most > 0.03) & (extent > 0.4)) | ((most > 0.1) & (extent > 0.2))
    return Flags(
        "trims-cross",
        seen.model[smaller],
        grade((most > 0.02) | ((most > 0.005) & (extent > 0.9)), error),
        most,
        describe,
    )


def shutoff_heads(seen: Evidence) -> Flags:
    """H ∝ D^k between neighbouring trims, and from the largest to the smallest. Real pumps have k of 2 to 2.6.

    Curves that start late are compared on the first affinity parabola that meets both. Mixed-flow impellers are cut
    at a slant, so that their heads fall faster than their stated diameters.
    """
    smaller, larger = _pairs(seen)
    trims, curve_sets = seen.trims, seen.trims.curve_sets
    link = trims.to_smaller.take(larger)
    scale = np.where(link.exists, link.coefficients[0] ** 2, trims.max_head[smaller] / trims.max_head[larger])
    falls = np.zeros(len(seen.curve_set))
    falls[smaller] = -np.log(scale)
    wide = np.flatnonzero(curve_sets.largest - curve_sets.smallest > 1)
    fall = np.append(falls[smaller], np.add.reduceat(falls, curve_sets.smallest)[wide])
    smaller, larger = np.append(smaller, curve_sets.smallest[wide]), np.append(larger, curve_sets.largest[wide])
    cut = np.log(seen.diameter[larger] / seen.diameter[smaller])

    late = np.maximum(*(seen.head.low[rows] / seen.head.high[rows] for rows in (smaller, larger))) > 0.25
    nq = np.nan_to_num(seen.nq[curve_sets.largest[seen.curve_set[larger]]], nan=50.0)
    steepest = 2.8 + 0.02 * np.clip(nq - 45, 0, 100) + 0.2 * late
    flattest = 1.4 - 0.005 * np.clip(nq - 45, 0, 100) - 0.3 * late
    # Makers list an impeller whose vane tips are cut back under nearly the diameter of the one that it was made from.
    slanted = 0.1 * (cut < 0.03)
    beyond = np.maximum(fall - steepest * cut - slanted, flattest * cut - fall)
    level = grade(beyond > 0.03, beyond - 0.6 * cut > 0.05)
    # Trims in the wrong order have a finding of their own.
    level[np.isin(seen.curve_set[larger], seen.curve_set[falls < -0.03])] = 0

    def describe(pair: int) -> str:
        found = Text(
            "Shut-off heads stray from D²: the {small} has {found:percent} of the head of {large:diameter}, where "
            "D² gives {expected:percent}.",
            small=seen.name(smaller[pair]),
            large=seen.diameter[larger[pair]],
            found=np.exp(-fall[pair]),
            expected=np.exp(-2 * cut[pair]),
        )
        causes = fitting(np.exp(fall[pair] - 2 * cut[pair]), (*HEAD_UNITS, *DECIMALS), 0.15)
        otherwise = Text(
            "Likely cause: a miscalibrated head axis (traced from 0 though it begins higher), or a wrong diameter."
        )
        return sentences(found, likely(causes, otherwise))

    return Flags("shutoff-scaling", seen.model[smaller], level, beyond, describe)


def speeds(seen: Evidence) -> Flags:
    """H ∝ n² for one diameter. A model with no diameter may have another impeller at each speed."""
    speed = np.where(np.isnan(seen.diameter), np.nan, seen.speed)
    rows, fastest = _against_highest(seen, speed, seen.diameter, seen.stages)
    slow, fast = seen.head.take(rows), seen.head.take(fastest)
    slower = speed[rows] / speed[fastest]
    flow = np.maximum(slow.low / slower, fast.low)
    ratio = slow.held(flow * slower) / (fast.held(flow) * slower**2)

    def describe(at: int) -> str:
        return Text(
            "The {curve} has {ratio:.2f} times the head that the affinity laws give from {speed:speed}. Likely cause: "
            "a wrong speed, or a wrong unit of head on one of the two.",
            curve=seen.name(rows[at]),
            ratio=ratio[at],
            speed=seen.speed[fastest[at]],
        )

    return Flags("speed-scaling", seen.model[rows], grade(off(ratio) > 1.15, off(ratio) > 1.35), off(ratio), describe)


def stage_counts(seen: Evidence) -> Flags:
    """H ∝ stages. Some of a pump's impellers may be cut while its stated diameter is not."""
    rows, most = _against_highest(seen, seen.stages, seen.diameter, seen.speed)
    few, many = seen.head.take(rows), seen.head.take(most)
    flow = np.maximum(few.low, many.low)
    ratio = few(flow) / many(flow) * seen.stages[most] / seen.stages[rows]

    def describe(at: int) -> str:
        return Text(
            "Stage for stage, the {curve} has {ratio:.2f} times the head of {stages:.0f} stages. Likely cause: a wrong "
            "stage count, or heads per stage where `stages` makes them the whole pump's.",
            curve=seen.name(rows[at]),
            ratio=ratio[at],
            stages=seen.stages[most[at]],
        )

    return Flags("stage-scaling", seen.model[rows], grade(off(ratio) > 1.3, off(ratio) > 1.8), off(ratio), describe)


def _against_highest(seen: Evidence, key: Floats, *same: Floats) -> tuple[Ints, Ints]:
    """Among trims that differ in `key` alone: all but the one with the highest key, and that one for each."""
    rows = np.flatnonzero(~np.isnan(key))
    rows = rows[np.lexsort((-key[rows], *(column[rows] for column in same), seen.model[rows]))]
    first = run_starts(seen.model[rows], *(column[rows] for column in same))
    return rows[~first], rows[first][np.cumsum(first) - 1][~first]
