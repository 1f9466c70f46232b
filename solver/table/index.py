"""The table: folders of family files, indexed by their invariants in SQLite.

An index file is named after a digest of the family files, so a change to them leads to a new one.
It is built aside and renamed into place, so any number of processes may need it at once. It lives
in the user's cache, never in the installation, and in memory if the cache cannot be written.
"""

from __future__ import annotations

import hashlib
import json
import os
import tempfile
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.table.derived import derive, from_data, to_data
from solver.table.family import Family, fault, load_yaml, read_family
from solver.table.invariants import invariants

_SCHEMA = 3

Folders = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


@cache
def builtin_folder() -> Path:
    """The families that ship with the package: inside it when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "database" if (package / "database").is_dir() else package.parent / "database"


def folder_list(folders: Folders) -> list[str]:
    """One folder or several, as a list."""
    listed = (
        []
        if folders is None
        else folders
        if isinstance(folders, Iterable) and not isinstance(folders, str)
        else [folders]
    )
    try:
        return [os.fsdecode(folder) for folder in listed]
    except TypeError:
        raise InputError("families must be a folder or a list of folders") from None


def family_files(folders: Folders = None) -> list[str]:
    """The built-in files, then those in the user's folders."""
    files = []
    for folder in (str(builtin_folder()), *folder_list(folders)):
        try:
            names = sorted(name for name in os.listdir(folder) if name.endswith((".yaml", ".yml")))
        except OSError as error:
            raise InputError(f"cannot read the folder of families {os.fspath(folder)}: {error.strerror}") from None
        files += [os.path.join(folder, name) for name in names]
    return files


def read_bytes(file: str) -> bytes:
    try:
        return Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None


def open_table(folders: Folders = None) -> Table:
    """The table of the built-in families and those in the folders, which are looked at anew each time."""
    return _builtin_table(os.environ.get("SOLVER_CACHE")) if folders is None else _current_table(folders)


@cache
def _builtin_table(_cache_folder: str | None) -> Table:
    return _current_table(None)


def _current_table(folders: Folders) -> Table:
    stamps = []
    for file in family_files(folders):
        try:
            status = os.stat(file)
        except OSError as error:
            raise InputError(f"cannot read {file}: {error.strerror}") from None
        stamps.append((file, status.st_mtime_ns, status.st_ctime_ns, status.st_size))
    return _table(tuple(stamps))


@lru_cache(maxsize=8)
def _table(stamps: tuple[tuple[str, int, int, int], ...]) -> Table:
    return Table([stamp[0] for stamp in stamps])


def warm_up(folders: Folders = None) -> None:
    """Load and analyse every family, so that processes forked later need not."""
    for family in open_table(folders).families():
        invariants(family)


def cache_folder() -> Path:
    if own := os.environ.get("SOLVER_CACHE"):
        return Path(own)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "solver"


@cache
def _schema() -> Any:
    from sqlalchemy import Boolean, Column, Index, Integer, MetaData, String, Text
    from sqlalchemy import Table as SqlTable

    return SqlTable(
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


class Table:
    """The families of some files. A later file replaces an earlier family of the same name."""

    def __init__(self, files: Sequence[str]) -> None:
        self._files = files
        self._families: dict[int, Family] = {}
        self._answers: dict[object, list[Family]] = {}
        self._lock = threading.Lock()
        self._contents = [read_bytes(file) for file in files]
        digest = hashlib.sha256(b"".join(hashlib.sha256(content).digest() for content in self._contents))
        self.path: Path | None = cache_folder() / f"table-{_SCHEMA}-{digest.hexdigest()[:32]}.sqlite"
        self._engine = self._open(self.path)

    def _open(self, path: Path) -> Any:
        from sqlalchemy.exc import SQLAlchemyError

        if path.is_file():
            with suppress(SQLAlchemyError), (engine := _engine(path)).connect() as connection:
                if connection.execute(_schema().select()).all():
                    return engine
        rows = self._rows()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
                _fill(_engine(Path(scratch, path.name)), rows).dispose()
                os.replace(Path(scratch, path.name), path)
        except (OSError, SQLAlchemyError):
            self.path = None
            return _fill(_engine(None), rows)
        return _engine(path)

    def _rows(self) -> list[dict[str, Any]]:
        rows: dict[str, dict[str, Any]] = {}
        for position, (file, content) in enumerate(zip(self._files, self._contents, strict=True)):
            data = load_yaml(file, content)
            family = self._families[position] = read_family(file, data)
            if (
                family.name in rows
                and Path(other := self._files[rows[family.name]["position"]]).parent == Path(file).parent
            ):
                raise fault(file, "name", f"{other} has this name too")
            if family.direction is not None:
                family.memo["invariants"] = derive(family)
            stated = invariants(family)
            rows[family.name] = {
                "position": position,
                "name": family.name,
                "rank": family.rank,
                "recovery": family.recovery,
                "valuation": stated.valuation,
                "ramified": stated.ramified,
                "spread": stated.spread,
                "data": json.dumps(data),
                "derived": None if family.direction is None else json.dumps(to_data(stated)),
            }
        return list(rows.values())

    def _select(self, key: object, *conditions: Any) -> list[Family]:
        columns = _schema().c
        query = _schema().select().where(*conditions).order_by(columns.rank, columns.name)
        with self._lock, self._engine.connect() as connection:
            rows = connection.execute(query).all()
            for row in rows:
                if row.position not in self._families:
                    family = self._families[row.position] = read_family(self._files[row.position], json.loads(row.data))
                    if row.derived is not None:
                        family.memo["invariants"] = from_data(family, json.loads(row.derived))
        self._answers[key] = [self._families[row.position] for row in rows]
        return self._answers[key]

    def families(self) -> list[Family]:
        """Every family, in order of preference."""
        return self._select(None)

    def named(self, name: str) -> Family | None:
        return next(iter(self._select(("name", name), _schema().c.name == name)), None)

    def binomial_family(self) -> Family | None:
        """The entry for τ^n + c φ, whose rational function φ is recovered from the valuation growths."""
        found = self._answers.get("binomial") or self._select("binomial", _schema().c.recovery == "binomial")
        return found[0] if found else None

    def lookup(self, valuation: int, ramified: bool, spread: int, recovery: str = "invariants") -> list[Family]:
        """The families that can have such invariants. Where points coincide, the total spread may drop by twos."""
        key = (valuation, ramified, spread, recovery)
        if key in self._answers:
            return self._answers[key]
        c = _schema().c
        return self._select(
            key,
            c.recovery == recovery,
            c.valuation == valuation,
            c.ramified == ramified,
            c.spread >= spread,
            (c.spread - spread) % 2 == 0,
        )


def _engine(path: Path | None) -> Any:
    from sqlalchemy import URL, NullPool, StaticPool, create_engine

    url = URL.create("sqlite", database=None if path is None else str(path))
    return create_engine(url, poolclass=NullPool if path else StaticPool, connect_args={"check_same_thread": False})


def _fill(engine: Any, rows: list[dict[str, Any]]) -> Any:
    _schema().create(engine)
    with engine.begin() as connection:
        connection.execute(_schema().insert(), rows)
    return engine
