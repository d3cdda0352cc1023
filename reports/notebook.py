"""Results in a notebook: a short `repr`, the report's blocks as HTML, and its CSV table as a DataFrame."""

import dataclasses
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, get_args

from ..catalog.store.listing import ModelDetails, ModelList
from ..core.arguments import in_python
from ..core.display import Units, show
from ..core.errors import InputError
from ..core.text import render
from ..hydraulics.summary import SystemReport
from ..importers.charts.report import Digitized
from ..importers.report import AuditReport, CollectionList, ImportReport
from ..pipeline.diagnosis.results import Diagnosis
from ..pipeline.model_copy import WrittenNetwork
from ..pipeline.size import SizeStudy
from ..pipeline.sump import SumpStudy
from ..pipeline.surge import SurgeStudy
from ..project.project import Project
from ..selector.batch import Batch
from ..selector.offers import Offers
from ..selector.results import Assessment, Curve, Pump, Selection
from .blocks import assessment, batch, catalog, collections, curve, digitizing, importing, selection, system
from .blocks.diagnosis import advice, condition, diagnosis_blocks, diagnosis_table, marked
from .blocks.duty import duty_phrase
from .blocks.network import network_blocks
from .blocks.offers import offer_blocks, offers_outcome
from .blocks.pipe_size import size_blocks, size_label
from .blocks.pump import arrangement, build_phrase, title, with_commas
from .blocks.remarks import check_names
from .blocks.sump import sump_blocks
from .blocks.surge import surge_blocks
from .layout import Block, Cell, Column, Facts, Paragraph, Table
from .terminal.delimited import header

if TYPE_CHECKING:
    import pandas as pd

PUMPS_IN_REPR = 3
ROWS_IN_HTML = 60
"""As many as pandas shows of a table."""
_LONGEST_FIELD = 200
_LEFT, _RIGHT = 'style="text-align: left"', 'style="text-align: right"'
_PARAGRAPHS = {
    "plain": "<p>{}</p>",
    "heading": "<p><strong>{}</strong></p>",
    "item": "<p>• {}</p>",
    "warning": '<p style="border-left: 3px solid #d98e04; padding-left: 0.5em">{}</p>',
}


def summary(result: Any) -> str:
    """A few lines on a public result. A part of one, such as a check, lists its fields."""
    name = type(result).__name__
    if lines := list(_lines(result)):
        return f"<{name}: " + "\n  ".join(lines) + ">"
    fields = (field.name for field in dataclasses.fields(result) if field.repr)
    return f"{name}({', '.join(f'{field}={_brief(getattr(result, field))}' for field in fields)})"


def _brief(value: object) -> str:
    text = repr(value)
    return f"<{len(value)} items>" if isinstance(value, tuple) and len(text) > _LONGEST_FIELD else text


def _lines(result: object) -> Iterator[str]:
    match result:
        case Project():
            yield with_commas(result.tag, result.name, show(result.duty.flow, "flow"))
        case Pump():
            yield _pump_line(result)
        case Selection():
            yield f"{result.passed} of {result.searched} models pass for {duty_phrase(result.duty)}"
            yield from (f"{n}. {_pump_line(pump)}" for n, pump in enumerate(result.candidates[:PUMPS_IN_REPR], 1))
            if (more := len(result.candidates) - PUMPS_IN_REPR) > 0:
                yield f"and {more} more in .candidates"
            if result.rejected and not result.candidates:
                yield f"nearest: {_pump_line(result.rejected[0])}"
        case Assessment():
            yield f"{'no check fails' if result.passes else 'FAILS'} for {duty_phrase(result.duty)}"
            yield from map(_pump_line, (result.pump, *result.others))
        case Curve():
            count = len(result.points)
            yield with_commas(_marked(result), build_phrase(result), "1 point" if count == 1 else f"{count} points")
        case SystemReport():
            yield duty_phrase(result.duty)
        case Batch():
            yield _counted("duties", [row.status for row in result.rows])
        case Offers():
            yield offers_outcome(result)
            yield from (f"{n}. {_pump_line(each.pump)}" for n, each in enumerate(result.offers[:PUMPS_IN_REPR], 1))
        case Diagnosis():
            yield f"{title(result.pump)}: {marked(condition(result), result)}"
            yield advice(result)
        case ModelList():
            yield _counted("models", [model.origin for model in result.models])
        case ModelDetails():
            yield with_commas(result.name, result.type, result.origin, f"{len(result.curves)} curves")
        case CollectionList():
            yield ", ".join(each.name for each in result.collections)
        case ImportReport():
            written = sum(model.written for model in result.models)
            yield f"{_counted('models', [model.status for model in result.models])}; written: {written}"
        case AuditReport():
            yield _counted("models", [model.status for model in result.models])
        case Digitized():
            pages, models = [page.status for page in result.pages], [model.status for model in result.models]
            yield f"{_counted('pages', pages)}; {_counted('models', models)}"
        case SizeStudy():
            best = f"{size_label(result.optimum)} costs least" if result.optimum else "none is best"
            yield f"{len(result.sizes)} sizes of {result.pipe}, {best}"
        case SumpStudy():
            yield f"submergence {show(result.submergence_m, 'length')}, bay {show(result.bay_width_m, 'length')} wide"
        case SurgeStudy():
            outcome = "no limit is broken" if result.passes else "FAILS"
            yield with_commas(outcome, "with an air vessel" if result.vessel else None, f"{len(result.runs)} runs")
        case WrittenNetwork():
            yield f"{result.file}, with {result.pump} as link {result.link}"


