"""The networks that find, turn and read text: PaddleOCR's, from the files in the `rapidocr` wheel.

They are run directly, because that package's own reader may fetch models, and gives neither a choice of alphabet nor
the probability of each letter.
"""

import functools
import importlib.util
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from .....core.arrays import Floats
from .ink import Mask, Plane, as_bytes

LINE_HEIGHT = 48  # pixels; the networks were trained on lines of this height
_TEXT = 0.3  # the probability above which a pixel is in a line of text, as in PaddleOCR
_MAX_ZOOM = 1.5  # a small picture is enlarged so much for the search
SEARCH_SIDE = 1600  # pixels on the longer side of the copy in which text is sought; 5 pt on A4 still shows
_SAME_SIGN = {"Ø": "øΦφϕ∅⌀Фф", '"': "″”“", "(": "（", ")": "）", ",": "，", ".": "．", "%": "％", "/": "／", "-": "－"}
_SAME_SIGN |= {"°": "º˚"}
_TWINS = (".,", '"°*', "-–—−", "xX×", "cC", "kK", "pP", "sS", "uU", "vV", "wW", "zZ")
"""A doubt between the signs of one of these is no doubt about the meaning."""
_IN_A_FIGURE = {"0": "Oo", "1": "lI|", "2": "Z", "5": "S", "8": "B", '"': "*", "%": "Xx"}
_FIGURE_AND_SIGN = re.compile(r'[\dBS][\dBSO]?([.,][\dS]+)?["*%Xx]')
_LIKE_DIAMETER = "[Ø$¢£©÷ó]"
_UNUSUAL = 0.05  # the network seldom met a Ø or an η, so this probability of one is enough
_SIGNS = "ηαΔ′’−–—≤≥" + "".join(_SAME_SIGN.values())


class Reading(NamedTuple):
    """Text, the probability of each letter, and where along the line each letter is, from 0 to 1."""

    text: str
    chances: tuple[float, ...]
    places: tuple[float, ...]


def text_cores(colours: Plane) -> Mask:
    """The pixels that lie in the core of a line of text."""
    return _cores(as_bytes(colours).tobytes(), *colours.shape[:2])


@functools.lru_cache(maxsize=2)
def _cores(pixels: bytes, height: int, width: int) -> Mask:
    """A picture is looked at before it is turned and again to be read, and most need no turning."""
    zoom = min(SEARCH_SIDE / max(width, height), _MAX_ZOOM)
    size = [max(round(side * zoom / 32), 1) * 32 for side in (width, height)]
    colours = np.frombuffer(pixels, np.uint8).reshape(height, width, 3)
    zoomed = cv2.resize(colours, size, interpolation=cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_AREA)
    return np.asarray(cv2.resize(_run("det", zoomed / np.float32(255))[0], (width, height)) > _TEXT)


def way_up(line: Plane) -> float:
    """The probability that a line of text, `LINE_HEIGHT` high, is not upside down. The network takes 192 columns."""
    padded = np.full((LINE_HEIGHT, 192, 3), 0.5, np.float32)
    padded[:, : line.shape[1]] = line[:, :192]
    return float(_run("cls", padded)[0])


def read_line(colours: Plane, stretch: float = 1.0) -> Reading:
    """Reads a picture of one horizontal line of text, by the best path of its connectionist temporal classification."""
    chances = _chances(_line(colours, stretch))
    reading = _decoded(chances)
    if reading.text in ("0", "O", "o") or (reading.text in ("n", "η") and (chances @ _among("η")).max() > _UNUSUAL):
        return _decoded(_pooled(chances, {"0": "Oo", "η": "n"}))
    if _FIGURE_AND_SIGN.fullmatch(reading.text):
        figure = _decoded(_pooled(chances, _IN_A_FIGURE))
        return figure if re.fullmatch(r'[1-9](?:[\d.,]+%|[\d.,]*")', figure.text) else reading
    return reading


def read_as(colours: Plane, figures: Iterable[str]) -> tuple[str, float]:
    """The likeliest of some strings of digits, and its probability against the others and against any other text."""
    letters = _alphabet()[0]
    chances = _pooled(_chances(_line(colours, 1.0)), _IN_A_FIGURE | {"": " "}).astype(np.float64)
    odds = {figure: _likelihood(chances, [letters.index(digit) for digit in figure]) for figure in figures}
    best = max(odds, key=odds.__getitem__)
    other = _likelihood(chances, [letters.index(letter) for letter in _decoded(chances.astype(np.float32)).text])
    return best, odds[best] / (sum(odds.values()) + 0.02 * other + 1e-300)


