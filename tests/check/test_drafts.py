"""The search drafts few steps, and the checker decides."""

from math import comb
from random import Random

import pytest
from certifying import closed_form, is_proved

import solver
from solver.evidence.certify import certify


def statement_of(formula, term):
    recurrence = str(solver.recurrence(formula)).split(", a(")[0].partition(" for ")[0]
    return closed_form(f"{recurrence} for n >= 0", [term(n) for n in range(8)], formula)


@pytest.mark.parametrize("seed", range(4))
def test_one_step_with_the_weights_of_the_recurrence_does_for_a_sum(seed):
    a, z = Random(seed).randint(1, 5), Random(-seed).randint(2, 9)
    formula = f"Sum({z}**k*binomial(n, k)*binomial(n + {a}, k), (k, 0, n))"
    statement = statement_of(formula, lambda n: sum(z**k * comb(n, k) * comb(n + a, k) for k in range(n + 1)))
    assert [step["rule"] for step in certify(statement)["proof"]["formula"]["steps"]] == ["telescoping"]
    assert not is_proved(statement | {"formula": formula.replace(f"n + {a}", f"n + {a + 1}")})


def test_a_multiple_of_the_recurrence_takes_one_step_too():
    recurrence = "a(n + 2) - (n + 4)*a(n + 1) + 3*(n + 1)*a(n) = 0 for n >= 0"  # (τ - n - 1)(τ - 3)
    statement = closed_form(recurrence, [1, 3], "Sum(2**k*binomial(n, k), (k, 0, n))")
    assert len(certify(statement)["proof"]["formula"]["steps"]) == 1


def test_a_range_that_ends_at_a_half_is_drafted_again_on_residue_classes():
    formula = "Sum(binomial(2*n - k, k)*(k + 1), (k, 0, floor(n/2)))"
    statement = statement_of(formula, lambda n: sum(comb(2 * n - k, k) * (k + 1) for k in range(n // 2 + 1)))
    assert certify(statement)["proof"]["formula"]["period"] == 2
