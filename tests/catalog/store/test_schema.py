"""The classes of `schema` are the format. The columns that are read and written, and stored files, follow them."""

import duckdb

from pumpsel.catalog.records import TEXT_COLUMNS
from pumpsel.catalog.store import migrations, schema
from pumpsel.catalog.store.tables import COLUMNS


def test_readers_and_writers_use_exactly_the_columns_of_the_classes():
    declared = {name: tuple(table.columns.keys()) for name, table in schema.CatalogRow.metadata.tables.items()}
    assert declared == {
        "pumpsel": ("format_version",),
        "model": ("id", *TEXT_COLUMNS, "manufacturer_key", "model_key"),
        "starter": ("manufacturer_key", "model_key", "edition", "untouched"),
        **{name: ("model_id", *columns) for name, columns in COLUMNS.items()},
    }


def test_the_classes_create_the_tables_of_a_released_file_once_migrated(released):
    migrations.upgrade(released)
    query = "SELECT table_name, sql FROM duckdb_tables() ORDER BY 1"
    with duckdb.connect() as new, duckdb.connect(str(released), read_only=True) as migrated:
        for statement in schema.statements():
            new.execute(statement)
        assert new.sql(query).fetchall() == migrated.sql(query).fetchall()
