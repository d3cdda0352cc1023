"""An open model with one pump replaced by a fixed flow."""

from . import toolkit
from .toolkit import Toolkit

NO_OUTLET = 2e4
"""A head, in m, that shows EPANET to be forcing the flow through a closed link."""
_ID_PREFIX = "~pumpsel"


class FixedFlow:
    """Puts a closed pipe in the pump's place, draws a flow at its inlet and feeds the same flow at its outlet."""

    def __init__(self, model: Toolkit, pump: str) -> None:
        self.model, self.pump = model, pump
        self.flow_unit, self.head_unit = model.units()
        self.flow_unit *= model.number("getoption", toolkit.DEMAND_MULTIPLIER)
        link = model.pumps()[pump]
        self.inlet, self.outlet = (model.label("getnodeid", node) for node in model.ends(link))
        model.call("deletelink", link, 0)
        closed = model.integer("addlink", pump, toolkit.PIPE, self.inlet, self.outlet)
        model.call("setlinkvalue", closed, toolkit.INITIAL_STATUS, 0.0)
        model.call("addpattern", _ID_PREFIX)
        self.taps: dict[str, float] = {}
        for node, tap, sign in ((self.inlet, f"{_ID_PREFIX}-in", 1.0), (self.outlet, f"{_ID_PREFIX}-out", -1.0)):
            if self.is_junction(node):
                self._add_tap(node, tap)
                self.taps[tap] = sign

    def _add_tap(self, node: str, tap: str) -> None:
        """A junction so low that neither a pressure-driven analysis nor a warning of low pressure touches it."""
        model = self.model
        model.call("setjuncdata", model.integer("addnode", tap, toolkit.JUNCTION), -1e6, 0.0, _ID_PREFIX)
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
