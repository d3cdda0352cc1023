"""The entry point: finds the commands, and turns errors into messages and exit statuses."""

import gc
import importlib
import io
import os
import pkgutil
import sys

import click

from ..core.arguments import front_end
from ..core.errors import PumpselError
from ..core.names import is_slip
from . import commands

BAD_INPUT = 2
INTERRUPTED = 130


class Commands(click.Group):
    """The group of commands. It imports only the one that is run, which keeps start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name.rstrip("_") for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for module in pkgutil.iter_modules(commands.__path__):
            if module.name.rstrip("_") == cmd_name:
                command: click.Command = importlib.import_module(f"{commands.__name__}.{module.name}").command
                return command
        return None

    def invoke(self, ctx: click.Context) -> object:
        try:
            with front_end():
                return super().invoke(ctx)
        except click.NoSuchOption as error:
            # Click offers whatever looks alike, such as --npsha for --npshr.
            similar = [flag for flag in error.possibilities or () if is_slip(error.option_name, flag)]
            raise click.NoSuchOption(error.option_name, possibilities=similar, ctx=error.ctx) from None
        except PumpselError as error:
            message, status = f"Error: {error}", BAD_INPUT
        except MemoryError:
            message = "Error: out of memory. Nothing was changed; split the input, or close other programs."
            status = BAD_INPUT
        except KeyboardInterrupt:
            message, status = "Interrupted.", INTERRUPTED
        click.echo(message, err=True)
        ctx.exit(status)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pumpsel")
def cli() -> None:
    """Select pumps from an open catalog.

    \b
    pumpsel select --flow "120 m3/h" --head "45 m"
    pumpsel select project.toml

    Exit status: 0 done, 1 the answer is no, 2 bad input.
    """


def _expand_home(word: str) -> str:
    """Expand the ~ of a path, which Windows' shells leave to the program."""
    return os.path.expanduser(word) if word.startswith(("~/", f"~{os.sep}")) else word  # noqa: PTH111


def main() -> None:
    # The matrices are small: threads would only cost their start-up, and spin while they wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Modules and results pile up and stay. At Python's usual rate, searching them for garbage takes a tenth of a run.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        # On Windows click would take every argument for a pattern, even a quoted one: "P [1].csv" for "P 1.csv".
        cli([_expand_home(word) for word in sys.argv[1:]], prog_name="pumpsel")
    finally:
        gc.freeze()  # spares the exit a search of every loaded module for garbage; files are closed by then
