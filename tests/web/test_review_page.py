"""The review of charts and tables, and the catalog's editing, in a real browser at a laptop's size."""

import io
import tomllib

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

import pumpsel

from ..importers.charts.sample_pump import axes, draw_trims, flows, head, npshr, pdf, position, printed_table, turned
from .test_page import NAMES, button, downloaded, drop, ranked


@pytest.fixture(autouse=True)
def laptop(page):
    page.set_viewport_size({"width": 1366, "height": 768})


def settled(page):
    page.locator("#chart[aria-busy=false] #sheet image[href]").wait_for()


def review(page, data, name="leaflet.pdf"):
    drop(page, name, data)
    settled(page)


def on_screen(page, share):
    settled(page)
    box = page.locator("#sheet image").bounding_box()
    return box["x"] + share[0] * box["width"], box["y"] + share[1] * box["height"]


def click(page, flow, value, off=0):
    x, y = on_screen(page, position(flow, value))
    page.mouse.click(x, y + off)


def click_word(page, word):
    box = page.locator(f'#sheet [data-word="{word}"]').bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def type_fields(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Tab")


def traces(page):
    return page.locator("#chart[aria-busy=false] #traces > button.item")


def imported(page, count):
    button(page, f"Import {count} model{'s' * (count > 1)}").click()
    expect(page.locator("#chart-import")).to_contain_text(f"Models imported: {count}")


def stored(db, model):
    """A model's flows in m³/h, and its heads."""
    rows = np.genfromtxt(io.StringIO(pumpsel.Catalog(db).export(models=model)), delimiter=",", names=True)
    return rows[next(name for name in rows.dtype.names if name.startswith("flow"))], rows["head_m"]


def assert_same_on_the_command_line(page, db, data, folder):
    (folder / "leaflet.pdf").write_bytes(data)
    with page.expect_download() as download:
        page.locator("#chart-save").click()
    download.value.save_as(folder / "saved.toml")
    again = pumpsel.Catalog(folder / "again.duckdb")
    report = again.import_files(folder / "leaflet.pdf", corrections=folder / "saved.toml")
    assert again.export() == pumpsel.Catalog(db).export(models=[model.name for model in report.models])
    return tomllib.loads((folder / "saved.toml").read_text(encoding="utf-8"))


def unlabelled(trims=(250, 220, 190), words=()):
    panel = axes(title="")
    draw_trims(panel, label="", trims=trims)
    for number, word in enumerate(words):
        panel.figure.text(0.2 + 0.25 * number, 0.92, word)
    return pdf(panel.figure)


def test_a_proposed_chart_is_finished_with_words_and_keys(page, db, tmp_path):
    review(page, data := unlabelled(words=("Alpha", "Beta")))
    expect(traces(page).filter(has_text="proposed")).to_have_count(3)
    click(page, 60, head(60))
    click_word(page, "Alpha")
    click(page, 60, head(60, 220))
    page.get_by_label("Pump", exact=True).fill(NAMES[3])
    page.keyboard.press("Enter")
    click(page, 60, head(60, 190))
    page.keyboard.press("Delete")
    expect(traces(page).filter(has_text="dropped")).to_have_count(1)
    page.keyboard.press("Control+z")
    expect(traces(page).filter(has_text="proposed")).to_have_count(1)
    page.reload()
    expect(traces(page).filter(has_text="accepted")).to_have_count(2)
    page.keyboard.press("Control+y")
    expect(traces(page).filter(has_text="dropped")).to_have_count(1)
    for label, text in (("Manufacturer", "Acme"), ("Type", "end suction"), ("Frequency", "50 Hz"), ("Speed", "fast")):
        page.locator("#chart-settings").get_by_label(label).fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#chart-settings")).to_contain_text("not a number")
    page.locator("#chart-settings").get_by_label("Speed").fill("2900")
    page.keyboard.press("Enter")
    imported(page, 2)

    for name, trim in (("Acme Alpha", 250), (f"Acme {NAMES[3]}", 220)):
        flow, value = stored(db, name)
        assert value == pytest.approx(head(flow, trim), abs=0.1)
    table = pumpsel.Catalog(db).export(models="Acme Alpha")
    assert table.splitlines()[1].startswith("Acme,Alpha,end suction,2900,")
    assert table.splitlines()[1].endswith(",50,yes")
    assert page.locator("main img[src=x]").count() == 0
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    assert_same_on_the_command_line(page, db, data, tmp_path)

    button(page, "Close").click()
    review(page, data)
    expect(traces(page).filter(has_text="proposed")).to_have_count(3)
    drop(page, "wrong.toml", "[[curve]]\npage = 0\n")
    expect(page.locator("#chart-file-errors")).to_contain_text("wrong.toml, curve 1, page")
    drop(page, "saved.toml", (tmp_path / "saved.toml").read_bytes())
    expect(traces(page).filter(has_text="accepted")).to_have_count(2)
    expect(page.locator("#chart-import")).to_contain_text("This replaces 2 models")


def test_a_chart_without_axes_is_calibrated_and_a_missed_curve_traced(page, db, tmp_path):
    panel = axes(x="", y="", title="Bare", grid=False)
    panel.axis("off")
    panel.plot(flows(), head(flows()), color="black")
    panel.plot(flows(190), head(flows(190), 190), color="red", rasterized=True)  # a bitmap among the drawing is missed
    review(page, data := pdf(panel.figure))
    expect(page.locator("#chart-hint")).to_contain_text("No chart was found")
    button(page, "Set an axis").click()
    for end, value, unit in (((160, 0), "160", "m³/h"), ((0, 90), "90", "m")):
        click(page, 0, 0)
        click(page, *end)
        type_fields(page, "0", value)
        page.locator("#axis").get_by_label("Unit").select_option(unit)
        button(page, "Set the axis").click()
    expect(traces(page)).to_have_count(1)
    click(page, 60, head(60))
    page.keyboard.press("n")
    page.keyboard.type("Found\n")
    button(page, "Trace a curve").click()
    for flow in (2, 30, 55, 80, 100):
        click(page, flow, head(flow, 190), off=6)  # about a metre too low
    page.keyboard.press("Enter")
    expect(page.get_by_label("Pump", exact=True)).to_be_focused()
    page.keyboard.type("Traced\n")
    imported(page, 2)
    for name, trim in (("Found", 250), ("Traced", 190)):
        flow, value = stored(db, name)
        assert value == pytest.approx(head(flow, trim), abs=0.4)
    assert len(assert_same_on_the_command_line(page, db, data, tmp_path)["axis"]) == 2


def test_a_clicked_label_gives_the_diameter_and_proposals_are_accepted_or_dropped_together(page, db):
    review(page, unlabelled(words=("Ø250",)))
    button(page, "Accept 3 proposals").click()
    expect(traces(page).filter(has_text="accepted")).to_have_count(1)  # the others would have the same name
    button(page, "Undo").click()
    click(page, 60, head(60))
    click_word(page, "Ø250")
    button(page, "Drop the 2 that still wait").click()
    imported(page, 1)
    assert pumpsel.Catalog(db).export(models="leaflet").splitlines()[1].startswith(",leaflet,250,0,80")


def test_trims_are_named_in_one_list_and_their_contours_marked(page, db, tmp_path):
    draw_trims(panel := axes(), label="", trims=(190, 250, 220))
    panel.plot([40, 44], [82, 48], color="grey", linewidth=0.6)  # it crosses the two larger trims, and has no label
    (twin := panel.twinx()).set(ylabel="NPSHr [m]", ylim=(0, 90))
    twin.plot(flows(start=30), npshr(flows(start=30)), color="red")
    review(page, data := pdf(panel.figure))
    click(page, 90, head(90))
    page.keyboard.press("l")
    page.locator("#family select").select_option("diameter")
    page.keyboard.type("250, 220")
    button(page, "Accept the list").click()
    assert "There are 3 curves" in page.get_by_label("List", exact=True).evaluate("list => list.validationMessage")
    page.keyboard.type(", -")
    page.keyboard.press("Control+Enter")
    expect(traces(page).filter(has_text="dropped")).to_have_count(1)
    click(page, 100, npshr(100))
    page.keyboard.down("Shift")
    click(page, 90, head(90, 220))
    page.keyboard.up("Shift")
    page.keyboard.press("m")
    click(page, 42, 65)
    page.keyboard.type("50\n")
    page.mouse.move(*on_screen(page, position(70, 80)))
    page.mouse.down()
    page.mouse.move(*on_screen(page, position(70, 45)), steps=3)
    page.mouse.up()
    page.keyboard.type("70\n")
    for flow, trim, value in ((100, 250, "78"), (88, 220, "75")):
        click(page, flow, head(flow, trim))
        page.keyboard.type(f"{value}\n")
    imported(page, 1)
    rows = np.genfromtxt(io.StringIO(pumpsel.Catalog(db).export(models="NB 65-250")), delimiter=",", names=True)
    marked = [(row["diameter_mm"], row["flow_m3h"], row["efficiency_"]) for row in rows if row["efficiency_"] > 0]
    # The grey line falls by 8.5 m for each m³/h, and so meets the parabolas at 40.6 and 42.8 m³/h.
    expected = [(220, 42.8, 50), (220, 70, 70), (220, 88, 75), (250, 40.6, 50), (250, 70, 70), (250, 100, 78)]
    assert {row["diameter_mm"] for row in rows if row["npshr_m"] > 0} == {220}
    assert np.array(sorted(marked)) == pytest.approx(np.array(expected), abs=0.4)
    assert_same_on_the_command_line(page, db, data, tmp_path)


def test_curves_are_split_joined_shortened_and_dragged(page, db, tmp_path):
    review(page, data := unlabelled(trims=(250,)))
    click(page, 30, head(30))
    button(page, "Split").click()
    click(page, 90, head(90))
    expect(traces(page)).to_have_count(2)
    page.keyboard.press("j")
    click(page, 120, head(120))
    expect(traces(page)).to_have_count(1)
    page.keyboard.press("c")
    click(page, 120, head(120))
    page.mouse.move(*on_screen(page, position(0, 80)))
    page.mouse.down()
    page.mouse.move(*on_screen(page, position(0, 82)), steps=4)
    page.mouse.up()
    imported(page, 1)
    flow, value = stored(db, "leaflet")
    assert (flow[-1], value[0]) == pytest.approx((120, 82), abs=0.4)
    assert value[1:] == pytest.approx(head(flow[1:]), abs=0.1)
    assert_same_on_the_command_line(page, db, data, tmp_path)


def test_a_curve_is_shortened_by_the_keyboard_alone(page, db):
    review(page, unlabelled(trims=(250,)))
    for key in ("ArrowDown", "c", "Shift+ArrowRight", "Shift+ArrowRight", "Space"):
        page.keyboard.press(key)
    view = page.locator("#sheet").bounding_box()
    (left, _), (right, _) = (on_screen(page, position(flow, 0)) for flow in (0, 160))
    cross = view["x"] + view["width"] / 2 + 40  # it starts in the middle, and goes 20 pixels a step
    imported(page, 1)
    assert stored(db, "leaflet")[0][-1] == pytest.approx(160 * (cross - left) / (right - left), abs=0.5)


def test_one_of_several_charts_is_reviewed_alone_and_a_table_is_pasted(page, db, chart_pdf):
    files = [{"name": name, "mimeType": "application/pdf", "buffer": chart_pdf} for name in ("a.pdf", "b.pdf")]
    page.get_by_role("link", name="Import", exact=True).click()
    page.locator("#import-files").set_input_files(files)
    expect(page.get_by_role("img", name="What was read, over b.pdf, page 1")).to_be_visible()
    button(page, "Review it alone").last.click()
    settled(page)
    button(page, "Type a table").click()
    page.get_by_label("Unit of flow", exact=True).select_option("L/s")
    page.get_by_label("Row 1, unit").select_option("m")
    paste = """(input, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }"""
    page.get_by_label("Flow 1", exact=True).evaluate(paste, "0 5 10 15")
    page.get_by_label("Row 1, pump").evaluate(paste, "P1\t30\t29\t26\t21\nP2\t20\t19\t16\t-\n")
    imported(page, 3)
    assert np.array(stored(db, "P2")).tolist() == [[0, 18, 36], [20, 19, 16]]


def test_a_turned_page_is_corrected_where_it_is_displayed(page, db, tmp_path):
    review(page, data := turned(unlabelled(trims=(250, 190))))
    click(page, 60, head(60, 190))  # the picture stands upright
    page.keyboard.press("Delete")
    click(page, 60, head(60))
    page.keyboard.press("c")
    click(page, 100, head(100))
    imported(page, 1)
    (entry,) = (c for c in assert_same_on_the_command_line(page, db, data, tmp_path)["curve"] if "points" in c)
    x, y = position(100, 60)
    assert entry["points"][-1] == pytest.approx([1 - y, x], abs=0.003)


def test_a_printed_table_is_corrected_and_added_to_in_its_grid(page, db, tmp_path):
    rows = [["Q [m3/h]", "H [m]"], [0, 50], [20, 49], [40, 46], [60, 41], [80, 34]]
    review(page, data := pdf(printed_table(rows, width=0.4)))
    traces(page).first.click()
    expect(page.get_by_label("Row 1, figure 3", exact=True)).to_have_value("46")
    page.get_by_label("Row 1, figure 3", exact=True).fill("45,5")
    page.get_by_label("Row 1, pump").fill("Printed")
    page.get_by_label("Row 2, pump").click()
    type_fields(page, "Typed", "", "", "40", "39", "36", "31")
    imported(page, 2)
    assert np.array(stored(db, "Printed")).tolist() == [[0, 20, 40, 60, 80], [50, 49, 45.5, 41, 34]]
    assert np.array(stored(db, "Typed")).tolist() == [[0, 20, 40, 60], [40, 39, 36, 31]]
    assert_same_on_the_command_line(page, db, data, tmp_path)


def test_the_columns_of_a_workbook_are_named_over_its_grid(page, db):
    book = openpyxl.Workbook()
    book.active.append(["notes", "only"])
    sheet = book.create_sheet("Data")
    for row in (["xx", NAMES[3], "zz"], ["K1", 0, 100], ["K1", 5, 95], ["K1", 10, 80], ["K1", 15, 55]):
        sheet.append(row)
    book.save(data := io.BytesIO())
    drop(page, "odd.xlsx", data.getvalue())
    page.locator("#columns").get_by_label("Sheet").select_option("Data")
    expect(page.locator("#columns")).to_contain_text(NAMES[3])
    for letter, meaning, unit in (("A", "model", None), ("B", "flow", "L/s"), ("C", "head", "ft")):
        page.get_by_label(f"Column {letter}", exact=True).select_option(meaning)
        if unit:
            page.get_by_label(f"Unit of column {letter}").select_option(unit)
    button(page, "Import 1 model").click()
    expect(page.locator("#reading")).to_contain_text("Models imported: 1")
    flow, value = stored(db, "K1")
    assert (flow[2], value[2]) == pytest.approx((36, 24.384))


def test_the_empty_page_opens_its_examples(page):
    button(page, "Acid mine water transfer at 4300 m").click()
    expect(ranked(page).first).to_be_visible()
    page.get_by_role("link", name="Import", exact=True).click()
    button(page, "Try it with an example chart").click()
    expect(traces(page).first).to_contain_text("read")
    page.set_viewport_size({"width": 768, "height": 1024})
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_models_are_edited_exported_and_removed(page, db):
    page.get_by_role("link", name="Catalog", exact=True).click()
    page.locator("#catalog-manufacturer").select_option("Test")
    expect(page.locator("#series")).to_contain_text("All 5 listed")
    button(page, "Edit: all listed models").click()
    dialog = page.locator("#dialog")
    dialog.get_by_label("Material", exact=True).fill(NAMES[0])
    dialog.get_by_label("Max pressure").fill("-3")
    page.keyboard.press("Enter")
    expect(dialog).to_contain_text("must be above zero")
    dialog.get_by_label("Max pressure").fill("16")
    page.keyboard.press("Enter")
    expect(page.locator("#model[aria-busy=false]")).to_contain_text(NAMES[0])
    button(page, "Edit: this model").click()
    dialog.get_by_label("Price").fill("1200")
    page.keyboard.press("Enter")
    expect(page.locator("#model[aria-busy=false]")).to_contain_text("1200")
    header, first, *rest = downloaded(page, "Export CSV: all listed models").path().read_text("utf-8").splitlines()
    assert header.endswith("max_pressure [bar],price")
    assert first.endswith(",16,1200")
    assert sum(line.endswith(",16,") for line in rest) == 4
    button(page, "Remove: this model").click()
    dialog.get_by_role("button", name="Remove").click()
    expect(page.locator("#series")).to_contain_text("All 4 listed")
    assert [model.model for model in pumpsel.Catalog(db).models("Test").models] == ["B", "C", "D", "LOW"]
