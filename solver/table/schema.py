"""The schema of the table's index. Raise `index._SCHEMA` whenever it, or what a row holds, changes."""

from __future__ import annotations

import sqlite3
from typing import Any

from sqlalchemy import Boolean, Column, Index, Integer, MetaData, StaticPool, String, Table, Text, create_engine
from sqlalchemy.exc import SQLAlchemyError

FAILURES = (OSError, SQLAlchemyError, sqlite3.Error)
_FAMILIES = Table(
    "families",
    MetaData(),
    Column("position", Integer, primary_key=True),  # in the list of files
    Column("name", String, nullable=False),
    Column("rank", Integer, nullable=False),
    Column("recovery", String, nullable=False),
    Column("valuation", Integer, nullable=False),
    Column("ramified", Boolean, nullable=False),
    Column("spread", Integer, nullable=False),
    Column("data", Text, nullable=False),
    Column("derived", Text),
    Index("by_invariants", "valuation", "ramified", "spread"),
)


def fill(connection: sqlite3.Connection, rows: list[dict[str, Any]]) -> None:
    """Create the index in an empty database."""
    with create_engine("sqlite://", creator=lambda: connection, poolclass=StaticPool).begin() as transaction:
        _FAMILIES.create(transaction)
        transaction.execute(_FAMILIES.insert(), rows)
