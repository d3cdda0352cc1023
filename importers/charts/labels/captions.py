"""What a word on a chart says about a curve."""

import dataclasses
import itertools
import re
import unicodedata
from collections.abc import Sequence
from typing import Literal

import numpy as np

from ....core.names import plain
from ....core.units import Unit, find_unit
from ...languages import words as vocabulary
from ...rows import CONTOUR
from ...tables.headers.headers import Match, read_header
from ...tables.headers.labels import find_facts, read_label
from ...tables.headers.numbers import read_cell
from ...tables.headers.spellings import unit_of
from ..axes.titles import OTHER, QUANTITIES
from ..keys import OPTION, CurveKey, compact, diameter_of, speed_of
from ..scene import Box, Word
from .liquid import read_liquid

SURE = 0.8
"""Recognised text that is less certain than this labels nothing."""
NOT_ONE = "It is the curve of several pumps that run together."
FOREIGN = {
    "several": NOT_ONE,
    "npsha": "It is the NPSH that the plant has available.",
    "range": "It marks a range of another curve.",
    "liquid": "It is drawn for another liquid than water.",
}
"""What a label may name in place of a quantity, with the reason why a catalog does not hold such a curve."""
WATER = "water"
"""The subject of a label that tells the curve for water from those for other liquids."""

Family = Literal["build", "name", "number", "percent", "quantity", ""]

_LOOK_ALIKES = str.maketrans("ϕФф”″", 'φΦφ""')
"""Letters that stand for the diameter sign, the Cyrillic ones among them, and marks that stand for inches."""
_MAX_STACKED = 400  # names; they are compared in pairs, which takes too long for more
_SIGN_REACH = 2  # text heights; a sign stands at most this far before its figure
_MIN_SIGNED_ANGLES, _MIN_BARE_ANGLES = 2, 3  # so many different angles are a set of blade settings
_MAX_TILT = 30  # degrees; a steeper text cannot be cut into its figures by their x
_TILTED_BOX = 3  # a tilted text's box is taken to be at most so many times as high as its letters
_LINED_UP = 0.8  # text heights; two lines of one label share their left, middle or right within this
_SIZE_RATIO, _LINE_GAP = (0.7, 1.4), (-0.3, 1.0)  # in the upper line's heights; their type is alike, and adjoins
_MIN_ALIAS = 4  # characters; shorter names resemble each other by chance
_MAX_LABEL = 48  # characters; a longer text is a note
_MAX_LIQUID = 25  # characters; a longer text on the liquid is a note for the page, and labels no curve
_SAME_DIAMETER = 0.015  # a share; inches and millimetres of one diameter differ by their rounding
_STEEPEST_CUT = 0.7  # an oblique trim's smaller diameter over its larger; a smaller figure is a width or a motor
_MAX_SERIES, _MAX_CODE = 3, 4  # characters of a name in capitals without figures, and of a code within a name
_MAX_WORDS, _MAX_CODED_WORDS = 4, 6  # a name has no more words than the first, unless as many of them are codes
_FIGURE = r"\d+(?:[.,]\d+)?"
_OBLIQUE = re.compile(rf"[Øø⌀φΦϕ∅] ?({_FIGURE}) ?/ ?({_FIGURE})(?: ?mm)?")
_OBLIQUE_INCHES = re.compile(r'(\d+\.\d+)" ?[x×/] ?(\d+\.\d+)"')
_ANGLED = re.compile(r" ?[/,.] ?[^\d\s]{0,2} ?=? ?(\d+) ?[°º]$")
_BLADE_ANGLE = r"(?:[αβφψ] ?= ?)?([-−–+±]?) ?([0-3]?\d(?:[.,]5)?) ?[°º˚]"
MOTOR = rf"(?i:({_FIGURE}|(?:\d+[ -])?\d/\d) ?(?:k?w|h\.?p\.?|bhp|cv))"
_SEVERAL = re.compile(
    r"\b[2-9] ?x? ?(pumps|pumpen|bombas|pompes?)\b|\bparall?el|\b(in|en|em) series?\b|^p?1 ?\+ ?p?[12]( ?\+ ?p?[13])?$"
)
_RANGE = re.compile(r"(recommended|operating|duty|working) range|rango (de operacion|recomendado)")
_OTHER_SIZES = re.compile(
    r"solid|spher|passage|pas+o\b|durchgang|disch|suc[ct]|(in|out)let|\beye|npt|bsp|flan|pipe|hose|descarga|recalque"
    r"|stutzen|shaft|bowl|width|\bdn\b"
)
_SETTING = re.compile(r"(speed|step|setting|curv[ea]|stufe|veloci\w+|vitesse|n) ?#?\d")
_SYSTEM = "system|sistema|anlage|reseau|impianto"
_NOT_CURVES = re.compile(
    rf"\b(iso|din|en|ansi|hi|astm) ?\d|\bdn ?\d+ pn|\b(q ?)?(min|max)\b\.?(?![-⁻])|{_SYSTEM}|mcsf|duty|"
    r"\b(grade|annex|anexo|class|fig|page|rev|mei)\b|[=<>≥≤°©]"
)


