"""The diagnosis of an installed pump: what is wrong, what would pay, and the readings behind both."""

from collections.abc import Iterator
from typing import get_args

from ...core.text import Text, sentences
from ...pipeline.diagnosis.results import Diagnosis, FieldReading, LogSummary, Remedy, SymptomCode
from ..layout import Block, Cell, Column, Paragraph, Table, facts, warning_blocks
from .duty import duty_phrase
from .pump import build_phrase, diameter, name_with_marks, title, with_commas
from .remarks import check_messages, findings, marks_legend, unverified

SYMPTOMS: dict[SymptomCode, Text] = {
    "contradiction": Text("Readings disagree"),
    "npsh": Text("Short of NPSH"),
    "overload": Text("Motor overloaded"),
    "worn": Text("Worn"),
    "low_head": Text("Low head"),
    "low_efficiency": Text("Low efficiency"),
    "throttled": Text("Throttled"),
    "oversized": Text("Oversized"),
    "far_from_best": Text("Far from its best flow"),
    "system": Text("System differs"),
}


def diagnosis_blocks(result: Diagnosis) -> Iterator[Block]:
    yield Paragraph(with_commas(title(result.pump), installed_build(result)), "heading")
    yield Paragraph(Text("The process needs {duty}.", duty=duty_phrase(result.duty)))
    yield from warning_blocks(result.warnings)
    for heading, blocks in parts(result).items():
        yield Paragraph(heading, "heading")
        yield from blocks


def parts(result: Diagnosis) -> dict[Text, list[Block]]:
    """The report under its headings: where it runs, what is wrong, what would pay, and then the rest."""
    notes = [*findings(result.pump), *result.estimates, *result.unchecked]
    found: dict[Text, list[Block]] = {
        marked(Text("Where it runs"), result): list(_reading_blocks(result)),
        marked(Text("What is wrong"), result): list(_finding_blocks(result)),
        Text("What would pay (estimated)"): list(_option_blocks(result)),
        Text("The logger's file"): list(_log_blocks(result.log)) if result.log else [],
        Text("Estimated, or not checked"): [Paragraph(note, "item") for note in notes],
    }
    return {heading: blocks for heading, blocks in found.items() if blocks}


def marked(heading: Text, result: Diagnosis) -> Text:
    estimated = result.origin == "modelled" or any(reading.flow_source != "meter" for reading in result.readings)
    return Text("{name} (estimated)", name=heading) if estimated else heading


def installed_build(result: Diagnosis) -> Text:
    """Its impeller and speed, but for a diameter that was only modelled."""
    installed = result.project.installed
    if installed and not installed.model and not installed.diameter:
        return Text("{speed:speed}", speed=result.pump.speed_rpm)
    return build_phrase(result.pump)


def symptoms(result: Diagnosis) -> list[SymptomCode]:
    """All that were found, the gravest first."""
    found = {finding.code for reading in result.readings for finding in reading.findings}
    return [code for code in get_args(SymptomCode) if code in found]


def condition(result: Diagnosis) -> Text:
    labels = [SYMPTOMS[code] for code in symptoms(result)]
    return sentences(*labels, between="; ") if labels else Text("No fault is proved")


def advice(result: Diagnosis) -> Text:
    """The option that gains the most over its price or, where none is known to pay, that saves the most."""
    options = named_options(result)
    if paying := [(name, each) for name, each in options if each.pays]:
        name, best = max(paying, key=lambda pair: (pair[1].break_even_price or 0.0) - (pair[1].price or 0.0))
        return Text(
            "Of the options with a price, this gains the most: {option}. It saves {money:.0f} a year, and pays back "
            "in {years:.1f} years.",
            option=name,
            money=best.saving_per_year,
            years=best.payback_years,
        )
    if unpriced := [(name, each) for name, each in options if each.pays is None]:
        name, best = max(unpriced, key=lambda pair: pair[1].saving_kwh_per_year)
        energy = best.saving_kwh_per_year
        said = Text(
            "Of the options with no payback yet, this saves the most: {option}, {energy:.0f} kWh a year.",
            option=name,
            energy=energy,
        )
        worth = best.break_even_price
        return sentences(said, None if worth is None else Text("It pays at a price below {worth:.0f}.", worth=worth))
    if options:
        return Text("Nothing pays: each option costs more than it saves over the years of the project.")
    if result.energy_kwh_per_year is None:
        return Text("These readings cannot show what would pay.")
    return Text("Nothing pays: no option saves more than the errors of the readings.")


