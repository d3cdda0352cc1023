"""EPANET's toolkit, run on a scratch copy of a model."""

import contextlib
import ctypes
import functools
import importlib.metadata
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from ...core.epanet_text import FLOW_UNITS, MAX_LINE_BYTES, read_rows
from ...core.errors import InputError
from ...core.extras import missing_extra
from ...core.units import FOOT, find_unit
from ...core.worker import CrashError, Worker

T = TypeVar("T")

MAX_SECONDS = 120.0
MAX_WORD_BYTES = 255

# The toolkit's codes, from epanet2_enums.h.
NODES, TANKS, LINKS = 0, 1, 2
JUNCTION, TANK = 0, 2
CHECK_VALVE, PIPE, PUMP, PRV, PSV, FCV = 0, 1, 2, 3, 4, 6
ELEVATION, HEAD, PRESSURE = 0, 10, 11
INITIAL_STATUS, FLOW, STATUS, CLOSED = 4, 8, 11, 0
DEMAND_MULTIPLIER, HEADLOSS_FORMULA, VISCOSITY = 4, 7, 13
DURATION, DARCY_WEISBACH = 0, 1
UNBALANCED, UNSTABLE, PUMPS_SHORT, VALVES_SHORT = 1, 2, 4, 5

FIRST_ERROR = 100
_LIBRARIES = {"win32": "win/epanet2.dll", "darwin": "mac/libepanet2.dylib", "linux": "glnx/libepanet2.so"}
_WORKER = Worker()


@functools.cache
def _library() -> Any:
    """EPANET 2.3, from the files of EPyT. That has none for Intel Macs, where WNTR's EPANET 2.2 stands in."""
    try:
        file = f"epyt/libraries/{_LIBRARIES.get(sys.platform)}"
        return ctypes.CDLL(str(importlib.metadata.distribution("epyt").locate_file(file)))
    except (ImportError, OSError) as error:
        with contextlib.suppress(ImportError, OSError):
            from wntr.epanet.toolkit import ENepanet

            return ENepanet(version=2.2).ENlib
        raise InputError("network.file", missing_extra("network", error)) from None


class Toolkit:
    """An open model. `call` takes a toolkit function's name without "EN_", and its arguments without the project."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.handle = ctypes.c_void_p()

    def status(self, function: str, *arguments: object) -> int:
        passed = (
            ctypes.c_double(each) if isinstance(each, float) else each.encode() if isinstance(each, str) else each
            for each in arguments
        )
        return int(getattr(_library(), f"EN_{function}")(self.handle, *passed))

    def call(self, function: str, *arguments: object) -> None:
        if (code := self.status(function, *arguments)) >= FIRST_ERROR:
            raise _Refused(code)

    def integer(self, function: str, *arguments: object) -> int:
        result = ctypes.c_long() if function == "gettimeparam" else ctypes.c_int()
        self.call(function, *arguments, ctypes.byref(result))
        return result.value

    def number(self, function: str, *arguments: object) -> float:
        result = ctypes.c_double()
        self.call(function, *arguments, ctypes.byref(result))
        return result.value

    def label(self, function: str, index: int) -> str:
        result = ctypes.create_string_buffer(256)
        self.call(function, index, result)
        return result.value.decode(errors="replace")

    def ends(self, link: int) -> tuple[int, int]:
        start, end = ctypes.c_int(), ctypes.c_int()
        self.call("getlinknodes", link, ctypes.byref(start), ctypes.byref(end))
        return start.value, end.value

    def units(self) -> tuple[float, float]:
        """m³/s in the model's unit of flow, and m in its unit of head."""
        flow, head = list(FLOW_UNITS.values())[self.integer("getflowunits")]
        unit = find_unit(flow, "flow")
        assert unit is not None
        return unit.factor, FOOT if head == "ft" else 1.0

    def pumps(self) -> dict[str, int]:
        links = range(1, self.integer("getcount", LINKS) + 1)
        return {self.label("getlinkid", link): link for link in links if self.integer("getlinktype", link) == PUMP}

    def solve(self) -> int:
        """Solve the model's first instant afresh, and return EPANET's code. `openH` must have been called."""
        self.call("initH", 10)
        return self.status("runH", ctypes.byref(ctypes.c_long()))


