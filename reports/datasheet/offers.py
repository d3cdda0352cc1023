"""Vendors' offers, side by side."""

from ...core.text import Text
from ...selector.offers import Offer, Offers
from ..blocks.duty import duty_phrase
from ..blocks.offers import offers_outcome, standing
from ..charts.content import MOST_COMPARED
from ..layout import UNKNOWN, Paragraph, Row, facts, quantity, warning_blocks
from . import details
from .comparison import CHART, comparison_table, remarks
from .outline import Conclusion, Outline, Section
from .pictures import chart_picture
from .specification import project_groups


def offers_outline(result: Offers) -> Outline:
    pumps = [offer.pump for offer in result.offers]
    table = comparison_table(pumps, first=[{Text("Offer"): _terms(offer)} for offer in result.offers])
    method = Text("Each pump is checked as it is quoted, on a curve that is fitted to the vendor's points.")
    # The warnings stand with the table, since that is the sheet at which a workbook opens.
    above = [*warning_blocks(result.warnings), Paragraph(offers_outcome(result), "heading")]
    sections = [Section(Text("Side by side"), [*above, table, Paragraph(method)]), *remarks(pumps)]
    heading = Text("Curves") if len(pumps) <= MOST_COMPARED else Text("Curves of the first four")
    sections.append(Section(heading, [], chart_picture(pumps[:MOST_COMPARED], CHART)))
    return Outline(
        project=result.project,
        kind=Text("Pump selection"),
        title=Text("Comparison of offers"),
        subtitle=duty_phrase(result.duty),
        verdict=None if pumps[0].passes else Conclusion("fail", Text("No pump passes"), facts([])),
        groups=project_groups(result.project, result.duty),
        sections=sections,
        curves=[details.workbook_curve(pump) for pump in pumps],
    )


def _terms(offer: Offer) -> list[Row]:
    return [
        (Text("Vendor"), offer.vendor or UNKNOWN),
        (Text("Checks"), standing(offer)),
        (Text("Price of one pump"), quantity(offer.price, ".0f")),
        (Text("Delivery, weeks"), quantity(offer.delivery_weeks, "g")),
        (Text("Deviations"), offer.deviations),
    ]
