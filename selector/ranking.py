"""Puts the rows in order, each model once at its best."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

import numpy as np

from ..catalog.pump_types import WELL_TYPES
from ..core.arrays import Bools, Floats, Ints
from .checks.verdict import Status, Verdict
from .evaluation.evaluation import Evaluation

RankBy: TypeAlias = Literal["energy", "cost", "npsh", "bep", "motor"]

NEAR_MISS = 0.6
"""A pump whose failures add up to less than this is a near miss."""


def total_shortfall(verdicts: Mapping[str, Verdict]) -> Floats:
    """How far each row is from passing every check; 0 for those that pass."""
    total: Floats = np.sum([verdict.shortfall for verdict in verdicts.values()], axis=0)
    failed = np.any([verdict.status == Status.FAIL for verdict in verdicts.values()], axis=0)
    return np.where(failed, np.fmax(total, 1e-9), 0.0)


def rank(evaluation: Evaluation, shortfall: Floats, unverified: Mapping[str, Bools], by: RankBy) -> Ints:
    """The rows that pass, best first.

    Modelled pumps come last. Within the published and the modelled ones, well pumps with no well or sump to hang in
    come last. Then pumps with fewer `unverified` checks come first, and only then does `by` decide.
    Models are in the order of their names and arrangements in that of their size, which breaks ties.
    """
    states, candidates = evaluation.states, evaluation.states.candidates
    energy = (evaluation.annual or evaluation).energy_per_volume
    misplaced = candidates.is_type(*WELL_TYPES) & (states.project.well is None and states.project.sump is None)
    doubts = np.sum(list(unverified.values()), axis=0)
    keys = (
        candidates.modelled,
        misplaced,
        doubts,
        _ranking_key(evaluation, energy, by),
        energy,
        np.abs(states.flow_ratio - 1),
    )
    return _ordered(np.flatnonzero(shortfall == 0), keys, candidates.model)


def nearest(evaluation: Evaluation, shortfall: Floats) -> Ints:
    """Of the models that do not pass, the rows that come nearest."""
    model, modelled = evaluation.states.candidates.model, evaluation.states.candidates.modelled
    rows = np.flatnonzero(~np.isin(model, model[shortfall == 0]))
    return _ordered(rows, (shortfall >= NEAR_MISS, modelled & (shortfall < NEAR_MISS), shortfall), model)


def _ranking_key(evaluation: Evaluation, energy: Floats, by: RankBy) -> Floats:
    """Less is better, and NaN sorts last."""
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
    """Without the last digits, in which equal pumps differ by the units that their data came in."""
    return np.round(key, 7).astype(np.float32) if key.dtype.kind == "f" else key


def _ordered(rows: Ints, keys: tuple[np.ndarray, ...], model: Ints) -> Ints:
    """The rows in the order of the keys, and each model only once."""
    rows = rows[np.lexsort([_rounded(key[rows]) for key in (model, *reversed(keys))])]
    return rows[np.sort(np.unique(model[rows], return_index=True)[1])]
