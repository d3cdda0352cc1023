"""Head lost in pipes: exactly at a few flows, and tabulated for arrays of any size."""

import dataclasses
import functools

import numpy as np
from fluids.friction import LAMINAR_TRANSITION_PIPE, Clamond

from ...core.arrays import Floats
from ...core.units import G
from ..installation import MAX_PUMPS, Liquid, Pipe
from ..liquids import slurry

LAMINAR_BELOW: float = LAMINAR_TRANSITION_PIPE
HAZEN_WILLIAMS_EXPONENT = 1.852

_TABLE_RANGE = (2.0**-16, 2.0**12)
"""The flows that a loss table covers, as multiples of the duty flow. Beyond them its end cells are extended."""
# Where losses are solved exactly: close together where pumps run, and at each pump's part of the duty flow.
_FLOW_RATIOS = np.concatenate(
    [
        np.exp(np.arange(-11, -3.5, 0.15)),
        np.exp(np.arange(-3.5, 2.5, 0.02)),
        np.exp(np.arange(2.5, 7.5, 0.15)),
        _TABLE_RANGE,
        1 / np.arange(1, MAX_PUMPS + 1),
    ]
)
# A float shifted right by 44 bits is its cell on a logarithmic scale, with 256 cells to each doubling of the flow.
# That looks up 100,000 losses in 0.23 ms, against 0.32 ms with np.log2 and 7.2 ms with np.searchsorted.
_SHIFT = 44
_FIRST_CELL, _LAST_CELL = (np.array(_TABLE_RANGE).view(np.int64) >> _SHIFT).tolist()
_EDGES = (np.arange(_FIRST_CELL, _LAST_CELL + 1, dtype=np.int64) << _SHIFT).view(np.float64)


def reynolds(pipe: Pipe, liquid: Liquid, flow: Floats) -> Floats:
    """The Reynolds number, Re = V·D/ν, at each flow in m³/s."""
    return flow * (pipe.diameter / pipe.area / slurry.viscosity(liquid))


def hazen_williams(c: float, bore: Floats | float) -> Floats:
    """The resistance r in the Hazen-Williams formula h/L = r·Q^1.852, for cool water in turbulent flow.

    r = 10.67/(C^1.852 D^4.871), with the bore D in m and Q in m³/s.

    >>> round(float(hazen_williams(130, 0.3)) * 0.1**HAZEN_WILLIAMS_EXPONENT, 5)
    0.00643
    """
    return np.asarray(10.67 / (c**HAZEN_WILLIAMS_EXPONENT * bore**4.871))


def friction_factor(pipe: Pipe, liquid: Liquid, flow: Floats, rough: bool) -> Floats:
    """Darcy's f at each flow above zero, in m³/s, at the rough or the smooth end of the pipe's range.

    Below Re 2040, f = 64/Re. Above it, Colebrook's 1/√f = −2 log₁₀(ε/3.7D + 2.51/(Re √f)), as `fluids` solves it.
    Hazen-Williams is returned as the f that loses the same head.

    >>> pipe, liquid = Pipe("", 0.2, 500, (4.5e-5, 4.5e-5)), Liquid("water", 293.15, 998.2, 1.022e-6, 2339)
    >>> friction_factor(pipe, liquid, np.array([240 / 3600]), True).round(4).tolist()
    [0.0159]
    """
    if pipe.friction_factor is not None:
        return np.full(flow.shape, pipe.friction_factor)
    if pipe.hazen_williams:
        slope = hazen_williams(pipe.hazen_williams[0 if rough else 1], pipe.diameter) * flow**HAZEN_WILLIAMS_EXPONENT
        return np.asarray(slope * pipe.diameter * 2 * G * (pipe.area / flow) ** 2)
    relative_roughness = pipe.roughness[rough] / pipe.diameter if pipe.roughness else 0.0
    numbers = reynolds(pipe, liquid, flow).tolist()
    return np.array(
        [64 / number if number < LAMINAR_BELOW else Clamond(number, relative_roughness) for number in numbers]
    )


def pipe_losses(pipe: Pipe, liquid: Liquid, flow: Floats, rough: bool) -> tuple[Floats, Floats]:
    """The head lost along the wall and the head lost in the fittings, in m, at each flow above zero, in m³/s.

    The wall loses f (L/D) V²/2g, by Darcy-Weisbach, and the fittings lose K V²/2g.
    """
    velocity_head = (flow / pipe.area) ** 2 / (2 * G)
    wall = _gradient(pipe, liquid, flow, rough) * pipe.length if pipe.length else 0 * flow
    return wall, (pipe.k + pipe.k_laminar / reynolds(pipe, liquid, flow)) * velocity_head


def _gradient(pipe: Pipe, liquid: Liquid, flow: Floats, rough: bool) -> Floats:
    """The wall's loss per metre. A slurry's stays constant below the deposition velocity, where no formula holds."""
    if liquid.solids:
        flow = np.maximum(flow, slurry.deposition_velocity(liquid, pipe.diameter) * pipe.area)
    velocity = flow / pipe.area
    clear = friction_factor(pipe, liquid, flow, rough) * velocity**2 / (2 * G * pipe.diameter)
    return clear * slurry.friction_ratio(liquid, pipe.diameter, velocity) if liquid.solids else clear


@dataclasses.dataclass(frozen=True, eq=False)
class LossTable:
    """A pipe's loss against flow, tabulated so that a whole catalog's flows are looked up at once.

    In each cell of x = flow/duty flow, loss = (intercept + slope·x)·x. That form is exact for laminar flow and for
    fittings, and nearly so for the rest.
    """

    duty_flow: float
    intercepts: Floats
    slopes: Floats

    def __call__(self, flow: Floats) -> Floats:
        flow_ratio = np.asarray(flow / self.duty_flow, dtype=np.float64)
        cell = flow_ratio.view(np.int64) >> _SHIFT
        cell -= _FIRST_CELL
        loss: Floats = self.slopes.take(cell, mode="clip")
        loss *= flow_ratio
        loss += self.intercepts.take(cell, mode="clip")
        loss *= flow_ratio
        return loss

    def __add__(self, other: "LossTable") -> "LossTable":
        return LossTable(self.duty_flow, self.intercepts + other.intercepts, self.slopes + other.slopes)


@functools.lru_cache(maxsize=32)
def loss_table(pipes: tuple[Pipe, ...], liquid: Liquid, duty_flow: float, rough: bool) -> LossTable:
    """The loss of pipes that carry the same flow. It is exact at the duty flow."""
    # Friction jumps where the flow turns turbulent, so each pipe has a point on either side of that.
    transitions = np.array([LAMINAR_BELOW / reynolds(pipe, liquid, np.array(duty_flow)) for pipe in pipes])
    flow_ratios = np.sort(np.concatenate([_FLOW_RATIOS, transitions * (1 - 1e-9), transitions * (1 + 1e-9)]))
    loss = np.sum([pipe_losses(pipe, liquid, flow_ratios * duty_flow, rough) for pipe in pipes], axis=(0, 1))
    loss_per_flow = np.interp(_EDGES, flow_ratios, loss / flow_ratios)
    slopes = np.diff(loss_per_flow) / np.diff(_EDGES)
    return LossTable(duty_flow, loss_per_flow[:-1] - slopes * _EDGES[:-1], slopes)
