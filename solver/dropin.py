"""`rsolve`, with the arguments of SymPy's."""

from __future__ import annotations

from itertools import count
from typing import Any

from solver import limits
from solver.errors import InputError, MissingValueError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.identification import identify_equation
from solver.reading.equation import Equation
from solver.reading.from_sympy import SympyReader, is_sympy
from solver.reading.values import read_initial
from solver.solving import solve


def rsolve(f: Any, y: Any, init: Any = None) -> Any:
    """Solve the recurrence f, an equation or an expression that is zero, for y, such as a(n).

    ``init`` is a list of a(0), a(1), ..., or a mapping whose keys are indices or terms such as a(3).
    The answer is an expression in y's own symbol, with constants C0, C1, ... for what is left open.
    If there is no complete answer, `UnsolvedError` says why.

    >>> import sympy
    >>> a, k = sympy.Function("a"), sympy.Symbol("k", integer=True)
    >>> rsolve(a(k + 1) - (k + 1)*a(k), a(k))
    C0*factorial(k)
    >>> rsolve(a(k + 2) - a(k + 1) - a(k), a(k), {a(0): 0, a(1): 1})
    fibonacci(k)
    """
    from solver.formulas.to_sympy import to_sympy

    equation = _equation(f, y)
    given, symbols = read_initial(equation, init, 0)
    symbols = {**symbols, **equation.symbols}
    if given:
        return to_sympy(_sequence(equation, given), symbols)
    solutions = solve(equation)
    if not solutions.complete:
        raise UnsolvedError(f"the general solution is not known: {solutions.reason}")
    return to_sympy(solutions._general(), symbols)


def _equation(f: Any, y: Any) -> Equation:
    import sympy

    if not isinstance(y, sympy.core.function.AppliedUndef):
        raise InputError("y must be an unknown function at its index, such as a(n)")
    if not is_sympy(f):
        raise InputError(f"the recurrence must be a SymPy expression or equation, not {type(f).__name__}")
    return SympyReader(y.func).equation(f)


def _sequence(equation: Equation, given: dict[int, Expr]) -> Expr:
    """Values that are left open become constants, and early exceptions become cases."""
    taken = equation.writer(0, *given.values()).taken
    constants = (ex.symbol(name) for i in count() if (name := f"C{i}") not in taken)
    for _ in range(limits.CONSTANTS):
        try:
            result = identify_equation(equation, given, {}, None)
            break
        except MissingValueError as error:
            given = {**given, error.index: next(constants)}
    else:
        raise UnsolvedError(f"more than {limits.CONSTANTS} values are left open")
    if result._expr is None or result.certificate is None or result.valid_from is None:
        raise UnsolvedError(f"no closed form was found: {result.reason}")
    derivation, index = result.certificate._derivation, ex.symbol("n")
    cases = [
        ex.call("Tuple", derivation.term(k), ex.call("Eq", index, ex.number(k)))
        for k in range(min(given), result.valid_from)
    ]
    return ex.call("Piecewise", *cases, ex.call("Tuple", result._expr, ex.TRUE)) if cases else result._expr
