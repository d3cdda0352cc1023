"""Uploaded files in a scratch folder of their own, under names that cannot lead out of it."""

import contextlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from fastapi import UploadFile

from ...core.errors import InputError
from ...core.files import DEVICE_NAME, NOT_IN_NAMES

MOST_FILES = 200
MOST_NAME_BYTES = 200


def safe_name(name: str) -> str:
    r"""Make a file's name safe. It changes as little as it can, since readers take models and trims from it.

    >>> safe_name("../../etc/pumps.csv"), safe_name(r"C:\data\a*.csv"), safe_name(".."), safe_name("NUL.csv")
    ('pumps.csv', 'a_.csv', 'upload', '_NUL.csv')
    """
    plain = NOT_IN_NAMES.sub("_", re.split(r"[/\\]", name)[-1]).strip(" .") or "upload"
    if len(plain.encode()) > MOST_NAME_BYTES:
        raise InputError(f"{plain[:40]}...", f"the name is longer than {MOST_NAME_BYTES} bytes. Shorten it.")
    return f"_{plain}" if DEVICE_NAME.match(plain) else plain


@contextlib.contextmanager
def staged(uploads: Sequence[UploadFile]) -> Iterator[list[Path]]:
    """Store the uploads in a scratch folder, where only an uploaded sidecar can be found. Errors omit the folder."""
    if len(uploads) > MOST_FILES:
        raise InputError("files", f"there are more than {MOST_FILES}. Import them with `pumpsel import`.")
    with tempfile.TemporaryDirectory(prefix="pumpsel-", ignore_cleanup_errors=True) as folder:
        paths = [_write(upload, Path(folder)) for upload in uploads]
        try:
            yield paths
        except InputError as error:
            raise InputError(without_folder(error.place, paths), without_folder(error.problem, paths)) from None


def without_folder(value: Any, paths: Sequence[Path]) -> Any:
    """Remove the scratch folder's name from text, or from JSON of any depth."""
    if isinstance(value, dict):
        return {name: without_folder(item, paths) for name, item in value.items()}
    if isinstance(value, list):
        return [without_folder(item, paths) for item in value]
    return value.replace(f"{paths[0].parent}{os.sep}", "") if isinstance(value, str) else value


def _write(upload: UploadFile, folder: Path) -> Path:
    path = folder / safe_name(upload.filename or "")
    try:
        with path.open("xb") as file:
            shutil.copyfileobj(upload.file, file)
    except FileExistsError:
        raise InputError(path.name, "two of the files have this name. Rename one.") from None
    except OSError as error:
        raise InputError(path.name, f"it cannot be stored for reading ({error.strerror}). Free some space.") from None
    return path
