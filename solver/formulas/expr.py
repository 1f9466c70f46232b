"""Expression trees. They are plain tuples, so they hash, compare and pickle, and need no SymPy."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import repeat
from math import gcd
from typing import Any, NamedTuple, cast

from solver import limits
from solver.algebra import QQ, Rational
from solver.algebra.fields.rationals import exact_root
from solver.errors import InputError


class Expr(NamedTuple):
    """A head and its arguments.

    The leaves are ``Number`` (numerator, denominator), ``Symbol`` and ``Constant`` (a name), and ``Decimal`` (digits).
    Any other head is ``Add``, ``Mul``, ``Pow``, ``Tuple`` or the name of a function. An undefined
    function's name has `UNDEFINED` in front.
    """

    head: str
    args: tuple[Any, ...]


UNDEFINED = "@"
LEAVES = frozenset({"Number", "Symbol", "Constant", "Decimal"})


_new = tuple.__new__  # it skips the Python code of a named tuple's constructor
_SMALL = {k: Expr("Number", (k, 1)) for k in range(-64, 65)}


_WORD = 1 << 62  # below this, Python's integers are faster than FLINT's


def number(value: int | Rational) -> Expr:
    if isinstance(value, int):
        return _SMALL.get(value) or _new(Expr, ("Number", (value, 1)))
    return _new(Expr, ("Number", (int(value.p), int(value.q))))


def integers(values: Iterable[int]) -> list[Expr]:
    return [*map(_new, repeat(Expr), zip(repeat("Number"), zip(values, repeat(1))))]


def _lowest(p: int, q: int) -> tuple[int, int]:
    """A fraction with q > 0 in lowest terms."""
    if abs(p) < _WORD and q < _WORD:
        common = gcd(p, q)
        return p // common, q // common
    if q > 1:
        p, q = number(Rational(p, q)).args
    if max(p.bit_length(), q.bit_length()) > limits.NUMBER_BITS:
        raise InputError(f"a number has more than {limits.NUMBER_BITS} bits, which is the limit")
    return p, q


def symbol(name: str) -> Expr:
    return _new(Expr, ("Symbol", (name,)))


def decimal(digits: str) -> Expr:
    """A positive number that is known only to these digits. No input has one, and no proved formula."""
    return Expr("Decimal", (digits,))


def call(name: str, *args: Expr) -> Expr:
    return _new(Expr, (name, args))


ZERO, ONE, MINUS_ONE, HALF = number(0), number(1), number(-1), Expr("Number", (1, 2))
PI, EULER, IMAGINARY, TRUE = (Expr("Constant", (name,)) for name in ("pi", "E", "I", "True"))
INFINITY = Expr("Constant", ("oo",))  # only as a limit of a sum in a definition
OF_SERIES = ("Coefficient", "Reversion")  # their second argument is a variable, which they bind in the first
_BARE = (*OF_SERIES, "Limit")  # the others have a list of the variable and its limits
_BINDERS = frozenset({"Sum", "Product", "Integral", "RootSum", "ContinuedFractionK", *_BARE})
_SCOPED = LEAVES | _BINDERS | {"CRootOf"}  # any other node has just the free symbols of its arguments


def value_of(e: Expr) -> Rational | None:
    """The value of a number; None for anything else."""
    return Rational(*e.args) if e.head == "Number" else None


def split_coefficient(e: Expr) -> tuple[Rational, tuple[Expr, ...]]:
    """The numerical factor of a product, and its other factors."""
    if e.head == "Number":
        return Rational(*e.args), ()
    if e.head != "Mul":
        return QQ.one, (e,)
    return (Rational(*e.args[0].args), e.args[1:]) if e.args[0].head == "Number" else (QQ.one, e.args)


def summands(e: Expr) -> tuple[Expr, ...]:
    return e.args if e.head == "Add" else (e,)


def factors(e: Expr) -> tuple[Expr, ...]:
    return e.args if e.head == "Mul" else (e,)


def _coefficient(e: Expr) -> Any:
    """A number's value; an int where it can be, as those are faster."""
    p, q = e.args
    return p if q == 1 else Rational(p, q)


def _product(p: int, q: int, rest: tuple[Expr, ...]) -> Expr:
    if p == q and rest:
        return rest[0] if len(rest) == 1 else _new(Expr, ("Mul", rest))
    coefficient = _new(Expr, ("Number", (p, q)))
    return _new(Expr, ("Mul", (coefficient, *rest))) if p and rest else coefficient


