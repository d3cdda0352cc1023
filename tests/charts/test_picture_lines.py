"""Following lines in pictures, without OCR. The expected places are the formulas that the pictures are drawn from."""

import io

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageDraw

from pumpsel.importers.charts.geometry import distances
from pumpsel.importers.charts.picture.ink import Layers, opaque, skew_of, straighten, working_copy
from pumpsel.importers.charts.picture.joints import bridged
from pumpsel.importers.charts.picture.lines import find_dashed, sheet_of
from pumpsel.importers.charts.picture.notches import find_notches
from pumpsel.importers.charts.picture.reader import rules_and_lines
from pumpsel.importers.charts.picture.rules import painted

FINE = 4
COLUMNS, ROWS = range(60, 841, 30), range(40, 461, 30)
T = np.linspace(0, 1, 400)


def curve(left, right, y):
    return np.column_stack([left + (right - left) * T, y])


HEAD = curve(60, 760, 110 + 260 * T**2.5)


def picture(*lines, grid="black", colours=("black",), width=2.5, paper="white"):
    image = Image.new("RGB", (900 * FINE, 500 * FINE), paper)
    pen = ImageDraw.Draw(image)
    for x in COLUMNS if grid else COLUMNS[:1]:
        pen.line([(x * FINE, 40 * FINE), (x * FINE, 460 * FINE)], grid or "black", FINE)
    for y in ROWS if grid else ROWS[-1:]:
        pen.line([(60 * FINE, y * FINE), (840 * FINE, y * FINE)], grid or "black", FINE)
    for i, line in enumerate(lines):
        pen.line((line * FINE).ravel().tolist(), colours[i % len(colours)], round(width * FINE), joint="curve")
    return image.resize((900, 500), Image.Resampling.BOX)


def ink(image):
    return Layers.of(working_copy(image)).ink


def traced(image):
    layers = Layers.of(working_copy(image))
    return rules_and_lines(layers, np.zeros(layers.ink.shape, bool))


def assert_followed(image, *curves, within=1.0):
    """Each curve is one line, which runs along all of it and nowhere else, and there is no other long line."""
    lines = [line.points + 0.5 for line in traced(image)[1] if line.extent > 50]
    assert len(lines) == len(curves)
    for true in curves:
        line = min(lines, key=lambda line: distances(true, line).mean())
        assert distances(true[4:-4], line).max() < within
        assert distances(line, true).max() < 4


def jpeg(image, quality):
    stream = io.BytesIO()
    image.save(stream, "JPEG", quality=quality)
    return Image.open(stream)


@pytest.mark.parametrize("grid", ["black", "#ccc", None])
@pytest.mark.parametrize("width", [1.25, 4])
def test_a_curve_is_followed_on_any_grid(grid, width):
    assert_followed(picture(HEAD, grid=grid, width=width), HEAD)


def test_every_grid_line_is_found_and_a_flat_curve_is_none():
    flat = curve(60, 760, 205 + 200 * np.maximum(T - 0.5, 0) ** 2)
    rules, _ = traced(picture(flat))
    assert sorted(r.middle + 0.5 for r in rules if r.upright) == pytest.approx(list(COLUMNS), abs=0.3)
    assert sorted(r.middle + 0.5 for r in rules if not r.upright) == pytest.approx(list(ROWS), abs=0.3)
    assert_followed(picture(flat), flat)


def test_a_curve_that_starts_on_a_grid_line_reaches_the_axis():
    on_grid = curve(60, 760, 100 + 260 * T**3)
    assert_followed(picture(on_grid), on_grid)


@pytest.mark.parametrize("degrees", [6, 15, 60])
def test_crossing_curves_keep_their_own_ways(degrees):
    angle = np.arctan(0.33) - np.radians(degrees)
    other = HEAD[200] + np.outer(230 * T - 70, (np.cos(angle), np.sin(angle)))
    assert_followed(picture(HEAD, other), HEAD, other, within=1.3)


def test_curves_that_touch_for_a_stretch_stay_two():
    close = HEAD + np.outer(2.5 + 60 * np.maximum(T - 0.4, 0) ** 2, (0, 1))
    assert_followed(picture(HEAD, close), HEAD, close, within=1.5)


