"""Datasheets in every format, read back. The ranges are those of the worked cases, from their sources."""

import dataclasses
import re
import shutil
from collections import Counter

import pypdfium2
import pytest

import pumpsel
from pumpsel.catalog.records import Finding
from pumpsel.reports import language
from pumpsel.reports.datasheet import datasheet_bytes

FORMATS = ("pdf", "html", "xlsx")

AFFINITY = {"limits.trim_law": "affinity"}
"""The worked case of the acid water was calculated by the affinity laws."""
ACID = [
    ("Flow", "Caudal", 408.5, 409.5, "m³/h"),
    ("Head", "Altura", 63.8, 64.0, "m"),
    ("Efficiency", "Eficiencia", 82.2, 84.3, "%"),
    ("Static head", "Altura estática", 22, 22, "m"),
    ("NPSHa", "NPSHd", 4.37, 4.43, "m"),
    ("Altitude", "Altitud", 4300, 4300, "m"),
    ("Impeller", "Impulsor", 368.5, 372, "mm"),
    ("Speed", "Velocidad", 1780, 1780, "rpm"),
    ("Derating for the site", "Factor por altitud y temperatura", 75.5, 78, "%"),
    ("NPSHr at the operating point", "NPSHr en el punto de operación", 2.9, 3.2, "m"),
    ("Lowest level above the pump", "Nivel mínimo sobre la bomba", -1, -1, "m"),
]
WELL = [
    ("Flow", "Caudal", 288, 288, "m³/h"),
    ("Stages", "Etapas", 9, 9, ""),
    ("Impeller", "Impulsor", 191.2, 193.5, "mm"),
    ("Column length", "Longitud de columna", 79.3, 79.3, "m"),
    ("Column loss", "Pérdida en la columna", 1.17, 1.21, "m"),
    ("Thrust", "Empuje axial", 24.1, 24.45, "kN"),
    ("Shaft stretch", "Alargamiento del eje", 3.9, 4.06, "mm"),
]
CASES = {
    "acid-water": ("IC 200-150-400", ACID, ["200 hp, NEMA", "E50", "Hidrostal 150-315", "end-suction.csv"]),
    "deep-well": ("11H", WELL, ["200 hp, NEMA", "10 in", "1 1/2 in", "vertical-turbine.csv"]),
}


def figure_after(label, unit, text):
    return float(re.search(rf"(?<!\w){re.escape(label)} (-?\d[\d.]*) {re.escape(unit)}", text)[1])


@pytest.fixture(scope="module")
def sheet(catalog):
    def make(model, project, form, **options):
        result = pumpsel.check(model, project, catalog, trim=True)
        return datasheet_bytes(result, form, alternatives=pumpsel.select(project, catalog, limit=3), **options)

    return make


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("language_code", ["en", "es"])
@pytest.mark.parametrize("case", CASES)
def test_the_worked_cases_read_back(sheet, example, read, case, language_code, form):
    model, figures, words = CASES[case]
    text = read.text(sheet(model, example(case, {"tag": "P-101"} | AFFINITY), form, language=language_code), form)
    for english, spanish, least, most, unit in figures:
        if (form, english) != ("pdf", "Efficiency"):  # it stands under its label; the next test reads it
            assert least <= figure_after(english if language_code == "en" else spanish, unit, text) <= most, english
    assert [word for word in ("P-101", model, *words) if word not in text] == []


def test_page_one_has_what_a_buyer_needs(sheet, example, read):
    first, *rest = read.pages(sheet("IC 200-150-400", example("acid-water", AFFINITY), "pdf"))
    efficiency, power = re.search(r"409 m³/h 63.9 m ([\d.]+) % ([\d.]+) kW", first).groups()
    assert 82.2 <= float(efficiency) <= 84.3
    assert 88.3 <= float(power) <= 91.0
    wanted = ["Acid mine water", "pH 2.4", "Stages 1", "Size E50", "Flow [m³/h]", "estimated by the affinity laws"]
    wanted += ["Not checked, for lack of data: pressure, temperature.", "The velocity in suction pipe 2"]
    assert [each for each in wanted if each not in first] == []
    assert rest[0].count("Pass") == 9
    assert "Suction nozzle Pass" in rest[0]
    assert "Discharge pipe 4 3000 257.8" in rest[0]


def test_page_one_gives_the_limit_of_a_drive(sheet, duty, read):
    """50 n² − 10 = 26.125 at n = 0.85. It takes 8.96 kW, so it needs 1.1 × 8.96/0.85 = 11.6 kW of a 15 kW motor."""
    first = read.pages(sheet("PARABOLA", duty({"pumps.vfd": True, "duty.head": "26.125 m"}), "pdf"))[0]
    assert figure_after("Limit the drive to", "rpm", first) == pytest.approx(2465 * (15 / 11.6) ** 0.5, abs=3)


