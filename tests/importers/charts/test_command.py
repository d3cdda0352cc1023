"""`pumpsel digitize`, `pumpsel import` of a chart, and their refusals."""

import importlib.util
import io
import json
import re

import matplotlib as mpl
import numpy as np
import pypdfium2
import pytest
from matplotlib.figure import Figure
from PIL import Image

import pumpsel
from pumpsel.importers.charts import limits
from pumpsel.importers.charts.hints import Hints
from pumpsel.importers.charts.limits import PageError
from pumpsel.importers.charts.page.document import Document
from pumpsel.importers.charts.worker import DocumentWorker
from pumpsel.importers.settings import Settings

from .sample_pump import TRIMS, axes, draw_trims, head, pdf, power, read


def chart(title="NB 65-250, 2900 rpm", **options):
    panel = axes(title=title)
    draw_trims(panel, **options)
    return pdf(panel.figure)


def bound(*pages):
    document = pypdfium2.PdfDocument.new()
    for page in pages:
        document.import_pages(pypdfium2.PdfDocument(page)) if page else document.new_page(300, 300)
    document.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """A good page, a blank, one without labels, one that contradicts the first, an impossible pump, and a repeat."""
    file = tmp_path_factory.mktemp("charts") / "book.pdf"
    other = chart(formula=lambda flow, trim: 0.9 * head(flow, trim))
    file.write_bytes(bound(chart(), None, chart("NB 80-250", label=""), other, chart("NB 50-250, 700 rpm"), chart()))
    return file


def test_each_page_has_its_outcome_and_the_table_imports(book, run, run_json, tmp_path):
    table = tmp_path / "pumps.csv"
    result = run(["digitize", str(book), "-o", str(table), "--overlay", str(tmp_path / "o.png"), "--format", "json"])
    report = json.loads(result.stdout)
    assert [page["status"] for page in report["pages"]] == ["read", "no chart", "not read", "not read", "read", "read"]
    assert (report["pages"][5]["curves"], "already gave this" in report["pages"][5]["notes"][0]) == ([], True)
    assert "Page 1 already gave another" in report["pages"][3]["left_out"][0]
    assert {model["model"]: model["status"] for model in report["models"]} == {"NB 65-250": "ok", "NB 50-250": "error"}
    assert sorted(file.name for file in tmp_path.glob("*.png")) == [
        "o-1.png",
        "o-3.png",
        "o-4.png",
        "o-5.png",
        "o-6.png",
    ]

    # The frame spans 12.5 to 90 % of the width and 11 to 88 % of the height; 250 mm gives 60 m at 100 m³/h.
    for name, colour in (("o-1.png", (0, 80, 230)), ("o-3.png", (230, 0, 0))):
        picture = np.asarray(Image.open(tmp_path / name))
        x, y = round(1600 * (0.125 + 0.775 * 100 / 160)), round(1200 * (1 - 0.11 - 0.77 * 60 / 90))
        assert (picture[y - 3 : y + 4, x] == colour).all(axis=1).any()

    run(["import", str(table), "--skip-bad"])
    points = run_json("curve 'NB 65-250' --diameter '230 mm' --flow '100 m3/h'")["points"]
    assert points[0]["head_m"] == pytest.approx(80 * 0.92**2 - 20, rel=0.002)


def test_import_reads_a_chart_and_reports_what_it_left_out(book, run_json):
    report = run_json(f"import '{book}' --set page=1-3 --set manufacturer=Acme")
    assert [(model["manufacturer"], model["model"], model["curve_count"]) for model in report["models"]] == [
        ("Acme", "NB 65-250", 4)
    ]
    assert [finding["code"] for finding in report["findings"]] == ["curve-left-out"]


def test_nothing_read_writes_nothing(book, run, tmp_path):
    table = tmp_path / "pumps.csv"
    table.write_text("kept")
    text = run(["digitize", str(book), "-o", str(table), "--page", "3"], 1).stdout
    assert "--set diameters" in " ".join(text.split())
    assert max(map(len, text.splitlines())) <= 80
    assert table.read_text() == "kept"


def test_python_call_shows_progress_and_keeps_names_as_text(book):
    steps = []
    settings = {"model": "=1+1", "speed": "2950 rpm"}
    result = pumpsel.digitize(book, settings, pages=[1, 2], progress=lambda _, *step: steps.append(step))
    assert steps == [(0, 2), (1, 2), (2, 2)]
    assert result.to_csv().splitlines()[1].startswith(",'=1+1,2950,250,0,80")


def test_text_saved_as_outlines_is_recognised(tmp_path):
    from matplotlib import patheffects, rc_context

    with rc_context({"path.effects": [patheffects.Normal()]}):
        (tmp_path / "a.pdf").write_bytes(data := chart(label="{} mm"))
    assert not pypdfium2.PdfDocument(data)[0].get_textpage().count_chars()
    points = pumpsel.digitize(tmp_path / "a.pdf").records.points
    assert sorted(set(points.diameter)) == [0.19, 0.21, 0.23, 0.25]
    assert points.value == pytest.approx(
        80 * (points.diameter / 0.25) ** 2 - 0.002 * (points.flow * 3600) ** 2, rel=0.005
    )


