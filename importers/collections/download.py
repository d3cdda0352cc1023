"""Downloads one file with pooch, which keeps it only once it is whole and has the right hash."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO
from urllib.parse import urlsplit

import pooch
import requests

from ...core.errors import InputError
from .. import limits
from .recipes import RecipeFile

PATIENCE = 30.0
"""Seconds that a server may stay silent."""
_CHUNK_BYTES = 64 << 10
_OFFLINE = "To add it offline, put the file at FOLDER/{name} and give --from FOLDER."
_CHANGED = "The source has changed it, or something else answered, such as a network's login page."


class _CountedWriter:
    """Takes the chunks of a download, reports them, and refuses more than the file can have."""

    def __init__(self, file: RecipeFile, report: Callable[[int], None]) -> None:
        self.file, self.report, self.count = file, report, 0
        self.stream: BinaryIO

    def download(self, address: str, scratch: str, _: object) -> None:
        with Path(scratch).open("wb") as self.stream:
            pooch.HTTPDownloader(chunk_size=_CHUNK_BYTES, timeout=PATIENCE)(address, self, None)

    def write(self, chunk: bytes) -> None:
        self.count += len(chunk)
        if self.count > (self.file.size or limits.DOWNLOAD_BYTES):
            raise OverflowError
        self.stream.write(chunk)
        self.report(self.count)

    def flush(self) -> None:
        """pooch asks for this after each chunk. Closing the file does it."""


def download(file: RecipeFile, target: Path, name: str, report: Callable[[int], None]) -> None:
    """Put the file at `target`, or raise InputError and leave `target` as it was. `report` is told the bytes so far."""
    writer, host = _CountedWriter(file, report), urlsplit(file.address).netloc
    pooch.get_logger().addFilter(_is_grave)
    try:
        pooch.retrieve(file.address, f"sha256:{file.sha256}", target.name, target.parent, downloader=writer.download)
        return
    except requests.HTTPError as error:
        status = "an error" if error.response is None else f"status {error.response.status_code}"
        problem = f"the server answers with {status}. Try again later, or check the address."
    except requests.exceptions.SSLError:
        problem = f"no secure connection to {host} could be made. If your network has its own certificates, name "
        problem += "their file in REQUESTS_CA_BUNDLE."
    except requests.RequestException as error:
        if writer.count or isinstance(error, requests.exceptions.ChunkedEncodingError):
            problem = "the connection was cut. Try again: the files that are complete are kept."
        else:
            problem = f"{host} does not answer. Check the network, and HTTPS_PROXY if you use a proxy."
    except OverflowError:
        problem = f"it is longer than the {file.size or limits.DOWNLOAD_BYTES:,} bytes that it may have. {_CHANGED}"
    except ValueError:  # pooch's word for a wrong hash
        short = f" Only {writer.count:,} of {file.size:,} bytes came." if writer.count < (file.size or 0) else ""
        problem = f"its SHA-256 is not the collection's, so it is not used.{short} {_CHANGED}"
    except OSError as error:
        cure = "Free some space, or name another folder in PUMPSEL_CACHE."
        raise InputError(str(target), f"it cannot be written ({error.strerror or 'no permission'}). {cure}") from None
    finally:
        pooch.get_logger().removeFilter(_is_grave)
    raise InputError(file.address, f"{problem} Nothing was added. {_OFFLINE.format(name=name)}")


def _is_grave(record: logging.LogRecord) -> bool:
    """pooch announces each download on standard error, where it would break up the progress bar."""
    return record.levelno >= logging.WARNING
