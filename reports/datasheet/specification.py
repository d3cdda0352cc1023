"""The labelled figures of a project and of a pump: page one of a datasheet, and the rows of a comparison."""

from collections.abc import Iterator

from ...core.text import Text, sentences
from ...hydraulics.installation import Installation
from ...hydraulics.pipes.well_column import inches
from ...hydraulics.summary import Duty
from ...selector.describing.plot_data import attribute
from ...selector.results import Pump
from ..blocks.duty import heat_load, rated_point
from ..blocks.pump import (
    arrangement,
    diameter,
    has_flow_range,
    lowest_speed,
    nearest_trims,
    no_flow_speed,
    real_point,
    with_commas,
)
from ..labels import APPLICATIONS, catalog_word
from ..layout import UNKNOWN, Row, facts, optional, quantity
from .outline import Section


def project_groups(project: Installation, duty: Duty) -> list[Section]:
    groups = ((Text("Duty"), _duty(project, duty)), (Text("Liquid"), _liquid(project)), (Text("Site"), _site(project)))
    return [Section(title, [facts(rows)]) for title, rows in groups]


def pump_rows(pump: Pump) -> dict[Text, list[Row]]:
    """The same labels in the same order for every pump, by group."""
    return {
        Text("Pump"): list(_pump(pump)),
        Text("Performance"): list(_performance(pump)),
        Text("Curve of one pump"): list(_curve(pump)),
        Text("Motor"): list(_motor(pump)),
        Text("Coupling"): list(_coupling(pump)),
        Text("Well assembly"): list(_well(pump)),
    }


def operating_rows(pump: Pump) -> list[Row]:
    several = pump.parallel * pump.series > 1
    own = (pump.flow_m3_s, pump.head_m) if several else (pump.pump_flow_m3_s, pump.pump_head_m)
    shaft: list[Row] = [
        (Text("Efficiency"), quantity(pump.efficiency, "efficiency")),
        (Text("Power each") if several else Text("Shaft power"), quantity(pump.shaft_power_w, "power")),
    ]
    electrical: list[Row] = [
        (Text("Overall efficiency"), quantity(pump.overall_efficiency, "efficiency")),
        (Text("Input each") if several else Text("Input power"), quantity(pump.input_power_w, "power")),
    ]
    return [
        (Text("Total flow") if pump.parallel > 1 else Text("Flow"), quantity(own[0], "flow")),
        (Text("Bowl head") if pump.well else Text("Head"), quantity(own[1], "head")),
        *(electrical if pump.efficiency is None and pump.overall_efficiency else shaft),
        (Text("NPSHr"), quantity(pump.npshr_m, "head")),
    ]


def cost_rows(pump: Pump) -> list[Row]:
    labels = [Text("Energy a year, kWh"), Text("Energy per volume, kWh/m³"), Text("Present cost of energy")]
    labels += [Text("Price of the pumps"), Text("Installation"), Text("Present cost of maintenance")]
    labels += [Text("Life-cycle cost")]
    if (cost := pump.cost) is None:
        return [(label, None) for label in labels]
    values = [quantity(cost.energy_kwh_per_year, ".0f"), quantity(cost.energy_kwh_per_m3, ".3f")]
    priced = [quantity(cost.energy_cost, ".0f"), quantity(cost.price, ".0f")]
    extras = [optional(figure or None, ".0f") for figure in (cost.installation, cost.maintenance)]
    costs = [*priced, *extras, quantity(cost.life_cycle, ".0f")] if cost.energy_cost is not None else [None] * 5
    return list(zip(labels, [*values, *costs], strict=True))


def _duty(project: Installation, duty: Duty) -> Iterator[Row]:
    yield Text("Application"), APPLICATIONS.get(duty.application or "")
    yield Text("Flow"), quantity(duty.flow_m3_s, "flow")
    without_column = project.well is not None and project.well.column_size is None
    yield Text("Head, without the column") if without_column else Text("Head"), quantity(duty.head_m, "head")
    yield Text("Lowest head"), quantity(duty.min_head_m, "head") if duty.min_head_m < duty.head_m else None
    yield Text("Static head"), Text("closed loop") if project.loop else quantity(duty.static_head_m, "head")
    yield Text("Fill pressure"), optional(project.loop.pressure, "pressure") if project.loop else None
    yield Text("Heat load"), heat_load(project)
    yield Text("Rated point"), rated_point(duty)
    yield Text("NPSHa"), quantity(duty.npsha_m, "head")


def _liquid(project: Installation) -> Iterator[Row]:
    liquid = project.liquid
    yield Text("Name"), liquid.name if getattr(liquid.name, "template", "") != "unnamed" else None
    yield Text("Temperature"), quantity(liquid.temperature, "temperature")
    yield Text("Density"), quantity(liquid.density, "density")
    yield Text("Viscosity"), quantity(liquid.viscosity, "viscosity")
    yield Text("Vapour pressure, absolute"), quantity(liquid.vapor_pressure, "pressure")
    yield Text("pH"), optional(liquid.ph, "g")
    if solids := liquid.solids:
        yield Text("Size of solids"), quantity(solids.size, "size")
        yield Text("Solids by volume"), quantity(solids.volume_fraction, "percent")


