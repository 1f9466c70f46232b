"""The ring in which formulas are compared: sums of terms r·b₀^v₀·b₁^v₁···A₁^e₁·A₂^e₂···.

Here r is a ratio, the b are constants, and each *atom* A is a function of the indices that is no such sum: a gamma
function, a special function, a sum. Atoms are taken as independent, so an element that is 0 is a zero sequence.

A formula *has the value* of an element on a region if that is so at each integer point, in the limit: move the indices
by ε in the ratios and the gamma functions, and let ε tend to 0. So 1/(k + 1)! has the value of 1/((k + 1)·k!) at k = -1
too. Sums and products of formulas that have values have those of the sums and products, since limits do.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from .field import ONE, ZERO, Ratio, Subtracting, Value, places, power
from .qfield import QField
from .refusal import LEVELS, TERMS, bounded

Invert = Callable[[Any], object]  # shows that an atom is not zero in a context


@dataclass(eq=False)
class Indeterminate:
    """An atom. ``source`` says what it is, for the rules that know its kind."""

    places: frozenset[int]  # of the variables that it depends on
    source: Any
    number: int
    invert: Invert | None = None


class Bases(tuple[Value, ...]):
    """One for each index. Equal ones are one object, and so are equal monomials."""

    places: frozenset[int]


@dataclass(eq=False)
class Monomial:
    bases: Bases
    powers: dict[Indeterminate, int]
    places: frozenset[int]


class LinearCombination(Subtracting):
    """An element that is no ratio."""

    __slots__ = ("ring", "terms")

    def __init__(self, ring: "Ring", terms: dict[Monomial, Value]) -> None:
        self.ring, self.terms = ring, terms

    def __add__(self, other: Value) -> Value:
        return self.ring.collected([*self.terms.items(), *self.ring.terms(other)]) if other else self

    def __mul__(self, other: Value) -> Value:
        ring = self.ring
        if type(other) is not LinearCombination:
            return self if other is ONE else ring.collected([(m, c * other) for m, c in self.terms.items()])
        ring.field.spend(3 * bounded(len(self.terms) * len(other.terms), TERMS, "the length of a product"))
        parts = [(ring.product(m, p), c * d) for m, c in self.terms.items() for p, d in other.terms.items()]
        return ring.collected(parts)

    __radd__, __rmul__ = __add__, __mul__

    def __str__(self) -> str:
        return " + ".join(sorted(f"({c})*[{id(m)}]" for m, c in self.terms.items()))

    @property
    def places(self) -> frozenset[int]:
        return frozenset[int]().union(*[m.places | places(c) for m, c in self.terms.items()])


class Ring:
    def __init__(self, room: int) -> None:
        self.field = QField(room)
        self.atoms: dict[Hashable, Indeterminate] = {}
        self.known: dict[Hashable, Any] = {}  # what was computed once, and holds on every region
        self.has_radicals = False  # whether an atom may be a root; see `scales.rooted`
        self._monomials: dict[Hashable, Monomial] = {}
        self.trivial = self.monomial((ONE,) * LEVELS, {})

    def monomial(self, bases: Iterable[Value], powers: dict[Indeterminate, int]) -> Monomial:
        if type(bases) is not Bases:
            new = Bases(bases)
            texts = tuple([None if b is ONE or b == 1 else str(b) for b in new])
            if (bases := self.known.setdefault(texts, new)) is new:
                moving = [places(new[level]) | {self.field.room + level} for level, text in enumerate(texts) if text]
                new.places = frozenset[int]().union(*moving)
        powers = {atom: e for atom, e in powers.items() if e} if 0 in powers.values() else powers
        if (key := (id(bases), frozenset(powers.items()))) not in self._monomials:
            self.field.spend(20 + len(powers))
            self._monomials[key] = Monomial(bases, powers, bases.places.union(*[atom.places for atom in powers]))
        return self._monomials[key]

    def product(self, m: Monomial, p: Monomial) -> Monomial:
        if m is self.trivial or p is self.trivial:
            return p if m is self.trivial else m
        if (m, p) not in self._monomials:
            powers = m.powers | {atom: e + m.powers.get(atom, 0) for atom, e in p.powers.items()}
            bases: Iterable[Value] = p.bases if p.bases.places else m.bases
            if m.bases.places and p.bases.places:
                bases = [a if b is ONE else self.field.weigh(a * b) for a, b in zip(m.bases, p.bases, strict=True)]
            self._monomials[m, p] = self.monomial(bases, powers)
        return self._monomials[m, p]

    def terms(self, value: Value) -> Iterable[tuple[Monomial, Value]]:
        if type(value) is LinearCombination:
            return value.terms.items()
        return [(self.trivial, value)] if value else []

    def collected(self, parts: list[tuple[Monomial, Value]]) -> Value:
        self.field.spend(len(parts))
        terms: dict[Monomial, Value] = {}
        for m, c in parts if self.field.base is None else map(self._absorbed, parts):
            if c := terms.pop(m) + c if m in terms else c:
                terms[m] = c if type(c) is Ratio or c is ONE else self.field.weigh(c)
        is_ratio = len(terms) <= (self.trivial in terms)
        return terms.get(self.trivial, ZERO) if is_ratio else LinearCombination(self, terms)

    def _absorbed(self, term: tuple[Monomial, Value]) -> tuple[Monomial, Value]:
        """With the powers of q moved from its bases to its coefficient."""
        (m, c), field = term, self.field
        if (m, "absorbed") not in self.known:
            bases, slopes = zip(*[field.representative(b, field.base) for b in m.bases], strict=True)
            self.known[m, "absorbed"] = self.monomial(bases, m.powers), field.exponential((0, *slopes))
        normal, factor = self.known[m, "absorbed"]
        return term if normal is m else (normal, c * factor)

    def term(self, bases: Iterable[Value], powers: dict[Indeterminate, int], coefficient: Value = ONE) -> Value:
        return self.collected([(self.monomial(bases, powers), coefficient)])

    def atom(self, key: Hashable, used: frozenset[int], source: Any, invert: Invert | None = None) -> Value:
        """The key must determine it as a function of the variables."""
        if key not in self.atoms:
            self.atoms[key] = Indeterminate(used, source, len(self.atoms), invert)
        return LinearCombination(self, {self.monomial(self.trivial.bases, {self.atoms[key]: 1}): ONE})

    def inverse(self, value: Value) -> Value:
        """That of a single term, as a formal one."""
        ((m, c),) = self.terms(value)
        bases = [b if b is ONE else self.field.inverse(b) for b in m.bases] if m.bases.places else m.bases
        return self.term(bases, {atom: -e for atom, e in m.powers.items()}, self.field.inverse(c))

    def raised(self, value: Value, exponent: int) -> Value:
        inverse = self.inverse if type(value) is LinearCombination else self.field.inverse
        return power(value if exponent >= 0 else inverse(value), abs(exponent))

    def by_powers(self, value: Value, atom: Indeterminate) -> list[tuple[Any, Value]]:
        """The terms of an element, each as the exponent of an atom and the rest."""
        return [(m.powers.get(atom, 0), self.term(m.bases, m.powers | {atom: 0}, c)) for m, c in self.terms(value)]

    def atoms_in(self, value: Value) -> list[Indeterminate]:
        return sorted({atom for m, _ in self.terms(value) for atom in m.powers}, key=lambda atom: atom.number)