def test_us_units_and_letter_paper(sheet, example, read):
    content = sheet("IC 200-150-400", example("acid-water"), "pdf", units="us")
    text = read.text(content, "pdf")
    assert "Flow 1800 gpm Head 210 ft Static head 72.2 ft" in text
    assert re.findall(r"\d (?:m|mm|m³/h|kW|bar|°C)\b", text.replace("at 4300 m", "")) == []
    assert pypdfium2.PdfDocument(content)[0].get_size() == (612, 792)


@pytest.mark.parametrize(("units", "temperature", "npsh"), [("metric", 60, 4.5), ("us", 108, 4.5 / 0.3048)])
def test_margins(sheet, duty, read, units, temperature, npsh):
    """80 °C less 20 °C; and 8 m less NPSHr + 0.5 m, with NPSHr = 3 m."""
    rows = read.rows(sheet("PARABOLA", duty(), "xlsx", units=units), 1)
    margins = {row[0]: row[-2] for row in rows if "Pass" in row}
    assert (margins["Temperature"], margins["NPSH"]) == pytest.approx((temperature, npsh), rel=1e-3)
    (pressure,) = (row for row in rows if row[:1] == ["Pressure"])
    assert (pressure[2], pressure[-2]) == ("Unknown", "-")


def test_the_workbook_holds_the_curve_as_unrounded_numbers(sheet, duty, read):
    rows = read.rows(sheet("PARABOLA", duty(), "xlsx"), 2)
    start = rows.index(["Flow [m³/h]", "Head [m]", "Efficiency [%]", "Shaft power [kW]", "NPSHr [m]"]) + 1
    points = rows[start : start + 41]
    assert all(isinstance(cell, int | float) for row in points for cell in row)
    assert [row[0] for row in points] == pytest.approx([4.5 * step for step in range(41)])
    assert [row[1] for row in points] == pytest.approx([50 - 0.001 * row[0] ** 2 for row in points], abs=1e-4)
    assert ["Flow [m³/h]", "Head [m]", "NPSHa [m]"] in rows


def test_energy_and_cost(sheet, duty, read):
    rows = read.rows(sheet("PARABOLA", duty({"cost.energy_price": 0.1, "cost.years": 10}), "xlsx"), 1)
    figures = {row[0]: row[1] for row in rows if len(row) == 2}
    shaft = 13.71 * 8760
    assert shaft / 0.95 < figures["Energy a year, kWh"] < shaft / 0.88
    assert figures["Life-cycle cost"] == pytest.approx(figures["Energy a year, kWh"] * 0.1 * 10)
    assert figures["Price of the pumps"] == "unknown"


@pytest.mark.parametrize("form", FORMATS)
def test_a_failing_pump_says_so_first(sheet, example, read, form):
    text = read.text(sheet("IC 200-150-400", example("acid-water", {"suction.level": "-3 m"}), form), form)
    assert text.index("This pump FAILS: NPSH. Do not order it") < text.index("Operating point") < 700
    assert "none fails" not in text


def test_page_one_stays_one_page_whatever_it_must_say(sheet, example, duty, read, long_name):
    worst = {
        "suction.level": "-9 m",
        "cost.energy_price": 0.1,
        "name": "A long name " * 12,
        "liquid.name": "leach water",
    }
    for model, project in (
        ("150-315", example("acid-water", {"suction.level": "-4 m"})),
        ("11H", example("acid-water", worst | {"pumps.parallel": 2, "pumps.vfd": True})),
        ("11H", example("deep-well", {"liquid.ph": 2, "well.max_bowl_diameter": "8 in", "well.water_depth": "79 m"})),
        (long_name, duty({"duty.head": "90 m", "duty.static_head": "70 m"})),
    ):
        first, second, *_ = read.pages(sheet(model, project, "pdf", units="us", language="es"))
        assert "Esta bomba NO CUMPLE" in first
        assert "Potencia nominal" in first
        assert re.search(r"Caudal( total)? \[gpm\]", first)
        assert "NO CUMPLE" in second[: second.index("Verificaciones")]
        assert second.index("Verificaciones") < 200


def test_missing_data_is_unknown(sheet, duty, read):
    text = read.text(sheet("CP 620", duty({"duty.flow": "4 m3/h", "duty.head": "27 m"}), "html"), "html")
    assert "Efficiency unknown Shaft power unknown NPSHr unknown" in text
    assert "matters here: NPSH. Ask the maker." in text  # an NPSHa of 8 m is not so ample that any pump will do
    assert "Not checked, for lack of data: preferred region, motor" in text
    text = read.text(sheet("PARABOLA", duty({"duty.head": "90 m", "duty.static_head": "70 m"}), "html"), "html")
    assert "No operating point on its published curve Flow unknown" in text


