"""Mending the usual slips of recognised text, where only one meaning is possible."""

import dataclasses
import re
import statistics
from collections import Counter
from collections.abc import Sequence

from ...scene import Box, Word

_WIDEST_GAP = 1.2  # letters' heights between the words of one phrase
_IN_LINE = 0.3  # letters' heights by which the words of a row or a column are out of line
_UNLIKE = 2.5  # a word so many times as high as its neighbour is a logo or a heading of its own
_USUAL = 9  # so many names end in a slash and their poles for each that may have lost its slash
_NUMBER = r"\d+(?:[.,]\d+)?"
FIGURE = re.compile(_NUMBER)
_UNIT = r"[\[(][^\])]+[\])]"
_TITLE_AMONG_TICKS = re.compile(rf"([\d., ]*?) ?([QH] ?(?:{_UNIT}|/ ?\S+/\w+$)) ?([\d., ]*)")
_TWO_SCALES = re.compile(rf"({_UNIT}) ?({_UNIT})|({_NUMBER}) ?[-–—+]{{2,}} ?({_NUMBER})")
"""The units of two scales that stand side by side, or their labels with the ticks between."""
_TICK_AND_NAME = re.compile(r"(\d+)[-.] (\d*[A-Z]{2,}\d.*)")
_DIAMETER_SIGN = r"^[Øo0O$¢£©÷&deéèóòöôðþ@](?= ?[1-9]\d{1,2}(?:$|[/ ,]|mm))"
_HALF = r"(?<![\d.,/-])([1-9])(?:1?/?½/?2?|1/2)(?= ?[xX×])"
_MENDS = [
    (r"^[-–—_|.,:'· ]+(?=[^\d ]|0\d\d|\d+[A-Z]{2,}\d)|^[_|:'~–—]+|(?<![\w.])\.(?=\d+[.,]\d|\d{4})|[-–—_|,:'·. ]+$", ""),
    (_DIAMETER_SIGN, "Ø"),
    (r"^(Ø|-)Ø* ?", r"\1"),
    (r"^[OoØ]$", "0"),
    (r"(?<=\d)[Oo](?=[\dOo]*$)|(?<=\d[Oo])[Oo](?=[\dOo]*$)|(?<=\d[Oo]{2})[Oo]$", "0"),
    (r"(?<=\d)[.,] (?=\d+[A-Z]*$)", "."),
    (r"(?<=\d) ([.,]) ?(?=\d+%?$)", r"\1"),
    (r"\bm ?[3²?°'’\"”]?/(?=min\b)", "m³/"),
    (r"\b[1l](?=mp\b)", "I"),
    (r"\b[I1](?=p[msh]\b)|(?<=m\.c\.)I", "l"),
    (r"(?<=[A-Z\d])\$|\$(?=[A-Za-z])", "S"),
    (r"(?<=/) ?V/?(?=s$)", " l/"),
    ("×", "x"),
    (r"(?<=\d{3})( ?min) ?[-–¯'’]? ?[1¹]\b", r"\1⁻¹"),
    (_HALF, r"\1½"),
    (r"(?<![\d.,/-])([1-9])(1/4|3/4)(?= ?[xX])", r"\1-\2"),
    (r"(?<=[\[(])V(?=(?:min|s)[)\]])", "l/"),
    (r"^([HQP]) ?[lI1|] (?=m|kW)", r"\1 / "),
    (r"(\([^()]*\)) ?\)$", r"\1"),
    (r"\bm ?(?:\^?[3³][/lI1]?|[²2½¾]/|[?°*'’\"”%]/|[7%]/?) ?[hn]\b", "m³/h"),
    (r"(?<![\w.])m[3³²/]?h(?![\w.])", "m³/h"),
    (r"^([3-9]|[12]\d)((?:[13579]|1[135])/(?:2|4|8|16))(?= ?(?:\"|in))", r"\1 \2"),
    (r"(?<![\d.,])(\d{4}|\d\d[05])1/min", r"\1 1/min"),
    (r"^[nη] ?[(\[][%9][6%]?[)\]]$", "η [%]"),
    (r"(?<=[(\[])(?:%6|9%)(?=[)\]])", "%"),
    (r"(?<=\d)[°*'’]{1,2}(?= ?D(?:IA)?\b| ?\(\d+ ?mm)|(?<=\d\.\d)[°*]$|(?<=\d\.\d\d)[°*]$", '"'),
    (r"^(\d+) ?[vV]$", r"\1 V"),
    (r"(?:(?<![\w.])(?:[I|]|(?<!\d{3} )1|1(?=/[sh]))|(?<=[\[(])|^V?)/(?=s\b|sec\b|min\b|h\b)", "l/"),
    (r"(?i)((?:\bn|speed|drehzahl)\W{0,3}(?:\d{3,4} ?)?[(\[]?)l/min", r"\g<1>1/min"),
]