@dataclasses.dataclass(frozen=True)
class Caption:
    """`number` is a contour's figure, with its `unit` if that is a length. An `oblique` trim has two diameters.

    `motor` is the size that follows a name, and `aliases` are the names of the same pump that stand under it.
    A `letter` beside a diameter may end the pump's name.
    """

    word: Word
    family: Family = ""
    key: CurveKey = dataclasses.field(default_factory=CurveKey)
    quantity: str = ""
    number: float = 0.0
    unit: Unit | None = None
    oblique: bool = False
    motor: str = ""
    aliases: tuple[str, ...] = ()
    letter: str = ""

    @property
    def is_frequency(self) -> bool:
        return re.fullmatch("(?i)[56]0 ?hz", self.key.name) is not None


def read_captions(words: Sequence[Word], usual: Unit | None) -> list[Caption]:
    """A sign of diameter or of efficiency that is set apart, as in another font, goes with the figure after it."""
    words = [part for word in words for part in _percents(word)]
    signs = [w for w in words if re.fullmatch(r"(?i)[Øø⌀φΦ∅]|eff\.?|wirk\.?|bep", w.text.translate(_LOOK_ALIKES))]
    captions, used = [], {word for word in signs if len(word.text) == 1}
    for word in words:
        box = word.box
        before = (s for s in signs if s.box.x < box.x and box.top < s.box.y < box.bottom and word.text[0].isdigit())
        if sign := next((other for other in before if other.box.gap(box) < _SIGN_REACH * word.size), None):
            used.add(sign)
            word = dataclasses.replace(word, box=box.joined(sign.box))
        prefix = "" if not sign else "Ø" if len(sign.text) == 1 else "η"
        captions.append(
            dataclasses.replace(read_caption(dataclasses.replace(word, text=prefix + word.text), usual), word=word)
        )
    captions = [caption for caption in captions if caption.word not in used]
    return _with_blade_angles(_sized(_unstacked(captions, usual), usual))


def _with_blade_angles(captions: list[Caption]) -> list[Caption]:
    """The settings of a propeller's blades end the names of its curves. One or two bare angles may be anything else."""
    found = {c: re.fullmatch(_BLADE_ANGLE, c.word.text.strip()) for c in captions if c.word.confidence >= SURE}
    angles = {c: re.sub("[−–]", "-", match[1]).replace("±", "") + f"{match[2]}°" for c, match in found.items() if match}
    signs = {angle[0] for angle in angles.values()} & {"+", "-"}
    if len(set(angles.values())) < (_MIN_SIGNED_ANGLES if signs else _MIN_BARE_ANGLES):
        return captions
    # OCR loses the small ring after a 0.
    angles |= {c: "0°" for c in found if c.word.text == "0" and c.word.confidence < 1 and signs}
    return [Caption(c.word, "name", CurveKey(angles[c])) if c in angles else c for c in captions]


def _percents(word: Word) -> list[Word]:
    """The labels of neighbouring contours may have been read as one text."""
    found = list(re.finditer(rf"{_FIGURE} ?%", word.text))
    if len(found) < 2 or abs(word.angle) > _MAX_TILT or not re.fullmatch(rf"(?:{_FIGURE} ?%[ .,-]*)+", word.text):
        return [word]
    steps = np.diff([float(match[0].strip(" %").replace(",", ".")) for match in found])
    if len(steps) > 1 and ((steps > 0).all() or (steps < 0).all()):  # their order bears them out
        word = dataclasses.replace(word, confidence=max(word.confidence, SURE))
    box, slope = word.box, np.tan(np.radians(word.angle))
    width, height = box.width / len(found), max(box.height - abs(slope) * box.width, box.height / _TILTED_BOX)
    parts = []
    for number, match in enumerate(found):
        x = box.left + (number + 0.5) * width
        y = box.y - slope * (x - box.x)
        own = Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
        parts.append(dataclasses.replace(word, text=match[0], box=own, angle=0.0))
    return parts


