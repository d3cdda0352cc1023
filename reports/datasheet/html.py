"""A document as one HTML file that loads nothing and runs nothing."""

import functools
from collections.abc import Sequence
from pathlib import Path

import jinja2
from markupsafe import Markup

from .document import RenderedDatasheet


def to_html(document: RenderedDatasheet, pictures: Sequence[str]) -> bytes:
    """Write the datasheet as HTML. The pictures are SVG whose words are outlines, so they hold no user's markup."""
    return _template().render(doc=document, pictures=[Markup(picture) for picture in pictures]).encode()


@functools.cache
def _template() -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    pages = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return pages.get_template("datasheet.html")