def named_options(result: Diagnosis) -> list[tuple[Text, Remedy]]:
    options, named = result.options, list[tuple[Text, Remedy]]()
    if trim := options.trim:
        installed, size = result.project.installed, diameter(trim.pump)
        if installed and not installed.model and not installed.diameter:
            share = (trim.pump.diameter_m or 0.0) / (result.pump.diameter_m or 1.0)
            size = Text("{share:percent}", share=share)
        named.append((Text("Trim to {size}", size=size), trim))
    if options.drive:
        named.append((Text("Slow the drive") if result.project.pumps.vfd else Text("Fit a drive"), options.drive))
    if options.overhaul:
        named.append((Text("Overhaul"), options.overhaul))
    return named + [(Text("New {pump}", pump=name_with_marks(each.pump)), each) for each in result.replacements]


def _reading_blocks(result: Diagnosis) -> Iterator[Block]:
    columns = {
        "flow_m3_s": Column(Text("Flow"), "flow"),
        "head_m": Column(Text("Head"), "head"),
        "speed_rpm": Column(Text("Speed"), "speed"),
        "input_power_w": Column(Text("Input"), "power"),
        "efficiency": Column(Text("Eff."), "efficiency"),
        "bep_fraction": Column(Text("Of BEP"), "percent"),
        "head_fraction": Column(Text("Head/curve"), "efficiency"),
        "efficiency_fraction": Column(Text("Eff./curve"), "efficiency"),
    }
    numbered = enumerate(result.readings, 1)
    rows = [[number, round(each.hours), *(getattr(each, name) for name in columns)] for number, each in numbered]
    yield Table([Column("#"), Column(Text("Hours")), *columns.values()], rows)
    for number, reading in enumerate(result.readings, 1):
        if reading.flow_source != "meter" and reading.flow_m3_s is not None:
            yield Paragraph(Text("#{rank}: {text}", rank=number, text=_inferred_flow(reading)), "item")
    if system := result.system:
        yield Paragraph(
            Text(
                "The system as measured, with its valves as they stood: static head {static:head} ± {error:head}, and "
                "{head:head} at the duty flow.",
                static=system.static_head_m,
                error=system.static_head_uncertainty_m,
                head=system.static_head_m + system.resistance_s2_m5 * result.duty.flow_m3_s**2,
            )
        )


def _inferred_flow(reading: FieldReading) -> Text:
    sources = {"head": Text("the head"), "power": Text("the power")}
    return Text(
        "The flow is estimated from {source}. Within the errors it may be anything from {low:flow} to {high:flow}.",
        source=sources.get(reading.flow_source, Text("the head and the power")),
        low=reading.min_flow_m3_s,
        high=reading.max_flow_m3_s,
    )


def finding_rows(result: Diagnosis) -> Iterator[tuple[Text, Text]]:
    """Each kind of finding once, in the figures of the reading that has the most hours."""
    for code in symptoms(result):
        found = [
            (number, reading.hours, finding.message)
            for number, reading in enumerate(result.readings, 1)
            for finding in reading.findings
            if finding.code == code
        ]
        number, _, message = max(found, key=lambda each: each[1])
        others = ", ".join(f"#{other}" for other, _, _ in found if other != number)
        text = Text("#{rank}: {text}", rank=number, text=message) if len(result.readings) > 1 else message
        yield SYMPTOMS[code], sentences(text, Text("Likewise {readings}.", readings=others) if others else None)


def error_sentence(result: Diagnosis) -> Text | None:
    """What the errors alone could explain, in the reading that has the most hours."""
    trusted = [each for each in result.readings if all(found.code != "contradiction" for found in each.findings)]
    if not trusted:
        return None
    reading = max(trusted, key=lambda each: (each.head_fraction is not None, each.hours))
    head, efficiency = reading.head_fraction_uncertainty, reading.efficiency_fraction_uncertainty
    gaps = with_commas(
        Text("{error:percent} in head", error=head) if head else None,
        Text("{error:percent} in efficiency", error=efficiency) if efficiency else None,
    )
    said = "The instruments and the curve's tolerance alone could explain a gap from the curve of up to {gaps}."
    return Text(said, gaps=gaps) if gaps else None


