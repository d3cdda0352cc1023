"""An installation from the tables of a project file, with the checks that span several keys."""

import dataclasses
import itertools
from collections.abc import Mapping
from pathlib import Path

from fluids.atmosphere import ATMOSPHERE_1976

from ..core.errors import InputError
from ..core.text import Text
from ..hydraulics.installation import (
    Arrangement,
    Economics,
    Installation,
    Limits,
    Liquid,
    Loop,
    Network,
    Side,
    Site,
    Well,
)
from ..hydraulics.studies import PipeSizing, SizeOption, Sump, Surge, Vessel
from ..hydraulics.system.curves import highest_static_head, system_curves
from ..hydraulics.system.profile import LENGTH_TOLERANCE, main_length
from . import document
from .amounts import MAX_PRESSURE, for_liquid, gauge_pressure
from .applications import apply_application
from .document import Tables, missing
from .duty import read_duty
from .equipment import check_control_valve, read_control_valve, read_equipment, read_pressure_tank
from .liquids import read_liquid
from .pipework import read_pipes

MAX_NETWORK_BYTES = 32 * 1024**2


def read_file(path: Path, overrides: Mapping[str, object]) -> Installation:
    notes: list[str] = []
    data = document.parse_toml(document.read_text(path, document.MAX_BYTES, notes), str(path))
    try:
        project = read_tables(data, overrides, path.parent)
    except InputError as error:
        if error.place in map(document.dotted_key, overrides):
            raise
        raise InputError(f"{path}, {error.place}", error.problem) from None
    return dataclasses.replace(project, notes=(*notes, *project.notes), files=(path, *project.files))


def read_tables(data: Mapping[str, object], overrides: Mapping[str, object], folder: Path | None) -> Installation:
    tables = document.tidy(data)
    document.override(tables, overrides)
    notes: list[str] = []
    values = document.read_values(tables, notes)
    if not values.get("duty", {}).keys() & {"flow", "heat", "temperature_difference"}:
        raise missing("duty", "flow")
    application = apply_application(values, notes)
    site = _site(values.get("site", {}))
    liquid = read_liquid(values.get("liquid", {}), site.air_pressure, notes)
    duty = read_duty(values["duty"], liquid, notes)
    pumps = Arrangement(**for_liquid("pumps", values.get("pumps", {}), liquid))
    project = Installation(
        duty,
        site,
        liquid,
        name=values.get("name", ""),
        tag=values.get("tag"),
        pumps=pumps,
        limits=_limits(values.get("limits", {}), liquid),
        cost=_cost(values["cost"], notes) if "cost" in values else None,
        well=_well(values["well"], duty.flow / pumps.parallel[0]) if "well" in values else None,
        network=_network(values, liquid, folder, notes) if "network" in values else None,
        sizing=_sizing(values["sizing"]) if "sizing" in values else None,
        surge=_surge(values["surge"], site, liquid) if "surge" in values else None,
        sump=Sump(**values["sump"]) if "sump" in values else None,
        control_valve=read_control_valve(values["control_valve"], liquid) if "control_valve" in values else None,
        loop=_loop(values, site, liquid) if "loop" in values else None,
        pressure_tank=read_pressure_tank(values["pressure_tank"], site, liquid) if "pressure_tank" in values else None,
        application=application,
    )
    if "installed" in values:
        from .installed import read_installed  # few projects have one, and its classes would slow every start

        project = dataclasses.replace(project, installed=read_installed(values["installed"], site, liquid, folder))
    suction, discharge = (_side(name, values.get(name, {}), project, notes) for name in ("suction", "discharge"))
    project = dataclasses.replace(project, suction=suction, discharge=discharge)
    _check_source(project, values.get("suction", {}))
    _check_high_points(project)
    _check_head(project, described=any(values.get("discharge", {}).values()))
    _check_control(project)
    if project.control_valve:
        check_control_valve(project)
    log = project.installed.log if project.installed else None
    files = (project.network.file if project.network else None, log.path if log else None)
    return dataclasses.replace(project, notes=tuple(notes), files=tuple(filter(None, files)))


def _site(values: Tables) -> Site:
    if values.get("frequency", 50) not in (50, 60):
        raise InputError("site.frequency", 'mains run at "50 Hz" or "60 Hz". For a drive, set pumps.vfd = true.')
    if values.get("phases", 3) not in (1, 3):
        raise InputError("site.phases", "mains have 1 phase or 3. Two live wires count as 1.")
    return Site(air_pressure=ATMOSPHERE_1976(values.get("altitude", 0.0)).P, **values)


