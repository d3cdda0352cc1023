"""Yearly cost, or else head, against the bore of a pipe."""

import numpy as np
from matplotlib.figure import Figure

from ....core.text import Text
from ....pipeline.size import SizeStudy
from ...blocks.pipe_size import size_label
from ...language import Locale
from ...layout import grouped
from ..canvas import BLUE, INK, RED, blank, in_units, label_axes

_ENERGY = "#b07d00"
_MOST_LABELLED = 15
"""With more sizes than this their labels would collide, so only the optimum has one."""


def size_figure(study: SizeStudy, locale: Locale) -> Figure:
    figure = blank((7.5, 4.2), constrained=True)
    axes, rows = figure.subplots(), study.sizes
    bores = in_units([row.diameter_m for row in rows], "diameter", locale)
    totals, energy, pipe = np.array([(row.yearly_cost, row.energy_cost, row.pipe_cost) for row in rows], dtype=float).T
    if np.isnan(totals).all():
        marked = in_units([row.head_m for row in rows], "head", locale)
        axes.plot(bores, marked, "o-", color=INK, label=locale(Text("Head")))
        title = locale.titled(Text("Head"), "head")
        axes.set_ymargin(0.1)
    else:
        marked, title = totals, locale(Text("Cost a year"))
        axes.plot(bores, totals, "o-", color=INK, label=locale(Text("Total")))
        axes.plot(bores, energy, ".--", color=_ENERGY, label=locale(Text("Energy")))
        axes.plot(bores, pipe, ".:", color=BLUE, label=locale(Text("Pipe")))
        axes.set_ylim(0, 1.12 * float(np.nanmax(totals)))
        axes.yaxis.set_major_formatter(lambda cost, _: grouped(f"{cost:.0f}"))
    for row, bore, value in zip(rows, bores, marked, strict=True):
        if np.isfinite(value) and (len(rows) <= _MOST_LABELLED or row.optimum):
            offset = (-12, -14) if row.current and not row.size else (5, 9)  # it may lie beside a standard size
            axes.annotate(locale(size_label(row)), (bore, value), offset, textcoords="offset points")
        if row.optimum:
            axes.plot(bore, value, "*", color=RED, markersize=16, label=locale(Text("Optimum")))
    if barred := [number for number, row in enumerate(rows) if not row.allowed]:
        axes.plot(
            bores[barred], marked[barred], "o", color=INK, mfc="white", label=locale(Text("Beyond a velocity limit"))
        )
    axes.set_title(locale(Text("Sizes of {pipe}", pipe=study.pipe)), loc="left", fontsize=10)
    axes.margins(x=0.08)
    axes.legend(frameon=False)
    label_axes(axes, locale.titled(Text("Bore"), "diameter"), title)
    return figure
