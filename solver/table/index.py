"""The table: the built-in families and those in users' folders, looked up by their invariants in SQLite.

Each folder has an index, which is named after a digest of its files, so a change to them leads to a new one.
That of the built-in families ships beside them. Any other is built on first use and kept in the user's cache.
Queries go straight to the driver, as importing SQLAlchemy takes far longer than solving a recurrence.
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

from solver.errors import InputError
from solver.table.families.family import Family, read_family
from solver.table.families.invariants import Invariants

_SCHEMA = 4
_KINDS = ("classical", "coefficients", "sporadic", "directions")  # the built-in folders that hold families

Folders = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


@cache
def builtin_folder() -> Path:
    """The data that ship with the package: inside it when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "database" if (package / "database").is_dir() else package.parent / "database"


def cache_folder() -> Path:
    if own := os.environ.get("SOLVER_CACHE"):
        return Path(own)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "solver"


def folder_list(folders: Folders) -> list[str]:
    """One folder or several, as a list."""
    if folders is None:
        return []
    several = isinstance(folders, Iterable) and not isinstance(folders, str)
    try:
        return list(map(os.fsdecode, folders if several else [folders]))  # type: ignore[arg-type]
    except TypeError:
        raise InputError("families must be a folder or a list of folders") from None


def family_files(folders: Folders = None) -> list[str]:
    """The built-in files, then those in the user's folders."""
    return [file for folder in (str(builtin_folder()), *folder_list(folders)) for file in files_in(folder)]


def files_in(folder: str) -> list[str]:
    """The family files of a folder. Only the built-in one is searched in depth."""
    try:
        if os.path.samefile(folder, builtin_folder()):
            return [str(file) for kind in _KINDS for file in sorted(Path(folder, kind).rglob("*.yaml"))]
        return [os.path.join(folder, name) for name in sorted(os.listdir(folder)) if name.endswith((".yaml", ".yml"))]
    except OSError as error:
        raise InputError(f"cannot read the folder of families {folder}: {error.strerror}") from None


def read_bytes(file: str) -> bytes:
    try:
        return Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None


def index_name(contents: Iterable[bytes]) -> str:
    """Line ends do not count, as Git may change them in a checkout."""
    digests = (hashlib.sha256(content.replace(b"\r\n", b"\n")).digest() for content in contents)
    return f"table-{_SCHEMA}-{hashlib.sha256(b''.join(digests)).hexdigest()[:32]}.sqlite"


def save(database: sqlite3.Connection, path: Path) -> None:
    """The file is written aside and renamed into place, so any number of processes may do this at once."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        with closing(sqlite3.connect(Path(scratch, path.name))) as copy:
            database.backup(copy)
        os.replace(Path(scratch, path.name), path)


class Index:
    """The families of one folder. The database is held in memory, so its file may go at any time."""

    def __init__(self, files: Sequence[str]) -> None:
        self._files, self._lock = files, threading.Lock()
        self._database = sqlite3.connect(":memory:", check_same_thread=False)
        self.select, self._family = cache(self._select), cache(self._read)
        contents = [read_bytes(file) for file in files]
        name = index_name(contents)
        if not (self._load(builtin_folder() / name) or self._load(cache_folder() / name)):
            from solver.table.indexing import fill

            self._database = sqlite3.connect(":memory:", check_same_thread=False)
            fill(self._database, files, contents, all(Path(f).is_relative_to(builtin_folder()) for f in files))
            with suppress(OSError, sqlite3.Error):
                save(self._database, cache_folder() / name)
        self.names = {name for (name,) in self._database.execute("SELECT name FROM families")}

    def _load(self, path: Path) -> bool:
        """Whether the file is there and sound."""
        try:
            with closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro&immutable=1", uri=True)) as stored:
                stored.backup(self._database)
            return len(self._database.execute("SELECT * FROM families").fetchall()) == len(self._files)
        except sqlite3.Error:
            return False

    def _select(self, condition: str, *values: object) -> list[Family]:
        with self._lock:
            rows = self._database.execute(f"SELECT position, data, invariants FROM families WHERE {condition}", values)
            return [self._family(*row) for row in rows.fetchall()]

    def _read(self, position: int, data: str, invariants: str) -> Family:
        family = read_family(self._files[position], json.loads(data))
        family.memo["invariants"] = Invariants.from_data(json.loads(invariants))
        return family


class Table:
    """The families of several folders. One in a later folder replaces an earlier one of its name."""

    def __init__(self, indexes: Sequence[Index]) -> None:
        self._indexes = indexes

    def _select(self, condition: str, *values: object) -> list[Family]:
        found: list[Family] = []
        for index in self._indexes:
            found = [family for family in found if family.name not in index.names] + index.select(condition, *values)
        return sorted(found, key=lambda family: (family.rank, family.name))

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


def open_table(folders: Folders = None) -> Table:
    """The table of the built-in families and those in the folders, which are looked at anew each time."""
    return Table([_builtin_index(), *(_index(*map(_stamp, files_in(folder))) for folder in folder_list(folders))])


def warm_up(folders: Folders = None) -> None:
    """Load every family, so that no later search pays for it."""
    open_table(folders).families()


@cache
def _builtin_index() -> Index:
    return Index(family_files())


def _stamp(file: str) -> tuple[str, int, int, int]:
    try:
        status = os.stat(file)
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    return file, status.st_mtime_ns, status.st_ctime_ns, status.st_size


@lru_cache(maxsize=64)
def _index(*stamps: tuple[str, int, int, int]) -> Index:
    return Index([file for file, *_ in stamps])


def is_builtin(family: Family) -> bool:
    return Path(family.file).is_relative_to(builtin_folder())