class _Refused(Exception):
    """EPANET returned an error, whose code is the argument."""


def on_model(text: str, name: str, work: Callable[..., T], *arguments: object) -> T:
    """What `work(toolkit, *arguments)` returns, with the model open in EPANET.

    That is in another process, because a slip in a model can crash EPANET's reader or keep its solver going for ever.
    EPANET's errors become an InputError that names the file and quotes what EPANET says.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            result: T = _WORKER.call(MAX_SECONDS, _work_on, folder, text, name, work, arguments)
            return result
        except CrashError:
            problem = "EPANET crashed on the model. Look for a line that lacks a value, such as a rule's PRIORITY."
        except TimeoutError:
            problem = (
                f"EPANET did not finish in {MAX_SECONDS:g} s, which is the limit. "
                "Lower Trials in the model's [OPTIONS], or leave out the parts that are far from the pump."
            )
    raise InputError(name, problem)


def _work_on(folder: str, text: str, name: str, work: Callable[..., T], arguments: tuple[object, ...]) -> T:
    with _opened(folder, text, name) as model:
        return work(model, *arguments)


@contextlib.contextmanager
def _opened(folder: str, text: str, name: str) -> Iterator[Toolkit]:
    _check_lines(text, name)
    library, model = _library(), Toolkit(name)
    with contextlib.chdir(folder):  # EPANET puts its scratch files in the working folder
        try:
            Path("model.inp").write_text(_without_files(text), encoding="utf-8")
        except OSError as error:
            problem = f"a copy of the model cannot be written ({error.strerror}). Free some space."
            raise InputError(folder, problem) from None
        library.EN_createproject(ctypes.byref(model.handle))
        try:
            try:
                model.call("open", "model.inp", "model.rpt", "")
                yield model
            finally:
                model.status("closeH")
                model.status("close")
                library.EN_deleteproject(model.handle)
        except _Refused as refusal:
            raise InputError(name, _explained(refusal.args[0], Path("model.rpt"))) from None


def _check_lines(text: str, name: str) -> None:
    """Refuse a line that EPANET would misread, or a word so long that it would crash."""
    data = text.encode()
    for what, limit, pattern in (
        ("it", MAX_LINE_BYTES, rb"^.{%d}"),
        ("a word", MAX_WORD_BYTES, rb"^(?:[^\s;]*+[ \t]++)*?[^\s;]{%d}"),
    ):
        if long := re.search(pattern % (limit + 1), data, re.MULTILINE):
            number = data.count(b"\n", 0, long.start()) + 1
            problem = f"{what} is longer than EPANET's limit of {limit:,} bytes. Shorten it."
            raise InputError(f"{name}, line {number}", problem)


def _without_files(text: str) -> str:
    """The model without the lines that would have EPANET read or write other files."""
    lines = text.split("\n")
    for row in read_rows(lines, ("OPTIONS", "REPORT")):
        if row.has(0, "HYDR" if row.section == "OPTIONS" else "FILE"):
            lines[row.number - 1] = ""
    return "\n".join(lines)


def _explained(code: int, report: Path) -> str:
    written = report.read_text(encoding="utf-8", errors="replace") if report.exists() else ""
    found = re.findall(r"Error (\d+): *(.*)(?:\n *(?!\s|Error)(.*))?", written)
    faults = [" ".join(f"{what} {line}".split())[:160] for number, what, line in found if number != "200"]
    if not faults:
        message = ctypes.create_string_buffer(256)
        _library().EN_geterror(code, message, 255)
        faults = [message.value.decode(errors="replace").partition(": ")[2]]
    more = f"; and {len(faults) - 3} more" if len(faults) > 3 else ""
    cure = "Correct it in EPANET."
    if not hasattr(_library(), "EN_openX"):  # a function that came with 2.3
        cure += " This computer has EPANET 2.2, which cannot read what 2.3 adds to a model."
    return f"EPANET refuses the model (error {code}): {'; '.join(faults[:3])}{more}. {cure}"
