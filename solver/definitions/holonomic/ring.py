"""The ring: sums of rational functions of the indices times monomials in exponentials and atoms.

An atom is a sequence that knows its image when a variable is replaced by a line, and so its shifts. Atoms are taken
as independent. An element that is zero is therefore a zero sequence, while one that is not may still be.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import count
from typing import Any

from solver import limits
from solver.algebra import QQ, Element, Extension, Field, Rational
from solver.algebra.multivariate import Multivariate
from solver.definitions.holonomic.cone import Cone, Guards, Kind, Line, NotHolonomicError
from solver.errors import LimitError
from solver.formulas.expr import Expr
from solver.formulas.text import text

Substitution = Callable[[int, Line], "Combination"]


@dataclass(eq=False)
class Atom:
    """A ``unit`` has no zeros, and its shifts are multiples of it. An ``entire`` one needs no hard guard to shift."""

    levels: frozenset[int]
    at: Substitution
    field: Field
    unit: bool = False
    entire: bool = False
    opaque: Expr | None = None  # if nothing is known of it: the formula
    inverse: Combination | None = None  # if it is the reciprocal of an element that is no unit
    gamma: tuple[Line, Element] | None = None  # if it is a rising factorial: its length and first factor
    shifts: dict[int, tuple[Combination, Guards]] = dataclasses.field(default_factory=dict)
    number: int = dataclasses.field(default_factory=count().__next__)


@dataclass(eq=False)
class Monomial:
    """Each base to the power of its level's variable, times powers of atoms. Equal monomials are one object."""

    bases: tuple[Element, ...]
    powers: dict[Atom, int]
    shifts: dict[int, tuple[Combination, Guards]] = dataclasses.field(default_factory=dict)

    @cached_property
    def is_unit(self) -> bool:
        return all(atom.unit for atom in self.powers)

    @cached_property
    def field(self) -> Field:
        return largest([*map(field_of, self.bases), *(atom.field for atom in self.powers)])


def narrowed(c: Element) -> Element:
    """A constant, in the lowest step of its tower of extensions that holds it."""
    if type(c) is Rational:
        return c
    while isinstance(field := getattr(c, "field", QQ), Extension) and c.residue.degree() < 1:
        c = c.residue[0]
    return c if field is QQ or (q := field.rational(c)) is None else q


def field_of(c: Element) -> Field:
    return getattr(narrowed(c), "field", QQ)


def largest(fields: Iterable[Field]) -> Field:
    return max(fields, key=lambda field: field.depth, default=QQ)


def key_of(c: Element) -> Hashable:
    if c is QQ.one:
        return 1, 1
    if type(c := narrowed(c)) is Rational:
        return int(c.p), int(c.q)
    return (c.field.signature, str(c)) if hasattr(c, "field") else (c, 1)


def levels_of(*lines: Sequence[Any]) -> frozenset[int]:
    return frozenset(i for line in lines for i, slope in enumerate(line[1:]) if slope)


@lru_cache(maxsize=32)
def _functions(field: Field, levels: int) -> Multivariate:
    return Multivariate(field, levels)


class Combination:
    __slots__ = ("ring", "terms")

    def __init__(self, ring: Ring, terms: dict[Monomial, Element]) -> None:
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
    def is_unit(self) -> bool:
        return len(self.terms) == 1 and next(iter(self.terms)).is_unit

    def power(self, exponent: int, guarded: bool = False) -> Combination:
        """A negative power is for units alone. The zeros of the coefficient become guards, unless they are already."""
        ring = self.ring
        if len(self.terms) != 1:
            return reduce(Combination.__mul__, [self] * exponent, ring.one)
        ((m, c),) = self.terms.items()
        if exponent == 1:
            return self
        if exponent < 0 and not guarded:
            ring.avoid_poles([1 / c], Kind.HARD)
        powers = {atom: e * exponent for atom, e in m.powers.items()}
        return Combination(ring, {ring.monomial([b**exponent for b in m.bases], powers): c**exponent})

    def shifted(self, level: int) -> Combination:
        """The element where a variable is greater by 1. It is true where the element's own guards hold at both."""
        ring, step = self.ring, self.ring.cone.variable(level, 1, 1)
        parts = []
        for m, c in self.terms.items():
            moved = ring.functions.composed(c, level, step)
            parts += [(p, moved * d) for p, d in ring.shift_of(m, level).terms.items()]
        return ring.collected(parts)

    def at(self, level: int, line: Line) -> Combination:
        """The element with a line for a variable, at which its guards must hold."""
        ring, total = self.ring, self.ring.zero
        for m, c in self.terms.items():
            if coefficient := ring.functions.composed(c, level, line):
                rest = ring.monomial([1 if i == level else b for i, b in enumerate(m.bases)], {})
                image = Combination(ring, {rest: coefficient}) * ring.exponential(m.bases[level], line)
                for atom, e in m.powers.items():
                    image *= (atom.at(level, line) if level in atom.levels else ring.of(atom)).power(e, guarded=True)
                total += image
        return total


