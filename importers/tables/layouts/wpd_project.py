"""The datasets of a WebPlotDigitizer project, as JSON or in its archive."""

import io
import tarfile
from typing import Any

import numpy as np

from ....core.errors import InputError
from ...context import ImportContext
from ..grids.grid import Grid, text_of
from .datasets import Dataset


def is_wpd_project(document: Any) -> bool:
    return isinstance(document, dict) and ("datasetColl" in document or "wpd" in document)


def wpd_json(data: bytes, file: str) -> bytes:
    """The project's JSON, out of the tar file that also holds its picture."""
    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for member in archive:
                if member.isfile() and not member.issparse() and member.name.endswith("wpd.json"):
                    return (archive.extractfile(member) or io.BytesIO()).read()
    except tarfile.TarError:
        pass
    raise InputError(file, "it is an archive, but no WebPlotDigitizer project. Unpack it and name its files.")


def wpd_datasets(document: dict[str, Any], file: str, context: ImportContext) -> list[Dataset]:
    """The calibrated values of each dataset of a project, of version 3 or later."""
    datasets = []
    try:
        for series in document["datasetColl"] if "datasetColl" in document else document["wpd"]["dataSeries"]:
            name = text_of(series.get("name") or "").encode(errors="replace").decode()
            if any(not point.get("value") for point in series["data"]):
                raise InputError(file, f'dataset "{name}" has pixels but no values. Calibrate its axes and save again.')
            rows = [
                [value if isinstance(value, float) else str(value) for value in point["value"][:2]]
                for point in series["data"]
            ]
            cells = np.array(rows, dtype=object).reshape(len(rows), 2)
            datasets.append(Dataset(name, Grid(file, "", cells, np.arange(len(rows)) + 1, np.array([1, 2]), ".")))
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError(
            file, "the WebPlotDigitizer project is incomplete. Save it again, or export it as CSV."
        ) from None
    context.log.layout(file, "WebPlotDigitizer project")
    return datasets
