"""Text from the bytes of a file, however it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from .errors import InputError
from .text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # starts with the mark of UTF-16, so it is tried first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Which bytes of every four are zero, in text that is mostly ASCII.
_WIDE = {(1, 2, 3): "utf-32-le", (0, 1, 2): "utf-32-be", (1, 3): "utf-16-le", (0, 2): "utf-16-be"}
_CURE = "Save it as UTF-8 text."
_NO_TEXT = f"this is not a text file. {_CURE}"


class DoubtfulEncodingError(InputError):
    """Several code pages fit. `likeliest` is for files in which the doubt touches only labels."""

    likeliest: str


def decode(data: bytes, place: str, notes: list[str] | None = None) -> str:
    r"""The text of a file, without a byte-order mark and with "\n" for every line end.

    A byte-order mark decides; then come UTF-16 and UTF-32 without a mark, UTF-8, and the legacy code pages.
    With `notes`, a doubt between code pages is added to them and not raised.

    >>> decode("20 °C\r\n".encode("cp1252"), "a.toml"), decode("m³".encode("utf-16"), "a.toml")
    ('20 °C\n', 'm³')
    """
    try:
        return decode_as(data, place, "", _CURE)[0]
    except DoubtfulEncodingError as doubt:
        if notes is None:
            raise
        note = "{file} is not UTF-8, and is read as {page}. If a name is garbled, save it as UTF-8."
        notes.append(Text(note, file=Path(place).name, page=doubt.likeliest))
        return decode_as(data, place, doubt.likeliest, _CURE)[0]


def decode_as(data: bytes, place: str, encoding: str, cure: str) -> tuple[str, str | None]:
    """As `decode`, with the code page that it judged the file to be in, if any.

    `encoding`, unless it is "", is that of a file that is not Unicode. `cure` is for one whose code page is in doubt.
    """
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide(data)
    judged = None
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            raise _invalid(error, declared, place, _CURE) from None
        text, judged = _not_unicode(data, place, encoding, cure)
    text = text.lstrip("\ufeff").rstrip("\0\x1a")  # padding, and the end-of-file mark of DOS
    if "\0" in text:
        raise InputError(place, _NO_TEXT)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text), judged


def is_encoding(name: str) -> bool:
    """Whether this names an encoding in which ASCII stays as it is, as every code page's does."""
    try:
        return b"a,1\\u".decode(name) == "a,1\\u"
    except (LookupError, ValueError):
        return False


def _not_unicode(data: bytes, place: str, encoding: str, cure: str) -> tuple[str, str | None]:
    from .code_pages import foreign_words, likely_code_pages  # its patterns are slow to compile

    if b"\0" in data[: 1 << 16].rstrip(b"\0"):
        raise InputError(place, _NO_TEXT)
    if encoding:
        try:
            return data.decode(encoding), None
        except UnicodeDecodeError as error:
            raise _invalid(error, encoding, place, cure) from None
    mended = _damaged_utf8(data)
    pages = likely_code_pages(data, mended is not None)
    if mended is not None and not pages:
        return mended, None
    if len(pages) > 1:
        word = next(word for word in foreign_words(data) if len({word.decode(page, "replace") for page in pages}) > 1)
        readings = ", ".join(f'"{word.decode(page, "replace")[:20]}" in {page}' for page in pages)
        problem = f"it is not UTF-8, and too few words tell its encoding: one reads {readings}. {cure}"
        doubt = DoubtfulEncodingError(place, problem)
        doubt.likeliest = pages[0]
        raise doubt
    return data.decode(pages[0], "replace"), pages[0]


def _invalid(error: UnicodeDecodeError, encoding: str, place: str, cure: str) -> InputError:
    return InputError(place, f"byte {error.start + 1} is not valid {encoding.upper()}. {cure}")


def _wide(data: bytes) -> str | None:
    head = data[:4096].rstrip(b"\0")
    return _WIDE.get(tuple(lane for lane in range(4) if head[lane::4].count(0) > len(head) / 10))


def _damaged_utf8(data: bytes) -> str | None:
    """UTF-8 into which a few bytes of Windows text were pasted. Other code pages seldom make valid UTF-8 by chance."""
    text = data.decode("utf-8", "surrogateescape")
    stray = len(text) - len(text.encode("utf-8", "ignore").decode())
    if 2 * stray > len(text) - len(text.encode("ascii", "ignore")):
        return None
    return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
