"""What one patch of text says: tried each way up, and with and without the lines that touch it."""

import cv2
import numpy as np

from . import ocr
from .ink import Plane, spans
from .patches import Patch
from .spelling import certainty, tidied

BEYOND_DOUBT = 0.98


def view(patch: Patch, colours: Plane, margin: float = 0.25, *, tight: bool = False) -> Plane:
    """A patch in a margin of plain paper, at the size that the network reads. A `tight` one has ink next to it."""
    zoom = ocr.LINE_HEIGHT / (patch.height * (1 + 2 * margin))
    near = min(0.3 if tight else 1.5, margin * patch.height)
    part = patch.padded(near, near).cut_from(colours, max(zoom, 1.0))
    more = round((margin * patch.height - near) * max(zoom, 1.0))
    rim = np.quantile(
        np.concatenate([part[0], part[-1], part[:, 0], part[:, -1]]), 0.9 if tight else 0.5, axis=0
    ).tolist()
    return np.asarray(
        cv2.copyMakeBorder(part, more, more, more + 4, more + 4, cv2.BORDER_CONSTANT, value=rim), np.float32
    )


def sure(reading: ocr.Reading) -> float:
    return certainty(reading.text, reading.chances)


def best_reading(patch: Patch, original: Plane, cleaned: Plane) -> tuple[Patch, ocr.Reading]:
    """The likeliest way up and reading. Where readings give different digits, the confidence shows it."""
    patch, first = max(((way, ocr.read_line(view(way, cleaned))) for way in _ways_up(patch)), key=_merit)
    erased = np.abs(patch.cut_from(original) - patch.cut_from(cleaned)).max() > 0.3
    if sure(first) >= BEYOND_DOUBT and not (erased and _digits(first)):
        return patch, first
    # Erasing a line may take part of a digit with it, and leaving it may add one.
    readings = [first, ocr.read_line(view(patch, original))] if erased else [first]
    if len(readings) == 1 or not _same(*readings) or max(map(sure, readings)) < BEYOND_DOUBT:
        readings.append(ocr.read_line(view(patch, cleaned, 0.4), stretch=1.4))
    best = max(readings, key=lambda one: sum(sure(other) ** 8 for other in readings if _same(one, other)) + sure(one))
    if erased and sure(readings[1]) > max(sure(best), BEYOND_DOUBT) and len(readings[1].text) == len(best.text):
        best = readings[1]
    rivals = [sure(r) for r in readings if _digits(r) != _digits(best) and len(_digits(r)) == len(_digits(best))]
    doubt = 1 - max(rivals, default=0.0) ** 6 / 2
    return patch, best._replace(chances=tuple(chance * doubt for chance in best.chances))


def bare_strokes(patch: Patch, ink: Plane) -> int:
    """How many plain upright strokes a patch holds, if it holds nothing else. The network reads III as I or II."""
    levels = patch.cut_from(ink)
    inked = levels > 0.5 * levels.max()
    full, some = inked.mean(axis=0) > 0.8, inked.mean(axis=0) > 0.15
    return 0 if (some & ~full).any() else len(spans(full))


def _ways_up(patch: Patch) -> list[Patch]:
    if patch.angle == 0:
        return [patch, patch.turned(90)] if patch.height > 1.15 * patch.length else [patch]
    if abs(patch.angle) == 90 and patch.length < 2.5 * patch.height:
        return [patch.turned(-round(patch.angle)), patch, patch.turned(180)]
    return [patch, patch.turned(180)] if abs(patch.angle) > 60 else [patch]


def _merit(attempt: tuple[Patch, ocr.Reading]) -> float:
    """More letters, read more surely, are better. Digits mostly stand level, and titles mostly read upwards."""
    patch, reading = attempt
    if patch.angle and tidied(reading.text) in ("0", "1", "8"):
        return 0.0
    level = (0.4 if tidied(reading.text).isdigit() else 0.12) if patch.angle == 0 else 0.08 * (patch.angle > 0)
    return sure(reading) + 0.1 * min(len(reading.text.strip()), 6) + level


def _digits(reading: ocr.Reading) -> str:
    return "".join(letter for letter in tidied(reading.text) if letter.isdigit())


def _same(one: ocr.Reading, other: ocr.Reading) -> bool:
    return tidied(one.text).replace(" ", "") == tidied(other.text).replace(" ", "")
