"""One run at a time for each file of results."""

from __future__ import annotations

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.errors import InputError


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a lock on a file beside ``path``. The kernel frees it when the process dies, so it is never stale."""
    name = Path(f"{path.resolve()}.lock")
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