def _sized(captions: list[Caption], usual: Unit | None) -> list[Caption]:
    """A line such as "65-125 A = Ø 144" labels no curve, but gives a diameter to the labels that have its name."""
    lines = {
        c: m for c in captions if (m := re.fullmatch(r"(.{3,}?) ?[=:] ?([Øø⌀φΦ∅] ?[\d.,]+ ?(?:mm)?)", c.word.text))
    }
    sizes = {compact(m[1]): read_caption(dataclasses.replace(c.word, text=m[2]), usual).key for c, m in lines.items()}
    named = {compact(c.key.name) for c in captions if c.family == "name" and c not in lines}
    return [
        dataclasses.replace(c, key=c.key | sizes.get(compact(c.key.name), CurveKey())) if c.family == "name" else c
        for c in captions
        if c not in lines or compact(lines[c][1]) not in named
    ]


def _unstacked(captions: list[Caption], usual: Unit | None) -> list[Caption]:
    """Join the two lines of a label: the halves of a name, a name and its stages or motor, or a name and its alias.

    An alias differs from the name only by some letters.
    """
    horizontal = sorted((c for c in captions if not c.word.angle), key=lambda c: c.word.box.y)
    names = [c for c in horizontal if c.family == "name" or c.key.stages or (c.quantity and c.key)]
    found = dict(zip(captions, captions, strict=True))
    for upper, lower in itertools.combinations(names[:_MAX_STACKED], 2):
        top, bottom, size = upper.word.box, lower.word.box, upper.word.size
        offset = min(abs(top.left - bottom.left), abs(top.x - bottom.x), abs(top.right - bottom.right))
        stacked = offset < _LINED_UP * size and _LINE_GAP[0] * size < bottom.top - top.bottom < _LINE_GAP[1] * size
        same_type = stacked and _SIZE_RATIO[0] < lower.word.size / size < _SIZE_RATIO[1]
        if not same_type or upper.family != "name" or not {upper, lower} <= found.keys():
            continue
        short, long = sorted((upper.key.name.replace(" ", ""), lower.key.name.replace(" ", "")), key=len)
        with_more_letters = "[A-Za-z]?".join(map(re.escape, ["", *short, ""]))
        confidence = min(upper.word.confidence, lower.word.confidence)
        word = dataclasses.replace(upper.word, box=top.joined(bottom), confidence=confidence)
        if lower.family != "name":
            key = upper.key | CurveKey(stages=lower.key.stages)
            motor = lower.key.name if re.fullmatch(MOTOR, lower.key.name) else ""
            found[upper] = dataclasses.replace(upper, word=word, key=key, motor=motor)
        elif re.fullmatch(r"[A-Z][A-Z-]+", upper.word.text) and lower.word.text[0].isdigit():
            found[upper] = read_caption(dataclasses.replace(word, text=f"{word.text} {lower.word.text}"), usual)
        elif _MIN_ALIAS <= len(short) < len(long) and re.fullmatch(with_more_letters, long):
            found[upper] = dataclasses.replace(upper, word=word, aliases=(lower.key.name,))
        else:
            continue
        del found[lower]
    return list(found.values())


