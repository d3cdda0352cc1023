"""Mending the usual slips of recognised text, where only one meaning is possible."""

import dataclasses
import re
import statistics
from collections.abc import Sequence

from ...scene import Word

_NUMBER = r"\d+(?:[.,]\d+)?"
_TITLE_AMONG_TICKS = re.compile(rf"({_NUMBER})? ?([QH] ?[\[(][^\])]+[\])]) ?({_NUMBER})?")
_DIAMETER_SIGN = r"^[Øo0O$¢£©÷&déèóòöôðþ@](?= ?[1-9]\d{1,2}(?:$|[/ ,]|mm))"
_MENDS = [
    (r"^[-–—_|.,:'· ]+(?=[^\d ])|^[_|:'~–—]+|(?<![\w.])\.(?=\d+[.,]\d|\d{4})|[-–—_|,:'·. ]+$", ""),
    (_DIAMETER_SIGN, "Ø"),
    (r"^(Ø|-)Ø* ?", r"\1"),
    (r"^[OoØ]$", "0"),
    (r"(?<=\d)[Oo](?=[\dOo]*$)|(?<=\d[Oo])[Oo](?=[\dOo]*$)|(?<=\d[Oo]{2})[Oo]$", "0"),
    (r"(?<=\d) ?([.,]) ?(?=\d+%?$)", r"\1"),
    (r"\bm ?(?:\^?[3³][/lI1]?|[²2½¾]/|[?°'’\"”%]/|[7%]/?) ?[hn]\b", "m³/h"),
    (r"(?<![\w.])m[3³²/]?h(?![\w.])", "m³/h"),
    (r"^([3-9]|[12]\d)((?:[13579]|1[135])/(?:2|4|8|16))(?= ?(?:\"|in))", r"\1 \2"),
    (r"(?<![\d.,])(\d{4}|\d\d[05])1/min", r"\1 1/min"),
    (r"^[nη] ?[(\[][%9][6%]?[)\]]$", "η [%]"),
    (r"(?<=[(\[])(?:%6|9%)(?=[)\]])", "%"),
    (r"(?<=\d)[°*'’]{1,2}(?= ?D(?:IA)?\b)|(?<=\d\.\d)[°*]$|(?<=\d\.\d\d)[°*]$", '"'),
    (r"^(\d+) ?[vV]$", r"\1 V"),
    (r"(?:(?<![\w.])(?:[I|]|(?<!\d{3} )1|1(?=/[sh]))|(?<=[\[(]))/(?=s\b|min\b|h\b)", "l/"),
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
    return text if re.search(r"[\w%]", text) else ""


def pieces(text: str) -> list[tuple[int, int]]:
    """The start and stop of each word in a line: tick labels set close together, or beside a marker, are several.

    >>> pieces("200Q [m3/h]400"), pieces("1000 1100"), pieces("1 000"), pieces("1750 rpm")
    ([(0, 3), (3, 11), (11, 14)], [(0, 4), (5, 9)], [(0, 5)], [(0, 8)])
    """
    if found := _TITLE_AMONG_TICKS.fullmatch(text):
        return [found.span(group) for group in (1, 2, 3) if found[group]]
    if re.fullmatch(rf"{_NUMBER}%?(?:(?: |(?<=%) ?-? ?){_NUMBER}%?| [CcOo]$)+", text) and not re.fullmatch(
        r"\d{1,2} \d{3}", text
    ):
        return [number.span() for number in re.finditer(r"[^\s%-]+%?", text)]
    return [(0, len(text))] if text else []


def certainty(text: str, chances: Sequence[float]) -> float:
    """A word is as sure as its letters on average, but a number is no surer than its weakest digit or decimal point.

    >>> certainty("69.1", (1, 1, 0.6, 1)), certainty("0320", (0.5, 1, 0.9, 1)), certainty("Head", (1, 0.6, 1, 1))
    (0.6, 0.9, 0.9)
    """
    sign = 1 if re.match(_DIAMETER_SIGN, text) else 0
    letters = [chance for letter, chance in zip(text[sign:], chances[sign:], strict=True) if letter != " "]
    numbers = re.finditer(rf"(?<![m^]){_NUMBER}", text[sign:])
    digits = [chances[sign + i] for number in numbers for i in range(*number.span())]
    return min([statistics.fmean(letters), *digits]) if letters else 0.0


def with_diameter_signs(words: list[Word]) -> list[Word]:
    """A blurred ϕ reads as 6. Among diameters, `6400` is one more, unless it stands in a row or column of ticks."""
    if not any(re.match(r"Ø\d{3}", word.text) for word in words):
        return words
    suspects = [word for word in words if re.fullmatch(r"6[1-9]\d\d(?:[/,].*)?", word.text)]
    ticks = [word.box for word in words if re.fullmatch(r"\d{4,5}", word.text) and word not in suspects]

    def is_tick(word: Word) -> bool:
        return any(min(abs(box.y - word.box.y), abs(box.right - word.box.right)) < 0.3 * word.size for box in ticks)

    return [dataclasses.replace(w, text="Ø" + w.text[1:]) if w in suspects and not is_tick(w) else w for w in words]


def phrases(words: list[Word]) -> list[Word]:
    """Joins level words that stand a space apart, such as a title and its unit, or a size and its diameter.

    A typewriter's spaces are as wide as the gaps between tick labels, so "1180 RPM" is found in two parts as well.
    """
    joined: list[Word] = []
    for word in sorted(words, key=lambda word: word.box.left):
        for i, before in enumerate(joined):
            size = max(before.size, word.size)
            in_line = before.angle == word.angle == 0 and abs(before.box.y - word.box.y) < 0.3 * size
            wordy = all(re.match(r"[A-Za-zÀ-Öη(\[]", each.text) and each.confidence > 0.6 for each in (before, word))
            trim = re.match(r"Ø\d", word.text) and re.match(r"[^Ø]*\d[-/]\d[^Ø]*$", before.text)
            typed = re.fullmatch(r"[\d.]+ (?!.?GPM|LP[MSH]|FE?E?T)[A-Z]{2,}(?: \d+)?", f"{before.text} {word.text}")
            if in_line and (wordy or trim or typed) and -2 < word.box.left - before.box.right < 1.2 * size:
                text, confidence = f"{before.text} {word.text}", min(before.confidence, word.confidence)
                joined[i] = Word(text, before.box.joined(word.box), 0.0, before.colour, confidence)
                break
        else:
            joined.append(word)
    return joined
