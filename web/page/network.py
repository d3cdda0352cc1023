"""A project whose EPANET model comes with the request, since the server opens no file that a request names."""

import base64
import dataclasses
import tempfile
from pathlib import Path
from typing import Any

import pumpsel

from ...core.errors import InputError
from ...project.document import tidy
from ..api.requests import Name, RequestBody
from ..plumbing.uploads import safe_name

NETWORK_BYTES = 700_000
"""In base 64, this leaves room for the project in a request."""

_STAGED = "model.inp"


class NetworkFile(RequestBody):
    name: Name
    base64: str


def read_project(tables: dict[str, Any], sent: NetworkFile | None) -> pumpsel.Project:
    named = tidy(tables).get("network", {}).get("file")
    if not isinstance(named, str):
        return pumpsel.Project.from_dict(tables, folder=None)
    name = safe_name(named)
    if sent is None or safe_name(sent.name) != name:
        raise InputError("network.file", 'the page has not been given this file. Press "Choose…" and pick it.')
    try:
        content = base64.b64decode(sent.base64, validate=True)
    except ValueError:
        raise InputError("network.file", "it arrived damaged. Choose it again.") from None
    with tempfile.TemporaryDirectory(prefix="pumpsel-") as folder:
        (staged := Path(folder, _STAGED)).write_bytes(content)
        try:
            project = pumpsel.Project.from_dict(tables, {"network.file": _STAGED}, folder)
        except InputError as error:
            if error.place != "network.file":
                raise
            raise InputError(error.place, error.problem.replace(str(staged), name)) from None
    assert project.network is not None
    # Under its own name, errors name it as the user knows it, and EPANET's results for it are remembered.
    return dataclasses.replace(project, network=dataclasses.replace(project.network, file=Path(name)), files=())
