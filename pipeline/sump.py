"""The intake: submergence, the bay, the wet well's volume and the straight run before the pump."""

import dataclasses
import math
from collections.abc import Iterator

from ..catalog.correlations import froude, submergence
from ..core.arguments import public
from ..core.results import HIDDEN, Result
from ..core.text import Text
from ..hydraulics.studies import Sump
from ..project.project import Project
from ..selector.describing.plot_data import attribute, most_flow
from ..selector.results import Pump
from .preconditions import operating_point, pump_warnings

BELL_VELOCITY, MAX_BELL_VELOCITY, MAX_BAY_VELOCITY = 1.7, 2.7, 0.3
"""In m/s: what a bell is sized for, and the velocities in the bell and the bay above which the study warns."""
STRAIGHT_RUN = 5.0
"""The straight pipe that evens out the flow before the pump, in bores."""

# The bay's proportions for clear water, in bell diameters.
DEPTH, WIDTH, FLOOR_GAP, END_WALL, LENGTH = 4.0, 2.5, 0.6, 1.5, 8.0


@dataclasses.dataclass(frozen=True)
class SumpStudy(Result):
    """What `sump` returns: the sizes of one pump's bay, at the most that one pump draws.

    `wet_well_volume_m3` is for all pumps. Figures are in SI, as their names say, and None is not known.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/sump.toml")
    >>> round(pumpsel.sump(project).bell_velocity_m_s, 2)  # 300 m³/h through a bell of 300 mm
    1.18
    """

    pump: str | None
    parallel: int
    flow_m3_s: float
    bell_diameter_m: float
    bell_velocity_m_s: float
    froude: float
    submergence_m: float
    """The least depth of the bell's mouth that keeps strong vortices away, or the maker's minimum if that is more."""
    water_depth_m: float
    bay_width_m: float
    floor_clearance_m: float
    end_wall_distance_m: float
    bay_length_m: float
    bay_velocity_m_s: float
    starts_per_hour: float
    wet_well_volume_m3: float
    straight_run_m: float | None
    warnings: tuple[str, ...]
    project: Project = dataclasses.field(metadata=HIDDEN, repr=False)


def cycle_volume(flow: float, starts_per_hour: float) -> float:
    """The volume between a pump's start and stop levels, in m³.

    A cycle takes V/q + V/(Q − q), which is shortest when the inflow q is half of the pump's Q. So V = Q·T/4.

    >>> cycle_volume(0.1, 10)
    9.0
    """
    return flow * 3600 / starts_per_hour / 4


@public
def sump(project: Project, pump: Pump | None = None) -> SumpStudy:
    """The intake of a `project`, in SI.

    It is sized for a `pump` from `select` or `check`, or without one for an equal share of the duty flow.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/sump.toml")
    >>> round(pumpsel.sump(project).flow_m3_s * 3600)  # 600 m³/h between two pumps
    300
    """
    settings = project.sump or Sump()
    count = pump.parallel if pump else project.pumps.parallel[0]
    flow = max(operating_point(pump)[0] / count, most_flow(pump)[0]) if pump else project.duty.flow / count
    bell = settings.bell_diameter or math.sqrt(4 * flow / (math.pi * BELL_VELOCITY))
    cover = max(submergence(flow, bell), (pump and attribute(pump, "submergence")) or 0.0)
    depth = max(DEPTH * bell, cover + FLOOR_GAP * bell)
    bore = _suction_bore(project, pump)
    study = SumpStudy(
        pump=pump.name if pump else None,
        parallel=count,
        flow_m3_s=flow,
        bell_diameter_m=bell,
        bell_velocity_m_s=flow / (math.pi / 4 * bell**2),
        froude=froude(flow, bell),
        submergence_m=cover,
        water_depth_m=depth,
        bay_width_m=WIDTH * bell,
        floor_clearance_m=FLOOR_GAP * bell,
        end_wall_distance_m=END_WALL * bell,
        bay_length_m=LENGTH * bell,
        bay_velocity_m_s=flow / (WIDTH * bell * depth),
        starts_per_hour=settings.starts_per_hour,
        wet_well_volume_m3=count * cycle_volume(flow, settings.starts_per_hour),
        straight_run_m=STRAIGHT_RUN * bore if bore else None,
        warnings=(),
        project=project,
    )
    return dataclasses.replace(
        study,
        warnings=(
            *pump_warnings(pump),
            *_run_out_warning(pump),
            *_bay_warnings(study, settings),
            *_suction_pipe_warnings(study),
        ),
    )


def _run_out_warning(pump: Pump | None) -> Iterator[str]:
    if pump and most_flow(pump)[1]:
        yield Text("The pump can run past the end of its curve, and then draws more than the flow used here.")


def _suction_bore(project: Project, pump: Pump | None) -> float | None:
    if project.well:
        return None
    if project.suction.pipes:
        return project.suction.pipes[-1].diameter
    return attribute(pump, "suction") if pump else None


def _bay_warnings(study: SumpStudy, settings: Sump) -> Iterator[str]:
    project = study.project
    if study.pump is None:
        yield Text("No pump is chosen, so this is for the duty flow. A pump running alone or at a low head draws more.")
    if settings.bell_diameter is None:
        template = "The bell is sized for {velocity:velocity}. For a maker's bell, give sump.bell_diameter."
        yield Text(template, velocity=BELL_VELOCITY)
    if study.bell_velocity_m_s > MAX_BELL_VELOCITY:
        yield Text("The velocity at the bell is above {most:velocity}. Use a larger bell.", most=MAX_BELL_VELOCITY)
    if study.bay_velocity_m_s > MAX_BAY_VELOCITY:
        yield Text("The velocity in the bay is above {most:velocity}. Deepen or widen it.", most=MAX_BAY_VELOCITY)
    if project.liquid.solids:
        yield Text("These proportions are for clear liquid. Solids will settle on a flat floor.")
    if project.well and (cover := project.well.column_length - project.well.water_depth[1]) < study.submergence_m:
        yield Text("The bowls have only {cover:length} of water over them. Lengthen well.column_length.", cover=cover)
    yield Text("Submergence against vortices does not stand in for the check of NPSH.")


def _suction_pipe_warnings(study: SumpStudy) -> Iterator[str]:
    pipes = study.project.suction.pipes
    if not pipes or study.straight_run_m is None:
        return
    inlet_flow = study.flow_m3_s * (1 if pipes[0].per_pump else study.parallel)
    if (without_bell := submergence(inlet_flow, pipes[0].diameter)) > study.submergence_m:
        yield Text(
            "Without that bell, the suction pipe's inlet needs {depth:length} of submergence.", depth=without_bell
        )
    last = next((pipe for pipe in reversed(pipes) if pipe.length), None)
    if last and last.length < STRAIGHT_RUN * last.diameter:
        template = "The last suction pipe is {length:length} long, less than {count:g} times its bore."
        yield Text(template, length=last.length, count=STRAIGHT_RUN)
