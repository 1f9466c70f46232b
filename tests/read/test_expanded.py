"""The short way through expanded text must agree with the parser."""

from dataclasses import replace
from random import Random

import pytest

from solver.read.expanded import read_expanded
from solver.read.text.statements import read_text


def random_text(random):
    def monomial():
        power = random.choice(["n", "n^2", "n**3", "n^10"])
        return random.choice([power, str(random.randint(0, 30)), f"{random.randint(0, 30)}*{power}"])

    def joined(parts):
        signs = [random.choice(["", "-"]), *(random.choice([" + ", " - ", "+", "-"]) for _ in parts[1:])]
        return "".join(sign + part for sign, part in zip(signs, parts, strict=True))

    def term(k):
        factor = random.choice(
            ["", f"{monomial()}*", f"({joined([monomial() for _ in range(random.randint(1, 3))])})*"]
        )
        return f"{factor}a(n{k:+})" if k else f"{factor}a(n)"

    shifts = random.sample(range(-4, 5), random.randint(1, 4))
    return joined([term(k) for k in shifts]) + random.choice([" = 0", "=0", " = 0 for n >= -2", " = 0 for n >= 13"])


@pytest.mark.parametrize("seed", range(4))
def test_it_reads_what_the_parser_reads(seed):
    random, taken = Random(seed), 0
    for _ in range(500):
        source = random_text(random)
        if random.random() < 0.5:
            place = random.randrange(len(source))
            source = source[:place] + random.choice(["", *"n*^()+- 12a="]) + source[place + random.randint(0, 1) :]
        if (equation := read_expanded(source)) is not None:
            taken += 1
            assert equation == read_text(source), source
            assert replace(equation).polynomials.items() <= equation.polynomials.items(), source
    assert taken > 150


def test_other_text_is_left_to_the_parser():
    for source in ("a(n+1) - a(n) = 1", "a(n+1) a(n) = 0", "a(n+1) - x*a(n) = 0", "a(n) + a(n) = 0", "= 0"):
        assert read_expanded(source) is None
