"""The table of sums: a sum of each kind is planted, and must come back from its recurrence."""

import sqlite3
import zlib
from contextlib import closing
from functools import cache
from math import comb, factorial, prod
from random import Random

import pytest

from solver.algebra import QQ
from solver.algebra.modular import has_rational_power
from solver.definitions.identities import Formulas
from solver.errors import InputError
from solver.formulas.functions.loading import DATABASE
from solver.formulas.lifting.fields import with_constants
from solver.operators.fitting import operator_of_sequence
from solver.sums.sample import Sample
from solver.sums.spellings import spellings
from solver.sums.table import index, saddles
from solver.sums.table.balanced import balanced_sums
from solver.sums.table.confluent import confluent_sums
from solver.sums.table.roots import matches
from solver.sums.table.saddles import KINDS, logarithms
from solver.sums.table.summands import SummandFile
from solver.table.storage import IndexDatabase


def binomial(top, bottom):
    return prod(range(top - bottom + 1, top + 1)) // factorial(bottom) if bottom >= 0 else 0


def sample_of(term, last):
    @cache
    def values(n):
        return QQ(sum(term(n, k) for k in range(last(n) + 1)))

    return Sample(operator_of_sequence(values, 3, 6, 8), values, 0, None)


def assert_found(ansatz, term, last):
    sample = sample_of(term, last)
    formula, start, _ = next(candidate for total in ansatz(sample, 4) for candidate in spellings(total))
    indices = range(start, start + 12)
    values = with_constants(lambda scope: [Formulas(scope, [formula]).value(formula, n) for n in indices])
    assert values == list(map(sample.values, indices))


@pytest.mark.parametrize(
    ("term", "last"),
    [
        (lambda n, k: binomial(3 * n + 2 * k - 3, k), lambda n: n),
        (lambda n, k: 2 ** (n - 2 * k) * comb(n, k), lambda n: n // 2),
        (lambda n, k: binomial(k, 2 * n - 5 * k), lambda n: 2 * n // 5),
        (lambda n, k: comb(k + 3, 3) * comb(k, n - k) ** 2, lambda n: n),
        (lambda n, k: 7**k * comb(n, k) ** 3, lambda n: n),
        (lambda n, k: comb(2 * k, k) // (k + 1) * comb(n - 2 * k, k), lambda n: n // 3),
    ],
)
def test_balanced_sums_come_back(term, last):
    assert_found(balanced_sums, term, last)


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 5, *range(7, 12)])  # those whose sums the budgets reach
def test_a_random_sum_passes_the_tests_of_its_roots_and_exponents(seed):
    random = Random(seed)
    c, f, q, slope = random.randint(0, 2), random.randint(0, 2), random.randint(1, 2), random.randint(0, 1)
    z, has_two = random.choice([1, 2, 3]), seed % 3

    def term(n, k):
        return z**k * (slope * k + 1) * comb(n + f, n - q * k) * comb(n + k + c, k) ** bool(has_two)

    assert_found(balanced_sums, term, lambda n: n // q)


def test_only_roots_with_a_rational_power_may_be_those_of_an_end():
    assert all(has_rational_power(QQ.poly(p)) for p in ([-3, 1], [-2, 0, 0, 1], [3, 3, 1], [2, -2, 1]))
    assert not any(has_rational_power(QQ.poly(p)) for p in ([-1, -1, 1], [5, -2, 1], [-1, -1, 0, 1]))


def test_a_sum_with_a_factorial_comes_back():
    assert_found(confluent_sums, lambda n, k: comb(n, k) ** 3 * factorial(k) * (-2) ** (n - k), lambda n: n)


@pytest.mark.parametrize(
    ("kind", "file"), sorted({(kind, row.file) for kind in KINDS for row in index.catalogue(kind)})
)
def test_the_index_finds_each_summand_by_its_saddle_points(kind, file):
    """A saddle point is planted modulo each prime, by choosing z for it."""
    random, rows = Random(file), index.catalogue(kind)
    place = random.choice([i for i, row in enumerate(rows) if row.file == file])
    forms = index.summand_of(rows[place]).factorials
    for p in (23, 29, 61):
        s = random.choice([s for s in range(p) if all((a + b * s) % p for a, b, _ in forms)])
        z = prod(pow(a + b * s, -e * b, p) for a, b, e in forms) % p
        root = prod(pow(a + b * s, e * a, p) for a, b, e in forms) % p
        assert index.on_curve(kind, p, logarithms(p)[z])[logarithms(p)[root]] >> place & 1
        assert index.roots_of(kind, p, logarithms(p)[z], place) >> 8 * logarithms(p)[root] & 1


def test_other_roots_match_nothing():
    assert matches("balanced", QQ.poly([1009, -313, 77, 101]), 10) == []


@pytest.mark.parametrize("term", ["binomial(a*n, b*k)", "sin(a*n)", "binomial(a*n, k**2)", "binomial(n*k, k)"])
def test_a_bad_summand_names_its_file(term):
    data = {"format": 1, "name": "bad", "kind": "balanced", "while": "n - k", "slopes": {"a": [1, 2]}, "size": 2}
    with pytest.raises(InputError, match=r"bad\.yaml"):
        SummandFile("bad.yaml", {**data, "offsets": {}, "term": term})


def contents(connection, prime):
    """The masks are inflated, as versions of zlib may deflate them differently."""
    parts = ("files", "summands", f"curves WHERE prime = {prime}", f"ends WHERE prime = {prime}")
    rows = (row for part in parts for row in connection.execute(f"SELECT * FROM {part}"))
    return [[hash(zlib.decompress(v)) if isinstance(v, bytes) else v for v in row] for row in rows]


def test_the_shipped_index_is_current(monkeypatch):
    """If this fails, run scripts/make_index.py. One code makes the masks of every prime, so one prime is rebuilt."""
    primes = saddles.PRIMES
    monkeypatch.setattr(saddles, "PRIMES", primes[:1])
    (path,) = DATABASE.glob("sums-*")
    assert path.name == index.recipe().name
    with closing(sqlite3.connect(path)) as shipped, closing(index.recipe().built()) as fresh:
        assert contents(shipped, primes[0]) == contents(fresh, primes[0])
        for table in ("curves", "ends"):
            kept = set(shipped.execute(f"SELECT kind, prime FROM {table}"))
            assert kept == {(kind, p) for kind in saddles.KINDS for p in primes}


def test_changed_files_are_indexed_into_the_cache(tmp_path, monkeypatch):
    (tmp_path / "sums").mkdir()
    (tmp_path / "sums" / "own.yaml").write_bytes((DATABASE / "sums" / "convolutions.yaml").read_bytes())
    monkeypatch.setattr(index, "DATABASE", tmp_path)
    monkeypatch.setenv("SOLVER_CACHE", str(tmp_path / "cache"))
    assert IndexDatabase(index.recipe()).rows("SELECT slopes FROM summands") == [(f"[{a}]",) for a in range(2, 9)]
    assert [path.name for path in (tmp_path / "cache").iterdir()] == [index.recipe().name]
