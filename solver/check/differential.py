"""Laurent series in t over the constants, and a ring of functions of t with the derivation θ = t d/dt.

Its elements are quotients of polynomials in t, constants and generators. Each generator has a series, and perhaps a
relation with those before it. Denominators are shown not to be zero by their series. So a quotient whose numerator
reduces to 0 has the series 0, whatever other relations there are.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, reduce
from math import inf, prod
from operator import mul

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from .constants import ConstantField
from .field import ONE, ZERO, Subtracting, Value, places, power
from .refusal import DEGREE, TERMS, FullFieldError, RejectedError, bounded, require

Expand = Callable[["Quotient"], "Series"]
_COMPARED = 48  # terms that may tell a polynomial from zero, before it is left undecided


class Series:
    """``rule(n)`` is the coefficient of tⁿ from ``low`` to ``high``, computed when first asked for. Others are 0."""

    def __init__(self, field: ConstantField, low: int, rule: Callable[[int], Value], high: float = inf) -> None:
        self.field, self.low, self.rule, self.high = field, low, rule, high
        self._terms: list[Value] = []

    @staticmethod
    def finite(field: ConstantField, terms: Mapping[int, Value]) -> Series:
        return Series(field, min(terms, default=0), lambda n: terms.get(n, ZERO), max(terms, default=-1))

    def __getitem__(self, n: int) -> Value:
        if not self.low <= n <= self.high:
            return ZERO
        while (count := len(self._terms)) <= n - self.low:
            self.field.spend(3)
            self._terms.append(self.field.weigh(self.rule(self.low + bounded(count, TERMS, "the length of a series"))))
        return self._terms[n - self.low]

    def times(self, other: Series, n: int) -> Value:
        """The coefficient of tⁿ in the product."""
        i, j = int(max(self.low, n - other.high)), int(min(self.high, n - other.low))
        if i > j:
            return ZERO
        bits = sum(c.height_bits() for c in (self[j], other[n - i]) if type(c) is fmpq)
        self.field.spend((j - i) * (256 + bits) // 512)
        mine = self._terms[i - self.low : j - self.low + 1]
        return sum(map(mul, mine, reversed(other._terms[n - j - other.low : n - i - other.low + 1])), ZERO)

    def __add__(self, other: Series) -> Series:
        return Series(self.field, min(self.low, other.low), lambda n: self[n] + other[n], max(self.high, other.high))

    def __mul__(self, other: Series) -> Series:
        return Series(self.field, self.low + other.low, lambda n: self.times(other, n), self.high + other.high)

    def __truediv__(self, other: Series) -> Series:
        v, c = other.lead()
        rest, inverse = other.from_power(v + 1), self.field.divisor(c)
        result: Series = Series(self.field, self.low - v, lambda n: (self[n + v] - rest.times(result, n + v)) * inverse)
        return result

    def from_power(self, low: int) -> Series:
        return Series(self.field, max(low, self.low), self.__getitem__, self.high)

    def weighted(self, weight: Callable[[int], Value]) -> Series:
        return Series(self.field, self.low, lambda n: self[n] * weight(n), self.high)

    def valuation(self, count: int = DEGREE) -> int | None:
        """The place of the first term that is not seen to be zero, among so many."""
        places = range(self.low, self.low + bounded(count, TERMS, "the length of a series"))
        return next((n for n in places if not self.field.is_zero(self[n])), None)

    def lead(self) -> tuple[int, Value]:
        """The valuation, and the coefficient there: a constant that is shown not to be zero."""
        if (v := self.valuation()) is None or self.field.moves(self[v]):
            raise RejectedError("a series that must not be zero has no first term, or none that is known")
        self.field.divisor(self[v])
        return v, self[v]

    def log(self) -> Series:
        """That of the series over its first term: θy = θu/u."""
        return (self.weighted(fmpq) / self).from_power(1).weighted(lambda n: fmpq(1, n))

    def exp(self) -> Series:
        """That of the positive powers: θy = y θu."""
        slope = self.from_power(1).weighted(fmpq)
        result: Series = Series(self.field, 0, lambda n: slope.times(result, n) * fmpq(1, n) if n else ONE)
        return result

    def at(self, u: Series, k: int = 0) -> Series:
        """The sum of self[k + j] uʲ over j >= 0, at the positive powers of u. By Horner's rule."""
        rest = cache(lambda: self.at(u, k + 1))
        return Series(self.field, 0, lambda n: u.from_power(1).times(rest(), n) if n else self[k])


