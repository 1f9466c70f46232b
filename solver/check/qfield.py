"""The field with qᵛ for each index v, where a proof names a *base* q. All of it needs |q| ≠ 1, which `logarithm` shows.

Each qᵛ is a generator without a ball, so no rule takes it for a constant. A base that is a letter is generic, like any
parameter, and so neither 0 nor a root of unity.
"""

from math import prod
from operator import sub
from typing import NamedTuple

from flint import ctx, fmpq_mpoly

from .constants import ConstantField
from .field import ONE, Ratio, Value, places, power
from .refusal import DEGREE, LEVELS, PRECISION, bounded, require
from .regions import Form, tight


class QField(ConstantField):
    def __init__(self, room: int) -> None:
        super().__init__(room)
        self.base: Value = None
        self._classes: dict[str, list[Value]] = {}  # for each p, one constant of each class modulo its powers
        self._exponents: dict[tuple[str, str], int | None] = {}

    def logarithm(self, c: Value, p: Value) -> int | None:
        """The integer j with c = pʲ, or None if there is shown to be none. The absolute values leave one candidate."""
        if (key := (str(c), str(p))) not in self._exponents:
            self.spend(200)
            with ctx.workprec(PRECISION):
                quotient = abs(self.ball(c)).log() / abs(self.ball(p)).log()
            require(quotient.is_finite(), "the base of a q-function is 0 or has the absolute value 1")
            whole = quotient.unique_fmpz()
            require(whole is not None or not quotient.contains_integer(), "an exponent is not known well enough")
            j = None if whole is None else bounded(int(whole), DEGREE, "an exponent")
            if j is not None and (gap := c - self.raised(p, j)):
                self.divisor(gap)
                j = None
            self._exponents[key] = j
        return self._exponents[key]

    def representative(self, c: Value, p: Value) -> tuple[Value, int]:
        """d and j with c = d pʲ, where d depends only on the class of c. It is 1 for the powers of p."""
        classes = self._classes.setdefault(str(p), [ONE])
        for d in classes:
            if (j := self.logarithm(c * self.divisor(d), p)) is not None:
                return d, j
        classes.append(c)
        return c, 0

    def exponential(self, form: Form) -> Value:
        """The base to the power of a form."""
        total = self.raised(self.base, form[0])
        for level, slope in ((level, slope) for level, slope in enumerate(form[1:]) if slope):
            x = self.generator(("power", level), None)
            self.powers[min(places(x))] = level
            total = total * power(x if slope > 0 else self.inverse(x), abs(slope))
        return total

    def _slopes(self, exponents: tuple[int, ...]) -> Form:
        at = {level: int(exponents[place]) for place, level in self.powers.items()}
        return tuple([at.get(level, 0) for level in range(LEVELS)])

    def split(self, value: Value) -> tuple[Value, Form] | None:
        """A constant c and a form without one, if the value is c times the `exponential` of that."""
        form: Form = (0,) * (LEVELS + 1)
        if type(value) is Ratio and self.powers:
            form = (0, *map(sub, self._slopes(value.num.degrees()), self._slopes(value.den.degrees())))
            value = value * self.inverse(self.exponential(form))
        return None if hasattr(value, "terms") or self.moves(value) else (value, form)

    def product(self, a: Value, p: Value, length: int) -> Value:
        """The formal product (1 - a) (1 - a p) ..., of a length of either sign."""
        self.spend(10 * abs(bounded(length, DEGREE, "a q-factorial")))
        if length < 0:
            return self.inverse(self.product(a * self.raised(p, length), p, -length))
        return self.weigh(prod([1 - a * power(p, i) for i in range(length)], start=ONE))

    def composed(self, value: Value, level: int, image: Value) -> Value:
        """The power of the index then needs an affine image with integer slopes."""
        value = super().composed(value, level, image)
        if not self.powers or (place := next((p for p in places(value) if self.powers.get(p) == level), None)) is None:
            return value
        constant, slopes = require(self.affine(image), "an exponent is no integer")
        require(all(s.q == 1 for s in slopes), "an exponent is no integer")
        above, below = self.parts(self.exponential((0, *map(int, slopes))) * self.power(self.base, constant))
        top = max(value.num.degrees()[place], value.den.degrees()[place])
        weights = [self.times(above**i, below ** (top - i)) for i in range(bounded(top, DEGREE, "a degree") + 1)]
        num, den = (sum(map(self.times, self.coefficients(p, place), weights), self.one * 0) for p in self.parts(value))
        require(self.polynomial(den), "a certificate has a pole at the end of its range")
        return self.polynomial(num) * self.inverse(self.polynomial(den))

    def _zeros_of_irreducible(self, factor: fmpq_mpoly) -> list[Form]:
        """a + b qᴸ is zero only where L is the logarithm of -a/b. A longer polynomial in one qᴸ is never zero: it is
        irreducible, so it has no root that is rational in the parameters.
        """
        if places(factor).isdisjoint(self.powers):
            return super()._zeros_of_irreducible(factor)
        require(max(places(factor)) < self.room, "a divisor holds an index both in and outside an exponent")
        first, *others = dict.fromkeys(map(self._slopes, factor.monoms()))
        steps = [(0, *map(sub, other, first)) for other in others]
        if len(steps) == 1:
            a = self.polynomials.from_dict({m: c for m, c in factor.terms() if self._slopes(m) == first})
            ratio = self.polynomial(factor - a) * self.inverse(self.polynomial(-a) * self.exponential(steps[0]))
            j = self.logarithm(ratio, self.base)
            return [] if j is None else [(j, *steps[0][1:])]
        lines = {tight([sign * s for s in step]) for step in steps for sign in (1, -1)}
        is_rational = (places(factor) | places(self.base)) - self.powers.keys() <= self.parameters
        require(not steps or (len(lines) == 2 and is_rational), "a divisor is no product of factors 1 - c q**m")
        return []


class QGamma(NamedTuple):
    """The source of the atom (1 - d p) (1 - d p²) ... (1 - d p^form), with p = base^step. A form 0 stands for ∞."""

    form: Form
    d: Value
    step: int

    def ratio(self, field: QField, level: int) -> Value:
        """Of its values at the next index of a level and at this one."""
        start = self.d * field.exponential((self.step, *[self.step * s for s in self.form[1:]]))
        return field.product(start, field.raised(field.base, self.step), self.form[level + 1])


class Gaussian(NamedTuple):
    """The source of the atom base^exponent, where that is v w or v (v - 1)/2 for indices v and w."""

    exponent: Value

    def ratio(self, field: QField, level: int) -> Value:
        following = field.composed(self.exponent, level, field.indices[level] + 1)
        return field.exponential(field.form(following - self.exponent))
