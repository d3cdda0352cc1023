"""Cells that the workbook reader gives as empty although they are not. Read as empty, a viscosity would be water's."""

import zipfile

import openpyxl
import pytest
import xlwt

from pumpsel import InputError
from pumpsel.importers.duties.reading import read_duties

HEADER = ["Tag", "Flow (m3/h)", "Head (m)", "Viscosity (cSt)"]


def outcomes(file):
    return [row.error or round(row.project.liquid.viscosity * 1e6) for row in read_duties(file, {}).rows]


def assert_second_is_bad(file):
    first, second, third = outcomes(file)
    assert (first, third) == (30, 1) and 'column "Viscosity (cSt)": "#ERROR"' in second


def test_xls(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("Empty")
    sheet = book.add_sheet("List")
    for row, cells in enumerate([HEADER, ["P-1", 10, 20, 30], ["P-2", 10, 20], ["P-3", 10, 20]], 1):
        for column, cell in enumerate(cells, 2):
            sheet.write(row, column, cell)
    sheet.row(3).set_cell_error(5, "#REF!")
    book.save(tmp_path / "list.xls")
    assert_second_is_bad(tmp_path / "list.xls")


def test_a_formula_that_was_never_calculated(tmp_path):
    book = openpyxl.Workbook()
    for cells in [HEADER, ["P-1", 10, 20, 30], ["P-2", 10, 20, "=D2*2"], ["P-3", 10, 20]]:
        book.active.append(cells)
    book.save(tmp_path / "list.xlsx")
    assert_second_is_bad(tmp_path / "list.xlsx")


def cell(value, more=""):
    kind = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
    return f"<table:table-cell office:value-type={kind} {more}><text:p>{value}</text:p></table:table-cell>"


def ods(file, *viscosities):
    twice = cell(20, 'table:number-columns-repeated="2"')
    rows = ["".join(map(cell, HEADER)), *(cell(f"P-{at}") + twice + last for at, last in enumerate(viscosities))]
    table = '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
    table += "".join(f"<table:table-row><table:table-cell/>{row}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext"))
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A &amp; B">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file


@pytest.mark.parametrize(
    "saved",
    [
        'office:value-type="string" office:string-value="" calcext:value-type="error"',
        'office:value-type="float" office:value="0"',
    ],
)
def test_ods(tmp_path, saved):
    error = f'<table:table-cell table:formula="of:=IF(2>1;1/0)" {saved}><text:p>#DIV/0!</text:p></table:table-cell>'
    assert_second_is_bad(ods(tmp_path / "list.ods", cell(30), error, ""))


def test_a_merged_ods_cell_holds_for_all_its_rows(tmp_path):
    merged = cell(30, 'table:number-rows-spanned="2"')
    assert outcomes(ods(tmp_path / "list.ods", merged, "<table:covered-table-cell/>", "")) == [30, 30, 1]


def test_sheets_are_chosen_as_in_an_import(tmp_path):
    book = openpyxl.Workbook()
    for name in ("North", "South", "East, old"):
        sheet = book.create_sheet(name)
        sheet.append(HEADER[:3])
        sheet.append([name[0] + "-1", 10, 20])
    book.save(file := tmp_path / "list.xlsx")
    for wanted, tags in (("south, North", ["N-1", "S-1"]), ("east, old", ["E-1"])):
        assert [row.tag for row in read_duties(file, {"sheet": wanted}).rows] == tags
    with pytest.raises(InputError, match='Did you mean "South"'):
        read_duties(file, {"sheet": "Suoth"})
