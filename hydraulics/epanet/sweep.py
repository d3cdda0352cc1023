"""The system curve of a network: EPANET solves the user's model with the named pump replaced by a fixed flow."""

import dataclasses
import functools
from collections.abc import Iterator

import numpy as np

from ...core.arrays import Bools, Floats
from ...core.errors import InputError, suggest
from ...core.text import Text
from ...core.units import FOOT
from ..installation import Network
from . import toolkit
from .fixed_flow import NO_OUTLET, FixedFlow
from .toolkit import Toolkit
from .valves import FlowLimit, flow_limit

EPANET_VISCOSITY = 1.1e-5 * FOOT**2
"""What a relative viscosity of 1 stands for."""

_FLOW_RATIOS = np.concatenate([np.arange(80) / 40, 2 * 1.06 ** np.arange(25)])
"""The flows at which the model is solved, over the duty flow: evenly up to 2, then more widely up to 8."""
_TRICKLE = 3e-7
"""The flow, in m³/s, that stands for none. With no flow at all, the head behind a closed valve could be anything."""
_TRICKLE_BOUNDS = (1e-4, 1e-2)
"""Its bounds as fractions of the duty: enough for EPANET to notice, and too little to lose head."""
_SAME_FLOW = 1e-3
"""A valve set within this fraction of the duty is set at the duty, in another unit or with fewer digits."""
_THROTTLED = 1e4
"""The head, in m, that a valve takes up just past its limit. No pump gives that much."""


@dataclasses.dataclass(frozen=True, eq=False)
class NetworkCurve:
    """A network's heads, in m, at each flow. `suction_level` is the inlet's head above the pump at no flow."""

    flows: Floats
    heads: Floats
    inlet_heads: Floats
    suction_level: float | None
    viscosity: float | None
    """The model's, where its formula for friction has one."""
    warnings: tuple[str, ...]
    flow_limit: float
    """The most that the model's valves let through, or infinity. The curve is vertical there."""

    @property
    def static_head(self) -> float:
        return float(self.heads[0])

    def loss(self, flow: Floats) -> Floats:
        return self._at(flow, self.heads - self.heads[0])

    def suction_loss(self, flow: Floats) -> Floats:
        return self._at(flow, self.inlet_heads[0] - self.inlet_heads)

    def _at(self, flow: Floats, losses: Floats) -> Floats:
        """Past the last flow solved, the loss grows with the square of the flow."""
        return np.asarray(np.interp(flow, self.flows, losses) * np.maximum(flow / self.flows[-1], 1.0) ** 2)


@functools.lru_cache(maxsize=8)
def sweep(network: Network, duty_flow: float) -> NetworkCurve:
    """The model at its first instant, for flows from none to 8 times the duty."""
    return toolkit.on_model(network.text, str(network.file), _sweep, network, duty_flow)


def pump_link(network: Network) -> tuple[str, float, float]:
    """The pump's id as the model spells it, m³/s in the model's unit of flow, and m in its unit of head."""
    return toolkit.on_model(network.text, str(network.file), _pump_link, network)


def pump_flow(network: Network) -> float | None:
    """What EPANET has the model's own pump deliver at the first instant, in m³/s. None if it finds no solution."""
    return toolkit.on_model(network.text, str(network.file), _pump_flow, network)


def _pump_link(model: Toolkit, network: Network) -> tuple[str, float, float]:
    return _find_pump(model, network), *model.units()


def _pump_flow(model: Toolkit, network: Network) -> float | None:
    link = model.pumps()[_find_pump(model, network)]
    model.call("openH")
    solved = model.solve() < toolkit.FIRST_ERROR
    return model.number("getlinkvalue", link, toolkit.FLOW) * model.units()[0] if solved else None


def _sweep(model: Toolkit, network: Network, duty_flow: float) -> NetworkCurve:
    pump = _find_pump(model, network)
    warnings = list(_scope_warnings(model, pump))
    fixed = FixedFlow(model, pump)
    model.call("openH")
    flows = _FLOW_RATIOS * duty_flow
    trickle = min(max(_TRICKLE, _TRICKLE_BOUNDS[0] * duty_flow), _TRICKLE_BOUNDS[1] * duty_flow)
    codes, inlet, outlet = np.array([fixed.solve(max(flow, trickle)) for flow in flows]).T
    limit = flow_limit(fixed, np.maximum(flows, trickle), np.where(_is_solved(codes), outlet - inlet, np.nan))
    if limit and limit.flow < (1 - _SAME_FLOW) * duty_flow:
        raise limit.refusal(model.name, duty_flow)
    passed = min(duty_flow, limit.wide_open) if limit else duty_flow
    # Fixed demands that add up to the duty flow would balance at any head, so a nearby flow is tried too.
    for flow_ratio in (0.98 if limit else 1.02, 1.0):
        code, *at_duty = fixed.solve(flow_ratio * passed)
        _require_solution(model, code, at_duty[1] - at_duty[0], duty_flow)
    warnings += _duty_warnings(model, 0 if limit and code == toolkit.VALVES_SHORT else code, fixed)
    if limit:
        flows, codes, inlet, outlet = _end_at_limit(limit, fixed, duty_flow, np.array([flows, codes, inlet, outlet]))
        warnings.append(limit.warning())
    elevation = _elevation(network, fixed, warnings)
    darcy = model.number("getoption", toolkit.HEADLOSS_FORMULA) == toolkit.DARCY_WEISBACH
    viscosity = model.number("getoption", toolkit.VISCOSITY) * EPANET_VISCOSITY if darcy else None
    solved = _is_solved(codes) & np.isfinite(outlet - inlet)
    if not solved[flows <= 2 * duty_flow].all():
        warnings.append(Text("EPANET does not balance the model at some flows, where the curve is interpolated."))
    # Where only the pump feeds some demands, less flow than theirs has no head. The least real head stands in.
    solved &= outlet - inlet > -NO_OUTLET
    flows, heads, inlet = flows[solved], (outlet - inlet)[solved], inlet[solved]
    if flows[0] > 0:
        warnings.append(Text("EPANET finds no head below {flow:flow}; that head is taken as static.", flow=flows[0]))
    level = None if elevation is None else float(inlet[0]) - elevation
    return NetworkCurve(flows, heads, inlet, level, viscosity, tuple(warnings), float(flows[-2]) if limit else np.inf)


