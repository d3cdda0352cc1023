"""The points of a pump's curve that a purchaser asks for."""

import dataclasses

import numpy as np

from ...core.results import known
from ..results import Pump

_ALONG = np.linspace(0, 1, 61)[:, None]
_NEAR_END = -3
"""Power that is published up to this place in `_ALONG` reaches the curve's end, as nearly as a chart is read."""


@dataclasses.dataclass(frozen=True)
class Landmarks:
    """Of one pump as it is built, at its running speed and on the project's liquid, in SI. None is not published."""

    shut_off_head: float | None
    bep_flow: float | None
    max_power: float | None
    """The most that the motor must give anywhere on the published curve."""
    power_to_the_end: bool
    """Whether power is published to the end of the head curve. If not, `max_power` is a lower bound."""


@np.errstate(all="ignore")
def landmarks(pump: Pump) -> Landmarks:
    shown, row = pump.solved
    evaluation = shown.take(np.array([row]))
    states, pumps = evaluation.states, evaluation.pumps
    power = pumps.performance(pumps.along_curve(_ALONG)).power[:, 0] + evaluation.losses[0]
    shut_off = states.shut_off[0] if states.reaches_shut_off[0] else None
    return Landmarks(
        known(shut_off), known(pumps.bep_flow[0]), known(np.fmax.reduce(power)), not np.isnan(power[_NEAR_END])
    )
