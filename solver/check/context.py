"""A region of the indices, with what has been proved on it, and the atoms to which its sequences are reduced.

Whatever is shown "on a region" is shown for all large v₀. `Theory.start` collects how large.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from math import gcd, inf
from typing import Any, NamedTuple

from flint import fmpq

from .field import ZERO, Ratio, Value, places, power
from .qfield import QGamma
from .reader import Node
from .refusal import DEGREE, LEVELS, TERMS, FalseError, ResidueError, SignError, bounded, require
from .regions import Form, last_index, opposite, substituted
from .ring import Indeterminate, LinearCombination, Monomial, Ring

_last_exception = lru_cache(maxsize=4096)(lambda region, form: last_index((*region, opposite(form))))  # they recur
Names = Mapping[str, Value]  # the values of the indices, and of the arguments of a definition; all else is a parameter
Function = Callable[["Context", Node, Names], Value]


@dataclass(frozen=True, eq=False)
class Abbreviation:
    arguments: tuple[str, ...]
    formula: Node

    def names(self, context: Context, call: Node, names: Names) -> Names:
        return {name: context.value(arg, names) for name, arg in zip(self.arguments, call.args, strict=True)}

    def __call__(self, context: Context, call: Node, names: Names) -> Value:
        return context.value(self.formula, self.names(context, call, names))


class Call(NamedTuple):
    """The source of an atom that is the value of a formula."""

    formula: Node
    names: Names


class Gamma(NamedTuple):
    """The source of the atom Γ(d + form)/Γ(d), where the form has coprime slopes and no constant."""

    form: Form
    d: Value


class Reciprocal(NamedTuple):
    """The source of the atom 1/x, for an element that is no unit of the ring and holds no such atom."""

    of: Value


class Theory:
    """What all parts of one check share. ``builtin`` gives the meaning of a name that the certificate does not."""

    def __init__(self, room: int, builtin: Callable[[Theory, str], Function]) -> None:
        self.ring, self.builtin = Ring(room), builtin
        self.functions: dict[str, Function] = {}
        self.facts: set[str] = set()  # the names of those that were used
        self.lemmas: dict[str, Callable[[Context, Node, Names], Node | None]] = {}  # see `sums._by_lemma`
        self.nonzero: Callable[[Context, Value], object] = lambda *_: require(False, "a divisor may be zero")
        self.stated: Callable[[str, Value], object] = lambda *_: require(False, "a series may diverge")  # see `growth`
        self.start = -inf
        self.is_draft = False  # then what the checker computes anyway is filled in, where the certificate lacks it
        self.empty_sums = False  # whether a sum whose limits run backwards is empty, or has no value

    def define(self, head: str, value: Callable[[Context, Node, Names], Value | None]) -> None:
        """From now on a function has this value, where that is not None."""
        general = self.functions.get(head) or (lambda *call: self.builtin(self, head)(*call))
        self.functions[head] = lambda *call: general(*call) if (found := value(*call)) is None else found


class Context:
    """``rules`` give some atoms in terms of others, and ``relations`` are further elements that are zero."""

    def __init__(self, theory: Theory, region: tuple[Form, ...] = (), depth: int = 1) -> None:
        self.theory, self.ring, self.field = theory, theory.ring, theory.ring.field
        self.region, self.depth = region, bounded(depth, LEVELS, "the depth of sums")
        self.rules: dict[Indeterminate, Value] = {}
        self.relations: list[Value] = []
        self.known: dict[Hashable, Any] = {}  # what was computed once on this region
        self.anchors: dict[Hashable, int] = {}  # the shift of a sequence to which the others are reduced
        self.is_formal = False  # then a ratio may have poles
        self.is_endless = False  # in a sum over all k, a term with a factor 0 is 0 even if another has no value

    def within(self, *forms: Form, deeper: bool = False) -> Context:
        """A part of the region; or with ``deeper``, a range of one more index."""
        inner = Context(self.theory, (*self.region, *forms), self.depth + deeper)
        inner.rules, inner.anchors, inner.is_endless = dict(self.rules), dict(self.anchors), self.is_endless
        return inner

    def value(self, e: Node, names: Names) -> Value:
        """The value that a formula has throughout the region."""
        head = e.head
        if head == "Number":
            return e.args[0]
        if head == "Symbol":
            return names[e.args[0]] if e.args[0] in names else self.field.parameter(e.args[0])
        self.field.spend(2 + e.size)
        if (function := self.theory.functions.get(head)) is None:
            function = self.theory.functions[head] = self.theory.builtin(self.theory, head)
        if e.names:
            return function(self, e, names)
        if (found := self.ring.known.get(key := (e, function, self.theory.empty_sums))) is None:
            found = function(self, e, names)
            if type(found) is not LinearCombination and not self.is_formal and not self.region:  # which may be empty
                self.ring.known[key] = found
        return found

    def holds(self, form: Form) -> bool:
        """Whether the form is shown to be >= 0."""
        if (last := self.known.get(form)) is None:
            if not any(form[1:]):
                return form[0] >= 0
            self.field.spend(5 + 5 * len(self.region) ** 2)
            last = self.known[form] = _last_exception(self.region, form)
        if self.theory.start <= last < inf:
            self.theory.start = last + 1
        return bool(last < inf)

    def decided(self, form: Form) -> bool:
        """Whether the form is >= 0 throughout, or negative throughout."""
        if not (answer := self.holds(form)) and not self.holds(opposite(form)):
            raise SignError(form)
        return answer

    def vanishes(self, form: Form) -> bool:
        """Whether the form is zero throughout, or nowhere."""
        if any(form[1:]) and form[0] % gcd(*form[1:]):
            return False
        return self.decided(form) and not self.decided((form[0] - 1, *form[1:]))

    def in_each_case(self, names: Names, work: Callable[[Context, Names], object]) -> None:
        """Do some work on each part of the region, where a formula has one form."""
        try:
            work(self, names)
            return
        except SignError as error:
            cases = [(self.within(form), names) for form in (error.form, opposite(error.form))]
        except ResidueError as error:
            if not 0 < error.level < self.depth:
                raise
            residues = range(bounded(error.period, DEGREE, "a period"))
            cases = [self._on_class(names, error.level, error.period, residue) for residue in residues]
        for context, own in cases:
            self.field.spend(500)
            context.in_each_case(own, work)

    def _on_class(self, names: Names, level: int, period: int, residue: int) -> tuple[Context, Names]:
        image = self.field.indices[level] * period + residue
        context = Context(self.theory, tuple(substituted(f, level, self.field.form(image)) for f in self.region))
        context.depth, context.is_endless = self.depth, self.is_endless
        require(not any(type(v) is LinearCombination for v in names.values()), "an argument is no ratio")
        return context, {name: self.field.composed(value, level, image) for name, value in names.items()}

    def require_finite(self, value: Value) -> None:
        """No coefficient and no gamma function of an element has a pole."""
        for m, c in self.ring.terms(value):
            forms = self.field.zeros(c.den, self.theory.start) if type(c) is Ratio and not c.den.is_one() else []
            gammas = (atom.source for atom in m.powers if type(atom.source) in (Gamma, QGamma))
            if any(map(self.vanishes, forms)) or not all(self.decided(g.form) for g in gammas if g.d == 1):
                raise FalseError("a formula divides by zero")

    def inverse(self, value: Value) -> Value:
        """That of a value which is shown to be nowhere zero."""
        if type(value) is fmpq or (type(value) is Ratio and not self.is_formal and not self.field.moves(value)):
            return self.field.divisor(value)
        if type(value) is Ratio:
            inverse = self.field.inverse(value)
        elif len(value.terms) > 1 or not all(atom.invert for atom in self.ring.atoms_in(value)):
            return self._reciprocal(value)
        else:
            for invert in filter(None, (atom.invert for atom in self.ring.atoms_in(value))):
                invert(self)
            self.require_finite(value)
            inverse = self.ring.inverse(value)
        if type(inverse) is not fmpq and not self.is_formal:
            self.require_finite(inverse)
        return inverse

    def _reciprocal(self, value: Value) -> Value:
        x, below = self.fraction(value)
        if x is not value:
            return below * self.inverse(x)

        def invert(context: Context) -> None:
            if (key, "is not zero") not in context.known:
                context.theory.nonzero(context, x)
                context.known[key, "is not zero"] = True

        key = ("reciprocal", str(x))
        invert(self)
        return self.ring.atom(key, x.places, Reciprocal(x), invert)

    def fraction(self, value: Value) -> tuple[Value, Value]:
        """A numerator without reciprocals, and a denominator that is not zero."""
        ring, below = self.ring, fmpq(1)
        for atom in ring.atoms_in(value) if type(value) is LinearCombination else ():
            if type(atom.source) is Reciprocal and atom.invert:
                atom.invert(self)
                terms = ring.by_powers(value, atom)
                top, x = max([0, *[e for e, _ in terms]]), atom.source.of
                value, below = self.total(term * power(x, top - e) for e, term in terms), below * power(x, top)
        return value, below

    def add_rule(self, atom: Indeterminate, value: Value) -> None:
        value = self.reduced(value)
        require(atom not in self.rules and atom not in self.ring.atoms_in(value), "a step goes round in a circle")
        self.rules[atom] = value

    def reduced(self, value: Value) -> Value:
        """By the rules."""
        if type(value) is not LinearCombination or not self.rules:
            return value
        parts: list[tuple[Monomial, Value]] = []
        for m, c in value.terms.items():
            ruled = {atom: e for atom, e in m.powers.items() if atom in self.rules and e > 0}
            term = self.ring.term(m.bases, m.powers | dict.fromkeys(ruled, 0), c) if ruled else None
            for atom, e in ruled.items():
                self.rules[atom] = self.reduced(self.rules[atom])
                term = term * power(self.rules[atom], e)
            parts += self.ring.terms(term) if ruled else [(m, c)]
        return self.ring.collected(parts)

    def remainder(self, value: Value) -> Value:
        """By the rules and the relations. A relation leads with its highest product of atoms that may be zero."""
        value, ring = self.reduced(value), self.ring
        for relation in filter(None, map(self.reduced, self.relations if value else ())):
            lead, c = max(ring.terms(relation), key=lambda term: _rank(term[0]))
            divisor, needed = ring.inverse(ring.collected([(lead, c)])), Counter(_rank(lead)[1])
            while term := next((t for t in ring.terms(value) if not needed - Counter(_rank(t[0])[1])), None):
                cofactor = ring.collected([term]) * divisor
                self.require_finite(cofactor)
                for invert in filter(None, (atom.invert for atom in lead.powers)):
                    invert(self)
                value = value - cofactor * relation
                self.field.spend(100)
        return value

    def is_zero(self, value: Value) -> bool:
        if type(value) is LinearCombination:
            value = self.fraction(self.reduced(value))[0]
        return not value or all(self.field.is_zero(c) for _, c in self.ring.terms(self.remainder(value)))

    def total(self, values: Iterable[Value]) -> Value:
        if LinearCombination in map(type, values := [*values]):
            return self.ring.collected([term for value in values for term in self.ring.terms(value)])
        return reduce(lambda total, value: self.field.weigh(total + value), values) if values else ZERO

    def integral(self, value: Value) -> tuple[Form, Value] | None:
        """An affine value as a form without a constant, and the constant. Its slopes must be rational."""
        if type(value) is fmpq:
            return (0,) * (LEVELS + 1), value
        if type(value) is Ratio and value.slopes:
            return (0, *value.slopes), value.constant
        found = self.field.affine(value)
        if found is None or any(type(slope) is not fmpq for slope in found[1]):
            return None
        for level in reversed(range(LEVELS)):
            if found[1][level].q != 1:
                raise ResidueError(level, int(found[1][level].q))
        return (0, *map(int, found[1])), found[0]

    def affine(self, value: Value) -> tuple[Form, Value]:
        return require(self.integral(value), "an argument or a limit is not affine in the indices")

    def whole(self, value: Value, what: str) -> Form:
        return require(self.integer_form(value), what + " is no integer")

    def integer_form(self, value: Value) -> Form | None:
        """The form of a value that is an integer throughout."""
        found = self.integral(value)
        return (int(found[1]), *found[0][1:]) if found and type(found[1]) is fmpq and found[1].q == 1 else None

    def of_form(self, form: Form) -> Value:
        return self.field.linear(fmpq(form[0]), form[1:])


class Recurrent(NamedTuple):
    """A sequence with a known recurrence, at an affine form, is a combination of a few consecutive values.

    ``row(m)`` gives c₀, c₁, ... and the right side of Σ cᵢ y(m + i) = right, which holds for m >= least.
    """

    key: Hashable
    order: int
    row: Callable[[Value], tuple[list[Value], Value]]
    least: int | None

    def at(self, context: Context, form: Form, used: frozenset[int], source: Callable[[Value], Any]) -> Value:
        """In atoms. They begin at the first shift that is met, or at that of the enclosing region.

        ``source(m)`` gives what the atom y(m) is, and how it is shown not to be zero.
        """
        family, moving = (self.key, form[1:]), context.of_form((0, *form[1:]))
        used |= places(moving)
        if family not in context.known:
            shifts = range(anchor := context.anchors.setdefault(family, form[0]), anchor + self.order)
            context.known[family] = {j: context.ring.atom((family, j), used, *source(moving + j)) for j in shifts}
        bounded(form[0] - context.anchors[family], DEGREE, "a shift")
        return self.continued(context, context.known[family], form)

    def continued(self, context: Context, values: dict[int, Value], form: Form) -> Value:
        """From some consecutive values, by the constant of the form."""
        target, moving = form[0], context.of_form((0, *form[1:]))
        self._require_range(context, form)
        if target not in values:
            low, high = min(values, default=target), max(values, default=target - 1)
            bounded(target - low, TERMS, "an index")
            for j in range(high + 1, target + 1) if target > high else range(low - 1, target - 1, -1):
                new = self.order if j > high else 0
                self._require_range(context, (j - new, *form[1:]))
                row, right = self.row(moving + (j - new))
                rest = right - context.total(c * values[j - new + i] for i, c in enumerate(row) if i != new)
                values[j] = rest * context.inverse(row[new])
                context.field.weigh(values[j])
        return values[target]

    def _require_range(self, context: Context, form: Form) -> None:
        if self.least is not None and not context.decided((form[0] - self.least, *form[1:])):
            raise FalseError("a sequence is used before its first index")


def _rank(m: Monomial) -> tuple[int, list[int]]:
    numbers = sorted((atom.number for atom, e in m.powers.items() if not atom.invert for _ in range(e)), reverse=True)
    return len(numbers), numbers
