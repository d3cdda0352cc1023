"""Adds collections from end to end: fetch all their files, read them, apply their rules, and write once."""

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...catalog.records import Finding, Records
from ...catalog.store.access import reading
from ...core.arguments import in_toml
from ...core.arrays import Ints
from ...core.errors import InputError
from ...core.files import sidecars
from ...core.names import fold
from ..files import Progress, read_files
from ..ingest import import_records
from ..log import Log
from ..report import FileReading, ImportReport
from .fetch import fetch
from .listing import summaries
from .recipes import Recipe, find_recipes
from .rules import apply_rules


@dataclasses.dataclass(frozen=True)
class _ReadCollection:
    records: Records
    findings: tuple[Finding, ...]
    readings: tuple[FileReading, ...]


def add_collections(
    path: Path,
    wanted: Sequence[str | os.PathLike[str]],
    every: bool,
    folder: Path | None,
    dry_run: bool,
    progress: Progress | None,
) -> ImportReport:
    """Add the collections' models in one transaction. Those in which the audit finds errors are left out."""
    recipes = find_recipes(wanted, every)
    with reading(path):
        pass  # a file that is no catalog is refused before the work, not after it
    fetched = [fetch(recipe, folder, progress or (lambda *_: None)) for recipe in recipes]
    parts = [_read(recipe, files, progress) for recipe, files in zip(recipes, fetched, strict=True)]
    records, owner, replaced = _joined(recipes, [part.records for part in parts])
    report = import_records(path, records, Log(), dry_run=dry_run, skip_bad=True, progress=progress)
    sound = np.array([model.status != "error" for model in report.models])
    findings = (*report.findings, *(finding for part in parts for finding in part.findings), *replaced)
    return dataclasses.replace(
        report,
        findings=tuple(dataclasses.replace(each, message=in_toml(each.message)) for each in findings),
        files=tuple(file for part in parts for file in part.readings),
        collections=summaries(recipes, np.bincount(owner[sound], minlength=len(recipes)).tolist()),
    )


def _read(recipe: Recipe, paths: Sequence[Path], progress: Progress | None) -> _ReadCollection:
    log, own = Log(), {path: file.settings for path, file in zip(paths, recipe.files, strict=True)}
    for sidecar in (sidecar for path in paths for sidecar in sidecars(path)):
        if sidecar.is_file() and not sidecar.samefile(recipe.path):
            log.warn(str(sidecar), "setting-unused", f"it is not read. Move its settings to {recipe.path.name}.")
    try:
        records = read_files(paths, recipe.settings, log, progress, own)
    except InputError as error:
        place, problem = in_toml(error.place), in_toml(error.problem)
        if (place, problem) == (error.place, error.problem):
            raise
        raise InputError(place, f"{problem} Settings go under [settings] in {recipe.path}, one a line.") from None
    records, findings = apply_rules(records, recipe.rules)
    if not records.models:
        raise InputError(str(recipe.path), "it leaves out every model. Narrow the names of its [[model]] tables.")
    return _ReadCollection(records, (*findings, *log.warnings), log.readings)


def _joined(recipes: Sequence[Recipe], parts: Sequence[Records]) -> tuple[Records, Ints, list[Finding]]:
    """All models, and the position of each one's collection. The last of a name counts, as it would in two commands."""
    records = Records.join(*parts)
    owner = np.repeat(np.arange(len(parts)), [len(part.models) for part in parts])
    keys = [(fold(model.manufacturer), fold(model.model)) for model in records.models]
    last = {key: at for at, key in enumerate(keys)}
    keep = np.array([last[key] == at for at, key in enumerate(keys)])
    replaced = [
        Finding(
            records.models[at].model,
            "warning",
            "left-out",
            f"The model of {recipes[owner[at]].name} is left out. {recipes[owner[last[keys[at]]]].name} has it too.",
        )
        for at in np.flatnonzero(~keep).tolist()
    ]
    return records.only(keep), owner[keep], replaced
