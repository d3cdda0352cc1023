"""The page in Chromium. Figures are worked by hand from the parabolas of conftest.py."""

import base64
import hashlib
import io
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
from playwright.sync_api import expect

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
NAMES = ["<script>alert(1)</script>", "=1+1", '#read("x")', "<img src=x onerror=alert(1)>"]


def field(page, place):
    return page.locator(f'.field[data-place="{place}"]')


def box(page, place):
    return field(page, place).locator("input").first


def enter_duty(page, flow="100", head="40"):
    box(page, "duty.flow").fill(flow)
    box(page, "duty.head").fill(head)


def ranked(page):
    return page.locator("#list[aria-busy=false] tr [data-pump]")


def detail(page):
    return page.locator("#pump-body[aria-busy=false]")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def downloaded(page, name):
    with page.expect_download() as download:
        button(page, name).click()
    return download.value


def pdf_text(download):
    return " ".join(
        " ".join(sheet.get_textpage().get_text_range().split()) for sheet in pypdfium2.PdfDocument(download.path())
    )


def drop(page, name, data):
    script = """([name, data]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(data), (each) => each.charCodeAt(0))], name));
        return transfer;
    }"""
    encoded = base64.b64encode(data.encode() if isinstance(data, str) else data).decode()
    page.dispatch_event("main", "drop", {"dataTransfer": page.evaluate_handle(script, [name, encoded])})


def tab_to(page, target, key="Tab"):
    expect(target).to_be_enabled()
    handle = target.element_handle()
    for _ in range(80):
        page.keyboard.press(key)
        if handle.evaluate("element => element === document.activeElement"):
            return
    pytest.fail("the keyboard does not reach it")


def test_from_an_empty_form_to_a_datasheet_by_keyboard(page):
    expect(box(page, "duty.flow")).to_be_focused()
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    page.keyboard.type("100")
    tab_to(page, box(page, "duty.head"))
    page.keyboard.type("40")
    expect(ranked(page)).to_have_text(["Test A", "Test B", "Test C", "Test D"])

    tab_to(page, button(page, "Test B"))
    page.keyboard.press("Enter")
    expect(detail(page)).to_contain_text("14.5 kW at the shaft")  # 998.2 × 9.80665 × 100/3600 × 40 / 0.75
    expect(page.locator("#pump-head")).to_contain_text(re.compile(r"\d checks unknown"))

    tab_to(page, page.locator("#pump .chart"))
    page.keyboard.press("Home")
    for _ in range(6):
        page.keyboard.press("Shift+ArrowRight")
    expect(page.locator(".readout")).to_contain_text(re.compile("^60 m³/h.*46.4 m.*14.4 m"))  # pump, then system

    tab_to(page, button(page, "Datasheet PDF"), "Shift+Tab")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename == "Test B.pdf"
    assert all(figure in pdf_text(download.value) for figure in ("Test B", "14.5", "75.0", "40.0"))


def test_a_system_built_pipe_by_pipe_is_saved_for_the_command_line(page, run_json, tmp_path):
    """A 200 mm bore at 100 m³/h has a velocity head of 0.0399 m, so K = 250 and an exit lose 10.0 m."""
    box(page, "duty.flow").fill("100")
    page.get_by_text("Discharge side", exact=True).click()
    box(page, "discharge.level").fill("30")
    page.locator('[data-place="discharge"]').get_by_role("button", name="Add a pipe").click()
    expect(field(page, "discharge.pipe.1.diameter")).to_contain_text("no bore")
    expect(ranked(page)).to_have_count(0)

    box(page, "discharge.pipe.1.diameter").fill("20")
    field(page, "discharge.pipe.1.diameter").locator("select").select_option("cm")
    fittings = field(page, "discharge.pipe.1.fittings").locator("select")
    fittings.select_option("exit")
    for key in ("ArrowDown", "ArrowDown", "Tab"):  # past elbow_90, which must not count
        fittings.press(key)
    button(page, "Remove elbow 90 flanged").click()
    page.locator('[data-place="discharge.pipe.1"]').get_by_text("More options").click()
    box(page, "discharge.pipe.1.k").fill("250")
    field(page, "discharge.level").get_by_role("button").click()
    page.keyboard.type("28")
    expect(page.locator("#list")).to_contain_text("100 m³/h at 40.0 m, lowest head 38.0 m")
    expect(page.locator("[aria-invalid]")).to_have_count(0)

    page.locator('[data-place="discharge"]').get_by_role("button", name="Add a pipe").click()
    box(page, "discharge.pipe.2.diameter").fill("99")
    button(page, "Move pipe 2 up").click()
    expect(box(page, "discharge.pipe.2.k")).to_have_value("250")
    button(page, "Remove pipe 1").click()
    downloaded(page, "Save").save_as(saved := tmp_path / "saved.toml")
    assert tomllib.loads(saved.read_text(encoding="utf-8")) == {
        "duty": {"flow": "100 m³/h"},
        "discharge": {"level": ["30 m", "28 m"], "pipe": [{"diameter": "20 cm", "k": 250, "fittings": {"exit": 1}}]},
    }
    assert run_json(f"system '{saved}'")["duty"]["head_m"] == pytest.approx(40.005, abs=0.002)


