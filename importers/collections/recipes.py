"""Finds and reads the TOML file of a collection."""

import dataclasses
import os
import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote, urlsplit

from ...core.errors import InputError, suggest
from ...core.files import DATA, DEVICE_NAME, NOT_IN_NAMES
from ...core.names import fold
from .. import limits
from ..corrections import TABLES, read_corrections
from ..settings import Settings, read_toml
from .entries import Entry
from .rules import ModelRule, read_rule

FOLDER_VARIABLE = "PUMPSEL_COLLECTIONS"
"""Names a folder of the user's own collections. One with the name of a built-in collection stands in for it."""
_KEYS = ("title", "source", "licence", "address", "settings", "file", "model")
_FILE_KEYS = ("name", "sha256", "bytes", "address", "settings", *TABLES)
_HASH_CURE = "Give what `sha256sum FILE` prints, or `Get-FileHash FILE` in PowerShell."


@dataclasses.dataclass(frozen=True)
class RecipeFile:
    """`name` is a relative path. Without an `address` the file lies beside the recipe, and may have no `sha256`."""

    name: str
    address: str
    sha256: str
    size: int | None
    settings: Settings


@dataclasses.dataclass(frozen=True)
class Recipe:
    """A collection as its file describes it. Each file's settings include the collection's `settings`."""

    path: Path
    title: str
    source: str
    licence: str
    settings: Settings
    files: tuple[RecipeFile, ...]
    rules: tuple[ModelRule, ...]

    @property
    def name(self) -> str:
        return self.path.stem


def listed() -> dict[str, Path]:
    """The files of the collections that can be added by name, by their folded names."""
    folders = [DATA / "collections"]
    if own := os.environ.get(FOLDER_VARIABLE):
        folders.append(Path(own).expanduser())
        if not folders[-1].is_dir():
            raise InputError(FOLDER_VARIABLE, f"there is no folder {own}. Correct the variable, or unset it.")
    files = (file for folder in folders for file in sorted(folder.glob("*.toml")) if not file.name.startswith("."))
    return {fold(file.stem): file for file in files}


def find_recipes(wanted: Sequence[str | os.PathLike[str]], every: bool) -> list[Recipe]:
    """Each collection once: all the listed ones if `every`, and then those `wanted` by name or by path."""
    known = listed()
    paths = [*(known.values() if every else ()), *(_path(os.fspath(each), known) for each in wanted)]
    if not paths:
        raise InputError("collections", f"none is named. Name one of {', '.join(known)}, or give --all.")
    return [read_recipe(path) for path in {path.resolve(): path for path in paths}.values()]


def _path(given: str, known: dict[str, Path]) -> Path:
    if not given.casefold().endswith(".toml"):
        if fold(given) in known:
            return known[fold(given)]
        hint = suggest(given, known) or f" Name one of {', '.join(known)}, or a file that ends in .toml."
        raise InputError(given, f"there is no such collection.{hint}")
    if not os.path.isfile(path := os.path.expanduser(given)):  # noqa: PTH111, PTH113 (these take any text)
        raise InputError(given, "there is no such file. Check the name and the folder.")
    return Path(path)


def read_recipe(path: Path) -> Recipe:
    top = Entry(read_toml(path, limits.COLLECTION_BYTES, "Split the collection."), str(path))
    if not _is_plain(path.stem):
        raise InputError(str(path), "its name is the collection's, and cannot be that of a folder. Rename it.")
    if "file" not in top.table:
        raise InputError(str(path), 'it is no collection, as it lists no file. Add [[file]] with name = "pumps.csv".')
    top.only(_KEYS)
    settings, address = _settings(top), _address(top)
    files = tuple(_file(entry, address, settings) for entry in top.entries("file", limits.FILES))
    if len({fold(file.name) for file in files}) < max(len(files), 1):
        raise top.error("file", "the list is empty, or has a name twice. List each file once.")
    rules = tuple(map(read_rule, top.entries("model", limits.COLLECTION_RULES)))
    return Recipe(path, top.text("title"), top.text("source"), top.text("licence"), settings, files, rules)


def _file(entry: Entry, folder_address: str, common: Settings) -> RecipeFile:
    entry.only(_FILE_KEYS)
    name = entry.text("name", 'Give it, as in name = "pumps.csv".')
    if not all(map(_is_plain, name.split("/"))):
        problem = "it must be a file in the collection's folder or below it, with / after each folder."
        raise entry.error("name", f'{problem} Write it as in "tables/pumps.csv".')
    address = _address(entry) or (folder_address and f"{folder_address.rstrip('/')}/{quote(name)}")
    sha256 = entry.text("sha256", f"A download needs it. {_HASH_CURE}" if address else "").casefold()
    if sha256 and not re.fullmatch("[0-9a-f]{64}", sha256):
        raise entry.error("sha256", f"it must be 64 hexadecimal digits. {_HASH_CURE}")
    size = entry.table.get("bytes")
    if size is not None and (type(size) is not int or not 0 < size <= limits.DOWNLOAD_BYTES):
        raise entry.error("bytes", f"give a whole number from 1 to {limits.DOWNLOAD_BYTES}, without quotes.")
    own = _settings(entry)
    corrections = read_corrections({key: entry.table[key] for key in TABLES if key in entry.table}, entry.place)
    settings = Settings({**common.values, **own.values}, {**common.columns, **own.columns}, corrections)
    return RecipeFile(name, address, sha256, size, settings)


def _is_plain(part: str) -> bool:
    """Whether it names one file or folder, on every system."""
    odd = "\\" in part or NOT_IN_NAMES.search(part) or DEVICE_NAME.match(part)
    return bool(part.strip(". ")) and not odd and len(part.encode()) <= limits.NAME_BYTES


def _settings(entry: Entry) -> Settings:
    table = entry.table.get("settings", {})
    if not isinstance(table, dict):
        raise entry.error("settings", 'it must be a table. Write it as in settings = { speed = "2900 rpm" }.')
    return Settings.of_table(dict(table), entry.at("settings."))


def _address(entry: Entry) -> str:
    if not (address := entry.text("address")):
        return ""
    try:
        parts = urlsplit(address)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and "@" not in parts.netloc
    except ValueError:
        sound = False
    if not sound:
        cure = "Leave it out for files beside the collection's own."
        raise entry.error("address", f"it must start with https:// or http:// and a host, with no password. {cure}")
    return address
