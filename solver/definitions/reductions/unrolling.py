"""The terms of one sequence, from its equations just as they were written.

Each equation gives the term with its greatest index. Given values are base cases, unless a range is stated that
covers them, or they come after a gap or after many others; those are checked.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from solver import limits
from solver.algebra import QQ, Rational
from solver.algebra.affine import AffineForm
from solver.budgets import stops
from solver.budgets.reductions import CANCELLING_PROBES
from solver.definitions.reductions.atoms import Atoms
from solver.definitions.reductions.reduction import is_close
from solver.definitions.reductions.signs import sign_of
from solver.definitions.reductions.symbolic import at, exact, has_terms, integer_of, multiplied_out
from solver.errors import InputError, LimitError, MissingValueError
from solver.formulas import expr as ex
from solver.formulas.affine import NonlinearError, read_affine
from solver.formulas.expr import Expr
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.numeric.walk import generic
from solver.formulas.text import is_negative, text
from solver.formulas.writer import INDEX
from solver.lazy import cached_property
from solver.recurrences.relations import Relation, Relations, StatedValue, is_term
from solver.recurrences.terms import contradiction, missing_value

FOLDS = ("Sum", "Product")
_UNKNOWN, _LATER = ex.symbol("a(m)"), ex.symbol("a(m + j)")
_NONE: Mapping[Expr, Expr] = MappingProxyType({})
Lookup = Callable[[Expr], Expr]


class BreakdownError(InputError):
    """The sequence has no term at ``index``."""

    index: Rational


def breakdown(name: str, index: int | Rational, n: int | Rational, cause: str = "is undefined") -> BreakdownError:
    error = BreakdownError(f"{name}({index}) has no value: the equation {cause} at n = {n}")
    error.index = Rational(index)
    return error


def _is_undefined(error: Exception) -> bool:
    return isinstance(error, ArithmeticError) or str(error) == "division by zero"


def evaluated(
    e: Expr, names: Collection[str] = (), lookup: Lookup = lambda index: index, values: Mapping[Expr, Expr] = _NONE
) -> Expr:
    """A constant with its sums written out, its terms looked up, and its functions taken where they are rational.

    The values of its symbols go in at the leaves, so that nothing cancels before it is seen to be zero.
    """
    if e.head in ex.LEAVES or e.head in ("CRootOf", "RootSum", "Piecewise"):
        return ex.substitute(e, values)
    if e.head in FOLDS:
        k, *ends = e.args[1].args
        first, last = (integer_of(exact(evaluated(end, values=values))) for end in ends)
        if first is None or last is None or last - first > limits.INDEX:
            raise LimitError(f"a sum does not run over at most {limits.INDEX} integers")
        parts = [evaluated(e.args[0], names, lookup, {**values, k: ex.number(j)}) for j in range(first, last + 1)]
        return ex.rebuild("Add" if e.head == "Sum" else "Mul", parts)
    try:
        args = [evaluated(arg, names, lookup, values) for arg in e.args]
    except InputError as error:  # a term that is merely not known is not needed where its coefficient is zero
        if e.head != "Mul" or isinstance(error, BreakdownError) or _is_undefined(error):
            raise
        if ex.ZERO not in [evaluated(arg, values=values) for arg in e.args if not has_terms(arg, names)]:
            raise
        return ex.ZERO
    if e.head == "Pow" and is_negative(args[1]) and not ex.free_names(args[0]) and exact(args[0]) == ex.ZERO:
        raise InputError("division by zero")
    if e.head in ("Add", "Mul", "Pow", "Tuple"):
        return ex.rebuild(e.head, args)
    e = Expr(e.head, tuple(map(exact, args)))
    if is_term(e, names):
        return lookup(e.args[0])
    if e.head[0] == ex.UNDEFINED or any(arg.head != "Number" for arg in e.args):
        return e
    return ex.number(value) if type(value := Evaluator(64)(e, {})) is Rational else e


def isolated(e: Expr, x: Expr, roots: bool) -> Expr | None:
    """The x that makes e zero. Where that takes a root, it is the principal one if ``roots`` is set, and else None."""
    right = ex.ZERO
    while e != x:
        inside = [] if e.head in ex.LEAVES else [arg for arg in e.args if x in ex.walk(arg)]
        if len(inside) != 1:
            return _from_coefficients(ex.sub(e, right), x, roots) if inside else None
        rest = [arg for arg in e.args if arg != inside[0]]
        if e.head in ("Add", "Mul"):
            right = ex.sub(right, ex.add(*rest)) if e.head == "Add" else ex.div(right, ex.mul(*rest))
        elif e.head == "log":
            right = ex.power(ex.EULER, right)
        elif e.head == "Pow" and e.args[0] == inside[0] and (roots or rest[0].args[0] in (1, -1)):
            right = ex.power(right, ex.power(rest[0], -1))
        else:
            return None
        e = inside[0]
    return right


def _from_coefficients(e: Expr, x: Expr, roots: bool) -> Expr | None:
    atoms = Atoms(e)
    parts = {k: c for (k,), c in atoms.numerator(atoms(e), [x]).items()}
    degree = max(parts, default=0)
    if any(label != x and x in ex.walk(label) for label in atoms.labels) or set(parts) - {0} != {degree}:
        return None
    value = atoms.written(-parts[0] / parts[degree] if 0 in parts else atoms.field.zero)
    return ex.power(value, ex.number(Rational(1, degree))) if roots or degree == 1 else None


def without_floors(e: Expr) -> Expr:
    if e.head in ("floor", "ceiling"):
        return without_floors(e.args[0])
    return e if e.head in ex.LEAVES else ex.rebuild(e.head, map(without_floors, e.args))


def extreme_indices(e: Expr, names: Collection[str]) -> Iterator[Expr]:
    """The indices of the terms; under a sum, those at its two ends."""
    if is_term(e, names):
        yield e.args[0]
    elif e.head in FOLDS:
        k, *ends = e.args[1].args
        yield from (at(index, {k: end}) for index in extreme_indices(e.args[0], names) for end in ends)
    elif e.head not in ex.LEAVES:
        yield from (index for arg in e.args for index in extreme_indices(arg, names))


def index_forms(indices: Iterable[Expr]) -> list[AffineForm[Rational]] | None:
    """Indices as affine forms in n, apart from floors, from the one that is least for large n; None if one is not."""
    try:
        forms = (read_affine(multiplied_out(without_floors(index)), "n") for index in indices)
        return sorted((AffineForm(map(QQ, form)) for form in forms), key=lambda form: form[::-1])
    except NonlinearError:
        return None


def has_history(e: Expr, names: Collection[str]) -> bool:
    return any(node.head in FOLDS and has_terms(node, names) for node in ex.walk(e))


class Rule(NamedTuple):
    """An equation that gives the term at slope n + shift."""

    relation: Relation
    slope: Rational
    shift: Rational


class Unrolling:
    """Call it with an index. Indices are integers, unless it is ``fractional``."""

    def __init__(self, relations: Relations, fractional: bool = False) -> None:
        self.names, self.name, self._fractional = relations.names, relations.names[0], fractional
        self.given = {Rational(*index.args): value for _, index, value in relations.values if index.head == "Number"}
        self.rules = [self._rule(relation) for relation in relations.equations]
        self._known = dict(self.given)
        self.first = int(min(self.given)) if self.given else self._natural_first()
        self.next = self.first  # the index after the base cases
        while Rational(self.next) in self.given and self.next < self.first + limits.EXCEPTIONS:
            self.next += 1

    def _natural_first(self) -> int:
        (e, start, _), slope, shift = self.rules[0]
        if start is not None:
            return int((slope * start + shift).ceil())
        return min((k for index in extreme_indices(e, self.names) if (k := integer_of(index)) is not None), default=0)

    def _rule(self, relation: Relation) -> Rule:
        if not (forms := index_forms(extreme_indices(relation.expression, self.names))) or forms[-1].slope(0) <= 0:
            raise InputError(f"the terms of {self.name} follow only from indices that are rational multiples of n")
        rule = Rule(relation, forms[-1].slope(0), forms[-1].constant)
        if has_history(relation.expression, self.names) and rule.slope == 1:
            shifts = (rule.shift - j for j in range(limits.EXCEPTIONS))
            return rule._replace(shift=next((s for s in shifts if self._occurs(relation, s)), rule.shift))
        return rule

    def _occurs(self, relation: Relation, shift: Rational) -> bool:
        """Whether the term at n + shift is left in an equation."""
        for n in (probe + max(relation.start or 0, 0) for probe in CANCELLING_PROBES):
            try:
                e = self._instance(relation, Rational(n), shift + n, lambda index: ex.number(generic(text(index))))
            except (InputError, ArithmeticError):
                return True
            if _UNKNOWN in ex.walk(e):
                return True
        return False

    def _instance(self, relation: Relation, n: Rational, m: Rational, earlier: Lookup, value: Expr = _UNKNOWN) -> Expr:
        def lookup(index: Expr) -> Expr:
            k = Rational(*index.args)
            return value if k == m else earlier(index) if k < m else self.given.get(k, _LATER)

        return evaluated(relation.expression, self.names, lookup, {INDEX: ex.number(n)})

    def __call__(self, index: int | Rational) -> Expr:
        if (m := Rational(index)) not in self._known:
            if all(rule.slope == 1 for rule in self.rules) and m.q == 1 and self._steps_by_one:
                if m - self.first > stops.DISTANCE:
                    raise LimitError(f"a term more than {stops.DISTANCE} past the first is needed, which is the limit")
                for k in map(Rational, range(self.first, int(m))):  # in order, so that the recursion stays shallow
                    self._known[k] = self._known.get(k) or self._computed(k)
            self._known[m] = self._computed(m)
        return self._known[m]

    @property
    def _steps_by_one(self) -> bool:
        forms = index_forms(extreme_indices(self.rules[0].relation.expression, self.names))
        return all(form.slope(0).q == 1 for form in forms or ())

    def lookup(self, index: Expr) -> Expr:
        return self(Rational(*index.args))

    def _computed(self, m: Rational) -> Expr:
        if m.q != 1 and (not self._fractional or m < self.first):
            raise InputError(
                f"{self.name}({m}) is needed, but its index is not an integer; a floor or a ceiling may help"
            )
        for relation, slope, shift in self.rules if m >= self.first else ():
            n = (m - shift) / slope
            if (n.q == 1 or self._fractional) and (relation.start is None or n >= relation.start):
                return self._solved(relation, n, m)
        raise missing_value(self.name, int(m), "no equation gives it")

    @cached_property
    def _is_implicit(self) -> bool:
        """Whether a term that is solved for stands in a root or a divisor, so that its value may be spurious."""
        return any(
            (shift, slope) in (index_forms(extreme_indices(node, self.names)) or ())
            for relation, slope, shift in self.rules
            for node in ex.walk(relation.expression)
            if node.head == "Pow" and (integer_of(node.args[1]) or 0) <= 0
        )

    def _solved(self, relation: Relation, n: Rational, m: Rational) -> Expr:
        try:
            e = self._instance(relation, n, m, self.lookup)
            value = isolated(e, _UNKNOWN, not has_history(relation.expression, self.names))
            if value is not None and _LATER not in ex.walk(value):
                value = exact(value)
                if self._is_implicit and sign_of(self._instance(relation, n, m, self.lookup, value)):
                    raise breakdown(self.name, m, n, "has no solution")
                return value
        except (InputError, ArithmeticError) as error:
            if not _is_undefined(error):
                raise error if "bits" not in str(error) else LimitError(str(error)) from None
            raise breakdown(self.name, m, n) from None
        raise missing_value(self.name, int(m), f"the equation at n = {n} does not give it")

    def confirm(self, base_cases: int | None = None) -> None:
        """Check the values that are no base cases. So many first ones are, if that is said."""
        starts = [(slope * r.start + shift) for r, slope, shift in self.rules if r.start is not None]
        checked = min(starts) if starts else self.next if base_cases is None else self.first + base_cases
        for m in sorted(k for k in self.given if k >= checked):
            try:
                value = self._computed(m)
            except InputError as error:
                if isinstance(error, MissingValueError | BreakdownError) or "not an integer" in str(error):
                    continue
                raise
            if value != self.given[m] and not is_close(value, self.given[m]):
                raise contradiction(self.name, int(m), self.given[m], value)


def sample_of(relations: Relations, chosen: Mapping[Expr, Expr] | None = None) -> tuple[Relations, dict[Expr, Expr]]:
    """The relations with numbers for their parameters, and those numbers."""
    present = [*(r.expression for r in relations.equations), *(e for value in relations.values for e in value[1:])]
    names = set().union(*map(ex.free_names, present)) - {"n"}
    numbers = {ex.symbol(name): ex.number(generic(name)) for name in names} | dict(chosen or {})
    equations = tuple(r._replace(expression=ex.substitute(r.expression, numbers)) for r in relations.equations)
    values = tuple(StatedValue(name, *(ex.substitute(e, numbers) for e in pair)) for name, *pair in relations.values)
    return replace(relations, equations=equations, values=values), numbers
