"""What a requisition says: the duty, the rules that an offer must meet, and the items that a vendor fills in."""

import dataclasses
from collections.abc import Iterator

from ...catalog.records import NUMBER_COLUMNS
from ...core.text import Text
from ...hydraulics.summary import Duty
from ...project.project import Project
from ...selector.offers import rated_point
from ...selector.operation.states import FAST_NQ, PREFERRED, PREFERRED_FAST
from ..layout import Paragraph, Row, facts, optional, quantity
from .outline import Outline, Section
from .specification import project_groups


@dataclasses.dataclass(frozen=True)
class Item:
    """A row for the vendor. `key` is what the importer knows it by, and `required` is text or a figure in SI."""

    key: str
    label: str
    required: str | float | None = None
    unit: str = ""
    """Where it has no `kind`."""

    @property
    def kind(self) -> str | None:
        """Its kind in `core.display.KINDS`."""
        name = self.key.partition(".")[0]
        return NUMBER_COLUMNS.get({"max_diameter": "diameter", "max_head": "head"}.get(name, name))


def requisition_outline(project: Project, duty: Duty) -> Outline:
    groups = [*project_groups(project, duty), Section(Text("Pumps"), [facts(_pumps(project))])]
    if project.well:
        groups.append(Section(Text("Well"), [facts(_well(project))]))
    rules = Section(Text("Rules that an offer must meet"), [Paragraph(rule, "item") for rule in _rules(project)])
    how = Text(
        "Fill in the shaded cells, one column for each pump that you offer, and return this workbook. Leave a cell "
        "empty if you do not know it. A figure may have its own unit, as in 150 psi."
    )
    return Outline(
        project=project,
        kind=Text("Request for quotation"),
        title=Text("Pump requisition"),
        subtitle=how,
        verdict=None,
        figures=None,
        groups=groups,
        chart=None,
        warnings=(),
        sections=[rules],
        curves=(),
    )


def _pumps(project: Project) -> Iterator[Row]:
    parallel, series = project.pumps.parallel[0], project.pumps.series[0]
    yield Text("Quantity"), quantity(parallel * series, "d")
    yield Text("Running in parallel"), quantity(parallel, "d") if parallel > 1 else None
    yield Text("In series"), quantity(series, "d") if series > 1 else None
    yield Text("Drive"), Text("variable speed") if project.pumps.vfd else None


def _well(project: Project) -> Iterator[Row]:
    assert project.well is not None
    yield Text("Deepest water"), quantity(project.well.water_depth[1], "length")
    yield Text("Column length"), quantity(project.well.column_length, "length")
    yield Text("Casing bore"), optional(project.well.casing_diameter, "diameter")


def _rules(project: Project) -> Iterator[Text]:
    limits = project.limits
    yield Text(
        "The pump gives at least the rated head at the rated flow, and runs at no more than {most:percent} of that "
        "flow on the system.",
        most=limits.max_flow_ratio,
    )
    low, high = limits.por or PREFERRED
    yield Text("It runs at {low:percent} to {high:percent} of its best-efficiency flow.", low=low, high=high)
    if limits.por is None:
        template = "Above a specific speed nq of {nq:.0f}, that range starts at {low:percent}."
        yield Text(template, nq=FAST_NQ, low=PREFERRED_FAST[0])
    yield Text(
        "NPSHa is at least {ratio:g} times NPSHr, and at least {margin:head} above it.",
        ratio=limits.npsh_ratio,
        margin=limits.npsh_margin,
    )
    yield Text(
        "The motor, derated for the site, gives {ratio:percent} of the operating power.", ratio=limits.motor_ratio
    )
    yield Text("The motor covers the greatest power in that range of flows.")
    yield Text("The shut-off head is above the static head, and the casing holds it on top of the suction pressure.")
    if project.well:
        yield Text("Add the loss in your column or riser to the rated head, unless the duty's head includes it.")


def items(project: Project) -> dict[str, list[Item]]:
    """The vendor's rows, by group."""
    groups = {Text("Offer"): _terms(), Text("Pump"): list(_pump(project))}
    return dict(groups) | _points(project)


def _terms() -> list[Item]:
    return [
        Item("vendor", Text("Vendor")),
        Item("price", Text("Price of one pump"), Text("with its motor")),
        Item("delivery", Text("Delivery"), unit=Text("weeks")),
        Item("deviations", Text("Deviations")),
    ]


def _pump(project: Project) -> Iterator[Item]:
    well, solids = project.well, project.liquid.solids
    yield Item("manufacturer", Text("Manufacturer"))
    yield Item("model", Text("Model"))
    yield Item("type", Text("Type"), Text("submersible or vertical turbine") if well else None)
    yield Item("material", Text("Wetted material"))
    yield Item("speed", Text("Speed of the curve"))
    yield Item("diameter", Text("Impeller offered"))
    yield Item("stages", Text("Stages"))
    yield Item("motor", Text("Motor rating"))
    yield Item("suction", Text("Suction nozzle"))
    yield Item("discharge", Text("Discharge nozzle"))
    yield Item("max_pressure", Text("Casing rating"))
    yield Item("max_temperature", Text("Highest temperature"), _at_least(project.liquid.temperature, "temperature"))
    yield Item("max_solid", Text("Free passage"), _at_least(solids.size if solids else None, "size"))
    if well:
        room = optional(well.max_bowl_diameter or well.casing_diameter, "diameter")
        fits = room and Text("at most {limit}", limit=room)
        yield Item("bowl_diameter", Text("Outside diameter of the pump"), fits)
        yield Item("motor_diameter", Text("Diameter of a submersible motor"), fits)
        yield Item("submergence", Text("Least submergence"))
        yield Item("thrust_factor", Text("Thrust factor"))
        yield Item("rotor_weight", Text("Rotor weight of one stage"))


def _at_least(value: float | None, kind: str) -> Text | None:
    return None if value is None else Text("at least {limit}", limit=quantity(value, kind))


def _points(project: Project) -> dict[str, list[Item]]:
    """Six points of one pump's curve, on cold water. They span the range in which the checks need it."""
    rated = rated_point(project)

    def point(name: str, flow: str | float | None, head: float | None = None) -> list[Item]:
        return [
            Item(f"flow.{name}", Text("Flow"), flow),
            Item(f"head.{name}", Text("Head"), head),
            Item(f"efficiency.{name}", Text("Pump efficiency")),
            Item(f"npshr.{name}", Text("NPSHr")),
        ]

    def about(share: float) -> Text:
        return Text("about {flow:flow}", flow=share * rated["flow"])

    return {
        Text("Curve of one pump on cold water, with all its stages: shut-off"): [Item("head.shut-off", Text("Head"))],
        Text("Curve: low flow"): point("low", about(0.4)),
        Text("Curve: part flow"): point("part", about(0.7)),
        Text("Curve: rated point"): point("rated", rated["flow"], rated["head"]),
        Text("Curve: high flow"): point("high", about(1.2)),
        Text("Curve: its end"): point("end", Text("the greatest flow allowed")),
    }
