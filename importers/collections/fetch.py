"""Gets the files of a collection from a folder, from the cache or from their addresses, and checks their hashes."""

import hashlib
import os
from pathlib import Path

import platformdirs

from ...core.errors import InputError
from ..files import Progress
from .recipes import Recipe, RecipeFile

CACHE_VARIABLE = "PUMPSEL_CACHE"


def cache_folder() -> Path:
    """Downloads are kept as NAME/FILE in it, so that a copy of it serves for --from."""
    named = os.environ.get(CACHE_VARIABLE)
    return Path(named).expanduser() if named else platformdirs.user_cache_path("pumpsel", appauthor=False)


def fetch(recipe: Recipe, folder: Path | None, progress: Progress) -> list[Path]:
    """Where each file is. `folder` stands in for the network. A file with no address is beside the recipe."""
    paths = []
    for done, file in enumerate(recipe.files):
        name = f"{recipe.name}/{file.name}"
        progress(f"Checking {file.name}", done, len(recipe.files))
        if not file.address:
            paths.append(
                _checked(recipe.path.parent / file.name, file, recipe, f"Put it there, or correct {recipe.path}.")
            )
        elif folder:
            paths.append(_checked(folder / name, file, recipe, f"Save it there from {file.address}"))
        else:
            paths.append(_cached(cache_folder() / name, file, name, progress, (done, len(recipe.files))))
    return paths


def _checked(path: Path, file: RecipeFile, recipe: Recipe, cure: str) -> Path:
    found = _sha256(path)
    if found is None:
        raise InputError(str(path), f"there is no such file, or it cannot be read. {cure}")
    if file.sha256 not in ("", found):
        raise InputError(
            str(path),
            f"its SHA-256 is not the one in {recipe.path.name}, so it is damaged or another edition. Copy it again "
            f"without opening and saving it. If you changed it on purpose, its sha256 is now {found}.",
        )
    return path


def _cached(path: Path, file: RecipeFile, name: str, progress: Progress, steps: tuple[int, int]) -> Path:
    if _sha256(path) != file.sha256:
        from .download import download

        download(file, path, name, lambda count: progress(f"Downloading {file.name}, {count // 1000} kB", *steps))
    return path


def _sha256(path: Path) -> str | None:
    try:
        if not path.is_file():  # a pipe would never end
            return None
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, ValueError):
        return None
