"""The class solvers: all rational, hypergeometric, d'Alembertian or Liouvillian solutions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from solver.api.types.solutions import Solutions
from solver.errors import InputError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm
from solver.formulas.describe import describe_assumption, describe_equation, describe_unsolved
from solver.formulas.expr import Expr
from solver.formulas.formats.export import in_sympy
from solver.formulas.term import Term
from solver.formulas.writer import INDEX
from solver.proofs.induction import has_tower_sum, is_nested
from solver.recurrences.equation import Equation
from solver.recurrences.problem import Setting
from solver.recurrences.reading.values import read_index, read_summand
from solver.recurrences.recurrence import Recurrence
from solver.search.factors import DALEMBERTIAN, EVERYTHING, LIOUVILLIAN, Finder
from solver.search.general import solution_space
from solver.search.spaces.answers import answer, conjugates, of_kind, solutions, writer_for
from solver.search.spaces.parametric import parametric_solutions
from solver.search.spaces.term_sums import is_symbolic_binomial, term_sum
from solver.solutions.classical.rational import rational_space
from solver.solutions.classical.variation import hypergeometric_part
from solver.solutions.rivals import choice

Method = TypeVar("Method")


def chosen(known: Mapping[str, Method], name: str | None) -> Method:
    """The method of that name; the first is the default."""
    if name is not None and (not isinstance(name, str) or name not in known):
        raise InputError(f"the method must be one of {', '.join(known)}; not {name!r}")
    return known[name or next(iter(known))]


def rational_solutions(op: Any, *, multipliers: Iterable[Any] = (), method: str | None = None) -> Solutions:
    """All rational solutions. ``multipliers`` is as in `polynomial_solutions`.

    If the equation holds sums or products such as harmonic(n), a solution may be rational in those too.

    >>> print(rational_solutions("(n+2)*a(n+1) = n*a(n)"))
    C0/(n*(n + 1))
    """
    bound = chosen(choice.RATIONAL, method)
    found = parametric_solutions(
        op, multipliers, lambda recurrence, rights: rational_space(recurrence.operator, rights, bound), towers=True
    )
    return of_kind("rational solution", found)


def hypergeometric_solutions(op: Any, *, method: str | None = None) -> Solutions:
    """All hypergeometric solutions, over any algebraic extension, and a particular one that is a sum of such terms.

    >>> print(hypergeometric_solutions("(n-1)*a(n+2) - (n^2+3*n-2)*a(n+1) + 2*n*(n+1)*a(n) = 0"))
    C0*2**n + C1*factorial(n)
    """
    algorithm = chosen(choice.HYPERGEOMETRIC, method)

    def work(recurrence: Recurrence) -> Solutions:
        operator, writer = recurrence.operator, writer_for(recurrence)
        terms = algorithm(operator) if operator.order else []
        part, rest = hypergeometric_part(operator, recurrence.right)
        written = [e for term in terms for e in conjugates(writer, term, recurrence)]
        return solutions(
            recurrence, [ClosedForm.of(term.field, [term]) for term in terms], None if rest else part, written
        )

    def in_tower(equation: Equation) -> Solutions:
        from solver.search.spaces.in_towers import hypergeometric

        return hypergeometric(equation)

    return of_kind("hypergeometric solution", answer(op, with_towers(work), in_tower))


def dalembertian_solutions(op: Any) -> Solutions:
    """All solutions that are nested sums of hypergeometric terms.

    >>> print(dalembertian_solutions("(n+2)*a(n+2) - (2*n+3)*a(n+1) + (n+1)*a(n) = 0"))
    C0 + C1*harmonic(n)
    """
    found = answer(op, with_towers(by_factors(DALEMBERTIAN)), dalembertian_in_tower)
    return of_kind("d'Alembertian solution", found, decides=False)


def dalembertian_in_tower(equation: Equation) -> Solutions:
    from solver.search.spaces.in_towers import dalembertian

    return dalembertian(equation)


def with_towers(work: Callable[[Recurrence], Solutions]) -> Callable[[Recurrence], Solutions]:
    """The solver that also closes nested sums, and looks in the right side's tower for a particular solution."""

    def refining(recurrence: Recurrence) -> Solutions:
        found = work(recurrence)
        particular, right = found._particular, recurrence.right
        forced = any(right.atoms()) and (particular is None or has_tower_sum(particular, right))
        if not forced and not any(map(is_nested, [*found._basis, particular or ex.ZERO])):
            return found
        from solver.search.spaces.in_towers import refined

        return refined(recurrence.equation, found, forced)

    return refining


