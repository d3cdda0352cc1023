"""Every request here goes to the tests' own server."""

import importlib.util
import re
import shutil
import socket
from pathlib import Path

import pytest

from pumpsel.web import server

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
MIB = 1 << 20


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid:{port}"},
        {"Host": "127.0.0.1.example.invalid:{port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://example.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "https://127.0.0.1:{port}"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_foreign_requests_are_refused(client, headers):
    sent = {name: value.format(port=client.base_url.port) for name, value in headers.items()}
    for method, path in (("get", "/api/catalog"), ("post", "/private/import")):
        response = client.request(method, path, headers=sent)
        assert (response.status_code, response.json()["errors"][0]["place"]) == (403, next(iter(headers)))


def test_its_own_names_are_accepted(client):
    for name in ("127.0.0.1", "localhost"):
        host = f"{name}:{client.base_url.port}"
        assert client.get("/api/catalog", headers={"Host": host, "Origin": f"http://{host}"}).status_code == 200
    linked = client.get("/", headers={"Sec-Fetch-Site": "cross-site"})
    assert linked.status_code == 200
    assert "frame-ancestors 'none'" in linked.headers["Content-Security-Policy"]


def test_it_listens_on_loopback_only():
    with server._listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(("path", "limit"), [("/api/select", MIB), ("/private/import", 64 * MIB)])
def test_a_declared_excess_is_refused_before_the_body_is_sent(client, path, limit):
    port = client.base_url.port
    with socket.create_connection(("127.0.0.1", port), timeout=60) as line:
        line.sendall(f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nContent-Length: {limit + 1}\r\n\r\n".encode())
        assert line.makefile("rb").readline().split()[1] == b"413"


def test_an_undeclared_excess_is_refused(client):
    chunks = iter([b" " * MIB, b"{}"])
    response = client.post("/api/select", content=chunks, headers={"Content-Type": "application/json"})
    assert response.status_code == 413


@pytest.mark.parametrize("route", ["/api/system", "/api/select", "/private/select"])
def test_a_project_cannot_name_a_file(client, home, route):
    shutil.copy(EXAMPLES / "two-tanks.inp", home)

    def answer(file):
        project = {"duty": {"flow": "200 m3/h"}, "network": {"file": file, "pump": "P1"}}
        response = client.post(route, json={"project": project})
        assert response.status_code == 400
        return response.json()

    assert answer("two-tanks.inp") == answer(str(home / "two-tanks.inp")) == answer("absent.inp")


def test_static_files_stay_in_their_folder(client):
    assert client.get("/private/static/js/main.js").headers["Content-Type"].startswith("text/javascript")
    assert client.get("/private/static/%2e%2e/app.py").status_code == 404


def test_a_taken_port_is_explained(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in run(f"serve --port {taken.getsockname()[1]}", 2).stderr


def test_a_file_that_is_no_catalog_is_refused_at_the_start(run):
    assert "not a pumpsel catalog" in run("serve --port 0 --db examples/acid-water.toml", 2).stderr


def test_without_the_extra_it_says_how_to_install_it(run, monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None if name == "fastapi" else find(name))
    assert re.search(r"needs the web extra, .* pip install .*\[web\]", run("serve", 2).stderr)