def _finding_blocks(result: Diagnosis) -> Iterator[Block]:
    rows = list(finding_rows(result))
    yield from warning_blocks(Text("{label}. {text}", label=label, text=text) for label, text in rows)
    if not rows:
        yield Paragraph(Text("These readings prove no fault."))
    if errors := error_sentence(result):
        yield Paragraph(errors)


def _option_blocks(result: Diagnosis) -> Iterator[Block]:
    if (energy := result.energy_kwh_per_year) is not None:
        now = Text("It takes {energy:.0f} kWh a year now.", energy=energy)
        yield Paragraph(sentences(now, advice(result)))
    if options := named_options(result):
        yield _options_table(options)
        yield Paragraph(Text("Savings are for a year, and do not add up. A new pump comes with a new motor."))
    yield from marks_legend([each.pump for each in result.replacements])
    for each in result.replacements:
        pump = each.pump
        cautions = [*check_messages(pump, "warn"), *findings(pump), *unverified(pump)]
        text = sentences(Text("{build}.", build=build) if (build := build_phrase(pump)) else None, *cautions)
        if text:
            yield Paragraph(Text("{pumps}: {text}", pumps=title(pump), text=text), "item")
    yield from (Paragraph(remark, "item") for remark in result.remarks)


def _options_table(options: list[tuple[Text, Remedy]]) -> Table:
    def whole(figure: float | None) -> int | None:
        return None if figure is None else round(figure)

    titles = ("kWh", "±", Text("Saving"), Text("Price"), Text("Payback, years"), Text("Break-even price"))
    rows: list[list[Cell]] = [
        [
            name,
            *map(whole, (each.saving_kwh_per_year, each.saving_uncertainty_kwh_per_year, each.saving_per_year)),
            whole(each.price),
            None if each.payback_years is None else round(each.payback_years, 1),
            whole(each.break_even_price),
        ]
        for name, each in options
    ]
    columns = [Column(Text("Option")), *map(Column, titles)]
    filled = [at for at in range(len(columns)) if any(row[at] is not None for row in rows)]
    return Table([columns[at] for at in filled], [[row[at] for at in filled] for row in rows])


def _log_blocks(log: LogSummary) -> Iterator[Block]:
    def hours(value: float, count: int = 0) -> Text:
        time = Text("{hours:.1f} h", hours=value)
        return Text("{time} ({count} in all)", time=time, count=count) if count else time

    yield facts(
        [
            (Text("File"), Text("{file}, {rows} rows", file=log.file, rows=log.rows)),
            (Text("Columns read"), "; ".join(log.columns)),
            (Text("Running time"), hours(log.running_hours)),
            (Text("Stopped"), hours(log.stopped_hours)),
            (Text("Gaps"), hours(log.gap_hours, log.gaps)),
            (Text("Spikes"), hours(log.spike_hours, log.spikes)),
            (Text("Running with no flow"), hours(log.no_flow_hours) if log.no_flow_hours else None),
            (Text("Rare loads"), hours(log.rare_hours) if log.rare_hours else None),
        ]
    )
    yield Paragraph(Text("Only the running time is averaged into the readings."))
    if log.no_flow_hours:
        said = "The motor ran with no flow for {hours:.1f} h: against a shut valve, or with a meter that dropped out."
        yield Paragraph(Text(said, hours=log.no_flow_hours), "warning")


def diagnosis_table(result: Diagnosis) -> Table:
    """The readings, for CSV."""
    kinds = {"hours": None, "flow_m3_s": "flow", "flow_source": None, "min_flow_m3_s": "flow", "max_flow_m3_s": "flow"}
    kinds |= {"head_m": "head", "head_uncertainty_m": "head", "speed_rpm": "speed", "input_power_w": "power"}
    kinds |= dict.fromkeys(("efficiency", "efficiency_uncertainty", "bep_fraction", "head_fraction"), "efficiency")
    kinds |= dict.fromkeys(("head_fraction_uncertainty", "efficiency_fraction", "motor_load"), "efficiency")
    kinds |= {"npsha_m": "head", "npshr_m": "head"}

    def header(name: str) -> str:
        return name.removesuffix("_m3_s").removesuffix("_m").removesuffix("_rpm").removesuffix("_w")

    columns = [*(Column(header(name), kind) for name, kind in kinds.items()), Column("origin"), Column("findings")]
    rows = [
        [*(getattr(each, name) for name in kinds), result.origin, ", ".join(found.code for found in each.findings)]
        for each in result.readings
    ]
    return Table(columns, rows)
