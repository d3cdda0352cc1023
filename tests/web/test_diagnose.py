from pathlib import Path

import pytest
from playwright.sync_api import expect

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "installed.toml"
DUTY = {"flow": "100 m3/h", "head": "30 m"}


def test_the_route(client):
    installed = {"model": "A", "reading": [{"flow": "100 m3/h", "head": "34 m"}]}
    answer = client.post("/api/diagnose", json={"project": {"duty": DUTY, "installed": installed}}).json()
    assert answer["readings"][0]["head_fraction"] == pytest.approx(34 / 40)


@pytest.mark.parametrize("route", ["/api/diagnose", "/private/diagnose"])
def test_a_request_cannot_name_a_log(client, home, route):
    (home / "log.csv").write_text("time,flow [m3/h]\n0:00,80\n1:00,80\n", encoding="utf-8")
    installed = {"model": "A", "log": {"file": "log.csv"}}
    answer = client.post(route, json={"project": {"duty": DUTY, "installed": installed}})
    assert (answer.status_code, answer.json()["errors"][0]["place"]) == (400, "installed.log.file")


def test_from_a_project_to_a_report(page, tmp_path):
    page.get_by_role("link", name="Diagnose").click()
    expect(page.locator("#diagnosis")).to_contain_text("add a reading")
    page.locator("#project-file").set_input_files(EXAMPLE)
    status = page.locator("#diagnosis > [role=status]")
    expect(status).to_have_text("Throttled; Far from its best flow")
    page.locator('[data-place="installed.reading.1.discharge_pressure"] input').fill("5.5")
    expect(status).to_contain_text("Readings disagree")  # the second reading still shows a sound pump
    page.locator('[data-place="installed.reading.2.discharge_pressure"] input').fill("5.8")
    expect(status).to_contain_text("Worn")
    with page.expect_download() as download:
        page.get_by_role("button", name="Report HTML").click()
    assert "Worn" in Path(download.value.path()).read_text(encoding="utf-8")

    (tmp_path / "log.csv").write_text("time,flow [m3/h]\n0:00,380\n1:00,380\n", encoding="utf-8")
    page.locator('[data-place="installed.log.file"] input[type=file]').set_input_files(tmp_path / "log.csv")
    expect(page.locator("#diagnosis")).to_contain_text("log.csv, 2 rows")

    page.locator('#installed-form [data-place="duty.head"] input').fill("48")
    page.get_by_role("link", name="Select", exact=True).click()
    expect(page.locator('[data-place="duty.head"] input')).to_have_value("48")
    expect(page.locator("#inputs #save")).to_be_visible()
