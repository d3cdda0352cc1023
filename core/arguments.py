"""The door of the Python API: arguments are checked for their type, and errors name arguments.

Messages are written once, with the flags of the command line. `in_python` puts them into the words of a program.
"""

import contextlib
import contextvars
import dataclasses
import functools
import inspect
import numbers
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, ParamSpec, TypeVar

from .errors import CatalogError, InputError

P = ParamSpec("P")
R = TypeVar("R")

_FRONT_END = contextvars.ContextVar("front_end", default=False)


@dataclasses.dataclass(frozen=True)
class _Kind:
    """What an argument may be. A class that this layer cannot import, or that is slow to load, is given by name."""

    cure: str
    types: tuple[Any, ...]
    many: bool = False
    """Whether several may be given, as a list or any other iterable."""

    def holds(self, value: object) -> bool:
        names = {each.__name__ for each in type(value).__mro__}
        return any(each in names if isinstance(each, str) else isinstance(value, each) for each in self.types)


_PATH = (str, os.PathLike)
_FIGURE = (str, numbers.Real, "Decimal")
_KINDS = {
    name: kind
    for names, kind in {
        "project": _Kind("Read a project with pumpsel.Project.load or .from_dict.", ("Installation",)),
        "catalog": _Kind("Open a file with pumpsel.Catalog(path).", ("Catalog",)),
        "model": _Kind("Give a model's name, or a pump such as selection.candidates[0].", (str, "Pump")),
        "pump": _Kind("Give a pump, such as selection.candidates[0] or assessment.pump.", ("Pump",)),
        "alternatives": _Kind("Give the result of select.", ("Selection",)),
        "sizes": _Kind("Give the result of pipe_size.", ("SizeStudy",)),
        "path file corrections": _Kind("Give its name, as text or as a Path.", _PATH),
        "folder": _Kind("Give its name, as text or as a Path.", (*_PATH, type(None))),
        "files": _Kind("Give a file's name, a DataFrame, or a list of them.", (*_PATH, "DataFrame"), many=True),
        "forms": _Kind("Give a file's name, or a list of them.", _PATH, many=True),
        "collections": _Kind("Give a collection's name or its file, or a list of them.", _PATH, many=True),
        "duties": _Kind("Give a file's name or a DataFrame.", (*_PATH, "DataFrame")),
        "models others": _Kind("Give a model's name, or a list of names.", (str,), many=True),
        "diameter speed": _Kind("Give text with a unit, or a number in metres or rpm.", _FIGURE),
        "flows": _Kind('Give a list such as ["100 m3/h"], or numbers in m³/s.', _FIGURE, many=True),
        "pages": _Kind('Give page numbers, or text such as "3,7-9".', (str, numbers.Integral), many=True),
        "limit": _Kind("Give a whole number.", (numbers.Integral,)),
        "stages": _Kind("Give a whole number.", (numbers.Real,)),
        "settings overrides data": _Kind("Give a dict whose keys are text.", (Mapping,)),
        "manufacturer type rank_by trim_law units language format": _Kind("Give text.", (str,)),
        "all trim in_series dry_run skip_bad force": _Kind("Give True or False.", (int, "bool")),
        "progress": _Kind("Give a function of what is being done, the steps done and their number.", (Callable,)),
    }.items()
    for name in names.split()
}


def public(function: Callable[P, R]) -> Callable[P, R]:
    """Marks a function of the Python API. An argument's name says what it may be, since it means one thing everywhere.

    Where several values may be given, the function receives a list of them.
    """
    signature = inspect.signature(function)
    pairs = "settings" if "settings" in signature.parameters else "overrides"

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{function.__qualname__}(): {error}") from None
        for name, value in bound.arguments.items():
            default = signature.parameters[name].default
            if value is None and not default:  # None is as good as an empty default
                bound.arguments[name] = default
            elif name in _KINDS:
                bound.arguments[name] = _checked(name, value)
        try:
            return function(*bound.args, **bound.kwargs)
        except InputError as error:
            if not _FRONT_END.get():
                error.args = error.place, error.problem = _place(error.place, pairs), in_python(error.problem, pairs)
            raise
        except CatalogError as error:
            if not _FRONT_END.get():
                error.args = (in_python(str(error)),)
            raise

    return call


