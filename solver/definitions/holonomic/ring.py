"""The ring of sequences in which formulas are compared.

An element is a sum of terms r·b₀^t₀·b₁^t₁···A₁^e₁·A₂^e₂···, with a rational function r of the variables t, constants
b, and *atoms* A. An atom is a sequence that is no such sum, such as t₀! or fibonacci(t₀). All that the ring knows of it
is its value when a variable is replaced by an affine form, which gives its shifts: (t₀ + 1)! = (t₀ + 1)·t₀!.

So binomial(n, k) is n!·k!⁻¹·(n - k)!⁻¹ in three atoms, under the side conditions k >= 0 and n - k >= 0, and its shift
in n is (n + 1)/(n + 1 - k) times that. Atoms are taken as independent. An element that is zero is therefore a zero
sequence wherever the side conditions hold, while one that is not zero may still be.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache, reduce
from itertools import count
from typing import Any

from solver import limits
from solver.algebra import QQ, Element, Field, Rational
from solver.algebra.affine import AffineForm
from solver.algebra.multivariate import Multivariate
from solver.budgets import stops
from solver.definitions.holonomic.cone import Cone, Kind, NotHolonomicError, SideConditions
from solver.definitions.holonomic.constants import field_of, key_of, largest, narrowed
from solver.errors import LimitError
from solver.formulas.expr import Expr
from solver.formulas.text import text
from solver.lazy import cached_property
from solver.records import record

Substitution = Callable[[int, AffineForm[int]], "Combination"]


@record(eq=False)
class RingAtom:
    """A sequence that depends on the variables of ``levels``. ``at(level, form)`` puts a form for one of them."""

    levels: frozenset[int]
    at: Substitution
    field: Field  # of its values
    hypergeometric: bool = False  # it has no zeros, and its shifts are rational multiples of it; so it may divide
    entire: bool = False  # its shifts hold as identities of meromorphic functions, so they need no hard condition
    opaque: Expr | None = None  # if nothing is known of it: the formula
    inverse: Combination | None = None  # if it is the reciprocal of an element that is not hypergeometric
    gamma: tuple[AffineForm[int], Element] | None = None  # if it is a rising factorial: its length and first factor
    shifts: dict[int, tuple[Combination, SideConditions]] = dataclasses.field(default_factory=dict)
    number: int = dataclasses.field(default_factory=count().__next__)


@record(eq=False)
class PowerProduct:
    """Each base to the power of its level's variable, times powers of atoms. Equal monomials are one object."""

    bases: tuple[Element, ...]
    powers: dict[RingAtom, int]
    shifts: dict[int, tuple[Combination, SideConditions]] = dataclasses.field(default_factory=dict)

    @cached_property
    def is_hypergeometric(self) -> bool:
        return all(atom.hypergeometric for atom in self.powers)

    @cached_property
    def field(self) -> Field:
        return largest([*map(field_of, self.bases), *(atom.field for atom in self.powers)])


def levels_of(*forms: AffineForm[Any]) -> frozenset[int]:
    return frozenset().union(*(form.variables for form in forms))


@lru_cache(maxsize=32)
def _functions(field: Field, levels: int) -> Multivariate:
    return Multivariate(field, levels)


class Combination:
    """An element of the ring: the rational function of each power product."""

    __slots__ = ("ring", "terms")

    def __init__(self, ring: SequenceRing, terms: dict[PowerProduct, Element]) -> None:
        self.ring, self.terms = ring, terms

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Combination) -> Combination:
        return self.ring.collected([*self.terms.items(), *other.terms.items()]) if self and other else self or other

    def __neg__(self) -> Combination:
        return Combination(self.ring, {m: -c for m, c in self.terms.items()})

    def __sub__(self, other: Combination) -> Combination:
        return self + -other

    def __mul__(self, other: Combination) -> Combination:
        ring, left, right = self.ring, self.terms.items(), other.terms.items()
        if self is ring.one or other is ring.one:
            return other if self is ring.one else self
        if len(left) * len(right) > limits.MONOMIALS:
            raise LimitError("a product of sums has too many terms")
        return ring.collected([(ring.product(m, p), c * d) for m, c in left for p, d in right])

    def times(self, function: Element) -> Combination:
        """The product with a rational function."""
        return Combination(self.ring, {m: c * function for m, c in self.terms.items()} if function else {})

    @property
    def is_hypergeometric(self) -> bool:
        return len(self.terms) == 1 and next(iter(self.terms)).is_hypergeometric

    def power(self, exponent: int, recorded: bool = False) -> Combination:
        """Only a hypergeometric term has a negative power. Its zeros are avoided, unless that is ``recorded``."""
        ring = self.ring
        if len(self.terms) != 1:
            return reduce(Combination.__mul__, [self] * exponent, ring.one)
        ((m, c),) = self.terms.items()
        if exponent == 1:
            return self
        if exponent < 0 and not recorded:
            ring.avoid_poles([1 / c], Kind.HARD)
        powers = {atom: e * exponent for atom, e in m.powers.items()}
        return Combination(ring, {ring.monomial([b**exponent for b in m.bases], powers): c**exponent})

    def shifted(self, level: int) -> Combination:
        """The element where a variable is greater by 1. It is true where the element's own conditions hold at both."""
        ring, step = self.ring, self.ring.cone.variable(level, 1, 1)
        parts = []
        for m, c in self.terms.items():
            moved = ring.functions.composed(c, level, step)
            parts += [(p, moved * d) for p, d in ring.shift_of(m, level).terms.items()]
        return ring.collected(parts)

    def at(self, level: int, form: AffineForm[int]) -> Combination:
        """The element with a form for a variable, at which its conditions must hold."""
        ring, total = self.ring, self.ring.zero
        for m, c in self.terms.items():
            if coefficient := ring.functions.composed(c, level, form):
                rest = ring.monomial([QQ.one if i == level else b for i, b in enumerate(m.bases)], {})
                image = Combination(ring, {rest: coefficient}) * ring.exponential(m.bases[level], form)
                for atom, e in m.powers.items():
                    image *= (atom.at(level, form) if level in atom.levels else ring.of(atom)).power(e, recorded=True)
                total += image
        return total


