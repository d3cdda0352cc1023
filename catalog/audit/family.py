"""The curves of one model against one another: its trims, its speeds and its stage counts."""

import numpy as np

from ...core.arrays import Floats, Ints, run_starts
from ...core.text import Text, sentences
from .causes import DECIMALS, HEAD_UNITS, advice, matching_causes
from .evidence import TrimFigures, common_flows
from .flags import Flags, Thresholds, factor_off, grade

TRIM_EXPONENTS = (1.4, 2.8)  # k in H ∝ D^k: a margin around the 2 to 2.6 of real pumps
ODD_CASTING = 0.2  # by this share a smallest impeller may stray from D² and still be the maker's own figure
SPEED_SCALING = Thresholds(1.15, 1.35)  # a curve of 50 Hz labelled 60 Hz is off by 1.44
STAGE_SCALING = Thresholds(1.3, 1.8)  # wide, since some impellers may be cut; one stage taken for two is off by 2


def _pairs(trims: TrimFigures) -> tuple[Ints, Ints]:
    """Each trim that has a larger one, and that one."""
    smaller = np.flatnonzero(~trims.is_largest)
    return smaller, smaller + 1


def crossing_trims(trims: TrimFigures) -> Flags:
    """Flag a trim that lies above the next larger. They may touch at run-out, where the casing chokes both."""
    smaller, larger = _pairs(trims)
    small, large = trims.head.take(smaller), trims.head.take(larger)
    flow = common_flows(small, large)
    above = (small.held(flow) - large.held(flow)) / trims.max_head[larger]
    excess, extent = above.max(axis=0), (above > 0).mean(axis=0)

    def describe(pair: int) -> str:
        symptom = Text(
            "The {small} lies above that of {large:diameter}, by {excess:head} at {flow:flow}.",
            small=trims.name(smaller[pair]),
            large=trims.diameter[larger[pair]],
            excess=excess[pair] * trims.max_head[larger[pair]],
            flow=flow[above[:, pair].argmax(), pair],
        )
        head_ratio = trims.max_head[smaller[pair]] / trims.max_head[larger[pair]]
        squares = (trims.diameter[smaller[pair]] / trims.diameter[larger[pair]]) ** 2
        otherwise = Text("Likely cause: swapped diameters, or a trace that jumps to another curve.")
        return sentences(symptom, advice(matching_causes(head_ratio / squares, HEAD_UNITS + DECIMALS, 0.2), otherwise))

    error = ((excess > 0.03) & (extent > 0.4)) | ((excess > 0.1) & (extent > 0.2))
    level = grade((excess > 0.02) | ((excess > 0.005) & (extent > 0.9)), error)
    return Flags("trims-cross", trims.model[smaller], level, excess, describe)


