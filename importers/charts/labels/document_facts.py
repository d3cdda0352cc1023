"""What a whole document says of each of its pumps, often on another page than the curve."""

import functools
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ....catalog.pump_types import is_known_type, pump_type
from ....core.names import plain
from ...languages import words as vocabulary
from ..keys import compact, starts
from ..scene import Word
from ..tables.printed import TableRow
from . import name_weights as weights
from .heading import names_in, offered_names, rivals
from .statements import Text, said, stated

_TYPES = ("circulator", "sewage", "vertical turbine", "submersible", "multistage", "split case", "in-line")
"""Of several types that one sentence names, the first of these says most."""
_SURE_TITLES = 3  # pages; a title on fewer is doubted if the document prints its like with other figures
_MAJORITY = 2  # a datasheet's own title is more than so many times as frequent as the others
_LEAFLET = 2  # pages; a longer document needs one more title, as it may be a catalog whose titles were missed
_SIBLING_START = 2  # characters; another title that shares them may be of the same series
_MAX_TITLE = 200  # characters; a longer text is prose, which may speak of other kinds of pump


class DocumentFacts:
    """`words` are those of each page by its number, `rows` those of the tables that were read, and `file` its stem."""

    def __init__(self, words: Mapping[int, Sequence[Word]], rows: Sequence[TableRow], file: str) -> None:
        self.file, self.pages = file, {number: Text(words[number]) for number in sorted(words)}
        self._stated = {number: stated(text) for number, text in self.pages.items()}
        offers = {number: names for number, text in self.pages.items() if (names := offered_names(text))}
        self._titles = {
            number: names[0].text
            for number, names in offers.items()
            if names[0].points >= weights.PAGE_TITLE and not rivals(names[0], names)
        }
        self._about: dict[str, list[int]] = {}
        for number, title in self._titles.items():
            self._about.setdefault(compact(title), []).append(number)
        self._type = functools.cache(self._type_on)
        self._texts = [word.text for text in self.pages.values() for word in text.words]
        self._printed = {compact(name): name for text in reversed(self._texts) for name in names_in(text)}
        self._by_name: dict[str, list[Mapping[str, str]]] = {}
        for row in rows:
            if not row.doubts:
                for name in row.names:
                    self._by_name.setdefault(compact(name), []).append(row.facts)

    def printed(self, name: str) -> str:
        """A name as the document spells it, or nothing if it is not there whole."""
        return self._printed.get(compact(name), "")

    def series_of(self, labels: set[str]) -> list[str]:
        """What stands before most of these labels in the names that the document prints, as "CDX" in "CDX 70/05"."""
        printed = self._printed.values()
        fronts = Counter(
            name.removesuffix(label) for label in labels for name in printed if name.endswith(label) and name != label
        )
        usual = (front for front, count in fronts.items() if 2 * count > len(labels) > 1)
        return [front.strip() for front in usual if not front[-1].isdigit() and front[-1] not in "-/.,"]

    def is_title(self, name: str, beside: int) -> bool:
        """Whether another page has a name for its title."""
        return any(number != beside and starts(title, name) for number, title in self._titles.items())

    @property
    def is_catalog(self) -> bool:
        return len(set(self._titles.values())) > 1 and not self.model

    @functools.cached_property
    def model(self) -> str:
        """The full name of the pump that a datasheet is about. A catalog has none."""
        titles = [title for title in self._titles.values() if re.search(r"\d", title)]
        root = max(sorted(set(titles), key=len), key=lambda name: sum(starts(t, name) for t in titles), default="")
        own = Counter(title for title in titles if starts(title, root))
        sizes = {re.sub(r"\D", "", name) for name in self._printed.values() if starts(name, root)}
        others = [title for title in titles if title not in own and not root.endswith(title)]
        shape = re.sub(r"\d+", "0", root)
        if own.total() < _SURE_TITLES:
            others += [name for name in self._printed.values() if re.sub(r"\d+", "0", name) == shape and name != root]
        has_siblings = any(title[:_SIBLING_START] == root[:_SIBLING_START] for title in others)
        if not root or len(sizes) > weights.VARIANTS or has_siblings:
            return ""
        to_beat = _MAJORITY * len(others) + (1 if len(self.pages) > _LEAFLET else 0)
        return own.most_common(1)[0][0] if own.total() > to_beat else ""

    def of(self, model: str, page: int) -> dict[str, str]:
        """Facts by column name, as texts, for a pump whose curve is on a page.

        A speed or a frequency must be the same throughout, since a catalog gives one model at several.
        """
        alone = bool(self.model) and (starts(model, self.model) or starts(self.model, model))
        own = list(self.pages) if alone else self._about.get(compact(model), [])
        varying = ("speed", "frequency") if alone else ("speed", "frequency", "diameter")
        facts = {name: text for name, text in _agreed(self._stated[n] for n in own).items() if name not in varying}
        kind = next(filter(None, map(self._type, own if alone else (page, min(self.pages)))), "")
        return {"type": kind} | facts | self._throughout | _agreed(self._by_name.get(compact(model), ()))

    @functools.cached_property
    def has_wet_rotor(self) -> bool:
        return bool(self.model and said("wet_rotor").search(plain(" ".join(self._texts))))

    @functools.cached_property
    def maker(self) -> str:
        """The name after a key, or in the footer of the maker's program, or that two kinds of mention agree on."""
        if keyed := _agreed(self._stated.values()).get("manufacturer"):
            return keyed
        text, name = "\n".join(dict.fromkeys(self._texts)), r"((?-i:[A-Z])[\w&]{2,})"
        if footer := re.search(rf"(?im)^{vocabulary('printed_by', 'headings')} {name}", text):
            return footer[1]
        kinds = (
            rf"(?:©|copyright)[ ©\d,-]*(?:by )?{name}",
            rf"^{name}(?: pump\w*)?,? {vocabulary('legal_form', 'headings')}(?!\w)",
            r"www\.([a-z]{3,}?)(?:-?(?:pumps?|pumpen|pompe|bombas))?\.[a-z]",
        )
        owned, firm, site = (set(map(str.casefold, re.findall(f"(?im){kind}", text))) for kind in kinds)
        spelt = {word.casefold(): word for word in sorted(re.findall(rf"(?<![.@\w]){name}(?!\.\w)(?!.*www)", text))}
        makers = (site & spelt.keys()) | (owned & firm)
        makers = makers & (owned | firm) or makers
        return spelt.get(makers.pop(), "") if len(makers) == 1 else ""

    @functools.cached_property
    def _throughout(self) -> dict[str, str]:
        facts = _agreed(self._stated.values())
        facts |= {"speed": facts["curve_speed"]} if self.model and "curve_speed" in facts else {}
        return {name: facts[name] for name in ("speed", "frequency") if name in facts} | {"manufacturer": self.maker}

    def _type_on(self, page: int) -> str:
        """The type in the first text of a page that says what kind of pump this is."""
        lines = [plain(word.text) for word in sorted(self.pages[page].words, key=lambda word: word.box.top)]
        for line in (line for line in lines if said("title").search(line) and len(line) < _MAX_TITLE):
            found = {pump_type(each) for each in _phrases(line) if is_known_type(each)}
            found -= set() if any(map(said("well").search, lines)) else {"submersible"}
            found |= {"circulator"} if said("wet_rotor").search(line) else set()
            if found:
                return next((kind for kind in _TYPES if kind in found), max(found))
        return ""


def _phrases(line: str) -> list[str]:
    """Every run of up to three words that may name a type of pump, as it stands and in the singular."""
    tokens = re.findall(r"[a-z]+", line)
    phrases = (" ".join(tokens[start : start + count]) for start in range(len(tokens)) for count in (1, 2, 3))
    kept = (each for each in phrases if not said("no_type").search(each) or each == "vertical turbine")
    return [form for each in kept for form in (each, each.removesuffix("s"))]


def _agreed(statements: Iterable[Mapping[str, str]]) -> dict[str, str]:
    """The facts that have the same value wherever they are stated."""
    values: dict[str, set[str]] = {}
    for facts in statements:
        for name, text in facts.items():
            values.setdefault(name, set()).add(text)
    return {name: text for name, own in values.items() if len(own) == 1 and (text := own.pop())}
