"""What was read off a file's charts, page by page."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ...core.display import show
from ...core.text import Text
from ...importers.charts.report import SYMBOLS, Digitized, PageOutcome
from ..layout import Block, Cell, Column, Paragraph, Table
from .catalog import finding_blocks


def digitized_blocks(
    result: Digitized, table: Path, overlays: Sequence[Path] = (), explain: bool = False
) -> Iterator[Block]:
    yield from page_blocks(result)
    if explain:
        yield from _explained(result)
    if result.findings:
        yield Paragraph(Text("Findings"), "heading")
        yield from finding_blocks(sorted(result.findings, key=lambda finding: finding.severity))
    if not result.models:
        yield Paragraph(Text("No curve could be read, so no table was written."), "heading")
    else:
        yield Paragraph(
            Text("Models written to {file}: {count}.", file=str(table), count=len(result.models)), "heading"
        )
    if errors := sum(model.status == "error" for model in result.models):
        yield Paragraph(Text("With errors: {count}. Correct them, or import with --skip-bad.", count=errors), "warning")
    if overlays:
        names = " … ".join(dict.fromkeys(map(str, (overlays[0], overlays[-1]))))
        yield Paragraph(Text("Check what was read in {names}.", names=names))
    elif result.models:
        yield Paragraph(Text("To check what was read, add --overlay FILE.png."))
    if waiting := sum(trace.status == "proposed" for page in result.pages for trace in page.traces):
        cure = "Review them on the Import tab of `pumpsel serve`, or give --corrections FILE.toml."
        yield Paragraph(Text("Traces that wait for a person: {count}. {cure}", count=waiting, cure=cure), "warning")


def _explained(result: Digitized) -> Iterator[Block]:
    for page in (page for page in result.pages if page.traces):
        yield Paragraph(Text("Traces of page {page}", page=page.page), "heading")
        for trace in page.traces:
            x, y = trace.place[len(trace.place) // 2]
            diameter = show(trace.diameter_m, "diameter") if trace.diameter_m else None
            what = " ".join(filter(None, (trace.quantity or "line", trace.model, diameter)))
            yield Paragraph(
                f"{trace.number}, {what}, at [{x:.3f}, {y:.3f}]: {trace.status}. {' '.join(trace.reasons)}", "item"
            )


def page_blocks(result: Digitized) -> Iterator[Block]:
    """The outcome of each page, with what was left out and the notes."""
    status = {model.model: model.status for model in result.models}
    titles = ("Page", "Outcome", "Model", "Curves", "Audit")
    rows = [row for page in result.pages for row in _rows(page, status)]
    yield Table([Column(title, whole=title != "Model") for title in titles], rows)
    yield from _by_page(Text("Not stored"), [(page.page, reason) for page in result.pages for reason in page.left_out])
    yield from _by_page(
        Text("Notes"), [(page.page, note) for page in result.pages for note in (*page.notes, *_checks(page))]
    )


def pages_table(result: Digitized) -> Table:
    """A row for each curve, for each thing left out, and for each page with neither."""
    rows: list[Sequence[Cell]] = []
    for page in result.pages:
        start = (page.page, page.status)
        rows += [(*start, c.model, c.quantity, c.label, c.diameter_m, c.speed_rpm, "") for c in page.curves]
        reasons = page.left_out or (() if page.curves else ("",))
        rows += [(*start, "", "", "", None, None, reason) for reason in reasons]
    columns = [*map(Column, ("page", "status", "model", "quantity", "label"))]
    return Table([*columns, Column("diameter", "diameter"), Column("speed", "speed"), Column("left_out")], rows)


def _rows(page: PageOutcome, status: Mapping[str, str]) -> Iterator[Sequence[Cell]]:
    if not page.curves:
        yield page.page, page.status, "", "", ""
    for model in dict.fromkeys(curve.model for curve in page.curves):
        kinds = [curve.quantity for curve in page.curves if curve.model == model]
        counts = ", ".join(f"{kinds.count(name)} {symbol}" for name, symbol in SYMBOLS.items() if name in kinds)
        yield page.page, page.status, model, counts, status.get(model, "")


def _checks(page: PageOutcome) -> Iterator[str]:
    errors = [curve.printed_error for curve in page.curves if curve.printed_error is not None]
    if errors:
        yield Text("The drawn heads are within {error:.1%} of the figures that the file prints.", error=max(errors))


def _by_page(title: str, remarks: Sequence[tuple[int, str]]) -> Iterator[Block]:
    """Each remark once, with all its pages."""
    if remarks:
        yield Paragraph(title, "heading")
    for remark in dict.fromkeys(remark for _, remark in remarks):
        pages = ", ".join(str(page) for page, own in remarks if own == remark)
        yield Paragraph(Text("Page {pages}: {remark}", pages=pages, remark=remark), "item")
