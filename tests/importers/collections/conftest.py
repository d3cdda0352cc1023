import hashlib
import http.server
import socket
import threading

import pytest


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """A cache of the test's own, and no host but this one: any other name fails as it does without a network."""
    monkeypatch.setenv("PUMPSEL_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("PUMPSEL_COLLECTIONS", raising=False)
    monkeypatch.setenv("no_proxy", "*")
    look_up = socket.getaddrinfo

    def only_loopback(host, *rest, **options):
        if host != "127.0.0.1":
            raise socket.gaierror(socket.EAI_AGAIN, "Temporary failure in name resolution")
        return look_up(host, *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", only_loopback)


@pytest.fixture
def curves():
    """A table of pumps with head = 50 − Q²/1000, and the best efficiency, 80 %, at 100 m³/h."""

    def table(*models, speed=2900, scale=1):
        ratio = speed / 2900
        rows = (
            f"{model},{speed},{q * ratio:g},{(50 - q * q / 1000) * ratio**2:g},{scale * q * (200 - q) / 125 or ''}\n"
            for model in models
            for q in range(0, 161, 20)
        )
        return f"model,speed [rpm],flow [m3/h],head [m],efficiency [%]\n{''.join(rows)}".encode()

    return table


@pytest.fixture
def recipe(tmp_path):
    """Writes a collection. With an address its files are pinned by hash and size; without, they are put beside it."""

    def write(files, more="", address="", name="office"):
        text = f'address = "{address}"\n' if address else ""
        for file, data in files.items():
            text += f'[[file]]\nname = "{file}"\n'
            if address:
                text += f'sha256 = "{hashlib.sha256(data).hexdigest()}"\nbytes = {len(data)}\n'
            else:
                (tmp_path / file).write_bytes(data)
        (path := tmp_path / f"{name}.toml").write_text(text + more, encoding="utf-8")
        return path

    return write


class _Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        answer = self.server.answers.get(self.path, 404)
        if callable(answer):
            answer(self)
        elif isinstance(answer, int):
            self.send_error(answer)
        else:
            self.send(answer, len(answer))

    def send(self, data, length=None):
        self.send_response(200)
        if length is not None:
            self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(data)

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    """`answers` maps a path to its bytes, to a status, or to a function of the handler. `asked` lists the requests."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.answers, server.asked, server.address = {}, [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
