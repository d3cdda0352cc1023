"""Phrases that name a pump, its build and its drive train."""

from ...core.text import Text, sentences
from ...selector.results import Coupling, Curve, Motor, Pump, Tank

SAME = 0.001
"""Figures that differ by less than this fraction print alike, so only one of them is shown."""


def with_commas(*parts: str | None) -> Text:
    """Join phrases with commas, leaving out the empty ones."""
    return sentences(*parts, between=", ")


def title(pump: Pump | Curve) -> Text:
    return Text("{name} (modelled)" if pump.origin == "modelled" else "{name}", name=pump.name)


def marked_heading(name: str, pump: Pump) -> str:
    """A heading over the pump's figures, which says so if any of them is not the maker's."""
    if pump.origin == "modelled":
        return Text("{name} (modelled)", name=name)
    return Text("{name} (with estimates)", name=name) if pump.estimates else name


def name_with_marks(pump: Pump) -> str:
    """The pump's name in a table, with the marks that `remarks.marks_legend` explains."""
    return pump.name + "*" * (pump.origin == "modelled") + "?" * bool(pump.unverified)


def diameter(pump: Pump | Curve) -> Text:
    """The impeller's diameter, with its maker's label, or the uncertainty of an estimated trim."""
    doubt = pump.diameter_uncertainty_m if isinstance(pump, Pump) else None
    size = Text("{diameter:diameter}", diameter=pump.diameter_m)
    size = Text("{size} ± {doubt:uncertainty}", size=size, doubt=doubt) if doubt else size
    return _labelled(size if pump.diameter_m else None, pump.trim_label)


def _labelled(size: Text | None, label: str | None) -> Text:
    return Text("{size} ({label})", size=size, label=label) if size and label else sentences(size or label)


def nearest_trims(pump: Pump | Curve) -> list[Text]:
    """For an impeller that is cut to size, a sentence that names the published trims from which it is ordered."""
    names = [
        _labelled(Text("{diameter:diameter}", diameter=trim.diameter_m), trim.label) for trim in pump.nearest_trims
    ]
    if len(names) > 1:
        return [
            Text(
                "Its impeller lies between the published trims {larger} and {smaller}.",
                larger=names[0],
                smaller=names[1],
            )
        ]
    return [Text("The nearest published trim is {trim}.", trim=name) for name in names]


def build_phrase(pump: Pump | Curve) -> Text:
    """Impeller, stages and speed, as far as they are known."""
    return with_commas(
        Text("impeller {diameter}", diameter=diameter(pump)) if pump.diameter_m or pump.trim_label else None,
        Text("{count} stages", count=pump.stages) if pump.stages > 1 else None,
        Text("{speed:speed}", speed=pump.speed_rpm) if pump.speed_rpm else None,
    )


def arrangement(pump: Pump) -> Text:
    return with_commas(
        Text("{count} in parallel", count=pump.parallel) if pump.parallel > 1 else None,
        Text("{count} in series", count=pump.series) if pump.series > 1 else None,
        Text("1 running") if pump.standby and pump.parallel * pump.series == 1 else None,
        Text("{count} on standby", count=pump.standby) if pump.standby else None,
    )


def point_phrase(flow: float | None, head: float | None) -> Text:
    return Text("{flow:flow} at {head:head}", flow=flow, head=head)


def point_name(pump: Pump) -> Text:
    """What the pump's own flow and head are called."""
    return Text("Rated point") if pump.without_margins else Text("Operating point")


def real_point(pump: Pump) -> Text | None:
    """Where a pump that was sized with margins runs on the system as it is described."""
    if (point := pump.without_margins) is None or point.flow_m3_s is None:
        return None
    power = Text("{power:power} at the shaft", power=point.shaft_power_w) if point.shaft_power_w else None
    return with_commas(point_phrase(point.flow_m3_s, point.head_m), power)


def has_flow_range(pump: Pump) -> bool:
    """Whether the ranges of level and roughness move the pump's flow."""
    return bool(pump.min_flow_m3_s and pump.max_flow_m3_s and pump.max_flow_m3_s > pump.min_flow_m3_s * (1 + SAME))


def lowest_speed(pump: Pump) -> float | None:
    """The speed of a drive on the lowest system curve, if that is less than on the highest."""
    speed = pump.drive.min_speed_rpm if pump.drive else None
    return speed if speed and pump.speed_rpm and speed < pump.speed_rpm * (1 - SAME) else None


def no_flow_speed(pump: Pump) -> Text | None:
    """The speed below which a pump on a drive cannot lift the liquid, at each end of a range of static head."""
    if not (drive := pump.drive) or not drive.lift_speed_rpm:
        return None
    if drive.min_lift_speed_rpm == drive.lift_speed_rpm:
        return Text("{speed:speed}", speed=drive.lift_speed_rpm)
    return with_commas(
        Text("{speed:speed} at the highest static head", speed=drive.lift_speed_rpm),
        Text("{speed:speed} at the lowest", speed=drive.min_lift_speed_rpm) if drive.min_lift_speed_rpm else None,
    )


def motor_phrase(pump: Pump) -> Text:
    """The motor as it is ordered."""
    if (motor := pump.motor) is None:
        return Text("size not known")
    return with_commas(
        motor.size,
        motor.standard or Text("fitted"),
        Text("{count} poles", count=motor.poles) if motor.poles else None,
        Text("{frequency:frequency}", frequency=pump.frequency_hz) if pump.frequency_hz else None,
        Text("usual frame {frame}", frame=motor.frame) if motor.frame else None,
        Text("service factor {factor:g}", factor=motor.service_factor) if motor.service_factor != 1 else None,
        _supply(motor),
    )


def _supply(motor: Motor) -> Text | None:
    if motor.current_a is None:
        return Text("single-phase") if motor.phases == 1 else None
    phrase = "about {current:current} on one phase" if motor.phases == 1 else "about {current:current} on three phases"
    return Text(phrase, current=motor.current_a)


def tank_phrase(tank: Tank) -> Text:
    return Text(
        "at least {volume_m3:tank_volume}, for a drawdown of {drawdown_m3:tank_volume} from {cut_out_pa:pressure} to "
        "{cut_in_pa:pressure}, precharged to {precharge_pa:pressure}",
        **tank.to_dict(),
    )


def coupling_phrase(coupling: Coupling) -> Text:
    size = Text("{size} for {torque:torque}.", size=coupling.size, torque=coupling.torque_n_m)
    return sentences(size if coupling.size else None, coupling.message)
