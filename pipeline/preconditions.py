"""What the studies ask of a project and of its pump."""

from collections.abc import Iterator

from ..core.errors import InputError
from ..core.text import Text
from ..project.project import Project
from ..selector.results import Pump


def require_pipes(project: Project, study: str) -> None:
    """Raise InputError unless the project's head comes from its levels and pipes."""
    if project.network:
        raise InputError("network", f"{study} is for a single line. Describe it with levels and [[discharge.pipe]].")
    if project.duty.head is not None:
        raise InputError("duty.head", f"{study} takes the head from levels and pipes. Give those, and remove this.")


def operating_point(pump: Pump) -> tuple[float, float]:
    """The flow and head of all pumps together, where they really run."""
    point = pump.without_margins or pump
    if point.flow_m3_s is None or point.head_m is None:
        problem = "it does not meet the system curve inside its published range. Choose another; `check` says why."
        raise InputError(pump.name, problem)
    return point.flow_m3_s, point.head_m


def pump_warnings(pump: Pump | None) -> Iterator[str]:
    if pump is None:
        return
    if pump.origin == "modelled":
        yield Text("{pump} is modelled: an estimate for a first sizing, not a product.", pump=pump.name)
    for check in pump.checks.values():
        if check.status == "fail":
            yield Text("{pump} fails a check. {reason}", pump=pump.name, reason=check.message)
