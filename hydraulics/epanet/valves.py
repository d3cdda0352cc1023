"""The most flow that a model's valves let through the pump, and the valves that set it.

A flow-control valve, a pressure-reducing valve after the pump and a pressure-sustaining valve before it each hold the
flow to a limit, whatever the pump's head. A closed link holds it to none.
"""

import dataclasses

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.text import Text
from . import toolkit
from .fixed_flow import NO_OUTLET, FixedFlow

_VERTICAL = 1e8
"""A slope, in m per m³/s, that no open path has. EPANET gives a link that holds the flow back about 1e9."""
_SEEPAGE = 3e-7
"""What EPANET lets through a closed link under 300 m of head, in m³/s. A limit is known no better than this."""
_NOISE = 1e-3
"""The rounding in a forced head, as a fraction of it. It moves a limit by that fraction of the excess flow."""
_REGULATING = {toolkit.PRV: "PRV", toolkit.PSV: "PSV", toolkit.FCV: "FCV"}
_LINKS_NAMED = 5


@dataclasses.dataclass(frozen=True)
class FlowLimit:
    flow: float
    """In m³/s; 0 where the links are closed."""
    links: str
    on_suction: bool

    @property
    def wide_open(self) -> float:
        """A flow just under the limit, at which the valve takes up no head yet."""
        return self.flow * (1 - _NOISE / 10) - _SEEPAGE

    def warning(self) -> Text:
        return Text(
            "No more than {flow:flow} can pass {links}. The system curve is vertical there, and any more head that "
            "a pump gives is lost in the valve.",
            flow=self.flow,
            links=self.links,
        )

    def refusal(self, model: str, duty_flow: float) -> InputError:
        if not self.flow:
            cure = "Check the status, setting and direction of each."
            return InputError(model, f"the pump has no open path, since no flow can pass {self.links}. {cure}")
        return InputError(
            model,
            Text(
                "no more than {flow:flow} can pass {links}, whatever the pump's head, and the duty is {duty:flow}. "
                "Change the valve's setting, or lower duty.flow.",
                flow=self.flow,
                links=self.links,
                duty=duty_flow,
            ),
        )


def flow_limit(fixed: FixedFlow, flows: Floats, heads: Floats) -> FlowLimit | None:
    """The limit, if there is one within a sweep of rising `flows`, for which EPANET gave `heads` or NaN.

    EPANET forces any excess through the valve at a head in proportion to it, so two such heads point back to the limit.
    """
    if len(forced := np.flatnonzero(heads > NO_OUTLET)) < 2:
        return None
    first, second = forced[:2]
    slope = (heads[second] - heads[first]) / (flows[second] - flows[first])
    _, inlet, outlet = fixed.solve(flows[second])
    if slope < _VERTICAL or not (links := _holding_back(fixed, outlet - inlet)):
        return None
    flow = float(flows[first] - heads[first] / slope)
    is_closed = flow <= _SEEPAGE + _NOISE * flows[second]
    limit = FlowLimit(0.0 if is_closed else flow, ", ".join(links[:_LINKS_NAMED]), on_suction=-inlet > outlet)
    if limit.flow:
        _, inlet, outlet = fixed.solve(0.98 * limit.flow)
        if outlet - inlet < -NO_OUTLET:
            return None  # The curve is vertical below it too, so fixed demands set the flow, and no valve does.
    return limit


def _holding_back(fixed: FixedFlow, head: float) -> list[str]:
    """The regulating valves and closed links that take up a good part of the pump's head in the last solution."""
    model, found = fixed.model, []
    for link in range(1, model.integer("getcount", toolkit.LINKS) + 1):
        start, end = (model.number("getnodevalue", node, toolkit.HEAD) for node in model.ends(link))
        name, kind = model.label("getlinkid", link), model.integer("getlinktype", link)
        if abs(start - end) * fixed.head_unit < head / 10 or name == fixed.pump:
            continue
        if kind in _REGULATING:
            found.append(f"{name} ({_REGULATING[kind]})")
        elif model.number("getlinkvalue", link, toolkit.STATUS) == toolkit.CLOSED:
            found.append(f"{name} (CV)" if kind == toolkit.CHECK_VALVE else name)
    return found
