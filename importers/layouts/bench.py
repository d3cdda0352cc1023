"""A test bench's readings, reduced to head, shaft power and efficiency at rated speed."""

import dataclasses
import math
import re
from collections.abc import Sequence

import numpy as np

from ...catalog.table import TEXT_COLUMNS
from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.units import TEST_WATER_DENSITY, G, find_unit
from ..drafts.draft import Draft, Field
from ..drafts.measures import Measures
from ..drafts.titles import Titles
from ..grids.grid import Grid
from ..job import Job
from ..words.headers import Header, Match
from ..words.vocabulary import DIMENSIONS
from .bench_columns import as_on_a_bench
from .blocks import Block
from .claims import best_of
from .columns import Column

ATMOSPHERE = 101325.0
_KEPT = (*TEXT_COLUMNS, "diameter", "stages")
_DIFFERENTIAL = re.compile(r"(?i)diff\w*\.?[ _]press|pressure[ _]rise|^(d|δ|delta ?)p\b")
_GEOMETRY = ("suction", "discharge", "suction_gauge_height", "discharge_gauge_height", "gauge_height_difference")


def total_head(pressure_rise: Floats, density: Floats, velocities: tuple[Floats, Floats], gauge_rise: Floats) -> Floats:
    """H = (p₂ − p₁)/(ρg) + (V₂² − V₁²)/(2g) + (z₂ − z₁), in SI, from the suction gauge (1) to the discharge gauge (2).

    >>> round(float(total_head(196_133, 1000, (1.0, 3.0), 0.5)), 3)
    20.908
    """
    return pressure_rise / (density * G) + (velocities[1] ** 2 - velocities[0] ** 2) / (2 * G) + gauge_rise


def read_bench(block: Block, job: Job) -> list[Draft]:
    columns = as_on_a_bench(block.columns, job)
    return [_Bench(columns, body, titles, job).reduced() for titles, body in block.sections]


