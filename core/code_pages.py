"""Judges which legacy code page some bytes are in.

charset-normalizer needs more text than a table's few names, and then returns garbled names without a sign of doubt.
So the spelling is judged first, and where several code pages fit, all are returned for the user to choose from.
"""

import re

_WESTERN = ("cp1252", "cp850", "mac_roman")
_LETTERS = frozenset("áàâãäåæçéèêëíìîïñóòôõöøœúùûüß")
_SIGNS = frozenset("°ºª²³µ·×±½¼¾€£§©®™¿¡«»–—‘’“”…•´\xa0")
_PAIRS = re.compile(r"ç[ãõáàâéíóôúû]|[äöü]ß|ß[äöü]|éé|ää|öö|ñ[áéíóú]|[áéíóú]ñ|[íú]ç|[²³]·|[’«»“”¿¡´]\w|\w[’«»“”…®™]")
# The everyday characters of each national standard, by their bytes. Signs stand first.
_EAST_ASIAN = {
    "gb18030": rb"[\xa1\xa3\xa6\xb0-\xd7][\xa1-\xfe]",
    "big5": rb"[\xa1\xa2\xa4-\xc6][\x40-\xfe]|\xa3[\x40-\x73]",
    "cp932": rb"[\x81-\x83\x87-\x98][\x40-\xfc]|[\xa6-\xdf]",
    "cp949": rb"[\xa1\xa3\xa5\xa7\xb0-\xc8][\xa1-\xfe]|\xa2[\xdf-\xe5]",
}
_OTHER_LATIN = {"cp1250": "ąćęłńóśźżčďěňřšťůžáéíúýőűöüäôĺľŕăâîşţđ", "cp1254": "çğıi̇öşüâîû"}
# Each script's letters in lower case, and those of which every word has one.
_ALPHABETS = {
    "cp1251": ("а-яёіїєґ", "аеёиоуыэюяіїє"),
    "cp866": ("а-яё", "аеёиоуыэюя"),
    "cp1253": ("ά-ώΐ", "αάεέηήιίοόυύωώ"),
    "cp1255": ("א-ת", "א-ת"),
    "cp1256": ("ء-يپچژکگ", "ء-ي"),
}
_WORD = re.compile(rb"[\x40-\x7e\x80-\xff]+")
_RUN = re.compile(r"[^\x00-@\[-`{-\x7f°№«»–—·\xa0]+")
# One character inside a Latin word, or half-width katakana among ideographs or with a voicing mark that cannot be.
_MIXED = re.compile(r"[a-z][^\0-\x7f][a-z]|^[A-Z]?[^\0-\x7f][a-z]{3}|[ｦ-ﾟ][一-龥]|[一-龥][ｦ-ﾟ]|[^ｳｶ-ﾄﾊ-ﾎ]ﾞ|[^ﾊ-ﾎ]ﾟ")
_SURELY_WESTERN, _PERHAPS_WESTERN = 0.1, 0.25
"""Shares of oddly placed characters. Western text has a few, in units and part numbers; other scripts have most."""
_FITS, _TIE = 0.8, 0.05
"""A code page fits if this share of the text is usual in it, and no other does better by more than a tie."""
_SAMPLE = 1 << 16
_ENOUGH = 32
"""Bytes outside ASCII, in distinct words, from which statistics can be trusted."""


def foreign_words(data: bytes) -> list[bytes]:
    """The distinct words that are not ASCII, of the first lines that have any. No character is cut in two."""
    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(lines)[: 16 * _SAMPLE]
    words = _WORD.findall(sample)[: None if len(sample) < 16 * _SAMPLE else -1]
    return [word[:_SAMPLE] for word in dict.fromkeys(words) if not word.isascii()][:2000]