def test_an_application_shows_its_own_fields_and_hides_none_that_has_a_value(page, tmp_path):
    enter_duty(page)
    box(page, "duty.npsha").fill("9")
    button(page, "HVAC").click()
    expect(field(page, "duty.heat")).to_be_visible()
    expect(box(page, "duty.npsha")).to_have_value("9")
    for place in ("duty.static_head", "well.water_depth", "pumps.types"):
        expect(field(page, place)).to_have_count(0)
    expect(page.locator("#list")).to_contain_text("limits.motor_basis = curve")

    button(page, "Booster").click()
    page.get_by_text("Several pumps, or a drive").click()
    box(page, "pumps.vfd").uncheck()  # the application had ticked it
    box(page, "duty.profile").fill("heating")
    button(page, "+ Add a load").click()
    expect(field(page, "duty.profile")).to_be_hidden()
    button(page, "Remove load 1").click()
    box(page, "duty.profile").fill("cooling")
    button(page, "Show every field").click()
    field(page, "pumps.types").get_by_label("multistage").uncheck()
    downloaded(page, "Save").save_as(saved := tmp_path / "saved.toml")
    tables = tomllib.loads(saved.read_text(encoding="utf-8"))
    assert (tables["duty"]["application"], tables["duty"]["profile"]) == ("booster", "cooling")
    assert tables["pumps"] == {"vfd": False, "types": ["end suction"]}


def test_an_opened_project_survives_an_edit_a_change_of_units_and_a_reload(page):
    text = "# Checked by the site\n" + (EXAMPLES / "acid-water.toml").read_text(encoding="utf-8")
    drop(page, "acid.toml", text)
    expect(ranked(page).first).to_have_text("Goulds IC 200-150-400")
    box(page, "discharge.level").fill("20")
    page.get_by_role("radio", name="US").check()
    expect(page.locator("#list")).to_contain_text("static head 68.9 ft")  # 20 m + 1 m
    expect(field(page, "discharge.level").locator("select").first).to_have_value("m")
    expect(field(page, "duty.head").locator("select")).to_have_value("ft")

    page.reload()
    expect(box(page, "discharge.level")).to_have_value("20")
    page.once("dialog", lambda dialog: dialog.dismiss())
    button(page, "New").click()
    saved = downloaded(page, "Save")
    assert saved.suggested_filename == "acid.toml"
    assert saved.path().read_text(encoding="utf-8") == text.replace('"21 m"', '"20 m"')


def test_errors_stand_beside_their_fields_and_no_unit_is_guessed(page):
    drop(page, "bad.toml", '[duty]\nflow = 100\nhead = "40 m"\n[liquid]\nph = 15\n')
    expect(field(page, "duty.flow")).to_contain_text("has no unit")
    expect(field(page, "duty.flow").locator("option:checked")).to_have_text("unit?")
    expect(box(page, "liquid.ph")).to_have_accessible_description(re.compile("15 is out of range"))
    button(page, "Liquid › pH").click()
    page.keyboard.press("End")
    page.keyboard.press("Backspace")
    box(page, "duty.flow").fill("27.7778 l/s")
    box(page, "duty.flow").blur()
    expect(field(page, "duty.flow").locator("select")).to_have_value("L/s")
    expect(page.locator("#list")).to_contain_text("100 m³/h at 40.0 m")
    expect(page.locator("[aria-invalid]")).to_have_count(0)