def add(*terms: Expr) -> Expr:
    """A flat sum with like terms collected, in order of appearance."""
    collected: dict[tuple[Expr, ...], Expr] = {}  # by what follows the coefficient
    may_cancel = False
    for term in terms:
        for part in term.args if term.head == "Add" else (term,):
            own = part.args if part.head == "Mul" else (part,)
            if own[0].head != "Number":
                p, q, rest = 1, 1, own
            else:
                (p, q), rest = own[0].args, own[1:]
            if not p:
                continue
            if rest not in collected:
                collected[rest] = part
                continue
            known, may_cancel = collected[rest], True
            first = known.args[0] if known.head == "Mul" else known
            a, b = first.args if first.head == "Number" else (1, 1)
            collected[rest] = _product(*_lowest(a * q + b * p, b * q), rest)
    parts = tuple(filter(ZERO.__ne__, collected.values()) if may_cancel else collected.values())
    return _new(Expr, ("Add", parts)) if len(parts) > 1 else parts[0] if parts else ZERO


def polynomial(coefficients: Iterable[Rational], variable: Expr) -> Expr:
    """Σ coefficients[i] variable^i from the highest power down, for a symbol."""
    return monomials([(i, number(c)) for i, c in enumerate(coefficients) if c][::-1], variable)


def monomials(terms: Iterable[tuple[int, Expr]], variable: Expr) -> Expr:
    """Σ c variable^i in the given order, for a symbol. The i differ and no c is zero, so nothing is collected."""
    parts = []
    for i, c in terms:
        if i:
            unit = variable if i == 1 else _new(Expr, ("Pow", (variable, number(i))))
            c = unit if c == ONE else _new(Expr, ("Mul", (c, unit)))
        parts.append(c)
    return _new(Expr, ("Add", tuple(parts))) if len(parts) > 1 else parts[0] if parts else ZERO


def split_power(e: Expr) -> tuple[Expr, Rational]:
    """A factor as a base to a numerical exponent."""
    if e.head == "Pow" and e.args[1].head == "Number":
        return e.args[0], Rational(*e.args[1].args)
    return e, QQ.one


def mul(*terms: Expr) -> Expr:
    """A flat product with the number in front and equal factors merged."""
    coefficient, rest = ONE, []
    for term in terms:
        for part in term.args if term.head == "Mul" else (term,):
            if part.head != "Number":
                rest.append(part)
            elif coefficient == ONE:
                coefficient = part
            else:
                (p, q), (a, b) = coefficient.args, part.args
                coefficient = _new(Expr, ("Number", _lowest(p * a, q * b)))
    if len(rest) > 1:
        bases = set()  # only powers of one base can merge
        for part in rest:
            while part.head == "Pow":
                part = part.args[0]
            bases.add(part)
        if len(bases) < len(rest) and (merged := _merged(rest)):
            return mul(coefficient, *merged)
    p, q = coefficient.args
    if not (p and rest):
        return coefficient
    if p != q:
        return _new(Expr, ("Mul", (coefficient, *rest)))
    return rest[0] if len(rest) == 1 else _new(Expr, ("Mul", tuple(rest)))


def _merged(parts: list[Expr]) -> list[Expr] | None:
    """The factors with equal ones merged; None if there are no such."""
    seen: dict[Expr, Expr] = {}
    for part in parts:
        unit, count = _repeated(part) if part.head == "Pow" else (part, 1)
        if unit in seen:
            part = Expr("Pow", (unit, number(count + (_repeated(seen[unit])[1] if seen[unit].head == "Pow" else 1))))
        seen[unit] = part
    return [power(*p.args) if p.head == "Pow" else p for p in seen.values()] if len(seen) < len(parts) else None


def _repeated(e: Expr) -> tuple[Expr, Any]:
    """A power as a unit that is taken some number of times, such as 2**n taken -1 times."""
    base, exponent = e.args
    if exponent.head == "Number":
        return base, _coefficient(exponent)
    if exponent.head != "Mul" or exponent.args[0].head != "Number" or exponent.args[0].args[1] != 1:
        return e, 1
    return Expr("Pow", (base, _product(1, 1, exponent.args[1:]))), exponent.args[0].args[0]


def power(base: Expr, exponent: Expr | int) -> Expr:
    """A power; integer exponents are carried into numbers, products and powers."""
    if isinstance(exponent, int):
        if exponent == 1:
            return base
        exponent = number(exponent)
    if exponent.head != "Number":
        return base if base == ONE else _new(Expr, ("Pow", (base, exponent)))
    p, q = exponent.args
    if p == q or not p:
        return base if p else ONE
    if base.head == "Number":
        above, below = base.args
        if above == below:
            return base
        if p == -q and above:
            return _new(Expr, ("Number", (below if above > 0 else -below, abs(above))))
        if above == -below and q == 2:
            return power(IMAGINARY, p)
        value = Rational(*base.args)
        root = value if q == 1 else exact_root(value, q) if value >= 0 and q <= limits.DEGREE else None
        if root is not None:
            return _number_power(root, p)
    elif q == 1 and base == IMAGINARY:
        return (ONE, base, MINUS_ONE, Expr("Mul", (MINUS_ONE, base)))[p % 4]
    elif q == 1 and base.head == "Mul":
        return mul(*map(power, base.args, repeat(exponent)))
    elif q == 1 and base.head == "Pow":
        return power(base.args[0], mul(base.args[1], exponent))
    return _new(Expr, ("Pow", (base, exponent)))


