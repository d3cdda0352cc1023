"""Holds head curves against the figures that the file prints, which are the maker's own data and so come first."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ....catalog.curves.fit import fit
from ....catalog.precision import rounded
from ....catalog.records import Points
from ...log import Log
from ...rows import KEYS
from ..keys import QUANTITY_NOUNS, compact
from ..tables.printed import TableRow
from . import physics, weights
from .assignment import UNSURE_LABEL
from .head_labels import MISREAD, NO_LABEL
from .label_clues import is_name_of, is_variant
from .traces import DIGITS, Page, Trace


def row_traces(rows: Sequence[TableRow]) -> list[Trace]:
    """A trace for each quantity of each row. Those of efficiency, power and NPSHr serve that of head."""
    traces = []
    for row in (row for row in rows if "head" in row.values):
        place, own = row.line, []
        for name in (name for name in QUANTITY_NOUNS if name in row.values):
            if (given := ~np.isnan(row.values[name])).sum() > 1:
                own.append(
                    Trace(name, row.flow[given], row.values[name][given], place, row=row, doubts=list(row.doubts))
                )
                own[-1].support = ["It is printed in a table."]
                own[-1].serves = {own[0]: 1.0} if name != "head" and len(own) > 1 else {}
        for head in own[:1]:
            if (error := _roughness(head)) > weights.TABLE_AGREES:
                head.doubts.append(f"Its heads are so uneven that a smooth curve misses one by {error:.1%}.")
            head.key, head.aliases, head.facts = row.key, row.aliases, dict(row.facts)
        traces += own
    return traces


def _roughness(row: Trace) -> float:
    """How far the catalog's fit would be from a row's upper heads, beyond their rounding, as a share of each."""
    same, unknown = np.zeros(len(row.flow), np.int64), np.full(len(row.flow), np.nan)
    fitted = fit(Points(same, unknown, unknown, unknown, same, row.flow, row.value)).polynomial
    rounding = 0.5 if (row.value % 1 == 0).all() else 0.05
    upper = row.value > row.value.max() / 2
    errors = np.abs(fitted.held(row.flow[:, None]).ravel() - row.value) - rounding * (row.value < 40)
    return float((errors[upper] / row.value[upper]).max(initial=0))


def adopt_rows(page: Page) -> None:
    """A head curve that was found to be a table's row takes the row's name, unless its own label is the shorter one."""
    for trace in page.rows:
        for head in list(trace.serves) if trace.quantity == "head" else ():
            label, names = head.labels.get("name"), [trace.key.name, *trace.aliases]
            if label and trace.key.name and not any(is_name_of(label, name) for name in names):
                head.doubts.append(f'Its label differs from the table\'s "{trace.key.name}", whose figures it has.')
                trace.serves = {}
                continue
            if label and trace.key.name:  # two readings agree, of the name and of the figures
                head.doubts, trace.doubts = [], []
                if any(is_variant(name, label.key.name) for name in names):
                    names = [head.key.name, *(name for name in names if not is_variant(name, head.key.name))]
            elif trace.key:
                head.doubts = [doubt for doubt in head.doubts if doubt != NO_LABEL] + trace.doubts
            head.key, head.aliases = (head.key | trace.key).named(names[0] or head.key.name), tuple(names[1:])
            head.facts = trace.facts | head.facts


def check_against_print(pages: Sequence[Page], log: Log) -> None:
    """A row under a drawn curve's name, on any page, is merged with that curve or contradicts it."""
    heads = [(page, t) for page in pages for t in page.traces if t.quantity == "head" and t.curve and not t.refusal]
    by_start: dict[str, list[tuple[Page, Trace]]] = {}
    for page, head in heads:
        by_start.setdefault(compact(head.key.name)[:2], []).append((page, head))
    for page in pages:
        for row in (trace for trace in page.rows if trace.quantity == "head"):
            found = [pair for pair in by_start.get(compact(row.key.name)[:2], ()) if _is_of(row, pair[1])]
            found = [pair for pair in found if pair[0] is page] or found
            if row.serves or len(found) == 1:
                _compare(row, next(iter(row.serves or [found[0][1]])), page, log)
        own = [head for other, head in heads if other is page]
        if (
            page.duty
            and len(own) == 1
            and len(errors := physics.head_errors(own[0].points, (page.duty.flow, page.duty.values["head"])))
        ):
            own[0].printed_error = float(errors[0])
            if errors[0] > weights.TABLE_AGREES:
                message = f"the head curve misses the printed duty point by {errors[0]:.1%}. Check the overlay."
                log.warn(f"page {page.number}", "differs-from-print", message)


