"""Which files an import names, and their bytes, within the limits."""

import codecs
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..core.errors import InputError
from ..core.files import is_database
from . import limits
from .charts.entry import is_chart
from .tables.grids.archives import COMPOUND, ZIP
from .tables.grids.parquet import PARQUET

IN_FOLDERS = ".csv .tsv .tab .txt .xlsx .xlsm .xlsb .xls .ods .parquet .json .jsonl .xml .db .sqlite .sqlite3 .inp"
_THUMBNAILS = "thumbs.db"
_LOCK_FILE = "~$"
"""Starts the name of the file that Excel keeps beside each open workbook."""


def list_files(paths: Sequence[Path]) -> dict[Path, bool]:
    """Each file once, with whether it was named itself. Patterns are expanded here, since Windows' shells do not."""
    if not paths:
        raise InputError("import", "no file was given. Name a file or a folder.")
    files: dict[Path, tuple[Path, bool]] = {}
    wanted = [path for path in paths if not path.name.startswith(_LOCK_FILE)]  # a shell's pattern finds them too
    if not wanted:
        raise InputError(str(paths[0]), "it is Excel's lock file. Name the workbook itself, which has no ~$ in front.")
    for path in wanted:
        try:
            for file, named in _expand(path):
                files.setdefault(file.resolve(), (file, named))
                limits.refuse_beyond(limits.FILES, len(files), "files or more", str(path), "Import them in parts.")
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(str(path), f"it cannot be read ({error}). Check the name and its permissions.") from None
    return dict(files.values())


def _expand(path: Path) -> Iterator[tuple[Path, bool]]:
    if path.is_dir():
        found = [
            file
            for file in sorted(path.rglob("*"))
            if file.suffix.casefold() in IN_FOLDERS.split() and file.is_file() and not _is_hidden(file, path)
        ]
        if not found:
            raise InputError(str(path), f"the folder has no tables ({IN_FOLDERS}). Name its files instead.")
        yield from ((file, False) for file in found)
    elif path.exists():
        yield path, True
    elif found := _matches(path):
        yield from ((file, True) for file in found)
    elif path.name.endswith('"'):  # Windows reads the end of "my folder\" as an escaped quote
        yield from _expand(Path(str(path)[:-1]))
    else:
        raise InputError(str(path), "there is no such file. Check the name and the folder.")


def _matches(path: Path) -> list[Path]:
    """The folders before the first * or ? are taken as they are written, brackets and all."""
    first = next((at for at, part in enumerate(path.parts) if re.search(r"[*?]", part)), None)
    if first is None:
        return []
    folder, pattern = Path(*path.parts[:first]), Path(*path.parts[first:])
    found = sorted(folder.glob(str(pattern)))
    return [file for file in found if file.is_file() and (_is_hidden(path, folder) or not _is_hidden(file, folder))]


def _is_hidden(file: Path, folder: Path) -> bool:
    """Whether it is one of the hidden files that programs leave in a folder."""
    parts = file.relative_to(folder).parts
    return file.name.casefold() == _THUMBNAILS or any(
        part != ".." and part.startswith((".", _LOCK_FILE, "__MACOSX")) for part in parts
    )


def read_bytes(file: Path) -> bytes:
    """The start of a file tells which limit holds, so one that is too large is refused unread."""
    try:
        size = file.stat().st_size
        limits.refuse_beyond(limits.TEXT_BYTES, size, "bytes", str(file))
        with file.open("rb") as stream:
            start = stream.read(4096)
            if is_database(start):
                raise InputError(str(file), "it is a catalog. Write its models with `pumpsel catalog export` first.")
            if size and _is_delimited(start):
                return start + stream.read()
            limits.refuse_beyond(limits.OTHER_BYTES, size, "bytes", str(file), "Save it as CSV, or split it.")
            data = start + stream.read(limits.OTHER_BYTES)  # a pipe has no size
    except OSError as error:
        cure = "Close it in other programs, or check its permissions."
        raise InputError(str(file), f"it cannot be read ({error.strerror}). {cure}") from None
    limits.refuse_beyond(limits.OTHER_BYTES, len(data), "bytes or more", str(file), "Save it as a file.")
    return data


def _is_delimited(start: bytes) -> bool:
    packed = start.startswith((ZIP, COMPOUND, PARQUET)) or is_chart(start) or bytes(8) in start
    return not packed and not start.removeprefix(codecs.BOM_UTF8).lstrip().startswith((b"[", b"{", b"<"))
