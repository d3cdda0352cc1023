"""Equipment, the control valve and the pressure tank, from their keys."""

from ..core.errors import InputError
from ..core.text import Text
from ..core.units import M3_H
from ..hydraulics.installation import ControlValve, Equipment, Installation, Liquid, PressureTank, Site
from ..hydraulics.system.control_valve import CV_PER_KV, KV_HEAD
from ..hydraulics.system.curves import highest_static_head, valve_loss
from .amounts import for_liquid, gauge_pressure
from .document import Tables, missing


def read_equipment(side: str, rows: list[Tables], liquid: Liquid, flow: float, running: int) -> tuple[Equipment, ...]:
    """The equipment of one side, for a duty `flow` that `running` pumps share."""
    items = []
    for number, row in enumerate(rows, 1):
        place, per_pump = f"{side}.equipment.{number}", row.get("per_pump", False)
        values = for_liquid(f"{side}.equipment", row, liquid, place)
        if "loss" in values:
            loss, at_flow = values["loss"], values.get("at_flow", flow / running if per_pump else flow)
        elif values.keys() & {"kv", "cv"}:
            loss, at_flow = KV_HEAD, M3_H * (values.get("kv") or values["cv"] / CV_PER_KV)
        else:
            raise InputError(f"{place}.loss", 'the equipment has no loss. Give loss = "50 kPa", or its kv or cv.')
        items.append(Equipment(place, loss, at_flow, per_pump, values.get("name")))
    return tuple(items)


def read_control_valve(values: Tables, liquid: Liquid) -> ControlValve:
    if not values.keys() & {"loss", "share"}:
        raise missing("control_valve", "loss")
    return ControlValve(**for_liquid("control_valve", values, liquid))


def read_pressure_tank(values: Tables, site: Site, liquid: Liquid) -> PressureTank:
    for name in sorted(values.keys() & {"cut_in", "precharge"}):
        values[name] = gauge_pressure(values[name], f"pressure_tank.{name}", site, liquid)
        if values[name] < 0:
            raise InputError(f"pressure_tank.{name}", "this is below the air's pressure. Give a higher one.")
    if values.get("precharge", 0) > values.get("cut_in", float("inf")):
        raise InputError(
            "pressure_tank.precharge", "the tank would be empty before the pump starts. Keep below cut_in."
        )
    return PressureTank(**values)


def check_control_valve(project: Installation) -> None:
    """Refuse a valve that has no loss, or more than a typed head leaves for it."""
    loss, head = valve_loss(project), project.duty.head
    if not loss:
        raise InputError("control_valve.share", 'the system has no other losses. Give loss = "70 kPa" instead.')
    if head is not None and loss > (spare := head - highest_static_head(project)) * (1 + 1e-9):
        problem = "duty.head includes the valve's loss, and leaves only {spare:head} for all losses. Raise duty.head."
        raise InputError("control_valve.loss", Text(problem, spare=spare))
