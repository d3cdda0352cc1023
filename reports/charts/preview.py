"""A picture of an import: each model's points, with the fits that the engine would use."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from ...catalog.records import CurveKeys, Quantity
from ...core.arrays import Ints
from ...core.display import Units, show
from ...core.files import replacing
from ...importers.report import ImportReport
from ..formats import PLOT_FORMATS, format_of
from ..labels import AUDIT_STATUSES
from ..language import Locale
from .canvas import MUTED, RED, blank, encoded, house_style, in_units, label_axes, pdf_pages

MOST_IN_A_PICTURE = 12
MOST_PAGES = 100
MOST_IN_LEGEND = 20
"""A longer legend would hide the curves, so it is left out."""
_AXES = {
    Quantity.HEAD: ("Head", "head"),
    Quantity.EFFICIENCY: ("Efficiency", "efficiency"),
    Quantity.POWER: ("Shaft power", "power"),
    Quantity.NPSHR: ("NPSHr", "head"),
    Quantity.INPUT_POWER: ("Input power", "power"),
    Quantity.OVERALL_EFFICIENCY: ("Overall efficiency", "efficiency"),
}


def save_preview(report: ImportReport, file: Path, units: Units = "metric") -> None:
    content = preview_bytes(report, format_of(file, PLOT_FORMATS), units)
    with replacing(file) as scratch:
        scratch.write_bytes(content)


def preview_bytes(report: ImportReport, form: str, units: Units) -> bytes:
    """Draw each model: on a page of a PDF, or in a panel of a picture. Those with findings come first."""
    locale = Locale(units)
    order = sorted(range(len(report.models)), key=lambda at: AUDIT_STATUSES.index(report.models[at].status))
    with house_style():
        if form == "pdf":
            return pdf_pages(_page(report, [model], len(order) - MOST_PAGES, locale) for model in order[:MOST_PAGES])
        return encoded(_page(report, order[:MOST_IN_A_PICTURE], len(order) - MOST_IN_A_PICTURE, locale), form, dpi=110)


def _page(report: ImportReport, models: Sequence[int], left_out: int, locale: Locale) -> Figure:
    columns = 1 if len(models) == 1 else 2 if len(models) in (2, 4) else 3
    rows = math.ceil(len(models) / columns)
    tallest = max(len(_quantities(report, model)) for model in models)
    figure = blank((8 if columns == 1 else 5.5 * columns, (2.4 + 1.7 * tallest) * rows), constrained=True)
    panels = figure.subfigures(rows, columns, squeeze=False).ravel()
    for panel, model in zip(panels, models, strict=False):
        _draw_model(panel, report, model, locale)
    more = f" Models not shown: {left_out}." if left_out > 0 else ""
    more += " Dashed lines are estimated from one point." if report.fits.one_point.any() else ""
    figure.supxlabel(f"Dots are the imported points, and lines the fits.{more}", fontsize=9, color=MUTED)
    return figure


def _rows(table: CurveKeys, model: int) -> Ints:
    return np.arange(*np.searchsorted(table.model, [model, model + 1]))


def _quantities(report: ImportReport, model: int) -> list[Quantity]:
    points = report.records.points
    return [Quantity(number) for number in sorted({0, *points.quantity[_rows(points, model)].tolist()})]


def _draw_model(panel: SubFigure, report: ImportReport, number: int, locale: Locale) -> None:
    model, quantities = report.records.models[number], _quantities(report, number)
    ratios = [2, *[1] * (len(quantities) - 1)]
    plots = panel.subplots(len(ratios), sharex=True, squeeze=False, height_ratios=ratios)[:, 0]
    axes = dict(zip(quantities, plots, strict=True))
    colours = _draw_curves(axes, report, number, locale)
    for quantity, plot in axes.items():
        flow_title = locale.titled("Flow", "flow") if quantity == quantities[-1] else ""
        label_axes(plot, flow_title, locale.titled(*_AXES[quantity]))
        plot.set_ylim(bottom=min(0.0, plot.get_ylim()[0]))
    if 0 < colours <= MOST_IN_LEGEND:
        axes[Quantity.HEAD].legend(fontsize=7, ncols=1 + colours // 7, loc="lower left", framealpha=0.7)
    estimate = " (modelled estimate, not a product)" if model.origin == "modelled" else ""
    panel.suptitle(locale(model.name[:60] + estimate), fontweight="bold")
    findings = [f"{finding.severity}: {locale(finding.message)}" for finding in model.findings[:2]]
    text = "\n".join(textwrap.fill(line, 95, max_lines=2) for line in findings)
    axes[Quantity.HEAD].set_title(text, loc="left", fontsize=7, color=RED)


def _draw_curves(axes: dict[Quantity, Axes], report: ImportReport, model: int, locale: Locale) -> int:
    """Draw points and fits, in one colour for each speed, stage count and trim. Return how many are named."""
    points = report.records.points.take(_rows(report.records.points, model))
    fits = report.fits.take(_rows(report.fits, model))
    names = np.array(_names(points, locale.units))
    fit_names = _names(fits, locale.units)
    palette = {name: colormaps["tab10"](at % 10) for at, name in enumerate(dict.fromkeys(fit_names))}
    only = next(iter(palette.values())) if len(palette) == 1 else MUTED
    for quantity, plot in axes.items():
        kind = _AXES[quantity][1]
        for name in dict.fromkeys(names[points.quantity == quantity].tolist()):
            rows = (points.quantity == quantity) & (names == name)
            x, y = in_units(points.flow[rows], "flow", locale), in_units(points.value[rows], kind, locale)
            plot.plot(x, y, ".", markersize=5, color=palette.get(name, only))
        for row in np.flatnonzero(fits.quantity == quantity):
            curve = fits.polynomial.take(np.array([row]))
            flow = curve.flow_at(np.linspace(0, 1, 80)[:, None])
            x, y = in_units(flow, "flow", locale), in_units(curve(flow), kind, locale)
            dashes = "dashed" if fits.one_point[row] else "solid"
            plot.plot(x, y, linewidth=1, linestyle=dashes, color=palette[fit_names[row]], label=fit_names[row])
    return sum(bool(name) for name, quantity in zip(fit_names, fits.quantity, strict=True) if quantity == Quantity.HEAD)


def _names(curves: CurveKeys, units: Units) -> list[str]:
    def name(speed: float, stages: float, diameter: float) -> str:
        parts = (show(diameter, "diameter", units), show(speed, "speed"), f"{stages:.0f} stages" if stages > 1 else "-")
        return ", ".join(part for part in parts if part != "-")

    return list(map(name, curves.speed, curves.stages, curves.diameter))
