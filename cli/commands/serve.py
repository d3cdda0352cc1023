"""`pumpsel serve`."""

import importlib.util
import sys
import threading
import webbrowser

import click

import pumpsel

from ...core.errors import InputError
from ..options import with_catalog

_EXTRA = ("fastapi", "uvicorn", "python_multipart", "tomlkit")


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="PORT",
    default=8765,
    show_default=True,
    help="The port to listen on; 0 takes a free one.",
)
@click.option("--no-browser", is_flag=True, help="Do not open the page in a browser.")
@with_catalog
def command(port: int, no_browser: bool, catalog: pumpsel.Catalog) -> None:
    """Serve the web page and the JSON API, on 127.0.0.1."""
    if absent := [name for name in _EXTRA if importlib.util.find_spec(name) is None]:
        cure = 'Install it from pumpsel\'s folder with: pip install ".[web]"'
        raise InputError("serve", f"it needs the web extra, and {absent[0]} is not installed. {cure}")
    from ...web.server import serve

    def ready(address: str) -> None:
        click.echo(f"Serving {catalog.path} at {address} (Ctrl+C stops it)")
        if not no_browser and sys.stdout.isatty():
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(catalog, port, ready)
