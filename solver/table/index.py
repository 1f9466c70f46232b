"""The table: folders of family files, indexed by their invariants in SQLite.

An index file is named after a digest of the family files, so a change to them leads to a new one.
It is built aside and renamed into place, so any number of processes may need it at once. It lives
in the user's cache, never in the installation, and in memory if the cache cannot be written.
SQLAlchemy defines and builds it. Queries go straight to the driver, as importing SQLAlchemy takes
far longer than solving a recurrence.
"""

from __future__ import annotations

import hashlib
import json
import os
import sqlite3
import tempfile
import threading
from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.table.families.completion import completed
from solver.table.families.derived import derive, from_data, to_data
from solver.table.families.family import Family, fault, load_yaml, read_family
from solver.table.families.invariants import invariants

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
    return [file for folder in (str(builtin_folder()), *folder_list(folders)) for file in files_in(folder)]


def files_in(folder: str) -> list[str]:
    try:
        names = sorted(name for name in os.listdir(folder) if name.endswith((".yaml", ".yml")))
    except OSError as error:
        raise InputError(f"cannot read the folder of families {folder}: {error.strerror}") from None
    return [os.path.join(folder, name) for name in names]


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
    """Load and analyse every family, so that no later search pays for it."""
    for family in open_table(folders).families():
        invariants(family)


def cache_folder() -> Path:
    if own := os.environ.get("SOLVER_CACHE"):
        return Path(own)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "solver"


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
        self._memory: sqlite3.Connection | None = None
        with suppress(sqlite3.Error):
            if self.path.is_file() and self._query("TRUE", ()):
                return
        self._build(self.path)

    def _build(self, path: Path) -> None:
        from solver.table.schema import FAILURES, fill

        rows = self._rows()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
                with closing(sqlite3.connect(Path(scratch, path.name))) as connection:
                    fill(connection, rows)
                os.replace(Path(scratch, path.name), path)
        except FAILURES:
            self._build_in_memory(rows)

    def _build_in_memory(self, rows: list[dict[str, Any]]) -> None:
        from solver.table.schema import fill

        self.path, self._memory = None, sqlite3.connect(":memory:", check_same_thread=False)
        fill(self._memory, rows)

    def _query(self, condition: str, values: Sequence[object]) -> list[Any]:
        """A file is opened for each query, so that no connection crosses a fork."""
        query = f"SELECT position, data, derived FROM families WHERE {condition} ORDER BY rank, name"
        if self.path is None:
            assert self._memory is not None
            return self._memory.execute(query, values).fetchall()
        with closing(sqlite3.connect(f"{self.path.absolute().as_uri()}?mode=ro", uri=True)) as connection:
            return connection.execute(query, values).fetchall()

    def _rows(self) -> list[dict[str, Any]]:
        rows: dict[str, dict[str, Any]] = {}
        for position, (file, content) in enumerate(zip(self._files, self._contents, strict=True)):
            data = completed(file, load_yaml(file, content))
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

    def _select(self, condition: str, *values: object) -> list[Family]:
        if (key := (condition, values)) in self._answers:
            return self._answers[key]
        with self._lock:
            try:
                rows = self._query(condition, values)
            except sqlite3.Error:  # the cache has been emptied
                self._build_in_memory(self._rows())
                rows = self._query(condition, values)
            for position, data, derived in rows:
                if position not in self._families:
                    family = self._families[position] = read_family(self._files[position], json.loads(data))
                    if derived is not None:
                        family.memo["invariants"] = from_data(family, json.loads(derived))
        self._answers[key] = [self._families[row[0]] for row in rows]
        return self._answers[key]

    def families(self) -> list[Family]:
        """Every family, in order of preference."""
        return self._select("TRUE")

    def named(self, name: str) -> Family | None:
        return next(iter(self._select("name = ?", name)), None)

    def binomial_family(self) -> Family | None:
        """The entry for τ^n + c φ, whose rational function φ is recovered from the valuation growths."""
        return next(iter(self._select("recovery = 'binomial'")), None)

    def lookup(self, valuation: int, ramified: bool, spread: int, recovery: str = "invariants") -> list[Family]:
        """The families that can have such invariants. Where points coincide, the total spread may drop by twos."""
        condition = "recovery = ? AND valuation = ? AND ramified = ? AND spread >= ? AND (spread - ?) % 2 = 0"
        return self._select(condition, recovery, valuation, ramified, spread, spread)