def huge_picture():
    Image.new("1", (9000, 9000)).save(stream := io.BytesIO(), "PNG")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "options", "says"),
    [
        (lambda: b"flow,head", [], "no PDF and no picture"),
        (lambda: b"%PDF-1.4 cut short", [], "damaged"),
        (huge_picture, [], "limit is 40,000,000"),
        (lambda: bound(*[None] * 501), [], "limit is 500"),
        (lambda: bound(None), ["--page", "2"], "no page 2"),
        (lambda: bound(None), ["--page", "first"], "is no page"),
        (lambda: b"", ["--overlay", "o.jpg"], ".png"),
        (lambda: b"", ["--set", "diameter_list=1"], "no such key"),
    ],
)
def test_bad_input_is_refused(run, tmp_path, data, options, says):
    (tmp_path / "in").write_bytes(data())
    assert says in " ".join(
        run(["digitize", str(tmp_path / "in"), "-o", str(tmp_path / "t.csv"), *options], 2).stderr.split()
    )
    assert not (tmp_path / "t.csv").exists()


@pytest.mark.parametrize(
    "setting",
    [
        ("flow_axis", "80"),
        ("head_axis", "60..20 m"),
        ("head_axis", "0..9 kW"),
        ("flow_axis", "0..9 log"),
        ("diameters", "200,,180"),
        ("diameters", "180,200"),
        ("speeds", "fast"),
    ],
)
def test_bad_setting_is_named(setting):
    with pytest.raises(pumpsel.InputError, match=f"--set {setting[0]}"):
        Hints.of(Settings.of(dict([setting])))


def test_missing_extra_says_how_to_install_it(book, run, tmp_path, monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name, *rest: None if name == "pypdfium2" else find(name, *rest)
    )
    for line in (["digitize", str(book), "-o", str(tmp_path / "t.csv")], ["import", str(book)]):
        assert re.search(r"needs the charts extra, .* pip install .*\[charts\]", run(line, 2).stderr)


def test_page_out_of_time_is_ended_and_the_next_is_read(book, monkeypatch):
    worker = DocumentWorker(book.read_bytes())
    try:
        with monkeypatch.context() as patch, pytest.raises(PageError, match="which is the limit"):
            patch.setattr(limits, "SECONDS", 0.0)
            worker.call(Document.drawn, 1)
        assert "Ø250" in [word.text for word in worker.call(Document.drawn, 1).words]
    finally:
        worker.close()


@pytest.mark.parametrize("limit", ["OBJECTS", "PATH_POINTS", "CHARACTERS"])
def test_crowded_page_is_refused(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(PageError, match="over 20 "):
        read(chart())


def delivered(tmp_path, data):
    (tmp_path / "sheet.pdf").write_bytes(data)
    (page,) = pumpsel.digitize(tmp_path / "sheet.pdf").pages
    return sorted((curve.model, curve.quantity, curve.diameter_m, curve.speed_rpm) for curve in page.curves)


def placed(*parts):
    """An upright sheet with the first page of each PDF, under its matrix."""
    sheet = pypdfium2.PdfDocument.new()
    page = sheet.new_page(600, 900)
    for data, matrix in parts:
        form = pypdfium2.PdfDocument(data).page_as_xobject(0, sheet).as_pageobject()
        form.transform(matrix)
        page.insert_obj(form)
    page.gen_content()
    sheet.save(stream := io.BytesIO())
    return stream.getvalue()


def test_chart_on_its_side_under_an_upright_heading(tmp_path):
    heading = Figure(figsize=(8, 3))
    heading.text(0.1, 0.8, "Model NB 65-250", size=16)
    heading.text(0.1, 0.7, "2900 rpm")
    heading.text(0.1, 0.1, "These curves hold for clean cold water, within the usual tolerances.\n" * 5)
    turned = pypdfium2.PdfMatrix().rotate(90, ccw=True).translate(500, 50)
    data = placed((chart(title=""), turned), (pdf(heading), pypdfium2.PdfMatrix().translate(0, 660)))
    assert delivered(tmp_path, data) == [("NB 65-250", "head", trim / 1000, 2900) for trim in sorted(TRIMS)]


def test_bitmap_panel_under_a_drawn_chart(tmp_path):
    panel = axes(y="P [kW]", title="")
    panel.set_ylim(0, 30)
    draw_trims(panel, power, "{} mm", start=20)
    panel.figure.savefig(picture := io.BytesIO(), dpi=130)
    Image.open(picture).convert("RGB").save(bitmap := io.BytesIO(), "PDF", resolution=130, quality=95)
    data = placed((chart(), pypdfium2.PdfMatrix().translate(0, 440)), (bitmap.getvalue(), pypdfium2.PdfMatrix()))
    assert delivered(tmp_path, data) == [
        ("NB 65-250", quantity, trim / 1000, 2900) for quantity in ("head", "power") for trim in sorted(TRIMS)
    ]


def test_font_that_misnames_its_signs_is_read_by_sight(tmp_path):
    with mpl.rc_context({"pdf.compression": 0}):
        data = chart(label="{} mm")
    data = re.sub(rb"\[<00[^\]]*\]", lambda signs: signs[0].replace(b"<00", b"<04"), data)  # Latin to Cyrillic
    assert not read(data).curves
    assert delivered(tmp_path, data) == [("NB 65-250", "head", trim / 1000, 2900) for trim in sorted(TRIMS)]


def test_a_process_that_is_used_again_reads_the_new_document(tmp_path):
    for name in ("NB 65-250", "NB 80-250"):
        panel = axes(title=name)
        draw_trims(panel)
        (file := tmp_path / "chart.pdf").write_bytes(pdf(panel.figure))
        assert [model.model for model in pumpsel.digitize(file).models] == [name]
