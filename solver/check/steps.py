"""The rules by which a certificate relates atoms. Each step holds on the whole region in which it stands."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from flint import fmpq

from .context import Context, Names
from .facts import entries, fact
from .field import ONE, ZERO, Value
from .gammas import shifted
from .reader import read
from .refusal import DEGREE, RejectedError, ResidueError, bounded, fields, integer, require
from .ring import Indeterminate, LinearCombination
from .sums import Fold, between, first_integer, folded, inside, is_forward


def apply_steps(context: Context, names: Names, steps: Any) -> None:
    require(type(steps) is list, "the steps are no list")
    for step in steps:
        RULES[step["rule"]](context, names, step)


def _sum(context: Context, names: Names, text: str) -> tuple[Indeterminate, Fold, Value]:
    atoms = context.ring.atoms_in(value := context.value(read(text), names))
    is_bare = len(atoms) == 1 and not value - context.ring.term(context.ring.trivial.bases, {atoms[0]: 1})
    require(is_bare and type(s := atoms[0].source) is Fold and s.kind != "Product", f"{text[:60]} is no open sum")
    require(is_forward(context, s.low, s.high), "the limits of a sum run backwards")
    return atoms[0], s, value


def _split(context: Context, names: Names, step: Any) -> None:
    """A sum is that of the terms below a point, plus that of the others."""
    text, point = fields(step, "rule", "sum", "at")[1:]
    (atom, s, _), x = _sum(context, names, text), context.value(read(point), names)
    is_inside = is_forward(context, s.low, x) and is_forward(context, x, s.high)
    require(is_inside and s.kind == "Sum", "a sum is split outside its range")
    context.add_rule(atom, folded(context, replace(s, high=x)) + folded(context, replace(s, low=x)))


def _regroup(context: Context, names: Names, step: Any) -> None:
    """A sum is the total of those over the residue classes of its index."""
    text, modulus = fields(step, "rule", "sum", "period")[1:]
    (atom, s, _), p = _sum(context, names, text), bounded(integer(modulus), DEGREE, "a period")
    require(p > 1 and s.kind == "Sum", "a sum is regrouped without a period")
    parts = []
    for r in range(p):
        low, high = (None if x is None else (x - r) * fmpq(1, p) for x in (s.low, s.high))
        parts.append(replace(s, low=low, high=high, period=s.period * p, residue=s.residue + s.period * r))
    context.add_rule(atom, context.total(folded(context, part) for part in parts))


def _telescoping(context: Context, names: Names, step: Any) -> None:
    """If F(k) - Σ wᵢ Fᵢ(k) = G(k + 1) - G(k) from low to high, the same holds for their sums, with G at the ends.

    Each sum differs from that over this range by a few terms, or by terms that are zero. G is Σ Rⱼ Hⱼ, with ratios R.
    """
    keys = "rule", "sum", "equals", "index", "from", "below", "certificate"
    _, text, others, index, start, end, parts, steps = fields(step, *keys, steps=[])
    atom, target, _ = _sum(context, names, text)
    weighted = [(context.value(read(w), names), *_sum(context, names, other)[1:]) for w, other in others]
    sums = [(ONE, target), *[(-w, s) for w, s, _ in weighted]]
    low, high = context.value(read(start), names), None if end == "oo" else context.value(read(end), names)
    require(is_forward(context, low, high), "a range of telescoping runs backwards")
    inner, k = inside(context, low, high)
    apply_steps(inner, {**names, index: k}, steps)
    terms = [w * s.term(inner, k) for w, s in sums]
    certificate = [_Part(context, inner, names, index, (low, high), texts) for texts in parts]
    rest = inner.total([*terms, *[-part.difference for part in certificate]])
    require(inner.is_zero(rest), "a summand does not telescope as its certificate says")
    if any(s.kind == "Series" for _, s in sums) or (high is None and (weighted or certificate)):
        _require_series(inner, [s for _, s in sums], terms, certificate, high)
    ends = [part.at(x) * sign for part in certificate for x, sign in ((low, -1), (high, 1)) if x is not None]
    ends += [w * (between(context, s, s.low, low) + between(context, s, high, s.high)) for w, s in sums]
    context.add_rule(atom, context.total([*ends, *[w * value for w, _, value in weighted]]))


class _Part:
    """R(k) H(k), on the range and at the index after it.

    If H depends on k through powers and gamma functions alone, R may have poles inside the range. For then G(k + ε) is
    meromorphic, and the constant terms of its expansions telescope. At an end, R has none, so that term is G itself.
    """

    def __init__(self, outer: Context, inner: Context, names: Names, index: str, ends: Value, texts: Any) -> None:
        (low, high), (r, h) = ends, map(read, texts)
        self.outer, self.names, self.index, self.formula, self.level = outer, names, index, h, outer.depth
        wide, k = inside(outer, low, None if high is None else high + 1)
        formal = wide.within()
        formal.is_formal, wide.anchors = True, inner.anchors
        self.ratio = formal.value(r, {**names, index: k})
        require(type(self.ratio) is not LinearCombination, "a certificate is no rational function")
        self.term = wide.value(h, {**names, index: k})
        is_ruled = inner.reduced(self.term) - outer.reduced(self.term)  # such a rule holds at the integers alone
        following = None if is_ruled else shifted(wide, self.term, self.level)
        self.is_meromorphic = following is not None
        if following is None:
            wide.require_finite(self.ratio)
            self.term, following = (inner.value(h, {**names, index: k + j}) for j in (0, 1))
        self.difference = following * outer.field.composed(self.ratio, self.level, k + 1) - self.term * self.ratio

    def at(self, x: Value) -> Value:
        """At the first integer >= x. If G is zero there, the residue classes of x do not matter."""
        context, field = self.outer, self.outer.field
        try:
            k = first_integer(context, x)
        except ResidueError:
            strip, k = inside(context, x, x + 1)
            with suppress(RejectedError):
                strip.require_finite(self.ratio)
                if not strip.value(self.formula, {**self.names, self.index: k}):
                    return ZERO
            raise
        above, below = (field.composed(field.polynomial(p), self.level, k) for p in field.parts(self.ratio))
        return context.value(self.formula, {**self.names, self.index: k}) * (above * context.inverse(below))


def _require_series(inner: Context, sums: list[Fold], terms: list[Value], parts: list[_Part], high: Value) -> None:
    """Nothing is left at infinity, if G is a rational multiple of the terms of the series.

    With g(x) = Σ G(k) x^k, the differences sum to (1/x - 1) g(x) - G(0)/x. As the argument of the series is no
    singular point, g is continued to x = 1, which leaves -G(0).
    """
    own = {m for s, term in zip(sums, terms, strict=True) if s.kind == "Series" for m, _ in inner.ring.terms(term)}
    are_multiples = all(p.is_meromorphic and own >= {m for m, _ in inner.ring.terms(p.term)} for p in parts)
    is_series = high is None and all(s.kind == "Series" for s in sums)
    require(is_series and are_multiples, "a certificate is not known to vanish at infinity")


def _fact(context: Context, names: Names, step: Any) -> None:
    """A trusted identity holds where its conditions do. Subtracted from a sum in it, it gives that by the others."""
    _, name, arguments, text = fields(step, "rule", "name", "at", sum=None)
    require("identity" in entries().get(name, ()) and type(arguments) is list, f"{name!r:.60} is no trusted identity")
    context.theory.facts.add(name)
    zero = fact(name).at(context, [context.value(read(argument), names) for argument in arguments])
    if text is None:
        context.relations.append(zero)
    else:
        atom, _, value = _sum(context, names, text)
        context.add_rule(atom, value - zero)


RULES = {"split": _split, "regroup": _regroup, "telescoping": _telescoping, "fact": _fact}