class SequenceRing:
    """It makes the elements, and remembers their products and shifts with the side conditions that those need."""

    def __init__(self, constants: Field, levels: int) -> None:
        self.cone, self.functions = Cone(levels), _functions(constants, levels)
        self.known: dict[Hashable, Any] = {}  # atoms and their families, by what defines them
        self._monomials: dict[Hashable, PowerProduct] = {}
        self._products: dict[tuple[PowerProduct, PowerProduct], PowerProduct] = {}
        self.trivial = self.monomial([QQ.one] * levels, {})
        self.zero, self.one = Combination(self, {}), self.rational(self.functions.linear(self.cone.constant(1)))

    def monomial(self, bases: Sequence[Element], powers: Mapping[RingAtom, int]) -> PowerProduct:
        powers = {atom: e for atom, e in powers.items() if e}
        key = (tuple(map(key_of, bases)), frozenset(powers.items()))
        if key not in self._monomials:
            self._monomials[key] = PowerProduct(tuple(QQ.one * narrowed(b) for b in bases), powers)
        return self._monomials[key]

    def product(self, m: PowerProduct, p: PowerProduct) -> PowerProduct:
        if m is self.trivial or p is self.trivial:
            return p if m is self.trivial else m
        if (m, p) not in self._products:
            powers = m.powers | {atom: e + m.powers.get(atom, 0) for atom, e in p.powers.items()}
            self._products[m, p] = self.monomial([a * b for a, b in zip(m.bases, p.bases, strict=True)], powers)
        return self._products[m, p]

    def collected(self, parts: Iterable[tuple[PowerProduct, Element]]) -> Combination:
        terms: dict[PowerProduct, Element] = {}
        for m, c in parts:
            terms[m] = terms[m] + c if m in terms else c
        return Combination(self, {m: c for m, c in terms.items() if c})

    def function(self, constant: Element) -> Element:
        """A constant of the ring's field or of an extension of it, as a rational function."""
        if type(constant) is Rational:
            return self.functions.lifted(constant)
        field = field_of(constant)
        own = self.functions if self.functions.constants.contains(field) else _functions(field, self.cone.levels)
        return own.lifted(narrowed(constant))

    def rational(self, function: Element) -> Combination:
        return Combination(self, {self.trivial: function} if function else {})

    def constant(self, constant: Element) -> Combination:
        return self.one if constant == 1 else self.rational(self.function(constant))

    def of(self, atom: RingAtom, exponent: int = 1) -> Combination:
        return self.bare(self.monomial(self.trivial.bases, {atom: exponent}))

    def bare(self, monomial: PowerProduct) -> Combination:
        """The power product, with the coefficient 1."""
        return Combination(self, {monomial: self.one.terms[self.trivial]})

    def exponential(self, base: Element, form: AffineForm[int]) -> Combination:
        if base == 1 or not any(form):
            return self.one
        return Combination(
            self, {self.monomial([base**s for s in form.slopes], {}): self.function(base**form.constant)}
        )

    def shift_of(self, m: PowerProduct, level: int) -> Combination:
        """The product of the shifts of its factors. Their side conditions are recorded at each use."""
        if level not in m.shifts:
            with self.cone.collecting() as conditions:
                image = Combination(self, {self.monomial(m.bases, {}): self.function(m.bases[level])})
                for atom, e in m.powers.items():
                    image *= self._shift_of_atom(atom, level).power(e, recorded=True)
            m.shifts[level] = image, conditions
        self.cone.replay(m.shifts[level][1])
        return m.shifts[level][0]

    def _shift_of_atom(self, atom: RingAtom, level: int) -> Combination:
        if level not in atom.levels:
            return self.of(atom)
        if level not in atom.shifts:
            with self.cone.collecting() as conditions:
                image = atom.at(level, self.cone.variable(level, 1, 1))
            atom.shifts[level] = image, {(form, Kind.SOFT) for form, _ in conditions} if atom.entire else conditions
        self.cone.replay(atom.shifts[level][1])
        return atom.shifts[level][0]

    def avoid_poles(self, functions: Iterable[Element], kind: Kind) -> None:
        """A divisor with a parameter, or of a higher degree in one form, has no zero on the integers."""
        for form, has_one_direction in self.functions.rational_divisors(functions):
            if form is not None:
                self.cone.avoid(form, kind)
            elif not has_one_direction:
                raise NotHolonomicError("a denominator in several indices is not a product of linear factors")

    def closure(self, monomials: Iterable[PowerProduct], level: int) -> list[PowerProduct]:
        """The power products that shifts of a variable lead to. They must be finitely many."""
        found = list(dict.fromkeys(monomials))
        for m in found:
            if opaque := next((atom.opaque for atom in m.powers if atom.opaque and level in atom.levels), None):
                raise NotHolonomicError(f"no recurrence is known for {text(opaque)[:80]}")
            found += [p for p in self.shift_of(m, level).terms if p not in found]
            if len(found) > stops.MODULE_RANK:
                raise LimitError(f"a formula needs more than {stops.MODULE_RANK} independent sequences")
        return found
