"""One run at a time for each file of results."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from pathlib import Path

from solver.errors import InputError


def locked(path: Path) -> AbstractContextManager[None]:
    """Hold a lock on a file beside ``path``. The kernel frees it when the process dies, so it is never stale."""
    name = Path(f"{path.resolve()}.lock")
    try:
        import fcntl  # noqa: F401
    except ImportError:
        return _locked_by_sqlite(path, name)
    return _locked_by_flock(path, name)


@contextmanager
def _locked_by_sqlite(path: Path, name: Path) -> Iterator[None]:
    """SQLite knows how each system locks a file."""
    try:
        connection = sqlite3.connect(name, timeout=0, isolation_level=None)
    except sqlite3.Error as error:
        raise OSError(f"{path}: {error}") from None
    with closing(connection):
        try:
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorname == "SQLITE_BUSY":
                raise InputError(f"another run is writing {path}") from None
            raise OSError(f"{name}: {error}") from None
        yield


@contextmanager
def _locked_by_flock(path: Path, name: Path) -> Iterator[None]:
    import fcntl

    while True:
        try:
            file = name.open("ab")
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
        with file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another run is writing {path}") from None
            if _is_named(file.fileno(), name):  # else its last holder removed it after we opened it
                try:
                    yield
                finally:
                    name.unlink(missing_ok=True)
                return


def _is_named(descriptor: int, name: Path) -> bool:
    with suppress(FileNotFoundError):
        return os.path.samestat(os.fstat(descriptor), name.stat())
    return False
