"""The table of sums: a sum of each shape is planted, and must come back from its recurrence."""

from fractions import Fraction
from math import comb, factorial, prod
from random import Random

import pytest

from solver.algebra import QQ
from solver.definitions.least import guessed
from solver.errors import InputError
from solver.formulas.text import text
from solver.solutions.sums.sample import Sample
from solver.solutions.sums.written import spellings
from solver.table.sums.confluent import confluent_sums
from solver.table.sums.offsets import balanced_sums
from solver.table.sums.roots import matches
from solver.table.sums.shapes import catalogue, read_shapes, shape_files, shape_of
from solver.table.sums.stored import stored


def binomial(top, bottom):
    return prod(range(top - bottom + 1, top + 1)) // factorial(bottom) if bottom >= 0 else 0


def sample_of(term, last):
    terms = [sum(term(n, k) for k in range(last(n) + 1)) for n in range(260)]
    values = [QQ(Fraction(t).numerator) / Fraction(t).denominator for t in terms].__getitem__
    return Sample(guessed(values, 3, 9, 14), values, 0, None)


def spelled(totals):
    return {text(candidate.formula) for total in totals for candidate in spellings(total)}


@pytest.mark.parametrize(
    ("term", "last", "formula"),
    [
        (lambda n, k: binomial(3 * n + 2 * k - 3, k), lambda n: n, "Sum(binomial(3*n + 2*k - 3, k), (k, 0, n))"),
        (lambda n, k: 2 ** (n - 2 * k) * comb(n, k), lambda n: n // 2, "2**(n - 2*k)*binomial(n, k)"),
        (lambda n, k: binomial(k, 2 * n - 5 * k), lambda n: 2 * n // 5, "binomial(k, 2*n - 5*k), (k, 0, floor(2*n/5))"),
        (lambda n, k: comb(k + 3, 3) * comb(k, n - k) ** 2, lambda n: n, "binomial(k + 3, 3)*binomial(k, n - k)**2"),
        (lambda n, k: 7**k * comb(n, k) ** 3, lambda n: n, "7**k*binomial(n, k)**3"),
        (lambda n, k: comb(2 * k, k) // (k + 1) * comb(n - 2 * k, k), lambda n: n // 3, "/(k + 1)"),
    ],
)
def test_balanced_sums_come_back(term, last, formula):
    assert any(formula in found for found in spelled(balanced_sums(sample_of(term, last), 4)))


def test_a_sum_with_a_factorial_comes_back():
    sample = sample_of(lambda n, k: comb(n, k) ** 3 * factorial(k) * (-2) ** (n - k), lambda n: n)
    assert any("binomial(n, k)**3" in found for found in spelled(confluent_sums(sample, 4)))


@pytest.mark.parametrize("file", [file for file in shape_files() if file.kind != "confluent"], ids=lambda f: f.name)
def test_the_index_finds_each_shape_by_its_roots(file):
    random = Random(file.name)
    shapes = [shape_of(e) for e in catalogue(file.kind) if shape_files()[e.file] is file and e.step < 3]
    shape = random.choice([shape for shape in shapes if 1 < shape.saddles < 5 or file.name == "convolutions"][:4])

    def term(n, k):
        values = (binomial(*(a * n + b * k + c for a, b, c in part.lines)) ** part.exponent for part in shape.parts)
        return 3**k * prod(values)

    sample = sample_of(term, lambda n: shape.end[0] * n // -shape.end[1])
    assert (shape, 1, 3) in matches(file.kind, sample.characteristic, 1000)


def test_other_roots_match_nothing():
    assert matches("balanced", QQ.poly([1009, -313, 77, 101]), 10) == []


@pytest.mark.parametrize("term", ["binomial(a*n, b*k)", "sin(a*n)", "binomial(a*n, k**2)"])
def test_a_bad_shape_names_its_file(tmp_path, term):
    file = tmp_path / "bad.yaml"
    head = "format: 1\nname: bad\nkind: balanced\nwhile: n - k\nslopes: {a: [1, 2]}\nsize: 2\noffsets: {}\n"
    file.write_text(f"{head}term: {term}\n")
    with pytest.raises(InputError, match=r"bad\.yaml"):
        read_shapes(file)


def test_a_damaged_cache_is_built_again(tmp_path, monkeypatch):
    monkeypatch.setenv("SOLVER_CACHE", str(tmp_path))
    assert stored("data", lambda: [1]) == stored("data", lambda: [2]) == [1]
    (file,) = tmp_path.glob("*/data")
    file.write_bytes(file.read_bytes()[:-1])
    assert stored("data", lambda: [3]) == [3]
