"""Sums and products. A limit is an affine value x that stands for the first integer >= x, so it needs no residues."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import product
from math import lcm, prod
from typing import Any

from flint import fmpq

from .context import Abbreviation, Context, Gamma, Names, Recurrent
from .field import ONE, ZERO, Value, places
from .qfield import QGamma
from .reader import Node, inverted, is_natural, is_nonzero, is_reciprocal, number, product_of, read, shape, summands
from .refusal import DEGREE, LEVELS, TERMS, FalseError, NotZeroError, RejectedError, ResidueError, bounded, require
from .regions import opposite
from .ring import Invert, LinearCombination

# These have a value wherever their arguments do.
_TOTAL = frozenset({"Add", "Mul", "floor", "ceiling", "Abs", "Min", "Max", "KroneckerDelta", "exp", "cos", "sin"})


@dataclass(frozen=True, eq=False)
class Fold:
    """The sum, or the product, of body(period k + residue) over low <= k < high. No ``high`` is infinity.

    A "Series" is hypergeometric, and is continued analytically in its argument, or summed by Borel's method.
    """

    kind: str
    body: Node
    index: str
    names: Names
    low: Value
    high: Value | None
    period: int = 1
    residue: int = 0

    def at(self, k: Value) -> Names:
        return {**self.names, self.index: k * self.period + self.residue if self.period != 1 else k}

    def term(self, context: Context, k: Value) -> Value:
        return context.value(self.body, self.at(k))


_RISING = read("s**m*rf(a/s, m)")
_KEYED_AS_WRITTEN = ("Constant", "Coefficient", "CRootOf", "Integral", "ContinuedFractionK")
_BELOW_ALL = shape(read("-oo"))


def _key(context: Context, e: Node, names: Names, level: int) -> str:
    """Formulas with the same key are the same function of the indices. Bound variables take the levels downwards."""
    context.field.spend(2)
    if e.is_polynomial:
        return f"[{context.value(e, names)}]"
    if e.head in _KEYED_AS_WRITTEN or (e.head == "Sum" and shape(e) in context.theory.lemmas):
        parts = [shape(e), *(f"{name}:{names.get(name)}" for name in sorted(e.names))]
    elif e.head in ("Sum", "Product", "RootSum"):
        require(level >= context.depth, f"sums are nested more than {LEVELS - 1} deep")
        index, *rest = e.args[1].args
        inner = {**names, index.args[0]: context.field.indices[level]}
        own = [_key(context, part, inner if e.head == "RootSum" else names, level - 1) for part in rest]
        parts = [_key(context, e.args[0], inner, level - 1), *own]
    elif type(function := context.theory.functions.get(e.head)) is Abbreviation:
        return _key(context, function.formula, function.names(context, e, names), level)
    else:
        parts = [_key(context, arg, names, level) for arg in e.args]
    return f"{e.head}({','.join(sorted(parts) if e.head in ('Add', 'Mul') else parts)})"


def limit(context: Context, e: Node, names: Names, after: int = 0) -> Value:
    """The limit that stands for an integer formula plus ``after``. One rounding in it needs no residues."""
    rounded = next((p for p in summands(e) if p.head in ("floor", "ceiling") and summands(e).count(p) == 1), None)
    x = context.total(context.value(part, names) for part in summands(e) if part is not rounded) + after
    context.whole(x, "the limit of a sum")
    if rounded is None:
        return x
    found = context.field.affine(y := context.value(rounded.args[0], names))
    if found is None or type(y) is fmpq or any(type(c) is not fmpq for c in (found[0], *found[1])):
        return x + context.value(rounded, names)
    context.theory.facts.add(rounded.head)
    q = lcm(*[int(c.q) for c in (found[0], *found[1])])
    return x + y - (fmpq(q - 1, q) if rounded.head == "floor" else 0)


def _tight(context: Context, x: Value) -> Value:
    """The greatest limit that stands for the same integers."""
    if type(x) is fmpq:
        return fmpq(x.ceil())
    constant, slopes = context.field.affine(x) or (ZERO, [])
    q = lcm(*[int(slope.q) for slope in slopes])
    return x - constant + fmpq((constant * q).ceil(), q)


def first_integer(context: Context, x: Value) -> Value:
    require(type(constant := context.affine(x)[1]) is fmpq, "a limit is not rational")
    return x + (constant.ceil() - constant)


def inside(context: Context, low: Value, high: Value | None) -> tuple[Context, Value]:
    """The region with one more index, which runs from low to below high, and that index."""
    k, form = context.field.indices[bounded(context.depth, LEVELS - 1, "the depth of sums")], context.field.form
    return context.within(form(k - low), *([] if high is None else [opposite(form(k - high))]), deeper=True), k


def is_forward(context: Context, low: Value, high: Value | None) -> bool:
    """Whether the limits are in order throughout; if not, the range is empty throughout."""
    if high is None or context.holds(gap := context.field.form(high - low)):
        return True
    beyond, k = inside(context, high, None)
    return beyond.holds(context.field.form(k - low)) or context.decided(gap)


def _fold(context: Context, e: Node, names: Names) -> Fold:
    body, (index, low, high) = e.args[0], e.args[1].args
    is_endless = high.head == "Constant" and high.args[0] == "oo" and e.head == "Sum"
    upper = None if is_endless else limit(context, high, names, 1)
    own = {name: names[name] for name in body.names - index.names if name in names}
    return Fold(e.head, body, index.args[0], own, limit(context, low, names), upper)


def _by_lemma(context: Context, e: Node, names: Names) -> Node | None:
    """A formula that equals the sum on the region, and is known to have a value there."""
    context.field.spend(len(key := shape(e) if context.theory.lemmas else "") // 4)
    return context.theory.lemmas[key](context, e, names) if key in context.theory.lemmas else None


def fold(context: Context, e: Node, names: Names) -> Value:
    if (found := _by_lemma(context, e, names)) is not None:
        return context.value(found, names)
    index, low, high = e.args[1].args
    if e.head != "Sum" or low.head != "Mul" or shape(low) != _BELOW_ALL:
        return folded(context, _fold(context, e, names))
    s = _fold(context, Node("Sum", e.args[0], Node("Tuple", index, number(0), high)), names)
    require(s.high is None, "a sum from -oo does not run to oo")
    return folded(context, s) + folded(context, replace(s, period=-1, residue=-1))


def _empty(context: Context, s: Fold) -> Value:
    if not context.theory.empty_sums:
        raise FalseError("the limits of a sum or a product run backwards")
    return ONE if s.kind == "Product" else ZERO


def _terms(context: Context, s: Fold, low: Value, count: int) -> list[Value]:
    """They are kept, as the same sum often comes again with one more term."""
    terms: list[Value] = []
    if all(type(value) is not fmpq for value in s.names.values()):  # else it depends on an outer index
        names = [(name, str(value)) for name, value in s.names.items()]
        key = (s.body, s.index, s.period, s.residue, str(low), context.theory.empty_sums, *names)
        terms = context.known.setdefault(key, [])
    terms += [s.term(context, low + j) for j in range(len(terms), bounded(count, TERMS, "the length of a sum"))]
    return terms[:count]


def in_factors(e: Node, index: str, moving: set[str]) -> list[tuple[Node, Node]] | None:
    """A summand as Σ f g, where f is free of the index and g of the moving names, if it is written so."""
    if index not in e.names or moving.isdisjoint(e.names):
        return [(number(1), e)] if index in e.names else [(e, number(1))]
    if e.head == "Pow" and e.args[1].head == "Add" and is_nonzero(e.args[0]):
        e = Node("Mul", *[Node("Pow", e.args[0], part) for part in e.args[1].args])
    parts = [in_factors(arg, index, moving) or [] for arg in e.args] if e.head in ("Add", "Mul") else [[]]
    if not all(parts):
        return None
    if e.head == "Add":
        return [pair for part in parts for pair in part]
    bounded(prod(map(len, parts)), DEGREE, "the number of parts of a summand")
    return [(product_of(f for f, _ in pairs), product_of(g for _, g in pairs)) for pairs in product(*parts)]


def folded(context: Context, s: Fold) -> Value:
    """A few terms are combined. Any other sum is an atom; if only its upper limit moves, it has its recurrence."""
    field, s = context.field, replace(s, low=_tight(context, s.low), high=s.high and _tight(context, s.high))
    if s.high is not None and type(s.high - s.low) is fmpq:
        low = first_integer(context, s.low)
        if (count := int(first_integer(context, s.high) - low)) < 0:
            return _empty(context, s)
        terms = _terms(context, s, low, count)
        if s.kind != "Product":
            return field.weigh(context.total(terms))
        field.spend(count * count // 16)
        return prod(map(field.weigh, terms), start=ONE)
    moving = {name for name, value in s.names.items() if field.moves(value)}
    if not moving and s.kind == "Sum" and s.high is None and type(s.low) is fmpq:
        return _endless(context, s)
    if moving and s.kind == "Product" and (found := _rising(context, s)) is not None:
        return found
    if moving and s.kind == "Sum" and s.high and type(s.low) is fmpq and (parts := in_factors(s.body, s.index, moving)):
        own = {name: value for name, value in s.names.items() if name not in moving}
        sums = (context.value(f, s.names) * folded(context, replace(s, body=g, names=own)) for f, g in parts)
        return context.total(sums)
    used = frozenset[int]().union(*map(places, s.names.values()), places(s.low))
    key = (s.kind, _key(context, s.body, s.at(field.indices[-1]), LEVELS - 2), str(s.low))
    is_indefinite = s.high is not None and (s.kind == "Product" or max(used, default=0) < field.room)
    is_decided = is_indefinite or not context.theory.empty_sums or s.high is None
    if (is_decided or context.holds(field.form(s.low - s.high))) and not is_forward(context, s.low, s.high):
        return _empty(context, s)
    form = context.whole(first_integer(context, s.high), "a limit") if is_indefinite else ()
    if (checked := (key, form[1:] or str(s.high), context.theory.empty_sums)) not in context.known:
        _require_terms(context, s, s.body)  # an indefinite sum meets any further ones in its recurrence
    if not is_indefinite:
        return context.known.setdefault(checked, context.ring.atom((key, str(s.high)), used | places(s.high or ONE), s))
    first_integer(context, s.low)

    def row(m: Value) -> tuple[list[Value], Value]:
        require(is_forward(context, s.low, m), "a sum is continued to before its start")
        return ([-s.term(context, m), ONE], ZERO) if s.kind == "Product" else ([-ONE, ONE], s.term(context, m))

    def source(high: Value) -> tuple[Fold, Invert | None]:
        own = replace(s, high=high)
        return own, partial(_require_terms, s=own, body=inverted(s.body)) if s.kind == "Product" else None

    context.known[checked] = Recurrent(key, 1, row, None).at(context, form, used, source)
    return context.known[checked]


def _endless(context: Context, s: Fold) -> Value:
    """The terms of an infinite sum must be zero from some power of 2 on."""
    inner, count = context.within(), 1
    inner.is_endless = context.theory.empty_sums
    while True:
        count = bounded(2 * count, TERMS, "the length of a sum")
        with suppress(NotZeroError):
            return require_zero(inner, s, s.low + count, None) + inner.total(_terms(inner, s, s.low, count))


def _rising(context: Context, s: Fold) -> Value | None:
    """A product whose factor is linear in the index is a rising factorial."""
    if not s.body.is_polynomial or s.high is None or not is_forward(context, s.low, s.high):
        return None
    k, low = context.field.indices[context.depth], first_integer(context, s.low)
    slope, count = s.term(context, k + 1) - s.term(context, k), first_integer(context, s.high) - low
    if type(slope) is not fmpq or not slope:
        return None
    return context.value(_RISING, {"s": slope, "a": s.term(context, low), "m": count})


def _require_terms(context: Context, s: Fold, body: Node) -> None:
    """Each has a value. Those of an infinite sum end where their region does, or by a factor 1/(c - k)!."""
    (inner, k), place = inside(context, s.low, s.high), context.depth + 1

    def ends(case: Context, names: Names) -> None:
        for m, _ in case.ring.terms(case.value(body, names)):
            gammas = [atom.source for atom, e in m.powers.items() if e < 0 and type(atom.source) in (Gamma, QGamma)]
            forms = [*case.region, *[g.form for g in gammas if g.d == 1]]
            require(any(form[place] < 0 for form in forms), "an infinite sum is not known to end")

    if s.high is not None or s.kind == "Series":
        require_value(inner, body, s.at(k))
    else:
        inner.is_endless |= context.theory.empty_sums
        inner.in_each_case(s.at(k), ends)


def _is_integer(context: Context, e: Node, names: Names) -> bool:
    if e.is_polynomial:
        value = context.value(e, names)
        if type(value) is LinearCombination or min(places(value), default=context.field.room) < context.field.room:
            return False
        num, den = context.field.parts(value)
        return den.is_one() and all(c.q == 1 for c in num.coeffs())
    if e.head in ("Add", "Mul"):
        return all(_is_integer(context, arg, names) for arg in e.args)
    return e.head in ("floor", "ceiling")


def require_value(context: Context, e: Node, names: Names) -> None:
    """Show that a formula has a value throughout the region. It need not have one form there."""
    context.field.spend(2)
    if e.is_polynomial:
        return
    head, args, divisor = e.head, e.args, is_reciprocal(e) and e.args[0].head
    is_power = head == "Pow" and (is_natural(args[1]) or is_nonzero(args[0]))
    is_rounding = head == "Mod" and is_nonzero(args[1])
    if head in _TOTAL or is_power or is_rounding or (head == "binomial" and _is_integer(context, args[1], names)):
        for arg in args:
            require_value(context, arg, names)
    elif type(function := context.theory.functions.get(head)) is Abbreviation:
        require_value(context, function.formula, function.names(context, e, names))
    elif divisor == "Mul":
        require_value(context, Node("Mul", *map(inverted, args[0].args)), names)
    elif divisor == "factorial":
        require_value(context, Node("Add", *args[0].args), names)
    elif head == "Sum":
        context.in_each_case(names, lambda case, own: _require_sum(case, e, own))
    else:
        context.in_each_case(names, lambda case, own: case.value(e, own))


def _require_sum(context: Context, e: Node, names: Names) -> None:
    if _by_lemma(context, e, names):
        return
    s = _fold(context, e, names)
    require(s.high is not None, "an infinite sum is not known to have a value")
    if not context.theory.empty_sums and not is_forward(context, s.low, s.high):
        _empty(context, s)
    _require_terms(context, s, s.body)


def between(context: Context, s: Fold, low: Value | None, high: Value | None) -> Value:
    """The sum of the terms from one limit to another, or minus that: they must be few, or all be zero."""
    if low is None or high is None:
        return ZERO if low is high else require_zero(context, s, high if low is None else low, None)
    if type(high - low) is not fmpq:
        return require_zero(context, s, *((low, high) if is_forward(context, low, high) else (high, low)))
    try:
        first, count = first_integer(context, low), int(first_integer(context, high) - first_integer(context, low))
    except ResidueError:
        with suppress(RejectedError):
            return require_zero(context, s, *((low, high) if high - low > 0 else (high, low)))
        raise
    total = context.total(_terms(context, s, first + min(count, 0), abs(count)))
    return total if count > 0 else -total


def require_zero(context: Context, s: Fold, low: Value, high: Value | None) -> Value:
    inner, k = inside(context, low, high)
    inner.is_endless |= s.high is None and context.theory.empty_sums

    def vanishes(case: Context, names: Names) -> None:
        if case.value(s.body, names):
            raise NotZeroError("a term is not zero")

    inner.in_each_case(s.at(k), vanishes)
    return ZERO


@lru_cache(maxsize=32)
def series_term(r: int, s: int, is_basic: bool) -> Node:
    rising = "qp({}{}, q, k)*" if is_basic else "rf({}{}, k)*"
    above, below = ("".join(rising.format(letter, i) for i in range(count)) for letter, count in (("a", r), ("b", s)))
    extra = f"(-1)**({1 + s - r}*k)*q**({1 + s - r}*k*(k - 1)/2)*" if is_basic and r != s + 1 else ""
    return read(f"{above}{extra}z**k/({below}{'qp(q, q, k)' if is_basic else 'factorial(k)'})")


def series(context: Context, e: Node, names: Names, letters: str, last: Callable[..., Any]) -> tuple[Fold, Any, Any]:
    """Its fold and its two lists of parameters, which the letters follow. It ends at the least ``last`` >= 0 above."""
    require(e.args[0].head == e.args[1].head == "Tuple", "a hypergeometric series is malformed")
    upper, lower = ([context.value(a, names) for a in part.args] for part in e.args[:2])
    own = {f"{letter}{i}": a for letter, part in (("a", upper), ("b", lower)) for i, a in enumerate(part)}
    own |= {letter: context.value(arg, names) for letter, arg in zip(letters, e.args[2:], strict=True)}
    high = None
    for end in (context.of_form(form) + 1 for form in map(last, upper) if form and context.decided(form)):
        high = end if high is None or context.decided(context.field.form(high - end)) else high
    term = series_term(len(upper), len(lower), "q" in own)
    return Fold("Sum" if high else "Series", term, "k", own, ZERO, high), upper, lower


def hypergeometric(context: Context, e: Node, names: Names) -> Value:
    """`hyper` ends with the last term before an upper parameter's factor is 0. `borel` may also diverge."""
    s, upper, lower = series(context, e, names, "z", lambda a: context.integer_form(-a))
    is_shared = any((form := context.integer_form(-a)) and context.decided(form) for a in upper if a in lower)
    require(not is_shared, "systems disagree on a series with the same negative integer above and below")
    if not s.high and len(upper) == len(lower) + 1:
        context.inverse(s.names["z"] - 1)
    require(s.high or len(upper) <= len(lower) + 1 or e.head == "borel", "a series diverges")
    require(s.high or context.field.base is None, "an ordinary series stands beside powers of q")
    return folded(context, s) if s.names["z"] else ONE