def _checked(name: str, value: Any) -> Any:
    kind = _KINDS[name]
    items = [value]
    if kind.many and not kind.holds(value) and isinstance(value, Iterable) and not isinstance(value, bytes):
        items = list(value)
    for item in items:
        if not kind.holds(item):
            raise wrong_type(name, item, kind.cure)
        if kind.types == (Mapping,) and not all(isinstance(key, str) for key in item):
            raise InputError(name, f"one of its keys is not text. {kind.cure}")
    return items if kind.many else value


def wrong_type(name: str, value: object, cure: str) -> InputError:
    """The error for an argument that is not of the kind that it must be."""
    what = "None" if value is None else f"a value of type {type(value).__name__}"
    return InputError(name, f"{what} cannot be used here. {cure}")


@contextlib.contextmanager
def front_end() -> Iterator[None]:
    """Inside this block errors keep their flags, for the command line and the web server."""
    token = _FRONT_END.set(True)
    try:
        yield
    finally:
        _FRONT_END.reset(token)


_ARGUMENTS = {
    "--all": "all=True",
    "--corrections": "corrections",
    "--db": "Catalog(path)",
    "--dry-run": "dry_run=True",
    "--force": "force=True",
    "--format csv": "to_frame()",
    "--format json": "to_dict()",
    "--format": "format",
    "--from FOLDER": "folder=FOLDER",
    "--head": "duty.head =",
    "--in-series": "in_series",
    "--overlay": "draw_overlay",
    "--page": "digitize(pages=...)",
    "--skip-bad": "skip_bad=True",
    "--trim": "trim",
    "--vessel": "surge.vessel = {} in the project",
    "--with": "others",
    "-o": "the file argument",
    "`pumpsel batch`": "batch",
    "`pumpsel catalog add NAME`": "Catalog.add_collections",
    "`pumpsel catalog collections`": "Catalog.collections()",
    "`pumpsel catalog export`": "Catalog.export",
    "`pumpsel catalog list`": "Catalog.models()",
    "`pumpsel catalog show MODEL`": "Catalog.show",
    "`pumpsel digitize`": "digitize",
    "`pumpsel import FILE`": "Catalog.import_files",
    "`pumpsel import`": "Catalog.import_files",
    "`pumpsel requisition`": "requisition",
}
_FLAG = rf"(?<![^\s(])({'|'.join(map(re.escape, _ARGUMENTS))})(?![\w-]|\.\w)"
_SETTING = r'(?<![^\s(])--set(?: "([^"=]+)=([^"]*)"| ([\w.]+)=(\S*\.\.\.|\S*?)(?=[.,;)]*(?:\s|$))| ([\w.]*\w))?'


def in_python(message: str, pairs: str = "settings") -> str:
    """A message with arguments in place of flags. `pairs` is the argument that stands for `--set`.

    >>> in_python('Give --set "speed=2900 rpm" --set stages=3, or use --skip-bad.')
    'Give settings={"speed": "2900 rpm", "stages": "3"}, or use skip_bad=True.'
    """

    def setting(found: re.Match[str]) -> str:
        key, value, alone = found[1] or found[3], found[2] or found[4], found[5]
        if key:
            return f'{pairs}={{"{key}": "{value}"}}'
        return f'{pairs}["{alone}"]' if alone else pairs

    said = re.sub(_SETTING, setting, message).replace(f"}} {pairs}={{", ", ")
    said = re.sub(_FLAG, lambda found: _ARGUMENTS[found[1]], said)
    return message if said == message else said  # a `Text` keeps its figures


def in_toml(message: str) -> str:
    """A message with lines of a TOML file in place of `--set`. One without it stays as it is.

    >>> in_toml('Give --set "speed=2900 rpm", or --set "column.P 2=power".')
    'Give speed = "2900 rpm", or "column.P 2" = "power".'
    """

    def setting(found: re.Match[str]) -> str:
        key, value, alone = found[1] or found[3], found[2] or found[4], found[5]
        if not key:
            return f"the setting {alone}" if alone else "a setting"
        return f'{key} = "{value}"' if re.fullmatch(r"\w+", key, re.ASCII) else f'"{key}" = "{value}"'

    return re.sub(_SETTING, setting, message) if "--set" in message else message


def _place(place: str, pairs: str) -> str:
    if place.startswith("--set "):
        return f'{pairs}["{place.removeprefix("--set ")}"]'
    if place == "--page":
        return "pages"
    return in_python(place, pairs).replace("=True", "") if place.startswith("--") else place
