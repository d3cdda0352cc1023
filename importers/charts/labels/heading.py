"""What the text around a chart says about its pump: model, speed, diameter, sizes."""

import dataclasses
import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ....core.names import plain
from ...settings import is_valid
from ...tables.headers.headers import Match, read_header
from ...tables.headers.labels import find_facts
from ...tables.headers.numbers import is_number
from ..scene import Word
from .captions import SURE, is_designation

_WANTED = ("manufacturer", "model", "speed", "diameter", "frequency", "motor", "suction", "discharge")
_NAMING = re.compile(
    r"(?i)^(?:(?:pump|bomba|pompe|pompa) )?(?:model[oel]*|modèle|type?|tipo|size|baugröße|s[eé]rie?s?)\b[\s:.]*(?=\S)"
)
_PRECEDENCE = (r"model", r"size|baugro|taman|grandezza|taille", r"t[iy]p", r"serie|linha|baureihe", "")
"""Keys of a pump's name, from the surest to such as "Name" and "Pump", which may hold the customer's own."""
_SIZE = re.compile(
    r"tamanho|tamano|grandezza|taille|serie?s?|linha|baureihe|(pump )?(size|type) ?(&|and|/) ?(size|type)"
)
_NO_NAME = re.compile(
    r"(?i)\b(iso|din|ansi|nema|iec|page|p[aá]gina|seite|fig|rev|volts?|pol[eoi]s?|polig|phases?|grade|form)\b|[=°©%]"
    r"|\b(19|20)\d\d$|\b[0-3]?\d([-/.])[0-3]?\d\3(\d\d){1,2}$"
    r"|^(dn|pn|ip|ie|aisi) ?\d+$|^[\d.,/ ]+(v|a|kw|hp|cv|gpm|ft|psi|bar|°?[cf])$"
)
_NOZZLES = re.compile(r'[\d.]+ ?(mm|in|")? ?[x×] ?[\d.]+ ?(mm|in|")')
_SYMBOL = re.compile(r"(P[12]|NPSH\w?|[Ee]ta|η)\b")
_COMPANY = re.compile(r"\b(AB|AG|AS|BV|CO|KG|LLC|LTD|INC|NV|OY|SA|SE|SL|SPA|SRL|USA|UK)$")
_LIMIT = re.compile(
    r"\b(max(\b|im)|massim|minim|(up to|bis|hasta|ate|jusqu|fino)\b)|(^ ?|[a-z] )min\b(?![-−])"
    r"|\b([5-9]\d\d|\d{4}) ?(-|–|/|\.\.+|to|or) ?\d{3,4} ?(r|1/|u/|min)"
    r"|[øφ⌀∅] ?[\d.,]+ ?(-|–|/|\.\.+|to) ?[\d.,]+ ?(mm|in|\"|$)"
)
_CHATTER = re.compile(
    r"(?i)\b(?:performance|characteristics?|curves?|curvas?|courbes?|kennlinien?|caract[ée]r[ií]sti(?:ca|que)s?"
    r"|caratteristiche|pumps?|bombas?|pompes?|pompa|pumpen?|centr[ií]fug\w+|at|bei|d[aeo]|of|for"
    r"|data ?sheet|datenblatt|fich[ae]|t[eé]cnica|technique|horizontal|vertical|slurry"
    r"|su[bm]m?er[sg]\w+|multi-?stage)\b"
)


def read_heading(words: Sequence[Word]) -> dict[str, str]:
    """Facts by column name, as texts. A fact that the words give in two ways is left out."""
    words = [_tidied(word) for word in words if word.confidence >= SURE and not word.angle]
    names: list[tuple[str, str]] = []
    keyed: dict[str, list[str]] = {}
    loose: dict[str, list[str]] = {}
    for word in words:
        for name, value in _keyed(word, words):
            if name == "model":
                names.append((plain(word.text), value))
            else:
                keyed.setdefault(name, []).append(value)
        if len(word.text) <= 70 and (facts := find_facts(word.text)[0]) and not _is_limit(word, words):
            signed = re.search(r"(?i)[Øø⌀φΦ∅]|impeller|rotor|rodete|impulsor|laufrad|roue|girante", word.text)
            for name in facts.keys() & {
                "speed",
                "frequency",
                *(("diameter",) if signed and len(word.text) < 45 else ()),
            }:
                loose.setdefault(name, []).append(facts[name])
    found = {
        name: values[0] for name, values in (loose | keyed).items() if len({_essence(name, v) for v in values}) == 1
    }
    model = _keyed_model(names, _title(words))
    return found | {"model": model} if model else found