class _Bench:
    def __init__(self, columns: Sequence[Column], body: Grid, titles: Titles, job: Job) -> None:
        self.columns, self.body, self.job = columns, body, job
        self.draft = Draft.of(body, {}, {}, titles)
        self.measures = Measures(self.draft, job)
        self.used: set[int] = set()

    def field(self, name: str) -> Field | None:
        rivals = [column for column in self.columns if column.name == name]
        if not rivals:
            return None
        # Of one reading in several units the first is the raw one, and the conversions are not always right.
        best = best_of(rivals if name == "flow" else rivals[:1], self.body, self.job, self.used)
        self.used.add(best.index)
        return Field(best.text, best.label.header, self.body.cells[:, best.index])

    def get(self, name: str) -> Floats | None:
        """A column in SI, or a setting or a title, for every row. What is written once holds for all."""
        if field := self.field(name):
            values = self.measures(name, field)
            known = values[~np.isnan(values)]
            if len(known):
                return np.full(len(values), known[0]) if len(known) == 1 and name != "flow" else values
        text = self.job.settings.get(name) or self.draft.titles.facts.get(name)
        return np.full(len(self.body), self.measures.constant(name, text)) if text else None

    def warn(self, code: str, message: str) -> None:
        self.job.log.warn(self.body.place, code, message)

    def reduced(self) -> Draft:
        """With n = rated speed / test speed: Q × n, H × n², P × n³ on cold water, and the same efficiency."""
        self.job.log.layout(self.body.place, "bench readings")
        flow = self.get("flow")
        if flow is None:
            raise InputError(self.body.place, "the column of flow is empty. Fill it.")
        with np.errstate(all="ignore"):
            density = self.density()
            head = self.head(flow, density)
            tested, rated = self.speeds()
            power = self.shaft_power(tested)
            ratio = 1.0 if tested is None or rated is None else rated / tested
            values = {"flow": flow * ratio, "head": head * ratio**2}
            if power is not None:
                values["efficiency"] = np.where(flow > 0, 100 * density * G * flow * head / power, np.nan)
                values["power"] = power * ratio**3 * TEST_WATER_DENSITY / density
            elif (stated := self.get("efficiency")) is not None:
                values["efficiency"] = stated * (100 if np.nanmax(stated) <= 1.5 else 1)
            if (npshr := self.get("npshr")) is not None:
                values["npshr"] = npshr * ratio**2
        if rated is not None:
            values["speed"] = np.full(len(flow), rated)
        fields = {name: field for name in _KEPT if (field := self.field(name))}
        fields |= {name: _computed(name, column) for name, column in values.items()}
        for column in self.columns:
            if column.index not in self.used and column.text:
                self.job.log.column(self.body.place, column.text, None)
                if column.name is None:
                    cure = f'To name it, give --set "column.{column.text}=NAME".'
                    self.warn("unknown-column", f'the column "{column.text}" is ignored: it is not understood. {cure}')
        return dataclasses.replace(self.draft, fields=fields, ditto=True, on_water=True)

    def density(self) -> Floats:
        density = self.get("density")
        if density is None and (gravity := self.get("specific_gravity")) is not None:
            density = 1000 * gravity
        if density is None:
            self.job.log.note(
                self.body.place, "The test liquid is taken to be water at 20 °C. If not, give --set density."
            )
            return np.full(len(self.body), TEST_WATER_DENSITY)
        self.require_positive("density", density)
        return density

    def require_positive(self, name: str, values: Floats) -> None:
        if (bad := values <= 0).any():
            raise InputError(self.body.at(int(bad.argmax())), f"the {name} must be above zero. Correct it.")

    def head(self, flow: Floats, density: Floats) -> Floats:
        geometry = {name: values for name in _GEOMETRY if (values := self.get(name)) is not None}
        gauged = any(column.name == "discharge_pressure" for column in self.columns)
        across = any(column.name == "head" and _DIFFERENTIAL.search(column.text) for column in self.columns)
        stated = self.get("head") if not (geometry and gauged) else None
        if stated is not None and across and not gauged:
            rise = stated * TEST_WATER_DENSITY * G
        elif stated is not None:
            if gauged:
                self.job.log.note(
                    self.body.place, "No bores or gauge heights are given, so the file's own head is used."
                )
            return stated
        else:
            rise = self.gauge("discharge_pressure", density) - self.suction(flow, density)
        zero = np.zeros(len(flow))
        velocities = zero, zero
        if "suction" in geometry and "discharge" in geometry:
            for name in ("suction", "discharge"):
                self.require_positive(f"{name} bore", geometry[name])
            velocities = (
                flow / (math.pi / 4 * geometry["suction"] ** 2),
                flow / (math.pi / 4 * geometry["discharge"] ** 2),
            )
        else:
            self.warn("no-bores", 'the bores are taken as equal. Give --set "suction=100 mm" --set "discharge=80 mm".')
        if not geometry.keys() & _GEOMETRY[2:]:
            self.warn("no-gauge-heights", 'the gauges are taken as level. Give --set "gauge_height_difference=0.3 m".')
        apart = geometry.get("discharge_gauge_height", zero) - geometry.get("suction_gauge_height", zero)
        return total_head(rise, density, velocities, geometry.get("gauge_height_difference", apart))

    def suction(self, flow: Floats, density: Floats) -> Floats:
        names = {column.name for column in self.columns}
        if "suction_pressure" in names:
            pressure = self.gauge("suction_pressure", density)
            self.question_positive(flow, pressure)
            return pressure
        if "suction_vacuum" in names:
            vacuum = self.gauge("suction_vacuum", density)
            return vacuum if np.nanmax(vacuum) <= -np.nanmin(vacuum) else -vacuum
        self.warn(
            "no-suction-gauge", "there is no suction pressure, so it is taken as zero, as for a pump in an open tank."
        )
        return np.zeros(len(self.body))

    def question_positive(self, flow: Floats, pressure: Floats) -> None:
        """Suction pressure falls as flow rises. Readings that rise instead are a vacuum gauge's, without their sign."""
        field, known = self.field("suction_pressure"), np.isfinite(flow + pressure)
        if field is None or field.header.match == Match.SET or field.header.absolute or not known.any():
            return
        readings = pressure[known][np.argsort(flow[known])]
        if readings.min() < 0 or readings.max() > ATMOSPHERE * 1.1:
            return
        cure = f'--set "column.{field.text}='
        if readings[-1] - readings[0] > max(1000.0, 0.5 * np.ptp(readings)):
            raise InputError(
                f'{self.body.place}, column "{field.text}"',
                f'the readings rise with flow, as a vacuum does. If they are one, give {cure}suction_vacuum". '
                f'If they are above the atmosphere, give {cure}suction_pressure".',
            )
        absolute = f'{cure}{field.header.spelling} abs"'
        note = f'"{field.text}" is read as above the atmosphere. If it is a vacuum, give {cure}suction_vacuum"'
        is_metric = field.header.spelling.casefold() in ("bar", "kpa", "pa", "psi")
        self.job.log.note(self.body.place, f"{note}; if absolute, {absolute}." if is_metric else f"{note}.")

    def gauge(self, name: str, density: Floats) -> Floats:
        """Pressure above the atmosphere's. A reading in metres or feet is a column of the test liquid."""
        field, pressure = self.field(name), self.get(name)
        if field is None or pressure is None:
            raise InputError(
                self.body.place, f'it has no readings of {name}. Fill them in, or give --set "column.HEADER={name}".'
            )
        if field.header.unit and field.header.unit.dimension == "length":
            pressure = pressure * density / TEST_WATER_DENSITY
        if field.header.absolute:
            barometer = self.get("barometer")
            if barometer is None:
                self.job.log.note(
                    self.body.place, "The barometer is taken at 101.325 kPa. If not, give --set barometer."
                )
            pressure = pressure - (ATMOSPHERE if barometer is None else barometer)
        return pressure

    def speeds(self) -> tuple[Floats | None, float | None]:
        """The speed of each reading, and the rated speed. A column of speeds is the measured one."""
        columns = [column.name for column in self.columns]
        text = self.job.settings.get("speed") or self.draft.titles.facts.get("speed")
        rated = self.measures.constant("speed", text) if text else None
        tested = self.get("test_speed")
        if "speed" in columns and (column := self.get("speed")) is not None:
            if tested is None:
                tested = column
            elif rated is None:
                rated = float(np.nanmedian(column))
        if tested is None:
            if rated is not None:
                self.job.log.note(
                    self.body.place, "The readings are taken to be at rated speed. If not, give --set test_speed."
                )
            return None if rated is None else np.full(len(self.body), rated), rated
        self.require_positive("speed", tested)
        if rated is None:
            rated = float(np.rint(np.nanmedian(tested)))
            self.job.log.note(
                self.body.place, f"No rated speed is set, so the readings are reduced to {rated:.0f} rpm."
            )
        return tested, rated

    def shaft_power(self, speed: Floats | None) -> Floats | None:
        names = {column.name for column in self.columns}
        measured = bool(names & {"speed", "test_speed"}) or bool(self.job.settings.get("test_speed"))
        if "power" in names and not ("torque" in names and measured):
            return self.get("power")
        if (torque := self.get("torque")) is not None:
            if speed is None:
                raise InputError(self.body.place, 'torque gives power only with a speed. Give --set "speed=2900 rpm".')
            return torque * speed * math.pi / 30
        electrical = (
            self.get("input_power") if "input_power" in names else self.get("motor") if "motor" in names else None
        )
        if electrical is None:
            return None
        motor = self.get("motor_efficiency")
        if motor is None:
            self.warn(
                "electrical-power",
                'electrical input is not shaft power, so it gives no efficiency. Give --set "motor_efficiency=90 %".',
            )
            return None
        motor = np.where(motor > 1, motor / 100, motor)
        self.require_positive("motor's efficiency", motor)
        return electrical * motor


def _computed(name: str, values: Floats) -> Field:
    spelling = {"flow": "m3/s", "head": "m", "npshr": "m", "power": "W", "efficiency": "%", "speed": "rpm"}[name]
    cells = np.array([value if math.isfinite(value) else "" for value in values.tolist()], dtype=object)
    return Field(f"(reduced {name})", Header(name, find_unit(spelling, *DIMENSIONS[name]), spelling, Match.SET), cells)