def solution(equation: Callable[[Series], Series], start: Series) -> Series:
    """The one zero of the equation that begins as ``start``, whose last term z t^end stands for all later ones.

    By Hensel's lemma there is just one if the equation at the start is t^w (c z + d + t H), where c is not zero and
    H is a power series in t over the polynomials in z. Each step of the secant method then doubles the terms of z.
    """
    field, low, end, value = start.field, start.low, int(start.high), equation(start)
    line = None if (w := value.valuation()) is None else field.affine(value[w])
    field.divisor(require(line and line[1][0], "the first terms fix no solution of an equation"))
    steps: list[Series] = []

    def rule(n: int) -> Value:
        if n < end:
            return start[n]
        if n == end + 2 ** len(steps) - 1:
            found = {m: root[m] for m in range(low, n)}
            here, there = (equation(Series.finite(field, found | {n: c})) for c in (ZERO, ONE))
            steps.append(here / (here + there.weighted(lambda _: -ONE)))
        return steps[-1][n - end - 2 ** (len(steps) - 1) + 1]

    root = Series(field, low, rule)
    return root


class Quotient(Subtracting):
    """It mixes with constants in arithmetic."""

    def __init__(self, ring: DifferentialRing, num: fmpq_mpoly, den: fmpq_mpoly) -> None:
        self.ring, self.num, self.den = ring, num, den

    def __add__(self, other: Quotient | Value) -> Quotient:
        times, (p, q) = self.ring.field.times, self.ring.field.cancelled(self.den, (other := self.ring(other)).den)
        return self.ring.quotient(times(self.num, q) + times(other.num, p), times(p, other.den))

    def __mul__(self, other: Quotient | Value) -> Quotient:
        times, other = self.ring.field.times, self.ring(other)
        return self.ring.quotient(times(self.num, other.num), times(self.den, other.den))

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, k: int) -> Quotient:
        if k >= 0:
            return self.ring(power(self, k))
        self.ring.series(self).lead()
        return self.ring.quotient(self.den, self.num) ** -k