def _number_power(value: Rational, exponent: int) -> Expr:
    if not value and exponent < 0:
        raise InputError("division by zero")
    if value.height_bits() < 2:
        return number(value if exponent % 2 else abs(value))
    if (value.height_bits() - 1) * abs(exponent) > limits.NUMBER_BITS:
        raise InputError(f"a power has more than {limits.NUMBER_BITS} bits, which is the limit")
    return number(value**exponent)


def neg(e: Expr) -> Expr:
    if e.head == "Number":
        return _new(Expr, ("Number", (-e.args[0], e.args[1])))
    return mul(MINUS_ONE, e)


def sub(a: Expr, b: Expr) -> Expr:
    return add(a, *map(neg, summands(b)))


def div(a: Expr, b: Expr) -> Expr:
    return mul(a, power(b, -1))


def sqrt(e: Expr) -> Expr:
    """The principal square root."""
    if e.head == "Number" and e.args[0] < 0:
        return mul(power(neg(e), HALF), IMAGINARY)
    return power(e, HALF)


def rebuild(head: str, args: Iterable[Expr]) -> Expr:
    """The node with these arguments, simplified as its constructor would."""
    if head == "Add":
        return add(*args)
    if head == "Mul":
        return mul(*args)
    if head == "Pow":
        base, exponent = args
        return power(base, exponent)
    return Expr(head, tuple(args))


def walk(e: Expr) -> Iterator[Expr]:
    """Every node of the tree."""
    stack = [e]
    while stack:
        node = stack.pop()
        yield node
        if node.head not in LEAVES:
            stack += reversed(node.args)


@lru_cache(maxsize=16)  # each step of the pipeline asks it of the same formula
def heads(e: Expr) -> frozenset[str]:
    """Those of all nodes, and the names of the constants."""
    found, nodes = set(), [e]
    for node in nodes:
        found.add(head := node.head)
        if head not in LEAVES:
            nodes += node.args
        elif head == "Constant":
            found.add(node.args[0])
    return frozenset(found)


def bound_symbol(e: Expr) -> Expr | None:
    """The variable that a sum, a product, an integral, a coefficient, a limit or the like binds."""
    if e.head in _BARE:
        variable: Expr = e.args[1]
        return variable
    return e.args[-1].args[0] if e.head in _BINDERS else None


def _bodies(e: Expr) -> tuple[Expr, ...]:
    """The arguments that lie within the reach of the bound variable."""
    return e.args if e.head == "RootSum" else e.args[:1] if e.head in _BARE else e.args[:-1]


def _ends(e: Expr) -> tuple[Expr, ...]:
    """The arguments that lie outside it."""
    return e.args[2:] if e.head in _BARE else e.args[-1].args[1:]


def free_names(e: Expr) -> set[str]:
    """The names of the symbols that nothing binds."""
    names, nodes = set(), [e]
    for node in nodes:
        if (head := node.head) not in _SCOPED:
            nodes += node.args
        elif head == "Symbol":
            names.add(node.args[0])
        elif head in _BINDERS:
            inside = map(free_names, _bodies(node))
            names |= set().union(*inside) - {cast(Expr, bound_symbol(node)).args[0]}
            nodes += () if head == "RootSum" else _ends(node)
    return names


def substitute(e: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """Replace whole subexpressions. A sum's variable is renamed if it would capture a symbol of a replacement."""
    if e in values:
        return values[e]
    if e.head in LEAVES or e.head == "CRootOf":
        return e
    if (bound := bound_symbol(e)) is None:
        return rebuild(e.head, [substitute(arg, values) for arg in e.args])
    inner = {old: new for old, new in values.items() if old != bound}
    if e.head == "RootSum":
        return rebuild(e.head, [substitute(arg, inner) for arg in e.args])
    arriving = [old for old, new in inner.items() if old.head == "Symbol" and bound.args[0] in free_names(new)]
    if any(old.args[0] in free_names(body) for old in arriving for body in _bodies(e)):
        taken = {node for part in (e, *inner, *inner.values()) for node in walk(part)}
        inner[bound] = next(s for i in range(len(taken) + 1) if (s := symbol(f"j{i or ''}")) not in taken)
    limit = (inner.get(bound, bound), *(substitute(end, values) for end in _ends(e)))
    bodies = (substitute(body, inner) for body in _bodies(e))
    return call(e.head, *bodies, *(limit if e.head in _BARE else [call("Tuple", *limit)]))