def _counted(things: str, states: Sequence[str]) -> str:
    counts = ", ".join(f"{count} {state}" for state, count in Counter(states).most_common())
    return f"{things}: {counts or 'none'}"


def _marked(pump: Pump | Curve) -> str:
    return title(pump) + " (with estimates)" * (pump.origin != "modelled" and bool(pump.estimates))


def _pump_line(pump: Pump) -> str:
    return with_commas(
        _marked(pump),
        build_phrase(pump),
        arrangement(pump),
        f"efficiency {show(pump.efficiency, 'efficiency')}" if pump.efficiency else None,
        None if pump.passes else f"FAILS {check_names(pump, 'fail')}",
        f"unverified: {', '.join(pump.unverified)}" if pump.unverified else None,
    )


def html(result: object) -> str | None:
    """The report that the command line prints, in metric units. None where there is none, so that `repr` is shown."""
    parts = [_html(block) for block in _blocks(result)]
    # Jupyter would take the text between two dollar signs for a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>' if parts else None


def _blocks(result: object) -> Iterable[Block]:
    match result:
        case Pump():
            return assessment.pump_blocks(result)
        case Selection():
            return selection.selection_blocks(result)
        case Assessment():
            return assessment.assessment_blocks(result)
        case Curve():
            return curve.curve_blocks(result)
        case SystemReport():
            return system.system_blocks(result)
        case Batch():
            *blocks, _how_to_write_a_file = batch.batch_blocks(result)
            return [*blocks, Paragraph("to_frame() has the next best pumps and all estimates.")]
        case ModelList():
            return catalog.list_blocks(result)
        case Offers():
            return offer_blocks(result)
        case Diagnosis():
            return diagnosis_blocks(result)
        case ModelDetails():
            return catalog.show_blocks(result)
        case CollectionList():
            return collections.collection_blocks(result)
        case ImportReport() if result.collections:
            return collections.added_blocks(result, dry_run=not result.written)
        case ImportReport():
            return importing.import_blocks(result, dry_run=not result.written)
        case AuditReport():
            return importing.audit_blocks(result)
        case Digitized():
            return [*digitizing.page_blocks(result), *catalog.finding_blocks(result.findings)]
        case SizeStudy():
            return size_blocks(result)
        case SumpStudy():
            return sump_blocks(result)
        case SurgeStudy():
            return surge_blocks(result)
        case WrittenNetwork():
            return network_blocks(result)
    return ()


def _html(block: Block) -> str:
    if isinstance(block, Paragraph):
        return _PARAGRAPHS[block.style].format(escape(in_python(block.text)))
    if isinstance(block, Facts):
        rows = (f"<tr><th {_LEFT}>{escape(name)}</th><td {_LEFT}>{escape(text)}</td></tr>" for name, text in block.rows)
        return f"<table>{''.join(rows)}</table>"
    sides = [_RIGHT if block.is_numeric(at) else _LEFT for at in range(len(block.columns))]

    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag} {side}>{cell}</{tag}>' for side, cell in zip(sides, cells, strict=True))}</tr>"

    head = line("th", (f"{escape(column.title)}<br>{escape(column.unit('metric'))}" for column in block.columns))
    body = (
        line("td", (escape(column.text(cell, "metric")) for column, cell in zip(block.columns, row, strict=True)))
        for row in block.rows[:ROWS_IN_HTML]
    )
    cut = f"<p>The table shows the first {ROWS_IN_HTML} rows.</p>" * (len(block.rows) > ROWS_IN_HTML)
    return f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>{cut}"


def frame(result: Selection | Curve | SystemReport | Batch | ModelList | Diagnosis, units: Units) -> "pd.DataFrame":
    """The command line's CSV table, with its figures unrounded."""
    import pandas as pd

    if not isinstance(units, str) or units not in get_args(Units):
        raise InputError("units", f'{units!r} is no system of units. Use "metric" or "us".')
    table = _table(result)
    rows = [[_value(*pair, units) for pair in zip(table.columns, row, strict=True)] for row in table.rows]
    return pd.DataFrame(rows, columns=[header(column, units) for column in table.columns])


def _table(result: Selection | Curve | SystemReport | Batch | ModelList | Diagnosis) -> Table:
    match result:
        case Selection():
            return selection.selection_table(dataclasses.replace(result, rejected=()))
        case Curve():
            return curve.curve_table(result)
        case SystemReport():
            return system.system_table(result)
        case Batch():
            return batch.batch_table(result)
        case ModelList():
            return catalog.list_table(result)
        case Diagnosis():
            return diagnosis_table(result)


def _value(column: Column, cell: Cell, units: Units) -> Cell:
    if isinstance(cell, str):
        return render(cell, units)
    return math.nan if cell is None else column.value(cell, units)
