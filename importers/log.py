"""Collects what the readers report about how they understood their files."""

from ..catalog.records import Finding
from .report import ColumnReading, FileReading


class Log:
    """Collects layouts, columns and notes by file or sheet, each once, and the warnings that belong to no model."""

    def __init__(self) -> None:
        self._layouts: dict[str, dict[str, None]] = {}
        self._columns: dict[str, dict[str, ColumnReading]] = {}
        self._notes: dict[str, dict[str, None]] = {}
        self._warnings: dict[Finding, None] = {}
        self.used: set[str] = set()
        """The keys of `column.` settings that met a header."""

    def layout(self, place: str, layout: str) -> None:
        self._layouts.setdefault(place, {})[layout] = None

    def column(self, place: str, header: str, meaning: str | None, unit: str | None = None) -> None:
        self._columns.setdefault(place, {})[header] = ColumnReading(header, meaning, unit)

    def note(self, place: str, note: str) -> None:
        self._notes.setdefault(place, {})[note] = None

    def warn(self, place: str, code: str, message: str) -> None:
        self._warnings[Finding("", "warning", code, f"{place}: {message}")] = None

    def skip(self, place: str, reason: str) -> None:
        self.layout(place, "not read")
        self.note(place, reason)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(self._warnings)

    @property
    def readings(self) -> tuple[FileReading, ...]:
        return tuple(
            FileReading(
                place,
                "; ".join(layouts),
                tuple(self._columns.get(place, {}).values()),
                tuple(self._notes.get(place, ())),
            )
            for place, layouts in self._layouts.items()
        )