def read_caption(word: Word, usual: Unit | None) -> Caption:
    text = word.text.strip(" *†‡").translate(_LOOK_ALIKES)
    text = re.sub(r'^([A-Z].{4,}?) ?\(\d\d?"\)', r"\1", text)  # after a name, whole inches are a well's or a pipe's
    text = re.sub("[¼-¾⅛-⅞]", lambda found: " " + unicodedata.normalize("NFKC", found[0]).replace("⁄", "/"), text)
    text = re.sub(r"^\((\d\d?)\)$", r"\1", text)  # a figure in a ring
    text = re.sub(rf"^% ?({_FIGURE})$", r"\1%", text)  # as Turkish writes it
    text = re.sub(r"^[fÆŘШ¢∮](?= ?[1-9]\d\d\b)", "Ø", text)  # the sign in the Symbol font, or in another code page
    text = re.sub(r"^(\d\d?[ -]\d?[13579]/(?:2|4|8|16|32))(?= ?DIA|$)", r'\1"', " ".join(text.split()))
    text = re.sub(r'(?<=") ?(D|DIA\.?)$', "", text)
    text = re.sub(rf"(?i)^({_FIGURE}) ?(mm ?)?(dia\w*\.?|[Ø⌀φ∅])$", r"Ø\1 \2", text).strip()
    control_signal = r"(?: ?[-–] ?[\d.,]+ ?(?:V|Hz|%))?"
    text = re.sub(rf"^(\d{{3,5}}) ?[1¹]?/min\b{control_signal}$", r"\1 rpm", text)
    is_dimension = re.fullmatch(r"[dD]\d", text)  # as "d1" is on a drawing
    if word.confidence < SURE or len(text) > _MAX_LABEL or is_dimension:
        return Caption(word)
    efficiency = r"(?:η|eta|eff\.?|wirk\.?|rend\.?|bep) ?[=:]? ?"
    if match := re.fullmatch(rf"(?:/|{efficiency})?({_FIGURE}) ?(%?)", text, re.IGNORECASE):
        family: Family = "percent" if match[2] or text[0].isalpha() else "number"
        return Caption(word, family, number=float(match[1].replace(",", ".")))
    if match := _OBLIQUE.fullmatch(text) or _OBLIQUE_INCHES.fullmatch(text):
        sizes = diameter_of(match[1], usual), diameter_of(match[2], usual)
        oblique = min(sizes) > _STEEPEST_CUT * max(sizes)
        return Caption(word, "build", CurveKey("", round(sum(sizes) / 2, 7) if oblique else sizes[0]), oblique=oblique)
    if match := re.fullmatch(MOTOR, text):  # a line of equal power, or a pump named by its motor
        return Caption(word, "quantity", CurveKey(text), OTHER, read_cell(match[1], "," if "," in text else ".")[0])
    if match := re.fullmatch(rf"(?i:npsh[r3]? ?[=:]? ?)?({_FIGURE}) ?([fF][tT]|m|')\.?(?i: ?npshr?)?", text):
        number, unit = float(match[1].replace(",", ".")), find_unit("m" if match[2] == "m" else "ft")
        return Caption(word, "quantity", quantity=OTHER, number=number, unit=unit)  # a line of equal NPSHr
    if match := re.fullmatch(rf"([^(]*\d[^(]*?)(?: ?\( ?| [/–-] |, |(?<=[Øø]\d{{3}})/)({MOTOR}) ?\)?", text):
        return dataclasses.replace(
            read_caption(dataclasses.replace(word, text=match[1]), usual), word=word, motor=match[2]
        )
    if subject := _subject(plain(text)):
        return Caption(word, "quantity", quantity=subject)
    try:
        caption = _described(word, _in_one_unit(_ANGLED.sub("", text)), usual)
    except ValueError:
        return Caption(word)
    if caption.key.diameter and (match := _ANGLED.search(text)):
        return dataclasses.replace(caption, key=caption.key | CurveKey(angle=float(match[1]) or None))
    return caption


def _subject(text: str) -> str:
    """A key of `FOREIGN`, or `WATER`, or nothing."""
    if _SEVERAL.search(text):
        return "several"
    if _RANGE.search(text):
        return "range"
    if re.fullmatch(vocabulary("viscous"), text):
        return "liquid"
    if read_header(text, misspellings=False).name == "npsha":
        return "npsha"
    if len(text) < _MAX_LIQUID and (liquid := read_liquid(text)):
        return WATER if liquid.like_water else "liquid"
    return WATER if text in ("water", "agua", "wasser", "eau", "acqua") else ""


def _in_one_unit(text: str) -> str:
    """A label without the second of two diameters that are the same.

    >>> _in_one_unit('9.25" (235mm)'), _in_one_unit("Ø235 mm / 9.25 in")
    ('9.25"', 'Ø235 mm')
    """
    match = re.fullmatch(r"(.+?) ?(?:[(\[]|/ )([^()\[\]]+)[)\]]?", text)
    sizes = [find_facts(part)[0].get("diameter") for part in match.groups()] if match else [None]
    same = match and all(sizes) and np.ptp(np.log([diameter_of(size or "", None) for size in sizes])) < _SAME_DIAMETER
    return match[1] if match and same else text