def test_an_answer_to_an_earlier_question_is_never_shown_as_current(page):
    enter_duty(page)
    expect(button(page, "Datasheet PDF")).to_be_enabled()

    held = []
    page.route("**/private/select", lambda route: held.append(route))

    def next_request():
        while not held:
            page.wait_for_timeout(20)
        return held.pop()

    box(page, "duty.head").fill("38")
    late = next_request()
    box(page, "duty.head").fill("35")
    late.continue_()
    newest = next_request()  # sent only once the late answer has been dealt with
    assert "38.0 m" not in page.locator("#list").inner_text()
    assert page.locator("#list").get_attribute("aria-busy") == "true"
    assert button(page, "Datasheet PDF").is_disabled()
    newest.continue_()
    expect(detail(page)).to_contain_text("100 m³/h at 35.0 m")

    box(page, "duty.head").fill("36")
    next_request().abort()
    expect(page.locator("#list")).to_contain_text("The server does not answer")
    expect(page.locator("#pump")).to_be_hidden()


def test_near_misses_sizing_by_hand_and_comparison(page):
    enter_duty(page)
    expect(ranked(page)).to_have_count(4)
    page.get_by_text("Near misses").click()
    button(page, "Test LOW").click()
    expect(page.locator("#pump-head[aria-busy=false]")).to_contain_text(re.compile("Test LOW.*failed"))

    button(page, "Test A").click()
    page.get_by_text("Set the impeller").click()
    box(page, "stages").fill("3")
    expect(field(page, "stages")).to_contain_text("not offered with 3")
    box(page, "stages").fill("")
    box(page, "speed").fill("2610")
    expect(detail(page)).to_contain_text("90.0 m³/h at 32.4 m")  # 0.9 of the speed, along the system's parabola

    for name in "ACD":
        page.get_by_label(f"Compare Test {name}").check()
    expect(page.get_by_label("Compare Test B")).to_be_disabled()
    comparison = page.locator("#comparison[aria-busy=false]")
    expect(comparison.locator("tr", has_text="Efficiency").first).to_contain_text(re.compile(r"80\.0.*70\.0.*65\.0"))
    cells = {cell for row in workbook(downloaded(page, "Comparison Excel"))["Details"].values for cell in row}
    assert {"#1 Test A", "#3 Test C", "#4 Test D"} <= cells
    assert not any(str(cell).startswith("#2 Test") for cell in cells)


def workbook(download):
    with download.path().open("rb") as file:
        return openpyxl.load_workbook(file)


def test_from_a_dropped_table_to_a_selection(page, client):
    drop(page, "bare.csv", "flow,head\n0,90\n5,87.5\n10,80\n15,67.5\n")
    settings = page.locator("#settings")
    expect(settings.get_by_label("Model")).to_be_focused()
    page.keyboard.type("Dropped\n")
    expect(settings.get_by_label("Flow unit")).to_be_focused()
    page.keyboard.type("L/s")
    settings.get_by_label("Head unit").fill("m")
    settings.get_by_label("Speed").fill("fast")
    page.keyboard.press("Enter")
    expect(field(page, "--set speed")).to_contain_text("not a number")
    settings.get_by_label("Speed").fill("2900")
    page.keyboard.press("Enter")

    expect(page.get_by_role("img", name="The points as read")).to_be_visible()
    assert "Dropped" not in client.get("/api/catalog").text
    settings.get_by_label("Manufacturer").fill("Acme")
    expect(button(page, "Import 1 model")).to_be_disabled()  # the review is of other settings
    page.keyboard.press("Enter")
    button(page, "Import 1 model").click()
    page.get_by_role("link", name="Select a pump").click()
    enter_duty(page, "36", "80")
    expect(ranked(page)).to_have_text(["Acme Dropped"])
    expect(detail(page)).to_contain_text("36.0 m³/h at 80.0 m")


def test_from_a_dropped_chart_to_a_selection(page, client, chart_pdf):
    drop(page, "leaflet.pdf", chart_pdf)
    expect(page.locator("#traces")).to_contain_text("Head leaflet")
    page.locator("#chart-settings").get_by_label("Model", exact=True).fill("Drawn")
    page.keyboard.press("Enter")
    button(page, "Import 1 model").click()
    page.get_by_role("link", name="Select a pump").click()
    enter_duty(page, "30", "71")  # 80 − 30²/100
    expect(ranked(page)).to_have_text(["Drawn"])
    expect(detail(page)).to_contain_text("30.0 m³/h at 71.0 m")
    answer = client.post(
        "/api/check", json={"project": {"duty": {"flow": "30 m3/h", "head": "71 m"}}, "model": "Drawn"}
    )
    (source,) = answer.json()["pump"]["sources"]
    assert (source["file"], source["sha256"]) == ("leaflet.pdf", hashlib.sha256(chart_pdf).hexdigest())


