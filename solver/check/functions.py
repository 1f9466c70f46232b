"""The meaning of a formula in x as a series, which is an element of the differential ring."""

from collections.abc import Callable, Hashable, Mapping
from math import prod
from operator import mul

from flint import fmpq

from .context import Context, Names
from .differential import DifferentialRing, Quotient, Series
from .facts import entries, fact
from .field import ONE, ZERO, Value
from .reader import Node, calls, read, shape, whole
from .refusal import DEGREE, RejectedError, bounded, require
from .ring import LinearCombination

UNKNOWN = ""  # the name under which A(x) has its value; no symbol has it


class RamificationError(RejectedError):
    """A series needs a further root of x."""


def _integral(exponent: Value) -> int:
    if type(exponent) is not fmpq or exponent.q > 1:
        raise RamificationError("a series has a power of x that its ramification does not allow")
    return int(exponent)


class Functions:
    """x is a power of t, so that it has roots. A name stands for a `Quotient` or for a constant."""

    def __init__(self, context: Context, ramification: int) -> None:
        require(bounded(ramification, DEGREE, "a ramification") > 0, "a ramification is not positive")
        self.context, self.field, self.ring = context, context.field, DifferentialRing(context.field)
        self.x = self.ring.t**ramification
        self._made: list[tuple[Hashable, Quotient, Quotient]] = []  # functions, their arguments and their values
        self._exponentials: list[tuple[Quotient, Quotient]] = []  # exponents and values
        context.theory.facts.add("series")

    def value(self, e: Node, names: Names) -> Value:
        if not any(type(names.get(name)) is Quotient for name in e.names):
            c = self.context.value(e, names)
            require(type(c) is not LinearCombination and not calls(e, "A"), "a constant is the value of a function")
            return c
        self.field.spend(10 * len(e.args))
        self.context.theory.facts.update({e.head} & entries().keys())
        match e.head, e.args:
            case "Symbol", (name,):
                return names[name]
            case "A", (Node(head="Symbol", args=(name,)),) if names[name] is self.x:
                return names[UNKNOWN]
            case "Reversion", (f, Node(head="Symbol", args=(name,)), y):
                require((f.names - {name}).isdisjoint(names), "a function that is reverted has another variable")
                return self._reversion(f, name, self.ring(self.value(y, names)))
            case "hyper", (Node(head="Tuple", args=upper), Node(head="Tuple", args=lower), u):
                above, below = ([self.value(a, names) for a in part] for part in (upper, lower))
                return self._hypergeometric(above, below, self.value(u, names))
            case "Sum" | "Product", (body, Node(args=(index, low, high))):
                count = bounded(whole(high) - whole(low) + 1, DEGREE, "the length of a sum")
                values = [self.value(body, {**names, index.args[0]: fmpq(whole(low) + k)}) for k in range(count)]
            case _:
                values = [self.value(arg, names) for arg in e.args]
        if e.head in ("Add", "Sum", "Mul", "Product"):
            return (sum if e.head in ("Add", "Sum") else prod)(values[1:], start=values[0])
        if e.head in ("Pow", "exp", "log"):
            return self._power(*values) if e.head == "Pow" else (self._exp if e.head == "exp" else self._log)(*values)
        entry = entries().get(e.head, {})
        require(entry.keys() & {"series", "definition"} and not fact(e.head).is_discrete, f"{e.head:.20} has no series")
        own = dict(zip(fact(e.head).arguments, values, strict=True))
        return self.value(read(entry.get("series") or entry["definition"]), own)

    def solve(self, equation: Node, names: Names, known: Mapping[int, Value], end: int) -> Quotient:
        """The A(x) at which the equation is zero. The generators that do not depend on it come first."""
        parts = [equation]
        for e in parts:
            if not calls(e, "A"):
                self.value(e, names)
            elif e.head in ("Add", "Mul", "Pow"):
                parts += e.args
        return self.ring.root(lambda y: self.ring(self.value(equation, {**names, UNKNOWN: y})), known, end)

    def _once(self, key: Hashable, argument: Quotient, make: Callable[[], Quotient]) -> Quotient:
        for other_key, other, value in self._made:
            if other_key == key and (argument - other).num.is_zero():
                return value
        self._made.append((key, argument, value := make()))
        return value

    def _at_zero(self, u: Quotient) -> Value:
        require((series := self.ring.series(u)).valuation(-series.low) is None, "the argument of a function has a pole")
        require(not self.field.moves(series[0]), "the first terms do not fix the solution of an equation")
        return series[0]

    def _exp(self, argument: Quotient) -> Value:
        """Exponentials that begin with 1 are related if their exponents have a rational ratio."""
        ring, c, ratios = self.ring, self._at_zero(argument), []
        if (u := argument - c).num.is_zero():
            return ring(self.field.exp(c))
        for v, other in self._exponentials:
            a, b = self.field.times(u.num, v.den), self.field.times(v.num, u.den)
            if a == b * (ratio := a.leading_coefficient() / b.leading_coefficient()):
                if ratio.q == 1:
                    return other ** int(ratio) * self.field.exp(c)
                ratios.append((ratio, other))
        y: Quotient = ring.generator(lambda of: of(u).exp(), lambda: y * ring.theta(u))
        self._exponentials.append((u, y))
        for ratio, other in ratios:
            ring.impose(y ** int(ratio.q) - other ** int(ratio.p))
        return y * self.field.exp(c)

    def _log(self, b: Quotient) -> Value:
        ring, (v, c) = self.ring, self.ring.series(b).lead()
        require(v == 0, "a logarithm has no Laurent series")
        y = self._once("log", b, lambda: ring.generator(lambda of: of(b).log(), lambda: ring.theta(b) * b**-1))
        return y + self.field.log(c)

    def _power(self, base: Value, e: Value) -> Value:
        """That of c t^v b, where b begins with 1, is c^e t^(v e) exp(e log(b)). A root has its relation."""
        ring, field = self.ring, self.field
        if type(e) is Quotient:
            return self._exp(e * (self._log(base) if type(base) is Quotient else field.log(base)))
        if type(e) is fmpq and e.q == 1:
            return base ** int(e)
        v, c = ring.series(base).lead()
        first, b = ring.t ** _integral(e * v) * field.power(c, e), base * ring.t**-v * field.divisor(c)
        if type(e) is not fmpq:
            return first * self._exp(self._log(b) * e)
        ring.impose((y := self._exp(self._log(b) * fmpq(1, e.q))) ** int(e.q) - b)
        return first * y ** int(e.p)

    def _hypergeometric(self, upper: list[Value], lower: list[Value], u: Quotient) -> Quotient:
        """With δ = u d/du, the generators are the δⁱF, and δ Π (δ + b - 1) F = u Π (δ + a) F."""
        ring, field, order, ys = self.ring, self.field, len(lower) + 1, list[Quotient]()
        require(type(u) is Quotient and Quotient not in map(type, upper + lower), "a parameter depends on x")
        require(len(upper) <= order and not self._at_zero(u), "a series diverges, or is not taken at 0")
        require(not any(b == field.fractional(b)[1] + 1 and b <= 0 for b in lower), "a series divides by zero")
        sides, one = ([ZERO, *[b - 1 for b in lower]], upper), Series.finite(field, {0: ONE})
        left, right = (prod((Series.finite(field, {0: c, 1: ONE}) for c in side), start=one) for side in sides)

        def term(k: int) -> Value:
            below = prod((c + k for c in sides[0]), start=ONE)
            return taylor[k - 1] * prod(a + (k - 1) for a in upper) * field.divisor(below) if k else ONE

        def slope(i: int) -> Quotient:
            *others, lead = (u * right[j] - left[j] for j in range(order + 1))
            following: Quotient = ys[i + 1] if i + 1 < order else -sum(map(mul, others, ys)) * lead**-1
            return following * ring.theta(u) * u**-1

        def generators(i: int) -> Quotient:
            ys.append(ring.generator(lambda of: taylor.weighted(lambda k: k**i).at(of(u)), lambda: slope(i)))
            return generators(i + 1) if i + 1 < order else ys[0]

        taylor, key = Series(field, 0, term), (tuple(sorted(map(str, upper))), tuple(sorted(map(str, lower))))
        return self._once(key, u, lambda: generators(0))

    def _reversion(self, f: Node, name: str, y: Quotient) -> Quotient:
        """The solution w of f(w) = y. If f = c x^k + ..., it begins as the principal root (y/c)^(1/k)."""
        ring, field = self.ring, self.field
        (k, c), (v, d) = ring.series(ring(self.value(f, {name: ring.t}))).lead(), ring.series(y).lead()
        require(k > 0 and v > 0, "a reversion is not taken at 0")
        known = {_integral(fmpq(v, k)): field.power(d * field.divisor(c), fmpq(1, k))}
        key, end = (shape(f), name), v // k + 1
        return self._once(key, y, lambda: ring.root(lambda w: y - self.value(f, {name: w}), known, end))
