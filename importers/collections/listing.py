"""The collections in brief, with how much of each a catalog holds."""

from collections.abc import Sequence
from pathlib import Path

from ...catalog.store.listing import count_from_sources
from ..report import CollectionList, CollectionSummary
from .recipes import Recipe, listed, read_recipe


def list_collections(path: Path) -> CollectionList:
    recipes = [read_recipe(file) for file in listed().values()]
    counts = count_from_sources(path, [[(Path(file.name).name, file.sha256) for file in r.files] for r in recipes])
    return CollectionList(summaries(recipes, counts))


def summaries(recipes: Sequence[Recipe], counts: Sequence[int]) -> tuple[CollectionSummary, ...]:
    return tuple(
        CollectionSummary(
            recipe.name,
            recipe.title or None,
            recipe.source or None,
            recipe.licence or None,
            len(recipe.files),
            sum(file.size or 0 for file in recipe.files) if all(file.size for file in recipe.files) else None,
            count,
        )
        for recipe, count in zip(recipes, counts, strict=True)
    )
