"""Says which optional part is missing, with the command that installs it beside this very copy of pumpsel.

pumpsel is on no package index, so the command names the folder or wheel that it was installed from, and never its name.
"""

import importlib.util
import json
import re
import shlex
import sys
from pathlib import Path

from .errors import InputError

_PURPOSES = {
    "charts": "reading PDFs and pictures",
    "liquids": "a named liquid whose properties are not given",
    "network": "an EPANET model",
    "web": "the web page",
}


def require_extra(extra: str, place: str, *modules: str) -> None:
    """Refuse to go on without these top-level modules of an extra. Nothing is imported."""
    for module in modules:
        if importlib.util.find_spec(module) is None:
            raise InputError(place, missing_extra(extra, ModuleNotFoundError(f"No module named {module!r}")))


def missing_extra(extra: str, error: Exception) -> str:
    """What to tell the user when loading an extra raised `error`. The command comes last, to be copied as it stands."""
    damaged = not isinstance(error, ModuleNotFoundError)
    state, cure = ("cannot be loaded", "Install it again") if damaged else ("is not installed", "Install it")
    command = shell_line(_install_command(extra, again=damaged), windows=sys.platform == "win32")
    hint = " (in PowerShell, put & in front)" if command.startswith('"') else ""
    return f"{_PURPOSES[extra]} needs the {extra} extra, which {state} ({error}). {cure}{hint} with: {command}"


def shell_line(words: list[str], *, windows: bool) -> str:
    r"""A command as it is typed. cmd.exe knows only double quotes, and reads a bare `>` as a redirection.

    >>> print(shell_line([r"C:\pumps\python.exe", "-m", "pip", "install", "CoolProp>=7"], windows=True))
    C:\pumps\python.exe -m pip install "CoolProp>=7"
    """
    if not windows:
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w.:\\/-]+", word) else f'"{word}"' for word in words)


def _install_command(extra: str, *, again: bool) -> list[str]:
    # A bare `pip` may belong to another Python, and the environments that uv makes have none.
    if importlib.util.find_spec("pip"):
        installer = [sys.executable, "-m", "pip", "install"]
    else:
        installer = ["uv", "pip", "install", "--python", sys.executable]
    return [*installer, *(["--force-reinstall"] if again else []), *_targets(extra)]


def _targets(extra: str) -> list[str]:
    """pumpsel's folder or wheel with the extra; or, where that is gone, the extra's own requirements."""
    from importlib import metadata
    from urllib.parse import urlsplit
    from urllib.request import url2pathname

    try:
        installed = metadata.distribution("pumpsel")
    except metadata.PackageNotFoundError:
        return [f".[{extra}]"]
    origin = json.loads(installed.read_text("direct_url.json") or "{}")
    address = urlsplit(origin.get("url", ""))
    if address.scheme == "file" and not address.netloc:
        source = Path(url2pathname(address.path))
        if source.is_file() or (source / "pyproject.toml").is_file():
            editable = origin.get("dir_info", {}).get("editable")
            return [*(["--editable"] if editable else []), f"{source}[{extra}]"]
    # Another platform's requirements keep their markers, so that the installer leaves them out.
    condition = re.compile(rf"""\s*(;|and)\s*extra\s*==\s*["']{extra}["']""")
    return [condition.sub("", line) for line in installed.requires or () if condition.search(line)]
