"""The tables of a database of results, and the steps from each older schema to the next.

To change the schema, change `RESULTS` and append a step to `MIGRATIONS`. The version follows from their number.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from sqlalchemy import JSON, Boolean, Column, Connection, Float, Integer, MetaData, Table, Text
from sqlalchemy.types import UserDefinedType

from solver.bulk.record import NewerFormatError
from solver.errors import InputError

APPLICATION = int.from_bytes(b"SLVR")


class _TextOrInteger(UserDefinedType[Any]):
    """A column without a declared type, in which SQLite keeps 7 and '7' apart."""

    cache_ok = True

    def get_col_spec(self, **_: Any) -> str:
        return ""


RESULTS = Table(
    "results",
    MetaData(),
    Column("item", Integer, primary_key=True, autoincrement=False),
    Column("id", _TextOrInteger, nullable=False),
    Column("status", Text, nullable=False),
    Column("family", Text),
    Column("formula", Text),
    Column("valid_from", Integer),
    Column("conditions", JSON, nullable=False),
    Column("conjecture", Boolean, nullable=False),
    Column("confirmed_by", Integer),
    Column("recurrence", Text),
    Column("reason", Text),
    Column("invariants", Text),
    Column("seconds", Float, nullable=False),
    Column("place", Text, nullable=False),
    Column("digest", Text, nullable=False),
)

# The first step leads from version 1 to version 2.
MIGRATIONS: list[Callable[[Connection], object]] = []


def version_of(connection: Connection, path: Path) -> int:
    """The version of the schema; 0 for an empty database. Any other database is refused."""
    application, version = (
        connection.exec_driver_sql(f"PRAGMA {name}").scalar_one() for name in ("application_id", "user_version")
    )
    if not application and not connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar_one():
        return 0
    if application != APPLICATION or version < 1:
        raise InputError(f"{path} is not a database of results")
    if version > len(MIGRATIONS) + 1:
        raise NewerFormatError(path, version, len(MIGRATIONS) + 1)
    return version


def upgrade(connection: Connection, version: int) -> None:
    """Bring the database from that version to the present one, within the caller's transaction."""
    if version == len(MIGRATIONS) + 1:
        return
    if version == 0:
        RESULTS.create(connection)
        connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION}")
    else:
        for step in MIGRATIONS[version - 1 :]:
            step(connection)
    connection.exec_driver_sql(f"PRAGMA user_version = {len(MIGRATIONS) + 1}")
