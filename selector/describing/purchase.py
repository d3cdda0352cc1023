"""The figures that a purchaser asks for beside the operating point."""

import math
from typing import Any

import numpy as np

from ...core.results import known
from ...core.text import Text
from ..evaluation.evaluation import Evaluation
from ..evaluation.impeller_figures import suction_specific_speed
from ..evaluation.pressure_tank import size_tanks
from ..operation.states import OperatingStates
from ..results import Tank


def purchase_figures(evaluation: Evaluation) -> list[dict[str, Any]]:
    """For each row, fields of its `Pump`."""
    states, pumps, candidates = evaluation.states, evaluation.pumps, evaluation.candidates
    peak, covered = pumps.curve_peak_power
    figures = {
        "shutoff_head_m": np.where(states.reaches_shut_off, states.shut_off, np.nan),
        "bep_flow_m3_s": pumps.bep_flow,
        "min_continuous_flow_m3_s": candidates.attribute("min_continuous_flow") * pumps.speed_ratio,
        "max_power_w": np.where(covered, peak + evaluation.losses, np.nan),
        "suction_specific_speed": suction_specific_speed(pumps),
        "weight_kg": candidates.attribute("weight"),
    }
    standby = evaluation.project.pumps.standby
    return [
        {name: known(values[at]) for name, values in figures.items()}
        | {"standby": standby, "installed": int(running) + standby, "pressure_tank": tank}
        for at, (running, tank) in enumerate(
            zip(candidates.parallel * candidates.series, _tanks(evaluation), strict=True)
        )
    ]


def _tanks(evaluation: Evaluation) -> list[Tank | None]:
    if (wanted := evaluation.project.pressure_tank) is None or evaluation.states.unlike:
        return [None] * len(evaluation.candidates)
    tanks = size_tanks(evaluation, wanted)
    pressures = tanks.cut_in, tanks.cut_out, tanks.precharge
    rows = np.column_stack([tanks.volume, tanks.drawdown, *pressures, tanks.starts_per_hour]).tolist()
    return [Tank(*row) if known(row[0]) else None for row in rows]


def wider_region(states: OperatingStates, row: int) -> Text | None:
    """For a pump that fails on the preferred region alone, the key that admits it."""
    fractions = states.points.bep_fraction[: states.system_cases, row]
    if np.isnan(fractions).any():
        return None
    low = min(states.preferred_low[row], math.floor(100 * fractions.min()) / 100)
    high = max(states.preferred_high[row], math.ceil(100 * fractions.max()) / 100)
    return Text("It fails only on this, and limits.por = [{low:g}, {high:g}] admits it.", low=low, high=high)