def _likelihood(chances: Floats, text: list[int]) -> float:
    """The sum over all paths that spell a text, by the forward algorithm.

    >>> _likelihood(np.array([[0.5, 0.5], [0.5, 0.5]]), [1])
    0.75
    """
    states = np.zeros(2 * len(text) + 1, int)
    states[1::2] = text
    skips = states[2:] != states[:-2]
    forward = np.zeros(len(states))
    forward[0] = 1
    for row in chances[:, states]:
        before = forward.copy()
        forward[1:] += before[:-1]
        forward[2:] += before[:-2] * skips
        forward *= row
    return float(forward[-2:].sum())


def _line(colours: Plane, stretch: float) -> bytes:
    width = min(max(round(stretch * colours.shape[1] * LINE_HEIGHT / colours.shape[0]), 16), 2400)
    method = cv2.INTER_CUBIC if colours.shape[0] < LINE_HEIGHT else cv2.INTER_AREA
    line = cv2.resize(colours, (width, LINE_HEIGHT), interpolation=method)
    return as_bytes(np.asarray(line, np.float32)).tobytes()


@functools.lru_cache(maxsize=64)
def _chances(line: bytes) -> Plane:
    """Each letter's probability, a row for each slice of a line. Most lines are asked for more than once."""
    colours = np.frombuffer(line, np.uint8).reshape(LINE_HEIGHT, -1, 3)
    return _pooled(_run("rec", (colours / 255).astype(np.float32))[:, _alphabet()[1]], _SAME_SIGN)


def _pooled(chances: Plane, alike: Mapping[str, str]) -> Plane:
    """The probabilities with those of some letters given to the letter that they stand for."""
    letters, pooled = _alphabet()[0], chances.copy()
    for letter, others in alike.items():
        columns = [letters.index(other) for other in others if other in letters]
        pooled[:, letters.index(letter)] += pooled[:, columns].sum(axis=1)
        pooled[:, columns] = 0
    return pooled


def _decoded(chances: Plane) -> Reading:
    """The best path through the letters' probabilities."""
    letters = _alphabet()[0]
    best = chances.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1)).tolist()
    runs = [(start, stop) for start, stop in zip(starts, [*starts[1:], len(best)], strict=True) if best[start]]
    if not runs:
        return Reading("", (), ())
    text = "".join(letters[best[start]] for start, _ in runs)
    twins = [_among(next((f"[{each}]" for each in _TWINS if sign in each), re.escape(sign))) for sign in text]
    sure = [float((chances[start:stop] @ own).max()) for (start, stop), own in zip(runs, twins, strict=True)]
    # A letter that was nearly read between two others makes the one before it doubtful.
    telling = _among(r"[^\W_]|[.,]")
    for i, (_, stop) in enumerate(runs):
        following = runs[i + 1][0] if i + 1 < len(runs) else len(best)
        missed = chances[stop:following] * (telling & ~twins[i] & ~twins[min(i + 1, len(runs) - 1)])
        sure[i] = min(sure[i], 1 - float(missed.max(initial=0)))
    if (
        re.match(r"[^1-57 ][1-9]\d\d(?!\d)", text)
        and (chances[slice(*runs[0])] @ _among(_LIKE_DIAMETER)).max() > _UNUSUAL
    ):
        text = "Ø" + text[1:]
    return Reading(text, tuple(sure), tuple((start + stop) / 2 / len(best) for start, stop in runs))


@functools.cache
def _among(pattern: str) -> Mask:
    return np.array([bool(re.fullmatch(pattern, letter)) for letter in _alphabet()[0]])


def _run(job: str, colours: Plane) -> Plane:
    session = _session(job)
    batch = np.ascontiguousarray((colours.clip(0, 1)[..., ::-1] * 2 - 1).transpose(2, 0, 1)[None])
    return np.asarray(session.run(None, {session.get_inputs()[0].name: batch})[0][0], np.float32)


@functools.cache
def _session(job: str) -> Any:
    # Its official builds report to Microsoft. The variable counts only before the import, and older builds for Windows
    # know only the switch.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    package = importlib.util.find_spec("rapidocr")
    if not package or not package.origin:
        raise ModuleNotFoundError("No module named 'rapidocr'")
    if not (files := sorted(Path(package.origin).parent.glob(f"models/*_{job}_*.onnx"))):
        raise ImportError("rapidocr lacks its text recognition models")
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # the cores are shared out among pages
    options.enable_mem_pattern = False  # it is planned for one size of picture, and hardly two are of a size
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(str(files[-1]), options, providers=["CPUExecutionProvider"])


@functools.cache
def _alphabet() -> tuple[list[str], NDArray[np.intp]]:
    """The Latin letters, digits and signs among the network's classes, and their numbers. Class 0 is no letter."""
    classes = ["", *_session("rec").get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    signs = ((i, sign) for i, sign in enumerate(classes) if len(sign) < 2)
    kept = [i for i, sign in signs if sign < "\u0180" or sign in _SIGNS or "FRACTION" in unicodedata.name(sign, "")]
    return [classes[i] for i in kept], np.array(kept)
