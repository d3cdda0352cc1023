"""The system curve of a network: EPANET solves the user's model with the named pump replaced by a fixed flow."""

import dataclasses
import functools
from collections.abc import Iterator

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError, suggest
from ...core.text import Text
from ...core.units import FOOT
from ..project import Network
from . import toolkit
from .toolkit import Toolkit

EPANET_VISCOSITY = 1.1e-5 * FOOT**2
"""What a relative viscosity of 1 stands for."""

_SHARES = np.concatenate([np.arange(80) / 40, 2 * 1.06 ** np.arange(25)])
_NO_OUTLET = 2e4
"""A head, in m, that shows EPANET to be forcing the flow through a closed link."""
_OURS = "~pumpsel"


@dataclasses.dataclass(frozen=True, eq=False)
class Sweep:
    """Heads in m at each flow. `suction_level` is the inlet's head above the pump at no flow, if that is known."""

    flows: Floats
    heads: Floats
    inlet_heads: Floats
    suction_level: float | None
    viscosity: float | None
    """The model's, where its formula for friction has one."""
    warnings: tuple[str, ...]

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
def sweep(network: Network, duty_flow: float) -> Sweep:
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


def _sweep(model: Toolkit, network: Network, duty_flow: float) -> Sweep:
    pump = _find_pump(model, network)
    warnings = list(_scope(model, pump))
    fixed = _FixedFlow(model, pump)
    model.call("openH")
    # Fixed demands that add up to the duty flow would balance at any head, so a nearby flow is tried too.
    for share in (1.02, 1.0):
        code, *at_duty = fixed.solve(share * duty_flow)
        _require_solution(model, code, at_duty[1] - at_duty[0], duty_flow)
    warnings += _at_duty(model, code, fixed)
    codes, inlet, outlet = np.array([fixed.solve(share * duty_flow) for share in _SHARES]).T
    elevation = _elevation(network, fixed, warnings)
    darcy = model.number("getoption", toolkit.HEADLOSS_FORMULA) == toolkit.DARCY_WEISBACH
    viscosity = model.number("getoption", toolkit.VISCOSITY) * EPANET_VISCOSITY if darcy else None
    solved = (codes != toolkit.UNBALANCED) & (codes < toolkit.FIRST_ERROR) & np.isfinite(outlet - inlet)
    if not solved[_SHARES <= 2].all():
        warnings.append(Text("EPANET does not balance the model at some flows, where the curve is interpolated."))
    # Where only the pump feeds some demands, less flow than theirs has no head. The least real head stands in.
    solved &= outlet - inlet > -_NO_OUTLET
    flows, heads, inlet = _SHARES[solved] * duty_flow, (outlet - inlet)[solved], inlet[solved]
    if flows[0] > 0:
        warnings.append(Text("EPANET finds no head below {flow:flow}; that head is taken as static.", flow=flows[0]))
    level = None if elevation is None else float(inlet[0]) - elevation
    return Sweep(flows, heads, inlet, level, viscosity, tuple(warnings))


def _find_pump(model: Toolkit, network: Network) -> str:
    """The pump's id as the model spells it."""
    pumps = list(model.pumps())
    alike = [name for name in pumps if name.casefold() == network.pump.casefold()]
    if network.pump in pumps or len(alike) == 1:
        return network.pump if network.pump in pumps else alike[0]
    cure = f"Its pumps are {', '.join(pumps[:20])}." if pumps else "Add a pump's link to it, with any curve."
    problem = f'{network.file.name} has no pump "{network.pump}".{suggest(network.pump, pumps)} {cure}'
    raise InputError("network.pump", problem)


