"""The index of the table of sums, whose rows are unpacked when they are first needed. It only guides the search."""

from __future__ import annotations

import json
import sqlite3
import zlib
from functools import cache, reduce
from operator import getitem, or_, sub
from pathlib import Path
from typing import NamedTuple

from solver.formulas.functions.loading import DATABASE
from solver.sums.table.summands import SummandFile, TableSummand
from solver.table.storage import IndexDatabase, Recipe, index_name, read_bytes

_SCHEMA = 5


def _paths() -> list[Path]:
    return sorted((DATABASE / "sums").glob("*.yaml"))


def recipe() -> Recipe:
    contents = {str(path): read_bytes(path) for path in _paths()}

    def fill(connection: sqlite3.Connection) -> None:
        from solver.sums.table import indexing

        indexing.fill(connection, contents)

    return Recipe(index_name(f"sums-{_SCHEMA}", contents.values()), fill)


@cache
def _database() -> IndexDatabase:
    return IndexDatabase(recipe())


class SummandRow(NamedTuple):
    """A summand by its file and its slopes, with those of its properties by which it is looked up."""

    file: int
    slopes: str
    size: int
    step: int
    least_order: int
    saddles: int
    factorial_growth: str | None


@cache
def catalogue(kind: str) -> list[SummandRow]:
    """In the order of their bits in a mask, which is that of their sizes."""
    query = f"SELECT {', '.join(SummandRow._fields)} FROM summands WHERE kind = ? ORDER BY position"
    return list(map(SummandRow._make, _database().rows(query, kind)))


@cache
def _file(position: int) -> SummandFile:
    ((data,),) = _database().rows("SELECT data FROM files WHERE position = ?", position)
    return SummandFile(str(_paths()[position]), json.loads(data))


@cache
def summand_of(row: SummandRow) -> TableSummand:
    return TableSummand(_file(row.file), json.loads(row.slopes))


def _masks(packed: bytes, p: int) -> list[int]:
    width = len(packed) // (p - 1)
    return [int.from_bytes(packed[start : start + width], "little") for start in range(0, len(packed), width)]


@cache
def _curves(kind: str, p: int, z: int) -> bytes:
    ((deflated,),) = _database().rows("SELECT masks FROM curves WHERE kind = ? AND prime = ? AND z = ?", kind, p, z)
    return zlib.decompress(deflated)


@cache
def on_curve(kind: str, p: int, z: int) -> list[int]:
    """For each λ/u, the mask of the summands that have the root λ at a saddle point. All are logarithms modulo p."""
    return _masks(_curves(kind, p, z), p)


def roots_of(kind: str, p: int, z: int, position: int) -> int:
    """The same for one summand: it has the root whose λ/u is r if the bit 8 r is set. Other bits mean nothing."""
    packed = _curves(kind, p, z)
    return int.from_bytes(packed[position >> 3 :: len(packed) // (p - 1)], "little") >> (position & 7)


@cache
def _ends(kind: str, p: int) -> tuple[list[list[int]], list[list[int]], list[list[int]]]:
    """The masks of each step (n, k); and for each logarithm, its multiples by all the n and by all the k."""
    rows = _database().rows("SELECT n, k, masks FROM ends WHERE kind = ? AND prime = ?", kind, p)
    by_n, by_k = ([[row[i] * x % (p - 1) for row in rows] for x in range(p - 1)] for i in (0, 1))
    return [_masks(zlib.decompress(deflated), p) for _, _, deflated in rows], by_n, by_k


@cache
def with_root(kind: str, p: int, z: int, root: int) -> int:
    """The mask of those that have this λ/u at a saddle point or at an end. A negative place counts from the end."""
    masks, by_n, by_k = _ends(kind, p)
    at_ends = map(getitem, masks, map(sub, by_n[root], by_k[z]))
    return reduce(or_, filter(None, at_ends), on_curve(kind, p, z)[root])
