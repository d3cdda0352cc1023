"""Refuses a zipped workbook that is too large, before the reader unpacks it."""

import io
import zipfile
import zlib

from ...core.errors import InputError
from .. import limits
from . import ods, xlsx
from .archives import RESAVE


def check_size(data: bytes, file: str) -> None:
    """The reader holds every cell up to the last one in use, so one stray cell far away would exhaust memory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.refuse_beyond(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file, "Save it as CSV.")
            if not any(name.lower().startswith("xl/") or name == ods.CONTENT for name in names):
                raise InputError(file, "it is an archive or a document, not a workbook. Unpack it, or save it as CSV.")
            cells = xlsx.count_cells(archive) + (ods.count_cells(archive) if ods.CONTENT in names else 0)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
        raise InputError(file, f"the workbook is damaged ({str(error)[:100]}). {RESAVE}") from None
    cure = "Delete the stray cells far from the table, or save it as CSV."
    limits.refuse_beyond(limits.SHEET_CELLS, cells, "cells up to the last one in use", file, cure)
