"""No mangled file gives anything but a result or an InputError, and input past a limit is refused.

PUMPSEL_FUZZ=N makes N times as many cases, for a long run.
"""

import io
import os
import random
import re
import runpy
import zipfile
from pathlib import Path

import pytest

import pumpsel
from pumpsel.catalog.store import transfer as store
from pumpsel.importers import limits

HERE = Path(__file__).resolve().parent
ROUNDS = int(os.environ.get("PUMPSEL_FUZZ", "1"))
LAYOUTS = runpy.run_path(str(HERE / "test_layouts.py"))
REDUCTIONS = runpy.run_path(str(HERE / "test_reductions.py"))
PIVOTS = runpy.run_path(str(HERE / "test_pivots.py"))
TEXTS = [
    *(text for name in ("TWO_MODELS", "TWO_TRIMS", "TWO_QUANTITIES") for text in LAYOUTS[name].values()),
    *(file.read_bytes().decode("latin-1") for file in sorted((HERE.parents[2] / "examples/import").glob("*.csv"))),
    *(form(*REDUCTIONS["chart"]()) for form in (REDUCTIONS["as_long_table"], REDUCTIONS["as_datasets"])),
    *[REDUCTIONS["network"]("1 0 50\n1 20 45\n1 40 30\nE 10 50\nE 30 70", more="[ENERGY]\nPump P1 Effic E")] * 4,
    *[REDUCTIONS["GAUGES"].format("Torque [N.m]", 15, 30)] * 3,
    *["H = a + b*Q - c*Q^2\nmodel,curve,Qmin,Qmax,a,b,c\nP,head,0,100,50,0,0.001\n,eff,5,99,0,1.6,0.008"] * 3,
    *PIVOTS["SPREAD"].values(),
    *(table.format(50, 40) for table in runpy.run_path(str(HERE / "test_frequencies.py"))["BY_HERTZ"]),
    *(PIVOTS["LONG"].pivot(index=index, columns=columns).to_csv() for index, columns in PIVOTS["SHAPES"][:4]),
    ",,GPM at discharge pressure in psi\nModel,HP,20,40,60\nA1,5,100,80,20",
    *(text for text in runpy.run_path(str(HERE / "test_documents.py"))["ONE_PUMP"].values() if isinstance(text, str)),
    *runpy.run_path(str(HERE / "test_columns.py"))["OWN_FLOWS"],
    "model,equation,flow range\nP,H = 50 - 0.001 Q^2,0-100",
]
WORDS = [
    *("", " ", "-", "0", "-1", "1e308", "1e-300", "1e14", "nan", "inf", "1.200", "1,5", "1/0", "3/4", "50%", "9" * 40),
    *('"', "'", "[", "]", "{", "}", "(", "\\", "\n", "\t", ";", ",", "=", ":", "#", "\0", "²", "٣", "Ø", "null", "[]"),
    *("Q", "H", "X", "Y", "m", "kW", "m3/h", "rpm", "model", "type", "speed", "stages", "diameter", "eff", "all"),
    *("Ø200", "2900 rpm", "Q=5", "Model: Z", "value", "unit", "a0", "NPSH", "Total", "[CURVES]", "HEAD", "max head"),
]
SETTINGS = {
    **{"model": "P", "flow_unit": "m3/h", "head_unit": "m", "power_unit": "kW", "speed": "2900", "decimal": "comma"},
    **{"names": "{curve}{diameter}", "columns": "model,flow,head", "fill_down": "diameter,flow", "column.q": "head"},
}


def mangled_text(text, dice):
    for _ in range(dice.randint(1, 3)):
        parts = dice.choice([re.split(r"([,;\n\t: ])", text), text.splitlines(keepends=True), list(text)]) or [""]
        at, other = dice.randrange(len(parts)), dice.randrange(len(parts))
        change = dice.randrange(6)
        if change == 0:
            parts[at], parts[other] = parts[other], parts[at]
        elif change == 1:
            del parts[at : at + dice.choice([1, 1, 2, 999])]
        elif change == 2:
            parts.insert(at, dice.choice([parts[other], dice.choice(WORDS)]))
        else:
            parts[at] = dice.choice(WORDS)
        text = "".join(parts)
    return text


