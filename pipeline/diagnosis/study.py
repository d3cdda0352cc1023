"""The steps of a diagnosis, in order."""

import dataclasses
from collections.abc import Iterator, Sequence

import numpy as np

from ...catalog.store.search import CatalogSearch
from ...core.arrays import Bools
from ...core.errors import InputError
from ...core.results import known
from ...core.text import Text
from ...hydraulics.installed_pump import GaugeReading, InstalledPump
from ...hydraulics.summary import duty_of
from ...project.project import Project
from .findings import Examination, findings, unchecked
from .measurements import readings_of
from .reduction import Reduced, reduce, with_inferred_flows
from .remedies import Baseline, remedies, with_static_head
from .results import Diagnosis, FieldReading, FlowSource, MeasuredSystem, Remedies
from .sound_pump import SoundPump, sound_pump
from .system_fit import fit_system

MIN_TRUSTED_SHARE = 0.8
"""Of the hours. With more of them in doubt, the instruments of the other readings are in doubt too."""


@np.errstate(all="ignore")
def diagnose(project: Project, store: CatalogSearch) -> Diagnosis:
    installed = _installed(project)
    sound, warnings, remarks = sound_pump(project, installed, store), list(project.notes), list[str]()
    rows, log = list(installed.readings), None
    places = [f"installed.reading.{number}" for number in range(1, len(rows) + 1)]
    if installed.log:
        from .logged_loads import logged_readings

        logged, log = logged_readings(sound, installed.log, warnings)
        if any(row.hours for row in rows):
            warnings.append(Text("The log gives the hours of the year, so those of the readings are not used."))
        rows = [*(dataclasses.replace(row, hours=0.0) for row in rows), *logged]
        places += ["installed.log"] * len(logged)

    reduced = reduce(sound, with_inferred_flows(sound, readings_of(sound, rows, places, warnings)))
    sources = [_flow_source(row, reduced, at) for at, row in enumerate(rows)]
    readings = tuple(_reading(Examination(sound, reduced, at, sources)) for at in range(len(rows)))
    trusted = ~_shows(readings, "contradiction")
    not_checked: list[str] = [*unchecked(reduced, sources)]
    system = fit_system(reduced, trusted, not_checked)
    now = _baseline(sound, reduced, readings, system, warnings, remarks)
    codes = {finding.code for reading in readings if reading.hours for finding in reading.findings}
    options, replacements = remedies(now, codes, store, remarks) if now else (Remedies(), ())
    if now and project.cost is None:
        warnings.append(Text("cost.energy_price is not given, so the savings are in kWh alone."))
    return Diagnosis(
        duty=duty_of(project, sound.evaluation.curves),
        name=sound.pump.name,
        origin=sound.pump.origin,
        readings=readings,
        system=system,
        energy_kwh_per_year=now.energy(now.power) if now else None,
        options=options,
        replacements=replacements,
        log=log,
        remarks=tuple(remarks),
        unchecked=tuple(not_checked),
        estimates=tuple(_estimates(sound, reduced, sources)),
        warnings=tuple(warnings),
        pump=sound.pump,
        project=project,
    )


def _installed(project: Project) -> InstalledPump:
    installed = project.installed
    if installed is None:
        raise InputError("installed", "this is missing. Describe the pump under [installed], with its readings.")
    if not installed.readings and not installed.log:
        raise InputError("installed.reading", "there is none. Give a reading of the gauges, or a logger's file.")
    if project.well:
        cure = "Remove [well]. Give duty.head and each reading's head, with the lift and the column's loss in them."
        raise InputError("well", f"gauges at a well head do not show the pump's head. {cure}")
    if project.pumps.parallel[1] * project.pumps.series[1] > 1:
        place = "pumps.parallel" if project.pumps.parallel[1] > 1 else "pumps.series"
        raise InputError(place, "one pump is diagnosed at a time. Remove this, and give its own share as the duty.")
    return installed


