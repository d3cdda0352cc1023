"""A document as a PDF. Its words reach Typst as JSON data, so none of them is ever read as markup."""

import dataclasses
import json
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

import typst

from .. import fonts
from .document import RenderedDatasheet

_TEMPLATE = Path(__file__).with_name("datasheet.typ")


def to_pdf(document: RenderedDatasheet, pictures: Sequence[str]) -> bytes:
    words = json.dumps(dataclasses.asdict(document), ensure_ascii=False)
    inputs = {"document": words, "pictures": json.dumps(list(pictures)), "fonts": json.dumps(fonts.families(words))}
    # Typst takes whole folders, and matplotlib's has a font of placeholders that would stand in for every script.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for number, file in enumerate(fonts.files(words)):
            shutil.copyfile(file, Path(folder, f"{number}{file.suffix}"))
        return typst.compile(
            str(_TEMPLATE), format="pdf", font_paths=[folder], ignore_system_fonts=True, sys_inputs=inputs
        )