class _FixedFlow:
    """Puts a closed pipe in the pump's place, draws a flow at its inlet and feeds the same flow at its outlet."""

    def __init__(self, model: Toolkit, pump: str) -> None:
        self.model = model
        self.flow_unit, self.head_unit = model.units()
        self.flow_unit *= model.number("getoption", toolkit.DEMAND_MULTIPLIER)
        link = model.pumps()[pump]
        self.inlet, self.outlet = (model.label("getnodeid", node) for node in model.ends(link))
        model.call("deletelink", link, 0)
        closed = model.integer("addlink", pump, toolkit.PIPE, self.inlet, self.outlet)
        model.call("setlinkvalue", closed, toolkit.INITIAL_STATUS, 0.0)
        model.call("addpattern", _OURS)
        self.taps: dict[str, float] = {}
        for node, tap, sign in ((self.inlet, f"{_OURS}-in", 1.0), (self.outlet, f"{_OURS}-out", -1.0)):
            if self.is_junction(node):
                self._add_tap(node, tap)
                self.taps[tap] = sign

    def _add_tap(self, node: str, tap: str) -> None:
        """A junction so low that neither a pressure-driven analysis nor a warning of low pressure touches it."""
        model = self.model
        model.call("setjuncdata", model.integer("addnode", tap, toolkit.JUNCTION), -1e6, 0.0, _OURS)
        pipe = model.integer("addlink", tap, toolkit.PIPE, node, tap)
        roughness = (130.0, 0.1, 0.01)[int(model.number("getoption", toolkit.HEADLOSS_FORMULA))]
        bore = 1000.0 if self.head_unit == 1 else 40.0
        model.call("setpipedata", pipe, 100.0, bore, roughness, 0.0)

    def index(self, node: str) -> int:
        return self.model.integer("getnodeindex", node)

    def is_junction(self, node: str) -> bool:
        return self.model.integer("getnodetype", self.index(node)) == toolkit.JUNCTION

    def length(self, node: str, quantity: int) -> float:
        return self.model.number("getnodevalue", self.index(node), quantity) * self.head_unit

    def solve(self, flow: float) -> tuple[int, float, float]:
        """EPANET's code, and the heads at the inlet and the outlet."""
        for tap, sign in self.taps.items():
            self.model.call("setbasedemand", self.index(tap), 1, float(sign * flow / self.flow_unit))
        return self.model.solve(), self.length(self.inlet, toolkit.HEAD), self.length(self.outlet, toolkit.HEAD)


def _require_solution(model: Toolkit, code: int, head: float, flow: float) -> None:
    if code >= toolkit.FIRST_ERROR or not abs(head) < _NO_OUTLET:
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


def _scope(model: Toolkit, pump: str) -> Iterator[str]:
    nodes = range(1, model.integer("getcount", toolkit.NODES) + 1)
    has_tanks = any(model.integer("getnodetype", node) == toolkit.TANK for node in nodes)
    if has_tanks or model.integer("gettimeparam", toolkit.DURATION):
        yield Text("The curve is for the model's first instant: its initial tank levels and first demands.")
    if others := [name for name in model.pumps() if name != pump]:
        yield Text("The model's other pumps run as it has them: {pumps}.", pumps=", ".join(others[:10]))


def _at_duty(model: Toolkit, code: int, fixed: _FixedFlow) -> Iterator[str]:
    if code == toolkit.UNSTABLE:
        yield Text("EPANET balanced the model only by freezing the status of its valves and pumps.")
    elif code == toolkit.PUMPS_SHORT:
        yield Text("At the duty flow, another pump of the model cannot deliver its head or runs off its curve.")
    elif code == toolkit.VALVES_SHORT:
        yield Text("At the duty flow, a flow control valve of the model cannot deliver its setting.")
    junctions = range(1, model.integer("getcount", toolkit.NODES) - model.integer("getcount", toolkit.TANKS) + 1)
    starved: dict[bool, list[str]] = {False: [], True: []}
    for node in junctions:
        name, pressure = model.label("getnodeid", node), model.number("getnodevalue", node, toolkit.PRESSURE)
        if pressure < -1e-3 and name != fixed.inlet and name not in fixed.taps:
            starved[pressure < -_NO_OUTLET].append(name)
    if starved[True]:
        yield Text("These junctions are cut off from every source: {nodes}.", nodes=", ".join(starved[True][:10]))
    if starved[False]:
        yield Text("At the duty flow, the pressure is negative at {nodes}.", nodes=", ".join(starved[False][:10]))


def _elevation(network: Network, fixed: _FixedFlow, warnings: list[str]) -> float | None:
    """A link has no elevation in EPANET, so the pump takes that of a junction at one of its ends."""
    node = next((node for node in (fixed.inlet, fixed.outlet) if fixed.is_junction(node)), None)
    if network.elevation is not None or node is None:
        return network.elevation
    elevation = fixed.length(node, toolkit.ELEVATION)
    note = "NPSHa is for a pump at {elevation:length}, the elevation of junction {node}. If not, set network.elevation."
    warnings.append(Text(note, elevation=elevation, node=node))
    return elevation