def test_modelled_pumps_and_audit_findings_are_marked(catalog, duty, read):
    result = pumpsel.check("PARABOLA", duty(), catalog)
    finding = Finding("PARABOLA", "warning", "outlier", "One point is off.")
    result = dataclasses.replace(result, pump=dataclasses.replace(result.pump, origin="modelled", findings=(finding,)))
    first, *rest = read.pages(datasheet_bytes(result, "pdf"))
    wanted = ["cannot be ordered", "Operating point (modelled)", "Pump (modelled)", "(outlier): One point is off."]
    assert [each for each in wanted if each not in first] == []
    assert all("PARABOLA (modelled)" in page for page in rest)
    assert "advertencia (punto atípico)" in read.text(datasheet_bytes(result, "html", language="es"), "html")


@pytest.mark.parametrize("form", FORMATS)
def test_names_stay_text(catalog, duty, odd_names, read, form):
    project = duty({"name": odd_names[0], "tag": odd_names[1], "liquid.name": f"water {odd_names[2]}"})
    selection = pumpsel.select(project, catalog)
    chosen = [at for at, pump in enumerate(selection.candidates) if pump.model in odd_names]
    results = [(pumpsel.check(name, project, catalog), [name], None) for name in odd_names]
    for result, names, indexes in (*results, (selection, odd_names, chosen)):
        content = datasheet_bytes(result, form, chosen=indexes)
        text = read.text(content, form).replace(" ", "")
        assert [name for name in (*names, *odd_names[:3]) if name.replace(" ", "") not in text] == []
        if form == "html":
            assert "script" not in [tag for tag, _ in read.tags(content)]
        if form == "xlsx":
            assert {cell.data_type for page in read.book(content) for row in page for cell in row} <= {"n", "s"}


def test_html_loads_nothing(sheet, example, read):
    content = sheet("11H", example("deep-well"), "html")
    tags = read.tags(content)
    links = [value for _, attributes in tags for name, value in attributes.items() if name.endswith(("href", "src"))]
    assert links
    assert all(link.startswith("#") for link in links)
    assert not re.search(rb"url\((?!#)|@import", content)
    assert [tag for tag, _ in tags].count("svg") == 2


def test_no_line_break_in_the_pdf_changes_a_figure_or_a_name(sheet, example, duty, read, long_name):
    texts = [
        read.text(sheet("11H", example("deep-well"), form, units="us", language="es"), form) for form in FORMATS[:2]
    ]
    in_pdf, in_html = (Counter(re.findall(r"\d+\.\d+", text)) for text in texts)
    assert in_html["11.46"] == 3
    assert in_html - in_pdf == Counter()
    first = read.pages(sheet(long_name, duty(), "pdf", language="es"))[0]
    assert long_name.replace(" ", "") in first.replace(" ", "")


def test_a_script_that_no_bundled_font_has_spoils_nothing_else(catalog, example, read):
    selection = pumpsel.select(example("acid-water", AFFINITY), catalog)
    renamed = (dataclasses.replace(selection.candidates[0], model="泵 Насос"), selection.candidates[1])
    content = datasheet_bytes(dataclasses.replace(selection, candidates=renamed), "pdf")
    assert "Насос, impeller 370" in read.text(content, "pdf")
    assert b"LastResort" not in content


def test_the_pdf_uses_only_the_bundled_fonts(sheet, example):
    content = sheet("11H", example("deep-well"), "pdf", language="es")
    fonts = set(re.findall(rb"/BaseFont ?/[A-Z]{6}\+([A-Za-z]+)", content))
    assert b"SourceSansPro" in fonts
    assert fonts <= {b"SourceSansPro", b"DejaVuSans"}


@pytest.mark.parametrize("form", FORMATS)
def test_the_comparison(catalog, example, read, form):
    text = read.text(datasheet_bytes(pumpsel.select(example("acid-water", AFFINITY), catalog), form), form)
    first, second = map(float, re.search(r"Impeller ([\d.]+) mm ± [\d.]+ mm ([\d.]+) mm ±", text).groups())
    assert 368.5 <= first <= 372
    assert 349 <= second <= 352
    assert re.search("#1 Goulds IC 200-150-400 #2 Hidrostal 150-315", text)
    assert "Size E50 E60" in text
    assert "Figures with estimates with estimates" in text


def test_a_comparison_keeps_ranks_and_says_when_nothing_passes(catalog, example, duty, read):
    selection = pumpsel.select(example("acid-water"), catalog)
    text = read.text(datasheet_bytes(selection, "html", chosen=[1]), "html")
    assert "#2 Hidrostal" in text
    assert "#1 Goulds" not in text
    with pytest.raises(pumpsel.InputError, match="chosen"):
        datasheet_bytes(selection, "html", chosen=[7])
    for project in (example("acid-water", {"suction.level": "-3 m"}), duty({"duty.flow": "90000 m3/h"})):
        assert "No pump passes" in read.pages(datasheet_bytes(pumpsel.select(project, catalog), "pdf"))[0]


