"""Refuses a workbook that is too large, before the reader unpacks it."""

import io
import zipfile
import zlib

from ...core.errors import InputError
from .. import limits
from . import ods, xls, xlsx
from .archives import RESAVE, ZIP, Extent


def check_size(data: bytes, file: str) -> None:
    spanned, used = _zipped_extent(data, file) if data.startswith(ZIP) else xls.extent(data)
    cure = "Delete the stray cells far from the table, or save it as CSV."
    limits.refuse_beyond(limits.SHEET_CELLS, spanned, "cells up to the last one in use", file, cure)
    limits.refuse_sparse(spanned, used, file)


def _zipped_extent(data: bytes, file: str) -> Extent:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.refuse_beyond(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file, "Save it as CSV.")
            if not any(name.lower().startswith("xl/") or name == ods.CONTENT for name in names):
                raise InputError(file, "it is an archive or a document, not a workbook. Unpack it, or save it as CSV.")
            return ods.extent(archive) if ods.CONTENT in names else xlsx.extent(archive)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
        raise InputError(file, f"the workbook is damaged ({str(error)[:100]}). {RESAVE}") from None
