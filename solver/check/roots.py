"""Sums over the roots of a polynomial: the body is taken at one root, which stands for all, and then its trace."""

from collections.abc import Hashable
from math import inf
from typing import NamedTuple

from flint import fmpq

from .context import Context, Names
from .field import ONE, Ratio, Value, places
from .reader import Node, degree
from .refusal import LEVELS, require


class Root(NamedTuple):
    """A generator, with the sums of the powers 0, 1, ... of all its conjugates."""

    key: Hashable
    place: int
    power_sums: list[Value]

    def trace(self, context: Context, value: Value) -> Value:
        """Tr(rootⁱ m) is an atom, if the monomial m holds the root."""
        field, ring, parts = context.field, context.ring, []
        for m, c in ring.terms(context.reduced(value)):
            (num, den), traces, free = field.parts(c), self.power_sums, m
            if self.place in m.places:
                bases = [(b, ONE) if self.place in places(b) else (ONE, b) for b in m.bases]
                own = {atom: e for atom, e in m.powers.items() if self.place in atom.places}
                held, free = map(ring.monomial, zip(*bases, strict=True), (own, m.powers | dict.fromkeys(own, 0)))
                used = held.places - {self.place}
                traces = [ring.atom((self.key, held, i), used, self) for i in range(len(traces))]
            for t, part in zip(traces, field.coefficients(num, self.place), strict=False):
                parts += [(ring.product(free, p), d * field.ratio(part, den)) for p, d in ring.terms(t)]
        return ring.collected(parts)


def root_of(context: Context, e: Node, names: Names) -> tuple[Root, Names]:
    """That of a RootSum, and the names of its body. A root inside the body of another is a different one."""
    field, known, symbol = context.field, context.ring.known, e.args[1].args[0]
    require(all(arg.names == symbol.names for arg in e.args[2:]) and context.depth < LEVELS, "a RootSum is malformed")
    outer = frozenset[int]().union(*[places(names[name]) for name in e.names if name in names]) - field.balls.keys()
    if (seen := (e, frozenset(place for place in outer if place < field.room))) in known:
        return known[seen], {**names, symbol.args[0]: field.generators[known[seen].key]}
    p = context.value(e.args[0], {**names, symbol.args[0]: field.indices[-1]})
    is_fixed = type(p) is Ratio and max(places(p) - places(field.indices[-1]), default=0) < field.room
    is_polynomial = e.args[0].is_polynomial or degree(e.args[0], symbol.args[0]) < inf
    require(is_fixed and is_polynomial, "a RootSum is not over one polynomial")
    if (key := ("RootSum", str(p), *sorted(seen[1]))) not in known:
        *rest, lead = map(field.polynomial, field.coefficients(p.num, field.room + LEVELS - 1))
        place = field.room - 1 - len(field.generators)
        field.generator(key, None, relation=[c * field.divisor(lead) for c in require(rest, "a RootSum has no root")])
        c, sums = [*map(field.polynomial, field.coefficients(field.relations[place], place))][::-1], [fmpq(len(rest))]
        for k in range(1, len(rest)):  # by Newton's identities
            sums.append(-sum((c[i] * sums[k - i] for i in range(1, k)), c[k] * k))
            field.spend(k)
        known[key] = Root(key, place, sums)
    known[seen if e.args[0].is_polynomial and e.args[0].names == symbol.names else key] = known[key]
    return known[key], {**names, symbol.args[0]: field.generators[key]}


def root_sum(context: Context, e: Node, names: Names) -> Value:
    root, own = root_of(context, e, names)
    return root.trace(context, context.value(e.args[1].args[1], own))