def mangled_book(book, dice):
    sheets = {}
    for title, rows in book.items():
        rows = [list(row) for row in rows]
        if row := dice.choice(rows):
            row[dice.randrange(len(row))] = dice.choice([0, -1.5, 1e300, True, None, dice.choice(WORDS).strip("\0=")])
        sheets[dice.choice([title, title, "Power", "60", "NPSH 200"])] = rows[: dice.choice([99, 99, 2, 1])]
    return sheets


@pytest.mark.filterwarnings("error::RuntimeWarning:pumpsel.importers")
@pytest.mark.parametrize("seed", range(6 * ROUNDS))
def test_mangled_layouts(read, seed):
    dice, outcomes = random.Random(seed), set()
    for sample in TEXTS:
        content = mangled_book(sample, dice) if isinstance(sample, dict) else mangled_text(sample, dice)
        chances = [0.7] * 4 + [0.3] + [0.04] * 5
        settings = {key: SETTINGS[key] for key, chance in zip(SETTINGS, chances, strict=True) if dice.random() < chance}
        try:
            outcomes.add(bool(read(content, **settings).report.to_dict()["models"]))
        except pumpsel.InputError as error:
            assert error.place and error.problem
            outcomes.add(None)
        except Exception as error:
            error.add_note(f"{content!r:.600} {settings}")
            raise
    assert outcomes == {True, None}


def workbook():
    import openpyxl

    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [["model", "Q (m3/h)", "H (m)"], ["P", 0, 50], ["P", 9, 45]]:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def repacked(data, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name).decode()))
    return packed.getvalue()


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_mangled_file_changes_the_catalog_wholly_or_not_at_all(tmp_path, seed):
    dice, catalog, file = random.Random(seed), pumpsel.Catalog(tmp_path / "a.duckdb"), tmp_path / "mangled"
    catalog.import_files(HERE.parents[1] / "data/analytic.csv")
    catalog.export(tmp_path / "a.parquet")
    book, table = workbook(), (HERE.parents[1] / "data/analytic.csv").read_text("utf-8")
    files = [mangled_text(table, dice).encode() for _ in range(8)]
    files += [repacked(book, lambda name, xml: mangled_text(xml, dice) if "sheet1" in name else xml) for _ in range(8)]
    for data in [book, (tmp_path / "a.parquet").read_bytes()] * 6:
        at = dice.randrange(len(data))
        files.append(data[:at] + dice.randbytes(4) + data[at + dice.choice([4, 4, 10**6]) :])
    for data in files:
        file.write_bytes(data)
        before = catalog.path.read_bytes()
        try:
            report = catalog.import_files(file)
        except pumpsel.InputError:
            report = None
        if report and report.written:
            stored = store.read(catalog.path, [model.name for model in report.records.models])
            assert sorted(stored.points.value) == sorted(report.records.points.value)
        else:
            assert catalog.path.read_bytes() == before


def test_a_stray_cell_far_away_is_refused_before_it_takes_the_memory(refusal, tmp_path):
    import pandas as pd

    far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    assert "limit is 50,000,000" in refusal(repacked(workbook(), lambda _, xml: xml.replace("</sheetData>", far)))
    pd.DataFrame({"flow": [1]}).to_excel(tmp_path / "a.ods", engine="odf")
    repeats = '<table:table-row table:number-rows-repeated="999999"><table:table-cell table:number-columns-repeated'
    repeats += '="999" office:value-type="float" office:value="1"/></table:table-row></table:table>'
    sheet = repacked((tmp_path / "a.ods").read_bytes(), lambda _, xml: xml.replace("</table:table>", repeats))
    assert "limit is 50,000,000" in refusal(sheet)


def test_a_huge_file_is_refused_unread(refusal, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.TEXT_BYTES + 1)
    assert "limit is 2,147,483,648" in refusal(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    ("limit", "content", "words"),
    [
        ("ROWS", "flow,head\n" + "1,2\n" * 200, "rows"),
        ("COLUMNS", "flow,head\n1,2\n" + "1," * 200, "columns"),
        ("UNPACKED_BYTES", None, "unpacked"),
        ("OTHER_BYTES", '[{"flow": 1}' + ', {"flow": 1}' * 20 + "]", "bytes"),
        ("LAYOUT_ROWS", "model,Q (m3/h),0,5,9\n" + "A,H (m),5,4,3\n" * 200, "rows"),
    ],
)
def test_each_limit(refusal, monkeypatch, limit, content, words):
    monkeypatch.setattr(limits, limit, 100)
    message = refusal(content or workbook())
    assert words in message and "the limit is 100" in message
