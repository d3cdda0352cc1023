"""What an error from DuckDB or the system says about a catalog file, in whatever language the system speaks.

DuckDB's own words are always English. It quotes the system's without their code, so those are compared with what this
system says for each code.
"""

import ctypes
import errno
import locale
import os
import re
import sys
from typing import Literal, TypeAlias

import duckdb

Fault: TypeAlias = Literal["locked", "full", "denied", "memory", "newer", "unopened", "log", "damaged", "unknown"]

_CODES: dict[Fault, tuple[tuple[int, ...], tuple[int, ...]]] = {
    "locked": ((), (32, 33)),  # sharing violation, lock violation
    "full": ((errno.ENOSPC, errno.EDQUOT, errno.EFBIG), (39, 112, 223, 1295)),  # disk full, file too large, quota
    "denied": ((errno.EACCES, errno.EPERM, errno.EROFS), (5, 19, 65)),  # access denied, write protected, network
}
"""The values of errno, and the system error codes of Windows."""
_LOCKED = re.compile(r"set lock|different configuration|already open in|handle conflict", re.I)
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
    """Windows words its part in the local code page, and the whole message then fails to decode as UTF-8."""
    if isinstance(error, UnicodeDecodeError):
        return error.object.decode(locale.getencoding(), "replace")
    return error.strerror if isinstance(error, OSError) and error.strerror else str(error)


def fault_of(error: Exception) -> Fault:
    """A file is called damaged only on evidence from its content."""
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