def _is_of(row: Trace, head: Trace) -> bool:
    named = any(is_variant(name, head.key.name) for name in (row.key.name, *row.aliases))
    pairs = ((getattr(row.key, name), getattr(head.key, name)) for name in KEYS)
    return named and all(one is None or other is None or abs(one / other - 1) < 0.002 for one, other in pairs)


def _compare(row: Trace, head: Trace, page: Page, log: Log) -> None:
    errors = physics.head_errors(head.points, row.points)
    usual, worst = (float(np.median(errors)), float(errors.max())) if len(errors) else (np.inf, 0.0)
    differs = f"differs from the table on page {page.number}" + (
        f" by up to {worst:.1%}" if len(errors) else " in its flows"
    )
    if usual <= weights.TABLE_CONTRADICTS and (row.serves or not head.doubts or usual <= weights.TABLE_AGREES):
        if not row.serves:
            head.aliases += tuple(
                name
                for name in (row.key.name, *row.aliases)
                if not is_variant(name, head.key.name) and name not in head.aliases
            )
            head.doubts = [doubt for doubt in head.doubts if doubt not in (UNSURE_LABEL, MISREAD)]
            head.key, head.facts = head.key | row.key, row.facts | head.facts
        row.serves, head.printed_error = {head: 1.0}, max(worst, head.printed_error or 0)
        if worst > weights.TABLE_AGREES:
            row.leave_out(f"Its curve {differs}, and is kept as drawn.", foreign=True)
            log.warn(
                f"page {page.number}",
                "differs-from-print",
                f"{head.key.name} {differs}, and is kept as drawn. Check the overlay.",
            )
    elif not row.doubts and not (head.doubts and _may_be_misread(head)):
        row.doubts.append("It contradicts the curve that has its name.")
        # A chart whose scales bear one another out was read rightly, so the maker's own table is at odds with it.
        if (
            head.curve
            and head.axis
            and head.axis.confirmed
            and head.curve.plot.flow.confirmed
            and not head.curve.plot.grain
        ):
            log.warn(
                f"page {page.number}",
                "differs-from-print",
                f"{head.key.name} {differs}, and is kept as drawn. Ask the maker.",
            )
        else:
            head.doubts.append(f"It {differs}. Check the axes and units.")


def _may_be_misread(head: Trace) -> bool:
    """A doubtful curve says nothing against a table if its axes are in doubt too, or its label was recognised."""
    axes = (head.axis, head.curve.plot.flow) if head.curve else ()
    return any(axis and axis.doubt for axis in axes) or any(each.word.confidence < 1 for each in head.labels.values())


def pinned(head: Trace, rows: Sequence[Trace]) -> Trace:
    """A head curve moved onto the figures of its table. It keeps its drawn shape, and gains the printed ends."""
    versions = {(*row.flow, *row.value): row for row in rows}
    if len(versions) != 1:
        return head
    flow, value = rows[0].points
    reached = (flow >= head.flow[0] - 0.01 * head.flow[-1]) & (flow <= 1.01 * head.flow[-1])
    shift = np.interp(head.flow, flow[reached], (value - np.interp(flow, *head.points))[reached])
    moved = rounded(head.value + shift, DIGITS)
    kept = (np.abs(head.flow[:, None] - flow).min(axis=1) > 0.002 * head.flow[-1]) & (moved > 0)
    flows, values = np.concatenate([flow, head.flow[kept]]), np.concatenate([value, moved[kept]])
    order = np.argsort(flows)
    return dataclasses.replace(head, flow=flows[order], value=values[order])