class DifferentialRing:
    """The variables are the generators, the last one first, then t, and the constants. A *place* counts them.

    t has the name of the field's first index, so that polynomials pass between the two.
    """

    def __init__(self, field: ConstantField) -> None:
        self.field, self.room = field, 2 * field.room
        *constants, t = field.polynomials.names()[: field.room + 1]
        self.polynomials = fmpq_mpoly_ctx.get((*(f"y{i}" for i in range(self.room)), t, *constants), "lex")
        self.variables, self.one = self.polynomials.gens(), self.polynomials.constant(1)
        self.t = self(self.variables[self.room])
        self.relations: dict[int, fmpq_mpoly] = {}
        self._recipes: dict[int, Callable[[Expand], Series]] = {}
        self._slopes: dict[int, Callable[[], Quotient]] = {self.room: lambda: self.t}
        self._series: dict[int, Series] = {}
        self._waiting: list[Quotient] | None = None  # zeros that are met while an equation is read

    def __call__(self, c: Quotient | Value) -> Quotient:
        if type(c) is Quotient:
            return c
        if isinstance(c, fmpq_mpoly | fmpq | int):
            return Quotient(self, self.one * c, self.one)
        require(not self.field.moves(c), "a constant depends on an index")
        return Quotient(self, *(p.project_to_context(self.polynomials) for p in self.field.parts(c)))

    def _lead(self, p: fmpq_mpoly, place: int) -> fmpq_mpoly:
        return p // self.variables[place] ** p.degrees()[place]

    def quotient(self, num: fmpq_mpoly, den: fmpq_mpoly) -> Quotient:
        """Reduced by the relations, in lowest terms, and with the algebraic generators taken out of the denominator."""
        field = self.field
        field.spend(10 + len(num) + len(den))
        for place, relation in sorted(self.relations.items()):
            if den.degrees()[place] > 0:
                with suppress(RejectedError):  # it stays there if it divides zero, through a relation that is not known
                    cofactor = self(field.cofactor(den, place, self.relations))
                    if (norm := cofactor * den).num.degrees()[place] == 0:
                        return cofactor * num * norm**-1
            if (excess := num.degrees()[place] - relation.degrees()[place] + 1) > 0:
                scale = reduce(field.times, [self._lead(relation, place)] * excess)
                field.afford(num := field.times(num, scale), relation)
                field.spend(len(num) * len(relation) // 4)
                num, den = num % relation, field.times(den, scale)
        for relation in reversed(field.relations.values()):
            num %= relation.project_to_context(self.polynomials)
        common = num.gcd(den) * den.leading_coefficient()
        return Quotient(self, num / common, den / common)

    def _chain(self, p: fmpq_mpoly, without: int = -1) -> Quotient:
        """The sum of the partial derivatives of p, each times the slope of its variable."""
        used = [place for place in places(p) if place <= self.room and place != without]
        return sum((self._slopes[place]() * p.derivative(place) for place in used), self(0))

    def theta(self, f: Quotient) -> Quotient:
        return (self._chain(f.num) + f * self._chain(-f.den)) * Quotient(self, self.one, f.den)

    def series(self, f: Quotient, known: dict[int, Series] | None = None) -> Series:
        """``known`` has the series of some generators. The others follow from those."""
        known = self._series if known is None else known
        above = self._expanded(f.num, known)
        return above if f.den.is_one() else above / self._expanded(f.den, known)

    def _expanded(self, p: fmpq_mpoly, known: dict[int, Series]) -> Series:
        if (place := min(places(p), default=self.room)) >= self.room:
            terms = self.field.coefficients(p.project_to_context(self.field.polynomials), self.field.room)
            return Series.finite(self.field, {n: self.field.polynomial(c) for n, c in enumerate(terms) if c})
        if place not in known:
            known[place] = self._recipes[place](lambda f: self.series(f, known))
        upper, rest = divmod(p, self.variables[place])
        total = self._expanded(upper, known) * known[place]
        return total + self._expanded(rest, known) if rest else total

    def generator(self, recipe: Callable[[Expand], Series], slope: Callable[[], Quotient]) -> Quotient:
        """``recipe`` makes its series from those of other elements, and ``slope`` gives its derivative."""
        if (place := self.room - 1 - len(self._recipes)) < 0:
            raise FullFieldError(f"a function has more than {self.room} generators")
        self._recipes[place], self._slopes[place] = recipe, cache(slope)
        return self(self.variables[place])

    def impose(self, zero: Quotient) -> None:
        """Use that an element is zero. So is the factor that is left when the others are seen not to be.

        That becomes the relation of its last generator, and the former one is imposed in turn: Euclid's algorithm.
        """
        if self._waiting is not None:
            return self._waiting.append(zero)
        if (p := self.quotient(zero.num, self.one).num).is_zero():
            return None
        self.field.spend(20 * len(p) + bounded(p.total_degree(), DEGREE, "a degree") ** 2)
        factors = [(f, self.series(self(f))) for f, _ in p.factor()[1]]
        for count in range(1, _COMPARED):
            for factor in factors[:]:
                if len(factors) > 1 and factor[1].valuation(count) is not None and factor[1].lead():
                    factors.remove(factor)
        p = prod((f for f, _ in factors), start=self.one)
        require((place := min(places(p), default=self.room)) < self.room, "the relations of a function are not clear")
        if (lead := self.series(self(self._lead(p, place)))).valuation(_COMPARED) is not None and lead.lead():
            former, self.relations[place] = self.relations.get(place, 0), p
            self.impose(self(former))
        return None

    def root(self, equation: Callable[[Quotient], Quotient], known: Mapping[int, Value], end: int) -> Quotient:
        """A generator for the one solution with these terms below t^end. The equation is read for any later terms."""
        require(self._waiting is None, "an equation holds the solution of another")
        place, waiting = self.room - 1 - len(self._recipes), list[Quotient]()

        def slope() -> Quotient:
            require(place in self.relations, "an equation is not algebraic")
            return self._chain(-(p := self.relations[place]), place) * self(p.derivative(place)) ** -1

        older = {i: self._expanded(self.variables[i], self._series) for i in self._recipes}
        start = Series.finite(self.field, {**known, end: self.field.indices[0]})
        y, self._waiting = self.generator(lambda _: start, slope), waiting
        zero = equation(y)
        found = solution(lambda trial: self.series(zero, older | {place: trial}), start)
        self._series, self._waiting = older | {place: found}, None
        for relation in (*waiting, zero):
            self.impose(relation)
        return y
