"""The `[installed]` section. What only a diagnosis needs is asked for there, so that other commands still run."""

from pathlib import Path

from ..hydraulics.installation import Liquid, Site
from ..hydraulics.installed_pump import Accuracy, GaugeReading, InstalledPump, LogFile, Prices
from .amounts import for_liquid, gauge_pressure
from .document import Tables

_GAUGES = ("suction_pressure", "discharge_pressure")


def read_installed(values: Tables, site: Site, liquid: Liquid, folder: Path | None) -> InstalledPump:
    rows, log = enumerate(values.pop("reading", []), 1), values.pop("log", None)
    accuracy, prices = Accuracy(**values.pop("accuracy", {})), Prices(**values.pop("price", {}))
    return InstalledPump(
        **for_liquid("installed", values, liquid),
        readings=tuple(_reading(row, f"installed.reading.{number}", site, liquid) for number, row in rows),
        accuracy=accuracy,
        prices=prices,
        log=LogFile(**log, path=folder and folder / log["file"].replace("\\", "/")) if log else None,
    )


def _reading(row: Tables, place: str, site: Site, liquid: Liquid) -> GaugeReading:
    gauges = {name: gauge_pressure(row[name], f"{place}.{name}", site, liquid) for name in _GAUGES if name in row}
    return GaugeReading(**for_liquid("installed.reading", row | gauges, liquid, place))
