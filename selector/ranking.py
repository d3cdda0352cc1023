"""Puts the rows in order, each model once at its best."""

import dataclasses
from typing import Literal, TypeAlias

import numpy as np

from ..catalog.pump_types import WELL_TYPES
from ..core.arrays import Bools, Floats, Ints
from .checks import CheckedCandidates
from .evaluation.evaluation import Evaluation

RankBy: TypeAlias = Literal["energy", "cost", "npsh", "bep", "motor"]

NEAR_MISS = 0.6
"""A pump whose failures add up to less than this is a near miss."""


@dataclasses.dataclass(frozen=True)
class Ranking:
    """The rows that pass and the rows that do not, each with the best first and a model at most once."""

    checked: CheckedCandidates
    passing: Ints
    rejected: Ints


def rank(checked: CheckedCandidates, by: RankBy) -> Ranking:
    """Orders the rows that pass by their merit, and the other models by how near they come.

    Modelled pumps come last. Within the published and the modelled ones, well pumps with no well or sump to hang in
    come last, and so do lineshaft pumps in a narrow or deep well. Then pumps with fewer unverified checks come first,
    and only then does `by` decide.
    Models are in the order of their names and arrangements in that of their size, which breaks ties.
    """
    evaluation, shortfall = checked.evaluation, checked.shortfall
    project, candidates = evaluation.project, evaluation.candidates
    model, modelled, passes = candidates.model, candidates.modelled, shortfall == 0
    energy = (evaluation.annual or evaluation).energy_per_volume
    misplaced = candidates.is_type(*WELL_TYPES) & (project.well is None and project.sump is None)
    misplaced |= candidates.is_type("vertical turbine") & bool(project.well and project.well.suits_submersible)
    unverified = np.sum(list(checked.unverified.values()), axis=0)
    off_duty = np.abs(evaluation.states.flow_ratio - 1)
    merit = (modelled, misplaced, unverified, _ranking_key(evaluation, energy, by), energy, off_duty)
    nearness = (shortfall >= NEAR_MISS, modelled & (shortfall < NEAR_MISS), shortfall)
    return Ranking(checked, _ordered(passes, merit, model), _ordered(~np.isin(model, model[passes]), nearness, model))


def _ranking_key(evaluation: Evaluation, energy: Floats, by: RankBy) -> Floats:
    """The figure that `by` names. Less is better, and NaN sorts last."""
    states = evaluation.states
    if by == "cost" and evaluation.annual:
        return evaluation.annual.life_cycle
    if by == "npsh":
        return np.asarray(states.points.npshr[: states.system_cases].max(axis=0))
    if by == "bep":
        return np.abs(states.design.bep_fraction - 1)
    if by == "motor":
        return evaluation.motors.rated * states.candidates.parallel * states.candidates.series
    return energy


def _rounded(key: np.ndarray) -> np.ndarray:
    """Drops the last digits, in which equal pumps differ by the units that their data came in."""
    return np.round(key, 7).astype(np.float32) if key.dtype.kind == "f" else key


def _ordered(chosen: Bools, keys: tuple[np.ndarray, ...], model: Ints) -> Ints:
    """The rows in the order of the keys, and each model only once."""
    rows = np.flatnonzero(chosen)
    rows = rows[np.lexsort([_rounded(key[rows]) for key in (model, *reversed(keys))])]
    return rows[np.sort(np.unique(model[rows], return_index=True)[1])]
