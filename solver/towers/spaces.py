"""The rational, hypergeometric and d'Alembertian solutions of an equation that is given by formulas, as formulas.

Coefficients run from a(n) up, and neither the first nor the last is zero. The formulas hold from some index on.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from solver.algebra import QQ, Element, Extension, Poly, towers
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.constants import generator_expr, ground, root_exprs
from solver.formulas.expr import Expr
from solver.formulas.lift import Scope
from solver.formulas.write import write_interlacing
from solver.formulas.writer import INDEX, Writer
from solver.towers.embedding import at, folded, moved
from solver.towers.hypergeometric import hypergeometric_space, splitting_polynomial
from solver.towers.lifting import Lifter, in_tower
from solver.towers.monomials import product_formula
from solver.towers.orbits import degrees_of_preimage, preimage
from solver.towers.rational import reduced, solve
from solver.towers.sections import Linear, uncoupled
from solver.towers.sums import indefinite, simplified
from solver.towers.tower import Coefficients, trimmed
from solver.towers.writing import write

FIELD_DEGREE = 8  # of the constants that are brought in for hypergeometric solutions


@dataclass(frozen=True)
class Found:
    """``remaining`` is a left factor without hypergeometric solutions, unless ``doubt`` says why it may have some."""

    basis: Sequence[Expr]
    particular: Expr | None = None
    remaining: Sequence[Expr] = ()
    doubt: str | None = None


def _rows(lifter: Lifter, coefficients: Sequence[Expr]) -> list[Sequence[Element]]:
    return list(zip(*map(lifter.parts, coefficients), strict=True))


def rational_space(
    scope: Scope, coefficients: Sequence[Expr], rights: Sequence[Expr]
) -> list[tuple[Expr, list[Element]]]:
    """The solutions in the tower of the coefficients and the right sides, with their multipliers, in echelon form."""

    def work(lifter: Lifter) -> list[tuple[Expr, list[Element]]]:
        tower, ring, period = lifter.tower, lifter.ring, lifter.period
        rows, forced = _rows(lifter, coefficients), [lifter.parts(f) for f in rights]

        def forcing(form: Linear) -> list[Element]:
            terms = [(w, *divmod(t, period)) for t, w in form.forcing.items()]
            return [sum((w * tower.shift(f[j], k) for w, k, j in terms), ring.zero) for f in forced]

        equation, parts = uncoupled(tower, rows)
        space = reduced(tower, solve(tower, tower.top, equation.weights, forcing(equation)))
        return [
            (lifter.write([tower.apply(p.weights, z) + ring.combination(c, forcing(p)) for p in parts]), c)
            for z, c in space
        ]

    return in_tower(scope, work)


def rational_particular(scope: Scope, coefficients: Sequence[Expr], right: Expr) -> Expr | None:
    return next((y for y, (weight,) in rational_space(scope, coefficients, [right]) if weight), None)


def hypergeometric(scope: Scope, coefficients: Sequence[Expr], right: Expr) -> Found:
    """The hypergeometric solutions, and a particular one in the tower."""

    def work(lifter: Lifter) -> Found | _Sections:
        rows = _rows(lifter, coefficients)
        if len(rows) > 1:
            return _sections(lifter, rows)
        ratios, doubt = _ratios(lifter, rows[0])
        return Found([_solution(lifter, ratio) for ratio in ratios], doubt=doubt)

    found = in_tower(scope, work)
    if isinstance(found, _Sections):
        found = found.solved(scope, coefficients, ex.ZERO, hypergeometric)
    return found if right == ex.ZERO else replace(found, particular=rational_particular(scope, coefficients, right))


def _ratios(lifter: Lifter, operator: Coefficients) -> tuple[list[Element], str | None]:
    """The ratios of a basis of the hypergeometric solutions. Constants that could bring more are asked of the scope."""
    tower = lifter.tower
    found, primes = hypergeometric_space(tower, tower.top, operator, solve)
    doubt = None
    for prime in {str(p): p for p in primes}.values():
        if (p := splitting_polynomial(tower, prime)) is not None:
            doubt = "further solutions may need algebraic constants that are beyond the limits"
            with suppress(LimitError):
                _ask_for_root(lifter.scope, p)
    spaces = [(u, reduced(tower, [(v, []) for v in vs])[::-1]) for u, vs in found]
    return [u * tower.shift(v) / v for u, space in spaces for v, _ in space], doubt


def _ask_for_root(scope: Scope, p: Poly) -> None:
    """Raises NewConstantError for a root of an irreducible polynomial, if it has a name and the field stays small."""
    field = scope.field
    degree, named = towers.degree(field, ground(field)), [e for e in scope.meanings if e.head == "CRootOf"]
    if degree * p.degree() > FIELD_DEGREE:
        return
    for index in range(
        degree if len(named) == 1 and degree == 3 else 0
    ):  # a cubic's other roots may be what is missing
        scope.constant(ex.call("CRootOf", named[0].args[0], ex.number(index)))
    if named:  # a radical of such a root is no constant that can be read
        scope.constant(root_exprs(Extension(field, p if p.degree() > 2 or p[1] else p(field.x + 1)))[0])
    else:
        scope.constant(generator_expr(towers.steps(towers.adjoin(field, p)[0], field)[0]))


def _solution(lifter: Lifter, ratio: Element) -> Expr:
    degrees = degrees_of_preimage(lifter.tower, ratio, lifter.tower.top)
    if degrees is None:
        return product_formula(lifter.zeros, ratio)
    return write(lifter.embedding, preimage(lifter.tower, ratio, degrees))


@dataclass(frozen=True)
class _Chain:
    """L = rest (σ - r_k)...(σ - r_1). ``links`` solve these factors, and a head solves L less so many of them."""

    links: Sequence[Expr]
    heads: Sequence[tuple[int, Expr]]
    rest: Sequence[Expr]
    doubt: str | None


def _chain(lifter: Lifter, operator: Coefficients, forced: bool) -> _Chain:
    tower, links, heads = lifter.tower, list[Element](), list[tuple[int, Expr]]()
    while (found := _ratios(lifter, operator))[0]:
        ratios = found[0]
        heads += [(len(links), _solution(lifter, ratio)) for ratio in ratios]
        if not forced and len(ratios) == len(operator) - 1:
            operator = operator[-1:]
            break
        while ratios:
            first, *others = ratios
            operator = tower.quotient(operator, first)
            links.append(first)
            ratios = [r * tower.shift(r - first) / (r - first) for r in others]
    rest = [write(lifter.embedding, a) for a in operator]
    return _Chain([_solution(lifter, ratio) for ratio in links], heads, rest, found[1] if len(rest) > 1 else None)


def dalembertian(scope: Scope, coefficients: Sequence[Expr], right: Expr) -> Found:
    """The nested sums of hypergeometric terms that solve the equation, by reduction of order."""
    forced = right != ex.ZERO
    particular = rational_particular(scope, coefficients, right) if forced else None
    right = right if particular is None else ex.ZERO

    def work(lifter: Lifter) -> _Chain | _Sections:
        rows = _rows(lifter, coefficients)
        if len(rows) == 1:
            return _chain(lifter, rows[0], right != ex.ZERO)
        if len(coefficients) != 2 or not all(row[0] for row in rows):
            return _sections(lifter, rows)
        ratios = [-low / high for low, high in rows]
        for ratio in ratios:
            lifter.zeros.nonzero(ratio)
        body = lifter.write(ratios)
        first = max(lifter.zeros.earliest(body), lifter.zeros.earliest(ex.power(body, -1)))
        h = simplified(scope, folded("Product", body, first, ex.add(INDEX, ex.MINUS_ONE)))
        return _Chain([h], [(0, h)], coefficients[1:], None)

    chain = in_tower(scope, work)
    if isinstance(chain, _Sections):
        found = chain.solved(scope, coefficients, right, dalembertian)
        return replace(found, particular=particular or found.particular)

    def raised(z: Expr, count: int) -> Expr:
        for h in chain.links[:count][::-1]:
            z = simplified(scope, ex.mul(h, indefinite(scope, ex.div(z, moved(h, 1)))))
        return z

    if right != ex.ZERO and chain.links:
        image = rational_particular(scope, chain.rest, right)
        particular = None if image is None else raised(image, len(chain.links))
    basis = [raised(h, count) for count, h in chain.heads]
    return Found(basis, particular, chain.rest if len(chain.rest) > 1 else (), chain.doubt)


_Formulas = tuple[Sequence[Expr], dict[int, Expr]]  # a `Linear`, as formulas in x


@dataclass(frozen=True)
class _Sections:
    equation: _Formulas
    parts: Sequence[_Formulas]

    def solved(
        self, scope: Scope, given: Sequence[Expr], right: Expr, method: Callable[[Scope, Sequence[Expr], Expr], Found]
    ) -> Found:
        period = len(self.parts)

        def forcing(form: _Formulas) -> Expr:
            writer = Writer()
            return ex.add(*(ex.mul(w, at(right, writer.linear(period, t))) for t, w in form[1].items()))

        def interlaced(z: Expr, forced: bool) -> Expr:
            branches = []
            for j, part in enumerate(self.parts):
                terms = (ex.mul(w, moved(z, i)) for i, w in enumerate(part[0]))
                index = ex.add(ex.mul(ex.number(QQ(1) / period), INDEX), ex.number(QQ(-j) / period))
                branches.append(at(ex.add(*terms, forcing(part) if forced else ex.ZERO), index))
            return simplified(scope, write_interlacing(Writer(), branches), given)

        driving = forcing(self.equation)
        found = method(scope, self.equation[0], driving)
        z = ex.ZERO if driving == ex.ZERO else found.particular
        particular = None if z is None or right == ex.ZERO else interlaced(z, True)
        return replace(found, basis=[interlaced(z, False) for z in found.basis], particular=particular)


def _sections(lifter: Lifter, rows: Sequence[Coefficients]) -> _Sections:
    tower, index = lifter.tower, ex.mul(ex.number(lifter.period), INDEX)
    (weights, forcing), parts = uncoupled(tower, rows)
    skipped, weights = trimmed(weights)  # the equation is moved back, so that it starts at z again
    moved_back = {t - skipped * lifter.period: tower.shift(w, -skipped) for t, w in forcing.items()}
    equation = Linear([tower.shift(w, -skipped) for w in weights], moved_back)

    def written(form: Linear) -> _Formulas:
        formulas = [at(write(lifter.embedding, w), index) for w in (*form.weights, *form.forcing.values())]
        return formulas[: len(form.weights)], dict(zip(form.forcing, formulas[len(form.weights) :], strict=True))

    return _Sections(written(equation), [written(part) for part in parts])