def _limits(values: Tables, liquid: Liquid) -> Limits:
    limits = Limits(**for_liquid("limits", values, liquid))
    if limits.por and limits.por[0] == limits.por[1]:
        raise InputError("limits.por", "the region is empty. Give two different shares, as in [0.7, 1.2].")
    return limits


def _cost(values: Tables, notes: list[str]) -> Economics:
    cost = Economics(**values)
    if "years" not in values:
        notes.append(Text("cost.years is not given, so costs are for {years:g} years.", years=cost.years))
    return cost


def _side(name: str, values: Tables, project: Installation, notes: list[str]) -> Side:
    site, liquid = project.site, project.liquid
    pipes = read_pipes(name, values.get("pipe", []), liquid, notes)
    equipment = read_equipment(name, values.get("equipment", []), liquid, project.duty.flow, project.pumps.parallel[0])
    high_points = tuple((row["distance"], row["level"]) for row in values.get("high_point", ()))
    if project.loop and (fill := project.loop.pressure) is not None:
        return Side((0.0, 0.0), (fill, fill), pipes, high_points, True, equipment)
    pressures = [gauge_pressure(given, f"{name}.pressure", site, liquid) for given in values.get("pressure", ())]
    ends = min(pressures, default=0.0), max(pressures, default=0.0)
    return Side(values.get("level"), ends, pipes, high_points, "pressure" in values, equipment)


def _loop(values: Tables, site: Site, liquid: Liquid) -> Loop:
    """A closed circuit, which has no tanks."""
    tanks = [f"{side}.{name}" for side in ("suction", "discharge") for name in ("level", "pressure")]
    for place in (*tanks, "duty.static_head", "well", "network"):
        section, _, name = place.partition(".")
        if section in values and (not name or name in values[section]):
            raise InputError(place, "a closed loop has no tank and no static head. Remove this, or [loop].")
    if "pressure" not in values["loop"]:
        return Loop()
    fill = gauge_pressure(values["loop"]["pressure"], "loop.pressure", site, liquid)
    if liquid.vapor_pressure > site.air_pressure + fill + 1e-6:
        problem = "the liquid would boil in the loop. Raise this above {least:pressure}, or lower liquid.temperature."
        raise InputError("loop.pressure", Text(problem, least=liquid.vapor_pressure - site.air_pressure))
    return Loop(fill)


def _well(values: Tables, flow_per_pump: float) -> Well:
    if "water_depth" not in values:
        if "static_depth" not in values and "specific_capacity" not in values:
            raise missing("well", "water_depth")
        for name in ("static_depth", "specific_capacity"):
            if name not in values:
                raise missing("well", name)
        drawdown = flow_per_pump / values["specific_capacity"]
        values = values | {"water_depth": tuple(depth + drawdown for depth in values["static_depth"])}
    well = Well(**values)
    if well.casing_diameter and (well.max_bowl_diameter or 0) > well.casing_diameter:
        raise InputError("well.max_bowl_diameter", "this is wider than well.casing_diameter. Correct one of them.")
    return well


def _network(values: Tables, liquid: Liquid, folder: Path | None, notes: list[str]) -> Network:
    if folder is None:
        raise InputError("network.file", "files cannot be read here. Use the command line for a network.")
    for section in ("suction", "discharge", "well", "control_valve"):
        if values.get(section):
            raise InputError(section, "a network takes the place of levels, pipes and wells. Remove one of the two.")
    if liquid.solids and liquid.solids.volume_fraction:
        raise InputError("liquid.solids", "EPANET does not model slurries. Describe the line with levels and pipes.")
    path = folder / values["network"]["file"].replace("\\", "/")
    try:
        text = document.read_text(path, MAX_NETWORK_BYTES, notes)
    except InputError as error:
        raise InputError("network.file", str(error)) from None
    return Network(path, values["network"]["pump"], text, values["network"].get("elevation"))


def _sizing(values: Tables) -> PipeSizing:
    options = values.pop("option", [])
    for number, option in enumerate(options, 1):
        if "size" not in option and "diameter" not in option:
            raise missing("sizing.option", "size", f"sizing.option.{number}")
    return PipeSizing(**values, options=tuple(SizeOption(**option) for option in options))


