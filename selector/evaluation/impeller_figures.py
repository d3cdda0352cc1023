"""Figures that belong to a model's largest impeller, whatever it is cut to."""

import dataclasses

import numpy as np

from ...core.arrays import Floats
from ...core.units import FOOT, GPM
from ..sizing.candidates import Candidates
from ..sizing.impellers import Impellers
from ..sizing.pumps import Pumps


def with_largest_impeller(pumps: Pumps) -> Pumps:
    trims = pumps.impellers.trims
    largest = trims.curve_sets.largest[pumps.candidates.curve_set]
    return dataclasses.replace(pumps, impellers=Impellers.published(trims, pumps.impellers.law, largest))


def suction_eyes(candidates: Candidates) -> Floats:
    """As the catalog says. Where it does not, a split-case pump has two, and any other has one."""
    listed = candidates.attribute("suction_eyes")
    return np.where(np.isnan(listed), 1.0 + candidates.is_type("split case"), listed)


def suction_specific_speed(pumps: Pumps) -> Floats:
    """Nss = n·√(Q per eye)/NPSHr^0.75, in rpm, US gpm and ft, at the largest impeller's best efficiency on water."""
    candidates, impellers = pumps.candidates, with_largest_impeller(pumps).impellers
    flow = impellers.point(impellers.bep)[0]
    per_eye = flow / suction_eyes(candidates) / GPM
    return np.asarray(candidates.published_speed * np.sqrt(per_eye) / (impellers.npshr(flow)[0] / FOOT) ** 0.75)