class Ring:
    def __init__(self, constants: Field, levels: int) -> None:
        self.cone, self.functions = Cone(levels), _functions(constants, levels)
        self.known: dict[Hashable, Any] = {}  # atoms and their families, by what defines them
        self._monomials: dict[Hashable, Monomial] = {}
        self._products: dict[tuple[Monomial, Monomial], Monomial] = {}
        self.unit = self.monomial([QQ.one] * levels, {})
        self.zero, self.one = Combination(self, {}), self.rational(self.functions.linear(self.cone.constant(1)))

    def monomial(self, bases: Sequence[Element], powers: Mapping[Atom, int]) -> Monomial:
        powers = {atom: e for atom, e in powers.items() if e}
        key = (tuple(map(key_of, bases)), frozenset(powers.items()))
        if key not in self._monomials:
            self._monomials[key] = Monomial(tuple(QQ.one * narrowed(b) for b in bases), powers)
        return self._monomials[key]

    def product(self, m: Monomial, p: Monomial) -> Monomial:
        if m is self.unit or p is self.unit:
            return p if m is self.unit else m
        if (m, p) not in self._products:
            powers = m.powers | {atom: e + m.powers.get(atom, 0) for atom, e in p.powers.items()}
            self._products[m, p] = self.monomial([a * b for a, b in zip(m.bases, p.bases, strict=True)], powers)
        return self._products[m, p]

    def collected(self, parts: Iterable[tuple[Monomial, Element]]) -> Combination:
        terms: dict[Monomial, Element] = {}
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
        return Combination(self, {self.unit: function} if function else {})

    def constant(self, constant: Element) -> Combination:
        return self.one if constant == 1 else self.rational(self.function(constant))

    def of(self, atom: Atom, exponent: int = 1) -> Combination:
        return self.bare(self.monomial(self.unit.bases, {atom: exponent}))

    def bare(self, monomial: Monomial) -> Combination:
        return Combination(self, {monomial: self.one.terms[self.unit]})

    def exponential(self, base: Element, line: Line) -> Combination:
        if base == 1 or not any(line):
            return self.one
        return Combination(self, {self.monomial([base**s for s in line[1:]], {}): self.function(base ** line[0])})

    def shift_of(self, m: Monomial, level: int) -> Combination:
        if level not in m.shifts:
            with self.cone.collecting() as guards:
                image = Combination(self, {self.monomial(m.bases, {}): self.function(m.bases[level])})
                for atom, e in m.powers.items():
                    image *= self._shift_of_atom(atom, level).power(e, guarded=True)
            m.shifts[level] = image, guards
        self.cone.replay(m.shifts[level][1])
        return m.shifts[level][0]

    def _shift_of_atom(self, atom: Atom, level: int) -> Combination:
        if level not in atom.levels:
            return self.of(atom)
        if level not in atom.shifts:
            with self.cone.collecting() as guards:
                image = atom.at(level, self.cone.variable(level, 1, 1))
            atom.shifts[level] = image, {(line, Kind.SOFT) for line, _ in guards} if atom.entire else guards
        self.cone.replay(atom.shifts[level][1])
        return atom.shifts[level][0]

    def avoid_poles(self, functions: Iterable[Element], kind: Kind) -> None:
        """A divisor with a parameter, or of a higher degree in one line, has no zero on the integers."""
        for line, has_one_direction in self.functions.rational_divisors(functions):
            if line is not None:
                self.cone.avoid(line, kind)
            elif not has_one_direction:
                raise NotHolonomicError("a denominator in several indices is not a product of linear factors")

    def closure(self, monomials: Iterable[Monomial], level: int) -> list[Monomial]:
        """The monomials that shifts of a variable lead to."""
        found = list(dict.fromkeys(monomials))
        for m in found:
            if opaque := next((atom.opaque for atom in m.powers if atom.opaque and level in atom.levels), None):
                raise NotHolonomicError(f"no recurrence is known for {text(opaque)[:80]}")
            found += [p for p in self.shift_of(m, level).terms if p not in found]
            if len(found) > limits.MODULE_RANK:
                raise LimitError(f"a formula needs more than {limits.MODULE_RANK} independent sequences")
        return found
