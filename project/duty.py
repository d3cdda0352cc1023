"""The `[duty]` section: the flow, typed or from a heat load, and the loads of a year."""

from ..core.errors import InputError
from ..hydraulics.installation import Liquid, Load, SpecifiedDuty
from .amounts import for_liquid
from .document import Tables, missing
from .keys import HOURS_IN_A_LEAP_YEAR, SECTIONS


def read_duty(values: Tables, liquid: Liquid) -> SpecifiedDuty:
    values = for_liquid("duty", values, liquid)
    if "flow" not in values:
        values["flow"] = _flow_for_heat(values, liquid)
    rows = enumerate(values.pop("profile", ()), 1)
    profile = tuple(Load(**for_liquid("duty.profile", row, liquid, f"duty.profile.{number}")) for number, row in rows)
    hours = sum(load.hours for load in profile)
    if profile and not 0 < hours <= HOURS_IN_A_LEAP_YEAR:
        raise InputError("duty.profile", f"the hours add up to {hours:g}. Give the hours of one year, which has 8760.")
    return SpecifiedDuty(**values, profile=profile)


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