def likely_code_pages(data: bytes, mostly_utf8: bool = False) -> list[str]:
    """One code page, or several where the text is too short to tell them apart.

    Where the bytes are `mostly_utf8`, that is the default in place of a Western page, and then the list is empty.

    >>> likely_code_pages("Presión".encode("cp1252")), likely_code_pages("ポンプ".encode("cp932"))
    (['cp1252'], ['cp932'])
    """
    words = foreign_words(data)
    sample = b" ".join(words)
    western = min(_WESTERN, key=lambda page: _oddness(sample.decode(page, "replace")))
    oddness = _oddness(sample.decode(western, "replace"))
    if oddness <= _SURELY_WESTERN and not mostly_utf8:
        return [western]
    shares = {page: _usual_share(words, page) for page in (*_EAST_ASIAN, *_ALPHABETS, *_OTHER_LATIN)}
    fitting = [page for page, share in shares.items() if share >= max(_FITS, max(shares.values()) - _TIE)]
    if mostly_utf8 and not fitting:
        return []
    if "cp949" in fitting and _is_korean(sample.decode("cp949")):
        return ["cp949"]
    if len(fitting) == 1 or (fitting and sum(byte > 127 for byte in sample) < _ENOUGH):
        return fitting

    from charset_normalizer import from_bytes

    pages = fitting or [western, *_OTHER_LATIN, *_ALPHABETS, *_EAST_ASIAN]
    matches = from_bytes(sample[:_SAMPLE], cp_isolation=pages)
    best = matches.best()
    if best is None or (
        oddness <= _PERHAPS_WESTERN and any(western in match.could_be_from_charset for match in matches)
    ):
        return fitting or [western]
    return [best.encoding]


def _usual_share(words: list[bytes], page: str) -> float:
    """How much reads as everyday characters or well-formed words in this page. 0 if any byte is not valid there."""
    try:
        texts = [word.decode(page) for word in words]
    except UnicodeDecodeError:
        return 0.0
    if page in _EAST_ASIAN:
        usual = [
            bool(re.fullmatch(_EAST_ASIAN[page], character.encode(page))) and not _MIXED.search(text)
            for text in texts
            for character in text
            if not character.isascii()
        ]
        return sum(usual) / max(len(usual), 1)
    runs = [run for text in texts for run in _RUN.findall(text) if not run.isascii()]
    if page in _OTHER_LATIN:
        letters = f"a-z{_OTHER_LATIN[page]}"
        return float({_is_word(run, letters, letters) and bool(re.search("(?i)[a-z]", run)) for run in runs} == {True})
    return sum(_is_word(run, *_ALPHABETS[page]) for run in runs) / max(len(runs), 1)


def _is_korean(text: str) -> bool:
    """Whether there are five syllables or more, and all end as Korean's do.

    Korean bytes always read as Chinese too, so without this nearly every short Korean table would be asked about.
    """
    syllables = {ord(character) - ord("가") for character in text if character.isalpha() and not character.isascii()}
    # Unicode numbers a syllable's final consonant by 28: none, k, n, l, m, p, s and ng are the everyday ones.
    return len(syllables) >= 5 and all(
        0 <= code < 11172 and code % 28 in (0, 1, 4, 8, 16, 17, 19, 21) for code in syllables
    )


def _is_word(run: str, letters: str, vowels: str) -> bool:
    """Of one script, and either an abbreviation in capitals or pronounceable with at most a capital in front."""
    if not re.fullmatch(f"[{letters}]+", run.lower()):
        return False
    return run.isupper() or len(run) < 4 or (run[1:] == run[1:].lower() and bool(re.search(f"[{vowels}]", run.lower())))


def _oddness(text: str) -> float:
    """The share of the non-ASCII characters that would not stand where they do in a Western European language."""
    padded = f"  {text} "
    spots = [padded[at - 2 : at + 2] for at, character in enumerate(padded) if not character.isascii()]
    return sum(_odd(*spot) for spot in spots) / max(len(spots), 1)


def _odd(earlier: str, before: str, character: str, after: str) -> bool:
    pair = before + character
    if not before.isascii() and "\xa0" not in pair and not _PAIRS.fullmatch(pair.lower()):
        return True  # other scripts are runs of such bytes
    if character.lower() in _LETTERS:
        bare_unit = before == "m" and not earlier.isalpha() and not after.isalpha()  # m³ in another code page
        bare_degree = after in "CF" and not before.isalpha() and character.islower()
        miscased = (
            before.islower() if character.isupper() else after.isupper() and not re.match("[A-Z]{2}", earlier + before)
        )
        return bare_unit or bare_degree or (miscased and character not in "øß") or after in "@\\^`{}~"
    return character not in _SIGNS or (before.isalpha() and after.islower() and character not in "’´·–\xa0")
