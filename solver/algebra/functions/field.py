"""Fields K(x)[y]/(m) of algebraic functions, with the derivation d/dx and a series for y.

To adjoin a root z of a squarefree polynomial q, take w = z + c y such that y is a polynomial in w modulo m and q.
Of the factors of w's polynomial just one vanishes at w's series, and enough terms rule out all the others.
The fields form a chain, and mixed operands meet in the larger field.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, zip_longest
from typing import Any

from solver.algebra.fields.field import Field
from solver.algebra.fraction import Fraction
from solver.algebra.functions.curves import Curve, components, evaluated
from solver.algebra.functions.rows import Echelon, TaggedRow
from solver.algebra.functions.series import LazySeries, Series, leading
from solver.algebra.interface import Poly
from solver.budgets import stops
from solver.errors import InputError
from solver.lazy import cached_property


def check_curve_degree(degree: int) -> None:
    if degree > stops.CURVE_DEGREE:
        raise InputError(f"an algebraic function of degree {degree} is above the limit of {stops.CURVE_DEGREE}")


class AlgebraicFunction:
    """Σ nums[i] y^i / den in lowest terms, with a monic denominator. Build one with `FunctionField.element`."""

    __slots__ = ("den", "field", "nums")

    def __init__(self, field: FunctionField, nums: list[Poly], den: Poly) -> None:
        self.field, self.nums, self.den = field, nums, den

    def _pair(self, other: AlgebraicFunction) -> tuple[AlgebraicFunction, AlgebraicFunction]:
        if other.field is self.field:
            return self, other
        return (self, self.field(other)) if self.field.depth > other.field.depth else (other.field(self), other)

    def __bool__(self) -> bool:
        return bool(self.nums)

    def __eq__(self, other: object) -> bool:
        assert isinstance(other, AlgebraicFunction)
        a, b = self._pair(other)
        return bool(a.den == b.den and a.nums == b.nums)

    def __neg__(self) -> AlgebraicFunction:
        return AlgebraicFunction(self.field, [-p for p in self.nums], self.den)

    def __add__(self, other: AlgebraicFunction) -> AlgebraicFunction:
        a, b = self._pair(other)
        if not (a and b):
            return a or b
        common = a.field.constants.gcd(a.den, b.den)
        u, v = b.den // common, a.den // common
        pairs = zip_longest(a.nums, b.nums, fillvalue=a.field.nothing)
        return a.field.element([p * u + q * v for p, q in pairs], a.den * u)

    def __sub__(self, other: AlgebraicFunction) -> AlgebraicFunction:
        return self + -other

    def __mul__(self, other: Any) -> AlgebraicFunction:
        if not isinstance(other, AlgebraicFunction):
            return AlgebraicFunction(self.field, [p * other for p in self.nums], self.den) if other else self.field.zero
        a, b = self._pair(other)
        product = [a.field.nothing] * (len(a.nums) + len(b.nums) - 1)
        for i, p in enumerate(a.nums):
            if p:
                for j, q in enumerate(b.nums, i):
                    if q:
                        product[j] = product[j] + p * q
        return a.field.element(product, a.den * b.den)

    def __pow__(self, exponent: int) -> AlgebraicFunction:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else self.field.one
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def _row(self, tag: int) -> TaggedRow:
        return _row([self], tag)

    def inverse(self) -> AlgebraicFunction:
        """From the relation between 1 and the products with the powers of y."""
        field = self.field
        if len(self.nums) < 2:
            if not self:
                raise ZeroDivisionError("division by zero")
            return field.element([self.den], self.nums[0])
        echelon, multiple = Echelon(field.constants), self
        for i in range(field.degree):
            echelon.extend(echelon.reduced(multiple._row(i)))
            multiple = multiple * field.generator
        *nums, den = echelon.tags(echelon.reduced(field.one._row(field.degree)), field.degree + 1)
        return field.element(nums, -den)

    def derivative(self) -> AlgebraicFunction:
        field, den = self.field, self.den
        slope = den.derivative()
        result = field.element([p.derivative() * den - p * slope for p in self.nums], den * den)
        if len(self.nums) > 1:
            result += field.element([p * i for i, p in enumerate(self.nums) if i], den) * field.slope
        return result

    def rational(self) -> Fraction | None:
        """The function as a rational one, if it is one."""
        if len(self.nums) > 1:
            return None
        return Fraction(self.field.constants, self.nums[0] if self else self.field.nothing, self.den)

    def minimal_polynomial(self) -> Curve:
        echelon, power = Echelon(self.field.constants), self.field.one
        while echelon.extend(row := echelon.reduced(power._row(len(echelon.rows)))):
            power = power * self
        return echelon.tags(row, len(echelon.rows) + 1)

    def series(self, terms: int) -> Series:
        if (f := self.rational()) is not None:
            return Series.of(f, terms)
        below = Series.of_poly(self.field.constants, self.den, terms)
        return evaluated(self.nums, self.field.root(terms), terms) / below


def _row(vector: Sequence[AlgebraicFunction], tag: int) -> TaggedRow:
    """The coordinates of some functions of one field, with one tag."""
    below = vector[0].field.constants.common_multiple([f.den for f in vector])
    return {(j, i): p * (below // f.den) for j, f in enumerate(vector) for i, p in enumerate(f.nums)} | {tag: below}


def _no_root(terms: int) -> Series:
    raise ValueError("no branch of the curve was chosen")


class FunctionField:
    """The functions on an irreducible curve, where y has the series ``root``.

    ``below`` is the field before this one, with the numerators and the denominator of that one's y.
    """

    def __init__(
        self,
        constants: Field,
        curve: Curve,
        root: LazySeries = _no_root,
        below: tuple[FunctionField, Curve, Poly] | None = None,
    ) -> None:
        self.constants, self.curve, self.degree, self.root = constants, curve, len(curve) - 1, cache(root)
        self.nothing = constants.poly([])
        self.zero, self.one = self.element([]), self.element([constants.unit])
        self.generator = self.element([self.nothing, constants.unit])
        self.depth: int = below[0].depth + 1 if below else 0
        self._below = (below[0], self.element(below[1], below[2])) if below else None

    @staticmethod
    def rational(constants: Field) -> FunctionField:
        """K(x) itself."""
        zero = constants.poly([])
        return FunctionField(constants, [zero, constants.unit], lambda terms: Series.of_poly(constants, zero, terms))

    def element(self, given: Sequence[Poly], den: Poly | None = None) -> AlgebraicFunction:
        """Σ given[i] y^i / den, for any number of polynomials."""
        nums, lead = list(given), self.curve[-1]
        den = self.constants.unit if den is None else den
        while nums and (not nums[-1] or len(nums) > self.degree):
            if top := nums.pop():
                nums, den = [p * lead for p in nums], den * lead
                for j, p in enumerate(self.curve[:-1], len(nums) - self.degree):
                    if p:
                        nums[j] = nums[j] - top * p
        common = self.constants.common_divisor([den, *nums]) * den.leading_coefficient() if den.degree() else den
        if common != 1:
            nums, den = [p // common for p in nums], den // common
        return AlgebraicFunction(self, nums, den)

    def __call__(self, f: AlgebraicFunction | Fraction) -> AlgebraicFunction:
        """A rational function, or an element of an earlier field."""
        if isinstance(f, Fraction):
            return AlgebraicFunction(self, [f.num] if f else [], f.den)
        if f.field is self or len(f.nums) < 2:
            return AlgebraicFunction(self, f.nums, f.den)
        assert self._below is not None
        f = self._below[0](f)
        return self.at(f.nums, self._below[1]) * self.element([self.constants.unit], f.den)

    def at(self, polys: Sequence[Poly], point: AlgebraicFunction) -> AlgebraicFunction:
        """Σ polys[i] point^i."""
        total = self.zero
        for p in reversed(polys):
            total = total * point + self.element([p])
        return total

    @cached_property
    def slope(self) -> AlgebraicFunction:
        """dy/dx."""
        across = self.element([p * i for i, p in enumerate(self.curve) if i])
        return -self.element([p.derivative() for p in self.curve]) * across.inverse()

    def adjoin(self, polynomial: Sequence[AlgebraicFunction], root: LazySeries) -> AlgebraicFunction:
        """The root with this series of a squarefree polynomial, in a field that follows this one or in this one."""
        check_curve_degree(self.degree * (len(polynomial) - 1))
        scale = self(polynomial[-1]).inverse()
        lower = [c * scale for c in polynomial[:-1]]
        if len(lower) == 1:
            return -lower[0]
        weight, curve, nums, den = next(self._primitive_elements(lower))

        def series(terms: int) -> Series:
            return root(terms) + self.root(terms) * weight if weight else root(terms)

        larger = FunctionField(self.constants, _component(self.constants, curve, series), series, (self, nums, den))
        return larger.generator - larger.element(nums, den) * weight

    def _primitive_elements(self, lower: Sequence[AlgebraicFunction]) -> Iterator[tuple[int, Curve, Curve, Poly]]:
        """Each c for which w = z + c y generates all, the polynomial of w, and y as a polynomial in w over K(x)."""
        rest = [self.zero] * (len(lower) - 1)
        for weight in count():
            echelon, power, step = Echelon(self.constants), [self.one, *rest], self.generator * weight
            while echelon.extend(relation := echelon.reduced(_row(power, len(echelon.rows)))):
                raised = zip([self.zero, *power], power, lower, strict=False)
                power = [before + same * step - power[-1] * c for before, same, c in raised]
            size = len(echelon.rows)
            if not echelon.extend(row := echelon.reduced(_row([self.generator, *rest], size))):
                *nums, den = echelon.tags(row, size + 1)
                yield weight, echelon.tags(relation, size + 1), nums, -den


def _component(constants: Field, curve: Curve, root: LazySeries) -> Curve:
    """The irreducible factor of a curve on which a series lies."""
    candidates, order = components(constants, curve), 4
    while len(candidates) > 1:
        y = leading(lambda terms, order=order: root(terms + order))  # type: ignore[misc]
        candidates, order = [c for c in candidates if not evaluated(c, y, order)], 2 * order
    return candidates[0]
