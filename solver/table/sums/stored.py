"""What is computed from the shapes alone is kept in the cache folder. It only guides the search."""

from __future__ import annotations

import hashlib
import marshal
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from solver.table.index import builtin_folder, cache_folder

_LAYOUT = 3  # of the stored data


def shape_paths() -> list[Path]:
    return sorted((builtin_folder() / "sums").glob("*.yaml"))


@cache
def _folder_name() -> str:
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in shape_paths()))
    return f"sums-{_LAYOUT}-{marshal.version}-{digest.hexdigest()[:16]}"


def stored(name: str, build: Callable[[], Any]) -> Any:
    """Plain data, built unless a sound copy is there. It is written aside and renamed into place."""
    path = cache_folder() / _folder_name() / name
    with suppress(OSError):
        content = path.read_bytes()
        if hashlib.sha1(content[20:], usedforsecurity=False).digest() == content[:20]:
            return marshal.loads(content[20:])
    content = marshal.dumps(data := build())
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            Path(scratch, name).write_bytes(hashlib.sha1(content, usedforsecurity=False).digest() + content)
            os.replace(Path(scratch, name), path)
    return data
