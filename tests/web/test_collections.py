"""Collections on the page. The server is given a folder for each, so that nothing is downloaded."""

import pytest


def test_only_a_listed_collection_is_taken(client, tmp_path):
    (tmp_path / "own.toml").write_text('[[file]]\nname = "a.csv"', encoding="utf-8")
    answer = client.post("/private/collections", json={"names": [str(tmp_path / "own.toml")]})
    assert answer.status_code == 400 and "no such collection" in answer.text


def test_a_selection_with_no_published_pump_mentions_them(client):
    for flow, mentioned in (("100 m3/h", False), ("9000 m3/h", True)):
        answer = client.post("/private/select", json={"project": {"duty": {"flow": flow, "head": "40 m"}}})
        assert answer.status_code == 200 and ("open collections" in answer.text) == mentioned


def test_adding_one_from_a_folder(page, real, tmp_path):
    expect = pytest.importorskip("playwright.sync_api").expect
    page.get_by_role("link", name="Import", exact=True).click()
    card = page.get_by_role("region", name="Open collections")
    expect(card).to_contain_text("CC BY-ND 4.0")
    card.get_by_text("Without a network").click()
    for folder, said in ((tmp_path, "there is no such file"), (real / "collections", "Models added: 48.")):
        card.get_by_label("Folder that holds").fill(str(folder))
        card.get_by_role("button", name="Add: hasemar-water").click()
        expect(card).to_contain_text(said)
    expect(card).to_contain_text("The source has 35450 rpm.")
    expect(card.get_by_role("button", name="Add again: hasemar-water")).to_be_enabled()
