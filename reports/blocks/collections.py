"""The collections that can be added, and what adding some did."""

from collections.abc import Iterator

from ...core.text import Text, sentences
from ...importers.report import CollectionList, CollectionSummary, ImportReport
from ..layout import Block, Column, Paragraph, Table, facts
from .importing import headed_findings, reading_blocks

UNREAD = "curve-left-out"
"""The chart reader's code. A catalog of many pages has dozens, so the report only counts them."""


def collection_blocks(found: CollectionList) -> Iterator[Block]:
    for collection in found.collections:
        yield Paragraph(collection.name, "heading")
        yield from summary_blocks(collection)
    yield Paragraph(Text("`pumpsel catalog add NAME` downloads and imports one, and --all does so for all."), "heading")


def summary_blocks(collection: CollectionSummary) -> Iterator[Block]:
    count = collection.model_count
    yield facts(
        [
            (Text("Pumps"), collection.title),
            (Text("Source"), collection.source),
            (Text("Licence"), collection.licence or Text("not stated")),
            (Text("Size"), _size(collection)),
            (Text("In the catalog"), _counted(count, "model") if count else Text("not added")),
        ]
    )


def _size(collection: CollectionSummary) -> str:
    files, size = _counted(collection.file_count, "file"), collection.size_bytes
    if size is None:
        return files
    return f"{size / 1e6:.1f} MB in {files}" if size >= 1e6 else f"{max(size / 1e3, 1):.0f} kB in {files}"


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def collection_table(found: CollectionList) -> Table:
    names = ("name", "title", "source", "licence", "file_count", "size_bytes", "model_count")
    return Table([*map(Column, names)], [[getattr(each, name) for name in names] for each in found.collections])


def added_blocks(report: ImportReport, dry_run: bool = False) -> Iterator[Block]:
    if dry_run:
        yield from reading_blocks(report)
    rows = [(each.name, each.model_count, each.licence or Text("not stated")) for each in report.collections]
    yield Table([Column("Collection", whole=True), Column("Models"), Column("Licence")], rows)
    left_out = [each for each in report.findings if each.code == "left-out"]
    if left_out:
        yield Paragraph(Text("Left out by the collections"), "heading")
    for message in dict.fromkeys(each.message for each in left_out):
        models = ", ".join(each.model for each in left_out if each.message == message)
        yield Paragraph(Text("{models}: {message}", models=models, message=message), "item")
    yield from headed_findings([each for each in report.findings if each.code not in ("left-out", UNREAD)])
    if unread := sum(each.code == UNREAD for each in report.findings):
        said = "Parts of charts that could not be read with confidence are left out: {count}. --format csv lists them."
        yield Paragraph(Text(said, count=unread))
    yield Paragraph(added_outcome(report, dry_run), "heading")


def added_outcome(report: ImportReport, dry_run: bool = False) -> Text:
    bad = sum(model.status == "error" for model in report.models)
    sound = len(report.models) - bad
    if dry_run:
        done = Text("Dry run: nothing was written. Models that would be added: {count}.", count=sound)
    else:
        done = Text("Models added: {count}.", count=sound) if report.written else Text("Nothing was written.")
    return sentences(done, Text("Left out for errors: {count}.", count=bad) if bad else None)