def test_each_branch_of_a_fork_has_the_trunk():
    trunk = curve(150, 780, 420 - 60 * T - 200 * T**6)
    branch = curve(150, 520, np.interp(150 + 370 * T, *trunk.T) - 130 * np.maximum(T - 0.75, 0) * (1 + 4 * T**4))
    assert_followed(picture(trunk, branch), trunk, branch, within=2)


def test_coloured_curves_survive_a_coarse_jpeg_on_tinted_paper():
    curves = [HEAD + np.array([0, 35 * i]) for i in range(3)]
    image = picture(*curves, grid="#999", colours=("#d22", "#e90", "#39c"), paper="#f4f0d8")
    assert_followed(jpeg(image, 35), *curves)


def test_a_light_chart_on_a_dark_ground():
    assert_followed(picture(HEAD, grid="#555", colours=("#8df",), paper="#111"), HEAD)


def dashes_of(length, period):
    return [HEAD[i : i + length] for i in range(0, 396, period)]


def test_a_dashed_curve_is_one_line_and_a_bare_grid_has_none():
    for dashes, count in ((dashes_of(7, 11), 1), (dashes_of(4, 5), 1), ([], 0)):
        plane, (rules, _) = ink(picture(*dashes)), traced(picture(*dashes))
        found = find_dashed(sheet_of(plane, rules), rules, np.zeros(plane.shape, bool))
        assert len(found) == count
        assert all(line.dash and distances(HEAD[8:-12], line.points + 0.5).max() < 1 for line in found)


def test_long_dashes_are_joined_but_not_with_a_line_beside_them():
    dashes, beside = [HEAD[i : i + 34] for i in range(80, 320, 40)], HEAD[325:] + np.array([0, 9])
    dashed, solid = bridged(traced(picture(*dashes, beside, grid=None))[1])
    assert distances(HEAD[82:310], dashed.points + 0.5).max() < 1
    assert dashed.dash
    assert not solid.dash


def test_a_curve_goes_on_beyond_a_white_ring():
    image = picture(HEAD)
    ImageDraw.Draw(image).circle(tuple(HEAD[280]), 10, "white", "black")
    (line,) = (line for line in bridged(traced(image)[1]) if line.extent > 50)
    assert distances(HEAD[2:-2], line.points + 0.5).max() < 1.5
    assert not line.dash


def test_notches_are_found_where_they_are_drawn_and_not_at_crossings():
    places = HEAD[[60, 180, 300, 365]]
    notches = [place + np.array([[0, -6], [0, 6]]) for place in places]
    image = picture(HEAD, *notches, curve(500, 470, 60 + 300 * T), width=2)
    plane, (rules, lines) = ink(image), traced(image)
    found = find_notches(
        [line for line in lines if line.extent > 50], (plane - painted(rules, plane.shape)).clip(0), plane
    )
    assert sorted(notch[:, 0].mean() + 0.5 for notch in found) == pytest.approx(places[:, 0], abs=1.5)


@pytest.mark.parametrize("degrees", [-3.0, 0.3, 1.7])
def test_skew_is_measured_and_undone(degrees):
    tilted = picture(HEAD).rotate(-degrees, Image.Resampling.BICUBIC, fillcolor="white")
    assert skew_of(ink(tilted)) == pytest.approx(degrees, abs=0.04)
    assert_followed(straighten(tilted), HEAD)


@pytest.mark.parametrize(("grid", "paper"), [("black", "white"), ("white", "#e5e5e5")])
def test_a_level_picture_is_not_turned_to_suit_its_curves(grid, paper):
    image = picture(*(curve(60, 760, y + 40 * T + 30 * T**2) for y in (100, 150, 200)), grid=grid, paper=paper)
    assert straighten(image).tobytes() == image.tobytes()


def test_level_grid_lines_without_a_frame_are_no_curves():
    image = Image.new("RGB", (900, 500), "white")
    for y in range(50, 461, 60):
        image.paste("#aaa", (60, y, 840, y + 1))
    assert_followed(ImageChops.darker(image, picture(HEAD, grid="white")), HEAD, within=1.3)


def test_transparent_and_sixteen_bit_pictures_keep_their_shades():
    assert opaque(Image.new("RGBA", (2, 2), (0, 0, 0, 0))).getpixel((0, 0)) == (255, 255, 255)
    deep = Image.fromarray(np.array([[65535, 32896, 0]], np.uint16))
    assert np.asarray(opaque(deep))[0, :, 0].tolist() == pytest.approx([255, 128, 0], abs=1)