def _is_solved(codes: Floats) -> Bools:
    return np.asarray((codes != toolkit.UNBALANCED) & (codes < toolkit.FIRST_ERROR))


def _end_at_limit(limit: FlowLimit, fixed: FixedFlow, duty_flow: float, solutions: Floats) -> Floats:
    """The rows of flow, code, inlet head and outlet head, ended by a vertical step on the valve's side of the pump."""
    last = np.array([max(limit.flow, duty_flow), *fixed.solve(limit.wide_open)])
    step = [_SAME_FLOW * last[0], 0, *((-_THROTTLED, 0) if limit.on_suction else (0, _THROTTLED))]
    return np.column_stack([solutions[:, solutions[0] < limit.wide_open], last, last + step])


def _find_pump(model: Toolkit, network: Network) -> str:
    """The pump's id as the model spells it."""
    pumps = list(model.pumps())
    alike = [name for name in pumps if name.casefold() == network.pump.casefold()]
    if network.pump in pumps or len(alike) == 1:
        return network.pump if network.pump in pumps else alike[0]
    cure = f"Its pumps are {', '.join(pumps[:20])}." if pumps else "Add a pump's link to it, with any curve."
    problem = f'{network.file.name} has no pump "{network.pump}".{suggest(network.pump, pumps)} {cure}'
    raise InputError("network.pump", problem)


def _require_solution(model: Toolkit, code: int, head: float, flow: float) -> None:
    if code >= toolkit.FIRST_ERROR or not abs(head) < NO_OUTLET:
        problem = Text(
            "EPANET finds no head for {flow:flow} through the pump. Each side needs an open path to a reservoir, or "
            "to a tank that is neither full nor empty; fixed demands alone give no system curve. Check that, and "
            "duty.flow.",
            flow=flow,
        )
        raise InputError(model.name, problem)
    if code == toolkit.UNBALANCED:
        template = "EPANET cannot balance the model at {flow:flow}. Raise Trials in its [OPTIONS], or check its valves."
        raise InputError(model.name, Text(template, flow=flow))


def _scope_warnings(model: Toolkit, pump: str) -> Iterator[str]:
    nodes = range(1, model.integer("getcount", toolkit.NODES) + 1)
    has_tanks = any(model.integer("getnodetype", node) == toolkit.TANK for node in nodes)
    if has_tanks or model.integer("gettimeparam", toolkit.DURATION):
        yield Text("The curve is for the model's first instant: its initial tank levels and first demands.")
    if others := [name for name in model.pumps() if name != pump]:
        yield Text("The model's other pumps run as it has them: {pumps}.", pumps=", ".join(others[:10]))


def _duty_warnings(model: Toolkit, code: int, fixed: FixedFlow) -> Iterator[str]:
    if code == toolkit.UNSTABLE:
        yield Text("EPANET balanced the model only by freezing the status of its valves and pumps.")
    elif code == toolkit.PUMPS_SHORT:
        yield Text("At the duty flow, another pump of the model cannot deliver its head or runs off its curve.")
    elif code == toolkit.VALVES_SHORT:
        yield Text("At the duty flow, a flow control valve of the model cannot deliver its setting.")
    junctions = range(1, model.integer("getcount", toolkit.NODES) - model.integer("getcount", toolkit.TANKS) + 1)
    cut_off, negative = list[str](), list[str]()
    for node in junctions:
        name, pressure = model.label("getnodeid", node), model.number("getnodevalue", node, toolkit.PRESSURE)
        if pressure < -1e-3 and name != fixed.inlet and name not in fixed.taps:
            (cut_off if pressure < -NO_OUTLET else negative).append(name)
    if cut_off:
        yield Text("These junctions are cut off from every source: {nodes}.", nodes=", ".join(cut_off[:10]))
    if negative:
        yield Text("At the duty flow, the pressure is negative at {nodes}.", nodes=", ".join(negative[:10]))


def _elevation(network: Network, fixed: FixedFlow, warnings: list[str]) -> float | None:
    """A link has no elevation in EPANET, so the pump takes that of a junction at one of its ends."""
    node = next((node for node in (fixed.inlet, fixed.outlet) if fixed.is_junction(node)), None)
    if network.elevation is not None or node is None:
        return network.elevation
    elevation = fixed.length(node, toolkit.ELEVATION)
    note = "NPSHa is for a pump at {elevation:length}, the elevation of junction {node}. If not, set network.elevation."
    warnings.append(Text(note, elevation=elevation, node=node))
    return elevation
