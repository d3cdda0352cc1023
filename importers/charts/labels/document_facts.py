"""What a whole document says of each of its pumps, often on another page than the curve."""

from collections.abc import Mapping, Sequence

from ..keys import compact
from ..scene import Word
from ..tables.printed import TableRow


class DocumentFacts:
    """`words` are those of each page by its number, and `rows` those of the tables that were read."""

    def __init__(self, words: Mapping[int, Sequence[Word]], rows: Sequence[TableRow]) -> None:
        self._by_name: dict[str, dict[str, str]] = {}
        for row in rows:
            for name in row.names if not row.doubts else ():
                self._by_name.setdefault(compact(name), {}).update(row.facts)

    def model(self, page: int) -> str:
        """The name of the pump that a page without a heading is about, or nothing."""
        return ""

    def of(self, model: str, page: int) -> dict[str, str]:
        """Facts by column name, as texts, for a pump whose curve is on a page."""
        return dict(self._by_name.get(compact(model), {}))
