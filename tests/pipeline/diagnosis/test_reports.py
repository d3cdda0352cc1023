import pdfplumber
import pytest

import pumpsel


@pytest.fixture
def result(diagnose, formulas):
    return diagnose([formulas.reading(80, head=0.85, hours=6000)], {"name": "<b>#P-1</b>"})


def test_the_chart_has_the_reading_below_the_curve(result):
    head = pumpsel.plot(result).axes[0]
    points = [tuple(line.get_xydata()[0]) for line in head.lines if line.get_marker() == "o"]
    assert points == [pytest.approx((80, 0.85 * 43.6), rel=1e-3)]


def test_the_report_in_every_format(result, tmp_path):
    for name in ("report.pdf", "report.html", "report.xlsx"):
        pumpsel.datasheet(result, tmp_path / name, language="es", units="us")
    with pdfplumber.open(tmp_path / "report.pdf") as pdf:
        first = pdf.pages[0].extract_text()
    assert "Desgastada" in first and "122 ft" in first
    for html in ((tmp_path / "report.html").read_text(encoding="utf-8"), result._repr_html_()):
        assert "<b>#P-1" not in html and "Test SMALL" in html


def test_the_command_does_not_write_over_the_log(run, catalog, tmp_path):
    (tmp_path / "log.html").write_text("time,flow [m3/h]\n0:00,80\n1:00,80\n", encoding="utf-8")
    log, duty = tmp_path / "log.html", "--flow '80 m3/h' --head '30 m' --set installed.model=OLD"
    line = f"diagnose {duty} --set installed.log.file={log} --db {catalog.path}"
    assert "8760" in run(f"{line} --format csv").stdout
    run(f"{line} -o {log}", 2)
    assert log.read_text(encoding="utf-8").startswith("time,")


def test_the_chart_and_the_report_need_a_file_each(run, starter, tmp_path):
    both = tmp_path / "both.pdf"
    line = ["diagnose", "examples/installed.toml", "--db", starter, "--plot", both, "-o", both]
    assert "Give each its own" in run([*map(str, line)], 2).stderr
    assert not both.exists()
