"""`pumpsel serve`."""

import gc
import sys
import threading
import webbrowser

import click

import pumpsel

from ...core.extras import require_extra
from ..options import with_catalog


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
    require_extra("web", "serve", "fastapi", "uvicorn", "python_multipart", "tomlkit")
    from ...web.server import serve

    def ready(address: str) -> None:
        click.echo(f"Serving {catalog.path} at {address} (Ctrl+C stops it)")
        if not no_browser and sys.stdout.isatty():
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    gc.set_threshold(2000)  # unlike the other commands it runs for days, and each chart leaves garbage
    serve(catalog, port, ready)