def test_a_network_project_runs_once_its_model_is_chosen(page, run_json):
    drop(page, "tanks.toml", (EXAMPLES / "two-tanks.toml").read_bytes())
    expect(field(page, "network.file")).to_contain_text("has not been given this file")
    with page.expect_file_chooser() as chooser:
        button(page, "Choose…").click()
    chooser.value.set_files(EXAMPLES / "two-tanks.inp")
    head = run_json("system examples/two-tanks.toml")["duty"]["head_m"]
    expect(page.locator("#list")).to_contain_text(f" at {head:.1f} m")
    page.reload()
    expect(page.locator("#list")).to_contain_text(f" at {head:.1f} m")
    assert downloaded(page, "Save").path().read_bytes() == (EXAMPLES / "two-tanks.toml").read_bytes()


def test_the_grade_line_shows_only_for_a_main_with_a_profile(page):
    enter_duty(page)
    expect(ranked(page).first).to_be_visible()
    expect(page.locator("#grade-line")).to_be_hidden()
    page.once("dialog", lambda unsaved: unsaved.accept())
    drop(page, "ridge.toml", (EXAMPLES / "high-point.toml").read_bytes())
    picture = page.locator("#grade-line img")
    expect(picture).to_be_visible()
    assert "Runs part full" in base64.b64decode(picture.get_attribute("src").partition(",")[2]).decode()


def test_a_command_line_import_shows_by_itself_and_names_stay_text(page, db, table, tmp_path):
    enter_duty(page, head="60")
    expect(page.locator("#list")).to_contain_text("None of the")
    pumps = [{"model": name, "shutoff": 70, "best": 80 - rank} for rank, name in enumerate(NAMES)]
    (tmp_path / "odd.csv").write_text(table(*pumps), encoding="utf-8")
    line = [sys.executable, "-c", "from pumpsel.cli.main import main; main()", "import", "odd.csv", "--db", db]
    subprocess.run(line, cwd=tmp_path, check=True)

    expect(ranked(page)).to_have_text([f"Test {name}" for name in NAMES])
    expect(page.locator("#pump-head[aria-busy=false] h2")).to_have_text(f"Test {NAMES[0]}")
    page.locator("#pump .chart").hover()
    assert f"Test {NAMES[0]}" in pdf_text(downloaded(page, "Datasheet PDF"))

    drop(page, f"{NAMES[3]}.csv", table(pumps[3]))
    expect(page.locator("#review")).to_contain_text(f"replaces 1 model of the catalog: Test {NAMES[3]}")
    page.get_by_role("link", name="Catalog", exact=True).click()
    page.get_by_label("Search").fill("#read")
    expect(page.locator("#model[aria-busy=false] h2")).to_have_text(f"Test {NAMES[2]}")
    assert page.locator("main script, main img[src=x]").count() == 0


def test_from_the_coverage_chart_to_a_selection_at_tablet_width(page):
    def fits():
        return page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page.set_viewport_size({"width": 768, "height": 1024})
    page.get_by_role("link", name="Catalog", exact=True).click()
    page.locator("#catalog-manufacturer").select_option("Test")
    page.get_by_role("button", name="125 m³/h at 40 m. No pump passes.").focus()
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#coverage .cell")).to_contain_text("100 m³/h at 40 m. Pumps that pass: 4. Best: Test A")
    assert fits()
    button(page, "Select for this duty").click()
    expect(detail(page)).to_contain_text("13.6 kW at the shaft")
    for summary in page.locator("#form .folds:not(.aside) > details > summary").all():
        summary.click()
    assert fits()
    unnamed = (
        "[...document.querySelectorAll('input:not([hidden]), select')].filter(e => !e.ariaLabel && !e.labels.length)"
    )
    assert page.evaluate(f"{unnamed}.map(e => e.outerHTML)") == []


def test_pumps_in_parallel_are_suggested_and_a_requisition_is_downloaded(page):
    box(page, "duty.flow").fill("800")
    box(page, "duty.head").fill("40")
    expect(page.locator("#list")).to_contain_text("in parallel would pass")
    page.get_by_text("Ask vendors for offers").click()
    content = io.BytesIO(downloaded(page, "Requisition Excel").path().read_bytes())
    rated = next(row for row in openpyxl.load_workbook(content).active.values if row[0] == "flow.rated")
    assert rated[3] == pytest.approx(800)