def _tidied(word: Word) -> Word:
    """With a speed written as "1750 rpm", and without Chinese, Japanese or Korean words."""
    text = re.sub(r"(?i)(\d) ?[\[(](rpm|1/min|min-1|min⁻¹|r/min)[\])]", r"\1 \2", word.text)
    text = re.sub(r"(?i)(?<![\d.] )(?<!\d)\br\.?p\.?m\.? ?[:=]? ?(\d{3,4})\b(?![-/])", r"\1 rpm", text)
    text = re.sub(r"[\u3000-\u9fff\uac00-\ud7af]+[：:]?", " ", text)
    return dataclasses.replace(word, text=" ".join(text.split()))


def _keyed_model(names: Sequence[tuple[str, str]], title: str) -> str:
    """The value of the surest key, or else the title. A size without letters follows its series.

    >>> _keyed_model([("tipo", "MCB"), ("tamanho", "50-250"), ("name", "Booster 2")], "")
    'MCB 50-250'
    """
    ranks: dict[int, dict[str, str]] = {}
    for key, value in names:
        rank = next(number for number, pattern in enumerate(_PRECEDENCE) if re.search(pattern, key))
        ranks.setdefault(rank, {}).setdefault(plain(value), value)
    sure = [next(iter(ranks[rank].values())) for rank in sorted(ranks) if len(ranks[rank]) == 1]
    figured = next((name for name in sure if re.search(r"\d", name)), "")
    series = next((name for name in sure if not re.search(r"\d", name)), "")
    if not figured:
        return title if title and (title.startswith(series) or not series) else series
    if (
        ranks.keys() == {len(_PRECEDENCE) - 1}
        and title
        and figured not in title
        and not re.search(r"[A-Z]{2}", figured)
    ):
        return title
    return figured if re.search(r"[A-Z]", figured) else f"{series} {figured}".strip()


def _key_of(word: Word, words: Sequence[Word]) -> str:
    """The text before a word on its line, if that has no figures."""
    before = [
        w
        for w in words
        if abs(w.box.y - word.box.y) < 0.6 * word.size and 0 < word.box.left - w.box.right < 22 * word.size
    ]
    key = max(before, key=lambda other: other.box.right).text if before else ""
    return "" if re.search("[0-9]", key) else key


def _is_limit(word: Word, words: Sequence[Word]) -> bool:
    """Whether a figure is a bound or a range, by its own words or by those before it on its line."""
    return _LIMIT.search(plain(f"{_key_of(word, words)} {word.text}")) is not None


def _essence(name: str, value: str) -> str:
    return (
        plain(value)
        if name == "manufacturer"
        else re.sub(r"\D", "", value.split()[0] if len(value.split()[0]) > 1 else value)
    )


def _keyed(word: Word, words: Sequence[Word]) -> Iterator[tuple[str, str]]:
    """A key with its value after it: in the same word, next on its line, or in the cell below."""
    key, _, rest = word.text.partition(":")
    header = read_header(key, misspellings=False)
    name = "model" if header.name == "type" else header.name or ""
    if re.fullmatch(r"(vane|impeller) ?(ø|dia\w*\.?)", plain(key).strip()):
        name = "diameter"
    if _SIZE.fullmatch(plain(key).strip()):
        name = "model"
    if name == "flow" and not header.unit:
        name = "discharge" if plain(key) == "discharge" else ""
    if name in _WANTED and header.match != Match.UNIT and len(key) > 2:
        for text in [rest.strip()] if rest.strip() else _neighbours(word, words):
            if value := _value(name, text.removeprefix(":").strip(), header.spelling):
                yield name, value
                return
    elif (match := _NAMING.match(word.text)) and (value := _value("model", word.text[match.end() :], "")):
        yield "model", value


