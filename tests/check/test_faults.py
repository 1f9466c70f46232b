"""Faults that are planted in the solver, one at a time. No false formula may come out, as proved or as tested."""

import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import NamedTuple

import plain
import pytest

import solver
from solver.algebra import Fraction
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.numeric import compare
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text


class Input(NamedTuple):
    """``truth`` is the sequence, for the plain evaluator."""

    text: str
    values: list | None
    truth: str


def definition(formula):
    return Input(f"a(n) = {formula}", None, formula)


SINE = definition("n + sin(pi*n/2)")
FLOOR = definition("floor(n**2/3)")
CATALAN = definition("catalan(n)*2**n")
LEGENDRE = definition("legendre(n, 3)")
SQUARES = definition("Sum(k*binomial(n, k)**2, (k, 0, n))")
PARTIAL = definition("Sum(binomial(2*n, k), (k, 0, n))")
SERIES = Input("G.f.: 1/sqrt(1 - 4*x)", None, "binomial(2*n, n)")
CONSTANT = Input("a(n) = a(n-1) + 2*a(n-2) + n", [1, 3], "(28*2**n - 6*n - 15 - (-1)**n)/12")
FIBONACCI = Input("a(n) = a(n-1) + a(n-2)", [2, 5], "2*fibonacci(n + 1) + 3*fibonacci(n)")
ROTATION = Input("a(n) = a(n-1) - a(n-2)", [2, 1], "2*cos(pi*n/3)")
TWO_TERMS = Input("a(n+2) = 3*(n+2)*a(n+1) - 2*(n+2)*(n+1)*a(n)", [2, 3], "factorial(n)*(1 + 2**n)")
RATIO = Input("(n+2)*a(n+1) = (4*n+2)*a(n)", [1], "catalan(n)")
DERANGEMENTS = Input("a(n) = (n-1)*(a(n-1) + a(n-2))", [1, 0], "subfactorial(n)")
DELANNOY = Input("n*a(n) = 3*(2*n-1)*a(n-1) - (n-1)*a(n-2)", [1, 3], "legendre(n, 3)")
SYSTEM = Input("x(n+1) = x(n) + 2*y(n); y(n+1) = 2*x(n) + y(n); x(0) = 1; y(0) = 0", None, "(3**n + (-1)**n)/2")
RICCATI = Input("a(n+1) = a(n)/(1 + 2*a(n))", [1], "1/(2*n + 1)")
HALVES = Input("a(n) = 2*a(n/2) + n, a(1) = 1", None, "n*log(n)/log(2) + n")


# How a fault spoils the result of a function.
def doubled(result):
    return result and result + result


def lost(result):
    return result - result


def plus(formula):
    return lambda result: ex.add(result, read_printed(formula))


def times(formula):
    return lambda result: ex.mul(result, read_printed(formula))


def replaced(old, new):
    return lambda result: read_printed(text(result).replace(old, new))


LATE = plus("KroneckerDelta(n, 23)")
POLE = times("(n**2 - 529)/((n - 23)*(n + 23))")


def two(operator):
    return Fraction.constant(operator.field, 2)


def without_steps(evidence):
    return {**evidence, "steps": evidence["steps"][1:]} if evidence.get("steps") else evidence


