"""From a recurrence and initial values to a proved closed form."""

from __future__ import annotations

from typing import Any

from solver.certificate import Certificate
from solver.errors import LimitError
from solver.factors import Setting
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Named, Summation
from solver.formulas.lift import Scope
from solver.formulas.write import write
from solver.formulas.writer import Writer
from solver.reading.constants import with_constants
from solver.reading.recurrence import UnsupportedError, exact_recurrence, exact_values
from solver.reading.source import read_equation
from solver.reading.terms import Terms
from solver.reading.values import read_initial
from solver.result import Result
from solver.search import Problem, UnsolvedError, closed_form
from solver.solutions.summation import absorb_constants
from solver.table.index import Folders, open_table


def identify(op: Any, initial_values: Any = None, offset: int = 0, *, families: Folders = None) -> Result:
    """Find and prove a closed form of the sequence that a linear recurrence and initial values define.

    ``op`` is text, a SymPy equation or expression, a list of coefficients from a(n) up, or an `Operator`.
    ``initial_values`` is a list that starts at index ``offset``, or a mapping from index to value.
    ``families`` is a folder of family files to use beside the built-in ones, or several folders.
    Bad input raises `InputError`.

    >>> print(identify("(n+2)*a(n+1) = (4*n+2)*a(n)", [1]))
    binomial(2*n, n)/(n + 1)
    """
    equation = read_equation(op)
    given, symbols = read_initial(equation, initial_values, offset)
    if families is not None:
        open_table(families)

    def attempt(scope: Scope) -> Result:
        terms = Terms(exact_recurrence(equation, scope), exact_values(equation, scope, given))
        return _identify(terms, families, {**symbols, **equation.symbols})

    try:
        return with_constants(attempt)
    except UnsupportedError as error:
        return Result(status="unsolved", reason=f"no method handles {error} in a recurrence of this kind; undecided")
    except UnsolvedError as error:
        return Result(status="unsolved", reason=str(error))
    except LimitError as error:
        return Result(status="unsolved", reason=f"stopped at a limit, so undecided: {error}")


def _identify(terms: Terms, families: Folders, symbols: dict[str, Any]) -> Result:
    recurrence = terms.recurrence
    names = frozenset(name for e in recurrence.scope.meanings for name in ex.free_names(e))
    writer = Writer(terms.first, taken=names)
    found = closed_form(Setting(writer, families), Problem(recurrence.operator, recurrence.right, terms, terms.regular))
    form = absorb_constants(found.form, max(terms.first, 0))
    formula = write(writer, form)
    certificate = Certificate(terms, form, found.start, formula)
    valid_from = certificate._establish()
    if valid_from is None:
        return Result(status="unsolved", reason="a formula was found but did not pass its check; undecided")
    family = _family(form, all(p.degree() < 1 for p in recurrence.operator.polys))
    return Result(
        status="solved", family=family, valid_from=valid_from, certificate=certificate, _expr=formula, _symbols=symbols
    )


def _family(form: ClosedForm, constant_coefficients: bool) -> str:
    atoms = list(form.atoms())
    if named := [atom for atom in atoms if isinstance(atom, Named)]:
        return named[0].proof.family
    if any(isinstance(atom, Summation) for atom in atoms):
        return "dalembertian"
    several = len(form.pieces) > 1 or any(piece.term.field != form.field for piece in form.pieces)
    return "constant" if constant_coefficients and several else "hypergeometric"