def _surge(values: Tables, site: Site, liquid: Liquid) -> Surge:
    profile = _rising_rows(values.pop("profile", []), "surge.profile", "distance", "level")
    valve = _rising_rows(values.pop("valve", []), "surge.valve", "time", "opening")
    if "closure_time" in values:
        if valve:
            raise InputError("surge.closure_time", "closure_time and [[surge.valve]] cannot both be given. Keep one.")
        valve = ((values.pop("closure_time"), 0.0),)
    for name in values.keys() & {"max_pressure", "min_pressure"}:
        values[name] = gauge_pressure(values[name], f"surge.{name}", site, liquid)
    if values.get("min_pressure", -MAX_PRESSURE) >= values.get("max_pressure", MAX_PRESSURE):
        raise InputError("surge.min_pressure", "this is not below surge.max_pressure. Correct one of them.")
    if "vessel" in values:
        values["vessel"] = Vessel(**for_liquid("surge.vessel", values["vessel"], liquid))
    return Surge(**values, profile=profile, valve=valve)


def _rising_rows(rows: list[Tables], section: str, x: str, y: str) -> tuple[tuple[float, float], ...]:
    for number, (before, row) in enumerate(itertools.pairwise(rows), 2):
        if row[x] <= before[x]:
            raise InputError(f"{section}.{number}.{x}", "this is not above the row before. List the rows in order.")
    return tuple((row[x], row[y]) for row in rows)


def _check_source(project: Installation, suction: Tables) -> None:
    """Refuse a liquid that has two sources, or that boils in its tank."""
    surface = [name for name in ("level", "pressure") if name in suction]
    if project.well and surface:
        raise InputError(f"suction.{surface[0]}", "a well's water is set by well.water_depth. Remove this key.")
    liquid, absolute = project.liquid, project.site.air_pressure + project.suction.pressure[0]
    if (surface or project.well) and liquid.vapor_pressure > absolute + 1e-6:
        problem = Text(
            "the liquid would boil in its tank: at {temperature:temperature} its vapour pressure is {vapor:pressure}, "
            "and its surface is at {surface:pressure} absolute. Lower liquid.temperature or liquid.vapor_pressure, "
            'or raise suction.pressure; for a closed vessel at its boiling point, write pressure = "saturated".',
            temperature=liquid.temperature,
            vapor=liquid.vapor_pressure,
            surface=absolute,
        )
        raise InputError("suction.pressure" if "pressure" in suction else "liquid.temperature", problem)


def _check_control(project: Installation) -> None:
    pumps = project.pumps
    if pumps.controls_pressure and not pumps.vfd:
        place = "pumps.control" if pumps.control_head is None else "pumps.control_head"
        raise InputError(place, "pressure control needs a drive. Set pumps.vfd = true, or remove this.")
    if pumps.control_head is not None:
        head = float(system_curves(project)[0].head(project.duty.flow, pumps.parallel[0]))
        if pumps.control_head > head * (1 + 1e-9):
            problem = 'this is above the head at the duty, {head:head}. Lower it, or write control = "constant".'
            raise InputError("pumps.control_head", Text(problem, head=head))


def _check_high_points(project: Installation) -> None:
    length = main_length(project)
    for number, (distance, _) in enumerate(project.discharge.high_points, 1):
        if length and distance > (1 + LENGTH_TOLERANCE) * length:
            problem = "this is beyond the discharge pipes, which end at {length:length}. Correct it, or their lengths."
            raise InputError(f"discharge.high_point.{number}.distance", Text(problem, length=length))


def _check_head(project: Installation, described: bool) -> None:
    head = project.duty.head
    if head is None and not (described or project.well or project.network):
        problem = 'this is missing. Give it, as in --head "45 m", or describe the [discharge] side: level and pipes.'
        raise InputError("duty.head", problem)
    if head is not None and (static := highest_static_head(project)) > head * (1 + 1e-9):
        if project.duty.static_head is None and not (project.suction.has_surface or project.well or project.network):
            problem = (
                "from an open tank at the pump's level, the static head of {static:head} is above the total head, "
                "{head:head}. Give suction.level or suction.pressure, or raise duty.head."
            )
            raise InputError("duty.head", Text(problem, static=static, head=head))
        problem = (
            "the static head, {static:head}, is above the total head, {head:head}, which includes it. "
            "Raise duty.head or lower duty.static_head."
        )
        place = "duty.head" if project.duty.static_head is None else "duty.static_head"
        raise InputError(place, Text(problem, static=static, head=head))