def shutoff_heads(trims: TrimFigures) -> Flags:
    """Flag shut-off heads that stray from H ∝ D^k, between neighbouring trims or from the largest to the smallest.

    Curves that start late are compared on the first affinity parabola that meets both. Mixed-flow impellers are cut
    at a slant, so that their heads fall faster than their stated diameters.
    """
    smaller, larger = _pairs(trims)
    sets = trims.curve_sets
    link = trims.to_smaller.take(larger)
    scale = np.where(link.exists, link.coefficients[0] ** 2, trims.max_head[smaller] / trims.max_head[larger])
    falls = np.zeros(len(trims.curve_set))
    falls[smaller] = -np.log(scale)
    wide = np.flatnonzero(sets.largest - sets.smallest > 1)
    fall = np.append(falls[smaller], np.add.reduceat(falls, sets.smallest)[wide])
    smaller, larger = np.append(smaller, sets.smallest[wide]), np.append(larger, sets.largest[wide])
    cut = np.log(trims.diameter[larger] / trims.diameter[smaller])

    late = np.maximum(*(trims.head.low[rows] / trims.head.high[rows] for rows in (smaller, larger))) > 0.25
    nq = np.nan_to_num(trims.nq[sets.largest[trims.curve_set[larger]]], nan=50.0)
    steepest = TRIM_EXPONENTS[1] + 0.02 * np.clip(nq - 45, 0, 100) + 0.2 * late
    flattest = TRIM_EXPONENTS[0] - 0.005 * np.clip(nq - 45, 0, 100) - 0.3 * late
    # Makers list an impeller whose vane tips are cut back under nearly the diameter of the one that it was made from.
    slanted = 0.1 * (cut < 0.03)
    beyond = np.maximum(fall - steepest * cut - slanted, flattest * cut - fall)
    # A miscalibrated axis spoils every pair. The smallest impeller alone may be another casting, as in sewage pumps.
    curve_set = trims.curve_set[larger]
    sound_pairs = np.bincount(curve_set, beyond <= 0.03)[curve_set]
    odd_casting = ~np.isin(smaller, larger) & (sound_pairs >= 2) & (beyond < ODD_CASTING)
    level = grade(beyond > 0.03, (beyond - 0.6 * cut > 0.05) & ~odd_casting)
    # Trims in the wrong order have a finding of their own.
    level[np.isin(trims.curve_set[larger], trims.curve_set[falls < -0.03])] = 0

    def describe(pair: int) -> str:
        symptom = Text(
            "Shut-off heads stray from D²: the {small} has {found:percent} of the head of {large:diameter}, where "
            "D² gives {expected:percent}.",
            small=trims.name(smaller[pair]),
            large=trims.diameter[larger[pair]],
            found=np.exp(-fall[pair]),
            expected=np.exp(-2 * cut[pair]),
        )
        causes = matching_causes(np.exp(fall[pair] - 2 * cut[pair]), (*HEAD_UNITS, *DECIMALS), 0.15)
        otherwise = Text(
            "Likely cause: a miscalibrated head axis (traced from 0 though it begins higher), or a wrong diameter."
        )
        return sentences(symptom, advice(causes, otherwise))

    return Flags("shutoff-scaling", trims.model[smaller], level, beyond, describe)


def speeds(trims: TrimFigures) -> Flags:
    """Flag curves of one diameter that break H ∝ n². With no diameter, each speed may have its own impeller."""
    speed = np.where(np.isnan(trims.diameter), np.nan, trims.speed)
    rows, fastest = _against_highest(trims, speed, trims.diameter, trims.stages)
    slow, fast = trims.head.take(rows), trims.head.take(fastest)
    speed_ratio = speed[rows] / speed[fastest]
    flow = np.maximum(slow.low / speed_ratio, fast.low)
    head_ratio = slow.held(flow * speed_ratio) / (fast.held(flow) * speed_ratio**2)

    def describe(at: int) -> str:
        return Text(
            "The {curve} has {ratio:.2f} times the head that the affinity laws give from {speed:speed}. Likely cause: "
            "a wrong speed, or a wrong unit of head on one of the two.",
            curve=trims.name(rows[at]),
            ratio=head_ratio[at],
            speed=trims.speed[fastest[at]],
        )

    level = SPEED_SCALING.above(factor_off(head_ratio))
    return Flags("speed-scaling", trims.model[rows], level, factor_off(head_ratio), describe)


def stage_counts(trims: TrimFigures) -> Flags:
    """Flag curves whose head is not in proportion to their stage count."""
    rows, tallest = _against_highest(trims, trims.stages, trims.diameter, trims.speed)
    few, many = trims.head.take(rows), trims.head.take(tallest)
    flow = np.maximum(few.low, many.low)
    head_ratio = few(flow) / many(flow) * trims.stages[tallest] / trims.stages[rows]

    def describe(at: int) -> str:
        return Text(
            "Stage for stage, the {curve} has {ratio:.2f} times the head of {stages:.0f} stages. Likely cause: a wrong "
            "stage count, or heads per stage where `stages` makes them the whole pump's.",
            curve=trims.name(rows[at]),
            ratio=head_ratio[at],
            stages=trims.stages[tallest[at]],
        )

    level = STAGE_SCALING.above(factor_off(head_ratio))
    return Flags("stage-scaling", trims.model[rows], level, factor_off(head_ratio), describe)


def _against_highest(trims: TrimFigures, key: Floats, *same: Floats) -> tuple[Ints, Ints]:
    """Among trims that differ in `key` alone: all but the one with the highest key, and that one for each."""
    rows = np.flatnonzero(~np.isnan(key))
    rows = rows[np.lexsort((-key[rows], *(column[rows] for column in same), trims.model[rows]))]
    first = run_starts(trims.model[rows], *(column[rows] for column in same))
    return rows[~first], rows[first][np.cumsum(first) - 1][~first]