def liouvillian_solutions(op: Any) -> Solutions:
    """All solutions that are built from hypergeometric terms by nested sums and interlacing.

    >>> print(liouvillian_solutions("a(n+2) = (n+2)*a(n)").basis[0])
    Piecewise((2**(n/2)*factorial(n/2), Eq(Mod(n, 2), 0)), (0, True))
    """
    return of_kind("Liouvillian solution", answer(op, by_factors(LIOUVILLIAN)), decides=False)


def by_factors(finders: Sequence[Finder], families: Any = None) -> Callable[[Recurrence], Solutions]:
    """The solver that reduces the order by factors of these kinds."""

    def work(recurrence: Recurrence) -> Solutions:
        setting = Setting(writer_for(recurrence), families)
        space = solution_space(setting, recurrence.operator, [recurrence.right], finders)
        reason = None
        if space.remaining is not None:
            kinds = "hypergeometric" if finders is DALEMBERTIAN else "hypergeometric or Liouvillian"
            proved = f"the operator {describe_equation(space.remaining)} has no {kinds} solution"
            proved += describe_assumption(space.remaining)
            reason = describe_unsolved(space.remaining) if finders is EVERYTHING else proved
        return solutions(recurrence, space.basis, space.particulars[0], remaining=space.remaining, reason=reason)

    return work


def gosper(term: Any, variable: Any = None, *, method: str | None = None) -> Solutions:
    """The indefinite sum of a hypergeometric term, or of a sum of such terms: the solutions of a(n+1) - a(n) = term.

    ``particular`` is the sum in closed form, in ``solver.n``, or None if there is no such form.
    The term is text or a SymPy expression in ``variable``: by default its only symbol, or else n or k.

    >>> gosper("n*n!").particular
    factorial(n)
    >>> gosper("1/k").particular is None
    True
    """
    return _indefinite(read_summand(term, variable), chosen(choice.SUMMATION, method))


def _indefinite(equation: Equation, algorithm: Callable[[Term], Term | None]) -> Solutions:
    def work(recurrence: Recurrence) -> Solutions:
        field, pieces = recurrence.field, recurrence.right.pieces
        if any(piece.atom is not None for piece in pieces):
            return term_sum(recurrence, algorithm)
        if any(map(is_symbolic_binomial, ex.walk(equation.right))):
            with suppress(InputError, UnsolvedError):
                if (found := term_sum(recurrence, algorithm)).complete:
                    return found
        sums = [algorithm(piece.term) for piece in pieces]
        closed = ClosedForm.of(field, [g for g in sums if g is not None])
        found = solutions(recurrence, [ClosedForm.of(field, [Term.constant(field)])], None if None in sums else closed)
        return found if pieces else replace(found, _particular=ex.ZERO)

    def undefined(_: Equation) -> Solutions:
        raise InputError("the term must have a value at every large index")

    return of_kind("sum in hypergeometric terms", answer(equation, work, undefined))


def _definite(equation: Equation, lower: int) -> Expr | None:
    """The sum from the lower limit on by Gosper's algorithm, if it has one that holds from there."""
    with suppress(InputError, UnsolvedError):
        found = _indefinite(equation, chosen(choice.SUMMATION, None))
        if found._particular is not None and found.valid_from <= lower:
            ends = (ex.add(INDEX, ex.ONE), ex.number(lower))
            return ex.sub(*(ex.substitute(found._particular, {INDEX: end}) for end in ends))
    return None


def telescope(term: Any, variable: Any = None, *, lower: int = 1) -> Any:
    """The sum of the term for k = lower..n, as a SymPy expression in ``solver.n``.

    The term is rational in nested sums and products, and the sum is sought among the rational functions of those.
    None means that there is none; a warning says if that assumes constants such as pi and E to be independent.
    ``variable`` is as in `gosper`.

    >>> telescope("harmonic(k)")
    -n + (n + 1)*harmonic(n)
    >>> telescope("1/k") is None
    True
    """
    from solver.search.spaces.telescoping import closed_sum

    equation, first = read_summand(term, variable), read_index(lower, "the lower limit")
    try:
        found = closed_sum(equation, first)
    except InputError:  # a term that ends in zeros lies in no tower
        if (found := _definite(equation, first)) is None:
            raise
    return None if found is None else in_sympy(found, equation.symbols)
