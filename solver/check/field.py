"""Rational functions of the indices and of some constants, over ℚ.

Each constant is a generator. An algebraic one has a monic relation over those before it, by which numerators are
reduced; denominators are kept free of them. So a ratio that comes out as 0 is zero, whatever other relations the
constants have. That one is *not* zero is never assumed: `zeros` proves it.

A rational number is always FLINT's `fmpq`, and never a `Ratio`.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import compress, count
from math import gcd, inf, lcm, prod
from operator import add, mul
from typing import Any

from flint import acb, ctx, fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from .refusal import BITS, DEGREE, LEVELS, MONOMIALS, PRECISION, WORK, FalseError, FullFieldError, bounded, require
from .regions import Form

Value = Any  # an fmpq, a Ratio or a `ring.LinearCombination`; they mix in arithmetic, as int and float do
Ball = Callable[[], acb]
ZERO, ONE = fmpq(0), fmpq(1)
_RATIONAL = (fmpq, int, fmpz)
_UNITS = [tuple(int(i == level) for i in range(LEVELS)) for level in range(LEVELS)]


class Subtracting:
    """Negatives and differences, from the sums and products of a subclass."""

    __slots__ = ()

    def __neg__(self: Value) -> Value:
        return self * -1

    def __sub__(self: Value, other: Value) -> Value:
        return self + -other

    def __rsub__(self: Value, other: Value) -> Value:
        return -self + other


class Ratio(Subtracting):
    """An affine one with integer slopes, as most arguments are, has them in ``slopes``, and ``num`` only on demand."""

    __slots__ = ("_num", "constant", "den", "field", "slopes")

    def __init__(self, field: "RatioField", num: Any, den: fmpq_mpoly, constant: Any = ZERO, slopes: Form = ()) -> None:
        self.field, self._num, self.den, self.constant, self.slopes = field, num, den, constant, slopes

    @property
    def num(self) -> Any:
        if self._num is None:
            self._num = _line(self.field.room, self.slopes) + self.constant
        return self._num

    def __add__(self, other: Value) -> Value:
        if self.slopes and type(other) in _RATIONAL:
            return Ratio(self.field, None, self.den, self.constant + other, self.slopes)
        if type(other) is Ratio:
            if self.slopes and other.slopes:
                return self.field.linear(self.constant + other.constant, tuple(map(add, self.slopes, other.slopes)))
            if self.den is other.den or self.den == other.den:
                return self.field.ratio(self.num + other.num, self.den)
            times, common = self.field.times, self.den.gcd(other.den)
            p, q = self.den / common, other.den / common
            return self.field.ratio(times(self.num, q) + times(other.num, p), times(p, other.den), common)
        if type(other) in _RATIONAL:
            return Ratio(self.field, self.num + self.den * other, self.den) if other else self
        return NotImplemented

    def __mul__(self, other: Value) -> Value:
        field, one = self.field, self.field.one
        if type(other) is Ratio:
            a, d = (self.num, one) if other.den is one else field.cancelled(self.num, other.den)
            b, c = (other.num, one) if self.den is one else field.cancelled(other.num, self.den)
            num, den = field.times(a, b), d if c is one else field.times(c, d)
            return field.ratio(field.reduced(num), den) if field.relations else field.ratio(num, den, one)
        if type(other) in _RATIONAL:
            if other == 1:
                return self
            if self.slopes and gcd(*self.slopes) % (q := int(other.denominator)) == 0:
                p = int(other.numerator)
                return field.linear(self.constant * other, tuple([s * p // q for s in self.slopes]))
            return Ratio(field, self.num * other, self.den) if other else ZERO
        return NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        return type(other) is Ratio and self.num == other.num and self.den == other.den

    def __str__(self) -> str:
        """Equal ratios have the same text, which serves as their key."""
        return str(self.num) if self.den is self.field.one else f"({self.num})/({self.den})"


def places(value: Value) -> frozenset[int]:
    """Those of the variables that occur in a value or a polynomial. In a value, an index occurs with its power of q."""
    if type(value) is fmpq_mpoly:
        return frozenset(compress(count(), value.degrees() if value else ()))
    if type(value) is Ratio and value.slopes:
        return frozenset(compress(count(value.field.room), value.slopes))
    if type(value) is Ratio:
        field = value.field
        used = places(value.num) if value.den is field.one else places(value.num) | places(value.den)
        return used | {field.room + field.powers[p] for p in used if p in field.powers} if field.powers else used
    return frozenset() if type(value) is fmpq else value.places


def power(base: Value, exponent: int) -> Value:
    """For an exponent that is not negative."""
    if type(base) is fmpq:
        bounded((base.height_bits() - 1) * exponent, BITS, "the size of a power")
        return base ** (exponent if base.height_bits() > 1 else min(exponent, 2 + exponent % 2))
    if bounded(exponent, 10 * DEGREE, "an exponent") < 2:
        return base if exponent else ONE
    half = power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half


@cache
def _polynomials(room: int) -> tuple[fmpq_mpoly_ctx, tuple[fmpq_mpoly, ...], fmpq_mpoly]:
    polynomials = fmpq_mpoly_ctx.get(("v", room + LEVELS), "lex")
    return polynomials, polynomials.gens(), polynomials.constant(1)


_line = lru_cache(maxsize=256)(lambda room, slopes: sum(map(mul, _polynomials(room)[1][room:], slopes)))


class RatioField:
    """The variables are the generators, the last one first, and then the indices by level."""

    def __init__(self, room: int) -> None:
        self.room, self.work, self.allowed = room, 0, WORK
        self.polynomials, self.variables, self.one = _polynomials(room)
        self.indices = [Ratio(self, None, self.one, ZERO, slopes) for slopes in _UNITS]
        self._zeros: dict[str, list[Form]] = {}
        self.generators: dict[Hashable, Value] = {}
        self.relations: dict[int, fmpq_mpoly] = {}
        self.balls: dict[int, Ball] = {}  # a generator without one stands for every root of its relation
        self.parameters: set[int] = set()  # independent, and generic; their balls are one sample point
        self.numbers: set[int] = set()  # the generators that depend on no parameter
        self.powers: dict[int, int] = {}  # the generators that are qᵛ, each with the level of v; see `qfield`

    def spend(self, steps: int) -> None:
        self.work += steps
        if self.work > self.allowed:
            bounded(self.work, self.allowed, "the number of steps of the check")

    def weigh(self, value: Value) -> Value:
        """Count a number that was made."""
        if type(value) is fmpq and (bits := value.height_bits()) > 512:
            self.spend(bounded(bits, BITS, "the size of a number") // 128 + (bits // 2048) ** 2)
        return value

    def afford(self, p: fmpq_mpoly, q: fmpq_mpoly) -> None:
        """Count a product before it is made. The coefficients in the middle stand for all."""
        i, j = len(p), len(q)
        bits = p.coefficient(i // 2).height_bits() + q.coefficient(j // 2).height_bits() if i and j else 0
        self.spend(5 + (i * j + 4 * (i + j)) * (64 + bits) // 8192)
        if (degree := p.total_degree() + q.total_degree()) > 64 or i * j + bits > 4096:
            bounded(max(i + j, 64) * bits // 64, BITS, "the size of a polynomial")
            bounded(degree, DEGREE, "a degree")
            bounded(i * j, 100 * MONOMIALS, "the length of a product")

    def times(self, p: fmpq_mpoly, q: fmpq_mpoly) -> fmpq_mpoly:
        if p is self.one or q is self.one:
            return q if p is self.one else p
        self.afford(p, q)
        return p * q

    def cancelled(self, p: fmpq_mpoly, q: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        return (p, q) if (common := p.gcd(q)).is_one() else (p / common, q / common)

    def reduced(self, p: fmpq_mpoly) -> fmpq_mpoly:
        for relation in reversed(self.relations.values()):
            p %= relation
        return p

    def ratio(self, num: fmpq_mpoly, den: fmpq_mpoly, shared: fmpq_mpoly | None = None) -> Value:
        """In lowest terms, from a reduced numerator and a denominator without algebraic generators.

        ``shared`` is a multiple of their common factor, if a small one is known; `one` only for a monic denominator.
        """
        if num.is_zero():
            return ZERO
        if den is not self.one:
            self.spend(20 + 5 * (len(num) + len(den)))
            if shared is not self.one:
                if not (common := num.gcd(den if shared is None else shared)).is_one():
                    num, den = num / common, den / common
                if (lead := den.coefficient(0)) != 1:
                    num, den = num / lead, den / lead
            if not den.is_one():
                return Ratio(self, num, den)
        return Ratio(self, num, self.one) if len(num) > 1 or num.total_degree() else num.coefficient(0)

    def evaluated(self, p: fmpq_mpoly, values: Sequence[Value]) -> Value | None:
        """A polynomial of another ring in one call, if the values are small and at most binomials of degree 1."""
        if Ratio not in map(type, values):
            return p(*values) if max(map(fmpq.height_bits, values), default=0) <= 64 else None
        parts, size = [*map(self.parts, values)], len(p)
        for (image, den), degree in zip(parts, p.degrees(), strict=True):
            is_small = len(image) <= 2 and image.total_degree() <= 1 and sum(map(fmpq.height_bits, image.coeffs())) < 64
            if not is_small or den is not self.one:
                return None
            size *= int(degree + 1) if len(image) > 1 else 1
        self.spend(size // 4)
        return self.polynomial(p.compose(*next(zip(*parts, strict=True)), ctx=self.polynomials))

    def linear(self, constant: fmpq, slopes: Form) -> Value:
        return Ratio(self, None, self.one, constant, slopes) if any(slopes) else constant

    def polynomial(self, p: fmpq_mpoly) -> Value:
        return self.ratio(self.reduced(p), self.one)

    def parts(self, value: Value) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        return (self.one * value, self.one) if type(value) is fmpq else (value.num, value.den)

    def monomials(self, value: Value) -> list[tuple[Value, fmpq]]:
        """Those of a numerator, each over the denominator, with their coefficients."""
        num, den = self.parts(value)
        return [(self.ratio(self.polynomials.from_dict({m: 1}), den), c) for m, c in num.terms()]

    def coefficients(self, p: fmpq_mpoly, place: int) -> list[fmpq_mpoly]:
        """Those of the powers of one variable, from the lowest."""
        found = []
        while not p.is_zero():
            p, rest = divmod(p, self.variables[place])
            self.work += 1 + len(p)
            found.append(rest)
        return found

    def inverse(self, value: Value) -> Value:
        """A ratio whose product with this one is 1. The caller must show that its denominator is not zero."""
        if type(value) is fmpq:
            if not value:
                raise FalseError("a formula divides by zero")
            return 1 / value
        num, den = value.den, value.num
        if not self.relations and not den.is_constant():
            return Ratio(self, num / (lead := den.leading_coefficient()), den / lead)
        for place in reversed(self.relations):
            if den.degrees()[place] > 0:
                cofactor = self.cofactor(den, place, self.relations)
                num, den = self.reduced(self.times(num, cofactor)), self.reduced(self.times(den, cofactor))
        require(not den.is_zero() and places(den).isdisjoint(self.relations), "a divisor may be zero")
        return self.ratio(num, den)

    def cofactor(self, p: fmpq_mpoly, place: int, relations: Mapping[int, fmpq_mpoly]) -> fmpq_mpoly:
        """Euclid's algorithm for a multiplier that frees p of an algebraic generator. Its result is not trusted."""
        x, lower = p.context().gen(place), [r for other, r in relations.items() if other > place]
        a, u, b, v = relations[place], p * 0, p, p**0
        while (degree := b.degrees()[place]) > 0:
            while (top := a.degrees()[place]) >= degree:
                c, d = b // x**degree, a // x**top * x ** (top - degree)
                a, u = self.times(c, a) - self.times(d, b), self.times(c, u) - self.times(d, v)
                for relation in reversed(lower):
                    a, u = a % relation, u % relation
            require(not a.is_zero(), "a divisor may be zero")
            self.spend(5 * (len(a) + len(u)))
            common = a.gcd(u) * a.leading_coefficient()
            a, u, b, v = b, v, a / common, u / common
        return v

    def composed(self, value: Value, level: int, image: Value) -> Value:
        """A ratio with a polynomial for an index. Its denominator must not vanish there."""
        if type(value) is fmpq:
            return value
        images, place, parts = list[Any](self.variables), self.room + level, []
        images[place] = image if type(image) is fmpq else image.num
        for p in (value.num, value.den):
            if p is not self.one and (degree := p.degrees()[place]):
                self.spend(10 + len(p) * (5 + int(degree)))
                p = p.subs({place: image}) if type(image) is fmpq else p.compose(*images)
            parts.append(p)
        require(parts[1], "a certificate has a pole at the end of its range")
        return self.ratio(parts[0], parts[1], self.one if getattr(image, "slopes", ()) == _UNITS[level] else None)

    def generator(self, key: Hashable, ball: Ball | None, *sources: Value, relation: Sequence[Value] = ()) -> Value:
        """A constant that is made from the sources. A relation lists the coefficients of y⁰, y¹, ... below 1."""
        if key not in self.generators:
            if (place := self.room - 1 - len(self.generators)) < 0:
                raise FullFieldError(f"there are more than {self.room} constants")
            used = frozenset[int]().union(*map(places, (*sources, *relation)))
            require(used <= self.balls.keys(), "a constant depends on an index, or on the root of a RootSum")
            y, scale = self.variables[place], prod({str(c.den): c.den for c in relation if type(c) is Ratio}.values())
            scale = self.one * scale  # the generator is the root times this, so that its relation is a polynomial
            if ball is not None:
                self.balls[place] = cache(lambda: ball() * self._ball(scale))
                self.numbers.update([place] if used <= self.numbers else [])
            if relation:
                parts = enumerate(map(self.parts, relation))
                rest = (num * (scale ** (len(relation) - i) / den) * y**i for i, (num, den) in parts)
                self.relations[place] = self.reduced(sum(rest, y ** len(relation)))
            self.generators[key] = self.ratio(self.reduced(y), scale)
        return self.generators[key]

    def parameter(self, key: Hashable) -> Value:
        require(key not in ("pi", "EulerGamma", "Catalan"), "a parameter has the name of a constant")
        if key not in self.generators:
            place = self.room - 1 - len(self.generators)
            self.generator(key, lambda: acb(place + 2).log() / 3 + acb(0, place + 3).sqrt() / 7)
            self.parameters.add(place)
            self.numbers.remove(place)
        return self.generators[key]

    def _ball(self, p: fmpq_mpoly) -> acb:
        require(places(p) <= self.balls.keys(), "a constant has no single value")
        at = {place: self.balls[place]() for place in places(p)}
        self.spend(10 * len(p))
        return sum((prod([x ** int(m[place]) for place, x in at.items()], start=acb(c)) for m, c in p.terms()), acb(0))

    def ball(self, value: Value) -> acb:
        """It holds a constant, with the parameters at their sample point."""
        num, den = self.parts(value)
        with ctx.workprec(PRECISION):
            return self._ball(num) / self._ball(den)

    def affine(self, value: Value) -> tuple[Value, list[Value]] | None:
        """The constant and the slopes of a ratio of degree at most 1 in the indices."""
        slopes: list[Value] = [ZERO] * LEVELS
        if type(value) is not Ratio:
            return (value, slopes) if type(value) is fmpq else None
        if value.slopes:
            return value.constant, [fmpq(s) if s else ZERO for s in value.slopes]
        if self.powers and not places(value).isdisjoint(self.powers):
            return None
        rest, den = value.num, value.den
        for level, degree in enumerate(rest.degrees()[self.room :]):
            if degree:
                slope, rest = divmod(rest, self.variables[self.room + level])
                slopes[level] = self.ratio(slope, den)
        if any(self.moves(c) for c in slopes if type(c) is Ratio) or (den is not self.one and self.moves(den)):
            return None
        return self.ratio(rest, den), slopes

    def moves(self, value: Value) -> bool:
        if type(value) is fmpq or (type(value) is Ratio and value.slopes):
            return type(value) is Ratio
        return max(used := places(value), default=0) >= self.room or not used.isdisjoint(self.powers)

    def form(self, value: Value) -> Form:
        """A positive multiple of an affine value with rational coefficients."""
        if type(value) is Ratio and value.slopes and value.constant.q == 1:
            return (int(value.constant), *value.slopes)
        row = [found[0], *found[1]] if (found := self.affine(value)) else []
        require({*map(type, row)} == {fmpq}, "a limit or a condition is not affine in the indices")
        return tuple(map(int, fmpq_mat([row]).numer_denom()[0].entries()))

    def zeros(self, p: fmpq_mpoly, first: float = -inf) -> list[Form]:
        """Forms of which one vanishes at each integer zero of a denominator with v₀ >= first, for generic parameters.

        A polynomial in v₀ - first has none if its coefficients are positive.
        """
        self.spend(20 * len(p) + (degree := int(p.total_degree())) ** 2)
        if places(p) == {self.room} and len(p) + (low := int(p.term_content().total_degree())) > degree:
            line = fmpq_poly([0] * low + p.coeffs()[::-1]).numer()
            roots = () if first > -inf and min(line(fmpz_poly([int(first), 1])).coeffs()) > 0 else line.roots()
            return [(-int(x), *_UNITS[0]) for x, _ in roots if int(x) >= first]
        if (key := str(p)) not in self._zeros:
            factors = [p] if degree == 1 else [factor for factor, _ in p.factor()[1]]
            self._zeros[key] = [form for factor in factors for form in self._zeros_of_irreducible(factor)]
        return self._zeros[key]

    def _zeros_of_irreducible(self, factor: fmpq_mpoly) -> list[Form]:
        constants = {place for place in places(factor) if place < self.room}
        if constants - self.parameters:
            self._require_no_zero(factor)
        elif constants:  # it vanishes for all values of a parameter only where each coefficient does
            return self.zeros(min(filter(None, self.coefficients(factor, min(constants))), key=fmpq_mpoly.total_degree))
        elif factor.total_degree() == 1:
            return [self.form(self.polynomial(factor))]
        else:  # it has no rational root if it is a polynomial in one linear form
            first, *others = (factor.derivative(place) for place in places(factor))
            is_in_one = all(d * first.leading_coefficient() == first * d.leading_coefficient() for d in others)
            require(is_in_one, "a divisor in several indices is no product of affine forms")
        return []

    def _require_no_zero(self, p: fmpq_mpoly) -> None:
        """For c (integer + offset), as balls show that c is not 0 and the offset is no integer."""
        constant, slopes = require(self.affine(self.polynomial(p)), "a divisor with an irrational number is not affine")
        lead = next(filter(None, slopes), None)
        require(not self.ball(lead or constant).contains(0), "a divisor may be zero")
        if lead is not None:
            steps = [slope * self.inverse(lead) for slope in slopes]
            require(all(type(step) is fmpq for step in steps), "a divisor may be zero")
            offset = constant * self.inverse(lead) * lcm(*[int(step.q) for step in steps])
            require(not self.ball(offset).contains_integer(), "a divisor may be zero")

    def is_zero(self, value: Value) -> bool:
        """It also knows the relations between algebraic numbers that follow from no generator's own."""
        if type(value) is fmpq:
            return not value
        algebraic = set[int]()
        for place, relation in self.relations.items():
            algebraic.update([place] if place in self.numbers and places(relation) - {place} <= algebraic else [])
        parts = [value.num]
        for place in places(value.num) - algebraic:
            parts = [c for part in parts for c in self.coefficients(part, place) if c]
        return all(not p.is_constant() and self._is_zero_number(p) for p in parts)

    def _is_zero_number(self, p: fmpq_mpoly) -> bool:
        """Its norm is y^m g(y), and vanishes at y = p. So p = 0 if a ball shows that g(p) is not."""
        with ctx.workprec(PRECISION):
            if not (ball := self._ball(p)).contains(0):
                return False
            norm = self.variables[self.room] - p
            for place in reversed(self.relations):
                if norm.degrees()[place] > 0:
                    self.spend(100 * len(norm) * int(self.relations[place].degrees()[place]) ** 2)
                    norm = norm.resultant(self.relations[place], place)
            terms = [(int(m[self.room]), c) for m, c in norm.terms()]
            return not sum((ball ** (k - terms[-1][0]) * c for k, c in terms[:-1]), acb(terms[-1][1])).contains(0)
