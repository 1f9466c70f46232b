"""A nested sum, read as one sum of binomials and powers over the integer points between its limits."""

from collections.abc import Callable, Iterable, Mapping
from math import inf, prod

from flint import fmpq, fmpq_mat

from .reader import Node, factors, inverted, is_nonzero, is_reciprocal, negated, summands
from .refusal import DEGREE, VARIABLES, RejectedError, bounded, require
from .regions import last_index, opposite

Affine = fmpq_mat  # one row: the constant, and the slope of each variable. As an inequality, it is >= 0
UNITS = [fmpq_mat([[int(i == j) for j in range(VARIABLES + 1)]]) for i in range(VARIABLES + 1)]
ONE, ZERO = UNITS[0], UNITS[0] * 0


def is_integer(form: Affine) -> bool:
    return bool(form.numer_denom()[1] == 1)


def combined(weights: Iterable[fmpq | int], forms: Iterable[Affine]) -> Affine:
    return sum((form * c for c, form in zip(weights, forms, strict=True)), ZERO)


def ratio(form: Affine, other: Affine) -> fmpq:
    """That of two forms, if it is a number; else 0."""
    found = next((a / b for a, b in zip(form.entries(), other.entries(), strict=True) if b), fmpq(0))
    return found if other * found == form else fmpq(0)


