"""Lists the public surface, a line for each thing that a user's program may rely on.

After adding to it on purpose, run this file to append the new lines to surface.txt. No line may ever leave that file.
"""

import dataclasses
import inspect
import re
import sys
import typing
from pathlib import Path

import click

import pumpsel
from pumpsel.catalog.records import ATTRIBUTES
from pumpsel.catalog.store.listing import Removal
from pumpsel.cli.main import cli
from pumpsel.core.results import Result
from pumpsel.hydraulics.liquids.named import LIQUIDS
from pumpsel.hydraulics.pipes.fittings import FITTINGS
from pumpsel.hydraulics.pipes.materials import MATERIALS
from pumpsel.importers.settings import KEYS
from pumpsel.project.keys import SECTIONS, dotted
from pumpsel.selector.checks import CHECKS
from pumpsel.web.app import create_app

PINNED = Path(__file__).with_suffix(".txt")
MEMBERS = {
    "Catalog": (
        "__init__",
        "path",
        "import_files",
        "models",
        "show",
        "export",
        "remove",
        "audit",
        "collections",
        "add_collections",
    ),
    "Project": ("load", "from_dict"),
    "Selection": ("to_dict", "to_frame"),
    "Assessment": ("passes",),
    "Pump": ("name", "passes"),
    "Digitized": ("to_csv",),
    **dict.fromkeys(("Batch", "Curve", "Diagnosis", "ModelList", "SystemReport"), ("to_frame",)),
    "SurgeStudy": ("passes",),
}


def commands(group=cli, path="pumpsel"):
    """Each command with the words that call it."""
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, f"{path} {name}")
        else:
            yield f"{path} {name}", command


def _signature(name, thing):
    yield f"python {name}"
    if inspect.isroutine(thing):
        for position, parameter in enumerate(inspect.signature(thing).parameters.values()):
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
            yield f"python {name}({place}: {parameter.name}{default})"


def kept(lines):
    """The pinned lines that these honour: a program that had to give an argument may still give it."""
    return lines | {re.sub(r"^(python [^=]*)=.*", r"\1)", line) for line in lines}


def _json_keys(kind, seen):
    """The keys of a result and of the results in it."""
    for part in typing.get_args(kind):
        yield from _json_keys(part, seen)
    if inspect.isclass(kind) and issubclass(kind, Result) and kind not in seen:
        seen.add(kind)
        names = {result.__name__: result for result in Result.__subclasses__()} | vars(sys.modules[kind.__module__])
        for field in dataclasses.fields(kind):
            if field.metadata.get("json", True):
                yield f"json {kind.__name__}.{field.name}"
                yield from _json_keys(eval(field.type, names) if isinstance(field.type, str) else field.type, seen)


def _routes():
    app = create_app(pumpsel.Catalog("unused.duckdb"), 8765)
    while not hasattr(app, "openapi"):
        app = app.app
    description = app.openapi()
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            keys = [parameter["name"] for parameter in operation.get("parameters", [])]
            if body := operation.get("requestBody"):
                schema = body["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]
                keys += description["components"]["schemas"][schema]["properties"]
            yield from (f"route {method.upper()} {path} {key}".strip() for key in ("", *keys))


def _in_source(pattern):
    root = Path(__file__).resolve().parents[2]
    sources = [path for package in root.glob("*/__init__.py") for path in package.parent.rglob("*.py")]
    return {word for path in sources for word in re.findall(pattern, path.read_text(encoding="utf-8"))}


def surface():
    lines, seen = {"python __version__"} if pumpsel.__version__ else set(), set()
    for name in pumpsel.__all__:
        thing = getattr(pumpsel, name)
        lines |= {*_signature(name, thing), *_json_keys(thing, seen)}
        for member in MEMBERS.get(name, ()):
            lines |= set(_signature(f"{name}.{member}", getattr(thing, member)))
    lines |= {f"python InputError.{name}" for name in vars(pumpsel.InputError("", ""))} | set(_json_keys(Removal, seen))
    for path, command in commands():
        lines.add(f"command {path}")
        arguments = [param for param in command.params if isinstance(param, click.Argument)]
        lines |= {
            f"command {path} argument {at} {'required' * each.required}".strip() for at, each in enumerate(arguments)
        }
        for option in (param for param in command.params if isinstance(param, click.Option)):
            choices = getattr(option.type, "choices", [""])
            lines |= {f"command {path} {flag} {choice}".strip() for flag in option.opts for choice in choices}
    lines |= {f"project {dotted(section, key)}" for section, keys in SECTIONS.items() for key in keys}
    lines |= {f"attribute {name}" for name in ATTRIBUTES} | {f"check {check.name}" for check in CHECKS}
    words = {"setting": KEYS, "fitting": FITTINGS, "material": MATERIALS, "liquid": LIQUIDS}
    words |= {"finding": _in_source(r'[Ff]lags\(\s*"([a-z-]+)"'), "variable": _in_source(r'"(PUMPSEL_[A-Z]+)"')}
    return lines | {f"{kind} {word}" for kind, names in words.items() for word in names} | set(_routes())


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines()) if PINNED.exists() else set()


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned() | surface())), encoding="utf-8")
