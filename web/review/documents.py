"""The documents under review. Each is read once, and kept in memory for a bounded time."""

import dataclasses
import hashlib
import pickle
import secrets
import threading
from collections.abc import Mapping, Sequence

from ...core.errors import InputError
from ...importers.charts.evidence.traces import Page
from ...importers.charts.hints import Hints
from ...importers.charts.limits import Clock, PageError
from ...importers.charts.pages import read_sheet, turned_picture
from ...importers.charts.reading import read_pages
from ...importers.charts.report import Progress
from ...importers.charts.scene import Word
from ...importers.corrections import AxisCorrection
from ...importers.settings import FACTS, Settings

IDLE_SECONDS = 3600.0
MAX_DOCUMENTS = 4
MAX_BYTES = 512 << 20
"""Of all kept documents. The one that was used longest ago goes first."""
_NAMING_ONLY = set(FACTS) - {"stages"}
"""The settings that bear only on names and attributes. With any other, the pages are read again."""


@dataclasses.dataclass
class _KeptPage:
    """Pages are kept pickled, since deciding changes them. `corrected` was read with the axes that `axes` describes."""

    picture: bytes
    turn: int
    sheet: bytes
    page: bytes
    axes: str = ""
    corrected: bytes = b""


class KeptDocument:
    """An uploaded file with its pages. Hold its `lock` while using it."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data, self.sha256 = name, data, hashlib.sha256(data).hexdigest()
        self.lock = threading.Lock()
        self.texts: Mapping[int, Sequence[Word]] = {}
        self.reading = ""
        """Changes whenever the pages are read afresh."""
        self._pages: dict[int, _KeptPage] = {}
        self._read_with: dict[str, str] | None = None

    @property
    def size(self) -> int:
        kept = list(self._pages.values())
        return len(self.data) + sum(len(p.picture) + len(p.sheet) + len(p.page) + len(p.corrected) for p in kept)

    def read(self, settings: Settings, progress: Progress | None) -> None:
        """Read the file, unless that was done with settings that give the same pages."""
        values = {key: value for key, value in settings.values.items() if key not in _NAMING_ONLY}
        if values == self._read_with:
            return
        pages, self.texts = read_pages(self.data, self.name, Settings(values), None, progress, keep=True)
        self._pages = {
            page.number: _KeptPage(
                page.background,
                page.view.turn,
                pickle.dumps(page.sheet),
                pickle.dumps(dataclasses.replace(page, background=b"", sheet=None)),
            )
            for page in pages
        }
        self._read_with, self.reading = values, secrets.token_hex(4)
        if self.size > MAX_BYTES:
            self._pages, self._read_with = {}, None
            raise InputError(
                "--set page", f"these pages need over {MAX_BYTES >> 20} MiB, which is the limit. Give fewer."
            )
        _make_room()

    def pages(self, settings: Settings) -> list[Page]:
        """Fresh copies of the pages. One whose axes were corrected is read again from its sheet."""
        pages = []
        for number, kept in self._pages.items():
            own = [c for c in settings.corrections if isinstance(c, AxisCorrection) and c.page == number]
            axes = repr([(c.quantity, c.places.tolist(), c.values.tolist(), c.unit, c.log) for c in own])
            if own and axes != kept.axes:
                kept.corrected, kept.axes = _read_again(kept, number, settings), axes
            pages.append(pickle.loads(kept.corrected if own else kept.page))
        return pages

    def picture(self, number: int, turn: int) -> bytes:
        """As it is after a `turn` of the page, which corrected axes may have changed."""
        kept = self._pages.get(number)
        return turned_picture(kept.picture, turn - kept.turn) if kept else b""


def _read_again(kept: _KeptPage, number: int, settings: Settings) -> bytes:
    if (sheet := pickle.loads(kept.sheet)) is None:
        return kept.page
    try:
        return pickle.dumps(read_sheet(sheet, number, Hints.of(settings), Clock()))
    except PageError as error:
        return pickle.dumps(Page(number, sheet.view, failures=[(None, str(error))]))


_kept: dict[str, tuple[KeptDocument, threading.Timer]] = {}
"""By token, from the one that was used longest ago."""
_turn = threading.RLock()


def keep(document: KeptDocument, token: str = "") -> str:
    token = token or secrets.token_urlsafe(16)
    timer = threading.Timer(IDLE_SECONDS, forget, [token])
    timer.daemon = True
    with _turn:
        forget(token)
        _kept[token] = document, timer
        timer.start()
        _make_room()
    return token


def find(token: str) -> KeptDocument:
    with _turn:
        if token not in _kept:
            raise InputError("document", "the server no longer has it. Drop it here again: your corrections are kept.")
        document = _kept[token][0]
        keep(document, token)
    return document


def forget(token: str) -> None:
    with _turn:
        if token in _kept:
            _kept.pop(token)[1].cancel()


def _make_room() -> None:
    with _turn:
        while len(_kept) > MAX_DOCUMENTS or (len(_kept) > 1 and sum(d.size for d, _ in _kept.values()) > MAX_BYTES):
            forget(next(iter(_kept)))
