"""Remembers the starter pumps that a catalog was offered, so that a later edition spares what its user did."""

import tomllib
from pathlib import Path

import numpy as np

from ...core.files import DATA
from ...core.names import fold
from ..curves.envelope import envelopes
from ..curves.fit import fit
from ..records import Records
from .access import reading
from .connection import Connection
from .transfer import insert
from .writing import is_writable

EDITION = 2
"""Raise it in a release that adds or changes a starter pump. A test fails until that is done."""

Key = tuple[str, str]


def is_behind(path: Path) -> bool:
    """Whether this release has starter pumps for the catalog. One that records no edition has had the first."""
    if not is_writable(path):
        return False
    with reading(path) as connection:
        return connection is not None and max(_edition(connection), 1) < EDITION


def update(connection: Connection, records: Records) -> None:
    """Bring an existing catalog to this edition, whose pumps `records` are."""
    if not _edition(connection):
        _record(connection, _first_edition(connection), 1)
    if _edition(connection) < EDITION:  # or another process has just done it
        offer(connection, records)


def offer(connection: Connection, records: Records) -> None:
    """Add the models that are new to the catalog and renew its untouched ones. What its user did is left as it is."""
    users = set(
        connection.execute("""
            (SELECT manufacturer_key, model_key FROM model UNION SELECT manufacturer_key, model_key FROM starter)
            EXCEPT SELECT manufacturer_key, model_key FROM starter WHERE untouched""").fetchall()
    )
    keys = [(fold(model.manufacturer), fold(model.model)) for model in records.models]
    untouched = {key: key not in users for key in keys}
    wanted = records.only(np.array(list(untouched.values())))
    if wanted.models:
        fits = fit(wanted.points)
        insert(connection, wanted, fits, envelopes(wanted.models, fits))
    _record(connection, untouched, EDITION)


def _edition(connection: Connection) -> int:
    return int(connection.execute("SELECT coalesce(max(edition), 0) FROM starter").fetchall()[0][0])


def _first_edition(connection: Connection) -> dict[Key, bool]:
    """The pumps that a catalog of format 1 began with, and whether each is still as it was.

    Every import names its source, so a model with none is untouched. The published starter pumps have a source too,
    and cannot be told from the user's own import of the same file. They count as the user's.
    """
    names = tomllib.loads((DATA / "first-starter-pumps.toml").read_text("utf-8"))
    query = "SELECT manufacturer_key, model_key FROM model WHERE id NOT IN (SELECT model_id FROM source)"
    unsourced = set(connection.execute(query).fetchall())
    keys = ((fold(manufacturer), fold(model)) for manufacturer, models in names.items() for model in models)
    return {key: key in unsourced for key in keys}


def _record(connection: Connection, untouched: dict[Key, bool], edition: int) -> None:
    import pandas as pd

    rows = [(*key, edition, state) for key, state in untouched.items()]
    connection.register("offered", pd.DataFrame(rows, columns=["maker", "name", "edition", "untouched"]))
    connection.execute("DELETE FROM starter USING offered WHERE manufacturer_key = maker AND model_key = name")
    connection.execute("INSERT INTO starter SELECT * FROM offered")
    connection.unregister("offered")