class Summand:
    """The product of the ``binomials``, the ``powers`` and the factors ``outside``, over the ``divisors``.

    A binomial is its top and its bottom; without a top it is 1/bottom!. The variables are integers: the free symbols,
    the indices, and the roundings. Those that depend on no index are ``outer``, and the inequalities ``given`` hold
    for them. Each divisor, and each range with its two limits, comes with the limits of the sums around it.
    """

    def __init__(self, e: Node, spend: Callable[[int], object]) -> None:
        self.spend, self.size = spend, 0
        self.outer: dict[int, Node] = {}
        self.given: list[Affine] = []
        self.limits: list[Affine] = []
        self.ranges: list[tuple[list[Affine], list[Affine]]] = []
        self.divisors: list[tuple[list[Affine], Affine]] = []
        self.binomials: list[tuple[Affine | None, Affine]] = []
        self.powers: list[tuple[fmpq, Affine]] = []
        self.outside: list[Node] = []
        self._floors: list[tuple[Affine, Affine]] = []
        self._free = {name: self._variable(Node("Symbol", name)) for name in sorted(e.names)}
        self._read(e, 1, {}, [])

    def _variable(self, outer: Node | None) -> Affine:
        self.size = bounded(self.size + 1, VARIABLES, "the number of variables in a sum")
        self.outer.update({} if outer is None else {self.size: outer})
        return UNITS[self.size]

    def form(self, e: Node, indices: Mapping[str, Affine]) -> Affine:
        self.spend(5)
        if e.head == "Symbol":
            return indices[e.args[0]] if e.args[0] in indices else self._free[e.args[0]]
        if e.head == "Add":
            return sum((self.form(arg, indices) for arg in e.args), ZERO)
        if e.head in ("Number", "Mul"):
            others = [self.form(part, indices) for part in factors(e) if part.head != "Number"]
            scale: fmpq = prod((part.args[0] for part in factors(e) if part.head == "Number"), start=fmpq(1))
            require(len(others) < 2 and scale.height_bits() < 32, "an argument in a sum is not affine, or too steep")
            return (others[0] if others else ONE) * scale
        if e.head == "Mod" and len(e.args) == 2 and e.args[1].head == "Number":
            quotient = Node("floor", Node("Mul", inverted(e.args[1]), e.args[0]))
            return self.form(Node("Add", e.args[0], Node("Mul", negated(e.args[1]), quotient)), indices)
        require(e.head in ("floor", "ceiling") and len(e.args) == 1, "an argument in a sum is not affine")
        if e.head == "ceiling":
            return -self.form(Node("floor", negated(e.args[0])), indices)
        return self._floor(self.form(e.args[0], indices), e if e.names.isdisjoint(indices) else None)

    def _floor(self, y: Affine, outer: Node | None) -> Affine:
        """A new variable q with q <= y < q + 1. If it depends on an index, it is that of a sum with one term."""
        for known, q in self._floors:
            if is_integer(y - known) and (outer is None or UNITS.index(q) in self.outer):
                return q + y - known
        self._floors.append((y, q := self._variable(outer)))
        (self.limits if outer is None else self.given).extend([y - q, (q + ONE - y) * y.numer_denom()[1] - ONE])
        return q

    def integer(self, e: Node, indices: Mapping[str, Affine]) -> Affine:
        require(is_integer(form := self.form(e, indices)), "a count in a sum is no integer")
        return form

    def _limit(self, e: Node, head: str, indices: Mapping[str, Affine]) -> Affine:
        """An integer is at most floor(y) if it is at most y; and likewise for a ceiling below it."""
        rounded = next((p for p in summands(e) if p.head == head and len(p.args) == summands(e).count(p) == 1), None)
        rest = sum((self.integer(part, indices) for part in summands(e) if part is not rounded), ZERO)
        return rest if rounded is None else rest + self.form(rounded.args[0], indices)

    def _read(self, e: Node, exponent: int, indices: Mapping[str, Affine], around: list[Affine]) -> None:
        head, args = e.head, e.args
        if is_nonzero(e):
            self.powers.append((args[0], ONE * exponent))
        elif head == "Mul":
            for arg in args:
                self._read(arg, exponent, indices, around)
        elif head == "Pow" and is_nonzero(args[0]):
            self.powers.append((args[0].args[0], self.integer(args[1], indices) * exponent))
        elif indices and e.names.isdisjoint(indices):
            self.outside.append(e if exponent > 0 else inverted(e))
        elif exponent > 0 and is_reciprocal(e):
            self._read(args[0], -1, indices, around)
        elif (head, exponent) == ("Sum", 1):
            (index, low, high), k = args[1].args, self._variable(None)
            bounds = [k - self._limit(low, "ceiling", indices), self._limit(high, "floor", indices) - k]
            self.ranges.append((around, bounds))
            self.limits += bounds
            self._read(args[0], 1, {**indices, index.args[0]: k}, [*around, *bounds])
        elif (head, exponent, len(args)) == ("binomial", 1, 2):
            self.binomials.append((self.form(args[0], indices), self.integer(args[1], indices)))
        elif (head, exponent, len(args)) == ("KroneckerDelta", 1, 2):
            self.binomials.append((ZERO, self.integer(args[0], indices) - self.integer(args[1], indices)))
        elif (head, exponent, len(args)) == ("factorial", -1, 1):
            self.binomials.append((None, self.integer(args[0], indices)))
        elif exponent < 0:
            self.divisors.append((around, self.form(e, indices)))
        else:
            raise RejectedError("a factor of a sum is no binomial and no power")

    def rewrite(self, rule: str, place: int) -> None:
        """Another spelling of the terms between the limits. The place is that of a limit, or else of a binomial.

        limit: 1 = binomial(m, m) for m >= 0.    symmetry: binomial(t, b) = binomial(t, t - b) for a natural t.
        absorption: binomial(t, b)/(t - b + 1) = binomial(t + 1, b)/(t + 1).
        """
        if rule == "limit":
            self.binomials.append((m := self.limits[place] * self.limits[place].numer_denom()[1], m))
            return
        top, bottom = self.binomials[place]
        if top is None or rule not in ("symmetry", "absorption"):
            raise RejectedError("a factorial is rewritten, or the rule is not known")
        if rule == "symmetry":
            require(is_integer(top) and self.implies(self.limits, top), "the top of a binomial may be negative")
            self.binomials[place] = top, top - bottom
        else:
            ((_, divisor),) = self.divisors
            scale = ratio(top - bottom + ONE, divisor)
            require(scale and self.is_nonzero(self.limits, top + ONE), "a divisor is not absorbed")
            self.binomials[place], self.divisors = (top + ONE, bottom), [(self.limits, (top + ONE) / scale)]

    def inner(self) -> list[int]:
        return [i for i in range(1, self.size + 1) if i not in self.outer]

    def bottoms(self) -> list[Affine]:
        return [bottom for _, bottom in self.binomials]

    def written(self, form: Affine) -> Node:
        """A form, which must be one in the outer variables."""
        require(not any(form[0, i] for i in self.inner()), "a part outside a sum depends on its indices")
        parts = [Node("Mul", Node("Number", form[0, i]), e) for i, e in self.outer.items() if form[0, i]]
        return Node("Add", Node("Number", form[0, 0]), *parts)

    def _cleared(self, form: Affine) -> tuple[int, ...]:
        row = tuple(map(int, form.numer_denom()[0].entries()[: self.size + 1]))
        bounded(max(map(abs, row)), DEGREE**2, "a slope")
        return row

    def implies(self, facts: Iterable[Affine], *forms: Affine) -> bool:
        """Whether one of the forms is >= 0 at each point where the facts hold."""
        region = [*map(self._cleared, (*self.given, *facts)), *map(opposite, map(self._cleared, forms))]
        return last_index(region, self.spend) == -inf

    def is_nonzero(self, facts: list[Affine], form: Affine) -> bool:
        sides = (form * (sign * form.numer_denom()[1]) - ONE for sign in (1, -1))
        return self.implies([*facts, form, -form]) or any(self.implies(facts, side) for side in sides)

    def is_forward(self) -> bool:
        """Whether no integer lies above an upper limit and below the lower one."""
        return all(self.implies(around, *bounds) for around, bounds in self.ranges)

    def support(self) -> list[Affine]:
        """Inequalities that hold where no binomial is 0: a bottom is >= 0, and at most a top that is natural."""
        facts = self.bottoms()
        for top, bottom in self.binomials:
            if top is not None and is_integer(top) and self.implies(facts, top):
                facts.append(top - bottom)
        return facts