def _flow_source(row: GaugeReading, reduced: Reduced, at: int) -> FlowSource:
    if row.flow is not None:
        return "meter"
    if row.head is None and row.discharge_pressure is None:
        return "power"
    by_power = np.isfinite(reduced.value.power_fraction[at])
    return "head and power" if by_power else "head"


def _reading(reading: Examination) -> FieldReading:
    readings, (least, flow, most) = reading.reduced.readings, reading.flows

    def pair(name: str, given: bool = True) -> tuple[float | None, float | None]:
        return (known(reading.value(name)), known(reading.error(name))) if given else (None, None)

    metered = reading.source == "meter"
    return FieldReading(
        known(flow),
        reading.source,
        known(least),
        known(most),
        *pair("head"),
        *pair("efficiency"),
        known(reading.value("bep_fraction")),
        *pair("head_fraction", metered),
        *pair("efficiency_fraction", metered),
        input_power_w=known(readings.shown.input_power[reading.at]),
        shaft_power_w=known(reading.value("shaft_power")),
        motor_load=known(reading.value("motor_load")),
        speed_rpm=known(reading.value("turndown") * (reading.sound.pump.speed_rpm or np.nan)),
        npsha_m=known(reading.value("npsha")),
        npshr_m=known(reading.value("npshr")),
        hours=float(readings.hours[reading.at]),
        findings=findings(reading),
    )


def _shows(readings: Sequence[FieldReading], code: str) -> Bools:
    return np.array([any(finding.code == code for finding in reading.findings) for reading in readings])


def _baseline(
    sound: SoundPump,
    reduced: Reduced,
    readings: Sequence[FieldReading],
    system: MeasuredSystem | None,
    warnings: list[str],
    remarks: list[str],
) -> Baseline | None:
    """The readings that savings can rest on, if they hold most of the hours."""
    shown, hours = reduced.readings.shown, reduced.readings.hours
    powered = ~np.isnan(np.fmax(shown.input_power, reduced.value.sound_input))
    counts = (hours > 0) & (shown.flow > 0) & powered & ~_shows(readings, "contradiction")
    if not counts.any() or hours[counts].sum() < MIN_TRUSTED_SHARE * hours.sum():
        remarks.append(
            Text("No saving is worked out: it takes readings that agree, with their hours, a flow and a power.")
        )
        return None
    confirmed = np.array([reading.head_fraction is not None for reading in readings]) & ~_shows(readings, "low_head")
    if sound.impeller_assumed and not confirmed[counts].all():
        remarks.append(Text("No saving is worked out until installed.diameter says which impeller it has."))
        return None
    if left_out := hours[~counts].sum():
        warnings.append(Text("The savings leave out {hours:.0f} hours a year of doubtful readings.", hours=left_out))
    project = with_static_head(sound.project, shown.flow[counts], system, warnings)
    return Baseline(sound, reduced.take(counts), _shows(readings, "throttled")[counts], project)


def _estimates(sound: SoundPump, reduced: Reduced, sources: Sequence[FlowSource]) -> Iterator[str]:
    installed, shown = sound.installed, reduced.readings.shown
    if installed.model:
        yield from sound.pump.estimates
    else:
        yield Text("The curves are modelled from the nameplate, so all that is compared with them is an estimate.")
    if installed.model and installed.diameter is None and sound.pump.diameter_m:
        yield Text("installed.diameter is not given, so it is taken to have the largest impeller.")
    if set(sources) != {"meter"}:
        yield Text("A flow without a meter is estimated from the curve, and holds only if the pump is not worn.")
    if np.isnan(shown.turndown).any():
        yield Text("A speed that was not measured is estimated from the flow and the head.")
    if np.isnan(shown.input_power).any():
        yield Text("A power that was not measured is estimated from the curve.")
    if installed.motor_efficiency is None:
        yield Text("The motor's efficiency is estimated as that of a typical one.")
    if sound.project.pumps.vfd:
        yield Text("The drive's efficiency is estimated as that of a typical one.")