def _described(word: Word, text: str, usual: Unit | None) -> Caption:
    facts, rest = find_facts(text)
    if CONTOUR in facts and "diameter" not in facts:
        return Caption(word)
    quantity, rest = _quantity(rest)
    if re.fullmatch(r"-\d[\w./-]*( [A-Z]{1,2})?", text):  # the end of a name, as "-3" is of "CR 10-3"
        rest = text
    key = CurveKey(
        "",
        diameter_of(facts["diameter"], usual) if "diameter" in facts else None,
        speed_of(facts["speed"]) if "speed" in facts else None,
        float(facts["stages"]) if "stages" in facts else None,
    )
    if key.diameter and _OTHER_SIZES.search(plain(text)):
        return Caption(word)
    if key.diameter:  # its width, its motor and its place among the trims are no part of a name
        rest = re.sub(rf"^[x×] ?{_FIGURE}$|^\d$", "", rest)
        rest = re.sub(rf"(?<![\w.,/-]){MOTOR}|(?i:\b(m[aá]x|m[ií]n|rated)\w*\.?)", "", rest)
        rest = rest if re.search(r"\w", rest) else ""
    if _NOT_CURVES.search(plain(rest)):
        boundary = re.search(_SYSTEM, plain(rest))
        return Caption(word, "quantity", quantity=OTHER) if boundary else Caption(word)
    rest = rest.strip(" /") if key else rest
    name = rest if any(letter.isdigit() for letter in rest) or not key else ""
    name = "" if key.speed and _SETTING.fullmatch(plain(name)) else name
    name = f"{name} {facts['frequency']}".strip() if "frequency" in facts and not key else name
    key = dataclasses.replace(key, name=name)
    if key.diameter or key.speed or key.stages:
        return Caption(word, "build", key, quantity, letter=rest if re.fullmatch("[A-Z]{1,2}", rest) else "")
    if quantity and not any(letter.isdigit() for letter in name):
        return Caption(word, "quantity", quantity=quantity)
    return Caption(word, "name" if name else "", key, quantity)


def _quantity(text: str) -> tuple[str, str]:
    """The quantity that a text names, and the rest of it."""
    against_flow = re.fullmatch(r"(?i)q ?[-–~/]? ?(\D{1,5}|P2)|(\D{1,5}?|P2) ?[-–~/]? ?q", text)  # "Q-H", "η-Q"
    own = against_flow[1] or against_flow[2] if against_flow else ""
    if own and (name := _quantity("P" if own == "N" else own)[0]):
        return name, ""
    header = read_header(text, misspellings=False)
    if header.name in QUANTITIES[1:] and header.match != Match.UNIT and plain(text) != "n":
        return header.name or "", ""
    if (match := re.fullmatch(r"(.+?) ?\((.{2,})\)", text)) and not (inner := _quantity(match[2]))[1]:
        return inner[0], match[1]
    label = read_label(text)
    is_name = re.match(r"(?i)[a-z]{1,2}[\s\d-]|eta ?\d+-\d|.*[\s\d-][hpn]$", text)  # as "P 200" and "HM160" are
    if label.name in QUANTITIES[1:] and label.header.match != Match.UNIT and not is_name:
        return label.name or "", label.words or label.number
    return "", text


def is_designation(name: str) -> bool:
    """Whether a text beside a curve can be a pump's name: "CP 620", "120 V", "B", but not "Design Area"."""
    words = name.split()
    if re.fullmatch(_BLADE_ANGLE, name):
        return True
    if re.fullmatch(rf"{_FIGURE} ?\D+[,;/@] ?{_FIGURE} ?(m|ft)", name):  # a duty point
        return False
    if not re.fullmatch(r"[\w#-][\w .,/+×#%~\"'-]*(\([\w .,/-]+\))?", re.sub(OPTION, "", name)):
        return False
    if (len(name) <= _MAX_SERIES and name.isalpha() and name.isupper()) or re.fullmatch("[A-Z]([-/][A-Z])+", name):
        return True
    codes = sum(len(word) <= _MAX_CODE and not re.search("[a-z]", word) for word in words)
    brief = len(words) <= (_MAX_CODED_WORDS if codes >= _MAX_WORDS else _MAX_WORDS)
    return any(letter.isdigit() for letter in name) and brief and not unit_of(name.strip("[]()"), "flow")