def tidied(text: str) -> str:
    """The text as it was most likely printed.

    >>> [tidied(text) for text in ("0320", "1OO", "Q [m3/h]", "I/s", "69. 1", "0.5")]
    ['Ø320', '100', 'Q [m³/h]', 'l/s', '69.1', '0.5']
    """
    text = text.strip()
    for pattern, mend in _MENDS:
        text = re.sub(pattern, mend, text)
    return text.strip() if re.search(r"[\w%]", text) else ""


def pieces(text: str) -> list[tuple[int, int]]:
    """The start and stop of each word in a line: tick labels set close together, or beside a marker, are several.

    >>> pieces("200Q [m3/h]400"), pieces("1000 1100"), pieces("1 000"), pieces("1750 rpm")
    ([(0, 3), (3, 11), (11, 14)], [(0, 4), (5, 9)], [(0, 5)], [(0, 8)])
    """
    if found := _TITLE_AMONG_TICKS.fullmatch(text):
        ticks = [tick.span() for group in (1, 3) for tick in FIGURE.finditer(text, *found.span(group))]
        return sorted([*ticks, found.span(2)])
    if found := _TWO_SCALES.fullmatch(text) or _TICK_AND_NAME.fullmatch(text):
        return [found.span(group) for group, part in enumerate(found.groups(), 1) if part]
    if re.fullmatch(r"(?:[-+]?\d\d?° ?){2,}", text):
        return [angle.span() for angle in re.finditer(r"[-+]?\d+°", text)]
    figures = re.fullmatch(rf"{_NUMBER}%?(?:(?: |(?<=%) ?-? ?){_NUMBER}%?| [CcOo]$)+", text)
    if figures and not re.fullmatch(r"\d{1,2} \d{3}", text):
        return [part.span() for part in re.finditer(r"[^\s%-]+%?", text)]
    return [(0, len(text))] if text else []


def is_one_name(left: str, right: str) -> bool:
    """Whether two parts of a line belong together although a wide gap parts them.

    >>> is_one_name("AB7-18-2.", "2F"), is_one_name("AB8 20 ", "1.5A"), is_one_name("27.5 ", "m³/h")
    (True, True, False)
    """
    at_point = re.search(r"\d[.,] ?\|\d|\d\|[.,]|[A-Za-z.]\|?: ?\|?.", f"{left}|{right.strip()}")
    figures = re.fullmatch(r"\d[\d., ]*[A-Z]?", right.strip())
    return bool(at_point or (figures and re.match(r" ?[A-Z]{2,}[- ]?\d", left)))


def with_usual_signs(words: list[Word]) -> list[Word]:
    """Names as most of the page's are spelt: a small Q loses its tail, a point may be a comma, and a slash a 1.

    >>> [w.text for w in with_usual_signs([Word(t, Box(0, 0, 1, 1)) for t in ("50WQ1.5", "65WQ7.5", "80W02,2")])]
    ['50WQ1.5', '65WQ7.5', '80WQ2.2']
    """
    decimal = re.compile(r"^(\d*[A-Z][^.,]*\d)([.,])(?=\d)")
    points = Counter(found[2] for word in words if (found := decimal.match(word.text)))
    mends = [(decimal, rf"\1{usual}") for usual, _ in points.most_common(1)]
    endings = Counter(found[1] for word in words if (found := re.fullmatch(r"\d*[A-Z].*-[\d.]+([/1])\d", word.text)))
    mends += [(re.compile(r"^(\d*[A-Z][^/]*-[\d.]+)1(?=\d$)"), r"\1/")] * (endings["/"] > _USUAL * endings["1"])
    series = Counter(found[1] for word in words if (found := re.match(r"\d*([A-Z]+Q[A-Z]*)[- ]?\d", word.text)))
    for letters, count in series.items():
        twin = re.compile(rf"^(\d*){letters.replace('Q', '[O0]')}(?=[- ]?\d)")
        if count > max(sum(bool(twin.match(word.text)) for word in words), 1):
            mends.append((twin, rf"\g<1>{letters}"))
    for slip, mend in mends:
        words = [dataclasses.replace(word, text=slip.sub(mend, word.text)) for word in words]
    return words


