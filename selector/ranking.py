"""Puts the rows in order, each model once at its best."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

import numpy as np

from ..catalog.pump_types import WELL_TYPES
from ..core.arrays import Bools, Floats, Ints
from .checks.verdict import Status, Verdict
from .evaluation.evaluation import Evaluation

RankBy: TypeAlias = Literal["energy", "cost", "npsh", "bep", "motor"]

NEAR = 0.6
"""A pump whose failures add up to less than this is a near miss."""


def misses(verdicts: Mapping[str, Verdict]) -> Floats:
    """How far each row is from passing every check; 0 for those that pass."""
    total: Floats = np.sum([verdict.miss for verdict in verdicts.values()], axis=0)
    failed = np.any([verdict.status == Status.FAIL for verdict in verdicts.values()], axis=0)
    return np.where(failed, np.fmax(total, 1e-9), 0.0)


def rank(case: Evaluation, miss: Floats, unverified: Mapping[str, Bools], by: RankBy) -> Ints:
    """The rows that pass, best first.

    Modelled pumps come last. Within the published and the modelled ones, well pumps with no well or sump to hang in
    come last. Then pumps with fewer `unverified` checks come first, and only then does `by` decide.
    Models are in the order of their names and arrangements in that of their size, which breaks ties.
    """
    run, lineup = case.run, case.run.lineup
    energy = (case.year or case).energy_per_volume
    misplaced = lineup.is_type(*WELL_TYPES) & (run.project.well is None and run.project.sump is None)
    doubts = np.sum(list(unverified.values()), axis=0)
    keys = (lineup.modelled, misplaced, doubts, _measure(case, energy, by), energy, np.abs(run.flow_ratio - 1))
    return _ordered(np.flatnonzero(miss == 0), keys, lineup.model)


def nearest(case: Evaluation, miss: Floats) -> Ints:
    """Of the models that do not pass, the rows that come nearest."""
    model, modelled = case.run.lineup.model, case.run.lineup.modelled
    rows = np.flatnonzero(~np.isin(model, model[miss == 0]))
    return _ordered(rows, (miss >= NEAR, modelled & (miss < NEAR), miss), model)


def _measure(case: Evaluation, energy: Floats, by: RankBy) -> Floats:
    """Less is better, and NaN sorts last."""
    run = case.run
    if by == "cost" and case.year:
        return case.year.life_cycle
    if by == "npsh":
        return np.asarray(run.states.npshr[: run.corners].max(axis=0))
    if by == "bep":
        return np.abs(run.design.bep_fraction - 1)
    if by == "motor":
        return case.motors.rated * run.lineup.parallel * run.lineup.series
    return energy


def _rounded(key: np.ndarray) -> np.ndarray:
    """Without the last digits, in which equal pumps differ by the units that their data came in."""
    return np.round(key, 7).astype(np.float32) if key.dtype.kind == "f" else key


def _ordered(rows: Ints, keys: tuple[np.ndarray, ...], model: Ints) -> Ints:
    """The rows in the order of the keys, and each model only once."""
    rows = rows[np.lexsort([_rounded(key[rows]) for key in (model, *reversed(keys))])]
    return rows[np.sort(np.unique(model[rows], return_index=True)[1])]
