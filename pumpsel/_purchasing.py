"""The public function that compares vendors' offers. It joins the importers to the engine."""

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import cast

from .catalog.store.search import CatalogSearch
from .core.arguments import public
from .core.errors import InputError
from .importers.offers import read_quotations, store_quotation
from .importers.tables.layouts.requisition import Quotation, requested
from .project.project import Project
from .selector.assess import check
from .selector.describing.plot_data import attribute
from .selector.offers import MAX_OFFERS, Offer, Offers, rank_offers, with_fewest_pumps
from .selector.sizing.named_pump import Choice


@public
def compare_offers(project: Project, forms: str | os.PathLike[str] | Sequence[str | os.PathLike[str]]) -> Offers:
    """Check each offer on the filled-in requisition `forms` against a `project`, as it is quoted, and rank them.

    No catalog is changed. `datasheet` writes the result side by side. Its figures are in SI.

    >>> import pumpsel
    >>> project = pumpsel.Project.load("examples/rising-main.toml")
    >>> pumpsel.compare_offers(project, ["examples/offers.xlsx"]).offers[0].vendor
    'North Supply'
    """
    files = list(dict.fromkeys(map(Path, cast("list[str]", forms))))  # `public` has made it a list
    quotations: list[Quotation] = []
    for file in files:
        quotations += read_quotations(file)
        if len(quotations) > MAX_OFFERS:
            raise InputError(str(file), f"with it there are more than {MAX_OFFERS} offers. Compare them in groups.")
    if not quotations:
        raise InputError("forms", "there are none. Give the workbooks that the vendors filled in.")
    project = with_fewest_pumps(project)
    with tempfile.TemporaryDirectory() as scratch:
        # Two dealers may quote one model, each with a curve and a price of its own.
        offers = [_offer(each, project, Path(scratch) / f"{at}.duckdb") for at, each in enumerate(quotations)]
    return rank_offers(project, offers, {each.form.file: requested(each.form) for each in quotations})


def _offer(quotation: Quotation, project: Project, catalog: Path) -> Offer:
    name = store_quotation(quotation, catalog)
    pump = check(name, project, CatalogSearch(catalog), Choice(quotation.diameter), trim=False).pump
    terms = quotation.vendor, attribute(pump, "price"), quotation.delivery_weeks, quotation.deviations
    return Offer(quotation.place, *terms, pump)
