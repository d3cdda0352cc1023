"""A server under a cap on memory and time refuses requests past each limit, and goes on answering."""

import re
import signal

import httpx
from processes import linux

MIB = 1 << 20
PROJECT = {"duty": {"flow": "100 m3/h", "head": "40 m"}}
REQUESTS = [
    ("/api/select", {"content": b" " * (MIB + 1)}, 413, "larger than 1 M"),
    ("/api/select", {"json": {"project": PROJECT, "limit": 1001}}, 400, "1000"),
    ("/api/curve", {"json": {"model": "P", "flows": ["1 L/s"] * 1001}}, 400, "1000"),
    ("/private/import", {"files": [("files", ("a.csv", bytes(64 * MIB)))]}, 413, "larger than 64 M"),
    ("/private/import", {"files": [("files", (f"{at}.csv", b"1")) for at in range(201)]}, 400, "more than 200"),
    ("/private/import", {"files": [("files", ("x" * 201, b"1"))]}, 400, "longer than 200 bytes"),
]


@linux
def test_requests(capped):
    server = capped("serve", "--port", 0, "--no-browser")
    try:
        address = re.search(r"http://127\.0\.0\.1:\d+", server.next_output())[0]
        with httpx.Client(base_url=address, trust_env=False, timeout=120) as client:
            for path, request, status, limit in REQUESTS:
                answer = client.post(path, **request)
                assert (answer.status_code, limit in answer.text) == (status, True), answer.text
            assert client.post("/api/system", json={"project": PROJECT}).json()["duty"]["head_m"] == 40
    finally:
        server.signal(signal.SIGINT)
        server.finish()
