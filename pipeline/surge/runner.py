"""The surge events of a line, checked against its limits, and the smallest air vessel that keeps within those."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.results import known
from ...core.text import Text
from ...core.units import G
from ...hydraulics.studies import Surge, Vessel
from ...hydraulics.system.pressure_warnings import is_warm_plastic
from ...project.project import Project
from .events import Event, air_vessel, simulate_event, throttle
from .results import EnvelopePoint, SurgeRun, VesselSize
from .station import AIR_EXPONENT
from .steady_state import Route, SteadyState

DEFAULT_VACUUM_FRACTION = 0.5
"""Without surge.min_pressure, a vessel lets the pressure fall this fraction of the way from the air's to boiling."""
_VOLUME_RANGE = (1 / 64, 1024)
"""The air volumes that are tried, as multiples of what flows in the time that a wave takes to cross the main."""


class EventRunner:
    """Runs each event on a line's steady states, and checks its pressures."""

    def __init__(self, project: Project, settings: Surge, route: Route, states: list[SteadyState]) -> None:
        self.project, self.settings, self.route, self.states = project, settings, route, states
        self.specific_weight = project.liquid.density * G
        self.allowed: Floats = np.fmin(route.rating, np.nan if settings.max_pressure is None else settings.max_pressure)
        self.events: list[Event] = ["pump_trip"] if any(state.station.shut_off for state in states) else []
        if settings.valve:
            self.events.append("valve_closure")
        if not self.events:
            raise InputError("surge.closure_time", "this line flows by gravity, so only a valve makes surge. Give it.")

    def run(self, event: Event, volume: float | None = None) -> SurgeRun:
        settings, level, points = self.settings, self.route.level, self.route.points
        vessel = settings.vessel or Vessel()
        transients = tuple(
            simulate_event(event, state, settings, air_vessel(self.project, state, vessel, volume) if volume else None)
            for state in self.states
            if state.station.shut_off or event == "valve_closure"
        )
        highest = np.max([each.highest for each in transients], axis=0)
        lowest = np.min([each.lowest for each in transients], axis=0)
        max_gauge, min_gauge = (highest - level) * self.specific_weight, (lowest - level) * self.specific_weight
        intact = (np.max([each.highest_intact for each in transients], axis=0) - level) * self.specific_weight
        parted = min((each.parted for each in transients if each.parted), default=None)
        needs_derating = any(is_warm_plastic(self.project, pipe) for pipe in self.route.pipes)
        unknown = parted is not None or np.isnan(self.allowed).any() or needs_derating
        too_low = settings.min_pressure is not None and min_gauge.min() < settings.min_pressure - 1
        columns = (
            points,
            level,
            transients[0].steady,
            highest,
            lowest,
            self.states[0].main.parting,
            max_gauge,
            min_gauge,
        )
        pairs = zip(np.column_stack(columns).tolist(), self.allowed.tolist(), strict=True)
        rows: list[list[Any]] = [[*row, known(limit)] for row, limit in pairs]
        return SurgeRun(
            event=event,
            with_vessel=volume is not None,
            max_head_m=float(highest.max()),
            min_head_m=float(lowest.min()),
            max_pressure_pa=float(max_gauge.max()),
            max_pressure_distance_m=float(points[max_gauge.argmax()]),
            min_pressure_pa=float(min_gauge.min()),
            min_pressure_distance_m=float(points[min_gauge.argmin()]),
            high_pressure="fail" if (intact > self.allowed + 1).any() else "unknown" if unknown else "pass",
            low_pressure="fail" if parted or too_low else "pass",
            separation_time_s=parted[0] if parted else None,
            separation_distance_m=parted[1] if parted else None,
            envelope=tuple(EnvelopePoint(*row) for row in rows),
            transients=transients,
        )

    def minimum_air_volume(self, notes: list[str]) -> float | None:
        """The least air, to 1 %, that keeps a pump trip within the limits. A vessel does little for a far valve."""
        if "pump_trip" not in self.events:
            problem = "a vessel is sized for a pump trip, and none can occur. Give it."
            raise InputError("surge.vessel.air_volume", problem)
        floor = self.settings.min_pressure
        if floor is None:
            floor = DEFAULT_VACUUM_FRACTION * (self.project.liquid.vapor_pressure - self.project.site.air_pressure)
            notes.append(
                Text("The vessel is sized for at least {floor:pressure} gauge. Set surge.min_pressure.", floor=floor)
            )

        if np.isnan(self.allowed).all():
            notes.append(Text("With no rating or surge.max_pressure, the vessel is sized for low pressure only."))

        def suffices(volume: float | None) -> bool:
            trip = self.run("pump_trip", volume)
            return trip.passes and trip.min_pressure_pa >= floor - 1

        if suffices(None):
            notes.append(Text("A pump trip stays within the limits without an air vessel."))
            return None
        swept = self.states[0].station.flow * float(self.states[0].main.travel[-1])
        small, large = _VOLUME_RANGE[0] * swept, swept
        while not suffices(large):
            small, large = large, 4 * large
            if large > _VOLUME_RANGE[1] * swept:
                notes.append(
                    Text(
                        "No air vessel keeps a pump trip within the limits. Ease them, lower "
                        "surge.vessel.outflow_loss, or protect the high points in another way."
                    )
                )
                return None
        while large > 1.01 * small:
            middle = math.sqrt(small * large)
            small, large = (small, middle) if suffices(middle) else (middle, large)
        return large

    def vessel_size(self, volume: float, runs: list[SurgeRun]) -> VesselSize:
        vessel = self.settings.vessel or Vessel()
        airs = [air for each in runs for transient in each.transients for air in transient.air]
        total = volume * (max(airs) / volume) ** AIR_EXPONENT
        losses = throttle(self.project, self.states[0], vessel)
        return VesselSize(vessel.air_volume is None, volume, min(airs), max(airs), total, *losses)

    def scope_warnings(self) -> Iterator[str]:
        """What the study leaves out."""
        project = self.project
        if np.isnan(self.allowed).any():
            yield Text("The highest pressure is not judged where a pipe has no rating.")
        if project.well or sum(pipe.length for pipe in project.suction.pipes) > 0.1 * self.route.points[-1]:
            yield Text("Waves in the suction pipes and in a well's column are not modelled, and are not small here.")
        yield Text(
            "Not modelled: column separation, reverse rotation, a check valve that slams, air valves and unsteady "
            "friction. The pump's curves are taken as parabolas."
        )
