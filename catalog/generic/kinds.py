"""The kinds of pump in the Generic series, and what sets each apart: its efficiency, impeller and curve."""

import dataclasses
from collections.abc import Callable

import numpy as np

from ...core.arrays import Floats
from ...core.units import M3_H
from .. import correlations
from ..correlations import Values, best_efficiency

BEST_NQ = 45.0
"""About where the efficiency surface peaks."""
SMALL_FLOW = 2.5 * M3_H
"""Below this, leakage and friction cost a small pump more than the efficiency surface says."""
SEWAGE_LOSS = {40: 0.12, 1000: 0.04}
"""m³/h -> the efficiency that wide passages and few vanes cost. Chosen with real sewage pumps in view."""
PROPELLER_LOSS = 0.01 / 60
"""The efficiency that a mixed- or axial-flow pump loses for each unit of nq above `BEST_NQ`."""


@dataclasses.dataclass(frozen=True)
class Kind:
    """`efficiency(flow, nq, poles)` is the best efficiency, with the flow in m³/s and nq that of one impeller eye."""

    prefix: str
    type: str
    efficiency: Callable[[Values, Values, int], Floats]
    max_cut: float = 0.25
    """The most of its diameter that an impeller of low specific speed may lose."""
    eyes: int = 1
    head_factor: float = 1.0
    """Its head coefficient over that of an ordinary impeller."""
    added_rise: float = 0.0
    """What its shut-off head has over an ordinary pump's, as a fraction of its best-efficiency head."""
    steep: bool = False
    """Whether it has the curves of a propeller, whose power does not fall towards shut-off."""

    def shapes(self, bep_fraction: Floats, nq: float) -> tuple[Floats, Floats]:
        """Head and efficiency, each over its value at best efficiency."""
        if self.steep:
            return correlations.propeller_shapes(bep_fraction, nq)
        return correlations.head_shape(bep_fraction, nq, self.added_rise), correlations.efficiency_shape(bep_fraction)


def _surface(two_poles: float, slower: float) -> Callable[[Values, Values, int], Floats]:
    return lambda flow, nq, poles: best_efficiency(flow, nq, two_poles if poles == 2 else slower)


def _small(two_poles: float, slower: float) -> Callable[[Values, Values, int], Floats]:
    """For kinds that reach far below the 6 m³/h at which the surface ends."""
    surface = _surface(two_poles, slower)
    return lambda flow, nq, poles: surface(flow, nq, poles) * np.minimum(flow / SMALL_FLOW, 1.0) ** 0.25


def _double_suction(flow: Values, nq: Values, poles: int) -> Floats:
    """Two eyes share one impeller's disc friction, so it does as well as one eye at any nq up to its whole flow's."""
    return best_efficiency(flow, np.clip(BEST_NQ, nq, nq * np.sqrt(2)), correlations.END_SUCTION_SLOW)


def _sewage(flow: Values, nq: Values, poles: int) -> Floats:
    loss = np.interp(np.log(flow / M3_H), np.log(list(SEWAGE_LOSS)), list(SEWAGE_LOSS.values()))
    return np.asarray(END_SUCTION.efficiency(flow, nq, poles) - loss)


def _propeller(flow: Values, nq: Values, poles: int) -> Floats:
    return best_efficiency(flow, BEST_NQ, correlations.END_SUCTION_SLOW) - PROPELLER_LOSS * (nq - BEST_NQ)


_FAST, _SLOW = correlations.END_SUCTION_FAST, correlations.END_SUCTION_SLOW
_IN_LINE = correlations.IN_LINE_FAST, correlations.IN_LINE_SLOW

END_SUCTION = Kind("ES", "end suction", _surface(_FAST, _SLOW))
MULTISTAGE = Kind("MS", "multistage", _surface(correlations.MULTISTAGE, _FAST), max_cut=0.2)
VERTICAL_TURBINE = Kind("VT", "vertical turbine", _surface(_FAST, _FAST), max_cut=0.2)
VERTICAL_MULTISTAGE = Kind("VM", "multistage", _small(correlations.MULTISTAGE, _FAST), max_cut=0.2)
SUBMERSIBLE = Kind("BH", "submersible", _small(correlations.SUBMERSIBLE, _FAST), max_cut=0.2, added_rise=0.15)
IN_LINE = Kind("IL", "in-line", _surface(*_IN_LINE))
CIRCULATOR = Kind("CI", "circulator", _small(*_IN_LINE))
SPLIT_CASE = Kind("SC", "split case", _double_suction, eyes=2)
SEWAGE = Kind("SW", "sewage", _sewage, head_factor=0.75, added_rise=0.3)
MIXED_FLOW = Kind("MF", "mixed flow", _propeller, steep=True)
AXIAL_FLOW = Kind("AF", "axial flow", _propeller, steep=True)
