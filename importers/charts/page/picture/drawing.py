"""All that is drawn rather than written, as far as it can be told before the text is read."""

import dataclasses

import numpy as np

from ...limits import PageError
from .erase import lines_mask, no_letters
from .follow import Line
from .ink import Layers, Mask, Plane, at, grown
from .joints import joined
from .levels import SHORTEST, level_curves, through_rules
from .lines import find_lines, sheet_of
from .rules import Rule, find_rules, painted, rule_along
from .samples import find_samples
from .ticks import find_ticks


@dataclasses.dataclass(frozen=True, eq=False)
class Drawing:
    """`lines` still hold strokes of letters. `curves` are those that surely do not, and `solid` their unbroken ink."""

    rules: list[Rule]
    ticks: list[Rule]
    lines: list[Line]
    curves: list[Line]
    samples: list[Line]
    solid: Mask
    sampled: Mask
    own: Plane
    """The ink without the rules."""

    @classmethod
    def of(cls, layers: Layers, lettered: Mask) -> "Drawing":
        shape = layers.ink.shape
        rules, lines = _rules_and_lines(layers, lettered)
        _refuse_bent(rules, lines, max(shape))
        samples, sampled = find_samples(sheet_of(layers.ink, rules)[..., 0], layers.colours, lettered)
        rules = [rule for rule in rules if at(sampled, rule.line.points).mean() < 0.8]
        lines = [line for line in lines if at(sampled, line.points).mean() < 0.8]
        curves = no_letters(lines, rules, shape)
        solid = grown(lines_mask([line for line in curves if not line.dash], shape), 3, 3)
        # A short rule may be the flat start of a curve, cut off by its label, or one of its dashes.
        short = [rule.line for rule in rules if not rule.upright and rule.length <= SHORTEST]
        lines += [line for line in short if any(line.pen.is_like(curve.pen) for curve in curves)]
        own = np.clip(layers.ink - painted(rules, shape), 0, 1)
        return cls(rules, find_ticks(layers.ink, rules), lines + samples, curves, samples, solid, sampled, own)


def _refuse_bent(rules: list[Rule], lines: list[Line], side: int) -> None:
    """Where the grid is not straight, a tick says little about the places that are level with it."""
    for upright in (False, True):
        spreads = (np.ptp(line.points, axis=0)[:: -1 if upright else 1] for line in lines)
        bent = sum(along > 0.2 * side and 3 < across < 0.06 * along for along, across in spreads)
        if bent >= 5 and bent > 2 * sum(rule.upright == upright and rule.length > 0.2 * side for rule in rules):
            raise PageError("Its grid is bent or seen at too steep a slant. Scan the page flat, and try that.")


def _rules_and_lines(layers: Layers, lettered: Mask) -> tuple[list[Rule], list[Line]]:
    """The level and upright lines, and all the others. What is followed and proves dead straight is a rule too."""
    ink = layers.ink
    rules = find_rules(ink, lettered)
    lines = find_lines(sheet_of(ink, rules), rules, lettered)
    ruled = grown(painted(rules, ink.shape) > 0, 5, 5)
    missed = [rule for line in lines if (rule := rule_along(line.points, line.pen.width, ink, ruled))]
    level = level_curves(rules + missed, lines)
    if missed or level:
        rules = [rule for rule in rules + missed if rule not in level]
        lines = find_lines(sheet_of(ink, rules), rules, lettered)
    return rules, through_rules(joined(lines, ink), rules, ink)
