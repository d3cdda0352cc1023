"""Files that ship with the package or lie beside an input, and output files that appear whole or not at all."""

import contextlib
import errno
import os
import re
import shutil
import stat
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import InputError

DATA = Path(__file__).resolve().parent.parent / "data"
TABLES_VARIABLE = "PUMPSEL_TABLES"
"""Names a folder of reference tables that stand in for those in `DATA`."""
SCRATCH_PREFIX = ".pumpsel-"
WINDOWS = os.name == "nt"
NOT_IN_NAMES = re.compile(r'[\0-\x1f\x7f<>:"|?*\ud800-\udfff]')
DEVICE_NAME = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
"""Windows takes these for devices, in any folder and with any suffix."""
SCAN_WAIT = 2.0
"""Seconds for a virus scanner or a sync client to let go of a file, since Windows renames none that is open."""

_HELD = "another program, such as Excel, has it open, or it is not yours. Close it there, or name another file."


def scratch_beside(path: Path, suffix: str = "") -> Path:
    """An unused name in the same folder."""
    return path.with_name(f"{SCRATCH_PREFIX}{os.urandom(6).hex()}{suffix}")


def sidecars(file: Path) -> tuple[Path, Path]:
    """Where a file's own settings may stand, in the order in which they are looked for.

    >>> [path.name for path in sidecars(Path("pumps.csv"))]
    ['pumps.csv.toml', 'pumps.toml']
    """
    return file.parent / f"{file.name}.toml", file.parent / f"{file.stem}.toml"


def read_start(file: Path, limit: int) -> bytes:
    """A file's bytes, or one more than `limit` of them, which shows it to be too large without reading it all."""
    try:
        with file.open("rb") as stream:
            return stream.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = "it is a folder" if file.is_dir() else getattr(error, "strerror", None) or "it is no valid name"
        raise InputError(str(file), f"the file cannot be read: {reason}. Check its name.") from None


def is_database(start: bytes) -> bool:
    """Whether a file that starts with these 12 or more bytes is DuckDB's, as every catalog is."""
    return start[8:12] == b"DUCK"


def is_read_only(file: Path) -> bool:
    """Whether a file is read-only. That holds for an administrator too, whom the system would let write it."""
    return not file.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(file, os.W_OK)


def check_output(output: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Raise InputError unless `output` may be written. Links are followed, so a file is known under any name."""
    if WINDOWS and (DEVICE_NAME.match(output.name) or NOT_IN_NAMES.search(output.name)):
        problem = 'Windows allows no name such as CON or NUL, and none with < > : " | ? or *. Name another file.'
        raise InputError(str(output), problem)
    with _reporting(output):
        target = _target(output)
        if any(_same(target, source) for source in (*inputs, *_own_tables()) if source):
            problem = "the command reads this file, and will not overwrite it. Name another."
        elif _holds_database(target) or (target.suffix == ".wal" and _holds_database(target.with_suffix(""))):
            problem = "this is a catalog or its log, and pumpsel will not overwrite one. Name another file."
        elif target.exists() and not target.is_file():
            problem = "this is not a file. Name a file to write."
        elif not target.parent.is_dir():
            problem = f"there is no folder {target.parent}. Create it, or name another place."
        elif (target.exists() and is_read_only(target)) or not os.access(target.parent, os.W_OK):
            problem = "the file or its folder is read-only or not yours. Change the permissions, or name another place."
        elif _is_held(target):
            problem = _HELD
        else:
            return
    raise InputError(str(output), problem)


@contextlib.contextmanager
def replacing(output: Path, inputs: Iterable[Path | None] = ()) -> Iterator[Path]:
    """A scratch file, with the suffix of `output`, that takes its place once the block has ended without error."""
    check_output(output, inputs)
    with _reporting(output):
        target = _target(output)
        scratch = scratch_beside(target, output.suffix)
        try:
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            with contextlib.suppress(OSError):  # the file is new, or the drive has no modes
                shutil.copymode(target, scratch)
            if not _replace(scratch, target):
                raise InputError(str(output), _HELD)
        finally:
            with contextlib.suppress(OSError):
                scratch.unlink()


def _replace(scratch: Path, target: Path) -> bool:
    deadline = time.monotonic() + SCAN_WAIT
    while time.monotonic() < deadline:
        with contextlib.suppress(PermissionError):
            scratch.replace(target)
            return True
        time.sleep(0.05)
    return False


def _is_held(file: Path) -> bool:
    """Whether another program has the file open. Windows reports that as a lack of permission."""
    try:
        file.open("rb+").close()
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


@contextlib.contextmanager
def _reporting(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cure = "Close it if another program has it open, free some space, or name another place."
        raise InputError(str(output), f"it cannot be written ({error.strerror or error}). {cure}") from None


def _target(output: Path) -> Path:
    try:
        return output.resolve()
    except (RuntimeError, ValueError):
        raise OSError(errno.EINVAL, "the name is not valid, or is a link to itself") from None


def _same(target: Path, source: Path) -> bool:
    try:
        return target.samefile(source)
    except (OSError, ValueError):
        return False


def _holds_database(file: Path) -> bool:
    if not file.is_file():
        return False
    try:
        with file.open("rb") as stream:
            return is_database(stream.read(12))
    except PermissionError:
        return False  # and `_is_held` refuses it


def _own_tables() -> list[Path]:
    folder = os.environ.get(TABLES_VARIABLE)
    return [Path(folder, table.name) for table in (DATA / "reference").glob("*.csv")] if folder else []
