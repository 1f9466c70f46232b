"""The steps that relate the sums in an element: where to split each, and between which ends to telescope.

A summand is first studied far from the ends of its range. Sums whose summands and ends are alike form a module. Each
new one is written in terms of the last few of its module, or else it raises the module's rank.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import field, replace
from functools import partial
from itertools import product
from math import prod
from typing import Any, NamedTuple, cast

from solver.budgets import stops
from solver.budgets.proofs import FAR_INSIDE
from solver.check.context import Context, Names
from solver.check.field import ONE, Ratio, Value, places
from solver.check.gammas import shifted
from solver.check.reader import read
from solver.check.refusal import LEVELS, RejectedError, ResidueError, SignError, TooLargeError, bounded
from solver.check.regions import opposite
from solver.check.ring import Indeterminate, Monomial
from solver.check.steps import apply_steps
from solver.check.sums import Fold, between, inside, is_forward
from solver.evidence.ends import End, direction, root_of
from solver.evidence.spelling import Spelling
from solver.evidence.telescoping import HYPERGEOMETRIC, Relation, find_relation, hypergeometric_part
from solver.records import record


class Summand(NamedTuple):
    atom: Indeterminate
    element: Value

    @property
    def fold(self) -> Fold:
        return cast(Fold, self.atom.source)


@record(eq=False)
class Module:
    zone: Steps  # the region far inside the range
    lower: End
    upper: End | None
    summands: list[Summand] = field(default_factory=list)
    rank: int = 0
    last: tuple[list[Value], Relation] | None = None  # the latest relation, with its summands


class Steps:
    """``found`` lists the steps that have been applied to the context. ``innermost`` is as in `End.of`."""

    def __init__(self, context: Context, names: Names, spelling: Spelling, innermost: bool = True) -> None:
        self.context, self.names, self.spelling, self.innermost = context, names, spelling, innermost
        self.ring, self.field = context.ring, context.field
        self.found: list[dict[str, Any]] = []
        self._far = FAR_INSIDE ** (LEVELS - context.depth)
        self._seen: set[Indeterminate] = set()
        self._zones: dict[Hashable, Steps] = {}
        self._modules: dict[Hashable, Module] = {}

    def related(self, value: Value) -> Value:
        """The element in terms of sums between which no relation is found."""
        while atom := next(filter(self._is_new, self.ring.atoms_in(value := self.context.reduced(value))), None):
            bounded(len(self._seen), stops.RELATED_SUMS, "the number of sums")
            self._seen.add(atom)
            self._examine(atom)
        return value

    def _is_meromorphic(self, elements: Sequence[Value]) -> bool:
        place = self.field.room + self.context.depth
        atoms = (atom for e in elements for atom in self.ring.atoms_in(e) if place in atom.places)
        return all(type(atom.source) in HYPERGEOMETRIC for atom in atoms)

    def _is_new(self, atom: Indeterminate) -> bool:
        return atom not in self._seen and self._is_sum(atom)

    def _is_sum(self, atom: Indeterminate) -> bool:
        if type(s := atom.source) is not Fold or s.kind == "Product":
            return False
        return s.kind == "Series" or any(map(self.field.moves, (s.low, *s.names.values())))

    def apply(self, step: dict[str, Any]) -> None:
        apply_steps(self.context, self.names, [step])
        self.found.append(step)

    def saved(self) -> Callable[[], None]:
        """A function that takes back all the steps from here on."""
        context, count, seen = self.context, len(self.found), set(self._seen)
        rules, relations = dict(context.rules), list(context.relations)
        modules = {key: replace(module, summands=list(module.summands)) for key, module in self._modules.items()}

        def restore() -> None:
            del self.found[count:]
            context.rules, context.relations, self._seen, self._modules = rules, relations, seen, modules

        return restore

    def _examine(self, atom: Indeterminate) -> None:
        level, s = self.context.depth, atom.source
        try:
            if (x := self._relate(atom)) is None:
                return
        except SignError as error:
            if not error.form[level + 1] or any(error.form[level + 2 :]):
                raise
            x = root_of(self.context, error.form if error.form[level + 1] > 0 else opposite(error.form))
        except ResidueError as error:
            if error.level != level or s.kind != "Sum":
                raise
            self.apply({"rule": "regroup", "sum": self.spelling.fold(s), "period": error.period})
            return
        self.apply({"rule": "split", "sum": self.spelling.fold(s), "at": self.spelling.value(x)})

    def _zone(self, low: Value, high: Value | None) -> Steps:
        low, high = direction(self.context, low), None if high is None else direction(self.context, high)
        if (key := (str(low), str(high))) not in self._zones:
            self._zones[key] = self._inside(low + self._far, None if high is None else high - self._far)
        return self._zones[key]

    def _inside(self, low: Value, high: Value | None) -> Steps:
        inner, k = inside(self.context, low, high)
        return Steps(inner, {**self.names, self.spelling.indices[self.context.depth]: k}, self.spelling)

    def _relate(self, atom: Indeterminate) -> Value | None:
        """Returns the point at which the sum must be split first, if there is one."""
        s = atom.source
        if not is_forward(self.context, s.low, s.high):
            return None
        level, zone = self.context.depth, self._zone(s.low, s.high)
        element = s.term(zone.context, self.field.indices[level])
        lower, upper = (End.of(self.context, element, *end, self.innermost) for end in ((s.low, 1), (s.high, -1)))
        assert lower is not None
        is_empty = upper is not None and self.context.holds(self.field.form(lower.line - upper.line))
        for end, limit in ((lower, s.low), (upper, s.high)):
            is_cut_short = end is not None and (limit is None or direction(self.context, limit) != end.line)
            if end and is_cut_short:
                x = end.beyond([element])
                if is_empty or not self._is_meromorphic([element]) or not self._is_zero(s, x, limit):
                    return x
        parts = frozenset(hypergeometric_part(self.ring, m) for m, _ in self.ring.terms(element))
        key = (parts, str(lower.line), upper and str(upper.line), s.kind, id(zone))
        self._enter(self._modules.setdefault(key, Module(zone, lower, upper)), Summand(atom, element))
        return None

    def _enter(self, module: Module, summand: Summand) -> None:
        """In terms of the last few of its module, if it can be."""
        known = module.summands[len(module.summands) - module.rank :]
        elements = [own.element for own in (*known, summand)]
        if (relation := self._moved(module, elements) or self._relation(module.zone, known, summand)) is None:
            module.rank = bounded(module.rank + 1, stops.TELESCOPED_RANK, "the order of a sum's recurrence")
        else:
            self._telescope(module, known, summand, relation)
            module.last = elements, relation
        module.summands.append(summand)

    def _is_zero(self, s: Fold, x: Value, limit: Value | None) -> bool:
        try:
            between(self.context, s, x, limit)
        except RejectedError:
            return False
        return True

    def _moved(self, module: Module, elements: Sequence[Value]) -> Relation | None:
        """The module's last relation at the next n, if these are its summands there."""
        if module.last is None or self.context.depth != 1 or len(module.last[0]) != len(elements):
            return None
        (before, (weights, certificate)), following = module.last, partial(shifted, module.zone.context, level=0)
        if any((e := following(old)) is None or e - new for old, new in zip(before, elements, strict=True)):
            return None
        moved = [*map(following, (*weights, certificate))]
        return None if any(e is None for e in moved) else Relation(moved[:-1], moved[-1])

    def _relation(self, zone: Steps, known: Sequence[Summand], target: Summand) -> Relation | None:
        context, elements, place = (
            zone.context,
            [s.element for s in (*known, target)],
            self.field.room + self.context.depth,
        )
        if not target.element:
            return Relation([ONE * 0] * len(known), ONE * 0)
        if not self._is_meromorphic([target.element]):
            if known and (found := find_relation(context, elements[:-1], elements[-1], None)):
                return found
            held = [atom.places for e in elements for atom in self.ring.atoms_in(e)]
            held += [places(c.den) for e in elements for _, c in self.ring.terms(e) if type(c) is Ratio]
            if not known or not any(place in used and any(self.field.room <= p < place for p in used) for used in held):
                return None  # the summand is a sum of products f(n) g(k), which need no certificate
            elements = [*map(context.reduced, [*map(zone.related, elements)])]
        return find_relation(context, elements[:-1], elements[-1], partial(self._following, zone))

    def _following(self, zone: Steps, m: Monomial) -> Value:
        level, index = self.context.depth, self.spelling.indices[self.context.depth]
        part = hypergeometric_part(self.ring, m)
        names = {**zone.names, index: self.field.indices[level] + 1}
        others = (
            self.ring.raised(zone.context.value(read(self.spelling.atom(atom)), names), e)
            if self.field.room + level in atom.places
            else self.ring.term(self.ring.trivial.bases, {atom: e})
            for atom, e in m.powers.items()
            if atom not in part.powers
        )
        start: Value = shifted(zone.context, self.ring.collected([(part, ONE)]), level)
        return zone.related(prod(others, start=start))

    def _telescope(self, module: Module, known: Sequence[Summand], target: Summand, relation: Relation) -> None:
        """Try the ends in turn, from those that leave the fewest terms."""
        spelling, level = self.spelling, self.context.depth
        used = [(w, s) for w, s in zip(relation.weights, known, strict=True) if w]
        summands, index = [*(s for _, s in used), target], spelling.indices[level]
        base, terms = summands[0], dict(self.ring.terms(relation.certificate))
        is_meromorphic = self._is_meromorphic([s.element for s in summands])
        if is_meromorphic and len(terms) == 1 and terms.keys() == dict(self.ring.terms(base.element)).keys():
            parts = [(relation.certificate * self.ring.inverse(base.element), spelling.term(base.fold, index))]
        else:
            parts = [(c, spelling.monomial(m)) for m, c in terms.items()]
        step = {
            "rule": "telescoping",
            "sum": spelling.fold(target.fold),
            "equals": [[spelling.value(w), spelling.fold(s.fold)] for w, s in used],
            "index": index,
            "certificate": [[spelling.quotient(r), h] for r, h in parts],
        }
        about = [s.element for s in summands], [r for r, _ in parts], is_meromorphic
        lows = module.lower.cuts([s.fold.low for s in summands], *about)
        highs = [None] if module.upper is None else module.upper.cuts([s.fold.high for s in summands], *about)
        failure = None
        for (_, low), (_, high) in sorted(product(enumerate(lows), enumerate(highs)), key=lambda p: p[0][0] + p[1][0]):
            try:
                ends = {"from": spelling.value(low), "below": "oo" if high is None else spelling.value(high)}
                if not self._is_trusted(step | ends, module, used, target):
                    inner = {} if is_meromorphic else self._inner_steps(step, low, high, used, target)
                    self.apply(step | ends | inner)
                return
            except TooLargeError:
                raise
            except RejectedError as error:
                failure = error if isinstance(error, ResidueError) or failure is None else failure
        assert failure is not None
        raise failure

    def _is_trusted(
        self, step: dict[str, Any], module: Module, used: Sequence[tuple[Value, Summand]], target: Summand
    ) -> bool:
        """Only a draft takes a step without applying it."""
        return False

    def _inner_steps(
        self, step: dict[str, Any], low: Value, high: Value, used: Sequence[tuple[Value, Summand]], target: Summand
    ) -> dict[str, Any]:
        """Those for the sums inside the summands."""
        inner = self._inside(low, high)
        context, k = inner.context, inner.names[step["index"]]
        parts = [-w * s.fold.term(context, k) for w, s in used] + [target.fold.term(context, k)]
        for (r, h), (j, sign) in product(step["certificate"], ((0, 1), (1, -1))):
            parts.append(context.value(read(f"({r})*{h}"), {**inner.names, step["index"]: k + j}) * sign)
        inner.related(context.total(parts))
        return {"steps": inner.found} if inner.found else {}