def _site(project: Installation) -> Iterator[Row]:
    site = project.site
    yield Text("Altitude"), quantity(site.altitude, "length")
    yield Text("Ambient temperature"), quantity(site.ambient, "temperature")
    yield Text("Mains frequency"), optional(site.frequency, "frequency")
    yield Text("Voltage"), optional(site.voltage, "voltage")
    yield Text("Phases"), optional(site.phases, "d")


def _pump(pump: Pump) -> Iterator[Row]:
    yield Text("Type"), pump.type and catalog_word(pump.type)
    yield Text("Material"), catalog_word(pump.material) if pump.material else UNKNOWN
    yield Text("Quantity"), quantity(pump.installed, "d")
    yield Text("Arrangement"), arrangement(pump)
    yield Text("Impeller"), diameter(pump) or Text("as published")
    yield Text("To order"), sentences(*nearest_trims(pump))
    yield Text("Speed"), quantity(pump.speed_rpm, "speed")
    yield Text("Stages"), quantity(pump.stages, "d")
    yield Text("Suction nozzle"), optional(attribute(pump, "suction"), "size")
    yield Text("Discharge nozzle"), optional(attribute(pump, "discharge"), "size")
    yield Text("Weight"), optional(pump.weight_kg, "mass")


def _performance(pump: Pump) -> Iterator[Row]:
    runs = pump.flow_m3_s is not None
    yield Text("Flow of one pump"), optional(pump.pump_flow_m3_s, "flow") if pump.parallel > 1 else None
    yield Text("Head of one pump"), optional(pump.pump_head_m, "head") if pump.series > 1 else None
    yield Text("Without the margins"), real_point(pump)
    yield Text("Highest flow"), quantity(pump.max_flow_m3_s, "flow") if has_flow_range(pump) else None
    yield Text("Suction pressure, gauge"), optional(pump.suction_pressure_pa, "pressure")
    yield Text("Discharge pressure, gauge"), optional(pump.discharge_pressure_pa, "pressure")
    yield Text("Share of best-efficiency flow"), quantity(pump.bep_fraction, "percent") if runs else None
    drawn = quantity(pump.input_power_w, "power") if runs else None
    published = pump.overall_efficiency and not pump.drive
    yield Text("Input per pump"), drawn if published else None
    yield Text("Input per pump (estimated)"), None if published else drawn
    yield Text("Overall efficiency"), optional(pump.overall_efficiency, "efficiency")


def _curve(pump: Pump) -> Iterator[Row]:
    yield Text("Shut-off head"), quantity(pump.shutoff_head_m, "head")
    yield Text("Best-efficiency flow"), quantity(pump.bep_flow_m3_s, "flow")
    yield Text("Minimum continuous flow"), quantity(pump.min_continuous_flow_m3_s, "flow")
    yield Text("Greatest shaft power"), quantity(pump.max_power_w, "power")


def _motor(pump: Pump) -> Iterator[Row]:
    motor, drive = pump.motor, pump.drive
    derated = motor is not None and motor.derating is not None and motor.derating < 1
    yield Text("Rating"), with_commas(motor.size, motor.standard or Text("fitted")) if motor else UNKNOWN
    yield Text("Frequency"), optional(pump.frequency_hz, "frequency")
    yield Text("Phases"), optional(motor.phases, "d") if motor else None
    yield Text("Poles"), optional(motor.poles, "d") if motor else None
    yield Text("Usual frame"), motor.frame if motor else None
    current, one_phase = optional(motor.current_a, "current") if motor else None, motor and motor.phases == 1
    yield Text("Three-phase current (estimated)"), None if one_phase else current
    yield Text("Single-phase current (estimated)"), current if one_phase else None
    yield Text("Service factor"), quantity(motor.service_factor, "g") if motor and motor.service_factor != 1 else None
    yield Text("Derating for the site"), quantity(motor.derating, "percent") if motor and derated else None
    yield Text("Derated output"), optional(pump.checks["motor"].max, "power") if derated else None
    yield Text("Drive"), Text("variable speed") if drive else None
    yield Text("Rated speed"), optional(drive.rated_speed_rpm, "speed") if drive else None
    yield Text("Speed at the lowest head"), optional(lowest_speed(pump), "speed")
    yield Text("No flow below"), no_flow_speed(pump)


def _coupling(pump: Pump) -> Iterator[Row]:
    coupling = pump.coupling
    yield Text("Size"), (coupling.size or Text("none listed: ask the maker")) if coupling else None
    yield Text("Design torque"), quantity(coupling.torque_n_m, "torque") if coupling else None
    yield Text("Motor shaft"), quantity(coupling.motor_shaft_m, "diameter") if coupling else None
    yield Text("Pump shaft"), quantity(coupling.pump_shaft_m, "diameter") if coupling else None


def _well(pump: Pump) -> Iterator[Row]:
    well = pump.well
    yield Text("Column"), well.column_size if well else None
    yield Text("Column length"), quantity(well.column_length_m, "length") if well else None
    yield Text("Column loss"), quantity(well.column_loss_m, "head") if well else None
    yield Text("Lineshaft"), inches(well.shaft_diameter_m) if well and well.shaft_diameter_m else None
    yield Text("Thrust"), quantity(well.thrust_n, "force") if well and well.shaft_diameter_m else None
