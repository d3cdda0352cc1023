"""The options of the commands that write files."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

import click

from ..core.files import check_output
from ..reports.formats import MEDIA_TYPES, PLOT_FORMATS, format_of
from ..reports.language import LANGUAGES
from .options import Command


def with_plot(command: Command) -> Command:
    """Add `--plot`, passed on as `plot`."""
    return click.option("--plot", help="Draw the chart, as .png, .svg or .pdf.", **written_file(PLOT_FORMATS))(command)


def with_document(
    help: str, required: bool = False, formats: Collection[str] = MEDIA_TYPES
) -> Callable[[Command], Command]:
    """Add `-o` and `--language`, passed on as `document` and `language`."""
    file = click.option("-o", "--output", "document", required=required, help=help, **written_file(formats))
    language = click.option(
        "--language",
        type=click.Choice(LANGUAGES, case_sensitive=False),
        default="en",
        show_default=True,
        help="Language of the files written.",
    )
    return lambda command: file(language(command))


def written_file(offered: Collection[str]) -> dict[str, Any]:
    """The settings of an option that names a file to write, in one of these formats.

    A name that says no format, or a place that cannot be written, is refused before any work is done.
    """

    def checked(context: click.Context, option: click.Parameter, file: Path | None) -> Path | None:
        if file is not None:
            check_output(file)
            format_of(file, offered)
        return file

    return {"type": click.Path(path_type=Path), "metavar": "FILE", "callback": checked}
