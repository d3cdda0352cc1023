"""How an impeller's curve follows its diameter where no published trim shows it."""

import dataclasses

import numpy as np

from ...core.arrays import Floats
from ...core.roots import find_root
from ..correlations import trimmed_efficiency
from .polynomials import Polynomials

UNCERTAINTY = 0.3
"""Nine in ten real trims, roughly, lie within this fraction of the cut from the estimate (`benchmarks/trims.py`)."""


@dataclasses.dataclass(frozen=True)
class TrimLaw:
    """A law that moves each point (Q, H) to (Q·r^flow_exponent, H·r^head_exponent), with the trim ratio r = D/D₀."""

    flow_exponent: float
    head_exponent: float
    costs_efficiency: bool

    def efficiency_kept(self, trim_ratio: Floats) -> Floats:
        return trimmed_efficiency(np.minimum(trim_ratio, 1.0)) if self.costs_efficiency else np.ones_like(trim_ratio)

    def trim_ratio_through(self, curve: Polynomials, flow: Floats, head: Floats) -> Floats:
        """The r that takes each head curve through (flow, head).

        Where that point would lie beyond the curve's end, the r at which the end reaches that flow.
        """
        head, bend = np.maximum(head, 0.0), self.head_exponent / self.flow_exponent
        at = find_root(lambda x: curve.held(x) * flow**bend - head * np.maximum(x, 0.0) ** bend, curve.low, curve.high)
        by_head = (head / curve.held(at)) ** (1 / self.head_exponent)
        return np.fmax(np.where(at < curve.high, by_head, np.nan), (flow / curve.high) ** (1 / self.flow_exponent))


AFFINITY = TrimLaw(flow_exponent=1.0, head_exponent=2.0, costs_efficiency=False)
CORRECTED = TrimLaw(flow_exponent=1.5, head_exponent=2.15, costs_efficiency=True)
"""A cut impeller keeps its eye and its casing, so it is no scale model. The exponents were chosen on real trims."""
LAWS = {"corrected": CORRECTED, "affinity": AFFINITY}
"""By the value of `limits.trim_law`."""
