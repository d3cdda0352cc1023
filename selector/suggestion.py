"""Pumps in parallel for a duty that no pump meets as the project arranges it."""

import dataclasses

from ..catalog.store.search import CatalogSearch
from ..project.project import Project
from .checks.duty import MAX_SUGGESTED_PARALLEL
from .ranking import RankBy
from .results import Selection
from .select import select


def select_or_suggest(
    project: Project, store: CatalogSearch, limit: int, rank_by: RankBy, manufacturer: str | None, type: str | None
) -> Selection:
    """A selection. Where no pump passes, its `suggestion` is the best of the fewest pumps in parallel that do."""
    selection = select(project, store, limit, rank_by, manufacturer, type)
    if selection.candidates or not selection.searched:
        return selection
    for count in range(project.pumps.parallel[1] + 1, MAX_SUGGESTED_PARALLEL + 1):
        for best in select(project.with_parallel(count), store, 1, rank_by, manufacturer, type, 0).candidates:
            return dataclasses.replace(selection, suggestion=best)
    return selection
