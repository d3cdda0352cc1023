"""A catalog's list of models, and one model's details."""

from collections.abc import Iterable, Iterator, Sequence

from ...catalog.records import ATTRIBUTES, Finding
from ...catalog.store.listing import ATTRIBUTE_KEYS, CurveSummary, ModelDetails, ModelList, ModelSummary, Removal
from ...core.text import Text
from ..labels import MODELLED, key_words
from ..layout import Block, Cell, Column, Facts, Paragraph, Table, quantity

MOST_LISTED = 1000

_MARKS = {
    "*": MODELLED,
    "s": Text("The head is per stage."),
    "!": Text("The audit has findings: see `pumpsel catalog show MODEL`."),
}


def list_blocks(listing: ModelList) -> Iterator[Block]:
    models = listing.models
    if not models:
        yield Paragraph(
            Text("No model has that manufacturer and type. List them all to see which there are.")
            if listing.filtered
            else Text("The catalog is empty. Add pumps with `pumpsel import FILE`.")
        )
        return
    yield models_table(models[:MOST_LISTED])
    if len(models) > MOST_LISTED:
        more = len(models) - MOST_LISTED
        yield Paragraph(Text("And {count} more: filter the list, or use --format csv for all.", count=more))
    yield Paragraph(Text("Models: {count}.", count=len(models)))
    yield from models_legend(models[:MOST_LISTED])


def models_table(models: Sequence[ModelSummary]) -> Table:
    columns = [Column("Pump"), Column("Type"), Column("Speed", "speed"), Column("Impeller", "diameter")]
    columns += [Column("Flow to", "flow"), Column("Head to", "head"), Column("")]
    return Table(columns, [_list_row(model) for model in models])


def models_legend(models: Sequence[ModelSummary]) -> Iterator[Block]:
    yield Paragraph(Text("Speed and impeller are the largest published."))
    marks = {mark for model in models for mark in _marks(model)}
    for mark, meaning in _MARKS.items():
        if mark in marks:
            yield Paragraph(Text("{mark} {meaning}", mark=mark, meaning=meaning))


def _marks(model: ModelSummary) -> str:
    return (
        "*" * (model.origin == "modelled")
        + "s" * model.per_stage
        + "!" * bool(model.error_count or model.warning_count)
    )


def _list_row(model: ModelSummary) -> list[Cell]:
    largest = (max(model.speeds_rpm, default=None), model.max_diameter_m, model.max_flow_m3_s, model.max_head_m)
    return [model.name, model.type or "-", *largest, _marks(model)]


def list_table(listing: ModelList) -> Table:
    columns = [*map(Column, ("manufacturer", "model", "type", "material", "origin"))]
    columns += [Column("min_speed", "speed"), Column("max_speed", "speed")]
    columns += [Column("min_diameter", "diameter"), Column("max_diameter", "diameter")]
    columns += [Column("max_flow", "flow"), Column("max_head", "head")]
    columns += map(Column, ("per_stage", "error_count", "warning_count"))
    rows: list[tuple[Cell, ...]] = [
        (
            *(m.manufacturer, m.model, m.type, m.material, m.origin),
            *(min(m.speeds_rpm, default=None), max(m.speeds_rpm, default=None)),
            *(m.min_diameter_m, m.max_diameter_m, m.max_flow_m3_s, m.max_head_m),
            *("yes" if m.per_stage else "no", m.error_count, m.warning_count),
        )
        for m in listing.models
    ]
    return Table(columns, rows)


def show_blocks(model: ModelDetails) -> Iterator[Block]:
    yield Paragraph(model.name, "heading")
    if model.origin == "modelled":
        yield Paragraph(MODELLED, "warning")
    facts = [(name, word) for name in ("type", "material", "origin") if (word := getattr(model, name))]
    for name, key in ATTRIBUTE_KEYS.items():
        if key in model.attributes:
            facts.append((name, quantity(model.attributes[key], ATTRIBUTES[name].kind or ".10g")))
    facts += [("source", f"{s.file}, imported {s.imported}, SHA-256 {s.sha256[:12]}") for s in model.sources]
    yield Facts([(key_words(name), value) for name, value in facts])
    yield Paragraph(Text("Curves, per stage") if model.per_stage else Text("Curves"), "heading")
    columns = [Column("Speed", "speed"), Column("Stages"), Column("Impeller", "diameter"), Column("Curve")]
    columns += [Column("Points"), Column("From", "flow"), Column("To", "flow"), Column("Degree")]
    columns += [Column("Misfit", "percent"), *[Column("Notes")] * any(map(_curve_notes, model.curves))]
    rows = zip(_curve_rows(model), map(_curve_notes, model.curves), strict=True)
    yield Table(columns, [(*row, notes)[: len(columns)] for row, notes in rows])
    yield from finding_blocks(model.findings)


def _curve_notes(curve: CurveSummary) -> str:
    notes = (curve.trim_label, "corrected" * curve.corrected, "estimated from one point" * curve.estimated)
    return ", ".join(filter(None, notes))


def _curve_rows(model: ModelDetails) -> list[tuple[Cell, ...]]:
    return [
        (
            *(c.speed_rpm, c.stages, c.diameter_m, c.quantity, c.point_count),
            *(c.min_flow_m3_s, c.max_flow_m3_s, c.degree, c.residual),
        )
        for c in model.curves
    ]


def show_table(model: ModelDetails) -> Table:
    columns = [*map(Column, ("manufacturer", "model", "origin")), Column("speed", "speed"), Column("stages")]
    columns += [Column("diameter", "diameter"), Column("curve"), Column("point_count"), Column("min_flow", "flow")]
    columns += [Column("max_flow", "flow"), Column("degree"), Column("residual", "percent")]
    columns += map(Column, ("trim_label", "corrected", "estimated"))
    rows = [
        (model.manufacturer, model.model, model.origin, *row, c.trim_label, "yes" * c.corrected, "yes" * c.estimated)
        for row, c in zip(_curve_rows(model), model.curves, strict=True)
    ]
    return Table(columns, rows)


def removal_blocks(removal: Removal) -> Iterator[Block]:
    return (Paragraph(Text("Removed {name}.", name=name)) for name in removal.removed)


def removal_table(removal: Removal) -> Table:
    return Table([Column("removed")], [(name,) for name in removal.removed])


def finding_blocks(findings: Iterable[Finding]) -> Iterator[Block]:
    for finding in findings:
        sentence = Text("{model}: {severity} [{code}] {message}", **vars(finding))
        yield Paragraph(
            sentence if finding.model else finding.message, "warning" if finding.severity == "error" else "item"
        )
