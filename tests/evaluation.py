"""The ways in which a user evaluates an answer, and recurrences at the values where those ways go wrong."""

import mpmath
import sympy
from helpers import MPMATH, public, unroll

import solver
from solver.algebra import QQ, Rational
from solver.formulas import expr as ex
from solver.formulas.text import text
from solver.table.families.instance import Instance
from solver.table.index import open_table

FAMILIES = {family.name: family for family in open_table().families()}
SHIFTS = [*map(Rational, range(-3, 4)), *(Rational(k, 2) for k in (-3, -1, 1, 3)), Rational(1, 3), Rational(-1, 3)]
ARGUMENTS = [*map(Rational, (-2, -1, 0, 1, 2, 3)), Rational(1, 2), Rational(-1, 2)]
PRODUCTS = {"binomial": mpmath.binomial, "RisingFactorial": mpmath.rf}  # else they become quotients of gamma functions
NOT_IN_MPMATH = (sympy.laguerre, sympy.assoc_laguerre, sympy.Product, sympy.RootSum, sympy.CRootOf)


def special_values(random, family):
    """Small whole and half values, and shifts that are equal or opposite."""
    shifts = [random.choice(SHIFTS) for _ in family.shifts]
    if len(shifts) > 1 and random.random() < 0.4:
        shifts[1] = shifts[0] * random.choice([1, -1])
    return shifts + [random.choice(ARGUMENTS)] * (family.argument is not None)


def special_sequence(random, family):
    """An operator of the family, its first regular index, and terms: of a finite solution, if there is one."""
    while True:
        instance = Instance(family, QQ, special_values(random, family))
        try:
            if operator := instance.operator:
                break
        except ZeroDivisionError:
            continue
    operator, finite = operator.primitive(), [entry for entry in family.finite if instance.meets(entry.when)]
    start, values = operator.regular_from(0), [random.randint(0, 2), random.choice([-1, 1, 3])]
    if finite and (not family.pairs or random.random() < 0.5):
        split = instance.split(random.choice(finite).solution)
        start = instance.defined_from(split.function, split.term.nonzero_from(start))
        found = [instance.value(split.function, k) for k in (start, start + 1)]
        values = values if None in found else [v * split.term.value(k) for k, v in enumerate(found, start)]
    return public(operator), start, unroll(operator, start, values, 12)


def symbolic_recurrence(family):
    parts = (ex.substitute(c, {ex.symbol("x"): ex.symbol("n")}) for c in family.operator)
    return " + ".join(f"({text(c)})*u(n + {i})" for i, c in enumerate(parts)) + " = 0"


def holds(conditions, parameters, indices):
    return all(c.subs(parameters).subs(solver.n, k) == sympy.true for c in conditions for k in indices)


def ways(formula, written, parameters):
    """Functions of the index, by name. SymPy is given the parameters before the index, and after it."""
    read = sympy.sympify(written)
    foreign = read.atoms(sympy.core.function.AppliedUndef)

    def value(e):
        return (e.doit() if e.has(sympy.Sum, sympy.Product) else e).evalf(20)

    def by_mpmath(k):
        with mpmath.workdps(40):
            return function(k, *(mpmath.mpf(v.p) / v.q for v in parameters.values()))

    assert sympy.sympify(written, locals=MPMATH).free_symbols == formula.free_symbols
    found = {"formula": lambda k: value(formula.subs(parameters).subs(solver.n, k))}
    if not foreign and (parameters or read != formula):
        found["sympify"] = lambda k: value(read.subs(solver.n, k).subs(parameters))
    if foreign or not read.has(*NOT_IN_MPMATH):
        modules = "mpmath" if foreign and not parameters else [PRODUCTS, "mpmath"]
        function, found["lambdify"] = sympy.lambdify([solver.n, *parameters], read, modules), by_mpmath
    return found


def is_close(got, wanted):
    got, wanted = complex(got), complex(wanted)
    return abs(got - wanted) <= 1e-11 * max(1, abs(wanted))


def assert_evaluates(result, offset=0, parameters=None, count=4):
    """Returns whether the conditions hold, and so anything was checked."""
    parameters = {sympy.Symbol(str(name)): sympy.Rational(str(v)) for name, v in (parameters or {}).items()}
    indices = range(result.valid_from, result.valid_from + count)
    if not holds(result.conditions, parameters, range(indices.start, indices.stop + 6)):
        return False
    terms = [sympy.sympify(t) for t in result.terms(indices.stop - offset)]
    for name, way in ways(result.formula, str(result), parameters).items():
        for k in indices:
            try:
                got = way(k)
            except ValueError as error:  # mpmath cannot sum a series to exactly zero, which parameters may bring about
                if parameters and str(error).strip().startswith(("hypsum", "hypercomb")):
                    continue
                raise
            assert is_close(got, terms[k - offset].subs(parameters)), (name, k, str(result), parameters)
    return True


def assert_solves(solutions, operator, count=2):
    """Each element of the basis satisfies the recurrence from its first index on."""
    first = solutions.valid_from
    for formula, written in zip(solutions.basis, solutions.to_dict()["basis"], strict=True):
        for name, way in ways(formula, written, {}).items():
            values = [complex(way(k)) for k in range(first, first + count + operator.order)]
            for i in range(count):
                parts = [
                    complex(c.subs(solver.n, first + i)) * v
                    for c, v in zip(operator.coefficients, values[i:], strict=False)
                ]
                assert abs(sum(parts)) <= 1e-11 * max(1, *map(abs, parts)), (name, first + i, written)
