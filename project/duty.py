"""The `[duty]` section: the flow, typed or from a heat load, and the loads of a year."""

from ..core.errors import InputError
from ..core.text import Text
from ..hydraulics.installation import HOURS_A_YEAR, Liquid, Load, SpecifiedDuty
from .amounts import for_liquid
from .document import Tables, missing
from .keys import HOURS_IN_A_LEAP_YEAR, SECTIONS, STOCK_PROFILES


def read_duty(values: Tables, liquid: Liquid, notes: list[str]) -> SpecifiedDuty:
    values = for_liquid("duty", values, liquid)
    if "flow" not in values:
        values["flow"] = _flow_for_heat(values, liquid)
    profile, hours, flow = values.pop("profile", []), values.pop("hours", None), values["flow"]
    if isinstance(profile, str):
        if hours is None:
            notes.append(
                Text("duty.hours is not given, so the pumps run {hours:.0f} hours a year.", hours=HOURS_A_YEAR)
            )
        loads = tuple(Load(x * flow, time * (hours or HOURS_A_YEAR)) for x, time in STOCK_PROFILES[profile].items())
    elif profile and hours:
        raise InputError("duty.hours", "the rows of duty.profile have their own hours. Remove this, or those rows.")
    else:
        loads = (Load(flow, hours),) if hours else _own_loads(profile, liquid)
    return SpecifiedDuty(**values, profile=loads)


def _own_loads(rows: list[Tables], liquid: Liquid) -> tuple[Load, ...]:
    numbered = enumerate(rows, 1)
    loads = tuple(Load(**for_liquid("duty.profile", row, liquid, f"duty.profile.{at}")) for at, row in numbered)
    hours = sum(load.hours for load in loads)
    if loads and not 0 < hours <= HOURS_IN_A_LEAP_YEAR:
        raise InputError("duty.profile", f"the hours add up to {hours:g}. Give the hours of one year, which has 8760.")
    return loads


def _flow_for_heat(values: Tables, liquid: Liquid) -> float:
    """The flow that carries a heat load, in m³/s: Q = P/(ρ·c_p·ΔT), with the liquid at the pump's temperature."""
    for name in ("heat", "temperature_difference"):
        if name not in values:
            raise missing("duty", name)
    if liquid.heat_capacity is None:
        raise missing("liquid", "heat_capacity")
    flow: float = values["heat"] / (liquid.density * liquid.heat_capacity * values["temperature_difference"])
    if not SECTIONS["duty"]["flow"].low <= flow <= SECTIONS["duty"]["flow"].high:
        raise InputError("duty.heat", f"this takes a flow of {flow:.3g} m³/s, which is out of range. Check the units.")
    return flow
