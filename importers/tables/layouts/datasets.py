"""Reads named series of x and y, as digitizers save them, into raw tables. The names say what each series is."""

import dataclasses
import re
from collections.abc import Sequence
from pathlib import PurePath

from ....core.errors import InputError
from ....core.names import plain
from ...context import ImportContext
from ...languages import words
from ...rows import CONTOUR, VALUES
from ..grids.grid import Grid
from ..headers.headers import ColumnHeader
from ..headers.labels import Label, by_pattern, read_label, require_trims
from ..headers.numbers import read_cell
from ..raw.naming import is_generic
from ..raw.raw_table import Field, RawTable
from ..raw.titles import Titles

_CURE = "Give --set names=PATTERN, such as {diameter}_{stages}_{curve} or {curve}-{diameter}."


@dataclasses.dataclass(frozen=True)
class Dataset:
    """One named series of points. `grid` has two columns, x and y. `headers` are theirs, where the file has any."""

    name: str
    grid: Grid
    titles: Titles = dataclasses.field(default_factory=Titles)
    headers: tuple[ColumnHeader, ColumnHeader] = (ColumnHeader(), ColumnHeader())


def read_datasets(datasets: Sequence[Dataset], context: ImportContext) -> list[RawTable]:
    """All the datasets of one file, since what one is can depend on the others."""
    labelled = [(dataset, _label(dataset, context)) for dataset in datasets if len(dataset.grid)]
    heads_named = any(label.name == "head" for _, label in labelled)
    kept = []
    for dataset, label in labelled:
        name = f'"{dataset.name or dataset.grid.sheet}"'
        if label.name == "note" or re.search(
            words("no_curve"), plain(f"{label.words} {'' if label.name else dataset.grid.sheet}")
        ):
            context.log.note(dataset.grid.place, f"{name} is no curve of a pump, and is left out.")
        elif re.fullmatch(r"(\d+|all)([_ ](\d+|all))+", label.words):
            raise InputError(dataset.grid.place, f"it is not clear what the numbers in {name} are. {_CURE}")
        elif label.name in VALUES:
            kept.append((dataset, label))
        elif label.name or (heads_named and not label.facts and not label.number):
            context.log.warn(dataset.grid.place, "unknown-dataset", f"{name} is left out: it names no curve. {_CURE}")
        elif context.settings.get("names") and not label.facts:
            raise InputError(dataset.grid.place, f"neither {name} nor the file's name fits the pattern. {_CURE}")
        else:
            if CONTOUR not in label.facts:
                context.log.note(dataset.grid.place, "Series whose names give no quantity are read as head.")
            kept.append((dataset, dataclasses.replace(label, header=ColumnHeader("head"))))
    kept = _with_numbers(kept, context)
    _refuse_duplicates(kept)
    return [_raw_table(dataset, label, context) for dataset, label in kept]


def _label(dataset: Dataset, context: ImportContext) -> Label:
    """From the dataset's name; what that leaves out comes from its header, its sheet and its file's name."""
    pattern, stem = context.settings.get("names"), PurePath(dataset.grid.file).stem
    own = Label() if is_generic(dataset.name) and not dataset.name.isdigit() else read_label(dataset.name, pattern)
    if pattern and (matched := by_pattern(dataset.name, pattern)):
        own = matched
    elif not (own.name and own.qualifier):
        outer = (pattern and by_pattern(stem, pattern)) or stem_label(stem)
        number = outer.number if outer.name in VALUES else ""
        header = own.header if own.name else outer.header if outer.name in VALUES else ColumnHeader()
        if dataset.titles.quantity in VALUES or dataset.headers[1].name:
            header = own.header
        own = Label(header, {**outer.facts, **own.facts}, own.number or ("" if own.facts else number), own.words)
    header = own.header if own.name else dataset.headers[1]
    if header.name is None and dataset.titles.quantity in VALUES:
        header = ColumnHeader(dataset.titles.quantity)
    if header.name == "head" and dataset.titles.quantity == "efficiency" and own.number:
        own = Label(header, {**own.facts, CONTOUR: own.number})
    return dataclasses.replace(own, header=context.corrected(dataset.name, header))


def stem_label(stem: str) -> Label:
    """What a file's name says. A lone letter, as in "P-100", is a model's and not a quantity's."""
    label = read_label(stem)
    return label if re.search(r"(?i)[^\W\d_]{3}|q.?h|h.?q|^h[^a-z]", stem) else Label(facts=label.facts)


def _with_numbers(kept: list[tuple[Dataset, Label]], context: ImportContext) -> list[tuple[Dataset, Label]]:
    """A bare number is a diameter, except on efficiency: there it is a contour's level unless a trim has it."""

    def value(text: str) -> float:
        return read_cell(text, ".")[0]

    others = [label for _, label in kept if label.name != "efficiency"]
    trims = {value(text) for label in others if (text := label.facts.get("diameter", label.number))}
    levels = {value(label.number) for _, label in kept if label.name == "efficiency" and label.number}
    contours = bool(levels) and max(levels) <= 100 and not levels <= trims
    result, diameters = [], []
    for dataset, label in kept:
        if label.number:
            key = CONTOUR if contours and label.name == "efficiency" else "diameter"
            diameters += [label.number] if key == "diameter" else []
            label = Label(label.header, {key: label.number, **label.facts})
            context.log.note(dataset.grid.place, "Bare numbers in labels are read as " + _MEANINGS[key])
        result.append((dataset, label))
    if kept:
        require_trims(diameters, kept[0][0].grid.file)
    return result


_MEANINGS = {CONTOUR: "the levels of efficiency contours on the head chart.", "diameter": "impeller diameters."}


def _refuse_duplicates(kept: Sequence[tuple[Dataset, Label]]) -> None:
    seen: dict[tuple[object, ...], Dataset] = {}
    for dataset, label in kept:
        first = seen.setdefault((dataset.grid.sheet, label.name, label.qualifier), dataset)
        if first is not dataset and not label.qualifier:
            problem = f'"{first.name}" and "{dataset.name}" both give {label.name}, and nothing tells them apart.'
            raise InputError(dataset.grid.place, f"{problem} Name each after its diameter. {_CURE}")


def _raw_table(dataset: Dataset, label: Label, context: ImportContext) -> RawTable:
    grid, name, header = dataset.grid, label.name or "", label.header
    if CONTOUR in label.facts:
        name, header = "head", header if name == "head" else ColumnHeader("head")
    if not header.unit and dataset.headers[1].unit and dataset.headers[1].name == name:
        header = dataset.headers[1]
    facts = {**({"caption": label.words} if label.words and CONTOUR not in label.facts else {}), **label.facts}
    said = ", ".join(f"{key} {value or 'all'}" for key, value in label.facts.items())
    title = (dataset.name or "y") + (f" ({said})" if said else "")
    fields = {"flow": Field("x", dataset.headers[0], grid.cells[:, 0]), name: Field(title, header, grid.cells[:, 1])}
    return RawTable.of(grid, fields, facts, dataset.titles)