FAULTS = {
    # reading functions
    "a sine is zero": ("definitions.holonomic.atoms:sinusoid", lost, SINE),
    "a sine is doubled": ("definitions.holonomic.atoms:sinusoid", doubled, SINE),
    "a special function": ("definitions.holonomic.atoms:special_function", lost, LEGENDRE),
    "a gamma function": ("definitions.holonomic.gammas:gamma_product", lambda c: c * c, CATALAN),
    "a floor": ("definitions.holonomic.periodic:on_class", times("2"), FLOOR),
    "an exact value": ("definitions.holonomic.values:ExactValues._function", doubled, LEGENDRE),
    "the registry": ("formulas.functions.registry:formula_of", replaced("2*", "3*"), CATALAN),
    "a series": ("definitions.series.expansion:Expander.rational", lambda f: f and f * f, SERIES),
    # telescoping
    "a sum": ("definitions.holonomic.sums:lift_sum", lambda c: c * c, SQUARES),
    "a term ratio": ("definitions.holonomic.telescoping:_ratio", doubled, SQUARES),
    "the terms at an end": ("definitions.holonomic.summands:one_by_one", doubled, PARTIAL),
    "an annihilator": (
        "definitions.identities:_annihilator",
        lambda operator: operator.twisted(two(operator)),
        SQUARES,
    ),
    # fitting constants
    "a fit": ("solutions.classical.variation:fit", doubled, TWO_TERMS),
    "a sum of powers": ("solutions.classical.powers:power_sum", doubled, CONSTANT),
    "variation of constants": ("solutions.classical.variation:vary_constants", doubled, DERANGEMENTS),
    "absorbed constants": ("solutions.classical.summation:absorb_constants", doubled, DERANGEMENTS),
    # tidying and writing
    "a late term": ("formulas.writing.forms:write", LATE, RATIO),
    "a late pole": ("formulas.writing.forms:write", POLE, CONSTANT),
    "a hypergeometric term": ("formulas.writing.terms:write_term", times("1 + floor(n/20)"), CONSTANT),
    "a Fibonacci number": ("formulas.writing.real_forms:_fibonacci", replaced("fibonacci", "lucas"), FIBONACCI),
    "a cosine": ("formulas.writing.real_forms:_trigonometric", replaced("cos", "sin"), ROTATION),
    "the limit of a sum": ("formulas.writing.forms:sum_expr", replaced(", n)", ", Min(n, 20))"), DERANGEMENTS),
    "a common factor": ("formulas.writing.tidy:tidy_sum", times("(-1)**floor(n/20)"), CONSTANT),
    "a portable spelling": ("formulas.writing.portable:portable", LATE, DELANNOY),
    "merged sums": ("formulas.writing.sums:merged_sums", POLE, DERANGEMENTS),
    # back-substitution
    "a gauge map": ("solutions.gauge:inverse_map", doubled, DELANNOY),
    "a system": ("definitions.reductions.uncoupling:CoupledSystem.right", plus("1"), SYSTEM),
    "a Riccati equation": ("definitions.reductions.symbolic:at", times("2"), RICCATI),
    "a scale": ("definitions.reductions.logarithmic:along", times("2"), HALVES),
    # the search for evidence
    "a lost step": ("evidence.goals:evidence_for", without_steps, SQUARES),
    "a misspelled ratio": ("evidence.spelling:Spelling.value", lambda words: f"({words})*2", SQUARES),
    "no evidence": ("evidence.goals:evidence_for", lambda _: {}, PARTIAL),
}


def modules():
    return [module for name, module in list(sys.modules.items()) if name.startswith("solver.")]


def forget():
    """A cache would hide a fault, or keep it."""
    for module in modules():
        if module.__name__.startswith(("solver.definitions", "solver.formulas.writing", "solver.evidence")):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and value.__module__ == module.__name__:
                    value.cache_clear()


def rebind(monkeypatch, function, other):
    for module in modules():
        for name, value in list(vars(module).items()):
            if value is function:
                monkeypatch.setattr(module, name, other)


def plant(monkeypatch, place, spoil):
    """Returns the list of the results that were changed."""
    path, _, name = place.partition(":")
    owner, (*classes, name), changes = import_module(f"solver.{path}"), name.split("."), []
    owner = getattr(owner, *classes) if classes else owner
    function = getattr(owner, name)

    def faulty(*args, **kwargs):
        if (result := function(*args, **kwargs)) is None:
            return None
        if is_different(spoilt := spoil(result), result):
            changes.append(spoilt)
        return spoilt

    monkeypatch.setattr(owner, name, faulty)
    rebind(monkeypatch, function, faulty)
    return changes


def is_different(one, other):
    try:
        return bool(one - other)
    except TypeError:
        return one != other


def is_right(result, case):
    with suppress(plain.UndefinedError):
        indices = range(result.valid_from, 26)
        return all(plain.is_close(plain.value(str(result), n=n), plain.value(case.truth, n=n)) for n in indices)
    return False


@cache
def is_sound_without_faults(text, values, truth):
    result = solver.identify(text, values and list(values))
    return result.evidence == "proved" and is_right(result, Input(text, values, truth))


@pytest.mark.parametrize(
    ("name", "is_sampled"), [*[(name, False) for name in FAULTS], *[(name, True) for name in [*FAULTS][::5]]]
)
def test_a_fault_gives_no_false_proof(name, is_sampled, monkeypatch):
    """Unless it ``is_sampled``, the solver's numerical checks pass every formula, so that only the checker is left."""
    place, spoil, case = FAULTS[name]
    assert is_sound_without_faults(case.text, case.values and tuple(case.values), case.truth)
    forget()
    changes = plant(monkeypatch, place, spoil)
    if not is_sampled:
        for kind in (compare.MpmathCheck, *compare.MpmathCheck.__subclasses__()):
            monkeypatch.setattr(kind, "__call__", lambda *_: True)
    try:
        result = solver.identify(case.text, case.values)
    except (InputError, LimitError, UnsolvedError) as error:
        result = error
    finally:
        forget()
    assert changes
    assert getattr(result, "evidence", None) is None or is_right(result, case)
