"""A well's assembly as a bill that a buyer can order from, with the loads that it was sized for."""

from collections.abc import Iterator

from ...core.text import Text
from ...hydraulics.pipes.well_column import inches
from ...selector.results import Pump, WellAssembly
from ..layout import Column, Facts, Table
from .pump import build_phrase, motor_phrase, title, with_commas

_JOINTS = {"threaded": Text("threaded"), "flanged": Text("flanged"), None: None}


def bill_table(pump: Pump, well: WellAssembly) -> Table:
    """The bill of materials, for all wells together."""
    count = pump.parallel * pump.series
    sets, lengths = str(count), Text("{count} × {length:length}", count=count, length=well.column_length_m)
    bowls = Text("{diameter:diameter} outside", diameter=well.bowl_diameter_m) if well.bowl_diameter_m else None
    rows: list[tuple[str, str, str]] = [
        (Text("Bowls"), sets, with_commas(title(pump), build_phrase(pump), pump.material, bowls))
    ]
    if well.shaft_diameter_m is None:
        rows.append((Text("Riser"), lengths, with_commas(well.column_size, Text("schedule 40 steel"))))
        rows.append((Text("Motor"), sets, with_commas(Text("submersible"), motor_phrase(pump))))
        return _bill(rows)
    tube = Text("in a {size} tube", size=inches(well.tube_diameter_m)) if well.tube_diameter_m else None
    if well.motor_thrust_capacity_n and (well.thrust_n or 0) <= well.motor_thrust_capacity_n:
        bearing = Text("bearing for {thrust:force}", thrust=well.motor_thrust_capacity_n)
    elif well.thrust_n:
        bearing = Text("bearing for at least {thrust:force}", thrust=well.thrust_n)
    else:
        bearing = Text("bearing to be sized")
    rows += [
        (Text("Column"), lengths, with_commas(well.column_size, _JOINTS[well.column_joints])),
        (Text("Lineshaft"), lengths, with_commas(inches(well.shaft_diameter_m), well.shaft_material, tube)),
        (Text("Discharge head"), sets, well.discharge_head or Text("none listed: ask the maker")),
        (Text("Motor"), sets, with_commas(Text("hollow shaft"), motor_phrase(pump), bearing)),
    ]
    return _bill(rows)


def _bill(rows: list[tuple[str, str, str]]) -> Table:
    return Table(
        [Column(Text("Item"), whole=True), Column(Text("Quantity"), whole=True), Column(Text("Description"))], rows
    )


def loads_facts(pump: Pump, well: WellAssembly) -> Facts:
    return Facts(list(_loads(pump, well)))


def _loads(pump: Pump, well: WellAssembly) -> Iterator[tuple[str, str]]:
    figures = well.to_dict()
    power = with_commas(
        Text("bowls {bowl_power_w:power}", **figures),
        Text("lineshaft {shaft_loss_w:power}, thrust bearing {bearing_loss_w:power}", **figures)
        if well.shaft_diameter_m
        else None,
    )
    if (head := pump.pump_head_m) is not None:
        text = Text("{head:head}, of which {column_loss_m:head} is lost in the column", head=head, **figures)
        yield Text("Bowl head"), text
    if well.bowl_power_w is not None:
        yield Text("Power"), power
    if well.thrust_n is not None:
        yield Text("Thrust"), Text("{thrust_n:force}; at shut-off {shutoff_thrust_n:force}", **figures)
    if well.stretch_m is not None:
        yield Text("Shaft stretch"), Text("{stretch_m:size}; at shut-off {shutoff_stretch_m:size}", **figures)
    if well.hanging_weight_kg is not None:
        yield Text("Hanging weight"), Text("{hanging_weight_kg:mass}, dry and without the tube", **figures)
    if well.water_depth_m is not None:
        water = Text("{water_depth_m:length} down, {submergence_m:length} over the bowls", **figures)
        yield Text("Lowest water"), water
