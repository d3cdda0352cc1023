"""Reads the offers on vendors' requisition forms, each into a catalog of its own."""

from collections.abc import Iterator
from pathlib import Path

from ..core.errors import InputError
from .ingest import import_files
from .paths import read_bytes
from .tables.grids.archives import COMPOUND, ZIP
from .tables.grids.workbooks import read_workbook
from .tables.layouts.requisition import Quotation, catalog_table, is_requisition, quotations


def read_quotations(file: Path) -> Iterator[Quotation]:
    data = read_bytes(file)
    grids = read_workbook(data, str(file))[0] if data.startswith((ZIP, COMPOUND)) else []
    if not (forms := list(filter(is_requisition, grids))):
        cure = "Have the vendor fill in the workbook that `pumpsel requisition` writes, with its hidden first column."
        raise InputError(str(file), f"it is not a requisition form. {cure}")
    for form in forms:
        yield from quotations(form)


def store_quotation(quotation: Quotation, catalog: Path) -> str:
    """Writes its pump to a new catalog, and gives its name. What the audit doubts stays with the pump, to be shown."""
    report = import_files(catalog, [catalog_table([quotation])], {}, force=True)
    if not report.written:
        faults = " ".join(finding.message for finding in report.findings)
        raise InputError(quotation.place, f"its curve cannot be used. {faults} Ask the vendor, or empty the column.")
    return report.records.models[0].name
