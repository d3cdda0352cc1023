"""Downloads from a server on loopback. Whatever goes wrong, the catalog stays as it was."""

import socket
import threading

import pytest

import pumpsel


@pytest.fixture
def remote(server, recipe, curves):
    files = {"a.csv": curves("A"), "more/b 1.csv": curves("B")}
    server.answers |= {"/pumps/a.csv": files["a.csv"], "/pumps/more/b%201.csv": files["more/b 1.csv"]}
    return recipe(files, address=f"{server.address}/pumps/")


@pytest.fixture
def stocked(run, recipe, curves, tmp_path):
    """Whether the catalog, which has a model A of its own, is byte for byte as it began."""
    run(["catalog", "add", str(recipe({"old.csv": curves("A", speed=1450)}, name="old"))])
    before = (tmp_path / "catalog.duckdb").read_bytes()
    return lambda: (tmp_path / "catalog.duckdb").read_bytes() == before


def cached(tmp_path):
    return sorted(file.name for file in (tmp_path / "cache").rglob("*") if file.is_file())


def test_files_are_downloaded_once_and_a_damaged_copy_again(run, run_json, remote, server, tmp_path):
    assert "Models added: 2." in run(["catalog", "add", str(remote)]).stdout
    assert run_json("curve B --flow '100 m3/h'")["points"][0]["head_m"] == pytest.approx(40)
    run(["catalog", "add", str(remote)])
    assert server.asked == ["/pumps/a.csv", "/pumps/more/b%201.csv"]
    (tmp_path / "cache/office/a.csv").write_bytes(b"damaged")
    run(["catalog", "add", str(remote)])
    assert server.asked[2:] == ["/pumps/a.csv"]


def test_a_copy_of_the_cache_serves_offline(run, remote, server, tmp_path):
    run(["catalog", "add", str(remote), "--dry-run"])
    assert not (tmp_path / "catalog.duckdb").exists()
    stick = (tmp_path / "cache").rename(tmp_path / "stick")
    assert "Models added: 2." in run(["catalog", "add", str(remote), "--from", str(stick)]).stdout
    assert len(server.asked) == 2


FAULTS = {
    "wrong hash": (lambda data: data.replace(b"50", b"60"), "its SHA-256 is not the collection's"),
    "cut": (lambda data: lambda reply: reply.send(data[:100], len(data)), "the connection was cut"),
    "cut, of no stated length": (lambda data: lambda reply: reply.send(data[:100]), "Only 100 of"),
    "closed unanswered": (lambda _: lambda reply: None, "does not answer"),
    "too long": (lambda data: data + b"\n", "it is longer than"),
    "gone": (lambda _: 404, "status 404"),
    "failing": (lambda _: 503, "status 503"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_failed_download_adds_nothing_and_trying_again_cures(fault, run, remote, server, stocked, tmp_path):
    spoil, words = FAULTS[fault]
    path = "/pumps/more/b%201.csv"
    sound, server.answers[path] = server.answers[path], spoil(server.answers[path])
    said = " ".join(run(["catalog", "add", str(remote)], 2).stderr.split())
    assert words in said and path in said and "FOLDER/office/more/b 1.csv" in said
    assert stocked() and cached(tmp_path) == ["a.csv"]
    server.answers[path] = sound
    run(["catalog", "add", str(remote)])
    assert server.asked.count("/pumps/a.csv") == 1 and not stocked()


def test_no_network(run, recipe, curves, stocked, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        for host in (f"127.0.0.1:{closed.getsockname()[1]}", "pumps.invalid"):
            path = recipe({"a.csv": curves("A")}, address=f"http://{host}")
            assert f"{host} does not answer" in " ".join(run(["catalog", "add", str(path)], 2).stderr.split())
    assert stocked() and not cached(tmp_path)


def test_a_silent_server_is_given_up(remote, server, monkeypatch, tmp_path):
    monkeypatch.setattr("pumpsel.importers.collections.download.PATIENCE", 0.05)
    over = threading.Event()
    server.answers["/pumps/a.csv"] = lambda _: over.wait(120)
    with pytest.raises(pumpsel.InputError, match=r"does not answer.*folder=FOLDER"):
        pumpsel.Catalog(tmp_path / "c.duckdb").add_collections(remote)
    over.set()


def test_one_failing_collection_keeps_the_others_out(run, remote, recipe, curves, server, stocked):
    gone = recipe({"c.csv": curves("C")}, address=server.address, name="gone")
    run(["catalog", "add", str(remote), str(gone)], 2)
    assert stocked()


def test_an_interrupted_download_leaves_no_file(remote, tmp_path):
    def interrupt(doing, *_):
        if doing.startswith("Downloading"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pumpsel.Catalog(tmp_path / "c.duckdb").add_collections(remote, progress=interrupt)
    assert not cached(tmp_path) and not (tmp_path / "c.duckdb").exists()


def test_a_cache_that_cannot_be_written(run, remote, tmp_path, monkeypatch):
    (tmp_path / "cache").write_bytes(b"a file")
    assert "PUMPSEL_CACHE" in run(["catalog", "add", str(remote)], 2).stderr
    monkeypatch.setenv("PUMPSEL_CACHE", str(tmp_path / "other"))
    run(["catalog", "add", str(remote)])


def test_a_folder_is_checked_too_and_never_falls_back_on_the_network(run, remote, server, curves, stocked, tmp_path):
    line = ["catalog", "add", str(remote), "--from", str(tmp_path / "stick")]
    assert f"{server.address}/pumps/a.csv" in run(line, 2).stderr
    (tmp_path / "stick/office").mkdir(parents=True)
    (tmp_path / "stick/office/a.csv").write_bytes(curves("Z"))
    assert "SHA-256" in run(line, 2).stderr
    assert stocked() and not server.asked