def test_unlike_pumps_are_all_checked(catalog, duty, read):
    result = pumpsel.check("PARABOLA", duty({"duty.flow": "100 m3/h"}), catalog, others=["CP 600"])
    text = read.text(datasheet_bytes(result, "html"), "html")
    assert "These pumps FAIL" in text
    assert "Checks of Pedrollo CP 600" in text


def test_studies_appear_when_the_project_asks(sheet, example, duty, read):
    assert "Sump" not in read.text(sheet("PARABOLA", duty(), "html"), "html")
    assert "Bell diameter 300 mm" in read.text(sheet("150-315", example("sump"), "html"), "html")
    first, *rest = read.pages(sheet("11H", example("rising-main", {"surge.max_pressure": "1 bar"}), "pdf"))
    assert "its pipeline FAILS" in first
    assert "Joukowsky" in " ".join(rest)
    assert "Surge was not studied" in read.text(
        sheet("PARABOLA", duty({"surge.max_pressure": "9 bar"}), "html"), "html"
    )


def test_no_english_is_left_in_spanish(sheet, example, read, monkeypatch):
    """The search of the source cannot see a sentence that is a plain string, or that comes from another folder."""
    missed = set()

    class Watched(dict):
        def get(self, template, default):
            if template not in self and re.search("[a-z]{2}", re.sub("{.*?}", "", template)):
                missed.add(template)
            return super().get(template, default)

    spanish = Watched(language.translations("es"))
    monkeypatch.setattr(language, "translations", lambda _: spanish)
    for model, case in (
        ("IC 200-150-400", "acid-water"),
        ("11H", "two-wells"),
        ("150-315", "slurry"),
        ("11H", "glycol"),
    ):
        project = example(case, {"name": "", "cost.energy_price": 0.1})
        text = read.text(sheet(model, project, "html", language="es"), "html")
        assert re.findall(r"(?i)\b(?:the|and|of|with|pump|iron|steel|unknown|pass|water)\b", text) == [], case
    assert missed == set()


def test_commands_write_their_files(run, catalog, tmp_path, read):
    db, acid = ["--db", str(catalog.path)], "examples/acid-water.toml"
    pdf, book, png, svg = (tmp_path / f"out.{form}" for form in ("pdf", "XLSX", "png", "svg"))
    result = run(["datasheet", "150-315", acid, "-o", str(pdf), "--language", "es", "--units", "us", *db])
    assert "Hidrostal 150-315" in result.stdout
    assert "Caudal 1800 gpm" in read.pages(pdf.read_bytes())[0]
    result = run(["datasheet", "150-315", acid, "-o", str(pdf), "--diameter", "300 mm", *db], status=1)
    assert "FAILS" in result.stdout
    assert "Impeller 300.0 mm" in read.pages(pdf.read_bytes())[0]
    assert "Goulds" in run(["select", acid, "-o", str(book), "--plot", str(png), *db]).stdout
    assert "Side by side" in read.text(book.read_bytes(), "xlsx")
    assert png.read_bytes().startswith(b"\x89PNG")
    for line in (["check", "150-315", acid, "--trim", *db], ["curve", "11H", *db], ["system", acid]):
        run([*line, "--plot", str(svg)])
        assert svg.read_text(encoding="utf-8").startswith("<svg")
        svg.unlink()


def test_bad_requests_are_refused_and_nothing_is_lost(run, catalog, example, duty, tmp_path):
    project, db = tmp_path / "project.html", tmp_path / "catalog.pdf"
    shutil.copy("examples/acid-water.toml", project)
    shutil.copy(catalog.path, db)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    for line, cure in (
        (["datasheet", "150-315", "-o", project], "will not overwrite"),
        (["datasheet", "150-315", "-o", db], "will not overwrite"),
        (["select", "--plot", db], "will not overwrite"),
        (["select", "--plot", tmp_path / "a.pdf", "-o", tmp_path / "a.pdf"], "Give each its own"),
        (["datasheet", "150-315", "-o", tmp_path / "a.docx"], "End it in .pdf, .html or .xlsx"),
        (["check", "150-315", "--plot", tmp_path / "a.html"], "End it in .png, .svg or .pdf"),
        (["datasheet", "150-315", "-o", tmp_path / "none" / "a.pdf"], "there is no folder"),
    ):
        assert cure in run([*map(str, line), str(project), "--db", str(db)], status=2).stderr
    result = pumpsel.check("150-315", example("acid-water"), catalog)
    for options in ({"language": "fr"}, {"units": "si"}, {"alternatives": pumpsel.select(duty(), catalog)}):
        with pytest.raises(pumpsel.InputError, match=next(iter(options))):
            pumpsel.datasheet(result, project, **options)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
