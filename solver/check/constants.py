"""Powers, logarithms and gamma values of constants, on their principal branches, as elements of the field."""

from collections.abc import Hashable
from functools import partial
from math import prod

from flint import acb, arb, fmpq, fmpz, fmpz_poly

from .field import ONE, ZERO, Ratio, RatioField, Value, places, power
from .refusal import DEGREE, FalseError, bounded, require

HALF = fmpq(1, 2)
_ROOT_DEGREE, _RADICAL_DEGREE = 200, DEGREE // 4  # of a root of unity; of one step in a tower of radicals


class ConstantField(RatioField):
    def __init__(self, room: int) -> None:
        super().__init__(room)
        self._exponentials: dict[str, Value] = {}  # by the text of the exponent
        self._logarithms: dict[str, Value] = {}  # the same for the exponents that were made as logarithms
        self._inverses: dict[str, Value] = {}
        self.imaginary: set[str] = set()
        self.reals: set[int] = set()  # parameters that are real, and stay near their sample point
        self.positives: list[Value] = []  # what was taken to be positive there

    def real_parameter(self, key: Hashable, point: arb) -> Value:
        value = self.parameter(key)
        self.balls[min(places(value))] = lambda: acb(point)
        self.reals |= places(value)
        return value

    def parameter(self, key: Hashable) -> Value:
        """An ``imaginary`` one is i times its generator, which is as generic, and makes such as a + ix real."""
        return super().parameter(key) * self._root_of_unity(4) if key in self.imaginary else super().parameter(key)

    def divisor(self, c: Value) -> Value:
        """The inverse of a constant, which is shown not to be zero."""
        if type(c) is fmpq:
            return self.inverse(c)
        if (key := str(c)) not in self._inverses:
            self.zeros((inverse := self.inverse(c)).den)
            self._inverses[key] = inverse
        return self._inverses[key]

    def raised(self, base: Value, k: int) -> Value:
        return self.weigh(power(base if k >= 0 else self.divisor(base), abs(k)))

    def pi(self) -> Value:
        return self.generator("pi", acb.pi)

    def unit(self, turns: fmpq) -> Value:
        """exp(2πi turns), as a product of roots of unity whose orders are powers of primes."""
        total, order = ONE, bounded(int(turns.q), DEGREE, "the order of a root of unity")
        for p, e in fmpz(order).factor():
            q = int(p) ** int(e)
            total = total * power(self._root_of_unity(q), int(turns.p) * pow(order // q, -1, q) % q)
        return total

    def _root_of_unity(self, order: int) -> Value:
        if order == 2:
            return -ONE
        if order == 3:
            return (self._root_of_unity(4) * self._root(fmpq(3), 2) - 1) * HALF
        if order == 8:
            return (self._root_of_unity(4) + 1) * self._root(fmpq(2), 2) * HALF
        if order == 5:
            relation = [ONE, (1 - self._root(fmpq(5), 2)) * HALF]
        else:
            relation = [fmpq(c) for c in fmpz_poly.cyclotomic(bounded(order, _ROOT_DEGREE, "a degree")).coeffs()[:-1]]
        return self.generator(("unit", order), lambda: acb(fmpq(2, order)).exp_pi_i(), relation=relation)

    def _root(self, base: Value, degree: int, exponent: Value = None) -> Value:
        """The principal root of the base; or if that is exp(exponent), exp(exponent/degree)."""
        if degree == 1:
            return base
        ball = partial(self._power_ball, base, fmpq(1, degree), exponent)
        key, prime = ("root", str(base), degree, str(exponent)), int(fmpz(degree).factor()[0][0])
        if key in self.generators:
            return self.generators[key]
        return self.generator(key, ball, relation=[-self._root(base, degree // prime, exponent), *[ZERO] * (prime - 1)])

    def _power_ball(self, base: Value, q: fmpq, exponent: Value) -> acb:
        return ((self.ball(base).log() if exponent is None else self.ball(exponent)) * q).exp()

    def _rational_power(self, base: Value, q: fmpq, exponent: Value = None) -> Value:
        """By the partial fractions of q, so that the degrees of the roots are powers of primes.

        A power of too high a degree is a generator without a relation. As for π, only its ball shows a divisor nonzero.
        """
        total, whole = ONE, q
        if q.q > DEGREE**2 or any(p > _RADICAL_DEGREE for p, _ in q.q.factor()):
            step = fmpq(1 if abs(q.p) <= _RADICAL_DEGREE else abs(q.p), q.q)
            key, ball = ("power", str(base), step, str(exponent)), partial(self._power_ball, base, step, exponent)
            return self.raised(self.generator(key, ball, base), int(q / step))
        for p, e in q.q.factor():
            degree = int(p) ** int(e)
            k = int(q.p) * pow(int(q.q) // degree, -1, degree) % degree
            total, whole = total * power(self._root(base, degree, exponent), k), whole - fmpq(k, degree)
        return total * self.raised(base, int(whole))

    def _factors(self, c: Value) -> list[tuple[Value, int]]:
        """Bases with exponents, whose logarithms add up to that of c: all but one of them are positive."""
        if not c:
            raise FalseError("a formula takes the logarithm of zero")
        found = list[tuple[Value, int]]()
        for p, sign in zip(self.parts(c), (1, -1), strict=True) if places(c) and places(c) <= self.reals else ():
            for base, e in ((self.polynomial(f), sign * int(e)) for f, e in p.factor()[1]):
                require(abs(ball := self.ball(base).real) > 0, "a divisor may be zero")
                self.positives.append(base := base if ball > 0 else -base)
                found, c = [*found, (base, e)], c * self.raised(base, -e)
        num, den = self.parts(c)
        scale = abs(num.leading_coefficient())
        for part, sign in ((scale.p, 1), (scale.q, -1)):
            self.spend(100 + bounded(part.bit_length(), 10 * DEGREE, "the size of a radicand") ** 2 // 100)
            found += [(fmpq(p), sign * int(e)) for p, e in part.factor_smooth(16)]
        c = c * (1 / scale)
        for place in places(c) & self.numbers:
            base, e = self.polynomial(self.variables[place]), num.degrees()[place] - den.degrees()[place]
            if len(num) == len(den) == 1 and self.ball(base).imag.is_zero() and self.ball(base).real > 0:
                found.append((base, int(e)))
                c = c * self.raised(base, -int(e))
        return found if c == 1 else [*found, (c, 1)]

    def power(self, base: Value, exponent: Value) -> Value:
        """exp(exponent log(base))."""
        if type(exponent) is not fmpq:
            return self.exp(exponent * self.log(base))
        if exponent.q == 1 or not base:
            return self.raised(base, int(exponent.p))
        parts = self._factors(base)
        powers = (self.unit(exponent / 2) if b == -1 else self._rational_power(b, exponent * e) for b, e in parts)
        return prod(powers, start=ONE)

    def log(self, c: Value) -> Value:
        return sum((self._log(base) * e for base, e in self._factors(c)), ZERO)

    def _log(self, c: Value) -> Value:
        if c == -1:
            return self._root_of_unity(4) * self.pi()
        if type(c) is Ratio and c * c == -1:
            return c * self.pi() * HALF
        if places(c) <= self.numbers and type(c) is Ratio and type(c * c) is fmpq and self.ball(c).real > 0:
            return self.log(c * c) * HALF
        if c == self.generators.get(("exp", "1")):
            return ONE
        self.divisor(c)
        logarithm = self.generator(("log", str(c)), lambda: self.ball(c).log(), c)
        self._logarithms[str(logarithm)] = c
        return logarithm

    def exp(self, c: Value) -> Value:
        """The product over the monomials of the exponent."""
        if (key := str(c)) not in self._exponentials:
            self._exponentials[key] = prod((self._exp(m, q) for m, q in self.monomials(c)), start=ONE)
        return self._exponentials[key]

    def _exp(self, m: Value, q: fmpq) -> Value:
        """exp(q m)."""
        if {"pi", ("unit", 4)} <= self.generators.keys() and m == self._log(-ONE):
            return self.unit(q / 2)
        if str(m) in self._logarithms:
            return self._rational_power(self._logarithms[str(m)], q)
        base = self.generator(("exp", str(m)), lambda: self.ball(m).exp(), m)
        return self._rational_power(base, q, None if m == 1 else m)

    def fractional(self, c: Value) -> tuple[Value, int]:
        """d and an integer k with c = d + k, where d depends only on the class of c. It is 1 for the integers."""
        k = int((c if type(c) is fmpq else (c.num // c.den)[(0,) * len(self.variables)]).ceil()) - 1
        for f in self.zeros(self.inverse(self.indices[0] - c).den) if type(c) is Ratio else ():
            require(f[0] % f[1], "an irrational-looking constant may be an integer")
        return c - k, k

    def gamma(self, d: Value) -> Value:
        """For a representative of a class."""
        if d == 1 or d == HALF:
            return ONE if d == 1 else self._root(self.pi(), 2)
        if type(d) is fmpq and d > HALF:  # by the reflection formula
            sine = (self.unit(d / 2) - self.unit(-d / 2)) * self.unit(fmpq(-1, 4)) * HALF
            return self.pi() * self.divisor(sine * self.gamma(1 - d))
        return self.generator(("gamma", str(d)), lambda: self.ball(d).gamma(), d)

    def is_real(self, c: Value) -> bool:
        return places(c) <= self.numbers and self.ball(c).imag.is_zero()

    def real(self, c: Value) -> Value:
        """A real ball around a number."""
        require(self.is_real(c), "a constant may not be real")
        return self.ball(c).real
