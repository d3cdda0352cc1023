"""A batch as a summary for a person, and as one flat table."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...core.text import Text, sentences
from ...project.duty_list import DutyColumn
from ...selector.batch import Batch, BatchRow
from ..layout import Block, Cell, Column, Paragraph, Table, warning_blocks
from .pump import arrangement, name_with_marks, with_commas
from .pump_row import AFTER_NOTES, PUMP_COLUMNS, pump_cells
from .remarks import check_messages, findings, marks_legend, reasons, unchecked, unverified
from .selection import miss_name

SUMMARY_ROWS = 25
"""Rows that the summary lists when a file holds them all."""
ROWS_NAMED = 8
"""A remark names this many of its rows, which fit on one line."""
NO_PUMP, WARNING, NOTE = range(3)
"""The kinds of remark, in the order in which they are listed."""

_DUTY_COLUMNS = (
    Column("duty_flow", "flow"),
    Column("duty_head", "head"),
    Column("static_head", "head"),
    Column("npsha", "head"),
)


def batch_blocks(batch: Batch, written: str | None = None) -> Iterator[Block]:
    """Summarise a batch by the best pump of each row. `written` names the file that holds the whole result."""
    yield from reading_blocks(batch)
    counts = Counter(row.status for row in batch.rows)
    heading = Text(
        "Duties: {total}. With a pump: {selected}. With none: {none}. Bad rows: {bad}.",
        total=len(batch.rows),
        selected=counts["selected"],
        none=counts["no pump"],
        bad=counts["error"],
    )
    yield Paragraph(heading, "heading")
    limit = SUMMARY_ROWS if written else None
    shown = batch.rows[:limit]
    yield _best_pumps_table(shown)
    best = [row.candidates[0] for row in shown if row.candidates]
    yield from marks_legend(best)
    if any(pump.parallel * pump.series > 1 for pump in best):
        yield Paragraph(Text("The motor is per pump."))
    yield from _remarks(batch.rows, limit)
    if limit and len(batch.rows) > limit:
        yield Paragraph(Text("The table shows the first {count} rows.", count=limit))
    if written:
        yield Paragraph(Text("Wrote {file}, with the next best pumps and all estimates.", file=written))
    else:
        yield Paragraph(Text("For the next best pumps and all estimates, write a file with -o."))


def reading_blocks(batch: Batch) -> Iterator[Paragraph]:
    """How the list was understood."""
    read = (f"{column.header} = {column.key}{_added_unit(column)}" for column in batch.columns if column.key)
    yield Paragraph(Text("Read: {columns}.", columns="; ".join(dict.fromkeys(read))))
    if unread := dict.fromkeys(column.header for column in batch.columns if not column.key):
        yield Paragraph(Text("Not read: {columns}.", columns="; ".join(unread)), "warning")
    yield from warning_blocks(batch.warnings)


def _added_unit(column: DutyColumn) -> str:
    """The unit that was taken, unless the header spells it so."""
    in_header = (column.unit or "").replace("³", "3") in column.header.replace("³", "3")
    return "" if in_header else f" [{column.unit}]"


def _best_pumps_table(rows: Sequence[BatchRow]) -> Table:
    columns = [Column(Text("Row")), Column(Text("Tag")), Column(Text("Flow"), "flow"), Column(Text("Head"), "head")]
    columns += [Column(Text("Best pump")), Column(Text("Eff."), "efficiency"), Column(Text("Motor"), whole=True)]
    return Table(columns, [[row.row, row.tag or row.name, *_duty_cells(row)[:2], *_pump_cells(row)] for row in rows])


def _pump_cells(row: BatchRow) -> list[Cell]:
    if not row.candidates:
        return [Text("bad row") if row.error else Text("none passes"), None, None]
    pump = row.candidates[0]
    name = with_commas(name_with_marks(pump), arrangement(pump))
    return [name, pump.efficiency, pump.motor.size if pump.motor else None]


def _remarks(rows: Sequence[BatchRow], limit: int | None) -> Iterator[Block]:
    """Each remark once, with the rows that it is about: those without a pump first."""
    about: dict[tuple[int, str], list[BatchRow]] = {}
    for row in rows:
        for remark in _row_remarks(row):
            about.setdefault(remark, []).append(row)
    for (order, text), found in sorted(about.items(), key=lambda item: item[0][0])[:limit]:
        places = ", ".join(
            f"{row.row} of {row.sheet}" if _several_sheets(rows) else str(row.row) for row in found[:ROWS_NAMED]
        )
        remark_text = Text("Row {rows}{more}: {text}", rows=places, more=", ..." * (len(found) > ROWS_NAMED), text=text)
        yield Paragraph(remark_text, "warning" if order < NOTE else "item")
    if limit and len(about) > limit:
        yield Paragraph(Text("Further remarks: {count}.", count=len(about) - limit))


def _row_remarks(row: BatchRow) -> Iterator[tuple[int, str]]:
    """The remarks on a row and on its best pump, each with its kind."""
    if why := _why_none(row):
        yield NO_PUMP, why
    yield from ((WARNING, warning) for warning in row.warnings)
    for pump in row.candidates[:1]:
        yield from (
            (WARNING, warning) for warning in (*findings(pump), *unverified(pump), *check_messages(pump, "warn"))
        )
        yield from ((NOTE, note) for note in unchecked(pump))


def _several_sheets(rows: Sequence[BatchRow]) -> bool:
    return rows[0].sheet != rows[-1].sheet


def _why_none(row: BatchRow) -> str | None:
    if row.status != "no pump":
        return row.error
    if not row.rejected:
        return Text("No pump passes.")
    pump = row.rejected[0]
    return Text("No pump passes. Nearest is {pump}: {reasons}", pump=miss_name(pump), reasons=reasons(pump))


def _duty_cells(row: BatchRow) -> list[Cell]:
    duty = row.duty
    return [duty.flow_m3_s, duty.head_m, duty.static_head_m, duty.npsha_m] if duty else [None] * len(_DUTY_COLUMNS)


def batch_table(batch: Batch) -> Table:
    """A line for each pump that passes, or one for a row without any. A pump that fails is only in the message."""
    sheets = _several_sheets(batch.rows)
    columns = [Column(name) for name in (*["sheet"] * sheets, "row", "tag", "name", "status")]
    columns += [
        *_DUTY_COLUMNS,
        Column("rank"),
        *PUMP_COLUMNS[:AFTER_NOTES],
        Column("message"),
        *PUMP_COLUMNS[AFTER_NOTES:],
    ]
    lines: list[list[Cell]] = []
    for row in batch.rows:
        start: list[Cell] = [*[row.sheet] * sheets, row.row, row.tag, row.name, row.status, *_duty_cells(row)]
        for rank, pump in enumerate(row.candidates, 1):
            lines.append([*start, rank, *_with_message(pump_cells(pump), *row.warnings, *check_messages(pump, "warn"))])
        if not row.candidates:
            lines.append([*start, None, *_with_message([None] * len(PUMP_COLUMNS), _why_none(row), *row.warnings)])
    return Table(columns, lines)


def _with_message(cells: list[Cell], *message: str | None) -> list[Cell]:
    return [*cells[:AFTER_NOTES], sentences(*message), *cells[AFTER_NOTES:]]