def _neighbours(key: Word, words: Sequence[Word]) -> list[str]:
    """The next text to the right and the next below, unless more of its kind follow, as in a table of many pumps."""
    size = key.size
    words = [word for word in words if word.text != ":"]
    right = sorted(
        (w for w in words if abs(w.box.y - key.box.y) < 0.6 * size and w.box.left - key.box.right > 0),
        key=lambda w: w.box.left,
    )
    below = sorted(
        (w for w in words if w.box.top > key.box.bottom and w.box.left < key.box.right and w.box.right > key.box.left),
        key=lambda w: w.box.top,
    )
    found = []
    for run, reach in ((right, 22), (below, 3.5)):
        if not run or key.box.gap(run[0].box) > reach * size:
            continue
        shapes = [re.sub(r"[\d.,]+", "0", word.text)[:3] for word in run[:2]]
        if len(run) == 1 or shapes[0] != shapes[1] or run[0].box.gap(run[1].box) > (reach - 1) * size:
            found.append(run[0].text)
    return found


def _value(name: str, text: str, spelling: str) -> str:
    if name == "manufacturer":
        return text if len(text) < 40 and not read_header(text).name and not text.endswith(":") else ""
    if name == "model":
        text = "" if _NOZZLES.fullmatch(text) else _NAMING.sub("", find_facts(text)[1])
        named = is_designation(text) and len(text) > 1 and not is_number(text)
        return text if named and not read_header(text, misspellings=False).name else ""
    if spelling and re.fullmatch(r"[\d .,]+", text):
        text = f"{text} {spelling}"
    if name == "speed":
        text = re.sub(r"^(\d)[.,](\d{3})\b", r"\1\2", text)
    return text if "/" not in text.split(" ")[0] and is_valid(name, text) else ""


def _title(words: Sequence[Word]) -> str:
    """The largest text that reads like a pump's name, if it is no smaller than the page's ordinary text."""
    sizes = [word.size for word in words] or [0.0]
    offers = []
    for word in words:
        if word.size < 0.75 * float(np.quantile(sizes, 0.4, method="lower")):
            continue
        rest = _NAMING.sub("", find_facts(word.text)[1])
        for piece in re.split(r"\s[–—|-]\s|[,;:]\s", rest):
            name = " ".join(_CHATTER.sub(" ", piece).split()).strip(" -–,")
            name = re.sub(r"^([a-zà-ÿ]{2,} )+(?=[A-Z])", "", name)
            named = re.search(r"[A-Z]", name) or re.fullmatch(r"\d+([-x/]\d+)+", name)
            brand = re.fullmatch(r"([A-Z]\w*[a-z] ){1,2}[A-Z]{2,3}", name) and not _COMPANY.search(name)
            fits = (is_designation(name) and not is_number(name)) or (brand and word.size == max(sizes))
            if (
                named
                and fits
                and len(name) > (2 if word.size == max(sizes) and not name.isalpha() else 3)
                and not _NO_NAME.search(name)
                and not _is_value(word, words)
            ):
                offers.append((word.size, name))
    offers.sort(reverse=True)
    rivals = Counter(name for size, name in offers if size > 0.85 * offers[0][0]).most_common()
    if len(rivals) > 1 and rivals[0][1] > rivals[1][1]:
        return rivals[0][0]  # a name is often set twice, over the page and in the chart
    return offers[0][1] if len({name for size, name in offers if size > 0.9 * offers[0][0]}) == 1 else ""


def _is_value(word: Word, words: Sequence[Word]) -> bool:
    """Whether a text is a key, or the value of one, as a motor's frame or a quotation's number is."""
    own, colon, _ = word.text.partition(":")
    if read_header(own, misspellings=False).name not in (None, "model", "type", "curve") or _SYMBOL.match(own):
        return True
    key = own if colon else _key_of(word, words)
    other = read_header(key, misspellings=False).name not in (None, "model", "type", "curve", "manufacturer")
    return other or key.endswith(":") or bool(colon and not _CHATTER.search(own) and not re.search(r"\d", own))
