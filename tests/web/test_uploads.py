import json

import pytest

import pumpsel
from pumpsel.web.page import jobs
from pumpsel.web.page.digitizing import read_charts

BARE = "flow,head\n0,50\n50,47.5\n100,40\n150,27.5\n"
SIDECAR = 'model = "SIDE"\nflow_unit = "m3/h"\nhead_unit = "m"\n'


@pytest.fixture
def upload(client):
    def send(files, action="review", **settings):
        data = {"action": action, "settings": json.dumps(settings)}
        return client.post("/private/import", files=[("files", file) for file in files], data=data)

    return send


@pytest.fixture
def names(client):
    return lambda: {model["model"] for model in client.get("/api/catalog").json()["models"]}


def test_a_review_writes_nothing_and_says_what_it_would_replace(upload, table, db, home):
    before = db.read_bytes()
    response = upload([("new.csv", table({"model": "a"}, {"model": "NEW"}))])
    assert (response.json()["models"], response.json()["replaces"]) == (2, ["Test a"])
    assert db.read_bytes() == before
    assert "scratch" not in response.text
    assert not list((home / "scratch").glob("pumpsel-*"))


@pytest.mark.parametrize("name", ["../../out.csv", "{home}/out.csv", "..\\..\\out.csv"])
def test_a_name_cannot_lead_to_a_file_or_a_sidecar_on_the_server(upload, home, name):
    (home / "out.toml").write_text(SIDECAR, encoding="utf-8")
    response = upload([(name.format(home=home), BARE)])
    assert response.status_code == 400
    assert response.json()["errors"][0]["place"].startswith("out.csv")
    assert not (home / "out.csv").exists()


def test_an_uploaded_sidecar_is_used(upload, names):
    assert upload([("bare.csv", BARE), ("bare.toml", SIDECAR)], "import").json()["written"]
    assert "SIDE" in names()


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ([("a.csv", BARE), ("x/a.csv", BARE)], "two of the files"),
        ([("a.toml", SIDECAR)], "same name"),
        ([("a.csv", BARE), ("b.pdf", "%PDF-1.4")], "one kind at a time"),
        ([("a" * 300 + ".csv", BARE)], "longer than"),
        ([(f"{number}.csv", BARE) for number in range(201)], "more than 200"),
    ],
    ids=["twice", "sidecar alone", "mixed", "long name", "too many"],
)
def test_unusable_uploads_are_explained(upload, files, said):
    assert said in upload(files).json()["errors"][0]["problem"]


def test_errors_keep_everything_out_unless_the_user_chooses(upload, table, names):
    files = [("two.csv", table({"model": "GOOD"}, {"model": "BAD", "best": 99.5}))]
    assert not upload(files, "import").json()["written"]
    assert not names() & {"GOOD", "BAD"}
    upload(files, "skip_bad")
    assert names() & {"GOOD", "BAD"} == {"GOOD"}
    upload(files, "force")
    assert names() >= {"GOOD", "BAD"}


def test_a_reading_reports_its_progress_and_can_be_stopped(chart_pdf, tmp_path):
    (file := tmp_path / "a.pdf").write_bytes(chart_pdf)
    with jobs.running("x") as job:
        job.progress("Page 2", 1, 5)
        assert jobs.doing("x") == "Page 2 (1 of 5 done)"
        jobs.stop("x")
        with pytest.raises(pumpsel.InputError, match="stopped"):
            read_charts([file], {}, job.progress)
    assert jobs.doing("x") == ""
