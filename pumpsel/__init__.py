"""An open pump catalog and selection engine.

Start with `Project`, `select` and `check`. Only the names in `__all__` are public. Quantities go in as text with a
unit or as SI numbers, and come out in SI.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from .core.errors import CatalogError, InputError, PumpselError
from .core.notebook import Shown

if TYPE_CHECKING:
    from ._catalog import Catalog
    from ._purchasing import compare_offers
    from ._selecting import batch, check, curve, diagnose, pipe_size, select
    from .catalog.store.listing import ModelDetails, ModelList
    from .hydraulics.summary import SystemReport, system
    from .importers.charts.entry import digitize
    from .importers.charts.report import Digitized
    from .importers.report import AuditReport, CollectionList, ImportReport
    from .pipeline.diagnosis.results import Diagnosis
    from .pipeline.model_copy import WrittenNetwork, write_network
    from .pipeline.size import SizeStudy
    from .pipeline.sump import SumpStudy, sump
    from .pipeline.surge import SurgeStudy, surge
    from .project.project import Project
    from .reports.charts import plot
    from .reports.charts.overlay import draw_overlay
    from .reports.datasheet import datasheet
    from .reports.datasheet.form import requisition
    from .selector.batch import Batch
    from .selector.offers import Offers
    from .selector.results import Assessment, Curve, Pump, Selection

__all__ = [
    "Assessment",
    "AuditReport",
    "Batch",
    "Catalog",
    "CatalogError",
    "CollectionList",
    "Curve",
    "Diagnosis",
    "Digitized",
    "ImportReport",
    "InputError",
    "ModelDetails",
    "ModelList",
    "Offers",
    "Project",
    "Pump",
    "PumpselError",
    "Selection",
    "SizeStudy",
    "SumpStudy",
    "SurgeStudy",
    "SystemReport",
    "WrittenNetwork",
    "batch",
    "check",
    "compare_offers",
    "curve",
    "datasheet",
    "diagnose",
    "digitize",
    "draw_overlay",
    "pipe_size",
    "plot",
    "requisition",
    "select",
    "sump",
    "surge",
    "system",
    "write_network",
]

# Start-up is most of a query's time, so a module is loaded when one of its names is first used.
_LAZY = {
    "._catalog": ("Catalog",),
    "._purchasing": ("compare_offers",),
    "._selecting": ("batch", "check", "curve", "diagnose", "pipe_size", "select"),
    ".catalog.store.listing": ("ModelDetails", "ModelList"),
    ".project.project": ("Project",),
    ".hydraulics.summary": ("SystemReport", "system"),
    ".importers.charts.entry": ("digitize",),
    ".importers.charts.report": ("Digitized",),
    ".importers.report": ("AuditReport", "CollectionList", "ImportReport"),
    ".pipeline.diagnosis.results": ("Diagnosis",),
    ".pipeline.model_copy": ("WrittenNetwork", "write_network"),
    ".pipeline.size": ("SizeStudy",),
    ".pipeline.sump": ("SumpStudy", "sump"),
    ".pipeline.surge": ("SurgeStudy", "surge"),
    ".reports.charts": ("plot",),
    ".reports.datasheet": ("datasheet",),
    ".reports.charts.overlay": ("draw_overlay",),
    ".reports.datasheet.form": ("requisition",),
    ".selector.offers": ("Offers",),
    ".selector.batch": ("Batch",),
    ".selector.results": ("Assessment", "Curve", "Pump", "Selection"),
}

__version__: str

Shown.renderer = lambda: importlib.import_module(".reports.notebook", __name__)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        for module, names in _LAZY.items():
            if name in names:
                return getattr(importlib.import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
