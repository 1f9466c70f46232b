"""Families that state only a hypergeometric function and the direction in which its parameters move."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from operator import mul
from typing import Any

from solver.algebra import QQ, Element, Field, Rational
from solver.algebra.fraction import RationalFunctions
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import Scope
from solver.formulas.parsing.parser import parse
from solver.lazy import cached_property
from solver.records import record
from solver.table.families.contiguity import Contiguity
from solver.table.families.series import HypergeometricFunction

X = ex.symbol("x")
COUPLING = ex.call("Coupling", X)  # stands for `Contiguity.coupling` in a Casoratian

Conditions = tuple[tuple[str, Expr], ...]
_parsed = cache(parse)  # the few formulas of `series`, which all directions of a function share


@record(frozen=True)
class Direction:
    """The function with p + slope x for each parameter p. The slopes are those of `shifts`."""

    function: HypergeometricFunction
    slopes: tuple[int, ...]

    @cached_property
    def shifts(self) -> tuple[Expr, ...]:
        return tuple(ex.symbol(name) for name in (*self.function.upper, *self.function.lower) if name.isalpha())

    @cached_property
    def _sides(self) -> tuple[list[Expr], list[Expr]]:
        return [_parsed(a) for a in self.function.upper], [_parsed(b) for b in self.function.lower]

    @cached_property
    def series(self) -> Expr:
        """The function, with its moving parameters."""
        sides = (ex.call("Tuple", *map(self.moving, side)) for side in self._sides)
        return ex.call("hyper", *sides, _parsed(self.function.argument))

    def slope(self, e: Expr) -> int:
        """How fast a linear function of the parameters moves."""
        return int(sum(map(mul, _gradient(e, self.shifts), self.slopes), QQ.zero).p)

    @cached_property
    def side_slopes(self) -> list[list[int]]:
        return [[self.slope(e) for e in side] for side in self._sides]

    def unordered(self, values: Sequence[Any]) -> tuple[tuple[bool, int, str], ...]:
        """A key for values of the shifts that is the same whichever way the upper, or the lower, ones are ordered."""
        places = enumerate(zip(self.slopes, values, strict=True))
        return tuple(sorted((i < len(self.function.upper), slope, str(value)) for i, (slope, value) in places))

    def moving(self, e: Expr) -> Expr:
        return ex.substitute(e, self._moves)

    @cached_property
    def _moves(self) -> dict[Expr, Expr]:
        return {p: ex.add(p, ex.mul(ex.number(s), X)) for p, s in zip(self.shifts, self.slopes, strict=True) if s}

    def contiguity(self, field: Field | RationalFunctions, x: Element, scope: Scope) -> Contiguity:
        upper, lower = (
            [(s, scope.constant(e)) for s, e in zip(slopes, side, strict=True)]
            for slopes, side in zip(self.side_slopes, self._sides, strict=True)
        )
        return Contiguity(field, x, upper, lower, scope.meanings.get(ex.symbol("z"), QQ.one))

    @cached_property
    def singular_forms(self) -> list[tuple[Expr, int]]:
        """The arguments of the gamma factors that bring singular points, with their slopes."""
        upper, lower = self._sides
        forms = [*upper, *(ex.sub(b, a) for a in upper for b in lower), *map(_parsed, self.function.singular)]
        return [(form, slope) for form in forms if (slope := self.slope(form))]

    def val(self) -> tuple[tuple[Expr, int], ...]:
        """A form α + ε x has |ε| points, 1/ε apart."""
        return tuple(
            (ex.mul(ex.number(Rational(1, slope)), ex.sub(ex.number(j), form)), 1)
            for form, slope in self.singular_forms
            for j in range(abs(slope))
        )

    def _regular(self) -> Conditions:
        singular = ("z", "z - 1")[: len(self.function.upper)] if self.function.argument == "z" else ()
        return tuple(("nonzero", _parsed(e)) for e in singular)

    def pairs(self) -> Iterator[tuple[tuple[Expr, Expr], Expr, Conditions]]:
        """Two solutions, their Casoratian, and the conditions."""
        solutions = [(_parsed(factor), _parsed(series)) for factor, series in self.function.solutions]
        for i, j, difference, wronskian in self.function.pairs:
            first, second = (self.moving(ex.mul(*solutions[k])) for k in (i, j))
            casoratian = ex.mul(self.moving(ex.mul(solutions[i][0], solutions[j][0], _parsed(wronskian))), COUPLING)
            yield (first, second), casoratian, (("not_integer", _parsed(difference)), *self._regular())

    def finite(self) -> Iterator[tuple[Expr, Conditions]]:
        """Each solution as a series that ends, with the conditions under which it does so before any pole."""
        for factor, series in self.function.solutions:
            for extra, upper, lower, z in _transformed(_parsed(series)):
                poles = [(b, self.slope(b)) for b in lower]
                safe = [
                    ("not_integer", b) if slope < 0 else ("not_natural", ex.neg(b)) for b, slope in poles if slope <= 0
                ]
                for i, end in enumerate(upper):
                    if self.slope(end) < 0:
                        listed = ex.call("Tuple", end, *upper[:i], *upper[i + 1 :])
                        solution = ex.mul(_parsed(factor), extra, ex.call("hyper", listed, ex.call("Tuple", *lower), z))
                        yield self.moving(solution), (("integer", end), *safe, *self._regular())


@cache
def _gradient(e: Expr, shifts: tuple[Expr, ...]) -> list[Rational]:
    points = ({p: QQ(int(p == moved)) for p in shifts} for moved in (None, *shifts))
    still, *values = (QQ(Scope(QQ, meanings).constant(e)) for meanings in points)
    return [value - still for value in values]


@cache
def _transformed(series: Expr) -> list[tuple[Expr, Sequence[Expr], Sequence[Expr], Expr]]:
    """A series, and its transformations by Euler, Pfaff or Kummer, up to constant factors."""
    upper, lower, z = series.args[0].args, series.args[1].args, series.args[2]
    found: list[tuple[Expr, Sequence[Expr], Sequence[Expr], Expr]] = [(ex.ONE, upper, lower, z)]
    if (len(upper), len(lower)) == (1, 1):
        found.append((ex.ONE, [ex.sub(lower[0], upper[0])], lower, ex.neg(z)))
    if (len(upper), len(lower)) == (2, 1):
        (a, b), c, rest = upper, lower[0], ex.sub(ex.ONE, z)
        found.append((ex.power(rest, ex.sub(c, ex.add(a, b))), [ex.sub(c, a), ex.sub(c, b)], lower, z))
        for kept, other in ((a, b), (b, a)):
            found.append((ex.power(rest, ex.neg(kept)), [kept, ex.sub(c, other)], lower, ex.neg(ex.div(z, rest))))
    return found
