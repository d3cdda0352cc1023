"""What an error from DuckDB or the system says about a catalog file, in whatever language the system speaks.

DuckDB's own words are always English. It quotes the system's without their code, so those are compared with what this
system says for each code.
"""

import contextlib
import ctypes
import errno
import locale
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, TypeAlias

import duckdb

from ...core.errors import CatalogError

Fault: TypeAlias = Literal["locked", "full", "denied", "memory", "newer", "unopened", "log", "damaged", "unknown"]

RESTORE = "Restore it from a backup, or name another file with --db and import again."
_CODES: dict[Fault, tuple[tuple[int, ...], tuple[int, ...]]] = {
    "locked": ((), (32, 33)),  # sharing violation, lock violation
    "full": ((errno.ENOSPC, errno.EDQUOT, errno.EFBIG), (39, 112, 223, 1295)),  # disk full, file too large, quota
    "denied": ((errno.EACCES, errno.EPERM, errno.EROFS), (5, 19, 65)),  # access denied, write protected, network
}
"""The values of errno, and the system error codes of Windows."""
_LOCKED = re.compile(r"set lock|different configuration|already open in|handle conflict", re.I)
_HOLDER = re.compile(r"(?:held in|already open in)\s+(.+?\(PID \d+\))", re.S)
_CORRUPT = re.compile(r"corrupt|checksum|not a valid DuckDB|could not read (enough|all) bytes", re.I)
_OF_THE_CONTENT = (
    duckdb.BinderException,
    duckdb.CatalogException,
    duckdb.DataError,
    duckdb.InternalError,
    duckdb.InvalidInputException,
    duckdb.SerializationException,
)


def wording(error: Exception) -> str:
    """The error's text. Windows writes its part in the local code page, which fails to decode as UTF-8."""
    if isinstance(error, UnicodeDecodeError):
        return error.object.decode(locale.getencoding(), "replace")
    return error.strerror if isinstance(error, OSError) and error.strerror else str(error)


def fault_of(error: Exception) -> Fault:
    """The kind of fault behind an error. A file is called damaged only on evidence from its content."""
    text = wording(error)
    if _LOCKED.search(text):
        return "locked"
    for fault, (numbers, windows_codes) in _CODES.items():
        phrases = [*map(os.strerror, numbers), *map(_windows_words, windows_codes)]
        if getattr(error, "errno", None) in numbers or any(phrase and phrase in text for phrase in phrases):
            return fault
    if isinstance(error, duckdb.OutOfMemoryException):
        return "memory"
    if "newer version of DuckDB" in text:
        return "newer"
    if "Cannot open" in text:
        return "unopened"
    if "replaying WAL" in text and not re.search("Could not read (from )?file", text):
        return "log"
    if isinstance(error, OSError):
        return "unknown"
    garbled = isinstance(error, UnicodeError) and "IO Error" not in text
    return "damaged" if garbled or isinstance(error, _OF_THE_CONTENT) or _CORRUPT.search(text) else "unknown"


def _windows_words(code: int) -> str:
    if sys.platform == "win32":
        return ctypes.FormatError(code).strip()
    return ""


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log, which lies beside the file itself and not beside a link to it."""
    return Path(f"{os.path.realpath(path)}.wal")


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    """Raise KeyboardInterrupt for Ctrl-C during a query, which DuckDB reports as an error of its own."""
    try:
        yield
    except (RuntimeError, duckdb.Error) as error:
        if re.search("Query interrupted|KeyboardInterrupt|^INTERRUPT", str(error)):
            raise KeyboardInterrupt from None
        raise


def explain(path: Path, error: Exception) -> CatalogError:
    """The error to show to the catalog's owner, with its cure, for an error from DuckDB or the system."""
    text = wording(error)
    reason, holder = text.partition("\n")[0].strip()[:300], _HOLDER.search(text)
    messages: dict[Fault, str] = {
        "locked": f"{path} is in use by {holder[1] if holder else 'another program'}. "
        "Try again when that has finished.",
        "full": f"{path}: the disk is full. The catalog is intact, with all of this change or none. "
        "Free some space and try again.",
        "denied": f"{path}: permission denied: the file or its folder is read-only or not yours. "
        "Change the permissions, or name another file with --db.",
        "memory": f"{path}: out of memory, so the catalog was left as it was. Import fewer files at once.",
        "log": f"{path}: its log, {log_of(path)}, is damaged. Both were left untouched. Move the log away: "
        "the catalog then opens without the last changes, which you can make again.",
        "newer": f"{path} was written by a newer DuckDB, and was left untouched. Upgrade duckdb.",
        "damaged": f"{path} is damaged, and was left untouched ({reason[:150]}). {RESTORE}",
    }
    otherwise = (
        f"{path} cannot be opened or written ({reason}). Close other programs that use it, check its permissions and "
        "that its drive is connected, or name another catalog file with --db."
    )
    return CatalogError(messages.get(fault_of(error), otherwise))
