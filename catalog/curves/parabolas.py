"""Affinity parabolas, H = k·Q², along which the points of one trim correspond to those of another.

By the affinity laws Q ∝ D and H ∝ D², so a point stays on its parabola as the impeller is scaled.
"""

import numpy as np

from ...core.arrays import Floats
from ...core.roots import find_root
from .polynomials import NODES, Polynomials


def flow_on_parabola(head: Polynomials, flow: Floats, at_head: Floats) -> Floats:
    """Where each head curve meets the parabola through (flow, at_head); its nearer end if it does not."""
    root = np.sqrt(np.maximum(at_head, 0.0))
    shape = np.broadcast_shapes(np.shape(flow), head.low.shape)
    return find_root(
        lambda x: flow * np.sqrt(np.maximum(head.held(x), 0.0)) - x * root,
        np.broadcast_to(head.low, shape),
        np.broadcast_to(head.high, shape),
    )


def corresponding(source: Polynomials, flow: Floats, target: Polynomials) -> Floats:
    """The flow of the `target` head curve on the parabola that meets the `source` head curve at `flow`."""
    return flow_on_parabola(target, flow, source.held(flow))


def scale_between(head: Polynomials, other: Polynomials) -> Polynomials:
    """The factor s by which a point (Q, H) of `head` becomes (s·Q, s²·H) on `other`, as a polynomial in Q.

    The range is that of the parabolas which meet both curves.
    """
    low, high = corresponding(other, np.stack([other.low, other.high]), head)
    flow = low + NODES * (high - low)
    there = corresponding(head, flow, other)

    def size(curve: Polynomials, at: Floats) -> Floats:
        # Both terms scale by s; together they stay defined at zero flow and at zero head.
        return np.asarray(at / head.high + np.sqrt(np.maximum(curve.held(at), 0.0) / head.coefficients[0]))

    return Polynomials.through(size(other, there) / size(head, flow), low, high)
