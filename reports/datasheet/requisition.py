"""What a requisition says: the duty, the rules that an offer must meet, and the items that a vendor fills in."""

import dataclasses
from collections.abc import Iterator

from ...catalog.pump_types import WELL_TYPES
from ...catalog.records import NUMBER_COLUMNS
from ...core.text import Text, sentences
from ...hydraulics.installation import Limits
from ...hydraulics.summary import Duty
from ...project.project import Project
from ...selector.checks.service import MAX_CHURN_HEAD, MIN_OVERLOAD_HEAD, OVERLOAD_FLOW
from ...selector.equipment.motors import GRADED_RATIOS, LARGE_MOTOR, SMALL_MOTOR
from ...selector.offers import rated_point
from ...selector.operation.states import FAST_NQ, PREFERRED, PREFERRED_FAST
from ..labels import catalog_word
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
        project, Text("Request for quotation"), Text("Pump requisition"), how, groups=groups, sections=[rules]
    )


def _pumps(project: Project) -> Iterator[Row]:
    parallel, series = project.pumps.parallel[0], project.pumps.series[0]
    yield Text("Quantity"), quantity(parallel * series + project.pumps.standby, "d")
    yield Text("Of these, on standby"), optional(project.pumps.standby or None, "d")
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
    if limits.por or not project.skips("por"):
        low, high = limits.por or PREFERRED
        region = Text("It runs at {low:percent} to {high:percent} of its best-efficiency flow.", low=low, high=high)
        template = "Above a specific speed nq of {nq:.0f}, that range starts at {low:percent}."
        yield sentences(region, None if limits.por else Text(template, nq=FAST_NQ, low=PREFERRED_FAST[0]))
    yield Text(
        "NPSHa is at least {ratio:g} times NPSHr, and at least {margin:head} above it.",
        ratio=limits.npsh_ratio,
        margin=limits.npsh_margin,
    )
    yield Text("The shut-off head is above the static head, and the casing holds it on top of the suction pressure.")
    yield from _motor_rules(limits)
    yield from _service_rules(project)
    if project.well and project.well.column_size is None:
        yield Text("The rated head leaves out the loss in the column or riser: add it.")


def _motor_rules(limits: Limits) -> Iterator[Text]:
    if limits.motor_margin == "graded":
        yield Text(
            "The motor, derated for the site, gives {small:percent} of an operating power below {first:power}, "
            "{middle:percent} up to {second:power}, and {large:percent} above.",
            first=SMALL_MOTOR,
            second=LARGE_MOTOR,
            **dict(zip(("small", "middle", "large"), GRADED_RATIOS, strict=True)),
        )
    else:
        template = "The motor, derated for the site, gives {ratio:percent} of the operating power."
        yield Text(template, ratio=limits.motor_ratio)
    if limits.motor_basis == "curve":
        yield Text("The motor covers the greatest power on the whole curve.")
    elif limits.motor_basis == "preferred":
        yield Text("The motor covers the greatest power in the preferred operating region.")


def _service_rules(project: Project) -> Iterator[Text]:
    """The rules that only some jobs have."""
    limits = project.limits
    if project.asks_for("fire"):
        yield Text(
            "Shut-off is at most {churn:percent} of the rated head. At {flow:percent} of the rated flow it keeps at "
            "least {head:percent} of that head.",
            churn=MAX_CHURN_HEAD,
            flow=OVERLOAD_FLOW,
            head=MIN_OVERLOAD_HEAD,
        )
    if limits.head_reserve:
        template = "With its largest impeller it gives {reserve:percent} more head at the rated flow."
        yield Text(template, reserve=limits.head_reserve)
    if limits.min_rise and project.pumps.parallel[0] > 1:
        yield Text("Its head rises by at least {rise:percent} to shut-off.", rise=limits.min_rise)
    if limits.max_nss:
        yield Text("Its suction specific speed is at most {nss:.0f}, in rpm, gpm and ft.", nss=limits.max_nss)


def items(project: Project) -> dict[str, list[Item]]:
    """The vendor's rows, by group."""
    return {Text("Offer"): _terms(), Text("Pump"): list(_pump(project)), **_points(project)}


def _terms() -> list[Item]:
    return [
        Item("vendor", Text("Vendor")),
        Item("price", Text("Price of one pump"), Text("with its motor")),
        Item("delivery", Text("Delivery"), unit=Text("weeks")),
        Item("deviations", Text("Deviations")),
    ]


def _pump(project: Project) -> Iterator[Item]:
    well, solids = project.well, project.liquid.solids
    passage = max(project.limits.free_passage or 0.0, solids.size if solids else 0.0)
    yield Item("manufacturer", Text("Manufacturer"))
    yield Item("model", Text("Model"))
    types = project.pumps.types or (WELL_TYPES if well else ())
    yield Item("type", Text("Type"), sentences(*map(catalog_word, types), between=" / "))
    yield Item("material", Text("Wetted material"))
    yield Item("speed", Text("Speed of the curve"))
    yield Item("diameter", Text("Impeller offered"))
    if project.limits.head_reserve:
        yield Item("max_diameter", Text("Largest impeller"))
    yield Item("stages", Text("Stages"))
    yield Item("motor", Text("Motor rating"))
    yield Item("service_factor", Text("Service factor"))
    yield Item("phases", Text("Phases"), optional(project.site.phases, "d"))
    yield Item("suction", Text("Suction nozzle"))
    yield Item("discharge", Text("Discharge nozzle"))
    yield Item("max_pressure", Text("Casing rating"))
    yield Item("max_temperature", Text("Highest temperature"), _at_least(project.liquid.temperature, "temperature"))
    yield Item("max_solid", Text("Free passage"), _at_least(passage or None, "size"))
    yield Item("min_continuous_flow", Text("Minimum continuous flow"))
    if project.limits.max_nss:
        yield Item("suction_eyes", Text("Impeller eyes"), Text("1, or 2 for double suction"))
    yield Item("weight", Text("Weight"))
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

    def largest(name: str) -> list[Item]:
        label = Text("Head with the largest impeller")
        return [Item(f"max_head.{name}", label)] if project.limits.head_reserve else []

    def point(name: str, flow: str | float | None, head: float | None = None) -> list[Item]:
        return [
            Item(f"flow.{name}", Text("Flow"), flow),
            Item(f"head.{name}", Text("Head"), head),
            *largest(name),
            Item(f"efficiency.{name}", Text("Pump efficiency")),
            Item(f"npshr.{name}", Text("NPSHr")),
        ]

    def about(share: float) -> Text:
        return Text("about {flow:flow}", flow=share * rated["flow"])

    return {
        Text("Curve of one pump on cold water, with all its stages: shut-off"): [
            Item("head.shut-off", Text("Head")),
            *largest("shut-off"),
        ],
        Text("Curve: low flow"): point("low", about(0.4)),
        Text("Curve: part flow"): point("part", about(0.7)),
        Text("Curve: rated point"): point("rated", rated["flow"], rated["head"]),
        Text("Curve: high flow"): point("high", about(OVERLOAD_FLOW if project.asks_for("fire") else PREFERRED[1])),
        Text("Curve: its end"): point("end", Text("the greatest flow allowed")),
    }