def certainty(text: str, chances: Sequence[float]) -> float:
    """A word is as sure as its letters on average, but a number or a name is no surer than its weakest sign.

    >>> certainty("69.1", (1, 1, 0.6, 1)), certainty("0320", (0.5, 1, 0.9, 1)), certainty("Head", (1, 0.6, 1, 1))
    (0.6, 0.9, 0.9)
    """
    sign = 1 if re.match(_DIAMETER_SIGN, text) else 0
    letters = [chance for letter, chance in zip(text[sign:], chances[sign:], strict=True) if letter != " "]
    numbers = re.finditer(r"[A-Z]*(?<![m^])\d(?:[-/.,]?[A-Z\d])*", text[sign:])
    halves = {
        i for half in re.finditer(_HALF, text) for i in range(half.end(1), half.end())
    }  # the network spells ½ in many ways
    digits = [chances[sign + i] for number in numbers for i in range(*number.span()) if sign + i not in halves]
    return min([statistics.fmean(letters), *digits]) if letters else 0.0


def with_diameter_signs(words: list[Word]) -> list[Word]:
    """A blurred ϕ reads as 6. Among diameters, `6400` is one more, unless it stands in a row or column of ticks."""
    signed = any(re.match(r"Ø\d{3}", word.text) for word in words)
    suspects = [word for word in words if signed and re.fullmatch(r"6[1-9]\d\d(?:[/,].*)?", word.text)]
    ticks = [word.box for word in words if re.fullmatch(r"\d{4,5}", word.text) and word not in suspects]

    def is_tick(word: Word) -> bool:
        return any(
            min(abs(box.y - word.box.y), abs(box.right - word.box.right)) < _IN_LINE * word.size for box in ticks
        )

    return [dataclasses.replace(w, text="Ø" + w.text[1:]) if w in suspects and not is_tick(w) else w for w in words]


def phrases(words: list[Word]) -> list[Word]:
    """Joins words that stand a space apart, such as a title and its unit, or a size and its diameter.

    A typewriter's spaces are as wide as the gaps between tick labels, so "1180 RPM" is found in two parts as well.
    """
    joined: list[Word] = []
    for word in sorted(words, key=lambda word: _as_read(word).left):
        box = _as_read(word)
        for i, before in enumerate(joined):
            other = _as_read(before)
            least, size = sorted((box.height, other.height))
            alike = before.angle == word.angle in (0, 90) and size < _UNLIKE * least
            next_to = -2 < box.left - other.right < _WIDEST_GAP * size and abs(other.y - box.y) < _IN_LINE * size
            if alike and next_to and _go_on(before, word):
                text, confidence = f"{before.text} {word.text}", min(before.confidence, word.confidence)
                joined[i] = Word(text, before.box.joined(word.box), word.angle, before.colour, confidence)
                break
        else:
            joined.append(word)
    return joined


def _as_read(word: Word) -> Box:
    """A word's box, turned so that the word reads from left to right."""
    return Box(-word.box.bottom, word.box.left, -word.box.top, word.box.right) if word.angle == 90 else word.box


def _go_on(before: Word, word: Word) -> bool:
    wordy = all(re.match(r"[A-Za-zÀ-Öη(\[]", each.text) and each.confidence > 0.6 for each in (before, word))
    trim = re.match(r"Ø\d", word.text) and re.match(r"[^Ø]*\d[-/]\d[^Ø]*$|[A-Z]$", before.text)
    typed = re.fullmatch(r"[\d./]+ (?!.?GPM|LP[MSH]|FE?E?T)[A-Z]{2,}(?: \d+)?", f"{before.text} {word.text}")
    size = re.search(r"[\d½] ?x \d|[\d½] x ?\d", f"{before.text[-3:]} {word.text[:3]}")
    return bool((wordy and not re.search(r"[)\]].*[(\[]", before.text + word.text)) or trim or typed or size)
