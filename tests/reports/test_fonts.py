"""A name in a script that the bundled fonts lack is drawn with an installed font that has it."""

import dataclasses
import io

import numpy as np
import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from PIL import Image

import pumpsel
from pumpsel.reports import fonts
from pumpsel.reports.charts.canvas import text_width
from pumpsel.reports.datasheet import datasheet_bytes

NAME = "泵泵泵泵"


def block_font(file):
    """Its one character is a solid square of an em, so a row of them is a bar that no other lettering makes."""
    truetype, names = file.suffix == ".ttf", [".notdef", "block"]
    builder, glyphs = FontBuilder(1000, isTTF=truetype), {}
    for name in names:
        pen = TTGlyphPen(None) if truetype else T2CharStringPen(1000, None)
        pen.moveTo((0, -200))
        for corner in ((0, 800), (1000, 800), (1000, -200)):
            pen.lineTo(corner)
        pen.closePath()
        glyphs[name] = pen.glyph() if truetype else pen.getCharString()
    family = f"Block{file.suffix[1:]}"
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord(NAME[0]): "block"})
    builder.setupGlyf(glyphs) if truetype else builder.setupCFF(family, {"FullName": family}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family})
    builder.setupOS2()
    builder.setupPost()
    builder.save(file)
    return str(file)


@pytest.fixture
def install(monkeypatch, tmp_path):
    def forget():
        for remembered in (fonts._installed, fonts._covering, text_width):
            remembered.cache_clear()

    def install(*names):
        (damaged := tmp_path / "damaged.ttf").write_bytes(b"no font")
        files = [str(damaged), *(block_font(tmp_path / name) for name in names)]
        monkeypatch.setattr(font_manager, "findSystemFonts", lambda: files)
        forget()

    yield install
    forget()


@pytest.fixture
def renamed(catalog, duty):
    result = pumpsel.check("PARABOLA", duty(), catalog)
    return dataclasses.replace(result, pump=dataclasses.replace(result.pump, model=NAME))


def has_bar(content, points_wide):
    """Whether a patch of 30 by 7 points is solid ink."""
    pdf = content.startswith(b"%PDF")
    picture = pypdfium2.PdfDocument(content)[0].render(scale=2).to_pil() if pdf else Image.open(io.BytesIO(content))
    ink = np.array(picture.convert("L").resize((points_wide, picture.height * points_wide // picture.width))) < 140
    return np.lib.stride_tricks.sliding_window_view(ink[:90], (7, 30)).all(axis=(2, 3)).any()


@pytest.mark.parametrize("font", ["block.ttf", "block.otf"])
def test_plots_and_datasheets_use_the_font_that_has_the_character(install, renamed, tmp_path, font, caplog):
    install(font)
    for name in ("chart.png", "chart.pdf"):
        pumpsel.plot(renamed, tmp_path / name)
        assert has_bar((tmp_path / name).read_bytes(), 533), name
    assert has_bar(datasheet_bytes(renamed, "pdf"), 595)
    assert caplog.text == ""


def test_without_such_a_font_the_rest_is_drawn(install, renamed, tmp_path, read):
    install()
    pumpsel.plot(renamed, tmp_path / "chart.pdf")
    for content in ((tmp_path / "chart.pdf").read_bytes(), datasheet_bytes(renamed, "pdf")):
        assert not has_bar(content, 533)
        assert "100 m³/h, 40.0 m" in read.pages(content)[0]


def test_installed_fonts_are_not_searched_for_what_the_bundled_ones_have(install, monkeypatch):
    install()
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: pytest.fail("they were searched"))
    assert fonts.families("Насос Ø 200 m³/h η\n") == fonts.FAMILIES
