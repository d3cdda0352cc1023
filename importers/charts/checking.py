"""Head curves held against the figures that the file prints, which are the maker's own data and so come first."""

from collections.abc import Sequence

import numpy as np

from ...catalog.precision import rounded
from ...core.arrays import Floats
from ...core.names import fold
from ..context import ImportContext
from ..log import Log
from ..rows import KEYS
from .curves import DIGITS, ChartCurve, table_curves
from .pages import Page
from .printed import Printed

DOUBTFUL = 0.03
"""A head curve this far from a printed point, as a share of its highest head, draws a warning."""
WRONG = 0.08
"""And one this far from most of its points is left out."""


def check_against_print(pages: Sequence[Page], context: ImportContext) -> None:
    """A table checks and corrects the curve of its pump. Where its pump has no curve, the table is the curve."""
    heads = [(page, curve) for page in pages for curve in page.curves if curve.quantity == "head"]
    tables: dict[ChartCurve, list[tuple[int, Printed]]] = {curve: [] for _, curve in heads}
    for page in pages:
        own = [curve for other, curve in heads if other is page]
        unnamed = [table for table in page.tables if not table.key]
        for table in [table for table in page.tables if table.key or len(unnamed) == 1]:
            found = [curve for curve in (tables if table.key.name else own) if _is_of(table, curve)]
            found = [curve for curve in found if curve in own] or found
            if len(found) == 1:
                tables[found[0]].append((page.number, table))
                page.notes += [] if own else ["Its tables were used to check the curves."]
            elif not found:
                page.curves += table_curves(table, page.facts, context.settings, page.unnamed)
                page.source = page.source or "table"
                page.notes.append(f"{table.key.name or page.unnamed} is read from a printed table.")
        if len(unnamed) > 1 and not own:
            page.left_out.append(f"Printed tables ({len(unnamed)}): Nothing says which pump each is for.")
        if page.duty and len(own) == 1 and len(miss := _misses(page.duty, own[0])):
            own[0].printed_error = float(miss[0])
            if miss[0] > DOUBTFUL:
                message = f"the head curve misses the printed duty point by {miss[0]:.1%}. Check the overlay."
                context.log.warn(f"page {page.number}", "differs-from-print", message)
    for page, curve in heads:
        agree = [_agrees(page, curve, table, where, context.log) for where, table in tables[curve]]
        versions = {(*table.flow, *table.values["head"]): table for _, table in tables[curve]}
        if all(agree) and len(versions) == 1:
            _pin(curve, *versions.values())
            page.notes.append("Head curves that have a table are moved onto its figures, and keep their drawn shape.")


def _is_of(table: Printed, curve: ChartCurve) -> bool:
    """Whether a table's row is for a curve's pump: "SUPRA25/1230" is for "SUPRA 25", and "SUPRA250" is not."""
    theirs, ours = (fold(key.name).replace(" ", "") for key in (table.key, curve.key))
    named = theirs == ours or not theirs or (theirs.startswith(ours) and theirs[len(ours)] in "/(")
    pairs = ((getattr(table.key, name), getattr(curve.key, name)) for name in KEYS)
    return named and all(one is None or other is None or abs(one / other - 1) < 0.002 for one, other in pairs)


def _reached(table: Printed, curve: ChartCurve) -> tuple[Floats, Floats]:
    """The printed flows that a curve reaches, and their heads."""
    reached = (table.flow >= curve.flow[0] - 0.01 * curve.flow[-1]) & (table.flow <= 1.01 * curve.flow[-1])
    return table.flow[reached], table.values["head"][reached]


def _misses(table: Printed, curve: ChartCurve) -> Floats:
    """How far a head curve is from each printed head that it reaches, as a share of its highest head."""
    flow, head = _reached(table, curve)
    return np.asarray(np.abs(np.interp(flow, curve.flow, curve.value) - head) / curve.value.max())


def _agrees(page: Page, curve: ChartCurve, table: Printed, where: int, log: Log) -> bool:
    """Whether a curve and a table say the same. If not, the curve draws a warning or is left out."""
    found = _misses(table, curve)
    usual, worst = (float(np.median(found)), float(found.max())) if len(found) else (np.inf, 0.0)
    curve.printed_error = max(worst, curve.printed_error or 0)
    differs = f"differs from the table on page {where}" + (f" by up to {worst:.1%}" if len(found) else " in its flows")
    if usual > WRONG:
        spoilt = [other for other in page.curves if other.key == curve.key]
        page.leave_out(spoilt, f"{curve.key.name}: Its head curve {differs}. Check the axes and units.")
    elif worst > DOUBTFUL:
        message = f"{curve.key.name} {differs}, and is kept as drawn. Check the overlay."
        log.warn(f"page {page.number}", "differs-from-print", message)
    return max(usual, worst) <= DOUBTFUL


def _pin(curve: ChartCurve, table: Printed) -> None:
    """Put the printed points into a curve, and shift the drawn points by what the printed ones beside them differ."""
    flow, head = _reached(table, curve)
    shift = np.interp(curve.flow, flow, head - np.interp(flow, curve.flow, curve.value))
    moved = rounded(curve.value + shift, DIGITS)
    kept = (np.abs(curve.flow[:, None] - flow).min(axis=1) > 0.002 * curve.flow[-1]) & (moved > 0)
    flows, heads = np.concatenate([flow, curve.flow[kept]]), np.concatenate([head, moved[kept]])
    order = np.argsort(flows)
    curve.flow, curve.value = flows[order], heads[order]
