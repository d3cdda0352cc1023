"""The catalog table, saved and typed in other ways, gives the same catalog as the clean file."""

import csv
import io
import itertools
import json
import random
from pathlib import Path

import duckdb
import pandas as pd
import pytest

DATA = Path(__file__).resolve().parents[3] / "data" / "catalogs"
FILES = ["end-suction.csv", "vertical-turbine.csv", "close-coupled.csv"]


def rows_of(name):
    return list(csv.reader(io.StringIO((DATA / name).read_text("utf-8"))))


def text_of(rows, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n", **options).writerows(rows)
    return text.getvalue()


def is_figure(cell):
    return cell.replace(".", "", 1).isdigit()


def figures(rows, change):
    return [[change(cell) if is_figure(cell) else cell for cell in row] for row in rows]


def typed(rows):
    return [[float(cell) if is_figure(cell) else cell or None for cell in row] for row in rows]


def german(cell):
    return f"{float(cell):,}".removesuffix(".0").translate(str.maketrans(".,", ",."))


def dittoed(rows, last, within_models=False):
    """Blank wherever a cell up to the column `last` repeats the one above."""
    end = [header.split()[0] for header in rows[0]].index(last) + 1
    body = [
        [*("" if cell == over else cell for cell, over in zip(row[:end], above, strict=False)), *row[end:]]
        if not within_models or row[1] == above[1]
        else row
        for above, row in itertools.pairwise(rows)
    ]
    return [rows[0], *body]


def units_below(rows):
    names, units = zip(*(header.rstrip("]").partition(" [")[::2] for header in rows[0]), strict=True)
    return [names, units, *rows[1:]]


def shuffled(rows):
    body = rows[1:] + rows[1:6]
    random.Random(1).shuffle(body)
    return [rows[0], *body]


def as_fractions(rows):
    at = [header.startswith("efficiency") for header in rows[0]]
    body = [[f"{float(c) / 100:.6g}" if e and c else c for c, e in zip(row, at, strict=True)] for row in rows[1:]]
    return [[header.replace(" [%]", "") for header in rows[0]], *body]


WAYS = {
    "utf-8 with a mark, CRLF": lambda rows: text_of(rows).replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16, tabs": lambda rows: text_of(rows, "\t").encode("utf-16"),
    "cp1252, CR": lambda rows: text_of(rows).replace("m3", "m³").replace("\n", "\r").encode("cp1252"),
    "semicolons, decimal commas, thousands": lambda rows: text_of(figures(rows, german), ";"),
    "quoted decimal commas": lambda rows: text_of(figures(rows, lambda cell: cell.replace(".", ","))),
    "thousands": lambda rows: text_of(figures(rows, lambda cell: f"{float(cell):,}".removesuffix(".0"))),
    "thin spaces": lambda rows: text_of(figures(rows, lambda cell: german(cell).replace(".", "\u202f")), ";"),
    "sep line": lambda rows: "sep=;\n" + text_of(rows, ";"),
    "all quoted": lambda rows: text_of(rows, quoting=csv.QUOTE_ALL),
    "padded": lambda rows: text_of([[f" {cell}\xa0" for cell in row] for row in rows]),
    "titles and a footnote": lambda rows: (
        "Pump curves, head and flow\nIssued 2015\n\n" + text_of(rows) + "\nSee page 4"
    ),
    "comments": lambda rows: (
        "# curves, from the maker\n" + text_of(rows[:9]) + "# checked, twice\n" + text_of(rows[9:])
    ),
    "empty rows and columns": lambda rows: (
        "\n,,\n" + text_of([["", *r[:3], "", *r[3:], ""] for r in rows]).replace("\n", "\n\n")
    ),
    "header on every page": lambda rows: text_of([*rows[:12], rows[0], *rows[12:]]),
    "dashes": lambda rows: text_of([[cell or "-" for cell in row] for row in rows]),
    "models written once": lambda rows: text_of(dittoed(rows, "model")),
    "all keys written once": lambda rows: text_of(dittoed(rows, "speed", within_models=True)),
    "units on a second row": lambda rows: text_of(units_below(rows)),
    "parentheses, capitals": lambda rows: text_of(
        [[h.upper().translate({91: 40, 93: 41}) for h in rows[0]], *rows[1:]]
    ),
    "unsorted and repeated": lambda rows: text_of(shuffled(rows)),
    "columns reversed": lambda rows: text_of([row[::-1] for row in rows]),
    "fractions": lambda rows: text_of(as_fractions(rows)),
    "a data frame's index": lambda rows: text_of([[at - 1 if at else "", *row] for at, row in enumerate(rows)]),
    "workbook": lambda rows: {"Sheet1": [["Catalog"], [], *([None, *row] for row in typed(rows))]},
    "workbook of text": lambda rows: {"Hoja1": figures(rows, german)},
    "workbook with CSV in one column": lambda rows: {"Sheet1": [[line] for line in text_of(rows).splitlines()]},
    "JSON records": lambda rows: json.dumps([dict(zip(rows[0], row, strict=True)) for row in typed(rows[1:])]),
    "JSON columns": lambda rows: pd.DataFrame(typed(rows[1:]), columns=rows[0]).to_json(),
    "JSON split": lambda rows: pd.DataFrame(typed(rows[1:]), columns=rows[0]).to_json(orient="split"),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("way", WAYS)
def test_the_same_catalog(read, name, way):
    changed = read(WAYS[way](rows_of(name)), "saved.dat")
    assert changed.content == read(DATA / name).content
    assert not changed.warnings


def test_blanks_across_models_are_filled_on_evidence_or_on_request(read):
    # A speed that carries over shows that the whole row does. A new speed leaves the blank material in doubt.
    assert read(text_of(dittoed(rows_of(FILES[2]), "speed"))).content == read(DATA / FILES[2]).content
    table = text_of(dittoed(rows_of(FILES[0]), "diameter"))
    doubtful = read(table)
    assert doubtful.models["IC 200-150-400"].material is None and "--set fill_down=material" in doubtful.notes
    assert read(table, fill_down="type,material,frequency").content == read(DATA / FILES[0]).content


def test_the_clean_file_is_read_as_printed(read):
    pumps = read(DATA / "vertical-turbine.csv")
    assert pumps.curve("11H", diameter=196.85)[:2] == [(0, 22.94), (36, 21.52)]
    assert pumps.curve("11H", "efficiency", 196.85)[0] == (36, 16.4)
    attributes = pumps.models["11H"].attributes
    assert attributes["thrust_factor"] == pytest.approx(127.11, abs=0.01)  # 8.71 lbf/ft
    assert attributes["max_pressure"] == pytest.approx(3.3646e6, rel=1e-4)  # 488 psi
    assert attributes["rotor_weight"] == pytest.approx(14.969, abs=0.001)  # 33 lb


@pytest.mark.parametrize("suffix", ["ods", "xls", "parquet"])
def test_other_containers(read, tmp_path, suffix):
    frame, file = pd.read_csv(DATA / FILES[0]), tmp_path / f"pumps[1].{suffix}"
    if suffix == "ods":
        frame.to_excel(file, index=False, engine="odf")
    elif suffix == "parquet":
        duckdb.from_df(frame).write_parquet(str(file))
    else:
        import xlwt

        sheet = (book := xlwt.Workbook()).add_sheet("Sheet1")
        for number, row in enumerate(typed(rows_of(FILES[0]))):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
        book.save(file)
    assert read(file).content == read(DATA / FILES[0]).content


def test_merged_cells_and_a_hidden_sheet(read, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for row in [["Model", "D", "Q (m3/h)", "H (m)"], [600, 200, 0, 50], [None, None, 9, 45], [610, None, 0, 40]]:
        book.active.append(row)
    book.active.append([None, None, 9, 35])
    for cells in ("A2:A3", "A4:A5", "B2:B5"):
        book.active.merge_cells(cells)
    book.copy_worksheet(book.active).sheet_state = "hidden"
    book.worksheets[1]["D2"] = 99
    book.save(tmp_path / "merged.xlsx")
    pumps = read(tmp_path / "merged.xlsx")
    assert (pumps.curve("600", diameter=200), pumps.curve("610", diameter=200)) == (
        [(0, 50), (9, 45)],
        [(0, 40), (9, 35)],
    )
    assert "hidden" in pumps.notes


@pytest.mark.parametrize(
    "header",
    [
        "Fabricante;Modelo;Velocidad (rpm);Diámetro del impulsor (mm);Caudal (m³/h);Altura (m.c.a.);Rendimiento (%);"
        "Potencia al eje (kW);NPSH requerido (m)",
        "Marca;Modelo;Rotação [rpm];Diâmetro do rotor [mm];Vazão [m³/h];Altura manométrica total [mca];Rendimento [%];"
        "Potência [kW];NPSH [m]",
        "HERSTELLER;TYP;DREHZAHL 1/min;LAUFRADDURCHMESSER mm;FÖRDERSTROM m³/h;FOERDERHOEHE m;WIRKUNGSGRAD %;"
        "LEISTUNG kW;NPSH m",
        "Fabricant;Modèle;Vitesse (tr/min);Diamètre de la roue (mm);Débit en m3/h;HMT (mCE);Rendement;"
        "Puissance absorbée (kW);NPSH requis (m)",
        "Costruttore;Modello;Velocità (giri/min);Diametro girante (mm);Portata (mc/h);Prevalenza (m);Rendimento (%);"
        "Potenza (kW);NPSH (m)",
        "Manufactrer;Modle;Sped;Diamter;Flwo (m3/h);Haed (m);Eficiency;Powr (kW);NPSHr",
        "make;pump;rpm;D2;Q_m3h;H_m;eta;P2_kW;npsh_m",
    ],
)
def test_headers_in_six_languages(read, header):
    body = "\nAcme;A1;2900;200;10;48;45;2,9;1,5\nAcme;A1;2900;200;20;43;68;3,4;2"
    pumps = read((header + body).encode("cp1252"))
    assert pumps.models["A1"].manufacturer == "Acme"
    assert pumps.curves == {
        ("A1", "head", 2900, None, 200): [(10, 48), (20, 43)],
        ("A1", "efficiency", 2900, None, 200): [(10, 45), (20, 68)],
        ("A1", "power", 2900, None, 200): [(10, 2.9), (20, 3.4)],
        ("A1", "npshr", 2900, None, 200): [(10, 1.5), (20, 2)],
    }
